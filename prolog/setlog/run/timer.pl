:- module(setlog_timer,
          [ within_time/3,              % +Ms, :Goal, -Outcome
            check_time/0,
            give_up/0
          ]).

/** <module> Time limits for goals that run in Prolog

One thread, started on first use, signals the threads whose limit has passed,
and goes on doing so in case the goal catches the exception. library(time) is
not used because loading it takes a quarter of the whole start-up budget.

Prolog holds signals back while it loads a file, so the interpreter also calls
check_time/0 itself.
*/

:- use_module(library(lists), [member/2]).

:- meta_predicate within_time(+, 0, -).

:- dynamic armed/2.                     % Deadline, Thread
:- volatile armed/2.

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

%!  give_up is det.
%
%   Leaves the goal of the innermost within_time/3, as if its limit had passed.

give_up :-
    throw(setlog_time_out(_)).

arm(Timer) :-
    arg(2, Timer, Ms),
    get_time(Now),
    Deadline is Now + Ms / 1000,
    thread_self(Me),
    assertz(armed(Deadline, Me), Reference),
    nb_setarg(3, Timer, Deadline),
    nb_setarg(4, Timer, Reference),
    (   is_thread(setlog_timer) -> true ; with_mutex(setlog_timer, start_watching) ),
    thread_send_message(setlog_timer, armed).

disarm(Timer) :-
    arg(4, Timer, Reference),
    nb_setarg(4, Timer, none),
    (   Reference == none -> true ; erase(Reference) ).

start_watching :-
    (   is_thread(setlog_timer)
    ->  true
    ;   thread_create(watch, _, [alias(setlog_timer), detached(true), debug(false)])
    ).

watch :-
    repeat,
    get_time(Now),
    forall(( armed(Deadline, Thread), Deadline =< Now ),
           catch(thread_signal(Thread, check_time), error(existence_error(_, _), _), true)),
    findall(Deadline, armed(Deadline, _), Deadlines),
    (   msort(Deadlines, [Soonest|_])
    ->  Wait is min(3600, max(Soonest - Now, 0.01)),
        thread_get_message(setlog_timer, _, [timeout(Wait)])
    ;   thread_get_message(_)
    ),
    fail.
