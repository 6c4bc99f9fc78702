:- module(bench_growth, [bench_growth/1]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(time)).
:- use_module(library(yall)).
:- use_module('../prolog/clpset').
:- use_module(report).

/** <module> Connected constraints, posted one at a time

Each workload ends by checking something that follows from all of them.
*/

workload(posts, Name) :-
    member(Name, [plain_dif_chain, nin_chain, in_chain, subset_chain, bind_one_by_one]).
workload(steps, Name) :-
    member(Name, [book_unknown_start, book_formula, book_unknown_names, machine_calls, machine_formula, typing]).

%!  bench_growth(+Options:list) is det.

bench_growth(Options) :-
    sized(Options, [100, 200], [10000, 100000], Chain),
    growth_table(posts, Chain),
    sized(Options, [10, 20], [100, 300, 1000], Steps),
    growth_table(steps, Steps).

% Nothing is expected of the steps with unknown inputs.
expected_growth(Kind, Name, Most) :-
    (   Kind == posts -> Most = 15
    ;   memberchk(Name, [book_unknown_start, book_formula, typing]) -> Most = 20
    ;   Most = inf
    ).

growth_table(Kind, Sizes) :-
    heading("growth: CPU ms for n connected ~w, best of 3 up to 6 s; \"over\" is 20 s", [Kind]),
    append(Sizes, ['last/first'], Columns),
    row('', Columns),
    forall(workload(Kind, Name),
           ( call(Name, 2),
             maplist(time_cell(Name), Sizes, Times),
             Times = [First|_],
             last(Times, Last),
             expected_growth(Kind, Name, Most),
             ( number(Last) -> at_most(Most, Last / First, Growth) ; Growth = over ),
             append(Times, [Growth], Cells),
             row(Name, Cells)
           )).

time_cell(Name, Size, Cell) :-
    (   catch(call_with_time_limit(20, best_ms(call(Name, Size), Cell)), time_limit_exceeded, Cell = over)
    ->  true
    ;   wrong("~w of ~d failed", [Name, Size]),
        Cell = over
    ).

best_ms(Goal, Ms) :-
    best_cpu_ms(1, Goal, First),
    (   First > 6000 -> Ms = First ; best_cpu_ms(2, Goal, Later), Ms is min(First, Later) ).

nin_chain(N) :-
    length(Xs, N),
    maplist(outside(S), Xs),
    last(Xs, X),
    \+ set_in(X, S).

outside(S, X) :- X nin S.

and_outside(S, X, Formula, X nin S & Formula).

plain_dif_chain(N) :-
    length(Xs, N),
    maplist(dif(S), Xs),
    last(Xs, X),
    X \= S.

in_chain(N) :-
    numlist(1, N, Xs),
    maplist(inside(S), Xs),
    \+ N nin S.

inside(S, X) :- set_in(X, S).

subset_chain(N) :-
    length(Sets, N),
    foldl(grows, Sets, First, Last),
    \+ nsubset(First, Last).

grows(Next, Set, Next) :- set_subset(Set, Next).

% One post, and then a wake-up for each variable.
bind_one_by_one(N) :-
    length(Xs, N),
    foldl(and_outside(S), Xs, true, Formula),
    clpset(Formula),
    foldl(number_it, Xs, 1, _),
    \+ set_in(N, S).

number_it(I, I, Next) :- Next is I + 1.

% add/4 of docs/clpset.md
add(Book, Name, Date, Book1) :-
    dom(Book, Known), Name nin Known, un(Book, {[Name,Date]}, Book1).

add_name(Name, Book, Book1) :- add(Book, Name, today, Book1).

book_unknown_start(N) :-
    numlist(1, N, Names),
    foldl(add_name, Names, _, Book),
    \+ add_name(1, Book, _).

book_unknown_names(N) :-
    length(Names, N),
    foldl(add_name, Names, {}, _),
    Names = [First|_],
    last(Names, Last),
    First \= Last.

book_formula(N) :-
    numlist(1, N, Names),
    foldl(and_add, Names, _-true, Book-Formula),
    clpset(Formula),
    \+ add_name(1, Book, _).

and_add(Name, Book-Formula, Book1-(Formula & dom(Book, Known) & Name nin Known & un(Book, {[Name,today]}, Book1))).

% Symbolic execution: N steps of a lock table, from any state, with unknown inputs. It stays a function.

machine_calls(N) :-
    machine(N, Table, Constraints),
    maplist(clpset, Constraints),
    \+ npfun(Table).

machine_formula(N) :-
    machine(N, Table, Constraints),
    foldl([C, F, F & C]>>true, Constraints, true, Formula),
    clpset(Formula),
    \+ npfun(Table).

machine(N, Table, [pfun(Start)|Constraints]) :-
    numlist(1, N, Steps),
    foldl(machine_step, Steps, Start-Constraints, Table-[]).

machine_step(I, T0-Cs0, T-Cs) :-
    (   I mod 3 =\= 0
    ->  Cs0 = [dom(T0, Held), Lock nin Held, un(T0, {[Lock,_Owner]}, T)|Cs]
    ;   Cs0 = [dom(T0, Held), Lock in Held, dares({Lock}, T0, T)|Cs]
    ).

% Type inference for \x1 … \xN. x1, with the environment as a function to unknown types

typing(N) :-
    numlist(1, N, Names),
    foldl([X, Body, lambda(X, Body)]>>true, Names, var(N), Term),
    type({}, Term, (Argument -> Rest)),
    result_type(Rest, Result),
    Result == Argument.

type(Env, var(X), T) :- apply(Env, X, T).
type(Env, lambda(X, Body), (A -> B)) :- oplus(Env, {[X,A]}, Env1), type(Env1, Body, B).

result_type(T, Result) :- ( nonvar(T), T = (_ -> Rest) -> result_type(Rest, Result) ; Result = T ).
