:- module(setlog_compile,
          [ compile_goal/4,             % +Goal, +Scope, +VarNames, -Node
            free_variables_of/2,        % +Term, -Variables
            language_goal/1,            % +Goal
            language_predicate/2        % ?Name, ?Arity
          ]).

/** <module> From the text of a formula to a tree of nodes

A clause body is compiled once, whatever else the program holds. Bound variables
are renamed apart, and intensional sets are lifted out of the terms, so that
nothing later has to look inside a term. A node is one of:

  | constraint(F)              | an atomic constraint |
  | result(Vars, F)            | one that need not go first while Vars are free |
  | goal(G)                    | a predicate of the program, a built-in or a command |
  | and(Nodes), or(A,B), neg(A)| |
  | complement(Free, A)        | like neg(A), but also true where A is ill-sorted |
  | ordered(A)                 | call/1: A keeps its place in a conjunction |
  | let(Vars, Defs, A)         | |
  | locals(Who, Named, Free, A)| A with the Named variables existential |
  | each(Quantifier, Dom, C)   | C is a closure of part(Control, Params, Defs, Body, _) |
  | sets(Sets, A)              | A, where each `S-Set` of Sets names an intensional set: ris(Dom, C) or gis(C) |
  | control(How, Free, A)      | A, run in an extra-logical way |
  | meta(G), prolog(Vars, C)   | a goal that is known only later; a Prolog goal |
*/

:- use_module(library(apply), [exclude/3, foldl/5, include/3, maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(ops).
:- use_module(core, [constraint/2]).
:- use_module(results, [mark_results/2]).
:- use_module(sorts, [non_numbers/3]).
:- use_module(variables).
:- autoload(errors, [malformed/2, not_evaluable/3]).

%!  compile_goal(+Goal, +Scope, +VarNames, -Node) is det.
%
%   Scope is the clause or query that Goal is a part of.

compile_goal(Goal, Scope, Names, Node) :-
    node(Goal, scope(Scope, Names), Node).

%!  free_variables_of(+Term, -Variables:list) is det.
%
%   The variables of Term, less those that its intensional sets bind.

free_variables_of(Term, Variables) :-
    arguments(value(Term), scope(Term, []), Plain, Sets),
    shared_variables(Term, Plain-Sets, Variables).

%!  language_goal(+Goal) is semidet.
%!  language_predicate(?Name, ?Arity) is nondet.
%
%   The constraints, connectives and quantifiers: no program can give them
%   another meaning.

language_goal(Goal) :-
    functor(Goal, Name, Arity),
    once(language_predicate(Name, Arity)).

language_predicate(Name, Arity) :-
    (   constraint(Name, Arity)
    ;   member(Name/Arity,
               [ true/0, false/0, (&)/2, (or)/2, (neg)/1, (cneg)/1, (implies)/2, (nimplies)/2,
                 (naf)/1, (!)/1, let/3, dec/2, call/1, call/2, solve/1, delay/2, prolog_call/1,
                 time/2, t_solve/1, t_solve/3, p_t_solve/1, forall/2
               ])
    ;   quantifier(Name, _),
        member(Arity, [2, 4])
    ).

node(Goal, Scope, Node) :-
    (   var(Goal)
    ->  Node = meta(Goal)
    ;   form(Goal, Scope, Found)
    ->  Node = Found
    ;   callable(Goal),
        functor(Goal, Name, Arity),
        (   constraint(Name, Arity)
        ->  must_be_evaluable(Goal, Scope),
            Atom = constraint(Plain)
        ;   \+ language_goal(Goal),
            \+ memberchk(Name/Arity, [(',')/2, (;)/2, '[|]'/2]),
            Atom = goal(Plain)
        )
    ->  arguments(Goal, Scope, Plain, Sets),
        with_sets(Sets, Atom, Node)
    ;   Scope = scope(_, Names),
        malformed(Goal, Names)
    ).

must_be_evaluable(Constraint, scope(_, Names)) :-
    (   non_numbers(Constraint, _, [_=Operand|_])
    ->  not_evaluable(Operand, Constraint, Names)
    ;   true
    ).

form(true, _, and([])).
form(false, _, constraint(false)).
form(A & B, S, and(Marked)) :- conjuncts(A & B, S, Nodes, []), mark_results(Nodes, Marked).
form(A or B, S, or(NA, NB)) :- node(A, S, NA), node(B, S, NB).
form(neg A, S, neg(N)) :- node(A, S, N).
form('$complement'(A), S, complement(Free, N)) :- node(A, S, N), shared_variables(A, N, Free).
form(cneg A, S, neg(N)) :- node(A, S, N).
form(A implies B, S, N) :- node(neg A or B, S, N).
form(A nimplies B, S, N) :- node(A & neg B, S, N).
form(call(A), S, ordered(N)) :- node(A, S, N).
form(dec(Vars, Type), _, constraint(dec(Vars, Own))) :-
    copy_term_nat(Type, Own).           % type variables are not variables of the clause
form(let(What, Defs, A), S, let(New, ND, NA)) :-
    local_variables(What, Vars),
    node(Defs, S, ND0),
    node(A, S, NA0),
    renamed(Vars, ND0-NA0, New, ND-NA).
form('$locals'(Who, Named, A), S, N) :- existential(Who, Named, A, S, N).
form(exists(What, A), S, N) :-
    local_variables(What, Vars),
    S = scope(_, Names),
    named(Vars, Names, Named),
    existential(exists/2, Named, A, S, N).
form(forall(In, A), S, N) :- quantified(forall, In, [], A, true, S, N).
form(foreach(In, A), S, N) :- quantified(foreach, In, [], A, true, S, N).
form(exists(In, A), S, N) :- quantified(exists, In, [], A, true, S, N).
form(nforeach(In, A), S, N) :- quantified(nforeach, In, [], A, true, S, N).
form(nexists(In, A), S, N) :- quantified(nexists, In, [], A, true, S, N).
form(foreach(In, Ps, A, Defs), S, N) :- quantified(foreach, In, Ps, A, Defs, S, N).
form(exists(In, Ps, A, Defs), S, N) :- quantified(exists, In, Ps, A, Defs, S, N).
form(nforeach(In, Ps, A, Defs), S, N) :- quantified(nforeach, In, Ps, A, Defs, S, N).
form(nexists(In, Ps, A, Defs), S, N) :- quantified(nexists, In, Ps, A, Defs, S, N).
form(prolog_call(G), _, prolog(Vars, closure(_, Formals, Copy))) :-
    term_variables(G, Vars),
    copy_term_nat(Vars-G, Formals-Copy).
form(delay(A, When), S, N) :- node(When, S, NW), control(delay(NW), A, S, N).
form(!(A), S, N) :- control(once, A, S, N).
form(solve(A), S, N) :- control(solve, A, S, N).
form(call(A, Constraints), S, N) :- control(residuals(Constraints), A, S, N).
form(time(A, Ms), S, N) :- control(time(Ms), A, S, N).
form(t_solve(A), S, N) :- control(limit(default, []), A, S, N).
form(p_t_solve(A), S, N) :- control(limit(default, tryp([])), A, S, N).
form(t_solve(A, Ms, Options), S, N) :- control(limit(Ms, Options), A, S, N).
form(naf A, S, control(naf, Shared, N)) :-
    S = scope(Whole, Names),
    term_variables(A, Variables),
    exclude(occurs_outside(A, Whole), Variables, Own),
    named(Own, Names, Named),
    existential((naf)/1, Named, A, S, N),
    N = locals(_, _, Shared, _).

conjuncts(Goal, Scope, Nodes, Tail) :-
    (   nonvar(Goal),
        Goal = (A & B)
    ->  conjuncts(A, Scope, Nodes, Middle),
        conjuncts(B, Scope, Middle, Tail)
    ;   Goal == true
    ->  Nodes = Tail
    ;   node(Goal, Scope, Node),
        Nodes = [Node|Tail]
    ).

control(How, Goal, Scope, control(How, Free, Node)) :-
    node(Goal, Scope, Node),
    shared_variables(Goal, Node, Free).

existential(Who, Named0, Goal, Scope, locals(Who, Named, Free, Node)) :-
    node(Goal, Scope, Node0),
    include(occurs_in(Node0), Named0, Used),
    renamed(Used, Node0, Named, Node),
    shared_variables(Goal, Node, Free).

occurs_in(Node, Named) :-
    shared_variables(Named, Node, [_|_]).

local_variables(What, Vars) :-
    (   var(What) -> Vars = [What] ; variable_list(What), Vars = What ).

variable_list(Term) :-
    is_list(Term),
    maplist(var, Term).

% quantifier(?Name, ?Inner): Inner goes with the later binders of a list.
quantifier(foreach, foreach).
quantifier(nforeach, foreach).
quantifier(exists, exists).
quantifier(nexists, exists).

quantified(Name, In, Params, Body, Defs, Scope, Node) :-
    nonvar(In),
    variable_list(Params),
    (   In = (Control in Domain0)
    ->  arguments(value(Domain0), Scope, value(Domain), Sets),
        part(Control, Params, Defs, Body, [], Scope, Closure),
        with_sets(Sets, each(Name, Domain, Closure), Node)
    ;   is_list(In),
        In = [First|Later],
        (   Later == []
        ->  quantified(Name, First, Params, Body, Defs, Scope, Node)
        ;   (   quantifier(Name, Inner) -> true ; Inner = foreach ),
            Rest =.. [Inner, Later, Params, Body, Defs],
            quantified(Name, First, [], Rest, true, Scope, Node)
        )
    ).

part(Control, Params, Defs, Body, Pattern0, Scope, Closure) :-
    node(Defs, Scope, DefsNode0),
    node(Body, Scope, BodyNode),
    arguments(value(Pattern0), Scope, value(Pattern), Sets),
    (   Sets == [] -> DefsNode = DefsNode0 ; DefsNode = and([DefsNode0, sets(Sets, and([]))]) ),
    Part = part(Control, Params, DefsNode, BodyNode, Pattern),
    shared_variables(Defs-Body-Pattern0, Part, Used),
    other_variables(Used, Control-Params, Free),
    closure(Free, Part, Closure).

with_sets([], Node, Node).
with_sets([Set|Sets], Node, sets([Set|Sets], Node)).

% Plain is Goal with a new variable for each of its intensional Sets, inner ones first.
arguments(Goal, Scope, Plain, Sets) :-
    (   compound(Goal)
    ->  compound_name_arguments(Goal, Name, Arguments),
        foldl(argument(Scope), Arguments, Plains, Sets, []),
        compound_name_arguments(Plain, Name, Plains)
    ;   Plain = Goal, Sets = []
    ).

argument(Scope, Term, Plain) -->
    (   { ground(Term) } -> { Plain = Term } ; lifted(Scope, Term, Plain) ).

lifted(Scope, Term, Plain) -->
    (   { \+ compound(Term) }
    ->  { Plain = Term }
    ;   { restricted_set(Term, In, Params, Filter, Pattern, Defs),
          nonvar(In),
          In = (Control in Domain0),
          variable_list(Params)
        }
    ->  argument(Scope, Domain0, Domain),
        { (   Pattern = the(Value) -> true ; Value = Control ),
          part(Control, Params, Defs, Filter, Value, Scope, Closure)
        },
        [Plain-ris(Domain, Closure)]
    ;   { general_set(Term, Member, Formula) }
    ->  { part(Member, [], true, Formula, Member, Scope, Closure) },
        [Plain-gis(Closure)]
    ;   { compound_name_arguments(Term, Name, Arguments) },
        foldl(lifted(Scope), Arguments, Plains),
        { compound_name_arguments(Plain, Name, Plains) }
    ).

restricted_set(ris(In, Filter), In, [], Filter, control, true).
restricted_set(ris(In, Params, Filter), In, Params, Filter, control, true) :- is_list(Params).
restricted_set(ris(In, Filter, P), In, [], Filter, the(P), true) :- \+ is_list(Filter).
restricted_set(ris(In, Params, Filter, P), In, Params, Filter, the(P), true).
restricted_set(ris(In, Params, Filter, P, Defs), In, Params, Filter, the(P), Defs).

general_set({Inside}, Member, Formula) :-
    nonvar(Inside),
    Inside = Member:Formula,
    var(Member),
    compound(Formula),
    shared_variables(Member, Formula, [_]).
