:- module(bench_goals,
          [ family/3,
            family_goal/3,
            enumeration/4,
            counting_goal/3
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../prolog/setlog/syntax/ops').
:- use_module(plain, [list_curly/2]).

/** <module> Generated goals
*/

%!  family(?Name, ?Verdict, ?Sizes:list) is nondet.

family(unions,              failure, [4, 8, 16, 32, 64, 128]).
family(compositions,        failure, [3, 4, 6, 8, 12, 16]).
family(overrides,           failure, [2, 4, 8, 16, 32, 64]).
family(unification,         success, [4, 8, 16, 32, 64, 128]).
family(pigeonhole,          failure, [3, 4, 6, 8, 10, 12]).
family(pigeonhole_function, failure, [2, 4, 8, 16, 32, 64]).

%!  family_goal(+Name, +Size:positive_integer, -Goal) is det.

family_goal(unions, Size, Goal) :-
    bracketings_differ(un, Size, Goal).
family_goal(compositions, Size, Goal) :-
    bracketings_differ(comp, Size, Goal).
family_goal(overrides, Size, Goal) :-           % overriding functions gives a function
    length(Functions, Size),
    maplist(constraint(pfun), Functions, AreFunctions),
    fold_left(oplus, Functions, Result, Chain),
    conjunction([AreFunctions, Chain, [npfun(Result)]], Goal).
family_goal(unification, Size, Goal) :-         % a permutation that moves everything
    numlist(1, Size, Numbers),
    maplist(constraint(neq), Unknowns, Numbers, Moved),
    maplist(list_curly, [Unknowns, Numbers], [Left, Right]),
    conjunction([[Left = Right], Moved], Goal).
family_goal(pigeonhole, Size, Goal) :-
    numbers(Size, Holes),
    length(Others, Size),
    Pigeons = [_|Others],
    maplist(member_of(Holes), Pigeons, Housed),
    phrase(all_different(Pigeons), Apart),
    conjunction([Housed, Apart], Goal).
family_goal(pigeonhole_function, Size, Goal) :-
    More is Size + 1,
    numbers(More, Pigeons),
    numbers(Size, Holes),
    Goal = (pfun(F) & dom(F, Pigeons) & ran(F, Used) & subset(Used, Holes) & inv(F, G) & pfun(G)).

%!  enumeration(?Name, +Size, -Goal, -Answers:positive_integer) is nondet.
%
%   Goal has Answers ground answers, about as many as Size sets have subsets.

enumeration(subsets, Size, subset(_, Set), Answers) :-
    numbers(Size, Set),
    Answers is 2 ^ Size.
enumeration(splits, Size, un(_, _, Set), Answers) :-
    Members is Size * 5 // 8,
    numbers(Members, Set),
    Answers is 3 ^ Members.
enumeration(permutations, Size, Left = Right, Answers) :-
    Members is Size // 2,
    length(Unknowns, Members),
    list_curly(Unknowns, Left),
    numbers(Members, Right),
    numlist(1, Members, Factors),
    foldl(times, Factors, 1, Answers).
enumeration(pairs, Size, _ in Set & _ in Set, Answers) :-
    Members is round(2 ** (Size / 2)),
    numbers(Members, Set),
    Answers is Members * Members.

times(X, Y, Product) :-
    Product is X * Y.

%!  counting_goal(?Name, ?Verdict, -Goal) is nondet.

counting_goal('a million members', success, size(_, 1000000)).
counting_goal('too large a subset', failure, subset(A, int(1, 1000000000)) & size(A, N) & N > 1000000000).
counting_goal('30 unions, sum below union', failure, Goal & Sum < Whole) :-
    sized_unions(30, Goal, Sum, Whole).
counting_goal('30 unions, bounded sum', success, Goal & Sum =< 100 & Whole >= 60) :-
    sized_unions(30, Goal, Sum, Whole).

sized_unions(Unions, Goal, Sum, Whole) :-
    length(Others, Unions),
    Sets = [_|Others],
    maplist(constraint(size), Sets, Sizes, Sized),
    fold_left(un, Sets, Union, Chain),
    foldl(plus_term, Sizes, 0, Total),
    conjunction([Chain, Sized, [size(Union, Whole), Sum is Total]], Goal).

plus_term(Term, Sum, Sum + Term).

% The operator is associative, so there is no solution.
bracketings_differ(Operator, Size, Goal) :-
    length(Sets, Size),
    fold_left(Operator, Sets, Left, LeftChain),
    fold_right(Operator, Sets, Right, RightChain),
    conjunction([LeftChain, RightChain, [Left neq Right]], Goal).

fold_left(_, [Result], Result, []) :-
    !.
fold_left(Operator, [A, B|Sets], Result, [Step|Steps]) :-
    Step =.. [Operator, A, B, Both],
    fold_left(Operator, [Both|Sets], Result, Steps).

fold_right(_, [Result], Result, []) :-
    !.
fold_right(Operator, [A|Sets], Result, [Step|Steps]) :-
    Step =.. [Operator, A, Rest, Result],
    fold_right(Operator, Sets, Rest, Steps).

all_different([]) --> [].
all_different([X|Xs]) --> foldl(differs(X), Xs), all_different(Xs).

differs(X, Y) --> [X neq Y].

member_of(Set, X, X in Set).

constraint(Name, X, Constraint) :-
    Constraint =.. [Name, X].
constraint(Name, X, Y, Constraint) :-
    Constraint =.. [Name, X, Y].

numbers(Count, Set) :-
    numlist(1, Count, Numbers),
    list_curly(Numbers, Set).

conjunction(Groups, Goal) :-
    append(Groups, Constraints),
    reverse(Constraints, [Last|Earlier]),
    foldl(and, Earlier, Last, Goal).

and(First, Rest, First & Rest).
