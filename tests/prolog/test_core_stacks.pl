/*  No term within the limits exhausts what Prolog has set aside for foreign code: its C stack, or
    its buffers for text.
*/
:- module(test_core_stacks, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(yall)).
:- use_module('../../prolog/clpset').
:- use_module('../../prolog/setlog', [setlog/1]).
:- use_module('../../prolog/setlog/core').
:- use_module(command_line, [checkout_file/2, run_program/4]).
:- use_module(nesting).

:- meta_predicate on_small_stack(0).

on_small_stack(Goal) :-
    thread_create(Goal, Thread, [c_stack(262144)]),
    thread_join(Thread).

% Each foreign predicate, on a term T that holds the variable X.
takes(T, X, ( set_in(T, S), X = a, copy_term(S, _, [_|_]) )).
takes(T, X, ( X = a, size({T/{}}, 1) )).
takes(T, X, ( X = a, closure({[a,T]}, C), C == {[a,T]} )).
takes(T, _, ( setlog(Y = T), Y == T )).
takes(T, _, ( Y neq T, residuals(Y, [_|_]) )).
takes(T, _, decide(T nin _, [], inf, sat)).
takes(T, X, ( X = a, witness(T nin _, [], inf, sat) )).
takes(T, _, smt2(T in {}, [], inf, unsat, _)).
takes(T, _, lower(T nin _, [], _)).
takes(T, _, disequation_kinds([T neq a], [_])).
takes(T, _, ( elements_set([T], Set), set_elements(Set, [Member], {}), Member == T )).
% The search is dropped by the cut, and the store by the collector.
takes(T, _, ( set_in(Y, {T,a,b}), !, nonvar(Y) )).
takes(T, _, ( \+ \+ nin(T, _), garbage_collect, garbage_collect_atoms )).

text(string, N, Text) :- number_string(N, Text).
text(latin_atom, N, Text) :- atom_concat('\xe9\', N, Text).
text(wide_atom, N, Text) :- atom_concat('\x3b1\', N, Text).
text(wide_string, N, Text) :- string_concat("\x3b1\", N, Text).
text(large_integer, N, Integer) :- Integer is 10^20 + N.
text(wide_name, N, Term) :- Term =.. ['\x3b1\', N].

:- begin_tests(c_stack).

test(deep_term, forall(( member(Kind, [compound, set, list]), nth_clause(takes(_, _, _), _, Clause) ))) :-
    clause(takes(Term, X, Goal), true, Clause),
    wrapped(1990, nest(Kind), X, Term),
    on_small_stack(Goal).
test(deep_formula) :-
    wrapped(1990, [Inner, neg(Inner)]>>true, X = a, Formula),
    on_small_stack(( clpset(Formula), X == a )).
test(deep_expression) :-
    wrapped(1990, [Inner, Inner + 1]>>true, 0.5, Sum),
    on_small_stack(( set_is(X, Sum), X == 1990.5 )).
% With no limit, the C library gives a thread less than it usually does.
test(ulimit, [forall(member(Limit, [unlimited, 512])), Ran == ran(0, "", "")]) :-
    current_prolog_flag(executable, Prolog),
    checkout_file('prolog/clpset.pl', Library),
    Goal = "numlist(1, 1990, L), foldl([_,I,{I}]>>true, L, X, T), G = (set_in(T, _), X = a),
            \\+ \\+ G, thread_create(G, Id), thread_join(Id)",
    run_program(path(sh), ['-c', 'ulimit -s "$0" 2>/dev/null; exec "$@"', Limit,
                           Prolog, '-f', none, '--no-packs', '-g', Goal, '-t', halt, Library], [], Ran).

:- end_tests(c_stack).

:- begin_tests(texts).

% Prolog has room for 2^20 buffers.
test(over_a_million, forall(text(Kind, 1, _))) :-
    text(Kind, 1, Text),
    length(Texts, 1100000),
    maplist(=(Text), Texts),
    set_eq(Copy, Texts),
    Copy == Texts.
test(atoms_that_were_written_are_collected) :-
    statistics(atoms, Before),
    forall(between(1, 20000, N), ( text(wide_atom, N, Atom), set_eq(_, Atom) )),
    set_prolog_gc_thread(false),
    garbage_collect,
    garbage_collect_atoms,
    statistics(atoms, After),
    assertion(After - Before < 10000).
test(a_blob_names_no_compound, error(type_error(setlog_term, _))) :-
    trie_new(Blob),
    compound_name_arguments(Term, Blob, [a]),
    set_eq(_, Term).

:- end_tests(texts).
