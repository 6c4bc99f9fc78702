:- module(setlog_habits,
          [ habit/2                     % +Text, -Hint
          ]).

/** <module> The notation of mathematics and of other languages, in text that cannot be read
*/

:- use_module(library(lists), [append/3, member/2, nextto/3]).

%!  habit(+Text, -Hint) is nondet.
%
%   Hint is for messages.pl. Comments and quoted text give none.

habit(Text, Hint) :-
    string_codes(Text, Codes),
    phrase(tokens(Tokens), Codes),
    token_hint(Tokens, Hint).

token_hint(Tokens, Hint) :-
    (   member(primed(Name), Tokens),
        Hint = primed(Name)
    ;   nextto(word(not), word(in), Tokens),
        Hint = spelling('not in')
    ;   member(symbols(Symbols), Tokens),
        (   member(Sign, [<=, '!=', <>, &&, '||']), sub_atom(Symbols, _, _, _, Sign), Symbols \== <=>
        ;   Sign = Symbols, memberchk(Sign, ['..', <=>, ==>, /\, \/, '/='])
        ),
        Hint = spelling(Sign)
    ;   member(sign(Sign), Tokens),
        Hint = spelling(Sign)
    ;   append(_, [Before, word(Word), After|_], Tokens),
        memberchk(Before, [word(_), other(')'), other('}'), other(']')]),
        After \== call,
        Word \== not,
        Hint = infix(Word)
    ;   append(_, [word(Command), call, First|_], Tokens),
        memberchk(Command, [consult, add_lib, vcg]),
        First \== quoted,
        Hint = quote_file
    ).

% A prime opens a quoted atom for the reader, so nothing after it means what it seems to.
tokens(Tokens) -->
    (   [Code]
    ->  (   { code_type(Code, space) } -> tokens(Tokens)
        ;   { Code == 0'% } -> through(`\n`), tokens(Tokens)
        ;   { Code == 0'/ }, "*" -> through(`*/`), tokens(Tokens)
        ;   { Code == 0'0 }, "'", [_] -> tokens(Tokens)
        ;   { memberchk(Code, `'"\``) } -> quoted(Code), { Tokens = [quoted|Rest] }, tokens(Rest)
        ;   { code_type(Code, csym) }
        ->  run(csym, Codes),
            { atom_codes(Word, [Code|Codes]) },
            (   { code_type(Code, upper) }, "'" -> through([]), { Tokens = [primed(Word)] }
            ;   "(" -> { Tokens = [word(Word), call|Rest] }, tokens(Rest)
            ;   { Tokens = [word(Word)|Rest] }, tokens(Rest)
            )
        ;   { Code > 127 } -> { char_code(Sign, Code), Tokens = [sign(Sign)|Rest] }, tokens(Rest)
        ;   { is_of(symbol, Code) }
        ->  run(symbol, Codes),
            { atom_codes(Symbols, [Code|Codes]), Tokens = [symbols(Symbols)|Rest] },
            tokens(Rest)
        ;   { char_code(Other, Code), Tokens = [other(Other)|Rest] }, tokens(Rest)
        )
    ;   { Tokens = [] }
    ).

run(Kind, Codes) -->
    (   [Code], { is_of(Kind, Code) } -> { Codes = [Code|More] }, run(Kind, More) ; { Codes = [] } ).

is_of(csym, Code) :-
    code_type(Code, csym).
is_of(symbol, Code) :-
    memberchk(Code, `+-*/\\^<>=~:.?@#&$!|`).

% Skips past End, or else to the end of the text.
through(End, Codes, Rest) :-
    (   End \== [], append(End, After, Codes) -> Rest = After
    ;   Codes = [_|More] -> through(End, More, Rest)
    ;   Rest = []
    ).

quoted(Quote) -->
    (   [Quote] -> []
    ;   "\\", [_] -> quoted(Quote)
    ;   [_] -> quoted(Quote)
    ;   []
    ).
