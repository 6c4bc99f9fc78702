:- module(setlog_run,
          [ run_goal/6,                 % +Goal, +VarNames, +Timeout, +Options, -Constraints, -Result
            run_query/6,                % +Goal, +VarNames, +Timeout, +Options, -Constraints, -Result
            run_term/5                  % +Goal, +Timeout, +Options, -Constraints, -Result
          ]).

/** <module> Answering a goal

A goal takes the first of three paths that fits. A pure formula goes to the core
as it is. A goal whose predicates are pure is unfolded, and goes to the core.
Anything else is executed in Prolog.
*/

:- use_module(library(apply), [exclude/3, maplist/3]).
:- use_module(ops).
:- use_module(calls, [check_calls/3, pure_node/1, slow_to_unfold/1]).
:- use_module(compile, [compile_goal/4, language_goal/1]).
:- use_module(core, [conclude/2, detach/1, doubts/1, residuals/2, solve/5, undecided_since/1]).
:- use_module(execute, [execute/2, tidy/2]).
:- use_module(options).
:- use_module(origin, [with_origin/2]).
:- use_module(rules, [goal_kind/2, with_typed_rules/1]).
:- use_module(timer, [within_time/3]).
:- use_module(unfold, [node_formula/2]).
:- use_module(variables).
:- autoload(library(error), [must_be/2]).
:- autoload(builtins, [call_builtin/1]).
:- autoload(errors, [malformed/2]).
:- autoload('types/hooks', [check_goal/3, without_type_constraints/3]).

%!  run_goal(+Goal, +VarNames, +Timeout, +Options, -Constraints, -Result) is nondet.
%!  run_query(+Goal, +VarNames, +Timeout, +Options, -Constraints, -Result) is nondet.
%!  run_term(+Goal, +Timeout, +Options, -Constraints, -Result) is nondet.
%
%   Result is `success`, `maybe` or `time_out`; fails if Goal has no (more)
%   answers. Timeout, in milliseconds or `inf`, is for each answer. The variables
%   of Goal stay plain, unless some had constraints before.
%
%   run_goal/6 is for the prompt and for directives: options that Goal sets stay
%   set. With the others they end with Goal, unless it has only commands. If the
%   type checker is on, it sees all goals but those of run_term/5.

run_goal(Goal, Names, Timeout, Options, Constraints, Result) :-
    with_attempts(Goal, origin(Names, true, true), Timeout, Options, Constraints, Result).

run_query(Goal, Names, Timeout, Options, Constraints, Result) :-
    with_attempts(Goal, origin(Names, true, false), Timeout, Options, Constraints, Result).

run_term(Goal, Timeout, Options, Constraints, Result) :-
    Origin = origin([], false, false),
    (   Options == [],
        integer(Timeout),
        Timeout >= 0
    ->  untyped(Goal, Origin, Timeout, Constraints, Result)
    ;   with_attempts(Goal, Origin, Timeout, Options, Constraints, Result)
    ).

with_attempts(Goal, Origin, Timeout, Options, Constraints, Result) :-
    time_limit(Timeout, Ms),
    (   Options == []
    ->  answer(Goal, Origin, Ms, Constraints, Result)
    ;   attempts(Options, Attempts),
        attempt(Attempts, answer(Goal, Origin, Ms), Found, Outcome),
        (   subsumes_term(tryp(_), Options) -> ! ; true ),
        Constraints = Found, Result = Outcome
    ).

attempt([Options|Later], Answer, Constraints, Result) :-
    Answered = answered(false),
    with_options(Options, call(Answer, Found, Outcome)),
    (   Outcome == time_out, Later \== [], arg(1, Answered, false)
    ->  attempt(Later, Answer, Constraints, Result)
    ;   nb_setarg(1, Answered, true),
        Constraints = Found, Result = Outcome
    ).

answer(Goal, Origin, Ms, Constraints, Result) :-
    (   Origin = origin(Names, true, Lasting),
        setting(type_check, true),
        \+ leading_command(Goal, _, _, _),
        \+ limited(Goal, _, _, _)
    ->  check_goal(Goal, Names, Checked),
        with_typed_rules(untyped(Checked, origin(Names, false, Lasting), Ms, Found, Result)),
        without_type_constraints(Goal, Found, Constraints)
    ;   untyped(Goal, Origin, Ms, Constraints, Result)
    ).

untyped(Goal, Origin, Ms, Constraints, Result) :-
    solved(Goal, Ms, Found, Outcome),
    (   Outcome == impure
    ->  interpreted(Goal, Origin, Ms, Constraints, Result)
    ;   Constraints = Found, Result = Outcome
    ).

solved(Formula, Ms, Constraints, Result) :-
    current_config(Config),
    catch(solve(Formula, Config, Ms, Constraints, Result),
          error(setlog_negation(_, _), _),
          Result = impure).

interpreted(Goal, Origin, Ms, Constraints, Result) :-
    arg(1, Origin, Names),
    (   var(Goal)
    ->  malformed(Goal, Names)
    ;   \+ acyclic_term(Goal)
    ->  must_be(acyclic, Goal)
    ;   leading_command(Goal, Command, Kind, Rest)
    ->  after_command(Kind, Command, Rest, Origin, Ms, Constraints, Result)
    ;   limited(Goal, Inner, Timeout, Options)
    ->  time_limit(Timeout, Own),
        (   Ms \== inf, ( Own == inf ; Ms < Own ) -> Least = Ms ; Least = Own ),
        with_attempts(Inner, Origin, Least, Options, Constraints, Result)
    ;   get_time(Start),
        compile_goal(Goal, Goal, Names, Node),
        check_calls(Node, Goal, Names),
        shared_variables(Goal, Node, Free),
        unfolded(Node, Free, Ms-Start, Found, Outcome),
        (   Outcome == impure
        ->  time_left(Ms, Start, Left),
            executed(Node, Free, Origin, Left, Constraints, Result)
        ;   Constraints = Found, Result = Outcome
        )
    ).

limited(Goal, Inner, Timeout, Options) :-
    nonvar(Goal),
    (   Goal = t_solve(Inner) -> Timeout = default, Options = []
    ;   Goal = p_t_solve(Inner) -> Timeout = default, Options = tryp([])
    ;   Goal = t_solve(Inner, Timeout, Options)
    ).

% What follows a command is a goal of its own: it may be pure, or use what the command loads.
leading_command(Goal, Command, Kind, Rest) :-
    nonvar(Goal),
    (   Goal = (Command & Rest) -> true ; Command = Goal, Rest = true ),
    callable(Command),
    \+ language_goal(Command),
    goal_kind(Command, Kind),
    memberchk(Kind, [option, builtin(command), builtin(loader)]).

only_commands(Goal) :-
    (   Goal == true -> true ; leading_command(Goal, _, _, Rest), only_commands(Rest) ).

after_command(option, Option, Rest, Origin, Ms, Constraints, Result) :-
    (   ( arg(3, Origin, true) ; only_commands(Rest) )
    ->  run_option_goal(Option, true),
        rest(Rest, Origin, Ms, Constraints, Result)
    ;   with_options([], ( run_option_goal(Option, false),
                           rest(Rest, Origin, Ms, Constraints, Result)
                         ))
    ).
after_command(builtin(_), Command, Rest, Origin, Ms, Constraints, Result) :-
    get_time(Start),
    within_time(Ms, with_origin(Origin, call_builtin(Command)), Outcome),
    (   Outcome == time_out
    ->  Constraints = [], Result = time_out
    ;   time_left(Ms, Start, Left),
        rest(Rest, Origin, Left, Constraints, Result)
    ).

rest(Goal, Origin, Ms, Constraints, Result) :-
    (   Goal == true
    ->  Constraints = [], Result = success
    ;   answer(Goal, Origin, Ms, Constraints, Result)
    ).

time_left(inf, _, inf) :- !.
time_left(Ms, Start, Left) :-
    get_time(Now),
    Left is max(1, Ms - truncate((Now - Start) * 1000)).

unfolded(Node, Free, Limit, Constraints, Result) :-
    (   term_attvars(Free, []),
        pure_node(Node)
    ->  catch(solved_node(Node, Free, Limit, Constraints, Result),
              error(setlog_negation(_, _), _),
              Result = impure)
    ;   Result = impure
    ).

% The equation keeps a variable that no clause looks at, for groundsol to bind.
solved_node(Node, Free, Ms-Start, Constraints, Result) :-
    (   slow_to_unfold(Node)
    ->  once(within_time(Ms, node_formula(Node, Formula), Outcome))
    ;   node_formula(Node, Formula)
    ),
    (   Outcome == time_out
    ->  Constraints = [], Result = time_out
    ;   current_config(Config),
        time_left(Ms, Start, Left),
        solve(Formula & Free = Free, Config, Left, Constraints, Result)
    ).

% Runs on new variables, so that the caller's get their values tidy.
executed(Node0, Free0, Origin0, Ms, Constraints, Result) :-
    exclude(attvar, Free0, Plain),
    renamed(Plain, Node0-Free0-Origin0, Inner, Node-Free-Origin),
    (   Plain == Free0 -> Leave = plain ; Leave = constrained ),
    trie_new(Seen),
    within_time(Ms,
                ( with_options([], with_origin(Origin, concluded(Node, Free, Verdict))),
                  maplist(tidy, Inner, Plain),
                  residuals(Free0, Found),
                  (   Leave == plain -> detach(Free0-Found) ; true ),
                  is_new(Free0-Found-Verdict, Seen)
                ),
                Outcome),
    (   Outcome == time_out
    ->  Constraints = [], Result = time_out
    ;   (   Free0 == [], Verdict == success -> ! ; true ),
        Constraints = Found, Result = Verdict
    ).

concluded(Node, Free, Result) :-
    execute(Node, Result0),
    current_config(Config),
    (   Config == []
    ->  Result = Result0
    ;   doubts(Mark),
        conclude(Free, Config),
        (   undecided_since(Mark) -> Result = maybe ; Result = Result0 )
    ).

% Constraints of other libraries are not in the answer, so it may only look the same.
is_new(Answer, Seen) :-
    (   term_attvars(Answer, []),
        acyclic_term(Answer)
    ->  trie_insert(Seen, Answer)
    ;   true
    ).
