:- module(setlog_tree,
          [ root_node/3,                % +Operation, +Branch, -Node
            child_nodes/5,              % +Tree, +Parent, +Tactic, +Cases, -Children
            node_label/2,               % +Node, -Label
            node_conjuncts/2,           % +Node, -Conjuncts
            node_branch/2,              % +Node, -Branch
            node_case/2,                % +Node, -Case
            node_children/2,            % +Node, -Children
            set_branch_of_node/3,       % +Branch, +Node0, -Node
            set_case_of_node/3,         % +Case, +Node0, -Node
            set_children_of_node/3,     % +Children, +Node0, -Node
            tree_node/3,                % +Tree, -Depth, -Node
            tree_leaf/2,                % +Tree, -Leaf
            map_leaves/3,               % :Goal, +Tree0, -Tree
            case_label/4                % +Tree, +Leaf, +Kind, -Label
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).

/** <module> The testing tree

A node is a test specification: the conjuncts of its parent and its own.  It
remembers the branch of the operation that it came from, and a leaf may hold a
test case.  The label `add_sp_14` is the operation, the tactic, and an index made
of the parent's index and the node's position.
*/

:- meta_predicate map_leaves(2, +, -).

:- record node(operation, tactic, index, conjuncts = [], branch, case = none, children = []).

%!  root_node(+Operation:atom, +Branch, -Node) is det.

root_node(Operation, Branch, Node) :-
    make_node([operation(Operation), tactic(vis), index(vis), branch(Branch)], Node).

%!  node_label(+Node, -Label:atom) is det.

node_label(Node, Label) :-
    node_tactic(Node, Tactic),
    (   Tactic == vis
    ->  node_operation(Node, Operation),
        atom_concat(Operation, '_vis', Label)
    ;   node_label(Node, Tactic, Label)
    ).

node_label(Node, Kind, Label) :-
    node_operation(Node, Operation),
    node_index(Node, Index),
    atomic_list_concat([Operation, Kind, Index], '_', Label).

%!  case_label(+Tree, +Leaf, +Kind, -Label:atom) is det.
%
%   Label names Leaf's test case (Kind `tc`) or its test specification (`ts`).

case_label(Tree, Leaf, Kind, Label) :-
    node_index(Leaf, Index),
    node_tactic(Leaf, Tactic),
    (   tree_leaf(Tree, Other),
        node_index(Other, Index),
        \+ node_tactic(Other, Tactic)
    ->  atomic_list_concat([Kind, Tactic], '_', Both),
        node_label(Leaf, Both, Label)
    ;   node_label(Leaf, Kind, Label)
    ).

%!  child_nodes(+Tree, +Parent, +Tactic, +Cases:list, -Children:list) is det.
%
%   Children add the conjuncts of each case to those of Parent.

child_nodes(Tree, Parent, Tactic, Cases, Children) :-
    foldl(child_node(Tree, Parent, Tactic), Cases, Children, 1, _).

child_node(Tree, Parent, Tactic, Case, Child, Position, Next) :-
    Next is Position + 1,
    child_index(Tree, Parent, Tactic, Position, Index),
    node_conjuncts(Parent, Inherited),
    append(Inherited, Case, Conjuncts),
    set_node_fields([tactic(Tactic), index(Index), conjuncts(Conjuncts), case(none)],
                    Parent, Child).

% Child 11 of node 1 and child 1 of node 11 would have one index.
child_index(Tree, Parent, Tactic, Position, Index) :-
    node_index(Parent, Above),
    (   Tactic == dnf
    ->  atom_concat('', Position, Index)
    ;   atom_concat(Above, Position, Index),
        \+ ( tree_node(Tree, _, Other), node_tactic(Other, Tactic), node_index(Other, Index) )
    ->  true
    ;   atomic_list_concat([Above, Position], '_', Index)
    ).

%!  tree_node(+Tree, -Depth, -Node) is multi.
%!  tree_leaf(+Tree, -Leaf) is multi.

tree_node(Tree, 0, Tree).
tree_node(Tree, Depth, Node) :-
    node_children(Tree, Children),
    member(Child, Children),
    tree_node(Child, Below, Node),
    Depth is Below + 1.

tree_leaf(Tree, Leaf) :-
    tree_node(Tree, _, Leaf),
    node_children(Leaf, []).

%!  map_leaves(:Goal, +Tree0, -Tree) is det.

map_leaves(Goal, Tree0, Tree) :-
    node_children(Tree0, Children0),
    (   Children0 == []
    ->  call(Goal, Tree0, Tree)
    ;   maplist(map_leaves(Goal), Children0, Children),
        set_children_of_node(Children, Tree0, Tree)
    ).
