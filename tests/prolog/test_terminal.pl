% The prompt and verify in a real terminal, which tmux provides.
:- module(test_terminal, []).
:- use_module(library(plunit)).
:- use_module(library(process)).
:- use_module(command_line).

has_tmux :-
    absolute_file_name(path(tmux), _, [access(execute), file_errors(fail)]).

% Steps has Keys-Text: type Keys, then wait until the screen ends in Text. Ctrl-D comes last.
dialogue(Steps) :-
    append([[]-"{log}=>"|Steps], [['C-d']-"status 0"], All),
    session("loop :- write(searching) & nl & prolog_call((repeat, fail)).", [], All).

session(Program, Arguments, Steps) :-
    with_files(['loop.slog'-Program], Folder,
               setup_call_cleanup(start_setlog(Folder, Arguments),
                                  forall(member(Step, Steps), step(Folder, Step)),
                                  tmux(Folder, ['kill-server'], _))).

% No pipes: the server would keep them open.
start_setlog(Folder, Arguments) :-
    checkout_file('bin/setlog', Script),
    Command = 'trap : INT; XDG_STATE_HOME=$PWD "$0" "$@" loop.slog; echo "status $?"; read -r _',
    process_create(path(tmux), ['-f', '/dev/null', '-S', socket, new, '-d', '-x', 100, '-y', 100, sh, '-c', Command, Script|Arguments],
                   [cwd(Folder), stdin(null), stdout(null), stderr(null)]).

tmux(Folder, Arguments, Output) :-
    run_program(path(tmux), ['-S', socket|Arguments], [cwd(Folder)], ran(0, Output, _)).

step(Folder, screen(Start)) :-
    !,
    screen(Folder, Shown),
    assertion(string_concat(Start, _, Shown)).
step(Folder, Keys-Ending) :-
    tmux(Folder, ['send-keys'|Keys], _),
    between(1, 600, Try),
    sleep(0.05),
    screen(Folder, Shown),
    (   string_concat(_, Ending, Shown)
    ->  !
    ;   Try =:= 600,
        throw(error(format("The screen does not end in ~q: ~s", [Ending, Shown]), _))
    ).

screen(Folder, Shown) :-
    tmux(Folder, ['capture-pane', '-p'], Screen),
    normalize_space(string(Shown), Screen).

:- begin_tests(terminal, [condition(has_tmux)]).

test(more_answers) :-
    dialogue([ ['X in {a,b}.', 'Enter']-"X = a Another solution? (y/n)",
               [y]-"X = b Another solution? (y/n)",
               [y]-"no {log}=>"
             ]).
test(history_and_editing) :-
    dialogue([ ['1 in {2}.', 'Enter']-"no {log}=>",
               ['Up', 'Left', 'Left', ',1', 'Enter']-"1 in {2,1}. yes {log}=>"
             ]).
test(ctrl_c_in_a_search) :-
    dialogue([ ['loop.', 'Enter']-"searching",
               ['C-c']-"Interrupted {log}=>",
               ['1 = 1.', 'Enter']-"yes {log}=>"
             ]).
test(ctrl_c_while_typing) :-
    dialogue([ ['1 = 2 &', 'Enter']-"...",
               ['half']-"half",
               ['C-c']-"{log}=>",
               ['1 = 1.', 'Enter']-"yes {log}=>"
             ]).

% The operation waits for the file that the second step makes.
test(verify_shows_its_progress_and_clears_it) :-
    session("variables([X]). invariant(i). i(X) :- X = 0. initial(s). s(X) :- X = 0. operation(o).
             o(X) :- X = 0 & prolog_call((repeat, sleep(0.05), exists_file(go), !)).",
            [verify, '--untyped'],
            [ []-"done, at o_is_sat",
              [';', 'run-shell', 'touch go']-"status 0",
              screen("Checking s_sat_i ... OK Checking o_is_sat ... OK Checking o_pi_i ... OK Total")
            ]).

:- end_tests(terminal).
