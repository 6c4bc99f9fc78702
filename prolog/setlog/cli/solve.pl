:- module(setlog_solve, [solve_main/3]).
:- use_module(library(lists), [member/2]).
:- use_module(arguments, [last_option/3, usage_error/2]).
:- use_module(query).
:- use_module('../syntax/items', [read_goal/3]).
:- autoload('../program/options', [set_option/1]).
:- autoload('../run/loader', [add_library/1, consult_program/2]).
:- autoload(input, [on_terminal/0]).
:- autoload(prompt, [prompt_loop/2]).
:- autoload(smt2, [refutation_smt2/4]).
:- autoload(terminal, [with_line_editing/1]).

/** <module> bin/setlog without a subcommand: goals from -g or from the input
*/

%!  solve_main(+Files:list(atom), +Options:list, -Status:between(0,3)) is det.

solve_main(Files, Options, Status) :-
    findall(Text, member(goal(Text), Options), Goals),
    check_combination(Goals, Options),
    forall(member(option(Text), Options), ( read_goal(Text, Option, _), set_option(Option) )),
    forall(member(lib(File), Options), add_library(File)),
    forall(member(File, Files), consult_program(File, [mute, app])),
    last_option(timeout(Timeout), Options, inf),
    (   memberchk(smt2(true), Options)
    ->  Goals = [Goal],
        print_smt2(Goal, Timeout, Status)
    ;   Goals == []
    ->  style(Options, ask, Timeout, Style),
        answer_input(Style, Status)
    ;   style(Options, 1, Timeout, Style),
        answer_goals(Goals, Style, Status)
    ).

check_combination(Goals, Options) :-
    (   memberchk(smt2(true), Options),
        ( Goals \= [_] ; memberchk(json(true), Options) )
    ->  usage_error("--smt2 needs exactly one -g GOAL, and no --json", [])
    ;   true
    ).

style(Options, Usual, Timeout, style(Format, HowMany, Timeout)) :-
    (   memberchk(json(true), Options)
    ->  Format = json, Default = 1
    ;   Format = text, Default = Usual
    ),
    (   memberchk(all(true), Options)
    ->  last_option(answers(HowMany), Options, inf)
    ;   last_option(answers(HowMany), Options, Default)
    ).

answer_goals([], _, 0).
answer_goals([Goal|Goals], Style, Status) :-
    answer_query(Goal, Style, Verdict),
    (   Verdict == success
    ->  answer_goals(Goals, Style, Status)
    ;   verdict_status(Verdict, Status)
    ).

verdict_status(success,  0).
verdict_status(halt,     0).
verdict_status(failure,  1).
verdict_status(maybe,    2).
verdict_status(time_out, 2).
verdict_status(error,    3).

% A person has seen their errors and moved on; a script must be told.
answer_input(Style, Status) :-
    (   on_terminal
    ->  format(user_error, "setlog_rs: end a goal with a full stop. Type help. for help, halt. to leave.~n~n", []),
        with_line_editing(prompt_loop(Style, _)),
        Status = 0
    ;   ignore(set_stream(user_input, encoding(bom))),
        prompt_loop(Style, Errors),
        ( Errors =:= 0 -> Status = 0 ; Status = 3 )
    ).

print_smt2(Text, Timeout, Status) :-
    read_goal(Text, Goal, _),
    refutation_smt2(Goal, Timeout, Verdict, Script),
    (   Verdict == failure
    ->  format("~s~N", [Script])
    ;   format(user_error, "No refutation to export: the result is ~w.~n", [Verdict])
    ),
    verdict_status(Verdict, Status).
