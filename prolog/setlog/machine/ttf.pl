:- module(setlog_ttf,
          [ start_testing/1,            % +Name
            apply_dnf/1,                % +Call
            apply_tactic/2,             % +Label, +Tactic
            prune_tree/1,               % +Timeout
            generate_cases/1,           % +Timeout
            testing_state/3             % -Name, -Subject, -Tree
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs)).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms').
:- use_module('../syntax/text').
:- use_module('../program/rules', [program_clause/4]).
:- use_module('../types/checker', [declare_program_types/0]).
:- use_module(branches).
:- use_module(model).
:- use_module(partitions).
:- use_module(test_cases).
:- use_module(tree).

/** <module> The commands that grow a testing tree

Their arguments are named terms.  A command that is refused leaves the tree as
it was.
*/

:- dynamic
    session/1,                          % Name
    testing/3.                          % Subject, Branches, Tree

%!  start_testing(+Name:atom) is det.

start_testing(Name) :-
    must_be(atom, Name),
    current_machine(_),
    retractall(session(_)),
    retractall(testing(_, _, _)),
    assertz(session(Name)).

%!  testing_state(-Name, -Subject, -Tree) is det.

testing_state(Name, Subject, Tree) :-
    session_name(Name),
    (   testing(Subject, _, Tree)
    ->  true
    ;   machine_error(first_call(applydnf/1))
    ).

session_name(Name) :-
    (   session(Name)
    ->  true
    ;   machine_error(first_call(ttf/1))
    ).

replace_tree(Tree) :-
    once(retract(testing(Subject, Branches, _))),
    assertz(testing(Subject, Branches, Tree)).

%!  apply_dnf(+Call) is det.
%
%   Starts a tree for the operation that Call names, with Call's arguments as
%   its inputs.

apply_dnf(Call) :-
    session_name(_),
    current_machine(Machine),
    declare_program_types,
    Call =.. [Name|Listed],
    (   named_part(Machine, operation, Name, Operation)
    ->  true
    ;   machine_heads(Machine, [operation], Operations),
        machine_error(unknown(operation, Call, Operations))
    ),
    own_arguments(Machine, Operation, Arguments),
    forall(( member(Input, Listed), \+ memberchk(Input, Arguments) ),
           machine_error(no_argument(Input, Name, Arguments))),
    list_to_set(Listed, Inputs),
    subtract(Arguments, Inputs, Outputs),
    changed_variables(Machine, Operation, Changes),
    pairs_values(Changes, After),
    append(Outputs, After, Results),
    operation_branches(Operation, Branches),
    dnf_tree(Operation, Results, Branches, Tree),
    retractall(testing(_, _, _)),
    assertz(testing(subject(Machine, Operation, Inputs), Branches, Tree)).

% {log} leaves out a branch with no precondition.  It comes last here, so that
% the others have the same numbers.
dnf_tree(Operation, Results, Branches, Tree) :-
    functor(Operation, Name, _),
    map_list_to_pairs(branch_precondition(Results), Branches, Pairs),
    partition(subsumes_term([]-_), Pairs, Free, Guarded),
    root_node(Name, [Operation-Operation], Root),
    (   Guarded == []
    ->  Tree = Root
    ;   append(Guarded, Free, Ordered),
        pairs_keys_values(Ordered, Cases, OrderedBranches),
        child_nodes(Root, Root, dnf, Cases, Plain),
        maplist(set_branch_of_node, OrderedBranches, Plain, Children),
        set_children_of_node(Children, Root, Tree)
    ).

branch_precondition(Results, Branch, Conjuncts) :-
    precondition(Branch, Results, Conjuncts).

%!  apply_tactic(+Label:atom, +Tactic) is det.
%
%   Divides every leaf at or below Label.  Tactic is sp(Constraint),
%   st(Variable), ii(Variable, Limits), sc(Variable) or ex(Quantifier).

apply_tactic(Label, Tactic) :-
    testing_state(_, Subject, Tree0),
    (   atom(Label),
        tree_node(Tree0, _, Top),
        node_label(Top, Label)
    ->  findall(Leaf, tree_leaf(Top, Leaf), Leaves)
    ;   machine_error(unknown_label(Label))
    ),
    foldl(divide_leaf(Subject, Tactic), Leaves, Tree0, Tree),
    replace_tree(Tree).

divide_leaf(Subject, Tactic, Leaf, Tree0, Tree) :-
    cases(Tactic, Subject, Leaf, Open),
    testing(_, Branches, _),
    with_new_names(Open, Subject-Branches-Leaf, Cases),
    functor(Tactic, Name, _),
    child_nodes(Tree0, Leaf, Name, Cases, Children),
    set_children_of_node(Children, Leaf, Divided0),
    set_case_of_node(none, Divided0, Divided),
    map_leaves(replace(Leaf, Divided), Tree0, Tree).

replace(Old, New, Node0, Node) :-
    (   Node0 == Old
    ->  Node = New
    ;   Node = Node0
    ).

with_new_names(Open, Context, Named) :-
    findall(Name = _, sub_term('$VAR'(Name), Context), Taken),
    fully_named(Open, Taken, Named).

cases(sp(Written), _, Leaf, Cases) :-
    find_constraint(Leaf, Written, Constraint),
    (   user_partition(Constraint, Cases)
    ->  true
    ;   standard_partition(Constraint, Cases)
    ->  true
    ;   functor(Constraint, Name, Arity),
        machine_error(no_partition(Name/Arity))
    ).
cases(st(Variable), Subject, _, Cases) :-
    input_type(Subject, Variable, sum(Alternatives), 'a sum type'),
    (   is_list(Alternatives)
    ->  constructor_partition(Variable, Alternatives, Cases)
    ;   machine_error(tactic_type(Variable, 'a sum type'))
    ).
cases(ii(Variable, Limits), Subject, _, Cases) :-
    input_type(Subject, Variable, int, 'type int'),
    (   is_of_type(list(integer), Limits),
        Limits \== []
    ->  interval_partition(Variable, Limits, Cases)
    ;   machine_error(limits(Limits))
    ).
cases(sc(Variable), Subject, _, Cases) :-
    input_type(Subject, Variable, set(Type), 'a set type'),
    cardinality_partition(Variable, Type, Cases).
cases(ex(Written), Subject, Leaf, Cases) :-
    find_constraint(Leaf, Written, Quantifier),
    (   quantifier(Quantifier, exists, [_ in Set|_], _, _, _)
    ->  node_conjuncts(Leaf, Conjuncts),
        term_type(Subject, Conjuncts, Set, SetType),
        ignore(SetType = set(Type)),
        witness_partition(Quantifier, Type, Cases)
    ;   machine_error(not_exists(Written))
    ).

% The leaf's own branch comes first, since its locals are the ones defined.
find_constraint(Leaf, Written, Constraint) :-
    node_branch(Leaf, Own),
    testing(subject(_, Operation, _), Branches, _),
    (   member(Branch, [Own|Branches]),
        written_constraint(Branch, Written, Constraint)
    ->  true
    ;   machine_error(not_in_operation(Written, Operation))
    ).

user_partition(Constraint, Cases) :-
    program_clause(standard_partition(Constraint, Formulas), true, _, _),
    !,
    must_be(list, Formulas),
    maplist(conjuncts, Formulas, Cases).

input_type(Subject, Variable, Type, Description) :-
    test_variables(Subject, Variables),
    (   \+ memberchk(Variable, Variables)
    ->  machine_error(no_input(Variable, Variables))
    ;   term_type(Subject, [], Variable, Found),
        Found = Type
    ->  true
    ;   machine_error(tactic_type(Variable, Description))
    ).

%!  prune_tree(+Timeout) is det.

prune_tree(Timeout) :-
    testing_state(_, Subject, Tree0),
    pruned_tree(Subject, Timeout, Tree0, Tree),
    replace_tree(Tree).

%!  generate_cases(+Timeout) is det.

generate_cases(Timeout) :-
    testing_state(_, Subject, Tree0),
    map_leaves(with_test_case(Subject, Timeout), Tree0, Tree),
    replace_tree(Tree).
