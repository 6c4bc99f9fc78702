:- module(setlog_signatures,
          [ constraint_signature/2,     % +Goal, -Signature
            constraint_signature_named/2, % ?Name, -Signature
            library_signature/1         % ?Signature
          ]).
:- use_module('../syntax/vocabulary', [constraint/5]).

/** <module> The types of the built-in constraints and of the standard library

A negated constraint (`nun`, `ndom`...) has the type of the plain one.  The
pseudo-type value(int) is an arithmetic expression, list(T) a list of any length.
*/

%!  constraint_signature(+Goal, -Signature) is semidet.
%
%   Signature is Goal with a fresh instance of its type for each argument.

constraint_signature(Goal, Signature) :-
    functor(Goal, Name, Arity),
    constraint_signature_named(Name, Signature),
    functor(Signature, _, Arity),
    !.

%!  constraint_signature_named(+Name, -Signature) is nondet.

constraint_signature_named(Name, Signature) :-
    constraint(Name, Arity, Plain, _, _),
    length(Types, Arity),
    argument_types(Plain, Types),
    Signature =.. [Name|Types].

argument_types(=,         [T, T]).
argument_types(in,        [T, set(T)]).
argument_types(set,       [set(_)]).
argument_types(pair,      [_]).
argument_types(un,        [set(T), set(T), set(T)]).
argument_types(inters,    [set(T), set(T), set(T)]).
argument_types(diff,      [set(T), set(T), set(T)]).
argument_types(sdiff,     [set(T), set(T), set(T)]).
argument_types(subset,    [set(T), set(T)]).
argument_types(ssubset,   [set(T), set(T)]).
argument_types(disj,      [set(T), set(T)]).
argument_types(rel,       [set([_,_])]).
argument_types(pfun,      [set([_,_])]).
argument_types(pfun,      [set([_,_]), value(int)]).
argument_types(dom,       [set([T,_]), set(T)]).
argument_types(dompf,     [set([T,_]), set(T)]).
argument_types(ran,       [set([_,U]), set(U)]).
argument_types(comp,      [set([T,U]), set([U,V]), set([T,V])]).
argument_types(comppf,    [set([T,U]), set([U,V]), set([T,V])]).
argument_types(inv,       [set([T,U]), set([U,T])]).
argument_types(id,        [set(T), set([T,T])]).
argument_types(dres,      [set(T), set([T,U]), set([T,U])]).
argument_types(drespf,    [set(T), set([T,U]), set([T,U])]).
argument_types(dares,     [set(T), set([T,U]), set([T,U])]).
argument_types(rres,      [set([T,U]), set(U), set([T,U])]).
argument_types(rares,     [set([T,U]), set(U), set([T,U])]).
argument_types(rimg,      [set([T,U]), set(T), set(U)]).
argument_types(oplus,     [set([T,U]), set([T,U]), set([T,U])]).
argument_types(apply,     [set([T,U]), T, U]).
argument_types(applyTo,   [set([T,U]), T, U]).
argument_types(size,      [set(_), value(int)]).
argument_types(smin,      [set(int), int]).
argument_types(smax,      [set(int), int]).
argument_types(sum,       [set(int), value(int)]).
argument_types(integer,   [_]).
argument_types(is_atom,   [_]).
argument_types(is_string, [_]).
argument_types(labeling,  [_]).
argument_types(is,        [value(int), value(int)]).
argument_types(<,         [value(int), value(int)]).
argument_types(=<,        [value(int), value(int)]).
argument_types(=:=,       [value(int), value(int)]).

%!  library_signature(?Signature) is nondet.

library_signature(binters(set(set(T)), set(T))).
library_signature(bun(set(set(T)), set(T))).
library_signature(dint_to_set(int, int, set(int))).
library_signature(eq(T, T)).
library_signature(int_to_set(set(int), set(int))).
library_signature(list_to_set(list(T), set(T))).
library_signature(closure(set([T,T]), set([T,T]))).
library_signature(powerset(set(T), set(set(T)))).
library_signature(set_to_list(set(T), list(T))).
library_signature(extract(set(int), list(T), list(T))).
library_signature(drop(int, list(T), list(T))).
library_signature(filter(list(T), set(T), list(T))).
library_signature(prefix(list(T), list(T))).
library_signature(sublist(list(T), list(T))).
library_signature(take(int, list(T), list(T))).
library_signature(set_sum(set([T,int]), set(T), int)).
library_signature(set_label(_)).
library_signature(set_count(_, int)).
library_signature(seq(set([int,_]))).
library_signature(len(set([int,_]), value(int))).
library_signature(head(set([int,T]), T)).
library_signature(last(set([int,T]), T)).
library_signature(tail(set([int,T]), set([int,T]))).
library_signature(front(set([int,T]), set([int,T]))).
library_signature(add(set([int,T]), T, set([int,T]))).
library_signature(concat(set([int,T]), set([int,T]), set([int,T]))).
library_signature(list_to_seq(list(T), set([int,T]))).
library_signature(seq_to_list(set([int,T]), list(T))).
