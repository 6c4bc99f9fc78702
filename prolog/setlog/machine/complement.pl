:- module(setlog_complement,
          [ unfold_warily/3,            % +Goal, -Formula, -Trusted
            violation/4                 % +Goal, +Formula, -Violation, -Trusted
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../calls', [negation_partner/2, trusted_partner/2]).
:- use_module('../compile', [compile_goal/4, language_goal/1]).
:- use_module('../ops').
:- use_module('../rules', [loaded_predicate/2, stored_clause/6]).
:- use_module('../unfold', [unfold/2, unfold_automatic/2]).
:- use_module('../types/forms').
:- use_module(solving).

/** <module> Negation that a proof can rest on

`neg` would not do: where a `let` has no value, or an argument has the wrong sort,
a claim and its `neg` are both false, and the proof would succeed.  So a claim is
violated wherever it does not hold.  An n_ predicate may be wrong, so it is used only
where the solver cannot negate.  Trusted is the ordered set of those that are.
*/

%!  unfold_warily(+Goal, -Formula, -Trusted:list) is det.

unfold_warily(Goal, Formula, Trusted) :-
    unfold_automatic(Goal, Automatic),
    partners(Goal, Partners),
    (   ( Partners == [] ; negatable(Automatic) )
    ->  Formula = Automatic,
        Trusted = []
    ;   unfold(Goal, Formula),
        Trusted = Partners
    ).

partners(Goal, Partners) :-
    compile_goal(Goal, Goal, [], Node),
    findall(Partner, trusted_partner(Node, Partner), Found),
    sort(Found, Partners).

%!  violation(+Goal, +Formula, -Violation, -Trusted:list) is det.
%
%   Violation holds exactly where Goal, which unfolds to Formula, does not.

violation(Goal, Formula, Violation, Trusted) :-
    phrase(violation(Goal, Formula, [], Violation), Found),
    sort(Found, Trusted).

violation(Goal, Formula, Callers, Violation) -->
    (   { \+ negatable('$complement'(Formula)), partners(neg(Goal), [_|_]) },
        by_parts(Goal, Callers, Parted)
    ->  { Violation = Parted }
    ;   { Violation = '$complement'(Formula) }
    ).

part(Callers, Goal, Violation) -->
    { unfold_warily(Goal, Formula, Trusted) },
    Trusted,
    violation(Goal, Formula, Callers, Violation).

by_parts(Goal, Callers, Violation) -->
    (   { Goal = (A & B) }
    ->  { Violation = (NotA or NotB) },
        foldl(part(Callers), [A, B], [NotA, NotB])
    ;   { Goal = (A or B) }
    ->  { Violation = (NotA & NotB) },
        foldl(part(Callers), [A, B], [NotA, NotB])
    ;   { Goal = (A implies B) }
    ->  by_parts(neg(A) or B, Callers, Violation)
    ;   { quantifier(Goal, foreach, Binders, [], Body, true) }
    ->  { Violation = ('$complement'(foreach(Binders, true)) or exists(Binders, Broken)) },
        part(Callers, Body, Broken)
    ;   { negation_partner(Goal, Partner) }
    ->  { unfold_warily(Partner, Violation, Trusted), functor(Partner, Name, Arity) },
        [Name/Arity],
        Trusted
    ;   { functor(Goal, Name, Arity), \+ memberchk(Name/Arity, Callers), plain_body(Goal, Body) },
        part([Name/Arity|Callers], Body, Violation)
    ).

% Goal has one clause, with no pattern in its head and no local variable.
plain_body(Goal, Body) :-
    \+ language_goal(Goal),
    loaded_predicate(Goal, Tier),
    functor(Goal, Name, Arity),
    functor(General, Name, Arity),
    findall(General-Found, stored_clause(_, Tier, General, Found, _, _), [Head-Body]),
    Head =@= General,
    term_variables(Head, Arguments),
    free_variables(Body, Free),
    maplist(among(Arguments), Free),
    \+ ( member(Argument, Arguments), rebinds(Body, Argument) ),
    Head = Goal.

% A quantifier that reuses the name of an argument would capture its value.
rebinds(Body, Variable) :-
    sub_term(Term, Body),
    compound(Term),
    (   quantifier(Term, _, Binders, Parameters, _, _)
    ->  maplist(arg(1), Binders, Patterns),
        Bound = Patterns-Parameters
    ;   comprehension(Term, Pattern in _, Parameters, _, _, _)
    ->  Bound = Pattern-Parameters
    ;   existential(Term, Bound, _, _, _)
    ->  true
    ;   Term = let(Bound, _, _)
    ),
    term_variables(Bound, Variables),
    among(Variables, Variable).
