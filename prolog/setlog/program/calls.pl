:- module(setlog_calls,
          [ pure_node/1,                % +Node
            inlinable/1,                % +Goal
            openable/1,                 % +Goal
            is_effect/1,                % +Node
            has_effect/1,               % +Node
            reached_goal/2,             % +Node, -Goal
            slow_to_unfold/1,           % +Node
            fact_table/1,               % +Goal
            negation_partner/2,         % +Goal, -Partner
            extra_logical/2,            % +Node, -Name/Arity
            trusted_partner/2,          % +Node, -Name/Arity
            check_calls/3               % +Node, +Goal, +VarNames
          ]).

/** <module> What a predicate calls, and what follows from that
*/

:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(apply), [foldl/4]).
:- use_module('../syntax/nodes', [parts/4]).
:- use_module(rules).
:- autoload(unknown, [unknown_predicate/3]).

% Unfolding can grow exponentially. A predicate that would take more clauses
% than this is resolved clause by clause, like a recursive one.
most_unfolded_clauses(20000).

% leaf(+Node, +Negated, -Leaf) is nondet: call(Goal, Negated), or effect(What) where the core cannot run it.
leaf(Node, Negated, Leaf) :-
    (   ( Node = goal(Goal) ; Node = opened(Goal, _) )
    ->  Leaf = call(Goal, Negated)
    ;   effect(Node, Effect),
        Leaf = effect(Effect)
    ;   parts(Node, Parts, _, _),
        (   negates(Node) -> Inside = true ; Inside = Negated ),
        member(Part, Parts),
        Part \= constraint(_),
        leaf(Part, Inside, Leaf)
    ).

negates(neg(_)).
negates(ris(_, _, _, _, _)).
negates(general(_, _)).

effect(control(How, _), How).
effect(delay(_, When), delay) :- When \== constraint(false).
effect(meta(_), meta).
effect(prolog(_, _), prolog).
effect(task(_, _), task).
effect(host(_, _), task).

%!  is_effect(+Node) is semidet.
%
%   Node itself, whatever it holds, is nothing that the core can run.

is_effect(Node) :-
    effect(Node, _).

% callees(+Goal, -Count, -Callees): the leaves of its Count clauses, with Name/Arity for goals.
callees(Goal, Count, Callees) :-
    cached(Goal, callees, find_callees(Goal), Count-Callees).

find_callees(Goal, Count-Callees) :-
    functor(Goal, Name, Arity),
    functor(General, Name, Arity),
    (   goal_kind(General, clauses(_, Lookup))
    ->  clause_count(Lookup, Count),
        findall(Callee, ( rule_with_calls(Lookup, Node), callee(Node, Callee) ), Callees)
    ;   Count = 0, Callees = [effect(builtin)]
    ).

callee(Node, Callee) :-
    leaf(Node, false, Leaf),
    (   Leaf = call(Goal, Negated)
    ->  functor(Goal, Name, Arity),
        Callee = call(Name/Arity, Negated)
    ;   Callee = Leaf
    ).

%!  pure_node(+Node) is semidet.
%
%   Node unfolds to a formula that the core can take whole.

pure_node(constraint(_)) :- !.
pure_node(goal(Goal)) :-
    !,
    inlinable(Goal).
pure_node(Node) :-
    \+ ( leaf(Node, false, Leaf), \+ ( Leaf = call(Goal, _), inlinable(Goal) ) ).

%!  inlinable(+Goal) is semidet.
%
%   The predicate of Goal is defined, pure, not recursive, and not too large.

inlinable(Goal) :-
    weight(Goal, [], _).

% Whatever reaches a caller is on a cycle itself, so answers found on the way can be kept.
weight(Goal, Callers, Weight) :-
    cached(Goal, weight, find_weight(Goal, Callers), Weight),
    Weight \== none.

find_weight(Goal, Callers, Weight) :-
    functor(Goal, Name, Arity),
    callees(Goal, Count, Callees),
    most_unfolded_clauses(Most),
    (   foldl(add_weight([Name/Arity|Callers]), Callees, Count, Total),
        Total =< Most
    ->  Weight = Total
    ;   Weight = none
    ).

add_weight(Callers, call(Name/Arity, _), Total0, Total) :-
    \+ memberchk(Name/Arity, Callers),
    functor(Goal, Name, Arity),
    weight(Goal, Callers, Weight),
    Total is Total0 + Weight.

%!  openable(+Goal) is semidet.
%
%   Unfolding Goal once changes nothing: its predicate is not recursive, not too large, and reaches
%   no effect. It may call a recursive one.

openable(Goal) :-
    cached(Goal, open_weight, open_weight(Goal), Weight),
    Weight \== none.

open_weight(Goal, Weight) :-
    functor(Goal, Name, Arity),
    callees(Goal, Count, Callees),
    most_unfolded_clauses(Most),
    (   \+ has_effect(goal(Goal)),
        reachable(Callees, [], Reached),
        \+ memberchk(call(Name/Arity, _), Reached),
        foldl(add_open_weight, Callees, Count, Total),
        Total =< Most
    ->  Weight = Total
    ;   Weight = none
    ).

add_open_weight(call(Name/Arity, _), Total0, Total) :-
    functor(Goal, Name, Arity),
    cached(Goal, open_weight, open_weight(Goal), Weight),
    (   Weight == none -> Total is Total0 + 1 ; Total is Total0 + Weight ).

%!  has_effect(+Node) is semidet.
%
%   Node can reach a control, a built-in or a Prolog goal.

has_effect(Node) :-
    leaf(Node, false, Leaf),
    (   Leaf = call(Goal, _)
    ->  cached(Goal, has_effect, reaches_effect(Goal), true)
    ;   true
    ),
    !.

reaches_effect(Goal, Reaches) :-
    (   reached(goal(Goal), Other, _),
        callees(Other, _, Callees),
        memberchk(effect(_), Callees)
    ->  Reaches = true
    ;   Reaches = false
    ).

%!  reached_goal(+Node, -Goal) is nondet.
%
%   Goal is the most general call of a predicate that Node can reach.

reached_goal(Node, Goal) :-
    findall(Name/Arity, ( reached(Node, Found, _), functor(Found, Name, Arity) ), All),
    sort(All, Predicates),
    member(Name/Arity, Predicates),
    functor(Goal, Name, Arity).

%!  slow_to_unfold(+Node) is semidet.
%
%   Unfolding the pure Node takes long enough to need a time limit of its own.

slow_to_unfold(Node) :-
    leaf(Node, false, call(Goal, _)),
    weight(Goal, [], Weight),
    Weight > 500,
    !.

%!  fact_table(+Goal) is semidet.
%
%   The predicate of Goal has so many clauses that an index beats a disjunction.

fact_table(Goal) :-
    callees(Goal, Count, []),
    Count > 64.

%!  negation_partner(+Goal, -Partner) is semidet.
%
%   The program gives Partner as the negation of Goal: n_p for p, and p for n_p.
%   One that is itself defined by negating Goal is of no use, and the standard library
%   negates no predicate of the user's.

negation_partner(Goal, Partner) :-
    partner(Goal, Partner),
    cached(Goal, partner_is_circular, circular(Goal, Partner), false).

partner(Goal, Partner) :-
    Goal =.. [Name|Arguments],
    (   atom_concat(n_, Name, Other)
    ;   atom_concat(n_, Other, Name)
    ),
    Partner =.. [Other|Arguments],
    loaded_predicate(Partner, Tier),
    (   Tier == standard -> loaded_predicate(Goal, standard) ; true ),
    !.

circular(Goal, Partner, Circular) :-
    callee(goal(Partner), Start),
    reachable([Start], [], Reached),
    callee(neg(goal(Goal)), Negation),
    (   memberchk(Negation, Reached) -> Circular = true ; Circular = false ).

reachable([], Reached, Reached).
reachable([Call|Calls], Reached0, Reached) :-
    (   memberchk(Call, Reached0)
    ->  reachable(Calls, Reached0, Reached)
    ;   findall(Next, next_call(Call, Next), Found),
        sort(Found, Nexts),
        append(Nexts, Calls, Pending),
        reachable(Pending, [Call|Reached0], Reached)
    ).

next_call(call(Name/Arity, Negated), Next) :-
    functor(Goal, Name, Arity),
    (   callees(Goal, _, Callees),
        member(call(Callee, Inside), Callees),
        (   Negated == true -> Next = call(Callee, true) ; Next = call(Callee, Inside) )
    ;   Negated == true,
        partner(Goal, Partner),
        callee(goal(Partner), Next)
    ).

%!  extra_logical(+Node, -Predicate) is nondet.
%
%   Node can reach Predicate, whose outcome depends on how far its arguments are
%   instantiated. A failure of Node then proves nothing about their values.

extra_logical(Node, Predicate) :-
    (   leaf(Node, false, effect(Effect))
    ;   reached(Node, Goal, _),
        (   goal_kind(Goal, builtin(_))
        ->  \+ memberchk(Goal, [write(_), nl, fail]),
            Effect = builtin(Goal)
        ;   callees(Goal, _, Callees),
            member(effect(Effect), Callees)
        )
    ),
    effect_predicate(Effect, Predicate).

effect_predicate(once, (!)/1).
effect_predicate(naf, (naf)/1).
effect_predicate(residuals(_), call/2).
effect_predicate(time(_), time/2).
effect_predicate(limit(_, Options), p_t_solve/1) :- \+ Options \= tryp(_).
effect_predicate(meta, call/1).
effect_predicate(prolog, prolog_call/1).
effect_predicate(builtin(Goal), Name/Arity) :- functor(Goal, Name, Arity).

%!  trusted_partner(+Node, -Predicate) is nondet.
%
%   Running Node may call Predicate in place of the negation of another.

trusted_partner(Node, Name/Arity) :-
    reached(Node, Goal, true),
    negation_partner(Goal, Partner),
    functor(Partner, Name, Arity).

reached(Node, Goal, Negated) :-
    findall(call(Predicate, Under), callee(Node, call(Predicate, Under)), Calls),
    reachable(Calls, [], Reached),
    member(call(Name/Arity, Negated), Reached),
    functor(Goal, Name, Arity).

%!  check_calls(+Node, +Goal, +VarNames) is det.
%
%   Raises an error if Node, compiled from Goal, can reach an unknown predicate, so
%   that a typo never hides behind a failure. A goal that may load clauses is
%   checked as it runs.

check_calls(Node, Goal, Names) :-
    findall(Finding, finding(Node, Finding), Findings),
    (   memberchk(unknown(Predicate), Findings),
        \+ memberchk(loads, Findings)
    ->  unknown_predicate(Predicate, Goal, Names)
    ;   true
    ).

finding(Node, Finding) :-
    leaf(Node, false, call(Goal, Negated)),
    \+ inlinable(Goal),
    cached(Goal, findings(Negated), findings(Goal, Negated), Findings),
    member(Finding, Findings).

findings(Goal, Negated, Findings) :-
    functor(Goal, Name, Arity),
    reachable([call(Name/Arity, Negated)], [], Reached),
    findall(Finding, ( member(Call, Reached), call_finding(Call, Finding) ), Findings).

call_finding(call(Name/Arity, Negated), Finding) :-
    functor(Goal, Name, Arity),
    goal_kind(Goal, Kind),
    (   Kind == builtin(loader)
    ->  Finding = loads
    ;   Kind == unknown,
        \+ ( Negated == true, partner(Goal, _) ),
        Finding = unknown(Name/Arity)
    ).
