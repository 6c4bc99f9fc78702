:- module(setlog_infer,
          [ infer_types/5,              % +Node, +Context, +Known, -Typing, -Findings
            argument_types/3,           % +Typing, +Goal, -Types
            variable_type/3             % +Typing, +Variable, -Type
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(varnumbers), [varnumbers_names/3]).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms', [extension/3, set_term/1]).
:- use_module('../syntax/nodes', [parts/4]).
:- use_module('../syntax/variables', [among/2]).
:- use_module('../program/rules', [loaded_predicate/2, own_predicate/1]).
:- use_module(declarations).
:- use_module(signatures).

/** <module> Type inference for the core form

Each variable starts with an unknown type, which its declarations and uses fill
in by unification.  The declarations of a clause are read first, so that a
mismatch is blamed on the use.  The grammar rules collect findings:

  - error(Goal, Problem)
  - ill_typed_fact: an unfolded fact has an error; facts are not checked
  - unevaluated(Goal, Term): arithmetic stands where it is not evaluated
  - unusual(Type:Name): a constant such as `id:1` or `str:a`
  - untyped(Goal): a call that has no signature

A scope is scope(Typing, Owner, TypeNames, Sets), where Sets are the variables that
name intensional sets.
*/

%!  infer_types(+Node, +Context, +Known:list, -Typing:list, -Findings:list) is det.
%
%   Known pairs terms with their types.  Typing pairs each variable with its
%   type.  Context is context(Owner, TypeNames), where Owner gets the sum types
%   that Node declares.  TypeNames has Name=Type for each type variable that a
%   declaration may use; if it is a partial list, any may be.

infer_types(Node, context(Owner, TypeNames), Known, Typing, Findings) :-
    pairs_keys(Known, Terms),
    term_variables(Terms-Node, Variables),
    pairs_keys(Typing, Variables),
    Scope = scope(Typing, Owner, TypeNames, []),
    phrase(( known(Known, Scope), clause_body(Scope, Node) ), Findings).

known([], _) --> [].
known([Term-Type|Known], Scope) -->
    expect(Term, Scope, Term, Type),
    known(Known, Scope).

%!  argument_types(+Typing:list, +Goal, -Types:list) is det.
%
%   Types are those of the arguments of Goal, as far as Typing and its signature tell.

argument_types(Typing, Goal, Types) :-
    Goal =.. [_|Arguments],
    (   goal_signature(Goal, Signature, _)
    ->  Signature =.. [_|Types]
    ;   same_length(Arguments, Types)
    ),
    phrase(arguments(Goal, scope(Typing, unfolded, _, []), Arguments, Types), _).

%!  variable_type(+Typing:list, +Variable, -Type) is semidet.

variable_type([Key-Known|Typing], Variable, Type) :-
    (   Key == Variable
    ->  Type = Known
    ;   variable_type(Typing, Variable, Type)
    ).

clause_body(Scope, Node) -->
    declarations(Scope, Node),
    formula(Scope, Node).

% Those within a quantifier are read when its variables have their types.
declarations(Scope, Node) -->
    (   { Node = declared(Declared, Expression) }
    ->  { Goal = dec(Declared, Expression),
          catch(declared_type(Scope, Expression, Type),
                error(setlog_type_errors([problem(_, _, Problem)]), _),
                true)
        },
        (   { nonvar(Problem) }
        ->  [error(Goal, Problem)]
        ;   { is_list(Declared) -> Terms = Declared ; Terms = [Declared] },
            each(element(Goal, Scope, Type), Terms)
        )
    ;   { memberchk(Node, [opened(_, _), named(_, _, _), each(_, _, _, _, _)]) }
    ->  []
    ;   { parts(Node, Parts, _, _) },
        each(declarations(Scope), Parts)
    ).

declared_type(scope(_, Owner, TypeNames, _), Named, Type) :-
    varnumbers_names(Named, Expression, Used),
    declare_sums(Owner, Expression),
    expand_type(Expression, Type),
    (   maplist(type_variable(TypeNames), Used) -> true ; ill_typed(type_variable) ).

type_variable(TypeNames, Name = Type) :-
    (   Name == '_' -> \+ is_list(TypeNames) ; memberchk(Name = Type, TypeNames) ).

each(_, []) --> [].
each(Rule, [Item|Items]) -->
    call(Rule, Item),
    each(Rule, Items).

formula(Scope, Node) -->
    (   { Node = constraint(Goal) ; Node = result(_, Goal) }
    ->  constraint(Goal, Scope)
    ;   { Node = goal(Goal) }
    ->  (   call_of(Goal, Scope, _) -> [] ; [untyped(Goal)] )
    ;   { Node = opened(Goal, Body), Scope = scope(Typing, Owner, _, Sets) }
    ->  (   call_of(Goal, Scope, Names) -> [] ; { Names = [] } ),
        { append(Names, _, TypeNames) },
        clause_body(scope(Typing, Owner, TypeNames, Sets), Body)
    ;   { Node = fact(Fact) }
    ->  { phrase(formula(Scope, Fact), Findings) },
        each(of_a_fact, Findings)
    ;   { Node = each(_, Binder, _, Defs, Body) }
    ->  binder(Binder, Scope),
        clause_body(Scope, and([Defs, Body]))
    ;   { Node = named(_, _, _) }
    ->  named(Node, none, Scope, _)
    ;   { Node = delay(Delayed, _) }
    ->  formula(Scope, Delayed)
    ;   { parts(Node, Parts, _, _) },
        each(formula(Scope), Parts)
    ).

of_a_fact(Finding) -->
    ( { Finding = error(_, _) } -> [ill_typed_fact] ; [Finding] ).

constraint(Goal, Scope) -->
    (   { Goal = (Set is Term), names_set(Term, Scope) }
    ->  arguments(Goal, Scope, [Set,Term], [set(Element),set(Element)])
    ;   { constraint_signature(Goal, Signature) }
    ->  with_signature(Goal, Scope, Signature)
    ;   []
    ).

names_set(Term, scope(_, _, _, Sets)) :-
    (   var(Term) -> among(Sets, Term) ; set_term(Term) ).

call_of(Goal, Scope, TypeNames) -->
    { goal_signature(Goal, Signature, TypeNames) },
    with_signature(Goal, Scope, Signature).

with_signature(Goal, Scope, Signature) -->
    { Goal =.. [_|Arguments], Signature =.. [_|Types] },
    arguments(Goal, Scope, Arguments, Types).

goal_signature(Goal, Signature, TypeNames) :-
    functor(Goal, Name, Arity),
    (   functor(Signature, Name, Arity),
        library_signature(Signature),
        \+ hides_library_type(Goal, Name/Arity)
    ->  TypeNames = []
    ;   once(predicate_signature(Name/Arity, Signature, TypeNames))
    ).

% What a replaced program declared for a predicate of its own says nothing of the library's.
hides_library_type(Goal, Indicator) :-
    (   loaded_predicate(Goal, Tier),
        Tier \== standard
    ->  once(( predicate_signature(Indicator, _, _) ; own_predicate(Goal) ))
    ;   declared_by_loaded_file(Indicator)
    ).

binder(Pattern in Set, Scope) -->
    expect(Pattern in Set, Scope, Set, set(Element)),
    expect(Pattern in Set, Scope, Pattern, Element).

%   named(+Node, +Goal, +Scope, ?Type)//
%
%   Node may name sets.  What uses them comes first, so that a set is checked against
%   the type that is expected of it.  If that is the pattern of a set in Goal, it has Type.

named(Node, Goal, Scope, Type) -->
    (   { Node = named(Name, Set, Inner) }
    ->  { Scope = scope(Typing, Owner, TypeNames, Sets),
          user_of_sets(Inner, Goal, User)
        },
        (   { Inner = each(_, _, _, _, _) }
        ->  intensional(Set, Name, User, Scope),
            formula(Scope, Inner)
        ;   named(Inner, Goal, scope(Typing, Owner, TypeNames, [Name|Sets]), Type),
            intensional(Set, Name, User, Scope)
        )
    ;   { Node = value(Pattern) }
    ->  expect(Goal, Scope, Pattern, Type)
    ;   formula(Scope, Node)
    ).

user_of_sets(Node, Outer, Goal) :-
    (   Node = named(_, _, Inner) -> user_of_sets(Inner, Outer, Goal)
    ;   Node = each(_, Binder, _, _, _) -> Goal = Binder
    ;   memberchk(Node, [constraint(Goal), goal(Goal), opened(Goal, _)]) -> true
    ;   Goal = Outer
    ).

intensional(ris(Binder, _, Defs, Filter, Value), Name, Goal, Scope) -->
    { Scope = scope(Typing, _, _, _), variable_type(Typing, Name, Expected) },
    (   { Expected = set(Element) } -> [] ; mismatch(Goal, Name, set(Element), Expected) ),
    binder(Binder, Scope),
    clause_body(Scope, and([Defs, Filter])),
    named(Value, Goal, Scope, Element).
intensional(general(_, _), Name, Goal, _) -->
    [error(Goal, general_set(Name))].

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
    ->  { arg(1, Scope, Typing), ignore(variable_type(Typing, Term, Found)) }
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
    ;   { Term = cp(Left, Right) }
    ->  members_are([First,Second], Element, Goal, Term),
        arguments(Goal, Scope, [Left,Right], [set(First),set(Second)])
    ;   { Term = int(Low, High) }
    ->  members_are(int, Element, Goal, Term),
        each(expression(Goal, Scope), [Low,High])
    ;   [error(Goal, no_type(Term, set(Element)))]
    ).

members_are(Found, Expected, Goal, Set) -->
    (   { unify_with_occurs_check(Found, Expected) }
    ->  []
    ;   mismatch(Goal, Set, set(Found), set(Expected))
    ).
