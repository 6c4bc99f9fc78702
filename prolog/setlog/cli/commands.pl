:- module(setlog_commands, []).

/** <module> The layers put together: the hooks of run/extensions.pl

Each part is loaded when it is first needed.
*/

:- use_module('../run/extensions', []).
:- autoload(library(error), [must_be/2]).
:- autoload('../program/listing', [list_program/0]).
:- autoload('../program/rules', [abolish_program/0]).
:- autoload('../run/loader', [add_clause/1, add_library/1, consult_library/0, consult_program/2]).
:- autoload('../types/checker', [begin_file/1, check_items/2, check_goal/3, without_type_constraints/3]).
:- autoload('../types/declarations', [restore_type_state/1, type_state/1]).
:- autoload('../machine/commands', [machine_command/2]).
:- autoload('../machine/vc_file', [adapt_items/3]).
:- autoload(help, [help/0, help/1]).

setlog_extensions:command(Goal, Names) :-
    (   action(Goal, Action) -> call(Action) ; machine_command(Goal, Names) ).

action(consult(File), consult_program(File, [])).
action(consult(File, How), ( must_be(oneof([mute, app]), How), consult_program(File, [How]) )).
action(add_lib(File), add_library(File)).
action(consult_lib, consult_library).
action(assert(Clause), add_clause(Clause)).
action(listing, list_program).
action(abolish, abolish_program).
action(help, help).
action(h(Topic), help(Topic)).

setlog_extensions:typed_goal(Goal, Names, Node) :-
    check_goal(Goal, Names, Node).
setlog_extensions:typed_answer(Goal, Constraints0, Constraints) :-
    without_type_constraints(Goal, Constraints0, Constraints).
setlog_extensions:begin_types(File) :-
    begin_file(File).
setlog_extensions:checked_clauses(File, Items) :-
    check_items(File, Items).
setlog_extensions:saved_types(State) :-
    type_state(State).
setlog_extensions:restore_types(State) :-
    restore_type_state(State).
setlog_extensions:adapted_items(File, Items0, Items) :-
    adapt_items(File, Items0, Items).
