:- module(setlog_calls,
          [ pure_node/1,                % +Node
            inlinable/1,                % +Goal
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
:- use_module(rules).
:- autoload(errors, [unknown_predicate/3]).

% Unfolding can grow exponentially. A predicate that would take more clauses
% than this is resolved clause by clause, like a recursive one.
most_unfolded_clauses(20000).

% leaf(+Node, +Negated, -Leaf) is nondet: call(Goal, Negated), or effect(What) where the core cannot run it.
leaf(goal(Goal), Negated, call(Goal, Negated)).
leaf(and(Nodes), Negated, Leaf) :- member(Node, Nodes), leaf(Node, Negated, Leaf).
leaf(or(A, B), Negated, Leaf) :- leaf(and([A, B]), Negated, Leaf).
leaf(neg(A), _, Leaf) :- leaf(A, true, Leaf).
leaf(complement(_, A), Negated, Leaf) :- leaf(A, Negated, Leaf).
leaf(ordered(A), Negated, Leaf) :- leaf(A, Negated, Leaf).
leaf(let(_, Defs, A), Negated, Leaf) :- leaf(and([Defs, A]), Negated, Leaf).
leaf(locals(_, _, _, A), Negated, Leaf) :- leaf(A, Negated, Leaf).
leaf(each(Name, _, Closure), Negated0, Leaf) :-
    (   memberchk(Name, [nforeach, nexists]) -> Negated = true ; Negated = Negated0 ),
    closure_leaf(Closure, Negated, Leaf).
leaf(sets(Sets, A), Negated, Leaf) :-
    (   member(_-Set, Sets),
        ( Set = ris(_, Closure) ; Set = gis(Closure) ),
        closure_leaf(Closure, true, Leaf)
    ;   leaf(A, Negated, Leaf)
    ).
leaf(control(How, _, A), Negated, Leaf) :-
    (   How \== delay(constraint(false)), Leaf = effect(How)
    ;   How = delay(When), leaf(When, false, Leaf)
    ;   leaf(A, Negated, Leaf)
    ).
leaf(meta(_), _, effect(meta)).
leaf(prolog(_, _), _, effect(prolog)).

closure_leaf(closure(_, _, part(_, _, Defs, Body, _)), Negated, Leaf) :-
    leaf(and([Defs, Body]), Negated, Leaf).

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
%   One that is itself defined by negating Goal is of no use.

negation_partner(Goal, Partner) :-
    partner(Goal, Partner),
    cached(Goal, partner_is_circular, circular(Goal, Partner), false).

partner(Goal, Partner) :-
    Goal =.. [Name|Arguments],
    (   atom_concat(n_, Name, Other)
    ;   atom_concat(n_, Other, Name)
    ),
    Partner =.. [Other|Arguments],
    loaded_predicate(Partner, _),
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
        \+ ( Goal = powerset(_, _), loaded_predicate(Goal, standard) ),   % it waits for its set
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
