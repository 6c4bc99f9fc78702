/*  Runs every job of the workload ROUNDS times, in a thread that ends, and then frees what Prolog can.
*/
:- module(stress_leaks, []).

% The idle collector thread calls into tcmalloc's internals, which crashes under valgrind.
:- set_prolog_gc_thread(false).

:- use_module(library(main)).
:- use_module('../prolog/workload').

:- initialization(main, main).

main([Argument]) :-
    atom_number(Argument, Rounds),
    thread_create(forall(( between(1, Rounds, N), job(Job) ), checked(Job, N)), Thread),
    thread_join(Thread),
    garbage_collect_atoms.

checked(Job, N) :-
    (   run_job(Job, N) -> true ; throw(wrong(Job, N)) ).
