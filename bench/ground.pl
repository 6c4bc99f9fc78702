:- module(bench_ground, [bench_ground/1]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../prolog/clpset', []).
:- use_module(plain).
:- use_module(report).

/** <module> library(clpset) on large ground relations, beside plain Prolog

R and S are shuffled functions that share half of their keys and a quarter of their
pairs. A is the keys of S.
*/

operands(dom,    data(R, _, _), [R]).
operands(ran,    data(R, _, _), [R]).
operands(inv,    data(R, _, _), [R]).
operands(un,     data(R, S, _), [R, S]).
operands(inters, data(R, S, _), [R, S]).
operands(diff,   data(R, S, _), [R, S]).
operands(dres,   data(R, _, A), [A, R]).
operands(oplus,  data(R, S, _), [R, S]).
operands(pfun,   data(R, _, _), [R]).
operands(comp,   data(R, S, _), [R, S]).

%!  bench_ground(+Options:list) is det.

bench_ground(Options) :-
    sized(Options, 1000, 100000, Size),
    forall(member(Kind, [integers, atoms]), compare_with_plain(Kind, Size)),
    Large is Size * 10,
    heading("ground: ~D pairs of integers, one run", [Large]),
    row('', [ms]),
    data(integers, Large, Data),
    forall(operands(Operator, Data, Lists),
           ( maplist(list_curly, Lists, Sets),
             best_cpu_ms(1, clpset_call(Operator, Sets, _), Ms),
             row(Operator, [Ms])
           )).

compare_with_plain(Kind, Size) :-
    Tenth is Size // 10,
    heading("ground: ~D pairs of ~w, best of 3 (expected: ratio 2, growth from ~D pairs 15)",
            [Size, Kind, Tenth]),
    format("plain: the same curly terms in and out; on lists: plain Prolog spared the conversion~n"),
    row('', ['clpset ms', 'plain ms', ratio, 'on lists ms', ratio, growth, 'of plain']),
    data(Kind, Size, Data),
    data(Kind, Tenth, SmallData),
    forall(operands(Operator, Data, Lists), operator_row(Operator, Lists, SmallData)).

operator_row(Operator, Lists, SmallData) :-
    maplist(list_curly, Lists, Sets),
    \+ \+ check_result(Operator, Sets),
    best_cpu_ms(3, clpset_call(Operator, Sets, _), Ours),
    best_cpu_ms(3, plain_on_sets(Operator, Sets, _), Plain),
    best_cpu_ms(3, plain(Operator, Lists, _), OnLists),
    operands(Operator, SmallData, SmallLists),
    maplist(list_curly, SmallLists, SmallSets),
    best_cpu_ms(3, clpset_call(Operator, SmallSets, _), Small),
    best_cpu_ms(3, plain_on_sets(Operator, SmallSets, _), SmallPlain),
    PlainGrowth is Plain / SmallPlain,
    at_most(2, Ours / Plain, Ratio),
    ListRatio is Ours / OnLists,
    at_most(15, Ours / Small, Growth),
    row(Operator, [Ours, Plain, Ratio, OnLists, ListRatio, Growth, PlainGrowth]).

clpset_call(Operator, Sets, Result) :-
    (   Operator == pfun
    ->  Arguments = Sets,
        Result = true
    ;   append(Sets, [Result], Arguments)
    ),
    Goal =.. [Operator|Arguments],
    call(clpset:Goal).

check_result(Operator, Sets) :-
    plain_on_sets(Operator, Sets, Expected),
    (   call_cleanup(clpset_call(Operator, Sets, Result), Exited = true),
        ( Exited == true -> true ; wrong("~w leaves a choice point", [Operator]) ),
        Result == Expected
    ->  true
    ;   wrong("~w differs from plain Prolog", [Operator])
    ).

data(Kind, Size, data(R, S, A)) :-
    set_random(seed(1)),
    Half is Size // 2,
    relation(Kind, Size, 0, 1, R),
    relation(Kind, Size, Half, 2, S),
    plain(dom, [S], Keys),
    random_permutation(Keys, A).

% Even keys have the same image whatever the Salt.
relation(Kind, Size, Offset, Salt, Pairs) :-
    findall([X, Y],
            ( between(1, Size, Index),
              Key is Offset + Index,
              Image is (Key * 7919 + Salt * (Key mod 2) * 104729) mod Size + 1,
              value(Kind, Key, X),
              value(Kind, Image, Y)
            ),
            Ordered),
    random_permutation(Ordered, Pairs).

value(integers, Number, Number).
value(atoms, Number, Atom) :-
    atom_concat(item, Number, Atom).
