:- module(setlog_scenario,
          [ run_scenario/1,             % +Scenario
            set_parameter_predicate/1,  % +Name
            usual_parameters/2,         % +Machine, -Values
            execute/5                   % +Call, +Known, +Wanted, +Shown, -Found
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(varnumbers), [varnumbers_names/3]).
:- use_module('../core/spelling', [spelled/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/text').
:- use_module('../program/calls', [pure_node/1]).
:- use_module('../program/options', [setting/2]).
:- use_module('../program/rules', [program_clause/4]).
:- use_module('../run/answers', [run_node/5]).
:- use_module('../types/typing').
:- autoload('../types/checker', [declare_program_types/0]).
:- use_module(model).
:- use_module(solving).
:- use_module(steps).
:- use_module(values).

/** <module> Running a scenario

Each step runs one operation on ground values.  Where several of its branches can
run, the first one as written is taken, so that a scenario has one trace.
*/

:- dynamic parameter_predicate/1.

%!  set_parameter_predicate(+Name:atom) is det.

set_parameter_predicate(Name) :-
    must_be(atom, Name),
    current_machine(Machine),
    machine_parameters(Machine, Parameters),
    defined_call(Name, Parameters, parameters, _),
    retractall(parameter_predicate(_)),
    assertz(parameter_predicate(Name)).

defined_call(Name, Arguments, Purpose, Call) :-
    Call =.. [Name|Arguments],
    functor(Call, Name, Arity),
    functor(Head, Name, Arity),
    (   program_clause(Head, _, _, _)
    ->  true
    ;   machine_error(no_setter(Purpose, Name/Arity))
    ).

%!  run_scenario(+Scenario) is det.
%
%   Scenario is a named term `Start >> Step >> ...`.  Prints its trace or its
%   final state.

run_scenario(Scenario) :-
    current_machine(Machine),
    scenario_steps(Machine, Scenario, start(Start, Assignments, Traced, Checks), Steps),
    maplist(assigned_value([], Start), Assignments, Given),
    parameter_values(Machine, Given, Parameters),
    Run = run(Machine, Parameters, Traced, Checks),
    machine_variables(Machine, Variables),
    (   ( Start == initial ; Assignments \== [] ),
        ( Start == initial -> true ; Name = Start ),
        named_part(Machine, initial, Name, Call)
    ->  true
    ;   defined_call(Start, Variables, state, Call)
    ),
    append(Parameters, Given, Known),
    (   execute(Call, Known, Variables, Start, State)
    ->  (   Traced == true
        ->  format("Execution trace is:~n"),
            write_values(State)
        ;   true
        ),
        run_steps(Steps, Run, State, [], [])
    ;   write_abort(Start)
    ).

parameter_values(Machine, Given, Values) :-
    machine_parameters(Machine, Parameters),
    (   Parameters == []
    ->  Values = []
    ;   (   maplist(has_value(Given), Parameters)
        ->  values_of(Parameters, Given, Values)
        ;   defined_parameters(Parameters, Defined),
            append(Given, Defined, Both),
            values_of(Parameters, Both, Values)
        ),
        format("Parameters:~n"),
        write_values(Values),
        machine_heads(Machine, [axiom], Axioms),
        maplist(check(Values), Axioms),
        nl
    ).

defined_parameters(Parameters, Values) :-
    (   parameter_predicate(Name),
        catch(defined_call(Name, Parameters, parameters, Call), error(setlog_machine(_, _), _), fail)
    ->  true
    ;   defined_call(these_parameters, Parameters, parameters, Call)
    ),
    (   execute(Call, [], Parameters, Call, Values)
    ->  true
    ;   machine_error(no_solution(Call))
    ).

%!  usual_parameters(+Machine, -Values:list) is semidet.
%
%   Values are those that the parameters have in a scenario that gives them none.

usual_parameters(Machine, Values) :-
    machine_parameters(Machine, Parameters),
    Parameters \== [],
    catch(defined_parameters(Parameters, Values), error(setlog_machine(_, _), _), fail).

%   run_steps(+Steps, +Run, +State, +Outputs, +Inputs)
%
%   Outputs and Inputs have the latest value of each argument so far.

run_steps([], run(_, _, Traced, _), State, Outputs, _) :-
    (   Traced == true
    ->  true
    ;   format("Final result is:~n"),
        append(State, Outputs, Values),
        write_values(Values)
    ).
run_steps([Step|Steps], Run, State, Outputs, Inputs) :-
    run_step(Step, Steps, Run, State, Outputs, Inputs).

run_step(repeat(Times, Repeated), Steps, Run, State, Outputs, Inputs) :-
    (   Times =:= 0
    ->  Next = Steps
    ;   Left is Times - 1,
        append(Repeated, [repeat(Left, Repeated)|Steps], Next)
    ),
    run_steps(Next, Run, State, Outputs, Inputs).
run_step(check(Invariant), Steps, Run, State, Outputs, Inputs) :-
    Run = run(_, Parameters, _, _),
    append(Parameters, State, Values),
    check(Values, Invariant),
    run_steps(Steps, Run, State, Outputs, Inputs).
run_step(call(Operation, Assignments, Shown), Steps, Run, State, Outputs0, Inputs0) :-
    Run = run(Machine, Parameters, Traced, Checks),
    append([Outputs0, Inputs0, State, Parameters], Earlier),
    maplist(assigned_value(Earlier, Shown), Assignments, Given),
    append([Parameters, State, Given], Known),
    own_arguments(Machine, Operation, Arguments),
    exclude(has_value(Given), Arguments, OutputVariables),
    changed_variables(Machine, Operation, Changes),
    pairs_values(Changes, NextVariables),
    append(OutputVariables, NextVariables, Wanted),
    (   execute(Operation, Known, Wanted, Shown, Found)
    ->  append(Known, Found, Values),
        state_after(Machine, Operation, Values, Next),
        values_of(OutputVariables, Found, Produced),
        (   Traced == true
        ->  formula_text(Shown, Text),
            format("  ----> ~w~n", [Text]),
            append(Next, Produced, Displayed),
            write_values(Displayed)
        ;   true
        ),
        updated(Outputs0, Produced, Outputs),
        values_of(Arguments, Given, Taken),
        updated(Inputs0, Taken, Inputs),
        append(Checks, Steps, Rest),
        run_steps(Rest, Run, Next, Outputs, Inputs)
    ;   write_abort(Shown)
    ).

write_abort(Shown) :-
    formula_text(Shown, Text),
    format("  ----> ~w failed, execution aborted~n", [Text]).

has_value(Values, '$VAR'(Name)) :-
    memberchk(Name = _, Values).

updated(Old, New, Values) :-
    exclude(superseded(New), Old, Kept),
    append(Kept, New, Values).

superseded(New, Name = _) :-
    memberchk(Name = _, New).

assigned_value(Earlier, Shown, Name = Named, Name = Value) :-
    varnumbers_names(Named, Written, VarNames),
    spelled(Written, Value),
    forall(( member(Used = _, VarNames), \+ memberchk(Used = _, Earlier) ),
           machine_error(no_earlier_value('$VAR'(Used), Shown))),
    subset(VarNames, Earlier).

check(Values, Invariant) :-
    with_values(Invariant, Values, Goal, _),
    step_formula(Goal, Formula),
    default_timeout(Timeout),
    verdict(Formula, Timeout, Verdict),
    functor(Invariant, Name, _),
    (   Verdict == sat
    ->  true
    ;   Verdict == unsat
    ->  format("  ~w check failed~n", [Name])
    ;   format("  ~w check could not be decided~n", [Name])
    ).

% The values are not checked, but a local keeps to its finite type as in any other goal.
step_formula(Goal, Formula) :-
    unfolded_goal(Goal, Unfolded),
    (   setting(type_check, true) -> node_types([Unfolded], Types) ; Types = untyped ),
    typed_node(Types, finite, [], Unfolded, Formula).

%!  execute(+Call, +Known:list, +Wanted:list, +Shown, -Found:list) is semidet.
%
%   Found has the ground values that Call gives to the variables Wanted.  Errors speak of Shown.

execute(Call, Known, Wanted, Shown, Found) :-
    with_values(Call-Wanted, Known, Goal-_, VarNames),
    step_formula(Goal, Formula),
    default_timeout(Timeout),
    (   pure_node(Formula)
    ->  first_branch([Formula], [], Timeout, Branch)
    ;   Branch = Formula
    ),
    once(run_node(Branch, Timeout, [notype_check, nogroundsol, mode(solver)], Constraints, Result)),
    values_of(Wanted, VarNames, Found),
    findall('$VAR'(Name), ( member(Name = Value, Found), \+ ground(Value) ), Open),
    (   Result \== success
    ->  machine_error(undecided_step(Shown, Result))
    ;   ( Open == [] ; only_values(Goal, Branch, Constraints, Found, Timeout) )
    ->  true
    ;   machine_error(not_instantiated(Open, Shown))
    ).

% Finite types may leave one value where the constraints alone do not, as in `Door_ neq Door`.
only_values(Goal, Branch, Constraints, Found, Timeout) :-
    declare_program_types,
    maplist(read_goal_node, Constraints, Left),
    Formula = and([Branch|Left]),
    node_types([goal(Goal), Formula], Types),
    term_variables(Found, Open),
    typed_node(Types, finite, Open, Formula, Typed),
    copy_term(Open-Typed, Others-Another),
    ground_verdict(Typed, Open, Timeout, sat),
    verdict(and([Another, constraint(Others neq Open)]), Timeout, unsat).

first_branch([], Chosen, _, and(Conjuncts)) :-
    reverse(Chosen, Conjuncts).
first_branch([Node|Pending], Chosen, Timeout, Branch) :-
    (   Node = and(Nodes)
    ->  append(Nodes, Pending, All),
        first_branch(All, Chosen, Timeout, Branch)
    ;   memberchk(Node, [locals(_, _, Body), opened(_, Body), fact(Body), ordered(Body)])
    ->  first_branch([Body|Pending], Chosen, Timeout, Branch)
    ;   Node = or(A, B)
    ->  append(Chosen, [A|Pending], Left),
        verdict(and(Left), Timeout, Verdict),
        ( Verdict == unsat -> Choice = B ; Choice = A ),
        first_branch([Choice|Pending], Chosen, Timeout, Branch)
    ;   first_branch(Pending, [Node|Chosen], Timeout, Branch)
    ).
