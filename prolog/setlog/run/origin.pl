:- module(setlog_origin,
          [ with_origin/2,              % +Origin, :Goal
            goal_names/1,               % -VarNames
            options_last/1,             % -Lasting
            with_reading/2,             % +Reading, :Goal
            current_reading/1,          % -Reading
            with_handles/2,             % +Allowed, :Goal
            handles_allowed/1,          % -Allowed
            forbid_handles/0,
            with_unknowns/2,            % +Variables, :Goal
            hide_unknowns_from/1        % +Term
          ]).

/** <module> Where the running goal came from

An origin is origin(VarNames, Typed, Lasting). Typed says whether the goal is
for the type checker to see, and Lasting whether options that it sets outlive
it, as they do at the prompt.
*/

:- autoload('../syntax/variables', [shared_variables/3]).
:- autoload(known, [force/1]).

:- meta_predicate with_origin(+, 0), with_reading(+, 0), with_handles(+, 0), with_unknowns(+, 0).

%!  with_origin(+Origin, :Goal) is nondet.

with_origin(Origin, Goal) :-
    current_origin(Outer),
    b_setval('$setlog_origin', Origin),
    call(Goal),
    b_setval('$setlog_origin', Outer).

current_origin(Origin) :-
    (   nb_current('$setlog_origin', origin(Names, Typed, Lasting))
    ->  Origin = origin(Names, Typed, Lasting)
    ;   Origin = origin([], false, false)
    ).

%!  goal_names(-VarNames:list) is det.

goal_names(Names) :-
    current_origin(origin(Names, _, _)).

%!  options_last(-Lasting:boolean) is det.

options_last(Lasting) :-
    current_origin(origin(_, _, Lasting)).

%!  with_reading(+Reading, :Goal) is nondet.
%!  current_reading(-Reading) is det.
%
%   How the core is to read what the interpreter posts while Goal runs: see program/formula.pl.

with_reading(Reading, Goal) :-
    current_reading(Outer),
    b_setval('$setlog_reading', Reading),
    call(Goal),
    b_setval('$setlog_reading', Outer).

current_reading(Reading) :-
    (   nb_current('$setlog_reading', running) -> Reading = running ; Reading = unfolded ).

%!  with_handles(+Allowed:boolean, :Goal) is nondet.
%!  handles_allowed(-Allowed:boolean) is det.
%!  forbid_handles is det.
%
%   Whether a variable may be bound to a handle while Goal runs. That is so only while Prolog code
%   outside cannot see the variables of the run.

with_handles(Allowed, Goal) :-
    handles_allowed(Outer),
    b_setval('$setlog_handles', Allowed),
    call(Goal),
    b_setval('$setlog_handles', Outer).

handles_allowed(Allowed) :-
    (   nb_current('$setlog_handles', true) -> Allowed = true ; Allowed = false ).

forbid_handles :-
    b_setval('$setlog_handles', false).

%!  with_unknowns(+Variables:list, :Goal) is nondet.
%!  hide_unknowns_from(+Term) is nondet.
%
%   Goal is to hold for all values of Variables at once, so Prolog, which would see that they are unbound,
%   must not get them. Term, on its way there, takes each value that it can be given; if it may still depend on
%   them, `setlog_unknown_seen` is thrown.

with_unknowns(Variables, Goal) :-
    current_unknowns(Outer),
    b_setval('$setlog_unknowns', [Variables|Outer]),
    call(Goal),
    b_setval('$setlog_unknowns', Outer).

current_unknowns(Unknowns) :-
    (   nb_current('$setlog_unknowns', Found) -> Unknowns = Found ; Unknowns = [] ).

hide_unknowns_from(Term) :-
    (   nb_current('$setlog_unknowns', [Innermost|Outer])
    ->  force(Term),
        (   term_attvars(Term, []), shared_variables(Term, [Innermost|Outer], [])
        ->  true
        ;   throw(setlog_unknown_seen)
        )
    ;   true
    ).
