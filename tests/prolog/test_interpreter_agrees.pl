% Random formulas must have the same solutions whether the core takes them whole or
% the interpreter has to take them apart, and those are the ones that plain Prolog finds.
:- use_module(library(plunit)).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(random)).
:- use_module('../../prolog/setlog').
:- use_module(language).

% Each test has a pure and a recursive form.
predicates([ (pure(A) :- A = 1 or A = 3),
             (recursive(A) :- A = 1 or A = 3 or A = 4 & recursive(5)),
             (pure(A, B) :- C is A + 1 & C =< B),
             (recursive(A, B) :- B > A & (B is A + 1 or C is A + 1 & recursive(C, B))),
             (pure_set(S) :- M in S & M > 1),
             (recursive_set({M/S}) :- M nin S & (M > 1 or recursive_set(S)))
           ]).

% formula(+Depth, +Numbers, +Sets, -Pure, -Impure)
formula(0, Numbers, Sets, Pure, Impure) :-
    !,
    maplist(pick(Numbers), [A, B]),
    maplist(pick(Sets), [S, T]),
    random_member(Pure-Impure,
                  [ pure(A)-recursive(A), pure(A, B)-recursive(A, B), pure_set(S)-recursive_set(S),
                    (A in S)-(A in S), (A neq B)-(A neq B), subset(S, T)-subset(S, T)
                  ]).
formula(Depth, Numbers, Sets, Pure, Impure) :-
    Less is Depth - 1,
    random_member(Shape, [&, or, implies, nimplies, neg, foreach, exists, nforeach, nexists, let, ris, gis]),
    shape(Shape, Less, Numbers, Sets, Pure, Impure).

pick(List, Item) :-
    random_member(Item, List).

shape(neg, Depth, Ns, Ss, neg P, neg I) :-
    !,
    formula(Depth, Ns, Ss, P, I).
shape(let, Depth, Ns, Ss, let([U], inters(S, {1,2}, U), P), let([U], inters(S, {1,2}, U), I)) :-
    !,
    pick(Ss, S),
    formula(Depth, Ns, [U|Ss], P, I).
shape(ris, Depth, Ns, Ss, subset(T, ris(X in S, P)), subset(T, ris(X in S, I))) :-
    !,
    maplist(pick(Ss), [S, T]),
    formula(Depth, [X, X|Ns], Ss, P, I).
shape(gis, Depth, Ns, Ss, T = {X : (X in S & P)}, T = {X : (X in S & I)}) :-
    !,
    maplist(pick(Ss), [S, T]),
    formula(Depth, [X, X|Ns], Ss, P, I).
shape(Name, Depth, Ns, Ss, Pure, Impure) :-
    memberchk(Name, [foreach, exists, nforeach, nexists]),
    !,
    pick(Ss, S),
    formula(Depth, [X, X|Ns], Ss, P, I),
    Pure =.. [Name, X in S, P],
    Impure =.. [Name, X in S, I].
shape(Name, Depth, Ns, Ss, Pure, Impure) :-
    formula(Depth, Ns, Ss, P1, I1),
    formula(Depth, Ns, Ss, P2, I2),
    Pure =.. [Name, P1, P2],
    Impure =.. [Name, I1, I2].

solutions(Formula, N, S, Solutions) :-
    answers(N in int(1,3) & subset(S, {1,2,3}) & Formula & solve(labeling(N) & subset(S, {1,2,3})),
            N-S, Solutions).

enumerated(Formula, N, S, Solutions) :-
    findall(N-S,
            ( between(1, 3, N),
              member(S, [{}, {1}, {2}, {3}, {1,2}, {1,3}, {2,3}, {1,2,3}]),
              holds(Formula)
            ),
            Found),
    msort(Found, Solutions).

% The truth of a pure formula whose free variables have values. A computed set is a list.
holds(Formula) :-
    \+ \+ true_of(Formula).

true_of(pure(A)) :- memberchk(A, [1,3]).
true_of(pure(A, B)) :- A < B.
true_of(pure_set(S)) :- true_of(exists(X in S, pure(1, X))).
true_of(A in S) :- members(S, Members), member(A, Members).
true_of(A neq B) :- A \== B.
true_of(subset(S, T)) :- true_of(foreach(X in S, X in T)).
true_of(S = T) :- members(S, Members), members(T, Members).
true_of(A & B) :- holds(A), holds(B).
true_of(A or B) :- ( holds(A) ; holds(B) ).
true_of(neg A) :- \+ holds(A).
true_of(A implies B) :- holds(neg A or B).
true_of(A nimplies B) :- holds(A & neg B).
true_of(foreach(Binder, A)) :- forall(true_of(Binder), holds(A)).
true_of(exists(Binder, A)) :- true_of(Binder), holds(A).
true_of(nforeach(Binder, A)) :- \+ holds(foreach(Binder, A)).
true_of(nexists(Binder, A)) :- \+ holds(exists(Binder, A)).
true_of(let([U], inters(S, T, U), A)) :- members(ris(X in S, X in T), U), holds(A).

members(Set, Members) :-
    (   is_list(Set) -> Members = Set
    ;   Set == {} -> Members = []
    ;   ( Set = ris(X in S, A) ; Set = {X : (X in S & A)} )
    ->  findall(X, true_of(exists(X in S, A)), Members)
    ;   Set = {Listed},
        comma_list(Listed, Members)
    ).

:- begin_tests(interpreter_agrees, [setup(( predicates(Clauses), program(Clauses) ))]).

test(same_solutions, [forall(between(1, 300, Seed)), [Unfolded, Interpreted] == [Expected, Expected]]) :-
    set_random(seed(Seed)),
    Depth is 1 + Seed mod 3,
    formula(Depth, [N, N, 1, 2], [S, S, {2,3}], Pure, Impure),
    enumerated(Pure, N, S, Expected),
    solutions(Pure, N, S, Unfolded),
    solutions(Impure, N, S, Interpreted).

:- end_tests(interpreter_agrees).
