:- module(setlog_propose,
          [ proposals/4                 % +System, +Options, +Conditions, -Proposals
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms', [conjuncts/2]).
:- use_module('../syntax/text').
:- use_module('../program/rules', [goal_kind/2]).
:- use_module('../types/declarations', [abbreviated_type/2]).
:- use_module(cores).
:- use_module(deadline).
:- use_module(guesses).
:- use_module(induction).
:- use_module(model).
:- use_module(progress, [doing/2]).
:- use_module(prove).
:- use_module(quantities).
:- use_module(sorts).
:- use_module(system).

/** <module> Proposing the invariants that a proof lacks

A guess is Statement-Formula.
*/

% The most milliseconds for one tier of guesses, and for one attempt at a condition.
allowance(tier, 10000).
allowance(condition, 2000).

%!  proposals(+System, +Options, +Conditions:list, -Proposals:list) is det.
%
%   Proposals has Condition-Invariants for each of Conditions that can be proved with more invariants.
%   Each is invariant(Name, Formula, Text), where Text is what to add to the specification.

proposals(System, Options, Conditions, Proposals) :-
    foldl(tier(System, Options), [plain, counting], Conditions-[], _-Closed),
    pairs_keys_values(Closed, Proved, Lists),
    maplist(maplist(invariant(System, Options)), Lists, Invariants),
    pairs_keys_values(Proposals, Proved, Invariants).

tier(System, Options, Tier, Open0-Closed0, Open-Closed) :-
    (   Open0 == []
    ->  Open-Closed = Open0-Closed0
    ;   doing("trying ~w guesses", [Tier]),
        allowed(tier, Options, Timeout),
        deadline(Timeout, Deadline),
        provable(System, Options, Tier, Deadline, Guesses),
        foldl(close_with(System, Options, Guesses), Open0, Closed0, Closed),
        exclude(is_key_of(Closed), Open0, Open)
    ).

is_key_of(Pairs, Key) :-
    memberchk(Key-_, Pairs).

allowed(Part, Options, Timeout) :-
    allowance(Part, Most),
    option(timeout(Asked), Options),
    Timeout is min(Most, Asked).

% The plainest come last, since a core does without the first ones if it can.
provable(System, Options, Tier, Deadline, Guesses) :-
    guesses(System, Tier, Statements),
    maplist(statement_formula, Statements, Formulas),
    pairs_keys_values(Guessed, Statements, Formulas),
    state_sorts(System, Options, Sorts),
    pairs_keys_values(Sorted, Sorts, Sorts),
    append(Sorted, Guessed, All),
    pairs_values(All, Tried),
    inductive(System, Tried, Deadline, Inductive),
    convlist(statement_of(All), Inductive, True),
    strongest(True, Strongest),
    findall(Statement-Formula, ( member(Statement, Strongest), memberchk(Statement-Formula, All) ), Best),
    reverse(Best, Guesses).

statement_of(Guesses, Formula, Statement) :-
    memberchk(Statement-Formula, Guesses).

state_sorts(System, Options, Formulas) :-
    (   option(untyped(true), Options)
    ->  system_machine(System, Machine),
        system_types(System, Types),
        machine_variables(Machine, Variables),
        sort_formulas(Types, Variables, Formulas)
    ;   Formulas = []
    ).

% What is proposed for another condition already comes free.
close_with(System, Options, Guesses, Condition, Closed0, Closed) :-
    pairs_values(Guesses, All),
    (   closing_verdict(System, Options, Condition, All, unsat)
    ->  findall(Formula,
                ( member(_-Statements, Closed0), member(Statement, Statements), memberchk(Statement-Formula, Guesses) ),
                Proposed),
        partition(among_formulas(Proposed), All, Old, New),
        append(New, Old, Inductive),
        minimal_core(closing_verdict(System, Options, Condition), Inductive, Wanted),
        allowed(tier, Options, Timeout),
        deadline(Timeout, Deadline),
        self_supporting(System, Inductive, Wanted, Deadline, Enough),
        maplist(statement_of(Guesses), Enough, Needed),
        with_equalities(Needed, Merged),
        append(Closed0, [Condition-Merged], Closed)
    ;   Closed = Closed0
    ).

among_formulas(Formulas, Formula) :-
    memberchk(Formula, Formulas).

closing_verdict(System, Options, Condition, Formulas, Verdict) :-
    system_machine(System, Machine),
    allowed(condition, Options, Timeout),
    ( option(untyped(true), Options) -> inferred_axioms(Machine, Axioms) ; Axioms = [] ),
    append(Axioms, Formulas, Assumed),
    prove_condition(Machine, [assumed(Assumed), timeout(Timeout), hypotheses(false)|Options], Condition, Outcome),
    ( Outcome = proved(_, _) -> Verdict = unsat ; Verdict = maybe ).

invariant(System, Options, Statement, invariant(Name, Formula, Text)) :-
    statement_formula(Statement, Formula),
    system_types(System, Types),
    include(mentioned_in(Statement), Types, Own),
    findall('$VAR'(Variable), member(Variable = _, Own), Arguments),
    statement_name(Statement, Plain),
    unused_name(Plain, Arguments, Name),
    Head =.. [Name|Arguments],
    (   option(untyped(true), Options)
    ->  Declarations = [invariant(Name)]
    ;   findall(Written, ( member(_ = Type, Own), abbreviated_type(Type, Written) ), Declared),
        Signature =.. [Name|Declared],
        ( ground(Signature) -> Typing = dec_p_type(Signature) ; fully_named(dec_pp_type(Signature), [], Typing) ),
        Declarations = [invariant(Name), Typing]
    ),
    conjuncts(Formula, Body),
    clause_text(Head, [], Body, Clause),
    with_output_to(string(Text),
                   ( forall(member(Declaration, Declarations),
                            ( formula_text(Declaration, Line), format("~s.~n", [Line]) )),
                     write(Clause)
                   )).

mentioned_in(Statement, Name = _) :-
    mentions(Statement, '$VAR'(Name)).

unused_name(Name, Arguments, Unused) :-
    same_length(Arguments, Fresh),
    Goal =.. [Name|Fresh],
    (   goal_kind(Goal, unknown)
    ->  Unused = Name
    ;   atom_concat(Name, '_too', Longer),
        unused_name(Longer, Arguments, Unused)
    ).
