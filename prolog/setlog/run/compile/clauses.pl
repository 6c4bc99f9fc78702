:- module(setlog_compile_clauses,
          [ compile_predicate/2         % +Goal, +Resume
          ]).

/** <module> A predicate of the program as a Prolog clause

The clause takes the interpreter's steps in the interpreter's order, and assumes nothing about its
arguments. Each step tests whether it can be evaluated, and is otherwise left to the interpreter. So is
all that follows an effect or a goal that waits.

The head `members([X|Xs], {X/S})` says that S is a set. Posting that would cost more than the rest of the
step, so the variable _owes_ it: the next call is to a variant of its predicate, which checks the debt
when it binds the argument, and posts it before anything else can see the variable.

Code is in the module setlog_code. A change of the program leaves of each variant only a last clause,
which compiles it again.
*/

:- use_module(library(apply), [foldl/5, maplist/2, maplist/3, maplist/4, partition/4]).
:- use_module(library(lists), [append/3, nth1/3]).
:- use_module('../../syntax/variables', [among/2, other_variables/3, renamed/4, shared_variables/3]).
:- use_module('../../syntax/vocabulary', [function/4]).
:- use_module('../../program/calls', [has_effect/1, inlinable/1]).
:- use_module('../../program/rules', [assert_until_change/1, cached/4, goal_kind/2, rule/4]).
:- use_module('../candidates', [guarded_rules/2]).
:- use_module(code).
:- use_module(constraints, [refutation_code/3]).
:- use_module(direct, [pay/1]).
:- use_module('../schedule', [postable/1, postable_prefix/3, scheduled/3]).
:- use_module(stretch, [set_operands/2, stretch_code/7]).

:- dynamic declared/3, current/1, setlog_code:entry/5.
:- set_module(setlog_code:base(setlog_compile_direct)).

% The code of a conjunction grows with the square of its length.
most_conjuncts(64).

%!  compile_predicate(+Goal, +Resume) is semidet.
%
%   Makes setlog_code:entry/5 ready for Goal. Fails if its predicate is pure or has many clauses.

compile_predicate(Goal, Resume) :-
    compile_variant(Goal, [], Resume).

% Owed has the positions of the arguments that may owe.
compile_variant(Goal, Owed, Resume) :-
    cached(Goal, compiled(Owed), assert_code(Goal, Owed, Resume), true).

assert_code(Called, Owed, Resume, Compiled) :-
    most_general(Called, Goal),
    (   goal_kind(Goal, clauses(_, _)),
        \+ inlinable(Goal),
        guarded_rules(Goal, Rules),
        Rules \== []
    ->  flag(setlog_compilations, Number, Number + 1),
        Env = env(Resume, Timed, _, setlog_compile_clauses:current(Number)),
        variant_call(Goal, Owed, Env, Pending, Head),
        rules_code(Rules, Goal, Owed, Env, Pending, Body),
        assert_until_change(current(Number)),
        optimised(assert_until_change(setlog_code:(Head :- !, ( Timed == false -> true ; check_time ), Body))),
        Compiled = true
    ;   Compiled = false
    ).

most_general(Goal, General) :-
    functor(Goal, Name, Arity, Kind),
    functor(General, Name, Arity, Kind).

:- meta_predicate optimised(0).

optimised(Goal) :-
    current_prolog_flag(optimise, Before),
    setup_call_cleanup(set_prolog_flag(optimise, true), Goal, set_prolog_flag(optimise, Before)).

variant_call(Goal, Owed, env(Resume, Timed, Handles, _), Pending, Call) :-
    functor(Goal, Name, Arity),
    format(atom(Variant), "~q/~d ~w", [Name, Arity, Owed]),
    arguments(Goal, Arguments),
    append(Arguments, [Timed, Handles, Pending], All),
    Call =.. [Variant|All],
    (   declared(Name, Arity, Owed) -> true ; sig_atomic(declare(Goal, Owed, Resume)) ).

arguments(Goal, Arguments) :-
    (   compound(Goal) -> compound_name_arguments(Goal, _, Arguments) ; Arguments = [] ).

declare(Called, Owed, Resume) :-
    most_general(Called, Goal),
    functor(Goal, Name, Arity),
    assertz(declared(Name, Arity, Owed)),
    variant_call(Goal, Owed, env(Resume, Timed, Handles, _), Pending, Call),
    assertz(setlog_code:(Call :- setlog_compile_clauses:compile_and_run(Goal, Owed, Resume, Timed, Handles, Pending))),
    assertz(setlog_code:(entry(Goal, Owed, Timed, Handles, Pending) :- !, Call)).

:- public compile_and_run/6, current/1.

compile_and_run(Goal, Owed, Resume, Timed, Handles, Pending) :-
    (   compile_variant(Goal, Owed, Resume)
    ->  setlog_code:entry(Goal, Owed, Timed, Handles, Pending)
    ;   owing_arguments(Owed, Goal, Owing),
        maplist(pay, Owing),
        call(Resume, steps([goal(Goal)]), [], Pending)
    ).

owing_arguments(Owed, Goal, Owing) :-
    maplist(argument_of(Goal), Owed, Owing).

argument_of(Goal, Position, Argument) :-
    arg(Position, Goal, Argument).

% As candidates/2 does, first finds the clauses that may apply, so that the last leaves no choice point.
rules_code(Rules, Goal, Owed, Env, Pending, Code) :-
    owing_arguments(Owed, Goal, Owing),
    (   Rules = [rule(Id, _, _)]
    ->  rule_code(Id, Goal, Owing, Env, Pending, Code)
    ;   foldl(selection_code(Goal), Rules, Selections, [], _),
        maplist(arg(1), Selections, Tests),
        maplist(arg(2), Selections, Flags),
        all_of(Tests, Select),
        alternatives(Rules, [], Flags, Goal-Owing, Env, Pending, Branches),
        any_of(Branches, Try),
        Code = (Select, Try)
    ).

selection_code(Goal, rule(_, Skeleton, Guards), Test-Chosen, Earlier, [Chosen|Earlier]) :-
    Chosen = (Flag == true),
    arguments(Skeleton, Shapes),
    arguments(Goal, Arguments),
    maplist(match_code, Shapes, Arguments, Matches),
    any_of(Earlier, IsLater),
    maplist(survival_code(IsLater), Guards, Survivals),
    append(Matches, Survivals, Conditions),
    all_of(Conditions, Applies),
    Test = ( Applies -> Flag = true ; Flag = false ).

survival_code(IsLater, Guard, Code) :-
    refutation_code(Guard, IsLater, Refuted),
    (   Refuted == fail -> Code = true ; Code = (\+ Refuted) ).

% Binds only the skeleton.
match_code(Shape, Term, Code) :-
    (   var(Shape)
    ->  Shape = Term,
        Code = true
    ;   compound(Shape)
    ->  most_general(Shape, Outer),
        maplist(arguments, [Shape, Outer], [Shapes, Parts]),
        maplist(match_code, Shapes, Parts, Matches),
        all_of([Term = Outer|Matches], Match),
        Code = ( var(Term) -> true ; Match )
    ;   Code = ( var(Term) -> true ; Term == Shape )
    ).

% By the time a later clause is tried, the program may have changed.
alternatives([], _, [], _, _, _, []).
alternatives([rule(Id, _, _)|Rules], Earlier, [Chosen|Later], Goal-Owing, Env, Pending, [Branch|Branches]) :-
    rule_code(Id, Goal, Owing, Env, Pending, Compiled),
    (   Earlier == []
    ->  Run = Compiled
    ;   any_of(Earlier, Retried),
        arg(4, Env, Stamp),
        interpreted_code(rule(Id, Goal), Owing, Env, Pending, Interpreted),
        Run = ( Retried, \+ Stamp -> Interpreted ; Compiled )
    ),
    any_of(Later, More),
    (   Later == [] -> Branch = (Chosen, Run) ; Branch = (Chosen, ( More -> true ; ! ), Run) ),
    alternatives(Rules, [Chosen|Earlier], Later, Goal-Owing, Env, Pending, Branches).

rule_code(Id, Goal, Owing, Env, Pending, (Unify, Code)) :-
    rule(Id, Skeleton, Whole, _),
    (   Whole = locals(_, _, Body) -> true ; Body = Whole ),
    other_variables(Body, Skeleton, Fresh),
    maplist(arguments, [Skeleton, Goal], [Shapes, Arguments]),
    head_code(Shapes, Arguments, Unify),
    node_code(Body, Fresh-Owing, Env, Pending, Code).

% Constraints must wake together, after the whole head is unified.
head_code(Shapes, Arguments, Code) :-
    foldl(head_part, Shapes, Arguments, Equations, []),
    (   Equations = [_, _|_]
    ->  maplist(arg(1), Equations, Terms),
        maplist(arg(2), Equations, Patterns),
        Left =.. [head|Terms],
        Right =.. [head|Patterns],
        Code = (Left = Right)
    ;   all_of(Equations, Code)
    ).

head_part(Shape, Argument) -->
    (   { var(Shape) } -> { Shape = Argument } ; [Argument = Shape] ).

% For run/3 of the interpreter.
node_code(Node, Fresh-Owing, Env, Pending, Code) :-
    interpreted_code(run(Node), Owing, Env, Pending, Interpreted),
    (   Node \= and(_)
    ->  steps_code([Node], Fresh-Owing, Env, Pending, Code)
    ;   Node = and(Nodes),
        length(Nodes, Count),
        most_conjuncts(Most),
        Count =< Most
    ->  maplist(placed(Fresh), Nodes, Placed, Tests),
        scheduled(Placed, cfirst, Ordered),
        maplist(unplaced, Ordered, Steps),
        steps_code(Steps, Fresh-Owing, Env, Pending, Compiled),
        all_of(Tests, AsPlaced),
        (   AsPlaced == true -> Code = Compiled ; Code = ( AsPlaced -> Compiled ; Interpreted ) )
    ;   Code = Interpreted
    ).

% Where a result/2 goes depends on its variables. This takes the likely place, and Test confirms it.
placed(Fresh, Node, Placed, Test) :-
    (   Node = result(Results, Constraint)
    ->  function(Constraint, _, _, Inputs),
        (   shared_variables(Inputs, Fresh, [])
        ->  Placed = constraint(Constraint),
            term_variables(Inputs, Variables),
            maplist(ground_code, Variables, Tests)
        ;   Placed = ordered(constraint(Constraint)),
            other_variables(Results, Fresh, Variables),
            maplist(plain_code, Variables, Tests)
        ),
        all_of(Tests, Test)
    ;   Placed = Node,
        Test = true
    ).

unplaced(Node, Step) :-
    (   Node = ordered(constraint(Constraint)) -> Step = constraint(Constraint) ; Step = Node ).

% For steps/3 of the interpreter, with nothing pending.
steps_code([], _-Owing, _, Pending, (Pay, Pending = [])) :-
    payment_code(Owing, Pay).
steps_code([Node|Nodes], Fresh-Owing0, Env, Pending, Code) :-
    (   postable(Node)
    ->  postable_prefix(Nodes, More, Rest0),
        keeping_code([Node|More]-Rest0-Owing0, Fresh, Env, Stretch-Rest-Owing1, Keep),
        stretch_code(Stretch, Rest, Fresh-Owing1, Env, Waiting, Owing, First),
        rest_code(Rest, Stretch, Fresh-Owing, Env, Waiting, Pending, Then),
        Code = (Keep, First, Then)
    ;   Nodes == []
    ->  step_code(Node, Fresh-Owing0, Env, Pending, Code)
    ;   has_effect(Node)
    ->  interpreted_code(steps([Node|Nodes]), Owing0, Env, Pending, Code)
    ;   step_code(Node, Fresh-Owing0, Env, Waiting, First),
        rest_code(Nodes, Node, Fresh-[], Env, Waiting, Pending, Then),
        Code = (First, Then)
    ).

rest_code(Nodes, Done, Fresh0-Owing, Env, Waiting, Pending, Code) :-
    (   Nodes == [], Owing == []
    ->  Pending = Waiting,
        Code = true
    ;   other_variables(Fresh0, Done, Fresh),
        steps_code(Nodes, Fresh-Owing, Env, Pending, Compiled),
        resume_code(Env, steps(Nodes), Waiting, Pending, Interpreted),
        Code = ( Waiting == [] -> Compiled ; Interpreted )
    ).

% A large set that is both used and passed on becomes a handle, so that it is read only once.
keeping_code(Stretch-Rest-Owing, Fresh, env(_, _, Handles, _), Kept, Code) :-
    set_operands(Stretch, Operands),
    shared_variables(Operands, Rest, Passed),
    other_variables(Passed, Fresh, Sets),
    renamed(Sets, Stretch-Rest-Owing, NewSets, Kept),
    maplist(keep_code(Handles), Sets, NewSets, Codes),
    all_of(Codes, Code).

keep_code(Handles, Set, Kept, ( compound(Set) -> keep(Set, Handles, Kept) ; Kept = Set )).

step_code(Node, Fresh-Owing, Env, Pending, Code) :-
    (   Node = goal(Goal),
        most_general(Goal, General),
        goal_kind(General, clauses(_, _))
    ->  arguments(Goal, Arguments),
        findall(Position, ( nth1(Position, Arguments, Argument), among(Owing, Argument) ), Owed),
        partition(among(Arguments), Owing, _, Others),
        payment_code(Others, Pay),
        variant_call(Goal, Owed, Env, Pending, Call),
        Code = (Pay, Call)
    ;   Node = or(A, B)
    ->  node_code(A, Fresh-Owing, Env, Pending, Left),
        node_code(B, Fresh-Owing, Env, Pending, Right),
        Code = ( true, Left ; Right )
    ;   Node = and(_)
    ->  node_code(Node, Fresh-Owing, Env, Pending, Code)
    ;   ( Node = ordered(Inner) ; Node = locals(_, _, Inner) )
    ->  node_code(Inner, Fresh-Owing, Env, Pending, Code)
    ;   interpreted_code(steps([Node]), Owing, Env, Pending, Code)
    ).
