:- module(setlog_induction,
          [ inductive/4,                % +System, +Formulas, +Deadline, -Inductive
            self_supporting/5           % +System, +Inductive, +Wanted, +Deadline, -Enough
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(cores).
:- use_module(deadline).
:- use_module(solving).
:- use_module(system).

/** <module> Which of some guesses are invariants

Guesses that an initial state or a step refutes are dropped, until those left hold together: the
Houdini algorithm.  As in every condition, the machine's own invariants are assumed before the step.
*/

patience(500).                          % for one question, in milliseconds

%!  inductive(+System, +Formulas:list, +Deadline, -Inductive:list) is det.
%
%   Inductive are named Formulas that can be added as invariants: all that could be shown to be.

inductive(System, Formulas, Deadline, Inductive) :-
    system_starts(System, Starts),
    foldl(unrefuted(System, Deadline), Starts, Formulas, Initially),
    system_moves(System, Moves),
    stable(System, Deadline, Moves, Initially, Inductive).

stable(System, Deadline, Moves, Formulas, Stable) :-
    foldl(unrefuted(System, Deadline), Moves, Formulas, Left),
    (   Left == Formulas -> Stable = Left ; stable(System, Deadline, Moves, Left, Stable) ).

% One solution usually refutes many.
unrefuted(System, Deadline, Part, Formulas, Left) :-
    (   Formulas == []
    ->  Left = []
    ;   breach(System, Part, Formulas, Formulas, World, Node),
        term_variables(World, Unknown),
        ( timeout(Deadline, Timeout) -> ground_verdict(Node, Unknown, Timeout, Verdict) ; Verdict = time_out ),
        (   Verdict == unsat
        ->  Left = Formulas
        ;   (   Verdict == sat
            ->  include(holds_in(System, World), Formulas, Fewer)
            ;   include(upheld(System, Deadline, Part, Formulas), Formulas, Fewer)
            ),
            (   Fewer \== Formulas -> unrefuted(System, Deadline, Part, Fewer, Left)
            ;   Verdict == sat -> Left = []
            ;   Left = Formulas
            )
        )
    ).

holds_in(System, World, Formula) :-
    world_formula(System, Formula, World, Node),
    patience(Timeout),
    verdict(Node, Timeout, sat).

upheld(System, Deadline, Part, Assumed, Formula) :-
    breach_verdict(System, Deadline, Part, Formula, Assumed, unsat).

breach_verdict(System, Deadline, Part, Formula, Assumed, Verdict) :-
    breach(System, Part, Assumed, [Formula], _, Node),
    ( timeout(Deadline, Timeout) -> verdict(Node, Timeout, Verdict) ; Verdict = time_out ).

timeout(Deadline, Timeout) :-
    patience(Patience),
    sooner(Deadline, Patience, Soon),
    time_left(Soon, Timeout).

% Node holds if the start or move Part leads to a World in which one of Claimed does not hold.
breach(System, Part, Assumed, Claimed, World, and([Before, Node, complement(After)])) :-
    copy_term(Part, Copy),
    (   Copy = start(_, World, Node)
    ->  Before = and([])
    ;   Copy = move(Earlier, step(_, _, World), Node, _),
        lawful_world(System, Earlier, Lawful),
        all_hold(System, Assumed, Earlier, Held),
        Before = and([Lawful, Held])
    ),
    all_hold(System, Claimed, World, After).

all_hold(System, Formulas, World, and(Nodes)) :-
    maplist(holding(System, World), Formulas, Nodes).

holding(System, World, Formula, Node) :-
    world_formula(System, Formula, World, Node).

%!  self_supporting(+System, +Inductive:list, +Wanted:list, +Deadline, -Enough:list) is det.
%
%   Enough has Wanted, and those of Inductive that their proofs need.  Earlier ones are done without first.

self_supporting(System, Inductive, Wanted, Deadline, Enough) :-
    system_moves(System, Moves),
    (   member(Formula, Wanted),
        member(Move, Moves),
        \+ upheld(System, Deadline, Move, Wanted, Formula),
        subtract(Inductive, Wanted, Others),
        Others \== []
    ->  minimal_core(with_help(System, Deadline, Move, Formula, Wanted), Others, Core),
        ( Core == [] -> Helpers = Others ; Helpers = Core ),
        append(Wanted, Helpers, More),
        self_supporting(System, Inductive, More, Deadline, Enough)
    ;   Enough = Wanted
    ).

with_help(System, Deadline, Move, Formula, Wanted, Helpers, Verdict) :-
    append(Wanted, Helpers, Assumed),
    breach_verdict(System, Deadline, Move, Formula, Assumed, Verdict).
