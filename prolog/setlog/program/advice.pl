:- module(setlog_advice,
          [ warn_of_slip/4              % +Slip, +Goal, +VarNames, +Place
          ]).

/** <module> What to write in place of a slip

The slips are those of misfits.pl.
*/

:- use_module(library(apply), [foldl/4, foldl/6, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(terms), [term_size/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/errors', [warn/2]).
:- use_module('../syntax/forms', [conjunction/2]).
:- use_module('../syntax/text', [formula_text/2]).
:- use_module('../syntax/variables', [named_term/3]).
:- use_module('../syntax/vocabulary', [constraint/5, function_term/3]).

%!  warn_of_slip(+Slip, +Goal, +VarNames:list, +Place) is det.

warn_of_slip(Slip, Goal, Names, Place) :-
    named_term(Slip-Goal, Names, Named-NamedGoal),
    Named =.. [Kind, Term],
    advice(Kind, Term, NamedGoal, Names, Advice),
    maplist(short_text, [Term, NamedGoal], [TermText, GoalText]),
    warn(slip(Kind, TermText, GoalText, Advice), Place).

short_text(Named, Text) :-
    Options = [quoted(true), numbervars(true), module(setlog_syntax), priority(999), max_depth(40)],
    (   term_size(Named, Cells), Cells > 300
    ->  format(string(Text), "~W", [Named, Options])
    ;   formula_text(Named, Text)
    ).

advice(not_a_pair, Member, _, _, Advice) :-
    !,
    (   compound(Member),
        compound_name_arguments(Member, Name, [First, Second]),
        memberchk(Name, [',', -, ->, =, =>, pair])
    ->  short_text([First, Second], Text),
        Advice = pair(Text)
    ;   Advice = pair
    ).
advice(_, Term, Goal, Names, Advice) :-
    (   as_constraint(Term, _, _)
    ->  with_results_named(Goal, Names, Formula),
        short_text(Formula, Text),
        Advice = constraints(Text)
    ;   is_list(Term)
    ->  ( comma_list(Listed, Term) -> Set = {Listed} ; Set = {} ),
        short_text(Set, Text),
        Advice = braces(Text)
    ;   atom(Term)
    ->  Advice = atom
    ;   Advice = set
    ).

% Constraint says that Result is the value that Term was meant to have.
as_constraint(Term, Result, Constraint) :-
    compound(Term),
    compound_name_arguments(Term, Written, Operands),
    (   function_term(Term, Name, _)
    ->  true
    ;   Operands = [Left, Right],
        \+ number(Left),
        \+ number(Right),
        memberchk(Written-Name, [(\/)-un, (+)-un, (/\)-inters, (*)-inters, (-)-diff, (\)-diff])
    ),
    append(Operands, [Result], Arguments),
    Constraint =.. [Name|Arguments].

with_results_named(Goal, Names, Formula) :-
    (   ( Goal = (Result = Term) ; Goal = (Term = Result) ),
        \+ as_constraint(Result, _, _),
        as_constraint(Term, Result, Constraint)
    ->  true
    ;   Constraint = Goal
    ),
    phrase(flattened(Constraint), Conjuncts),
    term_variables(Conjuncts, Results),
    foldl(new_name(Names), Results, 0, _),
    conjunction(Conjuncts, Formula).

flattened(Goal) -->
    { Goal =.. [Name|Arguments] },
    { length(Arguments, Arity),
      ( constraint(Name, Arity, _, Sorts, _) -> true ; length(Sorts, Arity) )
    },
    foldl(operand, Sorts, Arguments, Plain),
    { Flat =.. [Name|Plain] },
    [Flat].

% Where a number belongs, `+` is arithmetic.
operand(Sort, Term, Plain) -->
    (   { as_constraint(Term, Plain, Constraint),
          ( ( Sort == int ; Sort == expr ) -> function_term(Term, _, _) ; true )
        }
    ->  flattened(Constraint)
    ;   { Plain = Term }
    ).

new_name(Names, '$VAR'(Name), From, Next) :-
    between(From, inf, Number),
    ( Number =:= 0 -> Name = 'S' ; atom_concat('S', Number, Name) ),
    \+ memberchk(Name = _, Names),
    !,
    Next is Number + 1.
