:- module(setlog_pitfalls,
          [ warn_of_pitfalls/5          % +Tier, +Head, +Body, +VarNames, +Place
          ]).

/** <module> Warnings about clauses that are legal, but probably not what was meant
*/

:- use_module(library(lists), [member/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms', [conjuncts/2]).
:- use_module('../syntax/variables', [named/3, occurs_outside/3]).
:- use_module('../syntax/vocabulary', [function/4]).
:- use_module(builtins, [builtin_name/1, declaration/2]).
:- use_module(disequations, [warn_of_idle_disequations/3]).
:- use_module(rules, [loaded_predicate/2]).
:- autoload(standard, [common_name/1]).
:- autoload('../syntax/errors', [warn/2]).

%!  warn_of_pitfalls(+Tier, +Head, +Body, +VarNames, +Place) is det.
%
%   For a clause that is about to be stored.

warn_of_pitfalls(Tier, Head, Body, Names, Place) :-
    (   hiding(Tier, Head, Place, Hiding) -> warn(Hiding, Place) ; true ),
    (   forgotten_let(Head, Body, Variable)
    ->  named([Variable], Names, [Name=_]),
        warn(forgotten_let(Name), Place)
    ;   true
    ),
    warn_of_idle_disequations(Body, Names, Place).

% True only of a predicate's first clause. A setloglib.slog is meant to replace the standard library,
% and many programs have a head/2 or an add/3 that has nothing to do with sequences.
hiding(Tier, Head, Place, Warning) :-
    functor(Head, Name, Arity),
    \+ declaration(Name/Arity, types),
    (   loaded_predicate(Head, Other),
        Other \== standard
    ->  Other-Tier == library-program,
        Warning = hides_library(Name/Arity)
    ;   \+ ( Place = place(File, _, _), file_base_name(File, 'setloglib.slog') ),
        builtin_name(Name/Arity),
        \+ common_name(Name/Arity),
        Warning = clause_wins(Name/Arity)
    ).

% `p(R) :- neg(dom(R,D) & D = {1})` holds of every R, since some D is not its domain.
forgotten_let(Head, Body, Variable) :-
    negated(Body, Formula),
    conjuncts(Formula, Conjuncts),
    member(Constraint, Conjuncts),
    nonvar(Constraint),
    defines(Constraint, Defined, Inputs),
    term_variables(Defined, Variables),
    member(Variable, Variables),
    \+ occurs_outside(Formula, Head-Body, Variable),
    term_variables(Inputs, InputVariables),
    member(Input, InputVariables),
    occurs_outside(Formula, Head-Body, Input).

negated(Body, Formula) :-
    nonvar(Body),
    (   ( Body = (A & B) ; Body = (A or B) )
    ->  ( negated(A, Formula) ; negated(B, Formula) )
    ;   Body = (neg Formula)
    ).

defines(Constraint, Result, Inputs) :- function(Constraint, _, Result, Inputs).
defines(Whole = Parts, Parts, Whole).
defines(Member in Set, Member, Set).
