:- module(property_trees,
          [ variables/2, free_variables/2, rebinds/2, conjuncts/2, conjunction/2, part/4, program_part/4,
            mentions/2, quantifier/2, reached/3
          ]).

/** <module> The trees that stand for formulas and programs

A tree is ground. It is written as in {log}, except for these nodes:

  | v(Name, Sort)               | a variable |
  | listed(Items)               | `{a,b}` |
  | listed(Items, Tail)         | `{a,b/Tail}` |
  | such(X, Formula)            | `{X : (Formula)}` |
  | invoke(Name, Arguments)     | a call of a predicate |
  | at_type(Type, Call)         | a call in which the sort `any` is Type |
  | implicit(Locals, Formula)   | locals with no quantifier, in a clause or a `naf` |
  | paper(Constraint)           | a constraint as dialect(clppf) reads it |
  | size_differs(Set, N, E)     | `size(Set,N) & N neq E`, which no change may separate |
  | timed(Formula)              | `time(Formula, _)` |

A program is a list of predicate(Name, Sorts, Clauses), and a clause is `Arguments :- Body`.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(setlog), [op(_,_,_)]).

%!  quantifier(?Name, ?Reading)
quantifier(foreach, every).
quantifier(forall, every).
quantifier(exists, some).
quantifier(nforeach, not(foreach)).
quantifier(nexists, not(exists)).

variables(Tree, Variables) :-
    findall(v(Name, Sort), sub_term(v(Name, Sort), Tree), All),
    sort(All, Variables).

free_variables(Tree, Variables) :-
    free(Tree, [], All, []),
    sort(All, Variables).

free(Tree, _, Free, Free) :-
    atomic(Tree),
    !.
free(v(Name, Sort), Bound, Free0, Free) :-
    !,
    (   memberchk(v(Name, _), Bound) -> Free0 = Free ; Free0 = [v(Name, Sort)|Free] ).
free(Tree, Bound, Free0, Free) :-
    binder(Tree, Binding, Outside, Inside),
    !,
    variables(Binding, Locals),
    append(Locals, Bound, Inner),
    free(Outside, Bound, Free0, Free1),
    free(Inside, Inner, Free1, Free).
free(Tree, Bound, Free0, Free) :-
    Tree =.. [_|Parts],
    free_in_all(Parts, Bound, Free0, Free).

free_in_all([], _, Free, Free).
free_in_all([Tree|Trees], Bound, Free0, Free) :-
    free(Tree, Bound, Free0, Free1),
    free_in_all(Trees, Bound, Free1, Free).

binder(ris(Control in Domain, Parameters, Filter, Pattern, Definitions),
       Control-Parameters, Domain, [Filter, Pattern, Definitions]) :- !.
binder(such(X, Formula), X, [], Formula) :- !.
binder(let(Locals, Definitions, Formula), Locals, [], [Definitions, Formula]) :- !.
binder(implicit(Locals, Formula), Locals, [], Formula) :- !.
binder(exists(Locals, Formula), Locals, [], Formula) :- is_list(Locals), !.
binder(Tree, Control-Parameters, Domain, Inside) :-
    functor(Tree, Name, _),
    quantifier(Name, _),
    Tree =.. [_, Control in Domain|Rest],
    (   Rest = [Parameters|Inside], Inside \== [] -> true ; Parameters = [], Inside = Rest ).

%!  rebinds(+Tree, +Variable) is semidet.
%
%   A quantifier or set in Tree has a local of the same name.
rebinds(Tree, Variable) :-
    sub_term(Node, Tree),
    compound(Node),
    binder(Node, Binding, _, _),
    mentions(Variable, Binding),
    !.

conjuncts(Formula, Conjuncts) :-
    phrase(conjuncts(Formula), Conjuncts).

conjuncts(A & B) --> !, conjuncts(A), conjuncts(B).
conjuncts(Formula) --> [Formula].

conjunction([], true).
conjunction([Formula|Formulas], Conjunction) :-
    (   Formulas == []
    ->  Conjunction = Formula
    ;   Conjunction = (Formula & Rest),
        conjunction(Formulas, Rest)
    ).

mentions(Pattern, Tree) :-
    \+ \+ sub_term(Pattern, Tree).

%!  reached(+Tree, +Program, -Predicates) is det.
%
%   The part of Program that Tree can call. A predicate calls only itself and those after it.
reached(_, [], []).
reached(Tree, [Predicate|Program], Reached) :-
    Predicate = predicate(Name, _, Clauses),
    (   mentions(invoke(Name, _), Tree)
    ->  Reached = [Predicate|Rest],
        reached(Tree-Clauses, Program, Rest)
    ;   reached(Tree, Program, Reached)
    ).

%!  part(+Formula, -Part, -Changed, -Hole) is multi.
%
%   Part is a formula at any depth of Formula, and Changed has Hole in its place.
part(implicit(Locals, Formula), Part, implicit(Locals, Changed), Hole) :-
    !,
    part(Formula, Part, Changed, Hole).
part(Formula, Formula, Hole, Hole).
part(Formula, Part, Changed, Hole) :-
    inner_part(Formula, Part, Changed, Hole).

inner_part(Tree, Part, Changed, Hole) :-
    compound(Tree),
    Tree \= v(_, _),
    Tree =.. [Name|Arguments],
    nth1(Place, Arguments, Argument, Others),
    nth1(Place, NewArguments, New, Others),
    Changed =.. [Name|NewArguments],
    length(Arguments, Arity),
    (   formula_place(Name, Arity, Place)
    ->  part(Argument, Part, New, Hole)
    ;   inner_part(Argument, Part, New, Hole)
    ).

formula_place(Name, _, _) :-
    memberchk(Name, [&, or, implies, nimplies, neg, naf, call, timed]).
formula_place(Name, 2, 2) :-
    ( quantifier(Name, _) ; Name == such ).
formula_place(Name, 4, Place) :-
    quantifier(Name, _),
    Place >= 3.
formula_place(let, 3, Place) :-
    Place >= 2.
formula_place(ris, 5, 3).
formula_place(ris, 5, 5).

%!  program_part(+Program, -Part, -Changed, -Hole) is nondet.
program_part(Program, Part, Changed, Hole) :-
    select(predicate(Name, Sorts, Clauses), Program, predicate(Name, Sorts, NewClauses), Changed),
    select((Head :- Body), Clauses, (Head :- NewBody), NewClauses),
    part(Body, Part, NewBody, Hole).
