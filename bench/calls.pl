:- module(bench_calls, [bench_calls/1, bench_posts/1]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../prolog/clpset').
:- use_module(report).

/** <module> The cost of one call of library(clpset), on ground terms and on variables
*/

ground_call(un)     :- un({1,2}, {2,3}, _).
ground_call(dom)    :- dom({[a,1],[b,2]}, _).
ground_call(comp)   :- comp({[a,1],[b,2]}, {[1,x],[2,y]}, _).
ground_call(oplus)  :- oplus({[a,1],[b,2]}, {[a,3]}, _).
ground_call(pfun)   :- pfun({[a,1],[b,2]}).
ground_call(set_in) :- set_in(b, {a,b,c}).
ground_call(nin)    :- nin(d, {a,b,c}).

%!  bench_calls(+Options:list) is det.

bench_calls(Options) :-
    sized(Options, 1000, 200000, Calls),
    heading("calls: small ground calls, best of 3 loops of ~D, loop included (expected: 2)", [Calls]),
    row('', ['us each']),
    forall(clause(ground_call(Name), _),
           ( best_cpu_ms(3, forall(between(1, Calls, _), ground_call(Name)), Ms),
             at_most(2, Ms * 1000 / Calls, Each),
             row(Name, [Each])
           )).

% The second argument keeps the variables alive, so that the store really grows.
post(nin, S)            :- nin(a, S).
post(neq, X-Y)          :- neq(X, Y).
post(un, A-B-C)         :- un(A, B, C).
post('dom and nin', R)  :- dom(R, D), nin(a, D).

%!  bench_posts(+Options:list) is det.

bench_posts(Options) :-
    sized(Options, [10, 100, 1000], [1000, 10000, 100000], Counts),
    heading("posts: us for each of n independent constraints (linear time keeps a row flat)", []),
    append(Counts, ['last/first'], Columns),
    row('', Columns),
    forall(clause(post(Name, _), _),
           ( maplist(post_cost(Name), Counts, Costs),
             Costs = [First|_],
             last(Costs, Last),
             at_most(3, Last / First, Growth),
             append(Costs, [Growth], Cells),
             row(Name, Cells)
           )).

post_cost(Name, Count, Each) :-
    length(Variables, Count),
    best_cpu_ms(2, maplist(post(Name), Variables), Ms),
    Each is Ms * 1000 / Count.
