:- module(setlog_vocabulary,
          [ constraint/2,               % ?Name, ?Arity
            constraint/5,               % ?Name, ?Arity, ?Plain, ?Sorts, ?Role
            function/4,                 % +Constraint, ?Kind, -Result, -Inputs
            function_term/3,            % +Term, -Name, -Sorts
            usual_name/2,               % ?Usual, ?Name
            form/3,                     % ?Name, ?Arity, ?Meaning
            evaluable/2,                % ?Name, ?Arity
            division/1,                 % ?Name
            control/3,                  % ?Goal, ?How, ?Inner
            language_predicate/2,       % ?Name, ?Arity
            language_goal/1             % +Goal
          ]).

/** <module> The names of the language

The constraints, connectives, quantifiers and arithmetic functions are those of the core's tables.
Only the ways to control a run are stated here.
*/

:- use_module(library(lists), [nth1/4]).
:- use_module('../core', [language_facts/1]).

%!  constraint(?Name, ?Arity, ?Plain, ?Sorts:list, ?Role) is nondet.
%
%   Name/Arity is the constraint Plain or its negation. Each of Sorts is `any`, `set`, `rel`, `int`
%   or `expr`. Role is `test`, or total(N) or partial(N) for a function whose result is argument N.

%!  form(?Name, ?Arity, ?Meaning) is nondet.
%
%   Name/Arity is a connective or a quantifier. The meanings are those of src/logic/forms.rs.

%!  evaluable(?Name, ?Arity) is nondet.
%
%   Name/Arity is a function or a constant of arithmetic.

%!  division(?Name) is nondet.
%
%   The second argument of the function Name is a divisor.

term_expansion(tables_of_the_core, Clauses) :-
    language_facts(Facts),
    with_arities(Facts, Clauses).

with_arities([], []).
with_arities([Fact|Facts], [Clause|Clauses]) :-
    (   Fact = constraint(Name, Plain, Sorts, Role)
    ->  length(Sorts, Arity),
        Clause = constraint(Name, Arity, Plain, Sorts, Role)
    ;   Clause = Fact
    ),
    with_arities(Facts, Clauses).

tables_of_the_core.

%!  constraint(?Name, ?Arity) is nondet.
%
%   Name/Arity is a constraint that users write. Those that start with `$` occur only in answers.

constraint(Name, Arity) :-
    constraint(Name, Arity, _, _, _),
    \+ is_internal(Name).

is_internal(Name) :-
    sub_atom(Name, 0, _, _, $).

%!  function(+Constraint, ?Kind, -Result, -Inputs:list) is semidet.
%
%   Constraint determines Result from Inputs. Kind is `total` if it does so for all Inputs of their
%   sorts, and otherwise `partial`.

function(Constraint, Kind, Result, Inputs) :-
    compound(Constraint),
    compound_name_arguments(Constraint, Name, Arguments),
    length(Arguments, Arity),
    constraint(Name, Arity, _, _, Role),
    Role =.. [Kind, Position],
    !,
    nth1(Position, Arguments, Result, Inputs).

%!  function_term(+Term, -Name, -Sorts:list) is semidet.
%
%   Term is the constraint Name, or its usual name, written as a function: without its result.

function_term(Term, Name, Sorts) :-
    compound(Term),
    compound_name_arity(Term, Written, Inputs),
    (   usual_name(Written, Name) -> true ; Name = Written ),
    Arity is Inputs + 1,
    constraint(Name, Arity, Name, Sorts, Role),
    compound(Role),
    arg(1, Role, Arity),
    !.

%!  usual_name(?Usual, ?Name) is nondet.
%
%   Elsewhere the constraint or library predicate Name is called Usual.

usual_name(union, un).
usual_name(intersection, inters).
usual_name(difference, diff).
usual_name(subtract, diff).
usual_name(disjoint, disj).
usual_name(member, in).
usual_name(card, size).
usual_name(domain, dom).
usual_name(range, ran).
usual_name(inverse, inv).
usual_name(sequence, seq).
usual_name(length, len).
usual_name(append, add).
usual_name(append, concat).

%!  control(?Goal, ?How, ?Inner) is nondet.
%
%   Goal runs the formula Inner in a way of its own.

control(!(Goal), once, Goal).
control(naf(Goal), naf, Goal).
control(solve(Goal), solve, Goal).
control(call(Goal, Constraints), residuals(Constraints), Goal).
control(time(Goal, Ms), time(Ms), Goal).
control(t_solve(Goal), limit(default, []), Goal).
control(p_t_solve(Goal), limit(default, tryp([])), Goal).
control(t_solve(Goal, Ms, Options), limit(Ms, Options), Goal).

%!  language_predicate(?Name, ?Arity) is nondet.
%!  language_goal(+Goal) is semidet.
%
%   The constraints, connectives, quantifiers and controls: no program can give them another meaning.
%   A program may have its own forall/4, which is called unless it is written as a quantifier.

language_predicate(Name, Arity) :-
    (   constraint(Name, Arity)
    ;   form(Name, Arity, _),
        \+ is_internal(Name),
        Name/Arity \== forall/4
    ;   control(Goal, _, _),
        functor(Goal, Name, Arity)
    ;   Name/Arity = prolog_call/1
    ).

language_goal(Goal) :-
    functor(Goal, Name, Arity),
    once(language_predicate(Name, Arity)).
