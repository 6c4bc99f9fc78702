:- module(setlog_implied,
          [ without_burdens/3           % +Place, +Node, -Lighter
          ]).

/** <module> Facts that help a proof, except where they would have to be proved

A definition of the standard library may state what already follows from it, by a call of '$implied'/1.
Leaving that out changes no meaning. An exact complement would have to refute it, so there it goes.
It stays if the complement of the call can be had from its negation.
*/

:- use_module(library(apply), [maplist/3, partition/4]).
:- use_module(library(lists), [member/2]).
:- use_module('../syntax/nodes', [node_disjunction/2, parts/4]).
:- use_module(calls, [inlinable/1]).
:- use_module(rules, [own_predicate/1]).
:- use_module(sequences, [sequence_operator/1]).
:- use_module(unfold, [unfolded/3]).

%!  without_burdens(+Place, +Node, -Lighter) is det.
%
%   Node is unfolded. Its Place is `stated`, `negated` or `complemented`.

without_burdens(Place, Node, Lighter) :-
    (   Place == complemented,
        Node = opened('$implied'(_), _)
    ->  Lighter = and([])
    ;   Place == stated,
        Node = complement(Claim),
        claims_operator(Claim)
    ->  complement_in_parts(Claim, Lighter)
    ;   place_of_parts(Place, Node, Inner),
        parts(Node, Parts, Lighter, NewParts),
        maplist(without_burdens(Inner), Parts, NewParts)
    ).

place_of_parts(Place, Node, Inner) :-
    (   ( Place == complemented ; takes_complement(Node, Place) )
    ->  Inner = complemented
    ;   Node = neg(_)
    ->  opposite(Place, Inner)
    ;   Inner = Place
    ).

takes_complement(complement(_), _).
takes_complement(ris(_, _, _, _, _), _).
takes_complement(general(_, _), _).
takes_complement(locals(_, _, _), negated).
takes_complement(each(_, _, [_|_], _, _), negated).

opposite(stated, negated).
opposite(negated, stated).

% An operator on sequences is among the cases and conjuncts of a claim, outside any binder.
claims_operator(opened(Goal, Body)) :-
    (   is_operator(Goal) -> true ; claims_operator(Body) ).
claims_operator(or(A, B)) :-
    (   claims_operator(A) -> true ; claims_operator(B) ).
claims_operator(and(Claims)) :-
    member(Claim, Claims),
    claims_operator(Claim),
    !.

is_operator(Goal) :-
    functor(Goal, Name, Arity),
    once(sequence_operator(Name/Arity)),
    \+ own_predicate(Goal),
    inlinable(Goal).

% An operator and its negation are both false only where an argument is ill-sorted, or holds a term that is.
complement_in_parts(opened(Goal, Body), Complement) :-
    (   is_operator(Goal)
    ->  unfolded(goal(Goal), both, opened(_, Definition)),
        Definition = let(Sizes, Sorts, _),
        Complement = or(neg(Definition), complement(let(Sizes, Sorts, constraint(Goal = Goal))))
    ;   complement_in_parts(Body, Complement)
    ).
complement_in_parts(or(A, B), and(Complements)) :-
    maplist(light_complement, [A, B], Complements).
complement_in_parts(and(Claims), Complement) :-
    partition(claims_operator, Claims, Operators, Others),
    maplist(light_complement, [and(Others)|Operators], Complements),
    node_disjunction(Complements, Complement).

light_complement(Claim, Complement) :-
    without_burdens(stated, complement(Claim), Complement).
