:- module(setlog_compile_constraints,
          [ has_code/1,                 % +Constraint
            constraint_code/5,          % +Constraint, +Fresh, ?Handles, -Decide, -Holds
            construction_code/5,        % ?Variable, +Set, ?Handles, -Decide, -Holds
            refutation_code/3           % +Guard, +Thorough, -Code
          ]).

/** <module> Code that evaluates one constraint

The code is in two parts, and leaves no choice point. Decide fails if the constraint takes the solver.
Otherwise Holds tells whether it holds. Between them they bind its result.
*/

:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/2, append/3]).
:- use_module('../../syntax/ops').
:- use_module('../../syntax/forms', [extension/3]).
:- use_module('../../syntax/variables', [among/2, shared_variables/3]).
:- use_module('../../syntax/vocabulary', [constraint/5, division/1]).
:- use_module(code, [all_of/2, plain_code/2]).

% Prolog computes these as the core does, whatever its flags, if the operands are integers.
on_integers(Name, 1) :- memberchk(Name, [+, -, abs]).
on_integers(Name, 2) :- memberchk(Name, [+, -, *, min, max, div, mod, //, rem]).

% Far enough below the core's limit that it is the core that meets it.
most_bits(500000).

%!  has_code(+Constraint) is semidet.

has_code(Constraint) :-
    (   expressions(Constraint, Expressions) -> foldl(guards, Expressions, _, []) ; true ).

expressions(Constraint, Expressions) :-
    compound(Constraint),
    compound_name_arguments(Constraint, Name, [A, B]),
    once(constraint(Name, 2, _, [First, expr], _)),
    (   First == expr -> Expressions = [A, B] ; Expressions = [B] ).

% What must hold, innermost first, for an expression to have a value once its variables are integers.
guards(Expression) -->
    (   { var(Expression) ; integer(Expression) }
    ->  []
    ;   { compound(Expression),
          compound_name_arguments(Expression, Name, Operands),
          length(Operands, Arity),
          on_integers(Name, Arity)
        },
        foldl(guards, Operands),
        (   { division(Name), Operands = [_, Divisor] } -> [Divisor =\= 0] ; [] )
    ).

evaluable_code(Expressions, Code) :-
    term_variables(Expressions, Variables),
    maplist(integer_code, Variables, Tests),
    foldl(guards, Expressions, Guards, []),
    append(Tests, Guards, Conditions),
    all_of(Conditions, Code).

integer_code(Variable, integer(Variable)).

%!  constraint_code(+Constraint, +Fresh:list, ?Handles, -Decide, -Holds) is det.

constraint_code(Constraint, Fresh, Handles, Decide, Holds) :-
    (   Constraint == false
    ->  Decide = true, Holds = fail
    ;   expressions(Constraint, Expressions)
    ->  (   shared_variables(Expressions, Fresh, [])
        ->  evaluable_code(Expressions, Evaluable),
            arithmetic_code(Constraint, Fresh, Evaluable, Decide, Holds)
        ;   Decide = fail, Holds = true
        )
    ;   Holds = (Truth == true),
        (   Constraint = (A = B)
        ->  equation_code(A, B, Handles, Truth, Decide)
        ;   Constraint = (A neq B)
        ->  Decide = distinguished(A, B, Handles, Truth)
        ;   Decide = evaluated(Constraint, Handles, Truth)
        )
    ).

arithmetic_code(Constraint, Fresh, Evaluable, Decide, Holds) :-
    (   Constraint = (Result is Expression)
    ->  size_code(Expression, Value, Small),
        (   among(Fresh, Result)
        ->  Value = Result, Takes = true, Holds = true
        ;   Takes = ( var(Result) -> \+ attvar(Result) ; integer(Result) ),
            Holds = (Result = Value)
        ),
        all_of([Evaluable, Takes, Value is Expression, Small], Decide)
    ;   Decide = Evaluable,
        Holds = Constraint
    ).

size_code(Expression, Value, Code) :-
    (   multiplies(Expression)
    ->  most_bits(Most),
        Code = (msb(abs(Value) + 1) < Most)
    ;   Code = true
    ).

multiplies(Expression) :-
    compound(Expression),
    (   Expression = _ * _ -> true ; arg(_, Expression, Operand), multiplies(Operand) -> true ).

% A variable that a head repeats comes on the left.
equation_code(A, B, Handles, Truth, Code) :-
    General = equated(A, B, Handles, Truth),
    (   var(A), var(B)
    ->  plain_code(A, Plain),
        Code = ( integer(B), Plain -> A = B, Truth = true ; General )
    ;   Code = General
    ).

%!  construction_code(?Variable, +Set, ?Handles, -Decide, -Holds) is det.
%
%   For `Variable = Set`, where the tail of Set is fresh. The tail then owes being a set.

construction_code(Variable, Set, Handles, Decide, true) :-
    extension(Set, Elements, _),
    maplist(element_code(Handles), Elements, Known),
    plain_code(Variable, Plain),
    append([[Plain], Known, [Variable = Set]], Codes),
    all_of(Codes, Decide).

element_code(Handles, Element, ( integer(Element) -> true ; is_value(Element, Handles) )).

%!  refutation_code(+Guard, +Thorough, -Code) is det.
%
%   Code binds nothing, and holds only if Guard is false. If the code Thorough holds, it does so
%   wherever refuted/1 would.

refutation_code(Guard, Thorough, Code) :-
    (   Thorough == fail
    ->  General = fail
    ;   subsumes_term(_ = _, Guard)
    ->  Guard = (A = B),
        General = ( nonvar(A), nonvar(B), Thorough, is_false(Guard) )
    ;   expressions(Guard, _)
    ->  General = ( Thorough, refuted(Guard) )
    ;   General = ( Thorough, is_false(Guard) )
    ),
    (   expressions(Guard, _),
        has_code(Guard)
    ->  constraint_code(Guard, [], false, Decide, Holds),
        Code = ( Decide -> \+ Holds ; General )
    ;   Code = General
    ).
