% Sets that stay in Rust.
:- use_module(library(plunit)).
:- use_module(library(aggregate)).
:- use_module(library(clpset)).
:- use_module(library(setlog)).
:- use_module(language).
:- use_module(property/handles).

plain(Handle, Set) :-
    assertion(set_is_handle(Handle)),
    set_handle(Set, Handle).

squares(Count, Handle) :-
    findall([X, Y], ( between(1, Count, X), Y is X * X ), Pairs),
    set_list(Set, Pairs),
    set_handle(Set, Handle).

live_handles(Count) :-
    garbage_collect,
    garbage_collect_atoms,
    aggregate_all(count, current_blob(_, setlog_set), Count).

nested(_, Set, Outer) :-
    set_handle({Set/{}}, Outer).

related_to_itself(_, Set, Pairs) :-
    id(Set, Pairs).

:- begin_tests(handles).

test(any_ground_set_has_one, [forall(member(Set-Members, [ {}-{}, {b,a,b}-{a,b}, int(1,3)-{1,2,3}, int(1,1+1)-{1,2},
                                                            cp({a},{1,2})-{[a,1],[a,2]}, {{b,a}}-{{a,b}},
                                                            ris(X in {1,2,3}, X > 1)-{2,3}
                                                          ])),
                               Found == Members]) :-
    set_handle(Set, Handle),
    plain(Handle, Found).

test(bad_input, [forall(member(Set-Handle-Formal, [ _-_-instantiation_error, {a/_}-_-instantiation_error,
                                                    {_}-_-instantiation_error, a-_-type_error(set, a),
                                                    {a}-b-type_error(set_handle, b),
                                                    {int(1,50000)}-_-domain_error(_, _),
                                                    int(1,100000000)-_-resource_error(setlog_members(_))
                                                  ])),
                  error(Formal)]) :-
    set_handle(Set, Handle).

test(a_change_leaves_the_old_set, Sets == [{[a,1]}, {[a,2],[b,3]}, {[b,3]}]) :-
    set_handle({[a,1]}, F),
    oplus(F, {[a,2],[b,3]}, G),
    dares({a}, G, H),
    maplist(plain, [F, G, H], Sets).

test(plain_calls_give_plain_sets, Union == {1,2}) :-
    un({1}, {2}, Union).

test(a_tail_may_be_a_handle, Set == {1,2}) :-
    set_handle({2}, Tail),
    set_eq(Handle, {1/Tail}),
    plain(Handle, Set).

test(closure_gives_a_handle, Set == {[1,2],[1,3],[2,3]}) :-
    set_handle({[1,2],[2,3]}, R),
    closure(R, Closure),
    plain(Closure, Set).

test(equal_by_members) :-
    set_handle({1,2}, A),
    set_handle({2,1}, B),
    A \== B,
    set_eq(f(A), f(B)),
    set_eq(A, int(1,2)),
    size({A, B, {1,2}}, 1),
    \+ neq(A, B).

test(a_known_key_selects_its_pairs, Found == [49, 49]) :-
    squares(100, F),
    findall(Y, ( set_in([7,Y], F) ; apply(F, 7, Y) ), Found).

test(pending_constraints_take_one, Domain == {a}) :-
    dom(R, Domain),
    set_handle({[a,1]}, R).

test(conversions_take_one, List-Pairs == [[1,1],[2,4]]-[1-1,2-4]) :-
    squares(2, F),
    set_list(F, List),
    set_pairs(F, Pairs).

test(formulas_take_one, Subsets == [{1,2},{1,3},{2,3}]) :-
    set_handle({1,2,3}, Set),
    findall(S, ( clpset(subset(S, Set) & size(S, 2) & foreach(X in Set, X > 0)), set_label(S) ), Found),
    msort(Found, Subsets).

test(programs_take_one, Verdicts == [success, failure, success]) :-
    set_handle({1,2}, Set),
    program([down(0), (down(N) :- N > 0 & M is N - 1 & down(M)), known(Set)]),
    maplist(verdict, [foreach(X in Set, down(X)), foreach(X in Set, down(X) & X > 1), known({2,1})], Verdicts).

test(printed, [forall(member(Set-Text, [ {}-"<set>{}", {'A',"s",(a,b)/{}}-"<set>{'A',\"s\",(a,b)}",
                                         int(1,1000)-"<set of 1000>{1,2,3,4,5,6,7,8,9,10,...}"
                                       ])),
                Printed == Text]) :-
    set_handle(Set, Handle),
    format(string(Printed), "~q", [Handle]).

test(crosses_threads, Sizes == [101, 101, 101, 101]) :-
    squares(100, F),
    concurrent_maplist({F}/[Key, G]>>oplus(F, {[Key,0]}, G), [a,b,c,d], Gs),
    maplist(size, Gs, Sizes).

test(survives_the_database, Y == 9) :-
    \+ \+ ( squares(3, F), recorda(handle, F) ),
    live_handles(_),
    once(recorded(handle, Kept, Reference)),
    erase(Reference),
    apply(Kept, 3, Y).

test(garbage_is_collected, true(After - Before < 100)) :-
    set_prolog_gc_thread(false),
    squares(100, F),
    live_handles(Before),
    forall(between(1, 5000, Key), oplus(F, {[Key,0]}, _)),
    live_handles(After).

test(nesting_is_limited, [forall(member(Step, [nested, related_to_itself])),
                           error(resource_error(setlog_nesting(_)))]) :-
    numlist(1, 2100, Levels),
    (   Step == nested -> Start = {} ; numlist(1, 1990, Deep), foldl([_, T, [T]]>>true, Deep, a, Term), Start = {Term} ),
    set_handle(Start, Handle),
    foldl(Step, Levels, Handle, _).

test(random_calls_agree_with_plain_sets) :-
    check_handles(1, 250, Tally),
    assertion(\+ memberchk(different-_, Tally)),
    forall(member(Name, [un, diff, inters, sdiff, oplus, dres, dares, rimg, apply, applyTo, smin, set_in, set_subset]),
           assertion(( memberchk(held(Name)-_, Tally), memberchk(failed(Name)-_, Tally) ))).

:- end_tests(handles).
