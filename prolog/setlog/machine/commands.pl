:- module(setlog_machine_commands,
          [ machine_command/2           % +Goal, +VarNames
          ]).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../syntax/text', [fully_named/3]).
:- use_module('../program/options', [attempts/2, with_options/2]).
:- autoload('../types/commands', [type_command/1]).
:- autoload(check, [check_suite/3, check_one/4, write_counterexample/2, find_hypotheses/3]).
:- autoload(explain, [write_explanation/2]).
:- autoload(scenario, [run_scenario/1, set_parameter_predicate/1]).
:- autoload(solving, [default_timeout/1, must_be_timeout/1]).
:- autoload(tree_output, [write_tree/0, write_cases/0, write_case/1, export_tree/1]).
:- autoload(ttf, [start_testing/1, apply_dnf/1, apply_tactic/2, prune_tree/1, generate_cases/1]).
:- autoload(vc_file, [check_command/3]).
:- autoload(vcg, [generate_conditions/1]).

/** <module> The commands on types and state machines

In a command a variable stands for its name: `applydnf(add(Name))` speaks of the
argument that the specification calls Name.
*/

%!  machine_command(+Goal, +VarNames:list) is semidet.

machine_command(Goal, VarNames) :-
    fully_named(Goal, VarNames, Named),
    (   Goal = explain(Formula)
    ->  write_explanation(Formula, VarNames)
    ;   command(Named, Action)
    ->  once(Action)
    ;   check_command(Named, Suite, Arguments)
    ->  check_action(Arguments, Suite)
    ;   once(type_command(Goal))
    ).

command(vcg(File),                   generate_conditions(File)).
command(vcace(Name),                 write_counterexample(abstract, Name)).
command(vcgce(Name),                 write_counterexample(ground, Name)).
command(findh,                       find_hypotheses(all, least, except([]))).
command(findh(Name),                 find_hypotheses(one(Name), least, except([]))).
command(findh(Name, Size, How, List), find_among(Name, Size, How, List)).
command(findhn(Size),                find_hypotheses(all, Size, except([]))).
command(findhn(Name, Size),          find_hypotheses(one(Name), Size, except([]))).
command(setpp(Name),                 set_parameter_predicate(Name)).
command(>>(Start, Steps),            run_scenario(>>(Start, Steps))).
command(ttf(Name),                   start_testing(Name)).
command(applydnf(Call),              apply_dnf(Call)).
command(applysp(Label, Constraint),  apply_tactic(Label, sp(Constraint))).
command(applyst(Label, Variable),    apply_tactic(Label, st(Variable))).
command(applyii(Label, Variable, Limits), apply_tactic(Label, ii(Variable, Limits))).
command(applysc(Label, Variable),    apply_tactic(Label, sc(Variable))).
command(applyex(Label, Quantifier),  apply_tactic(Label, ex(Quantifier))).
command(prunett,                     solving(prune_tree, default, [])).
command(prunett(Options),            solving(prune_tree, default, Options)).
command(prunett(Timeout, Options),   solving(prune_tree, Timeout, Options)).
command(gentc,                       solving(generate_cases, default, [])).
command(gentc(Options),              solving(generate_cases, default, Options)).
command(gentc(Timeout, Options),     solving(generate_cases, Timeout, Options)).
command(writett,                     write_tree).
command(writetc,                     write_cases).
command(writetc(Label),              write_case(Label)).
command(exporttt,                    export_tree(slog)).
command(exporttt(Format),            export_tree(Format)).

find_among(Name, Size, How, List) :-
    must_be(oneof([o, e]), How),
    memberchk(How-Candidates, [o-only(List), e-except(List)]),
    find_hypotheses(one(Name), Size, Candidates).

:- meta_predicate solving(1, +, +).

solving(Action, Timeout, Options) :-
    (   Timeout == default
    ->  default_timeout(Limit)
    ;   must_be_timeout(Timeout),
        Limit = Timeout
    ),
    attempts(Options, [First|_]),
    with_options(First, call(Action, Limit)).

check_action(Arguments, Suite) :-
    (   Arguments == []
    ->  check_suite(Suite, default, [])
    ;   Arguments = [Options]
    ->  check_suite(Suite, default, Options)
    ;   Arguments = [Timeout, Options]
    ->  check_suite(Suite, Timeout, Options)
    ;   Arguments = [Name, Timeout, Options]
    ->  check_one(Suite, Name, Timeout, Options)
    ;   atom_concat(check_vcs_, Suite, Command),
        length(Arguments, Arity),
        existence_error(command, Command/Arity)
    ).
