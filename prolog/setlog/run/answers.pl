:- module(setlog_answers,
          [ run_goal/6,                 % +Goal, +VarNames, +Timeout, +Options, -Constraints, -Result
            run_query/6,                % +Goal, +VarNames, +Timeout, +Options, -Constraints, -Result
            run_term/5,                 % +Goal, +Timeout, +Options, -Constraints, -Result
            run_node/5,                 % +Node, +Timeout, +Options, -Constraints, -Result
            unwound/1,                  % :Goal
            command/1                   % @Goal
          ]).

/** <module> Answering a goal

A plain formula goes to the core as it is, with nothing else loaded. Other goals go
to programs.pl, after the options and commands at their start.
*/

:- use_module('../core', [solve/5]).
:- use_module('../syntax/ops').
:- use_module('../program/options').
:- use_module(extensions, []).
:- use_module(loading, [loaded/1]).
:- autoload(library(error), [must_be/2]).
:- autoload('../syntax/errors', [malformed/2]).
:- autoload('../syntax/vocabulary', [control/3, language_goal/1]).
:- autoload('../program/rules', [goal_kind/2]).
:- autoload(programs, [command_answer/5, goal_answer/5, node_answer/5]).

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
    unwound(with_attempts(Goal, origin(Names, true, false), Timeout, Options, Constraints, Result)).

run_term(Goal, Timeout, Options, Constraints, Result) :-
    Origin = origin([], false, false),
    (   Options == [],
        integer(Timeout),
        Timeout >= 0
    ->  unwound(untyped(Goal, Origin, Timeout, Constraints, Result))
    ;   unwound(with_attempts(Goal, Origin, Timeout, Options, Constraints, Result))
    ).

%!  unwound(:Goal) is nondet.
%
%   As Goal, but an exception leaves from here. If nothing catches it, Prolog's toplevel would open
%   the tracer at each catch/3 or cleanup that it passes.

:- meta_predicate unwound(0).

unwound(Goal) :-
    catch(Goal, Ball, throw(Ball)).

%!  run_node(+Node, +Timeout, +Options:list, -Constraints, -Result) is nondet.
%
%   As run_term/5, for a goal that has been read.

run_node(Node, Timeout, Options, Constraints, Result) :-
    time_limit(Timeout, Ms),
    with_options(Options, node_answer(Node, origin([], false, false), Ms, Found, Outcome)),
    Constraints = Found, Result = Outcome.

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
    ->  setlog_extensions:typed_goal(Goal, Names, Node),
        (   Node == plain
        ->  untyped(Goal, origin(Names, false, Lasting), Ms, Found, Result)
        ;   node_answer(Node, origin(Names, false, Lasting), Ms, Found, Result)
        ),
        setlog_extensions:typed_answer(Goal, Found, Constraints)
    ;   untyped(Goal, Origin, Ms, Constraints, Result)
    ).

untyped(Goal, Origin, Ms, Constraints, Result) :-
    solved(Goal, Ms, Found, Outcome),
    (   Outcome == impure
    ->  no_formula(Goal, Origin, Ms, Constraints, Result)
    ;   Constraints = Found, Result = Outcome
    ).

solved(Formula, Ms, Constraints, Result) :-
    current_config(Config),
    catch(solve(Formula, Config, Ms, Constraints, Result),
          error(setlog_negation(_, _), _),
          Result = impure).

no_formula(Goal, Origin, Ms, Constraints, Result) :-
    arg(1, Origin, Names),
    (   var(Goal)
    ->  malformed(Goal, Names)
    ;   \+ acyclic_term(Goal)
    ->  must_be(acyclic, Goal)
    ;   loaded([goal_answer(_, _, _, _, _), goal_kind(_, _), language_goal(_), control(_, _, _)]),
        leading_command(Goal, Command, Kind, Rest)
    ->  after_command(Kind, Command, Rest, Origin, Ms, Constraints, Result)
    ;   limited(Goal, Inner, Timeout, Options)
    ->  time_limit(Timeout, Own),
        (   Ms \== inf, ( Own == inf ; Ms < Own ) -> Least = Ms ; Least = Own ),
        with_attempts(Inner, Origin, Least, Options, Constraints, Result)
    ;   goal_answer(Goal, Origin, Ms, Constraints, Result)
    ).

limited(Goal, Inner, Timeout, Options) :-
    nonvar(Goal),
    control(Goal, limit(Timeout, Options), Inner),
    !.

% What follows a command is a goal of its own: it may be pure, or use what the command loads.
leading_command(Goal, Command, Kind, Rest) :-
    nonvar(Goal),
    (   Goal = (Command & Rest) -> true ; Command = Goal, Rest = true ),
    command(Command, Kind).

%!  command(@Goal) is semidet.
%
%   Goal is a command or an option, and the program has not defined its own.

command(Goal) :-
    command(Goal, _).

command(Goal, Kind) :-
    callable(Goal),
    \+ language_goal(Goal),
    goal_kind(Goal, Kind),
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
after_command(builtin(Class), Command, Rest, Origin, Ms, Constraints, Result) :-
    command_answer(Class, Command, Origin, Ms, Left),
    (   Left == time_out
    ->  Constraints = [], Result = time_out
    ;   rest(Rest, Origin, Left, Constraints, Result)
    ).

rest(Goal, Origin, Ms, Constraints, Result) :-
    (   Goal == true
    ->  Constraints = [], Result = success
    ;   answer(Goal, Origin, Ms, Constraints, Result)
    ).
