:- use_module(library(plunit)).
:- use_module('../../prolog/setlog').
:- use_module('../../prolog/setlog/program/calls', [pure_node/1]).
:- use_module('../../prolog/setlog/program/formula', [node_formula/2]).
:- use_module(language).

examples :-
    program([ colour(red), colour(green), colour(red),
              (warm(C) :- colour(C) & C neq green),
              twins(X, X),
              holds({Y/_}, Y),
              wrapped(f({1,2})),
              empty({}),
              total({}, 0),
              (total({E/Rest}, N) :- E nin Rest & total(Rest, M) & N is M + E),
              len([], 0),
              (len([_|T], N) :- len(T, M) & N is M + 1),
              edge(a, b), edge(b, c), edge(a, c),
              (path(A, B) :- edge(A, B)),
              (path(A, B) :- edge(A, Via) & path(Via, B)),
              (shadow(Z, S) :- foreach(Z in S, Z > 0)),
              (noisy(V) :- write(V)),
              (twice(Goal) :- Goal & call(Goal)),
              (typo(W) :- W = 1 or W = 2 & colur(W))
            ]).

:- begin_tests(programs, [setup(examples)]).

test(clauses_in_order_without_repeats, Colours == [red, green]) :-
    in_order(colour(C), C, Colours).
test(pure_predicates_become_one_formula) :-
    node_formula(goal(warm(C)), Formula),
    \+ ( sub_term(Term, Formula), compound(Term), functor(Term, colour, 1) ),
    answers(Formula, C, [red]).
test(recursion_is_not_unfolded) :-
    \+ pure_node(goal(path(_, _))).
test(repeated_head_variable_compares_sets) :-
    setlog(twins({1,2}, {2,1,1})).
test(repeated_head_variable_has_occurs_check, R == failure) :-
    verdict(twins(X, f(X)), R).
test(set_in_a_head, Members == [1,2]) :-
    answers(holds({2,1}, X), X, Members).
test(set_inside_a_head_term) :-
    setlog(wrapped(f({2,1}))).
test(empty_interval_matches_the_empty_set) :-
    setlog(empty(int(2,1))).
test(recursion_over_a_set, Totals == [6]) :-
    answers(total({1,2,3}, N), N, Totals).
test(recursion_with_constraints, Lengths == [3]) :-
    answers(len([a,b,c], N), N, Lengths).
test(recursion_backwards, List = [_,_]) :-
    once(setlog(len(List, 2))).
test(no_ground_answer_twice, Ends == [b,c]) :-
    answers(path(a, X), X, Ends).
test(equal_sets_are_one_answer, Sets == [{1,2}]) :-
    answers(prolog_call(member(S, [{1,2}, {2,1}, {2/{1}}])), S, Sets).
test(ground_goal_leaves_no_choice, forall(member(Goal, [colour(red), path(a,c), total({1,2},3),
                                                        foreach(X in {b,c}, path(a,X))]))) :-
    leaves_no_choice(setlog(Goal)),
    leaves_no_choice(rsetlog(Goal, 5000, _, success, [])).
test(bound_variable_hides_an_argument) :-
    setlog(shadow(a, {1,2})).
test(arithmetic_behind_a_test, [setup(setlog_clause((kind(V, K) :- integer(V) & V > 0 & K = size or K = name))),
                                 Kinds == [name]]) :-
    answers(kind(a, Kind), Kind, Kinds),
    answers(len([], _) & kind(a, Kind), Kind, Kinds).
test(atom_written_in_arithmetic, error(type_error(evaluable, n/0))) :-
    setlog_clause((next(M) :- M is n + 1)).
test(goal_as_an_argument, Text == "hihi") :-
    output(setlog(twice(noisy(hi))), Text).
test(unknown_predicate_in_a_branch_not_taken, error(existence_error(procedure, colur/1))) :-
    setlog(typo(1)).
test(unknown_predicate_behind_a_failure, error(existence_error(procedure, colur/1))) :-
    setlog(false & prolog_call(fail) & typo(_)).
test(assert_then_call, Found == [1]) :-
    answers(X > 0 & assert(added(1)) & added(X), X, Found).

test(ground_recursion_leaves_no_choice, forall(member(Goal,
        [ take(1, [a,b], _), drop(1, [a,b], _), filter([a,b], {a}, _), extract({1}, [a,b], _),
          factorial(5, _), last_of([a,b], _), set_to_list({}, _) ]))) :-
    program([ factorial(0, 1),
              (factorial(N, F) :- N > 0 & M is N - 1 & factorial(M, G) & F is N * G),
              last_of([X], X),
              (last_of([_,Y|Ys], Z) :- last_of([Y|Ys], Z))
            ]),
    leaves_no_choice(setlog(Goal)).

:- end_tests(programs).

:- begin_tests(large_programs).

test(table_of_facts, Ends == [2,3]) :-
    findall(next(N, M), ( between(1, 500, N), M is N + 1 ), Facts),
    program([(upto(A, A, _) :- true), (upto(A, B, Last) :- A < Last & next(A, C) & upto(C, B, Last))|Facts]),
    answers(upto(2, X, 3), X, Ends),
    answers(next(Y, Z) & next(Z, 7), Y, [5]),
    verdict(neg next(3, 4), failure).
test(unfolding_that_would_explode, R == failure) :-
    findall((Head :- Call & Call), ( between(1, 60, N), M is N - 1, level(N, X, Head), level(M, X, Call) ),
            Clauses),
    program([level0(a)|Clauses]),
    verdict(level60(b), R).
test(long_list, Lengths == [20000]) :-
    examples,
    numlist(1, 20000, List),
    answers(len(List, N), N, Lengths).
test(bounded_result_still_prunes, Found == [0, 1, 2]) :-
    program([ count([], 0),
              (count([_|T], N) :- count(T, M) & M >= 0 & N is M + 1),
              (short(N) :- count(_, M) & K is M + 1 & N is K - 1)
            ]),
    answers(short(X) & X < 3, X, Found).
test(deep_recursion) :-
    program([down(0), (down(N) :- N > 0 & M is N - 1 & down(M))]),
    setlog(down(20000)).

level(N, Argument, Goal) :-
    atom_concat(level, N, Name),
    Goal =.. [Name, Argument].

:- end_tests(large_programs).

:- begin_tests(control, [setup(examples)]).

printed(Goal, Options, Text) :-
    output(once(setlog(Goal, 5000, _, success, Options)), Text).

test(constraints_first, Text == "ba") :-
    printed(write(b) & write(X) & X in {a}, [], Text).
test(predicates_keep_their_place, Text == "red") :-
    printed(var(X) & colour(X) & write(X), [], Text).
test(call_keeps_its_place) :-
    setlog(var(X) & call(X = 1)).
test(ordered) :-
    printed(var(X) & X in {a}, [strategy(ordered)], "").
test(ordered_takes_equations_first, Text == "a") :-
    printed(write(X) & X = a, [strategy(ordered)], Text).
test(listed_predicates_early, Text == "\nba") :-
    printed(write(b) & write(X) & nl & X in {a}, [strategy(cfirst([nl]))], Text).
test(cut, Found == [a]) :-
    answers(X in {a,b}!, X, Found).
test(cut_is_local, Found == [1-red, 2-red]) :-
    answers(N in {1,2} & colour(C)!, N-C, Found).
test(solve_enumerates, Found == [{}, {a}]) :-
    answers(solve(subset(S, {a})), S, Found).
test(solve_leaves_the_mode, Mode == prover([])) :-
    once(setlog(solve(_ in {a}) & mode(Mode))).
test(call_gives_constraints, Constraints == [X neq a]) :-
    once(setlog(call(X neq a, Constraints), _)).
test(delay_until_ready, Text == "bac") :-
    printed(delay(write(a), nonvar(X)) & write(b) & call(X = 1) & write(c), [], Text).
test(delay_until_the_end, Text == "cab") :-
    printed(delay(write(a), false) & delay(write(b), false) & write(c), [], Text).
test(delayed_goal_can_fail, R == failure) :-
    verdict(delay(X > 1, nonvar(X)) & prolog_call(X = 0), R).
test(delay_condition_binds_nothing, Found == [2]) :-
    answers(delay(1 > 0, X = 1) & call(X = 2), X, Found).
test(prolog_call_sees_constraints_solved, R == failure) :-
    verdict(P in cp(A, _) & prolog_call(nth1(1, P, X)) & X nin A, R).
test(prolog_call_gets_tidy_sets, Text == "{1,2}") :-
    printed(S = {2/T} & prolog_call(T = {1}) & prolog_call(write(S)), [], Text).
test(prolog_data_stays_as_it_is) :-
    setlog(prolog_call(X = int(a, b)) & prolog_call(Y = f(Y))),
    X == int(a, b),
    cyclic_term(Y).
test(prolog_errors_pass, error(type_error(_, _))) :-
    setlog(prolog_call(atom_length(f(x), _))).
test(term_inspection, [Name, Second, List, Codes] == [f, b, [f,a,b], `ab`]) :-
    setlog(T = f(a,b) & functor(T, Name, 2) & arg(2, T, Second) & T =.. List & name(ab, Codes) &
           ground(T) & nonvar(T) & T == T & T \== a & a @< b & b @> a & a @=< a & b @>= a).

:- end_tests(control).

:- begin_tests(standard_library, [setup(fresh_start)]).

library_case(bun({{1,2},{2,3},{}}, X), X, [{1,2,3}]).
library_case(bun({}, X), X, [{}]).
library_case(bun({a}, X), X, []).
library_case(binters({{1,2},{2,3}}, X), X, [{2}]).
library_case(binters({}, X), X, []).
library_case(powerset({a,b}, X) & size(X, N) & {a,b} in X & {} in X, N, [4]).
library_case(powerset({Y}, X) & {a} in X, Y-X, [a-{{},{a}}]).
library_case(neg powerset({a}, X) & X in {{}, {{},{a}}}, X, [{}]).
library_case(int_to_set(int(1,3), X), X, [{1,2,3}]).
library_case(dint_to_set(1, N, X) & N = 2, X, [{1,2}]).
library_case(list_to_set([b,a,b], X), X, [{a,b}]).
library_case(set_to_list({1,2}, X), X, [[1,2], [2,1]]).
library_case(eq(X, f(a)), X, [f(a)]).
library_case(eq({X/_}, {1,2}), X, []).
library_case(extract({4,2}, [a,b,c,d,e], X), X, [[b,d]]).
library_case(filter([a,b,c,b], {b,z}, X), X, [[b,b]]).
library_case(take(2, [a,b,c], X), X, [[a,b]]).
library_case(drop(2, [a,b,c], X), X, [[c]]).
library_case(prefix(X, [a,b]), X, [[], [a], [a,b]]).
library_case(sublist(X, [a,b]), X, [[], [a], [a,b], [b]]).
library_case(prefix([{1,2}], [{2,1},c]), x, [x]).
library_case(n_applyTo({[1,a],[1,b]}, 1, a), x, [x]).
library_case(n_comppf({[1,2]}, {[2,3]}, {[1,3]}), x, []).
library_case(n_drespf({1}, {[1,2]}, {}), x, [x]).

test(answers, [forall(library_case(Goal, Template, Expected)), Found == Expected]) :-
    answers(Goal, Template, Found).
test(theorem_about_bun, R == failure) :-
    verdict(bun(S, U) & A in S & nsubset(A, U), R).
test(theorem_about_binters, R == failure) :-
    verdict(binters(S, I) & A in S & nsubset(I, A), R).

:- end_tests(standard_library).
