/*  The example programs, checked against plain Prolog.
*/
:- module(test_clpset_examples, []).
:- use_module(library(plunit)).
:- use_module(library(lists)).
:- use_module(library(clpset)).
:- use_module('../../examples/access_policy', except([report/0])).
:- use_module('../../examples/dependencies', except([report/0])).
:- use_module('../../examples/timetable', except([report/0])).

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
