:- module(setlog_divisors,
          [ called_with_zero/1          % +Node
          ]).

/** <module> Divisors that are zero when a goal is called

The core raises an error for those, and takes a zero that its search chooses for false. The interpreter
binds variables between its posts, so it has to tell the two apart before it starts.
*/

:- use_module('../syntax/arithmetic', [divisor/2]).
:- use_module('../syntax/nodes', [sub_node/2]).
:- use_module('../program/calls', [reached_goal/2]).
:- use_module('../program/rules', [cached/4, divides/1, goal_kind/2, rule/4]).

%!  called_with_zero(+Node) is semidet.
%
%   A divisor is zero in Node, or in a clause that it passes its arguments to. Recursion is not followed.

called_with_zero(Node) :-
    \+ \+ zero_in(Node, [], seen(none)).

zero_in(Node, Callers, Seen) :-
    sub_node(Node, Part),
    (   ( Part = constraint(Constraint) ; Part = result(_, Constraint) )
    ->  divisor(Constraint, Divisor),
        ground(Divisor),
        catch(Divisor =:= 0, error(_, _), fail)
    ;   Part = goal(Goal),
        functor(Goal, Name, Arity),
        \+ memberchk(Name/Arity, Callers),
        cached(Goal, reaches_division, reaches_division(Goal), true),
        copy_term_nat(Goal, Call),
        is_new(Call, Seen),
        goal_kind(Call, clauses(Id, Lookup)),
        call(Lookup),
        rule(Id, Call, Body, _),
        zero_in(Body, [Name/Arity|Callers], Seen)
    ).

reaches_division(Goal, Reaches) :-
    (   reached_goal(goal(Goal), Other), divides(Other) -> Reaches = true ; Reaches = false ).

is_new(Call, Seen) :-
    (   arg(1, Seen, none) -> trie_new(New), nb_setarg(1, Seen, New) ; true ),
    arg(1, Seen, Trie),
    trie_insert(Trie, Call).
