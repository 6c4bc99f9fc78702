:- module(setlog_schedule,
          [ scheduled/3,                % +Nodes, +Strategy, -Steps
            postable/1,                 % +Node
            postable_prefix/3           % +Nodes, -Prefix, -Rest
          ]).

/** <module> The order in which the parts of an impure conjunction run
*/

:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(apply), [partition/4]).
:- use_module('../syntax/vocabulary', [function/4]).
:- use_module('../program/calls', [fact_table/1, pure_node/1]).
:- use_module('../program/options', [option_goal/1]).
:- use_module('../program/unfold', [called_goal/2]).

%!  scheduled(+Nodes:list, +Strategy, -Steps:list) is det.
%
%   Options at the start of a conjunction stay there: they are meant for what follows.

scheduled([goal(Goal)|Nodes], Strategy, [goal(Goal)|Steps]) :-
    option_goal(Goal),
    !,
    scheduled(Nodes, Strategy, Steps).
scheduled(Nodes, Strategy, Steps) :-
    partition(goes_first(Strategy), Nodes, First, Others),
    (   Strategy = cfirst(Early)
    ->  partition(listed(Early), Others, Second, Rest),
        append([First, Second, Rest], Steps)
    ;   append(First, Others, Steps)
    ).

goes_first(ordered, Node) :-
    !,
    Node = constraint(_ = _).
goes_first(_, constraint(_)) :- !.
goes_first(_, declared(_, _)) :- !.
goes_first(_, result(Variables, Constraint)) :-
    !,
    (   member(Variable, Variables), ( nonvar(Variable) ; attvar(Variable) )
    ->  true
    ;   function(Constraint, _, _, Inputs),
        ground(Inputs)
    ).
goes_first(_, Node) :-
    (   Node = neg(_) ; Node = each(_, _, _, _, _) ; Node = let(_, _, _) ; on_named_sets(Node) ),
    !,
    pure_node(Node).

on_named_sets(named(_, _, Node)) :-
    (   Node = constraint(_) -> true ; on_named_sets(Node) ).

listed(Early, Node) :-
    call_of(Node, Goal),
    functor(Goal, Name, Arity),
    member(Entry, Early),
    ( Entry == Name ; Entry == Name/Arity ; subsumes_term(Entry, Goal) ),
    !.

call_of(Node, Goal) :-
    (   Node = opened(Goal, _) -> true ; called_goal(Node, Goal) ).

%!  postable(+Node) is semidet.
%!  postable_prefix(+Nodes:list, -Prefix:list, -Rest:list) is det.
%
%   Adjacent steps that are postable go to the core as one formula.

postable(Node) :-
    pure_node(Node),
    \+ ( call_of(Node, Goal), fact_table(Goal) ).

postable_prefix(Nodes, Prefix, Rest) :-
    (   Nodes = [Node|Later],
        postable(Node)
    ->  Prefix = [Node|More],
        postable_prefix(Later, More, Rest)
    ;   Prefix = [], Rest = Nodes
    ).
