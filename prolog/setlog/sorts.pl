:- module(setlog_sorts,
          [ set_term/1,                 % +Term
            non_numbers/3               % +Constraint, -General, -Equations
          ]).

/** <module> Telling sets and numbers from other terms
*/

:- use_module(library(apply), [foldl/5]).
:- use_module(ops).

%!  set_term(+Term) is semidet.
%
%   The nonvar Term denotes a set, so it may equal a term that it does not unify with.

set_term({}).
set_term({_}).
set_term(_ with _).
set_term(cp(_, _)).
set_term(int(_, _)).
set_term(ris(_, _)).
set_term(ris(_, _, _)).
set_term(ris(_, _, _, _)).
set_term(ris(_, _, _, _, _)).

%!  non_numbers(+Constraint, -General, -Equations:list) is semidet.
%
%   Constraint is arithmetic, and has operands that cannot be evaluated. General
%   has variables in their place, and Equations is a list of Variable=Operand.
%
%   Written in a program, `a > 0` is a mistake. But it is also what `X > 0` becomes
%   when X is bound to `a`, perhaps behind a test that X is an integer, and then it
%   is merely false. The core cannot tell the two apart, and raises an error.

non_numbers(Constraint, General, [Equation|Equations]) :-
    sides(Constraint, Sides, General, GeneralSides),
    foldl(operand, Sides, GeneralSides, Found, []),
    Found = [Equation|Equations].

sides(A < B, [A, B], C < D, [C, D]).
sides(A > B, [A, B], C > D, [C, D]).
sides(A =< B, [A, B], C =< D, [C, D]).
sides(A >= B, [A, B], C >= D, [C, D]).
sides(A =:= B, [A, B], C =:= D, [C, D]).
sides(A =\= B, [A, B], C =\= D, [C, D]).
sides(A is B, [B], A is D, [D]) :- \+ ( nonvar(B), set_term(B) ).

operand(Term, General) -->
    (   { var(Term) ; number(Term) }
    ->  { General = Term }
    ;   { callable(Term), current_arithmetic_function(Term) }
    ->  { Term =.. [Name|Operands] },
        foldl(operand, Operands, Generals),
        { General =.. [Name|Generals] }
    ;   [General = Term]
    ).
