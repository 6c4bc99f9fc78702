:- module(setlog_known,
          [ known/1,                    % @Term
            node_inputs/2,              % +Node, -Variables
            force/1                     % +Term
          ]).

/** <module> Values that are known, and making them so
*/

:- use_module('../core', [conclude/2, post/2, residuals/2]).
:- use_module('../syntax/forms', [conjunction/2]).
:- use_module('../syntax/nodes', [free_variables/2]).
:- use_module('../syntax/reader', [open_variables/2]).

%!  known(@Term) is semidet.
%
%   Term is ground, but for the variables that its intensional sets bind.

known(Term) :-
    (   ground(Term) -> true ; open_variables(Term, []) ).

%!  node_inputs(+Node, -Variables:list) is det.
%
%   The free variables of Node. A call may have been passed an intensional set, whose own are not.

node_inputs(Node, Variables) :-
    (   ( Node = goal(Goal) ; Node = adapted(_, goal(Goal)) )
    ->  Goal =.. [_|Arguments],
        open_variables(Arguments, Variables)
    ;   free_variables(Node, Variables)
    ).

%!  force(+Term) is nondet.
%
%   Enumerates what the constraints on Term leave finitely many values for,
%   such as a bounded integer or a subset of a known set. Loses no solution.

force(Term) :-
    residuals(Term, Constraints),
    (   Constraints == []
    ->  true
    ;   conjunction(Constraints, Formula),
        post('$reading'(running, Formula), [solver]),
        conclude(Term, [label])
    ).
