:- module(bench_memory, [bench_memory/1, bench_limits/1]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(process)).
:- use_module(library(readutil)).
:- use_module('../prolog/clpset').
:- use_module(plain, [list_curly/2]).
:- use_module(report).

/** <module> Memory in long loops, and inputs that must be refused
*/

loop('failure-driven posts', Turns) :-
    forall(between(1, Turns, Turn), ( dom(_, D), nin(Turn, D) )).
loop('posts on a large group', Turns) :-
    numlist(1, 100, Members),
    maplist(member_of(S), Members),
    forall(between(1, Turns, _), nin(_, S)).
loop('forward ground calls', Turns) :-
    forward(Turns, ground_turn).
loop('cut redo contexts', Turns) :-
    forward(Turns, cut_turn).
loop('discarded handles', Turns) :-
    set_handle(cp(int(1, 1000), {a}), Function),
    forward(Turns, handle_turn(Function)).

:- meta_predicate forward(+, 1).

forward(0, _) :-
    !.
forward(Turn, Step) :-
    call(Step, Turn),
    Next is Turn - 1,
    forward(Next, Step).

member_of(Set, Member) :-
    set_in(Member, Set).

ground_turn(Turn) :-
    un({Turn, a}, {[Turn, b]}, _).

cut_turn(Turn) :-
    set_in(_, {Turn, a, b}),
    !.

handle_turn(Function, Turn) :-
    oplus(Function, {[Turn, b]}, _).

%!  bench_memory(+Options:list) is det.

bench_memory(Options) :-
    sized(Options, [100, 1000], [100000, 1000000], Counts),
    heading("memory: peak resident MB of a fresh process, by turns of a loop (expected: 100)", []),
    row('', Counts),
    forall(clause(loop(Name, _), _),
           ( maplist(peak_cell(Name), Counts, Cells),
             row(Name, Cells)
           )).

peak_cell(Name, Turns, Cell) :-
    current_prolog_flag(executable, Prolog),
    project_file('bench/memory.pl', Self),
    format(atom(Goal), "bench_memory:print_peak(~q, ~d)", [Name, Turns]),
    process_create(Prolog, ['-f', none, '-g', Goal, '-t', halt, Self], [stdin(null), stdout(pipe(Out))]),
    call_cleanup(read(Out, Kilobytes), close(Out)),
    at_most(100, Kilobytes / 1024, Cell).

:- public print_peak/2.

print_peak(Name, Turns) :-
    loop(Name, Turns),
    read_file_to_string('/proc/self/status', Status, []),
    split_string(Status, ":\n", " \tkB", Fields),
    nextto("VmHWM", Kilobytes, Fields),
    format("~s.~n", [Kilobytes]).

% Each Goal has a result or an input that no machine could hold.
too_much('cyclic member', un({Term}, {}, _)) :-
    Term = f(Term).
too_much('cyclic set', dom({Members}, _)) :-
    Members = ([a,1], Members).
too_much('nested a million deep', un(Set, {}, _)) :-
    numlist(1, 1000000, Levels),
    foldl(nest, Levels, {}, Set).
too_much('product of two millions', clpset(_ is cp(Set, Set))) :-
    numlist(1, 1000000, Numbers),
    list_curly(Numbers, Set).
too_much('the same by composition', comp(Into, OutOf, _)) :-
    findall([X, hub], between(1, 1000000, X), Ins),
    findall([hub, Y], between(1, 1000000, Y), Outs),
    maplist(list_curly, [Ins, Outs], [Into, OutOf]).

nest(_, Set, {Set}).

%!  bench_limits(+Options:list) is det.

bench_limits(_) :-
    heading("limits: ms until the error", []),
    forall(too_much(Name, Goal), limit_row(Name, Goal)).

limit_row(Name, Goal) :-
    cpu_ms(ignore(catch(Goal, error(Formal, _), true)), Ms),
    (   var(Formal)
    ->  wrong("~w raised no error", [Name])
    ;   format(atom(Text), "~W", [Formal, [quoted(true), max_depth(4), cycles(true)]]),
        row(Name, [Ms, Text])
    ),
    (   un({1}, {2}, Union), Union == {1,2}
    ->  true
    ;   wrong("the solver does not carry on after ~w", [Name])
    ).
