/*  Goals and machines that take more than instances: counting, induction, paths, small models.
    The time limits only keep a fault from hanging the run.
*/
:- module(test_proofs, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(readutil)).
:- use_module(library(clpset), [closure/2, set_label/1, set_eq/2]).
:- use_module(library(setlog)).
:- use_module(library(setlog/syntax/doubts)).
:- use_module(machine_helpers).

case(Name, Verdict, Goal) :-
    module_property(test_proofs, file(Here)),
    absolute_file_name('fixtures/proofs/kinds.cases', File, [relative_to(Here)]),
    read_file_to_terms(File, Cases, [module(test_proofs)]),
    member(case(Name, Verdict, Goal), Cases).

result(Goal, Result) :-
    once(rsetlog(Goal, 60000, _, Result, [])).

% Hypotheses that no proof needs, but whose instances never end.
noise(Count, Carrier, Noise) :-
    numlist(1, Count, Steps),
    foldl(noisy(Carrier), Steps, true, Noise).

noisy(Carrier, Step, Noise, Noise & pfun(F) & dom(F, Carrier) & ran(F, E) & subset(E, Carrier) &
                            foreach([X in Carrier, Y in Carrier], [U,V], X = Y or U neq V or X in int(0, Step),
                                    applyTo(F, X, U) & applyTo(F, Y, V))).

fault(majority, "2*K > N & Decided_", "2*K >= N & Decided_", decide_pi_backed).
fault(queue, "I > 1, [J,X]", "I > 2, [J,X]", dequeue_pi_sequence).
fault(folders, " & [To,F] nin Above", "", move_pi_noCycle).

machine_text(Name, Text) :-
    file_name_extension(Name, slog, File),
    fixture_text(File, Text).

:- begin_tests(proofs).

test(kinds, [forall(case(Name, Verdict, Goal)), true(Name-Result == Name-Expected)]) :-
    memberchk(Verdict-Expected, [sat-success, unsat-failure]),
    result(Goal, Result).
test(among_irrelevant_hypotheses, Result == failure) :-
    noise(25, Nodes, Noise),
    result(Noise & closure(R, C) & dom(R, Nodes) & ran(R, Ends) & subset(Ends, Nodes) & Start in Nodes &
           foreach([A,B] in C, A neq B) & Start neq 0, Result).
test(a_float_among_many_hypotheses, true(Result \== failure)) :-
    noise(6, Nodes, Noise),
    once(rsetlog(Noise & subset(S, {0.5, Nodes}) & size(Nodes, 3) & X in S & X > 0 & X < 1, inf, _, Result, [])).
test(a_model_of_many_hypotheses, Result == success) :-
    noise(25, Nodes, Noise),
    result(Noise & size(Nodes, 3), Result).

test(a_witness_too_large_to_write, error(resource_error(setlog_members(_)))) :-
    rsetlog(size(_, 1000000007), inf, _, _, [groundsol]).

test(machine_is_proved, [forall(fault(Name, _, _, _)), true(Name-Code == Name-0)]) :-
    machine_text(Name, Text),
    verified(Text, [untyped(true)], _, Code).
test(planted_fault_has_a_counterexample, [forall(fault(Name, Old, New, Condition))]) :-
    machine_text(Name, Sound),
    replaced(Sound, Old, New, Text),
    verified(Text, [untyped(true)], Output, _),
    checks(Output, Checks),
    memberchk(Condition-'ERROR', Checks).

:- end_tests(proofs).

:- begin_tests(closures).

test(refuted_before_it_is_ground, fail) :-
    closure(R, C), set_eq(R, {[a,b],[b,c]/_}), set_eq(C, {[a,b],[b,c]}).
test(from_the_closure, All == [{[a,b],[a,c],[b,c]}, {[a,b],[b,c]}]) :-
    findall(R, ( closure(R, {[a,b],[b,c],[a,c]}), set_label(R) ), Found),
    msort(Found, All).
test(pending_under_its_name, Constraints == [closure(R, C)]) :-
    setlog(closure(R, C), Constraints).
test(pending_in_clpset, Goals = [clpset:closure(_, _)]) :-
    closure(R, C),
    copy_term(R-C, _, Goals).
test(stays_on_its_variables, [forall(member(Post, [setlog, clpset:clpset])), true(C == {[1,2],[1,3],[2,3]})]) :-
    call(Post, closure(R, C) & closure(a, b) nin R),
    R = {[1,2],[2,3]}.
test(negation_stays, all(C == [{}])) :-
    setlog(neg closure(R, C)),
    R = {[1,2]},
    member(C, [{[1,2]}, {}]).
test(powerset_stays, all(A == [{1}])) :-
    setlog(foreach(S in Sets, [P], {1} in P, powerset(S, P)) & powerset(A, Subsets)),
    member(A, [{}, {1}]),
    Sets = {A},
    ground(Subsets).
test(a_program_has_its_own, Output == "own") :-
    in_scratch(['own.slog'-"closure(X,Y) :- X = Y & write(own)."],
               ( say("consult('own.slog',mute)"), say("closure(a,_)", Output) )).
test(a_program_has_its_own_type) :-
    in_scratch(['own.slog'-"dec_p_type(closure(int,int)). closure(X,Y) :- Y is X + 1."],
               say(["type_check", "consult('own.slog',mute)", "closure(1,N) & dec(N,int) & N = 2"])).
test(typed) :-
    in_scratch([], ( say("type_check"),
                     say("closure(R,C) & dec([R,C],rel(int,int))"),
                     refusal("closure(R,C) & dec([R,C],rel(int,str))", _)
                   )).

:- end_tests(closures).

:- begin_tests(doubts).

doubt(X * X * X + Y * Y * Y + Z * Z * Z =:= 33, ['X'=X, 'Y'=Y, 'Z'=Z], "X*X*X+Y*Y*Y+Z*Z*Z=:=33 (non-linear").
doubt(X > 2.5 & X < 2.7, ['X'=X], "X>2.5, X<2.7 (arithmetic beyond").

test(names_the_constraints_and_the_reason, forall(doubt(Goal, Names, Expected))) :-
    once(rsetlog(subset(A, B) & Goal, inf, Constraints, maybe, [])),
    doubt_lines(['A'=A, 'B'=B|Names], Constraints, [Line]),
    contains(Line, Expected).

:- end_tests(doubts).
