:- module(setlog_suite_junit, [write_junit/2]).
:- use_module(grade).
:- autoload(library(aggregate), [aggregate_all/3]).
:- autoload(library(apply), [maplist/3]).
:- autoload(library(lists), [member/2]).
:- autoload(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3]).
:- autoload(library(sgml_write), [xml_write/3]).

/** <module> The JUnit XML report of a test run: one testsuite for each file
*/

%!  write_junit(+Out:stream, +Runs:list) is det.
%
%   Runs holds run(File:Line, Name, Label, Result, Seconds) terms.

write_junit(Out, Runs) :-
    map_list_to_pairs(run_file, Runs, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, ByFile),
    maplist(suite_element, ByFile, Suites),
    totals(Runs, Totals),
    xml_write(Out, element(testsuites, Totals, Suites), []),
    nl(Out).

run_file(run(File:_, _, _, _, _), File).

suite_element(File-Runs, element(testsuite, [name=Name|Totals], Cases)) :-
    xml_text(File, Name),
    totals(Runs, Totals),
    maplist(case_element, Runs, Cases).

totals(Runs, [tests=Tests, failures=Failures, errors=Errors, time=Time]) :-
    length(Runs, Tests),
    count_grade(failed, Runs, Failures),
    count_grade(error, Runs, Errors),
    aggregate_all(sum(Seconds), member(run(_, _, _, _, Seconds), Runs), Sum),
    seconds_text(Sum, Time).

case_element(Run, element(testcase, [name=NameText, classname=FileText, line=Line, time=Time], Body)) :-
    Run = run(File:Line, Name, _, _, Seconds),
    xml_text(Name, NameText),
    xml_text(File, FileText),
    seconds_text(Seconds, Time),
    grade(Run, Grade),
    (   memberchk(Grade-Tag, [failed-failure, error-error])
    ->  run_remark(Run, Remark),
        xml_text(Remark, Message),
        Body = [element(Tag, [message=Message], [])]
    ;   Body = []
    ).

seconds_text(Seconds, Text) :-
    format(atom(Text), "~4f", [Seconds]).

% XML has no way to write most control characters, even escaped.
xml_text(Term, Text) :-
    format(codes(Codes), "~w", [Term]),
    maplist(xml_code, Codes, Allowed),
    atom_codes(Text, Allowed).

xml_code(Code, Allowed) :-
    (   ( Code < 0x20, Code \== 0'\n, Code \== 0'\t ; between(0xFFFE, 0xFFFF, Code) )
    ->  Allowed = 0xFFFD
    ;   Allowed = Code
    ).
