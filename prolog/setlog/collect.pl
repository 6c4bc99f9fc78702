:- module(setlog_collect,
          [ collect_sets/4              % +Sets, +Node, +Pending0, -Pending
          ]).

/** <module> Intensional sets whose filters must run in Prolog

Such a set is collected by search, once all that it depends on is known. If the
goal ends first, a restricted set is replaced by the two quantifiers that
define it. A general set has no such definition, and raises an error.
*/

:- use_module(library(lists), [member/2]).
:- use_module(ops).
:- use_module(calls, [pure_node/1]).
:- use_module(core, [conclude/2, decide/4, elements_set/2, post/2]).
:- use_module(execute).
:- use_module(known).
:- use_module(options, [with_options/2]).
:- use_module(quantify, [some_members/3]).
:- use_module(unfold, [set_formula/2]).
:- use_module(variables).
:- autoload(errors, [raise/3]).

%!  collect_sets(+Sets, +Node, +Pending0, -Pending) is nondet.
%
%   Runs the node sets(Sets, Node).

collect_sets([], Node, Pending0, Pending) :-
    run(Node, Pending0, Pending).
collect_sets([Name-Set|Sets], Node, Pending0, Pending) :-
    inputs(Set, Inputs),
    (   core_term(Set, Term)
    ->  give_name(Name, Term),
        collect_sets(Sets, Node, Pending0, Pending)
    ;   known(Inputs)
    ->  collected(Set, Term, Pending0, Pending1),
        give_name(Name, Term),
        collect_sets(Sets, Node, Pending1, Pending)
    ;   suspend(set, known(Inputs), sets([Name-Set|Sets], Node),
                last_resort(Set, Name, Sets, Node), Pending0, Pending)
    ).

inputs(ris(Domain, closure(Free, _, _)), Domain-Free).
inputs(gis(closure(Free, _, _)), Free).

give_name(Name, Term) :-
    (   var(Name), \+ attvar(Name) -> Name = Term ; post(Name = Term, []) ).

% The set is pure, and the core can negate its filter.
core_term(Set, Term) :-
    pure_node(sets([_-Set], and([]))),
    set_formula(Set, Term),
    copy_term_nat(Term, Probe),
    catch(decide(false & _ nin Probe, [], inf, _), error(setlog_negation(_, _), _), fail).

collected(Set, Term, Pending0, Pending) :-
    (   Set = ris(Domain, _) -> post(set(Domain), []) ; true ),
    findall(Member-Result, set_member(Set, Member, Result), Found),
    findall(Member, member(Member-_, Found), Members),
    elements_set(Members, Term),
    (   memberchk(_-maybe, Found) -> Pending = [doubt|Pending0] ; Pending = Pending0 ).

set_member(Set, Member, Result) :-
    (   Set = ris(Domain, Closure)
    ->  instance_of(Closure, part(Control, _, Defs, Filter, Pattern)),
        domain_member(Domain, Source),
        post(Control = Source, [])
    ;   Set = gis(Closure),
        instance_of(Closure, part(_, _, Defs, Filter, Pattern))
    ),
    Node = let([], Defs, Filter),
    (   known(Pattern)
    ->  once(execute(Node, Result))
    ;   with_options([mode(solver)], execute(Node, Result)),
        conclude(Pattern, [label]),
        (   known(Pattern) -> true ; raise(instantiation_error, none, [open_member]) )
    ),
    tidy(Pattern, Member).

domain_member(Domain, Member) :-
    Domain \== {},
    (   some_members(Domain, Members, Rest)
    ->  ( member(Member, Members) ; domain_member(Rest, Member) )
    ;   post(Member in Domain, [solver])
    ).

last_resort(Set, Name, Sets, Node, Pending0, Pending) :-
    inputs(Set, Inputs),
    force(Inputs),
    (   known(Inputs)
    ->  collect_sets([Name-Set|Sets], Node, Pending0, Pending)
    ;   Set = ris(Domain, Closure)
    ->  as_equation(Node, Name, Use),
        only_members(Name, Domain, Closure, Only),
        all_members(Name, Domain, Closure, All),
        (   one_member_each(Closure) -> Pending1 = Pending0 ; Pending1 = [doubt|Pending0] ),
        run(and([constraint(set(Name)), sets(Sets, Use), Only, All]), Pending1, Pending)
    ;   raise(instantiation_error, none, [open_general_set])
    ).

% `is` would take the name, now a variable, for a number.
as_equation(Node, Name, Use) :-
    (   Node = constraint(Left is Right), Right == Name
    ->  Use = constraint(Left = Right)
    ;   Node = neg(Inner)
    ->  as_equation(Inner, Name, Negated),
        Use = neg(Negated)
    ;   Use = Node
    ).

% Each member of the set comes from a member of the domain that passes the filter.
only_members(Name, Domain, Closure, Node) :-
    instance_of(Closure, part(Control, _, Defs, Filter, Pattern)),
    Body = and([constraint(Control in Domain), constraint(Member = Pattern), Defs, Filter]),
    for_all(Member, Name, Body, Name-Domain, Closure, Node).

% Each member of the domain fails the filter, or gives a member of the set.
all_members(Name, Domain, Closure, Node) :-
    instance_of(Closure, part(Control, _, Defs, Filter, Pattern)),
    Passes = and([constraint(Source = Control), Defs, Filter, ordered(constraint(Pattern in Name))]),
    instance_of(Closure, part(OtherControl, Params, OtherDefs, OtherFilter, _)),
    term_variables(OtherControl-Params, Locals),
    named(Locals, [], Named),
    arg(1, Closure, Free),
    (   var(OtherControl), Params == []
    ->  OtherControl = Source,
        Fails = neg(OtherFilter)
    ;   Fails = neg(locals(ris/5, Named, Source-Free,
                           and([constraint(Source = OtherControl), OtherDefs, OtherFilter])))
    ),
    for_all(Source, Domain, or(Passes, Fails), Name-Domain, Closure, Node).

for_all(Member, Domain, Body, Outer, closure(Free, _, _), each(foreach, Domain, Closure)) :-
    term_variables(Outer-Free, Variables),
    closure(Variables, part(Member, [], and([]), Body, []), Closure).

% Otherwise a member of the domain may give several, and all_members/4 demands only one.
one_member_each(closure(_, _, part(_, Params, Defs, _, Pattern))) :-
    other_variables(Params, Defs, Undetermined),
    shared_variables(Pattern, Undetermined, []).
