:- module(clpset_unfold,
          [ unfolded_goal/2             % +Goal, -Formula
          ]).

/** <module> Goals that call the program, for the posts that cannot run one
*/

:- use_module('../setlog', []).
:- use_module('../setlog/syntax/reader', [goal_node/3]).
:- use_module('../setlog/program/calls', [check_calls/3, pure_node/1]).
:- use_module('../setlog/program/formula', [node_formula/2]).

%!  unfolded_goal(+Goal, -Formula) is det.
%
%   @error domain_error(pure_formula, Goal) if it reaches a recursive predicate or an effect.

unfolded_goal(Goal, Formula) :-
    goal_node(Goal, [], Node),
    check_calls(Node, Goal, []),
    (   pure_node(Node)
    ->  node_formula(Node, Formula)
    ;   throw(error(domain_error(pure_formula, Goal),
                    context(set_post/1, 'a recursive predicate or an effect cannot stay pending')))
    ).
