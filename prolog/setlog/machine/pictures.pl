:- module(setlog_pictures,
          [ make_picture_folder/1,      % +Folder
            draw_counterexamples/4      % +Folder, +Machine, +Checked, +Diagnoses
          ]).
:- use_module(library(apply)).
:- use_module(library(filesex), [directory_file_path/3, make_directory_path/1]).
:- use_module(library(lists)).
:- use_module('../syntax/text').
:- use_module(files).
:- use_module(model).
:- use_module(report, [outcome_counterexample/3]).
:- use_module(state_graph).
:- use_module(values).

/** <module> What `verify --dot` writes
*/

%!  make_picture_folder(+Folder) is det.
%
%   @error setlog_machine(nowhere, no_folder(Folder))

make_picture_folder(Folder) :-
    (   catch(make_directory_path(Folder), error(_, _), fail),
        exists_directory(Folder),
        access_file(Folder, write)
    ->  true
    ;   machine_error(no_folder(Folder))
    ).

%!  draw_counterexamples(+Folder, +Machine, +Checked:list, +Diagnoses:list) is det.
%
%   Writes NAME.dot for each Condition-Outcome of Checked that is a counterexample, and
%   NAME-run.dot for each of Diagnoses that is a run.

draw_counterexamples(Folder, Machine, Checked, Diagnoses) :-
    forall(( member(condition(Name, _, Subject)-Outcome, Checked), outcome_counterexample(Outcome, Values, Claim) ),
           ( counterexample_panel(Subject, Machine, Values, Panel),
             formula_text(Claim, Broken),
             format(string(Title), "~w~nDoes not hold: ~s", [Name, Broken]),
             draw(Folder, Name, '', Title, [Panel])
           )),
    forall(member(condition(Name, _, _)-run(_, shown(Parameters, State, Steps), _), Diagnoses),
           ( append(Parameters, State, First),
             length(Steps, Last),
             foldl(step_panel(Last), Steps, Panels, 1-State, _),
             format(string(Title), "~w~nThe last state breaks the invariant", [Name]),
             draw(Folder, Name, '-run', Title, [panel("Initial state", First, First)|Panels])
           )).

counterexample_panel(Subject, Machine, Values, panel(Caption, Before, After)) :-
    (   Subject = preserved(Operation, _, _)
    ->  shared_variables(Machine, Shared),
        values_of(Shared, Values, Before),
        machine_parameters(Machine, Parameters),
        values_of(Parameters, Values, Fixed),
        state_after(Machine, Operation, Values, State),
        append(Fixed, State, After),
        own_arguments(Machine, Operation, Own),
        values_of(Own, Values, Arguments),
        functor(Operation, Name, _),
        caption(Name, Arguments, Caption)
    ;   Caption = "",
        Before = Values,
        After = Values
    ).

% Between the first state and the last, only the variables that change are drawn.
step_panel(Last, step(Name, _, Inputs, Outputs, After), panel(Caption, Before, Drawn), Number-Before, Next-After) :-
    ( Number =:= Last -> Drawn = After ; subtract(After, Before, Drawn) ),
    Next is Number + 1,
    append(Inputs, Outputs, Arguments),
    format(string(Numbered), "~d. ~w", [Number, Name]),
    caption(Numbered, Arguments, Caption).

caption(Heading, Arguments, Caption) :-
    maplist(value_text, Arguments, Texts),
    atomic_list_concat([Heading|Texts], '\n  ', Caption).

draw(Folder, Condition, Suffix, Title, Panels) :-
    atom_chars(Condition, Characters),
    maplist(in_file_name, Characters, Parts),
    append(Parts, [Suffix, '.dot'], All),
    atomic_list_concat(All, Base),
    directory_file_path(Folder, Base, File),
    with_output_to(string(Text), write_state_graph(Title, Panels)),
    replace_file(File, Text).

% A quoted name may hold anything, and the locale may be unable to spell it.
in_file_name(Character, Part) :-
    char_code(Character, Code),
    (   Code < 128, code_type(Code, csym) -> Part = Character ; format(atom(Part), "%~16r", [Code]) ).
