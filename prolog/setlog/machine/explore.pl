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

:- meta_predicate where_defined(0).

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
    where_defined(limit(Most, ground_answer(and([Hinted, Node]), World, Timeout))).

% With values in place, a zero divisor or an atom in arithmetic is an error; with unknowns it is false.
where_defined(Goal) :-
    catch(Goal, error(Formal, Context),
          (   memberchk(Formal, [evaluation_error(_), type_error(_, _)]) -> fail ; throw(error(Formal, Context)) )).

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
    where_defined(counterexample_verdict(Node, Claim, Last, Timeout, sat)),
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
    where_defined(limit(Most, ground_answer(and([Node|Choices]), Step, Timeout))),
    Next \== World.

% The solver is made to answer for each likely value, and for one that is new.
likely_input(Constants, World, Leaves, Inputs, Name = Variable, Choice) :-
    memberchk(Name = Type, Inputs),
    likely_values(Type, Constants, World, Leaves, Likely, Known),
    Likely \== [],
    maplist(elements_set, [Likely, Known], [Tried, Old]),
    Choice = or(constraint(Variable in Tried), constraint(Variable nin Old)).

likely_values(Type, Constants, World, Leaves, Likely, Known) :-
    (   Type == int
    ->  findall(Value,
                (   nearby_number(Constants, Value)
                ;   include(integer, Leaves, Numbers), ( max_list(Numbers, Value) ; min_list(Numbers, Value) )
                ),
                Likely),
        Known = Likely
    ;   \+ subsumes_term(set(_), Type),
        \+ is_list(Type),
        append(Constants, Leaves, All),
        exclude(integer, All, Known),
        unlike_names(Constants, World, Known, Likely)
    ).
