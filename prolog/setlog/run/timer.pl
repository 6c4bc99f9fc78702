:- module(setlog_timer,
          [ within_time/3,              % +Ms, :Goal, -Outcome
            check_time/0,
            has_time_limit/0,
            give_up/0
          ]).

/** <module> Time limits for goals that run in Prolog

While a goal runs, a thread of its own waits for the limit. It then signals the
goal, and goes on doing so in case the goal catches the exception. It has ended
by the time the goal gives an answer, since fork/1 allows no other thread.

library(time) is used only where there are no threads, because loading it takes
a quarter of the whole start-up budget.

Prolog holds signals back while it loads a file, so the interpreter also calls
check_time/0 itself.
*/

:- use_module(library(lists), [member/2]).
:- use_module(loading, [autoloading/0]).
:- autoload(library(time),
            [alarm_at/4, current_alarm/4, install_alarm/2, remove_alarm/1, uninstall_alarm/1]).

:- meta_predicate within_time(+, 0, -).

%!  within_time(+Ms, :Goal, -Outcome) is nondet.
%
%   Outcome is `done` for each answer of Goal, or `time_out` once the search for
%   one has taken Ms milliseconds. Ms may be `inf`.

within_time(inf, Goal, Outcome) :-
    !,
    catch(( Goal, Outcome = done ), setlog_time_out(inf), Outcome = time_out).
within_time(Ms, Goal, Outcome) :-
    (   nb_current('$setlog_timers', Outer) -> true ; Outer = [] ),
    length(Outer, Depth),
    Timer = timer(Depth, Ms, 0, none),
    catch(( setup_call_cleanup(arm(Timer), timed(Goal, Timer, Outer), disarm(Timer)),
            Outcome = done
          ),
          setlog_time_out(Depth),
          Outcome = time_out).

timed(Goal, Timer, Outer) :-
    b_setval('$setlog_timers', [Timer|Outer]),
    call_cleanup(Goal, Last = true),
    b_setval('$setlog_timers', Outer),
    (   Last == true
    ->  true
    ;   (   disarm(Timer)
        ;   arm(Timer), fail
        )
    ).

%!  check_time is det.
%
%   Leaves the goal of within_time/3 if its limit has passed.

check_time :-
    (   nb_current('$setlog_timers', [Innermost|Outer]),
        get_time(Now),
        member(timer(Depth, _, Deadline, _), [Innermost|Outer]),
        Now >= Deadline
    ->  throw(setlog_time_out(Depth))
    ;   true
    ).

%!  has_time_limit is semidet.

has_time_limit :-
    nb_current('$setlog_timers', [_|_]).

%!  give_up is det.
%
%   Leaves the goal of the innermost within_time/3, as if its limit had passed.

give_up :-
    throw(setlog_time_out(_)).

% Seconds between the signals to a goal that goes on past its limit.
reminder(0.01).

% No signal may come between starting or stopping a watcher and recording that.
arm(Timer) :-
    arg(2, Timer, Ms),
    get_time(Now),
    Deadline is Now + Ms / 1000,
    nb_setarg(3, Timer, Deadline),
    sig_atomic(( start_watcher(Deadline, Watcher), nb_setarg(4, Timer, Watcher) )).

disarm(Timer) :-
    arg(4, Timer, Watcher),
    sig_atomic(( nb_setarg(4, Timer, none), stop_watcher(Watcher) )).

start_watcher(Deadline, Watcher) :-
    (   current_prolog_flag(threads, true)
    ->  thread_self(Me),
        thread_create(watch(Me, Deadline), Thread, [debug(false)]),
        Watcher = thread(Thread)
    ;   alarm_at(Deadline, ring, Alarm, []),
        Watcher = alarm(Alarm)
    ).

% Halting ends the threads in any order.
stop_watcher(none).
stop_watcher(thread(Thread)) :-
    catch(thread_send_message(Thread, stop), error(existence_error(_, _), _), true),
    thread_join(Thread, _).
stop_watcher(alarm(Alarm)) :-
    remove_alarm(Alarm).

% A thread that was ended by thread_exit/1 may not have stopped its watcher.
watch(Watched, Deadline) :-
    thread_self(Me),
    get_time(Now),
    Wait is max(0, min(3600, Deadline - Now)),
    (   thread_get_message(Me, stop, [timeout(Wait)])
    ->  true
    ;   Wait > 0
    ->  watch(Watched, Deadline)
    ;   catch(thread_signal(Watched, interrupt), error(existence_error(_, _), _), fail)
    ->  reminder(Pause),
        Next is Now + Pause,
        watch(Watched, Next)
    ;   thread_detach(Me)
    ).

ring :-
    reminder(Pause),
    forall(current_alarm(_, setlog_timer:ring, Alarm, done),
           ( uninstall_alarm(Alarm), install_alarm(Alarm, Pause) )),
    interrupt.

% A reminder follows.
interrupt :-
    (   autoloading -> true ; check_time ).
