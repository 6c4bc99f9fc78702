:- module(setlog_partitions,
          [ standard_partition/2,       % +Constraint, -Cases
            interval_partition/3,       % +Variable, +Limits, -Cases
            cardinality_partition/3,    % +Set, ?ElementType, -Cases
            constructor_partition/3,    % +Variable, +Alternatives, -Cases
            witness_partition/3         % +Quantifier, ?ElementType, -Cases
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms').
:- use_module('../program/rules', [own_predicate/1]).
:- use_module('../types/declarations', [abbreviated_type/2]).

/** <module> How each testing tactic divides the input space

The tactics are those of the Test Template Framework (Stocks and Carrington, "A
Framework for Specification-Based Testing", 1996).  A case is a list of
conjuncts.  The order of the cases gives the numbers in the tree's labels.
*/

%!  standard_partition(+Constraint, -Cases:list) is semidet.

standard_partition(un(S, T, _),     Cases) :- two_sets(S, T, Cases).
standard_partition(inters(S, T, _), Cases) :- two_sets(S, T, Cases).
standard_partition(diff(S, T, _),   Cases) :- two_sets(S, T, Cases).
standard_partition(dres(A, R, _),   Cases) :- restriction(dom, R, A, Cases).
standard_partition(dares(A, R, _),  Cases) :- restriction(dom, R, A, Cases).
standard_partition(rres(R, A, _),   Cases) :- restriction(ran, R, A, Cases).
standard_partition(rares(R, A, _),  Cases) :- restriction(ran, R, A, Cases).
standard_partition(oplus(R, G, _),  Cases) :-
    Domains = (dom(R, A) & dom(G, B)),
    maplist(with_names([A,B], Domains),
            [A = B, ssubset(B, A), disj(A, B), ssubset(A, B),
             ndisj(A, B) & nsubset(A, B) & nsubset(B, A)],
            Comparisons),
    by_emptiness(R, G, Comparisons, Cases).
standard_partition(Operator, Cases) :-
    sequence_partition(Operator, Cases),
    \+ own_predicate(Operator).

% The cases call no operator on sequences, since the program may have redefined it.
sequence_partition(seq(S),            Cases) :- by_items(S, Cases).
sequence_partition(len(S, _),         Cases) :- by_items(S, Cases).
sequence_partition(head(S, _),        Cases) :- by_items(S, Cases).
sequence_partition(last(S, _),        Cases) :- by_items(S, Cases).
sequence_partition(tail(S, _),        Cases) :- by_items(S, Cases).
sequence_partition(front(S, _),       Cases) :- by_items(S, Cases).
sequence_partition(seq_to_list(S, _), Cases) :- by_items(S, Cases).
sequence_partition(list_to_seq(List, _), [[List = []], [List = [_]], [List = [_,_|_]]]).
sequence_partition(add(S, X, _), [Empty|Cases]) :-
    by_length(S, [Empty|Others]),
    combined(Others, [[let([A], ran(S, A), X nin A)], [let([A], ran(S, A), X in A)]], Cases).
sequence_partition(concat(S, T, _), Cases) :-
    by_length(S, Left),
    by_length(T, Right),
    combined(Left, Right, Cases).

by_length(S, [[S = {}], [size(S, 1)], [let([N], size(S, N), N > 1)]]).

by_items(S, [Empty, One|Cases]) :-
    by_length(S, [Empty, One, Several]),
    combined([Several], [[let([R], inv(S, R), pfun(R))], [let([R], inv(S, R), npfun(R))]], Cases).

combined(Firsts, Seconds, Cases) :-
    foldl(followed_by_each(Seconds), Firsts, Cases, []).

followed_by_each(Seconds, First, Cases, Rest) :-
    maplist(append(First), Seconds, Own),
    append(Own, Rest, Cases).

two_sets(S, T, Cases) :-
    by_emptiness(S, T,
                 [disj(S, T), ssubset(S, T), ssubset(T, S), S = T,
                  ndisj(S, T) & nsubset(S, T) & nsubset(T, S)],
                 Cases).

by_emptiness(S, T, Comparisons, [[S = {}, T = {}], [S = {}, T neq {}], [S neq {}, T = {}]|Cases]) :-
    maplist(both_inhabited(S, T), Comparisons, Cases).

both_inhabited(S, T, Comparison, [S neq {}, T neq {}|Conjuncts]) :-
    conjuncts(Comparison, Conjuncts).

restriction(Side, R, A, [[R = {}], [R neq {}, A = {}]|Cases]) :-
    Projection =.. [Side, R, B],
    maplist(with_names([B], Projection),
            [A = B, ssubset(A, B), disj(A, B), ssubset(B, A),
             ndisj(A, B) & nsubset(A, B) & nsubset(B, A)],
            Comparisons),
    maplist(both_inhabited(R, A), Comparisons, Cases).

with_names(Variables, Definitions, Formula, let(Variables, Definitions, Formula)).

%!  interval_partition(+Variable, +Limits:list(integer), -Cases:list) is det.
%
%   Each limit, and the intervals below, between and above them.

interval_partition(Variable, Limits, [[Variable < Least]|Cases]) :-
    sort(Limits, [Least|Larger]),
    from_limit(Larger, Least, Variable, Cases).

from_limit([], Limit, Variable, [[Variable = Limit], [Limit < Variable]]).
from_limit([Next|Larger], Limit, Variable,
           [[Variable = Limit], [Limit < Variable, Variable < Next]|Cases]) :-
    from_limit(Larger, Next, Variable, Cases).

%!  cardinality_partition(+Set, ?ElementType, -Cases:list) is det.
%
%   No member, one, and several.

cardinality_partition(Set, Type, [[Set = {}], One, Several]) :-
    one_and_several(Set, Type, _, One, Several).

one_and_several(Set, Type, X, [Set = {X}|One], [Set = {X,Y/Rest}, X neq Y|Several]) :-
    declarations([X], [Type], One),
    declarations([X,Y,Rest], [Type,Type,set(Type)], Several).

%!  constructor_partition(+Variable, +Alternatives:list, -Cases:list) is det.

constructor_partition(Variable, Alternatives, Cases) :-
    maplist(constructor_case(Variable), Alternatives, Cases).

constructor_case(Variable, Alternative, [Variable = Value|Declarations]) :-
    Alternative =.. [Name|Types],
    same_length(Types, Components),
    Value =.. [Name|Components],
    declarations(Components, Types, Declarations).

%!  witness_partition(+Quantifier, ?ElementType, -Cases:list) is semidet.
%
%   The domain of an `exists` has one member, several, or several of which one
%   is no witness.

witness_partition(Quantifier, Type, [One, Several, Mixed]) :-
    quantifier(Quantifier, exists, [Pattern in Set|Binders], Parameters, Body, Definitions),
    one_and_several(Set, Type, X, One, Several),
    (   Binders == [], Parameters == [], Definitions == true
    ->  Test = exists(Pattern in {X}, Body)
    ;   Test = exists([Pattern in {X}|Binders], Parameters, Body, Definitions)
    ),
    append(Several, [neg(Test)], Mixed).

declarations([], [], []).
declarations([Variable|Variables], [Type|Types], Declarations) :-
    (   ground(Type)
    ->  abbreviated_type(Type, Written),
        Declarations = [dec(Variable, Written)|More]
    ;   Declarations = More
    ),
    declarations(Variables, Types, More).
