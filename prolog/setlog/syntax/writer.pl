:- module(setlog_writer,
          [ term_text/3,                % +Term, +VarNames, -Text
            written/3,                  % +Term, +Options, -Text
            write_clause/3              % +Head, +Body, +VarNames
          ]).

/** <module> Writing terms and clauses so that they read back
*/

:- use_module(library(lists), [append/3]).
:- use_module(library(apply), [foldl/5, include/3]).
:- autoload(library(terms), [term_size/2]).
:- use_module(ops).
:- use_module(variables, [other_variables/3]).

%!  term_text(+Term, +VarNames:list, -Text:string) is det.
%
%   Variables that VarNames lacks are named _1, _2 and so on.

term_text(Term, Names0, Text) :-
    all_names(Term, Names0, Names),
    written(Term, [quoted(true), variable_names(Names)], Text).

%!  written(+Term, +Options:list, -Text:string) is det.
%
%   Text is what write_term/2 writes with {log}'s operators. That takes C stack
%   for each member of a set, so a large term gets a thread with enough, if there
%   are threads.

written(Term, Options, Text) :-
    term_size(Term, Cells),
    (   ( Cells < 10000 ; current_prolog_flag(threads, false) )
    ->  write_text(Term, Options, Text)
    ;   Bytes is 4_000_000 + 400 * Cells,
        copy_term_nat(Term-Options, Plain-PlainOptions),
        thread_create(( write_text(Plain, PlainOptions, Result), thread_exit(Result) ),
                      Writer, [c_stack(Bytes)]),
        thread_join(Writer, Status),
        (   Status = exception(Error) -> throw(Error) ; Status = exited(Text) )
    ).

write_text(Term, Options, Text) :-
    format(string(Text), "~W", [Term, [module(setlog_syntax), attributes(ignore)|Options]]).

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
    written(Term, [quoted(true), priority(Priority), variable_names(Names)|Options], Text),
    write(Text).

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
