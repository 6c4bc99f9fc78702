:- module(setlog_branches,
          [ operation_branches/2,       % +Operation, -Branches
            precondition/3,             % +Branch, +Results, -Conjuncts
            written_constraint/3        % +Branch, +Written, -Constraint
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(varnumbers), [varnumbers_names/3]).
:- use_module('../core/spelling', [spelled/2, unspelled/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms').
:- use_module('../syntax/text').
:- use_module('../syntax/variables', [among/2, named_term/3]).
:- use_module('../program/rules', [program_clause/4]).

/** <module> An operation in disjunctive normal form

The specification's own predicates are opened; library predicates, negations and
quantifiers stay whole.  A branch is a list of Goal-Written, both named terms:
Goal is in terms of the operation's arguments, Written is as the source has it.
*/

%!  operation_branches(+Operation, -Branches:list) is det.

operation_branches(Operation, Branches) :-
    varnumbers_names(Operation, Call, HeadNames),
    phrase(opened([], Call, Operation, Tree), LocalNames),
    foldl(distinct_name, LocalNames, HeadNames, VarNames),
    unspelled(Tree, Short),
    fully_named(Short, VarNames, Named),
    findall(Branch, phrase(branch(Named), Branch), Branches).

% The grammar rules collect the names of the variables of the opened clauses.
opened(Callers, Formula, Written, Tree) -->
    (   { var(Formula) }
    ->  { Tree = goal(Formula, Written) }
    ;   { Formula =.. [Operator, A, B], memberchk(Operator, [&, or]),
          Written =.. [Operator, WrittenA, WrittenB]
        }
    ->  opened(Callers, A, WrittenA, TreeA),
        opened(Callers, B, WrittenB, TreeB),
        { Tree =.. [Operator, TreeA, TreeB] }
    ;   { functor(Formula, Name, Arity),
          \+ memberchk(Name/Arity, Callers),
          functor(Head, Name, Arity),
          findall(clause(Head, Body, VarNames), program_clause(Head, Body, VarNames, _), Clauses),
          Clauses \== []
        }
    ->  foldl(opened_clause([Name/Arity|Callers], Formula), Clauses, Trees),
        { disjunction(Trees, Tree) }
    ;   { Tree = goal(Formula, Written) }
    ).

opened_clause(Callers, Call, clause(Head, Source, VarNames), Tree) -->
    { named_term(Source, VarNames, Written),
      spelled(Source, Body),
      Call =.. [_|Actuals],
      Head =.. [_|Formals],
      term_variables(Actuals, Outer),
      maplist(passed(Outer), Formals, Actuals, Equations)
    },
    VarNames,
    opened(Callers, Body, Written, BodyTree),
    { append(Equations, [BodyTree], Trees),
      conjunction(Trees, Tree)
    }.

passed(Outer, Formal, Actual, Equation) :-
    (   ( Formal == Actual ; var(Formal), \+ among(Outer, Formal) )
    ->  Formal = Actual,
        Equation = true
    ;   Equation = goal(Actual = Formal, true)
    ).

distinct_name(Name = Variable, Taken, VarNames) :-
    (   ( nonvar(Variable) ; member(_ = Other, Taken), Other == Variable )
    ->  VarNames = Taken
    ;   once(( numbered_name(Name, Distinct), \+ memberchk(Distinct = _, Taken) )),
        VarNames = [Distinct = Variable|Taken]
    ).

numbered_name(Name, Name).
numbered_name(Name, Numbered) :-
    between(2, inf, Number),
    atomic_list_concat([Name, '_', Number], Numbered).

% The leftmost choice varies fastest, which gives the branches {log}'s numbers.
branch(goal(Goal, Written)) -->
    ( { Goal == true } -> [] ; [Goal-Written] ).
branch(A or B) -->
    ( branch(A) ; branch(B) ).
branch(A & B) -->
    { phrase(branch(B), Right) },
    branch(A),
    Right.

%!  precondition(+Branch, +Results:list, -Conjuncts:list) is det.
%
%   Conjuncts are those of Branch that mention none of the named variables
%   Results, and the declarations of their variables.

precondition(Branch, Results, Conjuncts) :-
    findall(Goal, ( member(Goal-_, Branch), Goal \= dec(_,_), \+ mentions(Goal, Results) ), Goals),
    findall(dec(Variable, Type),
            ( member(dec(Declared, Type)-_, Branch),
              ( is_list(Declared) -> member(Variable, Declared) ; Variable = Declared ),
              mentions(Goals, [Variable])
            ),
            Declarations),
    append(Goals, Declarations, Conjuncts).

mentions(Term, Variables) :-
    member(Variable, Variables),
    sub_term(Variable, Term),
    !.

%!  written_constraint(+Branch, +Written, -Constraint) is semidet.
%
%   Constraint is the goal of Branch that a user refers to as Written: with the
%   variable names of its own clause, or with those of the operation.

written_constraint(Branch, Written, Constraint) :-
    member(Goal-Source, Branch),
    inner_goal(Goal, Source, Constraint, Spelling),
    memberchk(Written, [Spelling, Constraint]),
    !.

inner_goal(Goal, Source, Goal, Source).
inner_goal(Goal, Source, Inner, Spelling) :-
    connective(Goal, Parts),
    connective(Source, Spellings),
    nth1(Position, Parts, Part),
    nth1(Position, Spellings, PartSpelling),
    inner_goal(Part, PartSpelling, Inner, Spelling).
inner_goal(let(Variables, Definitions, Body), let(_, Spelled, SpelledBody), Inner, Spelling) :-
    inner_goal(Definitions & Body, Spelled & SpelledBody, Inner, Spelling),
    Inner =.. [_|Arguments],
    once(append(Operands, [_], Arguments)),
    \+ mentions(Operands, Variables).
