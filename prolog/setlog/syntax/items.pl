:- module(setlog_items,
          [ text_items/4,               % +Text, +File, -Items, -Faults
            directive_goal/2,           % +Item, -Goal
            can_be_head/1,              % @Term
            read_goal/3                 % +Text, -Goal, -VarNames
          ]).

/** <module> From text to the terms of clauses and goals
*/

:- use_module(library(lists), [append/3, last/2]).
:- use_module(library(apply), [partition/4]).
:- use_module(ops).
:- autoload(errors, [syntax_errors/1]).
:- autoload(places, [line_and_column/4]).

%!  text_items(+Text, +File, -Items:list, -Faults:list) is det.
%
%   Items holds item(Term, VarNames, Place, SubtermPositions) for each clause and
%   directive, and Faults the syntax errors. Of the directives, only those that
%   declare operators take effect.

text_items(Text, File, Items, Faults) :-
    setup_call_cleanup(open_string(Text, In), entries(In, Text, File, Entries), close(In)),
    partition(is_item, Entries, Items, Faults).

is_item(item(_, _, _, _)).

entries(In, Text, File, Entries) :-
    entry(In, Text, File, Entry),
    (   Entry = item(Term, _, _, _),
        Term == end_of_file
    ->  Entries = []
    ;   declare_operators(Entry),
        Entries = [Entry|Rest],
        (   at_end_of_stream(In) -> Rest = [] ; entries(In, Text, File, Rest) )
    ).

entry(In, Text, File, Entry) :-
    character_count(In, From),
    catch(item(In, File, Read), error(syntax_error(What), Where),
          fault(What, Where, From, In, Text, File, Read)),
    (   Read = item(Term, _, _, Position),
        loose_set_former(Term, Position, Offset)
    ->  fault('write {X : (Formula)} with its parentheses, since `:` binds tightly',
              stream(_, _, _, Offset), From, In, Text, File, Entry)
    ;   Entry = Read
    ).

% `{X : X in A}` reads as the set whose one member is `(X:X) in A`, and so makes true goals fail.
loose_set_former(Term, Position, Offset) :-
    \+ ground(Term),
    in_braces(Term, Position, Inside, Offset),
    left_operand(Inside, Left),
    starts_with_binder(Left),
    !.

% The contents of each pair of braces.
in_braces(Term, Position, Inside, Offset) :-
    compound(Term),
    (   Position = brace_term_position(From, _, Inner)
    ->  Term = {Part},
        ( Inside = Part, Offset = From ; in_braces(Part, Inner, Inside, Offset) )
    ;   Position = parentheses_term_position(_, _, Inner)
    ->  in_braces(Term, Inner, Inside, Offset)
    ;   (   Position = term_position(_, _, _, _, Positions)
        ->  compound_name_arguments(Term, _, Parts)
        ;   Position = list_position(_, _, Positions, _),
            Parts = Term
        ),
        part_position(Positions, Parts, Part, Inner),
        in_braces(Part, Inner, Inside, Offset)
    ).

part_position([Position|_], [Part|_], Part, Position).
part_position([_|Positions], [_|Parts], Part, Position) :-
    part_position(Positions, Parts, Part, Position).

left_operand(Term, Left) :-
    compound(Term),
    compound_name_arguments(Term, Name, [Left, _]),
    memberchk(Name, [&, or, implies, in, nin, =, neq, is, <, =<, >, >=, =:=, =\=]).

starts_with_binder(Term) :-
    compound(Term),
    (   Term = Member:_
    ->  var(Member)
    ;   compound_name_arguments(Term, _, [Left, _]),
        starts_with_binder(Left)
    ).

item(In, File, item(Term, Names, place(File, Line, Column), Positions)) :-
    read_term(In, Term,
              [ module(setlog_syntax), double_quotes(string), variable_names(Names),
                term_position(Start), subterm_positions(Positions)
              ]),
    stream_position_data(line_count, Start, Line),
    stream_position_data(line_position, Start, Before),
    Column is Before + 1.

% fault(What, Place, Line, Clause): the texts are there to be shown and searched for hints.
fault(What, Where, From, In, Text, File, fault(What, place(File, Line, Column), LineText, Clause)) :-
    character_count(In, To),
    Length is To - From,
    sub_string(Text, From, Length, _, Clause),
    (   Where = stream(_, _, _, Reported),
        between(From, To, Reported)
    ->  Near = Reported
    ;   Near = From
    ),
    next_visible(Text, Near, Offset),
    line_and_column(Text, Offset, Line, Column),
    Start is Offset - Column + 1,
    sub_string(Text, Start, _, 0, Onward),
    split_string(Onward, "\n", "", [LineText|_]).

next_visible(Text, Offset0, Offset) :-
    (   sub_atom(Text, Offset0, 1, After, Char),
        After > 0,
        char_type(Char, space)
    ->  Offset1 is Offset0 + 1,
        next_visible(Text, Offset1, Offset)
    ;   Offset = Offset0
    ).

% A wrong declaration is reported when its directive runs.
declare_operators(Entry) :-
    (   directive_goal(Entry, op(Priority, Type, Names)),
        catch(op(Priority, Type, setlog_syntax:Names), error(_, _), true),
        fail
    ;   true
    ).

%!  directive_goal(+Item, -Goal) is nondet.
%
%   Item is a directive, and Goal one of its conjuncts.

directive_goal(item(Term, _, _, _), Goal) :-
    subsumes_term((:- _), Term),
    Term = (:- Body),
    conjunct(Body, Goal).

conjunct(Body, Goal) :-
    nonvar(Body),
    (   ( Body = (A & B) ; Body = (A, B) )
    ->  ( conjunct(A, Goal) ; conjunct(B, Goal) )
    ;   Body = prolog_call(Inner)
    ->  conjunct(Inner, Goal)
    ;   Goal = Body
    ).

%!  can_be_head(@Term) is semidet.

can_be_head(Term) :-
    callable(Term),
    \+ memberchk(Term, [(_, _), (_ ; _), (_ & _), (_ or _), [_|_], {_}]).

%!  read_goal(+Text, -Goal, -VarNames:list) is det.
%
%   Text holds one goal; its full stop is optional.

read_goal(Text, Goal, Names) :-
    text_to_string(Text, Bare),
    text_items(Bare, goal, Items0, Faults0),
    (   append(_, [fault(end_of_file, _, _, _)], Faults0)
    ->  with_full_stop(Bare, Stopped),
        text_items(Stopped, goal, Items, Faults)
    ;   Items = Items0, Faults = Faults0
    ),
    (   Faults \== []
    ->  syntax_errors(Faults)
    ;   Items = [item(Found, FoundNames, _, _)]
    ->  Goal = Found, Names = FoundNames
    ;   Items = [_, item(_, _, Place, _)|_]
    ->  syntax_errors([fault('one goal expected, found more', Place, "", "")])
    ;   syntax_errors([fault('goal expected', place(goal, 1, 1), "", "")])
    ).

% On the same line, where errors are shown, unless that may end in a comment.
with_full_stop(Bare, Stopped) :-
    split_string(Bare, "\n", "", Lines),
    last(Lines, Last),
    (   sub_string(Last, _, _, _, "%") -> Stop = "\n." ; Stop = " ." ),
    string_concat(Bare, Stop, Stopped).
