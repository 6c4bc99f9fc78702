:- module(setlog_system,
          [ transition_system/3,        % +Machine, +Options, -System
            system_machine/2,           % +System, -Machine
            system_types/2,             % +System, -Types
            system_constants/2,         % +System, -Constants
            system_starts/2,            % +System, -Starts
            system_moves/2,             % +System, -Moves
            any_world/3,                % +System, -World, -Node
            lawful_world/3,             % +System, -World, -Node
            world_values/3,             % +System, ?World, -Values
            world_formula/4,            % +System, +Named, +World, -Node
            operation_inputs/3,         % +System, +Operation, -Names
            condition_ending/3,         % +System, +Subject, -Ending
            inferred_axioms/2,          % +Machine, -Formulas
            inferred_initial/3,         % +Machine, +Initial, -Formulas
            leaf/2                      % +Term, -Leaf
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../syntax/ops').
:- use_module('../syntax/nodes', [free_variables/2, sub_node/2]).
:- use_module('../syntax/reader', [goal_node/2]).
:- use_module('../syntax/variables', [other_variables/3]).
:- use_module('../syntax/vocabulary', [function/4]).
:- use_module('../types/typing').
:- use_module(complement).
:- use_module(model).
:- use_module(solving).
:- use_module(sorts).
:- use_module(values).

/** <module> A machine as formulas that can be chained

A _world_ lists the values of the parameters and then of the state variables.  Each part is
unfolded and typed once, and is copied for each use:

  - start(Initial, World, Node): the axioms and Initial hold
  - move(World, Step, Node, Inputs): Step leads on from World; Inputs has Name = Type
  - ending(World, Steps, Node, Claim): the Steps from World, one or none, make Claim false

A step is step(Operation, Arguments, World), where Arguments has Name = Value for the inputs and
outputs.  A run is run(Initial, World, Steps).
*/

%!  transition_system(+Machine, +Options, -System) is det.
%
%   Options are those of prove_condition/4.

transition_system(Machine, Options, system(Setting, Types, Starts, Moves, Any, Lawful)) :-
    ( option(untyped(true), Options) -> Setting = untyped(Machine) ; Setting = typed(Machine) ),
    shared_variables(Machine, Shared),
    variable_types(Setting, [], Shared, Types),
    machine_heads(Machine, [axiom], Stated),
    ( Setting = untyped(_) -> inferred_axioms(Machine, Inferred) ; Inferred = [] ),
    append(Stated, Inferred, Axioms),
    findall(Start, start(Setting, Axioms, Start), Starts),
    findall(Move, changing_move(Setting, Move), Moves),
    world(Setting, Axioms, Any),
    machine_heads(Machine, [invariant], Invariants),
    append(Axioms, Invariants, Laws),
    world(Setting, Laws, Lawful).

%!  inferred_axioms(+Machine, -Formulas:list) is det.
%!  inferred_initial(+Machine, +Initial, -Formulas:list) is det.
%
%   What an untyped machine is taken to mean by the values that it does not choose itself: the
%   sorts of its parameters, and of the state variables that Initial leaves out.

inferred_axioms(Machine, Formulas) :-
    machine_parameters(Machine, Parameters),
    consistent_sorts(Machine, Parameters, Formulas).

inferred_initial(Machine, Initial, Formulas) :-
    machine_variables(Machine, Variables),
    Initial =.. [_|Arguments],
    subtract(Variables, Arguments, Open),
    consistent_sorts(Machine, Open, Formulas).

% What contradicts the axioms would prove anything.
consistent_sorts(Machine, Variables, Formulas) :-
    inferred_types(Machine, [], Types),
    sort_formulas(Types, Variables, Inferred),
    machine_heads(Machine, [axiom], Axioms),
    append(Axioms, Inferred, Together),
    (   Inferred \== [],
        world(untyped(Machine), Together, _-Node),
        verdict(Node, 1000, sat)
    ->  Formulas = Inferred
    ;   Formulas = []
    ).

variable_types(untyped(Machine), Goals, Variables, Types) :-
    inferred_types(Machine, Goals, All),
    values_of(Variables, All, Types).
variable_types(typed(Machine), Goals, Variables, Types) :-
    prepared(typed(Machine), Goals, Values, _, _, Typing),
    values_of(Variables, Values, Selected),
    maplist(declared_type(Typing), Selected, Types).

declared_type(Typing, Name = Variable, Name = Type) :-
    type_in(Typing, Variable, Type).

% Every head takes part, since any may be the one that declares the type of a shared variable.
prepared(Setting, Named, Values, World, Nodes, Typing) :-
    arg(1, Setting, Machine),
    shared_variables(Machine, Shared),
    with_values(Shared-Named, [], World-Goals, Values),
    maplist(read_goal_node, Goals, Read),
    maplist(unfold_warily, Read, Nodes, _),
    (   Setting = typed(_)
    ->  values_of(Shared, Values, Common),
        machine_heads(Machine, [axiom, invariant, initial, operation], Heads),
        maplist(signature(Common), Heads, Signatures),
        node_types([and(Nodes)|Signatures], Typing)
    ;   Typing = untyped
    ).

signature(Common, Head, goal(Goal)) :-
    with_values(Head, Common, Goal, _).

world(Setting, Goals, World-Node) :-
    prepared(Setting, Goals, _, World, Nodes, Typing),
    typed_node(Typing, full, World, and(Nodes), Node).

start(Setting, Axioms, start(Initial, World, Node)) :-
    arg(1, Setting, Machine),
    machine_part(Machine, initial, Initial, _),
    ( Setting = untyped(_) -> inferred_initial(Machine, Initial, Inferred) ; Inferred = [] ),
    append([Axioms, [Initial], Inferred], Goals),
    world(Setting, Goals, World-Node).

changing_move(Setting, Move) :-
    arg(1, Setting, Machine),
    machine_part(Machine, operation, Operation, _),
    changed_variables(Machine, Operation, [_|_]),
    move(Setting, Operation, Move).

move(Setting, Operation, move(World, step(Operation, Arguments, Next), Node, Inputs)) :-
    arg(1, Setting, Machine),
    prepared(Setting, [Operation], Values, World, [Unfolded], Typing),
    own_arguments(Machine, Operation, Own),
    values_of(Own, Values, Arguments),
    exclude(is_output(Unfolded, Arguments), Own, Given),
    variable_types(Setting, [Operation], Given, Inputs),
    machine_parameters(Machine, Parameters),
    values_of(Parameters, Values, Fixed),
    state_after(Machine, Operation, Values, State),
    append(Fixed, State, After),
    maplist(arg(2), After, Next),
    other_variables(Arguments-Next, World, New),
    typed_node(Typing, full, New, Unfolded, Node).

% Nothing declares the outputs, but they are the results of functions, or are set to terms, and are never tested.
is_output(Node, Arguments, '$VAR'(Name)) :-
    memberchk(Name = Variable, Arguments),
    \+ ( constraint_in(Node, Test), Test \= (_ = _), \+ function(Test, _, _, _), arg(_, Test, Term), Term == Variable ),
    constraint_in(Node, Constraint),
    (   Constraint = (Result = Value)
    ->  nonvar(Value)
    ;   function(Constraint, _, Result, _)
    ),
    Result == Variable.

constraint_in(Node, Constraint) :-
    sub_node(Node, Part),
    memberchk(Part, [constraint(Constraint), result(_, Constraint)]),
    compound(Constraint).

%!  operation_inputs(+System, +Operation, -Names:list) is det.
%
%   Names are those of the arguments of Operation that look like inputs.

operation_inputs(system(_, _, _, Moves, _, _), Operation, Names) :-
    findall(Name, ( member(move(_, step(Operation, _, _), _, Inputs), Moves), member(Name = _, Inputs) ), Names).

%!  condition_ending(+System, +Subject, -Ending) is semidet.
%
%   Ending is how a run ends that refutes the condition with this Subject.  Fails unless that is about
%   an invariant.

condition_ending(System, preserved(Operation, Invariant, _), ending(World, [Step], Node, Claim)) :-
    arg(1, System, Setting),
    move(Setting, Operation, move(World, Step, Moving, _)),
    Step = step(_, _, Next),
    refutation(Setting, [], Invariant, World, _, Held),
    refutation(Setting, [], Invariant, Next, Broken, Claim),
    Node = and([Held, Moving, Broken]).
condition_ending(System, initial(_, Invariant), ending(World, [], Node, Claim)) :-
    arg(1, System, Setting),
    refutation(Setting, [], Invariant, World, Node, Claim).
condition_ending(System, defined(Head, Given, Defined), ending(World, [], Node, Claim)) :-
    arg(1, System, Setting),
    system_machine(System, Machine),
    once(machine_part(Machine, invariant, Head, _)),
    refutation(Setting, Given, Defined, World, Node, Claim).

refutation(Setting, Given, Named, World, and([Assumed, Violation]), Claim) :-
    prepared(Setting, [Named|Given], _, Own, [Unfolded|Nodes], Typing),
    typed_node(Typing, full, [], Unfolded, Claim),
    violation(Typing, Claim, Violation, _),
    free_variables(and([Unfolded|Nodes]), Free),
    other_variables(Free, Own, Locals),
    typed_node(Typing, full, Locals, and(Nodes), Assumed),
    World = Own.

%!  system_machine(+System, -Machine) is det.
%!  system_types(+System, -Types:list) is det.
%!  system_starts(+System, -Starts:list) is det.
%!  system_moves(+System, -Moves:list) is det.
%
%   Types has Name = Type for each place in a world.  Starts and Moves are new copies; an
%   operation that cannot change the state has no move.

system_machine(system(Setting, _, _, _, _, _), Machine) :-
    arg(1, Setting, Machine).

system_types(system(_, Types, _, _, _, _), Types).

system_starts(system(_, _, Starts, _, _, _), Copies) :-
    copy_term(Starts, Copies).

system_moves(system(_, _, _, Moves, _, _), Copies) :-
    copy_term(Moves, Copies).

%!  any_world(+System, ?World, -Node) is det.
%!  lawful_world(+System, ?World, -Node) is det.
%
%   Node says that World is well typed and satisfies the axioms.  A lawful one also satisfies the invariants.

any_world(system(_, _, _, _, Any, _), World, Node) :-
    copy_term(Any, World-Node).

lawful_world(system(_, _, _, _, _, Lawful), World, Node) :-
    copy_term(Lawful, World-Node).

%!  world_values(+System, ?World, -Values:list) is det.

world_values(System, World, Values) :-
    system_types(System, Types),
    maplist(named_value, Types, World, Values).

named_value(Name = _, Value, Name = Value).

%!  world_formula(+System, +Named, +World, -Node) is det.
%
%   Node says that Named, which calls no predicate, holds of World.

world_formula(System, Named, World, Node) :-
    world_values(System, Places, Values),
    with_values(Named, Values, Goal, _),
    goal_node(Goal, Node),
    Places = World.

%!  system_constants(+System, -Constants:list) is det.
%
%   Constants is the ordered set of the numbers and names that the machine mentions.

system_constants(system(_, _, Starts, Moves, _, _-Laws), Constants) :-
    findall(Constant,
            ( ( member(start(_, _, Node), Starts) ; member(move(_, _, Node, _), Moves) ; Node = Laws ),
              sub_node(Node, Part),
              memberchk(Part, [constraint(Term), result(_, Term), goal(Term), each(_, Term, _, _, _)]),
              compound(Term),
              leaf(Term, Constant)
            ),
            Found),
    sort(Found, Constants).

%!  leaf(+Term, -Leaf) is nondet.
%
%   Leaf is a number, a string, an atom or a constant such as `item:nail` in Term.

leaf(Term, Leaf) :-
    nonvar(Term),
    (   ( atomic(Term) ; Term = _:_ )
    ->  ground(Term),
        \+ memberchk(Term, [{}, []]),
        Leaf = Term
    ;   arg(_, Term, Argument),
        leaf(Argument, Leaf)
    ).
