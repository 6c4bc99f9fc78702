:- module(clpset_expand,
          [ expanded_call/2             % +Goal, -Expanded
          ]).

/** <module> Sets in the clauses that call library(clpset)

In `size({X}, N)`, X is one member, even if it is bound to `foo/1` or `(a,b)` by the time of the call.
Only the clause as written can tell, so its calls are expanded when it is compiled.
*/

:- use_module('../setlog/core', [nesting_limit/1]).
:- use_module(names, [is_ours/1]).
:- autoload(library(lists), [same_length/2]).
:- autoload('../setlog/core/spelling', [open_ending/4]).

%!  ending(@Last, -Ending) is det.
%
%   Ending makes Last one member. A comma list that is nested too deeply to be one stays a list of members.

:- public ending/2.

ending(Last, Ending) :-
    (   nonvar(Last),
        Last = (_, _),
        nesting_limit(Limit),
        longer_than(Limit, Last)
    ->  Ending = Last
    ;   Ending = Last/{}
    ).

longer_than(Count, Items) :-
    (   Count =:= 0
    ->  true
    ;   nonvar(Items),
        Items = (_, Rest),
        Fewer is Count - 1,
        longer_than(Fewer, Rest)
    ).

%!  expanded_call(+Goal, -Expanded) is semidet.
%
%   Goal, which is being compiled, calls the library with a set that needs its tail written.

expanded_call(Goal, Expanded) :-
    \+ ground(Goal),
    compound_name_arity(Goal, Name, Arity),
    prolog_load_context(module, Module),
    calls_the_library(Module, Name, Arity),
    closed(Goal, Closed, Goals, true),
    Goals \== true,
    % The file may yet define a predicate of that name.
    Goal =.. [Name|Written],
    Closed =.. [Name|Spelled],
    same_length(Written, Arguments),
    Call =.. [Name|Arguments],
    Expanded = ( (   clpset_expand:calls_the_library(Module, Name, Arity)
                 ->  Goals, Arguments = Spelled
                 ;   Arguments = Written
                 ),
                 Call
               ).

:- public calls_the_library/3.

% Asking for the predicate's properties could autoload another of the same name.
calls_the_library(Module, Name, Arity) :-
    default_module(Module, Owner),
    current_predicate(Owner:Name/Arity),
    !,
    functor(Head, Name, Arity),
    predicate_property(Owner:Head, implementation_module(Library)),
    is_ours(Library).

% closed(+Term, -Closed, -Goals, +Rest): Goals give Closed its endings, and then run Rest.
closed(Term, Closed, Goals, Rest) :-
    (   ( \+ compound(Term) ; ground(Term) ; Term = prolog_call(_) )
    ->  Closed = Term,
        Goals = Rest
    ;   Term = {_},
        open_ending(Term, Last, Ending, {Inside})
    ->  closed_each([Last, Inside], [ClosedLast, ClosedInside], Goals,
                    ( clpset_expand:ending(ClosedLast, Ending), Closed = {ClosedInside}, Rest ))
    ;   compound_name_arguments(Term, Name, Arguments),
        closed_each(Arguments, ClosedArguments, Goals, Rest),
        compound_name_arguments(Closed, Name, ClosedArguments)
    ).

closed_each([], [], Goals, Goals).
closed_each([Term|Terms], [Closed|Others], Goals, Rest) :-
    closed(Term, Closed, Goals, Later),
    closed_each(Terms, Others, Later, Rest).
