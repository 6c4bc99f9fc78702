:- module(setlog_loader,
          [ consult_program/2,          % +File, +Options
            add_library/1,              % +File
            consult_library/0,
            add_clause/1                % +Clause
          ]).

/** <module> Loading programs and libraries

All threads share one program. A file loads whole or not at all: after an error
the clauses, the type declarations and the settings are as they were before.
*/

:- use_module(library(lists), [member/2]).
:- use_module(library(apply), [maplist/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/items', [can_be_head/1]).
:- use_module('../syntax/vocabulary', [language_goal/1]).
:- use_module('../program/options', [setting/2, saved_options/1, restore_options/1]).
:- use_module('../program/pitfalls', [warn_of_pitfalls/5]).
:- use_module('../program/review', [reviewed_items/4]).
:- use_module('../program/rules').
:- use_module('../program/sources', [find_source/2, read_source/2, within_source/2]).
:- use_module(answers, [run_goal/6]).
:- use_module(extensions, []).
:- autoload('../syntax/errors', [raise/3, raise_in_item/2, warn/2]).
:- autoload('../syntax/writer', [term_text/3]).

:- meta_predicate all_or_nothing(0).

:- thread_local
    loading/0,
    types_before/1,                     % the declarations before this load first touched them
    types_begun/1.                      % File

%!  consult_program(+File, +Options:list) is det.
%
%   The clauses of File replace the program. They join it with the option `app`,
%   or when a directive consults File. The option `mute` prints nothing.

consult_program(Name, Options) :-
    find_source(Name, File),
    (   ( loading ; memberchk(app, Options) ) -> Replaced = place(File, _, _) ; true ),
    all_or_nothing(load(File, program, Replaced)),
    (   memberchk(mute, Options) -> true ; format("file ~w consulted.~n", [Name]) ).

%!  add_library(+File) is det.
%
%   Loads clauses that later consults, `listing` and `abolish` leave alone.

add_library(Name) :-
    find_source(Name, File),
    all_or_nothing(load(File, library, place(File, _, _))).

%!  consult_library is det.
%
%   Adds a setloglib.slog, if there is one; the standard library is always there.

consult_library :-
    (   catch(find_source('setloglib.slog', File), error(existence_error(_, _), _), fail)
    ->  add_library(File)
    ;   true
    ).

%!  add_clause(+Clause) is det.

add_clause(Clause0) :-
    copy_term_nat(Clause0, Clause),
    store_item(program, item(Clause, [], none, _)).

all_or_nothing(Goal) :-
    findall(Clause, loaded_clause(Clause), Clauses),
    saved_options(Options),
    setup_call_cleanup(
        asserta(loading, Reference),
        catch(Goal, Error, ( restore(Clauses, Options), throw(Error) )),
        ( erase(Reference), (   loading -> true ; retractall(types_before(_)) ) )).

loaded_clause(store_clause(Tier, Head, Body, Names, Place)) :-
    stored_clause(_, Tier, Head, Body, Names, Place),
    Tier \== standard.

restore(Clauses, Options) :-
    reset_program,
    maplist(call, Clauses),
    restore_options(Options),
    forall(types_before(State), setlog_extensions:restore_types(State)).

load(File, Tier, Replaced) :-
    \+ \+ load_source(File, Tier, Replaced).    % frees the text at once, not during a timed goal

load_source(File, Tier, Replaced) :-
    within_source(File,
                  ( read_source(File, Items0),
                    adapted(File, Items0, Adapted),
                    reviewed_items(Adapted, File, Tier, Items),
                    (   current_module(setlog_declarations) -> save_types ; true ),
                    retractall(types_begun(File)),
                    remove_clauses(Tier, Replaced),
                    load_items(Items, File, Tier),
                    index_large_tables
                  )).

adapted(File, Items0, Items) :-
    (   (   file_name_extension(Base, _, File),
            sub_atom(Base, _, _, 0, '-vc')
        ;   member(item(Term, _, _, _), Items0),
            subsumes_term((:- vc_format(_, _)), Term)
        )
    ->  setlog_extensions:adapted_items(File, Items0, Items)
    ;   Items = Items0
    ).

% Directives may turn the type checker on or load types, so it sees the clauses between them.
load_items(Items0, File, Tier) :-
    leading_clauses(Items0, Clauses, Items),
    maplist(store_item(Tier), Clauses),
    check_types(File, Clauses),
    (   Items = [Directive|Rest]
    ->  run_directive(Directive),
        load_items(Rest, File, Tier)
    ;   true
    ).

leading_clauses(Items0, Clauses, Items) :-
    (   Items0 = [Item|Items1],
        \+ directive(Item, _)
    ->  Clauses = [Item|Clauses1],
        leading_clauses(Items1, Clauses1, Items)
    ;   Clauses = [], Items = Items0
    ).

directive(item(Term, _, _, _), Goal) :-
    nonvar(Term),
    ( Term = (:- Goal) ; Term = (?- Goal) ),
    !.

check_types(File, Clauses) :-
    (   Clauses \== [],
        setting(type_check, true)
    ->  save_types,
        (   types_begun(File) -> true ; setlog_extensions:begin_types(File), assertz(types_begun(File)) ),
        setlog_extensions:checked_clauses(File, Clauses)
    ;   true
    ).

save_types :-
    (   types_before(_) -> true ; setlog_extensions:saved_types(State), assertz(types_before(State)) ).

run_directive(Item) :-
    directive(Item, Goal),
    Item = item(_, Names, Place, _),
    (   catch(\+ \+ run_goal(Goal, Names, inf, [], _, _), error(Formal, Context),
              directive_error(error(Formal, Context), Item))
    ->  true
    ;   term_text(Goal, Names, Text),
        warn(directive_failed(Text), Place)
    ).

% A `,` or `;` that has a place is in a clause of a file that the directive loads.
directive_error(Error, Item) :-
    (   subsumes_term(error(existence_error(procedure, _), setlog(_, _)), Error),
        Error = error(existence_error(_, Predicate), setlog(Where, Hints)),
        ( Where == none ; \+ memberchk(Predicate, [(',')/2, (;)/2]) )
    ->  arg(3, Item, Place),
        warn(unknown_in_directive(Predicate, Hints), Place)
    ;   raise_in_item(Error, Item)
    ).

store_item(Tier, Item) :-
    catch(store(Tier, Item), error(Formal, Context), raise_in_item(error(Formal, Context), Item)).

store(Tier, item(Clause, Names, Place, _)) :-
    (   nonvar(Clause), Clause = (Head :- Body) -> true ; Head = Clause, Body = true ),
    must_be_head(Head, Names),
    functor(Head, Name, Arity),
    (   language_goal(Head)
    ->  warn(builtin_wins(Name/Arity), Place)
    ;   warn_of_pitfalls(Tier, Head, Body, Names, Place),
        store_clause(Tier, Head, Body, Names, Place)
    ).

must_be_head(Head, Names) :-
    (   can_be_head(Head)
    ->  true
    ;   term_text(Head, Names, Text),
        raise(type_error(clause_head, Head), none, [goal(Text), head])
    ).
