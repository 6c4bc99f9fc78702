:- module(property_terms,
          [ value/3, value_in/3, evaluated/3, argument/4, on_values/3, passed/3, match/4, open_pattern/2,
            closed_in/2, forgotten/3
          ]).

/** <module> The values of terms, and the ways in which a pattern matches a value
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(setlog), [op(_,_,_)]).
:- use_module(evaluator, [solve/3]).
:- use_module(trees).
:- use_module(values).

closed_in(Env, Tree) :-
    free_variables(Tree, Variables),
    forall(member(v(Name, _), Variables), memberchk(Name-_, Env)).

forgotten(v(Name, _), Env0, Env) :-
    delete(Env0, Name-_, Env).

% The documentation does not say what becomes of an ill-formed argument or pattern.
passed(Argument, Env, Value) :-
    (   value(Argument, Env, Found) -> Value = Found ; unspecified ).

on_values(Constraint, Env, Ground) :-
    Constraint =.. [Name|Arguments],
    takes(Name, Kinds),
    maplist(argument(Env), Kinds, Arguments, Values),
    Ground =.. [Name|Values].

argument(Env, Kind, Term, Value) :-
    (   Kind == set -> Value = listed(_), value(Term, Env, Value)
    ;   Kind == number -> evaluated(Term, Env, Value)
    ;   Kind == divisor -> evaluated(Term, Env, Value), Value =\= 0
    ;   Kind == count -> evaluated(Term, Env, Value)
    ;   value(Term, Env, Value)
    ).

value_in(Env, Term, Value) :-
    value(Term, Env, Value).

%!  value(+Term, +Env, ?Value) is semidet.
%
%   Fails if a part of Term is of the wrong sort.
value(Term, _, Value) :- atomic(Term), !, Value = Term.
value(v(Name, _), Env, Value) :- !, ( memberchk(Name-Found, Env) -> Value = Found ; unspecified ).
value(listed(Items), Env, Set) :- !, maplist(value_in(Env), Items, Values), set_of(Values, Set).
value(listed(Items, Tail), Env, Set) :-
    !,
    maplist(value_in(Env), Items, Values),
    value(Tail, Env, listed(Others)),
    append(Values, Others, All),
    set_of(All, Set).
value(int(Low, High), Env, listed(Members)) :-
    !,
    evaluated(Low, Env, From), integer(From),
    evaluated(High, Env, To), integer(To),
    (   To - From > 200 -> unspecified ; findall(N, between(From, To, N), Members) ).
value(cp(A, B), Env, listed(Pairs)) :-
    !,
    value(A, Env, listed(Xs)),
    value(B, Env, listed(Ys)),
    findall([X,Y], ( member(X, Xs), member(Y, Ys) ), Pairs).
value(ris(Control in Domain, Parameters, Filter, Pattern, Definitions), Env0, Set) :-
    !,
    value(Domain, Env0, listed(Members)),
    variables(Control, Locals),
    foldl(forgotten, Locals, Env0, Env1),
    findall(Value,
            ( member(Member, Members),
              match(Control, Member, Env1, Env2),
              solve(implicit(Parameters, Definitions & Filter), Env2, Env),
              passed(Pattern, Env, Value)
            ),
            Values),
    set_of(Values, Set).
value(such(X, Formula), Env0, Set) :-
    !,
    findall(Value, ( solve(implicit([X], Formula), Env0, Env), value(X, Env, Value) ), Values),
    set_of(Values, Set).
value(Term, Env, Value) :-
    Term =.. [Name|Parts],
    maplist(value_in(Env), Parts, Values),
    Value =.. [Name|Values].

evaluated(Number, _, Value) :- number(Number), !, Value = Number.
evaluated(v(Name, Sort), Env, Value) :- !, value(v(Name, Sort), Env, Value), number(Value).
evaluated(Expression, Env, Value) :-
    Expression =.. [Operator, A, B],
    memberchk(Operator, [+, -, *, div, mod]),
    evaluated(A, Env, X),
    evaluated(B, Env, Y),
    (   memberchk(Operator, [div, mod]) -> Y =\= 0 ; true ),
    Ground =.. [Operator, X, Y],
    Value is Ground.

open_pattern(v(Name, _), Env) :- !, \+ memberchk(Name-_, Env).
open_pattern(Term, Env) :-
    compound(Term),
    Term \= ris(_, _, _, _, _),
    Term \= such(_, _),
    arg(_, Term, Part),
    open_pattern(Part, Env),
    !.

match(Pattern, Value, Env0, Env) :-
    (   \+ open_pattern(Pattern, Env0)
    ->  value(Pattern, Env0, Found),
        Found == Value,
        Env = Env0
    ;   match_open(Pattern, Value, Env0, Env)
    ).

match_open(v(Name, _), Value, Env, [Name-Value|Env]) :- !.
match_open(listed(Items), Set, Env0, Env) :- !, match_open(listed(Items, listed([])), Set, Env0, Env).
match_open(listed(Items, Tail), Set, Env0, Env) :-
    !,
    Set = listed(Members),
    foldl(match_member(Members), Items, Chosen, Env0, Env1),
    sort(Chosen, Named),
    ord_subtract(Members, Named, Others),
    sublist_of(Named, Repeated),
    ord_union(Others, Repeated, Rest),
    match(Tail, listed(Rest), Env1, Env).
match_open(Pattern, Value, Env0, Env) :-
    Pattern =.. [Name|Patterns],
    (   memberchk(Name, [int, cp]) -> unspecified ; true ),
    Value =.. [Name|Values],
    foldl(match, Patterns, Values, Env0, Env).

match_member(Members, Pattern, Member, Env0, Env) :-
    member(Member, Members),
    match(Pattern, Member, Env0, Env).
