:- module(setlog_tree_output,
          [ write_tree/0,
            write_cases/0,
            write_case/1,               % +Label
            export_tree/1               % +Format
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../syntax/text').
:- use_module(dot).
:- use_module(files).
:- use_module(model).
:- use_module(test_cases).
:- use_module(tree).
:- use_module(ttf).
:- use_module(values).

/** <module> The testing tree on the screen, as a program, as JSON and as DOT
*/

format_version(1).

%!  write_tree is det.

write_tree :-
    testing_state(_, _, Tree),
    forall(tree_node(Tree, Depth, Node),
           ( node_label(Node, Label),
             Indent is 2*Depth,
             format("~*c~w", [Indent, 0' , Label]),
             forall(labelled_case(Tree, Node, CaseLabel, _), format(" -> ~w", [CaseLabel])),
             nl
           )).

labelled_case(Tree, Leaf, Label, Case) :-
    node_case(Leaf, Case),
    Case \== none,
    case_label(Tree, Leaf, tc, Label).

tree_case(Tree, Leaf, Label, Case) :-
    tree_leaf(Tree, Leaf),
    labelled_case(Tree, Leaf, Label, Case).

%!  write_cases is det.

write_cases :-
    testing_state(_, _, Tree),
    (   tree_case(Tree, _, _, _)
    ->  forall(tree_case(Tree, _, Label, Case), ( write_case(Label, Case), nl ))
    ;   machine_error(first_call(gentc/0))
    ).

%!  write_case(+Label:atom) is det.

write_case(Label) :-
    testing_state(_, _, Tree),
    (   tree_case(Tree, _, Label, Case)
    ->  write_case(Label, Case)
    ;   machine_error(unknown_label(Label))
    ).

write_case(Label, case(Values, _, Fit)) :-
    format("~w is:~n", [Label]),
    write_values(Values),
    forall(caveat(Fit, Caveat), format("% ~w~n", [Caveat])).

caveat(runs, 'No case was found that also satisfies the axioms and invariants.').
caveat(specification, 'No case was found in which this branch of the operation runs.').

%!  export_tree(+Format) is det.
%
%   Writes NAME_OPERATION-tt.FORMAT, where Format is `slog`, `json` or `dot`.

export_tree(Format) :-
    must_be(oneof([slog, json, dot]), Format),
    testing_state(Name, Subject, Tree),
    Subject = subject(_, Operation, _),
    functor(Operation, OperationName, _),
    format(atom(File), "~w_~w-tt.~w", [Name, OperationName, Format]),
    with_output_to(string(Text), write_as(Format, Subject, Tree)),
    replace_file(File, Text),
    format("ttf: wrote ~w~n", [File]).

write_as(slog, Subject, Tree) :-
    format_version(Version),
    format("testing_tree_format(~d).~n", [Version]),
    test_variables(Subject, Variables),
    forall(( tree_leaf(Tree, Leaf), leaf_clause(Tree, Leaf, Name, Body) ),
           ( Head =.. [Name|Variables],
             clause_text(Head, [], Body, Text),
             format("~n~w~n", [Text])
           )).
write_as(json, Subject, Tree) :-
    format_version(Version),
    Subject = subject(_, Operation, _),
    functor(Operation, Name, _),
    atom_string(Name, NameText),
    findall(Json, case_json(Subject, Tree, Json), Cases),
    write_json(json([format = Version, operation = NameText, test_cases = Cases])).
write_as(dot, _, Tree) :-
    format_version(Version),
    format("// Testing tree, format ~d~ndigraph testing_tree {~n", [Version]),
    format("  rankdir=LR;~n  node [shape=box, fontname=\"monospace\"];~n"),
    write_dot_node(Tree, [], Tree),
    format("}~n").

leaf_clause(Tree, Leaf, Name, Body) :-
    (   labelled_case(Tree, Leaf, Label, case(Values, _, _))
    ->  (   case_label(Tree, Leaf, ts, Name),
            node_conjuncts(Leaf, Body)
        ;   Name = Label,
            maplist(equation, Values, Body)
        )
    ;   node_label(Leaf, Name),
        node_conjuncts(Leaf, Body)
    ).

equation(Name = Value, '$VAR'(Name) = Value).

case_json(subject(Machine, Operation, Inputs), Tree, json(Members)) :-
    tree_case(Tree, Leaf, Label, case(Values, Outcome, Fit)),
    atom_string(Label, Name),
    shown_conjuncts([], Leaf, Conjuncts),
    machine_variables(Machine, State),
    machine_parameters(Machine, Parameters),
    maplist(selected_json(Values), [Parameters, State, Inputs], [Fixed, Before, Given]),
    (   Fit == specification
    ->  Expected = @(null)
    ;   own_arguments(Machine, Operation, Arguments),
        selected_json(Outcome, Arguments, Outputs),
        append(Values, Outcome, All),
        state_after(Machine, Operation, All, AfterValues),
        values_json(AfterValues, After),
        Expected = json([outputs = Outputs, after = After])
    ),
    ( Fit == valid -> Valid = @(true) ; Valid = @(false) ),
    Members = [ name = Name, specification = Conjuncts, parameters = Fixed, before = Before,
                inputs = Given, expected = Expected, invariants_hold = Valid ].

selected_json(Values, Variables, Json) :-
    values_of(Variables, Values, Selected),
    values_json(Selected, Json).

shown_conjuncts(Inherited, Node, Texts) :-
    node_conjuncts(Node, Conjuncts),
    append(Inherited, Own, Conjuncts),
    exclude(subsumes_term(dec(_,_)), Own, Shown),
    maplist(conjunct_text, Shown, Texts).

write_dot_node(Tree, Inherited, Node) :-
    node_label(Node, Label),
    shown_conjuncts(Inherited, Node, Lines),
    write_dot_box(Label, Lines, box),
    forall(labelled_case(Tree, Node, CaseLabel, case(Values, _, _)),
           ( maplist(value_text, Values, ValueLines),
             write_dot_box(CaseLabel, ValueLines, note),
             write_dot_edge(Label, CaseLabel)
           )),
    node_conjuncts(Node, Conjuncts),
    node_children(Node, Children),
    forall(member(Child, Children),
           ( write_dot_node(Tree, Conjuncts, Child),
             node_label(Child, ChildLabel),
             write_dot_edge(Label, ChildLabel)
           )).

write_dot_box(Label, Lines, Shape) :-
    maplist(dot_escaped, [Label|Lines], [Name|Escaped]),
    atomic_list_concat([Name|Escaped], '\\l', Text),
    format("  \"~w\" [shape=~w, label=\"~w\\l\"];~n", [Name, Shape, Text]).

write_dot_edge(From, To) :-
    maplist(dot_escaped, [From, To], Names),
    format("  \"~w\" -> \"~w\";~n", Names).
