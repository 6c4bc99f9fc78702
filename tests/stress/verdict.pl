/*  Prints the reports in valgrind's XML that involve the Rust library, and fails if there are any.
*/
:- module(stress_verdict, []).
:- use_module(library(apply)).
:- use_module(library(main)).
:- use_module(library(sgml)).
:- use_module(library(solution_sequences)).
:- use_module(library(xpath)).

:- initialization(main, main).

main([File]) :-
    load_xml(File, Log, [space(remove)]),
    findall(Report, xpath(Log, //error, Report), Reports),
    partition(ours, Reports, Ours, Others),
    maplist(print_report, Ours),
    length(Ours, Faults),
    length(Others, Elsewhere),
    format("valgrind: ~d reports in libsetlog_rs, ~d elsewhere~n", [Faults, Elsewhere]),
    (   Faults =:= 0 -> true ; halt(1) ).

ours(Report) :-
    xpath(Report, //frame/obj(text), Library),
    sub_atom(Library, _, _, _, libsetlog_rs),
    !.

print_report(Report) :-
    once(( xpath(Report, what(text), What) ; xpath(Report, xwhat/text(text), What) )),
    format("~w~n", [What]),
    forall(limit(12, xpath(Report, //frame/fn(text), Function)), format("    ~w~n", [Function])).
