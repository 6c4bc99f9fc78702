:- module(setlog_standard,
          [ standard_clause/2,          % ?Head, ?Body
            common_name/1,              % ?Name/Arity
            constraint_name/2,          % ?Constraint, ?Goal
            standard_predicate/1        % ?Name/Arity
          ]).

/** <module> The standard library, which is loaded when a goal first needs it
*/

:- use_module(library(lists), [member/2]).
:- use_module('../syntax/ops').
:- use_module('../finite/label', [set_count/2, set_label/1, set_label/2]).
:- use_module('../finite/sums', [sum_formula/4]).
:- use_module(sequences).

%!  standard_clause(?Head, ?Body) is nondet.

standard_clause(Head, Body) :-
    definition(Head, Body).
standard_clause(Head, Body) :-
    sequence_clause(Head, Body).

%!  constraint_name(?Constraint, ?Goal) is nondet.
%
%   Goal is the library's name for a Constraint of the core.

constraint_name('$closure'(R, Closure), closure(R, Closure)).
constraint_name('$powerset'(Set, Subsets), powerset(Set, Subsets)).

%!  standard_predicate(?Predicate) is nondet.

standard_predicate(Predicate) :-
    member(Predicate,
           [ binters/2, bun/2, dint_to_set/3, eq/2, int_to_set/2, list_to_set/2, powerset/2,
             set_to_list/2, extract/3, drop/3, filter/3, prefix/2, sublist/2, take/3,
             n_powerset/2, n_applyTo/3, n_comppf/3, n_drespf/3
           ]).
standard_predicate(Predicate) :-
    common_name(Predicate).

%!  common_name(?Predicate) is nondet.
%
%   {log} has no such Predicate, so a program that defines it has no thought of ours.

common_name(Predicate) :-
    member(Predicate, [closure/2, n_closure/2, set_count/2, set_label/1, set_label/2, set_sum/3]).
common_name(Predicate) :-
    sequence_operator(Predicate).

% definition(?Head, ?Body). A program may redefine any predicate here, so none
% calls another except a helper, whose name starts with `$`.

definition(bun(Sets, Union),
           foreach(Set in Sets, set(Set)) &
           Union is ris(Set in Sets, [X], X in Set, X)).
definition(binters(Sets, Common),
           Sets neq {} & foreach(Set in Sets, set(Set)) &
           Common is ris(Set in Sets, [X], X in Set & foreach(Other in Sets, X in Other), X)).
definition(Goal, Constraint) :-
    constraint_name(Constraint, Goal).
definition(n_closure(R, Other), neg '$closure'(R, Other)).
definition(n_powerset(Set, Other), neg '$powerset'(Set, Other)).
definition(int_to_set(Interval, Set), Set is ris(X in Interval, [], integer(X), X)).
definition(dint_to_set(Low, High, Set), Set is ris(X in int(Low, High), [], true, X)).
definition(eq(A, B), prolog_call(unify_with_occurs_check(A, B))).
definition(list_to_set([], {}), true).
definition(list_to_set([X|Xs], {X/Set}), list_to_set(Xs, Set)).
definition(set_to_list({}, []), true).
definition(set_to_list({X/Set}, [X|Xs]), X nin Set & set_to_list(Set, Xs)).

definition(extract(Positions, List, Items), set(Positions) & '$extract'(List, 1, Positions, Items)).
definition(drop(0, List, List), true).
definition(drop(N, [_|Xs], Rest), N > 0 & M is N - 1 & drop(M, Xs, Rest)).
definition(take(0, _, []), true).
definition(take(N, [X|Xs], [X|Ys]), N > 0 & M is N - 1 & take(M, Xs, Ys)).
definition(filter([], Set, []), set(Set)).
definition(filter([X|Xs], Set, [X|Ys]), X in Set & filter(Xs, Set, Ys)).
definition(filter([X|Xs], Set, Ys), X nin Set & filter(Xs, Set, Ys)).
definition(prefix(Prefix, List), '$prefix'(Prefix, List)).
definition(sublist(Part, List), '$prefix'(Part, List)).
definition(sublist([X|Xs], [_|List]), sublist([X|Xs], List)).

definition(set_sum(F, Set, Sum), Formula) :-
    sum_formula(F, Set, Sum, Formula).
definition(set_label(Term), prolog_call(setlog_standard:set_label(Term))).
definition(set_label(Options, Term), prolog_call(setlog_standard:set_label(user:Options, Term))).
definition(set_count(Term, Count), prolog_call(setlog_standard:set_count(Term, Count))).

definition(n_applyTo(R, X, Y), neg applyTo(R, X, Y)).
definition(n_comppf(F, G, H), neg comppf(F, G, H)).
definition(n_drespf(A, F, G), neg drespf(A, F, G)).

definition('$prefix'([], _), true).
definition('$prefix'([X|Xs], [X|Ys]), '$prefix'(Xs, Ys)).
definition('$extract'([], _, _, []), true).
definition('$extract'([X|Xs], N, Positions, [X|Ys]),
           N in Positions & M is N + 1 & '$extract'(Xs, M, Positions, Ys)).
definition('$extract'([_|Xs], N, Positions, Ys),
           N nin Positions & M is N + 1 & '$extract'(Xs, M, Positions, Ys)).
