:- module(setlog_sorts,
          [ inferred_types/3,           % +Machine, +Goals, -Types
            sort_formulas/3             % +Types, +Variables, -Formulas
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms', [conjunction/2, extension/3]).
:- use_module('../syntax/nodes', [parts/4]).
:- use_module('../syntax/reader', [goal_node/2]).
:- use_module('../syntax/variables', [among/2]).
:- use_module('../syntax/vocabulary', [constraint/5, evaluable/2]).
:- use_module('../program/rules', [loaded_predicate/2]).
:- use_module('../program/unfold', [definition/2]).
:- use_module('../types/signatures').
:- use_module(model).
:- use_module(values, [with_values/4]).

/** <module> What the uses of a variable say about it, where no types are declared

An untyped program may mix sorts on purpose, so, unlike in the type checker, a clash
is no error: it only means that nothing is known of the variables that meet in it.

A sort is sort(Identity, Shape, Mixed).  Shape is unbound, `int`, `constant`,
set(Sort), `tuple-Sorts` or `Name-Sorts`.  Mixed is bound by a clash.
*/

% Each call is followed anew, which can take exponentially long.
most_inferences(5_000_000).

%!  inferred_types(+Machine, +Goals:list, -Types:list) is det.
%
%   Types has Name = Type for the parameters, the state variables, and the other variables of
%   the named Goals.  A type is `int`, set(Type), a list of types, or unbound.

inferred_types(Machine, Goals, Types) :-
    shared_variables(Machine, Shared),
    with_values(Shared, [], _, Common),
    machine_heads(Machine, [axiom, invariant, initial, operation], Heads),
    conjunction(Goals, Goal),
    most_inferences(Most),
    call_with_inference_limit(once(maplist(use_of(Machine, Common), [Goal|Heads], [Own|_])), Most, Outcome),
    ( Outcome == inference_limit_exceeded -> Values = Common ; append(Common, Own, Values) ),
    maplist(named_type, Values, Types).

use_of(Machine, Common, Named, Values) :-
    with_values(Named, Common, Goal, Values),
    changed_variables(Machine, Named, Changes),
    maplist(same_sort(Common, Values), Changes),
    goal_node(Goal, Node),
    uses(scope(pos, []), Node).

same_sort(Common, Values, '$VAR'(Before)-'$VAR'(After)) :-
    memberchk(Before = Old, Common),
    memberchk(After = New, Values),
    has_sort(Old, Sort),
    has_sort(New, Sort).

% The scope has the polarity, and Name/Arity-Arguments for each call that is being followed.
uses(Scope, Node) :-
    Scope = scope(Polarity, Calls),
    (   ( Node = constraint(Goal) ; Node = result(_, Goal) )
    ->  constraint_uses(Polarity, Goal)
    ;   Node = goal(Goal)
    ->  call_uses(Scope, Goal)
    ;   ( Node = meta(Terms) ; Node = prolog(Terms, _) )
    ->  mixed(Terms)
    ;   binder_uses(Node),
        ( Node = neg(_) -> Inner = scope(neg, Calls) ; Inner = Scope ),
        parts(Node, Parts, _, _),
        maplist(uses(Inner), Parts)
    ).

binder_uses(Node) :-
    (   ( Node = each(_, Member in Set, _, _, _) ; Node = ris(Member in Set, _, _, _, _) )
    ->  constraint_uses(pos, Member in Set)
    ;   Node = named(Name, Set, _),
        ( Set = general(Member, _) ; Set = ris(_, _, _, _, Value), pattern(Value, Member) )
    ->  constraint_uses(pos, Member in Name)
    ;   true
    ).

pattern(value(Pattern), Pattern).
pattern(named(_, _, Value), Pattern) :-
    pattern(Value, Pattern).

% Whoever asks whether a term lacks a sort expects that it may.
constraint_uses(Polarity, Goal) :-
    functor(Goal, Name, Arity),
    (   constraint(Name, Arity, Plain, _, _),
        sort_test(Plain, Type)
    ->  arg(1, Goal, Term),
        ( Name-Polarity == Plain-pos -> has_type(Term, Type) ; mixed(Term) )
    ;   constraint_signature(Goal, Signature)
    ->  signature_uses(Goal, Signature)
    ;   mixed(Goal)
    ).

sort_test(set,       set(_)).
sort_test(rel,       set([_,_])).
sort_test(pair,      [_,_]).
sort_test(integer,   int).
sort_test(is_atom,   constant).
sort_test(is_string, constant).

call_uses(scope(Polarity, Calls), Goal) :-
    Goal =.. [Name|Arguments],
    functor(Goal, Name, Arity),
    functor(General, Name, Arity),
    General =.. [Name|Formals],
    (   memberchk(Name/Arity-Earlier, Calls)
    ->  maplist(alike, Earlier, Arguments)
    ;   loaded_predicate(Goal, Tier),
        Tier \== standard
    ->  definition(goal(General), Node),
        maplist(alike, Formals, Arguments),
        uses(scope(Polarity, [Name/Arity-Formals|Calls]), Node)
    ;   library_signature(General)
    ->  signature_uses(Goal, General)
    ;   Name/Arity == write/1
    ->  true
    ;   mixed(Arguments)
    ).

alike(Left, Right) :-
    has_sort(Left, Sort),
    has_sort(Right, Sort).

signature_uses(Goal, Signature) :-
    Goal =.. [_|Arguments],
    Signature =.. [_|Types],
    maplist(has_type, Arguments, Types).

has_type(Term, Type) :-
    (   Type == value(int)
    ->  expression(Term)
    ;   type_sort(Type, Sort),
        has_sort(Term, Sort)
    ).

% A type variable is bound to its sort.
type_sort(Type, Sort) :-
    (   Type = sort(_, _, _)
    ->  Sort = Type
    ;   atom(Type)
    ->  Sort = sort(_, Type, _)
    ;   Type = set(Member)
    ->  Sort = sort(_, set(Inner), _),
        type_sort(Member, Inner)
    ;   is_list(Type)
    ->  Sort = sort(_, tuple-Sorts, _),
        maplist(type_sort, Type, Sorts)
    ;   Sort = sort(_, _, mixed)
    ).

expression(Term) :-
    (   compound(Term),
        compound_name_arguments(Term, Name, Operands),
        length(Operands, Arity),
        evaluable(Name, Arity)
    ->  maplist(expression, Operands)
    ;   has_type(Term, int)
    ).

mixed(Term) :-
    term_variables(Term, Variables),
    maplist(has_sort_of(sort(_, _, mixed)), Variables).

has_sort_of(Sort, Term) :-
    has_sort(Term, Sort).

has_sort(Term, Sort) :-
    (   var(Term)
    ->  ( get_attr(Term, setlog_sorts, Own) -> true ; Own = sort(_, _, _), put_attr(Term, setlog_sorts, Own) )
    ;   Own = sort(_, Shape, _),
        term_shape(Term, Shape)
    ),
    merge(Own, Sort).

attr_unify_hook(Sort, Term) :-
    has_sort(Term, Sort).

term_shape(Term, Shape) :-
    (   integer(Term)
    ->  Shape = int
    ;   Term == {}
    ->  Shape = set(sort(_, _, _))
    ;   atomic(Term)
    ->  Shape = constant
    ;   extension(Term, Members, Rest)
    ->  Shape = set(Member),
        Member = sort(_, _, _),
        maplist(has_sort_of(Member), Members),
        has_sort(Rest, sort(_, Shape, _))
    ;   Term = int(Low, High)
    ->  Shape = set(sort(_, int, _)),
        maplist(expression, [Low, High])
    ;   Term = cp(Left, Right)
    ->  Shape = set(Pair),
        has_type(Left, set(First)),
        has_type(Right, set(Second)),
        type_sort([First, Second], Pair)
    ;   ( is_list(Term) -> Parts = Term, Name = tuple ; compound_name_arguments(Term, Name, Parts) ),
        Shape = Name-Sorts,
        maplist(has_sort, Parts, Sorts)
    ).

merge(sort(Identity, Shape, Mixed), sort(Other, OtherShape, Mixed)) :-
    (   Identity == Other
    ->  true
    ;   Identity = Other,
        (   ( var(Shape) ; var(OtherShape) ; atom(Shape), Shape == OtherShape )
        ->  Shape = OtherShape
        ;   Shape = set(Member), OtherShape = set(OtherMember)
        ->  merge(Member, OtherMember)
        ;   Shape = Name-Sorts, OtherShape = Name-OtherSorts, same_length(Sorts, OtherSorts)
        ->  maplist(merge, Sorts, OtherSorts)
        ;   Mixed = mixed
        )
    ).

named_type(Name = Variable, Name = Type) :-
    has_sort(Variable, Sort),
    sort_type([], Sort, Type).

sort_type(Enclosing, sort(Identity, Shape, Mixed), Type) :-
    (   ( nonvar(Mixed) ; var(Shape) ; among(Enclosing, Identity) )
    ->  true
    ;   Shape == int
    ->  Type = int
    ;   Shape = set(Member)
    ->  Type = set(MemberType),
        sort_type([Identity|Enclosing], Member, MemberType)
    ;   Shape = tuple-Sorts
    ->  maplist(sort_type([Identity|Enclosing]), Sorts, Type)
    ;   true
    ).

%!  sort_formulas(+Types:list, +Variables:list, -Formulas:list) is det.
%
%   The named Formulas say that Variables have their inferred Types, as a user would say it.

sort_formulas(Types, Variables, Formulas) :-
    findall(Formula,
            ( member('$VAR'(Name), Variables),
              memberchk(Name = Type, Types),
              sort_formula(Name, Type, Formula),
              Formula \== true
            ),
            Formulas).

sort_formula(Name, Type, Formula) :-
    Variable = '$VAR'(Name),
    (   var(Type)
    ->  Formula = true
    ;   member(Test, [integer, set, rel, pair]),
        sort_test(Test, General),
        General =@= Type
    ->  Formula =.. [Test, Variable]
    ;   Type = set(Member),
        is_list(Member)
    ->  components(Name, Member, Tuple, Each),
        Formula = foreach(Tuple in Variable, Each)
    ;   Type = set(Member)
    ->  components(Name, [Member], [Bound], Each),
        Formula = foreach(Bound in Variable, Each)
    ;   components(Name, Type, Tuple, Each),
        Formula = exists(Tuple, Variable = Tuple & Each)
    ).

components(Name, Types, Variables, Formula) :-
    findall('$VAR'(Part), ( nth1(Number, Types, _), atom_concat(Name, Number, Part) ), Variables),
    findall(Part = Type, ( nth1(Number, Types, Type), nth1(Number, Variables, '$VAR'(Part)) ), Typed),
    sort_formulas(Typed, Variables, Formulas),
    conjunction(Formulas, Formula).
