:- module(setlog_conditions,
          [ machine_conditions/2,       % +Machine, -Conditions
            condition_clause/3          % +Condition, -Head, -Body
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs)).
:- use_module(library(varnumbers), [varnumbers_names/3]).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms').
:- use_module('../syntax/nodes', [free_variables/2]).
:- use_module('../syntax/reader', [goal_node/2]).
:- use_module('../syntax/text').
:- use_module('../syntax/variables', [among/2]).
:- use_module('../syntax/vocabulary', [function/4]).
:- use_module(model).

/** <module> The verification conditions of a state machine

A condition is condition(Name, Expected, Subject), in named terms.  It holds if
its formula is Expected to be, `sat` or `unsat`.  The Subject is one of

  - axioms(Axioms): they are consistent
  - initial(Initial, Invariant)
  - enabled(Operation, Change): Operation can run, and makes Change true
  - defined(Head, Hypotheses, Claim): an applyTo in Head's body has a value
  - theorem(Proof, Origin, Hypotheses, Claim): Proof is `written` or `implied`
  - preserved(Operation, Before, After): Before and After are an invariant's calls
*/

%!  machine_conditions(+Machine, -Conditions:list) is det.
%
%   The satisfiability conditions come first, then the rest in source order.

machine_conditions(Machine, Conditions) :-
    findall(condition(Name, sat, Subject), to_satisfy(Machine, Name, Subject), Satisfy),
    findall(condition(Name, unsat, Subject), to_refute(Machine, Name, Subject), Refute),
    append(Satisfy, Refute, Conditions).

to_satisfy(Machine, axioms_sat, axioms(Axioms)) :-
    machine_heads(Machine, [axiom], Axioms),
    Axioms \== [].
to_satisfy(Machine, Name, initial(Initial, Invariant)) :-
    machine_part(Machine, initial, Initial, _),
    machine_part(Machine, invariant, Invariant, _),
    joined_name(Initial, '_sat_', Invariant, Name).
to_satisfy(Machine, Name, enabled(Operation, Change)) :-
    machine_part(Machine, operation, Operation, _),
    joined_name(Operation, '_is_', sat, Name),
    changed_variables(Machine, Operation, Changes),
    change(Changes, Change).

change([], true).
change([Before-After], Before neq After) :-
    !.
change([First, Second|Changes], Before neq After) :-
    pairs_keys_values([First, Second|Changes], Before, After).

to_refute(Machine, Name, Subject) :-
    machine_part(Machine, Kind, Head, Body),
    part_to_refute(Kind, Machine, Head, Body, Name, Subject).

part_to_refute(Kind, _, Head, Body, Name, defined(Head, Hypotheses, Claim)) :-
    memberchk(Kind, [axiom, invariant]),
    conjuncts(Body, Conjuncts),
    partition(applies_function, Conjuncts, Quantifiers, Hypotheses),
    findall(Found, ( member(Quantifier, Quantifiers), definedness(Quantifier, [], Found) ), All),
    distinct_claims(All, Claims),
    nth1(Number, Claims, Claim),
    joined_name(Head, '_is_wd_', Number, Name).
part_to_refute(proof(Origin), _, Proof, Body, Name, theorem(Proof, Origin, Hypotheses, Claim)) :-
    functor(Proof, Name, _),
    proof_lemma(Body, Hypotheses, Claim).
part_to_refute(operation, Machine, Operation, _, Name, preserved(Operation, Before, After)) :-
    changed_variables(Machine, Operation, Changes),
    machine_part(Machine, invariant, Before, _),
    joined_name(Operation, '_pi_', Before, Name),
    Before =.. [Invariant|Arguments],
    maplist(after_value(Changes), Arguments, AfterArguments),
    After =.. [Invariant|AfterArguments].

after_value(Changes, Before, After) :-
    (   memberchk(Before-Changed, Changes)
    ->  After = Changed
    ;   After = Before
    ).

joined_name(Left, Infix, Right, Name) :-
    functor(Left, LeftName, _),
    functor(Right, RightName, _),
    atomic_list_concat([LeftName, Infix, RightName], Name).

applies_function(Formula) :-
    \+ \+ definedness(Formula, [], _).

%   definedness(+Formula, +Enclosing, -Claim) is nondet.
%
%   Claim says that the argument of an applyTo, in the functional section of a
%   foreach, is in the function's domain.  Enclosing has the binders and
%   definitions in scope, innermost first.

definedness(Formula, Enclosing0, Claim) :-
    quantifier(Formula, foreach, Binders, _, Body, Definitions),
    reverse(Binders, InnermostFirst),
    append(InnermostFirst, Enclosing0, Enclosing1),
    conjuncts(Definitions, Steps),
    (   append(Earlier, [applyTo(Function, Argument, _)|_], Steps),
        foldl(enclose, Earlier, Enclosing1, Enclosing),
        foldl(close_over, Enclosing, ncomp({[Argument,Argument]}, Function, {}), Claim)
    ;   foldl(enclose, Steps, Enclosing1, Enclosing),
        conjuncts(Body, Conjuncts),
        member(Inner, Conjuncts),
        definedness(Inner, Enclosing, Claim)
    ).

enclose(Step, Enclosing, [Step|Enclosing]).

close_over(Step, Inner, Claim) :-
    (   Step = (Pattern in _),
        shares_name(Pattern, Inner)
    ->  Claim = foreach(Step, Inner)
    ;   ( Step = (Result = _) ; function(Step, _, Result, _) ),
        shares_name(Result, Inner)
    ->  names_in(Result, Variables),
        Claim = let(Variables, Step, Inner)
    ;   Claim = Inner
    ).

shares_name(Left, Right) :-
    names_in(Left, LeftNames),
    names_in(Right, RightNames),
    \+ intersection(LeftNames, RightNames, []).

names_in(Term, Variables) :-
    findall('$VAR'(Name), sub_term('$VAR'(Name), Term), All),
    list_to_set(All, Variables).

% Claims that differ only in the names of their bound variables are one claim.
distinct_claims([], []).
distinct_claims([Claim|Others], [Claim|Claims]) :-
    exclude(same_claim(Claim), Others, Different),
    distinct_claims(Different, Claims).

same_claim(Left, Right) :-
    maplist(with_free_names, [Left, Right], [LeftForm, RightForm]),
    LeftForm =@= RightForm.

with_free_names(Named, Form) :-
    varnumbers_names(Named, Form, VarNames),
    goal_node(Form, Node),
    free_variables(Node, Free),
    maplist(name_if_among(Free), VarNames).

name_if_among(Free, Name = Variable) :-
    (   among(Free, Variable)
    ->  variable_for(Name, Variable)
    ;   true
    ).

%!  condition_clause(+Condition, -Head, -Body:list) is det.
%
%   The clause that states Condition in a file of conditions, with the fewest
%   hypotheses.  Body lists its conjuncts.

condition_clause(condition(Name, _, Subject), Head, Body) :-
    subject_clause(Subject, Sources, Conjuncts),
    exclude(==(true), Conjuncts, Body),
    maplist(arguments, Sources, Lists),
    append(Lists, Arguments),
    Head =.. [Name|Arguments].

arguments(Call, Arguments) :-
    Call =.. [_|Arguments].

subject_clause(axioms(Axioms), [], Axioms).
subject_clause(initial(Initial, Invariant), [], [Initial, Invariant]).
subject_clause(enabled(Operation, Change), [], [Operation, Change]).
subject_clause(defined(Head, Hypotheses, Claim), [Head], Body) :-
    append(Hypotheses, [neg(Claim)], Body).
subject_clause(theorem(Proof, _, Hypotheses, Claim), [Proof], Body) :-
    append(Hypotheses, [neg(Claim)], Body).
subject_clause(preserved(Operation, Before, After), [Before, Operation], [Lemma]) :-
    (   Before == After
    ->  Lemma = neg(true)
    ;   Lemma = neg(Before & Operation implies After)
    ).
