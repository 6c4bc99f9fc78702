/*  Long chains of steps on a relation, drawn around a solution. The rules that follow a member or
    being a function along a chain must refute nothing that is true of that solution.
*/
:- module(test_chains, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../../prolog/clpset').
:- use_module('../../prolog/setlog/core', [solve/5]).
:- use_module(fuzzing).

pair_of_few([X,Y]) :- random_between(1, 3, X), random_between(1, 6, Y).

% step(+Pair, ?Old, ?New, -Constraint)
step(Pair, Old, New, un(Old, {Pair}, New)).
step(Pair, Old, New, oplus(Old, {Pair}, New)).
step(Pair, Old, New, oplus({Pair}, Old, New)).
step(Pair, Old, New, diff(Old, {Pair}, New)).
step([X,_], Old, New, dares({X}, Old, New)).

% Each state is an unknown, with its value in the solution.
chain(0, State, State, true) :-
    !.
chain(Length, Old-Was, Last, Constraint & Later) :-
    pair_of_few(Pair),
    one_of([1,1,1,1,2,2,2,3,4,5], Kind),
    findall(A-B-Step, step(Pair, A, B, Step), Steps),
    nth1(Kind, Steps, Chosen),
    copy_term(Chosen, Was-Is-Ground),
    clpset(Ground),
    Chosen = Old-New-Constraint,
    Left is Length - 1,
    chain(Left, New-Is, Last, Later).

denial(R, [X,Y], [X,Y] nin R).
denial(R, [X,_], dom(R, D) & X nin D).
denial(R, [_,Y], ran(R, E) & Y nin E).

% The rules act at once, so a short limit gives them their chance.
true_denial_survives :-
    chain(150, _-{}, Last-Value, Formula),
    forall(( between(1, 6, _), pair_of_few(Pair), denial(R, Pair, Denial), \+ \+ ( R = Value, clpset(Denial) ) ),
           ( R = Last, solve(Denial & Formula, [], 10, _, _) )).

grown(Operator, I, Old-Formula, New-(Step & Formula)) :-
    Step =.. [Operator, Old, {[I,a]}, New].

added(I, Old-Formula, New-(Formula & dom(Old, Known) & I nin Known & un(Old, {[I,a]}, New))).

:- begin_tests(chains).

test(what_is_true_is_not_refuted, Failing == []) :-
    failing_seeds(40, true_denial_survives, Failing).
test(a_key_is_kept, [forall(member(Operator, [un, oplus])), fail]) :-
    numlist(1, 300, Keys),
    foldl(grown(Operator), Keys, _-true, Last-Formula),
    clpset(dom(Last, Known) & 1 nin Known & Formula).
test(a_key_is_added_twice, fail) :-
    numlist(1, 300, Keys),
    append([Keys, [150], [301, 302, 303]], Repeating),
    foldl(added, Repeating, _-true, _-Formula),
    clpset(Formula).
test(a_few_join_many, [forall(member(Few, [[0], [2,51], [100,101], [a,{b}]])), true(Found == Expected)]) :-
    findall(Even, ( between(1, 50, Half), Even is 2 * Half ), Many),
    maplist(set_list, [A, B], [Many, Few]),
    un(A, B, Union),
    un(B, A, Union),
    set_ordset(Union, Found),
    append(Many, Few, All),
    sort(All, Expected).

:- end_tests(chains).
