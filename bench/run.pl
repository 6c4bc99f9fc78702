/*  The benchmarks: `make bench`, or

        swipl bench/run.pl [--suite=FOLDER] [--proofs=FOLDER] [--peer=setlog.pl] [--timeout=MS] [--quick] [SECTION...]

    A slow figure is only marked. A wrong result makes the run fail.
*/
:- module(bench_run, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(report).
:- use_module(cases).
:- use_module(families).
:- use_module(finite).
:- use_module(ground).
:- use_module(calls).
:- use_module(growth).
:- use_module(handles).
:- use_module(programs).
:- use_module(memory).
:- use_module(startup).

:- initialization(main, main).

% The sections that start many processes come first: forking gets slow once this one has held large data.
section(startup,     bench_startup).
section(finite,      bench_finite).
section(cases,       bench_cases).
section(proofs,      bench_proofs).
section(families,    bench_families).
section(enumeration, bench_enumeration).
section(counting,    bench_counting).
section(ground,      bench_ground).
section(calls,       bench_calls).
section(posts,       bench_posts).
section(growth,      bench_growth).
section(handles,     bench_handles).
section(programs,    bench_programs).
section(memory,      bench_memory).
section(limits,      bench_limits).

opt_type(suite,   suite,   atom).
opt_type(proofs,  proofs,  atom).
opt_type(peer,    peer,    file(read)).
opt_type(timeout, timeout, natural).
opt_type(quick,   quick,   boolean).

opt_help(suite,   "Folder of .cases files").
opt_help(proofs,  "Folder of .cases files with hard goals").
opt_help(peer,    "The setlog.pl of {log}, to run on the same goals").
opt_help(timeout, "Milliseconds for each goal").
opt_help(quick,   "Small sizes, to show that the benchmarks work").

opt_meta(suite,   'FOLDER').
opt_meta(proofs,  'FOLDER').
opt_meta(timeout, 'MS').

main(Argv) :-
    argv_options(Argv, Chosen, Options),
    findall(Name, section(Name, _), All),
    (   subtract(Chosen, All, [Unknown|_])
    ->  atomic_list_concat(All, ' ', Known),
        format(user_error, "No section ~w. The sections are: ~w~n", [Unknown, Known]),
        halt(2)
    ;   Chosen == []
    ->  Names = All
    ;   intersection(All, Chosen, Names)
    ),
    print_machine,
    maplist(run_section(Options), Names),
    (   any_wrong
    ->  format("~nSome results were WRONG.~n"),
        halt(1)
    ;   true
    ).

run_section(Options, Name) :-
    section(Name, Section),
    (   catch(call(Section, Options), Error, ( print_message(error, Error), fail ))
    ->  true
    ;   wrong("the section ~w did not finish", [Name])
    ).
