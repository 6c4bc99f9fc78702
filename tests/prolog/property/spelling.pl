:- module(property_spelling,
          [ spelled/3, text/2, program_text/3, answer_value/2
          ]).

/** <module> From trees to the terms and texts of {log}, and from answers to values
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(setlog), [op(_,_,_)]).
:- use_module(trees).
:- use_module(values).

%!  spelled(+Tree, ?Names, -Term) is det.
%
%   Names is a list of Name=Variable, whose open end takes the names that it lacks.
spelled(Tree, _, Term) :- atomic(Tree), !, Term = Tree.
spelled(v(Name, _), Names, Variable) :- !, memberchk(Name=Variable, Names).
spelled(listed([]), _, {}) :- !.
spelled(listed(Items), Names, Set) :-
    !,
    (   last(Items, Last), looks_like_syntax(Last)
    ->  spelled(listed(Items, listed([])), Names, Set)
    ;   spelled(Items, Names, Terms),
        comma_separated(Terms, Inside),
        Set = {Inside}
    ).
spelled(listed(Items, Tail), Names, {Inside}) :-
    !,
    spelled(Items-Tail, Names, Terms-Rest),
    once(append(Front, [Last], Terms)),
    append(Front, [Last/Rest], All),
    comma_separated(All, Inside).
spelled(such(X, Formula), Names, {Variable : Goal}) :- !, spelled(X-Formula, Names, Variable-Goal).
spelled(timed(Formula), Names, exists([Ms], time(Goal, Ms))) :- !, spelled(Formula, Names, Goal).
spelled(dec(X, Sort), Names, dec(Variable, Type)) :- !, spelled(X, Names, Variable), type(Sort, Names, Type).
spelled(Tree, Names, Term) :- shorter(Tree, Shorter), !, spelled(Shorter, Names, Term).
spelled(Tree, Names, Term) :-
    Tree =.. [Name|Parts],
    maplist(spelled_with(Names), Parts, Terms),
    Term =.. [Name|Terms].

spelled_with(Names, Tree, Term) :-
    spelled(Tree, Names, Term).

looks_like_syntax(_/_).
looks_like_syntax((_,_)).

comma_separated([Term|Terms], Inside) :-
    (   Terms == [] -> Inside = Term ; Inside = (Term, Rest), comma_separated(Terms, Rest) ).

shorter(invoke(Name, Arguments), Call) :- Call =.. [Name|Arguments].
shorter(at_type(_, Call), Call).
shorter(implicit(_, Formula), Formula).
shorter(paper(Constraint), Constraint).
shorter(size_differs(Set, N, Expression), size(Set, N) & N neq Expression).
shorter(foreach(X in A, foreach(Y in B, Formula)), foreach([X in A, Y in B], Formula)) :- apart(X, Y).
shorter(nforeach(X in A, foreach(Y in B, Formula)), nforeach([X in A, Y in B], Formula)) :- apart(X, Y).
shorter(exists(X in A, exists(Y in B, Formula)), exists([X in A, Y in B], Formula)) :- apart(X, Y).
shorter(ris(Control in Domain, [], Filter, Control, true), ris(Control in Domain, Filter)).
shorter(ris(Range, [], Filter, Pattern, true), ris(Range, Filter, Pattern)).
shorter(ris(Range, Parameters, Filter, Pattern, true), ris(Range, Parameters, Filter, Pattern)).

apart(Outer, Inner) :-
    \+ ( Inner = v(_, _), mentions(Inner, Outer) ).

type(any, Names, Variable) :- !, memberchk('T'=Variable, Names).
type(Sort, Names, Type) :-
    Sort =.. [Name|Sorts],
    maplist(type_with(Names), Sorts, Types),
    Type =.. [Name|Types].

type_with(Names, Sort, Type) :-
    type(Sort, Names, Type).

text(Tree, Text) :-
    spelled(Tree, Names, Term),
    term_text(Term, Names, Text).

term_text(Term, Names, Text) :-
    once(length(Names, _)),
    format(string(Text), "~W", [Term, [quoted(true), variable_names(Names), module(property_spelling)]]).

%!  program_text(+Typing, +Program, -Text) is det.
%
%   Typing is `typed` or `untyped`.
program_text(Typing, Program, Text) :-
    findall(Line, program_line(Typing, Program, Line), Lines),
    with_output_to(string(Text), forall(member(Line, Lines), format("~s.~n", [Line]))).

program_line(typed, _, "def_type(colour, enum([red,green]))").
program_line(typed, _, "def_type(option, sum([nil,some(colour)]))").
program_line(Typing, Program, Line) :-
    member(predicate(Name, Sorts, Clauses), Program),
    (   Typing == typed,
        Signature =.. [Name|Sorts],
        type(Signature, Names, Types),
        (   mentions(any, Sorts) -> Declaration = dec_pp_type(Types) ; Declaration = dec_p_type(Types) ),
        term_text(Declaration, Names, Line)
    ;   member((Head :- Body), Clauses),
        (   Body == true -> text(invoke(Name, Head), Line) ; text((invoke(Name, Head) :- Body), Line) )
    ).

%!  answer_value(+GroundTerm, -Value) is semidet.
%
%   Fails on a set that is not listed.
answer_value({}, listed([])) :- !.
answer_value(Term, Term) :- atomic(Term), !.
answer_value({Inside}, Set) :- !, members(Inside, Members), set_of(Members, Set).
answer_value(Term, Value) :-
    Term =.. [Name|Terms],
    \+ memberchk(Name, [int, cp, ris, with]),
    maplist(answer_value, Terms, Values),
    Value =.. [Name|Values].

members((Term, Terms), [Value|Values]) :- !, answer_value(Term, Value), members(Terms, Values).
members(Term/Tail, [Value|Values]) :- !, answer_value(Term, Value), answer_value(Tail, listed(Values)).
members(Term, [Value]) :- answer_value(Term, Value).
