% What the core's table of operators does not say of one, and so could be forgotten.
:- module(test_vocabulary, []).
:- use_module(library(plunit)).
:- use_module(library(setlog/cli/help), [help/1]).
:- use_module(library(setlog/syntax/vocabulary), [constraint/2]).
:- use_module(library(setlog/types/signatures), [constraint_signature/2]).

:- begin_tests(vocabulary).

test(every_constraint_has_a_type, Missing == []) :-
    findall(Name/Arity,
            ( constraint(Name, Arity), functor(Goal, Name, Arity), \+ constraint_signature(Goal, _) ),
            Missing).
test(every_constraint_has_help, Missing == []) :-
    with_output_to(string(Text), help(cons)),
    split_string(Text, " \n(,", "", Words),
    findall(Name, ( constraint(Name, _), atom_string(Name, Word), \+ memberchk(Word, Words) ), Missing).

:- end_tests(vocabulary).
