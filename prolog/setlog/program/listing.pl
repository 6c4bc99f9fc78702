:- module(setlog_listing,
          [ list_program/0
          ]).

/** <module> The program as text
*/

:- use_module('../syntax/writer', [write_clause/3]).
:- use_module(rules, [program_clause/4]).

%!  list_program is det.

list_program :-
    forall(program_clause(Head, Body, Names, _), write_clause(Head, Body, Names)).
