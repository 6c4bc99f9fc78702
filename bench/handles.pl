:- module(bench_handles, [bench_handles/1]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module('../prolog/clpset').
:- use_module(report).

/** <module> Look-ups and inserts in a large function, as a handle and as an assoc

Keys come in a scattered order, and are computed, so that neither side has a list of them to collect.
*/

%!  bench_handles(+Options:list) is det.

bench_handles(Options) :-
    sized(Options, 10000, 1000000, Size),
    heading("handles: ~D steps in a function of as many pairs, one run (expected: ratio 2)", [Size]),
    row('', ['handle ms', 'assoc ms', ratio]),
    findall(Ms, timed(handle, Size, _, Ms), Ours),
    findall(Name-Ms, timed(assoc, Size, Name, Ms), Theirs),
    maplist(ratio_row, Ours, Theirs).

ratio_row(Ours, Name-Theirs) :-
    at_most(2, Ours / Theirs, Ratio),
    row(Name, [Ours, Theirs, Ratio]).

timed(Kind, Size, Name, Ms) :-
    empty(Kind, Empty),
    cpu_ms(put_all(Size, Size, Kind, 0, Empty, Full), Building),
    (   Name = inserts, Ms = Building
    ;   Name = 'look-ups', cpu_ms(get_all(Size, Size, Kind, Full), Ms)
    ;   Name = overrides, cpu_ms(put_all(Size, Size, Kind, 1, Full, _), Ms)
    ).

key(Step, Size, Key) :-
    Key is Step * 618041 mod Size.

put_all(0, _, _, _, Function, Function) :-
    !.
put_all(Step, Size, Kind, Salt, Function0, Function) :-
    key(Step, Size, Key),
    Value is Step + Salt,
    put(Kind, Key, Value, Function0, Function1),
    Next is Step - 1,
    put_all(Next, Size, Kind, Salt, Function1, Function).

get_all(0, _, _, _) :-
    !.
get_all(Step, Size, Kind, Function) :-
    key(Step, Size, Key),
    (   get(Kind, Key, Function, Value), Value == Step -> true ; wrong("the ~w lost the key ~d", [Kind, Key]) ),
    Next is Step - 1,
    get_all(Next, Size, Kind, Function).

empty(handle, Function) :- set_handle({}, Function).
empty(assoc, Function) :- empty_assoc(Function).

put(handle, Key, Value, Function0, Function) :- oplus(Function0, {[Key,Value]}, Function).
put(assoc, Key, Value, Function0, Function) :- put_assoc(Key, Function0, Value, Function).

get(handle, Key, Function, Value) :- apply(Function, Key, Value).
get(assoc, Key, Function, Value) :- get_assoc(Key, Function, Value).
