:- module(setlog_library,
          [ library_file/1,             % -File
            load_library/0
          ]).

/** <module> Finding and loading the foreign library

A library works only in the version of SWI-Prolog that it was built for, so each version has its own.
*/

:- multifile prolog:error_message//1.

prolog:error_message(setlog_not_built(File)) -->
    [ 'setlog_rs has not been built for this version of SWI-Prolog: ~w is missing.'-[File] ],
    remedy.
prolog:error_message(setlog_unusable_library(File, Problem)) -->
    [ 'setlog_rs cannot use ~w: ~w.'-[File, Problem] ],
    remedy.

remedy -->
    { current_prolog_flag(executable, Prolog) },
    [ nl, 'Run `make SWIPL=~w` in its folder, or pack_rebuild(setlog_rs) if it is a pack.'-[Prolog] ].

%!  library_file(-File:atom) is det.
%
%   Where `make` puts the library for the Prolog that is running.

library_file(File) :-
    module_property(setlog_library, file(Here)),
    file_directory_name(Here, Folder),
    current_prolog_flag(arch, Arch),
    current_prolog_flag(version, Version),
    current_prolog_flag(shared_object_extension, Extension),
    atomic_list_concat([Folder, '/../../../lib/', Arch, /, Version, '/libsetlog_rs.', Extension], Path),
    absolute_file_name(Path, File).

%!  load_library is det.
%
%   Defines the foreign predicates of module setlog_core.
%
%   @error setlog_not_built(File)
%   @error setlog_unusable_library(File, Problem), as when it was built for another Prolog.

load_library :-
    library_file(File),
    (   exists_file(File) -> true ; throw(error(setlog_not_built(File), _)) ),
    catch(install(File, Problem), error(shared_object(open, Problem), _), true),
    (   var(Problem) -> true ; throw(error(setlog_unusable_library(File, Problem), _)) ).

install(File, Problem) :-
    open_shared_object(File, Library),
    call_shared_object_function(Library, install),
    % The library has only just defined it, so check/0 would not find it.
    Install =.. ['$install', Problem],
    call(Install).
