:- module(setlog_encoding,
          [ read_text/2,                % +File, -Text
            file_name_spelling/2        % +Name, -Spelling
          ]).

/** <module> The text of a file, however it was saved

UTF-8, UTF-16 and UTF-32 are told by their byte-order mark, and UTF-16 without
one by its zero bytes. Otherwise the file is UTF-8, and bytes that are not valid
UTF-8 are Latin-1 (with the additions of Windows-1252).
*/

:- use_module(library(lists), [max_member/2, nth0/3]).

%!  read_text(+File, -Text:string) is det.
%
%   Every line of Text ends in a plain newline.

read_text(File, Text) :-
    setup_call_cleanup(open(File, read, In, [type(binary)]),
                       read_string(In, _, Raw),
                       close(In)),
    string_codes(Raw, Bytes),
    decode(Bytes, Codes0),
    plain_lines(Codes0, Codes),
    string_codes(Text, Codes).

%!  file_name_spelling(+Name, -Spelling:atom) is multi.
%
%   In the C locale Prolog can open no name with an accent, and reads a typed one
%   as its UTF-8 bytes. For such a name, this moves the process to C.UTF-8, and
%   also gives the name decoded.

file_name_spelling(Name, Spelling) :-
    atom_codes(Name, Codes),
    (   max_member(Highest, Codes), Highest > 0x7F
    ->  allow_accents,
        (   Spelled = Codes
        ;   Highest =< 0xFF, utf8(Codes, Spelled)
        )
    ;   Spelled = Codes
    ),
    atom_codes(Spelling, Spelled).

allow_accents :-
    (   setlocale(ctype, Locale, Locale),
        memberchk(Locale, ['C', 'POSIX'])
    ->  catch(setlocale(ctype, _, 'C.UTF-8'), error(existence_error(_, _), _), true)
    ;   true
    ).

decode([0xEF,0xBB,0xBF|Bytes], Codes) :- !, utf8(Bytes, Codes).
decode([0xFF,0xFE,0,0|Bytes], Codes) :- !, utf32(Bytes, little, Codes).
decode([0,0,0xFE,0xFF|Bytes], Codes) :- !, utf32(Bytes, big, Codes).
decode([0xFF,0xFE|Bytes], Codes) :- !, utf16(Bytes, little, Codes).
decode([0xFE,0xFF|Bytes], Codes) :- !, utf16(Bytes, big, Codes).
decode([Low,0|Bytes], Codes) :- !, utf16([Low,0|Bytes], little, Codes).
decode([0,Low|Bytes], Codes) :- !, utf16([0,Low|Bytes], big, Codes).
decode(Bytes, Codes) :- utf8(Bytes, Codes).

utf8([], []).
utf8([Byte|Bytes0], [Code|Codes]) :-
    (   Byte < 0x80
    ->  Code = Byte, Bytes = Bytes0
    ;   sequence(Byte, Count, Bits, Least),
        continuation(Count, Bits, Code, Bytes0, Bytes),
        scalar_value(Code),
        Code >= Least
    ->  true
    ;   windows_1252(Byte, Code), Bytes = Bytes0
    ),
    utf8(Bytes, Codes).

sequence(Byte, 1, Bits, 0x80) :- Byte >> 5 =:= 0b110, Bits is Byte /\ 0x1F.
sequence(Byte, 2, Bits, 0x800) :- Byte >> 4 =:= 0b1110, Bits is Byte /\ 0x0F.
sequence(Byte, 3, Bits, 0x10000) :- Byte >> 3 =:= 0b11110, Bits is Byte /\ 0x07.

continuation(0, Code, Code) --> !.
continuation(Count, Bits0, Code) -->
    [Byte],
    { Byte >> 6 =:= 0b10,
      Bits is Bits0 << 6 \/ (Byte /\ 0x3F),
      Left is Count - 1
    },
    continuation(Left, Bits, Code).

scalar_value(Code) :-
    Code =< 0x10FFFF,
    \+ between(0xD800, 0xDFFF, Code).

windows_1252(Byte, Code) :-
    Index is Byte - 0x80,
    nth0(Index,
         [ 0x20AC,0x81,0x201A,0x192,0x201E,0x2026,0x2020,0x2021,0x2C6,0x2030,0x160,0x2039,0x152,0x8D,0x17D,0x8F,
           0x90,0x2018,0x2019,0x201C,0x201D,0x2022,0x2013,0x2014,0x2DC,0x2122,0x161,0x203A,0x153,0x9D,0x17E,0x178
         ], Code),
    !.
windows_1252(Code, Code).

utf16(Bytes0, Order, [Code|Codes]) :-
    unit(Order, First, Bytes0, Bytes1),
    !,
    (   between(0xD800, 0xDBFF, First),
        unit(Order, Second, Bytes1, Bytes),
        between(0xDC00, 0xDFFF, Second)
    ->  Code is 0x10000 + (First - 0xD800) << 10 + Second - 0xDC00
    ;   character(First, Code), Bytes = Bytes1
    ),
    utf16(Bytes, Order, Codes).
utf16(_, _, []).

utf32(Bytes0, Order, [Code|Codes]) :-
    unit(Order, First, Bytes0, Bytes1),
    unit(Order, Second, Bytes1, Bytes),
    !,
    (   Order == little -> Value is Second << 16 + First ; Value is First << 16 + Second ),
    character(Value, Code),
    utf32(Bytes, Order, Codes).
utf32(_, _, []).

unit(little, Unit) --> [Low, High], { Unit is High << 8 + Low }.
unit(big, Unit) --> [High, Low], { Unit is High << 8 + Low }.

character(Value, Code) :-
    (   scalar_value(Value) -> Code = Value ; Code = 0xFFFD ).

% Also drops DOS's end-of-file mark, and the byte-order marks of files that were joined.
plain_lines([], []).
plain_lines([Code|Codes0], Plain) :-
    (   Code == 0'\r
    ->  (   Codes0 = [0'\n|Codes] -> true ; Codes = Codes0 ),
        Plain = [0'\n|Rest]
    ;   ( Code == 0xFEFF ; Code == 0x1A, Codes0 == [] )
    ->  Codes = Codes0, Plain = Rest
    ;   Codes = Codes0, Plain = [Code|Rest]
    ),
    plain_lines(Codes, Rest).
