% A short run of the property test. See property/run.pl for a long one.
:- use_module(library(plunit)).
:- use_module(property/cases, [theme/2]).
:- use_module(property/changes, [change/1]).
:- use_module(property/routes, [route/1]).
:- use_module(property/run, [run_properties/3]).
:- use_module(property/tally, [counted/2, feature/1]).

short_run :-
    setenv('PROPERTY_LIMIT', 10),
    run_properties(1, 4800, 20).

share(Part, Whole, Share) :-
    counted(Part, Some),
    counted(Whole, All),
    Share is Some / All.

check(theme(Theme)) :- theme(Theme, _).
check(route(Route)) :- route(Route).
check(change(Change)) :- change(Change).
check(feature(Feature)) :- feature(Feature).
check(trace(Result)) :- member(Result, [found, none]).
check(condition(Verdict)) :-
    member(Verdict, [ ok(starts_in), ok(runs), ok(preserves),
                      counterexample(starts_in), error(runs), counterexample(preserves)
                    ]).

:- begin_tests(property, [setup(short_run)]).

test(no_disagreement, Count == 0) :-
    counted(disagreements, Count).

test(no_check_is_idle, [forall(check(Check)), true(Count > 0)]) :-
    counted(Check, Count).

test(many_goals_have_both_solutions_and_others, true(Share > 0.25)) :-
    share(telling, goals, Share).

test(few_goals_are_undecided, true(Share < 0.02)) :-
    share(undecided, goals, Share).

test(few_goals_are_beyond_the_evaluator, true(Share < 0.03)) :-
    share(partly_unspecified, goals, Share).

test(few_conditions_are_undecided, true(Share < 0.05)) :-
    share(undecided_conditions, conditions, Share).

:- end_tests(property).
