% Deeply nested terms.
:- module(nesting, [wrapped/4, nest/3]).

:- meta_predicate wrapped(+, 2, ?, -).

wrapped(0, _, Term, Term) :- !.
wrapped(Times, Wrap, Inner, Term) :-
    call(Wrap, Inner, Outer),
    Fewer is Times - 1,
    wrapped(Fewer, Wrap, Outer, Term).

nest(compound, T, f(T)).
nest(set, T, {T}).
nest(list, T, [T]).
nest(shared, T, f(T, T)).
nest(shared_set, T, {[T,T]}).
