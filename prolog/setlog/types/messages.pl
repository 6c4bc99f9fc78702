:- module(setlog_type_messages,
          [ place//1                    % +Place
          ]).
:- use_module(library(apply)).
:- use_module(declarations, [abbreviated_type/2]).
:- use_module('../syntax/text').

/** <module> The text of type errors
*/

:- multifile prolog:message//1.

prolog:message(error(setlog_type_errors(Problems), _)) -->
    problems(Problems).
prolog:message(setlog_type_warning(problem(Place, Goal, Problem))) -->
    place(Place), context(Goal), problem(Problem).

problems([problem(Place, Goal, Problem)|Problems]) -->
    place(Place), ['type error: '], context(Goal), problem(Problem),
    (   { Problems == [] }
    ->  []
    ;   [nl], problems(Problems)
    ).

%!  place(+Place)// is det.

place(Place) -->
    (   { Place = place(File, Line, Column) }
    ->  ['~w:~d:~d: '-[File, Line, Column]]
    ;   []
    ).

context(Goal) -->
    (   { Goal == none }
    ->  []
    ;   ['in '], text(Goal), [nl, '    ']
    ).

text(Named) -->
    { formula_text(Named, Text) },
    ['~w'-[Text]].

type(Type) -->
    { abbreviated_type(Type, Written) },
    text(Written).

problem(mismatch(Term, Found, Expected)) -->
    text(Term), [' is of type '], type(Found), [', but '], type(Expected), [' is expected'].
problem(no_type(Term, Expected)) -->
    text(Term),
    (   { atom(Term) ; compound(Term), Term \= [_|_] }
    ->  [' is not a value of any enumerated or sum type']
    ;   [' has no type']
    ),
    expected(Expected, Term).
problem(general_set(Term)) -->
    text(Term), [' has no type; write it as a ris'].
problem(constant(Term)) -->
    text(Term), [' is not a constant: write a basic type, a colon and an atom'].
problem(constructor_arity(Term, Alternative)) -->
    text(Term), [' does not have the form '], type(Alternative).
problem(unevaluated(Term)) -->
    text(Term), [' is a term here and is not evaluated; `is` computes its value'].
problem(no_signature(Predicate, Near)) -->
    ['~q has no type declaration (dec_p_type or dec_pp_type)'-[Predicate]],
    foldl(declared_instead, Near).
problem(type_name(Name)) -->
    ['the name of a type must be an atom, not '], text(Name).
problem(reserved_type(Name)) -->
    ['the type ~q is built in'-[Name]].
problem(type_variable) -->
    ['only dec_pp_type and the clauses that it declares can have type variables'].
problem(signature(Term)) -->
    text(Term), [' is not a predicate with types for arguments'].
problem(not_a_type(Term)) -->
    text(Term), [' is not a type; the forms are int, str, a name, [T,U], set(T), rel(T,U), ',
                 'enum([a,b]) and sum([a,f(T)])'].
problem(recursive_type(Name)) -->
    ['the type ~q is defined in terms of itself'-[Name]].
problem(alternatives(Sum)) -->
    text(Sum), [' needs a list of two or more distinct constructors, which in an enum are atoms'].
problem(redeclared(Key, Owner)) -->
    redeclared(Key), origin(Owner).

expected(Expected, Term) -->
    (   { Expected = '$VAR'(_) }
    ->  []
    ;   [', and '], type(Expected), [' is expected'],
        (   { atom(Term), atom(Expected), Expected \== int }
        ->  (   { Expected == str }
            ->  [' (write "~w")'-[Term]]
            ;   [' (write ~q)'-[Expected:Term]]
            )
        ;   []
        )
    ).

declared_instead(Predicate) -->
    ['; ~q has one'-[Predicate]].

redeclared(type(Name)) -->
    ['the type ~q has another definition'-[Name]].
redeclared(predicate(Predicate)) -->
    ['~q has another type'-[Predicate]].
redeclared(constructor(Name)) -->
    ['~q belongs to another sum type'-[Name]].

origin(unfolded) --> [].
origin(goal) -->
    [', given in a goal (reset_types forgets it)'].
origin(file(File)) -->
    [', given in ~w'-[File]].
