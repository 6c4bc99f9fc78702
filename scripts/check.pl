% Loads the files named on the command line, runs check/0, and halts before any of them can start.
:- module(check_files, [check_files/0]).
% Users of clpfd have apply_macros loaded, and its expansion may autoload a name that a file defines later.
:- use_module(library(apply_macros)).
:- use_module(library(check)).
:- use_module(library(lists)).

check_files :-
    current_prolog_flag(argv, Files),
    forall(member(File, Files), load_alone(File)),
    check,
    statistics(errors, Errors),
    statistics(warnings, Warnings),
    (   Errors + Warnings =:= 0
    ->  halt(0)
    ;   Files = [First|_],
        format(user_error, "check/0 objects to ~w, or to a file loaded with it~n", [First]),
        halt(1)
    ).

% Importing nothing into `user` keeps a missing import from being found through it.
load_alone(File) :-
    load_files(user:File, [if(not_loaded), imports([])]).
