:- module(setlog_effects,
          [ call_builtin/2,             % +Class, +Goal
            call_prolog/2,              % +Variables, +Closure
            tidy/2                      % +Term, -Tidy
          ]).

/** <module> Goals that leave the language: built-ins, commands and Prolog's own
*/

:- use_module(library(apply), [exclude/3, maplist/3]).
:- use_module('../core', [is_handle/1, post/2, with_spelling/2]).
:- use_module('../core/spelling', [spelled/2, unspelled/2]).
:- use_module('../syntax/forms', [set_term/1]).
:- use_module('../syntax/variables', [renamed/4]).
:- use_module(extensions, []).
:- use_module(origin, [forbid_handles/0, goal_names/1, hide_unknowns_from/1]).
:- autoload('../core/handles', [without_handles/2]).
:- autoload('../syntax/writer', [written/3]).

%!  call_builtin(+Class, +Goal) is nondet.
%
%   Class is as from builtin/2.

call_builtin(Class, Goal) :-
    (   Class \== prolog
    ->  goal_names(Names),
        as_written(Goal, Written),
        with_spelling(false, setlog_extensions:command(Written, Names))
    ;   Goal = write(Term)
    ->  tidy(Term, Tidy),
        written(Tidy, [numbervars(true)], Text),
        write(Text)
    ;   Goal = read(Term)
    ->  read_term(Read, [module(setlog_syntax)]),
        spelled(Read, Term)
    ;   hide_unknowns_from(Goal),
        Goal =.. [Name|Arguments],
        maplist(tidy, Arguments, Tidy),
        Call =.. [Name|Tidy],
        (   memberchk(Name, [arg, =..]) -> call_outside(system:Call) ; call(system:Call) )
    ).

%!  call_prolog(+Variables:list, +Closure) is nondet.
%
%   Closure is Formals-Goal. Calls Goal with Variables for Formals.

call_prolog(Variables, Closure) :-
    hide_unknowns_from(Variables),
    maplist(tidy, Variables, Values),
    copy_term(Closure, Values-Goal),
    call_outside(user:Goal),
    % Prolog may have kept a variable, and would see what it is bound to later.
    (   ground(Values) -> true ; forbid_handles ).

% Prolog gets its sets in their short spelling. If it can hand one back, that is closed again.
call_outside(Goal) :-
    (   acyclic_term(Goal),
        spelled(Goal, Spelled),
        Spelled \== Goal
    ->  term_variables(Goal, Variables),
        exclude(attvar, Variables, Plain),
        renamed(Plain, Goal, Results, Copy),
        with_spelling(false, Copy),
        (   acyclic_term(Results) -> spelled(Results, Plain) ; Plain = Results )
    ;   with_spelling(false, Goal)
    ).

%!  tidy(+Term, -Tidy) is det.
%
%   Tidy is Term with its sets as the core writes them: {1,2} for {2/{1,2}},
%   which binding a tail leaves behind, or for a handle. Other data of Prolog's stays as it is.

tidy(Term, Tidy) :-
    (   acyclic_term(Term),
        holds_set(Term)
    ->  (   catch(with_spelling(false, post(Rewritten = Term, [])), error(type_error(_, _), _), fail)
        ->  Tidy = Rewritten
        ;   as_written(Term, Tidy)
        )
    ;   Tidy = Term
    ).

as_written(Term, Written) :-
    (   holds_set(Term) -> without_handles(Term, Plain) ; Plain = Term ),
    unspelled(Plain, Written).

holds_set(Term) :-
    (   \+ compound(Term)
    ->  \+ integer(Term),
        is_handle(Term)
    ;   set_term(Term)
    ->  true
    ;   Term = [Head|Tail]
    ->  (   holds_set(Head) -> true ; holds_set(Tail) )
    ;   arg(_, Term, Argument),
        holds_set(Argument)
    ->  true
    ).
