:- module(setlog_progress,
          [ with_progress/1,            % :Goal
            start_stage/2,              % +Name, +Tasks
            as_task/2,                  % +Name, :Goal
            doing/2,                    % +Format, +Arguments
            above_progress/1            % :Goal
          ]).

/** <module> The line that shows how far a long verification has come

It goes to the standard error, and only if that is a terminal.  A thread keeps it up to date; without
threads it changes only when there is news.
*/

:- meta_predicate
    with_progress(0),
    as_task(+, 0),
    above_progress(0).

:- dynamic
    started/1,                          % Time
    stage/3,                            % Name, Done, Total
    task/3,                             % Thread, Name, Activity
    drawn/0.

quiet_seconds(0.5).
seconds_between_updates(0.2).

%!  with_progress(:Goal) is semidet.

with_progress(Goal) :-
    (   stream_property(user_error, tty(true)),
        \+ getenv('TERM', dumb)
    ->  setup_call_cleanup(start(Ticker), once(Goal), stop(Ticker))
    ;   once(Goal)
    ).

start(Ticker) :-
    get_time(Now),
    assertz(started(Now)),
    ( current_prolog_flag(threads, true) -> thread_create(tick, Ticker) ; Ticker = none ).

stop(Ticker) :-
    (   Ticker == none
    ->  true
    ;   thread_send_message(Ticker, stop),
        thread_join(Ticker, _)
    ),
    erase_line,
    retractall(started(_)),
    retractall(stage(_, _, _)).

tick :-
    thread_self(Me),
    seconds_between_updates(Seconds),
    (   thread_get_message(Me, stop, [timeout(Seconds)])
    ->  true
    ;   with_mutex(setlog_progress, draw),
        tick
    ).

%!  start_stage(+Name, +Tasks:nonneg) is det.

start_stage(Name, Tasks) :-
    news(( retractall(stage(_, _, _)), assertz(stage(Name, 0, Tasks)) )).

%!  as_task(+Name, :Goal) is semidet.
%
%   Goal is one of the tasks of the current stage.

as_task(Name, Goal) :-
    thread_self(Me),
    setup_call_cleanup(news(assertz(task(Me, Name, ""))), once(Goal), news(finish(Me))).

finish(Thread) :-
    retractall(task(Thread, _, _)),
    retract(stage(Name, Done, Total)),
    More is Done + 1,
    assertz(stage(Name, More, Total)).

%!  doing(+Format, +Arguments:list) is det.
%
%   Says what the task of this thread is at.

doing(Format, Arguments) :-
    thread_self(Me),
    news(( retract(task(Me, Name, _)),
           format(string(Activity), ": ~@", [format(Format, Arguments)]),
           asserta(task(Me, Name, Activity))
         )).

:- meta_predicate news(0).

news(Change) :-
    (   started(_)
    ->  with_mutex(setlog_progress, ignore(Change)),
        ( current_prolog_flag(threads, true) -> true ; draw )
    ;   true
    ).

%!  above_progress(:Goal) is semidet.
%
%   Goal prints whole lines, which are kept clear of the line of progress.

above_progress(Goal) :-
    with_mutex(setlog_progress, ( erase_line, Goal, flush_output )).

draw :-
    (   started(Start),
        get_time(Now),
        quiet_seconds(Quiet),
        Now - Start >= Quiet,
        stage(Stage, Done, Total),
        task(_, Name, Activity)
    ->  Seconds is floor(Now - Start),
        format(string(Line), "[~d s] ~w: ~d of ~d done, at ~w~s", [Seconds, Stage, Done, Total, Name, Activity]),
        % With wrapping off, a line that is too long can still be erased.
        format(user_error, "\r\e[K\e[?7l~s\e[?7h\r", [Line]),
        flush_output(user_error),
        ( drawn -> true ; assertz(drawn) )
    ;   true
    ).

erase_line :-
    (   retract(drawn)
    ->  format(user_error, "\r\e[K\r", []),
        flush_output(user_error)
    ;   true
    ).
