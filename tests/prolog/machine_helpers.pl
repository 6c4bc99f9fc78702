:- module(machine_helpers,
          [ in_scratch/2, say/1, say/2, refusal/2, holds/1, write_file/2, file_text/2,
            example_text/2, fixture_text/2, replaced/4, contains/2, lines/2, checks/2,
            verified/4, verified_json/3
          ]).
:- use_module(library(filesex)).
:- use_module(json_library).
:- use_module(library(readutil)).
:- use_module(library(setlog), []).
:- use_module(library(setlog/program/options), [reset_options/0]).
:- use_module(library(setlog/program/rules), [reset_program/0]).
:- use_module(library(setlog/syntax/items), [read_goal/3]).
:- use_module(library(setlog/run/answers), [run_goal/6]).
:- use_module(library(setlog/machine/verify)).

% Helpers for the tests of types and state machines.

:- meta_predicate in_scratch(+, 0).

% Runs Goal with an empty program, in a new directory that has the Name-Text files.
% A planted fault often leaves a singleton variable, so that warning is dropped.
in_scratch(Files, Goal) :-
    tmp_file(machine, Directory),
    setup_call_cleanup(
        ( make_directory(Directory),
          working_directory(Old, Directory),
          asserta(user:thread_message_hook(setlog_warning(singletons(_, _), _), warning, _), Hook)
        ),
        ( reset_program, reset_options, say("reset_types"),
          forall(member(Name-Text, Files), write_file(Name, Text)),
          once(Goal)
        ),
        ( erase(Hook), working_directory(_, Old), delete_directory_and_contents(Directory) )).

% Runs goals as if typed at the prompt; Output is what they print.
say(Goals) :-
    say(Goals, _).

say(Goals, Output) :-
    ( is_list(Goals) -> List = Goals ; List = [Goals] ),
    with_output_to(string(Output), maplist(holds, List)).

holds(Text) :-
    read_goal(Text, Goal, Names),
    once(run_goal(Goal, Names, 20000, [], _, Result)),
    assertion(Result == success).

% Message is the text of the error that the goals raise.
refusal(Goals, Message) :-
    catch(( say(Goals), fail ), error(Formal, Context), true),
    phrase(prolog:translate_message(error(Formal, Context)), Lines),
    with_output_to(string(Message), print_message_lines(current_output, '', Lines)).

write_file(Name, Text) :-
    setup_call_cleanup(open(Name, write, Out, [encoding(utf8)]), write(Out, Text), close(Out)).

file_text(Name, Text) :-
    read_file_to_string(Name, Text, [encoding(utf8)]).

example_text(Name, Text) :-
    beside_tests('../../examples/specs', Name, Text).

fixture_text(Name, Text) :-
    beside_tests('fixtures/machines', Name, Text).

beside_tests(Folder, Name, Text) :-
    module_property(machine_helpers, file(Here)),
    file_directory_name(Here, Tests),
    atomic_list_concat([Tests, Folder, Name], /, Path),
    file_text(Path, Text).

% Replaces the first Old, which must be there.
replaced(Text0, Old, New, Text) :-
    once(sub_string(Text0, Before, _, After, Old)),
    sub_string(Text0, 0, Before, _, Front),
    sub_string(Text0, _, After, 0, Back),
    format(string(Text), "~w~w~w", [Front, New, Back]).

contains(Text, Part) :-
    once(sub_string(Text, _, _, _, Part)).

lines(Text, Lines) :-
    split_string(Text, "\n", " ", All),
    exclude(==(""), All, Lines).

% The Name-Status of each "Checking" line.
checks(Output, Checks) :-
    lines(Output, Lines),
    findall(Name-Status,
            ( member(Line, Lines),
              atomic_list_concat(['Checking', Name, '...', Status], ' ', Line)
            ),
            Checks).

verified(Text, Options, Output, ExitCode) :-
    in_scratch(['spec.slog'-Text],
               with_output_to(string(Output), verify_main('spec.slog', Options, ExitCode))).

% The conditions that are not OK, as dicts.
verified_json(Text, Options, Failed) :-
    verified(Text, [json(true)|Options], Output, _),
    atom_json_dict(Output, Report, []),
    get_dict(conditions, Report, Conditions),
    exclude([Condition]>>get_dict(status, Condition, "OK"), Conditions, Failed).
