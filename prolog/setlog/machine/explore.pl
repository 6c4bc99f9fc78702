:- module(setlog_explore,
          [ explore/7                   % +Effort, +System, +Ending, +Hints, +Steps, +Deadline, -Run
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nb_set)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../core', [elements_set/2]).
:- use_module('../syntax/ops').
:- use_module(deadline).
:- use_module(novelty).
:- use_module(progress, [doing/2]).
:- use_module(quantities, [nearby_number/2]).
:- use_module(solving).
:- use_module(system).

/** <module> Looking for a long run among ground states

The search goes breadth first with likely inputs, and follows only states that show something new
(see novelty.pl).  The solver finds the last step.  What this search does not find may still exist.
*/

most_successors(400).                   % of one state by one operation
most_starts(4).                         % for one choice of parameters
patience(250).                          % for one question, in milliseconds

%!  explore(+Effort, +System, +Ending, +Hints:list, +Steps:nonneg, +Deadline, -Run) is semidet.
%
%   Run has at most Steps steps before its Ending.  Hints has named formulas that make for
%   promising parameters, the preferred one first.  Effort is `quick` or `thorough`.

explore(Effort, System, Ending, Hints, Steps, Deadline, Run) :-
    system_constants(System, Constants),
    findall(Start, ( member(Hint, Hints), start(System, Hint, Start) ), Found),
    list_to_set(Found, Starts),
    findall(path(Start, [], World), ( member(Start, Starts), Start = _-World ), Paths),
    coarseness(Effort, Coarseness),
    empty_nb_set(Seen),
    Search = search(System, Ending, Constants, Coarseness, Seen, Deadline),
    layers(Paths, 0, Steps, Search, Run),
    !.

start(System, Hint, Initial-World) :-
    system_starts(System, Starts),
    member(start(Initial, World, Node), Starts),
    world_formula(System, Hint, World, Hinted),
    patience(Timeout),
    most_starts(Most),
    limit(Most, ground_answer(and([Hinted, Node]), World, Timeout)).

% A path is path(Initial-World, StepsReversed, LastWorld).
layers(Reached, Depth, Steps, Search, Run) :-
    Search = search(_, _, Constants, Coarseness, Seen, Deadline),
    time_left(Deadline, _),
    map_list_to_pairs(path_key, Reached, Keyed),
    novel(Coarseness, Constants, Seen, Keyed, Paths),
    Paths \== [],
    doing("trying likely runs of ~d steps", [Depth]),
    (   member(Path, Paths),
        completed(Search, Path, Run)
    ->  true
    ;   Depth < Steps,
        findall(Longer, ( member(Path, Paths), time_left(Deadline, _), extended(Search, Path, Longer) ), Next),
        Deeper is Depth + 1,
        layers(Next, Deeper, Steps, Search, Run)
    ).

path_key(path(Start, _, World), Start-World).

completed(search(_, Ending, _, _, _, Deadline), path(Initial-First, Reversed, World), run(Initial, First, Steps)) :-
    time_left(Deadline, _),
    copy_term(Ending, ending(World, Last, Node, Claim)),
    patience(Timeout),
    counterexample_verdict(Node, Claim, Last, Timeout, sat),
    reverse(Reversed, Earlier),
    append(Earlier, Last, Steps).

extended(search(System, _, Constants, _, _, _), path(Start, Steps, World), path(Start, [Step|Steps], Next)) :-
    findall(Leaf, leaf(World, Leaf), Leaves),
    system_moves(System, Moves),
    member(move(World, Step, Node, Inputs), Moves),
    Step = step(_, Arguments, Next),
    convlist(likely_input(Constants, World, Leaves, Inputs), Arguments, Choices),
    patience(Timeout),
    most_successors(Most),
    limit(Most, ground_answer(and([Node|Choices]), Step, Timeout)),
    Next \== World.

% The choice loses no solution: it makes the solver answer for each likely value, and for the rest.
likely_input(Constants, World, Leaves, Inputs, Name = Variable, Choice) :-
    Choice = or(constraint(Variable in Set), constraint(Variable nin Set)),
    memberchk(Name = Type, Inputs),
    likely_values(Type, Constants, World, Leaves, Values),
    Values \== [],
    elements_set(Values, Set).

likely_values(Type, Constants, World, Leaves, Values) :-
    (   Type == int
    ->  findall(Value,
                (   nearby_number(Constants, Value)
                ;   include(integer, Leaves, Numbers), ( max_list(Numbers, Value) ; min_list(Numbers, Value) )
                ),
                Values)
    ;   ( subsumes_term(set(_), Type) ; is_list(Type) )
    ->  Values = []
    ;   append(Constants, Leaves, All),
        exclude(integer, All, Names),
        unlike_names(Constants, World, Names, Values)
    ).
