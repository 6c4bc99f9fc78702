/*  Random sequences of posts, unifications, choices, cuts and copies must mean the same as one
    formula solved at once. The two are compared on satisfiability and on ground probes.

    Ballast makes the variables one large group, of which a post reads only a part. Long sequences are
    drawn around a solution, and must fail at the first post that the whole so far refutes.

    A sequence names its variables by position, as v(N), since a copy puts new ones in their place.
*/
:- module(test_clpset_sequences, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(library(terms)).
:- use_module(library(yall)).
:- use_module('../../prolog/clpset').
:- use_module('../../prolog/setlog/core', [decide/4, residuals/2, witness/4]).
:- use_module(fuzzing).

kinds([element, element, set, set, set, relation, relation, number]).

variable(Kind, v(N)) :-
    kinds(Kinds),
    findall(At, nth1(At, Kinds, Kind), Places),
    one_of(Places, N).

value(element, X) :- one_of([1, 2, a], X).
value(number, N) :- random_between(0, 3, N).
value(pair, [X,Y]) :- value(element, X), value(element, Y).
value(set, S) :- some(0-3, value(element), Members), set_list(S, Members).
value(relation, R) :- some(0-3, value(pair), Members), set_list(R, Members).

member_kind(set, element).
member_kind(relation, pair).

term(pair, [X,Y]) :-
    !,
    term(element, X),
    term(element, Y).
term(Kind, Term) :-
    (   maybe(0.7)
    ->  variable(Kind, Term)
    ;   member_kind(Kind, Inner),
        maybe(0.5)
    ->  term(Inner, X),
        term(Inner, Y),
        variable(Kind, Rest),
        one_of([{X}, {X,Y}, {X/Rest}], Term)
    ;   value(Kind, Term)
    ).

signatures([ set = set, relation = relation, set neq set, element neq element, relation neq relation,
             element in set, element nin set, pair in relation, pair nin relation,
             un(set,set,set), un(relation,relation,relation), nun(set,set,set), inters(set,set,set),
             diff(set,set,set), subset(set,set), nsubset(set,set), disj(set,set), ndisj(set,set),
             dom(relation,set), ran(relation,set), ndom(relation,set), inv(relation,relation),
             id(set,relation), comp(relation,relation,relation), dres(set,relation,relation),
             rares(relation,set,relation), rimg(relation,set,set), oplus(relation,relation,relation),
             pfun(relation), npfun(relation), apply(relation,element,element),
             size(set,number), number < number
           ]).

constraint(Constraint) :-
    signatures(Signatures),
    one_of(Signatures, Signature),
    mapargs(term, Signature, Constraint).

steps(Depth, Steps) :-
    (   Depth == 0 -> Lengths = 2-6 ; Lengths = 1-2 ),
    some(Lengths, step(Depth), Steps).

step(Depth, Step) :-
    Simple = [post, post, post, post, bind, alias, copy],
    (   Depth < 2 -> Kinds = [choice, commit, undone, either|Simple] ; Kinds = Simple ),
    one_of(Kinds, Kind),
    Deeper is Depth + 1,
    step(Kind, Deeper, Step).

step(post, _, post(C)) :- constraint(C).
step(either, _, post(C or D)) :- constraint(C), constraint(D).
step(bind, _, unify(V, Value)) :- any_kind(Kind), variable(Kind, V), value(Kind, Value).
step(alias, _, unify(V, W)) :- any_kind(Kind), variable(Kind, V), variable(Kind, W).
step(choice, Depth, choice(Left, Right)) :- steps(Depth, Left), steps(Depth, Right).
step(commit, Depth, commit(Steps)) :- steps(Depth, Steps).
step(undone, Depth, undone(How, Steps)) :- one_of([negation, exception, findall], How), steps(Depth, Steps).
step(copy, _, copy(How, Keep, Noise)) :-
    one_of([copy_term, duplicate_term, findall, goals, recorded, nb_setval, exception, queue], How),
    one_of([original, copy, both], Keep),
    constraint(Noise).

any_kind(Kind) :-
    kinds(Kinds),
    one_of(Kinds, Kind).

filled(Vars, Named, Term) :-
    mapsubterms(named_variable(Vars), Named, Term).

named_variable(Vars, v(N), Var) :-
    nth1(N, Vars, Var).

% The meaning of a sequence. A commit may drop solutions, and nothing else may.
formula([], true).
formula([Step|Steps], First & Rest) :-
    step_formula(Step, First),
    formula(Steps, Rest).

step_formula(ballast, true).
step_formula(post(C), C).
step_formula(unify(A, B), A = B).
step_formula(choice(Left, Right), L or R) :- formula(Left, L), formula(Right, R).
step_formula(commit(Steps), F) :- formula(Steps, F).
step_formula(undone(_, _), true).
step_formula(copy(_, _, _), true).

run(Steps, Vars0, Vars) :-
    foldl(run_step, Steps, Vars0, Vars).

run_step(post(Named), Vars, Vars) :-
    filled(Vars, Named, Constraint),
    (   setlog_core:residual_goal(Constraint, Goal) -> call(Goal) ).
run_step(ballast, Vars, Vars) :-
    length(Others, 50),
    append(Others, Vars, All),
    maplist(outside(_), All).
run_step(unify(A0, B0), Vars, Vars) :-
    filled(Vars, A0-B0, A-B),
    unify(A, B).
run_step(choice(Left, Right), Vars0, Vars) :-
    (   run(Left, Vars0, Vars) ; run(Right, Vars0, Vars) ).
run_step(commit(Steps), Vars0, Vars) :-
    once(run(Steps, Vars0, Vars)).
run_step(undone(How, Steps), Vars, Vars) :-
    undone(How, run(Steps, Vars, _)).
run_step(copy(How, Keep, Noise), Original, Vars) :-
    copied(How, Original, Copy),
    kept(Keep, Original, Copy, Noise, Vars).

outside(Set, X) :-
    X nin Set.

% Plain unification is syntactic on two set terms.
unify(A, B) :-
    (   ( var(A), var(B) ; var(A), ground(B) ; ground(A), var(B) ) -> A = B ; set_eq(A, B) ).

undone(negation, Goal) :- ignore(\+ Goal).
undone(exception, Goal) :- catch(ignore(( Goal, throw(undo) )), undo, true).
undone(findall, Goal) :- findall(Goal, limit(3, Goal), _).

copied(copy_term, Term, Copy) :- copy_term(Term, Copy).
copied(duplicate_term, Term, Copy) :- duplicate_term(Term, Copy).
copied(findall, Term, Copy) :- findall(Term, true, [Copy]).
copied(goals, Term, Copy) :- copy_term(Term, Copy, Goals), maplist(call, Goals).
copied(recorded, Term, Copy) :- recorda(copy, Term, Key), recorded(_, Copy, Key), erase(Key).
copied(nb_setval, Term, Copy) :- nb_setval(copy, Term), nb_getval(copy, Copy).
copied(exception, Term, Copy) :- catch(throw(copy(Term)), copy(Copy), true).
copied(queue, Term, Copy) :- thread_self(Me), thread_send_message(Me, copy(Term)), thread_get_message(copy(Copy)).

% What is done to one side of a copy must not reach the other.
kept(original, Original, Copy, Noise, Original) :- ignore(run_step(post(Noise), Copy, _)).
kept(copy, Original, Copy, Noise, Copy) :- ignore(run_step(post(Noise), Original, _)).
kept(both, Original, Copy, _, Original) :- maplist(unify, Original, Copy).

% Both relations start as tables, which the other steps then meet.
table_steps(Steps) :-
    findall(v(N), ( kinds(Kinds), nth1(N, Kinds, relation) ), [First, Second]),
    one_of([{}, {[1,2]}, {[a,1],[2,2]}], Start),
    maplist(table_step, [Start, First], [First, Second], Tables),
    some(0-2, lookup([First, Second]), Lookups),
    steps(0, Others),
    append(Lookups, Others, Unordered),
    random_permutation(Unordered, Later),
    append(Tables, Later, Steps).

table_step(Old, New, post(Constraint)) :-
    value(element, Key),
    term(element, Value),
    one_of([oplus(Old, {[Key,Value]}, New), un(Old, {[Key,Value]}, New)], Constraint).

lookup(Functions, post(Constraint)) :-
    one_of(Functions, F),
    value(element, Key),
    term(element, Image),
    term(set, Domain),
    one_of([apply(F, Key, Image), applyTo(F, Key, Image), [Key,Image] in F, dom(F, Domain), pfun(F)], Constraint).

fresh(Vars) :-
    kinds(Kinds),
    same_length(Kinds, Vars).

whole(Steps, Vars, Formula) :-
    formula(Steps, Named),
    filled(Vars, Named, Formula).

allowed_at_once(Steps, Values) :-
    whole(Steps, Values, Formula),
    decide(Formula, [], inf, sat).

allowed_in_sequence(Steps, Values) :-
    fresh(Start),
    \+ \+ ( run(Steps, Start, Vars), maplist(unify, Vars, Values) ).

% A solution of the whole, some neighbours of it, and some solutions of the sequence.
probe(Steps, Probe) :-
    fresh(Vars),
    whole(Steps, Vars, Formula),
    witness(Formula & Vars = Vars, [], inf, sat),
    (   Probe = Vars
    ;   between(1, 3, _),
        kinds(Kinds),
        maplist(sometimes_changed, Kinds, Vars, Probe)
    ).
probe(Steps, Probe) :-
    fresh(Start),
    limit(3, run(Steps, Start, Probe)),
    witness(Probe = Probe, [], inf, Verdict),
    (   Verdict == unsat -> throw(answer_without_solution(Steps)) ; Verdict == sat ).

sometimes_changed(Kind, Old, New) :-
    (   maybe(0.25) -> value(Kind, New) ; New = Old ).

agrees(Steps, Probe) :-
    (   allowed_in_sequence(Steps, Probe)
    ->  (   allowed_at_once(Steps, Probe) -> true ; throw(false_solution(Steps, Probe)) )
    ;   allowed_at_once(Steps, Probe),
        \+ sub_term(commit(_), Steps)
    ->  throw(lost_solution(Steps, Probe))
    ;   true
    ).

% A probe with an atom for the number would be a type error.
sequence_agrees(Start) :-
    steps(0, Random),
    agrees_after(Start, Random).

tables_agree :-
    table_steps(Random),
    agrees_after([], Random).

agrees_after(Start, Random) :-
    variable(number, Number),
    append(Start, [post(integer(Number))|Random], Steps),
    findall(Probe, probe(Steps, Probe), Probes),
    maplist(agrees(Steps), Probes),
    length(Probes, Count),
    flag(probes, Before, Before + Count).

% Each of 80 steps has its own few of 24 variables, which all belong to one group.
long_sequence_agrees :-
    kinds(Some),
    append([Some, Some, Some], Kinds),
    maplist(value, Kinds, Solution),
    same_length(Kinds, Vars),
    same_length(Kinds, Plain),
    run_step(ballast, Vars, _),
    foldl(and_number, Kinds, Vars-Plain-true, _-_-Sorts),
    long_run(80, Solution, Vars, Plain, Sorts).

and_number(Kind, [Var|Vars]-[Twin|Twins]-Formula, Vars-Twins-Longer) :-
    (   Kind == number -> set_integer(Var), Longer = (Formula & integer(Twin)) ; Longer = Formula ).

% Most steps hold of the solution, and are kept. The others are only tried.
long_run(0, Solution, Vars, _, _) :-
    !,
    maplist(unify, Vars, Solution).
long_run(Count, Solution, Vars, Plain, Formula) :-
    one_of([post, post, post, post, post, post, bind, alias], Kind),
    step(Kind, 0, Named),
    mapsubterms(scattered, Named, Step),
    step_formula(Step, Meaning),
    filled(Solution, Meaning, Ground),
    filled(Plain, Meaning, Constraint),
    Fewer is Count - 1,
    (   decide(Ground, [], inf, sat)
    ->  (   run_step(Step, Vars, _),
            \+ \+ maplist(unify, Vars, Solution)
        ->  long_run(Fewer, Solution, Vars, Plain, Formula & Constraint)
        )
    ;   \+ \+ tried(Step, Vars, Plain, Formula & Constraint),
        long_run(Fewer, Solution, Vars, Plain, Formula)
    ).

scattered(v(N), v(M)) :-
    kinds(Kinds),
    length(Kinds, Count),
    random_between(0, 2, Copy),
    M is N + Copy * Count.

% The pending constraints tell which choices have been made.
tried(Step, Vars, Plain, Formula) :-
    residuals(Vars, Pending),
    copy_term_nat(Vars-Pending, Values-Constraints),
    foldl([Each, Rest, Rest & Each]>>true, Constraints, Plain = Values & Formula, Whole),
    decide(Whole, [], 200, Verdict),
    (   \+ \+ run_step(Step, Vars, _) -> Found = sat ; Found = unsat ),
    (   memberchk(Verdict, [Found, maybe, time_out]) -> flag(Verdict, Before, Before + 1) ; throw(said(Found, Step)) ).

confined(element, X, [1,2]) :- clpset(X in int(1,2)).
confined(number, N, [0,1,2]) :- clpset(N in int(0,2)).
confined(set, S, [{},{1},{a},{1,a}]) :- set_subset(S, {1,a}).
confined(relation, R, [{},{[1,2]},{[2,1]},{[1,2],[2,1]}]) :- set_subset(R, {[1,2],[2,1]}).

% Labelling gives just the values that pass as ground checks, each once for each answer of the posts.
labelling_agrees :-
    some(1-2, step(post, 0), Steps),
    setof(N, sub_term(v(N), Steps), Places),
    !,
    kinds(AllKinds),
    fresh(All),
    maplist(at(AllKinds), Places, Kinds),
    maplist(at(All), Places, Vars),
    findall(Vars, ( maplist(one_value, Kinds, Vars), run(Steps, All, _) ), Checked),
    findall(Vars,
            ( maplist(confined, Kinds, Vars, _),
              run(Steps, All, _),
              findall(Vars, set_label(Vars), Labelled),
              (   is_set(Labelled) -> member(Vars, Labelled) ; throw(repeated(Steps)) )
            ),
            Found),
    (   sort(Checked, Expected), sort(Found, Expected) -> true ; throw(labelled(Steps, Found)) ).
labelling_agrees.

at(List, Place, Item) :-
    nth1(Place, List, Item).

one_value(Kind, Value) :-
    confined(Kind, _, Values),
    member(Value, Values).

% An answer that could not be shown satisfiable still has to agree on the probes.
:- multifile user:message_hook/3.

user:message_hook(clpset(undecided), warning, _).

:- begin_tests(sequences).

test(same_as_one_formula, Failing == []) :-
    failing_seeds(500, sequence_agrees([]), Failing),
    flag(probes, Probes, Probes),
    assertion(Probes > 1500).
test(the_same_in_a_large_group, Failing == []) :-
    failing_seeds(150, sequence_agrees([ballast]), Failing).
test(a_new_variable_kept_apart, [forall(member(Name, [nin, neq])), all(Kept == [other])]) :-
    run_step(ballast, [Set], _),
    set_in(a, Set),
    call(Name, X, Set),
    (   Kept = same, ( Name == nin -> X = a ; X = Set )
    ;   Kept = other, X = b, set_eq(Set, {a})
    ).
test(the_same_with_tables, Failing == []) :-
    failing_seeds(400, tables_agree, Failing).
test(long_sequences, Failing == []) :-
    failing_seeds(30, long_sequence_agrees, Failing),
    forall(member(Verdict, [sat, unsat]), ( flag(Verdict, Count, Count), assertion(Count > 100) )).
test(labelling_is_generate_and_test, Failing == []) :-
    failing_seeds(100, labelling_agrees, Failing).

:- end_tests(sequences).
