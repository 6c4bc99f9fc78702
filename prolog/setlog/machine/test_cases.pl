:- module(setlog_test_cases,
          [ pruned_tree/4,              % +Subject, +Timeout, +Tree0, -Tree
            with_test_case/4,           % +Subject, +Timeout, +Leaf0, -Leaf
            test_variables/2,           % +Subject, -Variables
            term_type/4                 % +Subject, +Conjuncts, +Term, -Type
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(varnumbers), [varnumbers_names/3]).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms').
:- use_module('../syntax/nodes', [free_variables/2]).
:- use_module('../types/typing').
:- use_module(model).
:- use_module(solving).
:- use_module(tree).
:- use_module(values).

/** <module> Solving test specifications

The subject of testing is subject(Machine, Operation, Inputs).  A test case is
case(Values, Outcome, Fit).  Values has every input, state variable and
parameter.  Fit tells how much more than the test specification they satisfy:

  - `valid`: the axioms and invariants hold, and the operation runs
  - `runs`: the operation runs
  - `specification`: no more

Where the operation runs, Outcome has the outputs and next state of one run.
*/

%!  test_variables(+Subject, -Variables:list) is det.

test_variables(subject(Machine, _, Inputs), Variables) :-
    machine_variables(Machine, State),
    machine_parameters(Machine, Parameters),
    append([Inputs, State, Parameters], Variables).

%   specification(+Subject, +Conjuncts, -Formula, -Types, -VarNames)

specification(Subject, Conjuncts, Formula, Types, VarNames) :-
    Subject = subject(Machine, Operation, _),
    machine_heads(Machine, [axiom, invariant, initial], Heads),
    test_variables(Subject, Variables),
    conjunction(Conjuncts, Named),
    varnumbers_names(Named-[Operation|Heads]-Variables, Goal-Calls-_, VarNames),
    unfolded_goal(Goal, Formula),
    maplist(read_goal_node, Calls, Signatures),
    node_types([Formula|Signatures], Types).

%!  term_type(+Subject, +Conjuncts:list, +Term, -Type) is det.
%
%   Type is that of the named Term, and is unbound as far as it is unknown.

term_type(Subject, Conjuncts, Term, Type) :-
    specification(Subject, ['$VAR'('$probe') = Term|Conjuncts], _, Types, VarNames),
    memberchk('$probe' = Probe, VarNames),
    type_in(Types, Probe, Type).

%!  pruned_tree(+Subject, +Timeout, +Tree0, -Tree) is det.
%
%   Tree lacks the nodes that have no solution.  The root always stays.

pruned_tree(Subject, Timeout, Tree0, Tree) :-
    node_children(Tree0, Children0),
    maplist(pruned_tree(Subject, Timeout), Children0, Children1),
    exclude(empty_leaf(Subject, Timeout), Children1, Children),
    set_children_of_node(Children, Tree0, Tree).

empty_leaf(Subject, Timeout, Node) :-
    node_children(Node, []),
    node_conjuncts(Node, Conjuncts),
    specification(Subject, Conjuncts, Formula, Types, _),
    free_variables(Formula, Free),
    typed_node(Types, full, Free, Formula, Typed),
    verdict(Typed, Timeout, Verdict),
    (   memberchk(Verdict, [maybe, time_out])
    ->  node_label(Node, Label),
        format("ttf: ~w could not be decided, and stays~n", [Label])
    ;   true
    ),
    Verdict == unsat.

%!  with_test_case(+Subject, +Timeout, +Leaf0, -Leaf) is det.
%
%   Leaf has a test case if one is found; otherwise the reason is printed.

with_test_case(Subject, Timeout, Leaf0, Leaf) :-
    Brief is max(1, Timeout // 4),
    (   member(Fit, [valid, runs]),
        test_case(Subject, Brief, Leaf0, Fit, sat, Case)
    ->  true
    ;   test_case(Subject, Timeout, Leaf0, specification, Verdict, Found),
        node_label(Leaf0, Label),
        (   Verdict == sat
        ->  Case = Found
        ;   Case = none,
            no_case(Verdict, Reason),
            format("ttf: ~w ~w~n", [Label, Reason])
        )
    ),
    set_case_of_node(Case, Leaf0, Leaf).

no_case(unsat,    'should be pruned, call prunett').
no_case(maybe,    'could not be decided').
no_case(time_out, 'timed out').

test_case(Subject, Timeout, Leaf, Fit, Verdict, case(Values, Outcome, Fit)) :-
    node_conjuncts(Leaf, Own),
    demands(Fit, Subject, Leaf, Demands, Results),
    append(Own, Demands, Conjuncts),
    specification(Subject, Conjuncts, Formula, Types, VarNames),
    test_variables(Subject, Variables),
    values_of(Variables, VarNames, Values),
    values_of(Results, VarNames, Outcome),
    free_variables(Formula, Free),
    term_variables(Values-Free-Outcome, Unknown),
    typed_node(Types, full, Unknown, Formula, Typed),
    ground_verdict(Typed, Unknown, Timeout, Verdict).

demands(specification, _, _, [], []).
demands(runs, subject(Machine, Operation, Inputs), Leaf, Demands, Results) :-
    node_branch(Leaf, Branch),
    pairs_keys(Branch, Demands),
    own_arguments(Machine, Operation, Arguments),
    subtract(Arguments, Inputs, Outputs),
    changed_variables(Machine, Operation, Changes),
    pairs_values(Changes, After),
    append(Outputs, After, Results).
demands(valid, Subject, Leaf, Demands, Results) :-
    demands(runs, Subject, Leaf, Running, Results),
    Subject = subject(Machine, _, _),
    machine_heads(Machine, [axiom, invariant], Hypotheses),
    append(Hypotheses, Running, Demands).
