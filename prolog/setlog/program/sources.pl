:- module(setlog_sources,
          [ read_source/2,              % +File, -Items
            find_source/2,              % +Name, -File
            within_source/2             % +File, :Goal
          ]).

/** <module> Finding and reading the files of a program
*/

:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module('../syntax/encoding', [file_name_spelling/2, read_text/2]).
:- use_module('../syntax/items', [directive_goal/2, text_items/4]).
:- use_module(options, [setting/2]).
:- autoload('../syntax/errors', [missing_file/2, not_a_file_name/1, syntax_errors/1]).

:- meta_predicate within_source(+, 0), within_source(+, +, 0).

:- thread_local open_source/2.           % Purpose, File: innermost first

%!  within_source(+File, :Goal) is semidet.
%
%   While Goal runs, names are looked up beside File first. Does nothing if File
%   is already being loaded, so files may name each other.

within_source(File, Goal) :-
    within_source(clauses, File, Goal).

within_source(Purpose, File, Goal) :-
    (   open_source(Purpose, File)
    ->  true
    ;   setup_call_cleanup(asserta(open_source(Purpose, File), Ref), once(Goal), erase(Ref))
    ).

%!  find_source(+Name, -File:atom) is det.
%
%   File is the absolute name of the program Name, whose extension is optional.
%
%   @error existence_error(source_sink, Name)

find_source(Name, File) :-
    (   ( atom(Name) ; string(Name) ) -> true ; not_a_file_name(Name) ),
    findall(Directory, source_directory(Directory), Directories),
    (   member(Directory, Directories),
        file_name_spelling(Name, Spelling),
        member(Extension, ['', '.slog', '.pl']),
        atom_concat(Spelling, Extension, Candidate),
        absolute_file_name(Candidate, File, [relative_to(Directory)]),
        exists_file(File)
    ->  true
    ;   missing_file(Name, Directories)
    ).

source_directory(Directory) :-
    once(open_source(_, File)),
    file_directory_name(File, Directory).
source_directory(Directory) :-
    working_directory(Here, Here),
    (   setting(path, Path),
        absolute_file_name(Path, Directory, [relative_to(Here)])
    ;   Directory = Here
    ).

%!  read_source(+Name, -Items:list) is det.
%
%   Items are as from text_items/4. The type of a predicate is a fact, even if it is written as a directive.
%
%   @error syntax_error(What), with the places of all syntax errors in the file.

read_source(Name, Items) :-
    find_source(Name, File),
    read_text(File, Text),
    text_items(Text, File, Items0, Faults0),
    (   Faults0 \== [],
        declare_imported_operators(File, Items0)
    ->  text_items(Text, File, Read, Faults)
    ;   Read = Items0, Faults = Faults0
    ),
    (   Faults == [] -> true ; syntax_errors(Faults) ),
    foldl(with_signatures_as_facts, Read, Items, []).

with_signatures_as_facts(Item) -->
    (   { Item = item(Term, Names, Place, _),
          subsumes_term((:- _), Term),
          findall(item(Goal, Names, Place, _), directive_goal(Item, Goal), Facts),
          Facts \== [],
          forall(member(item(Fact, _, _, _), Facts), memberchk(Fact, [dec_p_type(_), dec_pp_type(_)]))
        }
    ->  Facts
    ;   [Item]
    ).

% A file is read whole before the files that it loads, whose operators it may use.
declare_imported_operators(File, Items) :-
    findall(Name, imported(Items, Name), Names),
    Names \== [],
    within_source(operators, File,
                  forall(member(Name, Names), catch(read_source(Name, _), error(_, _), true))).

imported(Items, Name) :-
    member(Item, Items),
    directive_goal(Item, Goal),
    memberchk(Goal, [add_lib(Name), consult(Name), consult(Name, _)]).
