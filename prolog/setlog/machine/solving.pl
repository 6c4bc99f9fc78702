:- module(setlog_solving,
          [ unfolded_goal/2,            % +Goal, -Node
            read_goal_node/2,           % +Goal, -Node
            verdict/3,                  % +Node, +Timeout, -Verdict
            ground_verdict/4,           % +Node, +Variables, +Timeout, -Verdict
            counterexample_verdict/5,   % +Node, +Claim, +Term, +Timeout, -Verdict
            ground_answer/3,            % +Node, +Term, +Timeout
            negatable/1,                % +Node
            obstacle/2,                 % +Node, -Obstacle
            default_timeout/1,          % -Milliseconds
            must_be_timeout/1           % +Milliseconds
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../core', [decide/4, witness/4]).
:- use_module('../syntax/nodes', [free_variables/2]).
:- use_module('../syntax/reader', [goal_node/2]).
:- use_module('../program/calls', [check_calls/3, extra_logical/2, pure_node/1]).
:- use_module('../program/formula', [node_formula/2]).
:- use_module('../program/options', [current_config/1]).
:- use_module('../program/unfold', [unfolded/3]).
:- use_module('../run/answers', [run_node/5]).
:- use_module(shrink).

/** <module> Questions to the solver about formulas in core form

A verdict is `sat`, `unsat`, `maybe` or `time_out`.  Only `unsat` is a proof, so
it is never given for a formula with unknowns that can reach `!`, var/1 or the like.
*/

%!  default_timeout(-Milliseconds) is det.

default_timeout(60000).

%!  must_be_timeout(+Milliseconds) is det.

must_be_timeout(Milliseconds) :-
    must_be(positive_integer, Milliseconds).

%!  read_goal_node(+Goal, -Node) is det.
%!  unfolded_goal(+Goal, -Node) is det.
%
%   @error existence_error(procedure, Name/Arity) if Goal can reach an unknown predicate

read_goal_node(Goal, Node) :-
    goal_node(Goal, Node),
    check_calls(Node, Goal, []).

unfolded_goal(Goal, Node) :-
    read_goal_node(Goal, Read),
    unfolded(Read, pos, Node).

%!  verdict(+Node, +Timeout, -Verdict) is det.

verdict(Node, Timeout, Verdict) :-
    (   in_core(decide, Node, Timeout, Decided)
    ->  Found = Decided
    ;   depends_on_order(Node, _)
    ->  copy_term(Node, Copy),
        free_variables(Copy, Free),
        run_ground(Copy, Free, Timeout, Found)
    ;   copy_term(Node, Copy),
        run_verdict(Copy, Timeout, nogroundsol, Found)
    ),
    Verdict = Found.

%!  ground_verdict(+Node, +Variables:list, +Timeout, -Verdict) is det.
%
%   On `sat`, binds Variables to the values of a small ground solution.

ground_verdict(Node, Variables, Timeout, Verdict) :-
    copy_term(Variables-Node, Values0-Copy),
    Whole = and([Copy, constraint(Values0 = Values0)]),
    (   in_core(witness, Whole, Timeout, Decided)
    ->  Found = Decided
    ;   free_variables(Whole, Free),
        run_ground(Whole, Free, Timeout, Found)
    ),
    (   Found == sat
    ->  shrunk(is_solution(Variables, Node), Values0, Variables)
    ;   true
    ),
    Verdict = Found.

is_solution(Variables, Node, Values) :-
    \+ \+ ( Variables = Values,
            catch(verdict(Node, 50, sat), error(evaluation_error(_), _), fail)
          ).

%!  counterexample_verdict(+Node, +Claim, +Term, +Timeout, -Verdict) is det.
%
%   As ground_verdict/4 for the variables of Term and Claim, where Node is meant to make Claim false.
%   It is `maybe` unless evaluation confirms that, since Node may rest on n_ predicates.

counterexample_verdict(Node, Claim, Term, Timeout, Verdict) :-
    free_variables(Claim, Free),
    term_variables(Term-Free, Variables),
    ground_verdict(Node, Variables, Timeout, Found),
    (   Found == sat,
        \+ verdict(Claim, Timeout, unsat)
    ->  Verdict = maybe
    ;   Verdict = Found
    ).

%!  ground_answer(+Node, +Term, +Timeout) is nondet.
%
%   Makes Term ground with one solution for each answer to Node.  Answers in doubt are left out.

ground_answer(Node, Term, Timeout) :-
    term_variables(Term, Variables),
    Whole = and([Node, constraint(Variables = Variables)]),
    Answer = run_node(Whole, Timeout, [notype_check, groundsol, mode(solver)], _, Result),
    (   pure_node(Node)
    ->  catch(Answer, error(setlog_negation(_, _), _), fail),
        Result == success
    ;   ground_verdict(Node, Variables, Timeout, sat)
    ).

:- meta_predicate in_core(4, +, +, -).

% Fails if Node has to run in Prolog.
in_core(Solver, Node, Timeout, Verdict) :-
    pure_node(Node),
    node_formula(Node, Formula),
    dialect(Config),
    catch(call(Solver, Formula, Config, Timeout, Verdict), error(setlog_negation(_, _), _), fail).

dialect(Config) :-
    current_config(Current),
    intersection(Current, [clppf], Config).

% A run with unknowns may leave a doubt, or cut solutions off.  A run on values does neither.
run_ground(Node, Free, Timeout, Verdict) :-
    ( depends_on_order(Node, _) -> Reliable = false ; Reliable = true ),
    copy_term(Free-Node, Values-Copy),
    run_verdict(Copy, Timeout, groundsol, Found),
    (   ( Found == time_out ; Reliable == true, Found \== maybe )
    ->  Free = Values,
        Verdict = Found
    ;   ground(Values),
        Free = Values,
        run_verdict(Node, Timeout, nogroundsol, sat)
    ->  Verdict = sat
    ;   Verdict = maybe
    ).

% What the specification writes while it runs on unknowns is of no use to anyone.
run_verdict(Node, Timeout, Ground, Verdict) :-
    (   catch(with_output_to(string(_), run_node(Node, Timeout, [notype_check, Ground], _, Result)),
              error(setlog_negation(_, _), _),
              Result = maybe)
    ->  (   Result == success
        ->  Verdict = sat
        ;   Verdict = Result
        )
    ;   Verdict = unsat
    ).

depends_on_order(Node, Predicate) :-
    once(extra_logical(Node, Predicate)),
    free_variables(Node, [_|_]).

%!  negatable(+Node) is semidet.
%
%   Node is pure, and the core can do all its negations.

negatable(Node) :-
    in_core(decide, Node, 1, _).

%!  obstacle(+Node, -Obstacle) is det.
%
%   Obstacle is the likely reason why the verdict on Node is `maybe`:
%   extra_logical(Predicate), negation(Predicate, VariableName), `recursion`, or
%   just `maybe`.

obstacle(Node, Obstacle) :-
    (   depends_on_order(Node, Predicate)
    ->  Obstacle = extra_logical(Predicate)
    ;   pure_node(Node)
    ->  dialect(Config),
        node_formula(Node, Formula),
        catch(( decide(Formula, Config, 1, _), Obstacle = maybe ),
              error(setlog_negation(Predicate, Name), _),
              Obstacle = negation(Predicate, Name))
    ;   Obstacle = recursion
    ).
