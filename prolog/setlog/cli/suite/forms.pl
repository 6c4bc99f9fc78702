:- module(setlog_suite_forms,
          [ cases_tests/2,
            logtalk_tests/2,
            script_test/2,
            expected_labels/2
          ]).
:- use_module('../clauses').
:- use_module('../../syntax/ops', []).
:- use_module('../../syntax/encoding', [read_text/2]).
:- autoload(library(apply), [convlist/3]).
:- autoload(library(lists), [append/3, member/2, nth1/3]).
:- autoload(library(occurs), [sub_term/2]).

/** <module> The forms in which suites keep their goals

Every form is read as data: no directive and no Prolog in it is run. A test's job is

  - goal(Goal, VarNames, Timeout, Options, Setup), where Timeout is a number or `default`
    and Setup lists the {log} commands that come before the goal; or
  - broken(Error), for a test that cannot be read.

A label is `success`, `failure`, `time_out` or `maybe`.
*/

% Logtalk's operators go in a module of their own, on top of {log}'s.
:- set_module(setlog_logtalk_syntax:base(setlog_syntax)).
:- op(700, xfx, setlog_logtalk_syntax:as).
:- op(600, xfy, setlog_logtalk_syntax:(::)).
:- op(600, fy, setlog_logtalk_syntax:[::, ^^]).

%!  cases_tests(+File, -Tests:list) is det.
%
%   Tests has test(Name, Line, Label, Job) for each case(Name, sat|unsat, Goal) of File.

cases_tests(File, Tests) :-
    read_entries(File, setlog_syntax, Entries),
    convlist(case_test, Entries, Tests).

case_test(term(Term, VarNames, Line), Test) :-
    (   Term = case(Name, Verdict, Goal),
        atom(Verdict),
        memberchk(Verdict-Label, [sat-success, unsat-failure])
    ->  Test = test(Name, Line, Label, goal(Goal, VarNames, default, [], []))
    ;   broken_test(Line, error(setlog_suite(not_a_case), _), Test)
    ).
case_test(unreadable(Error, _, Line), Test) :-
    broken_test(Line, Error, Test).

broken_test(Line, Error, test(Name, Line, none, broken(Error))) :-
    format(atom(Name), "line ~d", [Line]).

%!  logtalk_tests(+File, -Tests:list) is det.
%
%   As cases_tests/2, for the test/1,2,3 clauses of a Logtalk file. Its other clauses
%   are passed over, even where they are not Prolog.

logtalk_tests(File, Tests) :-
    read_entries(File, setlog_logtalk_syntax, Entries),
    convlist(logtalk_test, Entries, Tests).

logtalk_test(term((Head :- Body), VarNames, Line), test(Name, Line, Label, Job)) :-
    compound(Head),
    compound_name_arguments(Head, test, [Name|Rest]),
    (   Rest = [Outcome|_]
    ->  true
    ;   Outcome = true
    ),
    (   \+ solver_call(Body, _)
    ->  Label = none,
        Job = broken(error(setlog_suite(no_goal), _))
    ;   solver_call(Body, call(Goal, Timeout, Options, Result)),
        outcome_label(Outcome, Body, Result, Label)
    ->  Job = goal(Goal, VarNames, Timeout, Options, [])
    ;   Label = none,
        Job = broken(error(setlog_suite(no_outcome), _))
    ).
logtalk_test(unreadable(Error, Text, Line), Test) :-
    split_string(Text, "\n", " \t\r", Lines),
    member(Start, Lines),
    sub_string(Start, 0, _, _, "test("),
    !,
    broken_test(Line, Error, Test).

outcome_label(Outcome, Body, Result, Label) :-
    sub_term(Check, Outcome-Body),
    compound(Check),
    ( Check = (Tested == Word) ; Check = (Word == Tested) ),
    Tested == Result,
    !,
    label(Word, Label).

%   Call is call(Goal, Timeout, Options, Result), for the first call of the solver in Term.

solver_call(Term, Call) :-
    sub_term(Sub, Term),
    compound(Sub),
    entry_point(Sub, Call),
    !.

entry_point(setlog(Goal),                        call(Goal, default, [], _)).
entry_point(setlog(Goal, _),                     call(Goal, default, [], _)).
entry_point(setlog(Goal, _, Result),             call(Goal, default, [], Result)).
entry_point(setlog(Goal, Ms, _, Result),         call(Goal, Ms, [], Result)).
entry_point(setlog(Goal, Ms, _, Result, Opts),   call(Goal, Ms, Opts, Result)).
entry_point(rsetlog(Goal, Result),               call(Goal, default, [], Result)).
entry_point(rsetlog(Goal, Ms, _, Result),        call(Goal, Ms, [], Result)).
entry_point(rsetlog(Goal, Ms, _, Result, Opts),  call(Goal, Ms, Opts, Result)).

%!  script_test(+File, -Job) is det.
%
%   Job is the last goal that the toplevel script File gives the solver, or the bare goal
%   that File holds.

script_test(File, Job) :-
    catch(read_entries(File, setlog_syntax, Entries), error(Formal, Context),
          Entries = [unreadable(error(Formal, Context), "", 1)]),
    convlist(script_step, Entries, Steps),
    (   append(Before, [solve(Goal, VarNames, Timeout, Options)|After], Steps),
        \+ memberchk(solve(_, _, _, _), After),
        \+ ( member(unreadable(_, Text, _), Entries), sub_string(Text, _, _, _, "setlog(") )
    ->  convlist(setup_command, Before, Setup),
        Job = goal(Goal, VarNames, Timeout, Options, Setup)
    ;   Entries = [term(Goal, VarNames, _)]
    ->  Job = goal(Goal, VarNames, default, [], [])
    ;   memberchk(unreadable(Error, _, _), Entries)
    ->  Job = broken(Error)
    ;   Job = broken(error(setlog_suite(no_goal), _))
    ).

script_step(term(Term, VarNames, _), Step) :-
    (   solver_call(Term, call(Goal, Timeout, Options, _))
    ->  Step = solve(Goal, VarNames, Timeout, Options)
    ;   subsumes_term(setlog_consult(_), Term)
    ->  arg(1, Term, Program),
        Step = consult(Program, mute)
    ).

setup_command(solve(Command, _, _, _), Command) :-
    Command \== consult_lib.
setup_command(consult(Program, How), consult(Program, How)).

%!  expected_labels(+File, -Labels:list) is det.
%
%   Labels has Name-Label for each line `Name:Label[:...]` of an expected.txt, with
%   broken(Error) in place of a label that is missing or unknown.

expected_labels(File, Labels) :-
    read_text(File, Text),
    split_string(Text, "\n", " \t\r", Lines),
    findall(Label, ( nth1(Number, Lines, Line), line_label(Line, File:Number, Label) ), Labels).

line_label(Line, Place, Name-Label) :-
    split_string(Line, "%", " \t", [Content|_]),
    Content \== "",
    split_string(Content, ":", " \t", [NameText|Fields]),
    atom_string(Name, NameText),
    (   Fields = [Field|_],
        string_lower(Field, Lower),
        atom_string(Word, Lower),
        label(Word, Known)
    ->  Label = Known
    ;   Label = broken(error(setlog_suite(unknown_label(Content, Place)), _))
    ).

label(Word, Label) :-
    atom(Word),
    memberchk(Word-Label,
              [ success-success, failure-failure, false-failure,
                time_out-time_out, timeout-time_out, maybe-maybe
              ]).

%   Entries has term(Term, VarNames, Line) or unreadable(Error, Text, Line) for each
%   clause of File. The last clause needs no full stop.

read_entries(File, Syntax, Entries) :-
    read_text(File, Text),
    setup_call_cleanup(open_string(Text, In),
                       stream_entries(In, source(File, Text, Syntax), Entries),
                       close(In)).

stream_entries(In, Source, Entries) :-
    Source = source(_, Text, _),
    character_count(In, Start),
    line_count(In, StartLine),
    read_entry(In, Source, 0, Entry0),
    (   Entry0 = term(Term, _, _), Term == end_of_file
    ->  Entries = []
    ;   Entry0 = unreadable(_, Clause, _)
    ->  character_count(In, End),
        Length is End - Start,
        sub_string(Text, Start, Length, _, Clause),
        (   first_clause(Clause, _, _)
        ->  Entries = [Entry0|Rest],
            stream_entries(In, Source, Rest)
        ;   string_concat(Clause, "\n.", Finished),
            LinesBefore is StartLine - 1,
            setup_call_cleanup(open_string(Finished, Last),
                               read_entry(Last, Source, LinesBefore, Entry),
                               close(Last)),
            ignore(Entry = unreadable(_, Clause, _)),
            Entries = [Entry]
        )
    ;   Entries = [Entry0|Rest],
        stream_entries(In, Source, Rest)
    ).

read_entry(In, source(File, _, Syntax), LinesBefore, Entry) :-
    catch(read_term(In, Term, [module(Syntax), variable_names(VarNames), term_position(Position)]),
          error(syntax_error(Fault), stream(_, FaultLine, Column, Offset)),
          true),
    (   var(Fault)
    ->  stream_position_data(line_count, Position, TermLine),
        Line is LinesBefore + TermLine,
        Entry = term(Term, VarNames, Line)
    ;   Line is LinesBefore + FaultLine,
        Entry = unreadable(error(syntax_error(Fault), file(File, Line, Column, Offset)), _, Line)
    ).

:- multifile prolog:error_message//1.

prolog:error_message(setlog_suite(not_a_case)) -->
    ['Expected case(Name, sat or unsat, Goal)'].
prolog:error_message(setlog_suite(no_goal)) -->
    ['Found no goal: expected a call of setlog or rsetlog, or one bare goal'].
prolog:error_message(setlog_suite(no_outcome)) -->
    ['Found no expected result, such as true(Result == failure)'].
prolog:error_message(setlog_suite(unknown_label(Line, File:Number))) -->
    ['~w:~d: expected NAME:LABEL with the label success, failure, time_out or maybe, not "~w"'-
     [File, Number, Line]].
