:- module(setlog_type_hooks,
          [ begin_file/1,               % +File
            check_items/2,              % +File, +Items
            check_goal/3,               % +Goal0, +VarNames, -Goal
            typed_body/3,               % +Head, +Body, -Typed
            without_type_constraints/3, % +Goal, +Constraints0, -Constraints
            type_state/1,               % -State
            restore_type_state/1,       % +State
            declare_program_types/0,
            ignoring_types/1            % :Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../core', [decide/4]).
:- use_module('../ops').
:- use_module('../options', [setting/2]).
:- use_module('../reader', [position_place/3]).
:- use_module('../rules', [goal_kind/2, stored_clause/6]).
:- use_module('../unfold', [unfold/2]).
:- use_module(constraints).
:- use_module(declarations).
:- use_module(forms).
:- use_module(infer).
:- use_module(messages, []).

/** <module> Type checking programs and goals

The loader and the interpreter call these while `type_check` is on.  All the
errors of a file are reported together.
*/

:- meta_predicate ignoring_types(0).
:- thread_local ignored/0.

%!  ignoring_types(:Goal) is semidet.
%
%   Files that Goal loads are not checked, whatever their directives say.

ignoring_types(Goal) :-
    setup_call_cleanup(asserta(ignored, Reference), once(Goal), erase(Reference)).

%!  begin_file(+File) is det.
%
%   Forgets what File declared when it was last consulted.  Libraries that were
%   added while type checking was off get their declarations now.

begin_file(File) :-
    forget_declarations(file(File)),
    forall(( loaded_file(library, Library), Library \== File, \+ has_declarations(file(Library)) ),
           declare_loaded(Library)).

%!  declare_program_types is det.
%
%   Makes the declarations in the loaded files known, even if they were loaded
%   unchecked.  Those that are wrong are left out.

declare_program_types :-
    findall(File, ( member(Tier, [library, program]), loaded_file(Tier, File) ), Files),
    forall(member(File, Files), forget_declarations(file(File))),
    maplist(declare_loaded, Files).

loaded_file(Tier, File) :-
    findall(Found, stored_clause(_, Tier, _, _, _, place(Found, _, _)), All),
    list_to_set(All, Files),
    member(File, Files).

declare_loaded(File) :-
    findall(item(Fact, Names, nowhere, _),
            stored_clause(_, _, Fact, true, Names, place(File, _, _)),
            Items),
    phrase(declarations(File, Items), _).

%!  check_items(+File, +Items:list) is det.
%
%   @error setlog_type_errors(Problems)

check_items(File, Items) :-
    (   ignored
    ->  true
    ;   phrase(( declarations(File, Items), foldl(check_clause(File), Items) ), Problems),
        report(Problems)
    ).

report(Found) :-
    list_to_set(Found, Problems),
    partition(harmless, Problems, Warnings, Errors),
    (   Errors == []
    ->  forall(member(Warning, Warnings), print_message(warning, setlog_type_warning(Warning)))
    ;   sort(1, @=<, Errors, Sorted),
        throw(error(setlog_type_errors(Sorted), _))
    ).

harmless(problem(_, _, unevaluated(_))).
harmless(problem(place(File, _, _), _, redeclared(predicate(_), file(File)))).

declarations(File, Items) -->
    foldl(declaration(File, type), Items),
    foldl(declaration(File, predicate), Items).

declaration(File, Kind, Item) -->
    { Item = item(Term, Names, _, _),
      catch(declare(Kind, Term, Names, file(File)),
            error(setlog_type_errors([problem(_, _, Problem)]), _),
            true)
    },
    (   { var(Problem) }
    ->  []
    ;   problem(Item, Term, Problem)
    ).

declare(Kind, Term, Names, Owner) :-
    (   Kind-Term = type-def_type(Name, Expression)
    ->  define_type(Owner, Name, Expression)
    ;   Kind-Term = predicate-dec_p_type(Signature)
    ->  (   ground(Signature)
        ->  declare_predicate(Owner, Signature, [])
        ;   ill_typed(type_variable)
        )
    ;   Kind-Term = predicate-dec_pp_type(Signature)
    ->  declare_predicate(Owner, Signature, Names)
    ;   true
    ).

check_clause(File, Item) -->
    (   { Item = item((Head :- Body), Names, _, _) }
    ->  { Head =.. [Name|Arguments], length(Arguments, Arity) },
        (   { predicate_signature(Name/Arity, Signature, TypeNames)
            ; Arity =:= 0, Signature = Head
            }
        ->  { rigid(Signature, TypeNames, Names, Body, TypeVariables),
              Signature =.. [_|Types],
              pairs_keys_values(Known, Arguments, Types),
              infer_types(Body, context(file(File), TypeVariables), Known, _, Findings)
            },
            foldl(finding(Item, [clauses(_,_), unknown]), Findings)
        ;   missing_signature(Item, Head)
        )
    ;   []
    ).

% In its own clauses a polymorphic predicate's type variables stand for types
% about which nothing is known.  The clause may bring in more of its own.
rigid(Signature, TypeNames, Names, Body, TypeVariables) :-
    (   ground(Signature)
    ->  TypeVariables = []
    ;   named(Signature-TypeNames, TypeNames, Signature-TypeNames),
        term_variables(Body, Variables),
        maplist(type_variable(TypeNames, Names), Variables, TypeVariables)
    ).

type_variable(TypeNames, Names, Variable, Variable-Meaning) :-
    named(Variable, Names, '$VAR'(Name)),
    ignore(memberchk(Name = Meaning, TypeNames)).

finding(Item, Undeclared, Finding) -->
    (   { Finding = error(Goal, Problem) }
    ->  problem(Item, Goal, Problem)
    ;   { Finding = unevaluated(Goal, Term) }
    ->  problem(Item, Goal, unevaluated(Term))
    ;   { Finding = untyped(Goal),
          compound(Goal),
          \+ \+ ( goal_kind(Goal, Kind), memberchk(Kind, Undeclared) )
        }
    ->  missing_signature(Item, Goal)
    ;   []
    ).

missing_signature(Item, Goal) -->
    { functor(Goal, Name, Arity),
      findall(Name/Other, predicate_signature(Name/Other, _, _), Near)
    },
    problem(Item, Goal, no_signature(Name/Arity, Near)).

problem(item(Term, Names, ItemPlace, Positions), Goal, Problem) -->
    { named(Goal-Problem, Names, NamedGoal-NamedProblem),
      (   ItemPlace = place(_, _, _),
          position_of(Goal, Term, Positions, Position)
      ->  position_place(ItemPlace, Position, Place)
      ;   Place = ItemPlace
      )
    },
    [problem(Place, NamedGoal, NamedProblem)].

position_of(Goal, Term, Position, Found) :-
    nonvar(Position),
    (   same_term(Goal, Term)
    ->  Found = Position
    ;   Position = parentheses_term_position(_, _, Inner)
    ->  position_of(Goal, Term, Inner, Found)
    ;   (   Position = term_position(_, _, _, _, Positions)
        ->  Term =.. [_|Parts]
        ;   Position = list_position(_, _, Positions, _)
        ->  Parts = Term
        ;   Position = brace_term_position(_, _, Inner),
            Term = {Part},
            Parts-Positions = [Part]-[Inner]
        ),
        nth1(Number, Positions, PartPosition),
        nth1(Number, Parts, Subterm),
        position_of(Goal, Subterm, PartPosition, Found)
    ).

%!  check_goal(+Goal0, +VarNames:list, -Goal) is det.
%
%   Goal is Goal0 with the constraints that its finite types imply, or under
%   `groundsol`, that all its types imply.
%
%   @error setlog_type_errors(Problems)

check_goal(Goal0, Names, Goal) :-
    Item = item(Goal0, Names, nowhere, _),
    undone_on_error(( infer_types(Goal0, context(goal, []), [], Known, Found),
                      phrase(foldl(finding(Item, [clauses(_,_)]), Found), Problems),
                      report(Problems)
                    )),
    unfold(Goal0, Unfolded),
    infer_types(Unfolded, context(unfolded, any), Known, Deeper, DeeperFindings),
    (   memberchk(error(_, _), DeeperFindings)
    ->  Formula-Typing-Findings = Goal0-Known-Found
    ;   Formula-Typing-Findings = Unfolded-Deeper-DeeperFindings
    ),
    ( setting(groundsol, true) -> Extent = full ; Extent = finite ),
    answer_variables(Goal0, Free),
    typed_formula(Formula, Free, Typing, Findings, Extent, Typed),
    ( Typed == Formula -> Goal = Goal0 ; Goal = Typed ).

%!  typed_body(+Head, +Body, -Typed) is det.
%
%   Typed is Body with its locals held to their finite types.  It is for clauses that
%   run one by one, which check_goal/3 cannot reach by unfolding.

typed_body(Head, Body, Typed) :-
    infer_types(Head & Body, context(unfolded, any), [], Typing, Findings),
    (   memberchk(error(_, _), Findings)
    ->  Typed = Body
    ;   free_variables(Body, Free),
        term_variables(Head, Arguments),
        exclude(among(Arguments), Free, Locals),
        typed_formula(Body, Locals, Typing, Findings, finite, Typed)
    ).

%!  without_type_constraints(+Goal, +Constraints0:list, -Constraints:list) is det.
%
%   Constraints0 are those of an answer to Goal.  Constraints lacks the quantifiers
%   that only restate the type of a set.

without_type_constraints(Goal, Constraints0, Constraints) :-
    (   include(subsumes_term(foreach(_, _)), Constraints0, [_|_]),
        conjunction([Goal|Constraints0], Answer),
        infer_types(Answer, context(unfolded, any), [], Typing, Findings),
        \+ memberchk(error(_, _), Findings)
    ->  partition(restates_type(Typing, Findings), Constraints0, Restating, Kept),
        maplist(quantified_set, Restating, Sets),
        free_variables(Kept, Mentioned),
        term_variables(Mentioned-Sets, All),
        append(Mentioned, Unmentioned, All),
        maplist(is_set_constraint, Unmentioned, Sorts),
        append(Kept, Sorts, Constraints)
    ;   Constraints = Constraints0
    ).

restates_type(Typing, Findings, Constraint) :-
    quantified_set(Constraint, Set),
    free_variables(Constraint, Free),
    Free == [Set],
    typed_formula('$complement'(Constraint), [Set], Typing, Findings, finite, Exception),
    catch(decide(Exception, [], 200, unsat), error(setlog_negation(_, _), _), fail).

quantified_set(Constraint, Set) :-
    subsumes_term(foreach(_ in _, _), Constraint),
    Constraint = foreach(_ in Set, _).

is_set_constraint(Set, set(Set)).

% The free variables, and those that are only declared.
answer_variables(Goal, Variables) :-
    free_variables(Goal, Free),
    mapsubterms(without_declaration, Goal, Undeclared),
    term_variables(Undeclared, Used),
    term_variables(Goal, All),
    exclude(among(Used), All, Unused),
    append(Free, Unused, Variables).

without_declaration(Term, true) :-
    subsumes_term(dec(_, _), Term).
