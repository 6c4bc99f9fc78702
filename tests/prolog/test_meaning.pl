% A goal means the same whether the core takes it whole or the interpreter runs it. Model-labelled.
:- module(test_meaning, []).
:- use_module(library(plunit)).
:- use_module(library(clpset)).
:- use_module(library(setlog)).
:- use_module(library(setlog/syntax/vocabulary), [evaluable/2]).
:- use_module(command_line, [setlog_command/2]).
:- use_module(language).

examples :-
    program([ (add(X, S, T) :- un(S, {X}, T)),
              (positive(P) :- P > 0),
              (count(N) :- N = 0 or N > 0 & M is N - 1 & count(M)),
              item(I, [I|_]), (item(I, [_|Is]) :- item(I, Is)),
              (wrap(W, {W})),
              (below(set(A), B) :- subset(A, B)), (below(number(C), L) :- C < L),
              (quotient(Z, Q) :- Q is 4 div Z),
              (quotients(0, _)), (quotients(K, D) :- K > 0 & _ is 4 div D & J is K - 1 & quotients(J, D)),
              (keyed(R) :- dom(R, Keys) & Keys = {1}),
              (keyed_slowly(R) :- dom(R, Keys) & Keys = {1} & count(0)),
              (endless(E) :- F is E - 1 & endless(F)),
              (guarded(G) :- endless(G) & G > 0)
            ]).

:- begin_tests(meaning, [setup(examples)]).

% Members that look like the syntax of sets.
holds(add(foo/1, {}, _)).
holds(add((a,b), {}, T) & size(T, 1)).
holds(prefix([X], [foo/1]) & call(size({X}, 1))).
holds(wrap(X, S) & item(X, [(a,b)]) & call(size(S, 1))).
holds(item(X, [(a,b)]) & call(size({X|{}}, 1))).
holds(item(X, [a/b]) & call(size({t:X}, 1))).
holds(add(X:f(X), {}, T) & size(T, 1)).
holds(eq(S, {X}) & item(X, [foo/1]) & call(size(S, 1))).
holds(foreach(X in {(a,b), foo/1/{}}, size({X}, 1) & count(0))).
% Quantifiers and intensional sets with an impure body.
holds(ris(X in {Z}, [], true, X, prefix([X], [a])) = {} & Z neq a).
holds(ris(X in {Z}, X > 0 & take(0, [], [])) = {} & set(Z)).
holds(forall(X in {1,2}, [Y], positive(Y), Y is X + 1)).
holds(nexists(X, item(X, []))).
holds(ris(X in int(1,600), prolog_call(X > 598)) = {599,600}).
holds(neg keyed_slowly(R) & R neq {}).
holds(neg guarded(-1)).
holds(neg below(X, 3) & X = number(5)).
holds(neg exists(Y, ris(X in _, X > 0) = {Y})).
holds(neg exists(Y, ris(X in _, X > 0 & count(0)) = {Y})).
% Control expressions that are tests.
holds(nforeach([X,X] in {[1,2]}, true)).
holds(nforeach(some(_) in {nil}, count(0))).
% Arithmetic.
holds(X is nan & X =\= X).
holds(X is nan & X nin ris(Y in {X}, Y > 1)).
holds(X is log10(100) & X > 1).
holds(1 is numerator(1 rdiv 2) & 4 is powm(2, 5, 7) & 1.0 is roundtoward(1.0, to_zero)).
holds(N = 3 & 2 in int(1, N - 1)).
holds(size({a,b}, N + 1) & N > 0).
holds(S = ris(X in {1,2}, X > 1) & T is S & 2 in T).
holds(T is S & un({1}, {2}, S) & neg({} is T)).
holds(sum({0/N}, 2) & N is N).
holds(S in {1, {a}} & T is S & a in T).
holds(S in {1, {a}} & 1 is S).
holds(T is S & [{S}, 1] = [{{a}}, _] & a in T).
holds(neg exists([X,Y,T], {[a,{1}], [b,{2}]} = {[X,{Y/T}]})).
holds(X is Y + 1 & X neq Y + 1).
holds(size(_, _) & X is Y + 1 & X neq Y + 1).
holds(neg exists(K, K is 0 & K =:= 1 div K)).

refuted(nexists([_, {X/_}] in {[a, {1,2}]}, X = 1)).
refuted(nexists({X/_} in {{1,2}}, X = 1 & take(0, [], []))).
refuted(nforeach([_,_] in {a}, true)).
refuted(ris(_ in {_}, [Y], true, Y, sublist([Y], [a,b])) = {a}).
refuted(X in {a} & neg exists(Y, Y is X & ndisj({2}, Y))).
refuted(neg keyed(a)).
refuted(neg keyed_slowly(a)).
refuted(neg keyed_slowly(R) & dom(R, {1})).
refuted(X is nan & (X > 1 or X < 1 or X >= 1 or X =< 1 or X =:= X or X =< X)).
refuted(un(A, B, C) & disj(A, B) & size(A, N) & size(B, M) & size(C, K) & K neq N + M).
refuted(size({a}, N) & K is N + 1 & (K neq 1 + 1 & count(0) or false)).
refuted(size(_, K) & neg(K neq K + 0) & K > K).
refuted(dialect(clppf) & nran({[a,1], [a,2]}, foo)).
refuted(Z in {0} & _ is 4 div Z).
refuted(Z in {0} & neg(2 is 4 div Z)).
refuted(Z = 0 & neg exists(Q, Q is 4 div Z & Q > 0)).

test(holds, [forall(holds(Goal)), R == success]) :-
    verdict(Goal, R).
test(refuted, [forall(refuted(Goal)), R == failure]) :-
    verdict(Goal, R).
test(a_guard_keeps_its_negation_from_looping, Answers == [yes]) :-
    in_order(neg guarded(N) & item(N, [-1]), yes, Answers).

chosen_divisor(Z, Z in {0,1} & _ is 4 div Z).
chosen_divisor(Z, item(Z, [1,0]) & quotient(Z, _)).
chosen_divisor(Z, item(Z, [0,1]) & quotients(2, Z)).
chosen_divisor(Z, Z in {0,1} & foreach(X in {Z}, 4 div X > 0 & count(0))).
chosen_divisor(Z, Z in {0,1} & Z in ris(X in {0,1}, 4 div X > 0)).
chosen_divisor(Z, Z in {0,1} & neg(Z nin ris(X in {0,1}, 4 div X > 0 & count(0)))).

test(chosen_divisor, [forall(chosen_divisor(Z, Goal)), Answers == [1]]) :-
    in_order(Goal, Z, Answers).
test(divisor_bound_later) :-
    \+ ( set_is(_, 4 div Z), Z = 0 ).
test(zero_in_the_call, [ forall(member(Goal, [ _ is 4 div 0, quotient(0, _), count(1) & quotient(0, _),
                                               quotients(1, 0)
                                             ])),
                         error(evaluation_error(zero_divisor))
                       ]) :-
    setlog(Goal).

test(equal_intervals, Limits == [1-3]) :-
    in_order(int(1,3) = int(A,B), A-B, Limits).
test(equal_intervals_with_unknown_limits) :-
    forall(setlog(int(A,B) = int(C,D) & A < B), A-B == C-D),
    \+ \+ setlog(int(A,B) = int(C,D) & A < B).
test(limits_are_evaluated_for_clpset, List == [1,2]) :-
    set_list(int(1, 3 - 1), List),
    size({a}, 0 + 1).
test(every_function_of_prolog, Missing == []) :-
    findall(Name/Arity,
            ( current_arithmetic_function(Head), functor(Head, Name, Arity), \+ evaluable(Name, Arity) ),
            Missing).
test(a_disequation_of_terms_reads_back) :-
    once(setlog(size(S, K) & neg(K = N + 1), Constraints)),
    foldl([Constraint, Rest, Constraint & Rest]>>true, Constraints, true, Answer),
    once(setlog(Answer & S = {a} & N = 0)).
test(a_float_is_a_number_in_an_answer) :-
    \+ ( setlog(X nin ris(Y in {0.5/_}, Y > 0)), X = 0.5 ),
    \+ \+ ( setlog(X nin ris(Y in {0.5/_}, Y > 0)), X = a ).

test(answers_that_differ_in_a_connected_variable, Members == [1,2]) :-
    findall(X, ( set_in(X, S), setlog(S = {1,2}) ), Members).
test(answers_that_differ_in_an_earlier_goal, Keys == [a,b]) :-
    findall(X, ( setlog(dom(R, D) & X in D), setlog(R = {[a,1], [b,2]}) ), All),
    sort(All, Keys).
test(answers_that_differ_in_a_frozen_goal, Choices == [1,2]) :-
    findall(Y, ( freeze(S, member(Y, [1,2])), setlog(S = {}) ), Choices).
test(answers_keep_the_short_spelling, S-T == {X}-{X}) :-
    set(S),
    once(setlog(S = {X} & T = {X} & count(0))).

one_member(X, Size) :-
    size({X}, Size).

test(clauses_that_call_clpset, [forall(member(X, [foo/1, (a,b), Y:f(Y)])), Size == 1]) :-
    one_member(X, Size).
test(a_comma_list_too_long_for_a_member, Size == 3000) :-
    numlist(1, 3000, Numbers),
    comma_list(Items, Numbers),
    one_member(Items, Size).
test(values_given_with_a_text) :-
    setlog_str("size({X},1)", ['X' = (a,b)]).

test(idle_disequation_in_a_clause) :-
    warnings(setlog_clause((idle(X, Y) :- X > 0 & X neq Y + 1)), [Text]),
    contains(Text, ["always holds", "=\\="]).
test(no_warning_for_terms_or_sizes, Texts == []) :-
    warnings(setlog_clause((busy(P, S, N) :- P neq N - 1 & size(S, K) & K neq _ + 1)), Texts).
test(idle_disequation_at_the_prompt) :-
    setlog_command(['-g', 'X is Y+1 & X neq Y+1'], ran(0, _, Errors)),
    contains(Errors, ["X neq Y+1 always holds"]).

test(a_time_limit_raises_nothing, Others == []) :-
    numlist(1, 1500, Numbers),
    findall(Result,
            ( between(1, 12, Ms),
              catch(once(rsetlog(neg item(_, Numbers), Ms, _, Result, [])), Result, true),
              \+ memberchk(Result, [success, time_out])
            ),
            Others).

:- end_tests(meaning).
