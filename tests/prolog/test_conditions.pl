:- module(test_conditions, []).
:- use_module(library(plunit)).
:- use_module(library(setlog)).
:- use_module(machine_helpers).

with_meter(Goal) :-
    fixture_text('meter.slog', Text),
    in_scratch(['my-meter.slog'-Text],
               ( say(["type_check", "consult('my-meter.slog')", "vcg('my-meter.slog')",
                      "consult('my-meter-vc.slog')"]),
                 Goal
               )).

edit(File, Old, New) :-
    file_text(File, Text0),
    replaced(Text0, Old, New, Text),
    write_file(File, Text).

add_hypothesis :-
    edit('my-meter-vc.slog', "neg(\n    single(Readings) &",
         "known(Probes,Readings) & % my note\n  neg(\n    single(Readings) &").

failing(Checks, Names) :-
    findall(Name, ( member(Name-Status, Checks), Status \== 'OK' ), Names).

:- begin_tests(conditions).

test(names_order_and_verdicts) :-
    with_meter(say("check_vcs_my-meter", Output)),
    checks(Output, Checks),
    pairs_keys(Checks, Names),
    assertion(Names == [ axioms_sat, start_sat_bounded, start_sat_known, start_sat_single,
                         start_sat_natural, raise_is_sat, attach_is_sat, peek_is_sat,
                         natural_is_wd_1, proof_roomy,
                         raise_pi_bounded, raise_pi_known, raise_pi_single, raise_pi_natural,
                         attach_pi_bounded, attach_pi_known, attach_pi_single, attach_pi_natural,
                         peek_pi_bounded, peek_pi_known, peek_pi_single, peek_pi_natural ]),
    failing(Checks, Failing),
    assertion(Failing == [natural_is_wd_1, attach_pi_single]),
    assertion(contains(Output, "attach_pi_natural ... OK\n    Note:")),
    assertion(contains(Output, "Total VCs: 22 (discharged: 20, failed: 2, timeout: 0)")).

test(arities, forall(member(Command-Count,
                            [ "check_vcs_my-meter([comp_fe])"-22,
                              "check_vcs_my-meter(5000,try(prover_all))"-22,
                              "check_vcs_my-meter(raise_pi_bounded,5000,[])"-1 ]))) :-
    with_meter(say(Command, Output)),
    checks(Output, Checks),
    assertion(length(Checks, Count)).

test(missing_hypotheses, forall(member(Command-Expected,
        [ "findh"-["natural_is_wd_1: [[known],[natural]]", "attach_pi_single: [[known]]"],
          "findh(attach_pi_single)"-["attach_pi_single: [[known]]"],
          "findh(natural_is_wd_1,1,e,[natural])"-["natural_is_wd_1: [[known]]"],
          "findh(attach_pi_single,1,o,[positive])"-["attach_pi_single: []"],
          "findhn(attach_pi_single,4)"-["attach_pi_single: [[positive,bounded,known,single],\c
              [positive,bounded,known,natural],[positive,known,single,natural],\c
              [bounded,known,single,natural]]"] ]))) :-
    with_meter(say(Command, Output)),
    lines(Output, Lines),
    maplist(string_concat("Missing hypotheses for "), Expected, Whole),
    assertion(Lines == Whole).

test(ground_counterexample_is_true) :-
    with_meter(( say("vcgce(attach_pi_single)", Output),
                 lines(Output, Lines),
                 maplist([Line, Equation]>>split_string(Line, "", ",", [Equation]), Lines, Equations),
                 atomic_list_concat(Equations, ' & ', Values),
                 atom_concat(Values, ' & single(Readings) & npfun(Readings_) & \c
                                      attach(Probes,Readings,Probe,Probes_,Readings_)', Goal),
                 holds(Goal)
               )),
    assertion(contains(Output, "Probe = probe:")).

test(abstract_counterexample) :-
    with_meter(say(["vcace(attach_pi_single)", "vcace(raise_pi_bounded)"], Output)),
    assertion(contains(Output, "Readings")),
    assertion(contains(Output, "raise_pi_bounded holds")).

test(edits_survive_regeneration) :-
    with_meter(( add_hypothesis,
                 file_text('my-meter-vc.slog', Edited),
                 say("vcg('my-meter.slog')"),
                 file_text('my-meter-vc.slog', Regenerated),
                 say(["consult('my-meter-vc.slog')", "check_vcs_my-meter"], Output)
               )),
    assertion(Edited == Regenerated),
    checks(Output, Checks),
    assertion(memberchk(attach_pi_single-'OK', Checks)).

test(hypotheses_move_to_a_changed_condition) :-
    with_meter(( add_hypothesis,
                 file_text('my-meter-vc.slog', Edited),
                 edit('my-meter.slog', "attach(Probes, Readings, Probe, Probes_, Readings_) :-",
                      "attach(Probes, Readings, New, Probes_, Readings_) :- Probe = New &"),
                 say(["vcg('my-meter.slog')", "consult('my-meter-vc.slog')", "check_vcs_my-meter"], Output),
                 file_text('my-meter-vc.slog.1.bak', Backup)
               )),
    assertion(Backup == Edited),
    checks(Output, Checks),
    assertion(memberchk(attach_pi_single-'OK', Checks)).

test(copied_file_is_retargeted) :-
    with_meter(( add_hypothesis,
                 rename_file('my-meter.slog', 'v2.slog'),
                 rename_file('my-meter-vc.slog', 'v2-vc.slog'),
                 say(["vcg('v2.slog')", "consult('v2-vc.slog')", "check_vcs_v2"], Output)
               )),
    checks(Output, Checks),
    assertion(failing(Checks, [natural_is_wd_1])).

test(unreadable_file_is_not_overwritten) :-
    with_meter(( write_file('my-meter-vc.slog', "half a (thought"),
                 refusal("vcg('my-meter.slog')", _),
                 file_text('my-meter-vc.slog', Text)
               )),
    assertion(Text == "half a (thought").

test(later_format_is_refused) :-
    with_meter(( edit('my-meter-vc.slog', "vc_format(1", "vc_format(99"),
                 refusal("consult('my-meter-vc.slog')", Message)
               )),
    assertion(contains(Message, "needs a later release")).

test(file_with_a_driver_is_read_and_converted) :-
    fixture_text('meter.slog', Specification),
    fixture_text('with_driver.txt', Conditions),
    in_scratch(['my-meter.slog'-Specification, 'my-meter-vc.slog'-Conditions],
               ( say(["consult('my-meter-vc.slog')", "check_vcs_my-meter(raise_is_sat,1000,[])",
                      "check_vcs_my-meter(attach_pi_single,1000,[])"], Before),
                 say(["vcg('my-meter.slog')", "consult('my-meter-vc.slog')", "check_vcs_my-meter"], After),
                 file_text('my-meter-vc.slog.1.bak', Backup)
               )),
    assertion(checks(Before, [raise_is_sat-'OK', attach_pi_single-'OK'])),
    checks(After, Checks),
    assertion(failing(Checks, [natural_is_wd_1])),
    assertion(Backup == Conditions).

test(first_format_stays_readable) :-
    fixture_text('meter.slog', Specification),
    fixture_text('format_1.txt', Conditions),
    in_scratch(['my-meter.slog'-Specification, 'my-meter-vc.slog'-Conditions],
               say(["consult('my-meter-vc.slog')", "check_vcs_my-meter(attach_pi_single,1000,[])"], Output)),
    assertion(checks(Output, [attach_pi_single-'OK'])).

bad_machine("variables([Level, Probes, Readings, Mode]).", "", "no variables/1 declaration").
bad_machine("invariant(single).", "invariant(singel).", "no clause defines the invariant singel").
bad_machine("single(Readings) :-", "single(Reading) :-", "Reading is neither a state variable nor").
bad_machine("raise(Limit, Level, By,", "raise(Limit, Limit_, Level,", "Limit_ would change a parameter").
bad_machine("raise(Limit, Level, By,", "raise(Limit, Level, 1,", "1 must be a variable").
bad_machine("positive(Limit) :-", "positive(Level) :-", "Level is not a parameter").

test(bad_machine, forall(bad_machine(Old, New, Part))) :-
    fixture_text('meter.slog', Good),
    replaced(Good, Old, New, Bad),
    in_scratch(['m.slog'-Bad], ( refusal("vcg('m.slog')", Message), \+ exists_file('m-vc.slog') )),
    assertion(contains(Message, Part)).

test(conditions_not_loaded) :-
    in_scratch([], refusal("check_vcs_nothing", Message)),
    assertion(contains(Message, "run vcg")).

test(explain_gives_a_minimal_core) :-
    setlog_explain(X in A & Y > 0 & subset(A,B) & Y < 9 & X nin B, Core),
    assertion(Core == [X in A, subset(A,B), X nin B]),
    assertion(\+ setlog_explain(X in A & Y > 0, _)).

test(explain_counts_finite_types) :-
    in_scratch([], say(["type_check", "explain(dec(Z,enum([t,f])) & N > 0 & dec(Y,enum([t,f])) & Z neq t & Z neq f)"],
                       Output)),
    assertion(lines(Output, [_, "Z neq t", "Z neq f"])).

:- end_tests(conditions).
