:- module(setlog_smt2, [refutation_smt2/4]).
:- use_module('../core', [smt2/5]).
:- use_module('../syntax/reader', [goal_node/2]).
:- use_module('../program/calls', [check_calls/3, pure_node/1]).
:- use_module('../program/formula', [node_formula/2]).
:- use_module('../program/options', [current_config/1, execution_option/1, with_options/2]).

/** <module> A refutation in SMT-LIB, for another solver to confirm
*/

%!  refutation_smt2(+Goal, +TimeoutMs, -Result, -Script:string) is det.
%
%   Result is as from rsetlog/5. If it is `failure`, Script holds the ground instances
%   that refute Goal.
%
%   @error setlog_not_a_formula if Goal does not unfold to one formula.

refutation_smt2(Goal, Timeout, Result, Script) :-
    nonvar(Goal),
    Goal = &(Option, Rest),
    execution_option(Option),
    !,
    with_options([Option], refutation_smt2(Rest, Timeout, Result, Script)).
refutation_smt2(Goal, Timeout, Result, Script) :-
    goal_node(Goal, Node),
    check_calls(Node, Goal, []),
    (   pure_node(Node)
    ->  node_formula(Node, Formula)
    ;   throw(error(setlog_not_a_formula, _))
    ),
    current_config(Config),
    smt2(Formula, Config, Timeout, Verdict, Script),
    memberchk(Verdict-Result, [sat-success, unsat-failure, maybe-maybe, time_out-time_out]).

:- multifile prolog:error_message//1.

prolog:error_message(setlog_not_a_formula) -->
    ['Only constraints and non-recursive predicates can be exported as SMT-LIB'].
