:- module(property_chance,
          [ start_chance/1, between_at_random/3, percent/1, pick/2, weighted/2, shuffled/2,
            several/4, fresh_name/2
          ]).

/** <module> Seeded choices

The generator is our own, so that a seed means the same on every build of Prolog.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(sha)).

:- meta_predicate several(+, +, 1, -).

% variant_sha1/2 would differ between versions of Prolog.
start_chance(Seed) :-
    term_to_atom(Seed, Text),
    sha_hash(Text, Bytes, []),
    hash_atom(Bytes, Hash),
    sub_atom(Hash, 0, 7, _, Digits),
    atom_concat('0x', Digits, Hexadecimal),
    atom_number(Hexadecimal, Number),
    State is Number + 1,
    nb_setval(property_chance, State),
    nb_setval(property_names, 0).

between_at_random(Low, High, Number) :-
    nb_getval(property_chance, State0),
    State is State0 * 48271 mod 2147483647,
    nb_setval(property_chance, State),
    Number is Low + (State >> 4) mod (High - Low + 1).

percent(Chance) :-
    between_at_random(1, 100, Number),
    Number =< Chance.

%!  pick(+List, -Item) is semidet.
pick(List, Item) :-
    length(List, Length),
    Length > 0,
    between_at_random(1, Length, Index),
    nth1(Index, List, Picked),
    Item = Picked.

%!  weighted(+WeightItemPairs, -Item) is multi.
%
%   Draws again on backtracking, so a caller may fail on an item that does not suit it.
weighted(Pairs, Item) :-
    pairs_keys(Pairs, Weights),
    sum_list(Weights, Total),
    between(1, 50, _),
    between_at_random(1, Total, Point),
    item_at(Pairs, Point, Item).

item_at([Weight-First|Pairs], Point, Item) :-
    (   Point =< Weight
    ->  Item = First
    ;   Rest is Point - Weight,
        item_at(Pairs, Rest, Item)
    ).

shuffled(List, Shuffled) :-
    map_list_to_pairs(random_key, List, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Shuffled).

random_key(_, Key) :-
    between_at_random(0, 9999, Key).

several(Least, Most, Make, Items) :-
    between_at_random(Least, Most, Count),
    length(Items, Count),
    maplist(Make, Items).

fresh_name(Prefix, Name) :-
    nb_getval(property_names, Last),
    Number is Last + 1,
    nb_setval(property_names, Number),
    atom_concat(Prefix, Number, Name).
