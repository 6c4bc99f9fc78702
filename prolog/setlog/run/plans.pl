:- module(setlog_plans,
          [ planned/2                   % +Node, -Plan
          ]).

/** <module> Quantifiers, intensional sets and negations that the core cannot run

The interpreter gives these no meaning of its own. The core reads them as it reads any formula, with
the parts that must run here as black boxes, and returns a plan: see src/logic/lower.rs.
*/

:- use_module(library(apply), [foldl/5, foldl/6, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, member/2, nth0/3]).
:- autoload(library(occurs), [sub_term/2]).
:- use_module('../core', [can_only_be_set/1, lower/3]).
:- use_module('../syntax/ops').
:- use_module('../syntax/nodes').
:- use_module('../syntax/variables', [closure/3, instance_of/2]).
:- use_module('../program/calls').
:- use_module('../program/formula', [unfolded_formula/3]).
:- use_module('../program/options', [current_config/1]).
:- use_module('../program/unfold').
:- use_module(known, [force/1, known/1, node_inputs/2]).
:- use_module(members, [collection/6, every_member/4]).
:- use_module(meta, [meta_node/2]).
:- use_module(origin, [current_reading/1]).
:- use_module(refute, [refutation/5, search/4]).

%!  planned(+Node, -Plan) is det.
%
%   Plan is a node with the solutions of Node, which the interpreter can take apart.

planned(Node, Plan) :-
    node_inputs(Node, Inputs),
    (   Node = complement(Inner)
    ->  lowered(Node, doubt, Otherwise),
        (   Otherwise = constraint(_)
        ->  Plan = Otherwise
        ;   refutation(Inner, Inputs, Otherwise, doubt, Plan)
        )
    ;   undecided_as(Node, Undecided),
        lowered(Node, Undecided, Lowered),
        committed(Inputs, Lowered, Plan)
    ).

% What comes of a negation that stays open to the end: see refutation/5.
undecided_as(Node, Undecided) :-
    (   sub_node(Node, general(_, _)) -> Undecided = general_set
    ;   Node = neg(_) -> Undecided = error(none)
    ;   Undecided = doubt
    ).

lowered(Node, Undecided, Plan) :-
    phrase(within(Node, context(pos, free), Abstract), Hosts),
    abstract_plan(Abstract, Hosts, Undecided, Plan).

abstract_plan(Abstract, Hosts, Undecided, Plan) :-
    foldl(numbered, Hosts, Closures, 0, _),
    current_reading(Reading),
    current_config(Config),
    unfolded_formula(Abstract, Reading, Formula),
    term_variables(Formula, Variables),
    foldl(with_sort_if_listed(Formula), Variables, Formula, Sorted),
    lower(Sorted, Config, plan(Step, Deferred)),
    step_node(table(Closures, Deferred, Undecided), Step, Plan).

% `X is S` lists S only if the core, which lowers a formula by itself, knows it to be a set.
with_sort_if_listed(Whole, Variable, Formula, Sorted) :-
    (   attvar(Variable),
        once(( sub_term(Part, Whole), subsumes_term(_ is _, Part), arg(2, Part, Operand), Operand == Variable )),
        can_only_be_set(Variable)
    ->  Sorted = (set(Variable) & Formula)
    ;   Sorted = Formula
    ).

numbered(Number-Closure, Closure, Number, Next) :-
    Next is Number + 1.

%   abstracted(+Node, +Context, -Abstract)//
%
%   Abstract is Node with host/2 for the parts that must run here; the rules collect those. Context is
%   context(Polarity, Use). Use is `exact` where the core may need the complement of Node, so that it has to see
%   all that it can. Where it is `free`, Node only has to hold, or its negation, and so can run as written.

abstracted(Node, Context, Abstract) -->
    { Context = context(Polarity, Use) },
    (   { pure_node(Node) }
    ->  { unfolded(Node, Polarity, Abstract) }
    ;   { Use == exact }
    ->  exactly(Node, Context, Abstract)
    ;   { Polarity == pos }
    ->  host(Node, Abstract)
    ;   { own_negation(Node, Negation) }
    ->  { Abstract = neg(Host) },
        host(Negation, Host)
    ;   { is_black_box(Node) }
    ->  host(Node, Abstract)
    ;   within(Node, Context, Abstract)
    ).

is_black_box(Node) :-
    (   ( Node = goal(_) ; Node = adapted(_, _) ; is_effect(Node) )
    ->  true
    ;   Node = locals(_, _, _),
        has_effect(Node)
    ).

own_negation(Node, Negation) :-
    (   partner_call(Node, Partner)
    ->  Negation = Partner
    ;   Node = control(solve, Inner)
    ->  Negation = control(solve, neg(Inner))
    ;   Node = delay(Inner, When)
    ->  Negation = delay(neg(Inner), When)
    ;   ( Node = meta(Goal) ; Node = adapted(_, meta(Goal)) )
    ->  Negation = task(Goal, setlog_plans:negate_meta(Node))
    ;   (   called_goal(Node, Goal) -> openable(Goal) ; Node = locals(_, _, _), \+ has_effect(Node) ),
        node_inputs(Node, Inputs),
        Negation = task(Inputs, setlog_plans:negate_body(Node, Inputs))
    ).

exactly(Node, Context, Abstract) -->
    (   { Node = neg(Call), partner_call(Call, Partner) }
    ->  host(Partner, Abstract)
    ;   { called_goal(Node, Goal), openable(Goal) }
    ->  { definition(Node, Definition) },
        abstracted(Definition, Context, Abstract)
    ;   { called_goal(Node, Goal), \+ known(Goal), shrunk_call(Node, Shrunk) }
    ->  { unfolded(Shrunk, both, Abstract) }
    ;   { is_black_box(Node) }
    ->  host(Node, Abstract)
    ;   { Node = and(Nodes) }
    ->  { Abstract = and(Parts) },
        foldl(conjunct(Nodes, Context), Nodes, Parts)
    ;   within(Node, Context, Abstract)
    ).

% A table is searched through its index, and call/1 stays behind what has to run before it.
conjunct(Nodes, Context, Node, Abstract) -->
    (   { called_goal(Node, Goal), fact_table(Goal)
        ; Node = ordered(_), follows_a_run(Nodes, Node)
        }
    ->  host(Node, Abstract)
    ;   abstracted(Node, Context, Abstract)
    ).

follows_a_run([First|Others], Node) :-
    First \== Node,
    (   pure_node(First) -> follows_a_run(Others, Node) ; true ).

within(Node, Context, Abstract) -->
    (   { Node = each(Extent, Binder, Params, Defs, Body), Context == context(pos, free), \+ pure_node(Defs) }
    ->  { Abstract = each(Extent, Binder, Params, and([]), Host) },
        host(let([], Defs, Body), Host)
    ;   { pure_node(Node) }
    ->  abstracted(Node, Context, Abstract)
    ;   { parts(Node, Parts, Rebuilt, NewParts), part_contexts(Node, Context, Contexts) },
        foldl(abstracted, Parts, Contexts, NewParts),
        by_members(Rebuilt, Abstract)
    ).

part_contexts(Node, context(Polarity, Use), Contexts) :-
    part_polarities(Node, Polarity, Polarities),
    (   takes_complement(Node, Polarity) -> Inner = exact ; Inner = Use ),
    maplist(part_context(Inner), Polarities, Contexts).

takes_complement(locals(_, _, _), _).
takes_complement(each(_, Control in _, Params, _, _), neg) :-
    ( nonvar(Control) ; Params \== [] ).

part_context(Use, Polarity, Context) :-
    (   Polarity == both -> Context = context(both, exact) ; Context = context(Polarity, Use) ).

% The filter of a `ris` runs on one member of its domain at a time.
by_members(Node, Abstract) -->
    (   { Node = ris(Control in Domain, Params, Defs, Filter, Value),
          sub_node(and([Defs, Filter]), host(_, _))
        }
    ->  { Abstract = ris(Control in Domain, Params, and([host(Number, [Control]), Defs]), Filter, Value) },
        [Number-enumerate]
    ;   { Abstract = Node }
    ).

host(Node, host(Number, Inputs)) -->
    { node_inputs(Node, Inputs),
      closure(Inputs, Node, closure(_, Formals, Template))
    },
    [Number-host(Formals, Template)].

% step_node(+Table, +Step, -Node): a step of the core's plan, as a node.
step_node(Table, Step, Node) :-
    step_node_(Step, Table, Node).

step_node_(post(Formula), _, constraint(Formula)).
step_node_(and(Steps), Table, and(Nodes)) :-
    maplist(step_node(Table), Steps, Nodes).
step_node_(or(Steps), Table, Node) :-
    partition(subsumes_term(post(_)), Steps, Guards, Others),     % as constraints go first
    append(Guards, Others, Ordered),
    maplist(step_node(Table), Ordered, Nodes),
    node_disjunction(Nodes, Node).
step_node_(call(Which, Arguments, Holds), Table, Node) :-
    called(Which, Arguments, Holds, Table, Node).
step_node_(every(Member, Domain, Free, Step), Table, Node) :-
    step_node(Table, Step, Body),
    committed([Member|Free], Body, Once),
    closure(Free, Member-Once, Closure),
    every_member(Domain, Free, Closure, Node).
step_node_(collect(Set, Member, Free, Step, Restated, Then), Table, Node) :-
    maplist(step_node(Table), [Step, Restated, Then], [Body, Otherwise, Rest]),
    closure(Free, Member-Body, Closure),
    (   Table = table(Closures, _, general_set)
    ->  findall(Effect, ( member(host(_, Host), Closures), extra_logical(Host, Effect) ), Effects),
        LastResort = general(Otherwise, Effects)
    ;   LastResort = Otherwise
    ),
    collection(Set, Free, Closure, LastResort, Rest, Node).
step_node_(none, _, none).

called(deferred(Number), Arguments, Holds, Table, Node) :-
    !,
    Table = table(_, Deferred, Undecided0),
    nth0(Number, Deferred, Template),
    copy_term_nat(Template, deferred(Arguments, Who, Name, Step, Complement)),
    step_node(Table, Step, Body),
    (   Holds == true
    ->  Node = Body
    ;   step_node(Table, Complement, Otherwise),
        (   Undecided0 = error(_) -> Undecided = error(local(Who, Name)) ; Undecided = Undecided0 ),
        refutation(Body, Arguments, Otherwise, Undecided, Node)
    ).
called(Number, Arguments, Holds, table(Closures, _, Undecided), Node) :-
    nth0(Number, Closures, Closure),
    (   Closure == enumerate
    ->  (   Holds == true
        ->  Node = task(Arguments, setlog_plans:enumerate(Arguments))
        ;   Node = constraint(false)
        )
    ;   Closure = host(Formals, Template),
        instance_of(closure(Arguments, Formals, Template), Host),
        (   Holds == true
        ->  committed(Arguments, Host, Node)
        ;   refutation(Host, Arguments, none, Undecided, Node)
        )
    ).

% With nothing to bind, a second proof would only repeat all that follows.
committed(Inputs, Node, Committed) :-
    (   Node = constraint(_)
    ->  Committed = Node
    ;   Committed = task(Inputs, setlog_plans:commit(Inputs, Node))
    ).

:- public commit/4, enumerate/3, negate_meta/3, negate_body/4, negate_at_last/4.

commit(Inputs, Node, Execute, Actions) :-
    (   known(Inputs)
    ->  once(call(Execute, Node, Result)),
        (   Result == success -> Actions = [] ; Actions = [doubt] )
    ;   Actions = [run(Node)]
    ).

enumerate(Term, _, []) :-
    force(Term).

negate_meta(Meta, _, [run(neg(Node))]) :-
    meta_node(Meta, Node).

% The parts of a body guard each other, so its negation is not split into cases before it must be.
negate_body(Node, Inputs, Execute, Actions) :-
    negated_body(Node, error(none), Plan),
    (   ( Plan = constraint(_) ; known(Inputs) )
    ->  commit(Inputs, Plan, Execute, Actions)
    ;   Actions = [ wait(negation, setlog_known:known(Inputs),
                         task(Inputs, setlog_plans:negate_body(Node, Inputs)),
                         task(Inputs, setlog_plans:negate_at_last(Node, Inputs)))
                  ]
    ).

negate_at_last(Node, Inputs, Execute, Actions) :-
    negated_body(Node, error(none), Early),
    (   Early = constraint(_)
    ->  Actions = [run(Early)]
    ;   force(Inputs),
        search(Execute, Node, Inputs, Verdict),
        Verdict \== always,
        (   Verdict == never -> Undecided = holds ; Undecided = error(none) ),
        negated_body(Node, Undecided, Plan),
        commit(Inputs, Plan, Execute, Actions)
    ).

negated_body(Node, Undecided, Plan) :-
    (   called_goal(Node, _) -> definition(Node, Body) ; Body = Node ),
    phrase(body(Body, Abstract), Hosts),
    abstract_plan(neg(Abstract), Hosts, Undecided, Plan).

body(Node, Abstract) -->
    (   { Node = or(A, B) }
    ->  { Abstract = or(C, D) },
        body(A, C),
        body(B, D)
    ;   { Node = locals(_, _, _) }
    ->  within(Node, context(neg, free), Abstract)
    ;   abstracted(Node, context(neg, free), Abstract)
    ).
