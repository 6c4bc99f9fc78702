:- module(setlog_execute,
          [ execute/2                   % +Node, -Result
          ]).

/** <module> Running what is not a pure formula

Recursion and effects run here, depth first as in Prolog. Each stretch of pure
goals is unfolded and posted to the core as one formula. A predicate with much to do
runs as compiled code, which takes the same steps: see compiling.pl.

`Pending` is threaded through a run. It holds the goals that wait for more to be
known, and the atom `doubt` once the answer can be no better than `maybe`.

A node task(Terms, Goal) is run as call(Goal, Execute, Actions), where Execute is
execute/2. Each of Actions is one of

  - run(Node)
  - `doubt`
  - wait(Rank, Ready, Node, LastResort): Node runs as soon as the goal Ready holds.
    If the run ends first, the node LastResort runs in its place. Ranks take their
    turn in the order `delayed`, `set`, `domain`, `negation`: the earlier ones bind
    variables that the later ones wait for.
*/

:- use_module(library(lists), [append/3, member/2, select/3]).
:- use_module('../core', [decide/4, doubts/1, post/2, residuals/2, undecided_since/1]).
:- use_module('../core/spelling', [spelled/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/nodes', [free_variables/2]).
:- use_module('../program/calls', [fact_table/1, pure_node/1]).
:- use_module('../program/formula', [node_formula/3, set_formula/2]).
:- use_module('../program/options').
:- use_module('../program/rules', [goal_kind/2]).
:- use_module('../program/unfold', [call_rule/4]).
:- use_module(candidates, [candidates/2]).
:- use_module(compiling, [compiled/3, run_compiled/3]).
:- use_module(effects, [call_builtin/2, call_prolog/2]).
:- use_module(meta, [meta_node/2]).
:- use_module(origin, [current_reading/1, options_last/1]).
:- use_module(plans, [planned/2]).
:- use_module(refute, [negation_as_failure/2]).
:- use_module(schedule, [postable/1, postable_prefix/3, scheduled/3]).
:- use_module(timer).
:- autoload('../core/handles', [without_handles/2]).
:- autoload('../program/unknown', [unknown_predicate/3]).

%!  execute(+Node, -Result) is nondet.
%
%   Runs Node to the end. Result is `success` or `maybe`.

execute(Node, Result) :-
    doubts(Mark),
    completely(Node, [], Doubts),
    (   Doubts == [],
        \+ undecided_since(Mark)
    ->  Result = success
    ;   Result = maybe
    ).

completely(Node, Pending0, Pending) :-
    run(Node, [], Waiting),
    settle(Waiting, Doubts),
    append(Doubts, Pending0, Pending).

run(Node, Pending0, Pending) :-
    (   Node = and(Nodes)
    ->  current_strategy(Strategy),
        scheduled(Nodes, Strategy, Steps)
    ;   Steps = [Node]
    ),
    steps(Steps, Pending0, Pending).

steps([], Pending, Pending).
steps([Node|Nodes], Pending0, Pending) :-
    wake(Pending0, Pending1),
    (   postable(Node)
    ->  postable_prefix(Nodes, More, Rest),
        post_nodes([Node|More], Pending1, Pending2),
        steps(Rest, Pending2, Pending)
    ;   Nodes == []
    ->  step(Node, Pending1, Pending)
    ;   step(Node, Pending1, Pending2),
        steps(Nodes, Pending2, Pending)
    ).

% A negation that the core refuses may yet be decided here, once its arguments are known.
post_nodes(Nodes, Pending0, Pending) :-
    catch(( post_node(and(Nodes)), Posted = true ), error(setlog_negation(_, _), _), Posted = false),
    (   Posted == true
    ->  Pending = Pending0
    ;   Nodes = [Node]
    ->  step(Node, Pending0, Pending)
    ;   Nodes = [Node|Others],
        post_nodes([Node], Pending0, Pending1),
        post_nodes(Others, Pending1, Pending)
    ).

post_node(Node) :-
    current_reading(Reading),
    node_formula(Node, Reading, Formula),
    current_config(Config),
    post(Formula, Config).

% Takes apart a node that cannot be posted whole.
step(goal(Goal), Pending0, Pending) :-
    goal_kind(Goal, Kind),
    call_goal(Kind, goal(Goal), Goal, Pending0, Pending).
step(adapted(Adapter, Node), Pending0, Pending) :-
    (   Node = goal(Goal)
    ->  goal_kind(Goal, Kind),
        call_goal(Kind, adapted(Adapter, Node), Goal, Pending0, Pending)
    ;   meta_node(adapted(Adapter, Node), Read),
        run(Read, Pending0, Pending)
    ).
step(opened(Goal, A), Pending0, Pending) :-
    (   fact_table(Goal) -> step(goal(Goal), Pending0, Pending) ; run(A, Pending0, Pending) ).
step(and(Nodes), Pending0, Pending) :-
    run(and(Nodes), Pending0, Pending).
step(or(A, B), Pending0, Pending) :-
    ( run(A, Pending0, Pending) ; run(B, Pending0, Pending) ).
step(ordered(A), Pending0, Pending) :-
    run(A, Pending0, Pending).
step(fact(A), Pending0, Pending) :-
    run(A, Pending0, Pending).
step(locals(_, _, A), Pending0, Pending) :-
    run(A, Pending0, Pending).
step(let(_, Defs, A), Pending0, Pending) :-
    steps([Defs, A], Pending0, Pending).
step(named(Name, Set, A), Pending0, Pending) :-
    (   core_term(Set, Term)
    ->  Name = Term,
        run(A, Pending0, Pending)
    ;   by_plan(named(Name, Set, A), Pending0, Pending)
    ).
step(constraint(Formula), Pending0, Pending) :-
    by_plan(constraint(Formula), Pending0, Pending).
step(result(_, Formula), Pending0, Pending) :-
    by_plan(constraint(Formula), Pending0, Pending).
step(neg(A), Pending0, Pending) :-
    by_plan(neg(A), Pending0, Pending).
step(complement(A), Pending0, Pending) :-
    by_plan(complement(A), Pending0, Pending).
step(each(Extent, Binder, Params, Defs, A), Pending0, Pending) :-
    by_plan(each(Extent, Binder, Params, Defs, A), Pending0, Pending).
step(task(_, Goal), Pending0, Pending) :-
    check_time,
    call(Goal, setlog_execute:execute, Actions),
    actions(Actions, Pending0, Pending).
step(control(How, A), Pending0, Pending) :-
    control(How, A, Pending0, Pending).
step(delay(A, When), Pending0, Pending) :-
    action(wait(delayed, \+ \+ run(When, [], _), A, A), Pending0, Pending).
step(meta(Goal), Pending0, Pending) :-
    catch(meta_node(meta(Goal), Node), error(Formal, Context), raise_plain(error(Formal, Context))),
    run(Node, Pending0, Pending).
step(prolog(Variables, Closure), Pending, Pending) :-
    call_prolog(Variables, Closure).

raise_plain(Error) :-
    (   acyclic_term(Error) -> without_handles(Error, Plain) ; Plain = Error ),
    throw(Plain).

by_plan(Node, Pending0, Pending) :-
    planned(Node, Plan),
    (   Plan = constraint(_)
    ->  post_node(Plan),
        Pending = Pending0
    ;   run(Plan, Pending0, Pending)
    ).

% The set is pure, and the core can do the negations in its filter.
core_term(Set, Term) :-
    pure_node(Set),
    set_formula(Set, Term),
    copy_term_nat(Term, Probe),
    catch(decide('$reading'(running, false & _ nin Probe), [], inf, _),
          error(setlog_negation(_, _), _),
          fail).

actions([], Pending, Pending).
actions([Action|Actions], Pending0, Pending) :-
    (   Actions == []
    ->  action(Action, Pending0, Pending)
    ;   action(Action, Pending0, Pending1),
        actions(Actions, Pending1, Pending)
    ).

action(run(Node), Pending0, Pending) :-
    run(Node, Pending0, Pending).
action(doubt, Pending, [doubt|Pending]).
action(wait(Rank, Ready, Node, LastResort), Pending0, Pending) :-
    append(Pending0, [wait(Rank, Ready, Node, LastResort)], Pending).

call_goal(clauses(Id, Lookup), Call, Goal, Pending0, Pending) :-
    check_time,
    (   Pending0 == [],
        Call = goal(_),
        compiled(Goal, setlog_execute:resume, Context)
    ->  run_compiled(Goal, Context, Pending)
    ;   (   candidates(Goal, Ids)
        ->  member(Id, Ids)
        ;   call(Lookup)
        ),
        run_rule(Call, Id, Goal, Pending0, Pending)
    ).
call_goal(option, _, Goal, Pending, Pending) :-
    options_last(Lasting),
    run_option_goal(Goal, Lasting).
call_goal(builtin(Class), _, Goal, Pending, Pending) :-
    call_builtin(Class, Goal).
call_goal(unknown, _, Goal, _, _) :-
    functor(Goal, Name, Arity),
    without_handles(Goal, Shown),
    unknown_predicate(Name/Arity, Shown, []).

run_rule(Call, Id, Goal, Pending0, Pending) :-
    call_rule(Call, Id, Goal, Whole),
    (   Whole = locals(_, _, Body) -> true ; Body = Whole ),
    run(Body, Pending0, Pending).

% What compiled code leaves to the interpreter.
:- public resume/3.

resume(steps(Nodes), Pending0, Pending) :-
    steps(Nodes, Pending0, Pending).
resume(run(Node), Pending0, Pending) :-
    run(Node, Pending0, Pending).
resume(rule(Id, Goal), Pending0, Pending) :-
    run_rule(goal(Goal), Id, Goal, Pending0, Pending).

control(once, Node, Pending0, Pending) :-
    once(run(Node, [], Waiting)),
    append(Pending0, Waiting, Pending).
control(naf, Node, Pending0, Pending) :-
    negation_as_failure(Node, Task),
    step(Task, Pending0, Pending).
control(solve, Node, Pending0, Pending) :-
    with_options([mode(solver)], completely(Node, Pending0, Pending)).
control(residuals(Constraints), Node, Pending0, Pending) :-
    free_variables(Node, Free),
    completely(Node, Pending0, Pending),
    residuals(Free, Found),
    spelled(Found, Constraints).
control(time(Ms), Node, Pending0, Pending) :-
    statistics(cputime, Start),
    completely(Node, Pending0, Pending),
    statistics(cputime, End),
    Ms is round((End - Start) * 1000).
control(limit(Timeout, Options), Node, Pending0, Pending) :-
    time_limit(Timeout, Ms),
    attempts(Options, [First|_]),
    (   Options = tryp(_) -> Wrapped = control(once, Node) ; Wrapped = Node ),
    within_time(Ms, with_options(First, completely(Wrapped, Pending0, Pending)), Outcome),
    (   Outcome == time_out -> give_up ; true ).

wake([], []) :- !.
wake(Pending0, Pending) :-
    (   select(wait(_, Ready, Node, _), Pending0, Pending1),
        call(Ready)
    ->  run(Node, Pending1, Pending2),
        wake(Pending2, Pending)
    ;   Pending = Pending0
    ).

settle([], []) :- !.
settle(Pending0, Doubts) :-
    wake(Pending0, Pending1),
    (   member(Rank, [delayed, set, domain, negation]),
        select(wait(Rank, _, _, LastResort), Pending1, Pending2)
    ->  check_time,
        run(LastResort, Pending2, Pending3),
        settle(Pending3, Doubts)
    ;   Doubts = Pending1
    ).
