:- module(setlog_state_graph,
          [ write_state_graph/2         % +Title, +Panels
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../core', [set_members/2]).
:- use_module('../syntax/forms', [set_term/1]).
:- use_module('../syntax/text').
:- use_module(dot).

/** <module> States, and what a step changed in them, for Graphviz

Each variable has a box.  A relation is a graph, and another set is a group of nodes.  A change
shows in colour, and also in the line and a sign, for those who cannot tell the colours apart.
*/

% A larger set is drawn as its changes and this many other members.
most_unchanged(40).

look(kept,    "color=\"#555555\"").
look(added,   "color=\"#1a7f37\", fontcolor=\"#1a7f37\", penwidth=2.5").
look(removed, "color=\"#cf222e\", fontcolor=\"#cf222e\", style=dashed").
look(changed, "color=\"#9a6700\", fontcolor=\"#9a6700\", penwidth=2.5").

sign(kept,    "").
sign(added,   "+ ").
sign(removed, "- ").

%!  write_state_graph(+Title, +Panels:list) is det.
%
%   A panel is panel(Caption, Before, After), with the values of variables before and after a step.

write_state_graph(Title, Panels) :-
    dot_escaped(Title, Label),
    format("digraph counterexample {~n  label=\"~w\\l\"; labelloc=t; labeljust=l;~n", [Label]),
    format("  rankdir=LR; nodesep=0.15;~n"),
    format("  fontname=Helvetica; node [fontname=Helvetica, height=0.3]; edge [fontname=Helvetica];~n"),
    % Graphviz stacks boxes from the bottom.
    findall(Number-Panel, nth1(Number, Panels, Panel), Numbered),
    reverse(Numbered, Stacked),
    maplist(write_panel, Stacked),
    format("}~n").

write_panel(Number-panel(Caption, Before, After)) :-
    format(atom(Panel), "p~d", [Number]),
    boxed(Panel, Caption, "style=solid; color=\"#888888\"",
          forall(nth1(Place, After, Name = New),
                 ( format(atom(Id), "~wv~d", [Panel, Place]),
                   ( memberchk(Name = Old, Before) -> true ; Old = New ),
                   write_variable(Id, Name, Old, New)
                 ))).

:- meta_predicate boxed(+, +, +, 0).

boxed(Id, Caption, Look, Contents) :-
    dot_escaped(Caption, Label),
    format("  subgraph cluster_~w {~n    label=\"~w\\l\"; ~s;~n", [Id, Label, Look]),
    call(Contents),
    format("  }~n").

write_variable(Id, Name, Old, New) :-
    (   members(Old, Were),
        members(New, Are)
    ->  marked_members(Were, Are, Marked, Omitted),
        ( Were == Are -> Caption = Name ; format(string(Caption), "~w (changed)", [Name]) ),
        boxed(Id, Caption, "style=\"rounded,filled\"; color=\"#cccccc\"; fillcolor=\"#f6f8fa\"",
              write_set(Id, Marked, Omitted))
    ;   maplist(formula_text, [Old, New], [Was, Is]),
        (   Was == Is
        ->  format(string(Text), "~w = ~s", [Name, Is]),
            write_node(Id, Text, box, kept)
        ;   format(string(Text), "~w = ~s, was ~s", [Name, Is, Was]),
            write_node(Id, Text, box, changed)
        )
    ).

members(Value, Members) :-
    set_term(Value),
    \+ ( Value = int(Low, High), High - Low > 1000 ),
    set_members(Value, Listed),
    sort(Listed, Members).

marked_members(Were, Are, Marked, Omitted) :-
    most_unchanged(Most),
    ord_intersection(Were, Are, Kept),
    length(Kept, Count),
    Omitted is max(0, Count - Most),
    findall(Member-Mark,
            (   nth1(Position, Kept, Member), Position =< Most, Mark = kept
            ;   ord_subtract(Are, Were, Added), member(Member, Added), Mark = added
            ;   ord_subtract(Were, Are, Removed), member(Member, Removed), Mark = removed
            ),
            Found),
    sort(Found, Marked).

write_set(Id, Marked, Omitted) :-
    (   Marked == []
    ->  write_node(Id, "{}", plaintext, kept)
    ;   forall(member(Member-_, Marked), Member = [_,_])
    ->  write_relation(Id, Marked)
    ;   forall(nth1(Number, Marked, Member-Mark),
               ( sign(Mark, Sign), write_member(Id, Number, Sign, Member, Mark) ))
    ),
    (   Omitted =:= 0
    ->  true
    ;   format(string(More), "and ~D more", [Omitted]),
        write_node(Id, More, plaintext, kept)
    ).

% A value on both sides is one node.
write_relation(Id, Marked) :-
    findall(End, ( member(Pair-_, Marked), member(End, Pair) ), Found),
    sort(Found, Ends),
    forall(nth1(Number, Ends, End),
           ( findall(Mark, ( member(Pair-Mark, Marked), member(End, Pair) ), Marks),
             ( sort(Marks, [Only]) -> true ; Only = kept ),
             write_member(Id, Number, "", End, Only)
           )),
    forall(member(Pair-Mark, Marked),
           ( maplist(end_number(Ends), Pair, [From, To]),
             sign(Mark, Sign),
             look(Mark, Look),
             format("    ~wn~d -> ~wn~d [label=\"~s\", ~s];~n", [Id, From, Id, To, Sign, Look])
           )).

end_number(Ends, End, Number) :-
    once(nth1(Number, Ends, End)).

write_member(Id, Number, Sign, Value, Mark) :-
    format(atom(Node), "~wn~d", [Id, Number]),
    formula_text(Value, Written),
    string_concat(Sign, Written, Text),
    write_node(Node, Text, ellipse, Mark).

write_node(Id, Text, Shape, Mark) :-
    dot_escaped(Text, Label),
    look(Mark, Look),
    format("    ~w [label=\"~w\", shape=~w, ~s];~n", [Id, Label, Shape, Look]).
