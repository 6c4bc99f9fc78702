:- module(property_evaluator,
          [ environment/2, assigned/3, holds/2, solve/3, value/3, truth/3
          ]).

/** <module> The truth of a formula under an assignment, by docs/language.md and nothing cleverer

A formula and its negation are evaluated apart, since both are false on arguments of the wrong sort.
A local of a finite type takes each value of it. Any other gets its values from the first conjunct
that mentions it, which the generators see to.

An environment is a list of Name-Value, which ends with what `any` stands for and the program.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(setlog), [op(_,_,_)]).
:- use_module(trees).
:- use_module(values).

environment(Program, [any-none, program-Definitions]) :-
    maplist(definition(Program), Program, Definitions).

definition(Program, predicate(Name, _, Clauses), definition(Name, Negation, Clauses)) :-
    reached(Clauses, Program, Reached),
    (   (   memberchk(predicate(Name, _, _), Reached)
        ;   control(Control, _), mentions(Control, Clauses-Reached)
        )
    ->  Negation = complement
    ;   Negation = in_parts
    ).

control(naf(Formula), Formula).
control(call(Formula), Formula).
control(timed(Formula), Formula).

%!  assigned(+VariableValuePairs, +Env0, -Env) is det.
assigned([], Env, Env).
assigned([v(Name, _)-Value|Pairs], Env0, [Name-Value|Env]) :-
    assigned(Pairs, Env0, Env).

%!  truth(+Formula, +Env, -Truth) is det.
%
%   Truth is `true`, `false` or `unspecified`.
truth(Formula, Env, Truth) :-
    catch(( holds(Formula, Env) -> Truth = true ; Truth = false ), unspecified, Truth = unspecified).

holds(Formula, Env) :-
    \+ \+ solve(Formula, Env, _).

%!  solve(+Formula, +Env0, -Env) is nondet.
%
%   Env adds values for the locals that Formula determines.
solve(A & B, Env0, Env) :- !, solve(A, Env0, Env1), solve(B, Env1, Env).
solve(A or B, Env0, Env) :- !, ( solve(A, Env0, Env) ; solve(B, Env0, Env) ).
solve(neg Formula, Env, Env) :- !, denied(Formula, Env).
solve(undenied(Call), Env, Env) :- !, closed_in(Env, Call), \+ denied(Call, Env).
solve(true, Env, Env) :- !.
solve(false, _, _) :- !, fail.
solve(naf Formula, Env, Env) :- !, \+ holds(Formula, Env).
solve(Formula, Env0, Env) :-
    ( control(Formula, Same) ; synonym(Formula, Same) ),
    !,
    solve(Same, Env0, Env).
solve(implicit(Locals, Formula), Env0, Env) :-
    !,
    introduced(Locals, Env0, Env1),
    solve(Formula, Env1, Env).
solve(exists(Locals, Formula), Env, Env) :-
    is_list(Locals),
    !,
    holds(implicit(Locals, Formula), Env).
solve(let(Locals, Definitions, Formula), Env, Env) :-
    !,
    holds(implicit(Locals, Definitions & Formula), Env).
solve(at_type(Type, Call), Env0, Env) :-
    !,
    at_type(Type, Env0, Env1),
    solve(Call, Env1, Env2),
    memberchk(any-Outer, Env0),
    Env = [any-Outer|Env2].
solve(invoke(Name, Arguments), Env0, Env) :-
    !,
    callee(Name, Env0, _, Clauses, Inner0),
    member((Head :- Body), Clauses),
    foldl(pass_in(Env0), Arguments, Head, Inner0, Inner1),
    solve(Body, Inner1, Inner),
    foldl(pass_out(Inner), Arguments, Head, Env0, Env).
solve(Formula, Env, Env) :-
    restricted(Formula, Reading, Control, Domain, Body),
    !,
    quantified(Reading, Control, Domain, Body, Env, holds).
solve(Constraint, Env, _) :- held_set(Constraint, Env), !, unspecified.
solve(Pattern in Set, Env0, Env) :-
    open_pattern(Pattern, Env0),
    !,
    value(Set, Env0, listed(Members)),
    member(Member, Members),
    match(Pattern, Member, Env0, Env).
solve(Constraint, Env0, Env) :-
    output(Constraint, Pattern, Source),
    open_pattern(Pattern, Env0),
    !,
    produced(Source, Env0, Value),
    match(Pattern, Value, Env0, Env).
solve(Constraint, Env, Env) :-
    on_values(Constraint, Env, Ground),
    true_of(Ground).

% Such a set counts as one only if it is there when the constraint is reached.
held_set(_ is v(Name, _), Env) :-
    memberchk(Name-Value, Env),
    Value = listed(_).

output(Pattern = Term, Pattern, term(Term)).
output(Term = Pattern, Pattern, term(Term)).
output(Pattern is Expression, Pattern, expression(Expression)).
output(Constraint, Pattern, function(Name, Inputs)) :-
    Constraint =.. [Name|Arguments],
    has_result(Name),
    append(Inputs, [Pattern], Arguments).

produced(term(Term), Env, Value) :- value(Term, Env, Value).
produced(expression(Expression), Env, Value) :- evaluated(Expression, Env, Value).
produced(function(Name, Inputs), Env, Value) :-
    maplist(value_in(Env), Inputs, Values),
    Function =.. [Name|Values],
    result(Function, Value).

synonym(A implies B, neg A or B).
synonym(A nimplies B, A & neg B).
synonym(dec(_, _), true).
synonym(with_parameters(Parameters, Formula), exists(Parameters, Formula)).
synonym(size_differs(Set, N, Expression), size(Set, N) & N =\= Expression).
synonym(Set is ris(C, Ps, F, P, Ds), Set = ris(C, Ps, F, P, Ds)).
synonym(paper(Constraint), Meaning) :- in_paper(Constraint, Meaning).
% Not just `pfun(F) & Constraint`, whose negation could hold with another argument of the wrong sort.
synonym(on_function(F, Constraint), Constraint & (pfun(F) or neg Constraint)).
synonym(Formula, neg Positive) :-
    Formula =.. [Name|Arguments],
    ( negated_name(Base, Name) ; quantifier(Name, not(Base)) ),
    Positive =.. [Base|Arguments].

in_paper(dom(F, A), dompf(F, A)).
in_paper(ran(F, A), ranpf(F, A)).
in_paper(comp(F, G, H), comppf(F, G, H)).
in_paper(ndom(F, A), neg dompf(F, A)).
in_paper(nran(F, A), neg ranpf(F, A)).
in_paper(ncomp(F, G, H), neg comppf(F, G, H)).
in_paper(dres(A, F, G), on_function(F, dres(A, F, G))).
in_paper(ndres(A, F, G), on_function(F, dares(A, F, G))).
in_paper(rres(A, F, G), on_function(F, rres(F, A, G))).
in_paper(nrres(A, F, G), on_function(F, rares(F, A, G))).
in_paper(rimg(A, F, B), on_function(F, rimg(F, A, B))).

%!  denied(+Formula, +Env) is semidet.
%
%   The negation of Formula holds.
denied(A & B, Env) :- !, ( denied(A, Env) -> true ; denied(B, Env) ).
denied(A or B, Env) :- !, denied(A, Env), denied(B, Env).
denied(neg Formula, Env) :- !, holds(Formula, Env).
denied(true, _) :- !, fail.
denied(false, _) :- !.
denied(naf Formula, Env) :- !, holds(Formula, Env).
denied(Formula, Env) :-
    control(Formula, Inner),
    !,
    \+ holds(Inner, Env),
    (   denied(Inner, Env) -> true ; unspecified ).
denied(Formula, Env) :-
    synonym(Formula, Same),
    !,
    denied(Same, Env).
denied(exists(Locals, Formula), Env) :-
    is_list(Locals),
    !,
    no_values(Locals, Formula, Env).
denied(let(Locals, Definitions, Formula), Env) :-
    !,
    holds(implicit(Locals, Definitions & neg Formula), Env).
denied(at_type(Type, Call), Env0) :-
    !,
    at_type(Type, Env0, Env),
    denied(Call, Env).
denied(invoke(Name, Arguments), Env) :-
    !,
    callee(Name, Env, Negation, Clauses, Inner0),
    (   Negation == complement
    ->  forall(member(Argument, Arguments), passed(Argument, Env, _)),
        \+ holds(invoke(Name, Arguments), Env)
    ;   forall(member(Clause, Clauses), clause_denied(Clause, Arguments, Env, Inner0))
    ).
denied(Formula, Env) :-
    restricted(Formula, Reading, Control, Domain, Body),
    !,
    ( Reading == every -> Dual = some ; Dual = every ),
    quantified(Dual, Control, Domain, Body, Env, denied).
denied(Constraint, Env) :- held_set(Constraint, Env), !, unspecified.
denied(Constraint, Env) :-
    on_values(Constraint, Env, Ground),
    \+ true_of(Ground),
    (   specified_negation(Ground) -> true ; unspecified ).

% The parts of a head are arguments if the call is written with them, and locals otherwise.
clause_denied((Head :- Body), Arguments, Env, Inner0) :-
    as_formula((Head :- Body), Arguments, Env, Inner0, Inner, Locals, Formula),
    (   no_values(Locals, Formula, Inner) -> AsLocals = true ; AsLocals = false ),
    (   Body = implicit(Own, Rest) -> true ; Own-Rest = []-Body ),
    (   forall(foldl(pass_in(Env), Arguments, Head, Inner0, Matched), no_values(Own, Rest, Matched))
    ->  AsArguments = true
    ;   AsArguments = false
    ),
    (   AsLocals == AsArguments -> AsLocals == true ; unspecified ).

restricted(Formula, Reading, Control, Domain, Body) :-
    Formula =.. [Name, Control in Domain|Rest],
    quantifier(Name, Reading),
    (   Rest = [Parameters, Claim, Definitions]
    ->  Body = with_parameters(Parameters, Definitions & Claim)
    ;   Rest = [Body]
    ).

quantified(Reading, Control, Domain, Body, Env0, Test) :-
    value(Domain, Env0, listed(Members)),
    variables(Control, Locals),
    foldl(forgotten, Locals, Env0, Env),
    (   Reading == every
    ->  forall(member(Member, Members), of_member(Control, Locals, Member, Body, Env, Test))
    ;   once(( member(Member, Members), of_member(Control, Locals, Member, Body, Env, Test) ))
    ).

of_member(Control, Locals, Member, Body, Env0, Test) :-
    (   tuple(Control, Leaves, []), same_length(Leaves, Locals)
    ->  match(Control, Member, Env0, Env),
        call(Test, Body, Env)
    ;   Body = with_parameters(Parameters, Inner)
    ->  append(Locals, Parameters, All),
        call(Test, exists(All, Control = Member & Inner), Env0)
    ;   call(Test, exists(Locals, Control = Member & Body), Env0)
    ).

tuple(v(Name, _)) --> [Name].
tuple([First, Second]) --> tuple(First), tuple(Second).

% The negation of a body with locals: see "A body with locals is negated in parts".
no_values(Locals, Formula, Env0) :-
    foldl(forgotten, Locals, Env0, Env),
    conjuncts(Formula, Written),
    foldl(spread, Written, Conjuncts, []),
    partition(closed_in(Env), Conjuncts, Closed, Open),
    (   member(Conjunct, Closed), denied(Conjunct, Env)
    ->  true
    ;   Open = [Single], ( Single = (A or B) ; synonym(Single, A or B) )
    ->  no_values(Locals, A, Env),
        no_values(Locals, B, Env)
    ;   conjunction(Open, Rest),
        \+ holds(implicit(Locals, Rest), Env),
        (   include(is_call, Open, [])
        ->  needs(Rest, Env)
        ;   maplist(unless_denied, Open, Lenient),
            conjunction(Lenient, Possible),
            ( needs(Rest, Env), \+ holds(implicit(Locals, Possible), Env) -> true ; unspecified )
        )
    ).

spread(A nimplies B) --> !, { conjuncts(A & neg B, Parts) }, foldl(spread, Parts).
spread(Conjunct) --> [Conjunct].

% Where a call is neither true nor false, it matters which of its own conjuncts mention a local.
unless_denied(Conjunct, Lenient) :-
    (   is_call(Conjunct) -> Lenient = (Conjunct or undenied(Conjunct)) ; Lenient = Conjunct ).

is_call(invoke(_, _)).
is_call(at_type(_, _)).

closed_in(Env, Tree) :-
    free_variables(Tree, Variables),
    forall(member(v(Name, _), Variables), memberchk(Name-_, Env)).

% The terms of Formula that have no local are of the sorts that it needs.
needs(A & B, Env) :- !, needs(A, Env), needs(B, Env).
needs(A or B, Env) :- !, ( needs(A, Env) -> true ; needs(B, Env) ).
needs(Formula, _) :- atom(Formula), !.
needs(Formula, Env) :- control(Formula, _), !, ( well_sorted(Formula, Env) -> true ; unspecified ).
needs(Formula, Env) :- synonym(Formula, Same), !, needs(Same, Env).
needs(neg Formula, Env) :- !, negation_needs(Formula, Env).
needs(exists(Locals, Formula), Env0) :-
    is_list(Locals),
    !,
    foldl(forgotten, Locals, Env0, Env),
    needs(Formula, Env).
needs(implicit(Locals, Formula), Env) :- !, needs(exists(Locals, Formula), Env).
needs(let(Locals, Definitions, Formula), Env) :- !, needs(exists(Locals, Definitions & Formula), Env).
needs(at_type(_, Call), Env) :- !, needs(Call, Env).
needs(invoke(Name, Arguments), Env) :-
    !,
    (   maplist(term_needs(Env, value), Arguments) -> true ; unspecified ),
    callee(Name, Env, Negation, Clauses, Inner0),
    (   Negation == complement
    ->  true
    ;   once(( member(Clause, Clauses),
               as_formula(Clause, Arguments, Env, Inner0, Inner, _, Formula),
               needs(Formula, Inner)
            ))
    ).
needs(Formula, Env) :- restricted(Formula, _, _, Domain, _), !, term_needs(Env, set, Domain).
needs(Constraint, Env) :- held_set(Constraint, Env), !, unspecified.
needs(Constraint, Env) :-
    Constraint =.. [Name|Arguments],
    takes(Name, Kinds),
    maplist(term_needs(Env), Kinds, Arguments).

well_sorted(Control, Env) :-
    control(Control, Formula),
    needs(Formula, Env).

negation_needs(A & B, Env) :- !, needs(neg A or neg B, Env).
negation_needs(A or B, Env) :- !, needs(neg A & neg B, Env).
negation_needs(neg Formula, Env) :- !, needs(Formula, Env).
negation_needs(Formula, Env) :- synonym(Formula, Same), !, negation_needs(Same, Env).
negation_needs(exists(Locals, _), _) :- is_list(Locals), !.
negation_needs(let(Locals, Definitions, Formula), Env) :- !, needs(exists(Locals, Definitions & neg Formula), Env).
negation_needs(at_type(_, Call), Env) :- !, negation_needs(Call, Env).
negation_needs(invoke(Name, Arguments), Env) :-
    !,
    (   maplist(term_needs(Env, value), Arguments) -> true ; unspecified ),
    callee(Name, Env, Negation, Clauses, Inner0),
    (   Negation == complement
    ->  true
    ;   forall(member(Clause, Clauses),
               ( as_formula(Clause, Arguments, Env, Inner0, Inner, Locals, Formula),
                 ( Locals == [] -> negation_needs(Formula, Inner) ; true )
               ))
    ).
negation_needs(Formula, Env) :- needs(Formula, Env).

term_needs(Env, Kind, Term) :-
    closed_in(Env, Term),
    !,
    argument(Env, Kind, Term, Value),
    (   Kind == result, \+ number(Value) -> unspecified
    ;   Kind == count, float(Value) -> unspecified
    ;   true
    ).
term_needs(Env, Kind, Term) :-
    parts_taken(Term, Kind, Kinds, Parts),
    maplist(term_needs(Env), Kinds, Parts).

parts_taken(v(_, _), _, [], []) :- !.
parts_taken(such(_, _), _, [], []) :- !.
parts_taken(ris(_ in Domain, _, _, _, _), _, [set], [Domain]) :- !.
parts_taken(listed(Items, Tail), _, [value, set], [Items, Tail]) :- !.
parts_taken(cp(A, B), _, [set, set], [A, B]) :- !.
parts_taken(int(Low, High), _, [count, count], [Low, High]) :- !.
parts_taken(A div B, _, [number, divisor], [A, B]) :- !.
parts_taken(A mod B, _, [number, divisor], [A, B]) :- !.
parts_taken(Term, Kind, Kinds, Parts) :-
    Term =.. [_|Parts],
    (   memberchk(Kind, [number, count, divisor]) -> Inner = number ; Inner = value ),
    same_length(Parts, Kinds),
    maplist(=(Inner), Kinds).

callee(Name, Env, Negation, Clauses, [any-Type, program-Definitions]) :-
    memberchk(any-Type, Env),
    memberchk(program-Definitions, Env),
    memberchk(definition(Name, Negation, Clauses), Definitions).

pass_in(Env, Argument, Pattern, Inner0, Inner) :-
    (   open_pattern(Argument, Env)
    ->  Inner = Inner0
    ;   passed(Argument, Env, Value),
        match(Pattern, Value, Inner0, Inner)
    ).

pass_out(Inner, Argument, Pattern, Env0, Env) :-
    (   open_pattern(Argument, Env0)
    ->  value(Pattern, Inner, Value),
        match(Argument, Value, Env0, Env)
    ;   Env = Env0
    ).

passed(Argument, Env, Value) :-
    (   value(Argument, Env, Found) -> Value = Found ; unspecified ).

% A variable that is a whole argument of the head stands for that argument. Other heads are equations.
as_formula((Head :- Body), Arguments, Env, Inner0, Inner, Locals, Formula) :-
    foldl(head_argument(Env), Head, Arguments, Inner0-Conjuncts, Inner-[Rest]),
    (   Body = implicit(_, Rest) -> true ; Rest = Body ),
    conjunction(Conjuncts, Formula),
    free_variables(Head-Formula, Variables),
    exclude(closed_in(Inner), Variables, Locals).

head_argument(Env, Pattern, Argument, Inner0-Equations0, Inner-Equations) :-
    (   \+ closed_in(Env, Argument)
    ->  Inner-Equations = Inner0-Equations0
    ;   passed(Argument, Env, Value),
        (   Pattern = v(Name, _), \+ memberchk(Name-_, Inner0)
        ->  Inner-Equations = [Name-Value|Inner0]-Equations0
        ;   Inner = Inner0,
            Equations0 = [Pattern = Value|Equations]
        )
    ).

at_type(Type, Env, [any-Actual|Env]) :-
    actual_type(Type, Env, Actual).

actual_type(any, Env, Type) :- !, memberchk(any-Type, Env).
actual_type(set(Type), Env, set(Actual)) :- !, actual_type(Type, Env, Actual).
actual_type([A, B], Env, [ActualA, ActualB]) :- !, actual_type(A, Env, ActualA), actual_type(B, Env, ActualB).
actual_type(Type, _, Type).

introduced([], Env, Env).
introduced([v(Name, Sort)|Locals], Env0, Env) :-
    forgotten(v(Name, Sort), Env0, Env1),
    actual_type(Sort, Env1, Type),
    (   few_values(Type), type_values(Type, Values)
    ->  member(Value, Values),
        introduced(Locals, [Name-Value|Env1], Env)
    ;   introduced(Locals, Env1, Env)
    ).

few_values(Type) :-
    Type \= set([_,_]),
    Type \= set(set(_)).

forgotten(v(Name, _), Env0, Env) :-
    delete(Env0, Name-_, Env).

on_values(Constraint, Env, Ground) :-
    Constraint =.. [Name|Arguments],
    takes(Name, Kinds),
    maplist(argument(Env), Kinds, Arguments, Values),
    Ground =.. [Name|Values].

argument(Env, Kind, Term, Value) :-
    (   Kind == set -> Value = listed(_), value(Term, Env, Value)
    ;   Kind == number -> evaluated(Term, Env, Value)
    ;   Kind == divisor -> evaluated(Term, Env, Value), Value =\= 0
    ;   Kind == count -> evaluated(Term, Env, Value)
    ;   value(Term, Env, Value)
    ).

value_in(Env, Term, Value) :-
    value(Term, Env, Value).

%!  value(+Term, +Env, ?Value) is semidet.
%
%   Fails if a part of Term is of the wrong sort.
value(Term, _, Value) :- atomic(Term), !, Value = Term.
value(v(Name, _), Env, Value) :- !, ( memberchk(Name-Found, Env) -> Value = Found ; unspecified ).
value(listed(Items), Env, Set) :- !, maplist(value_in(Env), Items, Values), set_of(Values, Set).
value(listed(Items, Tail), Env, Set) :-
    !,
    maplist(value_in(Env), Items, Values),
    value(Tail, Env, listed(Others)),
    append(Values, Others, All),
    set_of(All, Set).
value(int(Low, High), Env, listed(Members)) :-
    !,
    evaluated(Low, Env, From), integer(From),
    evaluated(High, Env, To), integer(To),
    (   To - From > 200 -> unspecified ; findall(N, between(From, To, N), Members) ).
value(cp(A, B), Env, listed(Pairs)) :-
    !,
    value(A, Env, listed(Xs)),
    value(B, Env, listed(Ys)),
    findall([X,Y], ( member(X, Xs), member(Y, Ys) ), Pairs).
value(ris(Control in Domain, Parameters, Filter, Pattern, Definitions), Env0, Set) :-
    !,
    value(Domain, Env0, listed(Members)),
    variables(Control, Locals),
    foldl(forgotten, Locals, Env0, Env1),
    findall(Value,
            ( member(Member, Members),
              match(Control, Member, Env1, Env2),
              solve(implicit(Parameters, Definitions & Filter), Env2, Env),
              passed(Pattern, Env, Value)
            ),
            Values),
    set_of(Values, Set).
value(such(X, Formula), Env0, Set) :-
    !,
    findall(Value, ( solve(implicit([X], Formula), Env0, Env), value(X, Env, Value) ), Values),
    set_of(Values, Set).
value(Term, Env, Value) :-
    Term =.. [Name|Parts],
    maplist(value_in(Env), Parts, Values),
    Value =.. [Name|Values].

evaluated(Number, _, Value) :- number(Number), !, Value = Number.
evaluated(v(Name, Sort), Env, Value) :- !, value(v(Name, Sort), Env, Value), number(Value).
evaluated(Expression, Env, Value) :-
    Expression =.. [Operator, A, B],
    memberchk(Operator, [+, -, *, div, mod]),
    evaluated(A, Env, X),
    evaluated(B, Env, Y),
    (   memberchk(Operator, [div, mod]) -> Y =\= 0 ; true ),
    Ground =.. [Operator, X, Y],
    Value is Ground.

open_pattern(v(Name, _), Env) :- !, \+ memberchk(Name-_, Env).
open_pattern(Term, Env) :-
    compound(Term),
    Term \= ris(_, _, _, _, _),
    Term \= such(_, _),
    arg(_, Term, Part),
    open_pattern(Part, Env),
    !.

match(Pattern, Value, Env0, Env) :-
    (   \+ open_pattern(Pattern, Env0)
    ->  value(Pattern, Env0, Found),
        Found == Value,
        Env = Env0
    ;   match_open(Pattern, Value, Env0, Env)
    ).

match_open(v(Name, _), Value, Env, [Name-Value|Env]) :- !.
match_open(listed(Items), Set, Env0, Env) :- !, match_open(listed(Items, listed([])), Set, Env0, Env).
match_open(listed(Items, Tail), Set, Env0, Env) :-
    !,
    Set = listed(Members),
    foldl(match_member(Members), Items, Chosen, Env0, Env1),
    sort(Chosen, Named),
    ord_subtract(Members, Named, Others),
    sublist_of(Named, Repeated),
    ord_union(Others, Repeated, Rest),
    match(Tail, listed(Rest), Env1, Env).
match_open(Pattern, Value, Env0, Env) :-
    Pattern =.. [Name|Patterns],
    (   memberchk(Name, [int, cp]) -> unspecified ; true ),
    Value =.. [Name|Values],
    foldl(match, Patterns, Values, Env0, Env).

match_member(Members, Pattern, Member, Env0, Env) :-
    member(Member, Members),
    match(Pattern, Member, Env0, Env).
