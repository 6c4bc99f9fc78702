:- module(setlog_singletons,
          [ warn_of_singletons/3        % +Item, +Source, +Items
          ]).

/** <module> The warning for a variable that occurs only once in its clause
*/

:- use_module(library(apply), [exclude/3, include/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../syntax/errors', [warn/2]).
:- use_module('../syntax/forms', [comprehension/6, quantifier/6]).
:- use_module('../syntax/likeness', [near/2]).
:- use_module('../syntax/variables', [among/2]).
:- use_module(builtins, [declaration/2]).

%!  warn_of_singletons(+Item, +Source, +Items:list) is det.
%
%   Item is a clause among the Items of Source, which is File-Tier.

warn_of_singletons(item(Clause, Names, Place, _), Source, Items) :-
    term_singletons(Clause, Variables),
    findall(Name,
            ( member(Name = Variable, Names),
              among(Variables, Variable),
              \+ sub_atom(Name, 0, _, _, '_'),
              \+ type_variable(Clause, Variable)
            ),
            Singletons),
    (   Singletons == []
    ->  true
    ;   worth_a_warning(Singletons, Clause, Names, Source, Items, Reported),
        (   Reported == []
        ->  true
        ;   findall(Pair, ( member(Name, Reported), lookalike(Clause, Names, Name, Other), msort([Name, Other], Pair) ),
                    Found),
            sort(Found, Alike),
            warn(singletons(Reported, Alike), Place)
        )
    ).

type_variable(Clause, Variable) :-
    sub_term(Part, Clause),
    subsumes_term(dec(_, _), Part),
    Part = dec(_, Type),
    term_variables(Type, Variables),
    among(Variables, Variable).

% The user did not write a generated file, and may not have written a library.
worth_a_warning(Singletons, Clause, Names, File-Tier, Items, Reported) :-
    (   is_generated(File)
    ->  Reported = []
    ;   Tier == library
    ->  include(misspelt(Clause, Names, Singletons), Singletons, Reported)
    ;   exclude(unused_on_purpose(Clause, Names, Items), Singletons, Reported)
    ).

is_generated(File) :-
    file_name_extension(Base, _, File),
    member(Ending, ['-vc', '-tt']),
    sub_atom(Base, _, _, 0, Ending).

misspelt(Clause, Names, Singletons, Name) :-
    lookalike(Clause, Names, Name, Other),
    memberchk(Other, Singletons),
    !.

unused_on_purpose(Clause, Names, Items, Name) :-
    ( in_control_tuple(Clause, Names, Name) ; matched_by_name(Clause, Names, Items, Name) ),
    \+ lookalike(Clause, Names, Name, _).

% `foreach([X,Y] in R, X > 0)` is the usual way to speak of one component.
in_control_tuple(Clause, Names, Name) :-
    memberchk(Name = Variable, Names),
    sub_term(Part, Clause),
    ( quantifier(Part, _, Binders, _, _, _) -> member(Binder, Binders) ; comprehension(Part, Binder, _, _, _, _) ),
    arg(1, Binder, Control),
    is_list(Control),
    term_variables(Control, Components),
    among(Components, Variable).

% A part of a state machine may take a state variable or a parameter that it does not use.
matched_by_name(Clause, Names, Items, Name) :-
    clause_head(Clause, Head),
    in_head(Head, Names, Name),
    functor(Head, Predicate, _),
    once(( member(item(Part, _, _, _), Items), compound(Part), compound_name_arguments(Part, Kind, [Named]),
           Named == Predicate, declaration(Kind/1, machine) )),
    once(( member(item(Listing, Declared, _, _), Items), compound(Listing), memberchk(Name = _, Declared),
           memberchk(Listing, [variables(_), parameters(_)]) )).

clause_head(Clause, Head) :-
    ( Clause = (Head :- _) -> true ; Head = Clause ).

in_head(Head, Names, Name) :-
    memberchk(Name = Variable, Names),
    term_variables(Head, Variables),
    among(Variables, Variable).

% Names that differ only in a last digit, capital or underscore, as Set1 and Set2 do, are meant to differ.
% So are two that both stand in the head.
lookalike(Clause, Names, Name, Other) :-
    member(Other = _, Names),
    Other \== Name,
    \+ sub_atom(Other, 0, _, _, '_'),
    near(Name, Other),
    \+ ( stem(Name, Stem), stem(Other, Stem) ),
    clause_head(Clause, Head),
    \+ ( in_head(Head, Names, Name), in_head(Head, Names, Other) ).

stem(Name, Name).
stem(Name, Stem) :-
    sub_atom(Name, Length, 1, 0, Last),
    \+ char_type(Last, lower(_)),
    sub_atom(Name, 0, Length, _, Stem).
