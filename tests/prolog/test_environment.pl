/*  The pack works however its user has set Prolog up, and leaves Prolog as it found it.
*/
:- module(test_environment, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(readutil)).
:- use_module('../../prolog/clpset').
:- use_module('../../prolog/setlog', [rsetlog/5]).
:- use_module('../../prolog/setlog/core/library', [library_file/1]).
:- use_module(command_line).
:- use_module(fuzzing, [endless/1]).

:- meta_predicate with_flag(+, 0).

with_flag(Flag, Goal) :-
    setup_call_cleanup(set_prolog_flag(Flag, true), once(Goal), set_prolog_flag(Flag, false)).

prints(Flags, Goal, Output) :-
    string_concat("use_module(library(setlog)), ", Goal, Whole),
    run_prolog(Flags, Whole, Ran),
    assertion(Ran = ran(0, _, "")),
    Ran = ran(_, Output, _).

threads(Threads) :-
    findall(Thread, ( thread_property(Thread, status(_)), Thread \== gc ), Threads).

% What loading a copy of the Prolog files reports, with Built, a list of Version-File, as its libraries.
loading_reports(Built, Errors) :-
    checkout_file(prolog, Sources),
    current_prolog_flag(executable, Prolog),
    with_files([], Folder,
               ( directory_file_path(Folder, prolog, Copy),
                 copy_directory(Sources, Copy),
                 maplist(place_library(Folder), Built),
                 run_program(Prolog, ['-f', none, '--no-packs', '-g', "un({1},{2},_)", '-t', halt, 'prolog/clpset.pl'],
                             [cwd(Folder)], ran(Status, _, Errors))
               )),
    Status =\= 0.

place_library(Folder, Version-File) :-
    library_file(Own),
    file_base_name(Own, Name),
    current_prolog_flag(arch, Arch),
    atomic_list_concat([Folder, lib, Arch, Version], /, Place),
    make_directory_path(Place),
    directory_file_path(Place, Name, Copy),
    copy_file(File, Copy).

% Only a checkout that has been built for two versions has one.
library_of_another_prolog(File) :-
    library_file(Own),
    file_base_name(Own, Name),
    file_directory_name(Own, Folder),
    atomic_list_concat([Folder, '/../*/', Name], Pattern),
    expand_file_name(Pattern, Files),
    member(File, Files),
    \+ same_file(File, Own),
    !.

names_the_remedy(Errors) :-
    assertion(contains(Errors, "`make")),
    assertion(contains(Errors, "pack_rebuild(setlog_rs)")).

:- begin_tests(library).

test(built_for_another_version_only) :-
    library_file(Own),
    loading_reports([80402-Own], Errors),
    assertion(contains(Errors, "has not been built for this version")),
    names_the_remedy(Errors).
test(copied_from_another_version, condition(library_of_another_prolog(_))) :-
    library_of_another_prolog(File),
    current_prolog_flag(version, Version),
    loading_reports([Version-File], Errors),
    assertion(contains(Errors, "setlog_rs cannot use")),
    names_the_remedy(Errors).
test(damaged) :-
    checkout_file('pack.pl', File),
    current_prolog_flag(version, Version),
    loading_reports([Version-File], Errors),
    assertion(contains(Errors, "setlog_rs cannot use")),
    names_the_remedy(Errors).
% The swipl crate asks this while it is built, and parses all that is printed.
test(the_build_skips_the_init_file, Outputs == [Noisy, Plain]) :-
    current_prolog_flag(executable, Prolog),
    current_prolog_flag(version, Version),
    number_string(Version, Plain),
    string_concat("hello", Plain, Noisy),
    checkout_file('scripts/plain-swipl', Script),
    Question = ['-g', 'current_prolog_flag(version, V), writeq(V)', '-g', halt],
    with_files(['swi-prolog/init.pl'-":- write(hello)."], Folder,
               findall(Output,
                       ( member(Program-Arguments, [Prolog-Question, path(sh)-[Script|Question]]),
                         run_program(Program, Arguments,
                                     [environment(['XDG_CONFIG_HOME'=Folder, 'SETLOG_SWIPL'=Prolog])],
                                     ran(0, Output, _))
                       ),
                       Outputs)).
test(help, [forall(member(Library-Topic, [clpset-un/3, setlog-rsetlog/5])), condition(exists_source(library(help)))]) :-
    format(string(Goal), "use_module(library(~w)), use_module(library(help)), help(~w)", [Library, Topic]),
    run_prolog([], Goal, Ran),
    assertion(Ran = ran(0, _, "")).

:- end_tests(library).

:- begin_tests(timer).

test(no_thread_is_left, [ forall(member(Goal-Result, [ prolog_call(true)-success,
                                                        prolog_call(member(_, [a,b]))-success,
                                                        prolog_call(fail)-failure,
                                                        prolog_call(sleep(600))-time_out
                                                      ])),
                           After == Before
                         ]) :-
    threads(Before),
    ( Result == time_out -> Ms = 20 ; Ms = 600000 ),
    rsetlog(Goal, Ms, _, Result, []),
    threads(After),
    !.
test(fork, Output == "time_out\nexited(0)\n") :-
    prints([], "use_module(library(unix)), rsetlog(prolog_call(true), 600000, _, success, []), fork(Child),
                (   Child == child
                ->  rsetlog(prolog_call(sleep(600)), 20, _, R, []), writeln(R)
                ;   wait(Child, Status), writeln(Status)
                )", Output).

:- end_tests(timer).

:- begin_tests(no_threads).

test(timed_goals, Output == "[success,time_out,time_out,time_out]") :-
    endless(Formula),
    format(string(Goal),
           "findall(R, ( member(G-Ms, [ prolog_call(true)-600000,
                                        prolog_call(sleep(600))-20,
                                        prolog_call(( catch(sleep(600), _, true), sleep(600) ))-20,
                                        &(prolog_call(true), ~k)-20
                                      ]),
                         rsetlog(G, Ms, _, R, [])
                       ), Rs), print(Rs)", [Formula]),
    prints(['--no-threads'], Goal, Output).
test(a_large_answer) :-
    prints(['--no-threads'], "numlist(1, 4000, L), format(string(G), 'X = ~w', [L]), setlog_str(G, E), write(E)",
           Output),
    contains(Output, "3999,4000]").
test(commands, forall(member(Arguments, [[verify, 'examples/specs/car_park.slog'], [test, 'tests/prolog/fixtures/suite']]))) :-
    current_prolog_flag(executable, Prolog),
    checkout_file('.', Root),
    format(string(Wrapper), "#!/bin/sh~nexec '~w' --no-threads \"$@\"~n", [Prolog]),
    with_files([swipl-Wrapper], Folder,
               ( directory_file_path(Folder, swipl, Script),
                 chmod(Script, +x),
                 setlog_command(Arguments, [cwd(Root), environment(['SWIPL'=Script])], Ran)
               )),
    assertion(Ran = ran(0, _, _)).

:- end_tests(no_threads).

:- begin_tests(arithmetic_flags).

test(values_stay, [forall(member(Flag, [prefer_rationals, iso])), Values == [0.5, 2, 0.5, 8, 1]]) :-
    with_flag(Flag, maplist(set_is, Values, [1/2, 4/2, 2 ** -1, 2 ** 3, ceiling(1/3)])).
test(the_flag_stays, Still == true) :-
    with_flag(prefer_rationals,
              ( catch(set_is(_, log(1/2 - 1)), error(evaluation_error(_), _), true),
                current_prolog_flag(prefer_rationals, Still)
              )).

:- end_tests(arithmetic_flags).
