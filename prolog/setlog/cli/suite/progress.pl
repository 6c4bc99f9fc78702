:- module(setlog_suite_progress,
          [ start_progress/1,
            print_progress/2,
            print_library/1,
            print_skipped/1,
            print_summary/1
          ]).
:- use_module(grade).
:- autoload(library(aggregate), [aggregate_all/3]).
:- autoload(library(lists), [member/2]).

/** <module> What bin/setlog test prints

Failures appear as they happen. A terminal also gets a counter, which stays on the last line.
*/

:- dynamic counter/4.                   % done, failed, total, start time

%!  start_progress(+Total:nonneg) is det.

start_progress(Total) :-
    get_time(Start),
    retractall(counter(_, _, _, _)),
    assertz(counter(0, 0, Total, Start)).

%!  print_progress(+Run, +Verbose:boolean) is det.
%
%   Counts a finished Run. Any thread may call it.

print_progress(Run, Verbose) :-
    with_mutex(setlog_suite_progress, count_run(Run, Verbose)).

count_run(Run, Verbose) :-
    once(retract(counter(Done0, Failed0, Total, Start))),
    Done is Done0 + 1,
    ( is_failed(Run) -> Failed is Failed0 + 1 ; Failed = Failed0 ),
    assertz(counter(Done, Failed, Total, Start)),
    (   ( Verbose == true ; is_failed(Run) )
    ->  print_run(Run)
    ;   true
    ),
    on_terminal("\r~d/~d, ~d failed", [Done, Total, Failed]).

print_run(Run) :-
    Run = run(File:Line, Name, _, _, Seconds),
    grade(Run, Grade),
    memberchk(Grade-Word, [passed-ok, improved-improved, undecided-undecided, failed-'FAILED', error-'ERROR']),
    run_remark(Run, Remark),
    print_line("~w ~w:~d: ~w: ~s (~1f ms)", [Word, File, Line, Name, Remark, Seconds * 1000]).

print_line(Format, Arguments) :-
    on_terminal("\r\e[K", []),
    format(user_output, "~@~n", [format(Format, Arguments)]),
    flush_output(user_output).

on_terminal(Format, Arguments) :-
    (   stream_property(user_error, tty(true))
    ->  format(user_error, Format, Arguments),
        flush_output(user_error)
    ;   true
    ).

%!  print_library(+File) is det.

print_library(File) :-
    print_line("Library: ~w", [File]).

%!  print_skipped(+Skipped:list) is det.

print_skipped(Skipped) :-
    forall(member(no_label(File), Skipped),
           print_line("Skipped ~w: expected.txt has no line for it", [File])),
    forall(member(no_script(Folder, Name), Skipped),
           print_line("Skipped ~w: ~w has no ~w.pl", [Name, Folder, Name])).

%!  print_summary(+Runs:list) is det.

print_summary(Runs) :-
    once(counter(Done, Failed, _, Start)),
    get_time(End),
    count_grade(improved, Runs, Improved),
    count_grade(undecided, Runs, Undecided),
    (   Improved + Undecided > 0
    ->  print_line("Of the goals labelled time_out or maybe: ~d improved, ~d still undecided", [Improved, Undecided])
    ;   true
    ),
    aggregate_all(max(Seconds, Name), member(run(_, Name, _, _, Seconds), Runs), max(Longest, Slowest)),
    print_line("Took ~2f s; the slowest goal was ~w, ~1f ms", [End - Start, Slowest, Longest * 1000]),
    Passed is Done - Failed,
    print_line("~d passed, ~d failed", [Passed, Failed]).
