:- module(setlog_programs,
          [ goal_answer/5,              % +Goal, +Origin, +Ms, -Constraints, -Result
            node_answer/5,              % +Node, +Origin, +Ms, -Constraints, -Result
            keep_unfolded/1,            % +Formula
            command_answer/5            % +Class, +Command, +Origin, +Ms, -Left
          ]).

/** <module> Answering a goal that is no plain formula

If its predicates are pure, it is unfolded and goes to the core whole. Anything else is interpreted.
*/

:- use_module('../core', [keep/1, solve/5]).
:- use_module('../syntax/ops').
:- use_module('../syntax/nodes', [declared_variables/2]).
:- use_module('../syntax/reader', [goal_node/3]).
:- use_module('../program/calls', [check_calls/3, pure_node/1, slow_to_unfold/1]).
:- use_module('../program/formula', [node_formula/2]).
:- use_module('../program/options', [current_config/1]).
:- use_module('../program/rules', [loaded_predicate/2]).
:- use_module(loading, [loaded/1]).
:- autoload(library(terms), [mapsubterms/3]).
:- autoload('../program/standard', [constraint_name/2]).
:- autoload(effects, [call_builtin/2]).
:- autoload(interpreted, [interpreted/6]).
:- autoload(origin, [with_origin/2]).
:- autoload(timer, [within_time/3]).

%!  goal_answer(+Goal, +Origin, +Ms, -Constraints:list, -Result) is nondet.
%!  node_answer(+Node, +Origin, +Ms, -Constraints:list, -Result) is nondet.

goal_answer(Goal, Origin, Ms, Constraints, Result) :-
    get_time(Start),
    arg(1, Origin, Names),
    goal_node(Goal, Names, Node),
    check_calls(Node, Goal, Names),
    time_left(Ms, Start, Left),
    node_answer(Node, Origin, Left, Constraints, Result).

node_answer(Node, Origin, Ms, Constraints, Result) :-
    get_time(Start),
    declared_variables(Node, Free),
    unfolded(Node, Free, Ms-Start, Found, Outcome),
    (   Outcome == impure
    ->  time_left(Ms, Start, Left),
        loaded([interpreted(_, _, _, _, _, _)]),
        interpreted(Node, Free, Origin, Left, Pending, Result)
    ;   Pending = Found, Result = Outcome
    ),
    (   nonvar(Pending),
        Pending \== [],
        loaded_predicate(closure(_, _), _)
    ->  mapsubterms(library_name, Pending, Named),
        Constraints = Named
    ;   Constraints = Pending
    ).

% A constraint goes by the name that the library gives it, unless the program has taken that.
library_name(Constraint, Goal) :-
    compound(Constraint),
    compound_name_arity(Constraint, Name, _),
    sub_atom(Name, 0, _, _, $),
    constraint_name(Constraint, Goal),
    loaded_predicate(Goal, standard).

%!  keep_unfolded(+Formula) is semidet.
%
%   As keep/1, for an answer that has the library's names.

keep_unfolded(Named) :-
    goal_node(Named, [], Node),
    node_formula(Node, Formula),
    keep(Formula).

%!  command_answer(+Class, +Command, +Origin, +Ms, -Left) is nondet.
%
%   Runs a built-in Command. Left is what remains of Ms, or `time_out`.

command_answer(Class, Command, Origin, Ms, Left) :-
    get_time(Start),
    within_time(Ms, with_origin(Origin, call_builtin(Class, Command)), Outcome),
    (   Outcome == time_out -> Left = time_out ; time_left(Ms, Start, Left) ).

time_left(inf, _, inf) :- !.
time_left(Ms, Start, Left) :-
    get_time(Now),
    Left is max(1, Ms - truncate((Now - Start) * 1000)).

unfolded(Node, Free, Limit, Constraints, Result) :-
    (   term_attvars(Free, []),
        pure_node(Node)
    ->  catch(solved_node(Node, Free, Limit, Constraints, Result),
              error(setlog_negation(_, _), _),
              Result = impure)
    ;   Result = impure
    ).

% The equation keeps a variable that no clause looks at, for groundsol to bind.
solved_node(Node, Free, Ms-Start, Constraints, Result) :-
    (   slow_to_unfold(Node)
    ->  once(within_time(Ms, node_formula(Node, Formula), Outcome))
    ;   node_formula(Node, Formula)
    ),
    (   Outcome == time_out
    ->  Constraints = [], Result = time_out
    ;   current_config(Config),
        time_left(Ms, Start, Left),
        solve(Formula & Free = Free, Config, Left, Constraints, Result)
    ).
