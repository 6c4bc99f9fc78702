:- module(setlog_suite_discover, [discover_tests/3]).
:- use_module(forms).
:- autoload(library(apply), [exclude/3, include/3, maplist/3, partition/4]).
:- autoload(library(filesex), [directory_file_path/3]).
:- autoload(library(lists), [list_to_set/2, member/2]).

/** <module> Finding the tests under some paths
*/

%!  discover_tests(+Paths:list(atom), -Tests:list, -Skipped:list) is det.
%
%   Tests has test(File:Line, Name, Label, Job) for each test in the files and folders
%   Paths; see forms.pl. Skipped has no_label(File) for each script that the expected.txt
%   beside it does not name, and no_script(Folder, Name) for the converse.
%
%   @error existence_error(file, Path)

discover_tests(Paths, Tests, Skipped) :-
    list_to_set(Paths, Distinct),
    findall(Found, ( member(Path, Distinct), found(Path, Found) ), All),
    partition(is_test, All, Tests, Skipped).

is_test(test(_, _, _, _)).

found(Path, Found) :-
    (   exists_directory(Path)
    ->  found_under(Path, [], Found)
    ;   \+ exists_file(Path)
    ->  throw(error(existence_error(file, Path), _))
    ;   has_extension([cases, lgt], Path)
    ->  listed_test(Path, Found)
    ;   file_directory_name(Path, Folder),
        directory_file_path(Folder, 'expected.txt', Expected),
        exists_file(Expected)
    ->  (   same_file(Path, Expected)
        ->  found_by_label(Folder, Found)
        ;   expected_labels(Expected, Labels),
            script(Path, Labels, Found)
        )
    ;   throw(error(setlog_suite(unknown_form(Path)), _))
    ).

% Above holds the folders that lead here, so that a link to one of them is not followed.
found_under(Folder, Above, Found) :-
    \+ ( member(Seen, Above), same_file(Seen, Folder) ),
    entries(Folder, Entries),
    partition(exists_directory, Entries, Folders, Files),
    (   member(File, Files),
        has_extension([cases], File),
        listed_test(File, Found)
    ;   findall(Test, ( member(File, Files), has_extension([lgt], File), listed_test(File, Test) ), Tests),
        (   Tests == []
        ->  found_by_label(Folder, Found)
        ;   member(Found, Tests)
        )
    ;   member(Below, Folders),
        found_under(Below, [Folder|Above], Found)
    ).

entries(Folder, Paths) :-
    directory_files(Folder, Names0),
    exclude(is_hidden, Names0, Names1),
    msort(Names1, Names),
    maplist(directory_file_path(Folder), Names, Paths).

is_hidden(Name) :-
    sub_atom(Name, 0, _, _, '.').

has_extension(Extensions, File) :-
    file_name_extension(_, Extension, File),
    downcase_atom(Extension, Lower),
    memberchk(Lower, Extensions).

listed_test(File, test(File:Line, Name, Label, Job)) :-
    catch(( has_extension([cases], File) -> cases_tests(File, Tests) ; logtalk_tests(File, Tests) ),
          error(Formal, Context),
          Tests = [test(file, 1, none, broken(error(Formal, Context)))]),
    member(test(Name, Line, Label, Job), Tests).

found_by_label(Folder, Found) :-
    directory_file_path(Folder, 'expected.txt', Expected),
    exists_file(Expected),
    expected_labels(Expected, Labels),
    entries(Folder, Entries),
    include(has_extension([pl]), Entries, Scripts),
    maplist(script_name, Scripts, Names),
    (   member(Script, Scripts),
        script(Script, Labels, Found)
    ;   member(Name-Label, Labels),
        \+ memberchk(Name, Names),
        (   Label = broken(_)
        ->  Found = test(Expected:1, Name, none, Label)
        ;   Found = no_script(Folder, Name)
        )
    ).

script(File, Labels, Found) :-
    script_name(File, Name),
    (   memberchk(Name-Label, Labels)
    ->  (   Label = broken(_)
        ->  Found = test(File:1, Name, none, Label)
        ;   script_test(File, Job),
            Found = test(File:1, Name, Label, Job)
        )
    ;   Found = no_label(File)
    ).

script_name(File, Name) :-
    file_base_name(File, Base),
    file_name_extension(Name, _, Base).

:- multifile prolog:error_message//1.

prolog:error_message(setlog_suite(unknown_form(File))) -->
    ['~w is no .cases or .lgt file, and has no expected.txt beside it'-[File]].
