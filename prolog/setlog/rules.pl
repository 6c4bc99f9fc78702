:- module(setlog_rules,
          [ store_clause/5,             % +Tier, +Head, +Body, +VarNames, +Place
            remove_clauses/2,           % ?Tier, ?Place
            stored_clause/6,            % ?Id, ?Tier, ?Head, ?Body, ?VarNames, ?Place
            rule/5,                     % +Id, -Skeleton, -Node, -Locals, -VarNames
            active_rule/5,              % +Id, -Skeleton, -Node, -Locals, -VarNames
            with_typed_rules/1,         % :Goal
            index_large_tables/0,
            clause_count/2,             % +Lookup, -Count
            rule_with_calls/2,          % +Lookup, -Node
            goal_kind/2,                % +Goal, -Kind
            loaded_predicate/2,         % +Goal, -Tier
            cached/4                    % +Goal, +Question, :Compute, -Answer
          ]).

/** <module> The clauses that are loaded

Clauses come in three tiers: `program`, `library` (add_lib/1) and `standard`.
The first tier that has a predicate gives all its clauses.

A head is stored as a skeleton that has no set and no repeated variable, so that
Prolog's own unification and indexing are right for it. What was taken out
becomes equations at the start of the body.
*/

:- use_module(library(apply), [foldl/5, maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(ops).
:- use_module(compile, [compile_goal/4]).
:- use_module(options, [option_goal/1]).
:- use_module(sorts, [set_term/1]).
:- use_module(variables).
:- autoload(builtins, [builtin/2]).
:- autoload(standard, [load_standard_library/0]).
:- autoload('types/hooks', [typed_body/3]).

:- meta_predicate cached(+, +, 1, -), with_typed_rules(0).

%!  stored_clause(?Id, ?Tier, ?Head, ?Body, ?VarNames, ?Place) is nondet.
%
%   The clauses as they were written, in order.

%!  rule(+Id, -Skeleton, -Node, -Locals:list, -VarNames:list) is det.
%
%   A compiled clause. Locals are its variables outside Skeleton, as Name=Variable.

:- dynamic
    stored_clause/6,
    rule/5,
    predicate/4,                        % Goal, Tier, Id, Lookup: calling Lookup gives each Id
    index_entry/2,                      % Id, ClauseReference
    has_calls/3,                        % Table, Columns, Id: the body is more than constraints
    known/4.                            % Name, Arity, Question, Answer

%!  store_clause(+Tier, +Head, +Body, +VarNames, +Place) is det.

store_clause(Tier, Head, Body, Names, Place) :-
    compiled(Head, Body, Names, Skeleton, Node, Locals),
    with_mutex(setlog_rules,
               ( flag(setlog_clause_id, Id, Id+1),
                 assertz(stored_clause(Id, Tier, Head, Body, Names, Place)),
                 assertz(rule(Id, Skeleton, Node, Locals, Names)),
                 index(Tier, Skeleton, Node, Id),
                 retractall(known(_, _, _, _))
               )).

compiled(Head, Body, Names, Skeleton, Node, Locals) :-
    skeleton(Head, Skeleton, Body, Whole),
    compile_goal(Whole, Head-Body, Names, Node),
    shared_variables(Whole, Node, Used),
    other_variables(Used, Skeleton, Variables),
    named(Variables, Names, Locals).

%!  with_typed_rules(:Goal) is nondet.
%!  active_rule(+Id, -Skeleton, -Node, -Locals:list, -VarNames:list) is semidet.
%
%   As rule/5. But while Goal runs, a rule holds its locals to their finite types.

with_typed_rules(Goal) :-
    (   nb_current('$setlog_typed', Before) -> true ; Before = false ),
    b_setval('$setlog_typed', true),
    call(Goal),
    b_setval('$setlog_typed', Before).

active_rule(Id, Skeleton, Node, Locals, Names) :-
    (   nb_current('$setlog_typed', true),
        stored_clause(Id, Tier, Head, Body, Written, _),
        Body \== true,
        Tier \== standard
    ->  cached(Head, typed(Id), typed_rule(Head, Body, Written), Rule),
        Rule = rule(Skeleton, Node, Locals, Names)
    ;   rule(Id, Skeleton, Node, Locals, Names)
    ).

typed_rule(Head, Body, Names, rule(Skeleton, Node, Locals, Names)) :-
    typed_body(Head, Body, Typed),
    compiled(Head, Typed, Names, Skeleton, Node, Locals).

skeleton(Head, Skeleton, Body, Whole) :-
    (   compound(Head)
    ->  compound_name_arguments(Head, Name, Arguments),
        foldl(linear, Arguments, Shapes, []-Whole, _-Body),
        compound_name_arguments(Skeleton, Name, Shapes)
    ;   Skeleton = Head, Whole = Body
    ).

linear(Term, Shape, Seen0-Whole, Seen-Rest) :-
    (   (   var(Term) -> member(Earlier, Seen0), Earlier == Term ; set_term(Term) )
    ->  Seen = Seen0, Whole = (Shape = Term & Rest)
    ;   var(Term)
    ->  Shape = Term, Seen = [Term|Seen0], Whole = Rest
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        foldl(linear, Arguments, Shapes, Seen0-Whole, Seen-Rest),
        compound_name_arguments(Shape, Name, Shapes)
    ;   Shape = Term, Seen = Seen0, Whole = Rest
    ).

% Each predicate has a Prolog predicate of its own, from skeletons to ids.
index(Tier, Skeleton, Node, Id) :-
    index_goal(Tier, Skeleton, Id, Fact),
    assertz(Fact, Reference),
    assertz(index_entry(Id, Reference)),
    (   only_constraints(Node)
    ->  true
    ;   index_table(Fact, Table, Columns),
        assertz(has_calls(Table, Columns, Id))
    ),
    most_general(Skeleton, Goal),
    (   predicate(Goal, Tier, _, _)
    ->  true
    ;   index_goal(Tier, Goal, AnyId, Lookup),
        assertz(predicate(Goal, Tier, AnyId, Lookup))
    ).

only_constraints(constraint(_)).
only_constraints(and(Nodes)) :-
    maplist(only_constraints, Nodes).

index_table(_:Lookup, Table, Columns) :-
    functor(Lookup, Table, Columns).

%!  index_large_tables is det.
%
%   Prolog builds an index on its first use, and no time limit interrupts that.

index_large_tables :-
    forall(( predicate(Goal, _, Id, Lookup),
             clause_count(Lookup, Count),
             Count > 5000,
             copy_term(Goal-Id-Lookup, Sample-SampleId-First),
             once(First),
             rule(SampleId, _, _, _, _),
             compound(Sample),
             arg(Column, Sample, Value),
             arg(Column, Goal, Value)
           ),
           once(Lookup)).

%!  clause_count(+Lookup, -Count) is det.
%!  rule_with_calls(+Lookup, -Node) is nondet.
%
%   For the predicate that goal_kind/2 gave Lookup for. Neither visits its facts,
%   so that a large table does not hold up a goal before its time limit is set.

clause_count(Lookup, Count) :-
    predicate_property(Lookup, number_of_clauses(Count)).

rule_with_calls(Lookup, Node) :-
    index_table(Lookup, Table, Columns),
    has_calls(Table, Columns, Id),
    rule(Id, _, Node, _, _).

index_goal(Tier, Goal, Id, setlog_index:Lookup) :-
    Goal =.. [Name|Arguments],
    atomic_list_concat([Tier, Name], ' ', Table),
    append(Arguments, [Id], Columns),
    Lookup =.. [Table|Columns].

most_general(Goal, General) :-
    functor(Goal, Name, Arity),
    functor(General, Name, Arity).

%!  remove_clauses(?Tier, ?Place) is det.

remove_clauses(Tier, Place) :-
    with_mutex(setlog_rules,
               ( forall(retract(stored_clause(Id, Tier, _, _, _, Place)), remove_rule(Id)),
                 forall(( clause(predicate(_, Tier, _, Lookup), true, Reference), \+ Lookup ),
                        erase(Reference)),
                 retractall(known(_, _, _, _))
               )).

remove_rule(Id) :-
    retractall(rule(Id, _, _, _, _)),
    retractall(has_calls(_, _, Id)),
    forall(retract(index_entry(Id, Reference)), erase(Reference)).

%!  goal_kind(+Goal, -Kind) is det.
%
%   Kind is clauses(Id, Lookup), where calling Lookup unifies Goal with the
%   skeleton of each rule Id in turn; `option`; builtin(Class); or `unknown`.

goal_kind(Goal, Kind) :-
    (   tier(Goal, _, Id, Lookup) -> Kind = clauses(Id, Lookup)
    ;   option_goal(Goal) -> Kind = option
    ;   builtin(Goal, Class) -> Kind = builtin(Class)
    ;   load_standard_library,
        tier(Goal, _, Id, Lookup) -> Kind = clauses(Id, Lookup)
    ;   Kind = unknown
    ).

%!  loaded_predicate(+Goal, -Tier) is semidet.

loaded_predicate(Goal, Tier) :-
    tier(Goal, Found, _, _),
    Tier = Found.

tier(Goal, Tier, Id, Lookup) :-
    (   predicate(Goal, program, Id, Lookup) -> Tier = program
    ;   predicate(Goal, library, Id, Lookup) -> Tier = library
    ;   predicate(Goal, standard, Id, Lookup) -> Tier = standard
    ).

%!  cached(+Goal, +Question, :Compute, -Answer) is det.
%
%   Remembers a fact about the predicate of Goal until any clause changes.

cached(Goal, Question, Compute, Answer) :-
    functor(Goal, Name, Arity),
    (   known(Name, Arity, Question, Found)
    ->  true
    ;   with_mutex(setlog_rules,
                   ( call(Compute, Found),
                     assertz(known(Name, Arity, Question, Found))
                   ))
    ),
    Answer = Found.
