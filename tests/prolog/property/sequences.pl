:- module(property_sequences, [operator/2, check_operator/3, check_chains/3]).

/** <module> The operators on sequences, against plain Prolog on lists

check_operator/3 tries every mode of one operator on a pool of arguments, of which some are ill-sorted.
check_chains/3 gives the solver random conjunctions of them, on sequences of any length.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(setlog)).
:- use_module(library(setlog/core), [elements_set/2, set_members/2]).
:- use_module(chance).

%!  operator(?Name, ?Kinds:list) is nondet.
operator(seq, [sequence]).
operator(len, [sequence, count]).
operator(head, [sequence, item]).
operator(last, [sequence, item]).
operator(tail, [sequence, sequence]).
operator(front, [sequence, sequence]).
operator(add, [sequence, item, sequence]).
operator(concat, [sequence, sequence, sequence]).
operator(list_to_seq, [list, sequence]).
operator(seq_to_list, [sequence, list]).

on_lists(seq, [_]).
on_lists(len, [List, N]) :- length(List, Length), N = Length.
on_lists(head, [[X|_], X]).
on_lists(last, [List, X]) :- last(List, X).
on_lists(tail, [[_|Tail], Tail]).
on_lists(front, [List, Front]) :- append(Front, [_], List).
on_lists(add, [List, X, Longer]) :- append(List, [X], Longer).
on_lists(concat, [Left, Right, Both]) :- append(Left, Right, Both).
on_lists(list_to_seq, [List, List]).
on_lists(seq_to_list, [List, List]).

value(sequence, Set) :-
    (   member(List, [[], [a], [b], [a,b], [b,a], [a,a], [a,b,a]]), list_set(List, Set)
    ;   member(Set, [{[2,a]}, {[0,b],[1,a]}, {[1,a],[1,b]}, {[1,a],[3,b]}, {[1.0,a]}, {[a,a]}, {[1,a],b}, a, [a]])
    ).
value(item, X) :- member(X, [a, b, {}]).
value(count, N) :- member(N, [-1, 0, 1, 2, 3, 1.0, a]).
value(list, List) :- member(List, [[], [a], [a,b], [b,a], [a,b,a], [a|b], a, {[1,a]}]).

list_set(List, Set) :-
    findall([I,X], nth1(I, List, X), Pairs),
    elements_set(Pairs, Set).

plain(sequence, Set, List) :-
    set_members(Set, Members),
    sort(Members, Pairs),
    foldl(numbered, Pairs, List, 1, _).
plain(item, X, X).
plain(count, N, N) :- integer(N).
plain(list, List, List) :- is_list(List).

numbered([I,X], X, I, Next) :-
    Next is I + 1.

holds(pos, Name, Values) :-
    operator(Name, Kinds),
    maplist(plain, Kinds, Values, Plain),
    once(on_lists(Name, Plain)).
holds(neg, Name, Values) :-
    operator(Name, Kinds),
    maplist(well_sorted, Kinds, Values),
    \+ holds(pos, Name, Values).

well_sorted(sequence, Set) :- set_members(Set, _).
well_sorted(item, _).
well_sorted(list, _).
well_sorted(count, N) :- integer(N).

%!  check_operator(+Name, +Percent, -Tally:list(pair)) is det.
%
%   Tally counts agreed(Sign, Route), `undecided` and `different`. Where an operator has three
%   arguments, only Percent of the known ones are tried.
check_operator(Name, Percent, Tally) :-
    start_chance(sequences(Name)),
    operator(Name, Kinds),
    findall(Verdict,
            ( maplist(known_or_not, Kinds, Arguments, Unknowns),
              (   Kinds = [_,_,_], include(nonvar, Arguments, [_,_|_]) -> percent(Percent) ; true ),
              append(Unknowns, Open),
              member(Sign, [pos, neg]),
              route(Route, Sign, Kinds, Open),
              compared(Route, Sign, Name, Arguments, Open, Verdict)
            ),
            Verdicts),
    tally(Verdicts, Tally).

tally(Verdicts, Tally) :-
    msort(Verdicts, Sorted),
    clumped(Sorted, Tally).

known_or_not(Kind, Value, []) :- value(Kind, Value).
known_or_not(Kind, Variable, [Kind-Variable]).

% The unknowns range over the pool in the goal, or get their values after an answer.
route(in_pool, _, _, _).
route(after, Sign, Kinds, Open) :-
    Open \== [],
    (   memberchk(list, Kinds) -> \+ ( memberchk(list-_, Open), ( Sign == neg ; Open = [_,_] ) ) ; true ).
route(by_local, neg, [_,_|_], _).
route(violated, neg, _, _).

compared(Route, Sign, Name, Arguments, Open, Verdict) :-
    pairs_keys_values(Open, Kinds, Variables),
    findall(Variables, ( maplist(value, Kinds, Variables), expected(Route, Sign, Name, Arguments) ), Expected),
    goal(Route, Sign, Name, Arguments, Goal),
    findall(Found, solution(Route, Goal, Kinds, Variables, Found), Solutions),
    (   memberchk(undecided, Solutions)
    ->  Verdict = undecided
    ;   maplist(canonical, Solutions, Got),
        maplist(canonical, Expected, Wanted),
        sort(Got, Same),
        sort(Wanted, Same)
    ->  Verdict = agreed(Sign, Route)
    ;   format(user_error, "~q, ~w: ~q, not ~q~n", [Goal, Route, Solutions, Expected]),
        Verdict = different
    ).

expected(violated, _, Name, Arguments) :-
    !,
    \+ holds(pos, Name, Arguments).
expected(by_local, _, Name, Arguments) :-
    !,
    operator(Name, Kinds),
    once(append(InputKinds, [_], Kinds)),
    once(append(Inputs, [_], Arguments)),
    (   memberchk(list, Kinds) -> true ; maplist(well_sorted, InputKinds, Inputs) ),
    \+ holds(pos, Name, Arguments).
expected(_, Sign, Name, Arguments) :-
    holds(Sign, Name, Arguments).

% What `verify` asks of an invariant.
goal(violated, _, Name, Arguments, '$complement'(Call)) :-
    !,
    Call =.. [Name|Arguments].
goal(by_local, _, Name, Arguments, neg exists([Local], Call & Local in {Result/{}})) :-
    !,
    once(append(Inputs, [Result], Arguments)),
    append(Inputs, [Local], Passed),
    Call =.. [Name|Passed].
goal(_, Sign, Name, Arguments, Goal) :-
    Call =.. [Name|Arguments],
    signed(Sign, Call, Goal).

signed(pos, Goal, Goal).
signed(neg, Goal, neg Goal).

solution(after, Goal, Kinds, Variables, Found) :-
    !,
    setlog(Goal, 5000, Left, Result, []),
    (   Result == time_out
    ->  Found = undecided
    ;   same_length(Variables, Found),
        maplist(value, Kinds, Found),
        foldl(conjoined, Left, Variables = Found, Check),
        once(setlog(Check))
    ).
solution(_, Goal, Kinds, Variables, Found) :-
    foldl(in_pool, Kinds, Variables, Goal, Bounded),
    setlog(Bounded, 5000, Left, Result, []),
    (   Result == success, Left == [], ground(Variables) -> Found = Variables ; Found = undecided ).

conjoined(Goal, Others, Others & Goal).

in_pool(Kind, Variable, Goal, Variable in Pool & Goal) :-
    findall(Value, value(Kind, Value), Values),
    elements_set(Values, Pool).

canonical(Values, Canonical) :-
    maplist(sorted_set, Values, Canonical).

sorted_set(Value, Form) :-
    (   set_members(Value, Members) -> sort(Members, Sorted), Form = set(Sorted) ; Form = Value ).

%!  check_chains(+First, +Count, -Tally:list(pair)) is det.
%
%   A witness must hold of lists, and a refuted goal of no short ones. Tally counts `witness`, `refuted`,
%   `undecided` and `different`.
check_chains(First, Count, Tally) :-
    Last is First + Count - 1,
    findall(Verdict, ( between(First, Last, Seed), check_chain(Seed, Verdict) ), Verdicts),
    tally(Verdicts, Tally).

check_chain(Seed, Verdict) :-
    start_chance(chain(Seed)),
    Inputs = [sequence-S, sequence-T, item-_],
    between_at_random(1, 3, Length),
    length(Steps, Length),
    foldl(step, Steps, Inputs, Known),
    pick([[_], [_,_]], Claims),
    maplist(claim(Known), Claims),
    append([[pos-seq-[S], pos-seq-[T]], Steps, Claims], Chain),
    foldl(conjoined_link, Chain, true, Goal),
    copy_term(Inputs-Chain, Unsolved),
    once(rsetlog(Goal, 300, _, Result, [groundsol])),
    (   memberchk(Result, [maybe, time_out]) -> Verdict = undecided
    ;   Result == success, forall(member(Sign-Name-Values, Chain), holds(Sign, Name, Values)) -> Verdict = witness
    ;   Result == failure, \+ short_solution(Unsolved) -> Verdict = refuted
    ;   format(user_error, "seed ~d: ~w for ~q~n", [Seed, Result, Goal]),
        Verdict = different
    ).

conjoined_link(Sign-Name-Arguments, Before, Before & Goal) :-
    goal(plain, Sign, Name, Arguments, Goal).

step(pos-Name-Arguments, Known, [Kind-Result|Known]) :-
    pick([len, head, last, tail, tail, front, add, concat, concat], Name),
    operator(Name, Kinds),
    once(append(InputKinds, [Kind], Kinds)),
    maplist(argument(Known), InputKinds, Inputs),
    append(Inputs, [Result], Arguments).

claim(Known, Sign-Name-Arguments) :-
    pick([pos, pos, neg], Sign),
    pick([seq, len, head, last, tail, front, add, concat], Name),
    operator(Name, Kinds),
    maplist(argument([count-0, count-2|Known]), Kinds, Arguments).

argument(Known, Kind, Argument) :-
    include(subsumes_term(Kind-_), Known, Fitting),
    pick(Fitting, _-Argument).

short_solution(Inputs-Chain) :-
    maplist(short_value, Inputs),
    maplist(evaluated, Chain).

short_value(item-X) :- letter(X).
short_value(sequence-Set) :-
    between(0, 3, Length),
    length(List, Length),
    maplist(letter, List),
    list_set(List, Set).

letter(a).
letter(b).

evaluated(Sign-Name-Arguments) :-
    (   ground(Arguments)
    ->  holds(Sign, Name, Arguments)
    ;   operator(Name, Kinds),
        once(append(InputKinds, [Kind], Kinds)),
        once(append(Inputs, [Result], Arguments)),
        maplist(plain, InputKinds, Inputs, Lists),
        append(Lists, [Value], Plain),
        once(on_lists(Name, Plain)),
        (   Kind == sequence -> list_set(Value, Result) ; Result = Value )
    ).
