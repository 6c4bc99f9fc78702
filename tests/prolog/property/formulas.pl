:- module(property_formulas,
          [ formula/3, term/4, locals/4, definition/4
          ]).

/** <module> Random formulas and terms
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(terms)).
:- use_module(library(setlog), [op(_,_,_)]).
:- use_module(chance).
:- use_module(sorts).
:- use_module(trees).
:- use_module(values).

%!  term(+Context, +Depth, +Sort, -Term) is semidet.
term(Context, Depth, Sort, Term) :-
    weighted([10-variable, 2-constant, 7-built, 1-stray], Way),
    term(Way, Context, Depth, Sort, Term),
    !.

term(variable, Context, _, Sort, Variable) :- variable(Context, Sort, Variable).
term(constant, Context, _, Sort, Value) :- constant(Context, Sort, Value).
term(stray, Context, _, _, Variable) :- has(Context, ill_sorted), variable(Context, _, Variable).
term(built, Context, _, [A,B], [X,Y]) :- term(Context, 0, A, X), term(Context, 0, B, Y).
term(built, Context, _, option, some(X)) :- term(Context, 0, colour, X).
term(built, Context, _, list(Sort), Items) :- several(1, 2, term(Context, 0, Sort), Items).
term(built, Context, Depth, set(Sort), Set) :-
    (   has(Context, compounds) -> Listed = 15 ; Listed = 5 ),
    once(weighted([Listed-listed, 3-tail, 3-interval, 2-product, 9-ris, 1-such], Shape)),
    set_term(Shape, Context, Depth, Sort, Set).

set_term(listed, Context, _, Sort, listed(Items)) :- several(1, 2, term(Context, 0, Sort), Items).
set_term(tail, Context, _, Sort, listed([Item], Tail)) :-
    term(Context, 0, Sort, Item),
    variable(Context, set(Sort), Tail).
set_term(interval, Context, _, int, int(Low, High)) :-
    \+ has(Context, floats),
    limit(Context, Low),
    limit(Context, High).
set_term(product, Context, _, [A,B], cp(X, Y)) :- term(Context, 0, set(A), X), term(Context, 0, set(B), Y).
set_term(such, Context, Depth, Sort, such(X, X in Domain & Filter)) :-
    Depth > 0,
    \+ has(Context, typed),
    new_variable(Sort, X),
    term(Context, 0, set(Sort), Domain),
    with_variables([X], Context, Inner),
    below(Inner, Depth, Filter).
set_term(ris, Context, Depth, Sort, ris(Control in Domain, Parameters, Filter, Pattern, Definitions)) :-
    Depth > 0,
    (   percent(60) -> From = Sort ; member_sort(Context, From) ),
    range(Context, 0, From, Control, Domain, Bound),
    (   percent(30)
    ->  locals(Bound, Parameters, Defining, Inner)
    ;   Parameters = [], Defining = true, Inner = Bound
    ),
    below(Inner, Depth, Test),
    (   ( Parameters == [] ; percent(60) )
    ->  Definitions = Defining, Filter = Test
    ;   Definitions = true, Filter = (Defining & Test)
    ),
    (   From == Sort, Parameters == [], percent(70) -> Pattern = Control ; term(Inner, 0, Sort, Pattern) ).

range(Context, Depth, Sort, Control, Domain, Inner) :-
    term(Context, Depth, set(Sort), Domain),
    (   percent(50), pattern(Context, Sort, Control) -> true
    ;   percent(12), variable(Context, Sort, Control), \+ mentions(Control, Domain) -> true
    ;   new_variable(Sort, Control)
    ),
    variables(Control, Variables),
    with_variables(Variables, Context, Inner).

limit(Context, Limit) :-
    (   ( has(Context, counts) ; percent(25) ) -> expression(Context, Limit) ; term(Context, 0, int, Limit) ).

% `a > 0` is an error where it is written, so only variables bring other sorts into arithmetic.
expression(Context, Expression) :-
    term(Context, 0, int, A),
    term(Context, 0, int, B),
    (   has(Context, floats) -> Others = []
    ;   has(Context, divisors), B \== 0 -> Others = [1-(A*B), 3-(A div B), 2-(A mod B)]
    ;   Others = [1-(2*A), 1-(A mod 2)]
    ),
    once(weighted([9-A, 2-(A+B), 2-(A-B)|Others], Expression)).

below(Context, Depth, Formula) :-
    Less is Depth - 1,
    formula(Context, Less, Formula).

%!  formula(+Context, +Depth, -Formula) is semidet.
formula(Context, Depth, Formula) :-
    (   Depth =< 0
    ->  ( has(Context, typed) -> Exists = 6 ; Exists = 1 ),
        weighted([10-constraint, 6-call, Exists-exists], Shape)
    ;   weighted([7-constraint, 5-call, 6-connective, 2-negation, 6-restricted, 4-exists, 1-let, 6-control], Shape)
    ),
    formula(Shape, Context, Depth, Formula),
    !.

formula(constraint, Context, Depth, Formula) :-
    once(weighted([5-equation, 5-membership, 3-comparison, 3-inclusion, 5-function, 2-sort, 1-neq], Kind)),
    constraint(Kind, Context, Depth, Constraint),
    (   percent(35) -> opposite(Constraint, Formula) ; Formula = Constraint ).
formula(call, Context, Depth, Call) :-
    Context = context(_, _, Predicates),
    pick(Predicates, predicate(Name, Sorts, _)),
    (   mentions(any, Sorts)
    ->  pick([colour, colour, option], Type),
        mapsubterms(instance(Type), Sorts, Actual),
        Call = at_type(Type, invoke(Name, Arguments))
    ;   Actual = Sorts,
        Call = invoke(Name, Arguments)
    ),
    maplist(term(Context, Depth), Actual, Arguments).
formula(connective, Context, Depth, Formula) :-
    below(Context, Depth, A),
    below(Context, Depth, B),
    once(weighted([4-(A & B), 4-(A or B), 2-(A implies B), 1-(A nimplies B)], Formula)).
formula(negation, Context, Depth, neg Formula) :-
    below(Context, Depth, Formula).
formula(restricted, Context, Depth, Formula) :-
    member_sort(Context, Sort),
    Less is Depth - 1,
    range(Context, Less, Sort, Control, Domain, Bound),
    pick([foreach, foreach, forall, exists, exists, nforeach, nexists], Name),
    (   percent(25), local(function, Bound, Parameter, Definition)
    ->  with_variables([Parameter], Bound, Inner),
        Formula =.. [Name, Control in Domain, [Parameter], Body, Definition]
    ;   Inner = Bound,
        Formula =.. [Name, Control in Domain, Body]
    ),
    (   percent(12) -> formula(restricted, Inner, 1, Body) ; below(Inner, Depth, Body) ).
formula(exists, Context, Depth, exists(Locals, Formula)) :-
    locals(Context, Locals, Definitions, Inner),
    (   ( Depth =< 0 ; percent(20) )
    ->  Formula = Definitions
    ;   below(Inner, Depth, Body),
        Formula = (Definitions & Body)
    ).
formula(let, Context, Depth, let([Local], Definition, Body)) :-
    local(function, Context, Local, Definition),
    with_variables([Local], Context, Inner),
    below(Inner, Depth, Body).
formula(control, Context, Depth, Formula) :-
    has(Context, controls),
    (   percent(40)
    ->  formula(exists, Context, Depth, exists(Locals, Body)),
        Formula = naf(implicit(Locals, Body))
    ;   below(Context, Depth, Body),
        pick([naf(Body), call(Body), timed(Body), timed(Body)], Formula)
    ).

instance(Type, any, Type).

opposite(paper(Constraint), Formula) :-
    !,
    (   functor(Constraint, Name, _), memberchk(Name, [dom, ran, comp]), percent(50)
    ->  opposite(Constraint, Opposite),
        Formula = paper(Opposite)
    ;   Formula = (neg paper(Constraint))
    ).
opposite(Constraint, Opposite) :-
    Constraint =.. [Name|Arguments],
    (   negated_name(Name, Negated) -> Opposite =.. [Negated|Arguments] ; Opposite = (neg Constraint) ).

constraint(equation, Context, Depth, A = B) :-
    (   variable(Context, _, v(_, Sort)) -> true ; some_sort(Context, Sort) ),
    term(Context, Depth, Sort, A),
    (   Sort = set(_), percent(25) -> B = listed([]) ; other_term(Context, Depth, Sort, A, B) ).
constraint(membership, Context, Depth, X in Set) :-
    member_sort(Context, Sort),
    term(Context, 0, Sort, X),
    term(Context, Depth, set(Sort), Set).
constraint(comparison, Context, _, Comparison) :-
    variable(Context, int, A),
    expression(Context, B),
    pick([A < B, B < A, A =< B, A > B, B >= A, A =:= B, A =\= B, A is B], Comparison).
constraint(inclusion, Context, Depth, Inclusion) :-
    member_sort(Context, Sort),
    term(Context, Depth, set(Sort), A),
    other_term(Context, Depth, set(Sort), A, B),
    pick([subset(A, B), subset(B, A), ssubset(A, B), disj(A, B)], Inclusion).
constraint(function, Context, Depth, Constraint) :-
    function(Context, Depth, Sort, Result, Constraint),
    (   ( Constraint = size(_, _) ; Constraint = sum(_, _) )
    ->  limit(Context, Result)
    ;   term(Context, 0, Sort, Result)
    ).
constraint(sort, Context, Depth, Constraint) :-
    (   has(Context, ill_sorted), percent(60)
    ->  variable(Context, _, X),
        pick([set(X), pair(X), integer(X), rel(X)], Constraint)
    ;   has(Context, floats), percent(60)
    ->  variable(Context, int, X),
        Constraint = integer(X)
    ;   pair_sort(Context, Sort),
        term(Context, Depth, set(Sort), Relation),
        Constraint = pfun(Relation)
    ).
constraint(neq, Context, Depth, Formula) :-
    has(Context, counts),
    member_sort(Context, Sort),
    term(Context, Depth, set(Sort), Set),
    term(Context, 0, int, A),
    new_variable(int, K),
    (   Sort == int, percent(30)
    ->  Formula = exists([K], K in Set & K neq 1+1)
    ;   percent(50), variable(Context, int, N)
    ->  Formula = size_differs(Set, N, A+1)
    ;   Formula = exists([K], size_differs(Set, K, A+1))
    ).

other_term(Context, Depth, Sort, First, Term) :-
    between(1, 3, Attempt),
    term(Context, Depth, Sort, Term),
    ( Term \== First ; Attempt == 3 ),
    !.

% A constraint whose last argument, Result, is a function of the others.
function(Context, Depth, Sort, Result, Constraint) :-
    member_sort(Context, Member),
    pair_sort(Context, Pair),
    (   has(Context, clppf), percent(75)
    ->  findall(Name-Sorts, paper_signature(Pair, Name, Sorts), Signatures),
        Constraint = paper(Plain)
    ;   findall(Name-Sorts, signature(Context, Member, Pair, Name, Sorts), Signatures),
        Constraint = Plain
    ),
    between(1, 20, _),
    pick(Signatures, Name-[Sort|InputSorts]),
    maplist(term(Context, Depth), InputSorts, Inputs),
    !,
    append(Inputs, [Result], Arguments),
    Plain =.. [Name|Arguments].

%!  locals(+Context, -Locals, -Definition, -Inner) is semidet.
%
%   New variables, and a formula that leaves them finitely many values.
locals(Context, Locals, Definition, Inner) :-
    weighted([4-function, 4-member, 2-structure, 12-output, 20-typed], Way),
    local(Way, Context, Pattern, Definition),
    !,
    variables(Pattern, Locals),
    with_variables(Locals, Context, Inner).

local(function, Context, Local, Definition) :-
    (   percent(25), variable(Context, int, _)
    ->  new_variable(int, Local),
        expression(Context, Expression),
        Definition = (Local is Expression)
    ;   function(Context, 0, Sort, Local, Definition),
        new_variable(Sort, Local)
    ).
local(member, Context, Pattern, Pattern in Set) :-
    member_sort(Context, Sort),
    pick([0, 1], Depth),
    term(Context, Depth, set(Sort), Set),
    inner_pattern(Context, Sort, Pattern).
local(output, Context, Local, invoke(Name, Arguments)) :-
    Context = context(_, _, Predicates),
    pick(Predicates, predicate(Name, Sorts, _)),
    sub_atom(Name, 0, 1, _, f),
    once(append(InputSorts, [Sort], Sorts)),
    maplist(term(Context, 0), InputSorts, Inputs),
    new_variable(Sort, Local),
    append(Inputs, [Local], Arguments).
local(structure, Context, Pattern, Whole = Pattern) :-
    variable(Context, _, Whole),
    Whole = v(_, Sort),
    pattern(Context, Sort, Pattern).
local(typed, Context, Local, Definition) :-
    has(Context, typed),
    member_sort(Context, Member),
    memberchk(Member, [colour, option, any]),
    pick([Member, Member, Member, set(Member)], Sort),
    new_variable(Sort, Local),
    (   percent(60), variable(Context, set(Member), Set) -> true ; term(Context, 0, set(Member), Set) ),
    (   Sort == Member
    ->  ( percent(30), term(Context, 0, Sort, Other) -> Tie = (Local neq Other) ; Tie = (Local nin Set) )
    ;   pick([nsubset(Local, Set), ssubset(Set, Local), disj(Local, Set) & Local neq listed([])], Tie)
    ),
    (   percent(25) -> Definition = (dec(Local, Sort) & Tie) ; Definition = Tie ).

%!  definition(+Context, +Depth, +Variable, -Formula) is semidet.
%
%   Formula gives Variable finitely many values.
definition(Context, Depth, Variable, Formula) :-
    Variable = v(_, Sort),
    weighted([6-function, 2-equation, 1-member, 2-arithmetic], Way),
    (   Way == function -> function(Context, Depth, Result, Variable, Formula), Result == Sort
    ;   Way == equation -> term(Context, Depth, Sort, Term), Formula = (Variable = Term)
    ;   Way == member -> term(Context, Depth, set(Sort), Set), Formula = (Variable in Set)
    ;   Sort == int, expression(Context, Expression), Formula = (Variable is Expression)
    ),
    !.
