:- module(setlog_main, [main/0]).
:- use_module(arguments).
:- autoload(solve, [solve_main/3]).
:- autoload('suite/run', [suite_main/3]).
:- autoload('../machine/verify', [verify_main/3]).

/** <module> The entry point of bin/setlog

Only the chosen command is loaded.
*/

%!  main is det.
%
%   Runs the command in the flag `argv`, and halts with its status.

main :-
    current_prolog_flag(argv, Argv),
    set_prolog_flag(message_context, []),
    on_signal(pipe, _, default),                % `setlog -a ... | head` ends quietly
    (   catch(run(Argv, Status), Error, give_up(Error))
    ->  halt(Status)
    ;   give_up(error(format("The command failed", []), _))
    ).

% Left to itself, Prolog would exit with 1 or 2, and those are verdicts.
give_up(unwind(halt(Status))) :-
    !,
    halt(Status).
give_up(Error) :-
    (   Error = error(_, _)
    ->  print_message(error, Error)
    ;   print_message(error, unhandled_exception(Error))
    ),
    halt(3).

run(Argv, Status) :-
    parse_arguments(Argv, Command, Options, Paths),
    (   memberchk(help(true), Options)
    ->  print_usage(Command),
        Status = 0
    ;   memberchk(version(true), Options)
    ->  print_version,
        Status = 0
    ;   load_solver
    ->  command(Command, Options, Paths, Status)
    ;   Status = 3
    ).

% An error while loading, such as a library that is not built yet, is printed but not raised.
load_solver :-
    pack_file('prolog/setlog.pl', Solver),
    use_module(user:Solver),
    statistics(errors, 0).

command(solve, Options, Files, Status) :-
    solve_main(Files, Options, Status).
command(test, Options, Paths, Status) :-
    (   Paths == []
    ->  usage_error("test needs a file or a folder", [])
    ;   suite_main(Paths, Options, Status)
    ).
command(verify, Options, Paths, Status) :-
    (   Paths = [Spec]
    ->  verify_main(Spec, Options, Status)
    ;   usage_error("verify needs exactly one specification", [])
    ).

print_version :-
    pack_file('pack.pl', Pack),
    setup_call_cleanup(open(Pack, read, In), read_version(In, Version), close(In)),
    current_prolog_flag(version_data, swi(Major, Minor, Patch, _)),
    format("setlog_rs ~w (SWI-Prolog ~d.~d.~d)~n", [Version, Major, Minor, Patch]).

read_version(In, Version) :-
    read(In, Term),
    (   Term = version(Version)
    ->  true
    ;   Term \== end_of_file,
        read_version(In, Version)
    ).

pack_file(Relative, Path) :-
    module_property(setlog_main, file(Here)),
    atom_concat(Root, 'prolog/setlog/cli/main.pl', Here),
    atom_concat(Root, Relative, Path).
