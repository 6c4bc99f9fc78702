:- module(bench_finite_peers, [peers_installed/0, time_peer/4]).
:- use_module(library(aggregate)).
:- use_module(library(dcg/basics)).
:- use_module(library(lists)).
:- use_module(library(process)).
:- use_module('../report').

/** <module> Running clingo, and Gecode through MiniZinc
*/

%!  peers_installed is semidet.

peers_installed :-
    forall(member(Program, [bash, clingo, minizinc, 'fzn-gecode']),
           absolute_file_name(path(Program), _, [access(execute), file_errors(fail)])).

%!  time_peer(+Peer, +Wanted, +TimeoutMs:positive_integer, -Timed) is det.
%
%   Timed is timed(Result, CpuMs), start-up included. Wanted is `first` or `all`, and Result is the number
%   of solutions found, or `time_out`.

time_peer(Peer, Wanted, Timeout, timed(Result, Ms)) :-
    command(Peer, Wanted, Command, Input),
    % Prolog cannot ask for the CPU time of a child, and sh has it only to 10 ms.
    Seconds is ceiling(Timeout / 1000),
    format(atom(Script), 'ulimit -t ~d; "$@"; times', [Seconds]),
    process_create(path(bash), ['-c', Script, bash|Command],
                   [ environment(['LC_ALL'='C']), stdin(pipe(In)), stdout(pipe(Out)), stderr(null),
                     process(Process)
                   ]),
    forall(member(Fact, Input), format(In, "~w.~n", [Fact])),
    close(In),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Process, _),
    split_string(Output, "\n", "", Lines),
    once(append(_, [Children, ""], Lines)),
    string_codes(Children, Codes),
    once(phrase(( milliseconds(User), " ", milliseconds(System) ), Codes)),
    Ms is User + System,
    (   solutions(Peer, Wanted, Lines, Count) -> Result = Count ; Result = time_out ).

command(clingo(Model, Facts), Wanted, [clingo, '-q', File, -, Most], Facts) :-
    model_file(Model, lp, File),
    (   Wanted == all -> Most = 0 ; Most = 1 ).
command(gecode(Model, Parameters), Wanted, [minizinc, '--solver', gecode, '-G', std, '-D', Data, File|All], []) :-
    model_file(Model, mzn, File),
    with_output_to(atom(Data), forall(member(Name=Value, Parameters), format("~w=~w;", [Name, Value]))),
    (   Wanted == all -> All = ['-a'] ; All = [] ).

model_file(Model, Extension, File) :-
    format(atom(Relative), "bench/finite/peers/~w.~w", [Model, Extension]),
    project_file(Relative, File).

milliseconds(Ms) -->
    integer(Minutes), "m", float(Seconds), "s",
    { Ms is 1000 * (60 * Minutes + Seconds) }.

% A count that ends in + is of a search that stopped early.
solutions(clingo(_, _), Wanted, Lines, Count) :-
    member(Line, Lines),
    split_string(Line, ":", " ", ["Models", Text]),
    (   Wanted == first, Text == "1+" -> Count = 1 ; number_string(Count, Text) ).
solutions(gecode(_, _), Wanted, Lines, Count) :-
    aggregate_all(count, member("----------", Lines), Count),
    (   Count =:= 0 -> memberchk("=====UNSATISFIABLE=====", Lines)
    ;   Wanted == all -> memberchk("==========", Lines)
    ;   true
    ).
