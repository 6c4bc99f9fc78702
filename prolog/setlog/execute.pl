:- module(setlog_execute,
          [ execute/2,                  % +Node, -Result
            run/3,                      % +Node, +Pending0, -Pending
            step/3,                     % +Node, +Pending0, -Pending
            posted/2,                   % :Unfold, -Posted
            suspend/6,                  % +Rank, :Ready, +Node, :LastResort, +Pending0, -Pending
            tidy/2                      % +Term, -Tidy
          ]).

/** <module> Running what is not a pure formula

Recursion and effects run here, depth first as in Prolog. Each stretch of pure
goals is unfolded and posted to the core as one formula.

`Pending` is threaded through a run. It holds the goals that wait for more to be
known, and the atom `doubt` once the answer can be no better than `maybe`.
*/

:- use_module(library(lists), [append/2, append/3, member/2, select/3]).
:- use_module(library(apply), [maplist/3, partition/4]).
:- use_module(ops).
:- use_module(calls, [check_calls/3, fact_table/1, pure_node/1]).
:- use_module(candidates, [candidates/2]).
:- use_module(compile, [compile_goal/4]).
:- use_module(core, [doubts/1, post/2, residuals/2, undecided_since/1]).
:- use_module(options).
:- use_module(origin, [options_last/1]).
:- use_module(results, [function/3]).
:- use_module(rules, [active_rule/5, goal_kind/2]).
:- use_module(sorts, [set_term/1]).
:- use_module(timer).
:- use_module(unfold, [node_formula/2]).
:- use_module(variables, [instance_of/2]).
:- autoload(builtins, [call_builtin/1]).
:- autoload(errors, [malformed/2, unknown_predicate/3]).
:- autoload(negate, [complement/4, negate/3, negation_as_failure/3]).
:- autoload(quantify, [quantify/3]).
:- autoload(collect, [collect_sets/4]).

:- meta_predicate
    posted(1, -),
    suspend(+, 0, +, 2, +, -).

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

%!  run(+Node, +Pending0, -Pending) is nondet.

run(Node, Pending0, Pending) :-
    (   Node = and(Nodes)
    ->  current_strategy(Strategy),
        scheduled(Nodes, Strategy, Steps)
    ;   Steps = [Node]
    ),
    steps(Steps, Pending0, Pending).

% Options at the start of a conjunction stay there: they are meant for what follows.
scheduled([goal(Goal)|Nodes], Strategy, [goal(Goal)|Steps]) :-
    option_goal(Goal),
    !,
    scheduled(Nodes, Strategy, Steps).
scheduled(Nodes, Strategy, Steps) :-
    partition(goes_first(Strategy), Nodes, First, Others),
    (   Strategy = cfirst(Early)
    ->  partition(listed(Early), Others, Second, Rest),
        append([First, Second, Rest], Steps)
    ;   append(First, Others, Steps)
    ).

goes_first(ordered, Node) :-
    !,
    Node = constraint(_ = _).
goes_first(_, constraint(_)) :- !.
goes_first(_, result(Variables, Constraint)) :-
    !,
    (   member(Variable, Variables), ( nonvar(Variable) ; attvar(Variable) )
    ->  true
    ;   function(Constraint, _, Inputs),
        ground(Inputs)
    ).
goes_first(_, Node) :-
    (   Node = neg(_) ; Node = each(_, _, _) ; Node = let(_, _, _) ; Node = sets(_, constraint(_)) ),
    !,
    pure_node(Node).

listed(Early, goal(Goal)) :-
    functor(Goal, Name, Arity),
    member(Entry, Early),
    ( Entry == Name ; Entry == Name/Arity ; subsumes_term(Entry, Goal) ),
    !.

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

postable(Node) :-
    pure_node(Node),
    \+ ( Node = goal(Goal), fact_table(Goal) ).

postable_prefix(Nodes, Prefix, Rest) :-
    (   Nodes = [Node|Later],
        postable(Node)
    ->  Prefix = [Node|More],
        postable_prefix(Later, More, Rest)
    ;   Prefix = [], Rest = Nodes
    ).

% A negation that the core refuses may yet be decided here, once its arguments are known.
post_nodes(Nodes, Pending0, Pending) :-
    posted(node_formula(and(Nodes)), Posted),
    (   Posted == true
    ->  Pending = Pending0
    ;   Nodes = [Node]
    ->  step(Node, Pending0, Pending)
    ;   Nodes = [Node|Others],
        post_nodes([Node], Pending0, Pending1),
        post_nodes(Others, Pending1, Pending)
    ).

%!  posted(:Unfold, -Posted) is nondet.
%
%   Posts the formula that call(Unfold, Formula) gives. Posted is `false`, and
%   nothing is done, if there is none or it has a negation that the core refuses.

posted(Unfold, Posted) :-
    catch(post_formula(Unfold, Posted), error(setlog_negation(_, _), _), Posted = false).

post_formula(Unfold, Posted) :-
    (   call(Unfold, Formula)
    ->  current_config(Config),
        post(Formula, Config),
        Posted = true
    ;   Posted = false
    ).

%!  step(+Node, +Pending0, -Pending) is nondet.
%
%   Takes Node apart, without first trying to post it whole.

step(constraint(Formula), Pending, Pending) :-
    current_config(Config),
    post(Formula, Config).
step(result(_, Formula), Pending0, Pending) :-
    step(constraint(Formula), Pending0, Pending).
step(goal(Goal), Pending0, Pending) :-
    goal_kind(Goal, Kind),
    call_goal(Kind, Goal, Pending0, Pending).
step(and(Nodes), Pending0, Pending) :-
    run(and(Nodes), Pending0, Pending).
step(or(A, B), Pending0, Pending) :-
    ( run(A, Pending0, Pending) ; run(B, Pending0, Pending) ).
step(neg(A), Pending0, Pending) :-
    negate(A, Pending0, Pending).
step(complement(Free, A), Pending0, Pending) :-
    complement(A, Free, Pending0, Pending).
step(ordered(A), Pending0, Pending) :-
    run(A, Pending0, Pending).
step(let(_, Defs, A), Pending0, Pending) :-
    steps([Defs, A], Pending0, Pending).
step(locals(_, _, _, A), Pending0, Pending) :-
    run(A, Pending0, Pending).
step(each(Name, Domain, Closure), Pending0, Pending) :-
    quantify(each(Name, Domain, Closure), Pending0, Pending).
step(sets(Sets, A), Pending0, Pending) :-
    collect_sets(Sets, A, Pending0, Pending).
step(control(How, Free, A), Pending0, Pending) :-
    control(How, Free, A, Pending0, Pending).
step(meta(Goal), Pending0, Pending) :-
    (   var(Goal) -> malformed(Goal, []) ; true ),
    compile_goal(Goal, Goal, [], Node),
    check_calls(Node, Goal, []),
    run(Node, Pending0, Pending).
step(prolog(Variables, closure(_, Formals, Template)), Pending, Pending) :-
    maplist(tidy, Variables, Values),
    instance_of(closure(Values, Formals, Template), Goal),
    call(user:Goal).

call_goal(clauses(Id, Lookup), Goal, Pending0, Pending) :-
    check_time,
    (   candidates(Goal, Ids)
    ->  member(Id, Ids)
    ;   call(Lookup)
    ),
    active_rule(Id, Goal, Body, _, _),
    run(Body, Pending0, Pending).
call_goal(option, Goal, Pending, Pending) :-
    options_last(Lasting),
    run_option_goal(Goal, Lasting).
call_goal(builtin(_), Goal, Pending, Pending) :-
    call_builtin(Goal).
call_goal(unknown, Goal, _, _) :-
    functor(Goal, Name, Arity),
    unknown_predicate(Name/Arity, Goal, []).

control(once, _, Node, Pending0, Pending) :-
    once(run(Node, [], Waiting)),
    append(Pending0, Waiting, Pending).
control(naf, _, Node, Pending0, Pending) :-
    negation_as_failure(Node, Pending0, Pending).
control(delay(When), _, Node, Pending0, Pending) :-
    suspend(delayed, \+ \+ run(When, [], _), Node, run(Node), Pending0, Pending).
control(solve, _, Node, Pending0, Pending) :-
    with_options([mode(solver)], completely(Node, Pending0, Pending)).
control(residuals(Constraints), Free, Node, Pending0, Pending) :-
    completely(Node, Pending0, Pending),
    residuals(Free, Constraints).
control(time(Ms), _, Node, Pending0, Pending) :-
    statistics(cputime, Start),
    completely(Node, Pending0, Pending),
    statistics(cputime, End),
    Ms is round((End - Start) * 1000).
control(limit(Timeout, Options), _, Node, Pending0, Pending) :-
    time_limit(Timeout, Ms),
    attempts(Options, [First|_]),
    (   Options = tryp(_) -> Wrapped = control(once, [], Node) ; Wrapped = Node ),
    within_time(Ms, with_options(First, completely(Wrapped, Pending0, Pending)), Outcome),
    (   Outcome == time_out -> give_up ; true ).

%!  suspend(+Rank, :Ready, +Node, :LastResort, +Pending0, -Pending) is det.
%
%   Node runs as soon as Ready holds. If the goal ends first, call(LastResort,
%   Pending0, Pending) runs in its place. Ranks take their turn in the order
%   `delayed`, `set`, `domain`, `negation`: the earlier ones bind variables that
%   the later ones wait for.

suspend(Rank, Ready, Node, LastResort, Pending0, Pending) :-
    append(Pending0, [waiting(Rank, Ready, Node, LastResort)], Pending).

wake([], []) :- !.
wake(Pending0, Pending) :-
    (   select(waiting(_, Ready, Node, _), Pending0, Pending1),
        call(Ready)
    ->  run(Node, Pending1, Pending2),
        wake(Pending2, Pending)
    ;   Pending = Pending0
    ).

settle([], []) :- !.
settle(Pending0, Doubts) :-
    wake(Pending0, Pending1),
    (   member(Rank, [delayed, set, domain, negation]),
        select(waiting(Rank, _, _, LastResort), Pending1, Pending2)
    ->  check_time,
        call(LastResort, Pending2, Pending3),
        settle(Pending3, Doubts)
    ;   Doubts = Pending1
    ).

%!  tidy(+Term, -Tidy) is det.
%
%   Tidy is Term with its sets as the core writes them: {1,2} for {2/{1,2}},
%   which binding a tail leaves behind. Other data of Prolog's stays as it is.

tidy(Term, Tidy) :-
    (   acyclic_term(Term),
        holds_set(Term),
        catch(post(Rewritten = Term, []), error(type_error(_, _), _), fail)
    ->  Tidy = Rewritten
    ;   Tidy = Term
    ).

holds_set(Term) :-
    compound(Term),
    (   set_term(Term)
    ->  true
    ;   Term = [Head|Tail]
    ->  (   holds_set(Head) -> true ; holds_set(Tail) )
    ;   arg(_, Term, Argument),
        holds_set(Argument)
    ->  true
    ).
