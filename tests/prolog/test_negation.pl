:- use_module(library(plunit)).
:- use_module('../../prolog/setlog').
:- use_module(language).

examples :-
    program([ small(1), small(2),
              (signs([X,Y]) :- X < 0 & Y > 0),
              (keyed(R) :- dom(R, D) & D = {1}),
              (maps_up(F, K) :- applyTo(F, K, V) & V > K),
              (positive_in(S) :- M in S & M > 0),
              (lone(S1) :- S1 = {_}),
              (has_parts(S2) :- un(A, B, S2) & A neq {} & B neq {} & disj(A, B)),
              (given(G) :- G = 1), (n_given(G) :- G = 2),
              (mirrored(H) :- H > 0), (n_mirrored(H) :- neg mirrored(H)),
              item(I, [I|_]), (item(I, [_|Is]) :- item(I, Is)),
              (n_item(J, L) :- neg item(J, L)),
              even(0), (even(N) :- N > 1 & P is N - 2 & even(P)),
              only_odd([]), (only_odd([O|Os]) :- 1 is O mod 2 & only_odd(Os)),
              (n_only_odd([O|Os]) :- 0 is O mod 2 or n_only_odd(Os)),
              (outside(Z) :- naf item(Z, [a,b]))
            ]).

:- begin_tests(negation, [setup(examples)]).

holds(neg small(3)).
holds(neg small(X) & X in {1,2,3}).
holds(neg signs(a)).
holds(neg signs([1,1])).
holds(neg keyed({[2,a]})).
holds(neg positive_in({0})).
holds(neg lone({1,2})).
holds(neg has_parts({1})).
holds(neg exists(Y, {} = {Y})).
holds(neg given(2)).
holds(neg n_given(1)).
holds(n_mirrored(0)).
holds(neg mirrored(0)).
holds(neg item(c, [a,b])).
holds(n_item(c, [a,b])).
holds(neg even(3)).
holds(neg only_odd([1,2])).
holds(neg only_odd(_)).
holds(small(1) nimplies small(3)).
holds(even(3) implies false).
holds(cneg small(3)).
holds(neg var(a)).
holds(neg prolog_call(atom(1))).
holds(naf small(3)).
holds(naf item([_,c], [[1,a]])).
holds(outside(X) & call(X = c)).
holds(naf(X = 1) & call(X = 2)).

refuted(neg small(2)).
refuted(neg small(X) & X in {1,2}).
refuted(neg signs([-1,1])).
refuted(neg signs(P) & P = [X,Y] & X < 0 & Y > 0).
refuted(neg keyed({[1,a]})).
refuted(neg keyed(R) & dom(R, {1})).
refuted(neg maps_up(F, 1) & applyTo(F, 1, 2)).
refuted(neg positive_in(S) & 1 in S).
refuted(neg lone({1})).
refuted(neg has_parts({1,2})).
refuted(neg exists(Y, {1} = {Y})).
refuted(neg given(3)).
refuted(neg mirrored(1)).
refuted(neg item(b, [a,b])).
refuted(neg item(X, [a,b]) & X in {a,b}).
refuted(neg item(a, [a|_])).
refuted(neg item({1,2}, [{2,1}])).
refuted(neg even(4)).
refuted(neg(un(A, B, C) implies un(B, A, C))).
refuted(neg(keyed(R) implies R neq {})).
refuted(neg let([U], un({1}, {2}, U), 1 in U)).
refuted(neg(even(2) & even(4))).
refuted(neg(even(1) or even(4))).
refuted(naf small(_)).
refuted(naf item([_,a], [[1,a]])).
refuted(naf var(X) & set(X)).
refuted(outside(X) & call(X = a)).

test(holds, [forall(holds(Goal)), R == success]) :-
    verdict(Goal, R).
test(refuted, [forall(refuted(Goal)), R == failure]) :-
    verdict(Goal, R).
test(waits_for_a_value, Odd == [1,3]) :-
    answers(neg even(N) & item(N, [0,1,2,3]), N, Odd).
test(labels_a_bounded_integer, Odd == [1,3]) :-
    answers(neg even(N) & N in int(0,4), N, Odd).
test(existential_variable, error(setlog_negation(has_parts/1, _))) :-
    setlog(neg has_parts(_)).
test(unknown_argument, error(setlog_negation(item/2, _))) :-
    setlog(neg item(a, _)).
test(unknown_predicate, error(existence_error(procedure, nosuch/1))) :-
    setlog(neg nosuch(1)).
test(naf_that_stays_open, R == maybe) :-
    verdict(naf item(a, L) & call(L neq []), R).
test(maybe_without_a_result_warns) :-
    warnings(setlog(naf item(a, L) & call(L neq [])), [Text]),
    contains(Text, ["could not be shown satisfiable"]).

:- end_tests(negation).

:- begin_tests(quantifiers, [setup(examples)]).

holds(foreach(X in {1,2}, small(X))).
holds(foreach(X in {0,2}, even(X))).
holds(foreach(X in int(1,0), even(X))).
holds(foreach([X in {0,2}, Y in {2,4}], [Z], even(Z), Z is X + Y)).
holds(foreach([X,Y] in cp({0,2}, {4}), even(X) & even(Y))).
holds(forall(X in {0,2}, exists(Y, Y is X + 2 & even(Y)))).
holds(exists(X in {1,2}, even(X))).
holds(nforeach(X in {1,2}, even(X))).
holds(nexists(X in {1,3}, even(X))).
holds(neg foreach(X in {1,2}, [Y], even(Y), Y is X + 2)).
holds(foreach(X in S, even(X)) & size(S, 3)).
holds(foreach(X in S, item(X, [a,b])) & S neq {}).
holds(exists(X in _, even(X))).
holds(2 in ris(X in _, even(X))).
holds(ris(X in {1,2}, small(X)) = {1,2}).
holds(size(ris(X in {1,2,3,4}, even(X)), 2)).

refuted(foreach(X in {1,3}, small(X))).
refuted(foreach(X in S, small(X)) & size(S, 3)).
refuted(foreach(X in {0,1}, even(X))).
refuted(foreach(X in int(0,1000000000), even(X))).
refuted(foreach([X,_] in {a}, even(X))).
refuted(foreach(X in a, even(X))).
refuted(exists(X in {1,3}, even(X))).
refuted(nforeach(X in {0,2}, even(X))).
refuted(nexists(X in {1,2}, even(X))).
refuted(foreach(X in S, even(X)) & 1 in S).
refuted(foreach(X in S, even(X)) & item(S, [{1}, {2,3}])).
refuted(foreach(X in S, item(X, [a,b])) & size(S, 3)).
refuted(1 in ris(X in _, even(X))).
refuted(ris(X in {1,2}, even(X)) = {}).

test(holds, [forall(holds(Goal)), R == success]) :-
    verdict(Goal, R).
test(refuted, [forall(refuted(Goal)), R == failure]) :-
    verdict(Goal, R).
test(effects_for_each_member, Text == "123") :-
    output(setlog(foreach(X in {3,1,2,1}, write(X))), Text).
test(unknown_domain_enumerated, Sets == [{}, {a}, {b}, {a,b}]) :-
    answers(foreach(X in S, item(X, [a,b])), S, Sets).
test(too_many_members_to_make_up, R == maybe) :-
    verdict(foreach(X in S, prolog_call(var(X) ; true)) & size(S, N) & N > 30, R).
test(filter, Sets == [{2,4}]) :-
    answers(S is ris(X in int(1,5), even(X)), S, Sets).
test(pattern_and_functional_section, Sets == [{[2,4]}]) :-
    answers(S is ris(X in {1,2}, [Y], even(X), [X,Y], Y is X * X), S, Sets).
test(control_expression_skips_others, Sets == [{b}]) :-
    answers(S is ris([N,V] in {[1,a], [2,b], c}, even(N), V), S, Sets).
test(parameter_with_several_values, Sets == [{[1,a], [1,b]}]) :-
    answers(S is ris(X in {1}, [Y], item(Y, [a,b]), [X,Y]), S, Sets).
test(domain_known_later, Sets == [{2}]) :-
    answers(S = ris(X in D, even(X)) & item(D, [{1,2}]), S, Sets).
test(general_set_of_a_pure_predicate, Sets == [{1,2}]) :-
    answers(S = {X : small(X)}, S, Sets).
test(general_set_of_a_recursive_one, Sets == [{a,b}]) :-
    answers(S = {X : item(X, [b,a,b])}, S, Sets).
test(nested_general_sets, Sets == [{{a}, {a,b}}]) :-
    answers(S = {T : exists(L, item(L, [[a], [b,a]]) & T = {X : item(X, L)})}, S, Sets).
test(general_set_that_stays_open, error(instantiation_error)) :-
    setlog(_ = {X : item(X, _)}).

test(a_reused_name_is_no_local,
     [ forall(member(Body, [ exists(X in {1,2}, un({a}, {b}, X)),
                             foreach([_ in {a}, X in {1}], un({a}, {b}, X)),
                             let([X], X = 1, un({a}, {b}, X)),
                             let([Y], Y = 1, un(ris(X in {a}, X = a), {b}, Y))
                           ])),
       fail
     ]) :-
    setlog(neg exists([X], Body)).
test(data_that_looks_like_a_quantifier_has_its_locals) :-
    setlog(neg exists([X], exists(X in a, b) = 1)).

:- end_tests(quantifiers).
