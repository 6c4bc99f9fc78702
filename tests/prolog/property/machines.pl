:- module(property_machines,
          [ check_machine/1
          ]).

/** <module> Compares the verdicts of `setlog verify` with the explicit states of a machine
*/

:- use_module(library(apply)).
:- use_module(library(http/json)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(process)).
:- use_module(library(setlog), [op(_,_,_)]).
:- use_module(chance).
:- use_module(evaluator).
:- use_module(routes, [limit_in_seconds/1, point/2]).
:- use_module(specifications).
:- use_module(tally).
:- use_module(terms, [value/3]).

check_machine(Seed) :-
    start_chance(machine(Seed)),
    lively_machine(Machine),
    count(machines),
    verified(Machine, Report),
    get_dict(conditions, Report, Conditions),
    with_output_to(string(Remarks),
                   forall(condition(Machine, Name, Claim), check_condition(Seed, Machine, Conditions, Name, Claim))),
    (   Remarks == ""
    ->  true
    ;   machine_text(Machine, Text),
        format("~n~s~s", [Remarks, Text]),
        flush_output
    ).

% The evaluator is exponential in the depth of a recursion that has locals, hence the limit.
judged(Goal, Otherwise) :-
    bounded(50_000_000, Goal, Otherwise).

% Invariants that no state satisfies would make every operation preserve them.
lively_machine(Machine) :-
    repeat,
    random_machine(Machine),
    judged(sound_state(Machine, _), fail),
    !.

% Runs the command of the checkout that library(setlog) comes from.
verified(Machine, Report) :-
    module_property(setlog, file(Library)),
    absolute_file_name('../bin/setlog', Command, [relative_to(Library)]),
    machine_text(Machine, Text),
    limit_in_seconds(Seconds),
    % One hard invariant is met by several conditions, so each gets a part of the limit.
    Milliseconds is round(Seconds * 1000 / 4),
    longest_run(Steps),
    setup_call_cleanup(
        tmp_file_stream(File, Stream, [extension(slog)]),
        ( call_cleanup(write(Stream, Text), close(Stream)),
          process_create(path(sh), [Command, verify, '--json', '--trace', Steps, '--timeout', Milliseconds, File],
                         [stdin(null), stdout(pipe(Out)), stderr(null), process(Process)]),
          call_cleanup(read_string(Out, _, Json), close(Out)),
          process_wait(Process, _)
        ),
        delete_file(File)),
    catch(atom_json_dict(Json, Report, []), error(syntax_error(_), _), Report = _{conditions: []}).

condition(Machine, Name, starts_in(Invariant)) :-
    has_part(Machine, invariant, Invariant, _),
    format(string(Name), "init_sat_~w", [Invariant]).
condition(Machine, Name, runs(Operation)) :-
    has_part(Machine, operation(_), Operation, _),
    format(string(Name), "~w_is_sat", [Operation]).
condition(Machine, Name, preserves(Operation, Invariant)) :-
    has_part(Machine, operation(_), Operation, _),
    has_part(Machine, invariant, Invariant, _),
    format(string(Name), "~w_pi_~w", [Operation, Invariant]).

has_part(machine(_, _, _, _, Parts), Role, Name, Body) :-
    member(part(Role, Name, _, Body), Parts).

check_condition(Seed, Machine, Conditions, Name, Claim) :-
    (   member(Condition, Conditions), get_dict(name, Condition, Name)
    ->  get_dict(status, Condition, Status),
        judged(verdict(Status, Condition, Claim, Machine, Verdict), Verdict = undecided(unspecified))
    ;   Verdict = left_out(Claim, Machine),
        Condition = none
    ),
    record(Verdict, Seed, Name, Condition).

% An operation that changes no variable of an invariant needs no condition for it.
record(left_out(Claim, Machine), Seed, Name, _) :-
    !,
    (   judged(refuted(Claim, Machine), fail)
    ->  record(wrong(false_condition_left_out), Seed, Name, none)
    ;   Claim = preserves(_, _)
    ->  true
    ;   record(wrong(condition_left_out), Seed, Name, none)
    ).
record(Verdict, Seed, Name, Condition) :-
    count(conditions),
    (   Verdict = agreed(What)
    ->  count(condition(What))
    ;   Verdict = undecided(Why)
    ->  count(undecided_conditions),
        count(undecided_condition(Why)),
        (   wanted(Why) -> show(Seed, Name, Why, Condition) ; true )
    ;   Verdict = wrong(Fault),
        count(disagreements),
        show(Seed, Name, Fault, Condition)
    ).

verdict("TIMEOUT", _, _, _, undecided(timeout)).
verdict("OK", _, Claim, Machine, Verdict) :-
    functor(Claim, Kind, _),
    (   refuted(Claim, Machine) -> Verdict = wrong(false_ok) ; Verdict = agreed(ok(Kind)) ).
verdict("ERROR", Condition, Claim, Machine, Verdict) :-
    functor(Claim, Kind, _),
    (   get_dict(counterexample, Condition, Example)
    ->  get_dict(trace, Condition, Trace),
        (   \+ real(Claim, Example, Machine)
        ->  Verdict = wrong(false_counterexample)
        ;   \+ right_trace(Claim, Trace, Machine)
        ->  Verdict = wrong(false_trace)
        ;   get_dict(result, Trace, Text),
            atom_string(Result, Text),
            count(trace(Result)),
            Verdict = agreed(counterexample(Kind))
        )
    ;   get_dict(note, Condition, Note), sub_string(Note, _, _, _, "zero_divisor")
    ->  Verdict = undecided(zero_divisor)
    ;   established(Claim, Machine)
    ->  Verdict = wrong(false_error)
    ;   Verdict = agreed(error(Kind))
    ).

% Whether an operation must run from a state that satisfies the invariants is left open, so both readings pass.
refuted(runs(Operation), Machine) :-
    \+ ( any_state(Machine, Before), changes_state(Machine, Operation, Before) ).
refuted(starts_in(Invariant), Machine) :-
    has_part(Machine, invariant, Invariant, Claim),
    initial_state(Machine, State),
    \+ holds(Claim, State),
    !.
refuted(preserves(Operation, Invariant), Machine) :-
    has_part(Machine, invariant, Invariant, Claim),
    sound_state(Machine, Before),
    step(Machine, Operation, Before, After),
    \+ holds(Claim, After),
    !.

established(runs(Operation), Machine) :-
    !,
    sound_state(Machine, Before),
    changes_state(Machine, Operation, Before).
established(Claim, Machine) :-
    \+ refuted(Claim, Machine).

any_state(machine(_, Program, Parameters, State, _), Env) :-
    environment(Program, Empty),
    append(Parameters, State, Domains),
    with_point(Domains, Empty, Env).

with_point(Domains, Env0, Env) :-
    point(Domains, Values),
    pairs_keys(Domains, Variables),
    pairs_keys_values(Assignment, Variables, Values),
    assigned(Assignment, Env0, Env).

initial_state(Machine, State) :-
    has_part(Machine, initial, _, Body),
    any_state(Machine, State),
    holds(Body, State).

sound_state(Machine, State) :-
    any_state(Machine, State),
    forall(has_part(Machine, invariant, _, Body), holds(Body, State)).

step(Machine, Operation, Before, After) :-
    has_part(Machine, operation(Inputs), Operation, _),
    with_point(Inputs, Before, Ready),
    run(Machine, Operation, Ready, After).

run(Machine, Operation, Ready, After) :-
    has_part(Machine, operation(_), Operation, Body),
    solve(Body, Ready, Done),
    Machine = machine(_, _, _, State, _),
    findall(Variable-Value,
            ( member(Variable-_, State), next_variable(Variable, v(Next, _)), memberchk(Next-Value, Done) ),
            Changes),
    assigned(Changes, Ready, After).

changes_state(Machine, Operation, Before) :-
    step(Machine, Operation, Before, After),
    \+ same_state(Machine, Before, After).

same_state(machine(_, _, _, State, _), One, Other) :-
    forall(member(Variable-_, State), ( value(Variable, One, Value), value(Variable, Other, Value) )).

% The counterexample is one of the explicit ones.
real(starts_in(Invariant), Example, Machine) :-
    has_part(Machine, invariant, Invariant, Claim),
    initial_state(Machine, State),
    shows(Example, [parameters, state], State),
    \+ holds(Claim, State),
    !.
real(preserves(Operation, Invariant), Example, Machine) :-
    has_part(Machine, invariant, Invariant, Claim),
    sound_state(Machine, Before),
    shows(Example, [parameters, before], Before),
    has_part(Machine, operation(Inputs), Operation, _),
    with_point(Inputs, Before, Ready),
    shows(Example, [inputs], Ready),
    run(Machine, Operation, Ready, After),
    shows(Example, [after], After),
    \+ holds(Claim, After),
    !.

longest_run(4).

right_trace(starts_in(_), Trace, _) :-
    ( get_dict(steps, Trace, Steps) -> Steps == [] ; get_dict(result, Trace, "undecided") ).
right_trace(preserves(Operation, Invariant), Trace, Machine) :-
    has_part(Machine, invariant, Invariant, Claim),
    findall(State, initial_state(Machine, State), States),
    shortest_run(Machine, Operation, Claim, States, 1, Shortest),
    (   get_dict(steps, Trace, Steps)
    ->  length(Steps, Length),
        ( get_dict(shortest, Trace, true) -> Length == Shortest ; Length >= Shortest )
    ;   get_dict(searched, Trace, Searched),
        Searched < Shortest
    ).

shortest_run(Machine, Operation, Claim, States, Length, Shortest) :-
    (   longest_run(Most), Length > Most
    ->  Shortest = inf
    ;   member(Before, States), holds(Claim, Before), step(Machine, Operation, Before, After), \+ holds(Claim, After)
    ->  Shortest = Length
    ;   Machine = machine(_, _, Parameters, State, _),
        append(Parameters, State, Shared),
        findall(Values-After,
                ( member(Before, States),
                  step(Machine, _, Before, After),
                  findall(Value, ( member(Variable-_, Shared), value(Variable, After, Value) ), Values)
                ),
                Found),
        sort(1, @<, Found, Distinct),
        pairs_values(Distinct, Next),
        Longer is Length + 1,
        shortest_run(Machine, Operation, Claim, Next, Longer, Shortest)
    ).

shows(Example, Keys, Env) :-
    forall(( member(Key, Keys), get_dict(Key, Example, Values), get_dict(Name, Values, Json) ),
           ( memberchk(Name-Value, Env), in_json(Value, Json) )).

in_json(Value, Json) :- number(Value), !, Value == Json.
in_json(Value, Json) :- is_list(Value), !, is_list(Json), maplist(in_json, Value, Json).
in_json(Value, Json) :- atomic(Value), !, string(Json), atom_string(Value, Json).
in_json(listed(Members), Json) :-
    !,
    is_dict(Json),
    get_dict(set, Json, Shown),
    same_length(Members, Shown),
    forall(member(Member, Members), ( member(Item, Shown), in_json(Member, Item) )).
in_json(Value, Json) :-
    is_dict(Json),
    Value =.. [Name|Arguments],
    get_dict(constructor, Json, Constructor),
    atom_string(Name, Constructor),
    get_dict(arguments, Json, Shown),
    maplist(in_json, Arguments, Shown).

show(Seed, Name, Fault, Condition) :-
    format("machine ~d, ~s: ~w~n", [Seed, Name, Fault]),
    (   is_dict(Condition) -> json_write_dict(current_output, Condition, [width(0)]), nl ; true ).
