:- module(property_shrinking,
          [ shrunk/3
          ]).

/** <module> Makes a case smaller while it still shows its fault
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(setlog), [op(_,_,_)]).
:- use_module(trees).

:- meta_predicate shrunk(1, +, -).

% A candidate may run into the limits, so shrinking has one too.
shrunk(Faulty, Case, Smallest) :-
    statistics(cputime, Now),
    Deadline is Now + 3,
    shrunk(Faulty, Deadline, Case, Smallest).

shrunk(Faulty, Deadline, Case, Smallest) :-
    (   smaller(Case, Candidate),
        statistics(cputime, Now),
        Now < Deadline,
        tidied(Candidate, Smaller),
        call(Faulty, Smaller)
    ->  shrunk(Faulty, Deadline, Smaller, Smallest)
    ;   Smallest = Case
    ).

smaller(case(Theme, Program, Domains0, Formula), case(Theme, Program, Domains, Formula)) :-
    select(Variable-Values, Domains0, Variable-Fewer, Domains),
    Values = [_,_|_],
    select(_, Values, Fewer).
smaller(case(Theme, Program, Domains, Formula0), case(Theme, Program, Domains, Formula)) :-
    part(Formula0, Part, Formula, Hole),
    simpler(Part, Hole).
smaller(case(Theme, Program0, Domains, Formula), case(Theme, Program, Domains, Formula)) :-
    select(predicate(Name, Sorts, Clauses), Program0, predicate(Name, Sorts, Fewer), Program),
    Clauses = [_,_|_],
    select(_, Clauses, Fewer).
smaller(case(Theme, Program0, Domains, Formula), case(Theme, Program, Domains, Formula)) :-
    program_part(Program0, Part, Program, Hole),
    simpler(Part, Hole).
smaller(case(Theme, Program, Domains, Formula0), case(Theme, Program, Domains, Formula)) :-
    plainer(Formula0, Formula).

plainer(listed(Items), listed(Fewer)) :-
    Items = [_,_|_],
    select(_, Items, Fewer).
plainer(ris(_ in Domain, _, _, _, _), Domain).
plainer(Expression, Operand) :-
    member(Expression, [A + B, A - B, A * B, A mod B]),
    member(Operand, [A, B]).
plainer(Tree, Plainer) :-
    compound(Tree),
    Tree \= v(_, _),
    Tree \= size_differs(_, _, _),
    Tree =.. [Name|Parts],
    select(Part, Parts, New, NewParts),
    plainer(Part, New),
    Plainer =.. [Name|NewParts].

simpler(Formula, Simpler) :-
    \+ atom(Formula),
    (   member(Simpler, [true, false])
    ;   part(Formula, Simpler, _, _), Simpler \== Formula
    ).

% Drops what is no longer used, and fails if a variable has left its scope.
tidied(case(Theme, Program0, Domains0, Formula), case(Theme, Program, Domains, Formula)) :-
    free_variables(Formula, Free),
    Free \== [],
    maplist(domain_of(Domains0), Free, Domains),
    reached(Formula, Program0, Program),
    forall(( member(predicate(_, _, Clauses), Program), member((Head :- Body), Clauses) ),
           ( variables(Head, Known), free_variables(Body, Used), subtract(Used, Known, []) )).

domain_of(Domains, Variable, Variable-Values) :-
    memberchk(Variable-Values, Domains).
