/*  Times jobs on one solver, ours or {log}, in a process that holds nothing else.

        swipl -g bench_worker:serve bench/worker.pl -- SOLVER

    Reads first(Goal, TimeoutMs) or all(Goal, TimeoutMs) terms, and answers each with
    timed(Result, CpuMs).
*/
:- module(bench_worker, [serve/0]).
:- use_module(library(aggregate)).

serve :-
    current_prolog_flag(argv, [Solver]),
    keep_output(Replies),
    load_files(user:Solver, []),
    prompt(_, ''),
    run(first(un({1}, {2}, _), 10000), _),      % autoloading is not timed
    reply(Replies, ready),
    repeat,
    read_term(user_input, Job, [module(system)]),
    (   Job == end_of_file
    ->  halt(0)
    ;   statistics(process_cputime, Start),
        catch(run(Job, Result), _, Result = error),
        statistics(process_cputime, End),
        Ms is (End - Start) * 1000,
        reply(Replies, timed(Result, Ms)),
        fail
    ).

% What a solver prints must not get among the replies.
keep_output(Replies) :-
    stream_property(Replies, alias(user_output)),
    open_null_stream(Null),
    set_stream(Null, alias(user_output)),
    set_output(Null).

reply(Replies, Term) :-
    format(Replies, "~q.~n", [Term]),
    flush_output(Replies).

run(first(Goal, Timeout), Result) :-
    (   solver_call(rsetlog, Goal, Timeout, Found, [])
    ->  Result = Found
    ;   Result = error
    ).
run(all(Goal, Timeout), Result) :-
    aggregate_all(bag(Found), solver_call(setlog, Goal, Timeout, Found, [mode(solver)]), Results),
    (   memberchk(time_out, Results)
    ->  Result = time_out
    ;   length(Results, Count),
        Result = answers(Count)
    ).

solver_call(Entry, Goal, Timeout, Result, Options) :-
    call(user:Entry, Goal, Timeout, _, Result, Options).
