:- module(timetable,
          [ report/0, timetable/2, course/4, room/2, away/2
          ]).
:- use_module(library(apply)).
:- use_module(library(clpset)).
:- use_module(library(lists)).

/** <module> A timetable

    swipl -p library=prolog -g report -t halt examples/timetable.pl

The timetable is a function from courses to `[Slot,Room]`.
*/

%!  course(?Course, ?Teacher, ?Classes:list, ?Students:integer) is nondet.

course(logic,      ada,  [year1, year2], 90).
course(algebra,    emmy, [year1],        50).
course(prolog,     ada,  [year1],        25).
course(calculus,   kurt, [year1],        50).
course(sets,       kurt, [year2],        40).
course(databases,  ted,  [year2],        25).
course(statistics, emmy, [year2, year3], 70).
course(compilers,  ted,  [year3],        20).
course(proofs,     kurt, [year3],        15).
course(networks,   ted,  [year3],        30).
course(semantics,  ada,  [year3],        15).
course(graphs,     emmy, [year2],        40).

%!  room(?Room, ?Seats:integer) is nondet.

room(hall, 100).
room(east, 50).
room(lab,  25).

%!  away(?Teacher, ?Slots) is nondet.

away(ada,  {1,2}).
away(emmy, {5}).
away(kurt, {3}).
away(ted,  {1}).

%!  timetable(+Slots, -Timetable) is nondet.
%
%   Timetable gives each course one of the set Slots, and a room that is large enough. No room,
%   teacher or class is booked twice at a time.

timetable(Slots, Timetable) :-
    findall(Course-[_Slot,_Room], course(Course, _, _, _), Lessons),
    setof(Who, Course^attends(Who, Course), Everybody),
    maplist(never_twice(Lessons), Everybody),
    pairs_values(Lessons, Bookings),
    different(Bookings),
    maplist(suitable(Slots), Lessons),
    set_label(Bookings),
    set_pairs(Timetable, Lessons).

attends(Who, Course) :-
    course(Course, Teacher, Classes, _),
    member(Who, [Teacher|Classes]).

never_twice(Lessons, Who) :-
    convlist(slot_of(Who), Lessons, Slots),
    different(Slots).

slot_of(Who, Course-[Slot,_], Slot) :-
    attends(Who, Course).

different(Items) :-
    length(Items, Count),
    set_list(Set, Items),
    set_post(size(Set, Count)).

suitable(Slots, Course-Booking) :-
    course(Course, Teacher, _, Students),
    away(Teacher, Away),
    diff(Slots, Away, Free),
    findall(Room, ( room(Room, Seats), Seats >= Students ), Large),
    set_list(Rooms, Large),
    set_post(Booking in cp(Free, Rooms)).

%!  report is det.

report :-
    once(timetable({1,2,3,4,5}, Timetable)),
    inv(Timetable, ByTime),
    forall(set_in([[Slot,Room],Course], ByTime),
           (   course(Course, Teacher, _, _)
           ->  format("~w  ~w~t~9|~w~t~21|~w~n", [Slot, Room, Course, Teacher])
           )),
    (   timetable({1,2,3,4}, _)
    ->  format("Four slots are enough~n")
    ;   format("Four slots are too few~n")
    ).
