% The code that `make` compiles stands in for its source only while it is whole and that source is unchanged.
:- module(test_compiled, []).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(command_line).
:- use_module('../../prolog/setlog/core/compiled').
:- use_module('../../prolog/setlog/core/library').

part('prolog/setlog/run/programs.pl').

% Output tells how a copy of the checkout loads the part after Change, and what a program then answers.
after(Change, Output) :-
    with_files([], Copy,
               ( copy_checkout(Copy),
                 call(Change, Copy),
                 run_copy(Copy, Output)
               )).

copy_checkout(Copy) :-
    checkout_file(prolog, Sources),
    library_file(Library),
    file_directory_name(Library, Built),
    forall(member(Folder, [Sources, Built]),
           ( in_copy(Copy, Folder, Target), make_directory_path(Target), copy_directory(Folder, Target) )).

in_copy(Copy, Original, Path) :-
    checkout_file('pack.pl', Pack),
    relative_file_name(Original, Pack, Relative),
    directory_file_path(Copy, Relative, Path).

run_copy(Copy, Output) :-
    current_prolog_flag(executable, Prolog),
    directory_file_path(Copy, 'prolog/setlog.pl', Library),
    copied(source, Copy, Source),
    format(atom(Goal),
           "assertz((user:message_hook(load_file(done(_, file(_, ~q), How, _, _, _)), _, _) :- write(How), fail)), \c
            use_module(~q), setlog_clause(p(1)), setlog(p(X)), format(' ~~w', [X])", [Source, Library]),
    run_program(Prolog, ['-f', none, '-g', Goal, '-t', halt], [], ran(0, Output, "")).

copied(Which, Copy, Path) :-
    part(Part),
    checkout_file(Part, Source),
    checkout_file('prolog/setlog/syntax/ops.pl', Operators),
    compiled_files(Source, Code, Checksum),
    memberchk(Which-File, [source-Source, operators-Operators, code-Code, checksum-Checksum]),
    in_copy(Copy, File, Path).

unchanged(_).

% The file looks older than the compiled code.
edit(Which, Text, Copy) :-
    copied(Which, Copy, File),
    setup_call_cleanup(open(File, append, Out), write(Out, Text), close(Out)),
    set_time_file(File, _, [modified(1000)]).

remove(Which, Copy) :-
    copied(Which, Copy, File),
    delete_file(File).

damage(How, Copy) :-
    copied(code, Copy, File),
    size_file(File, Size),
    Middle is Size // 2,
    setup_call_cleanup(open(File, update, Out, [type(binary)]),
                       ( seek(Out, Middle, bof, _), call(How, Out) ),
                       close(Out)).

overwrite(Out) :-
    format(Out, "~`xt~20|", []).

:- begin_tests(compiled).

test(a_moved_checkout_loads_compiled_code, Output == "loaded 1") :-
    after(unchanged, Output).

test(an_edited_source_wins, Output == "edited compiled 1") :-
    after(edit(source, ":- write('edited ').\n"), Output).

test(falls_back_to_the_source,
     [ forall(member(Change, [ edit(operators, "\n"), remove(code), remove(checksum), edit(checksum, "0"),
                               damage(overwrite), damage(set_end_of_stream)
                             ])),
       Output == "compiled 1"
     ]) :-
    after(Change, Output).

:- end_tests(compiled).
