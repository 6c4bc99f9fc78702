:- module(bench_finite_problems, [problem/2]).
:- use_module(library(lists)).

/** <module> The finite problems, and their model-labelled results, which the peers confirm
*/

%!  problem(?Problem, ?Expected) is nondet.
%
%   Expected is `sat`, `unsat` or the number of solutions. The name of Problem is its family.

problem(steiner(5, 2), 30).
problem(steiner(6, 4), 720).
problem(steiner(6, 5), unsat).
problem(steiner(7, 7), sat).
problem(steiner(9, 12), sat).
problem(steiner(13, 26), sat).
problem(golfers(3, 3, 2), 216).
problem(golfers(3, 3, 3), sat).
problem(golfers(4, 4, 3), sat).
problem(golfers(5, 3, 5), sat).
problem(golfers(2, 2, 4), unsat).
problem(partition(12), 58).
problem(partition(32), sat).
problem(partition(18), unsat).
problem(cover(20, 12, 4), 2).
problem(cover(60, 40, 14), sat).
problem(cover(60, 40, 13), unsat).
problem(colour(Style, Graph), Expected) :-
    member(Style, [function, relational, listed]),
    member(Graph-Expected, [planted(10)-192, planted(30)-sat, planted(100)-sat, dense(30)-unsat]).
problem(queens(Style, N), Expected) :-
    member(Style, [function, listed]),
    member(N-Expected, [3-unsat, 6-4, 8-92, 12-sat, 20-sat]).
problem(sudoku(Style, Grid), Expected) :-
    member(Style, [function, listed]),
    member(Grid-Expected, [easy-1, hard-sat, wrong-unsat]).
problem(send_more(1), 1).
problem(send_more(2), unsat).
problem(zebra(false), 1).
problem(zebra(true), unsat).
problem(isomorphism(10, same), 1).
problem(isomorphism(30, same), sat).
problem(isomorphism(10, swapped), unsat).
problem(hamming(3, 4, 2), 1248).
problem(hamming(8, 6, 3), sat).
problem(hamming(16, 7, 3), sat).
problem(hamming(5, 5, 3), unsat).
problem(knapsack(10, 464), 1).
problem(knapsack(25, 1826), sat).
problem(knapsack(25, 1827), unsat).
problem(schur(13, 3), 18).
problem(schur(14, 3), unsat).
problem(schur(40, 4), sat).
