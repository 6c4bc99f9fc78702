/*  Checks that the Prolog modules import only from their own layer or a lower one, and never in a circle.

        swipl scripts/check_layers.pl [FOLDER]

    A goal that names another of our modules counts as an import of it. FOLDER defaults to `prolog`.
*/
:- module(check_layers, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(occurs)).
:- use_module(library(readutil)).
:- use_module(library(record), [op(_, _, record)]).
:- use_module(library(ugraphs)).
:- use_module('../prolog/setlog/syntax/ops').

:- initialization(main, main).

% Lowest first. The entry points, which are outside setlog/, come after all of these.
layers([core, syntax, finite, program, run, types, machine, cli]).

main([]) :-
    main([prolog]).
main([Folder]) :-
    absolute_file_name(Folder, Root),
    findall(File-Terms, source(Root, File, Terms), Sources),
    findall(From-To, dependency(Root, Sources, From, To), Found),
    sort(Found, Edges),
    aggregate_all(count, ( fault(Root, Edges, Format, Files), report(Root, Format, Files) ), Faults),
    length(Sources, Modules),
    length(Edges, Imports),
    format("~d modules, ~d imports, ~d upwards or in a circle~n", [Modules, Imports, Faults]),
    (   Faults =:= 0, Imports > 0 -> true ; halt(1) ).

source(Root, File, Terms) :-
    directory_member(Root, File, [recursive(true), extensions([pl])]),
    read_file_to_terms(File, Terms, [module(check_layers)]).

dependency(Root, Sources, From, To) :-
    member(From-Terms, Sources),
    member(Term, Terms),
    sub_term(Part, Term),
    compound(Part),
    (   Part =.. [Loader, Spec|_],
        memberchk(Loader, [use_module, autoload, reexport, ensure_loaded]),
        imported_file(Root, From, Spec, To)
    ;   Part = Module:_,
        atom(Module),
        member(To-[(:- module(Module, _))|_], Sources)
    ),
    To \== From.

imported_file(Root, From, Spec, File) :-
    ground(Spec),
    (   Spec = setlog_parts(Path)
    ->  directory_file_path(Root, setlog, Base)
    ;   Spec \= library(_),
        Path = Spec,
        file_directory_name(From, Base)
    ),
    absolute_file_name(Path, File, [relative_to(Base), extensions([pl]), access(read)]).

fault(Root, Edges, "~w imports ~w, of a higher layer~n", [From, To]) :-
    member(From-To, Edges),
    height(Root, From, Own),
    height(Root, To, Other),
    Other > Own.
fault(_, Edges, "~w imports ~w, which leads back to it~n", [From, To]) :-
    vertices_edges_to_ugraph([], Edges, Graph),
    transitive_closure(Graph, Closure),
    member(From-To, Edges),
    neighbours(To, Closure, Reached),
    memberchk(From, Reached).

height(Root, File, Height) :-
    layers(Layers),
    directory_file_path(Root, Relative, File),
    (   atomic_list_concat([setlog, Part|_], /, Relative)
    ->  file_name_extension(Layer, _, Part),
        (   nth0(Height, Layers, Layer) -> true ; existence_error(layer, Relative) )
    ;   length(Layers, Height)
    ).

report(Root, Format, Files) :-
    maplist(directory_file_path(Root), Names, Files),
    format(Format, Names).
