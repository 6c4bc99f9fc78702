:- module(setlog_pitfalls,
          [ warn_of_pitfalls/5,         % +Tier, +Head, +Body, +VarNames, +Place
            warn_of_idle_disequations/3 % +Formula, +VarNames, +Place
          ]).

/** <module> Warnings about clauses and goals that are legal, but probably not what was meant
*/

:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/arithmetic', [idle_disequation/2, may_have_idle_disequation/1]).
:- use_module('../syntax/forms', [conjuncts/2]).
:- use_module('../syntax/reader', [read_node/5]).
:- use_module('../syntax/variables', [named/3, occurs_outside/3]).
:- use_module('../syntax/vocabulary', [function/4]).
:- use_module(builtins, [builtin_name/1]).
:- use_module(options, [setting/2]).
:- use_module(rules, [loaded_predicate/2]).
:- autoload('../syntax/errors', [warn/2]).
:- autoload('../syntax/writer', [term_text/3]).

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

%!  warn_of_idle_disequations(+Formula, +VarNames, +Place) is det.
%
%   Warns of each `neq` between an integer and an expression, unless the type checker does.

warn_of_idle_disequations(Formula, Names, Place) :-
    forall(idle_text(Formula, Names, Text), warn(idle_disequation(Text), Place)).

% A formula that cannot be read gets its error when it is stored or run.
idle_text(Formula, Names, Text) :-
    may_have_idle_disequation(Formula),
    setting(type_check, false),
    catch(read_node(Formula, Formula, Names, Node, Origins), error(_, _), fail),
    idle_disequation(Node, Constraint),
    maplist(call, Origins),
    term_text(Constraint, Names, Text).

% True only of a predicate's first clause. A setloglib.slog is meant to replace the standard library.
hiding(Tier, Head, Place, Warning) :-
    functor(Head, Name, Arity),
    \+ declaration(Name/Arity),
    (   loaded_predicate(Head, Other),
        Other \== standard
    ->  Other-Tier == library-program,
        Warning = hides_library(Name/Arity)
    ;   \+ ( Place = place(File, _, _), file_base_name(File, 'setloglib.slog') ),
        builtin_name(Name/Arity),
        Warning = clause_wins(Name/Arity)
    ).

% Facts that any file may hold, for the type checker.
declaration(def_type/2).
declaration(dec_p_type/1).
declaration(dec_pp_type/1).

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
