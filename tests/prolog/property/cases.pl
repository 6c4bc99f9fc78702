:- module(property_cases,
          [ theme/2, random_case/2, random_program/2, random_domain/3, typing/2
          ]).

/** <module> Random programs, and formulas over variables with small domains

A case is case(Theme, Program, Domains, Formula). Domains is a list of Variable-Values.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(setlog), [op(_,_,_)]).
:- use_module(chance).
:- use_module(formulas).
:- use_module(sorts).
:- use_module(trees).

%!  theme(?Name, ?Features)
theme(predicates, [bases([int, int, item])]).
theme(controls, [bases([int, int, item]), controls, library]).
theme(sorts, [bases([int, int, item]), ill_sorted]).
theme(arithmetic, [bases([int]), divisors, counts]).
theme(floats, [bases([int]), floats]).
theme(compounds, [bases([item]), compounds]).
theme(clppf, [bases([int, item]), clppf, ill_sorted]).
theme(types, [bases([colour, colour, option, int]), typed, inferred]).
theme(typed_controls, [bases([colour, colour, option]), typed, inferred, controls]).

typing(Theme, Typing) :-
    theme(Theme, Features),
    (   memberchk(typed, Features) -> Typing = typed ; Typing = untyped ).

random_case(Theme, case(Theme, Program, Domains, Formula)) :-
    theme(Theme, Features),
    repeat,
    several(1, 3, free_variable(context(Features, [], [])), Variables),
    random_program(context(Features, Variables, []), Predicates),
    pick([1, 2, 2], Depth),
    formula(context(Features, Variables, Predicates), Depth, Formula),
    free_variables(Formula, Used),
    Used \== [],
    !,
    reached(Formula, Predicates, Program),
    length(Used, Count),
    Size is 6 - Count,
    maplist(random_domain(Features-Size), Used, Domains).

free_variable(Context, Variable) :-
    some_sort(Context, Sort),
    new_variable(Sort, Variable).

random_domain(Features0-Size, v(Name, Sort), v(Name, Sort)-Values) :-
    delete(Features0, inferred, Features),
    Most is min(Size, 4),
    several(Most, Most, domain_value(context(Features, [], []), Sort), Drawn),
    sort(Drawn, Values).

domain_value(Context, Sort, Value) :-
    (   has(Context, ill_sorted), percent(25)
    ->  pick([a, 1, listed([]), listed([1]), listed([a, [1,a]]), [1,a]], Value)
    ;   constant(Context, Sort, Value)
    ).

%!  random_program(+Context, -Program) is semidet.
%
%   Its predicates mostly take the sorts of the variables of Context.
random_program(Context, Program) :-
    pick([0, 1, 1, 2, 2], Count),
    length(Slots, Count),
    foldl(add_predicate(Context), Slots, [], Program).

add_predicate(context(Features, Variables, _), _, Program, [predicate(Name, Sorts, Clauses)|Program]) :-
    several(1, 2, argument_sort(context(Features, Variables, [])), Wanted),
    weighted([6-plain, 2-countdown, 2-over_set, 1-over_list, 6-polymorphic, 2-mapping, 1-fold], Shape),
    % The last argument of a predicate whose name starts with f is determined by the others.
    (   memberchk(Shape, [mapping, fold]) -> fresh_name(f, Name) ; fresh_name(p, Name) ),
    predicate(Shape, context(Features, [], Program), Name, Wanted, Sorts, Clauses),
    !.

argument_sort(Context, Sort) :-
    Context = context(_, Variables, _),
    pick(Variables, v(_, Known)),
    (   Known = set(Member), percent(35) -> Sort = Member
    ;   Known \= set(_), percent(20) -> Sort = set(Known)
    ;   Sort = Known
    ).

predicate(plain, Context, _, Sorts, Sorts, Clauses) :-
    pick([1, 1, 2, 3], Most),
    several(1, Most, random_clause(Context, Sorts), Clauses).
predicate(mapping, Context, _, Wanted, Sorts, Clauses) :-
    last(Wanted, Result),
    append(Wanted, [Result], Sorts),
    several(1, 2, mapping_clause(Context, Wanted, Result), Clauses).
predicate(fold, Context, Name, [Sort|_], [set(Member), Sort], [([listed([]), Start] :- true), Step]) :-
    % Pending arithmetic takes what a recursive predicate binds for an integer.
    \+ has(Context, floats),
    (   Sort = set(Member) -> true ; Member = Sort ),
    constant(Context, Sort, Start),
    maplist(new_variable, [Member, set(Member), Sort, Sort], [X, Rest, Partial, Result]),
    with_variables([Partial, X], Context, Inner),
    definition(Inner, 0, Result, Definition),
    Body = (X nin Rest & invoke(Name, [Rest, Partial]) & Definition),
    Step = ([listed([X], Rest), Result] :- implicit([Partial], Body)).
predicate(polymorphic, Context, Name, _, Sorts, Clauses) :-
    has(Context, typed),
    pick([plain, countdown], Shape),
    pick([[set(any)], [set(any), any]], Wanted),
    predicate(Shape, Context, Name, Wanted, Sorts, Clauses).
predicate(countdown, Context, Name, Sorts, [int|Sorts], [Base, Step]) :-
    new_variable(int, N),
    new_variable(int, M),
    base_clause(Context, 0, Sorts, Base),
    step_clause(Context, Name, N, [N], [M], N > 0 & M is N - 1, M, Sorts, Step).
predicate(over_set, Context, Name, [set(Sort)|Sorts], [set(Sort)|Sorts], [Base, Step]) :-
    new_variable(Sort, X),
    new_variable(set(Sort), Rest),
    base_clause(Context, listed([]), Sorts, Base),
    step_clause(Context, Name, listed([X], Rest), [X, Rest], [], X nin Rest, Rest, Sorts, Step).
predicate(over_list, Context, Name, [Sort|Sorts], [list(Sort)|Sorts], [Base, Step]) :-
    \+ has(Context, typed),
    new_variable(Sort, X),
    new_variable(list(Sort), Rest),
    base_clause(Context, [], Sorts, Base),
    step_clause(Context, Name, [X|Rest], [X], [], true, Rest, Sorts, Step).

mapping_clause(Context, Sorts, ResultSort, (Head :- Definition)) :-
    maplist(head_argument(Context), Sorts, Inputs),
    variables(Inputs, Variables),
    with_variables(Variables, Context, Inner),
    new_variable(ResultSort, Result),
    definition(Inner, 1, Result, Definition),
    append(Inputs, [Result], Head).

base_clause(Context, First, Sorts, ([First|Head] :- Body)) :-
    (   ( Sorts == [] ; percent(50) )
    ->  maplist(new_variable, Sorts, Head),
        Body = true
    ;   random_clause(Context, Sorts, (Head :- Body))
    ).

step_clause(Context, Name, First, Known, Hidden, Guard, Smaller, Sorts, ([First|Others] :- Body)) :-
    maplist(new_variable, Sorts, Others),
    append(Known, Others, Variables),
    with_variables(Variables, Context, Outer),
    body(Outer, 0, Locals, Test, Inner),
    maplist(term(Inner, 0), Sorts, Passed),
    Call = invoke(Name, [Smaller|Passed]),
    append(Hidden, Locals, All),
    (   Locals == [], percent(30)
    ->  Body = implicit(All, Guard & (Test or Call))
    ;   Body = implicit(All, Guard & Test & Call)
    ).

random_clause(Context, Sorts, (Head :- Body)) :-
    maplist(head_argument(Context), Sorts, Drawn),
    (   Drawn = [v(Name, Sort), v(_, Sort)], percent(15) -> Head = [v(Name, Sort), v(Name, Sort)] ; Head = Drawn ),
    variables(Head, Variables),
    with_variables(Variables, Context, Outer),
    (   ( Variables == [] ; percent(8) )
    ->  Body = true
    ;   between_at_random(0, 1, Depth),
        body(Outer, Depth, Locals, Formula, _),
        (   Locals == [] -> Body = Formula ; Body = implicit(Locals, Formula) )
    ).

body(Context, Depth, Locals, Formula, Inner) :-
    (   percent(60)
    ->  locals(Context, Locals, Definition, Inner),
        (   percent(40) -> Formula = Definition ; formula(Inner, Depth, Test), Formula = (Definition & Test) )
    ;   Locals = [],
        Inner = Context,
        formula(Context, Depth, Formula)
    ).

head_argument(Context, Sort, Argument) :-
    weighted([7-variable, 3-pattern, 1-constant], Way),
    (   Way == variable -> new_variable(Sort, Argument)
    ;   Way == pattern -> pattern(Context, Sort, Argument)
    ;   constant(Context, Sort, Argument)
    ),
    !.
