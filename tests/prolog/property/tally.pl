:- module(property_tally,
          [ reset_tally/0, count/1, counted/2, count_features/2, feature/1, print_tally/0, wanted/1
          ]).

/** <module> What a run has checked
*/

:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(setlog), [op(_,_,_)]).

:- dynamic total/2.

reset_tally :-
    retractall(total(_, _)).

count(Key) :-
    (   retract(total(Key, Old)) -> New is Old + 1 ; New = 1 ),
    assertz(total(Key, New)).

counted(Key, Count) :-
    (   total(Key, Total) -> Count = Total ; Count = 0 ).

%!  wanted(+Reason) is semidet.
%
%   What is undecided for Reason is to be printed.
wanted(Reason) :-
    getenv('PROPERTY_SHOW', Reasons),
    sub_atom(Reasons, _, _, _, Reason),
    !.

print_tally :-
    findall(Key-Count, total(Key, Count), Totals),
    msort(Totals, Sorted),
    forall(member(Key-Count, Sorted), format("~t~d~9|  ~q~n", [Count, Key])).

count_features(Program, Formula) :-
    findall(Feature, ( sub_term(Node, Program-Formula), shows(Feature, Node) ), All),
    sort(All, Features),
    forall(member(Feature, Features), count(feature(Feature))).

feature(Feature) :-
    setof(Name, Node^Body^clause(shows(Name, Node), Body), Features),
    member(Feature, Features).

:- public shows/2.

shows(several_clauses, predicate(_, _, [_,_|_])).
shows(recursion, predicate(Name, _, Clauses)) :- Name \== idle, once(sub_term(invoke(Name, _), Clauses)).
shows(set_head, (Head :- _)) :- memberchk(listed(_, _), Head).
shows(clause_locals, (_ :- implicit([_|_], _))).
shows(polymorphism, at_type(_, _)).
shows(ris, ris(_, _, _, _, _)).
shows(ris_parameters, ris(_, [_|_], _, _, _)).
shows(set_former, such(_, _)).
shows(output_argument, invoke(Name, _)) :- sub_atom(Name, 0, 1, _, f).
shows(let, let(_, _, _)).
shows(functional_section, foreach(_, _, _, _)).
shows(repeated_control, [X,X] in _) :- X = v(_, _).
shows(set_control, foreach(Control in _, _)) :- once(sub_term(listed(_, _), Control)).
shows(naf, naf(_)).
shows(time, timed(_)).
shows(limit_expression, int(_, High)) :- operation(High).
shows(count_expression, size(_, Count)) :- operation(Count).
shows(variable_divisor, _ div v(_, _)).
shows(neq_beside_size, size_differs(_, _, _)).
shows(paper_constraint, paper(_)).

operation(Term) :-
    compound(Term),
    compound_name_arity(Term, Name, 2),
    memberchk(Name, [+, -, *, div, mod]).
