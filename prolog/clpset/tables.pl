:- module(clpset_tables, [on_table/2]).

/** <module> Functions with known keys and unknown values

An environment or a symbol table is no ground set, so it has no handle, and a store that spells it out
would make each step cost its size. Such a variable is given a _table_ instead: an assoc, which stands
for its equation until the solver reads that (core/stores.pl).

Nothing else constrains a variable with a table, so the equation has a solution unless a value comes to hold
that variable, or a set that the solver has to read. The variables of the values watch for this, with the
attribute watch(Families, Waiting). Waiting are tables to be bound once they are ground. A _family_ is a hidden
variable, for which wait all the tables that were made from one ground function.
*/

:- use_module(library(apply), [include/3, maplist/2, maplist/3]).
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
    define(Old, New, Key-Value, Table).
on_table(un(Old, Added, New), true) :-
    extends(Old, Added, New, Key-Value, Table),
    \+ get_assoc(Key, Table, _),
    define(Old, New, Key-Value, Table).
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
    has_only_values_as_sets(Function),
    set_members(Function, Pairs),
    maplist(entry, Pairs, Entries),
    sort(1, @<, Entries, Sorted),
    same_length(Entries, Sorted),
    !,
    ord_list_to_assoc(Sorted, Table).

define(Old, New, Key-Value, Earlier) :-
    put_assoc(Key, Earlier, Value, Table),
    define_by_table(New, Table),
    (   get_attr(Old, clpset_tables, watch(Families, _)) -> true ; Families = [_] ),
    maplist(watch([], [New]), Families),
    term_variables(Value, Unknowns),
    maplist(watch(Families, []), [New|Unknowns]),
    (   Unknowns = [Unknown|_] -> watch([], [New], Unknown) ; wait(New) ).

watch(Families, Waiting, Var) :-
    (   get_attr(Var, clpset_tables, watch(OwnFamilies, OwnWaiting))
    ->  term_variables(Families-OwnFamilies, AllFamilies),
        append(Waiting, OwnWaiting, AllWaiting),
        put_attr(Var, clpset_tables, watch(AllFamilies, AllWaiting))
    ;   put_attr(Var, clpset_tables, watch(Families, Waiting))
    ).

wait(Function) :-
    (   table_of(Function, Table)
    ->  (   nonground(Table, Unknown) -> watch([], [Function], Unknown) ; solve_for(Function) )
    ;   true
    ).

solve_family(Family) :-
    get_attr(Family, clpset_tables, watch(_, Functions)),
    put_attr(Family, clpset_tables, watch([], [])),
    include(has_table, Functions, Unread),
    solve_for(Unread).

has_table(Term) :-
    table_of(Term, _).

solve_for(Term) :-
    post(Term = Term, [closed_only]).

attr_unify_hook(watch(Families, Waiting), Value) :-
    term_variables(Value, Unknowns),
    maplist(watch(Families, []), Unknowns),
    (   has_only_values_as_sets(Value) -> true ; maplist(solve_family, Families) ),
    include(has_table, Unknowns, Functions),
    (   Functions == [] -> true ; solve_for(Functions) ),
    maplist(wait, Waiting).

attribute_goals(_) --> [].
