:- module(test_scenarios, []).
:- use_module(library(plunit)).
:- use_module(machine_helpers).

with_meter(Goal) :-
    fixture_text('meter.slog', Text),
    in_scratch(['m.slog'-Text], ( say(["consult('m.slog')", "setpp(these_parameters)"]), Goal )).

% What a scenario prints, less the lines about the other state variables.
about_level(Goals, Lines) :-
    with_meter(say(Goals, Output)),
    split_string(Output, "\n", " ,", All),
    exclude([Line]>>( member(Start, ["Probes", "Readings", "Mode", "Parameters"]),
                      string_concat(Start, _, Line)
                    ; Line == ""
                    ),
            All, Lines).

:- begin_tests(scenarios).

scenario("initial >> raise(By:2)", ["Limit = 5", "Final result is:", "Level = 2"]).
scenario("initial >> 2:raise(By:2) >> raise(By:(-1))", ["Limit = 5", "Final result is:", "Level = 3"]).
scenario("[initial] >> raise(By:[[1,3]])",
         ["Limit = 5", "Execution trace is:", "Level = 0",
          "----> raise(By:1)", "Level = 1", "----> raise(By:3)", "Level = 4"]).
scenario("initial >> raise(By:2) >> peek(_Order:halt,Marks:{7},Seen) >> raise(By:Seen)",
         ["Limit = 5", "Final result is:", "Level = 4", "Seen = 2"]).
scenario(["setpp(tight)", "initial >> raise(By:2) >> raise(By:1)"],
         ["Limit = 1", "----> raise(By:2) failed, execution aborted"]).
scenario("overfull >> bounded >> single", ["Limit = 5", "bounded check failed", "Final result is:", "Level = 9"]).
scenario("overfull:[single,bounded] >> attach(Probe:[[p,q]])",
         ["Limit = 5", "bounded check failed", "bounded check failed", "Final result is:", "Level = 9"]).

test(scenario, forall(scenario(Goals, Expected))) :-
    about_level(Goals, Lines),
    assertion(Lines == Expected).

test(first_branch_wins_and_state_carries_over) :-
    example_text('car_park.slog', Text),
    in_scratch(['c.slog'-Text],
               say(["type_check", "consult('c.slog')",
                    "initial >> grant(Car:car:a) >> enter(Car:[[car:a,car:b]],Bay:2)"], Output)),
    assertion(contains(Output, "Parked = {[car:a,2]}")),
    assertion(contains(Output, "Report = no_permit")).

refused("initial >> rise(By:1)", "which has: bounded, known").
refused("initial >> raise(Level:1)", "Level is no input or output of raise, which has: By").
refused("initial >> raise(By:1,By:2)", "names an argument twice").
refused("initial >> raise(By:Other)", "gives a value to Other").
refused("initial >> attach", "no value for Probe").
refused("initial >> peek(_Order:[[a,b]],Marks:[[{1},{2},{3}]])", "differ in length").
refused("nowhere >> raise(By:1)", "nowhere/4 is not defined").
refused("setpp(absent)", "absent/1").

test(refused, forall(refused(Goal, Part))) :-
    with_meter(refusal(Goal, Message)),
    assertion(contains(Message, Part)).

door(Values, Text) :-
    format(string(Text),
           "variables([D]). def_type(d, enum(~w)). initial(s). dec_p_type(s(d)). s(D) :- D = open.
            operation(toggle). dec_p_type(toggle(d,d)). toggle(D,D_) :- D_ neq D.", [Values]).

test(finite_type_fixes_the_next_state) :-
    door([open,shut], Two),
    in_scratch(['d.slog'-Two], say(["consult(d)", "initial >> 3:toggle"], Output)),
    assertion(contains(Output, "D = shut")),
    door([open,shut,ajar], Three),
    in_scratch(['d.slog'-Three], refusal(["consult(d)", "initial >> toggle"], Message)),
    assertion(contains(Message, "no value for D_")).

:- end_tests(scenarios).
