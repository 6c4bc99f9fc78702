:- module(clpset,
          [ clpset/1, clpset/2, closure/2, set_post/1, set_reify/2, set_sum/3,
            set_eq/2, (neq)/2, set_in/2, (nin)/2, set/1, nset/1, pair/1, npair/1,
            un/3, nun/3, inters/3, ninters/3, diff/3, ndiff/3, sdiff/3, set_subset/2,
            nsubset/2, ssubset/2, disj/2, ndisj/2,
            rel/1, nrel/1, dom/2, ndom/2, ran/2, nran/2, inv/2, ninv/2, id/2, nid/2, comp/3,
            ncomp/3, dres/3, ndres/3, dares/3, ndares/3, rres/3, nrres/3, rares/3, nrares/3,
            rimg/3, nrimg/3, oplus/3, noplus/3,
            pfun/1, npfun/1, pfun/2, apply/3, napply/3, applyTo/3, dompf/2, ndompf/2,
            comppf/3, drespf/3,
            size/2, nsize/2, sum/2, smin/2, smax/2, set_integer/1, ninteger/1, set_is/2,
            set_lt/2, set_le/2, set_gt/2, set_ge/2, set_num_eq/2, set_num_neq/2, labeling/1
          ]).

:- use_module(setlog/core/compiled, []).
:- reexport(setlog/syntax/ops, except([op(_, _, !), op(_, _, naf), op(_, _, cneg)])).
:- reexport(clpset/convert).
:- reexport(setlog/finite/label).

/** <module> Constraints over finite sets, relations and partial functions

```
add(Book, Name, Date, Book1) :-
    dom(Book, Known), Name nin Known, un(Book, {[Name,Date]}, Book1).

?- dom(R, D), R = {[a,1]}.
D = {a}.

?- ran(F, {1}), dom(F, {}).
false.
```

A constraint fails if, together with those before it, it has no solution. What cannot be solved yet
stays on its variables and wakes when they are bound. The constraints are `nondet` because they choose
among the members of known sets; on ground inputs each is `semidet`. A variable is bound to a set only
once that set is ground, as Prolog's own =/2 on set terms stays syntactic. See docs/clpset.md.
*/

:- use_module(setlog/core,
              [conclude/2, defer/2, doubts/1, evaluate/2, is_handle/1, keep_apart/3, post/2, residuals/2,
               undecided_since/1]).
:- use_module(setlog/core/stores, [table_of/2]).
:- use_module(setlog/finite/sums, [sum_formula/4]).
:- use_module(clpset/expand, [expanded_call/2]).
:- autoload('setlog/finite/sharing', [share_bounds/1]).
:- autoload('setlog/core/handles', [handle_row/3]).
:- autoload('setlog/syntax/doubts', [doubt_lines/3]).
:- autoload('clpset/tables', [on_table/2]).
:- autoload('clpset/unfold', [unfolded_goal/2]).
:- autoload('setlog/syntax/vocabulary', [constraint/2]).
:- autoload(setlog, [setlog/1]).
:- autoload('setlog/program/options', [current_config/1, with_options/2]).

%!  clpset(+Formula) is nondet.
%
%   Posts any {log} formula. One post of a conjunction is quicker than one for each conjunct.
%
%   ```
%   ?- clpset(foreach(X in S, X > 0) & size(S, 2) & subset(S, int(0,2))), set_label([S]).
%   S = {1,2}.
%   ```

clpset(Formula) :-
    catch(post_or_warn(Formula), error(existence_error(constraint, _), _), setlog(Formula)).

%!  clpset(+Formula, +Options:list) is nondet.
%
%   As clpset/1, under {log}'s execution options, such as
%   mode(solver), `groundsol`, `fix_size` or int_solver(clpfd). Under mode(solver) and `fix_size`,
%   variables may be bound to sets that are not ground.

clpset(Formula, Options) :-
    catch(post_under(Options, Formula),
          error(existence_error(constraint, _), _),
          with_options(Options, setlog(Formula))).

post_under(Options, Formula) :-
    once(with_options(Options, current_config(Chosen))),
    (   ( memberchk(solver, Chosen) ; memberchk(fix_size, Chosen) )
    ->  Config = Chosen
    ;   Config = [closed_only|Chosen]
    ),
    doubts(Mark),
    post(Formula, Config),
    conclude(Formula, Config),
    warn_if_undecided(Mark).

%!  set_post(+Formula) is semidet.
%
%   Posts Formula without making a choice, now or later: `X in {a,b}` and `A or B` stay pending.
%   It fails if Formula by itself has no solution. It is solved together with the other constraints by the
%   next call that is not set_post/1 or set_reify/2, so a model takes no longer to build call by call.
%   Formula may call the predicates of the program that are not recursive and have no effects.
%
%   ```
%   ?- set_post(X in {1,2,3}), set_post(X = 1 or X > 2), set_label([max(X)], X).
%   X = 3 ;
%   X = 1.
%   ```

set_post(Formula) :-
    catch(defer(Formula, [closed_only]),
          error(existence_error(constraint, _), _),
          ( unfolded_goal(Formula, Unfolded), defer(Unfolded, [closed_only]) )).

%!  set_reify(+Formula, ?Truth) is semidet.
%
%   Truth is 1 if Formula holds, and 0 if `neg Formula` does. It is posted as by set_post/1.

set_reify(Formula, Truth) :-
    set_post(Truth in int(0,1) & (Truth = 1 & Formula or Truth = 0 & neg Formula)).

%!  closure(?R, ?Closure) is nondet.
%
%   Closure is the transitive closure of the relation R.

closure(R, Closure) :-
    constrain('$closure'(R, Closure)).

constrain(Constraint) :-
    evaluate(Constraint, Open),
    (   var(Open)
    ->  true
    ;   on_row(Constraint, Smaller)
    ->  post_or_warn(Smaller)
    ;   may_have_table(Constraint),
        on_table(Constraint, Rest)
    ->  (   Rest == true -> true ; post_or_warn(Rest) )
    ;   post_or_warn(Constraint)
    ).

% So that tables.pl is loaded only where it may apply.
may_have_table(Constraint) :-
    (   ( Constraint = oplus(Old, Added, _) ; Constraint = un(Old, Added, _) ),
        nonvar(Old),
        subsumes_term({[_,_]}, Added)
    ;   arg(_, Constraint, Function),
        table_of(Function, _)
    ),
    !.

% Of a handle, the solver needs only the pairs that start with a known key.
on_row(Pair in R, Pair in Row) :-
    pair_row(Pair, R, Row).
on_row(Pair nin R, Pair nin Row) :-
    pair_row(Pair, R, Row).
on_row(apply(F, X, Y), apply(Row, X, Y)) :-
    pair_row([X,Y], F, Row),
    pfun(F).
on_row(applyTo(R, X, Y), applyTo(Row, X, Y)) :-
    pair_row([X,Y], R, Row),
    rel(R).

pair_row(Pair, R, Row) :-
    is_handle(R),
    subsumes_term([_,_], Pair),
    Pair = [Key, _],
    handle_row(R, Key, Row).

post_or_warn(Formula) :-
    doubts(Mark),
    post(Formula, [closed_only]),
    warn_if_undecided(Mark).

warn_if_undecided(Mark) :-
    (   undecided_since(Mark)
    ->  print_message(warning, clpset(undecided))
    ;   true
    ).

:- multifile prolog:message//1, setlog_core:residual_goal/2.
:- multifile setlog_core:wants_stores/0, setlog_core:posted/1.

prolog:message(clpset(undecided)) -->
    { doubts([store(_, _, Slots, _)|_]),
      residuals(Slots, Constraints)
    ->  doubt_lines([], Constraints, Lines),
        atomic_list_concat(Lines, '\n', Why)
    ;   Why = ''
    },
    [ 'The pending set constraints could not be shown satisfiable.', nl, '~w'-[Why] ].

setlog_core:wants_stores :-
    current_predicate(clpfd:fd_degree/2).

setlog_core:posted(Stores) :-
    share_bounds(Stores).

setlog_core:residual_goal(quiet(Constraint), clpset:set_post(Constraint)) :-
    !.
setlog_core:residual_goal(Constraint, clpset:Goal) :-
    functor(Constraint, Name, Arity),
    (   exported_as(Constraint, Goal)
    ->  true
    ;   constraint(Name, Arity),
        current_predicate(clpset:Name/Arity)
    ->  Goal = Constraint
    ;   Goal = clpset(Constraint)
    ).

%   The constraints whose own names belong to Prolog or its libraries.
exported_as(A = B, set_eq(A, B)).
exported_as(X in S, set_in(X, S)).
exported_as(subset(A, B), set_subset(A, B)).
exported_as('$closure'(R, C), closure(R, C)).
exported_as(integer(X), set_integer(X)).
exported_as(X is E, set_is(X, E)).
exported_as(A < B, set_lt(A, B)).
exported_as(A =< B, set_le(A, B)).
exported_as(A > B, set_gt(A, B)).
exported_as(A >= B, set_ge(A, B)).
exported_as(A =:= B, set_num_eq(A, B)).
exported_as(A =\= B, set_num_neq(A, B)).

%!  set_eq(?A, ?B) is nondet.
%
%   A and B are the same value. Unlike =/2, which stays syntactic, it knows that `{a,b}` is `{b,a}`.

set_eq(A, B) :- constrain(A = B).

%!  neq(?A, ?B) is nondet.
%
%   A and B are different values.

A neq B :- ( keep_apart(neq, A, B) -> true ; constrain(A neq B) ).

%!  set_in(?X, ?Set) is nondet.
%
%   X is a member of Set.

set_in(X, S) :- constrain(X in S).

%!  nin(?X, ?Set) is nondet.
%
%   X is not a member of Set. This holds if Set is no set.

X nin S :- ( keep_apart(nin, X, S) -> true ; constrain(X nin S) ).

%!  set(?Term) is nondet.
%!  nset(?Term) is nondet.
%
%   Term is, or is not, a set.

set(S) :- constrain(set(S)).
nset(S) :- constrain(nset(S)).

%!  pair(?Term) is nondet.
%!  npair(?Term) is nondet.
%
%   Term is, or is not, a list of two items.

pair(P) :- constrain(pair(P)).
npair(P) :- constrain(npair(P)).

%!  un(?A, ?B, ?C) is nondet.
%!  nun(?A, ?B, ?C) is nondet.
%
%   C is, or is not, the union of A and B.

un(A, B, C) :- constrain(un(A, B, C)).
nun(A, B, C) :- constrain(nun(A, B, C)).

%!  inters(?A, ?B, ?C) is nondet.
%!  ninters(?A, ?B, ?C) is nondet.
%
%   C is, or is not, the intersection of A and B.

inters(A, B, C) :- constrain(inters(A, B, C)).
ninters(A, B, C) :- constrain(ninters(A, B, C)).

%!  diff(?A, ?B, ?C) is nondet.
%!  ndiff(?A, ?B, ?C) is nondet.
%
%   C is, or is not, A without the members of B.

diff(A, B, C) :- constrain(diff(A, B, C)).
ndiff(A, B, C) :- constrain(ndiff(A, B, C)).

%!  sdiff(?A, ?B, ?C) is nondet.
%
%   C has what is in just one of A and B.

sdiff(A, B, C) :- constrain(sdiff(A, B, C)).

%!  set_subset(?A, ?B) is nondet.
%!  nsubset(?A, ?B) is nondet.
%
%   Every member of A is in B, or some member is not.

set_subset(A, B) :- constrain(subset(A, B)).
nsubset(A, B) :- constrain(nsubset(A, B)).

%!  ssubset(?A, ?B) is nondet.
%
%   A is a subset of B, and not all of it.

ssubset(A, B) :- constrain(ssubset(A, B)).

%!  disj(?A, ?B) is nondet.
%!  ndisj(?A, ?B) is nondet.
%
%   A and B have no member in common, or have one.

disj(A, B) :- constrain(disj(A, B)).
ndisj(A, B) :- constrain(ndisj(A, B)).

%!  rel(?Set) is nondet.
%!  nrel(?Set) is nondet.
%
%   Set holds only pairs, or holds something else. The negations below also hold of such a set.

rel(R) :- constrain(rel(R)).
nrel(R) :- constrain(nrel(R)).

%!  dom(?R, ?A) is nondet.
%!  ndom(?R, ?A) is nondet.
%
%   A is, or is not, the set of first components of R.

dom(R, A) :- constrain(dom(R, A)).
ndom(R, A) :- constrain(ndom(R, A)).

%!  ran(?R, ?A) is nondet.
%!  nran(?R, ?A) is nondet.
%
%   A is, or is not, the set of second components of R.

ran(R, A) :- constrain(ran(R, A)).
nran(R, A) :- constrain(nran(R, A)).

%!  inv(?R, ?S) is nondet.
%!  ninv(?R, ?S) is nondet.
%
%   S is, or is not, R with its pairs turned round.

inv(R, S) :- constrain(inv(R, S)).
ninv(R, S) :- constrain(ninv(R, S)).

%!  id(?A, ?R) is nondet.
%!  nid(?A, ?R) is nondet.
%
%   R is, or is not, the set of `[X,X]` for X in A.

id(A, R) :- constrain(id(A, R)).
nid(A, R) :- constrain(nid(A, R)).

%!  comp(?R, ?S, ?T) is nondet.
%!  ncomp(?R, ?S, ?T) is nondet.
%
%   T is, or is not, the set of `[X,Z]` with some `[X,Y]` in R and `[Y,Z]` in S.

comp(R, S, T) :- constrain(comp(R, S, T)).
ncomp(R, S, T) :- constrain(ncomp(R, S, T)).

%!  dres(?A, ?R, ?S) is nondet.
%!  ndres(?A, ?R, ?S) is nondet.
%
%   S is, or is not, the pairs of R whose first component is in A.

dres(A, R, S) :- constrain(dres(A, R, S)).
ndres(A, R, S) :- constrain(ndres(A, R, S)).

%!  dares(?A, ?R, ?S) is nondet.
%!  ndares(?A, ?R, ?S) is nondet.
%
%   S is, or is not, the pairs of R whose first component is not in A.

dares(A, R, S) :- constrain(dares(A, R, S)).
ndares(A, R, S) :- constrain(ndares(A, R, S)).

%!  rres(?R, ?A, ?S) is nondet.
%!  nrres(?R, ?A, ?S) is nondet.
%
%   S is, or is not, the pairs of R whose second component is in A.

rres(R, A, S) :- constrain(rres(R, A, S)).
nrres(R, A, S) :- constrain(nrres(R, A, S)).

%!  rares(?R, ?A, ?S) is nondet.
%!  nrares(?R, ?A, ?S) is nondet.
%
%   S is, or is not, the pairs of R whose second component is not in A.

rares(R, A, S) :- constrain(rares(R, A, S)).
nrares(R, A, S) :- constrain(nrares(R, A, S)).

%!  rimg(?R, ?A, ?B) is nondet.
%!  nrimg(?R, ?A, ?B) is nondet.
%
%   B is, or is not, the set of what R relates the members of A to.

rimg(R, A, B) :- constrain(rimg(R, A, B)).
nrimg(R, A, B) :- constrain(nrimg(R, A, B)).

%!  oplus(?R, ?S, ?T) is nondet.
%!  noplus(?R, ?S, ?T) is nondet.
%
%   T is, or is not, S with the pairs of R whose first component S does not have.

oplus(R, S, T) :- constrain(oplus(R, S, T)).
noplus(R, S, T) :- constrain(noplus(R, S, T)).

%!  pfun(?F) is nondet.
%!  npfun(?F) is nondet.
%
%   The set F is, or is not, a relation in which no two pairs have the same first component.

pfun(F) :- constrain(pfun(F)).
npfun(F) :- constrain(npfun(F)).

%!  pfun(?F, +Most) is nondet.
%
%   F is a function with at most Most pairs. Its shapes come on backtracking, smallest first.

pfun(F, N) :-
    (   var(F),
        integer(N)
    ->  post(pfun(Shape, N), []),
        F = Shape
    ;   constrain(pfun(F, N))
    ).

%!  apply(?F, ?X, ?Y) is nondet.
%!  napply(?F, ?X, ?Y) is nondet.
%
%   The set F is, or is not, a function that holds `[X,Y]`.

apply(F, X, Y) :- constrain(apply(F, X, Y)).
napply(F, X, Y) :- constrain(napply(F, X, Y)).

%!  applyTo(?R, ?X, ?Y) is nondet.
%
%   Y is the only thing that the relation R relates X to.

applyTo(R, X, Y) :- constrain(applyTo(R, X, Y)).

%!  dompf(?F, ?A) is nondet.
%!  ndompf(?F, ?A) is nondet.
%
%   The set F is, or is not, a function with domain A.

dompf(F, A) :- constrain(dompf(F, A)).
ndompf(F, A) :- constrain(ndompf(F, A)).

%!  comppf(?F, ?G, ?H) is nondet.
%
%   As comp/3, for functions.

comppf(F, G, H) :- constrain(comppf(F, G, H)).

%!  drespf(?A, ?F, ?G) is nondet.
%
%   As dres/3, for a function.

drespf(A, F, G) :- constrain(drespf(A, F, G)).

%!  size(?Set, ?N) is nondet.
%!  nsize(?Set, ?N) is nondet.
%
%   The integer N is, or is not, the number of members of Set.

size(S, N) :- constrain(size(S, N)).
nsize(S, N) :- constrain(nsize(S, N)).

%!  sum(?Set, ?Sum) is nondet.
%
%   Set holds natural numbers, which add up to Sum.

sum(S, N) :- constrain(sum(S, N)).

%!  set_sum(?F, ?Set, ?Sum) is nondet.
%
%   Sum adds up the integers that the function F gives for the members of Set, which are in its domain.
%   Unlike in sum/2 of the image, equal values all count.
%
%   ```
%   ?- set_sum({[a,5],[b,5],[c,1]}, {a,b}, N).
%   N = 10.
%   ```

set_sum(F, Set, Sum) :-
    sum_formula(F, Set, Sum, Formula),
    post_or_warn(Formula).

%!  smin(?Set, ?N) is nondet.
%!  smax(?Set, ?N) is nondet.
%
%   N is the least, or the greatest, member of a set of numbers.

smin(S, N) :- constrain(smin(S, N)).
smax(S, N) :- constrain(smax(S, N)).

%!  set_integer(?Term) is nondet.
%!  ninteger(?Term) is nondet.
%
%   Term is, or is not, an integer.

set_integer(X) :- constrain(integer(X)).
ninteger(X) :- constrain(ninteger(X)).

%!  set_is(?X, ?Expression) is nondet.
%
%   X is the value of Expression, which may hold variables.

set_is(X, E) :- constrain(X is E).

%!  set_lt(?A, ?B) is nondet.
%!  set_le(?A, ?B) is nondet.
%!  set_gt(?A, ?B) is nondet.
%!  set_ge(?A, ?B) is nondet.
%!  set_num_eq(?A, ?B) is nondet.
%!  set_num_neq(?A, ?B) is nondet.
%
%   The comparisons `<`, `=<`, `>`, `>=`, `=:=` and `=\=` on expressions that may hold variables.

set_lt(A, B) :- constrain(A < B).
set_le(A, B) :- constrain(A =< B).
set_gt(A, B) :- constrain(A > B).
set_ge(A, B) :- constrain(A >= B).
set_num_eq(A, B) :- constrain(A =:= B).
set_num_neq(A, B) :- constrain(A =\= B).

%!  labeling(?X) is nondet.
%
%   X takes each of its values in turn, if it is an integer with two bounds.

labeling(X) :- constrain(labeling(X)).

:- multifile system:goal_expansion/2.
:- dynamic system:goal_expansion/2.

system:goal_expansion(Goal, Expanded) :-
    compound(Goal),
    compound_name_arity(Goal, Name, Arity),
    current_predicate(clpset:Name/Arity),
    expanded_call(Goal, Expanded).
