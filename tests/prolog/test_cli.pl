:- module(test_cli, []).
:- encoding(utf8).
:- use_module(library(plunit)).
:- use_module(json_library).
:- use_module(command_line).

endless("loop(N) :- M is N + 1 & loop(M).\n").

json_lines(Output, Objects) :-
    split_string(Output, "\n", "", Lines),
    once(append(Texts, [""], Lines)),
    maplist([Text, Object]>>atom_json_dict(Text, Object, [default_tag(json)]), Texts, Objects).

:- begin_tests(goals).

test(satisfiable, Ran == ran(0, "A = {1,2}\n", "")) :-
    setlog_command(['-g', 'un({1},{2},A)'], Ran).
test(unsatisfiable, Ran == ran(1, "no\n", "")) :-
    setlog_command(['--goal=ran(F,{1}) & dom(F,{}).'], Ran).
test(undecided, Ran == ran(2, "timeout\n", "")) :-
    endless(Program),
    with_files(['p.slog'-Program], Folder,
               setlog_command(['p.slog', '-t', 50, '-g', 'loop(0)'], [cwd(Folder)], Ran)).
test(errors, forall(member(Goal, ['un({1} {2})', 'unn(A,B,C)', 'X is 1 div 0', '', 'prolog_call(abort)']))) :-
    setlog_command(['-g', Goal], ran(3, "", Errors)),
    contains(Errors, "ERROR").
test(first_answer_only, Output == "X = a\n") :-
    setlog_command(['-g', 'X in {a,b}'], ran(0, Output, "")).
test(all_answers, Output == "X = a\n\nX = b\n\nX = c\n") :-
    setlog_command(['--all', '-g', 'X in {a,b,c}'], ran(0, Output, "")).
test(some_answers, Output == "X = a\n\nX = b\n") :-
    setlog_command(['-n', 2, '-g', 'X in {a,b,c}'], ran(0, Output, "")).
test(goals_stop_at_the_first_without_answer, Ran == ran(1, "X = 1\nno\n", "")) :-
    setlog_command(['-g', 'X = 1', '-g', '1 = 2', '-g', 'Y = 3'], Ran).
test(option, Output == "X = n0,\nA = {n0}\n") :-
    setlog_command(['-o', groundsol, '-g', 'X in A'], ran(0, Output, "")).
test(files_add_up, Output == "X = 2\n") :-
    with_files(['a.slog'-"a(1).", 'b é.pl'-"b(Y) :- a(X) & c(X,Y).", 'lib.slog'-"c(1,2)."], Folder,
               setlog_command(['--lib', 'lib.slog', 'a.slog', 'b é.pl', '-g', 'b(X)'], [cwd(Folder)],
                              ran(0, Output, _))).
test(missing_file) :-
    setlog_command(['absent.slog', '-g', true], ran(3, "", Errors)),
    contains(Errors, "absent.slog").
test(faulty_file) :-
    with_files(['p.slog'-"p(1).\np(a b).\n"], Folder,
               setlog_command(['p.slog', '-g', 'p(1)'], [cwd(Folder)], ran(3, "", Errors))),
    contains(Errors, "p.slog:2").

:- end_tests(goals).

:- begin_tests(json).

test(answers, Objects == [json{format:1, goal:"X in {a,\"b\"}", result:"success", complete:true, answers:Answers}]) :-
    setlog_command(['--json', '-a', '-g', 'X in {a,"b"}'], ran(0, Output, "")),
    json_lines(Output, Objects),
    Objects = [Object],
    get_dict(answers, Object, Answers),
    msort(Answers, [ json{result:"success", bindings:json{'X':"\"b\""}, constraints:[]},
                     json{result:"success", bindings:json{'X':"a"}, constraints:[]}
                   ]).
test(failure, Objects == [json{format:1, goal:"1 = 2", result:"failure", complete:true, answers:[]}]) :-
    setlog_command(['--json', '-g', '1 = 2'], ran(1, Output, "")),
    json_lines(Output, Objects).
test(piped_goals_errors_and_output, Results == ["success", "error", "failure"]) :-
    setlog_command(['--json'], [input("write(hello).\nnonesuch(1).\n1 = 2.\n")], ran(3, Output, "hello")),
    json_lines(Output, Objects),
    maplist(get_dict(result), Objects, Results).

:- end_tests(json).

:- begin_tests(smt2).

test(refutation) :-
    setlog_command(['--smt2', '-g', 'un(A,B,C) & nsubset(A,C)'], ran(1, Output, "")),
    contains(Output, "(check-sat)").
test(nothing_to_refute) :-
    setlog_command(['--smt2', '-g', 'un(A,B,C)'], ran(0, "", Errors)),
    contains(Errors, "success").
test(not_a_formula) :-
    setlog_command(['--smt2', '-g', 'write(a)'], ran(3, "", Errors)),
    contains(Errors, "SMT-LIB").

:- end_tests(smt2).

:- begin_tests(verify).

test(statuses, forall(member(Step-Status, ["N + 1"-0, "N - 1"-1]))) :-
    format(string(Spec),
           "variables([N]). invariant(natural). natural(N) :- N >= 0. initial(start). start(N) :- N = 0.~n\c
            operation(step). step(N,N_) :- N_ is ~s.", [Step]),
    with_files(['count.slog'-Spec], Folder,
               setlog_command([verify, '--untyped', '--timeout', 5000, 'count.slog'], [cwd(Folder)],
                              ran(Status, Output, ""))),
    contains(Output, "Checking step_pi_natural").

:- end_tests(verify).

:- begin_tests(arguments).

test(help, forall(member(Arguments-Flag, [['--help']-"--smt2", [test, '-h']-"--junit", [verify, '--help']-"--untyped"]))) :-
    setlog_command(Arguments, ran(0, Output, "")),
    contains(Output, Flag).
test(version) :-
    setlog_command(['--version'], ran(0, Output, "")),
    checkout_file('Cargo.toml', Manifest),
    read_file_to_string(Manifest, Crate, []),
    split_string(Output, " ", "", ["setlog_rs", Version|_]),
    format(string(Line), "\nversion = \"~s\"", [Version]),
    contains(Crate, Line).
test(misuse, forall(member(Arguments-Cause,
                           [ ['--jsno']-"unknown option --jsno",
                             ['-g']-"-g needs a value",
                             ['--timeout', soon]-"not 'soon'",
                             ['--timeout=0']-"not '0'",
                             ['--json=yes']-"takes no value",
                             ['--smt2']-"exactly one -g",
                             ['-o', fast]-"fast",
                             [test]-"needs a file",
                             [test, '--json', '.']-"unknown option --json",
                             [verify, a, b]-"exactly one specification"
                           ]))) :-
    setlog_command(Arguments, ran(3, "", Errors)),
    contains(Errors, Cause).
test(through_links_from_anywhere, Ran == ran(0, "X = é\n", "")) :-
    checkout_file('bin/setlog', Script),
    with_files([], Folder,
               ( directory_file_path(Folder, 'a link', First),
                 directory_file_path(Folder, second, Second),
                 link_file(Script, First, symbolic),
                 link_file('a link', Second, symbolic),
                 run_program(Second, ['-g', 'X = é'], [cwd(/), environment(['LC_ALL'='C'])], Ran)
               )).

:- end_tests(arguments).
