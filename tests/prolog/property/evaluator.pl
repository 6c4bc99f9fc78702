:- module(property_evaluator,
          [ environment/2, assigned/3, holds/2, solve/3, truth/3, bounded/3,
            denied/2, synonym/2, control/2, restricted/5, held_set/2, callee/5, pass_in/5
          ]).

/** <module> The truth of a formula under an assignment, by docs/language.md and nothing cleverer

A formula and its negation are evaluated apart, since both are false on arguments of the wrong sort.
A local of a finite type takes each value of it. Any other gets its values from the first conjunct
that mentions it, which the generators see to.

An environment is a list of Name-Value, which ends with what `any` stands for and the program.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(setlog), [op(_,_,_)]).
:- use_module(negation).
:- use_module(terms).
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
%   Truth is `true`, `false` or `unspecified`. Shrinking may take away the guard of a recursion, hence the limit.
truth(Formula, Env, Truth) :-
    bounded(500_000, ( holds(Formula, Env) -> Found = true ; Found = false ), Found = unspecified),
    Truth = Found.

%!  bounded(+Inferences, :Goal, :Otherwise) is semidet.
%
%   Calls Goal once, or Otherwise if Goal takes more than Inferences or meets what the manual leaves unspecified.
:- meta_predicate bounded(+, 0, 0).
bounded(Inferences, Goal, Otherwise) :-
    catch(( call_with_inference_limit(once(Goal), Inferences, Ending),
            ( Ending == inference_limit_exceeded -> throw(unspecified) ; true )
          ),
          unspecified,
          Otherwise).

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
% If an `exists` keeps the whole from being negated, the section is read as in `let`, and must have a value.
denied(with_parameters(Parameters, Definitions & Claim), Env) :-
    mentions(exists([_|_], _), Claim),
    \+ holds(implicit(Parameters, Definitions), Env),
    !,
    unspecified.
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
