:- module(setlog_arithmetic,
          [ operation/1,                % @Term
            non_evaluable/2,            % +Constraint, -Operand
            divisor/2,                  % +Constraint, -Divisor
            with_counted_disequations/2, % +Node0, -Node
            idle_disequation/2          % +Node, -Constraint
          ]).

/** <module> Arithmetic as it is written
*/

:- use_module(library(apply), [foldl/4, foldl/5]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module('../core', [disequation_kinds/2]).
:- use_module(ops).
:- use_module(forms, [set_term/1]).
:- use_module(nodes, [parts/4, sub_node/2]).
:- use_module(vocabulary, [constraint/5, division/1, evaluable/2]).

% A term that Constraint evaluates, at any depth.
operand(Constraint, Operand) :-
    functor(Constraint, Name, Arity),
    constraint(Name, Arity, _, Sorts, _),
    nth1(Position, Sorts, Sort),
    arg(Position, Constraint, Expression),
    (   Sort == expr
    ->  \+ ( Name == (is), nonvar(Expression), set_term(Expression) )
    ;   Sort == int,
        operation(Expression)
    ),
    within(Expression, Operand).

within(Term, Term).
within(Term, Operand) :-
    operation(Term),
    (   Term = roundtoward(Part, _) -> true ; arg(_, Term, Part) ),
    within(Part, Operand).

%!  operation(@Term) is semidet.
%
%   Term applies a function of arithmetic.

operation(Term) :-
    compound(Term),
    compound_name_arity(Term, Name, Arity),
    evaluable(Name, Arity),
    !.

%!  non_evaluable(+Constraint, -Operand) is semidet.
%
%   Constraint is arithmetic, and Operand is no number, variable or operation.

non_evaluable(Constraint, Operand) :-
    functor(Constraint, Name, Arity),
    once(( constraint(Name, Arity, _, Sorts, _), memberchk(expr, Sorts) )),
    operand(Constraint, Operand),
    \+ ( var(Operand) ; number(Operand) ; operation(Operand) ; atom(Operand), evaluable(Operand, 0) ),
    !.

%!  divisor(+Constraint, -Divisor) is nondet.

divisor(Constraint, Divisor) :-
    operand(Constraint, Operand),
    compound(Operand),
    compound_name_arguments(Operand, Name, [_, Divisor]),
    division(Name).

%!  with_counted_disequations(+Node0, -Node) is det.
%
%   Node has `=\=` for each `neq` that a size takes part in. The core sees that for itself only
%   in what it is given as one formula.

with_counted_disequations(Node0, Node) :-
    (   disequations(Node0, _, Kinds)
    ->  compared(Node0, Node, Kinds, [])
    ;   Node = Node0
    ).

%!  idle_disequation(+Node, -Constraint) is nondet.
%
%   Constraint says that an integer is not the term of an expression, which always holds.

idle_disequation(Node, Constraint) :-
    disequations(Node, Constraints, Kinds),
    nth1(Position, Kinds, idle),
    nth1(Position, Constraints, Constraint).

disequations(Node, Constraints, Kinds) :-
    once(( sub_node(Node, constraint(A neq B)), member(Side, [A, B]), operation(Side) )),
    constraints(Node, Constraints, []),
    disequation_kinds(Constraints, Kinds).

constraints(Node) -->
    (   { Node = constraint(Constraint) ; Node = result(_, Constraint) }
    ->  [Constraint]
    ;   { parts(Node, Parts, _, _) },
        foldl(constraints, Parts)
    ).

compared(Node0, Node) -->
    (   { Node0 = constraint(Constraint) ; Node0 = result(_, Constraint) }
    ->  [Kind],
        { Kind == values, Constraint = (A neq B) -> Node = constraint(A =\= B) ; Node = Node0 }
    ;   { parts(Node0, Parts, Node, NewParts) },
        foldl(compared, Parts, NewParts)
    ).
