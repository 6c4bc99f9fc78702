% verify --trace and --dot, and what verify infers of an untyped machine.
:- module(test_trace, []).
:- use_module(library(plunit)).
:- use_module(json_library, [atom_json_dict/3]).
:- use_module(library(setlog/machine/verify)).
:- use_module(library(setlog)).
:- use_module(machine_helpers).
:- use_module(command_line, [run_program/4, setlog_command/3]).

mended(Text) :-
    example_text('warehouse.slog', Faulty),
    replaced(Faulty, "OnShelf - Held + 1", "OnShelf - Held", Text).

% Untyped, with the state variables Variables.
machine(Variables, Invariant, Initial, Operations, Text) :-
    atomic_list_concat(Variables, ',', Listed),
    with_output_to(string(Text),
                   ( format("variables([~w]). invariant(i). i(~w) :- ~w.~n", [Listed, Listed, Invariant]),
                     format("initial(s). s(~w) :- ~w.~n", [Listed, Initial]),
                     forall(member(Operation, Operations),
                            ( split_string(Operation, "(", "", [Name|_]),
                              format("operation(~w). ~w.~n", [Name, Operation]) ))
                   )).

quietly(Goal) :-
    setup_call_cleanup(asserta(user:thread_message_hook(_, warning, _), Hook), once(Goal), erase(Hook)).

failed(Text, Options, Failed) :-
    quietly(verified_json(Text, [timeout(20000)|Options], Failed)).

trace_of(Text, Most, Name, Trace) :-
    failed(Text, [trace(Most)], Failed),
    once(( member(Condition, Failed), get_dict(name, Condition, Name) )),
    get_dict(trace, Condition, Trace).

% The scenario runs to its end, and only there does the invariant fail.
replays(Text, Trace) :-
    get_dict(scenario, Trace, Scenario),
    quietly(in_scratch(['spec.slog'-Text], say(["consult('spec.slog',mute)", Scenario], Output))),
    lines(Output, Lines),
    once(append(Earlier, [Last], Lines)),
    contains(Last, "check failed"),
    \+ ( member(Line, Earlier), contains(Line, "failed") ).

run_length(Trace, Length) :-
    get_dict(steps, Trace, Steps),
    length(Steps, Length).

:- begin_tests(runs).

test(warehouse_scenario_can_be_pasted) :-
    example_text('warehouse.slog', Text),
    in_scratch(['w.slog'-Text],
               ( setlog_command([verify, '--trace', 5, 'w.slog'], [], ran(Status, Output, _)),
                 lines(Output, Lines),
                 once(nextto("reserve_pi_covered: the shortest run that breaks the invariant has 2 steps.", Scenario, Lines)),
                 setlog_command(['w.slog'], [input(Scenario)], ran(0, Replayed, ""))
               )),
    assertion(Status == 1),
    assertion(contains(Output, "Step 2:           reserve(")),
    assertion(contains(Replayed, "Reply = ok\n  covered check failed")).

test(json) :-
    machine(['X'], "X < 2", "X = 0", ["up(X,By,Old,X_) :- By in {1} & Old is X & X_ is X + By"], Text),
    trace_of(Text, 3, "up_pi_i", Trace),
    assertion(Trace = _{result: "found", shortest: true, scenario: "[initial]:[i] >> up(By:1) >> up(By:1).",
                        parameters: _{}, initial: _{'X': 0},
                        steps: [ _{operation: "up", inputs: _{'By': 1}, outputs: _{'Old': 0}, after: _{'X': 1}},
                                 _{operation: "up", inputs: _{'By': 1}, outputs: _{'Old': 1}, after: _{'X': 2}} ]}).

ten_steps(Text, "reserve_pi_covered") :-
    mended(Sound),
    replaced(Sound, "Free is OnShelf - Held.",
             "size(Stock,N) & (N < 9 & Free is OnShelf - Held or N >= 9 & Free is OnShelf - Held + 1).", Text).
ten_steps(Text, "receive_pi_fits") :-
    mended(Sound),
    replaced(Sound, "Amount > 0 & dom", "Amount > 0 & Amount =< 10 & dom", Bounded),
    string_concat(Bounded, "invariant(fits). dec_p_type(fits(counts)).
                            fits(Stock) :- foreach([_,N] in Stock, N =< 95).", Text).
ten_steps(Text, "enter_pi_few") :-
    example_text('car_park.slog', Sound),
    string_concat(Sound, "invariant(few). dec_p_type(few(parking)). few(Parked) :- size(Parked,N) & N < 5.", Text).

test(ten_steps, forall(ten_steps(Text, Name))) :-
    trace_of(Text, 10, Name, Trace),
    assertion(run_length(Trace, 10)),
    assertion(replays(Text, Trace)).

test(run_that_needs_many_names_that_look_alike) :-
    fixture_text('lending.slog', Text),
    trace_of(Text, 10, "lend_pi_fewLoans", Trace),
    assertion(run_length(Trace, 9)),
    assertion(replays(Text, Trace)).

test(the_limit_is_exact, forall(member(Most-Result, [3-"none", 4-"found"]))) :-
    machine(['X'], "X neq 7", "X = 0", ["one(X,X_) :- X < 1 & X_ is X + 1", "two(X,X_) :- X_ is X + 2"], Text),
    trace_of(Text, Most, "two_pi_i", Trace),
    assertion(get_dict(result, Trace, Result)).

% What a scenario would leave open, or choose otherwise, is spelt out.
needs_more("X < 2", "X = 0", "o(X,X_) :- X_ in {0,1} or X = 1 & X_ = 2", "[initial]:[i] >> o(X_:1) >> o(X_:2).").
needs_more("X neq -2", "X in {-9,-1}", "o(X,N,X_) :- N in {-1} & X_ is X + N", "[initial(X:(-1))]:[i] >> o(N:(-1)).").
needs_more("X < 1", "X = 0", "o(X,R,X_) :- R = a & X_ = X or R = b & X_ is X + 1", "[initial]:[i] >> o(R:b).").
needs_more("X = a", "X = a", "o(X,V,X_) :- X = a & V in {[\"a b\",'C',(or),1-2]} & X_ = V", _).
needs_more("X = a", "X = a", "o(X,V,X_) :- X = a & V in {[[1,2]]} & X_ = V", _).
needs_more("X = a", "X = a", "o(X,V,X_) :- X = a & V in {1-2} & X_ = V", _).

test(scenario_is_exact, forall(needs_more(Invariant, Initial, Operation, Scenario))) :-
    machine(['X'], Invariant, Initial, [Operation], Text),
    trace_of(Text, 4, "o_pi_i", Trace),
    assertion(get_dict(scenario, Trace, Scenario)),
    assertion(replays(Text, Trace)).

test(broken_initial_state) :-
    machine(['X'], "X > 0", "X in {1,0}", ["o(X,X_) :- X_ is X + 1"], Text),
    trace_of(Text, 4, "s_sat_i", Trace),
    assertion(run_length(Trace, 0)),
    assertion(replays(Text, Trace)).

test(second_initial_state) :-
    machine(['X'], "X < 9", "X = 0", ["o(X,X_) :- X_ is X + 1"], One),
    string_concat(One, "initial(late). late(X) :- X = 8.", Text),
    trace_of(Text, 4, "o_pi_i", Trace),
    assertion(get_dict(scenario, Trace, "[late(X:8)]:[i] >> o.")),
    assertion(replays(Text, Trace)).

test(usual_parameters_where_they_do, forall(member(Usual-Start, [7-"[initial]", 0-"[initial(Max:"]))) :-
    format(string(Text), "parameters([Max]). these_parameters(Max) :- Max = ~d. variables([X]).
                          invariant(i). i(X) :- X < 2. initial(s). s(X) :- X = 0.
                          operation(o). o(Max,X,X_) :- X < Max & X_ is X + 1.", [Usual]),
    trace_of(Text, 4, "o_pi_i", Trace),
    assertion(( get_dict(scenario, Trace, Scenario), string_concat(Start, _, Scenario) )),
    assertion(replays(Text, Trace)).

test(division_by_a_state_variable) :-
    machine(['S','D'], "size(S,N) & N < 12", "S = {} & D = 0",
            [ "add(S,X,S_) :- X nin S & un(S,{X},S_)", "drop(S,X,S_) :- diff(S,{X},S_)",
              "halve(D,D_) :- D_ is 8 div D" ], Text),
    trace_of(Text, 12, "add_pi_i", Trace),
    assertion(run_length(Trace, 12)).

test(recursive_operation) :-
    machine(['X'], "X < 4", "X = 0", ["o(X,X_) :- X in int(0,5) & plus(2,X,X_)"], Machine),
    string_concat(Machine, "plus(0,X,X). plus(N,X,Z) :- N > 0 & M is N - 1 & Y is X + 1 & plus(M,Y,Z).", Text),
    trace_of(Text, 4, "o_pi_i", Trace),
    assertion(run_length(Trace, 2)),
    assertion(replays(Text, Trace)).

test(scenario_starts_only_with_known_names) :-
    machine(['X'], "X < 9", "X = 0", ["o(X,X_) :- X_ is X + 1"], Text),
    in_scratch(['m.slog'-Text], refusal(["consult('m.slog',mute)", "initial(Y:1) >> o"], Message)),
    assertion(contains(Message, "Y is no parameter or state variable; these are: X")).

:- end_tests(runs).

:- begin_tests(proposals).

lacking(Text, ["dom_reserved_within_dom_stock"]) :-
    mended(Sound),
    replaced(Sound, "invariant(sameItems).", "", Text).
lacking(Text, ["y_at_least_0"]) :-
    machine(['X','Y'], "X >= 0", "X = 0 & Y = 0", ["o(X,Y,X_,Y_) :- X_ is X + Y & Y_ is Y + 1"], Text).
lacking(Text, ["y_at_least_0", "z_at_least_0"]) :-
    machine(['X','Y','Z'], "X >= 0", "X = 0 & Y = 0 & Z = 0",
            ["o(X,Y,Z,X_,Y_,Z_) :- X_ is X + Y & Y_ is Y + Z & Z_ is Z + 1"], Text).
lacking(Text, ["pfun_b"]) :-
    machine(['A','B'], "pfun(A)", "A = {} & B = {}",
            ["put(B,K,V,B_) :- oplus(B,{[K,V]},B_)", "commit(B,A_) :- A_ = B"], Text).
lacking(Text, ["a_apart_from_b"]) :-
    machine(['A','B','C'], "disj(A,C) & subset(C,B)", "A = {} & B = {} & C = {}",
            [ "a(A,B,X,A_) :- X nin B & un(A,{X},A_)", "b(A,B,X,B_) :- X nin A & un(B,{X},B_)",
              "c(B,C,X,C_) :- X in B & un(C,{X},C_)" ], Text).
lacking(Text, [_]) :-
    machine(['S','N'], "N >= 0", "S = {} & N = 0",
            [ "add(S,N,X,S_,N_) :- X nin S & un(S,{X},S_) & N_ is N + 1",
              "out(S,N,X,S_,N_) :- X in S & diff(S,{X},S_) & N_ is N - 1" ], Text).
lacking(Text, ["y_at_least_0_too"]) :-
    machine(['X','Y'], "X >= 0", "X = 0 & Y = 0", ["o(X,Y,X_,Y_) :- X_ is X + Y & Y_ is Y + 1"], Machine),
    string_concat(Machine, "y_at_least_0(taken).", Text).

test(proposals_close_every_condition, forall(lacking(Text, Expected))) :-
    failed(Text, [trace(5)], Failed),
    findall(Name-Added,
            ( member(Condition, Failed),
              get_dict(trace, Condition, Trace),
              assertion(get_dict(result, Trace, "none")),
              get_dict(invariants, Trace, Invariants),
              member(Invariant, Invariants),
              _{name: Name, text: Added} :< Invariant
            ),
            Found),
    sort(Found, Proposed),
    pairs_keys_values(Proposed, Names, Additions),
    assertion(Names = Expected),
    atomic_list_concat([Text|Additions], '\n', Stronger),
    assertion(failed(Stronger, [], [])).

test(a_fault_beyond_the_limit_gets_no_proposal) :-
    machine(['X','Y'], "X < 8", "X = 0 & Y = 0", ["o(X,Y,X_,Y_) :- X_ = Y & Y_ is Y + 1"], Text),
    quietly(verified(Text, [trace(3)], Output, 1)),
    assertion(contains(Output, "no run of at most 3 steps leads to this, so an invariant is probably missing")),
    assertion(contains(Output, "a longer run may break it")),
    assertion(\+ contains(Output, "Add to")).

:- end_tests(proposals).

:- begin_tests(inferred_sorts).

with_parameter(Invariant, Operation, Text) :-
    format(string(Text), "parameters([P]). variables([S]). invariant(i). i(P,S) :- ~w.
                          initial(s). s(S) :- S = {}. operation(o). o(P,S,X,S_) :- ~w.", [Invariant, Operation]).

assumed("subset(S,P)", "X in P & un(S,{X},S_)", "set(P)").
assumed("let([D], dom(P,D), subset(S,D))", "[X,_] in P & un(S,{X},S_)", "rel(P)").
assumed("foreach(Y in S, Y < P) & P - 1 < P", "X < P & un(S,{X},S_)", "integer(P)").
assumed("within(S,P). within(A,B) :- subset(A,B)", "X in P & un(S,{X},S_)", "set(P)").

test(parameter_has_the_sort_of_its_uses, forall(assumed(Invariant, Operation, Sort))) :-
    with_parameter(Invariant, Operation, Text),
    quietly(verified(Text, [], Output, ExitCode)),
    assertion(ExitCode == 0),
    string_concat("this assumes what the uses suggest: ", Sort, Note),
    assertion(contains(Output, Note)).

test(parameter_of_two_sorts_is_left_open, forall(member(Guard, ["P = none", "nset(P)", "neg(set(P))", "P > 0"]))) :-
    format(string(Operation), "X in P & un(S,{X},S_) or ~s & S_ = S", [Guard]),
    with_parameter("subset(S,P)", Operation, Text),
    failed(Text, [], [Failed]),
    assertion(get_dict(name, Failed, "s_sat_i")).

test(counterexample_is_well_sorted) :-
    with_parameter("subset(S,P) & P neq {}", "X in P & un(S,{X},S_)", Text),
    failed(Text, [], [Failed]),
    get_dict(counterexample, Failed, Counterexample),
    assertion(get_dict(parameters, Counterexample, _{'P': _{set: []}})).

test(proved_sort_of_a_state_variable_is_used) :-
    machine(['A','B'], "set(A)", "A = {} & B = {}", ["add(B,X,B_) :- un(B,{X},B_)", "copy(B,A_) :- A_ = B"], Text),
    assertion(failed(Text, [], [])).

test(unguarded_input_is_a_fault) :-
    machine(['A','B'], "set(A)", "A = {} & B = {}", ["put(X,B_) :- B_ = X", "copy(B,A_) :- A_ = B"], Text),
    failed(Text, [trace(3)], [Failed]),
    _{name: "copy_pi_i", note: Note, trace: Trace} :< Failed,
    assertion(Note == "the uses suggest set(B), but nothing requires it"),
    assertion(replays(Text, Trace)).

test(sorts_prove_no_theorem) :-
    machine(['X'], "X >= 0", "X = 0", ["o(X,X_) :- X_ is X + 1"], Machine),
    string_concat(Machine, "theorem(t). t(C) :- rel(C). proof_t(A,B,C) :- neg(rel(A) & un(A,B,C) implies t(C)).", Text),
    failed(Text, [], [Failed]),
    assertion(get_dict(name, Failed, "proof_t")).

:- end_tests(inferred_sorts).

:- begin_tests(pictures).

pictures(Text, Options, Files) :-
    quietly(in_scratch(['spec.slog'-Text],
                       ( with_output_to(string(_), verify_main('spec.slog', [dot('out/new')|Options], 1)),
                         expand_file_name('out/new/*', Paths),
                         findall(Name-Dot, ( member(Path, Paths), file_base_name(Path, Name), file_text(Path, Dot) ), Files)
                       ))).

test(changes_are_marked) :-
    machine(['R'], "[a,c] nin R", "R = {[a,b],[b,c]}", ["o(R,R_) :- R = {[a,b],[b,c]} & R_ = {[a,c],[b,c]}"], Text),
    pictures(Text, [trace(2)], Files),
    assertion(pairs_keys(Files, ['o_pi_i-run.dot', 'o_pi_i.dot'])),
    memberchk('o_pi_i.dot'-Dot, Files),
    forall(member(Edge, ["n1 -> p1v1n2 [label=\"- \"", "n1 -> p1v1n3 [label=\"+ \"", "n2 -> p1v1n3 [label=\"\""]),
           assertion(contains(Dot, Edge))).

test(text_stays_text, condition(absolute_file_name(path(dot), _, [access(execute), file_errors(fail)]))) :-
    machine(['S'], "S = {}", "S = {}", ["'../o'(S,S_) :- S_ = {\"\\\"]; x -> y <b>&amp;\\\\N\"/S}"], Text),
    pictures(Text, [], [Name-Dot]),
    assertion(Name == '%2e%2e%2fo_pi_i.dot'),
    run_program(path(dot), ['-Tsvg'], [input(Dot)], ran(0, Svg, "")),
    assertion(contains(Svg, "; x &#45;&gt; y &lt;b&gt;&amp;amp;\\\\N&quot;")).

test(folder_that_is_a_file) :-
    example_text('warehouse.slog', Text),
    in_scratch(['w.slog'-Text], setlog_command([verify, '--dot', 'w.slog', 'w.slog'], [], ran(Status, Output, Errors))),
    assertion(Status-Output == 3-""),
    assertion(contains(Errors, "cannot write pictures in w.slog")).

:- end_tests(pictures).
