:- module(setlog_diagnosis_report,
          [ write_diagnoses/1,          % +Diagnoses
            diagnosis_json/2            % +Diagnosis, -Json
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../syntax/text').
:- use_module(report).
:- use_module(values).

/** <module> What `verify --trace` prints

Diagnoses are those of diagnoses/4.
*/

%!  write_diagnoses(+Diagnoses:list) is det.

write_diagnoses(Diagnoses) :-
    forall(member(condition(Name, _, _)-Diagnosis, Diagnoses),
           ( format("~n~w: ", [Name]), once(write_diagnosis(Diagnosis)) )),
    findall(Text,
            ( member(_-no_run(_, _, Invariants), Diagnoses), member(invariant(_, _, Text), Invariants) ),
            Found),
    list_to_set(Found, Texts),
    (   Texts == []
    ->  true
    ;   format("~nAdd to the specification:~n"),
        forall(member(Text, Texts), format("~n~s~n", [Text]))
    ).

write_diagnosis(run(Scenario, shown(Parameters, State, Steps), Fewest)) :-
    length(Steps, Length),
    (   Length =:= 0
    ->  format("an initial state breaks the invariant.~n")
    ;   Fewest =:= Length
    ->  format("the shortest run that breaks the invariant has ~@.~n", [write_steps(Length)])
    ;   format("a run of ~@ breaks the invariant. None of fewer than ~d does; those between are undecided.~n",
               [write_steps(Length), Fewest])
    ),
    format("    ~s~n", [Scenario]),
    write_state('Parameters', Parameters),
    write_state('Initial state', State),
    forall(nth1(Number, Steps, step(_, Text, _, Outputs, After)),
           ( format(atom(Label), "Step ~d", [Number]),
             write_detail(Label, [Text]),
             write_state('  Outputs', Outputs),
             write_state('  State', After)
           )).
write_diagnosis(no_run(Most, Searched, Invariants)) :-
    (   Searched =:= Most
    ->  format("no run of at most ~@ leads to this, so an invariant is probably missing.~n", [write_steps(Most)])
    ;   Searched >= 0
    ->  format("no run of at most ~@ leads to this; longer ones are undecided.~n", [write_steps(Searched)])
    ;   format("it is undecided whether a run leads to this.~n")
    ),
    (   Invariants == []
    ->  write_detail('Note', ["no simple invariant closes the condition; a longer run may break it"])
    ;   findall(Name, member(invariant(Name, _, _), Invariants), Names),
        write_detail('Provable with', Names)
    ).
write_diagnosis(raised(Error)) :-
    format("the search for a run stopped.~n"),
    write_note(raised(Error)).

write_steps(Count) :-
    ( Count =:= 1 -> format("1 step") ; format("~d steps", [Count]) ).

write_state(Label, Values) :-
    maplist(value_text, Values, Lines),
    write_detail(Label, Lines).

%!  diagnosis_json(+Diagnosis, -Json) is det.

diagnosis_json(run(Scenario, shown(Parameters, State, Steps), Fewest),
               json([ result = found, shortest = @(Shortest), scenario = Scenario, parameters = Fixed,
                      initial = First, steps = Objects ])) :-
    ( length(Steps, Fewest) -> Shortest = true ; Shortest = false ),
    maplist(values_json, [Parameters, State], [Fixed, First]),
    maplist(step_json, Steps, Objects).
diagnosis_json(no_run(Most, Searched, Invariants),
               json([result = Result, searched = Searched, invariants = Objects])) :-
    ( Searched =:= Most -> Result = none ; Result = undecided ),
    maplist(invariant_json, Invariants, Objects).
diagnosis_json(raised(Error), json([result = error, message = Text])) :-
    error_text(Error, Text).

step_json(step(Name, _, Inputs, Outputs, State),
          json([operation = Operation, inputs = Given, outputs = Produced, after = After])) :-
    atom_string(Name, Operation),
    maplist(values_json, [Inputs, Outputs, State], [Given, Produced, After]).

invariant_json(invariant(Name, Formula, Text), json([name = NameText, formula = Written, text = Text])) :-
    atom_string(Name, NameText),
    formula_text(Formula, Written).
