/*  Bounds shared with library(clpfd). Loading that changes every post, so these have a process of their own.
*/
:- module(test_clpset_domains, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(clpset)).

:- begin_tests(domains).

test(set_constraint_first, fail) :-
    size(_, N), N #< 0.
test(clpfd_first, fail) :-
    N #< 0, size(_, N).
test(to_clpfd, Domain == 0..3) :-
    set_subset(S, {a,b,c}), size(S, N), fd_dom(N, Domain).
test(from_clpfd, S == {a,b,c}) :-
    set_subset(S, {a,b,c}), size(S, N), N #> 2.
test(after_aliasing, S == {a,b,c}) :-
    set_subset(S, {a,b,c}), size(S, N), M in 0..9, M = N, M #> 2.
test(in_a_copy, Copy == {a,b,c}) :-
    set_subset(S, {a,b,c}), size(S, N), findall(S-N, true, [Copy-M]), M #> 2, var(S).
test(residual_goals, Copy == {a,b,c}) :-
    set_subset(S, {a,b,c}), size(S, N), copy_term(S-N, Copy-M, Goals), maplist(call, Goals), M #> 2.
test(bounds_that_would_rise_for_ever, fail) :-
    X #> Y, set_gt(Y, X), X in 0..100, set_label(X).
test(value_that_is_no_integer, fail) :-
    set_post(X in {1,2}), X = a.
test(labelled_by_clpfd, all(N == [2,1,0])) :-
    set_subset(S, {a,b}), size(S, N), labeling([max(N)], [N]).
test(holes, Count == 5) :-
    set_subset(S, {a,b,c}), size(S, N), N #\= 1, set_count(S, Count).
test(propagators_have_their_say, Count == 0) :-
    Xs = [X,_,_], Xs ins 1..2, all_different(Xs), set_count(X, Count).
test(objective_of_clpfd, all(M == [1,1,1,0])) :-
    set_subset(S, {a,b,c}), size(S, N), N #= 2 * M, set_label([max(M)], S).
test(truth_values, Count == 2) :-
    set_reify(a in S, A), set_reify(b in S, B), A + B #= 1, set_subset(S, {a,b}), set_count(S, Count).
test(clpfd_alone, all(X-Y == [2-3, 1-3, 1-2])) :-
    [X,Y] ins 1..3, X #< Y, set_label([max(X + Y)], X-Y).

:- end_tests(domains).
