/*  Odd Prolog terms cross to Rust and back unchanged, or are refused with a type error.
*/
:- module(test_core_conversion, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../../prolog/clpset').
:- use_module('../../prolog/setlog/core', [solve/5]).
:- use_module('../../prolog/setlog/syntax/vocabulary', [constraint/2]).
:- use_module(fuzzing).

code(Code) :-
    one_of([0-0, 1-127, 0'a-0'b, 128-255, 0x100-0xD7FF, 0xE000-0xFFFF, 0x10000-0x10FFFF], Low-High),
    random_between(Low, High, Code).

leaf(atom, Atom) :- some(0-30, code, Codes), atom_codes(Atom, Codes).
leaf(string, String) :- some(0-30, code, Codes), string_codes(String, Codes).
leaf(symbol, Symbol) :- one_of([[], '[]', '[|]', (','), ('|'), (/), '', "", "[]", "{}", cp, int, a, "a"], Symbol).
leaf(integer, N) :-
    one_of([0, 7, 31, 32, 56, 62, 63, 64, 65, 128, 2000], Bits),
    random_between(-1, 1, Offset),
    one_of([-1, 1], Sign),
    N is Sign * (2^Bits + Offset).
leaf(float, F) :-
    one_of([0.0, -0.0, 1.0, 0.1, 5.0e-324, 1.0e308, 2.0**63, inf, -inf, nan], Expression),
    F is Expression.

% A term without sets, so that it has one spelling. Shared are subterms that it may use.
odd_term(Depth, Shared, Term) :-
    (   Depth =:= 0 -> Kinds = [leaf] ; Kinds = [leaf, leaf, shared, list, open_list, compound, operator] ),
    one_of(Kinds, Kind),
    Less is Depth - 1,
    shape(Kind, odd_term(Less, Shared), Shared, Term).

shape(leaf, _, _, Term) :-
    one_of([atom, string, symbol, integer, float], Kind),
    leaf(Kind, Term).
shape(shared, _, Shared, Term) :-
    one_of(Shared, Term).
shape(list, Part, _, List) :-
    some(0-3, Part, List).
shape(open_list, Part, _, List) :-
    some(1-3, Part, Items),
    call(Part, Tail),
    append(Items, Tail, List).
shape(compound, Part, _, Term) :-
    leaf(atom, Atom),
    one_of([Atom, f, '[]', '[|]', '$VAR', '$setlog variable', -, (',')], Name),
    some(0-4, Part, Arguments),
    compound_name_arguments(Term, Name, Arguments).
shape(operator, Part, _, Term) :-
    some(2-2, Part, [A,B]),
    one_of([(A,B), A/B, A\B, (A|B), A:B, A:B/A, A-B, (A & B), (A or B), A+B, {}(A,B)], Term).

ground_term(Term) :-
    odd_term(2, [a], Shared),
    odd_term(3, [Shared], Term).

expect(Goal) :-
    (   call(Goal) -> true ; throw(expected(Goal)) ).

round_trip :-
    odd_term(2, [a], Shared),
    odd_term(4, [Shared, _, _], Term),
    copy_term(Term, Before),
    expect(( set_eq(Back, Term), Back == Term, Term =@= Before )).

as_members :-
    some(0-5, ground_term, Items),
    sort(Items, Members),
    length(Members, Count),
    set_list(Set, Items),
    expect(set_ordset(Set, Members)),
    expect(( set_ordset(Set, Back), Back == Members )),
    expect(size(Set, Count)),
    expect(( un(Set, Set, Same), Same == Set )),
    forall(member(Item, Items), expect(set_in(Item, Set))).

through_the_store :-
    ground_term(Term),
    ground_term(Other),
    X neq Term,
    copy_term(X, Copy, Goals),
    maplist(call, Goals),
    expect(\+ X = Term),
    expect(\+ Copy = Term),
    expect(( Other == Term ; X = Other )).

foreign(1r3).
foreign(_{key: 1}).
foreign(Stream) :- current_output(Stream).
foreign(Trie) :- trie_new(Trie).

refused :-
    findall(Each, foreign(Each), All),
    one_of(All, Foreign),
    odd_term(3, [Foreign], Around),
    catch(( set_eq(_, [Around, Foreign]), fail ), error(type_error(setlog_term, _), _), true).

% Words of the language, with arguments of any kind.
garbled(0, Vars, Term) :-
    !,
    (   maybe(0.2) -> shape(leaf, _, _, Term) ; one_of([a, 0, 1, 2, {}, [], true|Vars], Term) ).
garbled(Depth, Vars, Term) :-
    (   maybe(0.3)
    ->  findall(N/A, constraint(N, A), Words)
    ;   Words = [ (&)/2, (or)/2, (neg)/1, (implies)/2, (in)/2, (=)/2, {}/1, {}/1, (',')/2, (/)/2, (:)/2,
                  '[|]'/2, (with)/2, cp/2, int/2, ris/2, ris/3, ris/5, foreach/2, foreach/4, exists/2,
                  nforeach/2, forall/2, let/3, delay/2, call/1, (+)/2, (*)/2, (mod)/2, (-)/1
                ]
    ),
    one_of(Words, Name/Arity),
    some(Arity-Arity, garbled_part(Depth, Vars), Arguments),
    Term =.. [Name|Arguments].

garbled_part(Depth, Vars, Term) :-
    random_between(1, Depth, Drop),
    Less is Depth - Drop,
    garbled(Less, Vars, Term).

answered_or_refused :-
    garbled(4, [_, _, _], Goal),
    catch(ignore(solve(Goal, [], 200, _, _)),
          error(Formal, _),
          (   Formal = rust_error(_) -> throw(Formal-Goal) ; true )).

:- begin_tests(conversion).

test(round_trip, Failing == []) :-
    failing_seeds(1500, round_trip, Failing).
test(as_members, Failing == []) :-
    failing_seeds(400, as_members, Failing).
test(through_the_store, Failing == []) :-
    failing_seeds(400, through_the_store, Failing).
test(blobs_dicts_and_rationals, Failing == []) :-
    failing_seeds(100, refused, Failing).
test(garbled_goals, Failing == []) :-
    failing_seeds(2000, answered_or_refused, Failing).
% SWI-Prolog 10 refuses to make such an atom.
test(half_a_surrogate_pair, [ condition(catch(atom_codes(_, [0xD800]), error(_, _), fail)),
                              error(type_error(setlog_term, _))
                            ]) :-
    atom_codes(Atom, [0xD800]),
    set_eq(_, Atom).
test(the_empty_list_as_a_name, error(type_error(setlog_term, _))) :-
    compound_name_arguments(Term, [], [a]),
    set_eq(_, Term).
test(long_text) :-
    format(atom(Atom), "~`\u03BBt~*|", [200000]),
    atom_string(Atom, String),
    set_eq(Back, Atom-String),
    Back == Atom-String.

:- end_tests(conversion).
