:- module(setlog_quantify,
          [ quantify/3,                 % +Node, +Pending0, -Pending
            some_members/3              % +Set, -Members, -Rest
          ]).

/** <module> Quantifiers whose bodies must run in Prolog

A universal quantifier runs its body for the members that are known, and waits
for the others. If the goal ends first, it tries ever larger sets.
*/

:- use_module(library(apply), [foldl/4]).
:- use_module(ops).
:- use_module(core, [post/2, set_elements/3]).
:- use_module(execute).
:- use_module(known).
:- use_module(variables, [instance_of/2, named/3]).

% Past this many members made up for one domain, the answer is `maybe`.
most_invented_members(24).

% meaning(?Name, ?Members, ?Sign)
meaning(foreach, all, pos).
meaning(forall, all, pos).
meaning(nexists, all, neg).
meaning(exists, some, pos).
meaning(nforeach, some, neg).

%!  quantify(+Node, +Pending0, -Pending) is nondet.
%
%   Runs an each/3 node.

quantify(each(Name, Domain, Closure), Pending0, Pending) :-
    meaning(Name, Members, Sign),
    (   Members == all
    ->  post(set(Domain), []),
        all_members(Domain, each(Name, Sign, Closure), Pending0, Pending)
    ;   body(Closure, Sign, Control, Body),
        committed(Closure, Domain, and([constraint(Control in Domain), Body]), Pending0, Pending)
    ).

all_members(Domain, Each, Pending0, Pending) :-
    (   Domain == {}
    ->  Pending = Pending0
    ;   some_members(Domain, Members, Rest)
    ->  foldl(one_member(Each), Members, Pending0, Pending1),
        all_members(Rest, Each, Pending1, Pending)
    ;   Each = each(Name, _, Closure),
        suspend(domain, some_members(Domain, _, _), each(Name, Domain, Closure),
                forced(Domain, Each), Pending0, Pending)
    ).

one_member(each(_, Sign, Closure), Member, Pending0, Pending) :-
    body(Closure, Sign, Control, Body),
    (   var(Control)
    ->  Control = Member, Node = Body
    ;   Node = and([constraint(Control = Member), Body])
    ),
    committed(Closure, Member, Node, Pending0, Pending).

% With nothing to bind, a second proof would only repeat all that follows.
committed(closure(Free, _, _), Term, Node, Pending0, Pending) :-
    (   known(Term),
        known(Free)
    ->  once(execute(Node, Result)),
        (   Result == success -> Pending = Pending0 ; Pending = [doubt|Pending0] )
    ;   run(Node, Pending0, Pending)
    ).

body(Closure, Sign, Control, Node) :-
    instance_of(Closure, part(Control, Params, Defs, Body, _)),
    (   Defs == and([]) -> Both = Body ; Both = let([], Defs, Body) ),
    (   Sign == pos
    ->  Node = Both
    ;   named(Params, [], Named),
        arg(1, Closure, Free),
        Node = neg(locals(exists/2, Named, Control-Free, and([Defs, Body])))
    ).

forced(Domain, Each, Pending0, Pending) :-
    force(Domain),
    most_invented_members(Most),
    invent(Most, Domain, Each, Pending0, Pending).

invent(Budget, Domain, Each, Pending0, Pending) :-
    (   some_members(Domain, _, _)
    ->  all_members(Domain, Each, Pending0, Pending)
    ;   post(Domain = {}, []),
        Pending = Pending0
    ;   Budget =:= 0
    ->  post(Domain neq {}, []),
        Pending = [doubt|Pending0]
    ;   post(Domain = {Member/Rest} & Member nin Rest, []),
        one_member(Each, Member, Pending0, Pending1),
        Left is Budget - 1,
        invent(Left, Rest, Each, Pending1, Pending)
    ).

%!  some_members(+Set, -Members:list, -Rest) is semidet.
%
%   Set is Members together with the set Rest. Fails if neither a member nor
%   emptiness is known. An interval gives its members a few at a time.

some_members(Set, Members, Rest) :-
    nonvar(Set),
    (   Set = int(Low, High)
    ->  integer(Low), integer(High),
        Last is min(High, Low + 255),
        findall(N, between(Low, Last, N), Members),
        (   Last == High -> Rest = {} ; Next is Last + 1, Rest = int(Next, High) )
    ;   known(Set)
    ->  once(post(Listed is Set, [])),
        set_elements(Listed, Members, Rest),
        ( Members \== [] ; Rest == {} )
    ;   set_elements(Set, Members, Rest),
        Members \== []
    ),
    !.
