:- use_module(library(plunit)).
:- use_module('../../prolog/setlog').
:- use_module(language).

:- begin_tests(entry_points, [setup(fresh_start)]).

test(ground_input_gives_ground_output, D == {a,b,c}) :-
    setlog(dom({[a,1],[b,2],[c,1]}, D)).
test(answers_on_backtracking, all(X == [a,b])) :-
    setlog(X in {a,b}).
test(no_solution_fails, fail) :-
    setlog(un({1}, _, {2})).
test(failure_reified, R == failure) :-
    rsetlog(ran(F, {1}) & dom(F, {}), 1000, _, R, []).
test(no_failure_after_the_last_answer, all(R == [success, success])) :-
    rsetlog(_ in {a,b}, 1000, _, R, []).
test(result_given, fail) :-
    rsetlog(1 in {1}, 1000, _, failure, []).

test(constraints_stay_on_variables) :-
    setlog(a nin S),
    \+ S = {a},
    \+ setlog(subset({a}, S)),
    S = {b}.
test(constraints_stay_after_an_impure_goal) :-
    setlog(X neq a & prolog_call(true)),
    \+ X = a,
    X = b.
test(constraints_listed, Constraints == [X neq Y]) :-
    once(setlog(X neq Y, Constraints)),
    term_attvars(X-Y, []).
test(constraints_listed_after_an_impure_goal, Constraints == [X neq Y]) :-
    once(setlog(X neq Y & prolog_call(true), Constraints)),
    term_attvars(X-Y, []).
test(earlier_constraints_respected, all(X == [b])) :-
    setlog(X neq a),
    setlog(X in {a,b}, _, success).
test(a_constrained_variable_is_not_local_to_naf, all(X == [b])) :-
    setlog(X neq a),
    setlog(naf(X = a)),
    member(X, [a, b]).
test(earlier_constraints_kept) :-
    setlog(X neq a),
    once(setlog(X neq b, _)),
    \+ X = a,
    \+ X = b.
test(constraints_of_other_libraries, all(X == [b])) :-
    dif(X, a),
    setlog(X in {a,b}).
test(four_arguments_label, all(X == [1,2,3])) :-
    setlog(X in int(1,3), 1000, _, success).

test(unknown_predicate, error(existence_error(procedure, nosuch/1))) :-
    rsetlog(1 in {} & nosuch(_), 1000, _, _, []).
test(unknown_option, error(domain_error(setlog_option, fast))) :-
    rsetlog(1 in {}, 1000, _, _, [fast]).
test(unknown_option_in_a_later_attempt, error(domain_error(setlog_option, fast))) :-
    rsetlog(1 in {1}, 1000, _, _, try([[], [fast]])).
test(options_not_a_list, error(type_error(list, groundsol))) :-
    setlog(1 in {1}, 1000, _, _, groundsol).
test(bad_timeout, error(type_error(_, soon))) :-
    setlog(1 in {1}, soon, _, _, []).
test(unbound_goal, error(instantiation_error)) :-
    setlog(_).
test(number_as_goal, error(type_error(_, 3))) :-
    setlog(1 in {1} & 3).
test(cyclic_goal, error(_, _)) :-
    Goal = (prolog_call(true) & Goal),
    setlog(Goal).

test(text_with_variables, [A, V, Q] == [1, {1,2}, {}]) :-
    once(setlog_str("X = 1 & un({1},{2},V) & subset(Q,V) & disj(Q,V)", ['X'=A, 'V'=V, 'Q'=Q],
                    1000, [], success, [groundsol])).
test(text_with_a_value, S == {1,2}) :-
    setlog_str("un({1},B,S).", ['B'={2}, 'S'=S]).
test(text_to_strings, Equations-Constraints == ["'S'={1,2}", "'T'=\"a b\""]-["'X'neq'Y'"]) :-
    once(setlog_str("un({1},{2},S) & T = \"a b\" & X neq Y", Equations, Constraints)).
test(text_with_fresh_variables, Equations == ["'P'=['_N1','_N2']"]) :-
    setlog_str("pair(P)", Equations).
test(text_failure, R == failure) :-
    rsetlog_str("1 in {}", _, 1000, _, R, []).
test(text_syntax_error, error(syntax_error(_))) :-
    setlog_str("X in in in Y", _).
test(text_type_checked, error(_, _)) :-
    setlog_tc("dec(X,int) & dec(S,set(str)) & X in S", _, _).
test(text_well_typed, Equations == ["'X'=1"]) :-
    once(setlog_tc("dec(X,int) & X in {1}", Equations, _)).

test(explain, Core == [X in A, X nin A]) :-
    setlog_explain(X in A & _ > 0 & X nin A, Core).
test(colon_keeps_its_priority, Priority == Standard) :-
    once(current_op(Standard, xfy, system:(:))),
    once(current_op(Priority, xfy, user:(:))).

test(residual_goals_are_public) :-
    setlog(X neq a),
    copy_term(X, Y, Goals),
    assertion(Goals == [setlog:setlog(Y neq a)]),
    maplist(call, Goals),
    assertion(Y \= a).

test(set_former_without_parentheses, forall(member(Text,
        [ "S = {Y : Y in {1,2}} & 1 in S", "[{Y : Y + 1 > 0 & Y < 3}] = L", "S = {Y : subset(Y,{1}) & Y neq {}}" ]))) :-
    error_text(setlog_str(Text, _), Message),
    contains(Message, ["with its parentheses"]).

:- end_tests(entry_points).

:- begin_tests(options, [cleanup(fresh_start)]).

table_of_options([ subset_unify, un_fe, comp_fe, oplus_fe, ran_fe, noirules, irules, strategy(ordered),
                   strategy(cfirst), strategy(cfirst([nl])), comp_elim, nocomp_elim, neq_elim, noneq_elim,
                   ran_elim, noran_elim, fix_size, nofix_size, show_min, noshow_min, label, nolabel,
                   int_solver(clpq), int_solver(clpfd), mode(prover), mode(solver), mode(prover([un_fe])),
                   notrace, type_check, notype_check, groundsol, nogroundsol, final, nofinal
                 ]).

test(no_option_changes_a_verdict, forall(( table_of_options(All), member(Option, All) ))) :-
    once(rsetlog(un(A, B, C) & nun(B, A, C), 5000, _, failure, [Option])),
    once(rsetlog(un(A, B, C) & A neq B, 5000, _, success, [Option])).
test(attempts, forall(member(How, [ try([[], [noran_elim]]), tryp([[un_fe], []]), try(prover_all),
                                    try(prover_all_single), tryp(prover_all), tryp(prover_all_single)
                                  ]))) :-
    rsetlog(subset(A, B) & nsubset(A, B), 5000, _, failure, How).
test(try_gives_every_answer, all(X == [1,2])) :-
    setlog(X in {1,2}, 1000, _, _, try([[], [groundsol]])).
test(tryp_gives_one, all(X == [1])) :-
    setlog(X in {1,2}, 1000, _, _, tryp([[], [groundsol]])).
test(solver_mode, Count == 27) :-
    aggregate_all(count, setlog(un(_, _, {1,2,3}), 5000, [], success, [mode(solver)]), Count).
test(groundsol) :-
    once(setlog(X in A & N > 3, 1000, [], success, [groundsol])),
    ground(X-A-N).
test(groundsol_after_an_impure_goal) :-
    once(setlog(X in A & N > 3 & prolog_call(true), 1000, [], success, [groundsol])),
    ground(X-A-N).
test(groundsol_binds_an_ignored_argument, [setup(program([any(_)]))]) :-
    once(setlog(any(X), 1000, [], success, [groundsol])),
    ground(X).

test(call_options_do_not_last, Mode == prover([])) :-
    once(setlog(1 in {1}, 1000, _, _, [mode(solver)])),
    setlog(mode(Mode)).
test(call_options_hold_on_backtracking, all(Mode == [solver, solver])) :-
    setlog(_ in {1,2} & mode(Mode), 1000, _, _, [mode(solver)]).
test(option_goal_lasts, [cleanup(fresh_start), Solver == clpfd]) :-
    setlog(int_solver(clpfd)),
    setlog(int_solver(Solver)).
test(option_goal_holds_for_the_rest, [cleanup(fresh_start), Sets == [{}, {a}]]) :-
    answers(mode(solver) & subset(S, {a}), S, Sets).
test(option_goal_reaches_other_threads, [cleanup(fresh_start), Status == true]) :-
    setlog(timeout(1234)),
    thread_create(( setlog(timeout(Ms)), Ms == 1234 ), Thread),
    thread_join(Thread, Status).
test(option_in_a_larger_goal_ends_with_it,
     [forall(member(Goal, [mode(solver) & 1 in {1}, 1 in {1} & mode(solver)])), Mode == prover([])]) :-
    setlog(Goal),
    setlog(mode(Mode)).
test(option_at_the_prompt_lasts, [cleanup(fresh_start), Mode == solver]) :-
    setlog_answers:run_goal(1 in {1} & mode(solver), [], inf, [], _, success),
    setlog(mode(Mode)).
test(bad_value_in_a_goal, error(domain_error(setlog_option, mode(fast)))) :-
    setlog(mode(fast)).
test(strategies, [cleanup(fresh_start), Set == [all_single, [un_fe]]]) :-
    setlog(prover_all_strategies(Default)),
    Default = [all, [subset_unify|_]],
    setlog(prover_all_strategies([all_single, [un_fe]])),
    setlog(prover_all_strategies(Set)).
test(config, [cleanup(fresh_start), Strategy == ordered]) :-
    setlog_config([rw_rules('rules.pl'), strategy(ordered)]),
    setlog(strategy(Strategy)).

:- end_tests(options).

:- begin_tests(time_limits, [setup(program([(loop :- loop), count(0), (count(s(N)) :- count(N))]))]).

test(recursion, R == time_out) :-
    rsetlog(loop, 50, _, R, []).
test(prolog_loop, R == time_out) :-
    rsetlog(prolog_call((repeat, fail)), 50, _, R, []).
test(prolog_sleep, R == time_out) :-
    rsetlog(prolog_call(sleep(600)), 50, _, R, []).
test(goal_that_catches_everything, R == time_out) :-
    rsetlog(prolog_call(catch(sleep(600), _, true)) & prolog_call(sleep(600)), 50, _, R, []).
test(after_an_answer, all(R == [success, time_out])) :-
    rsetlog(X = 1 or X = 2 & loop, 300, _, R, []).
test(clock_stops_between_answers, all(R == [success, success])) :-
    rsetlog(prolog_call(member(_, [a,b])), 300, _, R, []),
    sleep(0.35).
test(nested_limits, Outer-Inner == success-time_out) :-
    once(rsetlog(prolog_call(setlog:rsetlog(loop, 20, _, Inner, [])), 20000, _, Outer, [])).
test(outer_limit_first, R == time_out) :-
    rsetlog(prolog_call(setlog:rsetlog(loop, 600000, _, _, [])), 50, _, R, []).
test(in_a_thread, Status == true) :-
    thread_create(rsetlog(prolog_call(sleep(600)), 50, _, time_out, []), Thread),
    thread_join(Thread, Status).
test(t_solve, R == time_out) :-
    setlog(t_solve(loop, 50, []), _, R).
test(t_solve_inside_a_goal, R == time_out) :-
    setlog(X = 1 & t_solve(loop, 50, try([[]])) & X > 0, _, R).
test(t_solve_uses_timeout, R == time_out) :-
    setlog(timeout(50) & t_solve(loop), _, R).
test(t_solve_answers, all(X == [1,2])) :-
    setlog(t_solve(X in {1,2})).
test(p_t_solve_answers_once, all(X == [1])) :-
    setlog(p_t_solve(X in {1,2})).
test(time_out_without_a_result_warns) :-
    warnings(setlog(t_solve(loop, 20, [])), [Text]),
    contains(Text, ["timed out"]).
test(time) :-
    once(setlog(time(count(s(s(0))), Ms))),
    integer(Ms).

:- end_tests(time_limits).
