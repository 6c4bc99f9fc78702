:- module(setlog_members,
          [ every_member/4,             % +Domain, +Free, +Closure, -Task
            collection/6                % +Set, +Free, +Closure, +Otherwise, +Then, -Task
          ]).

/** <module> The steps of a plan that go through the members of a set

An instance of a closure here is Member-Node.
*/

:- use_module(library(lists), [member/2]).
:- use_module('../core', [elements_set/2, post/2, set_elements/3]).
:- use_module('../core/spelling', [spelled/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms', [set_term/1]).
:- use_module('../syntax/nodes', [free_variables/2]).
:- use_module('../syntax/variables', [instance_of/2]).
:- use_module('../program/options', [with_options/2]).
:- use_module(effects, [tidy/2]).
:- use_module(known).
:- use_module(loading, [loaded/1]).
:- autoload('../syntax/errors', [raise/3]).
:- autoload(open_sets, [calls_prolog/1, open_collection/6]).

% Past this many members made up for one domain, the answer is `maybe`.
most_invented_members(24).

:- public every/5, each_of/6, invent_all/5, invent/6, collect/3, collect_at_last/3, is_ready/1.

%!  every_member(+Domain, +Free, +Closure, -Task) is det.
%
%   Task runs Closure for the members of Domain that are known, and waits for the others. If the goal
%   ends first, it tries ever larger sets.

every_member(Domain, Free, Closure, task(Domain-Free, setlog_members:every(Domain, Free, Closure))).

every(Domain, Free, Closure, Execute, Actions) :-
    (   has_no_members(Domain)
    ->  Actions = []
    ;   some_members(Domain, Members, Rest)
    ->  each_of(Members, Rest, Free, Closure, Execute, Actions)
    ;   every_member(Domain, Free, Closure, Again),
        LastResort = task(Domain-Free, setlog_members:invent_all(Domain, Free, Closure)),
        Actions = [wait(domain, setlog_members:is_ready(Domain), Again, LastResort)]
    ).

has_no_members(Domain) :-
    nonvar(Domain),
    (   Domain == {} -> true ; \+ set_term(Domain) ).

is_ready(Domain) :-
    (   has_no_members(Domain) -> true ; some_members(Domain, _, _) ).

each_of([], Rest, Free, Closure, Execute, Actions) :-
    every(Rest, Free, Closure, Execute, Actions).
each_of([Member|Members], Rest, Free, Closure, _, [run(Node), run(Others)]) :-
    instance_of(Closure, Member-Node),
    Others = task([], setlog_members:each_of(Members, Rest, Free, Closure)).

invent_all(Domain, Free, Closure, Execute, Actions) :-
    force(Domain),
    most_invented_members(Most),
    invent(Most, Domain, Free, Closure, Execute, Actions).

invent(Budget, Domain, Free, Closure, Execute, Actions) :-
    (   is_ready(Domain)
    ->  every(Domain, Free, Closure, Execute, Actions)
    ;   post(Domain = {} or nset(Domain), []),
        Actions = []
    ;   Budget =:= 0
    ->  post(set(Domain) & Domain neq {}, []),
        Actions = [doubt]
    ;   post(Domain = {Member/Rest} & Member nin Rest, []),
        instance_of(Closure, Member-Node),
        Left is Budget - 1,
        Actions = [run(Node), run(task([], setlog_members:invent(Left, Rest, Free, Closure)))]
    ).

% Set is Members together with the set Rest. Fails if neither a member nor emptiness is known.
% An interval gives its members a few at a time.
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
    ;   set_elements(Set, Found, Tail),
        Found \== [],
        spelled([Tail|Found], [Rest|Members])
    ),
    !.

%!  collection(+Set, +Free, +Closure, +Otherwise, +Then, -Task) is det.
%
%   Task collects Set by a search once Free is known, and runs Then. If the goal ends first, it runs
%   Otherwise, which says in quantifiers what Set is. For general(Otherwise, Effects), it first tries
%   open_collection/6.

collection(Set, Free, Closure, Otherwise, Then, task(Set-Free-Others, setlog_members:collect(Case))) :-
    free_variables(Then, Others),
    Case = case(Set, Free, Closure, Otherwise, Then).

collect(Case, Execute, Actions) :-
    Case = case(Set, Free, Closure, _, Then),
    (   known(Free)
    ->  findall(Result-Member, solution(Closure, Execute, Member, Result), Found),
        findall(Member, member(success-Member, Found), Members),
        elements_set(Members, Listed),
        (   memberchk(maybe-_, Found)
        ->  post(subset(Listed, Set), []),
            Actions = [doubt, run(Then)]
        ;   equate(Set, Listed),
            Actions = [run(Then)]
        )
    ;   Actions = [ wait(set, setlog_known:known(Free), task(Free, setlog_members:collect(Case)),
                         task(Free, setlog_members:collect_at_last(Case)))
                  ]
    ).

equate(Set, Listed) :-
    (   var(Set), \+ attvar(Set) -> Set = Listed ; post(Set = Listed, []) ).

solution(Closure, Execute, Member, Result) :-
    instance_of(Closure, Value-Node),
    with_options([mode(solver)], call(Execute, Node, Result)),
    force(Value),
    (   ( known(Value) ; Result == maybe ) -> true ; raise(instantiation_error, none, [open_member]) ),
    tidy(Value, Member).

collect_at_last(Case, Execute, Actions) :-
    Case = case(Set, Free, Closure, Restated, Then),
    ( Restated = general(Otherwise, _) -> true ; Otherwise = Restated ),
    force(Free),
    (   known(Free)
    ->  collect(Case, Execute, Actions)
    ;   Restated = general(_, Effects),
        loaded([open_collection(_, _, _, _, _, _), calls_prolog(_)]),
        open_collection(Set, Free, Closure, Effects, Execute, Formula)
    ->  Actions = [run(constraint('$reading'(running, Formula))), run(Then)]
    ;   ( Otherwise == none ; Restated = general(_, Effects), calls_prolog(Effects) )
    ->  raise(instantiation_error, none, [open_general_set])
    ;   Actions = [run(Then), run(Otherwise)]
    ).
