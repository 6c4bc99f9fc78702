:- module(setlog_suite_grade,
          [ grade/2,
            is_failed/1,
            count_grade/3,
            run_remark/2
          ]).
:- autoload(library(aggregate), [aggregate_all/3]).
:- autoload(library(lists), [member/2]).

/** <module> Judging a test's result against its label

A run is run(File:Line, Name, Label, Result, Seconds), where Result is `success`,
`failure`, `maybe`, `time_out` or raised(Error).
*/

%!  grade(+Run, -Grade) is det.
%
%   Grade is `passed`, `failed` or `error`. Under a label that gives no verdict it is
%   `improved` or `undecided`, and both of those pass.

grade(run(_, _, Label, Result, _), Grade) :-
    (   Result = raised(_)
    ->  Grade = error
    ;   is_verdict(Label)
    ->  ( Result == Label -> Grade = passed ; Grade = failed )
    ;   ( is_verdict(Result) -> Grade = improved ; Grade = undecided )
    ).

is_verdict(success).
is_verdict(failure).

%!  is_failed(+Run) is semidet.

is_failed(Run) :-
    grade(Run, Grade),
    memberchk(Grade, [failed, error]).

%!  count_grade(+Grade, +Runs:list, -Count:nonneg) is det.

count_grade(Grade, Runs, Count) :-
    aggregate_all(count, ( member(Run, Runs), grade(Run, Its), Its == Grade ), Count).

%!  run_remark(+Run, -Remark:string) is det.
%
%   Remark says what came of Run, and what was expected if that differs.

run_remark(run(_, _, Label, Result, _), Remark) :-
    (   Result = raised(Error)
    ->  message_to_string(Error, Remark)
    ;   Result == Label
    ->  atom_string(Result, Remark)
    ;   format(string(Remark), "expected ~w, got ~w", [Label, Result])
    ).
