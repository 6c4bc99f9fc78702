:- module(setlog_untyped,
          [ with_inferred_sorts/5       % +Machine, +Options, +Condition, +Outcome0, -Outcome
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(deadline).
:- use_module(induction).
:- use_module(model).
:- use_module(prove).
:- use_module(solving).
:- use_module(sorts).
:- use_module(system).
:- use_module(values).

/** <module> A second look at the counterexamples of an untyped machine

The sorts of parameters are assumed, and those of state variables are used once they are proved.
Those of inputs, and of the variables of a theorem, are only preferred: an operation that lets a
value of the wrong sort into the state has a fault.
*/

%!  with_inferred_sorts(+Machine, +Options, +Condition, +Outcome0, -Outcome) is det.
%
%   Outcome0 is a counterexample to Condition.  Outcome is one whose values have the sorts that
%   their uses suggest, or else tells what the sorts have to do with it.

with_inferred_sorts(Machine, Options, Condition, Outcome0, Outcome) :-
    Condition = condition(_, _, Subject),
    Outcome0 = counterexample(Values, _),
    subject_goals(Subject, Goals),
    inferred_types(Machine, Goals, Types),
    findall('$VAR'(Name), ( member(Name = _, Values), \+ is_next_state(Machine, Subject, Name) ), Variables),
    sort_formulas(Types, Variables, Suggested),
    (   maplist(holds_of(Values), Suggested)
    ->  Outcome = Outcome0
    ;   prove_condition(Machine, [assumed(Suggested)|Options], Condition, Sorted),
        Sorted = counterexample(_, _)
    ->  Outcome = Sorted
    ;   justified(Machine, Options, Types, Subject, Assumed, Proved),
        append(Assumed, Proved, Known),
        prove_condition(Machine, [assumed(Known)|Options], Condition, Found),
        (   Found = proved(_, _)
        ->  noted(inferred(Assumed), Found, Outcome)
        ;   Found = counterexample(Others, _)
        ->  exclude(holds_of(Others), Suggested, Broken),
            noted(ill_sorted(Broken), Found, Outcome)
        ;   exclude(holds_of(Values), Suggested, Broken),
            noted(ill_sorted(Broken), Outcome0, Outcome)
        )
    ).

subject_goals(initial(_, _), []).
subject_goals(preserved(Operation, _, _), [Operation]).
subject_goals(defined(_, Given, Claim), [Claim|Given]).
subject_goals(theorem(_, _, Given, Claim), [Claim|Given]).

is_next_state(Machine, preserved(Operation, _, _), Name) :-
    changed_variables(Machine, Operation, Changes),
    memberchk(_-'$VAR'(Name), Changes).

holds_of(Values, Formula) :-
    with_values(Formula, Values, Goal, _),
    read_goal_node(Goal, Node),
    verdict(Node, 1000, sat).

justified(Machine, Options, Types, Subject, Assumed, Proved) :-
    (   Subject = initial(Initial, _)
    ->  inferred_initial(Machine, Initial, Open),
        Proved = []
    ;   transition_system(Machine, Options, System),
        machine_variables(Machine, Variables),
        sort_formulas(Types, Variables, Guesses),
        option(timeout(Timeout), Options),
        deadline(Timeout, Deadline),
        inductive(System, Guesses, Deadline, Proved),
        include(assumed_initially(Machine), Proved, Open)
    ),
    inferred_axioms(Machine, Axioms),
    append(Axioms, Open, Assumed).

assumed_initially(Machine, Formula) :-
    machine_part(Machine, initial, Initial, _),
    inferred_initial(Machine, Initial, Formulas),
    memberchk(Formula, Formulas).

noted(Remark, Outcome, Noted) :-
    (   arg(1, Remark, []) -> Noted = Outcome ; Noted = noted(Remark, Outcome) ).
