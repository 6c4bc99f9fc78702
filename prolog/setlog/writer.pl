:- module(setlog_writer,
          [ term_text/3,                % +Term, +VarNames, -Text
            write_clause/3              % +Head, +Body, +VarNames
          ]).

/** <module> Writing terms and clauses so that they read back
*/

:- use_module(library(lists), [append/3]).
:- use_module(library(apply), [foldl/5, include/3]).
:- use_module(ops).
:- use_module(variables, [other_variables/3]).

%!  term_text(+Term, +VarNames:list, -Text:string) is det.
%
%   Variables that VarNames lacks are named _1, _2 and so on.

term_text(Term, Names0, Text) :-
    all_names(Term, Names0, Names),
    with_output_to(string(Text), write_part(Term, 1200, Names, [])).

%!  write_clause(+Head, +Body, +VarNames:list) is det.

write_clause(Head, Body, Names0) :-
    all_names(Head-Body, Names0, Names),
    (   Body == true
    ->  write_part(Head, 1199, Names, [fullstop(true), nl(true)])
    ;   write_part(Head, 1199, Names, []),
        format(" :-~n"),
        write_body(Body, 1199, Names)
    ).

write_body(Body, Priority, Names) :-
    format("    "),
    (   nonvar(Body),
        Body = (First & Rest)
    ->  write_part(First, 949, Names, []),
        format(" &~n"),
        write_body(Rest, 950, Names)
    ;   write_part(Body, Priority, Names, [fullstop(true), nl(true)])
    ).

write_part(Term, Priority, Names, Options) :-
    write_term(Term, [ module(setlog_syntax), quoted(true), priority(Priority),
                       variable_names(Names)
                     | Options
                     ]).

all_names(Term, Given, Names) :-
    include(names_variable, Given, Kept),
    other_variables(Term, Kept, Unnamed),
    foldl(new_name(Kept), Unnamed, New, 1, _),
    append(Kept, New, Names).

names_variable(_=Value) :-
    var(Value).

new_name(Taken, Variable, Name=Variable, N0, N) :-
    atom_concat('_', N0, Candidate),
    N1 is N0 + 1,
    (   memberchk(Candidate=_, Taken)
    ->  new_name(Taken, Variable, Name=Variable, N1, N)
    ;   Name = Candidate, N = N1
    ).
