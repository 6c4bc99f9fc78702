:- module(setlog_places,
          [ position_place/3,           % +ItemPlace, +Position, -Place
            line_and_column/4           % +Text, +Offset, -Line, -Column
          ]).

/** <module> Where in a file a term stands

A place is place(File, Line, Column), both counted from 1.
*/

:- use_module(library(lists), [last/2]).
:- use_module(encoding, [read_text/2]).

%!  position_place(+ItemPlace, +Position, -Place) is det.
%
%   Place is where the subterm at Position, of the item at ItemPlace, starts.

position_place(ItemPlace, Position, Place) :-
    (   ItemPlace = place(File, _, _),
        compound(Position),
        arg(1, Position, Offset),
        exists_file(File),
        read_text(File, Text),
        line_and_column(Text, Offset, Line, Column)
    ->  Place = place(File, Line, Column)
    ;   Place = ItemPlace
    ).

%!  line_and_column(+Text, +Offset, -Line, -Column) is det.

line_and_column(Text, Offset, Line, Column) :-
    sub_string(Text, 0, Offset, _, Before),
    split_string(Before, "\n", "", Lines),
    length(Lines, Line),
    last(Lines, Last),
    string_length(Last, Width),
    Column is Width + 1.
