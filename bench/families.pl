:- module(bench_families,
          [ bench_families/1,
            bench_enumeration/1,
            bench_counting/1
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(goals).
:- use_module(report).
:- use_module(solvers).

/** <module> Timing the generated goals on each solver
*/

%!  bench_families(+Options:list) is det.

bench_families(Options) :-
    goal_timeout(Options, Timeout),
    heading("families: ms to the verdict, by size, until the first time-out (~d ms)", [Timeout]),
    solvers(Options, Solvers),
    forall(family(Name, Verdict, AllSizes),
           ( AllSizes = [First, Second|_],
             sized(Options, [First, Second], AllSizes, Sizes),
             row(Name, Sizes),
             forall(member(Solver, Solvers), family_row(Solver, Name-Verdict, Sizes, Timeout))
           )).

family_row(Solver, Family, Sizes, Timeout) :-
    with_solver(Solver, Worker, family_cells(Sizes, Solver, Worker, Family, Timeout, Cells)),
    solver_row(Solver, Cells).

family_cells([], _, _, _, _, []).
family_cells([Size|Sizes], Solver, Worker, Name-Verdict, Timeout, [Cell|Cells]) :-
    family_goal(Name, Size, Goal),
    time_job(Worker, first(Goal, Timeout), timed(Result, Ms)),
    check_verdict(Solver, Name/Size, Verdict, Result),
    (   Result == Verdict
    ->  Cell = Ms,
        family_cells(Sizes, Solver, Worker, Name-Verdict, Timeout, Cells)
    ;   Cell = Result,
        Cells = []
    ).

solver_row(solver(Name, _), Cells) :-
    atom_concat('  ', Name, Label),
    row(Label, Cells).

%!  bench_enumeration(+Options:list) is det.

bench_enumeration(Options) :-
    heading("enumeration: every answer, in mode(solver)", []),
    sized(Options, [8], [8, 16], Sizes),
    solvers(Options, Solvers),
    goal_timeout(Options, Timeout),
    forall(( member(Size, Sizes), enumeration(Name, Size, Goal, Answers) ),
           ( format(atom(Label), "~D ~w", [Answers, Name]),
             row(Label, [answers, ms, 'us each']),
             forall(member(Solver, Solvers), enumeration_row(Solver, Label, all(Goal, Timeout), Answers))
           )).

enumeration_row(Solver, Name, Job, Answers) :-
    with_solver(Solver, Worker, time_job(Worker, Job, timed(Result, Ms))),
    check_verdict(Solver, Name, answers(Answers), Result),
    (   Result = answers(Count), Count > 0
    ->  Each is Ms * 1000 / Count,
        solver_row(Solver, [Count, Ms, Each])
    ;   solver_row(Solver, [Result])
    ).

%!  bench_counting(+Options:list) is det.

bench_counting(Options) :-
    heading("counting: ms to the verdict on large sizes (expected: 100)", []),
    solvers(Options, Solvers),
    goal_timeout(Options, Timeout),
    maplist(arg(1), Solvers, Names),
    row('', Names),
    forall(counting_goal(Name, Verdict, Goal),
           ( maplist(counting_cell(Name-Verdict, first(Goal, Timeout)), Solvers, [Ours|Theirs]),
             ( number(Ours) -> at_most(100, Ours, Cell) ; Cell = missed(Ours) ),
             row(Name, [Cell|Theirs])
           )).

counting_cell(Name-Verdict, Job, Solver, Cell) :-
    with_solver(Solver, Worker, time_job(Worker, Job, timed(Result, Ms))),
    check_verdict(Solver, Name, Verdict, Result),
    ( Result == Verdict -> Cell = Ms ; Cell = Result ).
