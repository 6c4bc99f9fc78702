:- module(setlog_candidates,
          [ candidates/2,               % +Goal, -Ids
            guarded_rules/2,            % +Goal, -Rules
            refuted/1                   % +Guard
          ]).

/** <module> Choosing clauses so that ground input leaves no choice point

Prolog's index cannot tell that `take(0,[b],L)` is of no use to the clause
`take(N,...) :- N > 0 & ...`. Here a clause is ruled out by its whole head and by
the constraints that the call makes ground. Nothing is bound, so no constraint wakes.
*/

:- use_module(library(lists), [member/2]).
:- use_module('../core', [decide/4]).
:- use_module('../syntax/ops').
:- use_module('../program/options', [current_config/1, current_strategy/1, option_goal/1]).
:- use_module('../program/rules').

% With more clauses than this, the index is the better way.
most_clauses(16).

%!  candidates(+Goal, -Ids:list) is semidet.
%
%   Ids are the rules that may apply to Goal, in order. Fails if its predicate has
%   only one clause, or many.

candidates(Goal, Ids) :-
    guarded_rules(Goal, Rules),
    Rules = [_, _|_],
    first_match(Rules, Goal, Ids).

%!  guarded_rules(+Goal, -Rules:list) is det.
%
%   Rules has rule(Id, Skeleton, Guards) for each clause of Goal's predicate, or none if they are many.

guarded_rules(Goal, Rules) :-
    cached(Goal, rules, rules(Goal), Rules).

rules(Goal, Rules) :-
    functor(Goal, Name, Arity),
    functor(General, Name, Arity),
    goal_kind(General, clauses(Id, Lookup)),
    clause_count(Lookup, Count),
    most_clauses(Most),
    (   Count =< Most
    ->  findall(rule(Id, Skeleton, Guards),
                ( Lookup, rule(Id, Skeleton, Body, _), guards(Body, Skeleton, Guards) ),
                Rules)
    ;   Rules = []
    ).

% The constraints that speak only of the head. They run before anything with an effect.
guards(Whole, Skeleton, Guards) :-
    (   Whole = locals(_, _, Body) -> true ; Body = Whole ),
    (   Body = and(Nodes) -> true ; Nodes = [Body] ),
    (   Nodes = [goal(First)|_],
        option_goal(First)              % it may change what they mean
    ->  Guards = []
    ;   term_variables(Skeleton, Variables),
        guards_in(Nodes, Variables, Guards)
    ).

guards_in([], _, []).
guards_in([Node|Nodes], Variables, Guards) :-
    (   Node = constraint(Constraint),
        ( Guard = Constraint ; nonempty(Constraint, Guard) ),
        term_variables(Variables-Guard, All),
        All == Variables
    ->  Guards = [Guard|More]
    ;   Guards = More
    ),
    guards_in(Nodes, Variables, More).

% A pattern such as {X/Rest} has variables of its own, but still says this much.
nonempty(Set = Pattern, Set neq {}) :-
    subsumes_term({_}, Pattern).

% The guards of the first need no test: if they fail, its choice point goes too.
first_match([], _, []).
first_match([rule(Id, Skeleton, _)|Rules], Goal, Ids) :-
    (   matches(Skeleton, Goal)
    ->  Ids = [Id|Later],
        later_matches(Rules, Goal, Later)
    ;   first_match(Rules, Goal, Ids)
    ).

later_matches([], _, []).
later_matches([rule(Id, Skeleton, Guards)|Rules], Goal, Ids) :-
    (   matches(Skeleton, Goal),
        \+ ( member(Guard, Guards), refuted(Guard) )
    ->  Ids = [Id|Later]
    ;   Ids = Later
    ),
    later_matches(Rules, Goal, Later).

% Binds only the skeleton.
matches(Shape, Term) :-
    (   var(Shape) -> Shape = Term
    ;   var(Term) -> true
    ;   compound(Shape)
    ->  compound(Term),
        compound_name_arguments(Shape, Name, Shapes),
        compound_name_arguments(Term, Name, Terms),
        all_match(Shapes, Terms)
    ;   Shape == Term
    ).

all_match([], []).
all_match([Shape|Shapes], [Term|Terms]) :-
    matches(Shape, Term),
    all_match(Shapes, Terms).

%!  refuted(+Guard) is semidet.
%
%   Guard is ground and false.

refuted(Guard) :-
    ground(Guard),
    \+ current_strategy(ordered),
    current_config(Current),
    (   memberchk(clppf, Current) -> Config = [clppf] ; Config = [] ),
    catch(decide(Guard, Config, 10, unsat), error(_, _), fail).
