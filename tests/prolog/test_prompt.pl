:- module(test_prompt, []).
:- use_module(library(plunit)).
:- use_module(command_line).
:- use_module('../../prolog/setlog/cli/help').

% Lines has the lines that the prompt prints for Input, less the empty ones.
session(Input, Status, Lines, Errors) :-
    setlog_command([], [input(Input)], ran(Status, Output, Errors)),
    split_string(Output, "\n", "", All),
    exclude(==(""), All, Lines).

session(Input, Lines) :-
    session(Input, 0, Lines, "").

:- begin_tests(piped_prompt).

test(layout, Output == "\nX = a\n\nAnother solution?  (y/n)\nX = b\n\nAnother solution?  (y/n)\n\nno\n\n\nyes\n\n") :-
    setlog_command([], [input("X in {a,b}.\ny\ny\n1 in {1}.\n")], ran(0, Output, "")).
test(goals_need_no_replies, Lines == ["X = a", Question, "no", "yes"]) :-
    Question = "Another solution?  (y/n)",
    session("X in {a,b}.\nnun({},{},{}).\ny in {y}.\n", Lines).
test(spare_replies_are_passed_over, Lines == ["no", "yes"]) :-
    session("1 = 2.\ny\nn\n1 = 1.\n", Lines).
test(lines_and_comments, Lines == ["yes", "no", "yes"]) :-
    session("\uFEFF% one.\r\n/* two.\r\n */\r\n1 in\r\n {1}. 2 in {1}. % three\r\n'a. b' neq c", Lines).
test(carriage_returns, Lines == ["no"]) :-
    session("% one\r1 = 2.\r", Lines).
test(empty_input, Lines == []) :-
    session("", Lines).
test(halt, Lines == ["yes"]) :-
    session("true.\nhalt.\n1 = 2.\n", Lines).
test(errors_do_not_end_it, Status-Lines == 3-["yes"]) :-
    session("un(a b).\nnonesuch(1).\n1 = 1.\n", Status, Lines, Errors),
    contains(Errors, "nonesuch/1").
test(options_last, Lines == ["yes", "X = n0,", "A = {n0}", "Another solution?  (y/n)"]) :-
    session("groundsol.\nX in A.\n", Lines).
test(commands_ask_nothing, Last == "yes") :-
    session("explain(X in A & A = {}).\n", Lines),
    last(Lines, Last).
test(time_limit, Lines == ["yes", "timeout", "T = 50"]) :-
    session("timeout(50).\nt_solve(prolog_call((repeat, fail))).\ntimeout(T).\n", Lines).
test(from_the_toplevel) :-
    current_prolog_flag(executable, Prolog),
    Input = "consult('prolog/setlog.pl').\nsetlog.\nun({1},{2},A).\nn\nhalt.\nwriteln(back_in_prolog).\n",
    run_program(Prolog, ['-q', '-f', none], [input(Input)], ran(0, Output, _)),
    contains(Output, "A = {1,2}"),
    contains(Output, "back_in_prolog").

:- end_tests(piped_prompt).

:- begin_tests(help).

test(at_the_prompt) :-
    session("help.\nh(cons).\n", Lines),
    atomic_list_concat(Lines, '\n', Text),
    contains(Text, "h(cmd)"),
    contains(Text, "rimg(R,A,B)").
test(every_topic, forall(member(Topic, [syn, cons, q, type, sm, next, opt, cmd, lib]))) :-
    with_output_to(string(One), help(Topic)),
    with_output_to(string(All), help(all)),
    One \== "",
    contains(All, One).
test(unknown_topic, error(setlog_help_topic('../x'))) :-
    help('../x').

:- end_tests(help).
