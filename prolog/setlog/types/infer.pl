:- module(setlog_infer,
          [ infer_types/5,              % +Formula, +Context, +Known, -Typing, -Findings
            variable_type/3             % +Typing, +Variable, -Type
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../ops').
:- use_module(declarations).
:- use_module(forms).
:- use_module(signatures).

/** <module> Type inference for formulas

Each variable starts with an unknown type, which its declarations and uses fill
in by unification.  The declarations of a scope are read first, so that a
mismatch is blamed on the use.  The grammar rules collect findings:

  - error(Goal, Problem)
  - unevaluated(Goal, Term): arithmetic stands where it is not evaluated
  - unusual(Type:Name): a constant such as `id:1` or `str:a`
  - untyped(Goal): a call that has no signature
  - inside(Goal, Typing): the types within a quantifier or `let`

Goal is the very subterm of the formula, so that its place can be found.
*/

%!  infer_types(+Formula, +Context, +Known:list, -Typing:list, -Findings:list) is det.
%
%   Known pairs terms with their types.  Typing pairs each variable with its
%   type.  Context is context(Owner, TypeVariables), where Owner gets the sum
%   types that Formula declares, and TypeVariables is `any` or pairs each
%   permitted type variable with its meaning.

infer_types(Formula, context(Owner, Permitted), Known, Typing, Findings) :-
    pairs_keys(Known, Terms),
    with_fresh_types(Terms-Formula, [], Typing),
    (   Permitted == any
    ->  with_fresh_types(Formula, [], TypeVariables)
    ;   TypeVariables = Permitted
    ),
    Scope = scope(Typing, Owner, TypeVariables),
    phrase(( known(Known, Scope), scoped(Formula, Scope) ), Findings).

known([], _) --> [].
known([Term-Type|Known], Scope) -->
    expect(Term, Scope, Term, Type),
    known(Known, Scope).

with_fresh_types(Term, Outer, Typing) :-
    term_variables(Term, Variables),
    pairs_keys(Fresh, Variables),
    append(Fresh, Outer, Typing).

inner_scope(Bound, scope(Outer, Owner, TypeVariables), scope(Inner, Owner, TypeVariables)) :-
    with_fresh_types(Bound, Outer, Inner).

%!  variable_type(+Typing:list, +Variable, -Type) is semidet.

variable_type([Key-Known|Typing], Variable, Type) :-
    (   Key == Variable
    ->  Type = Known
    ;   variable_type(Typing, Variable, Type)
    ).

scoped(Formula, Scope) -->
    declarations(Scope, Formula),
    formula(Scope, Formula).

declarations(Scope, Formula) -->
    (   { parts(Formula, Parts) }
    ->  each(declarations(Scope), Parts)
    ;   { nonvar(Formula), Formula = dec(Declared, Expression) }
    ->  { catch(declared_type(Scope, Expression, Type),
                error(setlog_type_errors([problem(_, _, Problem)]), _),
                true)
        },
        (   { nonvar(Problem) }
        ->  [error(Formula, Problem)]
        ;   { is_list(Declared) }
        ->  each(declaration(Formula, Scope, Type), Declared)
        ;   declaration(Formula, Scope, Type, Declared)
        )
    ;   []
    ).

parts(Formula, Parts) :-
    (   connective(Formula, Parts, _, _)
    ->  true
    ;   existential(Formula, _, Body, _, _),
        Parts = [Body]
    ).

declared_type(scope(_, Owner, TypeVariables), Expression, Type) :-
    term_variables(Expression, Variables),
    (   maplist(variable_type(TypeVariables), Variables, Meanings)
    ->  declare_sums(Owner, Expression),
        expand_type(Expression, General),
        copy_term_nat(Variables-General, Meanings-Type)
    ;   ill_typed(type_variable)
    ).

% An unfolded call puts its actual arguments into the declarations of the body.
declaration(Goal, Scope, Type, Term) -->
    expect(Goal, Scope, Term, Type).

each(_, []) --> [].
each(Rule, [Item|Items]) -->
    call(Rule, Item),
    each(Rule, Items).

formula(Scope, Formula) -->
    (   { \+ callable(Formula) ; Formula = dec(_,_) ; Formula == true ; Formula == false }
    ->  []
    ;   { parts(Formula, Parts) }
    ->  each(formula(Scope), Parts)
    ;   { quantifier(Formula, _, Binders, Parameters, Body, Definitions) }
    ->  binders(Binders, Scope, Outer),
        { inner_scope(Parameters, Outer, Inner) },
        inside(Formula, Inner),
        scoped(Definitions & Body, Inner)
    ;   { Formula = let(Variables, Definitions, Body) }
    ->  { inner_scope(Variables, Scope, Inner) },
        inside(Formula, Inner),
        scoped(Definitions & Body, Inner)
    ;   { Formula = (Set is Term), set_term(Term) }
    ->  arguments(Formula, Scope, [Set,Term], [set(Element),set(Element)])
    ;   { goal_signature(Formula, Signature) }
    ->  { Formula =.. [_|Arguments], Signature =.. [_|Types] },
        arguments(Formula, Scope, Arguments, Types)
    ;   [untyped(Formula)]
    ).

inside(Goal, scope(Typing, _, _)) -->
    [inside(Goal, Typing)].

binders([], Scope, Scope) --> [].
binders([Binder|Binders], Outer, Scope) -->
    { Binder = (Pattern in Set) },
    expect(Binder, Outer, Set, set(Element)),
    { inner_scope(Pattern, Outer, Inner) },
    expect(Binder, Inner, Pattern, Element),
    binders(Binders, Inner, Scope).

goal_signature(Goal, Signature) :-
    functor(Goal, Name, Arity),
    (   constraint_signature(Goal, Signature)
    ->  true
    ;   predicate_signature(Name/Arity, Signature, _)
    ->  true
    ;   functor(Signature, Name, Arity),
        library_signature(Signature)
    ).

set_term(Term) :-
    nonvar(Term),
    (   extension(Term, _, _)
    ->  true
    ;   comprehension(Term, _, _, _, _, _)
    ->  true
    ;   memberchk(Term, [{}, cp(_,_), int(_,_)])
    ).

arguments(_, _, [], []) --> [].
arguments(Goal, Scope, [Term|Terms], [Type|Types]) -->
    (   { Type == value(int) }
    ->  expression(Goal, Scope, Term)
    ;   { subsumes_term(list(_), Type) }
    ->  { Type = list(Element) },
        sequence(Goal, Scope, Term, Element)
    ;   expect(Goal, Scope, Term, Type)
    ),
    arguments(Goal, Scope, Terms, Types).

% A list of the standard library is a product whose components have one type.
sequence(Goal, Scope, Term, Element) -->
    (   { is_list(Term) }
    ->  each(element(Goal, Scope, Element), Term)
    ;   term(Goal, Scope, Term, _, Found),
        (   { var(Found) ; maplist(unify_with_occurs_check(Element), Found) }
        ->  []
        ;   mismatch(Goal, Term, Found, list(Element))
        )
    ).

element(Goal, Scope, Type, Term) -->
    expect(Goal, Scope, Term, Type).

expression(Goal, Scope, Term) -->
    (   { operation(Term, Operands) }
    ->  each(expression(Goal, Scope), Operands)
    ;   expect(Goal, Scope, Term, int)
    ).

operation(Term, Operands) :-
    compound(Term),
    compound_name_arguments(Term, Name, Operands),
    length(Operands, Arity),
    memberchk(Name/Arity, [(+)/2, (-)/2, (*)/2, (div)/2, (mod)/2, (-)/1, (+)/1]).

expect(Goal, Scope, Term, Expected) -->
    term(Goal, Scope, Term, Expected, Found),
    (   { unify_with_occurs_check(Found, Expected) }
    ->  []
    ;   mismatch(Goal, Term, Found, Expected)
    ).

% The types are copied because later goals may still fill in their variables.
mismatch(Goal, Term, Found0, Expected0) -->
    { copy_term(Found0-Expected0, Found-Expected) },
    [error(Goal, mismatch(Term, Found, Expected))].

%   term(+Goal, +Scope, +Term, ?Expected, -Found)//
%
%   Expected is passed down where its shape fits, so that the innermost wrong
%   subterm is the one reported.

term(Goal, Scope, Term, Expected, Found) -->
    (   { var(Term) }
    ->  { Scope = scope(Typing, _, _), variable_type(Typing, Term, Found) }
    ;   { integer(Term) }
    ->  { Found = int }
    ;   { string(Term) }
    ->  { Found = str }
    ;   { set_term(Term) }
    ->  { Found = set(Element), ignore(Found = Expected) },
        set(Term, Goal, Scope, Element)
    ;   { is_list(Term), Term = [_,_|_] }
    ->  { same_length(Term, Found), ignore(Found = Expected) },
        arguments(Goal, Scope, Term, Found)
    ;   { Term = _:_ }
    ->  constant(Goal, Term, Found)
    ;   { operation(Term, _) }
    ->  { Found = int },
        [unevaluated(Goal, Term)],
        expression(Goal, Scope, Term)
    ;   { callable(Term), Term =.. [Name|Arguments], constructor(Name, Alternative, Sum) }
    ->  { Found = Sum, Alternative =.. [_|Types] },
        (   { same_length(Arguments, Types) }
        ->  arguments(Goal, Scope, Arguments, Types)
        ;   [error(Goal, constructor_arity(Term, Alternative))]
        )
    ;   { copy_term(Expected, Wanted) },
        [error(Goal, no_type(Term, Wanted))]
    ).

constant(Goal, Type:Name, Found) -->
    (   { atom(Type), expand_type(Type, Type), ( atom(Name) ; number(Name) ) }
    ->  { Found = Type },
        (   { atom(Name), \+ memberchk(Type, [int, str]) }
        ->  []
        ;   [unusual(Type:Name)]
        )
    ;   [error(Goal, constant(Type:Name))]
    ).

set(Term, Goal, Scope, Element) -->
    (   { Term == {} }
    ->  []
    ;   { extension(Term, Elements, Tail) }
    ->  each(element(Goal, Scope, Element), Elements),
        expect(Goal, Scope, Tail, set(Element))
    ;   { comprehension(Term, Binder, Parameters, Filter, Pattern, Definitions) }
    ->  binders([Binder], Scope, Outer),
        { inner_scope(Parameters, Outer, Inner) },
        scoped(Definitions & Filter, Inner),
        expect(Goal, Inner, Pattern, Element)
    ;   { Term = cp(Left, Right) }
    ->  members_are([First,Second], Element, Goal, Term),
        arguments(Goal, Scope, [Left,Right], [set(First),set(Second)])
    ;   { Term = int(Low, High) },
        members_are(int, Element, Goal, Term),
        each(expression(Goal, Scope), [Low,High])
    ).

members_are(Found, Expected, Goal, Set) -->
    (   { unify_with_occurs_check(Found, Expected) }
    ->  []
    ;   mismatch(Goal, Set, set(Found), set(Expected))
    ).
