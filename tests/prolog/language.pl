:- module(language_helpers,
          [ program/1, fresh_start/0, verdict/2, answers/3, in_order/3, leaves_no_choice/1,
            output/2, warnings/2, error_text/2, contains/2, with_folder/2, save/3
          ]).

/** <module> Helpers for the tests of the language
*/

:- use_module(library(filesex)).
:- use_module('../../prolog/setlog').
:- use_module('../../prolog/setlog/program/options').
:- use_module('../../prolog/setlog/program/rules', [reset_program/0]).

:- meta_predicate
    leaves_no_choice(0), output(0, -), warnings(0, -), error_text(0, -), with_folder(+, 0).

fresh_start :-
    reset_program,
    reset_options.

program(Clauses) :-
    fresh_start,
    maplist(setlog_clause, Clauses).

% The limit only keeps a fault from hanging the tests.
verdict(Goal, Result) :-
    findall(First, once(rsetlog(Goal, 20000, _, First, [])), [Result]).

in_order(Goal, Template, Answers) :-
    findall(Answer,
            ( setlog(Goal, 20000, _, Result, []),
              (   Result == success -> Answer = Template ; Answer = Result )
            ),
            Answers).

% Sorted, but with any repeats left in.
answers(Goal, Template, Answers) :-
    in_order(Goal, Template, Found),
    msort(Found, Answers).

leaves_no_choice(Goal) :-
    call_cleanup(Goal, Last = true),
    (   Last == true -> true ; !, fail ).

output(Goal, Text) :-
    with_output_to(string(Text), Goal).

:- thread_local heard/1.

warnings(Goal, Texts) :-
    setup_call_cleanup(
        asserta(( user:thread_message_hook(_, warning, Lines) :- assertz(heard(Lines)) ), Hook),
        once(Goal),
        erase(Hook)),
    findall(Text, ( retract(heard(Heard)), lines_text(Heard, Text) ), Texts).

error_text(Goal, Text) :-
    catch(( Goal, fail ), Error, true),
    phrase(prolog:translate_message(Error), Lines),
    !,
    lines_text(Lines, Text).

lines_text(Lines, Text) :-
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)).

contains(Text, Parts) :-
    forall(member(Part, Parts), assertion(sub_string(Text, _, _, _, Part))).

% Runs Goal in a new working directory that holds Files, a list of Name-Text.
with_folder(Files, Goal) :-
    tmp_file(language, Folder),
    make_directory(Folder),
    setup_call_cleanup(working_directory(Before, Folder),
                       ( fresh_start,
                         forall(member(Name-Text, Files), save(Name, utf8, Text)),
                         once(Goal)
                       ),
                       ( working_directory(_, Before), delete_directory_and_contents(Folder) )).

save(Name, Encoding, Text) :-
    file_directory_name(Name, Directory),
    make_directory_path(Directory),
    setup_call_cleanup(open(Name, write, Out, [encoding(Encoding)]), write(Out, Text), close(Out)).
