:- module(setlog_core,
          [ language_facts/1,           % -Facts
            nesting_limit/1,            % -Levels
            disequation_kinds/2,        % +Constraints, -Kinds
            lower/3,                    % +Formula, +Config, -Plan
            with_spelling/2,            % +Closed, :Goal
            solve/5,                    % +Goal, +Config, +Timeout, -Constraints, -Result
            decide/4,                   % +Formula, +Config, +Timeout, -Verdict
            witness/4,                  % +Formula, +Config, +Timeout, -Verdict
            smt2/5,                     % +Formula, +Config, +Timeout, -Verdict, -Script
            undecided_parts/2,          % +Constraints, -Doubts
            post/2,                     % +Formula, +Config
            defer/2,                    % +Formula, +Config
            solve_deferred/1,           % +Term
            model_event/5,              % +Formula, +Request, +Timeout, -Targets, -Event
            take_values/2,              % +Values, +Targets
            model_count/3,              % +Formula, +Vars, -Count
            connected_variables/2,      % +Term, -Vars
            integer_ranges/3,           % +Store, :IsInteger, -Ranges
            keep/1,                     % +Formula
            define_by_table/2,          % -Var, +Table
            keep_apart/3,               % +Name, @New, @Other
            can_only_be_set/1,          % @Var
            evaluate/2,                 % +Constraint, -Open
            conclude/2,                 % +Term, +Config
            residuals/2,                % +Term, -Constraints
            detach/1,                   % +Term
            undecided_since/1,          % +Mark
            set_elements/3,             % +Set, -Elements, -Tail
            set_members/2,              % +Set, -Members
            elements_set/2,             % +Elements, -Set
            is_handle/1                 % @Term
          ]).

/** <module> The Rust solver, as Prolog sees it

A _formula_ is built from constraints, connectives and quantifiers, and calls no user predicate.
A _config_ is a list of `solver`, `groundsol`, `label`, `fix_size`, `show_min`, `noirules`, `clppf`,
trace(sat), trace(irules), `closed_only`, under which no variable is bound to a set that is not
ground, `quiet`, under which no choice is ever made for the formula, and `unsplit`, under which this call
makes none at all. A _timeout_ is in milliseconds, or `inf`.

Between calls, the constraints are snapshots in Rust, which core/stores.pl keeps on their variables.
*/

:- use_module(core/library, [load_library/0]).
:- use_module(core/stores).
:- reexport(core/stores, [doubts/1]).
:- autoload('core/spelling', [spelled/2]).

:- create_prolog_flag(setlog_memory_limit, 2147483648, [type(integer), keep(true)]).

:- multifile prolog:error_message//1.

prolog:error_message(resource_error(setlog_memory)) -->
    { current_prolog_flag(setlog_memory_limit, Limit) },
    [ 'The search needs more than ~D bytes. The flag setlog_memory_limit sets that limit.'-[Limit] ].
prolog:error_message(type_error(quantifier_binder, Found)) -->
    [ 'A quantifier starts with `X in Set`, where X has a variable, or with a list of those. Found ~p.'-[Found] ].
prolog:error_message(resource_error(setlog_nesting(Limit))) -->
    [ 'A term is nested more than ~D levels deep.'-[Limit] ].
prolog:error_message(resource_error(setlog_bits(Limit))) -->
    [ 'An integer would have more than ~D bits.'-[Limit] ].
prolog:error_message(resource_error(setlog_members(Limit))) -->
    [ 'A result would have more than ~D members.'-[Limit] ].

:- initialization(load_library, now).

%!  language_facts(-Facts:list) is det.
%
%   The core's tables, as syntax/vocabulary.pl describes them.

language_facts(Facts) :-
    '$tables'(Facts).

%!  nesting_limit(-Levels:integer) is det.
%
%   How deep a term may be nested.

%!  disequation_kinds(+Constraints:list, -Kinds:list) is semidet.
%
%   For each of Constraints, `values` if it is a `neq` that a size takes part in, `idle` if it is one
%   between an integer and the term of an expression, and otherwise `terms`. Fails on data of Prolog's
%   that is no term of ours.

disequation_kinds(Constraints, Kinds) :-
    variables_of(Constraints, Vars),
    catch('$disequations'(Constraints, Vars, Found), error(type_error(_, _), _), fail),
    Kinds = Found.

%!  lower(+Formula, +Config, -Plan) is det.
%
%   Plan tells how to run a Formula that has '$call'(Number, Arguments) for goals of the caller's.
%   Its steps are described in src/logic/lower.rs.

lower(Formula, Config, Plan) :-
    variables_of(Formula, Vars),
    '$lower'(Formula, Vars, Config, Found),
    spelled(Found, Spelled),
    Plan = Spelled.

%!  with_spelling(+Closed:boolean, :Goal) is nondet.
%
%   Closed tells whether, while Goal runs, the sets that variables are bound to are spelt by spelled/2.

:- meta_predicate with_spelling(+, 0).

with_spelling(Closed, Goal) :-
    (   nb_current(setlog_spelling, true) -> Outer = true ; Outer = false ),
    b_setval(setlog_spelling, Closed),
    call(Goal),
    b_setval(setlog_spelling, Outer).

%!  solve(+Goal, +Config, +Timeout, -Constraints:list, -Result) is nondet.
%
%   Solves Goal and leaves no attribute. Result is `success`, `maybe` or `time_out`; or `impure`, with
%   nothing done, if Goal is no formula or has attributed variables. Timeout applies to each answer.

solve(Goal, Config, Timeout, Constraints, Result) :-
    variables_of(Goal, Vars),
    (   term_attvars(Vars, [])
    ->  '$solve'(Goal, Vars, Config, Timeout, Values, Constraints0, Result0),
        Vars = Values,
        (   var(Constraints0)
        ->  Constraints = []
        ;   Constraints = Constraints0
        ),
        Result = Result0
    ;   Result = impure
    ).

%!  decide(+Formula, +Config, +Timeout, -Verdict) is det.
%
%   Verdict is `sat`, `unsat`, `maybe` or `time_out`, for Formula and the constraints on its variables.

decide(Formula, Config, Timeout, Verdict) :-
    with_residuals(Formula, Whole, Vars),
    '$decide'(Whole, Vars, Config, Timeout, Verdict0),
    Verdict = Verdict0.

%!  witness(+Formula, +Config, +Timeout, -Verdict) is det.
%
%   As decide/4, and on `sat` binds the free variables of Formula to a ground solution.

witness(Formula, Config, Timeout, Verdict) :-
    with_residuals(Formula, Whole, Vars),
    '$witness'(Whole, Vars, Config, Timeout, Verdict0, Values),
    Vars = Values,
    Verdict = Verdict0.

%!  smt2(+Formula, +Config, +Timeout, -Verdict, -Script:string) is det.
%
%   As decide/4 by the deciding engine alone. On `unsat`, Script has the ground instances that refute
%   Formula, in SMT-LIB; otherwise it is empty.

smt2(Formula, Config, Timeout, Verdict, Script) :-
    with_residuals(Formula, Whole, Vars),
    '$smt2'(Whole, Vars, Config, Timeout, Verdict0, Script0),
    Verdict = Verdict0,
    (   var(Script0)
    ->  Script = ""
    ;   Script = Script0
    ).

%!  undecided_parts(+Constraints:list, -Doubts:list) is det.
%
%   Doubts has Reason-Culprits for each independent part of Constraints that is not soon solved.
%   src/doubts.rs has the reasons.

undecided_parts(Constraints, Doubts) :-
    conjoin(Constraints, true, Formula),
    variables_of(Formula, Vars),
    catch('$doubts'(Formula, Vars, Found), error(_, _), Found = []),
    Doubts = Found.

with_residuals(Formula, Whole, Vars) :-
    residuals(Formula, Constraints),
    conjoin(Constraints, Formula, Whole),
    variables_of(Whole, Vars).

conjoin([], Formula, Formula).
conjoin([Constraint|Constraints], Formula, '&'(Constraint, Rest)) :-
    conjoin(Constraints, Formula, Rest).

%!  post(+Formula, +Config) is nondet.
%
%   Adds Formula to the constraints on its variables; fails if together they have no solution.
%   The options that apply at the end of a goal wait for conclude/2.

post(Formula, Config0) :-
    without_final_options(Config0, Config),
    (   '$member'(Option, Config), looks_far(Option) -> Room = all ; Room = 0 ),
    post_with(Formula, Formula, [], Config, Room).

looks_far(solver).
looks_far(trace(_)).

without_final_options([], []).
without_final_options([Option|Options], Config) :-
    (   final_option(Option)
    ->  Config = Rest
    ;   Config = [Option|Rest]
    ),
    without_final_options(Options, Rest).

final_option(groundsol).
final_option(label).
final_option(fix_size).
final_option(show_min).

%!  defer(+Formula, +Config) is nondet.
%
%   Solves Formula by itself, with no choice, and adds what is left beside the constraints on its variables.
%   In a large group that would save nothing, and a table must be read, so there it is a post.

defer(Formula, Config) :-
    variables_of(Formula, Vars),
    (   held_values(Vars, []),
        \+ ( '$member'(Function, Vars), table_of(Function, _) )
    ->  once('$post'(Formula, Vars, [], none, [quiet|Config], Values, Parts)),
        (   '$member'(Var, Vars), get_attr(Var, setlog_core, _) -> note_deferred(Parts) ; true ),
        adopt(Parts, Vars, Values, Config, 0)
    ;   post_with(Formula, Formula, [], [quiet|Config], 0)
    ).

%!  solve_deferred(+Term) is semidet.
%
%   Solves the groups that defer/2 has added to, except that of Term, which the caller is about to.

solve_deferred(Term) :-
    take_deferred(Term, Stores),
    solve_groups(Stores).

solve_groups([]).
solve_groups([Store|Stores]) :-
    (   is_live(Store)
    ->  claim_all([Store]),
        once(post_with(true, true, [Store], [closed_only, unsplit], all))
    ;   true
    ),
    solve_groups(Stores).

%!  model_event(+Formula, +Request, +Timeout, -Targets, -Event) is nondet.
%!  model_count(+Formula, +Vars:list, -Count) is det.
%
%   Go through the solutions of Formula and the constraints, and bind nothing. Request is
%   label(Vars, Costs, Seed); src/ffi/label.rs has the events. Count may be `unbounded`.

model_event(Formula, Request, Timeout, targets(Labelled, Vars, Stores), Event) :-
    arg(1, Request, Labelled),
    connected_stores(Formula-Request, Stores, Vars),
    '$label'(Formula, Vars, Stores, Request, Timeout, Found),
    Event = Found.

model_count(Formula, Labelled, Count) :-
    connected_stores(Formula-Labelled, Stores, Vars),
    '$count'(Formula, Vars, Stores, label(Labelled, [], none), Found),
    Count = Found.

%!  take_values(+Values, +Targets) is nondet.
%
%   Binds the variables that the Values of an event are for. If those are all, there is nothing to wake.

take_values(some(Values), targets(Labelled, _, _)) :-
    post_with(Labelled = Values, Labelled, [], [closed_only, unsplit], all).
take_values(all(Values), targets(_, Vars, Stores)) :-
    claim_all(Stores),
    release(Vars),
    Vars = Values.

%!  connected_variables(+Term, -Vars:list) is det.
%
%   Vars are those of Term, and those that constraints connect to them.

connected_variables(Term, Vars) :-
    connected_stores(Term, _, Vars).

%!  integer_ranges(+Store, :IsInteger, -Ranges:list) is det.
%
%   Ranges has range(Var, Low, High) for each variable of a `closed_only` Store that can only be an
%   integer, given that those that pass IsInteger are. Low may be `inf`, and High `sup`.

:- meta_predicate integer_ranges(+, 1, -).

integer_ranges(Store, IsInteger, Ranges) :-
    (   is_live(Store),
        Store = store(_, Blob, Slots, _),
        variables_of(Slots, Vars),
        Vars == Slots
    ->  findall(Known, ( '$member'(Var, Slots), ( call(IsInteger, Var) -> Known = true ; Known = false ) ), Flags),
        '$store_ranges'(Blob, Slots, Flags, Ranges)
    ;   Ranges = []
    ).

%!  wants_stores is semidet.
%!  posted(+Stores:list) is nondet.
%
%   Hooks: if the first holds, the second hears of new Stores, once the bindings that came with them are made.

:- multifile wants_stores/0, posted/1.

%!  keep(+Formula) is semidet.
%
%   Attaches the constraints of an answer to their variables as they are, with no search.

keep(Formula) :-
    once(post_with(Formula, Formula, [], [keep], all)).

%!  define_by_table(-Var, +Table) is det.
%
%   The new Var stands for the function that the assoc Table has. See clpset/tables.pl.

define_by_table(Var, Table) :-
    binary_store(=, Equation),
    put_table(Var, Equation, Table).

%!  keep_apart(+Name, @New, @Other) is semidet.
%
%   Posts the `nin` or `neq` of that Name, if New has no constraint yet and Other is of a large group. A new
%   value satisfies it, so nothing has to be solved.

keep_apart(Name, New, Other) :-
    var(New),
    \+ attvar(New),
    is_held_and_undefined(Other),
    binary_store(Name, Blob),
    '$new_value'(Value),
    attach([spread([store(false, Blob, [New, Other], certain)], [New-Value])], _, _, _).

:- dynamic shared_store/2.

binary_store(Name, Blob) :-
    (   shared_store(Name, Known)
    ->  Blob = Known
    ;   '$binary_store'(Name, Blob),
        assertz(shared_store(Name, Blob))
    ).

%!  can_only_be_set(@Var) is semidet.
%
%   The constraints on Var make it a set.

can_only_be_set(Var) :-
    attvar(Var),
    \+ post(nset(Var), []).

%!  evaluate(+Constraint, -Open) is semidet.
%
%   Evaluates an atomic constraint on ground inputs, without a store. Binds Open if it cannot.

%!  conclude(+Term, +Config) is nondet.
%
%   Applies the options that belong to the end of a goal to the variables of Term.

conclude(Term, Config) :-
    (   '$member'(Option, Config),
        final_option(Option)
    ->  post_with(true, Term, [], Config, all)
    ;   true
    ).

%   Visible holds the variables that the answer is about. Claimed are stores to read in any case. Room is
%   how many stores were let go around those for want of a solution, or `all` to read the whole group.
post_with(Formula, Visible, Claimed, Config, Room) :-
    (   Room == all -> Reach = all ; Reach = near ),
    claim_stores(Visible, Claimed, Reach, Stores, Vars),
    held_values(Vars, Fixed),
    % A group is spread only once it is added to.
    (   Stores == [], Fixed == [] -> Held = none ; Held = Fixed ),
    '$post'(Formula, Vars, Stores, Held, Config, Values, Parts),
    (   Parts == shortsighted
    ->  post_with(Formula, Visible, Stores, Config, all)
    ;   adopt(Parts, Vars, Values, Config, Room)
    ).

adopt(Parts, Vars, Values, Config, Room) :-
    attach(Parts, Stores, Unchecked, Redefined),
    (   '$stores_need_collecting'
    ->  garbage_collect,
        garbage_collect_atoms
    ;   true
    ),
    (   nb_current(setlog_spelling, true) -> spelled(Values, Spelled) ; Spelled = Values ),
    Vars = Spelled,
    (   Unchecked == [] -> true ; repair(Unchecked, Config, Room) ),
    wake_redefined(Redefined),
    (   Stores \== [], wants_stores -> posted(Stores) ; true ).

%   Solves the stores again with ever more of those around them, which may then take other values.
repair(Unchecked, Config, Room) :-
    (   Room >= 64 -> Wider = all, Limit = 0 ; Wider is max(8, 8 * Room), Limit = Wider ),
    claim_around(Unchecked, Limit, Claimed),
    (   Claimed == [] -> true ; post_with(true, true, Claimed, Config, Wider) ).

wake_redefined([]).
wake_redefined([Var|Vars]) :-
    (   get_attr(Var, setlog_core, Attribute)
    ->  del_attr(Var, setlog_core),
        attr_unify_hook(Attribute, Var)
    ;   true
    ),
    wake_redefined(Vars).

attr_unify_hook(Attribute, _) :-
    claim_attribute(Attribute, Stores),
    (   Stores == [] -> true ; post_with(true, true, Stores, woken, 0) ).

attribute_goals(Var, Goals, Tail) :-
    get_attr(Var, setlog_core, Attribute),
    claim_attribute(Attribute, Stores),
    stores_goals(Stores, marked, Constraints),
    callable_goals(Constraints, Goals, Tail).

callable_goals([], Tail, Tail).
callable_goals([Constraint|Constraints], [Goal|Goals], Tail) :-
    (   residual_goal(Constraint, Goal)
    ->  true
    ;   Constraint = quiet(Quiet)
    ->  Goal = setlog_core:post(Quiet, [quiet])
    ;   Goal = setlog_core:post(Constraint, [])
    ),
    callable_goals(Constraints, Goals, Tail).

%!  residual_goal(+Constraint, -Goal) is semidet.
%
%   Hook: Goal is how a library that users call states Constraint, which may be quiet(Formula).

:- multifile residual_goal/2.

% Quiet is `marked` to have the quiet constraints as quiet(Formula), and otherwise `plain`.
stores_goals([], _, []).
stores_goals([store(_, Blob, Slots, _)|Stores], Quiet, Goals) :-
    '$store_goals'(Blob, Slots, Own, Others),
    '$append'(Own, Rest, Goals),
    (   Quiet == marked -> marked_quiet(Others, Rest, Tail) ; '$append'(Others, Tail, Rest) ),
    stores_goals(Stores, Quiet, Tail).

marked_quiet([], Tail, Tail).
marked_quiet([Formula|Formulas], [quiet(Formula)|Goals], Tail) :-
    marked_quiet(Formulas, Goals, Tail).

%!  residuals(+Term, -Constraints:list) is det.
%
%   Constraints are those now on the variables of Term, as formulas.

residuals(Term, Constraints) :-
    connected_stores(Term, Stores, _),
    stores_goals(Stores, plain, Constraints).

%!  detach(+Term) is det.
%
%   Removes the constraints on the variables of Term, and so on those they are connected to.

detach(Term) :-
    connected_variables(Term, Vars),
    release(Vars).

%!  undecided_since(+Mark) is semidet.
%
%   Some constraints posted since doubts/1 gave Mark have still not been shown satisfiable.

undecided_since(Mark) :-
    doubts(Doubts),
    undecided(Doubts, Mark).

undecided(Doubts, Mark) :-
    \+ same_term(Doubts, Mark),
    Doubts = [Store|Earlier],
    (   is_live(Store)
    ->  true
    ;   undecided(Earlier, Mark)
    ).

%!  set_elements(+Set, -Elements:list, -Tail) is semidet.
%
%   Set, in any spelling, has the known Elements and the Tail: `{}`, a variable, a product or an
%   interval. Fails if Set is no set.

set_elements(Set, Elements, Tail) :-
    variables_of(Set, Vars),
    '$set_elements'(Set, Vars, false, Elements0, Tail0),
    Elements = Elements0,
    Tail = Tail0.

%!  set_members(+Set, -Members:list) is semidet.
%
%   As set_elements/3 for a set with no unknown part; ground products and intervals are written out.

set_members(Set, Members) :-
    variables_of(Set, Vars),
    '$set_elements'(Set, Vars, true, Members0, Tail),
    Tail == {},
    Members = Members0.

%!  elements_set(+Elements:list, -Set) is det.
%
%   Set has the Elements, sorted and without repeats.

elements_set(Elements, Set) :-
    variables_of(Elements, Vars),
    '$elements_set'(Elements, Vars, Set0),
    Set = Set0.

%!  is_handle(@Term) is semidet.
%
%   Term stands for a ground set that stays in Rust. core/handles.pl has more.

is_handle(Term) :-
    blob(Term, setlog_set).

%   Called from Rust for what it does not compute itself. The two flags would change the value of
%   `/` and `**` on integers, which the language fixes.
:- public host_value/2.

host_value(Value, Expression) :-
    (   '$member'(Flag, [prefer_rationals, iso]),
        current_prolog_flag(Flag, true)
    ->  setup_call_cleanup(set_prolog_flag(Flag, false),
                           host_value(Value, Expression),
                           set_prolog_flag(Flag, true))
    ;   Value is Expression
    ).

%   The same, with `undefined` if it has no value, and `unknown` if that is no term of ours.
:- public attempted_value/2.

attempted_value(Value, Expression) :-
    catch(host_value(Found, Expression), error(Formal, _), true),
    (   ( integer(Found) ; float(Found) )
    ->  Value = Found
    ;   nonvar(Formal),
        ( Formal = evaluation_error(_) ; Formal = type_error(_, _) )
    ->  Value = undefined
    ;   Value = unknown
    ).

%   Called from Rust for trace(sat) and trace(irules).
:- public trace_rule/3.

trace_rule(Rule, Before, After) :-
    (   current_module(setlog_ops)
    ->  Module = setlog_ops
    ;   Module = user
    ),
    Options = [numbervars(true), quoted(true), module(Module)],
    format("~N>>> ~w: ~W  ==>  ~W~n", [Rule, Before, Options, After, Options]).
