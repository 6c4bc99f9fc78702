% The examples of Cristiá, Rossi and Frydman, "Adding Partial Functions to Constraint
% Logic Programming with Sets", as printed there.
:- encoding(utf8).
:- use_module(library(plunit)).
:- use_module('../../prolog/setlog').
:- use_module(language).

in_dialect(Goal, Result) :-
    findall(First, once(rsetlog(Goal, 20000, _, First, [dialect(clppf)])), [Result]).

:- begin_tests(paper, [setup(fresh_start)]).

satisfiable({1,2|X} = {1|_} & 2 nin X).
satisfiable(inters(_, _, T) & size(T, N) & N =< 2).
satisfiable(comp({[1,b]}, _, {[1,a]})).
satisfiable(ran(X, {1}) & un(X, _, _) & pfun(X, 5)).

unsatisfiable(ran(F, {1}) & dom(F, {})).
unsatisfiable(dom({[a,1]}, {b})).
unsatisfiable(apply(F, X, _) & dom(F, D) & X nin D).
unsatisfiable(dom(R, D) & R neq {} & un(D, _, Z) & disj(D, Z)).
unsatisfiable(dom(R, D) & D neq {} & un(D, _, Z) & disj(D, Z) & pfun(R, 5)).
unsatisfiable(dom(X, D1) & dom(X, D2) & D1 neq D2).
unsatisfiable(ran(X, RX) & RX neq {} & disj(X, Z) & un(X, _, Z)).
unsatisfiable(dom(X, DX) & size(X, N) & size(DX, M) & N neq M).
unsatisfiable(comp({[a,1]}, _, Z) & dom(Z, DZ) & a nin DZ & Z neq {}).
unsatisfiable(un(X, Y, Z) & dom(X, D) & dom(Y, D) & dom(Z, DZ) & D neq DZ).
unsatisfiable(ran(X, {1}) & ran(Y, {1,2}) & dom(X, D) & dom(Y, D) & disj(X, Y)).

% Theorem 1: each operator and its definition give the same result.
definition(ndres(A, R, S), S, dres(A, R, B) & diff(R, B, T), T).
definition(nrres(B, R, S), S, rres(B, R, A) & diff(R, A, T), T).
definition(dres(A, R, S), S, dom(R, DR) & dom(T, DT) & inters(A, DR, DT) & subset(T, R), T).
definition(rres(B, R, S), S, pfun(R) & un(T, U, R) & ran(T, RT) & ran(R, RR) & inters(B, RR, RT) &
                             ran(U, RU) & disj(RT, RU), T).
definition(rimg(B, R, S), S, dres(B, R, RB) & ran(RB, T), T).
definition(oplus(R, S, U), U, un(RS, S, T) & ndres(DS, R, RS) & dom(S, DS), T).
definition(id(A, S), S, dom(T, A) & ran(T, A) & comp(T, T, T), T).

test(satisfiable, [forall(satisfiable(Goal)), R == success]) :-
    in_dialect(Goal, R).
test(unsatisfiable, [forall(unsatisfiable(Goal)), R == failure]) :-
    in_dialect(Goal, R).
test(theorem_1, [forall(definition(Operator, S, Definition, T)), Same-Different == success-failure]) :-
    in_dialect(Operator & Definition & S = T & S neq {}, Same),
    in_dialect(Operator & Definition & S neq T, Different).
test(domain, D == {a,b,c}) :-
    setlog(dom({[a,1],[b,2],[c,1]}, D), 5000, [], success, [dialect(clppf)]).
test(empty_range, D-R-Constraints == {}-{}-[X neq 1]) :-
    once(setlog(inters({X}, {1}, D) & dom(R, D) & ran(R, {}), 5000, Constraints, success, [dialect(clppf)])).
test(shapes_of_a_function, Count == 3) :-
    aggregate_all(count, setlog(pfun(_, 2), _), Count).

test(relations_outside_the_dialect, R == success) :-
    verdict(dom({[a,1],[a,2]}, _), R).
test(dialect_as_a_command, [cleanup(fresh_start), R == failure]) :-
    setlog(dialect(clppf)),
    verdict(dom({[a,1],[a,2]}, _), R).
test(dialect_in_clause_bodies, [cleanup(fresh_start), Found == [{[b,2]}, {[b,2]}]]) :-
    program([ (without(A, R, S) :- ndres(A, R, S)),
              without_all([], R, R),
              (without_all([X|Xs], R, S) :- without({X}, R, T) & without_all(Xs, T, S))
            ]),
    findall(S, ( member(Goal, [without({a}, {[a,1],[b,2]}, S), without_all([a], {[a,1],[b,2]}, S)]),
                 setlog(Goal, 5000, _, success, [dialect(clppf)])
               ),
            Found).

:- end_tests(paper).
