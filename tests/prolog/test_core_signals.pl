/*  Prolog code that runs in the middle of a foreign call: signal handlers, and what they do.
*/
:- module(test_core_signals, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(clpfd), [(#>)/2, op(_, _, #>)]).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../../prolog/clpset').
:- use_module('../../prolog/setlog', [rsetlog/5, setlog/1]).
:- use_module('../../prolog/setlog/core').
:- use_module(command_line, [run_prolog/3]).
:- use_module(fuzzing, [endless/1]).

:- meta_predicate while_signalled(0, 0).

numbers(Count, Set) :-
    numlist(1, Count, List),
    set_list(Set, List).

% Runs Goal while another thread has this one run Handler, with pauses of a millisecond.
while_signalled(Handler, Goal) :-
    thread_self(Me),
    setup_call_cleanup(thread_create(keep_signalling(Me, Handler), Thread),
                       once(Goal),
                       ( thread_send_message(Thread, stop), thread_join(Thread) )).

keep_signalling(Target, Handler) :-
    thread_self(Me),
    (   thread_get_message(Me, stop, [timeout(0.001)])
    ->  true
    ;   thread_signal(Target, ( Handler, catch(thread_send_message(Me, handled), _, true) )),
        thread_get_message(Me, Message),
        ( Message == stop -> true ; keep_signalling(Target, Handler) )
    ).

guarded(clpfd, X) :- X #> 0.
guarded(freeze, X) :- freeze(X, integer(X)).

% A goal that has a solution and leaves X unbound, for each foreign predicate that reads variables.
reads(post, X, S, clpset(X neq 5 & 0 nin S)).
reads(wake_up, X, S, ( Y neq X, Y = f(S) )).
reads(decide, X, S, decide(X neq 5 & 0 nin S, [], inf, sat)).
reads(witness, X, S, witness(X = 7 & 0 nin S, [], inf, sat)).
reads(smt2, X, S, smt2(X neq 5 & 0 nin S, [], inf, sat, _)).
reads(lower, X, S, lower(X neq 5 & 0 nin S, [], _)).
reads(disequations, X, S, disequation_kinds([X neq S], [_])).
reads(set_elements, X, S, set_elements({X/S}, [_|_], {})).
reads(elements_set, X, S, elements_set([X,S], {_})).

% What a handler finds in the variable that the goal is about.
look_at_variable :-
    (   nb_current(watched, f(X)), nonvar(X) -> nb_setval(seen_bound, true) ; true ).

% Thread has had time to get into the foreign call that Goal makes.
searching(Goal, Thread) :-
    thread_self(Me),
    thread_create(( thread_send_message(Me, started), Goal ), Thread),
    thread_get_message(started),
    sleep(0.05).

long_call(clpset(Formula)) :- endless(Formula).
long_call(setlog(Formula)) :- endless(Formula).
long_call(rsetlog(prolog_call(true) & Formula, 600000, _, _, [])) :- endless(Formula).
long_call(forall(repeat, size(Set, _))) :- numbers(100000, Set).
long_call(forall(repeat, decide(0 nin Set, [], inf, _))) :- numbers(100000, Set).

:- begin_tests(attributed_variables).

test(a_signal_wakes_nothing, forall(( member(Kind, [clpfd, freeze]), reads(Name, _, _, _) ))) :-
    numbers(30000, Set),
    while_signalled(true, forall(between(1, 5, _), ( guarded(Kind, X), reads(Name, X, Set, Goal), Goal ))).
test(a_handler_sees_no_binding, Seen == false) :-
    numbers(30000, Set),
    nb_setval(seen_bound, false),
    b_setval(watched, f(X)),
    while_signalled(look_at_variable, forall(between(1, 10, _), clpset(X neq 5 & 0 nin Set))),
    nb_getval(seen_bound, Seen).
test(the_timer_wakes_nothing, forall(member(Ms, [1,2,5,10,20,50]))) :-
    numbers(50000, Set),
    X #> 0,
    once(rsetlog(X nin Set, Ms, _, Result, [])),
    assertion(memberchk(Result, [success, time_out])).
% A term of this many parts is measured by a call of Prolog's.
test(a_huge_term_wakes_nothing) :-
    length(Pairs, 1500000),
    maplist(=([0,0]), Pairs),
    freeze(X, throw(woken(X))),
    once(clpset(X nin {a} & Pairs neq [])),
    var(X).
test(variables_keep_their_identity_through_garbage_collection, Copy == Shuffled) :-
    length(Variables, 20000),
    append(Variables, Variables, Twice),
    set_random(seed(1)),
    random_permutation(Twice, Shuffled),
    while_signalled(garbage_collect, set_eq(Copy, Shuffled)).

:- end_tests(attributed_variables).

:- begin_tests(handlers).

test(a_handler_may_call_the_solver, N == 30000) :-
    numbers(30000, Set),
    while_signalled(assertion(( un({1}, {2}, U), U == {1,2} )),
                    ( forall(between(1, 10, _), size(Set, 30000)), size(Set, N) )).
test(thread_exit, [forall(long_call(Goal)), Status == exited(stopped)]) :-
    searching(Goal, Thread),
    thread_signal(Thread, thread_exit(stopped)),
    thread_join(Thread, Status).
test(abort, Status = exception(_)) :-
    endless(Formula),
    searching(clpset(Formula), Thread),
    thread_signal(Thread, abort),
    thread_join(Thread, Status).
test(halt, [ forall(member(Halt, [ "thread_create(Search, _, [detached(true)]), sleep(0.1), halt(7)",
                                   "thread_create(( sleep(0.1), thread_signal(main, halt(7)) ), _), Search"
                                 ])),
             Status == 7
           ]) :-
    endless(Formula),
    format(string(Goal), "use_module(library(clpset)), Search = clpset(~k), ~s", [Formula, Halt]),
    run_prolog([], Goal, ran(Status, _, _)).

:- end_tests(handlers).
