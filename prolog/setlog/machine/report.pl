:- module(setlog_report,
          [ write_check/2,              % +Name, +Status
            write_totals/2,             % +Statuses, +Seconds
            outcome_status/2,           % +Outcome, -Status
            outcome_counterexample/3,   % +Outcome, -Values, -Claim
            write_outcome/4,            % +Machine, +Options, +Condition, +Outcome
            outcome_json/4,             % +Machine, +Condition, +Outcome, -Json
            write_detail/2,             % +Label, +Lines
            write_note/1,               % +Outcome
            error_text/2                % +Error, -Text
          ]).
:- use_module(library(apply)).
:- use_module(library(aggregate)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- autoload(library(ansi_term), [ansi_format/3]).
:- use_module('../syntax/forms', [conjunction/2]).
:- use_module('../syntax/text').
:- use_module(model).
:- use_module(values).

/** <module> What checking a condition prints

A status is 'OK', 'ERROR' or 'TIMEOUT'.  Outcomes are those of prove_condition/4, or
noted(Remark, Outcome).
*/

%!  write_check(+Name, +Status) is det.

write_check(Name, Status) :-
    format("Checking ~w ... ", [Name]),
    (   current_output(Out),
        stream_property(Out, tty(true))
    ->  colour(Status, Colour),
        ansi_format([bold, fg(Colour)], "~w", [Status])
    ;   write(Status)
    ),
    nl,
    flush_output.

colour('OK', green).
colour('ERROR', red).
colour('TIMEOUT', yellow).

%!  write_totals(+Statuses:list, +Seconds:float) is det.

write_totals(Statuses, Seconds) :-
    length(Statuses, Total),
    maplist(occurrences(Statuses), ['OK', 'ERROR', 'TIMEOUT'], [Proved, Failed, Open]),
    format("~nTotal VCs: ~d (discharged: ~d, failed: ~d, timeout: ~d)~n",
           [Total, Proved, Failed, Open]),
    format("Execution time: ~3f s~n", [Seconds]).

occurrences(Statuses, Status, Count) :-
    aggregate_all(count, member(Status, Statuses), Count).

%!  outcome_status(+Outcome, -Status) is det.

outcome_status(satisfied,            'OK').
outcome_status(proved(_, _),         'OK').
outcome_status(counterexample(_, _), 'ERROR').
outcome_status(contradictory(_),     'ERROR').
outcome_status(raised(_),            'ERROR').
outcome_status(undecided(_),         'TIMEOUT').
outcome_status(noted(_, Outcome), Status) :-
    outcome_status(Outcome, Status).

%!  outcome_counterexample(+Outcome, -Values:list, -Claim) is semidet.

outcome_counterexample(counterexample(Values, Claim), Values, Claim).
outcome_counterexample(noted(_, Outcome), Values, Claim) :-
    outcome_counterexample(Outcome, Values, Claim).

%!  write_outcome(+Machine, +Options, +Condition, +Outcome) is det.

write_outcome(Machine, Options, condition(Name, _, Subject), Outcome) :-
    outcome_status(Outcome, Status),
    write_check(Name, Status),
    forall(detail(Outcome, Machine, Subject, Options, Label, Lines),
           write_detail(Label, Lines)),
    write_note(Outcome).

%!  write_detail(+Label, +Lines:list) is det.

write_detail(Label, Lines) :-
    forall(nth1(Number, Lines, Line),
           (   Number =:= 1
           ->  format("    ~w:~t~22|~w~n", [Label, Line])
           ;   format("~t~22|~w~n", [Line])
           )).

detail(proved(Names, _), _, _, Options, 'Hypotheses used', [Line]) :-
    option(hypotheses(true), Options),
    (   Names == []
    ->  Line = none
    ;   atomic_list_concat(Names, ', ', Line)
    ).
detail(counterexample(Values, _), Machine, Subject, _, Label, Lines) :-
    section(Subject, Machine, Values, _, Label, Selected),
    maplist(value_text, Selected, Lines).
detail(counterexample(_, Claim), _, Subject, _, Label, [Line]) :-
    (   ( Subject = preserved(_, _, _) ; Subject = initial(_, _) )
    ->  Label = 'Invariant broken'
    ;   Label = 'Does not hold'
    ),
    formula_text(Claim, Line).
detail(contradictory(Goals), _, _, _, 'Cannot all hold', Lines) :-
    maplist(formula_text, Goals, Lines).
detail(noted(_, Outcome), Machine, Subject, Options, Label, Lines) :-
    detail(Outcome, Machine, Subject, Options, Label, Lines).

note(noted(Remark, Outcome), Text) :-
    ( note(Remark, Text) ; note(Outcome, Text) ).
note(inferred(Formulas), Text) :-
    conjunction(Formulas, Formula),
    formula_text(Formula, Assumed),
    format(string(Text), "this assumes what the uses suggest: ~s", [Assumed]).
note(ill_sorted(Formulas), Text) :-
    conjunction(Formulas, Formula),
    formula_text(Formula, Missing),
    format(string(Text), "the uses suggest ~s, but nothing requires it", [Missing]).
note(proved(_, [First|Others]), Text) :-
    maplist(term_to_atom, [First|Others], Names),
    atomic_list_concat(Names, ', ', Listed),
    format(string(Text), "this proof takes these negations on trust: ~w", [Listed]).
note(assumes_definedness,
     "this assumes that each let and functional section has a value; `setlog verify` checks that too").
note(undecided(extra_logical(Name/Arity)), Text) :-
    format(string(Text), "the condition reaches ~q/~d, which is extra-logical, so a failed search is no proof",
           [Name, Arity]).
note(undecided(negation(Name/Arity, Variable)), Text) :-
    (   Variable == '_'
    ->  Culprit = 'a variable of a let, exists or functional section'
    ;   format(atom(Culprit), "the variable ~w of ~q/~d", [Variable, Name, Arity])
    ),
    format(string(Text), "cannot negate: nothing determines ~w; bound it by a set, or define an n_ predicate",
           [Culprit]).
note(undecided(recursion),
     "the condition is recursive or impure, and the search found neither a proof nor a counterexample").
note(undecided(maybe(Lines)), Text) :-
    note(undecided(maybe), Stopped),
    atomic_list_concat([Stopped|Lines], '. ', Whole),
    atom_string(Whole, Text).
note(undecided(maybe), "the solver stopped with neither a proof nor a counterexample").
note(raised(Error), Text) :-
    error_text(Error, Text).

%!  error_text(+Error, -Text:string) is det.

error_text(Error, Text) :-
    message_to_lines(Error, Lines),
    with_output_to(string(Printed), print_message_lines(current_output, '', Lines)),
    split_string(Printed, "", "\n", [Text]).

message_to_lines(Error, Lines) :-
    phrase(prolog:translate_message(Error), Lines).

%!  write_note(+Outcome) is det.
%
%   Writes what there is to say about Outcome beyond its status.

write_note(Outcome) :-
    forall(note(Outcome, Note),
           ( split_string(Note, "\n", " ", Lines), write_detail('Note', Lines) )).

%   section(+Subject, +Machine, +Values, -Key, -Label, -Selected) is nondet.
%
%   The parts of a counterexample.

section(_, Machine, Values, parameters, 'Parameters', Selected) :-
    machine_parameters(Machine, Parameters),
    values_of(Parameters, Values, Selected).
section(Subject, Machine, Values, Key, Label, Selected) :-
    machine_variables(Machine, Variables),
    values_of(Variables, Values, State),
    (   Subject = preserved(Operation, _, _)
    ->  (   Key-Label-Selected = before-'State before'-State
        ;   Key-Label = inputs-'Inputs, outputs',
            own_arguments(Machine, Operation, Arguments),
            values_of(Arguments, Values, Selected)
        ;   Key-Label = after-'State after',
            state_after(Machine, Operation, Values, Selected)
        )
    ;   (   Key-Label-Selected = state-'State'-State
        ;   Key-Label = others-'Other values',
            machine_parameters(Machine, Parameters),
            exclude(is_value_of(Parameters), Values, Rest),
            exclude(is_value_of(Variables), Rest, Selected)
        )
    ).

is_value_of(Variables, Name = _) :-
    memberchk('$VAR'(Name), Variables).

%!  outcome_json(+Machine, +Condition, +Outcome, -Json) is det.

outcome_json(Machine, condition(Name, _, Subject), Outcome,
             json([name = NameText, status = Status|Details])) :-
    atom_string(Name, NameText),
    outcome_status(Outcome, Status),
    findall(Detail, detail_json(Outcome, Machine, Subject, Detail), Found),
    findall(Note, note(Outcome, Note), Notes),
    (   Notes == []
    ->  Details = Found
    ;   atomic_list_concat(Notes, '; ', Joined),
        atom_string(Joined, Text),
        append(Found, [note = Text], Details)
    ).

detail_json(proved(Names, _), _, _, hypotheses = Texts) :-
    maplist(atom_string, Names, Texts).
detail_json(counterexample(Values, Claim), Machine, Subject, counterexample = json(Members)) :-
    findall(Key = Json,
            ( section(Subject, Machine, Values, Key, _, Selected), values_json(Selected, Json) ),
            Sections),
    formula_text(Claim, Broken),
    append(Sections, [broken = Broken], Members).
detail_json(contradictory(Goals), _, _, contradictory = Texts) :-
    maplist(formula_text, Goals, Texts).
detail_json(noted(Remark, Outcome), Machine, Subject, Detail) :-
    (   Remark = inferred(Formulas),
        maplist(formula_text, Formulas, Texts),
        Detail = (assumed = Texts)
    ;   detail_json(Outcome, Machine, Subject, Detail)
    ).
