:- module(setlog_growth,
          [ growth_limits/3,            % +System, +Deadline, -Limits
            within_reach/5              % +System, +Limits, +Steps, +World, -Node
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(deadline).
:- use_module(quantities).
:- use_module(solving).
:- use_module(system).

/** <module> How far a number of steps can lead

If a set starts empty and no step adds more than one member, it has at most nine after nine steps.
Such limits rule out short runs with questions about a single step, where the cost of asking about
whole runs grows exponentially with their length.
*/

% For one question, in milliseconds.  A limit that is hard to prove is done without.
patience(150).

%!  growth_limits(+System, +Deadline, -Limits:list) is det.
%
%   Limits has limit(Measure, First, Rate): after K steps, Measure is at most First + K*Rate.

growth_limits(System, Deadline, Limits) :-
    system_constants(System, Constants),
    findall(Number, ( nearby_number(Constants, Near), ( Number = Near ; Number is -Near ) ), Found),
    sort(Found, Numbers),
    findall(Measure-First, ( measure(System, Measure), first(System, Deadline, Numbers, Measure, First) ), Measures),
    exclude(>(0), Numbers, Rates),
    limits(Measures, growth(System, Deadline, Rates), [], Limits).

% The members of an empty set have every bound, and a needlessly low one would need a high rate.
first(System, Deadline, Numbers, Measure, First) :-
    least(starts_within(System, Deadline, Measure), Numbers, Least),
    (   memberchk(Measure, [each(_), -each(_)]),
        Numbers = [Least|_]
    ->  First = 0
    ;   First = Least
    ).

% A measure that never grows may be what limits another.
limits(Measures, Growth, Fixed, Limits) :-
    convlist(limit(Growth, Fixed), Measures, Found),
    include(subsumes_term(limit(_, _, 0)), Found, New),
    (   New == []
    ->  Limits = Found
    ;   exclude(is_limited(Found), Measures, Open),
        append(Fixed, New, More),
        limits(Open, Growth, More, Later),
        append(Found, Later, Limits)
    ).

is_limited(Limits, Measure-_) :-
    memberchk(limit(Measure, _, _), Limits).

limit(growth(System, Deadline, Rates), Fixed, Measure-First, limit(Measure, First, Rate)) :-
    least(grows_within(System, Deadline, Fixed, Measure, First), Rates, Rate).

measure(System, Measure) :-
    system_types(System, Types),
    system_machine(System, Machine),
    findall(Quantity, ( quantity(Types, Quantity), about_state(Machine, Quantity) ), Quantities),
    (   member(Quantity, Quantities),
        ( Measure = Quantity ; Quantity \= size(_), Measure = -Quantity )
    ;   exclude(subsumes_term(each(_)), Quantities, Single),
        append(_, [Left|Later], Single),
        member(Right, Later),
        Measure = Left + Right
    ).

:- meta_predicate least(1, +, -).

% Holds is true of all numbers from some on.
least(Holds, Numbers, Least) :-
    last(Numbers, Greatest),
    call(Holds, Greatest),
    bisect(Numbers, Holds, Least).

bisect(Numbers, Holds, Least) :-
    (   Numbers = [Least]
    ->  true
    ;   length(Numbers, Count),
        Half is Count // 2,
        length(Lower, Half),
        append(Lower, Upper, Numbers),
        last(Lower, Middle),
        ( call(Holds, Middle) -> bisect(Lower, Holds, Least) ; bisect(Upper, Holds, Least) )
    ).

starts_within(System, Deadline, Measure, Bound) :-
    system_starts(System, Starts),
    forall(member(start(_, World, Node), Starts),
           ( at_most(System, Measure, Bound, World, Within),
             impossible([Node, complement(Within)], Deadline)
           )).

grows_within(System, Deadline, Fixed, Measure, First, Rate) :-
    system_moves(System, Moves),
    forall(member(move(World, step(_, _, Next), Node, _), Moves),
           ( within_reach(System, Fixed, 0, World, Known),
             at_most(System, Measure, Bound, World, Before),
             at_most(System, Measure, Bound + Rate, Next, After),
             impossible([Known, constraint(Bound >= First), Before, Node, complement(After)], Deadline)
           )).

impossible(Nodes, Deadline) :-
    time_left(Deadline, Left),
    patience(Patience),
    Timeout is min(Left, Patience),
    verdict(and(Nodes), Timeout, unsat).

at_most(System, Measure, Bound, World, Node) :-
    statement_formula(Measure =< Bound, Formula),
    world_formula(System, Formula, World, Node).

%!  within_reach(+System, +Limits:list, +Steps:nonneg, +World, -Node) is det.
%
%   Node holds of every World that a run of at most Steps steps leads to.

within_reach(System, Limits, Steps, World, and([Typed|Nodes])) :-
    any_world(System, World, Typed),
    maplist(within_limit(System, Steps, World), Limits, Nodes).

within_limit(System, Steps, World, limit(Measure, First, Rate), Node) :-
    Bound is First + Steps*Rate,
    at_most(System, Measure, Bound, World, Node).
