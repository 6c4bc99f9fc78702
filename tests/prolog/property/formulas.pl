:- module(property_formulas,
          [ formula/3, term/4, constant/3, some_sort/2, new_variable/2, with_variables/3, has/2,
            locals/4, pattern/3, definition/4
          ]).

/** <module> Random formulas and terms

A context is context(Features, Variables, Predicates): what the theme allows, and what is in scope.
A sort is `int`, `item`, `colour`, `option`, `any`, a pair of sorts, set(Sort) or list(Sort).
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(terms)).
:- use_module(library(setlog), [op(_,_,_)]).
:- use_module(chance).
:- use_module(trees).
:- use_module(values).

has(context(Features, _, _), Feature) :-
    memberchk(Feature, Features).

with_variables(New, context(Features, Old, Predicates), context(Features, All, Predicates)) :-
    append(New, Old, All).

new_variable(Sort, v(Name, Sort)) :-
    (   Sort = set(_) -> fresh_name('S', Name) ; fresh_name('X', Name) ).

% The newest variable is the likeliest, so that a body speaks of what its quantifier binds.
variable(context(_, Variables, _), Sort, Variable) :-
    findall(v(Name, Sort), member(v(Name, Sort), Variables), Fitting),
    (   Fitting = [Newest|_], percent(40) -> Variable = Newest ; pick(Fitting, Variable) ).

base_sort(Context, Sort) :-
    has(Context, bases(Bases)),
    pick(Bases, Sort).

some_sort(Context, Sort) :-
    base_sort(Context, A),
    base_sort(Context, B),
    once(weighted([8-A, 8-set(A), 3-set([A,B]), 1-[A,B], 2-set(set(A)), 2-set([A,set(B)])], Sort)).

% A sort for members, mostly one that a variable in scope has to do with.
member_sort(Context, Sort) :-
    (   percent(90), variable(Context, _, v(_, Known)), Known \= list(_)
    ->  (   Known = set(Member) -> Sort = Member ; Sort = Known )
    ;   base_sort(Context, Sort)
    ).

pair_sort(Context, Sort) :-
    (   percent(85), variable(Context, set([_,_]), v(_, set(Known)))
    ->  Sort = Known
    ;   member_sort(Context, A),
        base_sort(Context, B),
        Sort = [A,B]
    ).

%!  constant(+Context, +Sort, -Value) is semidet.
constant(Context, int, N) :-
    (   has(Context, floats) -> pick([0, 1, 2, 0.5, 0.5, 1.0, 1.5], N) ; pick([-1, 0, 0, 1, 1, 2, 2, 3], N) ).
constant(Context, item, Item) :-
    (   has(Context, compounds) -> pick([a, b, foo/1, foo/1, (a,b), (a,b)], Item) ; pick([a, a, b, b, "s", f(a)], Item) ).
constant(_, colour, Colour) :- pick([red, green], Colour).
constant(_, option, Option) :- pick([nil, some(red), some(green)], Option).
constant(Context, [A,B], [X,Y]) :- constant(Context, A, X), constant(Context, B, Y).
constant(Context, list(Sort), List) :- several(0, 3, constant(Context, Sort), List).
constant(_, set(Sort), Set) :-
    % Only a set with every value of its type shows that a local has that type.
    memberchk(Sort, [colour, option]),
    percent(30),
    !,
    type_values(Sort, Values),
    set_of(Values, Set).
constant(Context, set(Sort), Set) :-
    % An empty set would leave the types of its neighbours open.
    (   ( has(Context, inferred) ; percent(75) ) -> several(1, 3, constant(Context, Sort), Members) ; Members = [] ),
    set_of(Members, Set).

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

%!  pattern(+Context, +Sort, -Pattern) is semidet.
%
%   A structure of new variables.
pattern(Context, [A,B], [X,Y]) :-
    inner_pattern(Context, A, X),
    (   A == B, percent(35) -> Y = X ; inner_pattern(Context, B, Y) ).
pattern(_, option, some(X)) :- new_variable(colour, X).
pattern(Context, item, Pattern) :-
    new_variable(item, X),
    (   has(Context, compounds) -> Pattern = (X, b) ; percent(30), Pattern = f(X) ).
pattern(_, list(Sort), [X|Xs]) :- new_variable(Sort, X), new_variable(list(Sort), Xs).
pattern(Context, set(Sort), Pattern) :-
    inner_pattern(Context, Sort, X),
    new_variable(Sort, Y),
    new_variable(set(Sort), Tail),
    pick([listed([X], Tail), listed([X], Tail), listed([X]), listed([X,Y])], Pattern).

inner_pattern(Context, Sort, Pattern) :-
    (   percent(55), pattern(Context, Sort, Pattern) -> true ; new_variable(Sort, Pattern) ).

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

% The sort of the result comes first.
signature(_, A, _, Name, [set(A), set(A), set(A)]) :- member(Name, [un, un, un, inters, diff, diff, sdiff]).
signature(_, A, _, size, [int, set(A)]) :- between(1, 5, _).
signature(Context, int, _, Name, [int, set(int)]) :- \+ has(Context, floats), member(Name, [sum, smin, smax]).
signature(Context, A, _, bun, [set(A), set(set(A))]) :- has(Context, library).
signature(Context, A, _, powerset, [set(set(A)), set(A)]) :- has(Context, library).
signature(Context, _, Pair, Name, Sorts) :- \+ has(Context, clppf), relational(Pair, Name, Sorts).

relational([A,B], dom, [set(A), set([A,B])]).
relational([A,B], dompf, [set(A), set([A,B])]).
relational([A,B], ran, [set(B), set([A,B])]).
relational([A,B], inv, [set([B,A]), set([A,B])]).
relational([A,_], id, [set([A,A]), set(A)]).
relational([A,B], comp, [set([A,B]), set([A,B]), set([B,B])]).
relational([A,B], Name, [set([A,B]), set(A), set([A,B])]) :- member(Name, [dres, dares]).
relational([A,B], Name, [set([A,B]), set([A,B]), set(B)]) :- member(Name, [rres, rares]).
relational([A,B], rimg, [set(B), set([A,B]), set(A)]).
relational(Pair, oplus, [set(Pair), set(Pair), set(Pair)]).
relational([A,B], Name, [B, set([A,B]), A]) :- member(Name, [apply, applyTo]).

paper_signature(Pair, Name, Sorts) :- member(Name, [dom, ran, comp, dres]), relational(Pair, Name, Sorts).
paper_signature([A,B], ndres, [set([A,B]), set(A), set([A,B])]).
paper_signature([A,B], Name, [set([A,B]), set(B), set([A,B])]) :- member(Name, [rres, nrres]).
paper_signature([A,B], rimg, [set(B), set(A), set([A,B])]).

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
