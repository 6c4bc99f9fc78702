:- module(property_values,
          [ set_of/2, sublist_of/2, type_values/2, takes/2, negated_name/2, true_of/1, result/2,
            has_result/1, unspecified/0, specified_negation/1
          ]).

/** <module> Values, and what each constraint says of them

A set is listed(Members), sorted and without repeats. Other values are themselves.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(setlog), [op(_,_,_)]).

%!  unspecified
%
%   Gives up on an assignment about which the documentation is silent, or that needs an endless search.
unspecified :-
    throw(unspecified).

set_of(Values, listed(Members)) :-
    sort(Values, Members).

sublist_of([], []).
sublist_of([X|Xs], Sublist) :-
    sublist_of(Xs, Rest),
    ( Sublist = Rest ; Sublist = [X|Rest] ).

%!  type_values(+Type, -Values) is semidet.
%
%   Fails if Type has infinitely many.
type_values(colour, [green, red]).
type_values(option, [nil, some(green), some(red)]).
type_values([First, Second], Pairs) :-
    type_values(First, Xs),
    type_values(Second, Ys),
    findall([X,Y], ( member(X, Xs), member(Y, Ys) ), Pairs).
type_values(set(Type), Sets) :-
    type_values(Type, Values),
    findall(Set, ( sublist_of(Values, Some), set_of(Some, Set) ), Sets).

%!  takes(?Name, ?Kinds)
%
%   A constraint and its negation are both false unless the arguments are of these kinds.
takes(=, [value, value]).
takes(in, [value, value]).
takes(set, [value]).
takes(pair, [value]).
takes(integer, [value]).
takes(un, [set, set, set]).
takes(inters, [set, set, set]).
takes(diff, [set, set, set]).
takes(sdiff, [set, set, set]).
takes(subset, [set, set]).
takes(ssubset, [set, set]).
takes(disj, [set, set]).
takes(size, [set, count]).
takes(sum, [set, count]).
takes(smin, [set, result]).
takes(smax, [set, result]).
takes(rel, [set]).
takes(pfun, [set]).
takes(dom, [set, set]).
takes(ran, [set, set]).
takes(inv, [set, set]).
takes(id, [set, set]).
takes(comp, [set, set, set]).
takes(dres, [set, set, set]).
takes(dares, [set, set, set]).
takes(rres, [set, set, set]).
takes(rares, [set, set, set]).
takes(rimg, [set, set, set]).
takes(oplus, [set, set, set]).
takes(apply, [set, value, value]).
takes(applyTo, [set, value, value]).
takes(dompf, [set, set]).
takes(ranpf, [set, set]).
takes(comppf, [set, set, set]).
takes(bun, [set, set]).
takes(closure, [set, set]).
takes(powerset, [set, set]).
takes(is, [result, number]).
takes(=:=, [number, number]).
takes(=\=, [number, number]).
takes(<, [number, number]).
takes(=<, [number, number]).
takes(>, [number, number]).
takes(>=, [number, number]).

negated_name(=, neq).
negated_name(in, nin).
negated_name(set, nset).
negated_name(pair, npair).
negated_name(integer, ninteger).
negated_name(un, nun).
negated_name(inters, ninters).
negated_name(diff, ndiff).
negated_name(subset, nsubset).
negated_name(disj, ndisj).
negated_name(size, nsize).
negated_name(rel, nrel).
negated_name(pfun, npfun).
negated_name(dom, ndom).
negated_name(ran, nran).
negated_name(inv, ninv).
negated_name(id, nid).
negated_name(comp, ncomp).
negated_name(dres, ndres).
negated_name(dares, ndares).
negated_name(rres, nrres).
negated_name(rares, nrares).
negated_name(rimg, nrimg).
negated_name(oplus, noplus).
negated_name(apply, napply).
negated_name(dompf, ndompf).

%!  true_of(+Constraint) is semidet.
%
%   The arguments of Constraint are values.
true_of(X = Y) :- !, X == Y.
true_of(X in Set) :- !, Set = listed(Members), ord_memberchk(X, Members).
true_of(set(X)) :- !, X = listed(_).
true_of(pair(X)) :- !, X = [_,_].
true_of(integer(X)) :- !, integer(X).
true_of(subset(listed(A), listed(B))) :- !, ord_subset(A, B).
true_of(ssubset(listed(A), listed(B))) :- !, ord_subset(A, B), A \== B.
true_of(disj(listed(A), listed(B))) :- !, ord_disjoint(A, B).
true_of(rel(R)) :- !, relation(R, _).
true_of(pfun(F)) :- !, function(F).
true_of(X is Y) :- !, X == Y.
true_of(X =:= Y) :- !, X =:= Y.
true_of(X =\= Y) :- !, X =\= Y.
true_of(X < Y) :- !, X < Y.
true_of(X =< Y) :- !, X =< Y.
true_of(X > Y) :- !, X > Y.
true_of(X >= Y) :- !, X >= Y.
true_of(Constraint) :-
    Constraint =.. [Name|Arguments],
    once(append(Inputs, [Given], Arguments)),
    Function =.. [Name|Inputs],
    result(Function, Result),
    Result == Given.

%!  specified_negation(+Constraint) is semidet.
%
%   Constraint is false. Its negation is then true, but the documentation leaves some sorts open.
specified_negation(X is _) :- !, number(X).
specified_negation(size(_, N)) :- !, integer(N).
specified_negation(sum(listed(Ns), N)) :- !, maplist(natural, Ns), integer(N).
specified_negation(smin(listed(Ns), N)) :- !, maplist(integer, [N|Ns]).
specified_negation(smax(listed(Ns), N)) :- !, maplist(integer, [N|Ns]).
specified_negation(_).

natural(N) :-
    integer(N),
    N >= 0.

has_result(Name) :-
    takes(Name, [set, _|_]),
    \+ memberchk(Name, [subset, ssubset, disj]).

%!  result(+Function, -Value) is semidet.
%
%   Function is a constraint without its last argument.
result(un(listed(A), listed(B)), listed(C)) :- ord_union(A, B, C).
result(inters(listed(A), listed(B)), listed(C)) :- ord_intersection(A, B, C).
result(diff(listed(A), listed(B)), listed(C)) :- ord_subtract(A, B, C).
result(sdiff(listed(A), listed(B)), listed(C)) :- ord_symdiff(A, B, C).
result(size(listed(A)), N) :- length(A, N).
result(sum(listed(A)), N) :- no_float(A), maplist(natural, A), sum_list(A, N).
result(smin(listed(A)), N) :- no_float(A), maplist(integer, A), min_list(A, N).
result(smax(listed(A)), N) :- no_float(A), maplist(integer, A), max_list(A, N).
result(dom(R), A) :- relation(R, Ps), all(X, member([X,_], Ps), A).
result(ran(R), A) :- relation(R, Ps), all(Y, member([_,Y], Ps), A).
result(inv(R), S) :- relation(R, Ps), all([Y,X], member([X,Y], Ps), S).
result(id(listed(A)), R) :- all([X,X], member(X, A), R).
result(comp(R, S), T) :-
    relation(R, Ps),
    relation(S, Qs),
    all([X,Z], ( member([X,Y], Ps), member([Y,Z], Qs) ), T).
result(dres(listed(A), R), S) :- relation(R, Ps), all([X,Y], ( member([X,Y], Ps), memberchk(X, A) ), S).
result(dares(listed(A), R), S) :- relation(R, Ps), all([X,Y], ( member([X,Y], Ps), \+ memberchk(X, A) ), S).
result(rres(R, listed(A)), S) :- relation(R, Ps), all([X,Y], ( member([X,Y], Ps), memberchk(Y, A) ), S).
result(rares(R, listed(A)), S) :- relation(R, Ps), all([X,Y], ( member([X,Y], Ps), \+ memberchk(Y, A) ), S).
result(rimg(R, A), B) :- result(dres(A, R), S), result(ran(S), B).
result(oplus(R, S), T) :- result(dom(S), A), result(dares(A, R), Kept), result(un(Kept, S), T).
result(apply(F, X), Y) :- function(F), result(applyTo(F, X), Y).
result(applyTo(R, X), Y) :- relation(R, Ps), findall(Image, member([X,Image], Ps), [Y]).
result(dompf(F), A) :- function(F), result(dom(F), A).
result(ranpf(F), A) :- function(F), result(ran(F), A).
result(comppf(F, G), H) :- function(F), function(G), result(comp(F, G), H).
result(bun(listed(Sets)), A) :- all(X, ( member(listed(Xs), Sets), member(X, Xs) ), A).
result(closure(R), C) :-
    result(comp(R, R), Steps),
    result(un(R, Steps), Longer),
    (   Longer == R -> C = R ; result(closure(Longer), C) ).
result(powerset(listed(A)), S) :-
    length(A, Size),
    (   Size > 4 -> unspecified ; all(listed(Some), sublist_of(A, Some), S) ).

no_float(Members) :-
    (   member(Member, Members), float(Member) -> unspecified ; true ).

all(Template, Goal, Set) :-
    findall(Template, Goal, Values),
    set_of(Values, Set).

relation(listed(Pairs), Pairs) :-
    forall(member(Pair, Pairs), Pair = [_,_]).

function(F) :-
    relation(F, Pairs),
    \+ nextto([X,_], [X,_], Pairs).
