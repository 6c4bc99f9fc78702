:- module(bench_cases, [bench_cases/1, bench_proofs/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(solution_sequences)).
:- use_module('../prolog/setlog/cli/suite/forms').
:- use_module(cactus).
:- use_module(report).
:- use_module(solvers).

/** <module> The case files: CPU time of rsetlog/5 to the first answer of each goal
*/

%!  bench_cases(+Options:list) is det.

bench_cases(Options) :-
    option(suite(Folder), Options, '../shared/suite'),
    (   case_files(Folder, Files)
    ->  solvers(Options, Solvers),
        maplist(bench_file(Solvers, Options), Files, PerFile),
        append(PerFile, Rows),
        save_rows('cases.tsv', Rows),
        save_plot(Solvers, Rows, Options)
    ;   heading("cases: skipped, no .cases file in ~w", [Folder])
    ).

%!  bench_proofs(+Options:list) is det.
%
%   The hard goals, at 2 s each and with no peer: what counts is how many are decided.

bench_proofs(Options) :-
    option(proofs(Folder), Options, '../shared/targets/proofs'),
    (   case_files(Folder, Found)
    ->  true
    ;   heading("proofs: skipped the files of ~w, which has none", [Folder]),
        Found = []
    ),
    project_file('tests/prolog/fixtures/sequences.cases', Laws),
    append(Found, [Laws], Files),
    sized(Options, 200, 2000, Default),
    option(timeout(Timeout), Options, Default),
    heading("proofs: ~d ms a goal at most; the times are of the goals that were decided", [Timeout]),
    row('', [goals, decided, wrong, 'total ms', 'median ms', 'slowest ms']),
    maplist(bench_proof_file(Options, Timeout), Files, PerFile),
    append(PerFile, Rows),
    save_rows('proofs.tsv', Rows).

bench_proof_file(Options, Timeout, File, Rows) :-
    first_tests(File, Options, 3, Tests),
    solvers([], [Ours]),
    with_solver(Ours, Worker, maplist(time_test(Ours, Worker, Timeout), Tests, Rows)),
    length(Rows, Count),
    include(is_right, Rows, Decided),
    length(Decided, Right),
    aggregate_all(count, ( member(Row, Rows), is_wrong(Row) ), Wrong),
    (   times(Decided, Total, Median, Slowest-_) -> Times = [Total, Median, Slowest] ; Times = [] ),
    file_base_name(File, Base),
    row(Base, [Count, Right, Wrong|Times]).

case_files(Folder, Files) :-
    exists_directory(Folder),
    findall(File, directory_member(Folder, File, [extensions([cases])]), Found),
    msort(Found, Files),
    Files \== [].

first_tests(File, Options, Quick, Tests) :-
    cases_tests(File, All),
    sized(Options, Quick, infinite, Limit),
    findall(Test, limit(Limit, member(Test, All)), Tests).

% Rows has goal(Solver, Name, Expected, Result, Ms).
bench_file(Solvers, Options, File, Rows) :-
    first_tests(File, Options, 20, Tests),
    goal_timeout(Options, Timeout),
    file_base_name(File, Base),
    length(Tests, Count),
    heading("cases: ~w, ~d goals, ~d ms each at most", [Base, Count, Timeout]),
    row('', [decided, wrong, 'total ms', 'median ms', 'slowest ms', 'slowest goal']),
    maplist(bench_solver(Tests, Timeout), Solvers, PerSolver),
    (   PerSolver = [Ours, Theirs]
    ->  print_ratios(Ours, Theirs)
    ;   true
    ),
    append(PerSolver, Rows).

bench_solver(Tests, Timeout, Solver, Rows) :-
    with_solver(Solver, Worker, maplist(time_test(Solver, Worker, Timeout), Tests, Rows)),
    aggregate_all(count, ( member(Row, Rows), is_right(Row) ), Right),
    aggregate_all(count, ( member(Row, Rows), is_wrong(Row) ), Wrong),
    times(Rows, Total, Median, Slowest-SlowestName),
    (   Solver = solver(setlog_rs, _)
    ->  at_most(100, Slowest, SlowestCell)
    ;   SlowestCell = Slowest
    ),
    Solver = solver(SolverName, _),
    row(SolverName, [Right, Wrong, Total, Median, SlowestCell, SlowestName]).

times(Rows, Total, Median, Slowest) :-
    findall(Ms-Name, member(goal(_, Name, _, _, Ms), Rows), Times),
    aggregate_all(sum(Ms), member(Ms-_, Times), Total),
    msort(Times, Sorted),
    length(Sorted, Count),
    Middle is Count // 2,
    nth0(Middle, Sorted, Median-_),
    last(Sorted, Slowest).

time_test(Solver, Worker, Timeout, test(Name, _, Expected, Job), goal(Who, Name, Expected, Result, Ms)) :-
    Solver = solver(Who, _),
    (   Job = broken(Error)
    ->  throw(Error)
    ;   arg(1, Job, Goal)
    ),
    time_job(Worker, first(Goal, Timeout), timed(Result, Ms)),
    check_verdict(Solver, Name, Expected, Result).

is_right(goal(_, _, Result, Result, _)).

is_wrong(goal(_, _, Expected, Result, _)) :-
    is_decided(Result),
    Result \== Expected.

% Goals that either solver leaves undecided have no true time, so they are left out.
print_ratios(Ours, Theirs) :-
    foldl(common_times, Ours, Theirs, Pairs, []),
    length(Pairs, Count),
    (   Count > 0
    ->  aggregate_all(r(sum(Our), sum(Their), sum(log(Their / Our))), member(Our-Their, Pairs),
                      r(OurTotal, TheirTotal, Logs)),
        at_least(200, TheirTotal / OurTotal, InTotal),
        at_least(20, exp(Logs / Count), Mean),
        row('', ['both decide', 'in total', 'geom. mean']),
        row('times as fast as {log}', [Count, InTotal, Mean])
    ;   true
    ).

common_times(Ours, Theirs, Pairs0, Pairs) :-
    (   is_right(Ours), is_right(Theirs)
    ->  maplist(measurable_ms, [Ours, Theirs], [Our, Their]),
        Pairs0 = [Our-Their|Pairs]
    ;   Pairs0 = Pairs
    ).

measurable_ms(goal(_, _, _, _, Ms), Measurable) :-
    Measurable is max(Ms, 0.001).

save_rows(Name, Rows) :-
    result_file(Name, File),
    setup_call_cleanup(open(File, write, Out), write_rows(Out, Rows), close(Out)),
    format("~nEvery goal's time: ~w~n", [File]).

write_rows(Out, Rows) :-
    format(Out, "solver\tgoal\texpected\tresult\tcpu_ms~n", []),
    forall(member(goal(Solver, Name, Expected, Result, Ms), Rows),
           format(Out, "~w\t~q\t~w\t~w\t~4f~n", [Solver, Name, Expected, Result, Ms])).

save_plot(Solvers, Rows, Options) :-
    findall(Name-Times,
            ( member(solver(Name, _), Solvers),
              findall(Ms, member(goal(Name, _, Result, Result, Ms), Rows), Times)
            ),
            Series),
    aggregate_all(count, member(goal(setlog_rs, _, _, _, _), Rows), Goals),
    goal_timeout(Options, Timeout),
    result_file('cactus.svg', File),
    write_cactus(File, Series, Goals, Timeout),
    format("Cactus plot: ~w~n", [File]).
