:- module(setlog_check,
          [ check_suite/3,              % +Suite, +Timeout, +Options
            check_one/4,                % +Suite, +Name, +Timeout, +Options
            write_counterexample/2,     % +Kind, +Name
            find_hypotheses/3           % +Which, +Size, +Candidates
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms').
:- use_module('../syntax/nodes', [free_variables/2, map_nodes/3, sub_node/2]).
:- use_module('../syntax/variables', [among/2, named/3]).
:- use_module('../program/options', [attempts/2, setting/2, with_options/2]).
:- use_module('../program/rules', [program_clause/4]).
:- use_module('../run/answers', [run_node/5]).
:- use_module('../types/checker', [declare_program_types/0]).
:- use_module('../types/typing').
:- autoload('../syntax/answer', [print_answer/2]).
:- use_module(conditions).
:- use_module(cores).
:- use_module(model).
:- use_module(report).
:- use_module(solving).
:- use_module(values).
:- use_module(vcg, [condition_fingerprint/2]).

/** <module> Checking the conditions of a consulted file

A condition is checked as its clause stands, with the hypotheses written there.
Nothing is remembered between commands, so no verdict outlives an edit.
*/

:- meta_predicate checking(+, 0).

suite_condition(Suite, Name, Expected, Fingerprint) :-
    program_clause(verification_condition(Suite, Name, Expected, Fingerprint), _, _, _).

%!  check_suite(+Suite:atom, +Timeout, +Options) is det.
%!  check_one(+Suite:atom, +Name:atom, +Timeout, +Options) is det.
%
%   Timeout is in milliseconds for each condition, or `default`.

check_suite(Suite, Timeout, Options) :-
    suite_timeout(Suite, Timeout, Limit),
    warn_if_outdated(Suite),
    findall(Name-Expected, suite_condition(Suite, Name, Expected, _), Conditions),
    get_time(Start),
    checking(Options, maplist(check(Limit), Conditions, Statuses)),
    get_time(End),
    Seconds is End - Start,
    write_totals(Statuses, Seconds).

check_one(Suite, Name, Timeout, Options) :-
    suite_timeout(Suite, Timeout, Limit),
    expectation(Suite, Name, Expected),
    checking(Options, check(Limit, Name-Expected, _)).

% The lists of try/1 tune {log}'s search, so the first is as good as any.
checking(Options, Goal) :-
    attempts(Options, [First|_]),
    (   memberchk(type_check, First)
    ->  declare_program_types
    ;   true
    ),
    once(with_options([notype_check|First], Goal)).

suite_timeout(Suite, Timeout, Limit) :-
    (   program_clause(verification_suite(Suite, Own), _, _, _)
    ->  true
    ;   findall(Other, program_clause(verification_suite(Other, _), _, _, _), Consulted),
        machine_error(no_suite(Suite, Consulted))
    ),
    default_timeout(Default),
    exclude(==(default), [Timeout, Own, Default], [Limit|_]),
    must_be_timeout(Limit).

expectation(Suite, Name, Expected) :-
    (   atom(Name),
        suite_condition(Suite, Name, Expected, _)
    ->  true
    ;   findall(Known, suite_condition(Suite, Known, _, _), Names),
        machine_error(no_condition(Name, Names))
    ).

warn_if_outdated(Suite) :-
    catch(current_machine(Machine), error(setlog_machine(_, _), _), fail),
    machine_conditions(Machine, Conditions),
    findall(Name,
            ( member(Condition, Conditions),
              Condition = condition(Name, _, Subject),
              (   Subject = theorem(_, _, _, _)
              ->  true                  % its clause may be the file's own, so any will do
              ;   condition_fingerprint(Condition, Fingerprint)
              ),
              \+ suite_condition(Suite, Name, _, Fingerprint),
              \+ suite_condition(Suite, Name, _, none)
            ),
            Outdated),
    Outdated \== [],
    !,
    print_message(warning, setlog_machine(nowhere, outdated(Outdated))).
warn_if_outdated(_).

check(Timeout, Name-Expected, Status) :-
    catch(condition_verdict(Name, Timeout, Verdict),
          error(Formal, Context),
          Verdict = raised(error(Formal, Context))),
    (   Verdict == Expected
    ->  Status = 'OK'
    ;   memberchk(Verdict, [maybe, time_out])
    ->  Status = 'TIMEOUT'
    ;   Status = 'ERROR'
    ),
    write_check(Name, Status),
    (   Verdict == maybe
    ->  condition(Name, Formula, _),
        obstacle(Formula, Obstacle),
        write_note(undecided(Obstacle))
    ;   Verdict-Expected == unsat-unsat,
        needs_definedness(Name, Timeout)
    ->  write_note(assumes_definedness)
    ;   write_note(Verdict)
    ).

needs_definedness(Name, Timeout) :-
    condition(Name, Formula, _),
    map_nodes(let_as_exists, Formula, Exact),
    Exact \== Formula,
    Brief is max(1, Timeout // 20),
    (   negatable(Exact) -> verdict(Exact, Brief, sat) ; true ).

% Under `neg`, a let or a functional section is taken to have a value; an exists is not.
let_as_exists(let(Locals, Definitions, Body), locals(let/3, Named, and([Definitions, Body]))) :-
    named(Locals, [], Named).
let_as_exists(each(Extent, Binder, Locals, Definitions, Body), each(Extent, Binder, [], and([]), Exact)) :-
    Definitions \== and([]),
    let_as_exists(let(Locals, Definitions, Body), Exact).

condition_verdict(Name, Timeout, Verdict) :-
    condition(Name, Formula, _),
    (   setting(type_check, true)
    ->  typed(Formula, Checked)
    ;   Checked = Formula
    ),
    verdict(Checked, Timeout, Verdict).

typed(Formula, Typed) :-
    node_types([Formula], Types),
    free_variables(Formula, Free),
    typed_node(Types, full, Free, Formula, Typed).

%   condition(+Name, -Formula, -Shown)
%
%   Formula is the body of the condition's clause, unfolded.
%   Shown names the variables that a counterexample gives.

condition(Name, Formula, Shown) :-
    findall(Body-Names,
            ( program_clause(Head, Body, Names, _), functor(Head, Name, _) ),
            Clauses),
    (   Clauses = [Goal-VarNames]
    ->  true
    ;   length(Clauses, Count),
        machine_error(condition_clauses(Name, Count))
    ),
    unfolded_goal(Goal, Unfolded),
    map_nodes(section_as_let, Unfolded, Formula),
    free_variables(Formula, Free),
    include(names_one_of(Free), VarNames, Shown).

% These conditions leave it to the _is_wd_ ones whether an applyTo in a functional
% section has a value, as `let` does.
section_as_let(each(Extent, Binder, Locals, Definitions, Body),
               each(Extent, Binder, [], and([]), let(Locals, Definitions, Body))) :-
    once(sub_node(Definitions, constraint(applyTo(_,_,_)))).

names_one_of(Variables, _ = Variable) :-
    among(Variables, Variable).

%!  write_counterexample(+Kind, +Name:atom) is det.
%
%   Kind is `abstract` or `ground`.

write_counterexample(Kind, Name) :-
    expectation(_, Name, Expected),
    condition(Name, Formula, Shown),
    default_timeout(Timeout),
    verdict(Formula, Timeout, Verdict),
    (   Verdict == Expected
    ->  format("~w holds, so it has no counterexample.~n", [Name])
    ;   Verdict == unsat
    ->  format("~w has no solution.  explain/1 on its body tells why.~n", [Name])
    ;   Verdict == sat,
        write_solution(Kind, Formula, Shown, Timeout)
    ->  true
    ;   format("~w could not be decided.~n", [Name])
    ).

write_solution(abstract, Formula, Shown, Timeout) :-
    run_node(Formula, Timeout, [notype_check, nogroundsol], Constraints, Result),
    !,
    Result \== time_out,
    print_answer(Shown, Constraints).
write_solution(ground, Formula, Shown, Timeout) :-
    declare_program_types,
    typed(Formula, Typed),
    term_variables(Shown, Variables),
    member(Attempt, [Typed, Formula]),
    ground_verdict(Attempt, Variables, Timeout, Verdict),
    Verdict == sat,
    !,
    write_values(Shown).

%!  find_hypotheses(+Which, +Size, +Candidates) is det.
%
%   Prints the sets of axioms and invariants that would prove a failed
%   condition.  Which is `all` or one(Name).  Size is `least` or a number.
%   Candidates is only(Names) or except(Names).

find_hypotheses(Which, Size, Candidates) :-
    (   Size == least
    ->  true
    ;   must_be(positive_integer, Size)
    ),
    (   Which = one(Name)
    ->  expectation(_, Name, _)
    ;   suite_timeout(_, default, _)
    ),
    current_machine(Machine),
    candidate_heads(Machine, Candidates, Heads),
    default_timeout(Timeout),
    findall(Name,
            ( suite_condition(_, Name, unsat, _), \+ assuming(Name, Timeout, [], unsat) ),
            Failed),
    (   Failed == []
    ->  format("No hypothesis is missing.~n")
    ;   maplist(write_hypotheses(Size, Heads), Failed)
    ).

candidate_heads(Machine, Candidates, Heads) :-
    machine_heads(Machine, [axiom, invariant], All),
    arg(1, Candidates, Names),
    must_be(list, Names),
    maplist(hypothesis_named(All), Names, Listed),
    partition(among(Listed), All, Inside, Outside),
    (   Candidates = only(_)
    ->  Heads = Inside
    ;   Heads = Outside
    ).

hypothesis_named(Heads, Name, Head) :-
    (   atom(Name),
        member(Head, Heads),
        functor(Head, Name, _)
    ->  true
    ;   machine_error(unknown('axiom or invariant', Name, Heads))
    ).

write_hypotheses(Size, Heads, Name) :-
    default_timeout(Whole),
    Timeout is Whole // 20,
    (   Size == least
    ->  smallest_cores(assuming(Name, Timeout), Heads, Cores)
    ;   cores_of_size(assuming(Name, Timeout), Heads, Size, Cores)
    ),
    maplist(maplist(head_name), Cores, Names),
    format("Missing hypotheses for ~w: ~q~n", [Name, Names]).

head_name(Head, Name) :-
    functor(Head, Name, _).

assuming(Name, Timeout, Heads, Verdict) :-
    condition(Name, Formula, Shown),
    conjunction(Heads, Named),
    with_values(Named, Shown, Hypotheses, _),
    unfolded_goal(Hypotheses, Assumed),
    verdict(and([Assumed, Formula]), Timeout, Verdict).
