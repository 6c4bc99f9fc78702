:- module(setlog_parallel,
          [ map_in_parallel/4           % :Work, :Report, +Inputs, -Outputs
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Work on every core, reported in order
*/

:- meta_predicate map_in_parallel(2, 2, +, -).

%!  map_in_parallel(:Work, :Report, +Inputs:list, -Outputs:list) is semidet.
%
%   As maplist(Work, Inputs, Outputs).  The calling thread runs
%   call(Report, Input, Output) on each as soon as all before it are done.

map_in_parallel(Work, Report, Inputs, Outputs) :-
    current_prolog_flag(threads, false),
    !,
    maplist(work_and_report(Work, Report), Inputs, Outputs).
map_in_parallel(Work, Report, Inputs, Outputs) :-
    current_prolog_flag(cpu_count, Cores),
    length(Inputs, Count),
    Threads is min(Cores, Count),
    length(Workers, Threads),
    setup_call_cleanup(
        ( message_queue_create(Jobs),
          message_queue_create(Done),
          forall(nth1(Number, Inputs, Input), thread_send_message(Jobs, Number-Input)),
          maplist(thread_create(work(Work, Jobs, Done)), Workers)
        ),
        once(foldl(collect(Report, Done), Inputs, Outputs, 1, _)),
        ( maplist(stop, Workers),
          maplist(message_queue_destroy, [Jobs, Done])
        )).

% A thread would have worked on a copy.
work_and_report(Work, Report, Input, Output) :-
    findall(Result, once(call(Work, Input, Result)), [Output]),
    once(call(Report, Input, Output)).

work(Work, Jobs, Done) :-
    (   thread_get_message(Jobs, Number-Input, [timeout(0)])
    ->  (   catch(call(Work, Input, Output), Ball, true)
        ->  ( var(Ball) -> Result = output(Output) ; Result = thrown(Ball) )
        ;   Result = failed
        ),
        thread_send_message(Done, Number-Result),
        Ball \== stop_working,
        work(Work, Jobs, Done)
    ;   true
    ).

collect(Report, Done, Input, Output, Number, Next) :-
    thread_get_message(Done, Number-Result),
    (   Result = thrown(Ball)
    ->  throw(Ball)
    ;   Result = output(Output)
    ),
    call(Report, Input, Output),
    Next is Number + 1.

% A worker that has finished can no longer be signalled.
stop(Worker) :-
    catch(thread_signal(Worker, throw(stop_working)), error(existence_error(_, _), _), true),
    thread_join(Worker, _).
