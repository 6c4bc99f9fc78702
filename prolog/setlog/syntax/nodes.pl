:- module(setlog_nodes,
          [ parts/4,                    % +Node, -Parts, -Rebuilt, -NewParts
            sub_node/2,                 % +Node, -SubNode
            map_nodes/3,                % :Change, +Node, -Changed
            free_variables/2,           % +Node, -Variables
            declared_variables/2,       % +Node, -Variables
            with_locals/4,              % +Who, +Named, +Node, -Scoped
            node_disjuncts/2,           % +Node, -Nodes
            node_disjunction/2          % +Nodes, -Node
          ]).

/** <module> The core form

The reader makes a tree of nodes of each clause and goal. Typing, unfolding, negation and execution
see only that. Every binder has variables of its own, intensional sets are lifted out of the terms,
and sets are spelt so that no binding changes how they read.

  | constraint(F)                  | an atomic constraint |
  | result(Vars, F)                | one that need not go first while Vars are free |
  | declared(Terms, Type)          | dec/2; a type variable is '$VAR'(Name) |
  | goal(G)                        | a predicate of the program, a built-in or a command |
  | and(Nodes), or(A,B), neg(A)    | |
  | complement(A)                  | like neg(A), but also true where A is ill-sorted |
  | ordered(A)                     | call/1: A keeps its place in a conjunction |
  | let(Vars, Defs, A)             | |
  | locals(Who, Named, A)          | A with the variables of Named, a list of Name=Variable, existential |
  | each(Extent, Control in Domain, Params, Defs, A) | A holds of `all` or `some` members |
  | named(Name, Set, A)            | A, in which the variable Name is the intensional Set |
  | ris(Control in Domain, Params, Defs, Filter, Value), general(Var, A) | such a set |
  | value(Term)                    | the pattern of a `ris` |
  | control(How, A), delay(A, When)| A, run in a way of its own |
  | meta(G), prolog(Vars, Closure) | a goal that is known only later; a Prolog goal |

Later passes add these:

  | opened(G, A)                   | the call G, unfolded to A |
  | fact(A)                        | an unfolded clause that has no body |
  | adapted(Adapter, A)            | a goal or meta node whose clauses go through Adapter |
  | host(Number, Terms)            | a part that the core is to treat as a black box |
  | task(Terms, Goal)              | a step of the interpreter's own |
*/

:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(ops).
:- use_module(variables, [other_variables/3]).

:- meta_predicate map_nodes(2, +, -).

% shape(+Node, -Bound, -Terms, -Parts, -Rebuilt, -NewParts): what Node binds, mentions and holds.
shape(constraint(F),     [], F,  [], constraint(F), []).
shape(result(Vs, F),     [], F,  [], result(Vs, F), []).
shape(declared(Ts, T),   [], [], [], declared(Ts, T), []).
shape(goal(G),           [], G,  [], goal(G), []).
shape(value(T),          [], T,  [], value(T), []).
shape(meta(G),           [], G,  [], meta(G), []).
shape(prolog(Vs, C),     [], Vs, [], prolog(Vs, C), []).
shape(host(N, Ts),       [], Ts, [], host(N, Ts), []).
shape(task(Ts, G),       [], Ts, [], task(Ts, G), []).
shape(and(As),           [], [], As, and(Bs), Bs).
shape(or(A, B),          [], [], [A,B], or(C, D), [C,D]).
shape(neg(A),            [], [], [A], neg(B), [B]).
shape(complement(A),     [], [], [A], complement(B), [B]).
shape(ordered(A),        [], [], [A], ordered(B), [B]).
shape(fact(A),           [], [], [A], fact(B), [B]).
shape(adapted(How, A),   [], [], [A], adapted(How, B), [B]).
shape(opened(G, A),      [], G,  [A], opened(G, B), [B]).
shape(control(How, A),   [], How, [A], control(How, B), [B]).
shape(delay(A, B),       [], [], [A,B], delay(C, D), [C,D]).
shape(let(Vs, A, B),     Vs, [], [A,B], let(Vs, C, D), [C,D]).
shape(locals(W, Vs, A),  Vs, [], [A], locals(W, Vs, B), [B]).
shape(named(V, A, B),    V,  [], [A,B], named(V, C, D), [C,D]).
shape(general(V, A),     V,  [], [A], general(V, B), [B]).
shape(each(E, X in S, Ps, A, B), X-Ps, S, [A,B], each(E, X in S, Ps, C, D), [C,D]).
shape(ris(X in S, Ps, A, B, C),  X-Ps, S, [A,B,C], ris(X in S, Ps, D, E, F), [D,E,F]).

%!  parts(+Node, -Parts:list, -Rebuilt, -NewParts:list) is det.
%
%   Parts are the nodes directly within Node. Rebuilt has NewParts in their place.

parts(Node, Parts, Rebuilt, NewParts) :-
    shape(Node, _, _, Parts, Rebuilt, NewParts).

%!  sub_node(+Node, -SubNode) is multi.

sub_node(Node, Node).
sub_node(Node, SubNode) :-
    parts(Node, Parts, _, _),
    member(Part, Parts),
    sub_node(Part, SubNode).

%!  map_nodes(:Change, +Node, -Changed) is det.
%
%   Replaces each node for which Change succeeds, innermost first.

map_nodes(Change, Node, Changed) :-
    parts(Node, Parts, Rebuilt, NewParts),
    maplist(map_nodes(Change), Parts, NewParts),
    (   call(Change, Rebuilt, New) -> Changed = New ; Changed = Rebuilt ).

%!  free_variables(+Node, -Variables:list) is det.
%!  declared_variables(+Node, -Variables:list) is det.
%
%   The variables that no binder of Node binds, in order. A declaration is an occurrence only for
%   declared_variables/2.

free_variables(Node, Variables) :-
    occurrences(used, Node, Bound-Terms, []-[]),
    other_variables(Terms, Bound, Variables).

declared_variables(Node, Variables) :-
    occurrences(declared, Node, Bound-Terms, []-[]),
    other_variables(Terms, Bound, Variables).

occurrences(Which, Node, [Bound|MoreBound]-[Terms|MoreTerms], Rest) :-
    shape(Node, Bound, Own, Parts, _, _),
    (   Which == declared, Node = declared(Terms, _) -> true ; Terms = Own ),
    foldl(occurrences(Which), Parts, MoreBound-MoreTerms, Rest).

%!  with_locals(+Who, +Named:list, +Node, -Scoped) is det.

with_locals(Who, Named, Node, Scoped) :-
    (   Named == [] -> Scoped = Node ; Scoped = locals(Who, Named, Node) ).

%!  node_disjuncts(+Node, -Nodes:list) is det.
%!  node_disjunction(+Nodes:list, -Node) is det.
%
%   A disjunction is built balanced, so that many cases make no deep term.

node_disjuncts(Node, Nodes) :-
    disjuncts(Node, Nodes, []).

disjuncts(Node) -->
    (   { Node = or(A, B) } -> disjuncts(A), disjuncts(B) ; [Node] ).

node_disjunction(Nodes, Node) :-
    length(Nodes, Count),
    (   Count =:= 0 -> Node = constraint(false)
    ;   Count =:= 1 -> Nodes = [Node]
    ;   Half is Count // 2,
        length(Front, Half),
        append(Front, Back, Nodes),
        node_disjunction(Front, Left),
        node_disjunction(Back, Right),
        Node = or(Left, Right)
    ).
