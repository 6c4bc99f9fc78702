/*  Random finite models, posted through library(clpset) in a mix of ways, against generate and test.

    A model is model(Unknowns, Steps). An unknown is unknown(Name, Kind), and steps refer to it as v(Name).
    The evaluator's sets are listed(Members), as in property/values.pl.
*/
:- module(test_clpset_models, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(clpset)).
:- use_module(fuzzing).
:- use_module(property/spelling, [answer_value/2, spelled/3]).
:- use_module(property/values, [negated_name/2, set_of/2, sublist_of/2, true_of/1]).

members(set, [0,1,2]).
members(relation, [[0,1],[0,2],[1,1],[2,0]]).
members(family, [listed([]), listed([0,1]), listed([2])]).

value(number, N) :- between(-1, 4, N).
value(Kind, Set) :- members(Kind, All), sublist_of(All, Some), set_of(Some, Set).

bound(number, X, X in int(-1,4)).
bound(Kind, Set, subset(Set, listed(All))) :- members(Kind, All).

signatures([ set = set, set neq set, number neq number, number in set, number nin set, pair in relation,
             set in family, set nin family, un(set,set,set), nun(set,set,set), inters(set,set,set),
             diff(set,set,set), subset(set,set), nsubset(set,set), disj(set,set), ndisj(set,set),
             dom(relation,set), ran(relation,set), inv(relation,relation), comp(relation,relation,relation),
             dres(set,relation,relation), rimg(relation,set,set), oplus(relation,relation,relation),
             pfun(relation), npfun(relation), applyTo(relation,number,number), size(set,number),
             size(family,number), size(relation,number), smin(set,number), smax(set,number),
             expression < expression, expression =< expression, expression =:= expression,
             expression =\= expression
           ]).

term(Unknowns, pair, [X,Y]) :-
    !,
    maplist(term(Unknowns, number), [X,Y]).
term(Unknowns, expression, Expression) :-
    !,
    maplist(term(Unknowns, number), [X,Y]),
    one_of([X, X + Y, X - Y, X * Y, X mod 3, abs(X - Y), max(X, Y), 1000 * X - Y], Expression).
term(Unknowns, Kind, Term) :-
    findall(v(Name), member(unknown(Name, Kind), Unknowns), Variables),
    (   Variables \== [], maybe(0.8)
    ->  one_of(Variables, Term)
    ;   Kind == set, maybe(0.4)
    ->  some(1-2, term(Unknowns, number), Items),
        Term = listed(Items)
    ;   findall(Value, value(Kind, Value), Values),
        one_of(Values, Term)
    ).

constraint(Unknowns, Constraint) :-
    signatures(Signatures),
    repeat,
    one_of(Signatures, Signature),
    mapargs(term(Unknowns), Signature, Constraint),
    sub_term(v(_), Constraint),
    !.

formula(Unknowns, Formula) :-
    maplist(constraint(Unknowns), [A,B,C]),
    (   has_plain_negation(A) -> Others = [A implies B] ; Others = [] ),
    one_of([A, A, A or B, A or B & C|Others], Formula).

step(Ways, Unknowns, Step) :-
    one_of(Ways, Way),
    way_step(Way, Unknowns, Step).

way_step(quiet, Unknowns, quiet(Formula)) :- formula(Unknowns, Formula).
way_step(ordinary, Unknowns, ordinary(Formula)) :- formula(Unknowns, Formula).
way_step(copied, _, copied(How)) :- one_of([findall, goals], How).
way_step(reified, Unknowns, reified(Formula, Truth)) :-
    repeat,
    formula(Unknowns, Formula),
    has_plain_negation(Formula),
    !,
    term(Unknowns, number, Truth).
way_step(sum, Unknowns, sum(listed(Weights), Set, Sum)) :-
    findall([Key,Weight], ( between(0, 2, Key), random_between(-1, 2, Weight) ), Weights),
    term(Unknowns, set, Set),
    term(Unknowns, number, Sum).
way_step(unified, Unknowns, unified(v(Name), Other)) :-
    one_of(Unknowns, unknown(Name, Kind)),
    findall(v(Like), member(unknown(Like, Kind), Unknowns), Variables),
    one_of(Variables, Other).

% These and their negations are both false of the empty set.
has_plain_negation(Formula) :-
    \+ ( sub_term(Part, Formula), ( Part = smin(_, _) ; Part = smax(_, _) ) ).

model(Ways, model(Unknowns, Steps)) :-
    findall(unknown(Name, Kind), ( member(Name, [a,b,c]), one_of([number,number,set,set,relation,family], Kind) ),
            Unknowns),
    findall(quiet(Bound), ( member(unknown(Name, Kind), Unknowns), bound(Kind, v(Name), Bound) ), Bounds),
    some(1-3, step(Ways, Unknowns), Drawn),
    append(Bounds, Drawn, Steps).

names(Unknowns, Names) :-
    findall(Name=_, member(unknown(Name, _), Unknowns), Names).

filled(Names, Named, Term) :-
    mapsubterms(named(Names), Named, Term).

named(Names, v(Name), Value) :-
    memberchk(Name=Value, Names).

%   Generate and test.

solution(model(Unknowns, Steps), Names) :-
    names(Unknowns, Names),
    filled(Names, Steps, Tests),
    maplist(assignment, Unknowns, Names),
    forall(member(Test, Tests), step_holds(Test)).

assignment(unknown(Name, Kind), Name=Value) :-
    value(Kind, Value).

step_holds(quiet(Formula)) :- holds(Formula).
step_holds(ordinary(Formula)) :- holds(Formula).
step_holds(copied(_)).
step_holds(unified(A, B)) :- A == B.
step_holds(reified(Formula, Truth)) :- ( holds(Formula) -> Truth == 1 ; Truth == 0 ).
step_holds(sum(listed(Weights), listed(Items), Sum)) :-
    sort(Items, Keys),
    maplist(weight(Weights), Keys, Terms),
    sum_list(Terms, Sum).

weight(Weights, Key, Weight) :-
    memberchk([Key,Weight], Weights).

holds(A & B) :- !, holds(A), holds(B).
holds(A or B) :- !, ( holds(A) -> true ; holds(B) ).
holds(A implies B) :- !, ( holds(A) -> holds(B) ; true ).
holds(X in int(Low, High)) :- !, between(Low, High, X).
holds(Constraint) :-
    Constraint =.. [Name|Written],
    maplist(sorted, Written, Arguments),
    (   negated_name(Positive, Name) -> Denied =.. [Positive|Arguments], \+ true_of(Denied)
    ;   Stated =.. [Name|Arguments], true_of(Stated)
    ).

sorted(Term, Value) :-
    (   Term = listed(Items) -> set_of(Items, Value) ; Value = Term ).

%   The solver.

posted(model(Unknowns, Steps), Names) :-
    names(Unknowns, Start),
    random_permutation(Steps, Shuffled),
    foldl(post, Shuffled, Start, Names).

post(Named, Names0, Names) :-
    mapsubterms(with_sort, Named, Tree),
    spelled(Tree, Names0, Step),
    (   Step = copied(How) -> copied(How, Names0, Names) ; run(Step), Names = Names0 ).

with_sort(v(Name), v(Name, any)).

run(quiet(Formula)) :- set_post(Formula).
run(ordinary(Formula)) :- clpset(Formula).
run(reified(Formula, Truth)) :- set_reify(Formula, Truth).
run(sum(F, Set, Sum)) :- set_sum(F, Set, Sum).
run(unified(A, B)) :- ( ( var(A) ; var(B) ) -> A = B ; set_post(A = B) ).

copied(findall, Term, Copy) :- findall(Term, true, [Copy]).
copied(goals, Term, Copy) :- copy_term(Term, Copy, Goals), maplist(call, Goals).

labelled(Options, Term, Value) :-
    (   Options == [] -> set_label(Term) ; set_label(Options, Term) ),
    answer_value(Term, Value).

%   The properties.

must_be_equal(Found, Expected, Model) :-
    (   Found == Expected -> true ; throw(differs(Model, found(Found), expected(Expected))) ),
    (   Expected == [] -> true ; flag(solvable, Count, Count + 1) ).

projections(Model, Pattern, Values) :-
    findall(Value, ( solution(Model, Names), filled(Names, Pattern, Value) ), All),
    sort(All, Values).

some_unknowns(model(Unknowns, _), Pattern) :-
    findall(v(Name), ( member(unknown(Name, _), Unknowns), maybe(0.7) ), Some),
    (   Some == [] -> Pattern = [v(a)] ; Pattern = Some ).

% The cases of an ordinary post may overlap, so repeats do not count here.
any_posts_keep_the_solutions :-
    model([quiet, ordinary, ordinary, reified, sum, unified, copied], Model),
    Pattern = [v(a), v(b), v(c)],
    findall(Value, ( posted(Model, Names), filled(Names, Pattern, Term), labelled([], Term, Value) ), All),
    sort(All, Found),
    projections(Model, Pattern, Expected),
    must_be_equal(Found, Expected, Model).

quiet_model(Model) :-
    model([quiet, quiet, reified, unified, copied], Model).

each_projection_comes_once :-
    quiet_model(Model),
    some_unknowns(Model, Pattern),
    one_of([[], [random(7)]], Options),
    projections(Model, Pattern, Expected),
    (   posted(Model, Names)
    ->  filled(Names, Pattern, Term),
        findall(Value, labelled(Options, Term, Value), All),
        set_count(Term, Count)
    ;   All = [],
        Count = 0
    ),
    msort(All, Found),
    must_be_equal(Found, Expected, Model),
    (   length(Expected, Count) -> true ; throw(miscounted(Model, Pattern, Count)) ).

cheaper_answers_come_first :-
    quiet_model(Model),
    Model = model(Unknowns, _),
    some(1-2, objective(Unknowns), Objectives),
    Pattern = [v(a), v(b), v(c)],
    findall(Costs-Value,
            ( posted(Model, Names),
              filled(Names, Pattern-Objectives, Term-Options),
              labelled(Options, Term, Value),
              maplist(cost, Options, Costs)
            ),
            Answers),
    pairs_keys_values(Answers, InOrder, All),
    (   msort(InOrder, InOrder) -> true ; throw(out_of_order(Model, Objectives, InOrder)) ),
    msort(All, Found),
    projections(Model, Pattern, Expected),
    must_be_equal(Found, Expected, Model-Objectives).

objective(Unknowns, Objective) :-
    term(Unknowns, expression, Expression),
    one_of([min(Expression), max(Expression)], Objective).

cost(min(Expression), Cost) :- Cost is Expression.
cost(max(Expression), Cost) :- Cost is -Expression.

% Before the bounds are posted, a constraint may be beyond the deciding engine.
:- multifile user:message_hook/3.

user:message_hook(clpset(undecided), warning, _).

passes(Seeds, Property, Failing) :-
    flag(solvable, _, 0),
    failing_seeds(Seeds, Property, Failing),
    flag(solvable, Solvable, Solvable),
    assertion(( Failing \== [] ; Solvable > Seeds / 3 )).

:- begin_tests(models).

test(solutions, Failing == []) :- passes(250, any_posts_keep_the_solutions, Failing).
test(projections, Failing == []) :- passes(250, each_projection_comes_once, Failing).
test(optima, Failing == []) :- passes(150, cheaper_answers_come_first, Failing).

:- end_tests(models).
