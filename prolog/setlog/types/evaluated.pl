:- module(setlog_evaluated,
          [ evaluated_by_callee/2       % +Goal, +Expression
          ]).
:- use_module(library(lists)).
:- use_module('../syntax/arithmetic', [operation/1]).
:- use_module('../syntax/nodes', [sub_node/2]).
:- use_module('../syntax/vocabulary', [constraint/5, language_goal/1]).
:- use_module('../program/rules', [goal_kind/2]).
:- use_module('../program/unfold', [definition/2]).

/** <module> Arguments that a predicate uses only in arithmetic

An expression that is passed there is evaluated after all.
*/

%!  evaluated_by_callee(+Goal, +Expression) is semidet.
%
%   Expression is an argument of the call Goal, and no clause that is loaded takes it for a term.

evaluated_by_callee(Goal, Expression) :-
    \+ language_goal(Goal),
    findall(Position, ( arg(Position, Goal, Argument), Argument == Expression ), Positions),
    Positions \== [],
    \+ ( member(Position, Positions), taken_as_term(Goal, Position, []) ).

taken_as_term(Goal, Position, Seen) :-
    functor(Goal, Name, Arity),
    \+ memberchk(Name/Arity-Position, Seen),
    functor(General, Name, Arity),
    goal_kind(General, Kind),
    Kind \== unknown,
    (   Kind = clauses(_, _)
    ->  arg(Position, General, Formal),
        definition(goal(General), Node),
        sub_node(Node, Part),
        term_use(Part, Formal, [Name/Arity-Position|Seen])
    ;   true
    ).

term_use(Node, Formal, Seen) :-
    (   ( Node = constraint(Goal) ; Node = result(_, Goal) )
    ->  functor(Goal, Name, Arity),
        constraint(Name, Arity, _, Sorts, _),
        nth1(Position, Sorts, Sort),
        \+ memberchk(Sort, [expr, int]),
        arg(Position, Goal, Argument),
        stands_in(Argument, Formal)
    ;   Node = goal(Goal)
    ->  compound(Goal),
        arg(Position, Goal, Argument),
        stands_in(Argument, Formal),
        ( ( var(Argument) ; operation(Argument) ) -> taken_as_term(Goal, Position, Seen) ; true )
    ;   memberchk(Node, [each(_, Term, _, _, _), ris(Term, _, _, _, _), value(Term), meta(Term), prolog(Term, _)]),
        stands_in(Term, Formal)
    ).

% The limits of an interval are evaluated.
stands_in(Term, Variable) :-
    (   compound(Term)
    ->  Term \= int(_, _),
        arg(_, Term, Part),
        stands_in(Part, Variable)
    ;   Term == Variable
    ).
