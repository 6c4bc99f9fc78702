:- module(setlog_complement,
          [ unfold_warily/3,            % +Read, -Node, -Trusted
            violation/4                 % +Types, +Node, -Violation, -Trusted
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms', [set_term/1]).
:- use_module('../syntax/nodes', [node_disjunction/2]).
:- use_module('../program/calls', [negation_partner/2, trusted_partner/2]).
:- use_module('../program/rules', [loaded_predicate/2]).
:- use_module('../program/unfold', [called_goal/2, definition/2, unfolded/3]).
:- use_module('../types/typing', [typed_node/5]).
:- use_module(solving).

/** <module> Negation that a proof can rest on

`neg` would not do: where a `let` has no value, or an argument has the wrong sort,
a claim and its `neg` are both false, and the proof would succeed.  So a claim is
violated wherever it does not hold.  An n_ predicate may be wrong, so it is used only
where the solver cannot negate.  Trusted is the ordered set of those that are.
*/

%!  unfold_warily(+Read, -Node, -Trusted:list) is det.

unfold_warily(Read, Node, Trusted) :-
    unfolded(Read, both, Automatic),
    partners(Read, Partners),
    (   ( Partners == [] ; negatable(Automatic) )
    ->  Node = Automatic,
        Trusted = []
    ;   unfolded(Read, pos, Node),
        Trusted = Partners
    ).

partners(Node, Partners) :-
    findall(Partner, trusted_partner(Node, Partner), Found),
    sort(Found, Partners).

%!  violation(+Types, +Node, -Violation, -Trusted:list) is det.
%
%   Violation holds exactly where Node, which is unfolded and typed, does not.

violation(Types, Node, Violation, Trusted) :-
    phrase(violation(Types-[], Node, Violation), Found),
    sort(Found, Trusted).

violation(Context, Node, Violation) -->
    (   { \+ negatable(complement(Node)), partners(neg(Node), [_|_]) },
        by_parts(Node, Context, Parted)
    ->  { Violation = Parted }
    ;   { Violation = complement(Node) }
    ).

by_parts(Node, Context, Violation) -->
    (   { Node = and(Nodes) }
    ->  foldl(violation(Context), Nodes, Violations),
        { node_disjunction(Violations, Violation) }
    ;   { Node = or(A, B) }
    ->  { Violation = and(Violations) },
        foldl(violation(Context), [A, B], Violations)
    ;   { Node = each(all, Control in Domain, [], and([]), Body), matches_one_way(Control) }
    ->  { copy_term(Control, Shape),
          Violation = or(complement(each(all, Shape in Domain, [], and([]), and([]))),
                         each(some, Control in Domain, [], and([]), Broken))
        },
        violation(Context, Body, Broken)
    ;   { Node = opened(Goal, _) ; called_goal(Node, Goal) }
    ->  call_by_parts(Node, Goal, Context, Violation)
    ).

matches_one_way(Control) :-
    \+ ( sub_term(Part, Control), nonvar(Part), set_term(Part) ).

call_by_parts(Call, Goal, Types-Callers, Violation) -->
    (   { negation_partner(Goal, Partner) }
    ->  { functor(Partner, Name, Arity),
          (   Types == untyped
          ->  unfold_warily(goal(Partner), Violation, Trusted)
          ;   typed_node(Types, finite, [], goal(Partner), Violation),
              partners(Violation, Trusted)
          )
        },
        [Name/Arity],
        Trusted
    ;   { functor(Goal, Name, Arity),
          \+ memberchk(Name/Arity, Callers),
          ( Call = opened(_, Body) -> true ; loaded_predicate(Goal, _), definition(Call, Body) )
        },
        violation(Types-[Name/Arity|Callers], Body, Violation)
    ).
