:- module(clpset_convert,
          [ set_list/2,                 % ?Set, ?List
            set_ordset/2,               % ?Set, ?OrdSet
            set_pairs/2,                % ?Relation, ?Pairs
            set_assoc/2,                % ?Function, ?Assoc
            set_handle/2,               % ?Set, ?Handle
            set_is_handle/1             % @Term
          ]).

/** <module> Sets to and from Prolog's own collections, and handles

Each conversion runs either way. If the set has no unknown part and the other side is unbound, the set
is listed. Otherwise the other side must be complete, and the set is equated with its members.
*/

:- use_module('../setlog/core', [elements_set/2, is_handle/1, post/2, set_elements/3, set_members/2, solve/5]).
:- autoload('../setlog/core/handles', [new_handle/2, without_handles/2]).
:- autoload(library(apply), [maplist/3]).
:- autoload(library(assoc), [assoc_to_list/2, is_assoc/1, list_to_assoc/2]).
:- autoload(library(error), [domain_error/2, instantiation_error/1, must_be/2, type_error/2]).

%!  set_list(+Set, -List:list) is det.
%!  set_list(?Set, +List:list) is nondet.
%
%   List has the members of Set. It may be given in any order. It comes without repeats, though
%   members that hold variables may yet become equal.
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
    ;   must_be(list_or_partial_list, List),
        members(Set, List)
    ).

equate(Set, Value) :-
    (   var(Set)
    ->  Set = Value
    ;   post(Set = Value, [closed_only])
    ).

members(Set, Members) :-
    (   set_members(Set, Found)
    ->  Members = Found
    ;   set_elements(Set, _, _)
    ->  (   ground(Set) -> computed_members(Set, Members) ; instantiation_error(Set) )
    ;   compound(Set),
        compound_name_arity(Set, ris, _)
    ->  computed_members(Set, Members)
    ;   type_error(set, Set)
    ).

% Of a `ris`, or of an interval with expressions for limits.
computed_members(Ris, Members) :-
    (   copy_term_nat(Ris, Copy),
        once(solve(Set is Copy, [], inf, Constraints, _)),
        Constraints == [],
        copy_term_nat(Ris, Unchanged),
        Copy =@= Unchanged,
        ground(Set)
    ->  set_members(Set, Members)
    ;   instantiation_error(Ris)
    ).

%!  set_ordset(+Set, -OrdSet:list) is det.
%!  set_ordset(?Set, +OrdSet:list) is nondet.
%
%   As set_list/2, with the list in the standard order of library(ordsets).

set_ordset(Set, OrdSet) :-
    (   is_list(OrdSet)
    ->  set_list(Set, OrdSet)
    ;   must_be(list_or_partial_list, OrdSet),
        members(Set, Members),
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
    ;   must_be(list_or_partial_list, Pairs),
        members(Relation, Members),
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
    (   var(Assoc)
    ->  set_pairs(Function, Pairs),
        list_to_assoc(Pairs, Assoc)
    ;   is_assoc(Assoc)
    ->  assoc_to_list(Assoc, Pairs),
        set_pairs(Function, Pairs)
    ;   type_error(assoc, Assoc)
    ).

%!  set_handle(+Set, -Handle) is det.
%!  set_handle(?Set, +Handle) is nondet.
%
%   Handle stands for the ground Set, which stays in Rust. It is accepted wherever a set is. A look-up
%   or a small change then takes logarithmic time, and an operator that is given a handle returns one.
%
%   ```
%   ?- set_handle({[a,1]}, F), oplus(F, {[b,2]}, G), apply(G, b, Y), set_handle(Plain, G).
%   F = <set>{[a,1]}, G = <set>{[a,1],[b,2]}, Y = 2, Plain = {[a,1],[b,2]}.
%   ```

set_handle(Set, Handle) :-
    (   is_handle(Handle)
    ->  without_handles(Handle, Value),
        equate(Set, Value)
    ;   nonvar(Handle)
    ->  type_error(set_handle, Handle)
    ;   new_handle(Set, New)
    ->  Handle = New
    ;   members(Set, Members),
        must_be(ground, Members),
        elements_set(Members, Listed),
        (   new_handle(Listed, New) -> Handle = New ; domain_error(set_of_listed_values, Set) )
    ).

%!  set_is_handle(@Term) is semidet.

set_is_handle(Term) :-
    is_handle(Term).
