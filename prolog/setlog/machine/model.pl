:- module(setlog_model,
          [ file_machine/2,             % +File, -Machine
            current_machine/1,          % -Machine
            machine_variables/2,        % +Machine, -Variables
            machine_parameters/2,       % +Machine, -Parameters
            shared_variables/2,         % +Machine, -Variables
            machine_part/4,             % +Machine, ?Kind, ?Head, -Body
            machine_heads/3,            % +Machine, +Kinds, -Heads
            named_part/4,               % +Machine, ?Kind, +Name, -Head
            changed_variables/3,        % +Machine, +Operation, -Changes
            own_arguments/3,            % +Machine, +Operation, -Arguments
            proof_lemma/3,              % +Body, -Hypotheses, -Claim
            sound_lemma/6,              % +Machine, +Proof, +Hypotheses0, +Claim0, -Hypotheses, -Claim
            warn_of_slips/1,            % +Machine
            machine_error/1             % +Problem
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
:- use_module('../program/review', [reviewed_items/4, strictly/1]).
:- use_module('../program/rules', [program_clause/4]).
:- use_module('../program/sources', [read_source/2]).
:- use_module(messages, []).

/** <module> A state machine, read from its declarations

Variables are matched by name across clauses, so a machine is held in named
terms.  It has parameters, state variables, and parts in source order.  A part
is an `axiom`, `invariant`, `initial`, `operation`, `theorem` or proof(Origin).
*/

%!  machine_error(+Problem) is det.

machine_error(Problem) :-
    error_at(nowhere, Problem).

error_at(Place, Problem) :-
    throw(error(setlog_machine(Place, Problem), _)).

%!  file_machine(+File, -Machine) is det.

file_machine(File, Machine) :-
    read_source(File, Read),
    strictly(reviewed_items(Read, File, program, Items)),
    convlist(item_clause, Items, Clauses),
    clauses_machine(Clauses, File, Machine).

item_clause(item(Term, VarNames, Place, _), clause(Head, Body, VarNames, Place)) :-
    callable(Term),
    Term \= (:- _),
    (   Term = (Head :- Body)
    ->  true
    ;   Head = Term,
        Body = true
    ).

%!  current_machine(-Machine) is det.
%
%   Machine is the one in the consulted program.

current_machine(Machine) :-
    findall(clause(Head, Body, VarNames, Place),
            program_clause(Head, Body, VarNames, Place),
            Clauses),
    clauses_machine(Clauses, 'the consulted program', Machine).

clauses_machine(Clauses, Source, Machine) :-
    maplist(named_clause, Clauses, Named),
    Machine = machine(Parameters, Variables, Parts),
    declared_names(parameters, Named, Parameters),
    declared_names(variables, Named, Variables),
    required(Variables \== [], nowhere, missing(variables, Source)),
    forall(( member(Variable, Variables), memberchk(Variable, Parameters) ),
           machine_error(variable_and_parameter(Variable))),
    findall(Part, declared_part(Named, Part), Declared),
    list_to_set(Declared, Parts),
    forall(member(Kind, [initial, operation]),
           required(memberchk(part(Kind, _, _, _), Parts), nowhere, missing(Kind, Source))),
    maplist(check_arguments(Machine), Parts).

required(Goal, Place, Problem) :-
    (   call(Goal)
    ->  true
    ;   error_at(Place, Problem)
    ).

named_clause(clause(Head, Body, VarNames, Place), clause(NamedHead, NamedBody, Place)) :-
    fully_named(Head-Body, VarNames, NamedHead-NamedBody).

declared_names(Kind, Clauses, Names) :-
    Fact =.. [Kind, Listed],
    findall(Listed-Place, member(clause(Fact, true, Place), Clauses), Found),
    (   Found = [Names-Place|Others]
    ->  forall(member(_-Again, Others), error_at(Again, repeated(Kind))),
        required(( is_list(Names), maplist(variable_for, _, Names), is_set(Names) ),
                 Place, not_variables(Kind))
    ;   Names = []
    ).

declared_part(Clauses, Part) :-
    append(_, [clause(Declaration, true, Place)|Later], Clauses),
    Declaration =.. [Kind, Name],
    memberchk(Kind, [axiom, invariant, initial, operation, theorem]),
    append(Later, Clauses, NearestFirst),
    required(( atom(Name), definition(Name, NearestFirst, Head, Body, Defined) ),
             Place, undefined(Kind, Name)),
    (   Part = part(Kind, Head, Body, Defined)
    ;   Kind == theorem,
        proof(Head, Defined, NearestFirst, Part)
    ).

definition(Name, Clauses, Head, Body, Place) :-
    member(clause(Head, _, Place), Clauses),
    functor(Head, Name, Arity),
    !,
    findall(OtherBody,
            ( member(clause(Other, OtherBody, OtherPlace), Clauses),
              functor(Other, Name, Arity),
              required(Other == Head, OtherPlace, different_heads(Head))
            ),
            Repeated),
    list_to_set(Repeated, Bodies),
    disjunction(Bodies, Body).

% A theorem with no proof clause is to follow from the hypotheses alone.
proof(Theorem, TheoremPlace, Clauses, part(proof(Origin), Head, Body, Place)) :-
    Theorem =.. [Name|Arguments],
    atom_concat(proof_, Name, ProofName),
    (   definition(ProofName, Clauses, Head, Body, Place)
    ->  Origin = written
    ;   Origin = implied,
        Head =.. [ProofName|Arguments],
        Body = neg(Theorem),
        Place = TheoremPlace
    ).

%!  proof_lemma(+Body, -Hypotheses:list, -Claim) is det.
%
%   Body, of a proof clause, has no solution if Claim follows from Hypotheses.

proof_lemma(Body, Hypotheses, Claim) :-
    conjuncts(Body, Conjuncts),
    (   select(neg(Premise implies Claim), Conjuncts, Others)
    ->  conjuncts(Premise, Premises),
        append(Others, Premises, Hypotheses)
    ;   select(neg(Claim), Conjuncts, Hypotheses)
    ->  true
    ;   Hypotheses = Conjuncts,
        Claim = false
    ).

%!  sound_lemma(+Machine, +Proof, +Hypotheses0:list, +Claim0, -Hypotheses:list, -Claim) is det.
%
%   The lemma of Proof, made to be about its theorem: it concludes the theorem, and
%   assumes neither that nor a later one.

sound_lemma(Machine, Proof, Hypotheses0, Claim0, Hypotheses, Claim) :-
    functor(Proof, ProofName, _),
    atom_concat(proof_, Name, ProofName),
    machine_heads(Machine, [theorem], Theorems),
    once(( append(_, [Theorem|Later], Theorems), functor(Theorem, Name, _) )),
    exclude(calls_one_of([Theorem|Later]), Hypotheses0, Earlier),
    conjuncts(Claim0, Conclusions),
    (   include(calls_one_of([Theorem]), Conclusions, [_|_])
    ->  Hypotheses = Earlier,
        Claim = Claim0
    ;   machine_heads(Machine, [axiom, invariant, operation, theorem], Parts),
        include(calls_one_of(Parts), Earlier, Hypotheses),
        Claim = Theorem
    ).

calls_one_of(Heads, Goal) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    memberchk(Head, Heads).

check_arguments(Machine, part(Kind, Head, _, Place)) :-
    Head =.. [_|Arguments],
    forall(( member(Argument, Arguments), misuse(Kind, Machine, Argument, Problem) ),
           error_at(Place, argument(Kind, Head, Argument, Problem))).

misuse(Kind, _, Argument, not_a_variable) :-
    Kind \== theorem,
    Kind \= proof(_),
    Argument \= '$VAR'(_).
misuse(axiom, machine(Parameters, _, _), Argument, not_a_parameter) :-
    \+ memberchk(Argument, Parameters).
misuse(Kind, machine(Parameters, Variables, _), Argument, not_declared) :-
    memberchk(Kind, [invariant, initial]),
    \+ memberchk(Argument, Parameters),
    \+ memberchk(Argument, Variables).
misuse(operation, machine(Parameters, _, _), Argument, changes_parameter) :-
    next_state(Before, Argument),
    memberchk(Before, Parameters).

next_state('$VAR'(Before), '$VAR'(After)) :-
    atom_concat(Before, '_', After).

%!  warn_of_slips(+Machine) is det.
%
%   Warns of names that look like state variables but do not act as such, and of
%   proof clauses that do not prove their theorem.

warn_of_slips(Machine) :-
    Machine = machine(_, _, Parts),
    forall(( member(part(Kind, Head, Body, Place), Parts), slip(Machine, Kind, Head, Body, Slip) ),
           print_message(warning, setlog_machine(Place, Slip))).

slip(Machine, operation, Head, _, no_state_variable(Head, Argument)) :-
    own_arguments(Machine, Head, Arguments),
    member(Argument, Arguments),
    next_state(_, Argument).
slip(Machine, proof(written), Proof, Body, not_its_theorem(Proof)) :-
    proof_lemma(Body, Hypotheses, Claim),
    \+ sound_lemma(Machine, Proof, Hypotheses, Claim, Hypotheses, Claim).
slip(machine(Parameters, Variables, _), Kind, Head, Body, not_in_head(Head, Variable)) :-
    Kind \= proof(_),
    (   member(Variable, Parameters)
    ;   member(Before, Variables),
        ( Variable = Before ; next_state(Before, Variable) )
    ),
    \+ sub_term(Variable, Head),
    varnumbers_names(Body, Formula, VarNames),
    Variable = '$VAR'(Name),
    memberchk(Name = Local, VarNames),
    goal_node(Formula, Node),
    free_variables(Node, Free),
    among(Free, Local).

%!  machine_variables(+Machine, -Variables:list) is det.
%!  machine_parameters(+Machine, -Parameters:list) is det.

machine_variables(machine(_, Variables, _), Variables).

machine_parameters(machine(Parameters, _, _), Parameters).

%!  shared_variables(+Machine, -Variables:list) is det.
%
%   The parameters, and then the state variables.

shared_variables(machine(Parameters, Variables, _), Shared) :-
    append(Parameters, Variables, Shared).

%!  machine_part(+Machine, ?Kind, ?Head, -Body) is nondet.

machine_part(machine(_, _, Parts), Kind, Head, Body) :-
    member(part(Kind, Head, Body, _), Parts).

%!  machine_heads(+Machine, +Kinds:list, -Heads:list) is det.

machine_heads(Machine, Kinds, Heads) :-
    findall(Head, ( machine_part(Machine, Kind, Head, _), memberchk(Kind, Kinds) ), Heads).

%!  named_part(+Machine, ?Kind, +Name, -Head) is semidet.

named_part(Machine, Kind, Name, Head) :-
    machine_part(Machine, Kind, Head, _),
    functor(Head, Name, _),
    !.

%!  changed_variables(+Machine, +Operation, -Changes:list(pair)) is det.
%
%   Changes pairs the state variables that Operation sets with their next-state
%   variables.

changed_variables(machine(_, Variables, _), Operation, Changes) :-
    Operation =.. [_|Arguments],
    findall(Before-After,
            ( member(Before, Variables), next_state(Before, After), memberchk(After, Arguments) ),
            Changes).

%!  own_arguments(+Machine, +Operation, -Arguments:list) is det.
%
%   Arguments are the inputs and outputs of Operation.

own_arguments(Machine, Operation, Own) :-
    Machine = machine(Parameters, Variables, _),
    changed_variables(Machine, Operation, Changes),
    pairs_values(Changes, After),
    append([Parameters, Variables, After], Shared),
    Operation =.. [_|Arguments],
    list_to_set(Arguments, Distinct),
    subtract(Distinct, Shared, Own).
