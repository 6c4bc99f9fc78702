% Solves some examples of "Adding Partial Functions to Constraint Logic Programming with Sets"
% (Cristia, Rossi and Frydman) and prints the answers: `make demo`.
:- use_module('../prolog/setlog').
:- use_module('../prolog/setlog/cli/query').

:- initialization(main, main).

main :-
    forall(example(Title, Goal), show(Title, Goal)).

show(Title, Goal) :-
    format("~n% ~s~n{log}=> ~s.~n", [Title, Goal]),
    answer_query(Goal, style(text, 4, 10000), Verdict),
    memberchk(Verdict, [success, failure]).

example("The domain of a function",
        "dom({[a,1],[b,2],[c,1]},D)").
example("Set unification, with an open tail",
        "{1,2/X} = {1/Y} & 2 nin X").
example("Composition, run backwards",
        "pfun(B) & comp({[1,b]},B,{[1,a]})").
example("A range with no domain: unsatisfiable for sets of any size",
        "ran(F,{1}) & dom(F,{})").
example("A theorem, proved by refuting its negation: a function is as large as its domain",
        "neg((pfun(F) & dom(F,D) & size(F,N)) implies size(D,N))").
