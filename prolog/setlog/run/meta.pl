:- module(setlog_meta,
          [ meta_node/2                 % +Meta, -Node
          ]).

/** <module> Goals that are known only when they are reached
*/

:- use_module('../syntax/reader', [goal_node/2]).
:- use_module('../program/calls', [check_calls/3]).
:- autoload('../syntax/errors', [malformed/2]).

%!  meta_node(+Meta, -Node) is det.
%
%   Meta is a meta/1 node, perhaps adapted, and Node is what its goal now reads as.

meta_node(meta(Goal), Node) :-
    (   var(Goal) -> malformed(Goal, []) ; true ),
    goal_node(Goal, Node),
    check_calls(Node, Goal, []).
meta_node(adapted(Adapter, Meta), Node) :-
    meta_node(Meta, Plain),
    call(Adapter, node(Plain), Node).
