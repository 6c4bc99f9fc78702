:- module(setlog_likeness,
          [ near/2                      % +Name, +Other
          ]).

/** <module> Names that a typo could turn into each other
*/

:- use_module(library(apply), [maplist/3]).

%!  near(+Name, +Other) is semidet.
%
%   The names differ only in case, or by one edit.

near(Name, Other) :-
    maplist(lower_chars, [Name, Other], [Chars, OtherChars]),
    (   Chars == OtherChars
    ->  true
    ;   Chars = [_, _, _|_],
        once(one_edit(Chars, OtherChars))
    ).

lower_chars(Name, Chars) :-
    format(atom(Atom), '~w', [Name]),
    downcase_atom(Atom, Lower),
    atom_chars(Lower, Chars).

one_edit([_|Rest], Rest).
one_edit(Rest, [_|Rest]).
one_edit([_|Rest], [_|Rest]).
one_edit([A, B|Rest], [B, A|Rest]).
one_edit([Same|Rest], [Same|Other]) :-
    one_edit(Rest, Other).
