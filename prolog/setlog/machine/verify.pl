:- module(setlog_verify,
          [ verify_main/3               % +Specification, +Options, -ExitCode
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module('../program/options', [with_options/2]).
:- use_module('../program/review', [strictly/1]).
:- use_module('../program/sources', [read_source/2]).
:- use_module('../run/loader', [add_library/1, consult_program/2]).
:- use_module('../types/checker', [ignoring_types/1]).
:- use_module('../types/declarations', [predicate_signature/3]).
:- use_module(conditions).
:- use_module(model).
:- use_module(parallel).
:- use_module(progress).
:- use_module(prove).
:- use_module(report).
:- use_module(solving).
:- use_module(values).
:- autoload(diagnose, [diagnoses/4]).
:- autoload(diagnosis_report, [diagnosis_json/2, write_diagnoses/1]).
:- autoload(pictures, [draw_counterexamples/4, make_picture_folder/1]).
:- autoload(untyped, [with_inferred_sorts/5]).

/** <module> Verifying a specification in one go
*/

%!  verify_main(+Specification, +Options:list, -ExitCode:integer) is det.
%
%   Consults the file Specification and checks all its conditions.  ExitCode is
%   0 if all are OK, 1 if one is an ERROR, 2 if one is undecided, and 3 if the
%   specification cannot be loaded.  Options:
%
%     - lib(File): a library to add first; may be repeated
%     - timeout(Milliseconds): for each condition
%     - json(true): print one JSON object
%     - untyped(true): ignore the type declarations
%     - hypotheses(true): say which axioms and invariants each proof used
%     - trace(Steps): look for runs that lead to the counterexamples, or for missing invariants
%     - dot(Folder): draw the counterexamples there

verify_main(Specification, Options0, ExitCode) :-
    default_timeout(Default),
    option(timeout(Timeout), Options0, Default),
    must_be_timeout(Timeout),
    forall(option(trace(Steps), Options0), must_be(nonneg, Steps)),
    Error = error(_, _),
    catch(prepare(Specification, [timeout(Timeout)|Options0], Options, Machine), Error, true),
    (   var(Machine)
    ->  reject(Specification, Options0, Error),
        ExitCode = 3
    ;   verify(Specification, Machine, Options, ExitCode)
    ).

prepare(Specification, Options0, Options, Machine) :-
    findall(Implied, implied_option(Specification, Options0, Implied), Added),
    append(Added, Options0, Options),
    strictly(load(Specification, Options)),
    current_machine(Machine),
    forall(option(dot(Folder), Options), make_picture_folder(Folder)).

reject(Specification, Options, Error) :-
    print_message(error, Error),
    (   Error = error(setlog_type_errors(_), _)
    ->  print_message(error, setlog_machine(nowhere, try_untyped))
    ;   true
    ),
    (   option(json(true), Options)
    ->  findall(Json, error_json(Error, Json), Errors),
        write_report(Specification, 3, [conditions = [], errors = Errors])
    ;   true
    ).

error_json(Error, json([kind = Kind, message = Message|Where])) :-
    single_error(Error, Kind, Place, Single),
    error_text(Single, Message),
    (   Place = place(Path, Line, Column)
    ->  atom_string(Path, File),
        Where = [file = File, line = Line, column = Column]
    ;   Where = []
    ).

% An error may stand for several.  Single is one of them, without its Place.
single_error(error(Formal, Context), Kind, Place, Single) :-
    (   Formal = setlog_type_errors(Problems)
    ->  member(problem(Place, Goal, Problem), Problems),
        Kind = type,
        Single = error(setlog_type_errors([problem(nowhere, Goal, Problem)]), _)
    ;   Formal = setlog_machine(Place, Problem)
    ->  Kind = machine,
        Single = error(setlog_machine(nowhere, Problem), _)
    ;   subsumes_term(setlog(_, _), Context)
    ->  Context = setlog(Own, AllHints),
        ( selectchk(also(Others), AllHints, Hints) -> true ; Others = [], Hints = AllHints ),
        (   ( Formal = syntax_error(_) -> Kind = syntax ; Kind = load ),
            Place = Own,
            Single = error(Formal, setlog(none, Hints))
        ;   member(Other, Others),
            single_error(Other, Kind, Place, Single)
        )
    ;   Kind = load,
        Place = none,
        Single = error(Formal, Context)
    ).

write_report(Specification, ExitCode, Members) :-
    atom_string(Specification, File),
    ( ExitCode =:= 0 -> Verified = @(true) ; Verified = @(false) ),
    write_json(json([format = 1, specification = File, verified = Verified|Members])).

implied_option(_, Options, hypotheses(true)) :-
    option(json(true), Options).
implied_option(Specification, Options, untyped(true)) :-
    \+ option(untyped(true), Options),
    read_source(Specification, Items),
    once(( member(Part, [variables(_), initial(_)]), memberchk(item(Part, _, _, _), Items) )),
    \+ ( member(Declaration, [def_type(_,_), dec_p_type(_), dec_pp_type(_)]),
         memberchk(item(Declaration, _, _, _), Items)
       ),
    print_message(warning, setlog_machine(nowhere, no_types)).

% What the specification's directives print must not mix with the report.
load(Specification, Options) :-
    Load = ( forall(member(lib(Library), Options), add_library(Library)),
             consult_program(Specification, [mute])
           ),
    current_output(Out),
    setup_call_cleanup(
        set_output(user_error),
        (   option(untyped(true), Options)
        ->  ignoring_types(Load)
        ;   once(with_options([type_check], Load))
        ),
        set_output(Out)).

verify(Specification, Machine, Options, ExitCode) :-
    warn_of_slips(Machine),
    forall(type_clash(Machine, Clash), print_message(warning, setlog_machine(nowhere, Clash))),
    machine_conditions(Machine, Conditions),
    get_time(Start),
    with_progress(( checked(Machine, Options, Conditions, Outcomes),
                    pairs_keys_values(Checked, Conditions, Outcomes),
                    diagnosed(Machine, Options, Checked, Diagnoses)
                  )),
    get_time(End),
    forall(option(dot(Folder), Options), draw_counterexamples(Folder, Machine, Checked, Diagnoses)),
    Seconds is End - Start,
    maplist(outcome_status, Outcomes, Statuses),
    exit_code(Statuses, ExitCode),
    (   option(json(true), Options)
    ->  maplist(result_json(Machine, Diagnoses), Checked, Results),
        write_report(Specification, ExitCode, [conditions = Results])
    ;   ( Diagnoses == [] -> true ; write_diagnoses(Diagnoses) ),
        write_totals(Statuses, Seconds)
    ).

checked(Machine, Options, Conditions, Outcomes) :-
    length(Conditions, Count),
    start_stage(conditions, Count),
    map_in_parallel(check(Machine, Options), report(Machine, Options), Conditions, Outcomes).

check(Machine, Options, Condition, Outcome) :-
    arg(1, Condition, Name),
    as_task(Name,
            ( prove_condition(Machine, Options, Condition, Plain),
              (   Plain = counterexample(_, _),
                  option(untyped(true), Options)
              ->  catch(with_inferred_sorts(Machine, Options, Condition, Plain, Outcome), error(_, _), Outcome = Plain)
              ;   Outcome = Plain
              )
            )).

diagnosed(Machine, Options, Checked, Diagnoses) :-
    (   option(trace(_), Options),
        member(_-Outcome, Checked),
        outcome_counterexample(Outcome, _, _)
    ->  diagnoses(Machine, Options, Checked, Diagnoses)
    ;   Diagnoses = []
    ).

result_json(Machine, Diagnoses, Condition-Outcome, json(Members)) :-
    outcome_json(Machine, Condition, Outcome, json(Own)),
    (   memberchk(Condition-Diagnosis, Diagnoses)
    ->  diagnosis_json(Diagnosis, Json),
        append(Own, [trace = Json], Members)
    ;   Members = Own
    ).

% Each clause can be well typed while two of them disagree on a shared variable.
type_clash(Machine, two_types(Variable, First, Second)) :-
    shared_variables(Machine, Variables),
    member(Variable, Variables),
    findall(Head-Type, declared_type(Machine, Variable, Head, Type), [First-Type|Others]),
    once(( member(Second-Other, Others), Other \= Type )).

declared_type(Machine, Variable, Head, Type) :-
    machine_heads(Machine, [axiom, invariant, initial, operation], Heads),
    member(Head, Heads),
    compound(Head),
    functor(Head, Name, Arity),
    predicate_signature(Name/Arity, Signature, _),
    changed_variables(Machine, Head, Changes),
    arg(Position, Head, Argument),
    ( Argument == Variable ; memberchk(Variable-Argument, Changes) ),
    arg(Position, Signature, Type).

report(Machine, Options, Condition, Outcome) :-
    (   option(json(true), Options)
    ->  true
    ;   above_progress(write_outcome(Machine, Options, Condition, Outcome))
    ).

exit_code(Statuses, ExitCode) :-
    (   memberchk('ERROR', Statuses)
    ->  ExitCode = 1
    ;   memberchk('TIMEOUT', Statuses)
    ->  ExitCode = 2
    ;   ExitCode = 0
    ).
