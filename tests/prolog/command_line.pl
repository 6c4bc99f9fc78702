% Helpers for the tests that run bin/setlog or Prolog as users do.
:- module(command_line,
          [ setlog_command/2,
            setlog_command/3,
            run_program/4,
            run_prolog/3,
            checkout_file/2,
            with_files/3,
            contains/2,
            last_line/2
          ]).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(process)).

:- meta_predicate with_files(+, -, 0).

checkout_file(Relative, Path) :-
    module_property(command_line, file(Here)),
    atom_concat('../../', Relative, Upwards),
    absolute_file_name(Upwards, Path, [relative_to(Here)]).

setlog_command(Arguments, Ran) :-
    setlog_command(Arguments, [], Ran).

setlog_command(Arguments, Options, Ran) :-
    checkout_file('bin/setlog', Script),
    run_program(Script, Arguments, Options, Ran).

% Runs the Goal, a text, in a new process of this Prolog that has the library on its path.
run_prolog(Flags, Goal, Ran) :-
    current_prolog_flag(executable, Prolog),
    checkout_file(prolog, Library),
    atom_concat('library=', Library, Path),
    append(Flags, ['-f', none, '--no-packs', '-q', '-p', Path, '-g', Goal, '-t', halt], Arguments),
    run_program(Prolog, Arguments, [], Ran).

% Options are input(Text), cwd(Folder) and environment(Pairs).
run_program(Program, Arguments, Options, ran(Status, Output, Errors)) :-
    option(input(Input), Options, ""),
    option(cwd(Folder), Options, '.'),
    option(environment(Environment), Options, []),
    process_create(Program, Arguments,
                   [ cwd(Folder), environment(Environment), process(Process),
                     stdin(pipe(In, [encoding(utf8)])), stdout(pipe(Out, [encoding(utf8)])),
                     stderr(pipe(Err, [encoding(utf8)]))
                   ]),
    write(In, Input),
    close(In),
    read_string(Out, _, Printed),
    read_string(Err, _, Complaints),
    close(Out),
    close(Err),
    process_wait(Process, Exit),
    ran(Exit, Printed, Complaints) = ran(exit(Status), Output, Errors).

% Runs Goal while a fresh Folder holds Files, a list of Name-Text.
with_files(Files, Folder, Goal) :-
    tmp_file(setlog, Folder),
    setup_call_cleanup(make_directory(Folder),
                       ( forall(member(File, Files), create_file(Folder, File)), once(Goal) ),
                       delete_directory_and_contents(Folder)).

create_file(Folder, Name-Text) :-
    directory_file_path(Folder, Name, Path),
    file_directory_name(Path, Parent),
    make_directory_path(Parent),
    setup_call_cleanup(open(Path, write, Out, [encoding(utf8)]), write(Out, Text), close(Out)).

contains(Text, Part) :-
    sub_string(Text, _, _, _, Part),
    !.

last_line(Text, Line) :-
    split_string(Text, "\n", "", Lines),
    once(append(_, [Line, ""], Lines)).
