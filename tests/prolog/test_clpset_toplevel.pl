/*  Loading the library, and using it at Prolog's toplevel. Each test has a process of its own.
*/
:- module(test_clpset_toplevel, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(process)).
:- use_module(library(clpset), []).
:- use_module(command_line).

prolog_command([Prolog, '-q', '-f', none, '--no-packs', '-p', Library]) :-
    current_prolog_flag(executable, Prolog),
    checkout_file(prolog, Folder),
    atom_concat('library=', Folder, Library).

% Gives Queries to the toplevel. Any warning fails this.
session(Queries, Output) :-
    prolog_command([Prolog|Arguments]),
    atomic_list_concat(Queries, '.\n', Most),
    atom_concat(Most, '.\n', Input),
    run_program(Prolog, Arguments, [input(Input)], ran(0, Output, Errors)),
    assertion(Errors == "").

loading(Library, Query) :-
    format(atom(Query), "use_module(library(~w))", [Library]).

:- begin_tests(loading).

test(beside_other_libraries, forall(member(Order, [=, reverse]))) :-
    call(Order, [clpset, lists, aggregate, clpfd, setlog], Libraries),
    maplist(loading, Libraries, Loads),
    append(Loads,
           [ "X in 1..2, X #\\= 1, sum([X], #=, Y), subset([a], [a,b]), foreach(member(A, [1]), A > 0), \c
              set_in(Y, {2,3}), setlog(Z in {Y}), m:p/1 = M:_, Z-M == 2-m, writeln(together)"
           ],
           Queries),
    session(Queries, Output),
    contains(Output, "together").
test(no_export_hides_a_library_predicate, Hidden == []) :-
    module_property(clpset, exports(Exports)),
    findall(Name/Arity,
            ( member(Name/Arity, Exports),
              (   '$find_library'(user, Name, Arity, _, _) ; current_predicate(system:Name/Arity) )
            ),
            Hidden).
test(without_autoloading) :-
    session([ "set_prolog_flag(verbose, silent), set_prolog_flag(autoload, explicit)", "use_module(library(clpset))",
              "closure(R, C), size(R, 1), once(set_label(R)), set_assoc(C, _), \c
               clpset(X in {1}, [groundsol]), writeln(done(X))"
            ],
            Output),
    contains(Output, "done(1)").
test(by_its_path) :-
    checkout_file('prolog/clpset.pl', File),
    current_prolog_flag(executable, Prolog),
    Goal = 'clpset(take(1, [a,b], L)), clpset(X in {1}, [groundsol]), print(L-X)',
    run_program(Prolog, ['-f', none, '-g', Goal, '-t', halt, File], [cwd(/)], ran(0, "[a]-1", "")).

:- end_tests(loading).

has_tmux :-
    absolute_file_name(path(tmux), _, [access(execute), file_errors(fail)]).

tmux(Socket, Arguments, Output) :-
    run_program(path(tmux), ['-S', Socket|Arguments], [], ran(0, Output, _)).

% The server would keep a pipe open.
start_tmux(Socket, Command) :-
    process_create(path(tmux), ['-S', Socket, '-f', '/dev/null', 'new-session', '-d', '-x', 120, '-y', 100|Command],
                   [stdin(null), stdout(null), stderr(null)]).

% A process that the test runner starts from a thread inherits a blocked SIGINT.
in_terminal(Dialogue) :-
    prolog_command(Prolog),
    Command = [env, '--default-signal=INT'|Prolog],
    tmp_file(tmux, Socket),
    setup_call_cleanup(start_tmux(Socket, Command),
                       forall(member(Step, Dialogue), exchange(Socket, Step)),
                       ( tmux(Socket, ['kill-server'], _), delete_file(Socket) )).

exchange(Socket, types(Text)) :- tmux(Socket, ['send-keys', '-l', Text], _), exchange(Socket, presses('Enter')).
exchange(Socket, presses(Key)) :- tmux(Socket, ['send-keys', Key], _).
exchange(Socket, sees(Text)) :-
    (   between(1, 500, _),
        tmux(Socket, ['capture-pane', '-p'], Screen),
        (   contains(Screen, Text) -> true ; sleep(0.02), fail )
    ->  true
    ;   tmux(Socket, ['capture-pane', '-p'], Screen),
        throw(format("~s is not on the screen:~n~s", [Text, Screen]))
    ).

:- begin_tests(toplevel).

test(residual_goals) :-
    session(["use_module(library(clpset))", "dom(R, D), a nin D", "set_subset(A, B)"], Output),
    contains(Output, "dom(R, D),\na nin D."),
    contains(Output, "\nset_subset(A, B).").
test(in_a_terminal, condition(has_tmux)) :-
    in_terminal([ sees("?-"),
                  types("use_module(library(clpset))."), sees("true."),
                  types("set_in(X, {a,b})."), sees("X = a"), presses('Space'), sees("X = b."),
                  types("dom(R,D), a nin D."), sees("dom(R, D),\na nin D."),
                  types("( $R = {[a,1]} -> Kept = no ; Kept = yes )."), sees("Kept = yes"),
                  types("format('~a~n', searching), flush_output, set_in(X, int(1,1000000000)), labeling(X), fail."),
                  sees("\nsearching"), presses('C-c'), sees("Action"), presses(a), sees("abort\n"),
                  types("un({1}, {2}, U)."), sees("U = {1, 2}.")
                ]).

:- end_tests(toplevel).
