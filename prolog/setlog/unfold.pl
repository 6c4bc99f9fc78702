:- module(setlog_unfold,
          [ unfold/2,                   % +Goal, -Formula
            unfold_automatic/2,         % +Goal, -Formula
            pure_formula/1,             % +Formula
            node_formula/2,             % +Node, -Formula
            shrinking_formula/2,        % +Node, -Formula
            set_formula/2,              % +Set, -Term
            conjunction/2               % +Formulas, -Formula
          ]).

/** <module> Unfolding predicates into one formula for the core

A predicate becomes the disjunction of its clauses, so that the deciding engine
sees all cases at once. Negation is left to the core, except where the program
has an n_ predicate. That needs the polarity of each call: `pos`, `neg`, or
`both` (in the filter of a set, for one).
*/

:- use_module(library(lists), [append/3]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(ops).
:- use_module(calls).
:- use_module(compile, [compile_goal/4]).
:- use_module(core, [elements_set/2]).
:- use_module(rules, [active_rule/5, goal_kind/2, rule/5]).
:- use_module(sorts, [non_numbers/3]).
:- use_module(variables).

%!  unfold(+Goal, -Formula) is det.
%!  unfold_automatic(+Goal, -Formula) is det.
%
%   Formula is Goal with its predicates unfolded, or Goal itself if it is impure
%   or recursive. unfold_automatic/2 makes no use of n_ predicates.
%
%   @error existence_error(procedure, Name/Arity)

unfold(Goal, Formula) :-
    unfold(Goal, pos, Formula).

unfold_automatic(Goal, Formula) :-
    unfold(Goal, both, Formula).

unfold(Goal, Polarity, Formula) :-
    compile_goal(Goal, Goal, [], Node),
    check_calls(Node, Goal, []),
    (   pure_node(Node),
        formula(Node, Polarity, inline, Unfolded)
    ->  Formula = Unfolded
    ;   Formula = Goal
    ).

%!  pure_formula(+Formula) is semidet.
%
%   Formula unfolds to something that the core can take whole.

pure_formula(Formula) :-
    compile_goal(Formula, Formula, [], Node),
    pure_node(Node).

%!  node_formula(+Node, -Formula) is det.
%
%   Node must be pure.

node_formula(Node, Formula) :-
    formula(Node, pos, inline, Formula).

%!  shrinking_formula(+Node, -Formula) is semidet.
%
%   Also unfolds recursion, as long as each call is smaller than the one before:
%   membership in a list of known length, say.

shrinking_formula(Node, Formula) :-
    call_with_inference_limit(once(formula(Node, pos, callers([]), Formula)), 2000000, Outcome),
    Outcome \== inference_limit_exceeded.

%!  set_formula(+Set, -Term) is det.
%
%   The term for a pure intensional set of a sets/2 node.

set_formula(Set, Term) :-
    set_formula(Set, inline, Term).

formula(constraint(Constraint), _, _, F) :-
    (   non_numbers(Constraint, General, Equations)
    ->  maplist(arg(1), Equations, Operands),
        conjunction(Equations, Defs),
        F = let(Operands, Defs, General)
    ;   F = Constraint
    ).
formula(result(_, Constraint), Polarity, How, F) :-
    formula(constraint(Constraint), Polarity, How, F).
formula(and(Nodes), Polarity, How, F) :-
    maplist(formula_of(Polarity, How), Nodes, Fs),
    conjunction(Fs, F).
formula(or(A, B), Polarity, How, FA or FB) :-
    formula(A, Polarity, How, FA),
    formula(B, Polarity, How, FB).
formula(neg(A), Polarity, How, neg F) :-
    opposite(Polarity, Opposite),
    formula(A, Opposite, How, F).
formula(complement(_, A), _, How, '$complement'(F)) :-
    formula(A, both, How, F).
formula(ordered(A), Polarity, How, F) :-
    formula(A, Polarity, How, F).
formula(control(Control, _, A), Polarity, How, delay(F, false)) :-
    Control == delay(constraint(false)),
    formula(A, Polarity, How, F).
formula(let(Vars, Defs, A), Polarity, How, let(Vars, FD, F)) :-
    asserted(Polarity, Asserted),
    formula(Defs, Asserted, How, FD),
    formula(A, Polarity, How, F).
formula(locals(Who, Named, _, A), Polarity, How, F) :-
    formula(A, Polarity, How, Inner),
    with_locals(Named, Who, Inner, F).
formula(each(Name, Domain, Closure), Polarity0, How, F) :-
    (   memberchk(Name, [nforeach, nexists]) -> opposite(Polarity0, Polarity) ; Polarity = Polarity0 ),
    part_formulas(Closure, Polarity, How, part(Control, Params, Defs, Body, _)),
    (   Params-Defs == []-true
    ->  F =.. [Name, Control in Domain, Body]
    ;   F =.. [Name, Control in Domain, Params, Body, Defs]
    ).
formula(sets(Sets, A), Polarity, How, F) :-
    foldl(name_set(How), Sets, Fs, [Inner]),
    formula(A, Polarity, How, Inner),
    conjunction(Fs, F).
formula(goal(Goal), Polarity, How, F) :-
    (   Polarity == neg,
        negation_partner(Goal, Partner),
        inlinable(Partner)
    ->  definition(Partner, pos, inline, Negation),
        F = (neg Negation)
    ;   entering(How, Goal, Inside),
        definition(Goal, Polarity, Inside, F)
    ).

formula_of(Polarity, How, Node, F) :-
    formula(Node, Polarity, How, F).

opposite(pos, neg).
opposite(neg, pos).
opposite(both, both).

% The polarity of definitions, which hold even when their formula is negated.
asserted(Polarity, Asserted) :-
    (   Polarity == both -> Asserted = both ; Asserted = pos ).

part_formulas(Closure, Polarity, How, part(Control, Params, Defs, Body, Pattern)) :-
    instance_of(Closure, part(Control, Params, DefsNode, BodyNode, Pattern)),
    formula(DefsNode, both, How, Defs),
    formula(BodyNode, Polarity, How, Body).

% The name of a set is a plain variable, unless a pattern that holds it has been matched.
name_set(How, Name-Set) -->
    { set_formula(Set, How, Term) },
    (   { var(Name), \+ attvar(Name) } -> { Name = Term } ; [Name = Term] ).

set_formula(ris(Domain, Closure), How, ris(Control in Domain, Params, Filter, Pattern, Defs)) :-
    part_formulas(Closure, both, How, part(Control, Params, Defs, Filter, Pattern)).
set_formula(gis(Closure), How, {Member:Formula}) :-
    part_formulas(Closure, both, How, part(Member, _, _, Formula, _)).

entering(inline, _, inline).
entering(callers(Callers), Goal, callers([Name/Arity-Size|Callers])) :-
    functor(Goal, Name, Arity),
    copy_term_nat(Goal, Plain),
    '$term_size'(Plain, _, Size),       % autoloading term_size/2 here would swallow a time-out
    (   memberchk(Name/Arity-Before, Callers) -> Size < Before ; true ).

definition(Goal, Polarity, How, Formula) :-
    copy_term_nat(Goal, Probe),
    goal_kind(Probe, clauses(Id, Lookup)),
    findall(Id, Lookup, Ids),
    (   fact_table(Goal),
        Ids = [_, _|_],
        maplist(ground_fact, Ids, Rows)
    ->  Goal =.. [_|Arguments],
        elements_set(Rows, Table),
        Formula = (Arguments in Table)
    ;   maplist(clause_formula(Goal, Polarity, How), Ids, Formulas),
        disjunction(Formulas, Formula)
    ).

ground_fact(Id, Arguments) :-
    rule(Id, Head, and([]), _, _),
    ground(Head),
    Head =.. [_|Arguments].

clause_formula(Goal, Polarity, How, Id, Formula) :-
    active_rule(Id, Skeleton, Node, BodyLocals, Names),
    match(Skeleton, Goal, Equations, []),
    maplist(arg(2), Equations, Patterns),
    term_variables(Patterns, Unmatched),
    named(Unmatched, Names, HeadLocals),
    append(HeadLocals, BodyLocals, Locals),
    formula(Node, Polarity, How, Body),
    append(Equations, [Body], Parts),
    conjunction(Parts, Inner),
    functor(Goal, Name, Arity),
    with_locals(Locals, Name/Arity, Inner, Formula).

% Binds only the skeleton, which is known to unify: the call may be under a negation or a disjunction.
match(Shape, Term) -->
    (   { var(Shape) } -> { Shape = Term }
    ;   { var(Term) } -> [Term = Shape]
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

with_locals([], _, Formula, Formula).
with_locals([Local|Locals], Who, Formula, '$locals'(Who, [Local|Locals], Formula)).

%!  conjunction(+Formulas:list, -Formula) is det.

conjunction([], true).
conjunction([First|Rest], Formula) :-
    (   ( Rest == [] ; Rest == [true] )
    ->  Formula = First
    ;   Formula = (First & Others),
        conjunction(Rest, Others)
    ).

% Balanced, so that many clauses make no deep term.
disjunction(Formulas, Formula) :-
    length(Formulas, Count),
    (   Count =:= 0 -> Formula = false
    ;   Count =:= 1 -> Formulas = [Formula]
    ;   Half is Count // 2,
        length(Front, Half),
        append(Front, Back, Formulas),
        disjunction(Front, Left),
        disjunction(Back, Right),
        Formula = (Left or Right)
    ).
