:- module(setlog_declarations,
          [ define_type/3,              % +Owner, +Name, +Expression
            declare_predicate/3,        % +Owner, +Signature, +VarNames
            declare_sums/2,             % +Owner, +Expression
            forget_declarations/1,      % ?Owner
            type_definition/2,          % ?Name, ?Expression
            predicate_signature/3,      % ?Indicator, -Signature, -VarNames
            declared_by_loaded_file/1,  % +Indicator
            constructor/3,              % +Name, -Alternative, -SumType
            expand_type/2,              % +Expression, -Type
            abbreviated_type/2,         % +Type, -Expression
            undone_on_error/1,          % :Goal
            has_declarations/1,         % +Owner
            declarations_version/1,     % -Version
            type_state/1,               % -State
            restore_type_state/1,       % +State
            ill_typed/1                 % +Problem
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program/rules', [stored_clause/6]).

/** <module> The type names, constructors and predicate types in force

An expanded type is `int`, `str`, an atom (a basic type), a list of types (a
product), set(Type), sum(Alternatives), a variable, or '$VAR'(Name) for the
type variable of a polymorphic clause.

Each declaration has an owner: file(Path), `goal`, or `unfolded` for a sum type met
in a clause that was never checked.  A file that is consulted takes a name over
from a goal, or from a file that has left the program, so nobody has to reset
types.
*/

:- meta_predicate undone_on_error(0).

:- dynamic declaration/3.               % Key, Value, Owner

%!  ill_typed(+Problem) is det.
%
%   Throws a type error that has no place yet.

ill_typed(Problem) :-
    throw(error(setlog_type_errors([problem(nowhere, none, Problem)]), _)).

%!  define_type(+Owner, +Name, +Expression) is det.

define_type(Owner, Name, Expression) :-
    (   \+ atom(Name)
    ->  ill_typed(type_name(Name))
    ;   memberchk(Name, [int, str])
    ->  ill_typed(reserved_type(Name))
    ;   \+ ground(Expression)
    ->  ill_typed(type_variable)
    ;   expand(Expression, [Name], _),
        declare_sums(Owner, Expression),
        declare(type(Name), Expression, Owner)
    ).

%!  declare_predicate(+Owner, +Signature, +VarNames:list) is det.
%
%   VarNames names the type variables of a polymorphic Signature.

declare_predicate(Owner, Signature, VarNames) :-
    (   callable(Signature)
    ->  Signature =.. [Name|Types],
        length(Types, Arity),
        maplist(declare_sums(Owner), Types),
        declare(predicate(Name/Arity), Signature-VarNames, Owner)
    ;   ill_typed(signature(Signature))
    ).

%!  declare_sums(+Owner, +Expression) is det.
%
%   Checks a type expression and declares the constructors that it introduces.

declare_sums(Owner, Expression) :-
    expand_type(Expression, _),
    forall(written_sum(Expression, Alternatives),
           forall(member(Alternative, Alternatives),
                  ( functor(Alternative, Name, _),
                    declare(constructor(Name), sum(Alternatives), Owner)
                  ))).

written_sum(Expression, Alternatives) :-
    compound(Expression),
    (   sum_alternatives(Expression, Own)
    ->  (   Alternatives = Own
        ;   member(Alternative, Own),
            compound(Alternative),
            arg(_, Alternative, Inner),
            written_sum(Inner, Alternatives)
        )
    ;   arg(_, Expression, Inner),
        written_sum(Inner, Alternatives)
    ).

sum_alternatives(enum(Alternatives), Alternatives).
sum_alternatives(sum(Alternatives), Alternatives).

declare(Key, Value, Owner) :-
    (   declaration(Key, Old, Holder),
        \+ same_meaning(Key, Old, Value)
    ->  (   yields_to(Holder, Owner)
        ->  forget_declarations(Holder),
            declare(Key, Value, Owner)
        ;   ill_typed(redeclared(Key, Holder))
        )
    ;   declaration(Key, _, Owner)
    ->  true
    ;   asserta(declaration(Key, Value, Owner))
    ).

same_meaning(predicate(_), Old-_, New-_) :-
    !,
    expand_signature(Old, OldTypes),
    expand_signature(New, NewTypes),
    OldTypes =@= NewTypes.
same_meaning(_, Old, New) :-
    expand_type(Old, OldType),
    expand_type(New, NewType),
    subsumes_term(OldType, NewType).

yields_to(unfolded, Owner) :-
    Owner \== unfolded.
yields_to(goal, file(_)).
yields_to(file(Old), file(New)) :-
    Old \== New,
    \+ is_loaded(Old).

is_loaded(File) :-
    once(stored_clause(_, _, _, _, _, place(File, _, _))).

%!  forget_declarations(?Owner) is det.

forget_declarations(Owner) :-
    retractall(declaration(_, _, Owner)).

%!  undone_on_error(:Goal) is semidet.
%
%   If Goal throws, what it declared for the owner `goal` is forgotten.

undone_on_error(Goal) :-
    findall(Key, declaration(Key, _, goal), Before),
    catch(Goal, Error,
          ( forall(( declaration(Key, _, goal), \+ memberchk(Key, Before) ),
                   retractall(declaration(Key, _, goal))),
            throw(Error)
          )).

%!  has_declarations(+Owner) is semidet.

has_declarations(Owner) :-
    once(declaration(_, _, Owner)).

%!  declarations_version(-Version:integer) is det.
%
%   Version changes whenever a declaration does.

declarations_version(Version) :-
    (   predicate_property(declaration(_, _, _), last_modified_generation(Found))
    ->  Version = Found
    ;   Version = 0
    ).

%!  type_state(-State) is det.
%!  restore_type_state(+State) is det.

type_state(State) :-
    findall(declaration(Key, Value, Owner), declaration(Key, Value, Owner), State).

restore_type_state(State) :-
    forget_declarations(_),
    maplist(assertz, State).

%!  type_definition(?Name, ?Expression) is nondet.

type_definition(Name, Expression) :-
    current_declaration(type(Name), Expression).

%!  predicate_signature(?Indicator, -Signature, -VarNames:list) is nondet.
%
%   Signature has expanded types.

predicate_signature(Indicator, Signature, VarNames) :-
    current_declaration(predicate(Indicator), Written-VarNames),
    expand_signature(Written, Signature).

%!  declared_by_loaded_file(+Indicator) is semidet.

declared_by_loaded_file(Indicator) :-
    declaration(predicate(Indicator), _, file(File)),
    is_loaded(File),
    !.

% Two owners may make the same declaration; it is given once.
current_declaration(Key, Value) :-
    (   ground(Key)
    ->  true
    ;   setof(Key, Any^Owner^declaration(Key, Any, Owner), Keys),
        member(Key, Keys)
    ),
    once(declaration(Key, Stored, _)),
    Value = Stored.

expand_signature(Written, Signature) :-
    expand_arguments([], Written, Signature).

%!  constructor(+Name, -Alternative, -SumType) is semidet.
%
%   Alternative is the member of SumType that the constructor Name builds.

constructor(Name, Alternative, sum(Alternatives)) :-
    current_declaration(constructor(Name), Written),
    expand_type(Written, sum(Alternatives)),
    once(( member(Alternative, Alternatives),
           functor(Alternative, Name, _)
         )).

%!  expand_type(+Expression, -Type) is det.

expand_type(Expression, Type) :-
    expand(Expression, [], Type).

expand(Expression, Open, Type) :-
    (   ( var(Expression) ; Expression = '$VAR'(_) )
    ->  Type = Expression
    ;   atom(Expression),
        Expression \== {}
    ->  expand_name(Expression, Open, Type)
    ;   Expression = set(Element)
    ->  Type = set(ElementType),
        expand(Element, Open, ElementType)
    ;   Expression = rel(From, To)
    ->  expand(set([From,To]), Open, Type)
    ;   is_list(Expression),
        Expression = [_,_|_]
    ->  maplist(expand_in(Open), Expression, Type)
    ;   sum_alternatives(Expression, Alternatives)
    ->  check_alternatives(Expression, Alternatives),
        Type = sum(Expanded),
        maplist(expand_arguments(Open), Alternatives, Expanded)
    ;   ill_typed(not_a_type(Expression))
    ).

expand_in(Open, Expression, Type) :-
    expand(Expression, Open, Type).

expand_name(Name, Open, Type) :-
    (   memberchk(Name, Open)
    ->  ill_typed(recursive_type(Name))
    ;   type_definition(Name, Expression)
    ->  expand(Expression, [Name|Open], Type)
    ;   Type = Name
    ).

expand_arguments(Open, Term, Expanded) :-
    Term =.. [Name|Expressions],
    maplist(expand_in(Open), Expressions, Types),
    Expanded =.. [Name|Types].

check_alternatives(Sum, Alternatives) :-
    (   is_list(Alternatives),
        Alternatives = [_,_|_],
        maplist(constructor_name(Sum), Alternatives, Names),
        is_set(Names)
    ->  true
    ;   ill_typed(alternatives(Sum))
    ).

constructor_name(Sum, Alternative, Name) :-
    (   Sum = enum(_)
    ->  atom(Alternative)
    ;   callable(Alternative)
    ),
    functor(Alternative, Name, _),
    \+ memberchk(Name, [int, str, {}, '[|]', (:), cp, ris, with]).

%!  abbreviated_type(+Type, -Expression) is det.
%
%   Expression is Type as a user would write it, with the names of sum types.

abbreviated_type(Type, Expression) :-
    (   \+ compound(Type)
    ->  Expression = Type
    ;   Type = sum(Alternatives)
    ->  (   type_definition(Name, Written),
            compound(Written),
            expand_type(Written, Named),
            Named == Type
        ->  Expression = Name
        ;   maplist(atom, Alternatives)
        ->  Expression = enum(Alternatives)
        ;   Expression = sum(Abbreviated),
            maplist(abbreviated_arguments, Alternatives, Abbreviated)
        )
    ;   subsumes_term(set([_,_]), Type)
    ->  Type = set([From,To]),
        abbreviated_arguments(rel(From,To), Expression)
    ;   abbreviated_arguments(Type, Expression)
    ).

abbreviated_arguments(Term, Abbreviated) :-
    Term =.. [Name|Types],
    maplist(abbreviated_type, Types, Expressions),
    Abbreviated =.. [Name|Expressions].
