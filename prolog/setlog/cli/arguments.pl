:- module(setlog_arguments,
          [ parse_arguments/4,
            last_option/3,
            print_usage/1,
            usage_error/2
          ]).
:- autoload(library(lists), [member/2]).

/** <module> The arguments of bin/setlog

The table of flags drives both the parser and `--help`. library(main) has a parser too,
but loading it would take a fair part of the time allowed for start-up.
*/

%   flag(?Command, ?Spellings, ?Option, ?Value, ?Help), where Value is `none` or
%   Type(Placeholder).

flag(solve,  ['-g', '--goal'],    goal,       text('GOAL'),   "solve GOAL instead of prompting; may be repeated").
flag(solve,  ['-n', '--answers'], answers,    count('N'),     "print up to N answers without asking").
flag(solve,  ['-a', '--all'],     all,        none,           "print every answer without asking").
flag(solve,  ['-o', '--option'],  option,     text('OPTION'), "set an execution option, such as groundsol").
flag(_,      ['-l', '--lib'],     lib,        text('FILE'),   "load FILE as a library; may be repeated").
flag(solve,  ['-t', '--timeout'], timeout,    count('MS'),    "limit the search for each answer").
flag(test,   ['-t', '--timeout'], timeout,    count('MS'),    "limit for each goal (default: its own, or 10000)").
flag(verify, ['-t', '--timeout'], timeout,    count('MS'),    "limit for each condition").
flag(solve,  ['--json'],          json,       none,           "print one line of JSON for each goal").
flag(solve,  ['--smt2'],          smt2,       none,           "print the instances that refute GOAL, as SMT-LIB").
flag(test,   ['-j', '--jobs'],    jobs,       count('N'),     "run N goals at once (default: one for each core)").
flag(test,   ['--junit'],         junit,      text('FILE'),   "write a JUnit XML report to FILE").
flag(test,   ['-v', '--verbose'], verbose,    none,           "print a line for each goal").
flag(verify, ['--json'],          json,       none,           "print the report as JSON").
flag(verify, ['--untyped'],       untyped,    none,           "go on without the type checker").
flag(verify, ['--hypotheses'],    hypotheses, none,           "name the axioms and invariants that each proof used").
flag(verify, ['--trace'],         trace,      count('N'),     "find runs of up to N steps, or missing invariants").
flag(verify, ['--dot'],           dot,        text('FOLDER'), "draw each counterexample in FOLDER, for Graphviz").
flag(_,      ['-h', '--help'],    help,       none,           "print this help").
flag(_,      ['--version'],       version,    none,           "print the version").

%!  parse_arguments(+Argv:list(atom), -Command, -Options:list, -Paths:list(atom)) is det.
%
%   Command is `solve`, `test` or `verify`. Options are in the order given.
%
%   @error setlog_usage(Format, Arguments) for arguments that make no sense.

parse_arguments(Argv, Command, Options, Paths) :-
    (   Argv = [Command|Arguments],
        memberchk(Command, [test, verify])
    ->  true
    ;   Command = solve,
        Arguments = Argv
    ),
    arguments(Arguments, Command, Options, Paths).

arguments([], _, [], []).
arguments([Argument|Rest], Command, Options, Paths) :-
    (   Argument == (--)
    ->  Options = [],
        Paths = Rest
    ;   sub_atom(Argument, 0, _, _, -)
    ->  option(Argument, Command, Option, Rest, Rest1),
        Options = [Option|Options1],
        arguments(Rest1, Command, Options1, Paths)
    ;   Paths = [Argument|Paths1],
        arguments(Rest, Command, Options, Paths1)
    ).

option(Argument, Command, Option, Rest0, Rest) :-
    (   sub_atom(Argument, Before, _, After, =)
    ->  sub_atom(Argument, 0, Before, _, Spelling),
        sub_atom(Argument, _, After, 0, Attached),
        Given = [Attached]
    ;   Spelling = Argument,
        Given = []
    ),
    (   flag(Command, Spellings, Name, Kind, _),
        memberchk(Spelling, Spellings)
    ->  value(Kind, Spelling, Given, Value, Rest0, Rest),
        Option =.. [Name, Value]
    ;   usage_error("unknown option ~w", [Spelling])
    ).

value(none, Spelling, Given, true, Rest, Rest) :-
    !,
    (   Given == []
    ->  true
    ;   usage_error("~w takes no value", [Spelling])
    ).
value(Kind, Spelling, Given, Value, Rest0, Rest) :-
    (   Given = [Text]
    ->  Rest = Rest0
    ;   Rest0 = [Text|Rest]
    ->  true
    ;   arg(1, Kind, Placeholder),
        usage_error("~w needs a value: ~w ~w", [Spelling, Spelling, Placeholder])
    ),
    (   Kind = text(_)
    ->  Value = Text
    ;   atom_number(Text, Value), integer(Value), Value > 0
    ->  true
    ;   usage_error("~w needs a positive whole number, not '~w'", [Spelling, Text])
    ).

%!  last_option(?Option, +Options:list, +Default) is det.
%
%   The argument of Option is its last value in Options, or else Default.

last_option(Option, [], Value) :-
    !,
    arg(1, Option, Value).
last_option(Option, [Given|Options], Default) :-
    (   Option \= Given
    ->  last_option(Option, Options, Default)
    ;   arg(1, Given, Value),
        last_option(Option, Options, Value)
    ).

%!  usage_error(+Format, +Arguments:list) is erroneous.

usage_error(Format, Arguments) :-
    throw(error(setlog_usage(Format, Arguments), _)).

:- multifile prolog:error_message//1.

prolog:error_message(setlog_usage(Format, Arguments)) -->
    [Format-Arguments, ' (see setlog --help)'].

%!  print_usage(+Command) is det.

print_usage(Command) :-
    usage(Command, Before, After),
    print_lines(Before),
    format("~nOptions:~n"),
    forall(flag(Command, Spellings, _, Kind, Help), print_flag(Spellings, Kind, Help)),
    nl,
    print_lines(After).

print_lines(Lines) :-
    forall(member(Line, Lines), format("~s~n", [Line])).

print_flag(Spellings, Kind, Help) :-
    atomic_list_concat(Spellings, ', ', Names),
    (   Kind == none
    ->  Placeholder = ''
    ;   arg(1, Kind, Placeholder)
    ),
    format("  ~w ~w~t~24|~s~n", [Names, Placeholder, Help]).

usage(solve,
      [ "Usage: setlog [OPTION...] [FILE...] [-g GOAL]",
        "       setlog test [OPTION...] PATH...      run test suites",
        "       setlog verify [OPTION...] SPEC       prove a state machine's conditions",
        "",
        "Consults each FILE, then solves GOAL, or reads goals from the standard input.",
        "For example: setlog -g 'dom({[a,1],[b,2]},D)'"
      ],
      [ "Exit status: 0 satisfiable, 1 unsatisfiable, 2 undecided, 3 error.",
        "setlog test --help and setlog verify --help describe those commands."
      ]).
usage(test,
      [ "Usage: setlog test [OPTION...] PATH...",
        "",
        "Runs the goals in .cases files, in Logtalk .lgt files, and in scripts or bare",
        "goals that an expected.txt labels. Folders are searched recursively."
      ],
      [ "Exit status: 0 all passed, 1 some failed, 3 error."
      ]).
usage(verify,
      [ "Usage: setlog verify [OPTION...] SPEC",
        "",
        "Checks the types of the state machine in SPEC and proves its verification",
        "conditions. Writes no file, except under --dot."
      ],
      [ "Exit status: 0 all proved, 1 some refuted, 2 some undecided, 3 error."
      ]).
