:- module(setlog_prove,
          [ prove_condition/4           % +Machine, +Options, +Condition, -Outcome
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(ordsets), [ord_union/2]).
:- use_module(library(pairs)).
:- use_module(library(varnumbers), [varnumbers_names/3]).
:- autoload('../syntax/doubts', [doubt_lines/3]).
:- use_module('../program/formula', [node_formula/2]).
:- use_module('../syntax/nodes', [free_variables/2]).
:- use_module('../syntax/variables', [among/2]).
:- use_module('../program/calls', [pure_node/1]).
:- use_module('../types/typing').
:- use_module(complement).
:- use_module(cores).
:- use_module(deadline).
:- use_module(model).
:- use_module(solving).

/** <module> Proving one condition from all axioms and invariants

A claim is proved by showing that its assumptions and its exact complement have
no solution.  The attempts go from the weakest formula, which is usually the
quickest to refute, to the fully typed one, whose solutions are counterexamples.
Each gets a brief trial first, so that a hard one does not hold up an easy one.
*/

%!  prove_condition(+Machine, +Options, +Condition, -Outcome) is det.
%
%   Options are timeout(Ms), untyped(Bool), hypotheses(Bool) and assumed(Formulas), which are
%   named and are taken for granted.  Outcome is
%
%     - satisfied
%     - proved(Hypotheses, Trusted): Hypotheses is a list of names, or `unknown`
%       if not asked for.  Trusted lists the n_ predicates that the proof may rely on
%     - counterexample(Values, Claim)
%     - contradictory(Goals)
%     - undecided(Reason): `time_out`, maybe(Lines) as from doubt_lines/3, or as from obstacle/2
%     - raised(Error)

prove_condition(Machine, Options, condition(_, _, Subject), Outcome) :-
    option(timeout(Timeout), Options),
    with_deadline(Timeout, Options, Timed),
    catch(prove(Subject, Machine, Timed, Outcome),
          error(Formal, Context),
          Outcome = raised(error(Formal, Context))).

prove(axioms(Axioms), _, Options, Outcome) :-
    satisfy(Axioms, Options, Outcome).
prove(initial(Initial, Invariant), Machine, Options, Outcome) :-
    machine_heads(Machine, [axiom], Axioms),
    refute(Axioms, [], [Initial], Invariant, Options, Always),
    (   Always = proved(_, _),
        append(Axioms, [Initial], Goals),
        satisfy(Goals, Options, Exists),
        Exists \== satisfied
    ->  Outcome = Exists
    ;   Outcome = Always
    ).
prove(enabled(Operation, Change), Machine, Options, Outcome) :-
    machine_heads(Machine, [axiom, invariant], Hypotheses),
    append(Hypotheses, [Operation, Change], Goals),
    satisfy(Goals, Options, Outcome).
prove(defined(Head, Given, Claim), Machine, Options, Outcome) :-
    (   machine_part(Machine, axiom, Head, _)
    ->  Kinds = [axiom]
    ;   Kinds = [axiom, invariant]
    ),
    machine_heads(Machine, Kinds, All),
    delete(All, Head, Hypotheses),
    refute(Hypotheses, [], Given, Claim, [typed_by(Head)|Options], Outcome).
prove(theorem(Proof, _, Premises, Conclusion), Machine, Options, Outcome) :-
    sound_lemma(Machine, Proof, Premises, Conclusion, Given, Claim),
    machine_heads(Machine, [axiom, invariant], All),
    partition(among(All), Given, Cited, Others),
    refute(All, Cited, Others, Claim, [typed_by(Proof)|Options], Outcome).
prove(preserved(Operation, Before, After), Machine, Options, Outcome) :-
    (   Before == After
    ->  functor(Before, Name, _),
        Outcome = proved([Name], [])
    ;   machine_heads(Machine, [axiom, invariant], Hypotheses),
        refute(Hypotheses, [Before], [Operation], After, Options, Outcome)
    ).

%   problem(+Named, +Options, -Formulas, -Types, -VarNames, -Trusted)
%
%   Formulas are the named goals, with variables and unfolded.  Trusted lists, for
%   each, the n_ predicates that it uses.

problem(Named, Options, Formulas, Types, VarNames, Trusted) :-
    option(typed_by(NamedHead), Options, true),
    varnumbers_names([NamedHead|Named], [Head|Goals], AllNames),
    maplist(read_goal_node, Goals, Nodes),
    maplist(unfold_warily, Nodes, Formulas, Trusted),
    reverse(Nodes, ClaimLast),
    free_variables(and(ClaimLast), Free),
    convlist(binding_of(AllNames), Free, VarNames),
    (   option(untyped(true), Options)
    ->  Types = untyped
    ;   node_types([goal(Head)|Formulas], Types)
    ).

with_assumed(Options, Goals, All) :-
    option(assumed(Assumed), Options, []),
    append(Goals, Assumed, All).

binding_of(VarNames, Variable, Name = Variable) :-
    member(Name = Named, VarNames),
    Named == Variable,
    !.

satisfy(Own, Options, Outcome) :-
    with_assumed(Options, Own, Named),
    problem(Named, Options, Formulas, Types, VarNames, _),
    pairs_keys_values(Goals, Named, Formulas),
    Search = search(Types, VarNames, [], and([])),
    attempt(Search, full, 1, Options, Goals, Verdict),
    (   Verdict == sat
    ->  Outcome = satisfied
    ;   Verdict == unsat
    ->  minimal_core(attempt(Search, full, 8, Options), Goals, Core),
        pairs_keys(Core, Contradictory),
        Outcome = contradictory(Contradictory)
    ;   undecided(Verdict, Search, Goals, Outcome)
    ).

%   refute(+Hypotheses, +Likely, +Given, +Claim, +Options, -Outcome)
%
%   Claim is to follow from Given and Hypotheses, of which Likely often suffice.

refute(NamedHypotheses, Likely, Stated, NamedClaim, Options, Outcome) :-
    with_assumed(Options, Stated, NamedGiven),
    append([[NamedClaim], NamedGiven, NamedHypotheses], Named),
    problem(Named, Options, [Claim|Formulas], Types, VarNames, Partners),
    same_length(NamedGiven, Given),
    append(Given, Unfolded, Formulas),
    pairs_keys_values(Hypotheses, NamedHypotheses, Unfolded),
    typed_node(Types, full, [], Claim, Typed),
    violation(Types, Typed, Violation, Own),
    Search = search(Types, VarNames, Given, Violation),
    include(has_key_in(Likely), Hypotheses, Few),
    option(timeout(Timeout), Options),
    Trial is min(1000, Timeout // 4),
    with_deadline(Trial, Options, Briefly),
    (   refutation(Search, Few, Hypotheses, Briefly, Result),
        Result \== time_out
    ->  true
    ;   refutation(Search, Few, Hypotheses, Options, Result)
    ),
    (   Result = refuted(Extent, Assumed)
    ->  ord_union([Own|Partners], Trusted),
        proved(Search, Extent, Assumed, Trusted, Options, Outcome)
    ;   Result \== sat
    ->  undecided(Result, Search, Hypotheses, Outcome)
    ;   confirmed(Types, Formulas, Claim, Options)
    ->  Outcome = counterexample(VarNames, NamedClaim)
    ;   Outcome = undecided(maybe)
    ).

% Result is refuted(Extent, Assumed) or a verdict.  On `sat` the variables are bound.
refutation(Search, Few, All, Options, Result) :-
    include(is_pure, All, Pure),        % a recursive hypothesis may never end
    (   member(Share-Assumed, [8-Few, 3-Pure]),
        attempt(Search, none, Share, Options, Assumed, unsat)
    ->  Result = refuted(none, Assumed)
    ;   formula(Search, full, All, Formula),
        time_share(Options, 1, Timeout),
        Search = search(_, VarNames, _, _),
        term_variables(VarNames, Variables),
        ground_verdict(Formula, Variables, Timeout, Verdict),
        (   Verdict == unsat
        ->  Result = refuted(full, All)
        ;   Result = Verdict
        )
    ).

is_pure(_-Formula) :-
    pure_node(Formula).

has_key_in(Keys, Key-_) :-
    memberchk(Key, Keys).

explained(Obstacle, search(_, VarNames, _, _), Node, Reason) :-
    (   Obstacle == maybe
    ->  node_formula(Node, Formula),
        doubt_lines(VarNames, [Formula], Lines),
        Reason = maybe(Lines)
    ;   Reason = Obstacle
    ).

undecided(Verdict, Search, Assumed, undecided(Reason)) :-
    (   Verdict == maybe
    ->  formula(Search, none, Assumed, Formula),
        obstacle(Formula, Obstacle),
        explained(Obstacle, Search, Formula, Reason)
    ;   Reason = Verdict
    ).

% Evaluates the assumptions and the claim themselves, now that they are ground.
confirmed(Types, Assumptions, Claim, Options) :-
    option(timeout(Timeout), Options),
    forall(member(Assumption, Assumptions), typed_verdict(Types, Assumption, Timeout, sat)),
    typed_verdict(Types, Claim, Timeout, unsat).

typed_verdict(Types, Formula, Timeout, Verdict) :-
    typed_node(Types, finite, [], Formula, Typed),
    verdict(Typed, Timeout, Verdict).

proved(Search, Extent, Assumed, Trusted, Options, proved(Names, Trusted)) :-
    (   option(hypotheses(true), Options)
    ->  option(timeout(Timeout), Options),
        with_deadline(Timeout, Options, Afresh),
        minimal_core(attempt(Search, Extent, 8, Afresh), Assumed, Core),
        findall(Name, ( member(Head-_, Core), functor(Head, Name, _) ), Names)
    ;   Names = unknown
    ).

attempt(Search, Extent, Share, Options, Assumed, Verdict) :-
    formula(Search, Extent, Assumed, Formula),
    time_share(Options, Share, Timeout),
    verdict(Formula, Timeout, Verdict).

% The Extent `none` leaves the free variables open.  Locals under a negation or in a set must have
% their finite types even so: without them the formula would say more, not less.
formula(search(Types, VarNames, Given, Violation), Extent, Assumed, and([Typed, Violation])) :-
    pairs_values(Assumed, Hypotheses),
    append(Hypotheses, Given, Conjuncts),
    (   Extent == none
    ->  typed_node(Types, finite, [], and(Conjuncts), Typed)
    ;   term_variables(VarNames, Free),
        typed_node(Types, Extent, Free, and(Conjuncts), Typed)
    ).

with_deadline(Milliseconds, Options, [deadline(Deadline)|Options]) :-
    deadline(Milliseconds, Deadline).

time_share(Options, Share, Timeout) :-
    option(deadline(Deadline), Options),
    ( time_left(Deadline, Left) -> Timeout is ceiling(Left / Share) ; Timeout = 1 ).
