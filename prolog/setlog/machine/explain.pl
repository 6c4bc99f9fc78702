:- module(setlog_explain,
          [ explain_goal/2,             % +Goal, -Conjuncts
            write_explanation/2         % +Goal, +VarNames
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../syntax/forms').
:- use_module('../syntax/nodes', [free_variables/2]).
:- use_module('../syntax/text').
:- use_module('../program/options', [setting/2]).
:- use_module('../types/typing').
:- autoload('../types/checker', [check_goal/3]).
:- use_module(cores).
:- use_module(model).
:- use_module(solving).

/** <module> Why a goal has no solution
*/

%!  explain_goal(+Goal, -Conjuncts:list) is semidet.
%
%   Conjuncts are conjuncts of Goal that cannot hold together, and none of which
%   can be left out.  Fails if Goal is satisfiable, and throws if that cannot be
%   decided.  Binds no variable of Goal.

explain_goal(Goal, Core) :-
    explain(Goal, [], Core).

explain(Goal, VarNames, Core) :-
    must_be(callable, Goal),
    conjuncts(Goal, Conjuncts),
    (   setting(type_check, true)
    ->  check_goal(Goal, VarNames, _)
    ;   true
    ),
    subset_verdict(Conjuncts, Verdict),
    (   Verdict == unsat
    ->  minimal_core(subset_verdict, Conjuncts, Core)
    ;   Verdict \== sat,
        machine_error(undecided_goal(Verdict))
    ).

% A declaration is a conjunct like any other: a finite type can be the reason.
subset_verdict(Conjuncts, Verdict) :-
    conjunction(Conjuncts, Goal),
    unfolded_goal(Goal, Formula),
    (   setting(type_check, true)
    ->  node_types([Formula], Types)
    ;   Types = untyped
    ),
    free_variables(Formula, Free),
    typed_node(Types, finite, Free, Formula, Typed),
    default_timeout(Timeout),
    verdict(Typed, Timeout, Verdict).

%!  write_explanation(+Goal, +VarNames:list) is det.

write_explanation(Goal, VarNames) :-
    (   explain(Goal, VarNames, Core)
    ->  fully_named(Core, VarNames, Named),
        format("Unsatisfiable, because these cannot all hold:~n"),
        forall(member(Conjunct, Named),
               ( conjunct_text(Conjunct, Text), format("  ~w~n", [Text]) ))
    ;   format("The goal is satisfiable.~n")
    ).
