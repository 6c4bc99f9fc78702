:- module(setlog_type_checker,
          [ begin_file/1,               % +File
            check_items/2,              % +File, +Items
            check_goal/3,               % +Goal, +VarNames, -Node
            without_type_constraints/3, % +Goal, +Constraints0, -Constraints
            declare_program_types/0,
            ignoring_types/1            % :Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core', [decide/4]).
:- use_module('../core/spelling', [unspelled/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/nodes', [declared_variables/2, free_variables/2]).
:- use_module('../syntax/places', [position_place/3]).
:- use_module('../syntax/reader', [goal_node/2, read_node/5]).
:- use_module('../syntax/variables', [named_term/3, other_variables/3]).
:- use_module('../program/calls', [check_calls/3]).
:- use_module('../program/formula', [node_formula/2]).
:- use_module('../program/options', [setting/2]).
:- use_module('../program/rules', [goal_kind/2, stored_clause/6]).
:- use_module('../program/unfold', [unfolded/3]).
:- use_module(declarations).
:- use_module(infer).
:- use_module(messages, []).
:- use_module(typing).
:- autoload(evaluated, [evaluated_by_callee/2]).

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
        (   { predicate_signature(Name/Arity, Signature, Written)
            ; Arity =:= 0, Signature = Head
            }
        ->  { rigid(Signature, Written, TypeNames),
              Signature =.. [_|Types],
              pairs_keys_values(Known, Arguments, Types),
              read_node(Body, Head-Body, Names, Node, Origins),
              infer_types(Node, context(file(File), TypeNames), Known, _, Findings)
            },
            problems(Item, Origins, [clauses(_,_), unknown], Findings)
        ;   missing_signature(Item, Head)
        )
    ;   []
    ).

% In its own clauses a polymorphic predicate's type variables stand for types
% about which nothing is known.  The clause may bring in more of its own.
rigid(Signature, Written, TypeNames) :-
    (   ground(Signature)
    ->  TypeNames = []
    ;   named_term(Signature-Written, Written, Signature-Written),
        append(Written, _, TypeNames)
    ).

problems(Item, Origins, Undeclared, Findings, Problems, Tail) :-
    findall(Found,
            ( maplist(call, Origins), phrase(foldl(finding(Item, Undeclared), Findings), Found) ),
            [Own]),
    append(Own, Tail, Problems).

finding(Item, Undeclared, Finding) -->
    (   { Finding = error(Goal, Problem) }
    ->  problem(Item, Goal, Problem)
    ;   { Finding = unevaluated(Goal, Term) }
    ->  ( { evaluated_by_callee(Goal, Term) } -> [] ; problem(Item, Goal, unevaluated(Term)) )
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
    { unspelled(Goal-Problem-Term, Written),
      named_term(Written, Names, NamedGoal-NamedProblem-NamedTerm),
      (   ItemPlace = place(_, _, _),
          position_of(NamedGoal, NamedTerm, Positions, Position)
      ->  position_place(ItemPlace, Position, Place)
      ;   Place = ItemPlace
      )
    },
    [problem(Place, NamedGoal, NamedProblem)].

position_of(Goal, Term, Position, Found) :-
    nonvar(Position),
    (   Goal == Term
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

%!  check_goal(+Goal, +VarNames:list, -Node) is det.
%
%   Node is Goal with the constraints that its finite types imply, or under
%   `groundsol`, that all its types imply.  It is `plain` if there are none.
%
%   @error setlog_type_errors(Problems)

check_goal(Goal, Names, Node) :-
    read_node(Goal, Goal, Names, Read, Origins),
    undone_on_error(( infer_types(Read, context(goal, []), [], Typing, Findings),
                      problems(item(Goal, Names, nowhere, _), Origins, [clauses(_,_)], Findings, Problems, []),
                      report(Problems)
                    )),
    check_calls(Read, Goal, Names),
    unfolded(Read, pos, Unfolded),
    node_types([Unfolded], Deeper),
    (   Deeper == untyped
    ->  Plain-Types = Read-types(Typing, Findings)
    ;   Plain-Types = Unfolded-Deeper
    ),
    ( setting(groundsol, true) -> Extent = full ; Extent = finite ),
    answer_variables(Read, Origins, Free),
    typed_node(Types, Extent, Free, Plain, Typed),
    ( Typed == Plain -> Node = plain ; Node = Typed ).

% The free variables, and those that are only declared, unless a binder has the same name.
answer_variables(Node, Origins, Variables) :-
    free_variables(Node, Free),
    declared_variables(Node, All),
    other_variables(All, Free-Origins, Unused),
    append(Free, Unused, Variables).

%!  without_type_constraints(+Goal, +Constraints0:list, -Constraints:list) is det.
%
%   Constraints0 are those of an answer to Goal.  Constraints lacks the quantifiers
%   that only restate the type of a set.

without_type_constraints(Goal, Constraints0, Constraints) :-
    (   include(subsumes_term(foreach(_, _)), Constraints0, [_|_]),
        maplist(goal_node, [Goal|Constraints0], Nodes),
        node_types(Nodes, Types),
        Types \== untyped
    ->  partition(restates_type(Types), Constraints0, Restating, Kept),
        maplist(quantified_set, Restating, Sets),
        other_variables(Sets, Kept, Unmentioned),
        maplist(is_set_constraint, Unmentioned, Sorts),
        append(Kept, Sorts, Constraints)
    ;   Constraints = Constraints0
    ).

restates_type(Types, Constraint) :-
    quantified_set(Constraint, Set),
    goal_node(Constraint, Node),
    free_variables(Node, Free),
    Free == [Set],
    typed_node(Types, finite, [Set], complement(Node), Exception),
    node_formula(Exception, Formula),
    catch(decide(Formula, [], 200, unsat), error(setlog_negation(_, _), _), fail).

quantified_set(Constraint, Set) :-
    subsumes_term(foreach(_ in _, _), Constraint),
    Constraint = foreach(_ in Set, _).

is_set_constraint(Set, set(Set)).
