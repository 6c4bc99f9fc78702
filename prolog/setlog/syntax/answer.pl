:- module(setlog_answer,
          [ print_answer/2,
            answer_texts/4,
            shows_variables/1
          ]).
:- use_module(writer, [written/3]).
:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [member/2]).

/** <module> Answers as text, in {log}'s layout

    A = {1/_N1},
    B = {}
    Constraint: 1 nin _N1, set(_N1)
*/

%!  print_answer(+VarNames:list, +Constraints:list) is det.
%
%   Prints the bindings of VarNames, a list of Name=Value, and then Constraints.

print_answer(VarNames, Constraints) :-
    answer_texts(VarNames, Constraints, Bindings, Texts),
    (   Bindings \== []
    ->  print_bindings(Bindings)
    ;   Texts == [], \+ shows_variables(VarNames)
    ->  format("yes~n")
    ;   format("true~n")
    ),
    (   Texts == []
    ->  true
    ;   atomic_list_concat(Texts, ', ', Line),
        format("Constraint: ~w~n", [Line])
    ).

print_bindings([Name-Text|Bindings]) :-
    format("~w = ~w", [Name, Text]),
    (   Bindings == []
    ->  nl
    ;   format(",~n"),
        print_bindings(Bindings)
    ).

%!  shows_variables(+VarNames:list) is semidet.
%
%   True when VarNames has a variable that is not a named singleton.

shows_variables(VarNames) :-
    member(Binding, VarNames),
    \+ named_singleton(Binding),
    !.

named_singleton(Name=_) :-
    atom_chars(Name, ['_', Letter|_]),
    char_type(Letter, upper(_)).

%!  answer_texts(+VarNames:list, +Constraints:list,
%!               -Bindings:list(pair(atom,string)), -Texts:list(string)) is det.
%
%   Bindings and Texts are the bindings and constraints that an answer shows, written so
%   that they read back. Variables that the goal does not name become _N1, _N2 and so on.

answer_texts(VarNames0, Constraints0, Bindings, Texts) :-
    copy_term_nat(VarNames0-Constraints0, VarNames-Constraints),
    partition(named_singleton, VarNames, Singletons, Ordinary),
    maplist(name_variable, Ordinary),
    maplist(name_variable, Singletons),
    exclude(names_itself, VarNames, Bound),
    term_variables(Constraints, Constrained),
    maplist(mark_constrained, Constrained),
    include(is_shown, Bound, Shown),
    term_variables(Shown-Constraints, Variables),
    foldl(name_fresh_variable(VarNames), Variables, 1, _),
    maplist(binding_text, Shown, Bindings),
    maplist(constraint_text, Constraints, Texts).

name_variable(Name=Value) :-
    (   var(Value), \+ get_attr(Value, setlog_name, _)
    ->  put_attr(Value, setlog_name, Name)
    ;   true
    ).

names_itself(Name=Value) :-
    get_attr(Value, setlog_name, Name).

mark_constrained(Variable) :-
    put_attr(Variable, setlog_constrained, true).

% A named singleton is shown only where the constraints would make no sense without it.
is_shown(Binding) :-
    \+ named_singleton(Binding),
    !.
is_shown(_=Value) :-
    nonvar(Value),
    term_variables(Value, Variables),
    member(Variable, Variables),
    get_attr(Variable, setlog_constrained, _),
    !.

name_fresh_variable(VarNames, Variable, Number, Next) :-
    (   get_attr(Variable, setlog_name, _)
    ->  Next = Number
    ;   between(Number, inf, Free),
        atom_concat('_N', Free, Name),
        \+ memberchk(Name=_, VarNames)
    ->  put_attr(Variable, setlog_name, Name),
        Next is Free + 1
    ).

binding_text(Name=Value, Name-Text) :-
    term_text(699, Value, Text).

% The writer would run a bracket into the operator: [a,b]nin R.
constraint_text(Constraint, Text) :-
    (   compound(Constraint),
        compound_name_arguments(Constraint, Operator, [Left, Right]),
        memberchk(Operator, [in, nin, neq])
    ->  maplist(term_text(699), [Left, Right], [LeftText, RightText]),
        format(string(Text), "~s ~w ~s", [LeftText, Operator, RightText])
    ;   term_text(999, Constraint, Text)
    ).

term_text(Priority, Term, Text) :-
    term_variables(Term, Variables),
    maplist(variable_name, Variables, Names),
    written(Term, [quoted(true), priority(Priority), variable_names(Names)], Text).

variable_name(Variable, Name=Variable) :-
    get_attr(Variable, setlog_name, Name).
