:- module(test_core_threads, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../../prolog/clpset').
:- use_module(fuzzing).
:- use_module(workload).

% Each thread also has its own copy of one store, which the others are reading at the same time.
work(Relation, Seed) :-
    set_random(seed(Seed)),
    findall(Name, job(Name), Jobs),
    forall(between(1, 150, Round),
           (   one_of(Jobs, Job),
               N is 1000 * Seed + Round,
               (   run_job(Job, N), \+ Relation = {[a,N]}, Relation = {[N,N]}
               ->  (   maybe(0.01) -> garbage_collect_atoms ; true )
               ;   throw(wrong(Job, N))
               )
           )).

start(Relation, Thread) :-
    random_between(1, 1000000, Seed),
    thread_self(Me),
    thread_create(call_cleanup(work(Relation, Seed), thread_send_message(Me, finished)), Thread).

eight_at_once :-
    dom(Relation, Domain),
    a nin Domain,
    some(8-8, start(Relation), Threads),
    % In SWI-Prolog 9.0.4, joining a thread that is still using engines fails now and then.
    forall(member(_, Threads), thread_get_message(finished)),
    maplist(thread_join, Threads, Statuses),
    (   maplist(==(true), Statuses) -> true ; throw(Statuses) ).

:- begin_tests(threads).

test(eight_at_once, Failing == []) :-
    failing_seeds(1, eight_at_once, Failing).

:- end_tests(threads).
