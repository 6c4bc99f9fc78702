:- module(setlog_terminal, [with_line_editing/1]).
:- autoload(library(filesex), [make_directory_path/1]).

/** <module> Line editing, and a history that lasts, for bin/setlog

A prompt entered from SWI-Prolog's toplevel uses the toplevel's editor instead.
*/

:- meta_predicate with_line_editing(0).

:- multifile prolog:history/2.

%!  with_line_editing(:Goal) is semidet.
%
%   Runs Goal once with a line editor on the terminal. A missing editor or an unwritable
%   history is no reason to refuse the user a prompt.

with_line_editing(Goal) :-
    if_possible(use_module(library(editline), [])),
    if_possible(load_history),
    call_cleanup(once(Goal), if_possible(save_history)).

:- meta_predicate if_possible(0).

if_possible(Goal) :-
    ignore(catch(Goal, error(_, _), true)).

load_history :-
    history_file(File),
    exists_file(File),
    prolog:history(user_input, load(File)).

save_history :-
    history_file(File),
    file_directory_name(File, Folder),
    make_directory_path(Folder),
    prolog:history(user_input, save(File)).

history_file(File) :-
    (   getenv('XDG_STATE_HOME', State), State \== ''
    ->  true
    ;   getenv('HOME', Home),
        atom_concat(Home, '/.local/state', State)
    ),
    atom_concat(State, '/setlog_rs/history', File).
