:- module(test_answer, []).
:- use_module(library(plunit)).
:- use_module('../../prolog/setlog/syntax/ops').
:- use_module('../../prolog/setlog/syntax/answer').
:- use_module('../../prolog/setlog/cli/clauses').

printed(VarNames, Constraints, Text) :-
    with_output_to(string(Text), print_answer(VarNames, Constraints)).

:- begin_tests(answer_layout).

test(ground_goal, Text == "yes\n") :-
    printed([], [], Text).
test(nothing_bound, Text == "true\n") :-
    printed(['X'=_], [], Text).
test(bindings, Text == "A = {1,2},\nB = {}\n") :-
    printed(['A'={1,2}, 'B'={}], [], Text).
test(constraints_only, Text == "true\nConstraint: subset(X,{a}), X neq {}\n") :-
    printed(['X'=X], [subset(X, {a}), X neq {}], Text).
test(spaced_operator, Text == "true\nConstraint: [a,b] nin X\n") :-
    printed(['X'=X], [[a,b] nin X], Text).
test(fresh_variables, Text == "A = {1/_N1}\nConstraint: 1 nin _N1, un(B,_N1,_N2)\n") :-
    printed(['A'={1/R}, 'B'=B], [1 nin R, un(B, R, _)], Text).
test(fresh_names_avoid_the_users, Text == "A = [_N1,_N2]\n") :-
    printed(['_N1'=X, 'A'=[X, _]], [], Text).
test(aliases, Text == "Y = X,\nZ = X\n") :-
    printed(['X'=V, 'Y'=V, 'Z'=V], [], Text).
test(values_read_back, Text == "X = ['A b',\"s\",'$VAR'(1)],\nY = (a:-b)\n") :-
    printed(['X'=['A b', "s", '$VAR'(1)], 'Y'=(a:-b)], [], Text).
test(binds_nothing) :-
    printed(['X'=X], [set(X)], _),
    var(X),
    \+ attvar(X).
test(a_large_set, true(Length > 1000000)) :-
    numlist(1, 200000, Numbers),
    foldl([N, Rest, (N, Rest)]>>true, Numbers, 0, Members),
    printed(['A'={Members}], [], Text),
    string_length(Text, Length).

:- end_tests(answer_layout).

:- begin_tests(named_singletons).

test(hidden, Text == "A = {1}\n") :-
    printed(['_Q'={1}, 'A'={1}], [], Text).
test(alone, Text == "yes\n") :-
    printed(['_Q'={1}], [], Text).
test(gives_way_to_an_ordinary_name, Text == "true\nConstraint: set(A)\n") :-
    printed(['_Q'=V, 'A'=V], [set(V)], Text).
test(shown_when_constrained, Text == "_A = {x/_N1}\nConstraint: x nin _N1\n") :-
    printed(['_A'={x/R}], [x nin R], Text).
test(needs_a_capital, Text == "_v = 1,\n__W = 2,\n_4 = 3\n") :-
    printed(['_v'=1, '__W'=2, '_4'=3], [], Text).

:- end_tests(named_singletons).

:- begin_tests(clause_ends).

test(first_of_two, Clause-Rest == "a = b."-" c.") :-
    first_clause("a = b. c.", Clause, Rest).
test(faulty_clause, Rest == " next.") :-
    first_clause("un(a b). next.", _, Rest).
test(unfinished, [forall(member(Text, ["X = 1.5", "X = 'a. b", "X = \"a. ", "a /* b. ", "a % b.", "X =.. Y"])), fail]) :-
    first_clause(Text, _, _).
test(layout, forall(member(Text, ["", " \r", "% a.", "/* a. */ "]))) :-
    is_layout(Text).
test(not_layout, [forall(member(Text, ["a", "/* a", "end_of_file."])), fail]) :-
    is_layout(Text).

:- end_tests(clause_ends).
