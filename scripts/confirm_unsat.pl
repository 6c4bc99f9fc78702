/*  Has z3 confirm every unsat case of some .cases files: `make test-smt`.

    The solver exports the ground instances behind each refutation. One z3 process checks
    them all, with (reset) in between.
*/
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(process)).
:- use_module('../prolog/setlog', []).
:- use_module('../prolog/setlog/cli/smt2').
:- use_module('../prolog/setlog/cli/suite/forms').

:- initialization(main, main).

timeout_ms(60000).

main(Files) :-
    maplist(cases_tests, Files, PerFile),
    append(PerFile, Tests),
    exclude(is_satisfiable, Tests, Cases),
    tmp_file_stream(utf8, Script, Out),
    call_cleanup(maplist(export_case(Out), Cases), close(Out)),
    call_cleanup(z3_replies(Script, Replies), delete_file(Script)),
    maplist(outcome, Cases, Replies, Outcomes),
    maplist(count(Outcomes), [passed, failed, skipped], [Passed, Failed, Skipped]),
    format("~d passed, ~d failed, ~d skipped~n", [Passed, Failed, Skipped]),
    (   Failed =:= 0, Passed > 0
    ->  true
    ;   halt(1)
    ).

is_satisfiable(test(_, _, success, _)).

export_case(Out, test(_, _, _, Job)) :-
    (   Job = broken(Error)
    ->  throw(Error)
    ;   arg(1, Job, Goal)
    ),
    timeout_ms(Timeout),
    catch(refutation_smt2(Goal, Timeout, Verdict, Text), error(setlog_not_a_formula, _), Verdict = impure),
    (   Verdict == failure
    ->  format(Out, "~s~n", [Text])
    ;   Verdict == impure
    ->  format(Out, "(echo \"impure\")~n", [])
    ;   format(Out, "(echo \"not exported: the solver's result is ~w\")~n", [Verdict])
    ),
    format(Out, "(echo \"end of case\")~n(reset)~n", []).

% Replies has all that z3 printed for each case, so that an error of z3's is not overlooked.
z3_replies(Script, Replies) :-
    timeout_ms(Timeout),
    format(atom(Limit), "-t:~d", [Timeout]),
    process_create(path(z3), ['-smt2', Limit, file(Script)], [stdout(pipe(In)), process(Z3)]),
    call_cleanup(read_string(In, _, Output), close(In)),
    process_wait(Z3, _),
    atomic_list_concat(Parts, 'end of case\n', Output),
    once(append(Replies, [_], Parts)).

outcome(test(Name, _, _, _), Reply, Outcome) :-
    (   Reply == 'unsat\n'
    ->  Outcome = passed
    ;   Reply == 'impure\n'
    ->  format("Skipped ~w: it calls Prolog or recurs, so it is no formula~n", [Name]),
        Outcome = skipped
    ;   format("FAILED ~w: ~w", [Name, Reply]),
        Outcome = failed
    ).

count(Outcomes, Outcome, Count) :-
    include(==(Outcome), Outcomes, Matching),
    length(Matching, Count).
