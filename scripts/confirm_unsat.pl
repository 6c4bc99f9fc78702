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
    foldl(count_unconfirmed, Cases, Replies, 0, Failed),
    length(Cases, Total),
    Passed is Total - Failed,
    format("~d passed, ~d failed~n", [Passed, Failed]),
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
    refutation_smt2(Goal, Timeout, Verdict, Text),
    (   Verdict == failure
    ->  format(Out, "~s~n", [Text])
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

count_unconfirmed(test(Name, _, _, _), Reply, Before, After) :-
    (   Reply == 'unsat\n'
    ->  After = Before
    ;   format("~w: ~w", [Name, Reply]),
        After is Before + 1
    ).
