:- module(setlog_query, [answer_query/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../syntax/answer').
:- use_module('../syntax/items', [read_goal/3]).
:- use_module('../run/answers', [command/1, run_goal/6]).
:- use_module('../program/disequations', [warn_of_idle_disequations/3]).
:- use_module('../program/misfits', [warn_of_misfits/3]).
:- autoload(input, [wants_another/0]).
:- autoload('../syntax/doubts', [doubt_lines/3]).
:- autoload(json, [print_json_answers/4, print_json_error/2]).

/** <module> Running one typed goal and showing its answers
*/

%!  answer_query(+Text, +Style, -Verdict) is det.
%
%   Solves the goal in Text and prints its answers, or its error. Style is
%   style(Format, HowMany, TimeoutMs), where Format is `text` or `json`, and HowMany is
%   `ask`, `inf` or a number of answers. Verdict is `success`, `failure`, `maybe`,
%   `time_out`, `error`, or `halt` for a goal that asks to leave.

answer_query(Text, Style, Verdict) :-
    catch(query(Text, Style, Verdict), Error, report_error(Error, Text, Style, Verdict)).

query(Text, Style, Verdict) :-
    read_goal(Text, Goal, VarNames),
    (   ( Goal == halt ; Goal == end_of_file )
    ->  Verdict = halt
    ;   warn_of_idle_disequations(Goal, VarNames, none),
        warn_of_misfits(Goal, VarNames, none),
        answer(Style, Text, Goal, VarNames, Verdict)
    ).

answer(style(text, HowMany, Timeout), _, Goal, VarNames, Verdict) :-
    Progress = progress(0, failure),
    (   run_goal(Goal, VarNames, Timeout, [], Constraints, Result),
        count_answer(Progress, Result, Count),
        separate(HowMany, Count),
        shown_variables(Goal, VarNames, Shown),
        print_result(Result, Shown, Constraints),
        end_answer(HowMany),
        \+ goes_on(HowMany, Count, Result, Goal, Shown-Constraints)
    ->  true
    ;   Progress = progress(Count, _),
        ( HowMany == ask ; Count == 0 )
    ->  separate(HowMany, 1),
        format("no~n"),
        end_answer(HowMany)
    ;   true
    ),
    flush_output,
    arg(2, Progress, Verdict).
answer(style(json, HowMany, Timeout), Text, Goal, VarNames, Verdict) :-
    Progress = progress(0, failure),
    output_to_stderr(findall(Answer, json_answer(Goal, VarNames, HowMany, Timeout, Progress, Answer),
                             Answers)),
    Progress = progress(Count, Verdict),
    (   ( Count == HowMany ; memberchk(time_out, Answers) )
    ->  Complete = false
    ;   Complete = true
    ),
    print_json_answers(Text, Verdict, Answers, Complete).

json_answer(Goal, VarNames, HowMany, Timeout, Progress, Answer) :-
    run_goal(Goal, VarNames, Timeout, [], Constraints, Result),
    count_answer(Progress, Result, Count),
    (   Result == time_out
    ->  Answer = time_out
    ;   answer_texts(VarNames, Constraints, Bindings, Texts),
        Answer = answer(Result, Bindings, Texts)
    ),
    (   ( Count == HowMany ; Result == time_out )
    ->  !
    ;   true
    ).

% What a goal writes must not get into the JSON.
:- meta_predicate output_to_stderr(0).

output_to_stderr(Goal) :-
    current_output(Out),
    setup_call_cleanup(set_output(user_error), Goal, set_output(Out)).

% One sure answer makes the goal satisfiable, whatever follows it.
count_answer(Progress, Result, Count) :-
    Progress = progress(Before, Verdict),
    Count is Before + 1,
    nb_setarg(1, Progress, Count),
    (   ( Verdict == failure ; Result == success )
    ->  nb_setarg(2, Progress, Result)
    ;   true
    ).

% The variables in a command such as applydnf(op(X)) are only names.
shown_variables(Goal, VarNames, Shown) :-
    (   VarNames \== [],
        \+ ( member(_=Value, VarNames), nonvar(Value) ),
        command(Goal)
    ->  Shown = []
    ;   Shown = VarNames
    ).

separate(HowMany, Count) :-
    (   HowMany == ask, Count == 1
    ->  format("~N~n")
    ;   HowMany \== ask, Count > 1
    ->  format("~N~n")
    ;   format("~N")
    ).

end_answer(HowMany) :-
    (   HowMany == ask
    ->  nl
    ;   true
    ).

print_result(success, VarNames, Constraints) :-
    print_answer(VarNames, Constraints).
print_result(maybe, VarNames, Constraints) :-
    format("***WARNING***: maybe: this answer could not be shown to have a solution~n"),
    doubt_lines(VarNames, Constraints, Lines),
    forall(member(Line, Lines), format("~w~n", [Line])),
    nl,
    print_answer(VarNames, Constraints).
print_result(time_out, _, _) :-
    format("timeout~n").

goes_on(HowMany, Count, Result, Goal, VarNames-Constraints) :-
    Result \== time_out,
    (   HowMany == ask
    ->  ( shows_variables(VarNames) -> true ; Constraints \== [] ),
        \+ has_one_answer(Goal),
        wants_another
    ;   Count \== HowMany
    ).

% {log} asks nothing after these, and its users type on without a reply.
has_one_answer(timeout(_)).
has_one_answer(time(_, _)).
has_one_answer(prover_all_strategies(_)).

report_error(Error, _, _, _) :-
    is_for_caller(Error),
    !,
    throw(Error).
report_error(Error, Text, style(Format, _, _), error) :-
    (   Error = error(_, _)
    ->  Message = Error
    ;   Message = unhandled_exception(Error)
    ),
    (   Format == json
    ->  print_json_error(Text, Message)
    ;   format("~N"),
        flush_output,
        print_message(error, Message)
    ).

is_for_caller(setlog_interrupt).
is_for_caller('$aborted').
is_for_caller(unwind(_)).
