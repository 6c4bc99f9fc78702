:- module(setlog_unfold,
          [ unfolded/3,                 % +Node, +Polarity, -Unfolded
            definition/2,               % +Call, -Node
            shrunk_call/2,              % +Call, -Node
            called_goal/2,              % +Node, -Goal
            partner_call/2,             % +Call, -Partner
            call_rule/4,                % +Call, +Id, -Skeleton, -Body
            part_polarities/3           % +Node, +Polarity, -Polarities
          ]).

/** <module> Unfolding predicates

A predicate becomes the disjunction of its clauses, so that the deciding engine sees all cases at
once. Negation is left to the core, except where the program has an n_ predicate. That needs the
polarity of each call: `pos`, `neg`, or `both` (in the filter of a set, for one).

A _call_ is a node goal(G), or adapted(Adapter, goal(G)).
*/

:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, same_length/2]).
:- use_module('../core', [elements_set/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/nodes', [node_disjunction/2, parts/4, with_locals/4]).
:- use_module('../syntax/variables', [named/3]).
:- use_module(calls, [fact_table/1, inlinable/1, is_effect/1, negation_partner/2]).
:- use_module(rules, [goal_kind/2, is_fact/1, rule/4]).

% What unfolding one recursive call may cost, in cells of the goals on the way.
most_shrinking_work(2000000).

%!  unfolded(+Node, +Polarity, -Unfolded) is det.
%
%   Unfolded has opened/2 for each call in Node of a predicate that is pure and not recursive.
%   With the Polarity `both`, it makes no use of n_ predicates.

unfolded(Node, Polarity, Unfolded) :-
    (   Node = constraint(_)
    ->  Unfolded = Node
    ;   Node = and(Nodes)
    ->  Unfolded = and(Parts),
        all_unfolded(Nodes, Polarity, Parts)
    ;   called_goal(Node, Goal)
    ->  unfolded_call(Node, Goal, Polarity, Unfolded)
    ;   parts(Node, Parts, Unfolded, NewParts),
        part_polarities(Node, Polarity, Polarities),
        maplist(unfolded, Parts, Polarities, NewParts)
    ).

all_unfolded([], _, []).
all_unfolded([Node|Nodes], Polarity, [Part|Parts]) :-
    unfolded(Node, Polarity, Part),
    all_unfolded(Nodes, Polarity, Parts).

unfolded_call(Call, Goal, Polarity, Unfolded) :-
    (   \+ inlinable(Goal)
    ->  Unfolded = Call
    ;   Polarity == neg,
        partner_call(Call, Other),
        called_goal(Other, Partner),
        inlinable(Partner)
    ->  Unfolded = neg(Negation),
        unfolded_call(Other, Partner, pos, Negation)
    ;   definition(Call, Definition),
        Unfolded = opened(Goal, Body),
        unfolded(Definition, Polarity, Body)
    ).

%!  called_goal(+Node, -Goal) is semidet.
%
%   Node is a call of Goal.

called_goal(goal(Goal), Goal).
called_goal(adapted(_, goal(Goal)), Goal).

%!  partner_call(+Call, -Partner) is semidet.
%
%   Partner calls the predicate that the program gives as the negation of Call.

partner_call(goal(Goal), goal(Partner)) :-
    negation_partner(Goal, Partner).
partner_call(adapted(Adapter, Call), adapted(Adapter, Partner)) :-
    partner_call(Call, Partner).

%!  part_polarities(+Node, +Polarity, -Polarities:list) is det.
%
%   The polarity of each part of Node. The definitions of a `let` hold even when it is negated.

part_polarities(Node, Polarity, Polarities) :-
    (   own_polarities(Node, Polarity, Own)
    ->  Polarities = Own
    ;   parts(Node, Parts, _, _),
        same_length(Parts, Polarities),
        maplist(=(Polarity), Polarities)
    ).

own_polarities(neg(_), Polarity, [Opposite]) :-
    opposite(Polarity, Opposite).
own_polarities(let(_, _, _), Polarity, [Asserted, Polarity]) :-
    (   Polarity == both -> Asserted = both ; Asserted = pos ).
own_polarities(complement(_), _, [both]).
own_polarities(each(_, _, _, _, _), Polarity, [both, Polarity]).
own_polarities(named(_, _, _), Polarity, [both, Polarity]).

opposite(pos, neg).
opposite(neg, pos).
opposite(both, both).

%!  definition(+Call, -Node) is det.
%
%   Node is the disjunction of the clauses that Call can match.

definition(Call, Node) :-
    called_goal(Call, Goal),
    copy_term_nat(Goal, Probe),
    goal_kind(Probe, clauses(Id, Lookup)),
    findall(Id, Lookup, Ids),
    (   fact_table(Goal),
        Ids = [_, _|_],
        maplist(ground_fact, Ids, Rows)
    ->  Goal =.. [_|Arguments],
        elements_set(Rows, Table),
        Node = fact(constraint(Arguments in Table))
    ;   maplist(clause_node(Call, Goal), Ids, Nodes),
        node_disjunction(Nodes, Node)
    ).

ground_fact(Id, Arguments) :-
    rule(Id, Head, and([]), _),
    ground(Head),
    Head =.. [_|Arguments].

%!  call_rule(+Call, +Id, ?Skeleton, -Body) is semidet.
%
%   The rule Id, as Call is to use it.

call_rule(goal(_), Id, Skeleton, Body) :-
    rule(Id, Skeleton, Body, _).
call_rule(adapted(Adapter, _), Id, Skeleton, Body) :-
    call(Adapter, rule(Id), Skeleton-Body).

clause_node(Call, Goal, Id, Node) :-
    call_rule(Call, Id, Skeleton, Whole),
    (   Whole = locals(_, BodyLocals, Body) -> true ; BodyLocals = [], Body = Whole ),
    match(Skeleton, Goal, Equations, []),
    (   Equations == []
    ->  Locals = BodyLocals, Inner = Body
    ;   head_locals(Id, Skeleton, Equations, HeadLocals),
        append(HeadLocals, BodyLocals, Locals),
        append(Equations, [Body], Parts),
        Inner = and(Parts)
    ),
    functor(Goal, Name, Arity),
    with_locals(Name/Arity, Locals, Inner, Clause),
    (   is_fact(Id) -> Node = fact(Clause) ; Node = Clause ).

head_locals(Id, Skeleton, Equations, Named) :-
    maplist(pattern, Equations, Patterns),
    term_variables(Patterns, Unmatched),
    (   Unmatched == []
    ->  Named = []
    ;   rule(Id, Skeleton, _, Names),
        named(Unmatched, Names, Named)
    ).

pattern(constraint(_ = Pattern), Pattern).

% Binds only the skeleton, which is known to unify: the call may be under a negation or a disjunction.
match(Shape, Term) -->
    (   { var(Shape) } -> { Shape = Term }
    ;   { var(Term) } -> [constraint(Term = Shape)]
    ;   { compound(Shape) }
    ->  { compound_name_arguments(Shape, Name, Shapes),
          compound_name_arguments(Term, Name, Terms)
        },
        match_all(Shapes, Terms)
    ;   []
    ).

match_all([], []) --> [].
match_all([Shape|Shapes], [Term|Terms]) -->
    match(Shape, Term),
    match_all(Shapes, Terms).

%!  shrunk_call(+Call, -Node) is semidet.
%
%   Node is Call with its recursion unfolded too, which needs each call to be smaller than the one
%   before: membership in a list of known length, say. Its negation is the exact complement.

shrunk_call(Call, neg(complement(Node))) :-
    most_shrinking_work(Most),
    shrunk([], work(Most), Call, Node).

shrunk(Callers, Work, Node, Shrunk) :-
    (   called_goal(Node, Goal),
        \+ inlinable(Goal)
    ->  goal_kind(Goal, clauses(_, _)),
        functor(Goal, Name, Arity),
        copy_term_nat(Goal, Plain),
        '$term_size'(Plain, _, Size),   % autoloading term_size/2 here would swallow a time-out
        (   memberchk(Name/Arity-Before, Callers) -> Size < Before ; true ),
        spend(Work, Size),
        definition(Node, Definition),
        shrunk([Name/Arity-Size|Callers], Work, Definition, Shrunk)
    ;   \+ is_effect(Node),
        parts(Node, Parts, Shrunk, NewParts),
        (   Node = opened(_, _) -> NewParts = Parts ; maplist(shrunk(Callers, Work), Parts, NewParts) )
    ).

spend(Work, Size) :-
    arg(1, Work, Left0),
    Left is Left0 - Size - 100,
    Left >= 0,
    nb_setarg(1, Work, Left).
