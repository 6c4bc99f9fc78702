:- module(setlog_diagnose,
          [ diagnoses/4                 % +Machine, +Options, +Checked, -Diagnoses
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(model).
:- use_module(parallel).
:- use_module(progress).
:- use_module(propose).
:- use_module(replay).
:- use_module(report, [outcome_counterexample/3, outcome_status/2]).
:- use_module(runs).
:- use_module(system).

/** <module> Is a counterexample a fault, or is an invariant missing?
*/

%!  diagnoses(+Machine, +Options, +Checked:list, -Diagnoses:list) is det.
%
%   Checked has Condition-Outcome.  Diagnoses has Condition-Diagnosis for each counterexample that is about
%   an invariant.  The option trace(Most) limits the steps of a run.  A diagnosis is
%
%     - run(Scenario, Shown, Fewest), as from replayed/5: no run has fewer than Fewest steps
%     - no_run(Most, Searched, Invariants): there is none of up to Searched steps, and
%       the Invariants from proposals/4, if any, would close the condition
%     - raised(Error)

diagnoses(Machine, Options, Checked, Diagnoses) :-
    include(has_state(Machine), Checked, Refuted),
    pairs_keys(Refuted, Conditions),
    Error = error(_, _),
    catch(diagnose(Machine, Options, Checked, Refuted, Found), Error, maplist(raised(Error), Refuted, Found)),
    pairs_keys_values(Diagnoses, Conditions, Found).

raised(Error, _, raised(Error)).

has_state(Machine, condition(_, _, Subject)-Outcome) :-
    outcome_counterexample(Outcome, _, _),
    (   Subject = defined(Head, _, _)
    ->  once(machine_part(Machine, invariant, Head, _))
    ;   Subject \= theorem(_, _, _, _)
    ).

diagnose(Machine, Options, Checked, Refuted, Diagnoses) :-
    transition_system(Machine, Options, System),
    in_parallel(runs, first_result(System, Options), Refuted, Results),
    pairs_keys(Refuted, Conditions),
    pairs_keys_values(Searched, Conditions, Results),
    findall(Condition,
            ( member(Condition-Result, Searched), Result \= found(_, _), Condition \= condition(_, _, initial(_, _)) ),
            Unexplained),
    start_stage(invariants, 1),
    as_task('the missing ones', proposals(System, Options, Unexplained, Proposals)),
    (   forall(member(Condition-Outcome, Checked),
               ( outcome_status(Outcome, 'OK') ; memberchk(Condition-_, Proposals) ))
    ->  same_length(Searched, Final),   % everything is proved, so there is no run of any length
        maplist(=(none), Final)
    ;   in_parallel('longer runs', final_result(System, Options, Refuted), Searched, Final)
    ),
    maplist(diagnosis(System, Options, Proposals), Conditions, Final, Diagnoses).

:- meta_predicate in_parallel(+, 2, +, -), named_task(2, +, -).

in_parallel(Stage, Work, Inputs, Outputs) :-
    length(Inputs, Count),
    start_stage(Stage, Count),
    map_in_parallel(named_task(Work), unreported, Inputs, Outputs).

named_task(Work, Input, Output) :-
    Input = condition(Name, _, _)-_,
    as_task(Name, call(Work, Input, Output)).

unreported(_, _).

first_result(System, Options, condition(_, _, Subject)-Outcome, Result) :-
    option(trace(Most), Options),
    option(timeout(Timeout), Options),
    outcome_counterexample(Outcome, Values, _),
    first_search(System, Subject, Values, Most, Timeout, Result).

final_result(System, Options, Refuted, Condition-First, Result) :-
    (   First = open(From)
    ->  option(trace(Most), Options),
        option(timeout(Timeout), Options),
        memberchk(Condition-Outcome, Refuted),
        outcome_counterexample(Outcome, Values, _),
        arg(3, Condition, Subject),
        further_search(System, Subject, Values, From-Most, Timeout, Result)
    ;   Result = First
    ).

diagnosis(System, Options, Proposals, Condition, Result, Diagnosis) :-
    (   Result = found(Run, Fewest)
    ->  arg(3, Condition, Subject),
        replayed(System, Subject, Run, Scenario, Shown),
        Diagnosis = run(Scenario, Shown, Fewest)
    ;   option(trace(Most), Options),
        ( Result = open(From) -> Searched is From - 1 ; Searched = Most ),
        ( memberchk(Condition-Invariants, Proposals) -> true ; Invariants = [] ),
        Diagnosis = no_run(Most, Searched, Invariants)
    ).
