:- module(bench_solvers,
          [ solvers/2,
            goal_timeout/2,
            with_solver/3,
            time_job/3,
            is_decided/1,
            check_verdict/4
          ]).
:- use_module(library(option)).
:- use_module(library(process)).
:- use_module(report).

/** <module> Driving worker.pl

A solver that overruns its time limit, or dies, is replaced by a fresh one.
*/

:- meta_predicate with_solver(+, -, 0).

%!  solvers(+Options:list, -Solvers:list) is det.
%
%   Solvers has solver(Name, File) for ours and then, if Options name it, for {log}.

solvers(Options, [solver(setlog_rs, Ours)|Peers]) :-
    project_file('prolog/setlog.pl', Ours),
    (   option(peer(Given), Options)
    ->  absolute_file_name(Given, Peer),
        Peers = [solver('{log}', Peer)]
    ;   Peers = []
    ).

%!  goal_timeout(+Options:list, -Ms:positive_integer) is det.

goal_timeout(Options, Ms) :-
    sized(Options, 1000, 4000, Default),
    option(timeout(Ms), Options, Default).

%!  with_solver(+Solver, -Worker, :Goal) is semidet.

with_solver(solver(_, File), Worker, Goal) :-
    Worker = worker(File, none),
    call_cleanup(once(Goal), stop(Worker)).

%!  time_job(+Worker, +Job, -Timed) is det.
%
%   Timed is timed(Result, CpuMs) for a Job of worker.pl.

time_job(Worker, Job, Timed) :-
    running(Worker, child(_, Jobs, Replies)),
    format(Jobs, "~k.~n", [Job]),
    flush_output(Jobs),
    arg(2, Job, Timeout),
    Patience is Timeout / 1000 * 1.5 + 1,
    set_stream(Replies, timeout(Patience)),
    catch(read(Replies, Reply), error(timeout_error(_, _), _), Reply = overran),
    (   Reply = timed(_, _)
    ->  Timed = Reply
    ;   stop(Worker),
        Ms is float(Timeout),
        ( Reply == overran -> Timed = timed(time_out, Ms) ; Timed = timed(crashed, Ms) )
    ).

running(worker(_, Child), Child) :-
    Child \== none,
    !.
running(Worker, Child) :-
    Worker = worker(File, _),
    Child = child(Process, Jobs, Replies),
    current_prolog_flag(executable, Prolog),
    project_file('bench/worker.pl', Script),
    file_directory_name(File, Folder),          % {log} finds its parts in the working directory
    process_create(Prolog, ['-f', none, '-g', 'bench_worker:serve', '-t', halt, Script, --, File],
                   [cwd(Folder), stdin(pipe(Jobs)), stdout(pipe(Replies)), stderr(null), process(Process)]),
    nb_setarg(2, Worker, Child),
    (   read(Replies, ready)
    ->  true
    ;   throw(error(format("~w does not load as a solver", [File]), _))
    ).

stop(Worker) :-
    (   arg(2, Worker, child(Process, Jobs, Replies))
    ->  process_kill(Process, kill),
        process_wait(Process, _),
        close(Jobs, [force(true)]),
        close(Replies),
        nb_setarg(2, Worker, none)
    ;   true
    ).

%!  is_decided(+Result) is semidet.

is_decided(success).
is_decided(failure).

%!  check_verdict(+Solver, +Name, +Expected, +Result) is det.
%
%   Reports it if our solver gave anything but Expected or an honest "do not know".

check_verdict(Solver, Name, Expected, Result) :-
    (   Solver = solver(setlog_rs, _),
        \+ memberchk(Result, [Expected, time_out, maybe])
    ->  wrong("~w gave ~w, not ~w", [Name, Result, Expected])
    ;   true
    ).
