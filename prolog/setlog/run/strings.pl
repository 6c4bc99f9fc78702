:- module(setlog_strings,
          [ run_text/6                  % +Text, ?Bindings, +Timeout, +Options, -Constraints, -Result
          ]).

/** <module> Goals and answers as text, for the setlog_str family
*/

:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module('../core/spelling', [spelled/2, unspelled/2]).
:- use_module('../syntax/items', [read_goal/3]).
:- use_module('../syntax/writer', [written/3]).
:- use_module(answers, [run_query/6]).

%!  run_text(+Text, ?Bindings, +Timeout, +Options, -Constraints, -Result) is nondet.
%
%   If Bindings is a list of Name=Term, it gives values or variables to the
%   names in Text. If it is unbound, it and Constraints become lists of strings,
%   in which variables are quoted atoms.

run_text(Text, Bindings, Timeout, Options, Constraints, Result) :-
    must_be(text, Text),
    read_goal(Text, Goal, Names),
    (   var(Bindings)
    ->  run_query(Goal, Names, Timeout, Options, Found, Result),
        answer_strings(Names, Found, Bindings, Constraints)
    ;   must_be(list, Bindings),
        with_values(Bindings, Names, Goal, Bound),
        run_query(Bound, Names, Timeout, Options, Constraints, Result)
    ).

% A value that is given for the last member of a set is one member, whatever it looks like.
with_values(Bindings, Names, Goal, Bound) :-
    spelled(Goal, Spelled),
    (   Spelled == Goal -> Respell = (=) ; Respell = unspelled ),
    maplist(bind_name(Names), Bindings),
    call(Respell, Spelled, Bound).

bind_name(Names, Binding) :-
    (   nonvar(Binding), Binding = (Name=Value), atom(Name)
    ->  (   memberchk(Name=Variable, Names) -> Variable = Value ; true )
    ;   type_error('Name=Variable', Binding)
    ).

answer_strings(Names0, Constraints0, EquationStrings, ConstraintStrings) :-
    copy_term_nat(Names0-Constraints0, Names-Constraints),
    foldl(equation, Names, Equations, []),
    term_variables(Equations-Constraints, Fresh),
    foldl(name_fresh, Fresh, 1, _),
    maplist(quoted, Equations, EquationStrings),
    maplist(quoted, Constraints, ConstraintStrings).

equation(Name=Value) -->
    (   { var(Value) } -> { Value = Name } ; [Name=Value] ).

name_fresh(Variable, N0, N) :-
    atom_concat('_N', N0, Variable),
    N is N0 + 1.

quoted(Term, String) :-
    written(Term, [quoted(true)], String).
