:- module(setlog_solving,
          [ verdict/3,                  % +Formula, +Timeout, -Verdict
            ground_verdict/4,           % +Formula, +Variables, +Timeout, -Verdict
            negatable/1,                % +Formula
            obstacle/2,                 % +Formula, -Obstacle
            unfolded_types/3,           % +Goals, +Formulas, -Types
            with_types/5,               % +Types, +Extent, +Variables, +Formula, -Typed
            type_in/3,                  % +Types, +Variable, -Type
            default_timeout/1,          % -Milliseconds
            must_be_timeout/1           % +Milliseconds
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../calls', [extra_logical/2]).
:- use_module('../compile', [compile_goal/4]).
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

A verdict is `sat`, `unsat`, `maybe` or `time_out`.  Only `unsat` is a proof, so
it is never given for a formula with unknowns that can reach `!`, var/1 or the like.
*/

%!  default_timeout(-Milliseconds) is det.

default_timeout(60000).

%!  must_be_timeout(+Milliseconds) is det.

must_be_timeout(Milliseconds) :-
    must_be(positive_integer, Milliseconds).

%!  verdict(+Formula, +Timeout, -Verdict) is det.

verdict(Formula, Timeout, Verdict) :-
    (   in_core(decide, Formula, Timeout, Decided)
    ->  Found = Decided
    ;   depends_on_order(Formula, _)
    ->  copy_term(Formula, Copy),
        free_variables(Copy, Free),
        run_ground(Copy, Free, Timeout, Found)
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
    (   in_core(witness, Whole, Timeout, Decided)
    ->  Found = Decided
    ;   free_variables(Whole, Free),
        run_ground(Whole, Free, Timeout, Found)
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

:- meta_predicate in_core(4, +, +, -).

% Fails if Formula has to run in Prolog.
in_core(Solver, Formula, Timeout, Verdict) :-
    pure_formula(Formula),
    dialect(Config),
    catch(call(Solver, Formula, Config, Timeout, Verdict), error(setlog_negation(_, _), _), fail).

dialect(Config) :-
    current_config(Current),
    intersection(Current, [clppf], Config).

% A run with unknowns may leave a doubt, or cut solutions off.  A run on values does neither.
run_ground(Formula, Free, Timeout, Verdict) :-
    ( depends_on_order(Formula, _) -> Reliable = false ; Reliable = true ),
    copy_term(Free-Formula, Values-Copy),
    run_verdict(Copy, Timeout, groundsol, Found),
    (   ( Found == time_out ; Reliable == true, Found \== maybe )
    ->  Free = Values,
        Verdict = Found
    ;   ground(Values),
        Free = Values,
        run_verdict(Formula, Timeout, nogroundsol, sat)
    ->  Verdict = sat
    ;   Verdict = maybe
    ).

% What the specification writes while it runs on unknowns is of no use to anyone.
run_verdict(Formula, Timeout, Ground, Verdict) :-
    (   with_output_to(string(_), run_query(Formula, [], Timeout, [notype_check, Ground], _, Result))
    ->  (   Result == success
        ->  Verdict = sat
        ;   Verdict = Result
        )
    ;   Verdict = unsat
    ).

depends_on_order(Formula, Predicate) :-
    compile_goal(Formula, Formula, [], Node),
    once(extra_logical(Node, Predicate)),
    free_variables(Formula, [_|_]).

%!  negatable(+Formula) is semidet.
%
%   Formula is pure, and the core can do all its negations.

negatable(Formula) :-
    in_core(decide, Formula, 1, _).

%!  obstacle(+Formula, -Obstacle) is det.
%
%   Obstacle is the likely reason why the verdict on Formula is `maybe`:
%   extra_logical(Predicate), negation(Predicate, VariableName), `recursion`, or
%   just `maybe`.

obstacle(Formula, Obstacle) :-
    (   depends_on_order(Formula, Predicate)
    ->  Obstacle = extra_logical(Predicate)
    ;   pure_formula(Formula)
    ->  dialect(Config),
        catch(( decide(Formula, Config, 1, _), Obstacle = maybe ),
              error(setlog_negation(Predicate, Name), _),
              Obstacle = negation(Predicate, Name))
    ;   Obstacle = recursion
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
