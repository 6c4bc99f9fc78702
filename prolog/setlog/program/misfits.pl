:- module(setlog_misfits,
          [ warn_of_misfits/3           % +Formula, +VarNames, +Place
          ]).

/** <module> Terms that are written where a set or a pair is meant, and can never be one

Such a constraint is just false, and `no` reads as a proof. So what people write gets a warning; what a
Prolog program passes does not, since it may hold any data. A slip is one of

  - not_a_set(Term): Term stands for a set, or meets one
  - not_a_pair(Member): Member stands in a relation
  - unevaluated(Term): Term is written as an operation on sets, and is only a term
*/

:- use_module(library(lists), [member/2, nth1/3]).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms').
:- use_module('../syntax/vocabulary', [constraint/5, function_term/3, language_goal/1]).
:- use_module(options, [setting/2]).
:- autoload(advice, [warn_of_slip/4]).

%!  warn_of_misfits(+Formula, +VarNames:list, +Place) is det.
%
%   Warns once of each goal in Formula that has a slip, unless the type checker is there to refuse it.

warn_of_misfits(Formula, Names, Place) :-
    (   ( setting(type_check, true) ; sets_dialect(Formula) )
    ->  true
    ;   forall(slip(Formula, Goal, Slip), warn_of_slip(Slip, Goal, Names, Place))
    ).

% Which arguments are relations then depends on where they stand.
sets_dialect(Formula) :-
    conjuncts(Formula, Conjuncts),
    member(Conjunct, Conjuncts),
    (   subsumes_term(t_solve(_, _, _), Conjunct) -> arg(3, Conjunct, Options) ; Options = [Conjunct] ),
    is_list(Options),
    member(Option, Options),
    subsumes_term(dialect(_), Option).

slip(Formula, Goal, Slip) :-
    conjuncts(Formula, Conjuncts),
    member(Conjunct, Conjuncts),
    compound(Conjunct),
    (   parts(Conjunct, Binders, Parts)
    ->  (   member(Goal, Binders), once(own_slip(Goal, [], Slip))
        ;   member(Part, Parts), slip(Part, Goal, Slip)
        ;   member(_ in Domain, Binders), inner_slip(Domain, Goal, Slip)
        )
    ;   (   Goal = Conjunct, once(own_slip(Goal, Conjuncts, Slip))
        ;   \+ memberchk(Conjunct, [prolog_call(_), dec(_, _)]),
            arg(_, Conjunct, Argument),
            inner_slip(Argument, Goal, Slip)
        )
    ).

parts(Formula, Binders, Parts) :-
    (   connective(Formula, Parts)
    ->  Binders = []
    ;   quantifier(Formula, _, Binders, _, Body, Definitions)
    ->  Parts = [Definitions & Body]
    ;   Binders = [],
        (   Formula = let(_, Definitions, Body) -> Parts = [Definitions & Body]
        ;   Formula = assert(Clause) -> nonvar(Clause), Clause = (_ :- Body), Parts = [Body]
        ;   existential(Formula, _, Body), Parts = [Body]
        )
    ).

inner_slip(Term, Goal, Slip) :-
    compound(Term),
    (   comprehension(Term, Binder, _, Filter, _, Definitions)
    ->  slip(Binder & Definitions & Filter, Goal, Slip)
    ;   general_set(Term, _, Formula),
        slip(Formula, Goal, Slip)
    ).

own_slip(Goal, Others, Slip) :-
    (   takes(Goal, Sort, Term),
        misfit(Sort, Term, Slip)
    ;   ( Goal = (Left = Right) ; Goal = (Left neq Right) ),
        member(Term-Other, [Left-Right, Right-Left]),
        nonvar(Term),
        facing(Goal, Term, Other, Others, Slip)
    ;   ( Goal = (Member in Set) ; Goal = (Member nin Set) ),
        subsumes_term((_, _), Member),
        is_relation(Set, Others),
        Slip = not_a_pair(Member)
    ;   functor(Goal, Name, Arity),
        ( language_goal(Goal) -> constraint(Name, Arity, _, Sorts, _) ; Name \== (>>), Sorts = [] ),
        arg(Position, Goal, Term),
        ( set_operation(Term, Others) ; function_term(Term, _, _), nth1(Position, Sorts, expr) ),
        Slip = unevaluated(Term)
    ).

% Goal holds only if its argument Term is of the Sort `set` or `rel`.
takes(Goal, Sort, Term) :-
    compound(Goal),
    functor(Goal, Name, Arity),
    constraint(Name, Arity, Plain, Sorts, _),
    (   Plain == (in)
    ->  Sort = set,
        arg(2, Goal, Term)
    ;   nth1(Position, Sorts, Declared),
        memberchk(Declared, [set, rel]),
        arg(Position, Goal, Term),
        % A negation holds of what is no relation, and the paper's dialect orders arguments otherwise.
        ( Name == Plain, setting(dialect, setlog) -> Sort = Declared ; Sort = set )
    ).

misfit(Sort, Term, Slip) :-
    nonvar(Term),
    (   \+ set_term(Term)
    ->  Slip = not_a_set(Term)
    ;   Term = cp(Left, Right)
    ->  ( misfit(set, Left, Slip) ; misfit(set, Right, Slip) )
    ;   \+ general_set(Term, _, _),
        extension(Term, Members, Tail),
        (   Sort == rel,
            member(Member, Members),
            Member \= [_, _],
            Slip = not_a_pair(Member)
        ;   misfit(Sort, Tail, Slip)
        )
    ).

% `X = none` beside a set may be one case of several, but beside a constraint on the set X it is not.
facing(Goal, Term, Other, Others, Slip) :-
    (   set_term(Term),
        misfit(set, Term, Slip)
    ;   nonvar(Other),
        set_term(Other),
        ( is_list(Term) ; function_term(Term, _, _) ),
        Slip = not_a_set(Term)
    ;   Goal = (_ = _),
        var(Other),
        ( \+ set_term(Term) -> true ; once(misfit(rel, Term, _)) ),
        used_as(Others, Other, Sort),
        misfit(Sort, Term, Slip)
    ).

used_as(Goals, Variable, Sort) :-
    member(Goal, Goals),
    \+ subsumes_term(_ nin _, Goal),
    takes(Goal, Sort, Term),
    Term == Variable.

is_relation(Set, Others) :-
    (   var(Set)
    ->  (   used_as(Others, Set, rel)
        ;   member(Goal, Others),
            subsumes_term(_ = {_}, Goal),
            Goal = (Left = Listed),
            Left == Set,
            is_relation(Listed, [])
        )
    ;   Set = cp(_, _)
    ->  true
    ;   extension(Set, Members, _),
        forall(member(Member, Members), subsumes_term([_, _], Member))
    ).

% `id(7)` or `Key-{a}` may well be data, so the operands must be sets for all to see.
set_operation(Term, Others) :-
    compound(Term),
    (   function_term(Term, _, Sorts)
    ->  nth1(Position, Sorts, Sort),
        memberchk(Sort, [set, rel]),
        arg(Position, Term, Operand),
        plainly_set(Operand, Others)
    ;   compound_name_arguments(Term, Name, [Left, Right]),
        (   memberchk(Name, [\/, /\])
        ->  ( plainly_set(Left, Others) ; plainly_set(Right, Others) )
        ;   memberchk(Name, [+, -, *, \]),
            plainly_set(Left, Others),
            plainly_set(Right, Others)
        )
    ).

plainly_set(Term, Others) :-
    (   var(Term) -> once(used_as(Others, Term, _)) ; set_term(Term) -> true ; set_operation(Term, Others) ).
