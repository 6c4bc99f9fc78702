:- module(setlog_typing,
          [ node_types/2,               % +Nodes, -Types
            typed_node/5,               % +Types, +Extent, +Variables, +Node, -Typed
            type_in/3                   % +Types, +Variable, -Type
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../syntax/nodes', [map_nodes/3, sub_node/2]).
:- use_module('../program/calls', [reached_goal/2]).
:- use_module('../program/rules', [cached/4, goal_kind/2, is_fact/1, loaded_predicate/2, rule/4]).
:- use_module('../program/unfold', [unfolded/3]).
:- use_module(constraints, [constrained/5]).
:- use_module(declarations, [declarations_version/1]).
:- use_module(infer).

/** <module> Holding every variable that a goal can reach to its type

What has been unfolded is typed in place.  Any other call takes the types of its
arguments along, and each clause that it reaches is typed for those.  So a
polymorphic or recursive predicate knows its types as well as any.
*/

%!  node_types(+Nodes:list, -Types) is det.
%
%   Types has the types of the variables of Nodes, or is `untyped` if they have none that fit.

node_types(Nodes, Types) :-
    inferred(and(Nodes), [], Types).

inferred(Node, Known, Types) :-
    infer_types(Node, context(unfolded, _), Known, Typing, Findings),
    (   memberchk(error(_, _), Findings)
    ->  Types = untyped
    ;   Types = types(Typing, Findings)
    ).

%!  type_in(+Types, +Variable, -Type) is det.
%
%   Type stays unbound if it is not known.

type_in(Types, Variable, Type) :-
    ignore(( Types = types(Typing, _), variable_type(Typing, Variable, Type) )).

%!  typed_node(+Types, +Extent, +Variables:list, +Node, -Typed) is det.
%
%   Typed holds Variables, and the locals of Node and of all that it calls, to their types.  The
%   Extent `finite` states only what finite types add; `full` makes every solution well typed.

typed_node(untyped, _, _, Node, Node).
typed_node(types(Typing, Own), Asked, Variables, Node, Typed) :-
    (   Asked == full
    ->  findall(Finding, unseen_finding(Node, Finding), Unseen),
        append(Own, Unseen, Findings),
        % Facts are not checked, so a signature is trusted only as far as they agree with it.
        ( memberchk(ill_typed_fact, Findings) -> Extent = finite ; Extent = full )
    ;   Findings = Own,
        Extent = finite
    ),
    constrained(Node, Variables, types(Typing, Findings), Extent, Constrained),
    map_nodes(passing_types(Typing), Constrained, Typed).

% What the clauses that were not unfolded say about the values of types.
unseen_finding(Node, Finding) :-
    findall(goal(Goal), sub_node(Node, goal(Goal)), Calls),
    reached_goal(and(Calls), Reached),
    has_own_clauses(Reached),
    declarations_version(Version),
    cached(Reached, value_findings(Version), value_findings(Reached), Findings),
    member(Finding, Findings).

value_findings(Goal, Findings) :-
    goal_kind(Goal, clauses(Id, Lookup)),
    findall(Finding, ( call(Lookup), rule_finding(Id, Finding) ), All),
    sort(All, Findings).

rule_finding(Id, Finding) :-
    rule(Id, Skeleton, Body, _),
    Call = opened(Skeleton, Body),
    ( is_fact(Id) -> Clause = fact(Call) ; Clause = Call ),
    infer_types(Clause, context(unfolded, _), [], _, Findings),
    member(Found, Findings),
    (   Found = unevaluated(_, _)
    ->  Finding = unevaluated(none, none)
    ;   memberchk(Found, [unusual(_), ill_typed_fact]),
        Finding = Found
    ).

has_own_clauses(Goal) :-
    loaded_predicate(Goal, Tier),
    Tier \== standard.

passing_types(Typing, goal(Goal), adapted(setlog_typing:typed(Types), goal(Goal))) :-
    has_own_clauses(Goal),
    argument_types(Typing, Goal, Types).
passing_types(_, meta(Goal), adapted(setlog_typing:typed([]), meta(Goal))).

:- public typed/3.

% The adapter of a call whose arguments have Types: see program/unfold.pl and run/meta.pl.
typed(Types, rule(Id), Rule) :-
    rule(Id, Skeleton, Body, _),
    (   is_fact(Id)
    ->  Rule = Skeleton-Body
    ;   declarations_version(Version),
        copy_term(Types, Own),
        variant_sha1(Own, Key),
        cached(Skeleton, typed(Id, Version, Key), typed_rule(Own, Skeleton, Body), Rule)
    ).
typed(_, node(Node), Typed) :-
    unfolded(Node, pos, Unfolded),
    node_types([Unfolded], Types),
    with_typed_locals(Types, Unfolded, Typed).

typed_rule(ArgumentTypes, Skeleton, Body, Skeleton-Typed) :-
    Skeleton =.. [_|Arguments],
    pairs_keys_values(Known, Arguments, ArgumentTypes),
    unfolded(Body, pos, Unfolded),
    inferred(opened(Skeleton, Unfolded), Known, Types),
    with_typed_locals(Types, Unfolded, Typed).

% A clause that is ill typed may still call one that is not.
with_typed_locals(Types, Node, Typed) :-
    ( Types == untyped -> Known = types([], []) ; Known = Types ),
    typed_node(Known, finite, [], Node, Typed).
