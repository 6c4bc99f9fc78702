/*  Short jobs that between them use every foreign predicate, and leave searches in every way: by
    failure, a cut, an error and a time limit. Each checks its own result.
*/
:- module(workload, [job/1, run_job/2]).
:- use_module(library(aggregate)).
:- use_module(library(lists)).
:- use_module(library(time)).
:- use_module('../../prolog/clpset').
:- use_module('../../prolog/setlog', [rsetlog/5]).
:- use_module('../../prolog/setlog/core', [decide/4, smt2/5, witness/4]).
:- use_module(fuzzing, [endless/1]).

job(Name) :-
    clause(run_job(Name, _), _).

% The number N goes into the data, so that an answer meant for another caller would show.
run_job(ground, N) :-
    Big is N * 10^30,
    comp({[a,N],[b,"\u03BB"]}, {[N,f(Big, 0.5)]}, R),
    R == {[a,f(Big, 0.5)]},
    closure({[a,N],[N,b]}, C),
    size(C, 3).
run_job(conversion, N) :-
    Last is N + 99,
    numlist(N, Last, List),
    set_list(Set, List),
    set_ordset(Set, Back),
    Back == List.
run_job(store, N) :-
    dom(R, D),
    N nin D,
    copy_term(R, Copy, Goals),
    maplist(call, Goals),
    \+ Copy = {[N,1]},
    R = {[f(N),1]},
    D == {f(N)}.
run_job(enumeration, N) :-
    aggregate_all(count, ( un(A, B, {N,a}), set_label(A-B) ), 9).
run_job(cut, N) :-
    set_in(X, {N,a,b}),
    X == a,
    !.
run_job(exception, N) :-
    catch(( set_in(X, {N,a,b}), throw(found(X)) ), found(N), true).
run_job(error, N) :-
    catch(( set_is(_, N div 0), fail ), error(evaluation_error(zero_divisor), _), true),
    catch(( set_eq(_, [N,1r3]), fail ), error(type_error(_, _), _), true),
    catch(( set_is(_, 1.5 / 0), fail ), error(evaluation_error(_), _), true).
run_job(proof, N) :-
    Formula = (dom(R, D) & size(R, K) & size(D, M) & K + N < M),
    decide(Formula, [], inf, unsat),
    smt2(un(A, B, C) & N in A & N nin C & disj(A, B), [], inf, unsat, Script),
    Script \== "".
run_job(witness, N) :-
    witness(pfun(F) & size(F, 2) & [N,Y] in F, [], inf, sat),
    apply(F, N, Y).
run_job(timeout, _) :-
    endless(Formula),
    rsetlog(Formula, 3, _, Result, []),
    Result == time_out.
run_job(alarm, _) :-
    endless(Formula),
    catch(( call_with_time_limit(0.003, clpset(Formula)), fail ), time_limit_exceeded, true).
run_job(engine, N) :-
    engine_create(X, set_in(X, {N,a,b}), Engine),
    engine_next(Engine, First),
    engine_destroy(Engine),
    First == N.
