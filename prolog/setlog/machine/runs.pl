:- module(setlog_runs,
          [ first_search/6,             % +System, +Subject, +Values, +Most, +Timeout, -Result
            further_search/6            % +System, +Subject, +Values, +Lengths, +Timeout, -Result
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms', [conjunction/2]).
:- use_module('../syntax/nodes', [node_disjunction/2]).
:- use_module(deadline).
:- use_module(explore).
:- use_module(growth).
:- use_module(model).
:- use_module(progress, [doing/2]).
:- use_module(quantities).
:- use_module(scenario, [usual_parameters/2]).
:- use_module(solving).
:- use_module(system).
:- use_module(values).

/** <module> The shortest run that refutes a condition

The solver is asked for a run of each length in turn, which is exact but soon slow.  Then limits on
growth rule out more lengths, and a search of ground states looks for a long run.  A result is

  - found(Run, Fewest): no run has fewer than Fewest steps
  - `none`: there is no run of the lengths asked for
  - open(Fewest): there is none with fewer than Fewest steps, and the rest is undecided
*/

% The most milliseconds for each part of the first search.
allowance(short_runs, 400).
allowance(growth, 2000).
allowance(exploring, 7000).
allowance(shorter_runs, 2000).
allowance(usual_parameters, 500).

allowed(Part, Deadline, Sooner) :-
    allowance(Part, Milliseconds),
    sooner(Deadline, Milliseconds, Sooner).

%!  first_search(+System, +Subject, +Values:list, +Most:nonneg, +Timeout, -Result) is semidet.
%
%   Looks for a run of at most Most steps that refutes the condition with this Subject, whose
%   counterexample has Values.  Fails if the condition is about no invariant.

first_search(System, Subject, Values, Most, Timeout, Result) :-
    search(System, Subject, Search),
    Search = search(_, _, ending(_, Last, _, _), _),
    length(Last, Fewest),
    ( Subject = initial(_, _) -> Longest = 0 ; Longest = Most ),
    deadline(Timeout, Deadline),
    allowed(short_runs, Deadline, Soon),
    each_length(Search, Fewest, Longest, Soon, Short),
    (   Short = open(From),
        Longest > 0
    ->  long_search(Search, Values, From, Longest, Deadline, Result)
    ;   Result = Short
    ).

%!  further_search(+System, +Subject, +Values:list, +Lengths:pair, +Timeout, -Result) is det.
%
%   Goes on where the first search ended with open(From).  Lengths is From-Most.

further_search(System, Subject, Values, From-Most, Timeout, Result) :-
    search(System, Subject, Search),
    deadline(Timeout, Deadline),
    Share is Timeout / 3,
    sooner(Deadline, Share, Soon),
    (   Subject = initial(_, _)
    ->  each_length(Search, 0, 0, Deadline, Result)
    ;   explored(thorough, Search, Values, Most, Soon, Run)
    ->  shortened(Search, Run, From, Deadline, Result)
    ;   each_length(Search, From, Most, Deadline, Result)
    ).

% Usual is a named formula that gives the parameters the values that scenarios use.
search(System, Subject, search(System, Initial, Ending, Usual)) :-
    condition_ending(System, Subject, Ending),
    ignore(Subject = initial(Initial, _)),
    system_machine(System, Machine),
    ( usual_parameters(Machine, Values) -> equations(Values, Usual) ; Usual = true ).

equations(Values, Formula) :-
    findall('$VAR'(Name) = Value, member(Name = Value, Values), Equations),
    conjunction(Equations, Formula).

long_search(Search, Values, From, Most, Deadline, Result) :-
    Search = search(System, _, _, _),
    doing("bounding what a step can do", []),
    allowed(growth, Deadline, Soon),
    growth_limits(System, Soon, Limits),
    (   between(From, Most, Fewest),
        \+ out_of_reach(Search, Limits, Fewest, Deadline)
    ->  allowed(exploring, Deadline, Later),
        (   explored(quick, Search, Values, Most, Later, Run)
        ->  shortened(Search, Run, Fewest, Deadline, Result)
        ;   Result = open(Fewest)
        )
    ;   Result = none
    ).

explored(Effort, Search, Values, Most, Deadline, Run) :-
    Search = search(System, _, Ending, _),
    hints(Search, Values, Most, Hints),
    steps_before(Ending, Most, Steps),
    explore(Effort, System, Ending, Hints, Steps, Deadline, Run).

steps_before(ending(_, Last, _, _), Length, Steps) :-
    length(Last, Own),
    Steps is Length - Own.

out_of_reach(search(System, _, Ending, _), Limits, Length, Deadline) :-
    Limits \== [],
    copy_term(Ending, ending(World, _, Node, _)),
    steps_before(Ending, Length, Steps),
    within_reach(System, Limits, Steps, World, Within),
    allowed(short_runs, Deadline, Soon),
    time_left(Soon, Timeout),
    verdict(and([Within, Node]), Timeout, unsat).

% The parameters of scenarios, those of the counterexample, and ones that leave room for a long run.
hints(search(System, _, _, Usual), Values, Most, Hints) :-
    system_machine(System, Machine),
    machine_parameters(Machine, Parameters),
    values_of(Parameters, Values, Refuting),
    equations(Refuting, AsRefuted),
    system_types(System, Types),
    values_of(Parameters, Types, Fixed),
    findall(Formula,
            ( quantity(Fixed, Quantity), Quantity \= each(_), statement_formula(Quantity >= Most, Formula) ),
            Large),
    conjunction(Large, Roomy),
    list_to_set([Usual, AsRefuted, Roomy], Hints).

shortened(Search, Run, Fewest, Deadline, Result) :-
    Run = run(_, _, Steps),
    length(Steps, Length),
    Shorter is Length - 1,
    allowed(shorter_runs, Deadline, Soon),
    each_length(Search, Fewest, Shorter, Soon, Other),
    (   Other == none
    ->  Result = found(Run, Length)
    ;   Other = open(From)
    ->  Result = found(Run, From)
    ;   Result = Other
    ).

each_length(Search, Length, Most, Deadline, Result) :-
    (   Length > Most
    ->  Result = none
    ;   doing("looking for a run of ~d steps", [Length]),
        run_of_length(Search, true, Length, Deadline, Verdict, Run),
        (   Verdict == unsat
        ->  Longer is Length + 1,
            each_length(Search, Longer, Most, Deadline, Result)
        ;   Verdict == sat
        ->  with_usual_parameters(Search, Length, Run, Preferred),
            Result = found(Preferred, Length)
        ;   Result = open(Length)
        )
    ).

with_usual_parameters(Search, Length, Run, Preferred) :-
    Search = search(_, _, _, Usual),
    allowance(usual_parameters, Milliseconds),
    deadline(Milliseconds, Deadline),
    (   Usual \== true,
        run_of_length(Search, Usual, Length, Deadline, sat, Preferred)
    ->  true
    ;   Preferred = Run
    ).

run_of_length(search(System, Initial, Ending, _), Demand, Length, Deadline, Verdict, Run) :-
    (   time_left(Deadline, Timeout)
    ->  system_starts(System, AllStarts),
        include(starts_with(Initial), AllStarts, Starts),
        world_values(System, First, _),
        one_of(Starts, start(First), Start, Starting),
        world_formula(System, Demand, First, Demanded),
        steps_before(Ending, Length, Count),
        length(Choices, Count),
        foldl(any_step(System), Choices, Nodes, First, World),
        copy_term(Ending, ending(World, Last, Refuting, Claim)),
        counterexample_verdict(and([Demanded, Starting, and(Nodes), Refuting]), Claim,
                               [Start, First, Choices, Last], Timeout, Verdict),
        (   Verdict == sat
        ->  chosen(Start, Begun),
            maplist(chosen, Choices, Earlier),
            append(Earlier, Last, Steps),
            Run = run(Begun, First, Steps)
        ;   true
        )
    ;   Verdict = time_out
    ).

starts_with(Initial, start(Own, _, _)) :-
    subsumes_term(Initial, Own).

% A shortest run has no step that changes nothing.
any_step(System, Choice, and([Node, constraint(Next neq World)]), World, Next) :-
    system_machine(System, Machine),
    machine_parameters(Machine, Parameters),
    same_length(Parameters, Fixed),
    append(Fixed, _, World),
    same_length(World, Next),
    append(Fixed, _, Next),
    system_moves(System, Moves),
    one_of(Moves, move(World, Next), Choice, Node).

%   one_of(+Parts, +Use, -Choice, -Node)
%
%   Node holds if one of the starts or moves Parts does, and Choice then tells which.

one_of(Parts, Use, choice(Number, Alternatives), Node) :-
    foldl(alternative(Use, Number), Parts, Alternatives, Branches, 1, _),
    node_disjunction(Branches, Node).

alternative(Use, Chosen, Part, Alternative, and([constraint(Chosen = Number), Node]), Number, Next) :-
    Next is Number + 1,
    used(Use, Part, Alternative, Node).

used(start(World), start(Initial, World, Node), Initial, Node).
used(move(World, Next), move(World, step(Operation, Arguments, After), Node, _),
     step(Operation, Arguments, Next), and([Node|Unchanged])) :-
    foldl(next_value, World, After, Next, Unchanged, []).

next_value(Before, After, Next) -->
    (   { After == Before, Next \== Before }
    ->  [constraint(Next = Before)]
    ;   { After = Next }
    ).

chosen(choice(Number, Alternatives), Alternative) :-
    nth1(Number, Alternatives, Alternative).
