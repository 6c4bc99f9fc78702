:- module(setlog_formula,
          [ node_formula/2,             % +Node, -Formula
            node_formula/3,             % +Node, +Reading, -Formula
            unfolded_formula/3,         % +Unfolded, +Reading, -Formula
            set_formula/2               % +Set, -Term
          ]).

/** <module> A node as a formula for the core

A _reading_ tells the core how far the formula has come since it was written: see src/logic/forms.rs.
*/

:- use_module(library(apply), [maplist/3]).
:- use_module('../core/spelling', [set_former/1]).
:- use_module('../syntax/ops').
:- use_module('../syntax/variables', [renamed/4]).
:- use_module(rules, [loaded_predicate/2]).
:- use_module(unfold, [unfolded/3]).
:- autoload(implied, [without_burdens/3]).

%!  node_formula(+Node, -Formula) is det.
%!  node_formula(+Node, +Reading, -Formula) is det.
%!  unfolded_formula(+Unfolded, +Reading, -Formula) is det.
%
%   Node must be pure. Unfolded has no call left, but may have host/2 nodes.

node_formula(Node, Formula) :-
    node_formula(Node, unfolded, Formula).

node_formula(Node, Reading, Formula) :-
    unfolded(Node, pos, Unfolded),
    unfolded_formula(Unfolded, Reading, Formula).

unfolded_formula(Unfolded, Reading, '$reading'(Reading, Formula)) :-
    lightened(Unfolded, Node),
    formula(Node, Formula).

%!  set_formula(+Set, -Term) is det.
%
%   The term for the pure Set of a named/3 node.

set_formula(Set, Term) :-
    unfolded(Set, both, Unfolded),
    lightened(Unfolded, Node),
    formula(Node, Term).

% Until the standard library is loaded there is nothing to look for.
lightened(Unfolded, Node) :-
    (   loaded_predicate('$implied'(_), standard) -> without_burdens(stated, Unfolded, Node) ; Node = Unfolded ).

formula(constraint(F), F).
formula(result(_, F), F).
formula(declared(_, _), true).
formula(value(Term), Term).
formula(host(Number, Terms), '$call'(Number, Terms)).
formula(and(Nodes), F) :-
    conjunction(Nodes, F).
formula(or(A, B), FA or FB) :-
    formula(A, FA),
    formula(B, FB).
formula(neg(A), neg F) :- formula(A, F).
formula(complement(A), '$complement'(F)) :- formula(A, F).
formula(ordered(A), F) :- formula(A, F).
formula(delay(A, _), F) :- formula(A, F).
formula(opened(_, A), F) :- formula(A, F).
formula(fact(A), F) :- formula(A, F).
formula(let(Variables, Defs, A), let(Variables, FD, F)) :-
    formula(Defs, FD),
    formula(A, F).
formula(locals(Who, Named, A), F) :-
    formula(A, Body),
    (   Named == [] -> F = Body ; F = '$locals'(Who, Named, Body) ).
formula(each(Extent, Binder, Params, Defs, A), F) :-
    formula(Defs, FD),
    formula(A, Body),
    (   Extent == all -> F = foreach(Binder, Params, Body, FD) ; F = exists(Binder, Params, Body, FD) ).
formula(named(Name, Set, A), F) :-
    formula(Set, Term),
    formula(A, Named),
    renamed([Name], Named, [Term], F).
formula(ris(Binder, Params, Defs, Filter, Value), ris(Binder, Params, F, Pattern, FD)) :-
    maplist(formula, [Defs, Filter, Value], [FD, F, Pattern]).
formula(general(Member, A), {Member:F}) :-
    formula(A, Body),
    (   set_former(Member:Body) -> F = Body ; F = (Member = Member & Body) ).

conjunction([], true).
conjunction([Node|Nodes], F) :-
    formula(Node, First),
    conjunction(Nodes, Rest),
    (   Rest == true -> F = First ; First == true -> F = Rest ; F = (First & Rest) ).
