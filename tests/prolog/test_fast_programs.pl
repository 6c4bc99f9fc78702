% Programs that run as compiled code, with their large sets in Rust.
:- use_module(library(plunit)).
:- use_module(library(clpset), [set_is_handle/1, set_list/2]).
:- use_module(library(setlog)).
:- use_module(language).
:- use_module(property/programs).

clauses([ total({}, 0), (total({X/Rest}, N) :- X nin Rest & total(Rest, M) & N is M + X),
          members([], {}), (members([X|Xs], {X/S}) :- members(Xs, S)),
          count(0), (count(N) :- N > 0 & M is N - 1 & count(M)),
          (forever(N) :- M is N + 1 & forever(M)),
          (square(N) :- M is N * N & square(M)),
          (no_set([_|Xs], {1/S}) :- no_set(Xs, S)), (no_set([], a) :- forever(0)),
          dropped(0, S, S), (dropped(N, {X/Rest}, S) :- N > 0 & X nin Rest & M is N - 1 & dropped(M, Rest, S)),
          (shown(S) :- dropped(1, S, T) & write(T) & prolog_call(print(f(T)))),
          (stored(S) :- dropped(1, S, T) & assert(store(T))),
          (watched(S) :- prolog_call(freeze(Go, print(T))) & dropped(1, S, T) & call(Go = now)),
          (misspelt(S) :- dropped(1, S, T) & call(G = mispelt(T)) & G),
          digit(0), (digit(N) :- next(M, N) & digit(M)), next(0, 1)
        ]).

start :-
    create_prolog_flag(setlog_compile, auto, [type(atom)]),
    clauses(Clauses),
    program(Clauses).

start_compiled :-
    start,
    set_prolog_flag(setlog_compile, true).

numbers(Low, High, Set) :-
    numlist(Low, High, Numbers),
    set_list(Set, Numbers).

% Counts are the same on every machine. The interpreter takes some hundred for a step.
inferences(Goal, Count) :-
    statistics(inferences, Before),
    once(setlog(Goal)),
    statistics(inferences, After),
    Count is After - Before.

:- begin_tests(fast_programs).

test(a_long_run_is_compiled, [setup(start), true(Count < 500000)]) :-
    once(setlog(count(1000))),
    inferences(count(100000), Count).

test(a_large_set, [setup(start), Total == 200010000]) :-
    numbers(1, 20000, Set),
    once(setlog(total(Set, Total))).

test(an_interval, [setup(start), forall(member(N, [200, 30000])), true(Total =:= N * (N + 1) // 2)]) :-
    once(setlog(total(int(1, N), Total))).

test(a_huge_interval_is_not_listed, [setup(start), Rest == int(4, 1000000000)]) :-
    once(setlog(dropped(3, int(1, 1000000000), Rest))).

test(the_other_members_of_a_huge_interval_stay_open, [setup(start), Sizes == [none, some]]) :-
    findall(Size,
            ( setlog(dropped(1, int(1, 1000000000), _), Constraints), ( Constraints == [] -> Size = none ; Size = some ) ),
            Sizes).

test(a_set_is_built, [setup(start), Set == Expected]) :-
    numlist(1, 5000, Numbers),
    reverse(Numbers, Backwards),
    leaves_no_choice(setlog(members(Backwards, Set))),
    numbers(1, 5000, Expected).

test(a_tail_is_a_set_before_it_is_known, [setup(start_compiled), Verdict == failure]) :-
    verdict(no_set([x], _), Verdict).

test(answers_come_in_order_and_plain, [setup(start_compiled), Rests == [First, Second]]) :-
    numbers(1, 100, Set),
    findall(Rest, limit(2, setlog(dropped(1, Set, Rest))), Rests),
    numbers(2, 100, First),
    numlist(3, 100, Others),
    set_list(Second, [1|Others]).

test(effects_get_plain_sets, [setup(start_compiled), Text == Expected]) :-
    numbers(1, 100, Set),
    output(once(setlog(shown(Set))), Text),
    numbers(2, 100, Rest),
    format(string(Expected), "~w~p", [Rest, f(Rest)]).

test(a_new_clause_gets_a_plain_set, [setup(start_compiled), true(\+ sub_string(Text, _, _, _, "<set"))]) :-
    numbers(1, 100, Set),
    once(setlog(stored(Set))),
    output(setlog(listing), Text),
    contains(Text, ["store("]).

test(a_variable_that_prolog_has_seen_gets_a_plain_set, [setup(start_compiled), Texts == [Expected, Expected]]) :-
    numbers(1, 100, Set),
    output(once(setlog(watched(Set))), Within),
    output(( freeze(T, print(T)), once(setlog(dropped(1, Set, T))) ), Before),
    Texts = [Within, Before],
    numbers(2, 100, Rest),
    format(string(Expected), "~p", [Rest]).

test(an_error_has_plain_sets, [setup(start_compiled), true(\+ ( sub_term(Part, Error), set_is_handle(Part) ))]) :-
    numbers(1, 100, Set),
    catch(setlog(misspelt(Set)), Error, true),
    assertion(subsumes_term(error(existence_error(procedure, mispelt/1), _), Error)).

test(a_change_of_the_program_is_seen, [setup(start_compiled), Verdicts == [failure, success]]) :-
    verdict(digit(2), Before),
    setlog_clause(next(1, 2)),
    verdict(digit(2), After),
    Verdicts = [Before, After].

test(a_change_between_answers_is_seen, [setup(start_compiled), Digits == [0, 1, 7]]) :-
    findall(N, ( setlog(digit(N)), ( N == 0 -> setlog_clause(next(0, 7)) ; true ) ), Digits).

test(a_time_limit_stops_it, [setup(start_compiled), Result == time_out]) :-
    sig_atomic(setlog(forever(0), 50, _, Result, [])).

test(integers_are_limited, [setup(start_compiled), error(resource_error(setlog_bits(_)))]) :-
    setlog(square(2)).

test(threads_compile_at_once, [setup(start_compiled), Totals == [55, 210, 465, 820]]) :-
    concurrent_maplist([N, Total]>>once(setlog(total(int(1, N), Total))), [10, 20, 30, 40], Totals).

test(random_programs_agree_with_the_interpreter, [setup(start)]) :-
    check_programs(1, 400, Tally),
    assertion(\+ memberchk(different-_, Tally)),
    assertion(( memberchk(answered-Answered, Tally), Answered > 120 )).

:- end_tests(fast_programs).
