% Goals beyond the reach of brute force, one for each technique, and the form of answers.
:- use_module(library(plunit)).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../prolog/setlog').

result(Goal, Result) :-
    findall(First, once(rsetlog(Goal, 60000, _, First, [])), [Result]).

count_answers(Goal, Count) :-
    aggregate_all(count, setlog(Goal, 60000, _, success, [mode(solver)]), Count).

unknowns(Count, Set) :-
    length(Unknowns, Count),
    setlog_core:elements_set(Unknowns, Set).

:- begin_tests(solver).

% Finiteness
unsatisfiable(subset(A, cp(B,B)) & subset(B, cp(A,A)) & A neq {}).
unsatisfiable(0 in A & foreach(X in A, X >= 200 or exists(Y in A, Y is X+1)) & 200 nin A).
unsatisfiable(pfun(F) & dom(F,A) & ran(F,B) & ssubset(A,B)).
unsatisfiable(pfun(F) & dom(F,A) & ran(F,B) & ssubset(B,A) & inv(F,G) & pfun(G)).
unsatisfiable(pfun(F) & dom(F,A) & ran(F,RF) & ssubset(RF,B) & inv(F,F1) & pfun(F1) &
              pfun(G) & dom(G,B) & ran(G,RG) & subset(RG,A) & inv(G,G1) & pfun(G1)).
% Sizes of relations
unsatisfiable(pfun(F) & dres(A,F,G) & size(A,N) & size(G,M) & M > N).
unsatisfiable(pfun(F) & pfun(G) & oplus(F,G,H) & size(F,N) & size(H,K) & K < N).
unsatisfiable(id(A,R) & size(A,N) & nsize(R,N)).
unsatisfiable(size(A,N) & size(B,M) & size(cp(A,B),K) & K =\= N*M).
unsatisfiable(subset(R, cp(A,B)) & size(A,20) & size(B,30) & size(R,601)).
unsatisfiable(dom(R,A) & ran(R,B) & size(A,N) & size(B,M) & size(R,K) & K > N*M).
unsatisfiable(pfun(F) & rimg(F,A,B) & size(A,N) & size(B,M) & N < M).
unsatisfiable(comp(R,S,T) & pfun(S) & size(T,N) & size(R,M) & N > M).
unsatisfiable(size(F,N) & dom(F,D) & A nin D & oplus(F,{[A,0]},G) & size(G,M) & M =\= N+1).
unsatisfiable(pfun(F) & dom(F,int(1,20)) & ran(F,B) & subset(B,int(1,19)) & inv(F,G) & pfun(G)).
% Sizes and integers
unsatisfiable(smin(A,X) & smax(A,Y) & size(A,N) & N > Y-X+1).
unsatisfiable(un(A,B,C) & disj(A,B) & sum(A,X) & sum(B,Y) & sum(C,Z) & Z =\= X+Y).
unsatisfiable(subset(A,int(1,10000)) & size(A,9000) & inters(A,int(0,20000),D) & rel(D)).
unsatisfiable(subset(A,int(0,N)) & subset(A,int(M,_)) & size(A,1000) & N < M+999).
unsatisfiable(size(S,11) & subset(S,int(1,10))) :- unknowns(11, S).
unsatisfiable(size(S,11) & subset(S,{a,b,c,d,e,f,g,h,i,j})) :- unknowns(11, S).
unsatisfiable(X*X =:= 2).
unsatisfiable(-1 =< N & (N mod 2) * N > N).

% Cyclic goals with a small model
satisfiable(comp(R,S,R) & neg(comppf(S,R,S)) & inv(R,S)).
satisfiable(foreach([_ in B, _ in B], ssubset(A,B)) & nsubset(B,A)).
satisfiable(_ in S & foreach([_] in S, exists(_ in S, ndisj(_,S)))).
% Large models
satisfiable(pfun(F) & size(F,1000) & dom(F,_)).
satisfiable(foreach(X in A, X > 0) & size(A,100)).
satisfiable(dom(R,A) & size(A,30) & ran(R,B) & size(B,7)).
satisfiable(S = {1,2,3,4,5,6,7,8,9,10,11}) :- unknowns(11, S).
% Numbers
satisfiable(X*Y =:= 91 & X > 1 & Y > 1).
satisfiable((_ mod M) * _ >= 2 & M in _).
satisfiable(X =:= 2 & X in {2.0,3.0}).

test(unsatisfiable, [forall(unsatisfiable(Goal)), Result == failure]) :-
    result(Goal, Result).

test(satisfiable, [forall(satisfiable(Goal)), Result == success]) :-
    result(Goal, Result).

test(floats_are_not_refuted_over_the_integers, true(Result \== failure)) :-
    result(X > 0 & X < 1 & foreach(_ in S, X = 0.5) & S neq {}, Result).

test(what_cannot_be_decided_is_maybe, Result == maybe) :-
    once(setlog(X*X*X + Y*Y*Y =:= Z*Z*Z & X > 0 & Y > 0, _, Result)).

enumerates(un(_, _, {1,2,3}), 27).
enumerates({_,_/_} = {6,7,8}, 30).
enumerates(subset(A, int(1,20)) & size(A, 2), 190).
enumerates(sum(_, 3), 4).
enumerates(size(A, 5) & subset({1,2,3}, A), 1).
enumerates(X in {a,b} or X in {b,c}, 3).

test(each_answer_once, [forall(enumerates(Goal, Expected)), Count == Expected]) :-
    count_answers(Goal, Count).

test(only_the_tightest_bounds_remain, Constraints == [X >= 3, X < 7]) :-
    setlog(X > 0 & X >= 3 & X < 7 & X =< 9, Constraints).

test(bounds_that_meet_bind, X == 3) :-
    setlog(X >= 3 & X =< 3).

test(forced_sizes_are_bound, N-M == 5-6) :-
    setlog(size(A,3) & size(B,2) & disj(A,B) & un(A,B,C) & size(C,N) & size(cp(A,B),M)).

test(forced_integers_are_bound, X-Y == 2-1) :-
    setlog(X+Y =:= 3 & X-Y =:= 1).

test(a_witness_of_large_intervals, S == {1,20000}) :-
    setlog(diff(int(1,20000), int(2,19999), S), 60000, [], success, [groundsol]).

test(a_shared_tail_is_a_set, X-Y == {b}-{a}) :-
    once(setlog({a/X} = {b/Y}, 60000, [], success, [groundsol])).

test(an_intensional_set_as_a_tail, S == {a,b}) :-
    setlog(S = {a/{X : (X in {b})}}).

test(forgotten_parentheses, error(type_error(set_with_its_formula_in_parentheses, _))) :-
    Member = (X:X in {1,2}),
    setlog(_ = {Member}).

test(an_integer_too_long, error(resource_error(setlog_bits(_)))) :-
    setlog(_ is 7**(10**6)).

test(rules_are_traced_by_name) :-
    with_output_to(string(Trace),
                   once(setlog(dom({[a,_]/R}, D) & dom(R, _) & dom(R, _) & D neq {}, 60000, _, _,
                               [trace(sat)]))),
    forall(member(Rule, ["dom_dom", "dom_elements"]), sub_string(Trace, _, _, _, Rule)).

:- end_tests(solver).
