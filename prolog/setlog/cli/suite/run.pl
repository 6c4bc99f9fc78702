:- module(setlog_suite_run, [suite_main/3]).
:- use_module(discover).
:- use_module(grade).
:- use_module(progress).
:- use_module('../arguments', [last_option/3]).
:- use_module('../../program/rules', [reset_program/0]).
:- use_module('../../run/loader', [add_library/1]).
:- use_module('../../program/options', [execution_option/1]).
:- use_module('../../run/answers', [run_query/6]).
:- autoload(junit, [write_junit/2]).
:- autoload(library(apply), [maplist/2, maplist/3, maplist/4, partition/4]).
:- autoload(library(filesex), [directory_file_path/3]).
:- autoload(library(lists), [append/2, append/3, member/2]).
:- autoload(library(pairs), [group_pairs_by_key/2]).
:- autoload(library(thread), [concurrent/3]).

/** <module> bin/setlog test

All threads share one {log} program, so tests run in batches: those that need the same
libraries and programs run together.
*/

default_timeout(10000).

%!  suite_main(+Paths:list(atom), +Options:list, -Status:between(0,1)) is det.
%
%   @error setlog_suite(no_tests(Paths))

suite_main(Paths, Options, Status) :-
    discover_tests(Paths, Tests, Skipped),
    print_skipped(Skipped),
    (   Tests == []
    ->  throw(error(setlog_suite(no_tests(Paths)), _))
    ;   true
    ),
    forall(member(lib(Library), Options), add_library(Library)),     % a bad one stops the run
    (   memberchk(junit(_), Options)
    ->  last_option(junit(Report), Options, _),
        setup_call_cleanup(open(Report, write, Out, [encoding(utf8)]),
                           ( run_tests(Tests, Options, Runs), write_junit(Out, Runs) ),
                           close(Out))
    ;   run_tests(Tests, Options, Runs)
    ),
    (   member(Run, Runs), is_failed(Run)
    ->  Status = 1
    ;   Status = 0
    ).

run_tests(Tests, Options, Runs) :-
    maplist(plan(Options), Tests, Plans),
    keysort(Plans, Sorted),
    group_pairs_by_key(Sorted, Batches),
    length(Tests, Total),
    start_progress(Total),
    maplist(run_batch(Options), Batches, PerBatch),
    append(PerBatch, Runs),
    print_summary(Runs).

%   A plan is needs(Libraries, Commands)-Test. The options that a script sets go with its
%   goal, and its other commands become needs.

plan(_, Test, needs([], [])-Test) :-
    Test = test(_, _, _, broken(_)),
    !.
plan(Options, test(File:Line, Name, Label, Job0), needs(Libraries, Commands)-test(File:Line, Name, Label, Job)) :-
    Job0 = goal(Goal, VarNames, OwnTimeout, OwnOptions, Setup),
    libraries(File, Options, Libraries),
    partition(execution_option, Setup, SetOptions, Commands0),
    maplist(beside(File), Commands0, Commands),
    (   is_list(OwnOptions)
    ->  append(SetOptions, OwnOptions, GoalOptions)
    ;   SetOptions == []
    ->  GoalOptions = OwnOptions
    ;   GoalOptions = SetOptions                % try(...) changes no verdict
    ),
    (   integer(OwnTimeout)
    ->  Default = OwnTimeout
    ;   default_timeout(Default)
    ),
    last_option(timeout(Timeout), Options, Default),
    Job = goal(Goal, VarNames, Timeout, GoalOptions).

libraries(File, Options, Libraries) :-
    findall(Library, member(lib(Library), Options), Given),
    (   Given == [],
        \+ file_name_extension(_, cases, File),
        library_folder(File, Folder),
        directory_file_path(Folder, 'setloglib.slog', Found),
        exists_file(Found)
    ->  Libraries = [Found]
    ;   Libraries = Given
    ).

library_folder(File, Folder) :-
    absolute_file_name(File, Path),
    file_directory_name(Path, Own),
    (   Folder = Own
    ;   folder_above(Own, Folder),
        \+ current_prolog_flag(tmp_dir, Folder)     % anybody may have left a file there
    ;   absolute_file_name('.', Folder)
    ).

folder_above(Folder, Above) :-
    file_directory_name(Folder, Parent),
    Parent \== Folder,
    ( Above = Parent ; folder_above(Parent, Above) ).

% A script names its programs from its own folder.
beside(Script, Command0, Command) :-
    (   compound(Command0),
        compound_name_arguments(Command0, Name, [Program|Rest]),
        memberchk(Name, [consult, add_lib]),
        atomic(Program),
        file_directory_name(Script, Folder),
        directory_file_path(Folder, Program, Path),
        exists_file(Path)
    ->  compound_name_arguments(Command, Name, [Path|Rest])
    ;   Command = Command0
    ).

run_batch(Options, needs(Libraries, Commands)-Tests0, Runs) :-
    reset_program,
    catch(( forall(member(Library, Libraries), ( print_library(Library), add_library(Library) )),
            forall(member(Command, Commands), ignore(silently(run_query(Command, [], inf, [], _, _)))),
            Tests = Tests0
          ),
          error(Formal, Context),
          maplist(break(error(Formal, Context)), Tests0, Tests)),
    last_option(verbose(Verbose), Options, false),
    maplist(test_goal(Verbose), Tests, Runs, Goals),
    current_prolog_flag(cpu_count, Cores),
    last_option(jobs(Jobs), Options, Cores),
    (   current_prolog_flag(threads, true) -> concurrent(Jobs, Goals, []) ; maplist(once, Goals) ).

break(Error, test(Place, Name, Label, _), test(Place, Name, Label, broken(Error))).

test_goal(Verbose, Test, Run, run_test(Verbose, Test, Run)).

run_test(Verbose, test(Place, Name, Label, Job), Run) :-
    get_time(Start),
    job_result(Job, Result),
    get_time(End),
    Seconds is End - Start,
    Run = run(Place, Name, Label, Result, Seconds),
    print_progress(Run, Verbose).

job_result(broken(Error), raised(Error)).
job_result(goal(Goal, VarNames, Timeout, Options), Result) :-
    (   catch(silently(run_query(Goal, VarNames, Timeout, Options, _, Found)), Error, Found = raised(Error))
    ->  Result = Found
    ;   Result = failure
    ).

:- meta_predicate silently(0).

silently(Goal) :-
    with_output_to(string(_), Goal).

:- multifile prolog:error_message//1.

prolog:error_message(setlog_suite(no_tests(Paths))) -->
    { atomic_list_concat(Paths, ', ', List) },
    ['No tests in ~w: expected .cases files, .lgt files, or scripts beside an expected.txt'-[List]].
