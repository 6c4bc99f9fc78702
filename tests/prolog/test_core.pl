/*  The exports of setlog_core, as its PlDoc describes them.
*/
:- module(test_core, []).
:- use_module(library(plunit)).
:- use_module('../../prolog/setlog/core').
:- use_module('../../prolog/setlog/syntax/ops').
:- use_module(fuzzing, [endless/1]).
:- use_module(language, [leaves_no_choice/1]).

:- begin_tests(solve).

test(ground, D-Constraints-Result == {a}-[]-success) :-
    leaves_no_choice(solve(dom({[a,1]}, D), [], inf, Constraints, Result)).
test(no_ground_answer_twice, all(X == [a,b])) :-
    solve(X in {a,b} or X = a, [], inf, _, _).
test(constraints_come_as_a_list, Constraints == [disj(A, B)]) :-
    solve(disj(A, B), [], inf, Constraints, success),
    term_attvars(A-B, []).
test(a_bound_result_skips_no_answer, all(X == [b])) :-
    solve(X = a & disj(_, _) or X = b, [], inf, [], success).
test(impure, [forall(member(Goal, [_, p(1), true & write(a)])), Result == impure]) :-
    solve(Goal, [], inf, _, Result).
test(attributes_are_impure, Result == impure) :-
    dif(X, a),
    solve(X in {a}, [], inf, _, Result).
test(time_out_is_the_last_answer, all(Result == [time_out])) :-
    endless(Formula),
    solve(Formula, [], 5, _, Result).
test(unknown_option, error(type_error(setlog_core_option, fast))) :-
    solve(true, [fast], inf, _, _).
test(timeout_is_a_number, error(type_error(number, soon))) :-
    solve(true, [], soon, _, _).

:- end_tests(solve).

:- begin_tests(verdicts).

test(decide_binds_nothing, Verdict == sat) :-
    decide(X = a, [], inf, Verdict),
    var(X).
test(decide_reads_the_store, Verdict == unsat) :-
    post(a nin S, []),
    decide(a in S, [], inf, Verdict).
test(witness, X == 2) :-
    post(X neq 1, []),
    witness(X in {1,2} & X in S, [], inf, sat),
    ground(S),
    decide(2 in S, [], inf, sat).
test(no_witness, Verdict == unsat) :-
    witness(X in {}, [], inf, Verdict),
    var(X).
test(smt2) :-
    smt2(subset(A, B) & X in A & X nin B, [], inf, unsat, Script),
    once(sub_string(Script, _, _, _, "(check-sat)")),
    smt2(X in A, [], inf, sat, "").

:- end_tests(verdicts).

:- begin_tests(store).

test(post_needs_a_constraint, error(existence_error(constraint, p/1))) :-
    post(p(_), []).
test(final_options_wait_for_conclude) :-
    post(a nin S, [groundsol]),
    var(S),
    once(conclude(S, [groundsol])),
    ground(S).
test(keep_does_not_choose) :-
    keep(X in {a,b}),
    \+ X = c,
    X = b.
test(residuals_of_the_connected_part_only, Constraints == [disj(A, B)]) :-
    post(disj(A, B) & disj(_, _), []),
    residuals(A, Constraints).
test(detach) :-
    post(disj(A, B), []),
    \+ \+ ( detach(A), A = {1}, B = {1} ),
    \+ A-B = {1}-{1}.
test(doubts_end_with_a_solution) :-
    doubts(Mark),
    post(disj(_, _), []),
    \+ undecided_since(Mark),
    post(X*X*X + Y*Y*Y + Z*Z*Z =:= 33, []),
    undecided_since(Mark),
    [X,Y,Z] = [8866128975287528, -8778405442862239, -2736111468807040],
    \+ undecided_since(Mark).

:- end_tests(store).

:- begin_tests(sets).

test(evaluate, D == {a}) :-
    evaluate(dom({[a,1]}, D), Open),
    var(Open),
    \+ evaluate(a in {}, _),
    evaluate(dom(_, _), Later),
    nonvar(Later).
test(elements_and_tail, Elements-Tail == [a,b]-R) :-
    set_elements({b/{a|R}}, Elements, Tail).
test(no_set, fail) :-
    (   set_elements(a, _, _) ; set_elements({a/b}, _, _) ; set_members({a/_}, _) ).
test(elements_set, Set == {a,b}) :-
    elements_set([b,a,b], Set).

:- end_tests(sets).
