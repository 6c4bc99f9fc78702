% Compiles the copy of prolog/ in the working directory, for core/compiled.pl to load. See compile.sh.
:- module(compile_parts, [compile_parts/0]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(readutil)).
:- use_module('../prolog/setlog/core/compiled').

%!  compile_parts is det.

compile_parts :-
    absolute_file_name('prolog/setlog', Parts),
    findall(File, directory_member(Parts, File, [recursive(true), extensions([pl])]), Sources),
    % No part is loaded from the code of an earlier build.
    retractall(user:prolog_load_file(_, _)),
    exclude(source_file, Sources, Rest),
    set_prolog_flag(qcompile, auto),
    maplist(compile_part, Rest),
    set_prolog_flag(qcompile, never),
    exclude(varies, Rest, Fixed),
    maplist(install, Fixed, Installed),
    append(Installed, Current),
    remove_all_but(Current).

% A file that is named with its extension would only be loaded.
compile_part(Source) :-
    file_name_extension(Base, pl, Source),
    load_files(user:Base, [if(not_loaded), imports([])]).

% What such a file compiles to depends on more than its text: on the foreign library, or on what is installed.
varies(Source) :-
    read_file_to_string(Source, Text, []),
    member(Sign, ["term_expansion(", "exists_source("]),
    sub_string(Text, _, _, _, Sign).

install(Source, [Code, Checksum]) :-
    file_name_extension(Base, pl, Source),
    file_name_extension(Base, qlf, Compiled),
    file_name_extension(Base, sum, Sum),
    compiled_files(Source, Code, Checksum),
    file_hash(Compiled, Hash),
    setup_call_cleanup(open(Sum, write, Out), write(Out, Hash), close(Out)),
    file_directory_name(Code, Folder),
    make_directory_path(Folder),
    rename_file(Compiled, Code),
    rename_file(Sum, Checksum).

remove_all_but(Current) :-
    Current = [One|_],
    file_directory_name(One, Folder),
    forall(( directory_member(Folder, File, []), \+ memberchk(File, Current) ),
           catch(delete_file(File), error(existence_error(_, _), _), true)).
