% A Prolog program keeps its own predicates beside library(clpset).
:- module(test_clpset_names, []).
:- use_module(library(plunit)).
:- use_module(command_line).

program(":- use_module(library(clpset)). main :- X = a, set_count({X}, C), print(C). set_count({Y}, Y).").
program(":- use_module(library(clpset)). :- use_module(own). main :- X = a, set_count({X}, C), print(C).").
program(":- use_module(own). :- use_module(library(clpset)). main :- X = a, set_count({X}, C), print(C).").
program(":- use_module(library(clpset)). :- dynamic set_count/2. main :- assertz(set_count(x, a)), set_count(x, C), print(C).").

:- begin_tests(own_names).

test(wins_in_silence, [forall(program(Text)), true(Ran == ran(0, "a", ""))]) :-
    with_files(['main.pl'-Text, 'own.pl'-":- module(own, [set_count/2]). set_count({Y}, Y)."], Folder,
               ( directory_file_path(Folder, 'main.pl', File),
                 format(atom(Goal), "consult(~q), main", [File]),
                 run_prolog(['--on-error=status', '--on-warning=status'], Goal, Ran)
               )).

:- end_tests(own_names).
