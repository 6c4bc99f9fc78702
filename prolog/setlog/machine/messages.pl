:- module(setlog_machine_messages, []).
:- use_module(library(apply)).
:- use_module('../syntax/messages', []).
:- use_module('../syntax/text').
:- use_module('../types/messages', [place//1]).

/** <module> The text of errors and warnings about state machines
*/

:- multifile prolog:message//1.

prolog:message(error(setlog_machine(Place, Problem), _)) -->
    place(Place), problem(Problem).
prolog:message(setlog_machine(Place, Problem)) -->
    place(Place), problem(Problem).

text(Named) -->
    { formula_text(Named, Text) },
    ['~w'-[Text]].

listed(Terms) -->
    (   { Terms == [] }
    ->  [none]
    ;   { maplist(formula_text, Terms, Texts), atomic_list_concat(Texts, ', ', Text) },
        ['~w'-[Text]]
    ).

name_of(Head, Name) :-
    functor(Head, Name, _).

% The specification
problem(missing(Kind, Source)) -->
    ['~w has no ~w/1 declaration, which a state machine needs'-[Source, Kind]].
problem(repeated(Kind)) -->
    ['a state machine has only one ~w/1 declaration'-[Kind]].
problem(not_variables(Kind)) -->
    ['~w/1 takes a list of distinct variables'-[Kind]].
problem(variable_and_parameter(Variable)) -->
    text(Variable), [' is declared both as a state variable and as a parameter'].
problem(undefined(Kind, Name)) -->
    ['no clause defines the ~w '-[Kind]], text(Name),
    ( { atom(Name) } -> [] ; [' (declare it by its name alone)'] ).
problem(different_heads(Head)) -->
    ['every clause of this predicate must have the head '], text(Head).
problem(argument(Kind, Head, Argument, Misuse)) -->
    ['in the ~w '-[Kind]], text(Head), [', '], text(Argument), misuse(Misuse).
problem(no_state_variable(Head, Argument)) -->
    ['in '], text(Head), [', '], text(Argument),
    [' is not the next value of any state variable, so it changes none'].
problem(not_in_head(Head, Variable)) -->
    text(Variable), [' is not an argument of '], text(Head),
    [', so in that clause it is a local variable that may have any value'].
problem(not_its_theorem(Proof)) -->
    text(Proof), [' does not conclude its theorem, or assumes that or a later one; ',
                  'check_vcs checks the clause as written, and verify checks the theorem'].
problem(two_types(Variable, First, Second)) -->
    text(Variable), [' is declared with one type in '], text(First), [' and another in '],
    text(Second), ['; conditions that have both ignore types'].
problem(no_types) -->
    ['the specification declares no types, so it is verified as with --untyped'].
problem(try_untyped) -->
    ['the specification does not pass the type checker; --untyped goes on without it'].
problem(no_folder(Folder)) -->
    ['cannot write pictures in ~w: it is no folder that can be made and written'-[Folder]].

% Conditions
problem(later_format(File, Version)) -->
    ['~w has format ~q, which needs a later release'-[File, Version]].
problem(no_suite(Suite, Consulted)) -->
    (   { var(Suite) }
    ->  ['no verification conditions are loaded']
    ;   ['the verification conditions of ~w are not loaded'-[Suite]]
    ),
    [': run vcg on the specification, then consult its -vc file'],
    foldl(loaded_suite, Consulted).
problem(no_condition(Name, Known)) -->
    ['no verification condition is called '], text(Name), ['; those loaded are: '], listed(Known).
problem(condition_clauses(Name, Count)) -->
    ['the condition ~q must have one clause, and has ~d'-[Name, Count]].
problem(outdated(Names)) -->
    ['the specification has changed, so run vcg again; missing or out of date: '], listed(Names).
problem(undecided_goal(Verdict)) -->
    ['the goal could not be decided (~w), so there is no explanation'-[Verdict]].

% Scenarios and testing
problem(unknown(Kind, Term, Heads)) -->
    { maplist(name_of, Heads, Names) },
    text(Term), [' is no ~w of the specification, which has: '-[Kind]], listed(Names).
problem(no_argument(Argument, Operation, Arguments)) -->
    text(Argument), [' is no input or output of ~q, which has: '-[Operation]], listed(Arguments),
    (   { Argument = '$VAR'(Name), sub_atom(Name, 0, _, _, '_N') }
    ->  [nl, '    From Prolog, give the command as text to setlog_str/2, which keeps the names of variables.']
    ;   []
    ).
problem(no_setter(parameters, Predicate)) -->
    ['the parameters need values: define ~q, or name such a predicate with setpp/1'-[Predicate]].
problem(no_setter(state, Predicate)) -->
    ['a scenario starts with `initial`, or with a predicate on the state variables; ',
     '~q is not defined'-[Predicate]].
problem(scenario_start(Term)) -->
    text(Term), [' cannot start a scenario; write initial, [initial] or [initial]:[Invariant,...]'].
problem(not_shared(Variable, Variables)) -->
    text(Variable), [' is no parameter or state variable; these are: '], listed(Variables).
problem(no_solution(Call)) -->
    text(Call), [' has no solution'].
problem(assigned_twice(Step)) -->
    text(Step), [' names an argument twice'].
problem(double_lists(Step)) -->
    ['the double lists in '], text(Step), [' differ in length'].
problem(no_earlier_value(Variable, Step)) -->
    ['no step before '], text(Step), [' gives a value to '], text(Variable).
problem(not_instantiated(Variables, Step)) -->
    ['the step '], text(Step), [' leaves its result open: no value for '], listed(Variables).
problem(undecided_step(Step, Result)) -->
    ['the step '], text(Step), [' could not be decided (~w)'-[Result]].
problem(first_call(Command)) -->
    ['call ~q first'-[Command]].
problem(unknown_label(Label)) -->
    text(Label), [' is not such a label in the testing tree; writett shows them'].
problem(no_input(Variable, Variables)) -->
    text(Variable), [' is no input, state variable or parameter; these are: '], listed(Variables).
problem(tactic_type(Variable, Description)) -->
    ['this tactic needs a variable of ~w, and '-[Description]], text(Variable), [' is not one'].
problem(limits(Limits)) -->
    text(Limits), [' is not a non-empty list of integers'].
problem(no_partition(Predicate)) -->
    ['~q has no standard partition; a standard_partition/2 fact can give it one'-[Predicate]].
problem(not_exists(Formula)) -->
    text(Formula), [' is not a restricted existential quantifier'].
problem(not_in_operation(Constraint, Operation)) -->
    { name_of(Operation, Name) },
    text(Constraint), [' does not occur in ~q; write it with the same variable names'-[Name]].

misuse(not_a_variable) --> [' must be a variable'].
misuse(not_a_parameter) --> [' is not a parameter'].
misuse(not_declared) --> [' is neither a state variable nor a parameter'].
misuse(changes_parameter) --> [' would change a parameter'].

loaded_suite(Suite) -->
    [' (check_vcs_~w is loaded)'-[Suite]].
