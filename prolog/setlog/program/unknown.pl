:- module(setlog_unknown,
          [ unknown_predicate/3         % +Name/Arity, +Goal, +VarNames
          ]).

/** <module> The error for an unknown predicate: where it is called, and what was probably meant
*/

:- use_module('../syntax/errors', [goal_hint/3, place_in/3, raise/3]).
:- use_module('../syntax/likeness', [near/2]).
:- use_module('../syntax/vocabulary', [language_predicate/2, usual_name/2]).
:- use_module(builtins, [builtin_name/1]).
:- use_module(rules, [stored_clause/6]).
:- use_module(sources, [read_source/2]).
:- autoload(library(occurs), [sub_term/2]).

%!  unknown_predicate(+Indicator, +Goal, +VarNames)
%
%   Goal calls the predicate, itself or through a clause.

unknown_predicate(Name/Arity, Goal, Names) :-
    (   call_in(Goal, Name/Arity, Call)
    ->  goal_hint(Call, Names, Shown),
        Place = none
    ;   stored_clause(_, _, _, Body, ClauseNames, ClausePlace),
        call_in(Body, Name/Arity, Call)
    ->  goal_hint(Call, ClauseNames, Shown),
        call_place(ClausePlace, Name/Arity, Place)
    ;   goal_hint(Goal, Names, Shown),
        Place = none
    ),
    findall(Hint, predicate_hint(Name/Arity, Hint), Hints),
    raise(existence_error(procedure, Name/Arity), Place, [Shown, at(Name/Arity)|Hints]).

call_in(Formula, Name/Arity, Call) :-
    sub_term(Call, Formula),
    callable(Call),
    functor(Call, Name, Arity).

% Positions are not kept for clauses, so the file is read again.
call_place(ClausePlace, Predicate, Place) :-
    (   ClausePlace = place(File, _, _),
        catch(read_source(File, Items), error(_, _), fail),
        Item = item(_, _, ClausePlace, _),
        memberchk(Item, Items)
    ->  place_in(Item, Predicate, Place)
    ;   Place = ClausePlace
    ).

predicate_hint(Name/Arity, Hint) :-
    (   spelled_otherwise(Name/Arity)
    ->  Hint = spelling(Name)
    ;   Name/Arity == dec_type/2
    ->  Hint = old_declaration
    ;   (   setof(Near, near_predicate(Name, Near), Nears),
            Hint = did_you_mean(Nears)
        ;   functor(Head, Name, Arity),
            predicate_property(user:Head, visible),
            Hint = prolog_predicate
        )
    ).

spelled_otherwise(Predicate) :-
    memberchk(Predicate, [(\=)/2, (\+)/1, not/1, (->)/2, (=>)/2, (!)/0, exit/0, quit/0]).

near_predicate(Name, Other/Arity) :-
    (   language_predicate(Other, Arity)
    ;   builtin_name(Other/Arity)
    ;   stored_clause(_, Tier, Head, _, _, _), Tier \== standard, functor(Head, Other, Arity)
    ),
    ( near(Name, Other) ; usual_name(Name, Other) ).
