% The first goal of a process loads what it needs, and a time limit may pass meanwhile.
:- module(test_first_goal, []).
:- use_module(library(plunit)).
:- use_module(command_line).

first_goal(Format, Ms, Output) :-
    current_prolog_flag(executable, Prolog),
    checkout_file('prolog/setlog.pl', Library),
    format(atom(Goal), Format, ["foreach(X in {1}, take(0,[],[]) & X > 0 & write('') & prolog_call(list_to_assoc([], _)))", Ms]),
    run_program(Prolog, ['-f', none, '-g', 'use_module(library(time))', '-g', Goal, '-t', halt, Library], [],
                ran(0, Output, "")).

:- begin_tests(first_goal).

% Which of the two comes depends on the machine. Any other is a fault, as is anything on standard error.
test(our_own_limit, forall(member(Ms, [1, 2, 5, 10]))) :-
    first_goal("G = ~s, once(rsetlog(G, ~d, _, R, [])), print(R), setlog(G)", Ms, Output),
    memberchk(Output, ["success", "time_out"]).

% The hook keeps the autoloader busy until the limit has passed.
test(limit_passes_in_the_autoloader, Output == "left time_out") :-
    first_goal("_ = ~s, \c
                assertz((user:exception(undefined_predicate, vertices/2, _) :- sleep(0.4), write('left '), fail)), \c
                setlog(prolog_call(true)), \c
                once(rsetlog(prolog_call((vertices([], _), repeat, fail)), ~d, _, R, [])), print(R)", 300, Output).

:- end_tests(first_goal).
