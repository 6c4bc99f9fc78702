:- module(bench_plain,
          [ plain/3,
            plain_on_sets/3,
            list_curly/2
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).

/** <module> The operators on ground data in plain Prolog, as fast as we can write them

Inputs come in any order and may repeat; results are sorted.
*/

:- set_prolog_flag(optimise, true).

%!  plain(+Operator, +Lists:list(list), -Result) is semidet.
%
%   Result is a list, or `true` for pfun.

plain(dom, [R], Domain) :-
    firsts(R, Firsts),
    sort(Firsts, Domain).
plain(ran, [R], Range) :-
    seconds(R, Seconds),
    sort(Seconds, Range).
plain(inv, [R], Inverse) :-
    swapped(R, Swapped),
    sort(Swapped, Inverse).
plain(un, [A, B], Union) :-
    append(A, B, Both),
    sort(Both, Union).
plain(inters, [A, B], Common) :-
    sort(A, SortedA),
    sort(B, SortedB),
    ord_intersection(SortedA, SortedB, Common).
plain(diff, [A, B], Rest) :-
    sort(A, SortedA),
    sort(B, SortedB),
    ord_subtract(SortedA, SortedB, Rest).
plain(dres, [A, R], Restricted) :-
    sort(A, Keys),
    sort(R, Pairs),
    restricted(Pairs, Keys, Restricted).
plain(oplus, [R, S], Overridden) :-
    sort(R, Old),
    sort(S, New),
    overridden(Old, New, Overridden).
plain(pfun, [R], true) :-
    sort(R, Pairs),
    sort(1, @<, Pairs, OnePerKey),
    length(Pairs, Count),
    length(OnePerKey, Count).
plain(comp, [R, S], Composed) :-
    sort([2, 1], @=<, R, BySecond),
    sort(1, @=<, S, ByFirst),
    joined(BySecond, ByFirst, Pairs),
    sort(Pairs, Composed).

firsts([], []).
firsts([[X, _]|Pairs], [X|Xs]) :- firsts(Pairs, Xs).

seconds([], []).
seconds([[_, Y]|Pairs], [Y|Ys]) :- seconds(Pairs, Ys).

swapped([], []).
swapped([[X, Y]|Pairs], [[Y, X]|Swapped]) :- swapped(Pairs, Swapped).

restricted(Pairs, Keys, Kept) :-
    (   Pairs = [Pair|MorePairs], Keys = [Key|MoreKeys]
    ->  Pair = [X|_],
        (   X == Key
        ->  Kept = [Pair|Rest],
            restricted(MorePairs, Keys, Rest)
        ;   X @< Key
        ->  restricted(MorePairs, Keys, Kept)
        ;   restricted(Pairs, MoreKeys, Kept)
        )
    ;   Kept = []
    ).

overridden(Old, New, Result) :-
    (   Old = [OldPair|MoreOld], New = [NewPair|MoreNew]
    ->  OldPair = [X|_],
        NewPair = [Y|_],
        (   X == Y
        ->  overridden(MoreOld, New, Result)
        ;   X @< Y
        ->  Result = [OldPair|Rest],
            overridden(MoreOld, New, Rest)
        ;   Result = [NewPair|Rest],
            overridden(Old, MoreNew, Rest)
        )
    ;   Old == []
    ->  Result = New
    ;   Result = Old
    ).

joined(Left, Right, Pairs) :-
    (   Left = [[X, Y]|MoreLeft], Right = [[Key|_]|MoreRight]
    ->  (   Y @> Key
        ->  joined(Left, MoreRight, Pairs)
        ;   images(Right, X, Y, Pairs, Rest),
            joined(MoreLeft, Right, Rest)
        )
    ;   Pairs = []
    ).

images(Right, X, Y, Pairs, Rest) :-
    (   Right = [[Key, Z]|More], Key == Y
    ->  Pairs = [[X, Z]|Pairs1],
        images(More, X, Y, Pairs1, Rest)
    ;   Pairs = Rest
    ).

%!  plain_on_sets(+Operator, +Sets:list, -Result) is semidet.
%
%   As plain/3, from and to the curly terms that library(clpset) works on.

plain_on_sets(Operator, Sets, Result) :-
    maplist(curly_list, Sets, Lists),
    plain(Operator, Lists, Plain),
    ( Plain == true -> Result = true ; list_curly(Plain, Result) ).

curly_list({}, []).
curly_list({Members}, List) :-
    commas_list(Members, List).

commas_list(Members, [First|List]) :-
    (   Members = (First, Rest)
    ->  commas_list(Rest, List)
    ;   First = Members,
        List = []
    ).

%!  list_curly(+List:list, -Set) is det.

list_curly([], {}).
list_curly([First|List], {Members}) :-
    list_commas(List, First, Members).

list_commas([], Last, Last).
list_commas([Next|List], First, (First, Members)) :-
    list_commas(List, Next, Members).
