:- module(setlog_clauses,
          [ first_clause/3,
            is_layout/1
          ]).

/** <module> Where a clause ends in a text

The prompt and the script reader cut their input at full stops before they parse it, so
that one faulty clause does not take the next with it.
*/

%!  first_clause(+Text:string, -Clause:string, -Rest:string) is semidet.
%
%   Clause is Text up to and including its first full stop, whether or not it is well
%   formed. Fails if Text has none outside quotes and comments.

first_clause(Text, Clause, Rest) :-
    scan(Text, clause(Length)),
    sub_string(Text, 0, Length, _, Clause),
    sub_string(Text, Length, _, 0, Rest).

%!  is_layout(+Text:string) is semidet.
%
%   True when Text has only white space and complete comments.

is_layout(Text) :-
    scan(Text, layout).

scan(Text, Found) :-
    setup_call_cleanup(open_string(Text, In), scan_stream(In, Text, Found0), close(In)),
    Found = Found0.

scan_stream(In, Text, Found) :-
    catch(read_term(In, Term, [subterm_positions(Position)]), error(syntax_error(Fault), _), true),
    (   nonvar(Fault), functor(Fault, Name, _), sub_atom(Name, 0, _, _, end_of_file)
    ->  Found = unfinished
    ;   Term == end_of_file, \+ is_spelled_out(Text, Position)
    ->  Found = layout
    ;   character_count(In, Length),
        Found = clause(Length)
    ).

is_spelled_out(Text, From-_) :-
    From >= 0,
    sub_string(Text, From, _, _, "end_of_file").
