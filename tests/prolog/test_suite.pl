:- module(test_suite, []).
:- use_module(library(plunit)).
:- use_module(library(sgml)).
:- use_module(library(xpath)).
:- use_module(command_line).

fixture(Relative, Path) :-
    atom_concat('tests/prolog/fixtures/suite/', Relative, InCheckout),
    checkout_file(InCheckout, Path).

% Runs `setlog test Arguments` in a folder of Files.
suite(Files, Arguments, Status-Last, Output) :-
    with_files(Files, Folder, setlog_command([test|Arguments], [cwd(Folder)], ran(Status, Output, _))),
    last_line(Output, Last).

endless_suite([ 'setloglib.slog'-"loop(N) :- M is N + 1 & loop(M).",
                'slow.pl'-"loop(0)", 'late.pl'-"setlog(loop(0), 30, _, _).",
                'expected.txt'-"slow:timeout\nlate:success\n"
              ]).

:- begin_tests(suite_forms).

test(each_form, [ forall(member(Path-Count, [ 'laws.cases'-7, logtalk-3, 'logtalk/tests.lgt'-3, scripts-2,
                                              'scripts/e002.pl'-1, bare-3, 'bare/expected.txt'-3, '.'-15
                                            ])),
                  Last == Expected
                ]) :-
    fixture(Path, Full),
    setlog_command([test, Full], [cwd(/)], ran(0, Output, "")),
    last_line(Output, Last),
    format(string(Expected), "~d passed, 0 failed", [Count]).
test(improved_goals_are_counted) :-
    fixture('.', Folder),
    setlog_command([test, '-j', 1, Folder], ran(0, Output, "")),
    contains(Output, "3 improved, 0 still undecided").
test(a_loader_hides_no_scripts, End == 0-"1 passed, 0 failed") :-
    suite(['tester.lgt'-":- initialization(tests::run).", 'a.pl'-"1 = 1", 'expected.txt'-"a:success"], ['.'], End, _).
test(windows_files, End == 0-"1 passed, 0 failed") :-
    suite(['a.pl'-"\uFEFF% goal\r\n1 = 2\r\n", 'expected.txt'-"\uFEFF% labels\r\n\r\na : false \r\n"], ['.'], End, _).
test(a_scripts_commands_count, End == 0-"2 passed, 0 failed") :-
    suite([ 's/a.pl'-"setlog_consult('p.slog').\nsetlog(dialect(clppf)).\nsetlog(p(R) & npfun(R), 900, _, _).",
            's/b.pl'-"setlog(dom(R,_) & npfun(R), 900, _, _).",
            's/p.slog'-"p(R) :- dom(R,_).",
            's/expected.txt'-"a:false\nb:success"
          ], ['.'], End, _).
test(an_option_ends_with_its_goal, End == 0-"2 passed, 0 failed") :-
    suite(['a.cases'-"case(a, unsat, dialect(clppf) & dom(R,_) & npfun(R)).\ncase(b, sat, dom(R,_) & npfun(R))."],
          ['--jobs', 1, '.'], End, _).
test(scripts_piped_into_swipl, forall(member(Script-Result, ['e001.pl'-"false", 'e002.pl'-"success"]))) :-
    atom_concat('scripts/', Script, Relative),
    fixture(Relative, File),
    read_file_to_string(File, Input, []),
    fixture('setloglib.slog', LibraryFile),
    read_file_to_string(LibraryFile, Library, []),
    checkout_file('prolog/setlog.pl', Solver),
    current_prolog_flag(executable, Prolog),
    with_files(['setloglib.slog'-Library], Folder,
               ( directory_file_path(Folder, 'setlog.pl', Link),
                 link_file(Solver, Link, symbolic),
                 run_program(Prolog, ['-q', '-f', none], [cwd(Folder), input(Input)], ran(_, Output, Errors))
               )),
    assertion(\+ contains(Errors, "ERROR")),
    contains(Output, Result).

:- end_tests(suite_forms).

:- begin_tests(suite_libraries).

test(each_folder_has_its_own, End == 0-"2 passed, 0 failed") :-
    suite([ 'a/setloglib.slog'-"p(1).", 'a/t.pl'-"p(2)", 'a/expected.txt'-"t:false",
            'b/setloglib.slog'-"p(2).", 'b/t.pl'-"p(1)", 'b/expected.txt'-"t:false"
          ], ['.'], End, _).
test(a_given_one_wins, End == 0-"1 passed, 0 failed") :-
    suite(['setloglib.slog'-"p(1).", 'mine.slog'-"p(2).", 't.pl'-"p(X) & X neq 2", 'expected.txt'-"t:false"],
          ['--lib', 'mine.slog', '.'], End, _).
test(a_faulty_one_fails_its_tests, End == 1-"0 passed, 1 failed") :-
    suite(['setloglib.slog'-"p(a b).", 't.pl'-"p(1)", 'expected.txt'-"t:false"], ['.'], End, Output),
    contains(Output, "setloglib.slog:1").

:- end_tests(suite_libraries).

:- begin_tests(suite_failures).

test(wrong_verdict, End == 1-"1 passed, 1 failed") :-
    suite(['a.cases'-"case(right, sat, 1 = 1).\ncase(wrong, sat, 1 = 2)."], ['.'], End, Output),
    contains(Output, "a.cases:2: wrong: expected success, got failure").
test(an_error_is_no_refutation, End == 1-"0 passed, 1 failed") :-
    suite(['a.cases'-"case(typo, unsat, unn(A,B,C))."], ['.'], End, Output),
    contains(Output, "unn/3").
test(unreadable_tests_fail_alone, End == 1-"2 passed, 4 failed") :-
    suite([ 'a.cases'-"case(a, sat, a b).\ncase(b, perhaps, true).\ncase(c, sat, true).",
            'b.lgt'-":- odd syntax here.\ntest(a, true(R == failure)) :- rsetlog(a b, R).\n\c
                     test(b, true(R == odd)) :- rsetlog(true, R).\n\c
                     test(c, true(R == success)) :- rsetlog(true, R)."
          ], ['.'], End, _).
test(unreadable_script, End == 1-"0 passed, 1 failed") :-
    suite(['a.pl'-"consult_lib.\nsetlog(un(A B), 10, _, _).", 'expected.txt'-"a:false"], ['.'], End, Output),
    contains(Output, "a.pl:2").
test(unknown_label, End == 1-"0 passed, 1 failed") :-
    suite(['a.pl'-"true", 'expected.txt'-"a:sucess"], ['.'], End, Output),
    contains(Output, "expected.txt:1").
test(unmatched_files_and_labels_are_named, End == 0-"1 passed, 0 failed") :-
    suite(['a.pl'-"true", 'b.pl'-"true", 'expected.txt'-"a:success\nc:success"], ['.'], End, Output),
    contains(Output, "b.pl: expected.txt has no line"),
    contains(Output, "has no c.pl").
test(time_outs, End == 1-"1 passed, 1 failed") :-
    endless_suite(Files),
    suite(Files, ['--timeout', 50, '.'], End, Output),
    contains(Output, "expected success, got time_out"),
    contains(Output, "0 improved, 1 still undecided").
test(nothing_to_run, forall(member(Path-Cause, ['.'-"No tests", absent-"absent", 'a.txt'-"a.txt is no"]))) :-
    with_files(['a.txt'-""], Folder, setlog_command([test, Path], [cwd(Folder)], ran(3, "", Errors))),
    contains(Errors, Cause).
test(junit, Counts-Names-Failures == ['3', '1', '1']-['<a&"b>\uFFFD', wrong, typo]-['expected failure, got success']) :-
    Cases = "case('<a&\"b>\\x01\\', sat, true).\ncase(wrong, unsat, true).\ncase(typo, sat, unn(1)).",
    with_files(['a.cases'-Cases], Folder,
               ( setlog_command([test, '--junit', 'r.xml', '.'], [cwd(Folder)], ran(1, _, _)),
                 directory_file_path(Folder, 'r.xml', Report),
                 load_xml(Report, Xml, [])
               )),
    Xml = [element(testsuites, Attributes, _)],
    findall(Count, ( member(Key, [tests, failures, errors]), memberchk(Key=Count, Attributes) ), Counts),
    findall(Name, xpath(Xml, //testcase(@name), Name), Names),
    findall(Message, xpath(Xml, //failure(@message), Message), Failures).

:- end_tests(suite_failures).
