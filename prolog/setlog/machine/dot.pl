:- module(setlog_dot, [dot_escaped/2]).
:- use_module(library(apply)).

/** <module> Text for Graphviz
*/

%!  dot_escaped(+Text, -Escaped:atom) is det.
%
%   Between double quotes, Escaped is drawn as Text, with its lines flush left.

dot_escaped(Text, Escaped) :-
    atom_chars(Text, Characters),
    maplist(dot_character, Characters, Parts),
    atomic_list_concat(Parts, Escaped).

dot_character(Character, Part) :-
    (   memberchk(Character-Escape, ['"'-'\\"', '\\'-'\\\\', '&'-'&amp;', '\n'-'\\l'])
    ->  Part = Escape
    ;   Part = Character
    ).
