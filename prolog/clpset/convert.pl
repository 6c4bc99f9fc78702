:- module(clpset_convert,
          [ set_list/2,                 % ?Set, ?List
            set_ordset/2,               % ?Set, ?OrdSet
            set_pairs/2,                % ?Relation, ?Pairs
            set_assoc/2                 % ?Function, ?Assoc
          ]).

/** <module> Sets to and from Prolog's own collections

Each conversion runs either way. If the set has no unknown part and the other side is unbound, the set
is listed. Otherwise the other side must be complete, and the set is equated with its members.
*/

:- use_module('../setlog/core', [elements_set/2, post/2, set_elements/3, set_members/2]).
:- autoload(library(apply), [maplist/3]).
:- autoload(library(assoc), [assoc_to_list/2, list_to_assoc/2]).
:- autoload(library(error), [instantiation_error/1, must_be/2, type_error/2]).

%!  set_list(+Set, -List:list) is det.
%!  set_list(?Set, +List:list) is nondet.
%
%   List has the members of Set. It comes without repeats, and may be given in any order.
%
%   ```
%   ?- set_list(S, [b,a,b]).
%   S = {a,b}.
%   ?- set_list(int(1,3), L).
%   L = [1,2,3].
%   ```

set_list(Set, List) :-
    (   is_list(List)
    ->  elements_set(List, Value),
        equate(Set, Value)
    ;   members(Set, List)
    ).

equate(Set, Value) :-
    (   var(Set)
    ->  Set = Value
    ;   post(Set = Value, [])
    ).

members(Set, Members) :-
    (   set_members(Set, Found)
    ->  Members = Found
    ;   set_elements(Set, _, _)
    ->  instantiation_error(Set)
    ;   type_error(set, Set)
    ).

%!  set_ordset(+Set, -OrdSet:list) is det.
%!  set_ordset(?Set, +OrdSet:list) is nondet.
%
%   As set_list/2, with the list in the standard order of library(ordsets).

set_ordset(Set, OrdSet) :-
    (   is_list(OrdSet)
    ->  set_list(Set, OrdSet)
    ;   members(Set, Members),
        sort(Members, OrdSet)
    ).

%!  set_pairs(+Relation, -Pairs:list(pair)) is det.
%!  set_pairs(?Relation, +Pairs:list(pair)) is nondet.
%
%   Pairs has a Key-Value for each `[Key,Value]` of Relation. It comes sorted.

set_pairs(Relation, Pairs) :-
    (   is_list(Pairs)
    ->  maplist(from_key_value, Pairs, Members),
        set_list(Relation, Members)
    ;   members(Relation, Members),
        maplist(to_key_value, Members, Unsorted),
        sort(Unsorted, Pairs)
    ).

from_key_value(Pair, [Key, Value]) :-
    (   nonvar(Pair),
        Pair = Key-Value
    ->  true
    ;   must_be(pair, Pair)
    ).

to_key_value(Member, Key-Value) :-
    (   Member = [Key, Value]
    ->  true
    ;   type_error(ordered_pair, Member)
    ).

%!  set_assoc(+Function, -Assoc) is det.
%!  set_assoc(?Function, +Assoc) is nondet.
%
%   Assoc maps each key of Function to its value. A key with two values is a domain error.

set_assoc(Function, Assoc) :-
    (   nonvar(Assoc)
    ->  assoc_to_list(Assoc, Pairs),
        set_pairs(Function, Pairs)
    ;   set_pairs(Function, Pairs),
        list_to_assoc(Pairs, Assoc)
    ).
