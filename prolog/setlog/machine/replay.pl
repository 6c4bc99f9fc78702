:- module(setlog_replay,
          [ replayed/5                  % +System, +Subject, +Run, -Scenario, -Shown
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../syntax/ops').
:- use_module('../syntax/text').
:- use_module(model).
:- use_module(scenario).
:- use_module(solving).
:- use_module(system).
:- use_module(values).

/** <module> A run as a scenario

Each step is given its inputs.  It is also given outputs and next values, if a scenario would not come
to the same ones without them.
*/

%!  replayed(+System, +Subject, +Run, -Scenario:string, -Shown) is det.
%
%   Scenario replays Run, which refutes the condition with this Subject, and checks the invariant.
%   Shown is shown(Parameters, State, Steps), where a step is step(Name, Text, Inputs, Outputs, State).

replayed(System, Subject, run(Initial, World, Steps), Scenario, shown(Parameters, State, Shown)) :-
    world_parts(System, World, Parameters, State),
    start_text(System, Initial, Parameters, State, Start),
    foldl(shown_step(System), Steps, Shown, World, _),
    subject_invariant(Subject, Invariant),
    functor(Invariant, Name, _),
    (   Shown == []
    ->  format(string(Scenario), "[~s] >> ~q.", [Start, Name])
    ;   maplist(arg(2), Shown, Texts),
        atomic_list_concat(Texts, ' >> ', Chain),
        format(string(Scenario), "[~s]:[~q] >> ~w.", [Start, Name, Chain])
    ).

subject_invariant(initial(_, Invariant), Invariant).
subject_invariant(defined(Invariant, _, _), Invariant).
subject_invariant(preserved(_, Invariant, _), Invariant).

world_parts(System, World, Parameters, State) :-
    system_machine(System, Machine),
    world_values(System, World, Values),
    machine_parameters(Machine, Fixed),
    same_length(Fixed, Parameters),
    append(Parameters, State, Values).

start_text(System, Initial, Parameters, State, Text) :-
    system_machine(System, Machine),
    (   usual_parameters(Machine, Usual), same_values(Usual, Parameters) -> Fixed = [] ; Fixed = Parameters ),
    machine_heads(Machine, [initial], [First|_]),
    (   Initial == First
    ->  Name = initial,
        enough_given(Initial, Parameters, [], State, Given)
    ;   functor(Initial, Name, _),
        Given = State
    ),
    append(Fixed, Given, Assignments),
    call_text(Name, Assignments, Text).

shown_step(System, step(Operation, Arguments, Next), step(Name, Text, Inputs, Outputs, State), World, Next) :-
    system_machine(System, Machine),
    world_values(System, World, Known),
    world_parts(System, Next, _, State),
    operation_inputs(System, Operation, Names),
    partition(is_named(Names), Arguments, Inputs, Outputs),
    changed_variables(Machine, Operation, Changes),
    findall(After = Value,
            ( member('$VAR'(Before)-'$VAR'(After), Changes), memberchk(Before = Value, State) ),
            Changed),
    append(Outputs, Changed, Results),
    enough_given(Operation, Known, Inputs, Results, Given),
    append(Arguments, Changed, InOrder),
    intersection(InOrder, Given, Assignments),
    functor(Operation, Name, _),
    call_text(Name, Assignments, Text).

is_named(Names, Name = _) :-
    memberchk(Name, Names).

% Given has Inputs, and those of Results without which a scenario would not come to Results.
enough_given(Call, Known, Inputs, Results, Given) :-
    (   comes_to(Call, Known, Inputs, Results)
    ->  Given = Inputs
    ;   reverse(Results, LastFirst),
        append(Inputs, Results, All),
        foldl(without_if_possible(Call, Known, Results), LastFirst, All, Given)
    ).

without_if_possible(Call, Known, Results, Value, Given0, Given) :-
    selectchk(Value, Given0, Fewer),
    ( comes_to(Call, Known, Fewer, Results) -> Given = Fewer ; Given = Given0 ).

comes_to(Call, Known, Given, Results) :-
    append(Known, Given, Values),
    findall('$VAR'(Name), member(Name = _, Results), Wanted),
    catch(with_output_to(string(_), execute(Call, Values, Wanted, Call, Found)), error(_, _), fail),
    same_values(Found, Results).

same_values(Left, Right) :-
    verdict(constraint(Left = Right), 1000, sat).

call_text(Name, Assignments, Text) :-
    (   Assignments == []
    ->  format(string(Text), "~q", [Name])
    ;   maplist(assignment_text, Assignments, Texts),
        atomic_list_concat(Texts, ',', Listed),
        format(string(Text), "~q(~w)", [Name, Listed])
    ).

assignment_text(Name = Value, Text) :-
    formula_text(Value, Written),
    (   Value = [[_,_|_]]                % after a colon, that gives one value for each of several steps
    ->  format(string(Text), "~w = ~s", [Name, Written])
    ;   reads_after_colon(Value)
    ->  format(string(Text), "~w:~s", [Name, Written])
    ;   format(string(Text), "~w:(~s)", [Name, Written])
    ).

reads_after_colon(Value) :-
    (   number(Value)
    ->  Value >= 0
    ;   ( string(Value) ; is_list(Value) ; Value = {_} ; Value = _:_ )
    ->  true
    ;   functor(Value, Name, _),
        \+ current_op(_, _, setlog_syntax:Name),
        \+ ( sub_atom(Name, 0, 1, _, First), char_type(First, prolog_symbol) )
    ).
