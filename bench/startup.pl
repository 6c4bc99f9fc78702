:- module(bench_startup, [bench_startup/1]).
:- use_module(library(lists)).
:- use_module(library(process)).
:- use_module(report).
:- use_module(solvers).

/** <module> Start-up: the wall time of a process that loads a solver and answers one goal
*/

%!  bench_startup(+Options:list) is det.

bench_startup(Options) :-
    sized(Options, 3, 21, Runs),
    heading("startup: ms from exec to exit, of ~d runs (expected: 100)", [Runs]),
    row('', [median, best]),
    forall(command(Options, Name, Target, Command), startup_row(Name, Target, Command, Runs)).

command(_, 'SWI-Prolog alone', inf, Command) :-
    prolog_command([], true, '.', Command).
command(Options, Name, Target, Command) :-
    solvers(Options, Solvers),
    member(solver(Name, File), Solvers),
    ( Name == setlog_rs -> Target = 100 ; Target = inf ),
    file_directory_name(File, Folder),
    prolog_command([File], 'setlog(un({1},{2},_))', Folder, Command).
command(_, 'library(clpset)', 100, Command) :-
    project_file('prolog/clpset.pl', File),
    prolog_command([File], 'un({1},{2},_)', '.', Command).
command(_, 'bin/setlog -g', 100, command(path(sh), [Script, '-g', 'un({1},{2},A)'], '.')) :-
    project_file('bin/setlog', Script).

prolog_command(Files, Goal, Folder, command(Prolog, ['-f', none, '-g', Goal, '-t', halt|Files], Folder)) :-
    current_prolog_flag(executable, Prolog).

startup_row(Name, Target, Command, Runs) :-
    findall(Ms, ( between(1, Runs, _), wall_ms(Command, Ms) ), Times),
    msort(Times, Sorted),
    Sorted = [Best|_],
    Middle is Runs // 2,
    nth0(Middle, Sorted, Median),
    at_most(Target, Median, Cell),
    row(Name, [Cell, Best]).

% Without process(_), process_create/3 waits, and raises an error if the command fails.
wall_ms(command(Program, Arguments, Folder), Ms) :-
    get_time(Start),
    process_create(Program, Arguments, [cwd(Folder), stdin(null), stdout(null), stderr(null)]),
    get_time(End),
    Ms is (End - Start) * 1000.
