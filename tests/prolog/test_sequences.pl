:- module(test_sequences, []).
:- use_module(library(plunit)).
:- use_module(library(clpset), [clpset/1, clpset/2, set_label/1, set_post/1]).
:- use_module(library(setlog)).
:- use_module(library(setlog/cli/help), [help/1]).
:- use_module(library(setlog/cli/suite/forms), [cases_tests/2]).
:- use_module(library(setlog/program/sequences), [sequence_operator/1]).
:- use_module(language, [answers/3, fresh_start/0, leaves_no_choice/1, program/1, verdict/2, warnings/2]).
:- use_module(json_library).
:- use_module(machine_helpers).
:- use_module(property/sequences).

law(Name, Label, Goal) :-
    module_property(test_sequences, file(Here)),
    absolute_file_name('fixtures/sequences.cases', File, [relative_to(Here)]),
    cases_tests(File, Tests),
    member(test(Name, _, Label, goal(Goal, _, _, _, _)), Tests).

undecided_law(Name) :-
    memberchk(Name, [tail_of_concat, item_moves_across, second_exists, joined_head_exists, tail_is_front_if_constant]).

:- begin_tests(sequence_operators, [setup(fresh_start)]).

test(agrees_with_lists, forall(sequence_operator(Name/_))) :-
    check_operator(Name, 3, Tally),
    pairs_keys(Tally, Verdicts),
    assertion(maplist(subsumes_term(agreed(_, _)), Verdicts)),
    assertion(subset([agreed(pos, in_pool), agreed(neg, in_pool), agreed(pos, after), agreed(neg, after)], Verdicts)).

test(chains_agree_with_lists) :-
    check_chains(1, 200, Tally),
    assertion(\+ memberchk(different-_, Tally)),
    forall(member(Verdict, [witness, refuted]), assertion(( memberchk(Verdict-Count, Tally), Count > 40 ))).

test(law, [forall(( law(Name, Label, Goal), \+ undecided_law(Name) )), Name-Result == Name-Label]) :-
    verdict(Goal, Result).

test(undecided_law_is_not_denied, forall(( law(Name, Label, Goal), undecided_law(Name) ))) :-
    once(rsetlog(Goal, 200, _, Result, [])),
    assertion(memberchk(Result, [Label, maybe, time_out])).

value(tail({[1,a],[2,b],[3,c]}, T), T, {[1,b],[2,c]}).
value(concat({[1,a]}, {[1,b],[2,a]}, U), U, {[1,a],[2,b],[3,a]}).
value(concat({[1,a]}, T, {[1,a],[2,b]}), T, {[1,b]}).
value(add(S, X, {[1,a],[2,b]}), S-X, {[1,a]}-b).
value(len(S, 1+1) & head(S, a) & last(S, b), S, {[1,a],[2,b]}).
value(list_to_seq([a,{b},a], S), S, {[1,a],[2,{b}],[3,a]}).
value(seq_to_list({[2,a],[1,b]}, L), L, [b,a]).
value(last(cp(int(1,3), {a}), X), X, a).
value(let([T], tail({[1,a],[2,b]}, T), head(T, X)), X, b).
value(let([S], list_to_seq([a,b], S), last(S, X)), X, b).
value(A is ris(S in {{[1,a],[2,b]}, {[1,c]}}, [X], true, X, last(S, X)), A, {b,c}).
value(K in {1,2} & neg foreach(S in {{[1,a]}, {[1,a],[2,b]}}, [N], N =< K, len(S, N)), K, 1).

test(value, [forall(value(Goal, Template, Value)), Answers == [Value]]) :-
    answers(Goal, Template, Answers).

test(unknown_items_are_written_out) :-
    once(setlog(concat({[1,X]}, {[1,Y],[2,Z]}, U) & tail(U, T), Left)),
    assertion(U-T-Left == {[1,X],[2,Y],[3,Z]}-{[1,Y],[2,Z]}-[]).

test(ground_calls_leave_no_choice) :-
    leaves_no_choice(setlog(concat({[1,a]}, {[1,b]}, {[1,a],[2,b]}) & seq_to_list({[1,a]}, [a]))).

test(under_a_negation_with_locals, Answers == [{}, {[1,b],[2,a]}, {[1,b]}]) :-
    program([(second(S, X) :- tail(S, T) & head(T, X))]),
    answers(Q in {{}, {[1,b]}, {[1,b],[2,a]}, {[1,a],[2,b]}} & neg second(Q, b), Q, Answers).

test(clpset_formula, T == {[1,b]}) :-
    once(( clpset(tail(S, T)), S = {[1,a],[2,b]} )).

test(clpset_with_options) :-
    once(clpset(len(S, 2) & head(S, a) & neg last(S, a), [groundsol])),
    assertion(( ground(S), S = {[1,a],[2,X]}, X \== a )).

test(labelled_splits, set(S-T == [{}-{[1,a],[2,b]}, {[1,a]}-{[1,b]}, {[1,a],[2,b]}-{}])) :-
    Room = cp(int(1,2), {a,b}),
    set_post(concat(S, T, {[1,a],[2,b]}) & subset(S, Room) & subset(T, Room)),
    set_label([S,T]).

test(the_dialect_changes_nothing, [forall(value(Goal, Template, Value)), Answers == [Value]]) :-
    findall(Template, setlog(Goal, 20000, _, success, [dialect(clppf)]), Answers).

test(prolog_names_get_a_hint, forall(member(Goal-Hint, ["length({},N)"-"len/2", "append({},{},S)"-"concat/3"]))) :-
    refusal(Goal, Message),
    assertion(contains(Message, Hint)).

test(has_help_and_a_type, forall(sequence_operator(Name/_))) :-
    with_output_to(string(Help), help(lib)),
    format(string(Call), " ~w(", [Name]),
    assertion(contains(Help, Call)),
    format(string(Question), "type_of(~w)", [Name]),
    say(Question, Type),
    assertion(contains(Type, "set([int,T])")).

:- end_tests(sequence_operators).

:- begin_tests(sequence_types).

test(ill_typed, forall(member(Goal, ["head({[1,2]},\"a\")", "add({[1,2]},3,{[1,\"a\"]})", "seq({[\"a\",1]})",
                                     "len({[1,2]},\"a\")", "list_to_seq([1,2],{[1,\"a\"]})"]))) :-
    in_scratch([], ( say("type_check"), refusal(Goal, Message) )),
    assertion(contains(Message, "type error")).

test(items_keep_their_finite_type, forall(member(Goal, ["head(S,X)", "last(S,X)", "tail(S,T) & head(T,X)"]))) :-
    format(string(Other), "dec(S,rel(int,enum([on,off]))) & ~w & X neq on", [Goal]),
    string_concat(Other, " & X neq off", Neither),
    in_scratch([], ( assertion(setlog_tc(Other, _, _)), assertion(\+ setlog_tc(Neither, _, _)) )).

:- end_tests(sequence_types).

:- begin_tests(own_names).

test(own_clauses_win_quietly, forall(sequence_operator(Name/Arity))) :-
    length(Own, Arity),
    maplist(=(mine), Own),
    Fact =.. [Name|Own],
    functor(Call, Name, Arity),
    verdict(seq({}), _),
    warnings(program([Fact]), Warnings),
    answers(Call, Call, Answers),
    verdict(neg Fact, Denied),
    assertion(Warnings-Answers-Denied == []-[Fact]-failure).

test(the_others_keep_their_meaning, Answers == [{[1,b],[2,b]}]) :-
    program([seq(mine), len(mine, mine), head(mine, mine), add(mine, mine, mine)]),
    answers(tail({[1,a],[2,b]}, T) & concat(T, T, U), U, Answers).

test(own_negation_wins, Answers == [told]) :-
    program([head([X|_], X), n_head(_, told)]),
    answers(neg head([a], Y), Y, Answers).

test(no_operator_negates_an_own_predicate, Results == [success, failure]) :-
    verdict(seq({}), _),
    program([n_head({[1,a]}, a)]),
    maplist(verdict, [neg n_head(b, b), neg n_head({[1,a]}, a)], Results).

own_head("dec_p_type(head(str,int)).\nhead(S,N) :- S = \"one\" & N = 1.\n").

test(own_type_wins) :-
    own_head(Text),
    in_scratch(['own.slog'-Text],
               ( say(["type_check", "consult('own.slog')", "head(\"one\",1)"]),
                 say("type_of(head)", Type),
                 refusal("head({[1,2]},2)", Message)
               )),
    assertion(( contains(Type, "head(str,int)"), contains(Message, "type error") )).

test(own_facts_need_their_own_type) :-
    in_scratch(['own.slog'-"head({[1,2]},3).\np :- head({[1,2]},3).\n"],
               refusal(["type_check", "consult('own.slog')"], Message)),
    assertion(contains(Message, "head/2")).

test(own_type_leaves_with_its_program) :-
    own_head(Text),
    in_scratch(['own.slog'-Text, 'next.slog'-"p :- head({[1,2]},2).\n"],
               say(["type_check", "consult('own.slog')", "consult('next.slog')", "p"])).

test(own_library_predicate_has_no_partition) :-
    in_scratch([ 'lib.slog'-"tail(A,B) :- diff(A,{a},B).\n",
                 'm.slog'-"variables([A]).\ninitial(i).\ni(A) :- A = {}.\noperation(o).\no(A,A_) :- tail(A,A_).\n"
               ],
               refusal(["add_lib('lib.slog')", "consult('m.slog')", "ttf(t)", "applydnf(o)", "applysp(o_vis,tail(A,A_))"],
                       Message)),
    assertion(contains(Message, "no standard partition")).

:- end_tests(own_names).

:- begin_tests(sequence_machines).

test(example_is_proved, ExitCode == 0) :-
    example_text('print_queue.slog', Text),
    verified(Text, [], _, ExitCode).

test(operators_in_invariants_are_proved,
     [forall(member(File-Options, ['stack.slog'-[], 'channel.slog'-[untyped(true)]])), ExitCode == 0]) :-
    fixture_text(File, Text),
    verified(Text, Options, _, ExitCode).

test(ill_sorted_invariant_is_broken,
     forall(member(Claim, ["seq(S)", "neg seq({a/S})", "seq({}) & head({[1,S]},{a/S}) or tail({[1,a]},S)"]))) :-
    format(string(Text), "variables([S]).\ninvariant(v).\nv(S) :- ~w.\ninitial(i).\ni(S) :- S = {}.\n\c
                          operation(o).\no(S,S_) :- S = {} & S_ = a.\n", [Claim]),
    verified_json(Text, [untyped(true)], Failed),
    assertion(( Failed = [Condition], _{name:"o_pi_v", status:"ERROR"} :< Condition )).

fault("N >= Capacity", "N > Capacity", "submit_pi_fits").
fault("tail(Waiting, Waiting_)", "dares({1}, Waiting, Waiting_)", "print_pi_inOrder").
fault("last(Printed, Job)", "head(Printed, Job)", "undo_pi_waitsOrIsPrinted").

test(fault_has_a_counterexample, forall(fault(Right, Wrong, Name))) :-
    example_text('print_queue.slog', Sound),
    replaced(Sound, Right, Wrong, Text),
    verified_json(Text, [], Failed),
    assertion(( member(Condition, Failed), get_dict(name, Condition, Name), get_dict(counterexample, Condition, _) )).

test(scenario) :-
    example_text('print_queue.slog', Text),
    in_scratch(['m.slog'-Text],
               say(["consult('m.slog')", "initial >> submit(Job:[[a,b,c]]) >> 2:print >> undo"], Output)),
    assertion(( contains(Output, "Waiting = {[1,b],[2,c]}"), contains(Output, "Printed = {[1,a]}") )).

test_cases(Text, Commands, Cases) :-
    in_scratch(['m.slog'-Text],
               ( append(["consult('m.slog')", "ttf(t)"|Commands], ["prunett", "gentc", "exporttt(json)"], All),
                 say(All),
                 expand_file_name('*-tt.json', [File]),
                 file_text(File, Json)
               )),
    atom_json_dict(Json, Dict, []),
    get_dict(test_cases, Dict, Cases).

% The lengths of a sequence in the state before each test case that can run from a valid state.
lengths(Cases, Variable, Lengths) :-
    findall(Length,
            ( member(Case, Cases),
              _{invariants_hold:true, before:Before, expected:Expected} :< Case,
              Expected \== null,
              get_dict(Variable, Before, Sequence),
              get_dict(set, Sequence, Pairs),
              length(Pairs, Items),
              Length is min(Items, 2)
            ),
            Lengths).

plan(["applydnf(submit(Job))", "applysp(submit_dnf_1,add(Waiting,Job,Waiting_))"], 'Waiting', [0,1,2]).
plan(["applydnf(print)", "applysp(print_vis,tail(Waiting,Waiting_))"], 'Waiting', [1,2]).
plan(["applydnf(undo)", "applysp(undo_dnf_1,front(Printed,Printed_))"], 'Printed', [0,1,2]).
plan(["applydnf(undo)", "applysp(undo_dnf_1,concat({[1,Job]},Waiting,Waiting_))"], 'Waiting', [0,1,2]).

test(tests_of_the_example, [forall(plan(Commands, Variable, Expected)), Found == Expected]) :-
    example_text('print_queue.slog', Text),
    test_cases(Text, Commands, Cases),
    lengths(Cases, Variable, Lengths),
    sort(Lengths, Found).

partition("seq(S)", [0,1,2,2]).
partition("len(S,Out)", [0,1,2,2]).
partition("head(S,Out)", [1,2,2]).
partition("last(S,Out)", [1,2,2]).
partition("tail(S,Out)", [1,2,2]).
partition("front(S,Out)", [1,2,2]).
partition("add(S,In,Out)", [0,1,1,2,2]).
partition("concat(S,In,Out)", [0,0,0,1,1,1,2,2,2]).
partition("seq_to_list(S,Out)", [0,1,2,2]).
partition("list_to_seq(In,S)", [0,1,2]).

test(partition, [forall(partition(Call, Expected)), Call-Lengths == Call-Expected]) :-
    format(string(Text), "variables([S]).\ninvariant(v).\nv(S) :- seq(S).\ninitial(i).\ni(S) :- S = {}.\n\c
                          operation(o).\no(S,In,Out) :- ~w & In = In & Out = Out.\n", [Call]),
    format(string(Tactic), "applysp(o_vis,~w)", [Call]),
    test_cases(Text, ["applydnf(o(In))", Tactic], Cases),
    lengths(Cases, 'S', Lengths).

:- end_tests(sequence_machines).
