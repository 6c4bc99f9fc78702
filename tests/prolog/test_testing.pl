:- module(test_testing, []).
:- use_module(library(plunit)).
:- use_module(json_library).
:- use_module(library(setlog)).
:- use_module(library(setlog/program/sources), [read_source/2]).
:- use_module(machine_helpers).

testing(Text, Commands, Goal) :-
    in_scratch(['m.slog'-Text], ( say(["consult('m.slog')", "ttf(t)"|Commands]), Goal )).

testing_meter(Commands, Goal) :-
    fixture_text('meter.slog', Text),
    testing(Text, Commands, Goal).

% Runs each exported test specification on the values of its test case.
exported_cases_hold(File, Count) :-
    read_source(File, Items),
    findall(Name,
            ( member(item((Case :- Values), _, _, _), Items),
              Case =.. [Name|Arguments],
              atomic_list_concat([Operation, Index], '_tc_', Name),
              atomic_list_concat([Operation, Index], '_ts_', SpecificationName),
              Specification =.. [SpecificationName|Arguments],
              memberchk(item((Specification :- Formula), _, _, _), Items),
              once(setlog(Values)),
              assertion(ground(Arguments)),
              assertion(setlog(Formula))
            ),
            Names),
    length(Names, Count).

:- begin_tests(testing).

tree(["applydnf(raise(By))"], [raise_vis, raise_dnf_1, raise_dnf_2]).
tree(["applydnf(raise(By))", "applyii(raise_dnf_1,By,[3,1])", "prunett"],
     [raise_vis, raise_dnf_1, raise_ii_12, raise_ii_13, raise_ii_14, raise_ii_15, raise_dnf_2]).
tree(["applydnf(attach(Probe))", "applysp(attach_vis,un(Probes,{Probe},Probes_))", "prunett",
      "applysc(attach_sp_14,Readings)", "gentc"],
     [attach_vis, attach_dnf_1, 'attach_sp_12 -> attach_tc_12', attach_sp_14,
      'attach_sc_141 -> attach_tc_141', 'attach_sc_142 -> attach_tc_142', 'attach_sc_143 -> attach_tc_143']).
tree(["applydnf(peek(_Order,Marks))", "applyst(peek_dnf_1,Mode)", "prunett(5000,[])", "applyst(peek_st_11,_Order)",
      "applyex(peek_st_12,exists(M in Marks, M > Level))", "prunett"],
     [peek_vis, peek_dnf_1, peek_st_11, peek_st_111, peek_st_112, peek_st_113,
      peek_st_12, peek_ex_121, peek_ex_122, peek_ex_123]).

test(tree, forall(tree(Commands, Expected))) :-
    testing_meter(Commands, say("writett", Output)),
    lines(Output, Lines),
    assertion(maplist(atom_string, Expected, Lines)).

plan('car_park.slog', enter, 10,
     ["applydnf(enter(Car,Bay))", "applysp(enter_dnf_1,un(Parked,{[Car,Bay]},Parked_))",
      "applyii(enter_dnf_4,Bay,[0,1])", "applysc(enter_dnf_2,Permits)"]).
plan('car_park.slog', move, 4, ["applydnf(move(Car,Bay))", "applysp(move_dnf_1,oplus(Parked,{[Car,Bay]},Parked_))"]).
plan('car_park.slog', leave, 2, ["applydnf(leave(Car))", "applysp(leave_vis,dares({Car},Parked,Parked_))"]).
plan('warehouse.slog', reserve, 9,
     ["applydnf(reserve(Item,Amount))", "applysp(reserve_dnf_1,oplus(Reserved,{[Item,Total]},Reserved_))",
      "applyii(reserve_dnf_2,Amount,[1,10])", "applysc(reserve_dnf_3,Stock)"]).
plan('warehouse.slog', receive, 5, ["applydnf(receive(Item,Amount))", "applysc(receive_vis,Stock)"]).

test(every_case_satisfies_its_specification, forall(plan(Example, Operation, Expected, Tactics))) :-
    example_text(Example, Text),
    append(Tactics, ["prunett", "gentc", "exporttt"], Commands),
    format(atom(File), "t_~w-tt.slog", [Operation]),
    testing(Text, Commands, exported_cases_hold(File, Count)),
    assertion(Count == Expected).

test(json_has_valid_states_and_expected_results) :-
    testing_meter(["applydnf(raise(By))", "gentc", "exporttt(json)"], file_text('t_raise-tt.json', Text)),
    atom_json_dict(Text, Json, []),
    _{format: 1, operation: "raise", test_cases: [_, Case]} = Json,
    _{name: "raise_tc_2", inputs: _{'By': -1}, before: Before, invariants_hold: true,
      expected: Expected} :< Case,
    get_dict('Level', Before, Level),
    get_dict(after, Expected, After),
    get_dict('Level', After, Next),
    assertion(Next =:= Level - 1),
    assertion(get_dict('Probes', Before, _{set: _})).

test(cases_have_no_needless_members) :-
    example_text('warehouse.slog', Text),
    testing(Text, ["applydnf(reserve(Item,Amount))", "applysc(reserve_dnf_1,Stock)", "prunett", "gentc",
                   "applysp(reserve_sc_13,oplus(Reserved,{[Item,Total]},Reserved_))", "prunett", "gentc",
                   "exporttt(json)"],
            file_text('t_reserve-tt.json', Exported)),
    atom_json_dict(Exported, Json, []),
    get_dict(test_cases, Json, Cases),
    once(( member(Case, Cases), _{name: "reserve_tc_135", before: Before} :< Case )),
    assertion(get_dict('Stock', Before, _{set: [_, _]})).

test(case_outside_the_invariants_says_so) :-
    testing_meter(["applydnf(raise(By))", "applyii(raise_dnf_1,Level,[0])", "gentc"],
                  say("writetc(raise_tc_11)", Output)),
    assertion(contains(Output, "Level = -")),
    assertion(contains(Output, "axioms and invariants")).

test(users_text_stays_text) :-
    Text = "variables([X]). initial(s). s(X) :- X = 0. operation(o).
            o(X,I,X_) :- I = \"a\\\"]; b \\\\ &c\" & X_ = X.",
    testing(Text, ["applydnf(o(I))", "gentc", "exporttt(dot)", "exporttt(json)", "exporttt"],
            ( file_text('t_o-tt.dot', Dot), file_text('t_o-tt.json', Json),
              exported_cases_hold('t_o-tt.slog', 1)
            )),
    assertion(contains(Dot, "I = \\\"a\\\\\\\"]; b \\\\\\\\ &amp;c\\\"")),
    assertion(contains(Dot, "\"o_dnf_1\" -> \"o_tc_1\";")),
    atom_json_dict(Json, _{format: _, operation: _, test_cases: [Case]}, []),
    assertion(get_dict(inputs, Case, _{'I': "a\"]; b \\ &c"})).

test(own_partition) :-
    fixture_text('meter.slog', Meter),
    string_concat(Meter, "standard_partition(A > B, [A is B + 1, A > B + 1]).", Text),
    testing(Text, ["applydnf(raise(By))", "applysp(raise_dnf_1,By > 0)", "gentc"],
            say("writetc(raise_tc_11)", Output)),
    assertion(contains(Output, "By = 1,")).

refused(["writett"], "call applydnf/1 first").
refused(["applydnf(lower(By))"], "which has: raise, attach, peek").
refused(["applydnf(raise(Level))"], "Level is no input or output").
refused(["applydnf(raise(By))", "applysc(raise_dnf_9,Probes)"], "raise_dnf_9 is not such a label").
refused(["applydnf(raise(By))", "applysc(raise_vis,By)"], "a set type").
refused(["applydnf(raise(By))", "applyii(raise_vis,By,[])"], "list of integers").
refused(["applydnf(raise(By))", "applysp(raise_vis,un(A,B,C))"], "does not occur in raise").
refused(["applydnf(raise(By))", "applysp(raise_vis,By > 0)"], "has no standard partition").

test(refused, forall(refused(Commands, Part))) :-
    testing_meter([], refusal(Commands, Message)),
    assertion(contains(Message, Part)).

:- end_tests(testing).
