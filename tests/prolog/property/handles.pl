:- module(property_handles, [check_handles/3]).

/** <module> Each constraint must do the same on handles as on plain sets

A seed gives a sequence of calls. The result of one is among the arguments of the next, so that the sets
have a history of changes.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module(library(terms)).
:- use_module(library(clpset)).
:- use_module(library(setlog/syntax/vocabulary), [constraint/2, constraint/5]).
:- use_module(library(setlog/core/handles), [handle_member/2, without_member/4]).
:- use_module(chance).

%!  check_handles(+First, +Count, -Tally:list(pair)) is det.
%
%   Tally counts the calls, as held(Name), failed(Name) or `different`.
check_handles(First, Count, Tally) :-
    Last is First + Count - 1,
    findall(Verdict, ( between(First, Last, Seed), sequence(Seed, Verdicts), member(Verdict, Verdicts) ), All),
    msort(All, Sorted),
    clumped(Sorted, Tally).

sequence(Seed, Verdicts) :-
    start_chance(handles(Seed)),
    pick([number, pair, function, mixed], Kind),
    several(2, 3, random_handle(Kind), Handles),
    length(Verdicts, 20),
    foldl(random_call(Seed, Kind), Verdicts, Handles, _).

random_member_of(number, N) :- between_at_random(0, 70, N).
random_member_of(pair, [X, Y]) :- between_at_random(0, 9, X), between_at_random(0, 9, Y).
random_member_of(function, [X, Y]) :- between_at_random(0, 70, X), Y is X mod 7.
random_member_of(mixed, Member) :-
    (   percent(50)
    ->  pick([number, pair], Kind),
        random_member_of(Kind, Member)
    ;   pick([a, 1.0, "s", [], [3], [3,3,3], {}, {1}, f(1), [{1},{2}], [a,{}]], Member)
    ).

random_set(Kind, Set) :-
    pick([1, 3, 90, 90], Most),
    several(0, Most, random_member_of(Kind), Members),
    set_list(Set, Members).

random_handle(Kind, Handle) :-
    random_set(Kind, Set),
    set_handle(Set, Whole),
    pick([0, 0, 1, 5, 40], Taken),
    without_least(Taken, Whole, Handle).

% As a recursion over the set would leave it.
without_least(Count, Set, Handle) :-
    (   Count > 0, set_is_handle(Set), once(handle_member(Set, Least))
    ->  without_member(Set, Least, true, Rest),
        Fewer is Count - 1,
        without_least(Fewer, Rest, Handle)
    ;   set_handle(Set, Handle)
    ).

random_call(Seed, Kind, Verdict, Handles0, Handles) :-
    findall(Name-Sorts-Role, operator(Name, Sorts, Role), Operators),
    (   percent(10) -> pick([apply, applyTo], Name), memberchk(Name-Sorts-Role, Operators)
    ;   pick(Operators, Name-Sorts-Role)
    ),
    foldl(argument(Kind, Handles0, Role), Sorts, Arguments, 1, _),
    Goal =.. [Name|Arguments],
    plain(Goal, Plain),
    answers(Goal, Found),
    answers(Plain, Expected),
    plain(Found, Written),
    (   Written =@= Expected,
        keeps_handles(Goal, Role, Sorts, Found),
        forall(member(Handle, Handles0), enumerates_in_order(Handle))
    ->  (   Found == [] -> Verdict = failed(Name) ; Verdict = held(Name) )
    ;   Verdict = different,
        format("~nseed ~d: ~q~n  gives ~q~n  not ~q~n", [Seed, Plain, Found, Expected])
    ),
    (   Found = [Answer-_], arg(_, Answer, New), set_is_handle(New), \+ memberchk(New, Handles0)
    ->  Handles0 = [A, B|_],
        Handles = [New, A, B]
    ;   Handles = Handles0
    ).

operator(Name, Sorts, Role) :-
    constraint(Own, Arity),
    constraint(Own, Arity, _, Sorts, Role),
    (   memberchk(Own-Prefixed, [(=)-set_eq, (in)-set_in, subset-set_subset]) -> Name = Prefixed ; Name = Own ),
    module_property(clpset, exports(Exports)),
    memberchk(Name/Arity, Exports).

argument(Kind, Handles, Role, Sort, Argument, Position, Next) :-
    Next is Position + 1,
    (   Role =.. [_, Position], percent(60) -> true
    ;   Sort == int -> between_at_random(0, 3, Argument)
    ;   Sort == any, percent(60), pick(Handles, Handle), set_list(Handle, Members), pick(Members, Member)
    ->  (   Position =:= 2, Member = [Key, _] -> Argument = Key ; Argument = Member )
    ;   Sort == any, percent(45) -> pick([Kind, number], Own), random_member_of(Own, Argument)
    ;   Sort == any, percent(20) -> between_at_random(0, 9, Key), Argument = [Key, _]
    ;   percent(65) -> pick(Handles, Argument)
    ;   percent(15) -> pick(Handles, Tail), random_member_of(Kind, Member), Argument = {Member/Tail}
    ;   percent(10) -> pick(Handles, Inner), pick([a, int(2,5), {Inner}, cp({1,2},{1})], Argument)
    ;   pick([Kind, Kind, number], Own), random_set(Own, Argument)
    ).

answers(Goal, Answers) :-
    catch(findall(Copy-Residue, ( limit(5, clpset:Goal), copy_term(Goal, Copy, Residue) ), Answers),
          error(Formal, _),
          Answers = raised(Formal)).

plain(Term, Plain) :-
    mapsubterms(written_out, Term, Plain).

written_out(Handle, Set) :-
    set_is_handle(Handle),
    set_handle(Set, Handle).

keeps_handles(Goal, Role, Sorts, Answers) :-
    (   Role =.. [_, Position],
        arg(Position, Goal, Result), var(Result),
        nth1(Position, Sorts, Sort), memberchk(Sort, [set, rel]),
        arg(_, Goal, Given), set_is_handle(Given),
        Answers = [Answer-[]]
    ->  arg(Position, Answer, Value),
        set_is_handle(Value)
    ;   true
    ).

enumerates_in_order(Handle) :-
    findall(Member, handle_member(Handle, Member), Members),
    set_list(Handle, Listed),
    Members == Listed.
