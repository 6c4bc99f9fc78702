/*  The example programs, checked against plain Prolog.
*/
:- module(test_clpset_examples, []).
:- use_module(library(plunit)).
:- use_module(library(aggregate)).
:- use_module(library(lists)).
:- use_module(library(clpset)).
:- use_module('../../examples/access_policy', except([report/0])).
:- use_module('../../examples/configuration', except([report/0])).
:- use_module('../../examples/dependencies', except([report/0])).
:- use_module('../../examples/roster', except([report/0])).
:- use_module('../../examples/timetable', except([report/0])).
:- use_module(property/values, [sublist_of/2]).

reports(Example, Line) :-
    with_output_to(string(Text), Example:report),
    split_string(Text, "\n", "", Lines),
    memberchk(Line, Lines).

:- begin_tests(access_policy).

test(inherited, all(P == [close_books,pay,read_ledger])) :-
    may(ana, P).
test(violations, Found == {[dee,pay]}) :-
    violations(Found).
test(fewest_roles, Roles == {auditor,buyer}) :-
    roles_for({order,read_log}, Roles).
test(no_roles, fail) :-
    roles_for({pay,read_log}, _).
test(counterexample) :-
    unsafe_grant(against_held, case(conflicts(Conflicts), held(Held), new(New))),
    maplist(set_list, [Conflicts, Held, New], [Pairs, Old, Added]),
    once(( member([P,Q], Pairs), member(P, Added), member(Q, Old) )).
test(proof) :-
    reports(access_policy, "The rule both_ways is safe for every policy").

:- end_tests(access_policy).

lesson(Lessons, Slot, Room, Teacher, Classes, Students) :-
    member(Course-[Slot,Room], Lessons),
    course(Course, Teacher, Classes, Students).

:- begin_tests(timetable).

test(valid) :-
    once(timetable({1,2,3,4,5}, Timetable)),
    set_pairs(Timetable, Lessons),
    setof(Course, T^C^S^course(Course, T, C, S), Courses),
    pairs_keys(Lessons, Courses),
    forall(lesson(Lessons, Slot, Room, Teacher, _, Students),
           ( between(1, 5, Slot),
             room(Room, Seats), Students =< Seats,
             away(Teacher, Away), set_list(Away, Absences), \+ memberchk(Slot, Absences)
           )),
    findall(Slot-Booked,
            ( lesson(Lessons, Slot, Room, Teacher, Classes, _), member(Booked, [Room, Teacher|Classes]) ),
            Bookings),
    is_set(Bookings).
test(too_few_slots) :-
    reports(timetable, "Four slots are too few").

:- end_tests(timetable).

% A roster in plain Prolog, date by date. Spare is what is left of the regret that it may have.
plain_roster(8, Duties, [], Spare, Spare) :-
    !,
    forall(nurse(Nurse, _), ( duties(duty(_, Nurse, _), Duties, Count), Count >= 4 )).
plain_roster(Date, Before, Duties, Spare0, Spare) :-
    Today = [duty(day, A, Date), duty(day, B, Date), duty(night, C, Date)],
    append(Today, Later, Duties),
    append(Today, Before, Now),
    maplist(on_duty(Date, Before), [day-A, day-B, night-C]),
    A @< B, C \== A, C \== B,
    aggregate_all(sum(Weight), ( member(Nurse, [A,B,C]), wish(Nurse, Date, Weight) ), Regret),
    Left is Spare0 - Regret,
    Next is Date + 1,
    unavoidable(Next, Least),
    Left >= Least,
    plain_roster(Next, Now, Later, Left, Spare).

:- table unavoidable/2.

% From this date on, even if each went to the three nurses who mind it least.
unavoidable(From, Regret) :-
    aggregate_all(sum(A + B + C),
                  ( between(From, 7, Date),
                    findall(Weight,
                            ( nurse(Nurse, Leave), \+ memberchk(Date, Leave),
                              ( wish(Nurse, Date, Weight) -> true ; Weight = 0 )
                            ),
                            Weights),
                    msort(Weights, [A,B,C|_])
                  ),
                  Regret).

on_duty(Date, Before, Shift-Nurse) :-
    nurse(Nurse, Leave),
    \+ memberchk(Date, Leave),
    duties(duty(_, Nurse, _), Before, Count),
    Count < 5,
    (   Shift == day
    ->  Yesterday is Date - 1, \+ memberchk(duty(night, Nurse, Yesterday), Before)
    ;   duties(duty(night, Nurse, _), Before, Nights), Nights < 2
    ).

duties(Duty, Duties, Count) :-
    aggregate_all(count, member(Duty, Duties), Count).

:- begin_tests(roster).

test(valid) :-
    once(roster([], Days, Nights, Regret)),
    findall(duty(Shift, Nurse, Date),
            ( between(1, 7, Date),
              member(Shift-Set, [day-Days, night-Nights]),
              set_ordset(Set, Pairs), member([Nurse,Date], Pairs)
            ),
            Duties),
    once(plain_roster(1, [], Duties, Regret, 0)).
test(no_better_one, fail) :-
    once(roster([], _, _, Regret)),
    Less is Regret - 1,
    plain_roster(1, [], _, Less, _).
test(report) :-
    reports(roster, "Regret 11, optimal").

:- end_tests(roster).

plain_configuration(Wanted, Price-Count-Parts) :-
    setof(Part, P^W^G^N^part(Part, P, W, G, N), Catalogue),
    sublist_of(Catalogue, Parts),
    \+ ( clash(A, B), memberchk(A, Parts), memberchk(B, Parts) ),
    forall(( member(Feature, Wanted) ; member(Part, Parts), part(Part, _, _, _, Needs), member(Feature, Needs) ),
           ( member(Giver, Parts), part(Giver, _, _, Gives, _), memberchk(Feature, Gives) )),
    aggregate_all(sum(Each)-sum(Watts), ( member(Part, Parts), part(Part, Each, Watts, _, _) ), Price-Balance),
    Balance =< 0,
    length(Parts, Count).

:- begin_tests(configuration).

test(same_as_plain_prolog, forall(member(Features, [[storage], [ecc,fast_storage], [compute,quiet]]))) :-
    findall(Found, plain_configuration(Features, Found), Plain),
    set_list(Wanted, Features),
    findall(Price-Count-Parts, ( cheapest(Wanted, Set, Price, Count), set_ordset(Set, Parts) ), Answers),
    pairs_keys(Answers, Costs),
    msort(Costs, Costs),
    msort(Plain, Sorted),
    msort(Answers, Sorted),
    choices(Wanted, Choices),
    length(Plain, Choices).
test(report) :-
    reports(configuration, "{compute,quiet}: impossible").

:- end_tests(configuration).

:- table needs/2.

needs(Package, Needed) :- depends(Package, Needed).
needs(Package, Needed) :- depends(Package, Between), needs(Between, Needed).

:- begin_tests(dependencies).

test(same_as_plain_prolog) :-
    archive(Archive),
    affected(Archive, {p(150)}, Packages, People),
    setof(P, ( P = p(150) ; needs(P, p(150)) ), Reached),
    set_ordset(Packages, Reached),
    setof(Person, P^( member(P, Reached), maintains(Person, P) ), Maintainers),
    set_ordset(People, Maintainers),
    unused(Archive, Unused),
    setof(P, Person^( maintains(Person, P), \+ depends(_, P) ), Leaves),
    set_ordset(Unused, Leaves),
    shared(Archive, p(2999), p(1234), Shared),
    setof(P, ( needs(p(2999), P), needs(p(1234), P) ), Common),
    set_ordset(Shared, Common).
test(cycle) :-
    reports(dependencies, "If p(150) needed p(1200), these would form a cycle: {p(150),p(300),p(600),p(1200)}").

:- end_tests(dependencies).
