:- module(property_sorts,
          [ has/2, with_variables/3, new_variable/2, variable/3, some_sort/2, member_sort/2, pair_sort/2,
            constant/3, pattern/3, inner_pattern/3, signature/5, paper_signature/3
          ]).

/** <module> Random sorts, and the variables, constants, patterns and constraints of each

A context is context(Features, Variables, Predicates): what the theme allows, and what is in scope.
A sort is `int`, `item`, `colour`, `option`, `any`, a pair of sorts, set(Sort) or list(Sort).
*/

:- use_module(library(lists)).
:- use_module(chance).
:- use_module(values).

has(context(Features, _, _), Feature) :-
    memberchk(Feature, Features).

with_variables(New, context(Features, Old, Predicates), context(Features, All, Predicates)) :-
    append(New, Old, All).

new_variable(Sort, v(Name, Sort)) :-
    (   Sort = set(_) -> fresh_name('S', Name) ; fresh_name('X', Name) ).

% The newest variable is the likeliest, so that a body speaks of what its quantifier binds.
variable(context(_, Variables, _), Sort, Variable) :-
    findall(v(Name, Sort), member(v(Name, Sort), Variables), Fitting),
    (   Fitting = [Newest|_], percent(40) -> Variable = Newest ; pick(Fitting, Variable) ).

base_sort(Context, Sort) :-
    has(Context, bases(Bases)),
    pick(Bases, Sort).

some_sort(Context, Sort) :-
    base_sort(Context, A),
    base_sort(Context, B),
    once(weighted([8-A, 8-set(A), 3-set([A,B]), 1-[A,B], 2-set(set(A)), 2-set([A,set(B)])], Sort)).

% A sort for members, mostly one that a variable in scope has to do with.
member_sort(Context, Sort) :-
    (   percent(90), variable(Context, _, v(_, Known)), Known \= list(_)
    ->  (   Known = set(Member) -> Sort = Member ; Sort = Known )
    ;   base_sort(Context, Sort)
    ).

pair_sort(Context, Sort) :-
    (   percent(85), variable(Context, set([_,_]), v(_, set(Known)))
    ->  Sort = Known
    ;   member_sort(Context, A),
        base_sort(Context, B),
        Sort = [A,B]
    ).

%!  constant(+Context, +Sort, -Value) is semidet.
constant(Context, int, N) :-
    (   has(Context, floats) -> pick([0, 1, 2, 0.5, 0.5, 1.0, 1.5], N) ; pick([-1, 0, 0, 1, 1, 2, 2, 3], N) ).
constant(Context, item, Item) :-
    (   has(Context, compounds)
    ->  pick([a, b, foo/1, foo/1, (a,b), (a,b)], Item)
    ;   pick([a, a, b, b, "s", f(a)], Item)
    ).
constant(_, colour, Colour) :- pick([red, green], Colour).
constant(_, option, Option) :- pick([nil, some(red), some(green)], Option).
constant(Context, [A,B], [X,Y]) :- constant(Context, A, X), constant(Context, B, Y).
constant(Context, list(Sort), List) :- several(0, 3, constant(Context, Sort), List).
constant(_, set(Sort), Set) :-
    % Only a set with every value of its type shows that a local has that type.
    memberchk(Sort, [colour, option]),
    percent(30),
    !,
    type_values(Sort, Values),
    set_of(Values, Set).
constant(Context, set(Sort), Set) :-
    % An empty set would leave the types of its neighbours open.
    (   ( has(Context, inferred) ; percent(75) ) -> several(1, 3, constant(Context, Sort), Members) ; Members = [] ),
    set_of(Members, Set).

%!  pattern(+Context, +Sort, -Pattern) is semidet.
%
%   A structure of new variables.
pattern(Context, [A,B], [X,Y]) :-
    inner_pattern(Context, A, X),
    (   A == B, percent(35) -> Y = X ; inner_pattern(Context, B, Y) ).
pattern(_, option, some(X)) :- new_variable(colour, X).
pattern(Context, item, Pattern) :-
    new_variable(item, X),
    (   has(Context, compounds) -> Pattern = (X, b) ; percent(30), Pattern = f(X) ).
pattern(_, list(Sort), [X|Xs]) :- new_variable(Sort, X), new_variable(list(Sort), Xs).
pattern(Context, set(Sort), Pattern) :-
    inner_pattern(Context, Sort, X),
    new_variable(Sort, Y),
    new_variable(set(Sort), Tail),
    pick([listed([X], Tail), listed([X], Tail), listed([X]), listed([X,Y])], Pattern).

inner_pattern(Context, Sort, Pattern) :-
    (   percent(55), pattern(Context, Sort, Pattern) -> true ; new_variable(Sort, Pattern) ).

% The sort of the result comes first.
signature(_, A, _, Name, [set(A), set(A), set(A)]) :- member(Name, [un, un, un, inters, diff, diff, sdiff]).
signature(_, A, _, size, [int, set(A)]) :- between(1, 5, _).
signature(Context, int, _, Name, [int, set(int)]) :- \+ has(Context, floats), member(Name, [sum, smin, smax]).
signature(Context, A, _, bun, [set(A), set(set(A))]) :- has(Context, library).
signature(Context, A, _, closure, [set([A,A]), set([A,A])]) :- has(Context, library), \+ has(Context, clppf).
signature(Context, A, _, powerset, [set(set(A)), set(A)]) :- has(Context, library).
signature(Context, _, Pair, Name, Sorts) :- \+ has(Context, clppf), relational(Pair, Name, Sorts).

relational([A,B], dom, [set(A), set([A,B])]).
relational([A,B], dompf, [set(A), set([A,B])]).
relational([A,B], ran, [set(B), set([A,B])]).
relational([A,B], inv, [set([B,A]), set([A,B])]).
relational([A,_], id, [set([A,A]), set(A)]).
relational([A,B], comp, [set([A,B]), set([A,B]), set([B,B])]).
relational([A,B], Name, [set([A,B]), set(A), set([A,B])]) :- member(Name, [dres, dares]).
relational([A,B], Name, [set([A,B]), set([A,B]), set(B)]) :- member(Name, [rres, rares]).
relational([A,B], rimg, [set(B), set([A,B]), set(A)]).
relational(Pair, oplus, [set(Pair), set(Pair), set(Pair)]).
relational([A,B], Name, [B, set([A,B]), A]) :- member(Name, [apply, applyTo]).

paper_signature(Pair, Name, Sorts) :- member(Name, [dom, ran, comp, dres]), relational(Pair, Name, Sorts).
paper_signature([A,B], ndres, [set([A,B]), set(A), set([A,B])]).
paper_signature([A,B], Name, [set([A,B]), set(B), set([A,B])]) :- member(Name, [rres, nrres]).
paper_signature([A,B], rimg, [set(B), set(A), set([A,B])]).
