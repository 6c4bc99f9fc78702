:- module(setlog_reader,
          [ goal_node/2,                % +Goal, -Node
            goal_node/3,                % +Goal, +VarNames, -Node
            read_node/5,                % +Goal, +Scope, +VarNames, -Node, -Origins
            open_variables/2            % +Term, -Variables
          ]).

/** <module> The reader: from a clause or goal as written to its core form

A formula is read once, whatever else the program holds. The nodes are described in nodes.pl.
*/

:- use_module(library(apply), [exclude/3, foldl/5, foldl/6, include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../core/spelling', [spelled/2]).
:- use_module(ops).
:- use_module(arithmetic, [non_evaluable/2, with_counted_disequations/2]).
:- use_module(forms).
:- use_module(nodes, [free_variables/2]).
:- use_module(results, [mark_results/2]).
:- use_module(variables).
:- use_module(vocabulary).
:- autoload(errors, [malformed/2, not_evaluable/3]).

%!  goal_node(+Goal, -Node) is det.
%!  goal_node(+Goal, +VarNames:list, -Node) is det.
%!  read_node(+Goal, +Scope, +VarNames:list, -Node, -Origins:list) is det.
%
%   Scope is the clause that Goal is a part of. Origins has New=Written for each variable that the
%   reader made, so that a message can show a part of Node as it was written.

goal_node(Goal, Node) :-
    goal_node(Goal, [], Node).

goal_node(Goal, Names, Node) :-
    read_node(Goal, Goal, Names, Node, _).

read_node(Goal, Scope, Names, Node, Origins) :-
    node(scope(Scope, Names, []), Goal, Plain, Origins, []),
    with_counted_disequations(Plain, Node).

%!  open_variables(+Term, -Variables:list) is det.
%
%   The variables of Term, less those that its intensional sets bind.

open_variables(Term, Variables) :-
    with_sets(scope(Term, [], []), Term, Plain, value(Plain), Node, _, []),
    free_variables(Node, Variables).

% A scope has the whole clause, its names, and the declarations of the enclosing conjunctions.
node(Scope, Goal, Node) -->
    (   { var(Goal) }
    ->  { Node = meta(Goal) }
    ;   { callable(Goal), functor(Goal, Name, Arity) },
        callable_node(Name/Arity, Scope, Goal, Found)
    ->  { Node = Found }
    ;   { arg(2, Scope, Names), malformed(Goal, Names) }
    ).

callable_node(Name/Arity, Scope, Goal, Node) -->
    (   { constraint(Name, Arity, _, _, _) }
    ->  { must_be_evaluable(Goal, Scope) },
        with_sets(Scope, Goal, Plain, constraint(Plain), Node)
    ;   { form(Name, Arity, Meaning) },
        form_node(Meaning, Scope, Goal, Found)
    ->  { Node = Found }
    ;   { control(Goal, How, Inner) }
    ->  control_node(How, Scope, Inner, Node)
    ;   { Goal = prolog_call(Call) }
    ->  { term_variables(Call, Variables),
          copy_term_nat(Variables-Call, Closure),
          Node = prolog(Variables, Closure)
        }
    ;   { \+ language_goal(Goal),
          \+ memberchk(Name/Arity, [(',')/2, (;)/2, '[|]'/2])
        },
        with_sets(Scope, Goal, Plain, goal(Plain), Node)
    ).

must_be_evaluable(Constraint, scope(_, Names, _)) :-
    (   non_evaluable(Constraint, Operand) -> not_evaluable(Operand, Constraint, Names) ; true ).

form_node(truth(Truth), _, _, Node) -->
    { Truth == true -> Node = and([]) ; Node = constraint(false) }.
form_node(and, scope(Whole, Names, Outer), Goal, and(Marked)) -->
    { conjuncts(Goal, Goals),
      include(subsumes_term(dec(_, _)), Goals, Own),
      append(Own, Outer, Declarations)
    },
    foldl(node(scope(Whole, Names, Declarations)), Goals, Nodes),
    { mark_results(Nodes, Marked) }.
form_node(or, Scope, A or B, or(NodeA, NodeB)) -->
    node(Scope, A, NodeA),
    node(Scope, B, NodeB).
form_node(implication(Holds), Scope, Goal, Node) -->
    { Goal =.. [_, A, B],
      ( Holds == true -> Meaning = (neg A or B) ; Meaning = (A & neg B) )
    },
    node(Scope, Meaning, Node).
form_node(neg, Scope, Goal, neg(Node)) -->
    { arg(1, Goal, Inner) },
    node(Scope, Inner, Node).
form_node(complement, Scope, Goal, complement(Node)) -->
    { arg(1, Goal, Inner) },
    node(Scope, Inner, Node).
form_node(ordered, Scope, call(Goal), ordered(Node)) -->
    node(Scope, Goal, Node).
form_node(delay, Scope, delay(Goal, When), delay(Node, WhenNode)) -->
    node(Scope, Goal, Node),
    node(Scope, When, WhenNode).
form_node(declaration, scope(_, Names, _), dec(Terms, Type), declared(Terms, Named)) -->
    { named_term(Type, Names, Named) }.
form_node(let, Scope, let(Bound, Defs, Body), Node) -->
    { local_variables(Bound, Variables) },
    node(Scope, Defs, DefsNode),
    node(Scope, Body, BodyNode),
    apart(Variables, let(Variables, DefsNode, BodyNode), Node).
form_node(quantifier(Extent, Holds), Scope, Goal, Node) -->
    (   { existential(Goal, Variables, Body) }
    ->  existential_node(exists/2, Variables, Scope, Body, Stated)
    ;   { quantifier(Goal, _, Binders, Params, Body, Defs) },
        restricted(Binders, Extent, Params, Defs, Body, Scope, Stated)
    ),
    { Holds == true -> Node = Stated ; Node = neg(Stated) }.

control_node(How, Scope, Goal, control(How, Node)) -->
    (   { How == naf }
    ->  { arg(1, Scope, Whole),
          term_variables(Goal, Variables),
          exclude(attvar, Variables, Plain),
          exclude(occurs_outside(Goal, Whole), Plain, Own)
        },
        existential_node((naf)/1, Own, Scope, Goal, Node)
    ;   node(Scope, Goal, Node)
    ).

% Gives the variables of Bound new ones in Node.
apart(Bound, Node0, Node) -->
    { term_variables(Bound, Written),
      renamed(Written, Node0, New, Node)
    },
    foldl(origin, New, Written).

origin(New, Written) -->
    [New=Written].

% As in {log}, the variable of an `exists` may be declared outside it.
existential_node(Who, Variables, Scope, Goal, Node) -->
    { Scope = scope(_, Names, Declarations),
      foldl(declarations_of(Declarations), Variables, Inherited, []),
      conjunction(Inherited, Declared)
    },
    node(Scope, Goal, Body),
    node(Scope, Declared, Types),
    { shared_variables(Variables, Body, Used),
      named(Used, Names, Named),
      ( Inherited == [] -> Typed = Body ; Typed = and([Types, Body]) )
    },
    apart(Used, locals(Who, Named, Typed), Node).

declarations_of([], _) --> [].
declarations_of([dec(Terms, Type)|Declarations], Variable) -->
    (   { Terms == Variable ; is_list(Terms), among(Terms, Variable) }
    ->  [dec(Variable, Type)]
    ;   []
    ),
    declarations_of(Declarations, Variable).

restricted([Control0 in Domain0|Binders], Extent, Params, Defs, Body, Scope, Node) -->
    (   { Binders == [] }
    ->  { Own = Params },
        node(Scope, Defs, DefsNode),
        node(Scope, Body, BodyNode)
    ;   { Own = [], DefsNode = and([]) },
        restricted(Binders, Extent, Params, Defs, Body, Scope, BodyNode)
    ),
    { spelled(Control0, Control) },
    apart(Control-Own, Control-Own-DefsNode-BodyNode, X-Ps-D-B),
    with_sets(Scope, Domain0, Domain, each(Extent, X in Domain, Ps, D, B), Node).

% Node is Inner, which holds Plain, within a named/3 for each intensional set of Term.
with_sets(Scope, Term, Plain, Inner, Node) -->
    (   { ground(Term) }
    ->  { Plain = Term, Node = Inner }
    ;   lifted(Scope, Term, Lifted, Node-Inner),
        { spelled(Lifted, Plain) }
    ).

% Inner sets come first. The last argument is a node with a hole, and that hole.
lifted(Scope, Term, Plain, Outer-Inner) -->
    (   { \+ compound(Term) }
    ->  { Plain = Term, Outer = Inner }
    ;   { comprehension(Term, Control0 in Domain0, Params, Filter, Pattern0, Defs) }
    ->  node(Scope, Defs, DefsNode),
        node(Scope, Filter, FilterNode),
        with_sets(Scope, Pattern0, Pattern, value(Pattern), Value),
        { spelled(Control0, Control) },
        apart(Control-Params, Control-Params-DefsNode-FilterNode-Value, X-Ps-D-F-V),
        with_sets(Scope, Domain0, Domain, named(Plain, ris(X in Domain, Ps, D, F, V), Inner), Outer),
        origin(Plain, Term)
    ;   { general_set(Term, Member, Formula) }
    ->  node(Scope, Formula, Body),
        apart(Member, general(Member, Body), Set),
        { Outer = named(Plain, Set, Inner) },
        origin(Plain, Term)
    ;   { compound_name_arguments(Term, Name, [First, Rest]), memberchk(Name, ['[|]', ',']) }
    ->  lifted_each([First], Scope, [PlainFirst], Outer-Middle),     % no test of each tail for groundness
        { compound_name_arguments(Plain, Name, [PlainFirst, PlainRest]) },
        lifted(Scope, Rest, PlainRest, Middle-Inner)
    ;   { compound_name_arguments(Term, Name, Arguments) },
        lifted_each(Arguments, Scope, Plains, Outer-Inner),
        { compound_name_arguments(Plain, Name, Plains) }
    ).

lifted_each([], _, [], Node-Node) --> [].
lifted_each([Term|Terms], Scope, [Plain|Plains], Outer-Inner) -->
    (   { ground(Term) } -> { Plain = Term, Middle = Outer } ; lifted(Scope, Term, Plain, Outer-Middle) ),
    lifted_each(Terms, Scope, Plains, Middle-Inner).
