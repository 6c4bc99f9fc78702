:- module(setlog_compiling,
          [ compiled/3,                 % +Goal, +Resume, -Context
            run_compiled/3              % +Goal, +Context, -Pending
          ]).

/** <module> When a predicate runs as compiled code

Compiling takes as long as dozens of steps of the interpreter. So it waits until the
program has made that many calls, or one with a large argument. The flag `setlog_compile`, if `true` or
`false`, decides in place of that.
*/

:- use_module(library(lists), [member/2]).
:- use_module('../core', [is_handle/1]).
:- use_module('../program/options', [current_config/1, current_strategy/1]).
:- use_module('../program/rules', [count_call/1]).
:- use_module(loading, [loaded/1]).
:- use_module(origin, [current_reading/1, handles_allowed/1]).
:- use_module(timer, [has_time_limit/0]).
:- autoload('compile/clauses', [compile_predicate/2]).

:- create_prolog_flag(setlog_compile, auto, [type(atom), keep(true)]).

most_interpreted_calls(50).
most_interpreted_cells(500).
most_interpreted_members(150).

%!  compiled(+Goal, +Resume, -Context) is semidet.
%
%   The predicate of Goal is compiled, and the options in force are those that its code assumes. It
%   calls Resume for what it leaves to the interpreter.

compiled(Goal, Resume, context(Timed, Handles)) :-
    (   current_prolog_flag(setlog_compile, When), When \== auto -> When == true ; is_worthwhile(Goal) ),
    current_strategy(cfirst),
    current_reading(running),
    current_config(Config),
    \+ ( member(Option, [clppf, trace(_)]), memberchk(Option, Config) ),
    loaded([compile_predicate(_, _)]),
    compile_predicate(Goal, Resume),
    (   has_time_limit -> Timed = true ; Timed = false ),
    handles_allowed(Handles).

is_worthwhile(Goal) :-
    count_call(Earlier),
    most_interpreted_calls(Calls),
    most_interpreted_cells(Cells),
    (   Earlier >= Calls
    ->  true
    ;   \+ '$term_size'(Goal, Cells, _)
    ->  true
    ;   compound(Goal),
        arg(_, Goal, Argument),
        may_be_large(Argument)
    ->  true
    ).

may_be_large(Set) :-
    (   compound(Set)
    ->  Set = int(Low, High),
        integer(Low),
        integer(High),
        most_interpreted_members(Most),
        High - Low >= Most
    ;   is_handle(Set)
    ).

%!  run_compiled(+Goal, +Context, -Pending:list) is nondet.

run_compiled(Goal, context(Timed, Handles), Pending) :-
    setlog_code:entry(Goal, [], Timed, Handles, Pending).

:- dynamic setlog_code:entry/5.
