:- module(setlog_type_constraints,
          [ constrained/5               % +Node, +Free, +Types, +Extent, -Typed
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms', [conjunction/2, disjunction/2]).
:- use_module('../syntax/nodes').
:- use_module('../syntax/reader', [goal_node/2]).
:- use_module('../syntax/variables', [among/2, shared_variables/3]).
:- use_module('../syntax/vocabulary', [function/4]).
:- use_module('../program/calls', [pure_node/1]).
:- use_module(infer, [variable_type/3]).

/** <module> Types as constraints for the solver

The solver knows no types, so "X has type T" is said in its own language.  A
variable whose value is computed from typed ones needs no constraint and gets
none: that keeps formulas small, and keeps a clause's locals fit for negation.
*/

%!  constrained(+Node, +Free:list, +Types, +Extent, -Typed) is det.
%
%   Typed is Node with the variables Free, and those that it binds, held to their
%   types.  Types is types(Typing, Findings), from infer_types/5.  Extent is `finite`
%   or `full`.

constrained(Node, Free, types(Typing, Findings), Extent, Typed) :-
    How = how(Typing, Findings, Extent),
    map_nodes(with_bound_typed(How), Node, Inner),
    constraints_for(Free, How, Node, Constraints),
    (   Constraints == []
    ->  Typed = Inner
    ;   append(Constraints, [Inner], Conjuncts),
        Typed = and(Conjuncts)
    ).

% A control expression takes its values from a domain, which has its type already.
with_bound_typed(How, locals(Who, Named, Body), locals(Who, Named, Typed)) :-
    term_variables(Named, Locals),
    in_branches(How, Locals, Body, Typed).
with_bound_typed(How, let(Variables, Defs, Body), let(Variables, Typed, Body)) :-
    with_types(How, Variables, Defs, Typed).
with_bound_typed(How, each(Extent, Binder, Params, Defs0, Body0), each(Extent, Binder, Params, Defs, Body)) :-
    with_parameters(How, Params, Defs0-Body0, Defs-Body).
with_bound_typed(How, ris(Binder, Params, Defs0, Filter0, Value), ris(Binder, Params, Defs, Filter, Value)) :-
    with_parameters(How, Params, Defs0-Filter0, Defs-Filter).

% Types must not make a functional section where there was none: that is taken for a function.
with_parameters(How, Params, Defs0-Body0, Defs-Body) :-
    term_variables(Params, Variables),
    (   Defs0 == and([])
    ->  Defs = Defs0,
        with_types(How, Variables, Body0, Body)
    ;   Body = Body0,
        with_types(How, Variables, Defs0, Defs)
    ).

% A local is constrained only in the branches that use it.
in_branches(How, Locals, Node, Typed) :-
    include(has_constraint(How), Locals, Constrainable),
    (   Constrainable == []
    ->  Typed = Node
    ;   node_disjuncts(Node, Branches),
        maplist(in_branch(How, Constrainable), Branches, TypedBranches),
        node_disjunction(TypedBranches, Typed)
    ).

in_branch(How, Locals, Node, Typed) :-
    free_variables(Node, Used),
    shared_variables(Locals, Used, Occurring),
    with_types(How, Occurring, Node, Typed).

% What runs in order has to know the types before it starts.
with_types(How, Variables, Node, Typed) :-
    constraints_for(Variables, How, Node, Constraints),
    (   Constraints == []
    ->  Typed = Node
    ;   pure_node(Node)
    ->  Typed = and([Node|Constraints])
    ;   append(Constraints, [Node], Conjuncts),
        Typed = and(Conjuncts)
    ).

has_constraint(How, Variable) :-
    variable_constraint(How, Variable, Constraint),
    Constraint \== true.

variable_constraint(How, Variable, Constraint) :-
    How = how(Typing, _, _),
    (   variable_type(Typing, Variable, Type)
    ->  has_type(How, Variable, Type, Constraint)
    ;   Constraint = true
    ).

constraints_for(Variables, How, Node, Constraints) :-
    include(has_constraint(How), Variables, Open),
    uncomputed_constraints(Open, How, Node, Constraints).

uncomputed_constraints(Open0, How, Node, Constraints) :-
    uncomputed(Node, Open0, Open),
    (   Open = [Variable|Rest]
    ->  variable_constraint(How, Variable, Formula),
        goal_node(Formula, Constraint),
        Constraints = [Constraint|More],
        uncomputed_constraints(Rest, How, Node, More)
    ;   Constraints = []
    ).

%   uncomputed(+Node, +Open0, -Open)
%
%   Open are the variables of Open0 that Node does not compute from the
%   variables outside Open0.

uncomputed(Node, Open0, Open) :-
    compute(Node, Open0, Open1),
    (   Open1 == Open0
    ->  Open = Open0
    ;   uncomputed(Node, Open1, Open)
    ).

compute(Node, Open0, Open) :-
    (   Open0 == []
    ->  Open = Open0
    ;   Node = and(Nodes)
    ->  foldl(compute, Nodes, Open0, Open)
    ;   Node = or(A, B)
    ->  uncomputed(A, Open0, Left),
        uncomputed(B, Open0, Right),
        append(Left, Right, Either),
        include(among(Either), Open0, Open)
    ;   inner_unknowns(Node, Open0, Locals, Body)
    ->  append(Open0, Locals, Open1),
        uncomputed(Body, Open1, Open2),
        exclude(among(Locals), Open2, Open)
    ;   ( Node = constraint(Constraint) ; Node = result(_, Constraint) ),
        computes(Constraint, Result, Inputs),
        shared_variables(Open0, Inputs, []),
        term_variables(Result, Computed),
        exclude(among(Computed), Open0, Open),
        Open \== Open0
    ->  true
    ;   Open = Open0
    ).

inner_unknowns(opened(_, Body), _, [], Body).
inner_unknowns(fact(Body), _, [], Body).
inner_unknowns(locals(_, Named, Body), _, Locals, Body) :-
    term_variables(Named, Locals).
inner_unknowns(named(Name, Set, Body), Open, Unknown, Body) :-
    free_variables(Set, Inputs),
    ( shared_variables(Open, Inputs, []) -> Unknown = [] ; Unknown = [Name] ).

computes(Left = Right, Result, Input) :-
    member(Result-Input, [Left-Right, Right-Left]),
    pattern(Result).
computes(Element in Set, Element, Set) :-
    pattern(Element).
computes(Constraint, Result, Inputs) :-
    function(Constraint, _, Result, Inputs),
    pattern(Result).

% The value of cp(A,{}) or of int(2,N) says nothing about the variables in it.
pattern(Term) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        \+ memberchk(Name, [cp, int]),
        maplist(pattern, Arguments)
    ;   true
    ).

has_type(How, Term, Type, Constraint) :-
    (   ( var(Type) ; How = how(_, _, finite), \+ finite(Type) )
    ->  Constraint = true
    ;   shape(Type, How, Term, Constraint)
    ).

shape(Type, How, Term, Constraint) :-
    How = how(_, Findings, _),
    (   Type == int,
        memberchk(unevaluated(_,_), Findings)
    ->  Constraint = true               % X = Y+1 makes X a term, not an integer
    ;   atom(Type)
    ->  usual_value(Type, Term, Usual),
        findall(Type:Name, member(unusual(Type:Name), Findings), Found),
        sort(Found, Unusual),
        maplist(equation(Term), Unusual, Others),
        disjunction([Usual|Others], Constraint)
    ;   Type = set(ElementType)
    ->  has_type(How, Element, ElementType, Each),
        (   Each == true
        ->  Constraint = set(Term)
        ;   Constraint = foreach(Element in Term, Each)
        )
    ;   Type = sum(Constants),
        maplist(atom, Constants)
    ->  comma_list(Listed, Constants),
        Constraint = (Term in {Listed})
    ;   Type = sum(Alternatives)
    ->  maplist(alternative(How, Term), Alternatives, Choices),
        disjunction(Choices, Constraint)
    ;   is_list(Type)
    ->  structure(How, Term, Components, Components, Type, Constraint)
    ;   Constraint = true
    ).

usual_value(int, Term, integer(Term)) :-
    !.
usual_value(str, Term, is_string(Term)) :-
    !.
usual_value(Basic, Term, exists([Name], Term = Basic:Name & is_atom(Name))).

equation(Left, Right, Left = Right).

alternative(How, Term, Alternative, Constraint) :-
    (   atom(Alternative)
    ->  Constraint = (Term = Alternative)
    ;   Alternative =.. [Name|Types],
        same_length(Types, Components),
        Structure =.. [Name|Components],
        structure(How, Term, Structure, Components, Types, Constraint)
    ).

structure(How, Term, Structure, Components, Types, exists(Components, Body)) :-
    same_length(Types, Components),
    maplist(has_type(How), Components, Types, Constraints),
    conjunction([Term = Structure|Constraints], Body).

%   finite(+Type)
%
%   Type has a part with finitely many values or constructors.

finite(Type) :-
    nonvar(Type),
    (   Type = set(Element)
    ->  finite(Element)
    ;   Type = sum(_)
    ->  true
    ;   is_list(Type),
        once(( member(Component, Type), finite(Component) ))
    ).
