:- module(test_clpset, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../../prolog/clpset').
:- use_module('../../prolog/setlog', [setlog/1, setlog/2, setlog_clause/1]).
:- use_module('../../prolog/setlog/syntax/vocabulary', [constraint/2]).
:- use_module(language, [leaves_no_choice/1, warnings/2]).

% computes(Goal, Value, Wrong): the last argument of Goal is Value, and is not Wrong.
computes(set_eq({b,a,b}), {a,b}, {a}).
computes(un({2,1}, {3,2}), {1,2,3}, {1,2}).
computes(inters({2,1}, {3,2}), {2}, {}).
computes(diff({2,1}, {3,2}), {1}, {3}).
computes(sdiff({2,1}, {3,2}), {1,3}, {1}).
computes(dom({[b,1],[a,2],[b,3]}), {a,b}, {a}).
computes(ran({[b,1],[a,2],[c,1]}), {1,2}, {1,2,3}).
computes(inv({[b,1],[a,2]}), {[1,b],[2,a]}, {[b,1],[a,2]}).
computes(id({b,a}), {[a,a],[b,b]}, {[a,b]}).
computes(comp({[a,1],[b,2]}, {[1,x],[1,y]}), {[a,x],[a,y]}, {[a,x]}).
computes(dres({a}, {[b,2],[a,1]}), {[a,1]}, {[b,2]}).
computes(dares({a}, {[b,2],[a,1]}), {[b,2]}, {[a,1]}).
computes(rres({[b,2],[a,1]}, {1}), {[a,1]}, {[b,2]}).
computes(rares({[b,2],[a,1]}, {1}), {[b,2]}, {[a,1]}).
computes(rimg({[a,1],[b,2],[a,3]}, {a}), {1,3}, {1}).
computes(oplus({[a,1],[b,2]}, {[a,3]}), {[a,3],[b,2]}, {[a,1],[b,2]}).
computes(apply({[a,1],[b,2]}, b), 2, 1).
computes(applyTo({[a,1],[a,2],[b,3]}, b), 3, 1).
computes(dompf({[b,1],[a,1]}), {a,b}, {a}).
computes(comppf({[a,1]}, {[1,x]}), {[a,x]}, {}).
computes(drespf({a}, {[a,1],[b,2]}), {[a,1]}, {}).
computes(size({a,b,a}), 2, 3).
computes(sum({1,5,2}), 8, 7).
computes(smin({3,1,2}), 1, 2).
computes(smax({3,1,2}), 3, 2).
computes(closure({[b,c],[a,b]}), {[a,b],[a,c],[b,c]}, {[a,b],[b,c]}).

% holds(True, False) for the constraints that compute nothing.
holds({a,b} neq {a}, {a,b} neq {b,a}).
holds(set_in({2,1}, {{1,2}}), set_in(c, {a,b})).
holds(c nin {a,b}, a nin {a,b}).
holds(set(int(1,2)), set(a)).
holds(nset([]), nset({})).
holds(pair([a,b]), pair([a])).
holds(npair(a-b), npair([a,b])).
holds(set_subset({1}, {2,1}), set_subset({3}, {1})).
holds(nsubset({3}, {1}), nsubset({}, {1})).
holds(ssubset({1}, {2,1}), ssubset({1}, {1})).
holds(disj({1}, {2}), disj({1}, {2,1})).
holds(ndisj({1}, {2,1}), ndisj({1}, {2})).
holds(rel({[a,b]}), rel({a})).
holds(nrel({a}), nrel({})).
holds(pfun({[a,1],[b,1]}), pfun({[a,1],[a,2]})).
holds(npfun({[a,1],[a,2]}), npfun({[a,1]})).
holds(pfun({[a,1]}, 1), pfun({[a,1],[b,2]}, 1)).
holds(set_integer(3), set_integer(a)).
holds(ninteger(a), ninteger(3)).
holds(set_is(7, 3+4), set_is(8, 3+4)).
holds(set_lt(1, 2), set_lt(2, 2)).
holds(set_le(2, 2), set_le(3, 2)).
holds(set_gt(3, 2), set_gt(2, 2)).
holds(set_ge(2, 2), set_ge(1, 2)).
holds(set_num_eq(2*2, 4), set_num_eq(2, 3)).
holds(set_num_neq(2, 3), set_num_neq(2*2, 4)).
holds(True, False) :-
    computes(Partial, Value, Wrong),
    Partial =.. [Name|Inputs],
    (   completed(Name, Inputs, Value, True),
        completed(Name, Inputs, Wrong, False)
    ;   atom_concat(n, Name, Negation),
        completed(Negation, Inputs, Wrong, True),
        current_predicate(_, clpset:True),
        completed(Negation, Inputs, Value, False)
    ).

completed(Name, Inputs, Last, Goal) :-
    append(Inputs, [Last], Arguments),
    Goal =.. [Name|Arguments].

% Posts Goal on new variables, and then binds them by plain unification, in the given order.
posted_first(Goal, Order) :-
    Goal =.. [Name|Arguments],
    same_length(Arguments, Vars),
    General =.. [Name|Vars],
    call(General),
    pairs_keys_values(Bindings, Vars, Arguments),
    call(Order, Bindings, Ordered),
    maplist(bind, Ordered).

bind(Var-Value) :-
    (   var(Var) -> Var = Value ; set_eq(Var, Value) ).

% An expression is written in the constraint, and pfun/2 enumerates at once.
waits(Goal) :-
    \+ memberchk(Goal, [set_is(_, _), set_num_eq(_, _), set_num_neq(_, _), pfun(_, _)]).

labelled(Term, Solutions) :-
    findall(Term, set_label(Term), Found),
    msort(Found, Solutions).

:- begin_tests(constraints).

test(every_constraint_is_exported, Missing == []) :-
    findall(Name/Arity,
            ( constraint(Name, Arity),
              \+ memberchk(Name, [is_atom, is_string]),
              \+ sub_atom(Name, 0, _, _, $),
              functor(Constraint, Name, Arity),
              setlog_core:residual_goal(Constraint, clpset:Goal),
              \+ ( Goal \= clpset(_), predicate_property(clpset:Goal, exported) )
            ),
            Missing).
test(every_export_has_a_case, Untested == Below) :-
    Below = [ clpset/1, clpset/2, labeling/1, set_assoc/2, set_count/2, set_handle/2, set_is_handle/1,
              set_label/1, set_label/2, set_list/2, set_ordset/2, set_pairs/2, set_post/1, set_reify/2,
              set_sum/3
            ],
    module_property(clpset, exports(Exports)),
    findall(Name/Arity, ( holds(Goal, _), functor(Goal, Name, Arity) ), Tested),
    subtract(Exports, Tested, Rest),
    msort(Rest, Untested).
test(ground_input_gives_one_canonical_output, [forall(computes(Goal, Value, _)), Found == Value]) :-
    leaves_no_choice(call(Goal, Found)).
test(ground_checks, forall(holds(True, False))) :-
    leaves_no_choice(True),
    \+ False.
test(woken_by_unification, forall(( holds(True, False), waits(True), member(Order, [=, reverse]) ))) :-
    once(posted_first(True, Order)),
    \+ posted_first(False, Order).
test(a_non_set_fails_both_ways) :-
    \+ un(a, {}, _),
    \+ nun(a, b, c),
    \+ ( dom(R, _), R = a ),
    1 nin a.
test(all_spellings, Found == {0,1,2,3,4,[a,b]}) :-
    un({0/{1}} with 2, {3|{4\cp({a},{b})}}, Found).
test(function_shapes, Sizes == [0,1,2]) :-
    findall(N, ( pfun(F, 2), set_list(F, Pairs), length(Pairs, N) ), Sizes).
test(a_shape_is_a_function, fail) :-
    pfun(F, 2),
    set_list(F, [[a,1],[a,2]]).
test(an_unknown_set_is_not_split) :-
    leaves_no_choice(( inv(R, R), ran(R, {_,_}), set_in([a,b], R), comp(R, R, _) )),
    var(R).
test(members, all(X == [a,b])) :-
    set_in(X, {b,a,b}).
test(set_unification, set(X-Y == [a-b,b-a])) :-
    set_eq({X,Y}, {a,b}).
test(prolog_unification_stays_syntactic, fail) :-
    un({a}, {b}, C),
    C = {b,a}.
test(the_store_has_no_solution, fail) :-
    ran(F, {1}),
    dom(F, {}).
test(sizes_meet_relations, fail) :-
    dom(R, D), size(R, N), size(D, M), set_lt(N, M).
test(equations_are_solved, Y == 1) :-
    set_is(X, Y+1),
    X = 2.
test(labeling, all(X == [1,2])) :-
    set_gt(X, 0), set_lt(X, 3), labeling(X).
test(undecided_is_said, Count == 1) :-
    warnings(set_num_eq(X*X*X + Y*Y*Y + Z*Z*Z, 33), Texts),
    length(Texts, Count).
test(not_a_number, error(type_error(evaluable, a/0))) :-
    set_lt(a, 1).
test(division_by_zero, error(evaluation_error(zero_divisor))) :-
    set_is(_, 1 div 0).

:- end_tests(constraints).

:- begin_tests(formulas).

test(connectives, all(X == [2,5])) :-
    clpset((X in {1,2} or X = 5) & neg X < 2).
test(quantifier_waits) :-
    clpset(foreach(X in S, X > 0)),
    \+ S = {1,0},
    S = {2,1},
    var(X).
test(user_predicates) :-
    setlog_clause((small(S) :- size(S, N) & N < 2)),
    clpset(small(A)),
    \+ A = {1,2},
    A = {1}.
test(unknown_predicate, error(existence_error(procedure, nonesuch/1))) :-
    clpset(nonesuch(_)).
test(unbound, error(instantiation_error)) :-
    clpset(_).
test(solver_mode, Count == 27) :-
    aggregate_all(count, clpset(un(_, _, {1,2,3}), [mode(solver)]), Count).
test(groundsol, true(ground(R-D))) :-
    once(clpset(dom(R, D) & D neq {}, [groundsol])).
test(unknown_option, error(domain_error(setlog_option, groundsl))) :-
    clpset(true, [groundsl]).
test(setlog_respects_the_store, all(X == [2])) :-
    1 nin S,
    setlog(X in S & X in {1,2}).
test(setlog_with_constraints_respects_the_store, fail) :-
    dom(R, D),
    D neq {},
    setlog(R = {}, _).
test(the_store_respects_setlog, fail) :-
    setlog(disj(A, B)),
    set_in(1, A),
    set_in(1, B).

:- end_tests(formulas).

:- begin_tests(labelling).

test(all_once, Sets == [{a,b}, {a,c}, {b,c}]) :-
    set_subset(S, {a,b,c}),
    size(S, 2),
    labelled(S, Sets).
test(functions, Count-Distinct == 8-8) :-
    findall(F, ( pfun(F), dom(F, {a,b,c}), ran(F, Values), set_subset(Values, {0,1}), set_label(F) ), All),
    length(All, Count),
    set_list(Functions, All),
    size(Functions, Distinct).
test(integers, all(X == [1,2,3])) :-
    set_in(X, int(1,3)),
    set_label(X).
test(open_variables_take_one_value) :-
    dom(R, D), size(D, 2), X nin D,
    once(set_label(f(R, D, X))),
    ground(R-D-X),
    dom(R, D), size(D, 2), X nin D.
test(other_variables_stay_free, C == {x}) :-
    un(A, B, C),
    set_subset(A, {}),
    set_label(A),
    B = {x}.
test(hidden_solutions_are_not_repeated, Sets == [{}, {1}]) :-
    set_subset(A, B), set_subset(B, {1,2}), 2 nin A,
    labelled(A, Sets).
test(other_variables_are_not_enumerated, Sets == [{}, {1}]) :-
    set_subset(B, int(1,60)), set_subset(A, B), set_subset(A, {1}),
    labelled(A, Sets).
test(under_a_quantifier, Sets == [{}, {2}]) :-
    clpset(foreach(X in S, X > 1) & subset(S, {1,2})),
    labelled(S, Sets).

% Finite, though no constraint lists the candidates.
implicitly_finite(S, sum(S, 3), [{3}, {0,1,2}, {0,3}, {1,2}]).
implicitly_finite(S, ( smin(S, 1), smax(S, 3) ), [{1,3}, {1,2,3}]).
implicitly_finite(S, clpset(foreach(X in S, X > 0 & X < 2)), [{}, {1}]).
implicitly_finite(S, clpset(subset(S, int(1,N)) & N < 2), [{}, {1}]).
implicitly_finite(R, oplus({[a,1]}, R, {[a,1]}), [{}, {[a,1]}]).

test(implicitly_finite, [forall(implicitly_finite(Var, Goal, Solutions)), Found == Expected]) :-
    msort(Solutions, Expected),
    call(Goal),
    labelled(Var, Found).
test(examples_of_an_open_set_end) :-
    dom(R, _),
    labelled(R, [_|_]).
test(examples_of_an_open_integer_go_on, Count == 5) :-
    set_gt(X, 0),
    aggregate_all(count, limit(5, distinct(X, set_label(X))), Count).
test(nothing_to_label) :-
    set_label(f({a})).

:- end_tests(labelling).

:- begin_tests(closure).

test(cycle, C == {[a,a],[a,b],[b,a],[b,b]}) :-
    closure({[a,b],[b,a]}, C).
test(waits_until_ground, C == {[a,b],[a,c],[b,c]}) :-
    closure(R, C),
    R = {[a,X],[X,c]},
    var(C),
    X = b.
test(no_relation, fail) :-
    (   closure({a}, _) ; closure(R, _), R = {a/_} ).
test(labelled, Count == 1) :-
    closure(R, C),
    set_subset(R, {[a,b],[b,c]}),
    set_in([a,c], C),
    aggregate_all(count, set_label(C-R), Count).

:- end_tests(closure).

:- begin_tests(conversions).

converts(set_list, {a,b}, [a,b]).
converts(set_list, {}, []).
converts(set_ordset, {1,a,f(x)}, [1,a,f(x)]).
converts(set_pairs, {[a,1],[a,2],[b,{1}]}, [a-1,a-2,b-{1}]).
converts(set_assoc, {[a,1],[b,2]}, Assoc) :- list_to_assoc([a-1,b-2], Assoc).

test(both_ways, forall(converts(Convert, Set, Other))) :-
    call(Convert, Set, Listed),
    Listed == Other,
    call(Convert, Built, Other),
    Built == Set.
test(any_order, S == {a,b}) :-
    set_list(S, [b,a,b]),
    set_list({b,a}, [a,b,a]),
    \+ set_list({a}, [a,b]).
test(ordsets_use_the_standard_order, Found == Sorted) :-
    Members = [{}, {1}, [a], z, "s", 2.5, 3, f(x), g(a,b)],
    sort(Members, Sorted),
    set_list(Set, Members),
    set_ordset(Set, Found).
test(written_out, Lists == [[0,1,2], [[a,1],[a,2]], [2,3]]) :-
    maplist(set_list, [{0/int(1,2)}, cp({a},{1,2}), ris(X in {1,2,3}, X > 1)], Lists).
test(unknown_members, set(X-Y == [a-b,b-a])) :-
    set_list({a,b}, [X,Y]).
test(wakes_constraints, D == {a}) :-
    dom(R, D),
    set_pairs(R, [a-1]).

refused(set_list(_, _), instantiation_error).
refused(set_list({a/_}, _), instantiation_error).
refused(set_list(ris(X in {1,2}, X > _), _), instantiation_error).
refused(set_list(a, _), type_error(set, a)).
refused(set_list(_, a), type_error(list, a)).
refused(set_ordset({a}, a), type_error(list, a)).
refused(set_pairs({a}, _), type_error(ordered_pair, a)).
refused(set_pairs(_, [a]), type_error(pair, a)).
refused(set_assoc(_, a), type_error(assoc, a)).
refused(set_assoc({[a,1],[a,2]}, _), domain_error(unique_key_pairs, _)).

test(refused, [forall(refused(Goal, Error)), error(Error)]) :-
    call(Goal).

:- end_tests(conversions).
