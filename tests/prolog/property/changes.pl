:- module(property_changes,
          [ change/1, changed/3, with_harmless_call/2
          ]).

/** <module> Changes to a formula or its program that keep the solutions
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(setlog), [op(_,_,_)]).
:- use_module(chance).
:- use_module(trees).

change(harmless_call).
change(moved_to_predicate).
change(moved_and_impure).

%!  changed(+Change, +Case, -Changed) is semidet.
changed(harmless_call, case(Theme, Program0, Domains, Formula0), case(Theme, Program, Domains, Formula)) :-
    with_harmless_call(Program0-Formula0, Program-Formula).
changed(moved_to_predicate, Case, Changed) :-
    moved(=, Case, Changed).
changed(moved_and_impure, Case, case(Theme, Program, Domains, Formula)) :-
    % Pending arithmetic takes what an impure predicate binds for an integer.
    Case \= case(floats, _, _, _),
    moved(made_impure, Case, case(Theme, Moved, Domains, Formula)),
    with_idle(Moved, Program).

with_harmless_call(Program0-Formula0, Program-Formula) :-
    some_part(Program0-Formula0, Part, Program1-Formula, Hole),
    made_impure(Part, Hole),
    with_idle(Program1, Program).

some_part(Program-Formula, Part, Changed, Hole) :-
    findall(Part-(NewProgram-NewFormula)-Hole,
            (   NewProgram = Program, part(Formula, Part, NewFormula, Hole)
            ;   NewFormula = Formula, program_part(Program, Part, NewProgram, Hole)
            ),
            Parts),
    % Bodies of quantifiers and sets are where the ways of running differ most.
    include(is_enclosed, Parts, Enclosed),
    (   percent(60), pick(Enclosed, Part-Changed-Hole) -> true ; pick(Parts, Part-Changed-Hole) ).

is_enclosed(_-Changed-Hole) :-
    sub_term(Binder, Changed),
    compound(Binder),
    functor(Binder, Name, _),
    ( Name == ris ; Name == such ; quantifier(Name, _) ),
    arg(_, Binder, Argument),
    Argument == Hole,
    !.

made_impure(Formula, Impure) :-
    pick([Formula & invoke(idle, [0]), Formula & invoke(idle, [0]), invoke(idle, [1]) & Formula], Impure).

with_idle(Program0, Program) :-
    N = v('N', int),
    M = v('M', int),
    Idle = predicate(idle, [int], [([N] :- implicit([M], N = 0 or N > 0 & M is N - 1 & invoke(idle, [M])))]),
    (   memberchk(Idle, Program0) -> Program = Program0 ; append(Program0, [Idle], Program) ).

moved(Finish, case(Theme, Program0, Domains, Formula0), case(Theme, Program, Domains, Formula)) :-
    between(1, 5, _),
    some_part(Program0-Formula0, Part, Program1-Formula, invoke(Name, Variables)),
    movable(Part, Program0),
    !,
    fresh_name(q, Name),
    free_variables(Part, Variables),
    maplist(arg(2), Variables, Sorts),
    call(Finish, Part, Body),
    placed(predicate(Name, Sorts, [(Variables :- Body)]), Program1, Program).

% A recursive call stays, so that a predicate calls only itself and those after it.
movable(Part, Program) :-
    \+ ( member(predicate(Name, _, Clauses), Program),
         mentions(invoke(Name, _), Part),
         mentions(invoke(Name, _), Clauses),
         mentions(Part, Clauses)
       ),
    free_variables(Part, Free),
    Free \== [],
    ( mentions(any, Free) -> true ; \+ mentions(any, Part) ).

placed(New, Program0, Program) :-
    New = predicate(Name, _, _),
    (   append(Before, [Caller|After], Program0), mentions(invoke(Name, _), Caller)
    ->  append(Before, [Caller, New|After], Program)
    ;   Program = [New|Program0]
    ).
