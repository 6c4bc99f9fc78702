:- module(setlog_steps,
          [ scenario_steps/4            % +Machine, +Scenario, -Start, -Steps
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(model).

/** <module> Reading a scenario

The whole scenario is checked against the machine before any step runs.
*/

%!  scenario_steps(+Machine, +Scenario, -Start, -Steps:list) is det.
%
%   Start is start(Predicate, Assignments, Traced, Checks).  A step is check(Invariant),
%   repeat(Times, Steps) or call(Operation, Assignments, AsWritten).

scenario_steps(Machine, Scenario, Start, Steps) :-
    phrase(chain(Scenario), [First|Written]),
    start(Machine, First, Start),
    foldl(steps(Machine), Written, Steps, []).

chain(Term) -->
    (   { Term = >>(Left, Right) }
    ->  chain(Left),
        chain(Right)
    ;   [Term]
    ).

start(Machine, Written, start(Name, Assignments, Traced, Checks)) :-
    (   Written = Origin:Invariants,
        is_list(Invariants)
    ->  maplist(invariant_check(Machine), Invariants, Checks)
    ;   Origin = Written,
        Checks = []
    ),
    (   Origin = [Call]
    ->  Traced = true
    ;   Origin = Call,
        Traced = false
    ),
    (   callable(Call),
        Call =.. [Name|Arguments],
        maplist(assignment, Arguments, Assignments)
    ->  shared_variables(Machine, Allowed),
        forall(( member(Given = _, Assignments), \+ memberchk('$VAR'(Given), Allowed) ),
               machine_error(not_shared('$VAR'(Given), Allowed))),
        check_distinct(Call, Arguments)
    ;   machine_error(scenario_start(Written))
    ).

invariant_check(Machine, Name, check(Invariant)) :-
    (   atom(Name),
        named_part(Machine, invariant, Name, Invariant)
    ->  true
    ;   machine_heads(Machine, [invariant], Invariants),
        machine_error(unknown(invariant, Name, Invariants))
    ).

steps(Machine, Written) -->
    (   { Written = Times:Repeated, integer(Times), Times >= 0 }
    ->  { phrase(chain(Repeated), Inner), foldl(steps(Machine), Inner, Steps, []) },
        [repeat(Times, Steps)]
    ;   { atom(Written), named_part(Machine, invariant, Written, Invariant) }
    ->  [check(Invariant)]
    ;   { Written =.. [Name|Arguments], named_part(Machine, operation, Name, Operation) }
    ->  { own_arguments(Machine, Operation, Allowed),
          changed_variables(Machine, Operation, Changes),
          exclude(sets_next_state(Changes), Arguments, Own),
          maplist(check_argument(Name, Allowed), Own),
          check_distinct(Written, Arguments),
          rounds(Written, Arguments, Rounds)
        },
        foldl(call_step(Operation, Name), Rounds)
    ;   { machine_heads(Machine, [operation, invariant], Known),
          machine_error(unknown('operation or invariant', Written, Known))
        }
    ).

sets_next_state(Changes, Argument) :-
    assignment(Argument, Name = _),
    memberchk(_-'$VAR'(Name), Changes).

check_argument(Name, Allowed, Argument) :-
    argument_variable(Argument, Variable),
    (   memberchk(Variable, Allowed)
    ->  true
    ;   machine_error(no_argument(Variable, Name, Allowed))
    ).

argument_variable(Argument, Variable) :-
    (   assignment(Argument, Name = _)
    ->  Variable = '$VAR'(Name)
    ;   Variable = Argument
    ).

check_distinct(Written, Arguments) :-
    maplist(argument_variable, Arguments, Variables),
    (   is_set(Variables)
    ->  true
    ;   machine_error(assigned_twice(Written))
    ).

% A double list gives its argument one value for each round.
rounds(Written, Arguments, Rounds) :-
    findall(Length, ( member(Argument, Arguments), double_list(Argument, _, Values),
                      length(Values, Length) ),
            Lengths),
    sort(Lengths, Distinct),
    (   Distinct == []
    ->  Rounds = [Arguments]
    ;   Distinct = [Count]
    ->  findall(Round, ( between(1, Count, Number), maplist(in_round(Number), Arguments, Round) ),
                Rounds)
    ;   machine_error(double_lists(Written))
    ).

double_list(Variable:[Values], Variable, Values) :-
    is_list(Values),
    Values = [_,_|_].

in_round(Number, Argument, Single) :-
    (   double_list(Argument, Variable, Values)
    ->  nth1(Number, Values, Value),
        Single = Variable:Value
    ;   Single = Argument
    ).

call_step(Operation, Name, Arguments) -->
    { convlist(assignment, Arguments, Assignments),
      Shown =.. [Name|Arguments]
    },
    [call(Operation, Assignments, Shown)].

assignment('$VAR'(Name):Value, Name = Value).
assignment('$VAR'(Name) = Value, Name = Value).
