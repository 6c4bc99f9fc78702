:- module(setlog_known,
          [ known/1,                    % @Term
            force/1                     % +Term
          ]).

/** <module> Values that are known, and making them so
*/

:- use_module(compile, [free_variables_of/2]).
:- use_module(core, [conclude/2, post/2, residuals/2]).
:- use_module(unfold, [conjunction/2]).

%!  known(@Term) is semidet.
%
%   Term is ground, but for the variables that its intensional sets bind.

known(Term) :-
    (   ground(Term) -> true ; free_variables_of(Term, []) ).

%!  force(+Term) is nondet.
%
%   Enumerates what the constraints on Term leave finitely many values for,
%   such as a bounded integer or a subset of a known set. Loses no solution.

force(Term) :-
    residuals(Term, Constraints),
    (   Constraints == []
    ->  true
    ;   conjunction(Constraints, Formula),
        post(Formula, [solver]),
        conclude(Term, [label])
    ).
