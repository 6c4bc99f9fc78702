:- module(setlog_shrink,
          [ shrunk/3                    % :Holds, +Values0, -Values
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../core', [elements_set/2]).
:- use_module('../syntax/forms', [extension/3]).

/** <module> Making a solution smaller

The solver's first solution may have members that play no part.  Related sets
share members, or parts of them, so a term is taken out of all sets at once.
*/

:- meta_predicate shrunk(1, +, -).

%!  shrunk(:Holds, +Values0:list, -Values:list) is det.
%
%   Values satisfies Holds, as the ground Values0 does, with fewer members in
%   its sets if that is easily done.

shrunk(Holds, Values0, Values) :-
    findall(Part, ( member(Value, Values0), removable(Value, Part) ), Found),
    sort(0, @>, Found, Parts),
    length(Parts, Count),
    (   Count =< 200
    ->  foldl(try_without(Holds), Parts, Values0, Values)
    ;   Values = Values0
    ).

removable(Set, Part) :-
    extension(Set, Members, {}),
    member(Member, Members),
    (   Part = Member
    ;   is_list(Member),
        member(Part, Member)
    ).

try_without(Holds, Part, Values0, Values) :-
    maplist(without(Part), Values0, Smaller),
    (   Smaller \== Values0,
        call(Holds, Smaller)
    ->  Values = Smaller
    ;   Values = Values0
    ).

without(Part, Value, Smaller) :-
    (   extension(Value, Members, {})
    ->  exclude(has_part(Part), Members, Kept),
        elements_set(Kept, Smaller)
    ;   Smaller = Value
    ).

has_part(Part, Member) :-
    once(sub_term(Part, Member)).
