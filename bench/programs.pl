:- module(bench_programs, [bench_programs/1]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(process)).
:- use_module(library(random)).
:- use_module(library(readutil)).
:- use_module('../prolog/setlog').
:- use_module(plain, [list_curly/2]).
:- use_module(report).
:- use_module(solvers).

/** <module> The recursive programs of programs.slog, beside {log} and plain Prolog
*/

% workload(?Name, +Size, -Goal, -Check)
workload(count, N, count(N), true).
workload(length, N, len(Xs, M), M == N) :- shuffled(N, Xs).
workload(members, N, members(Xs, Set), is_up_to(N, Set)) :- shuffled(N, Xs).
workload(members_sorted, N, Goal, Check) :- workload(members, N, Goal, Check).
workload(merge_sort, N, msort(Xs, Ys), numlist(1, N, Ys)) :- shuffled(N, Xs).
workload(total, N, total(Set, T), T =:= N * (N + 1) // 2) :- shuffled(N, Xs), list_curly(Xs, Set).
workload(total_interval, N, total(int(1, N), T), T =:= N * (N + 1) // 2).
workload(selection_sort, N, sorted(Set, Ys), numlist(1, N, Ys)) :- shuffled(N, Xs), list_curly(Xs, Set).
workload(reach, N, reach(Edges, {1}, {}, All), is_up_to(N, All)) :-
    findall([X,Y], ( between(1, N, X), ( Y is X mod N + 1 ; Y is 2 * X mod N + 1 ) ), Pairs),
    list_curly(Pairs, Edges).

% The sizes that {log} finishes in about a second.
peer_size(count, 50000).
peer_size(length, 100).
peer_size(members, 5000).
peer_size(merge_sort, 2000).
peer_size(total, 150).
peer_size(selection_sort, 30).
peer_size(reach, 10).

shuffled(N, Xs) :-
    set_random(seed(1)),
    numlist(1, N, Sorted),
    random_permutation(Sorted, Xs).

is_up_to(N, Set) :-
    numlist(1, N, Xs),
    list_curly(Xs, Set).

%!  bench_programs(+Options:list) is det.

bench_programs(Options) :-
    sized(Options, 1000, 100000, Size),
    heading("programs: total on ~D members, in a fresh process (expected: 2,000 ms, 200 MB)", [Size]),
    fresh_total(Size),
    heading("programs: ms in a process that has only consulted them (expected: 10 times as fast)", []),
    solvers(Options, Solvers),
    maplist(arg(1), Solvers, Names),
    (   Names = [_, _] -> append(Names, ['as fast'], Columns) ; Columns = Names ),
    row('', [size|Columns]),
    forall(peer_size(Name, Own), ( sized(Options, 10, Own, N), peer_row(Options, Solvers, Name, N) )),
    Tenth is Size // 10,
    heading("programs: size ~D, best of 3, beside the same clauses in Prolog (expected: ratio 10)", [Size]),
    row('', [ms, growth, 'plain ms', ratio]),
    consult_programs,
    forall(clause(workload(Name, _, _, _), _), own_row(Name, Tenth, Size)).

consult_programs :-
    project_file('bench/programs.slog', File),
    setlog_consult(File).

fresh_total(Size) :-
    current_prolog_flag(executable, Prolog),
    project_file('bench/programs.pl', Self),
    format(atom(Goal), "bench_programs:print_total(~d)", [Size]),
    process_create(Prolog, ['-f', none, '-g', Goal, '-t', halt, Self], [stdin(null), stdout(pipe(Out))]),
    call_cleanup(read(Out, Ms-Kilobytes), close(Out)),
    at_most(2000, Ms, Time),
    at_most(200, Kilobytes / 1024, Memory),
    row('ms, peak resident MB', [Time, Memory]).

:- public print_total/1.

print_total(Size) :-
    consult_programs,
    workload(total, Size, Goal, Check),
    cpu_ms(setlog(Goal), Ms),
    call(Check),
    read_file_to_string('/proc/self/status', Status, []),
    split_string(Status, ":\n", " \tkB", Fields),
    nextto("VmHWM", Kilobytes, Fields),
    format("~f-~s.~n", [Ms, Kilobytes]).

peer_row(Options, Solvers, Name, Size) :-
    workload(Name, Size, Goal, _),
    goal_timeout(Options, Timeout),
    maplist(solver_cell(Name, Goal, Timeout), Solvers, Cells),
    (   Cells = [Ours, Theirs], float(Ours), float(Theirs)
    ->  at_least(10, Theirs / Ours, Ratio),
        row(Name, [Size, Ours, Theirs, Ratio])
    ;   row(Name, [Size|Cells])
    ).

solver_cell(Name, Goal, Timeout, Solver, Cell) :-
    project_file('bench/programs.slog', File),
    with_solver(Solver, Worker,
                ( time_job(Worker, first(consult(File), Timeout), _),
                  time_job(Worker, first(Goal, Timeout), timed(Result, Ms))
                )),
    check_verdict(Solver, Name, success, Result),
    (   Result == success -> Cell = Ms ; Cell = Result ).

own_row(Name, Tenth, Size) :-
    own_ms(Name, Tenth, Small),
    own_ms(Name, Size, Ms),
    Growth is Ms / Small,
    workload(Name, Size, Goal, _),
    (   plain(Name, Goal, Plain)
    ->  best_cpu_ms(3, Plain, PlainMs),
        at_most(10, Ms / PlainMs, Ratio),
        row(Name, [Ms, Growth, PlainMs, Ratio])
    ;   row(Name, [Ms, Growth])
    ).

own_ms(Name, Size, Ms) :-
    workload(Name, Size, Goal, Check),
    (   \+ \+ ( once(setlog(Goal)), call(Check) ) -> true ; wrong("~w gives a wrong answer", [Name]) ),
    best_cpu_ms(3, setlog(Goal), Ms).

plain(count, count(N), count(N)).
plain(length, len(Xs, N), len(Xs, N)).
plain(members, members(Xs, Set), members(Xs, Set)).
% The clauses alone only nest the items. This gives a set, as ours do.
plain(members_sorted, members(Xs, Set), ( sort(Xs, Sorted), members(Sorted, Set) )).
plain(merge_sort, msort(Xs, Ys), merge_sort(Xs, Ys)).

count(0).
count(N) :- N > 0, M is N - 1, count(M).

len([], 0).
len([_|Xs], N) :- len(Xs, M), N is M + 1.

members([], {}).
members([X|Xs], {X/S}) :- members(Xs, S).

merge_sort([], []).
merge_sort([X], [X]).
merge_sort([X,Y|Zs], Sorted) :-
    halves([X,Y|Zs], As, Bs), merge_sort(As, As1), merge_sort(Bs, Bs1), merged(As1, Bs1, Sorted).

halves([], [], []).
halves([X|Xs], [X|As], Bs) :- halves(Xs, Bs, As).

merged([], Ys, Ys).
merged([X|Xs], [], [X|Xs]).
merged([X|Xs], [Y|Ys], [X|Zs]) :- X =< Y, merged(Xs, [Y|Ys], Zs).
merged([X|Xs], [Y|Ys], [Y|Zs]) :- X > Y, merged([X|Xs], Ys, Zs).
