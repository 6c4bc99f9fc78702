:- module(setlog_type_constraints,
          [ typed_formula/6             % +Formula, +Free, +Typing, +Findings, +Extent, -Typed
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module('../ops').
:- use_module(forms).
:- use_module(infer).
:- use_module(signatures).

/** <module> Types as constraints for the solver

The solver knows no types, so "X has type T" is said in its own language.  A
variable whose value is computed from typed ones needs no constraint and gets
none: that keeps formulas small, and keeps a clause's locals fit for negation.
*/

%!  typed_formula(+Formula, +Free:list, +Typing:list, +Findings:list, +Extent,
%!                -Typed) is det.
%
%   Typed is Formula with the variables Free and its existential variables
%   held to their types.  Typing and Findings come from infer_types/5.  Extent
%   `finite` states only what finite types add; `full` makes every solution
%   well typed.

typed_formula(Formula, Free, Typing, Findings, Extent, Typed) :-
    How = how(Typing, Findings, Extent),
    include(constrainable(How), Free, Open),
    constrain_locals(How, Formula, Inner),
    constraints_for(Open, How, Formula, Constraints),
    append(Constraints, [Inner], Conjuncts),
    conjunction(Conjuncts, Typed).

constrainable(How, Variable) :-
    variable_constraint(How, Variable, Constraint),
    Constraint \== true.

variable_constraint(How, Variable, Constraint) :-
    How = how(Typing, _, _),
    (   variable_type(Typing, Variable, Type)
    ->  has_type(How, Variable, Type, Constraint)
    ;   Constraint = true
    ).

constraints_for(Open0, How, Formula, Constraints) :-
    uncomputed(Formula, Open0, Open),
    (   Open = [Variable|Rest]
    ->  variable_constraint(How, Variable, Constraint),
        Constraints = [Constraint|More],
        constraints_for(Rest, How, Formula, More)
    ;   Constraints = []
    ).

constrain_locals(How, Formula, Typed) :-
    (   connective(Formula, Parts, Typed, TypedParts)
    ->  maplist(constrain_locals(How), Parts, TypedParts)
    ;   existential(Formula, Locals, Body, Typed, TypedBody)
    ->  constrain_locals(How, Body, Inner),
        free_variables(Inner, Used),
        include(among(Used), Locals, Occurring),
        include(constrainable(How), Occurring, Open),
        constrain_in_branches(How, Open, Inner, TypedBody)
    ;   quantifier(Formula, Kind, Binders, Parameters, Body, Definitions),
        constrain_locals(How, Body, Inner),
        constrain_defined(How, Formula, Parameters, Definitions, Defining),
        Inner-Defining \== Body-Definitions
    ->  Typed =.. [Kind, Binders, Parameters, Inner, Defining]
    ;   subsumes_term(let(_,_,_), Formula)
    ->  Formula = let(Variables, Definitions, Body),
        Typed = let(Variables, Defining, Inner),
        constrain_defined(How, Formula, Variables, Definitions, Defining),
        constrain_locals(How, Body, Inner)
    ;   Typed = Formula
    ).

% The variables of a `let` or a quantifier that its Definitions do not compute.
constrain_defined(how(_, Findings, Extent), Formula, Variables, Definitions, Typed) :-
    (   term_variables(Variables, [First|Others]),
        member(inside(Goal, Typing), Findings),
        Goal == Formula,
        How = how(Typing, Findings, Extent),
        include(constrainable(How), [First|Others], Open),
        constraints_for(Open, How, Definitions, [Constraint|Constraints])
    ->  conjunction([Definitions, Constraint|Constraints], Typed)
    ;   Typed = Definitions
    ).

% A local is constrained only in the branches that use it.
constrain_in_branches(How, Locals, Formula, Typed) :-
    term_variables(Formula, Used),
    include(among(Used), Locals, Open),
    (   Open == []
    ->  Typed = Formula
    ;   disjuncts(Formula, Branches),
        Branches = [_,_|_]
    ->  maplist(constrain_in_branches(How, Open), Branches, TypedBranches),
        disjunction(TypedBranches, Typed)
    ;   constraints_for(Open, How, Formula, Constraints),
        conjunction([Formula|Constraints], Typed)
    ).

%   uncomputed(+Formula, +Open0, -Open)
%
%   Open are the variables of Open0 that Formula does not compute from the
%   variables outside Open0.

uncomputed(Formula, Open0, Open) :-
    compute(Formula, Open0, Open1),
    (   Open1 == Open0
    ->  Open = Open0
    ;   uncomputed(Formula, Open1, Open)
    ).

compute(Formula, Open0, Open) :-
    (   ( Open0 == [] ; var(Formula) )
    ->  Open = Open0
    ;   Formula = (A & B)
    ->  compute(A, Open0, Open1),
        compute(B, Open1, Open)
    ;   Formula = (A or B)
    ->  uncomputed(A, Open0, Left),
        uncomputed(B, Open0, Right),
        append(Left, Right, Either),
        include(among(Either), Open0, Open)
    ;   existential(Formula, Locals, Body, _, _)
    ->  append(Open0, Locals, Open1),
        uncomputed(Body, Open1, Open2),
        exclude(among(Locals), Open2, Open)
    ;   computes(Formula, Result, Inputs),
        term_variables(Inputs, Needed),
        \+ ( member(Variable, Needed), among(Open0, Variable) ),
        free_variables(Result, Computed),
        exclude(among(Computed), Open0, Open),
        Open \== Open0
    ->  true
    ;   Open = Open0
    ).

computes(Left = Right, Result, Input) :-
    member(Result-Input, [Left-Right, Right-Left]),
    pattern(Result).
computes(Element in Set, Element, Set) :-
    pattern(Element).
computes(Constraint, Result, Inputs) :-
    result_argument(Constraint, Result, Inputs),
    pattern(Result).

% The value of cp(A,{}) or of a ris says nothing about the variables in it.
pattern(Term) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        \+ memberchk(Name, [cp, int, ris]),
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
