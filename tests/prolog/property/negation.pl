:- module(property_negation,
          [ no_values/3, clause_denied/4
          ]).

/** <module> The negation of a body with locals, by the section "Negation" of docs/language.md

A variable is local if the environment has no value for it.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(setlog), [op(_,_,_)]).
:- use_module(evaluator).
:- use_module(terms).
:- use_module(trees).
:- use_module(values).

% The parts of a head are arguments if the call is written with them, and locals otherwise.
clause_denied((Head :- Body), Arguments, Env, Inner0) :-
    as_formula((Head :- Body), Arguments, Env, Inner0, Inner, Locals, Formula),
    (   no_values(Locals, Formula, Inner) -> AsLocals = true ; AsLocals = false ),
    (   Body = implicit(Own, Rest) -> true ; Own-Rest = []-Body ),
    (   forall(foldl(pass_in(Env), Arguments, Head, Inner0, Matched), no_values(Own, Rest, Matched))
    ->  AsArguments = true
    ;   AsArguments = false
    ),
    (   AsLocals == AsArguments -> AsLocals == true ; unspecified ).

% A variable that is a whole argument of the head stands for that argument. Other heads are equations.
as_formula((Head :- Body), Arguments, Env, Inner0, Inner, Locals, Formula) :-
    foldl(head_argument(Env), Head, Arguments, Inner0-Conjuncts, Inner-[Rest]),
    (   Body = implicit(_, Rest) -> true ; Rest = Body ),
    conjunction(Conjuncts, Formula),
    free_variables(Head-Formula, Variables),
    exclude(closed_in(Inner), Variables, Locals).

head_argument(Env, Pattern, Argument, Inner0-Equations0, Inner-Equations) :-
    (   \+ closed_in(Env, Argument)
    ->  Inner-Equations = Inner0-Equations0
    ;   passed(Argument, Env, Value),
        (   Pattern = v(Name, _), \+ memberchk(Name-_, Inner0)
        ->  Inner-Equations = [Name-Value|Inner0]-Equations0
        ;   Inner = Inner0,
            Equations0 = [Pattern = Value|Equations]
        )
    ).

no_values(Locals, Formula, Env0) :-
    foldl(forgotten, Locals, Env0, Env),
    conjuncts(Formula, Written),
    foldl(spread, Written, Conjuncts, []),
    partition(closed_in(Env), Conjuncts, Closed, Open),
    (   member(Conjunct, Closed), denied(Conjunct, Env)
    ->  true
    ;   Open = [Single], ( Single = (A or B) ; synonym(Single, A or B) )
    ->  no_values(Locals, A, Env),
        no_values(Locals, B, Env)
    ;   include(is_match(Env), Open, [Match|Matches]),
        conjunction([Match|Matches], Matching),
        \+ holds(implicit(Locals, Matching), Env),
        needs(Matching, Env)
    ->  % Unfolded, a call may add matches with needs of their own.
        forall(( member(Call, Open), has_call(Call) ), ( needs(Call, Env) -> true ; unspecified ))
    ;   conjunction(Open, Rest),
        \+ holds(implicit(Locals, Rest), Env),
        (   include(has_call, Open, [])
        ->  needs(Rest, Env)
        ;   maplist(unless_denied, Open, Lenient),
            conjunction(Lenient, Possible),
            ( needs(Rest, Env), \+ holds(implicit(Locals, Possible), Env) -> true ; unspecified )
        )
    ).

is_match(Env, A = B) :-
    (   closed_in(Env, A) -> Pattern = B ; closed_in(Env, B), Pattern = A ),
    \+ mentions(ris(_, _, _, _, _), Pattern),
    \+ mentions(such(_, _), Pattern).
is_match(Env, _ in Set) :- closed_in(Env, Set).

spread(A nimplies B) --> !, { conjuncts(A & neg B, Parts) }, foldl(spread, Parts).
spread(Conjunct) --> [Conjunct].

% Where a call is neither true nor false, it matters which of its own conjuncts mention a local.
unless_denied(Conjunct, Lenient) :-
    (   has_call(Conjunct) -> Lenient = (Conjunct or undenied(Conjunct)) ; Lenient = Conjunct ).

has_call(Conjunct) :-
    mentions(invoke(_, _), Conjunct).

% The terms of Formula that have no local are of the sorts that it needs.
needs(A & B, Env) :- !, needs(A, Env), needs(B, Env).
needs(A or B, Env) :- !, ( needs(A, Env) -> true ; needs(B, Env) ).
needs(Formula, _) :- atom(Formula), !.
needs(Formula, Env) :- control(Formula, Inner), !, ( needs(Inner, Env) -> true ; unspecified ).
needs(Formula, Env) :- synonym(Formula, Same), !, needs(Same, Env).
needs(neg Formula, Env) :- !, negation_needs(Formula, Env).
needs(exists(Locals, Formula), Env0) :-
    is_list(Locals),
    !,
    foldl(forgotten, Locals, Env0, Env),
    needs(Formula, Env).
needs(implicit(Locals, Formula), Env) :- !, needs(exists(Locals, Formula), Env).
needs(let(Locals, Definitions, Formula), Env) :- !, needs(exists(Locals, Definitions & Formula), Env).
needs(at_type(_, Call), Env) :- !, needs(Call, Env).
needs(invoke(Name, Arguments), Env) :-
    !,
    (   maplist(term_needs(Env, value), Arguments) -> true ; unspecified ),
    callee(Name, Env, Negation, Clauses, Inner0),
    (   Negation == complement
    ->  true
    ;   forall(member(Clause, Clauses),
               (   as_formula(Clause, Arguments, Env, Inner0, Inner, _, Formula),
                   needs(Formula, Inner)
               ->  true
               ;   unspecified
               ))
    ).
needs(Formula, Env) :- restricted(Formula, _, _, Domain, _), !, term_needs(Env, set, Domain).
needs(Constraint, Env) :- held_set(Constraint, Env), !, unspecified.
needs(Constraint, Env) :-
    Constraint =.. [Name|Arguments],
    takes(Name, Kinds),
    maplist(term_needs(Env), Kinds, Arguments).

negation_needs(A & B, Env) :- !, needs(neg A or neg B, Env).
negation_needs(A or B, Env) :- !, needs(neg A & neg B, Env).
negation_needs(neg Formula, Env) :- !, needs(Formula, Env).
negation_needs(Formula, Env) :- synonym(Formula, Same), !, negation_needs(Same, Env).
negation_needs(exists(Locals, _), _) :- is_list(Locals), !.
negation_needs(let(Locals, Definitions, Formula), Env) :- !, needs(exists(Locals, Definitions & neg Formula), Env).
negation_needs(at_type(_, Call), Env) :- !, negation_needs(Call, Env).
negation_needs(invoke(Name, Arguments), Env) :-
    !,
    (   maplist(term_needs(Env, value), Arguments) -> true ; unspecified ),
    callee(Name, Env, Negation, Clauses, Inner0),
    (   Negation == complement
    ->  true
    ;   forall(member(Clause, Clauses),
               ( as_formula(Clause, Arguments, Env, Inner0, Inner, Locals, Formula),
                 ( Locals == [] -> negation_needs(Formula, Inner) ; true )
               ))
    ).
negation_needs(Formula, Env) :- needs(Formula, Env).

term_needs(Env, Kind, Term) :-
    closed_in(Env, Term),
    !,
    argument(Env, Kind, Term, Value),
    (   Kind == result, \+ number(Value) -> unspecified
    ;   Kind == count, float(Value) -> unspecified
    ;   true
    ).
term_needs(Env, Kind, Term) :-
    parts_taken(Term, Kind, Kinds, Parts),
    maplist(term_needs(Env), Kinds, Parts).

parts_taken(v(_, _), _, [], []) :- !.
parts_taken(such(_, _), _, [], []) :- !.
parts_taken(ris(_ in Domain, _, _, _, _), _, [set], [Domain]) :- !.
parts_taken(listed(Items, Tail), _, [value, set], [Items, Tail]) :- !.
parts_taken(cp(A, B), _, [set, set], [A, B]) :- !.
parts_taken(int(Low, High), _, [count, count], [Low, High]) :- !.
parts_taken(A div B, _, [number, divisor], [A, B]) :- !.
parts_taken(A mod B, _, [number, divisor], [A, B]) :- !.
parts_taken(Term, Kind, Kinds, Parts) :-
    Term =.. [_|Parts],
    (   memberchk(Kind, [number, count, divisor]) -> Inner = number ; Inner = value ),
    same_length(Parts, Kinds),
    maplist(=(Inner), Kinds).
