% Functions with known keys and unknown values. test_clpset_sequences.pl has random ones.
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(clpset)).

declared(Key-Value, Old, New) :-
    oplus(Old, {[Key,Value]}, New).

:- begin_tests(tables).

test(look_up, [First, Last] == [A, C]) :-
    foldl(declared, [x-A, y-_, y-C], {}, F),
    apply(F, x, First),
    applyTo(F, y, Last).
test(missing_key, fail) :-
    declared(x-_, {}, F),
    apply(F, y, _).
test(union_is_no_override, fail) :-
    declared(x-A, {}, F),
    un(F, {[x,B]}, G),
    pfun(G),
    A neq B.
test(bound_once_it_is_ground, [F, G] == [{[x,1],[z,0]}, {[x,1],[y,f(2)],[z,0]}]) :-
    declared(x-A, {[z,0]}, F),
    declared(y-B, F, G),
    B = f(C), A = 1,
    assertion(var(G)),
    C = 2.
test(bound_once_its_unknown_is_replaced, G == {[x,1]}) :-
    declared(x-_, {}, F),
    declared(x-1, F, G).
test(no_member_of_itself, [forall(member(Way, [direct, later, through_another])), fail]) :-
    declared(x-A, {}, F),
    (   Way == direct -> A = f(F)
    ;   Way == later -> A = f(B), B = F
    ;   declared(y-B, {}, G), A = G, B = F
    ).
test(a_value_stays_a_term_of_ours, fail) :-
    declared(x-A, {}, _),
    A = {1/Tail},
    Tail = a.
test(an_ill_formed_start, fail) :-
    declared(a-_, {[b,{1/foo}]}, _).
test(a_set_is_read_when_it_is_bound, N == 1) :-
    foldl(declared, [a-X, b-_], {}, F),
    X = {Y},
    Y = (p, q),
    apply(F, a, Value),
    size(Value, N).
test(an_intensional_value, F == {[a,{2}]}) :-
    declared(a-X, {}, F),
    X = ris(Z in {1,2}, Z > 1).
test(a_copy_is_apart, Goals == [clpset:set_eq(G, {[x,B]})]) :-
    declared(x-A, {}, F),
    copy_term(F, Copy),
    Copy = {[x,1]},
    copy_term(F-A, G-B, Goals).
test(counted, Count == 4) :-
    foldl(declared, [x-A, y-B], {}, F),
    set_post(A in {1,2} & B in {1,2}),
    set_count(F, Count).
test(a_long_chain, Found == Value) :-
    findall(Key-_, between(1, 5000, Key), Entries),
    foldl(declared, Entries, {}, F),
    Entries = [_-Value|_],
    set_in([1,Found], F).

:- end_tests(tables).
