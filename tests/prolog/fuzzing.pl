/*  Seeded random tests. FUZZ_SCALE=100 in the environment makes them run 100 times as many cases.
*/
:- module(fuzzing, [failing_seeds/3, one_of/2, some/3, endless/1]).
:- use_module(library(apply)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(library(time)).
:- use_module('../../prolog/setlog/syntax/ops').

:- meta_predicate failing_seeds(+, 0, -), some(+, 1, -).

% Failing has the first few Seed-Reason for which Check failed or raised an exception.
% The time limit only turns a hang into a report.
failing_seeds(Count, Check, Failing) :-
    (   getenv('FUZZ_SCALE', Text) -> atom_number(Text, Scale) ; Scale = 1 ),
    Last is ceiling(Count * Scale),
    findall(Seed-Reason, limit(5, ( between(1, Last, Seed), fault(Seed, Check, Reason) )), Failing).

fault(Seed, Check, Reason) :-
    set_random(seed(Seed)),
    (   catch(call_with_time_limit(30, Check), Reason, true)
    ->  nonvar(Reason)
    ;   Reason = failed
    ).

one_of(Choices, Choice) :-
    random_member(Choice, Choices).

some(Least-Most, Generate, Items) :-
    random_between(Least, Most, Count),
    length(Items, Count),
    maplist(Generate, Items).

% A search that finds nothing and does not end: for a divisor of a prime of 39 digits.
endless(X in int(2, Root) & labeling(X) & 0 is Prime mod X) :-
    Root is 2^64,
    Prime is 2^127 - 1.
