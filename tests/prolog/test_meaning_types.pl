% Finite types reach every local, and no false condition is OK. Model-labelled.
:- module(test_meaning_types, []).
:- use_module(library(plunit)).
:- use_module(machine_helpers).

specification(Name, Text) :-
    atomic_list_concat(['../meaning/', Name, '.slog'], File),
    fixture_text(File, Text).

with_specification(Name, Commands, Goal) :-
    specification(Name, Text),
    in_scratch(['m.slog'-Text], ( say(["type_check", "consult('m.slog')"|Commands]), Goal )).

:- begin_tests(meaning_types).

needs_a_third_colour("_ in ris(S in {{red,green}}, exists([C], C nin S))").
needs_a_third_colour("_ in ris(S in {{red,green}}, spare(S))").
needs_a_third_colour("_ in ris(S in {{red,green}}, [C], C nin S, C)").
needs_a_third_colour("time(spare({red,green}), _)").
needs_a_third_colour("pspare({red,green}) & rec(0)").
needs_a_third_colour("spares(2, {red})").
needs_a_third_colour("three({red})").
needs_a_third_colour("naf(naf(C nin {red,green}))").

test(finite_types_reach_every_local, forall(needs_a_third_colour(Goal))) :-
    with_specification(colours, [], assertion(\+ holds(Goal))).
test(the_same_clauses_at_an_infinite_type) :-
    with_specification(colours, [], say(["spares(1, {red})", "spares(5, {1})", "three({1})"])).
test(a_type_does_not_make_a_local_shared) :-
    with_specification(colours, [], ( assertion(\+ holds("naf(C in {red})")), holds("naf(C nin {red,green})") )).

false_condition(impure_ris, step_pi_nat).
false_condition(nested_set_pattern, put_pi_inv).
false_condition(recursive_enum, use_pi_inv).
false_condition(ris_enum, use_pi_inv).
false_condition(repeated_variable, put_pi_inv).
false_condition(negated_local, step_pi_small).

not_ok(Output, Checks) :-
    checks(Output, All),
    exclude([_-Status]>>(Status == 'OK'), All, Checks).

test(verify, [forall(false_condition(Name, Condition)), Checks == [Condition-'ERROR']]) :-
    specification(Name, Text),
    ( Name == impure_ris -> Options = [untyped(true)] ; Options = [] ),
    verified(Text, Options, Output, 1),
    not_ok(Output, Checks).
test(a_negation_that_needs_the_axioms, Checks == []) :-
    verified("parameters([P]). variables([X]). axiom(given). invariant(inv). initial(init). operation(op).
              given(P) :- P in {0,1}. inv(P) :- neg r(P) or r(P). init(X) :- X = 0. op(X,X_) :- X_ = 1.
              r(0). r(N) :- N > 0 & M is N-1 & r(M).", [untyped(true)], Output, 0),
    not_ok(Output, Checks).
test(an_interval_is_a_set_in_json, Members == [1,2]) :-
    verified_json("variables([S]). invariant(inv). initial(init). operation(op).
                   inv(S) :- S = {}. init(S) :- S = {}. op(S,N,S_) :- N in {2} & S_ = int(1,N).",
                  [untyped(true)], [Failed]),
    Members = Failed.counterexample.after.'S'.set.
test(check_vcs, Checks == [put_pi_inv-'ERROR']) :-
    with_specification(repeated_variable, ["vcg('m.slog')", "consult('m-vc.slog')"], say("check_vcs_m", Output)),
    not_ok(Output, Checks).
test(a_member_that_looks_like_syntax_in_a_test_case) :-
    in_scratch(['m.slog'-"variables([S]). initial(init). operation(op). init(S) :- S = {}.
                          only(X,S) :- S = {X}. op(S,S_) :- only((a,b),S) & S_ = {}."],
               say(["consult('m.slog')", "ttf(t)", "applydnf(op)", "gentc", "writetc"], Output)),
    assertion(contains(Output, "S = {(a,b)/{}}")).
test(no_expected_state_where_nothing_runs) :-
    with_specification(dead_operation, ["ttf(t)", "applydnf(inc(I))", "prunett", "gentc", "exporttt(json)"],
                       file_text('t_inc-tt.json', Json)),
    assertion(contains(Json, "\"expected\":null")).

:- end_tests(meaning_types).
