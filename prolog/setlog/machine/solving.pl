:- module(setlog_solving,
          [ verdict/3,                  % +Formula, +Timeout, -Verdict
            ground_verdict/4,           % +Formula, +Variables, +Timeout, -Verdict
            unfolded_types/3,           % +Goals, +Formulas, -Types
            with_types/5,               % +Types, +Extent, +Variables, +Formula, -Typed
            type_in/3,                  % +Types, +Variable, -Type
            default_timeout/1,          % -Milliseconds
            must_be_timeout/1           % +Milliseconds
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../core', [decide/4, witness/4]).
:- use_module('../ops').
:- use_module('../options', [current_config/1]).
:- use_module('../run', [run_query/6]).
:- use_module('../unfold', [pure_formula/1]).
:- use_module('../types/constraints').
:- use_module('../types/forms').
:- use_module('../types/infer').
:- use_module(shrink).

/** <module> Questions to the solver about unfolded formulas

A verdict is `sat`, `unsat`, `maybe` or `time_out`.  Only `unsat` is a proof.
*/

%!  default_timeout(-Milliseconds) is det.

default_timeout(60000).

%!  must_be_timeout(+Milliseconds) is det.

must_be_timeout(Milliseconds) :-
    must_be(positive_integer, Milliseconds).

%!  verdict(+Formula, +Timeout, -Verdict) is det.

verdict(Formula, Timeout, Verdict) :-
    (   pure_formula(Formula)
    ->  dialect(Config),
        decide(Formula, Config, Timeout, Found)
    ;   copy_term(Formula, Copy),
        run_verdict(Copy, Timeout, nogroundsol, Found)
    ),
    Verdict = Found.

%!  ground_verdict(+Formula, +Variables:list, +Timeout, -Verdict) is det.
%
%   On `sat`, binds Variables to the values of a small ground solution.

ground_verdict(Formula, Variables, Timeout, Verdict) :-
    copy_term(Variables-Formula, Values0-Copy),
    Whole = (Copy & Values0 = Values0),
    (   pure_formula(Whole)
    ->  dialect(Config),
        witness(Whole, Config, Timeout, Found)
    ;   run_verdict(Whole, Timeout, groundsol, Found)
    ),
    (   Found == sat
    ->  shrunk(is_solution(Variables, Formula), Values0, Variables)
    ;   true
    ),
    Verdict = Found.

is_solution(Variables, Formula, Values) :-
    \+ \+ ( Variables = Values,
            catch(verdict(Formula, 50, sat), error(evaluation_error(_), _), fail)
          ).

dialect(Config) :-
    current_config(Current),
    intersection(Current, [clppf], Config).

run_verdict(Formula, Timeout, Ground, Verdict) :-
    (   run_query(Formula, [], Timeout, [notype_check, Ground], _, Result)
    ->  (   Result == success
        ->  Verdict = sat
        ;   Verdict = Result
        )
    ;   Verdict = unsat
    ).

%!  unfolded_types(+Goals:list, +Formulas:list, -Types) is det.
%
%   Formulas are Goals unfolded.  Types has the types of their variables, or is
%   `untyped` if they have none that fit.  Facts are not type checked, so a
%   signature is trusted only if the unfolded formula agrees with it.

unfolded_types(Goals, Formulas, Types) :-
    conjunction(Goals, Goal),
    conjunction(Formulas, Formula),
    Context = context(unfolded, any),
    infer_types(Goal, Context, [], Known, Clashes),
    infer_types(Formula, Context, Known, Typing, Findings),
    (   ( memberchk(error(_,_), Clashes) ; memberchk(error(_,_), Findings) )
    ->  Types = untyped
    ;   Types = types(Typing, Findings)
    ).

%!  with_types(+Types, +Extent, +Variables:list, +Formula, -Typed) is det.
%
%   Typed holds Variables and Formula's existential variables to their types.
%   Extent is `none`, `finite` or `full`.

with_types(Types, Extent, Variables, Formula, Typed) :-
    (   Types = types(Typing, Findings),
        Extent \== none
    ->  typed_formula(Formula, Variables, Typing, Findings, Extent, Typed)
    ;   Typed = Formula
    ).

%!  type_in(+Types, +Variable, -Type) is det.
%
%   Type stays unbound if it is not known.

type_in(Types, Variable, Type) :-
    ignore(( Types = types(Typing, _), variable_type(Typing, Variable, Type) )).
