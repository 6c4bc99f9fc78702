:- module(setlog_sharing,
          [ share_bounds/1              % +Stores
          ]).

/** <module> Bounds shared with library(clpfd)

Once clpfd is loaded, each integer of the set constraints gets the bounds that they imply as its domain,
and a propagator that posts what clpfd makes of them. Its attribute link(State, Low, High) has the
propagator's state and the bounds that both sides know.
*/

:- use_module('../core', [integer_ranges/3, post/2]).
:- use_module('../syntax/ops').
:- use_module(domains, [is_finite_domain/1]).
:- use_module(library(clpfd), [fd_inf/2, fd_sup/2, (in)/2]).
:- autoload(library(apply), [maplist/2]).

%!  share_bounds(+Stores:list) is nondet.
%
%   Exchanges the bounds of the integers of Stores, which have just been attached.

share_bounds(Stores) :-
    (   nb_current(setlog_exchanges, Depth) -> true ; Depth = 0 ),
    % `X #> Y` beside set_gt(Y, X) would raise their bounds without end.
    (   Depth < 8
    ->  Deeper is Depth + 1,
        b_setval(setlog_exchanges, Deeper),
        maplist(share_store, Stores),
        b_setval(setlog_exchanges, Depth)
    ;   true
    ).

share_store(Store) :-
    integer_ranges(Store, is_finite_domain, Ranges),
    maplist(note_range, Ranges),
    maplist(exchange, Ranges).

note_range(range(Var, Low, High)) :-
    (   get_attr(Var, setlog_sharing, link(State, OldLow, OldHigh))
    ->  tighter(max, inf, Low, OldLow, NewLow),
        tighter(min, sup, High, OldHigh, NewHigh),
        put_attr(Var, setlog_sharing, link(State, NewLow, NewHigh))
    ;   get_attrs(Var, Others),
        clpfd:make_propagator(setlog_sharing:follow(Var), Propagator),
        Propagator = propagator(_, State),
        % Its hook goes before clpfd's, which would raise an error for a value that is no integer.
        put_attrs(Var, att(setlog_sharing, link(State, Low, High), Others)),
        clpfd:init_propagator(Var, Propagator)
    ).

tighter(Function, None, A, B, Limit) :-
    (   A == None -> Limit = B ; B == None -> Limit = A ; Call =.. [Function, A, B], Limit is Call ).

exchange(range(Var, Low, High)) :-
    in(Var, '..'(Low, High)),
    follow(Var).

:- multifile clpfd:run_propagator/2.

clpfd:run_propagator(setlog_sharing:follow(Var), _) :-
    follow(Var).

follow(Var) :-
    (   get_attr(Var, setlog_sharing, link(State, Low, High)),
        get_attr(Var, setlog_core, _),
        fd_inf(Var, Least),
        fd_sup(Var, Greatest),
        tighter(max, inf, Low, Least, NewLow),
        tighter(min, sup, High, Greatest, NewHigh),
        NewLow-NewHigh \== Low-High
    ->  put_attr(Var, setlog_sharing, link(State, NewLow, NewHigh)),
        (   NewLow == Low -> Above = true ; Above = (Var >= NewLow) ),
        (   NewHigh == High -> Below = true ; Below = (Var =< NewHigh) ),
        post(Above & Below, [closed_only])
    ;   true
    ).

attr_unify_hook(link(State, _, _), Other) :-
    (   var(Other) -> ( var(State) -> clpfd:kill(State) ; true ) ; integer(Other) ).

% The goals of the set constraints bring the propagator back, so clpfd is not to show it.
attribute_goals(Var, Goals, Goals) :-
    get_attr(Var, setlog_sharing, link(State, _, _)),
    (   var(State) -> clpfd:kill(State) ; true ).
