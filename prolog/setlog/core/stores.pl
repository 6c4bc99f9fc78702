:- module(setlog_stores,
          [ variables_of/2,             % +Term, -Vars
            claim_stores/5,             % +Term, +Claimed, +Reach, -Stores, -Vars
            claim_attribute/2,          % +Attribute, -Stores
            claim_around/3,             % +Stores, +Room, -Claimed
            connected_stores/3,         % +Term, -Stores, -Vars
            held_values/2,              % +Vars, -Pairs
            is_held_and_undefined/1,    % @Term
            put_table/3,                % -Var, +Equation, +Table
            table_of/2,                 % @Term, -Table
            is_live/1,                  % +Store
            claim_all/1,                % +Stores
            release/1,                  % +Vars
            attach/4,                   % +Parts, -Stores, -Unchecked, -Redefined
            note_deferred/1,            % +Stores
            take_deferred/2,            % +Term, -Stores
            doubts/1                    % -Stores
          ]).

/** <module> The attributes that keep constraints on their variables

A _store_ is store(Replaced, Blob, Slots, Status), where Blob has constraints on the variables Slots.
Status is `certain` if they have a solution, `doubtful` if that is not known, and defines(Var) for an
equation that gives Var a set. A post _claims_ the stores that it reads by setting Replaced, and attaches
new ones, so Prolog's own trail and copying keep the two sides in step.

The attribute is a _chain_, which is a store or also(Store, Chain). For a variable of a large group it is
held(Value, Definition, Chain): the Values satisfy every store that is not claimed or about to wake.
Definition is the store that defines the variable, or `none`.

A variable that only stands for a function may instead have table(Store, Assoc), where Store is its
equation. That is written out when it is first claimed, and no other store has such a variable.
*/

:- autoload(library(assoc), [assoc_to_list/2]).

%!  variables_of(+Term, -Vars:list) is det.
%
%   After 9.0, term_variables/2 may start a large term anew at each signal, and it aborts the process
%   if another one comes just then.

:- if(( current_prolog_flag(version, Version), Version >= 90100 )).
variables_of(Term, Vars) :- sig_atomic(term_variables(Term, Vars)).
:- else.
variables_of(Term, Vars) :- term_variables(Term, Vars).
:- endif.

%!  claim_stores(+Term, +Claimed:list, +Reach, -Stores:list, -Vars:list) is det.
%
%   Stores are Claimed and those that they and Term lead to, and Vars are the variables of them all.
%   Reach is `all`, `look` to leave the attributes on, or `near` to stop at held variables. A slot may
%   have been bound to a term with constraints of its own, whose wake-up has not run yet.

claim_stores(Term, Claimed, Reach, Stores, Vars) :-
    slots(Claimed, Slots, Later),
    '$append'(Claimed, Found, Stores),
    claim_from(Term-Slots, Reach, Found, Later),
    (   Stores == [] -> variables_of(Term, Vars) ; variables_of(Term-Slots, Vars) ).

% The end of the open list Slots may be among the variables, and has no attribute.
claim_from(Term, Reach, Stores, Slots) :-
    variables_of(Term, Vars),
    claim(Vars, Reach, New),
    (   New == []
    ->  Stores = [],
        Slots = []
    ;   '$append'(New, Others, Stores),
        slots(New, Slots, Later),
        claim_from(Slots, Reach, Others, Later)
    ).

claim([], _, []).
claim([Var|Vars], Reach, Stores) :-
    (   get_attr(Var, setlog_core, Attribute)
    ->  (   Reach == near,
            Attribute = held(_, Definition, _)
        ->  claim_chain(Definition, Rest, Stores)
        ;   claim_chain(Attribute, Rest, Stores),
            (   Reach == look -> true ; del_attr(Var, setlog_core) )
        )
    ;   Stores = Rest
    ),
    claim(Vars, Reach, Rest).

%!  claim_attribute(+Attribute, -Stores:list) is det.
%
%   Claims all its stores, oldest first.

claim_attribute(Attribute, Stores) :-
    claim_chain(Attribute, [], Stores).

claim_chain(none, Stores, Stores).
claim_chain(held(_, _, Chain), Rest, Stores) :-
    claim_chain(Chain, Rest, Stores).
claim_chain(table(Store, Table), Rest, Stores) :-
    (   Store = store(_, _, [Var], _)
    ->  assoc_to_list(Table, [Entry|Entries]),
        pairs(Entries, Entry, Pairs),
        setarg(3, Store, [Var, {Pairs}])
    ;   true
    ),
    claim_chain(Store, Rest, Stores).
claim_chain(also(Store, Chain), Rest, Stores) :-
    claim_chain(Store, Rest, Later),
    claim_chain(Chain, Later, Stores).
claim_chain(Store, Rest, Stores) :-
    Store = store(Replaced, _, _, _),
    (   Replaced == false -> setarg(1, Store, true), Stores = [Store|Rest] ; Stores = Rest ).

pairs([], Key-Value, [Key,Value]).
pairs([Next|Entries], Key-Value, ([Key,Value], Pairs)) :-
    pairs(Entries, Next, Pairs).

%!  put_table(-Var, +Equation, +Table) is det.
%!  table_of(@Term, -Table) is semidet.
%
%   Table is an assoc that is not empty, with the pairs of the function that the variable stands for.
%   Equation is a blob that equates two slots.

% copy_term/2 would share a plain variable of the attribute, so none waits there for the second slot.
put_table(Var, Equation, Table) :-
    put_attr(Var, setlog_core, table(store(false, Equation, [Var], certain), Table)).

table_of(Term, Table) :-
    get_attr(Term, setlog_core, table(_, Table)).

slots([], Tail, Tail).
slots([store(_, _, Slots, _)|Stores], [Slots|Rest], Tail) :-
    slots(Stores, Rest, Tail).

%!  claim_around(+Stores:list, +Room:integer, -Claimed:list) is det.
%
%   Claims the Stores that are live, and lets go of the held values around them, nearest first, until
%   that has claimed about Room more.

claim_around(Stores, Room, Claimed) :-
    live(Stores, Live),
    claim_all(Live),
    '$append'(Live, Others, Claimed),
    widen(Live, Room, Others).

widen(Ring, Room, Claimed) :-
    slots(Ring, Slots, []),
    variables_of(Slots, Vars),
    let_go(Vars, Room, Left, Next),
    (   Next == []
    ->  Claimed = []
    ;   '$append'(Next, Others, Claimed),
        widen(Next, Left, Others)
    ).

let_go([], Room, Room, []).
let_go([Var|Vars], Room, Left, Stores) :-
    (   get_attr(Var, setlog_core, held(_, _, Chain)),
        Steps is 4 * Room,
        fits(Chain, Steps, Room, Less)
    ->  claim_chain(Chain, Rest, Stores),
        del_attr(Var, setlog_core)
    ;   Less = Room,
        Stores = Rest
    ),
    let_go(Vars, Less, Left, Rest).

% Claimed stores stay in a chain, so only so many Steps of it are looked at.
fits(Chain, Steps, Room, Left) :-
    Steps > 0,
    (   Chain = also(Store, Earlier)
    ->  fits(Store, 1, Room, Less),
        Fewer is Steps - 1,
        fits(Earlier, Fewer, Less, Left)
    ;   is_live(Chain)
    ->  Room > 0,
        Left is Room - 1
    ;   Left = Room
    ).

%!  is_live(+Store) is semidet.

is_live(store(false, _, _, _)).

live([], []).
live([Store|Stores], Live) :-
    (   is_live(Store) -> Live = [Store|Rest] ; Live = Rest ),
    live(Stores, Rest).

%!  claim_all(+Stores:list) is det.

claim_all(Stores) :-
    mark(Stores, true).

mark([], _).
mark([Store|Stores], Replaced) :-
    setarg(1, Store, Replaced),
    mark(Stores, Replaced).

%!  connected_stores(+Term, -Stores:list, -Vars:list) is det.
%
%   As claim_stores/5, but it changes nothing.

connected_stores(Term, Stores, Vars) :-
    claim_stores(Term, [], look, Stores, Vars),
    mark(Stores, false).

%!  held_values(+Vars:list, -Pairs:list) is det.
%
%   Pairs has Var-Value for those of Vars that are held.

held_values([], []).
held_values([Var|Vars], Pairs) :-
    (   get_attr(Var, setlog_core, held(Value, _, _)) -> Pairs = [Var-Value|Rest] ; Pairs = Rest ),
    held_values(Vars, Rest).

%!  is_held_and_undefined(@Term) is semidet.

is_held_and_undefined(Term) :-
    get_attr(Term, setlog_core, held(_, none, _)).

%!  release(+Vars:list) is det.

release([]).
release([Var|Vars]) :-
    del_attr(Var, setlog_core),
    release(Vars).

%!  attach(+Parts:list, -Stores:list, -Unchecked:list, -Redefined:list) is det.
%
%   Attaches the Stores of Parts, which are stores and spread(Stores, Values). Values is a list of
%   Var-Value, or `stuck` for the Unchecked ones, which the held values may not satisfy. Redefined are
%   the held variables that have got a definition which their other stores have not seen.

attach([], [], [], []).
attach([Part|Parts], Stores, Unchecked, Redefined) :-
    (   Part = spread(Pieces, Values)
    ->  redefined(Pieces, Redefined, MoreRedefined),
        (   Values == stuck
        ->  '$append'(Pieces, MoreUnchecked, Unchecked)
        ;   hold(Values),
            Unchecked = MoreUnchecked
        ),
        add_stores(Pieces),
        '$append'(Pieces, MoreStores, Stores)
    ;   Part = store(_, _, Slots, Status),
        add_store(Slots, Part),
        (   Status == doubtful -> doubts(Doubts), b_setval(setlog_doubts, [Part|Doubts]) ; true ),
        Stores = [Part|MoreStores],
        Unchecked = MoreUnchecked,
        Redefined = MoreRedefined
    ),
    attach(Parts, MoreStores, MoreUnchecked, MoreRedefined).

redefined([], Vars, Vars).
redefined([store(_, _, _, Status)|Stores], Vars, Tail) :-
    (   Status = defines(Var), get_attr(Var, setlog_core, held(_, none, _)) -> Vars = [Var|Rest] ; Vars = Rest ),
    redefined(Stores, Rest, Tail).

hold([]).
hold([Var-Value|Values]) :-
    (   get_attr(Var, setlog_core, held(_, Definition, Chain))
    ->  put_attr(Var, setlog_core, held(Value, Definition, Chain))
    ;   put_attr(Var, setlog_core, held(Value, none, none))
    ),
    hold(Values).

add_stores([]).
add_stores([Store|Stores]) :-
    Store = store(_, _, Slots, Status),
    add_store(Slots, Store),
    (   Status = defines(Var),
        get_attr(Var, setlog_core, held(Value, _, Chain))
    ->  put_attr(Var, setlog_core, held(Value, Store, Chain))
    ;   true
    ),
    add_stores(Stores).

add_store([], _).
add_store([Var|Vars], Store) :-
    (   get_attr(Var, setlog_core, Earlier)
    ->  (   Earlier = held(Value, Definition, Chain)
        ->  live_end(Chain, Rest),
            put_attr(Var, setlog_core, held(Value, Definition, also(Store, Rest)))
        ;   put_attr(Var, setlog_core, also(Store, Earlier))
        )
    ;   put_attr(Var, setlog_core, Store)
    ),
    add_store(Vars, Store).

% A store that is replaced again and again would otherwise pile up.
live_end(Chain, Rest) :-
    (   Chain = also(store(true, _, _, _), Earlier) -> live_end(Earlier, Rest) ; Rest = Chain ).

%!  doubts(-Stores:list) is det.
%
%   The stores that were doubtful when they were attached, newest first.

doubts(Stores) :-
    (   nb_current(setlog_doubts, Doubts) -> Stores = Doubts ; Stores = [] ).

%!  note_deferred(+Stores:list) is det.
%!  take_deferred(+Term, -Stores:list) is det.
%
%   Keep the stores that have not been solved together with the others of their groups. Those that are
%   connected to Term are not taken.

note_deferred(Stores) :-
    (   nb_current(setlog_deferred, Earlier) -> true ; Earlier = [] ),
    from_live(Earlier, Rest),
    '$append'(Stores, Rest, Deferred),
    b_setval(setlog_deferred, Deferred).

from_live(Stores, Rest) :-
    (   Stores = [store(true, _, _, _)|Earlier] -> from_live(Earlier, Rest) ; Rest = Stores ).

take_deferred(Term, Stores) :-
    (   nb_current(setlog_deferred, Deferred),
        Deferred = [_|_]
    ->  live(Deferred, Live),
        b_setval(setlog_deferred, Live),
        claim_stores(Term, [], look, Own, _),
        live(Live, Stores),
        mark(Own, false)
    ;   Stores = []
    ).
