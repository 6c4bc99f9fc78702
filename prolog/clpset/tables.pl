:- module(clpset_tables, [on_table/2]).

/** <module> Functions with known keys and unknown values

An environment or a symbol table is no ground set, so it has no handle, and a store that spells it out
would make each step cost its size. Such a variable is given a _table_ instead: an assoc, which stands
for its equation until the solver reads that (core/stores.pl).

Nothing else constrains a variable with a table, so the equation has a solution unless a value comes to hold
that variable, or to be no term of ours. The variables of the values have an attribute that checks this.
It also lists the tables that wait for that variable, to be bound once they are ground.
*/

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(assoc), [assoc_to_keys/2, get_assoc/3, ord_list_to_assoc/2, put_assoc/4]).
:- use_module(library(lists), [append/3, member/2, same_length/2]).
:- use_module('../setlog/core', [define_by_table/2, elements_set/2, post/2, set_members/2]).
:- use_module('../setlog/core/handles', [has_only_values_as_sets/1]).
:- use_module('../setlog/core/stores', [table_of/2]).
:- use_module('../setlog/syntax/ops').

%!  on_table(+Constraint, -Rest) is semidet.
%
%   Constraint is about a table, or starts one, and the formula Rest is what is left of it.

on_table(oplus(Old, Added, New), true) :-
    extends(Old, Added, New, Key-Value, Table),
    define(New, Key-Value, Table).
on_table(un(Old, Added, New), true) :-
    extends(Old, Added, New, Key-Value, Table),
    \+ get_assoc(Key, Table, _),
    define(New, Key-Value, Table).
on_table(apply(F, Key, Image), Rest) :-
    image(F, Key, Image, Rest).
on_table(applyTo(F, Key, Image), Rest) :-
    image(F, Key, Image, Rest).
on_table(Pair in F, Rest) :-
    subsumes_term([_,_], Pair),
    Pair = [Key, Image],
    image(F, Key, Image, Rest).
on_table(dom(F, Domain), Domain = Set) :-
    table_of(F, Table),
    assoc_to_keys(Table, Keys),
    elements_set(Keys, Set).
on_table(pfun(F), true) :-
    table_of(F, _).

image(F, Key, Image, Rest) :-
    table_of(F, Table),
    is_key(Key),
    (   get_assoc(Key, Table, Value) -> Rest = (Image = Value) ; Rest = false ).

% Prolog and the solver tell these apart in the same way.
is_key(Key) :-
    (   atom(Key) -> Key \== {} ; integer(Key) -> true ; string(Key) ).

extends(Old, Added, New, Key-Value, Table) :-
    var(New),
    \+ attvar(New),
    nonvar(Added),
    Added = {Pair},
    entry(Pair, Key-Value),
    has_only_values_as_sets(Value),
    term_variables(Value, Unknowns),
    \+ ( member(Unknown, Unknowns), Unknown == New ),
    (   var(Old)
    ->  table_of(Old, Table)
    ;   Unknowns \== [],
        ground_table(Old, Table)
    ).

entry(Pair, Key-Value) :-
    nonvar(Pair),
    Pair = [Key|Second],
    is_key(Key),
    nonvar(Second),
    Second = [Value|End],
    End == [].

ground_table(Function, Table) :-
    ground(Function),
    ( Function == {} ; Function = {_} ),
    set_members(Function, Pairs),
    maplist(entry, Pairs, Entries),
    sort(1, @<, Entries, Sorted),
    same_length(Entries, Sorted),
    !,
    ord_list_to_assoc(Sorted, Table).

define(New, Key-Value, Old) :-
    put_assoc(Key, Old, Value, Table),
    define_by_table(New, Table),
    term_variables(Value, Unknowns),
    maplist(add_waiting([]), Unknowns),
    (   Unknowns = [Unknown|_] -> add_waiting([New], Unknown) ; wait(New) ).

add_waiting(Functions, Var) :-
    (   get_attr(Var, clpset_tables, Earlier) -> append(Functions, Earlier, All) ; All = Functions ),
    put_attr(Var, clpset_tables, All).

wait(Function) :-
    (   table_of(Function, Table)
    ->  (   nonground(Table, Unknown) -> add_waiting([Function], Unknown) ; solve_for(Function) )
    ;   true
    ).

solve_for(Term) :-
    post(Term = Term, [closed_only]).

attr_unify_hook(Waiting, Value) :-
    term_variables(Value, Unknowns),
    maplist(add_waiting([]), Unknowns),
    (   has_only_values_as_sets(Value),
        \+ ( member(Unknown, Unknowns), table_of(Unknown, _) )
    ->  true
    ;   solve_for(Value)
    ),
    maplist(wait, Waiting).

attribute_goals(_) --> [].
