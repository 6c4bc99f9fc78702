:- module(setlog_rules,
          [ store_clause/5,             % +Tier, +Head, +Body, +VarNames, +Place
            remove_clauses/2,           % ?Tier, ?Place
            stored_clause/6,            % ?Id, ?Tier, ?Head, ?Body, ?VarNames, ?Place
            program_clause/4,           % ?Head, ?Body, ?VarNames, ?Place
            library_clause/4,           % ?Head, ?Body, ?VarNames, ?Place
            abolish_program/0,
            reset_program/0,
            rule/4,                     % +Id, -Skeleton, -Node, -VarNames
            is_fact/1,                  % +Id
            divides/1,                  % +Goal
            index_large_tables/0,
            clause_count/2,             % +Lookup, -Count
            rule_with_calls/2,          % +Lookup, -Node
            goal_kind/2,                % +Goal, -Kind
            loaded_predicate/2,         % +Goal, -Tier
            own_predicate/1,            % +Goal
            cached/4,                   % +Goal, +Question, :Compute, -Answer
            assert_until_change/1,      % :Clause
            count_call/1                % -Earlier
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
:- use_module('../syntax/ops').
:- use_module('../syntax/arithmetic', [divisor/2]).
:- use_module('../syntax/forms', [set_term/1]).
:- use_module('../syntax/nodes', [declared_variables/2, sub_node/2, with_locals/4]).
:- use_module('../syntax/reader', [read_node/5]).
:- use_module('../syntax/variables', [named/3, other_variables/3]).
:- use_module(options, [option_goal/1]).
:- autoload(builtins, [builtin/2]).
:- autoload(standard, [common_name/1, standard_clause/2]).

:- meta_predicate cached(+, +, 1, -), assert_until_change(:).

%!  stored_clause(?Id, ?Tier, ?Head, ?Body, ?VarNames, ?Place) is nondet.
%
%   The clauses as they were written, in order.

%!  rule(+Id, -Skeleton, -Node, -VarNames:list) is det.
%
%   A clause in core form. If it has variables outside Skeleton, Node is a locals/3 node of them.

:- dynamic
    stored_clause/6,
    rule/4,
    has_body/1,                         % Id
    has_division/3,                     % Name, Arity, Id
    standard_loaded/0,
    predicate/4,                        % Goal, Tier, Id, Lookup: calling Lookup gives each Id
    index_entry/2,                      % Id, ClauseReference
    has_calls/3,                        % Table, Columns, Id: the body is more than constraints
    derived/1,                          % ClauseReference
    known/4.                            % Name, Arity, Question, Answer

%!  store_clause(+Tier, +Head, +Body, +VarNames, +Place) is det.

store_clause(Tier, Head, Body, Names, Place) :-
    compiled(Head, Body, Names, Skeleton, Node),
    with_mutex(setlog_rules,
               ( flag(setlog_clause_id, Id, Id+1),
                 assertz(stored_clause(Id, Tier, Head, Body, Names, Place)),
                 assertz(rule(Id, Skeleton, Node, Names)),
                 (   Body == true -> true ; note_body(Head, Node, Id) ),
                 index(Tier, Skeleton, Node, Id),
                 sig_atomic(forget_derived)
               )).

compiled(Head, Body, Names, Skeleton, Node) :-
    skeleton(Head, Skeleton, Body, Whole),
    (   Whole == true
    ->  Node = and([])
    ;   read_node(Whole, Head-Body, Names, Read, _),
        declared_variables(Read, Used),
        other_variables(Used, Skeleton, Variables),
        named(Variables, Names, Locals),
        functor(Head, Name, Arity),
        with_locals(Name/Arity, Locals, Read, Node)
    ).

note_body(Head, Node, Id) :-
    assertz(has_body(Id)),
    (   sub_node(Node, Part),
        ( Part = constraint(Constraint) ; Part = result(_, Constraint) ),
        divisor(Constraint, _)
    ->  functor(Head, Name, Arity),
        assertz(has_division(Name, Arity, Id))
    ;   true
    ).

%!  divides(+Goal) is semidet.
%
%   A clause of the predicate of Goal has a division.

divides(Goal) :-
    functor(Goal, Name, Arity),
    once(has_division(Name, Arity, _)).

%!  is_fact(+Id) is semidet.

is_fact(Id) :-
    \+ has_body(Id).

%!  program_clause(?Head, ?Body, ?VarNames, ?Place) is nondet.
%!  library_clause(?Head, ?Body, ?VarNames, ?Place) is nondet.
%
%   The clauses of the program, or of the added libraries, in order. Place is
%   `none` for a clause that came from no file.

program_clause(Head, Body, Names, Place) :-
    stored_clause(_, program, Head, Body, Names, Place).

library_clause(Head, Body, Names, Place) :-
    stored_clause(_, library, Head, Body, Names, Place).

%!  abolish_program is det.
%!  reset_program is det.
%
%   Both forget the program; reset_program/0 also forgets the added libraries.

abolish_program :-
    remove_clauses(program, _).

reset_program :-
    abolish_program,
    remove_clauses(library, _).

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
only_constraints(locals(_, _, Node)) :-
    only_constraints(Node).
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
             rule(SampleId, _, _, _),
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
    rule(Id, _, Node, _).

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
                 sig_atomic(forget_derived)
               )).

remove_rule(Id) :-
    retractall(rule(Id, _, _, _)),
    retractall(has_body(Id)),
    retractall(has_division(_, _, Id)),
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

load_standard_library :-
    (   standard_loaded
    ->  true
    ;   with_mutex(setlog_rules, sig_atomic(store_standard_clauses))
    ).

store_standard_clauses :-
    (   standard_loaded
    ->  true
    ;   forall(standard_clause(Head, Body), store_clause(standard, Head, Body, [], none)),
        assertz(standard_loaded)
    ).

%!  loaded_predicate(+Goal, -Tier) is semidet.

loaded_predicate(Goal, Tier) :-
    tier(Goal, Found, _, _),
    Tier = Found.

%!  own_predicate(+Goal) is semidet.
%
%   The user's clauses define a predicate that has a common_name/1 of the standard library. It gets nothing of the
%   library's: neither its type nor its partition.

own_predicate(Goal) :-
    loaded_predicate(Goal, Tier),
    Tier \== standard,
    functor(Goal, Name, Arity),
    once(common_name(Name/Arity)).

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

%!  assert_until_change(:Clause) is det.
%
%   Clause comes first in its predicate until any clause of the program changes. For the Compute of cached/4.

assert_until_change(Clause) :-
    sig_atomic(( asserta(Clause, Reference), assertz(derived(Reference)) )).

%!  count_call(-Earlier:integer) is det.
%
%   Earlier calls of this came since any clause changed.

count_call(Earlier) :-
    get_flag(setlog_calls, Earlier),
    Count is Earlier + 1,
    set_flag(setlog_calls, Count).

forget_derived :-
    retractall(known(_, _, _, _)),
    forall(retract(derived(Reference)), erase(Reference)),
    set_flag(setlog_calls, 0).
