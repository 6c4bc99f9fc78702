:- module(bench_finite, [bench_finite/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module(library(time)).
:- use_module('../prolog/clpset').
:- use_module(finite/models).
:- use_module(finite/peers).
:- use_module(finite/problems).
:- use_module(report).
:- use_module(solvers, [goal_timeout/2]).

/** <module> Finite problems, beside clingo and Gecode

A run is run(Problem, Way, Result, CpuMs). Its Result is the number of solutions found, or `time_out`.
*/

%!  bench_finite(+Options:list) is det.

bench_finite(Options) :-
    goal_timeout(Options, Timeout),
    heading("finite: CPU ms by family; a time-out counts as the time it took", []),
    (   peers_installed
    ->  Ways = [formula, calls, peer(first), all, peer(all)]
    ;   Ways = [formula, calls, all],
        format("The peers are left out: they need bash, clingo, minizinc and fzn-gecode.~n")
    ),
    maplist(title, Ways, Titles),
    row('', [problems|Titles]),
    forall(member(Way, Ways), timed(Way, queens(listed, 4), Timeout, _)),    % autoloading is not timed
    findall(Family, distinct(Family, ( problem(Problem, _), functor(Problem, Family, _) )), Families),
    maplist(family_runs(Options, Ways, Timeout), Families, ByFamily),
    append(ByFamily, Runs),
    total_row(total, Ways, Runs),
    summary(Ways, Runs),
    save(Runs).

title(formula, formula).
title(calls, 'call by call').
title(all, 'all answers').
title(peer(first), peer).
title(peer(all), 'peer, all').

family_runs(Options, Ways, Timeout, Family, Runs) :-
    sized(Options, 1, inf, Most),
    findall(run(Problem, Way, Result, Ms),
            ( limit(Most, ( problem(Problem, Expected), functor(Problem, Family, _) )),
              member(Way, Ways),
              expected_count(Way, Expected, Count),
              timed(Way, Problem, Timeout, timed(Result, Ms)),
              check(Problem, Way, Count, Result)
            ),
            Runs),
    total_row(Family, Ways, Runs).

% Fails if the way is to find all solutions, and their number is not known.
expected_count(Way, Expected, Count) :-
    (   memberchk(Way, [all, peer(all)]) -> integer(Expected), Count = Expected
    ;   Expected == unsat -> Count = 0
    ;   Count = 1
    ).

check(Problem, Way, Count, Result) :-
    (   Result == Count -> true
    ;   Result == time_out -> format("~w timed out as ~w~n", [Problem, Way])
    ;   wrong("~w as ~w gave ~w solutions, not ~w", [Problem, Way, Result, Count])
    ).

timed(peer(Wanted), Problem, Timeout, Timed) :-
    !,
    model(Problem, _, _, Peer),
    time_peer(Peer, Wanted, Timeout, Timed).
timed(Way, Problem, Timeout, timed(Result, Ms)) :-
    model(Problem, Outputs, Conjuncts, _),
    Seconds is Timeout / 1000,
    Count = aggregate_all(count, solution(Way, Conjuncts, Outputs), Result),
    garbage_collect,
    cpu_ms(catch(call_with_time_limit(Seconds, Count), time_limit_exceeded, Result = time_out), Ms).

solution(formula, Conjuncts, Outputs) :-
    once(solution(all, Conjuncts, Outputs)).
solution(calls, Conjuncts, Outputs) :-
    once(( maplist(set_post, Conjuncts), set_label(Outputs) )).
solution(all, Conjuncts, Outputs) :-
    conjunction(Conjuncts, Formula),
    clpset(Formula),
    set_label(Outputs).

conjunction([First|Conjuncts], Formula) :-
    (   Conjuncts == [] -> Formula = First ; Formula = (First & Rest), conjunction(Conjuncts, Rest) ).

total_row(Label, Ways, Runs) :-
    aggregate_all(count, member(run(_, formula, _, _), Runs), Count),
    maplist(total(Runs), Ways, Totals),
    row(Label, [Count|Totals]).

total(Runs, Way, Total) :-
    aggregate_all(sum(Ms), member(run(_, Way, _, Ms), Runs), Total).

summary(Ways, Runs) :-
    nl,
    row('', [figure, expected]),
    forall(figure(Ways, Runs, Label, Figure, Target),
           ( at_most(Target, Figure, Cell), row(Label, [Cell, Target]) )).

figure(_, Runs, 'slowest formula, ms', Most, 2000) :-
    aggregate_all(max(Ms), member(run(_, formula, _, Ms), Runs), Most).
figure(Ways, Runs, Label, Ours / Theirs, Target) :-
    member(ratio(Label, Way, Other, Target),
           [ ratio('call by call / formula', calls, formula, 3),
             ratio('formula / peer', formula, peer(first), 0.5),
             ratio('all answers / peer', all, peer(all), 2)
           ]),
    memberchk(Other, Ways),
    total(Runs, Way, Ours),
    total(Runs, Other, Theirs).
figure(_, Runs, 'worst formula / its peer', Most, 5) :-
    aggregate_all(max(Ratio),
                  ( member(run(Problem, formula, _, Ours), Runs),
                    member(run(Problem, peer(first), _, Theirs), Runs),
                    Ratio is Ours / max(1, Theirs)
                  ),
                  Most).

save(Runs) :-
    result_file('finite.tsv', File),
    setup_call_cleanup(open(File, write, Out),
                       forall(member(run(Problem, Way, Result, Ms), Runs),
                              format(Out, "~w\t~w\t~w\t~3f~n", [Problem, Way, Result, Ms])),
                       close(Out)).
