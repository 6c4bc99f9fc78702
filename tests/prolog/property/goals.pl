:- module(property_goals,
          [ check_case/1
          ]).

/** <module> Compares the solutions that the solver finds with those of the evaluator

A trial is trial(Route, Case).
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(setlog), [op(_,_,_)]).
:- use_module(cases).
:- use_module(chance).
:- use_module(changes).
:- use_module(evaluator).
:- use_module(routes).
:- use_module(shrinking).
:- use_module(spelling).
:- use_module(tally).
:- use_module(trees).

%!  check_case(+Seed) is det.
%
%   Four goals: a formula and its negation, as drawn and after a change. An odd seed compiles
%   its program.
check_case(Seed) :-
    (   Seed mod 2 =:= 1 -> Compile = true ; Compile = false ),
    create_prolog_flag(setlog_compile, Compile, [type(atom)]),
    start_chance(case(Seed)),
    findall(Name, theme(Name, _), Themes),
    pick(Themes, Drawn),
    (   getenv('PROPERTY_THEME', Theme) -> true ; Theme = Drawn ),
    random_case(Theme, Case),
    findall(Name, change(Name), Changes),
    once(( between(1, 5, _), pick(Changes, Change), changed(Change, Case, Changed)
         ; Change = harmless_call, changed(Change, Case, Changed)
         )),
    negated(Case, Negated),
    expected(Case, Positive),
    expected(Negated, Negative),
    check_both(Seed, unchanged, Case, Positive, Negative),
    check_both(Seed, Change, Changed, Positive, Negative).

negated(case(Theme, Program, Domains, Formula), case(Theme, Program, Domains, neg Formula)).

check_both(Seed, Change, Case, Positive, Negative) :-
    negated(Case, Negated),
    (   load_error(Case, Error)
    ->  count(goals), count(goals),
        disagree(Seed, trial(one_goal(first, []), Case), wrong(raised(Error)))
    ;   check_goal(Seed, Change, Case, Positive),
        check_goal(Seed, Change, Negated, Negative)
    ).

load_error(Case, error(Formal, Context)) :-
    catch(( load_program(Case), fail ), error(Formal, Context), true).

check_goal(Seed, Change, Case, Expected) :-
    random_route(Case, RouteName, Route),
    outcome(Route, Case, Outcome),
    verdict(Outcome, Route, Case, Expected, First),
    % A change may move the line between a conjunct with locals and one without, and with it a sort.
    (   First = wrong(_), Change \== unchanged
    ->  expected(Case, Own),
        verdict(Outcome, Route, Case, Own, Verdict),
        (   Verdict = wrong(_) -> true ; count(change_alters_sorts) )
    ;   Verdict = First
    ),
    count(goals),
    (   Verdict == agreed
    ->  count(agreed),
        count_coverage(RouteName, Change, Case, Expected)
    ;   Verdict = undecided(Why)
    ->  count(undecided),
        count(undecided(Why)),
        (   wanted(Why) -> show(Seed, trial(Route, Case), Verdict) ; true )
    ;   disagree(Seed, trial(Route, Case), Verdict),
        load_program(Case)
    ).

% Only a goal that some assignments satisfy and some do not counts as a test of what it holds.
count_coverage(RouteName, Change, case(Theme, Program, _, Formula), Expected) :-
    (   memberchk(_-true, Expected), memberchk(_-false, Expected)
    ->  count(telling),
        count(theme(Theme)),
        count(route(RouteName)),
        count(change(Change)),
        count_features(Program, Formula)
    ;   true
    ),
    (   memberchk(_-unspecified, Expected) -> count(partly_unspecified) ; true ).

expected(case(_, Program, Domains, Formula), Expected) :-
    environment(Program, Env),
    findall(Values-Truth, ( point(Domains, Values), truth_at(Domains, Values, Formula, Env, Truth) ), Expected).

truth_at(Domains, Values, Formula, Env0, Truth) :-
    pairs_keys(Domains, Variables),
    pairs_keys_values(Assignment, Variables, Values),
    assigned(Assignment, Env0, Env),
    truth(Formula, Env, Truth).

verdict(undecided(Why), _, _, _, undecided(Why)).
verdict(raised(Error), Route, Case, _, Verdict) :-
    Error = error(Formal, _),
    (   documented(Formal, Route, Case, Why) -> Verdict = undecided(Why) ; Verdict = wrong(raised(Error)) ).
verdict(one(Values), _, case(_, Program, Domains, Formula), _, Verdict) :-
    environment(Program, Env),
    truth_at(Domains, Values, Formula, Env, Truth),
    (   Truth == true -> Verdict = agreed
    ;   Truth == false -> Verdict = wrong(false_solution(Values))
    ;   Verdict = undecided(unspecified_witness)
    ).
verdict(all(Sure, Doubtful, Possible), _, Case, Expected, Verdict) :-
    (   member(Values-true, Expected), \+ memberchk(Values, Possible)
    ->  Verdict = wrong(lost_solution(Values))
    ;   member(Values, Sure), false_at(Values, Case, Expected)
    ->  Verdict = wrong(false_solution(Values))
    ;   member(Values, Doubtful), \+ memberchk(Values, Sure), memberchk(Values-_, Expected)
    ->  Verdict = undecided(maybe)
    ;   Verdict = agreed
    ).

% A goal that only bounds the members of a set has answers outside the domains.
false_at(Values, case(_, Program, Domains, Formula), Expected) :-
    (   memberchk(Values-Known, Expected)
    ->  Known == false
    ;   environment(Program, Env),
        truth_at(Domains, Values, Formula, Env, false)
    ).

documented(setlog_negation(_, _), _, _, open_negation).
documented(instantiation_error, Route, Case, open_set_former) :-
    Route \= one_goal(_, _),
    mentions(such(_, _), Case).
documented(evaluation_error(zero_divisor), _, case(arithmetic, _, _, _), zero_divisor).
documented(type_error(evaluable, _), Route, case(sorts, _, _, _), written_non_number) :-
    Route \= one_goal(_, _).

judged(trial(Route, Case), Verdict) :-
    (   load_error(Case, Error)
    ->  Verdict = wrong(raised(Error))
    ;   expected(Case, Expected),
        \+ forall(member(_-Truth, Expected), Truth == unspecified)
    ->  outcome(Route, Case, Outcome),
        verdict(Outcome, Route, Case, Expected, Verdict)
    ;   Verdict = undecided(unspecified)
    ).

disagree(Seed, trial(Route, Case), Verdict) :-
    count(disagreements),
    shrunk(wrong_alike(Route, Verdict), Case, Small),
    (   Small == Case -> Final = Verdict ; judged(trial(Route, Small), Final) ),
    show(Seed, trial(Route, Small), Final).

wrong_alike(Route, wrong(Fault), Case) :-
    judged(trial(Route, Case), wrong(Other)),
    fault_kind(Fault, Kind),
    fault_kind(Other, Kind).

fault_kind(raised(error(Formal, _)), raised(Name)) :- !, functor(Formal, Name, _).
fault_kind(Fault, Name) :- functor(Fault, Name, _).

show(Seed, trial(Route, case(Theme, Program, Domains, Formula)), Verdict) :-
    typing(Theme, Typing),
    program_text(Typing, Program, ProgramText),
    text(Formula, FormulaText),
    findall(Variable in listed(Values), member(Variable-Values, Domains), Memberships),
    text(Memberships, DomainText),
    (   Verdict = wrong(raised(Error)) -> format(string(What), "raised ~W", [Error, [quoted(true), max_depth(14)]])
    ;   arg(1, Verdict, Detail), text(Detail, What)
    ),
    format("~nseed ~d, ~w, ~q: ~s~n~s?- ~s.~n   over ~s~n",
           [Seed, Theme, Route, What, ProgramText, FormulaText, DomainText]),
    flush_output.
