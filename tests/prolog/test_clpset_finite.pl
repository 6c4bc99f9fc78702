/*  Finite models through library(clpset): posts that make no choice, labelling, optima, counts and sums.
    Expected values follow from the definitions, or are well-known counts.
*/
:- module(test_clpset_finite, []).
:- use_module(library(plunit)).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module(library(time)).
:- use_module(library(yall)).
:- use_module(library(clpset)).
:- use_module(library(setlog), [rsetlog/5, setlog/1, setlog/5, setlog_clause/1]).

answers(Template, Goal, Sorted) :-
    findall(Template, Goal, All),
    msort(All, Sorted).

queens(N, F, pfun(F) & dom(F, int(1,N)) & ran(F, int(1,N)) &
             foreach([[X,Y] in F, [U,V] in F], X >= U or abs(Y - V) =\= U - X)).

listed_queens(N, Queens, Formula) :-
    length(Queens, N),
    numlist(1, N, Rows),
    set_list(Board, Rows),
    safe(Queens, Board, Formula).

safe([], _, true).
safe([Queen|Queens], Board, Queen in Board & Apart & Rest) :-
    foldl(apart(Queen), Queens, 1-true, _-Apart),
    safe(Queens, Board, Rest).

apart(A, B, Gap-Formula, Next-(Formula & A neq B & abs(A - B) =\= Gap)) :-
    succ(Gap, Next).

% The largest set with no three in arithmetic progression: solutions are easy, and the optimum is far out of reach.
no_progression(S, N) :-
    set_post(subset(S, int(1,120)) & size(S, N) &
             foreach([X in S, Y in S], [Z], X >= Y or Z nin S, Z is 2 * Y - X)).

:- begin_tests(set_post).

test(membership_stays_pending, true(var(X))) :-
    set_post(X in {a,b}).
test(disjunction_stays_pending, true(var(X))) :-
    set_post(X = 1 or X = 2).
test(no_choice_on_waking, true(var(X))) :-
    set_post(X in S),
    S = {1,2}.
test(no_choice_in_a_later_post, true(var(X))) :-
    set_post(X in {1,2,3}),
    X neq 1.
test(no_choice_in_matching, Count == 1) :-
    aggregate_all(count, ( set_post(S = {_/_}), set_post(S = {1,2}) ), Count).
test(refuted_by_itself, fail) :-
    set_post(X in {1,2} & X > 2).
test(refuted_by_labelling, fail) :-
    set_post(X in {1,2}), set_post(X > 2), set_label(X).
test(refuted_by_a_post, fail) :-
    set_post(X in {1,2}), set_post(X > 2), set_integer(X).
test(refuted_by_a_goal, Result == failure) :-
    set_post(X in {1,2}), set_post(X > 2), rsetlog(integer(X), inf, _, Result, []).
test(refuted_by_a_binding, fail) :-
    set_post(X in {1,2}), set_post(X neq 2), X = 2.
test(aliasing, Xs == [2,3]) :-
    answers(X, ( set_post(X in {1,2,3}), set_post(Y in {2,3,4}), X = Y, set_label(X) ), Xs).
test(undone_on_backtracking, Count == 2) :-
    set_post(X in {1,2}), \+ \+ set_post(X neq 1), set_count(X, Count).
test(a_copy_is_apart, Counts == [2,1]) :-
    set_post(X in {1,2}), copy_term(X, Y), set_post(Y neq 1), maplist(set_count, [X,Y], Counts).
test(residual_goals_make_no_choice, Count == 3) :-
    set_post(X in {1,2} or X = a), copy_term(X, Y, Goals), maplist(call, Goals), set_count(Y, Count).
test(in_another_thread, Status == true) :-
    set_post(X in {1,2,3}), set_post(X neq 2), thread_create(set_count(X, 2), Thread), thread_join(Thread, Status).
test(member_that_looks_like_syntax, Y == (a,b)) :-
    X = (a,b), set_post(Y in {X}).
test(program_predicate, Xs == [1,2,7]) :-
    setlog_clause((small_or_seven(N) :- N < 3 or N = 7)),
    answers(X, ( set_post(X in int(1,9) & small_or_seven(X)), set_label(X) ), Xs).
test(effect, error(domain_error(pure_formula, _))) :-
    set_post(write(a)).
test(refuted_apart_from_the_labelled, fail) :-
    set_post(Y in int(1,3)), set_post(Y > 5), set_post(X = 1 & Y > X), set_label(X).
test(refuted_apart_from_the_counted, Count == 0) :-
    set_post(X in {1,2} & Y in int(1,3)), set_post(Y > 5), set_count(X, Count).
test(refuted_apart_from_the_optimised, fail) :-
    set_post(X in {1,2} & Y in int(1,3)), set_post(Y > 5), set_label([max(X)], X).
test(known_inputs_give_the_output, Least == 1) :-
    set_post(smin(S, Least)), S = {2,1}.

:- end_tests(set_post).

:- begin_tests(bounded_goals).

test(refuted, Result == failure) :-
    rsetlog(subset(S, int(1,6)) & sum(S, 22), inf, _, Result, []).
test(one_value_is_bound, S == {1,2,3,4,5,6}) :-
    set_subset(S, int(1,6)), sum(S, 21).
test(two_values_stay_open, true(var(S))) :-
    set_subset(S, int(1,6)), sum(S, 18).
test(non_linear, Found == [101-9901]) :-
    answers(X-Y, ( set_post(X in int(2,1000) & Y in int(2,100000) & X * Y =:= 1000001), set_label(X-Y) ), Found).
test(floats_and_expressions_as_members, Found == [2.0,2,1+1]) :-
    answers(X, ( set_post(X in {1,2,2.0,1+1,a} & X > 1), set_label(X) ), Found).
test(spellings_are_one_value, Count == 2) :-
    set_post(S in {{1,2}, int(1,2), {2,1}, cp({},{1}), {}}), set_count(S, Count).
test(sets_of_sets, set(S == [{}, {{1}}, {{1,2}}, {{1},{1,2}}])) :-
    set_post(subset(S, {{}, {1}, {2}, {1,2}}) & foreach(X in S, 1 in X)), set_label(S).
test(intensional_set, Count == 4) :-
    set_post(subset(D, int(1,5)) & S = ris(X in D, [Y], true, Y, Y is X mod 2)), set_count(S, Count).
test(others_stay_free, Xs == [1,2]) :-
    answers(X, ( set_post(X in {1,2} & X in S), set_label(X), var(S) ), Xs).
test(huge_bound, S == {1,2}) :-
    set_subset(S, int(1,1000000000)), size(S, 2), smax(S, Top), once(set_label([min(Top)], S)).
test(choices_give_each_answer_once, [forall(member(Options, [[], [mode(solver)]])), Count-Distinct == 92-92]) :-
    listed_queens(8, Queens, Formula),
    findall(Queens, setlog(Formula, inf, [], success, Options), All),
    length(All, Count),
    sort(All, Sorted),
    length(Sorted, Distinct).
test(choices_under_or, Count == 42) :-
    listed_queens(7, Queens, Formula),
    aggregate_all(count, setlog(Queens = [a,a,a,a,a,a,a] or Formula or Queens = [b,b,b,b,b,b,b]), Count).
test(memory_limit, [ setup(( current_prolog_flag(setlog_memory_limit, Limit),
                             set_prolog_flag(setlog_memory_limit, 20_000_000) )),
                     cleanup(set_prolog_flag(setlog_memory_limit, Limit)),
                     error(resource_error(setlog_memory))
                   ]) :-
    set_subset(R, cp(int(1,100), int(1,100))), comp(R, R, S), size(S, N), set_label([max(N)], R).
% From version 10, plunit would take the exception for the end of its own time limit.
test(interrupted, Ball == time_limit_exceeded) :-
    no_progression(S, N), catch(call_with_time_limit(0.1, set_label([max(N)], S)), Ball, true).
test(function_bounded_at_each_argument, Count == 4) :-
    set_post(dom(F, {a,b}) & foreach(K in {a,b}, [V], V in int(1,2), applyTo(F, K, V))),
    set_count(F, Count).
test(function_bounded_over_its_domain, Count == 9) :-
    set_post(dom(F, D) & subset(D, {a,b}) & foreach(K in D, [V], V in int(1,2), applyTo(F, K, V))),
    set_count(F, Count).
test(function_with_an_argument_left_out, error(clpset_unbounded)) :-
    set_post(pfun(F) & dom(F, {a,b}) & apply(F, a, V) & V in int(1,2)),
    set_count(F, _).
test(sign_and_shifts_of_wide_integers, All == [-2,-1,5,36,37,38,39]) :-
    set_post(X in int(-2,200000) & (sign(X) =:= -1 or X >> 2 =:= 9 or X << 3 =:= 40)),
    answers(X, set_label(X), All).
test(any_function_of_a_wide_integer) :-
    set_post(X in int(0,200000) & msb(X + 1) =:= 3),
    once(set_label(X)),
    between(7, 14, X).

:- end_tests(bounded_goals).

:- dynamic reported/1.

note(Value) :-
    assertz(reported(Value)).

forget :-
    retractall(reported(_)).

:- begin_tests(set_label).

test(best_first, all(N == [12,10,9,8,7,5])) :-
    set_subset(S, {2,3,5,7}), size(S, 2), sum(S, N), set_label([max(N)], S).
test(first_objective_counts_most, all(X-Y == [1-3, 1-2, 2-3])) :-
    set_post(X in int(1,3) & Y in int(1,3) & X < Y), set_label([min(X), max(Y)], X-Y).
test(objective_is_labelled_too, all(Y == [2,1])) :-
    set_post(X in {a} & Y in {1,2}), set_label([max(Y)], X).
test(wide_range, X == 999) :-
    set_post(X in int(1,1000000000000)), once(set_label([max(X mod 1000), min(X)], X)).
test(big_integers, all(X == [3,2,1])) :-
    set_post(X in int(1,3)), set_label([max(X * 10000000000000000000000)], X).
test(across_64_bits, all(X == [0,1,2,3])) :-
    set_post(X in int(0,3)), set_label([min(X + 9223372036854775806)], X).
test(set_of_unknowns_comes_once, Count == 3) :-
    set_post(S = {A,B} & A in {1,2} & B in {1,2}), aggregate_all(count, set_label(S), Count).
test(one_bound, Xs == [4,5,6]) :-
    set_gt(X, 3), findall(X, limit(3, set_label([min(X)], X)), Xs).
test(no_optimum, error(clpset_no_optimum)) :-
    set_gt(X, 3), set_label([max(X)], X).
test(rejected_by_another_library, all(X == [2,1])) :-
    set_post(X in int(1,3)), dif(X, 3), set_label([max(X)], X).
test(random_order) :-
    set_post(X in int(1,20)),
    findall(Xs, ( member(Seed, [1,1,2]), findall(X, set_label([random(Seed)], X), Xs) ), [First,Again,Other]),
    First == Again,
    First \== Other,
    numlist(1, 20, All),
    maplist(msort, [First,Other], [All,All]).
test(each_better_solution, [setup(forget), Last-Status == 55-optimal]) :-
    set_subset(S, int(1,10)), sum(S, N),
    once(set_label([max(N), on_better(note(N)), status(Status)], S)),
    findall(Value, reported(Value), Values),
    sort(Values, Values),
    last(Values, Last).
test(best_so_far, [setup(forget), Answers == [Best-time_out]]) :-
    no_progression(S, N),
    findall(N-Status, set_label([max(N), time_limit(1), on_better(note(N)), status(Status)], S), Answers),
    aggregate_all(max(Value), reported(Value), Best).
test(no_solution_in_time, Ball == time_limit_exceeded) :-
    no_progression(S, N), set_post(N > 40), catch(set_label([time_limit(0.05)], S), Ball, true).
test(unknown_option, error(domain_error(set_label_option, ff))) :-
    set_label([ff], _).
test(options_come_first, error(type_error(list_of_options, _))) :-
    set_label(X, [min(X)]).
test(objective_with_floats, All == [3,2,1,0]) :-
    set_post(X in int(0,3)),
    findall(X, set_label([max(X * 0.5)], X), All).
test(knapsack_optimum, Worth == 13141) :-
    findall([I,W], ( between(1, 40, I), W is 1 + (I * I * 7919) mod 997 ), Weights),
    findall([I,V], ( between(1, 40, I), V is 1 + (I ^ 3 * 31) mod 991 ), Worths),
    maplist(set_list, [WeightOf,WorthOf], [Weights,Worths]),
    set_sum(WeightOf, Pack, Weight), set_le(Weight, 6000), set_sum(WorthOf, Pack, Worth),
    once(set_label([max(Worth)], Pack)).

:- end_tests(set_label).

:- begin_tests(set_count).

test(subsets, Count =:= 2^100) :-
    set_subset(S, int(1,100)), set_count(S, Count).
test(combinations, Count == 252) :-
    set_subset(S, int(1,10)), size(S, 5), set_count(S, Count).
test(partial_functions, Count == 64) :-
    set_subset(F, cp({a,b,c}, int(1,3))), pfun(F), set_count(F, Count).
test(equivalences, Count == 15) :-
    id(int(1,4), Same),
    set_post(subset(R, cp(int(1,4), int(1,4))) & subset(Same, R) & inv(R, R) & comp(R, R, R)),
    set_count(R, Count).
test(queens, Count == 40) :-
    queens(7, F, Formula), set_post(Formula), set_count(F, Count).
test(projection, Count == 4) :-
    set_subset(R, cp({a,b}, {1,2,3})), dom(R, D), set_count(D, Count).
test(limits_of_a_bounded_interval, Count == 6) :-
    set_post(X in int(1,3) & subset(S, {1,2,3}) & size(S, N) & S = int(X,N)), set_count([X,S], Count).
test(factor_of_a_bounded_product, Count == 2) :-
    set_post(subset(R, {[1,3],[2,2]}) & cp(T,T) = R), set_count(R, Count).
test(float_that_one_case_computes, Count == 2) :-
    set_post(X in {0.5,2} & exists([Y], X = 1.5 or Y is X - 1)), set_count(X, Count).
test(beside_unbounded, Count == 2) :-
    set_post(X in int(0,3) & X =:= 2 * _), set_count(X, Count).
test(none, Count == 0) :-
    set_post(X in {1,2}), set_post(X > 2), set_count(X, Count).
test(ground, Count == 1) :-
    set_count({a}, Count).
test(with_dif, Count == 2) :-
    set_post(X in int(1,3)), dif(X, 2), set_count(X, Count).
test(unbounded, error(clpset_unbounded)) :-
    size(S, 1), set_count(S, _).
test(independent_groups_multiply, Count =:= 6 ^ 60) :-
    length(Vars, 60),
    maplist([Var]>>set_post(Var in int(0,5)), Vars),
    set_count(Vars, Count).

:- end_tests(set_count).

:- begin_tests(set_reify).

test(both_values, Found == [1-1, 3-0]) :-
    answers(X-B, ( set_reify(X in {1,2}, B), set_post(X in {1,3}), set_label(X-B) ), Found).
test(follows_a_binding, B == 0) :-
    set_reify(a in S, B), S = {b}.
test(posts_the_negation, fail) :-
    set_reify(subset(S, {a}), 0), S = {a}.
test(neither_holds_of_another_sort, fail) :-
    set_reify(X > 0, _), X = a.
test(no_truth_value, fail) :-
    set_reify(_ in {1,2}, 2).
test(counting_formulas, Count == 6) :-
    set_subset(S, {a,b,c,d}),
    set_reify(a in S, A), set_reify(b in S, B), set_reify(size(S, 4), C),
    set_post(A + B + C =:= 1 & size(S, N) & N > 1),
    set_count(S, Count).

:- end_tests(set_reify).

:- begin_tests(set_sum).

test(repeats_count, N == 10) :-
    set_sum({[a,5],[b,5],[c,1]}, {a,b}, N).
test(empty, N == 0) :-
    set_sum({[a,5]}, {}, N).
test(unknown_set, all(N == [-1,0,4,4,5,5,9,10])) :-
    set_sum({[a,5],[b,5],[c,-1]}, S, N), set_label([min(N)], S).
test(unknown_function, Count == 3) :-
    set_post(pfun(F) & dom(F, {a,b}) & ran(F, R) & subset(R, int(1,3))), set_sum(F, {a,b}, 4), set_count(F, Count).
test(big_integers, all(N == [100000000000000000001, 100000000000000000000, 1, 0])) :-
    set_sum({[a,100000000000000000000],[b,1]}, S, N), set_label([max(N)], S).
test(outside_the_domain, fail) :-
    set_sum({[a,5]}, {b}, _).
test(no_function, fail) :-
    set_sum({[a,5],[a,6]}, {a}, _).
test(no_integer, fail) :-
    set_sum({[a,0.5]}, {a}, _).

:- end_tests(set_sum).

:- begin_tests(in_goals).

test(best_first, all(X == [3,2,1])) :-
    setlog(X in {1,2,3} & set_label([max(X)], X), inf, _, _, [nochoose]).
test(count, all(N == [3])) :-
    setlog(X in {1,2,3} & set_count(X, N), inf, _, _, [nochoose]).
test(negated_sum, Found == [{}, {1,2}]) :-
    answers(S, setlog(subset(S, {1,2}) & neg set_sum({[1,5],[2,5]}, S, 5) & set_label(S)), Found).

:- end_tests(in_goals).
