:- module(bench_report,
          [ print_machine/0,
            heading/2,
            row/2,
            at_most/3,
            at_least/3,
            wrong/2,
            any_wrong/0,
            sized/4,
            cpu_ms/2,
            best_cpu_ms/3,
            project_file/2,
            result_file/2
          ]).
:- use_module(library(aggregate)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(readutil)).

/** <module> Timing and printing, for every section
*/

:- meta_predicate
    cpu_ms(0, -),
    best_cpu_ms(+, 0, -).

:- dynamic any_wrong/0.

%!  print_machine is det.

print_machine :-
    current_prolog_flag(version_data, swi(Major, Minor, Patch, _)),
    current_prolog_flag(cpu_count, Cores),
    (   exists_file('/proc/cpuinfo'),
        read_file_to_string('/proc/cpuinfo', Info, []),
        split_string(Info, ":\n", " \t", Fields),
        nextto("model name", Processor, Fields)
    ->  true
    ;   current_prolog_flag(arch, Processor)
    ),
    format("SWI-Prolog ~d.~d.~d on ~w, ~d cores~n", [Major, Minor, Patch, Processor, Cores]).

%!  heading(+Format, +Arguments:list) is det.

heading(Format, Arguments) :-
    format("~n== ~@~n", [format(Format, Arguments)]).

%!  row(+Label, +Cells:list) is det.
%
%   Prints a line of a table. Floats get about three significant digits.

row(Label, Cells) :-
    format("~w~t~28|", [Label]),
    forall(member(Cell, Cells), ( cell_text(Cell, Text), format("~|~t ~w~13+", [Text]) )),
    nl,
    flush_output.

cell_text(missed(Figure), Text) :-
    !,
    cell_text(Figure, Plain),
    format(string(Text), "MISS ~w", [Plain]).
cell_text(Cell, Text) :-
    float(Cell),
    !,
    Digits is max(0, min(3, 2 - floor(log10(max(Cell, 0.001))))),
    format(string(Text), "~*f", [Digits, Cell]).
cell_text(Cell, Cell).

%!  at_most(+Target:number, +Expression, -Cell) is det.
%!  at_least(+Target:number, +Expression, -Cell) is det.
%
%   Cell is the value of Expression, marked if it misses Target.

at_most(Target, Expression, Cell) :-
    Figure is float(Expression),
    ( Figure =< Target -> Cell = Figure ; Cell = missed(Figure) ).

at_least(Target, Expression, Cell) :-
    Figure is float(Expression),
    ( Figure >= Target -> Cell = Figure ; Cell = missed(Figure) ).

%!  wrong(+Format, +Arguments:list) is det.
%
%   Reports a wrong result of ours, which makes any_wrong/0 true.

wrong(Format, Arguments) :-
    format("WRONG: ~@~n", [format(Format, Arguments)]),
    assertz(any_wrong).

%!  sized(+Options:list, +Quick, +Full, -Size) is det.

sized(Options, Quick, Full, Size) :-
    ( option(quick(true), Options) -> Size = Quick ; Size = Full ).

%!  cpu_ms(:Goal, -Ms:float) is semidet.
%
%   Ms is the CPU time of the whole process for Goal's first answer; never 0.

cpu_ms(Goal, Ms) :-
    statistics(process_cputime, Start),
    once(Goal),
    statistics(process_cputime, End),
    Ms is max(1.0e-6, (End - Start) * 1000).

%!  best_cpu_ms(+Runs:positive_integer, :Goal, -Ms:float) is semidet.

best_cpu_ms(Runs, Goal, Ms) :-
    aggregate_all(min(One), ( between(1, Runs, _), garbage_collect, cpu_ms(Goal, One) ), Ms).

%!  project_file(+Relative, -Path:atom) is det.

project_file(Relative, Path) :-
    module_property(bench_report, file(Here)),
    file_directory_name(Here, Bench),
    file_directory_name(Bench, Root),
    directory_file_path(Root, Relative, Path).

%!  result_file(+Name, -Path:atom) is det.

result_file(Name, Path) :-
    project_file('bench/results', Folder),
    make_directory_path(Folder),
    directory_file_path(Folder, Name, Path).
