/*  Runs the plunit files test_<topic>.pl of this folder, on every core.

        swipl tests/prolog/run.pl [TOPIC...]

    Each file gets a process of its own, since the {log} program and its options are
    global. A warning fails a file, as an error does. The scripts that tests call use the
    same Prolog as this one.
*/
:- module(test_runner, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(process)).
:- use_module(library(thread)).

:- initialization(main, main).

main(['--one', File]) :-
    !,
    run_here(File).
main(Topics) :-
    current_prolog_flag(executable, Prolog),
    setenv('SWIPL', Prolog),
    test_files(Topics, Files),
    maplist(run_goal, Files, Counts, Goals),
    current_prolog_flag(cpu_count, Cores),
    concurrent(Cores, Goals, []),
    aggregate_all(sum(P)-sum(F), member(P-F, Counts), Passed-Failed),
    format("~d passed, ~d failed~n", [Passed, Failed]),
    (   Failed =:= 0, Passed > 0
    ->  true
    ;   halt(1)
    ).

run_goal(File, Count, run_apart(File, Count)).

in_this_folder(Name, Path) :-
    module_property(test_runner, file(Runner)),
    absolute_file_name(Name, Path, [relative_to(Runner)]).

test_files([], Files) :-
    !,
    in_this_folder('.', Folder),
    findall(File, directory_member(Folder, File, [matches('test_*.pl')]), Found),
    msort(Found, Files).
test_files(Topics, Files) :-
    maplist(topic_file, Topics, Files).

topic_file(Topic, File) :-
    atomic_list_concat([test_, Topic, '.pl'], Name),
    in_this_folder(Name, File).

run_apart(File, Passed-Failed) :-
    get_time(Start),
    run_process(File, Status, Output),
    get_time(End),
    reported_counts(Output, Passed, Reported),
    (   Status == exit(0), Passed > 0
    ->  Failed = Reported
    ;   Failed is max(1, Reported)
    ),
    (   Failed =:= 0
    ->  Details = ""
    ;   format(string(Details), "~s(~w)~n", [Output, Status])
    ),
    file_base_name(File, Name),
    with_mutex(test_output,
               format("~s~w~t~32|~t~d~37| ok~t~d~44| not ok~t~1f~59| s~n",
                      [Details, Name, Passed, Failed, End - Start])).

run_process(File, Status, Output) :-
    current_prolog_flag(executable, Prolog),
    in_this_folder('run.pl', Runner),
    in_this_folder('../..', Root),
    format(atom(Library), "library=~w/prolog", [Root]),
    process_create(Prolog,
                   [ '-f', none, '--no-packs', '--on-error=status', '--on-warning=status',
                     '-p', Library, Runner, '--one', file(File)
                   ],
                   [cwd(Root), stdin(null), stdout(pipe(Out)), stderr(pipe(Out)), process(Process)]),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Process, Status).

reported_counts(Output, Passed, Failed) :-
    split_string(Output, "\n", "", Lines),
    reverse(Lines, Backwards),
    (   member(Line, Backwards),
        split_string(Line, " ", "", ["counts:", PassedText, FailedText])
    ->  number_string(Passed, PassedText),
        number_string(Failed, FailedText)
    ;   Passed = 0,
        Failed = 0
    ).

:- dynamic summary/1.
:- multifile user:message_hook/3.

user:message_hook(plunit(Summary), silent, _) :-
    is_dict(Summary),
    asserta(summary(Summary)),
    fail.

run_here(File) :-
    use_module(user:library(plunit)),
    load_files(user:File, []),
    (   plunit:run_tests
    ->  AllPassed = true
    ;   AllPassed = false
    ),
    once(summary(Summary)),
    format(user_output, "~ncounts: ~d ~d~n", [Summary.passed, Summary.failed]),
    (   AllPassed == true
    ->  true
    ;   halt(1)
    ).
