:- module(roster,
          [ report/0, roster/4, nurse/2, wish/3
          ]).
:- use_module(library(apply)).
:- use_module(library(clpset)).
:- use_module(library(lists)).

/** <module> A week's roster that goes against the fewest wishes

    swipl -p library=prolog -g report -t halt examples/roster.pl

Each shift is a relation from nurses to the dates, 1 to 7, on which they work it.
*/

%!  nurse(?Nurse, ?Leave:list) is nondet.

nurse(ana, []).
nurse(ben, [1,2]).
nurse(cy,  [5]).
nurse(dee, []).
nurse(eli, [3]).

%!  wish(?Nurse, ?Date, ?Weight:integer) is nondet.
%
%   Nurse would like to be free on Date.

wish(ana, 1, 1).
wish(ana, 6, 3).
wish(ana, 7, 3).
wish(ben, 5, 1).
wish(ben, 6, 2).
wish(ben, 7, 4).
wish(cy,  1, 2).
wish(cy,  3, 2).
wish(cy,  6, 1).
wish(dee, 2, 1).
wish(dee, 3, 3).
wish(dee, 7, 2).
wish(eli, 2, 2).
wish(eli, 4, 1).
wish(eli, 6, 5).

%!  roster(+Options:list, -Days, -Nights, -Regret:integer) is nondet.
%
%   Each date has two nurses by day and one by night. A nurse has four or five shifts, of which at most
%   two are nights, and no day shift right after a night. Regret is the weight of the wishes that are not
%   met, and the least comes first. Options are further ones for set_label/2.

roster(Options, Days, Nights, Regret) :-
    set_of([Nurse,Date], ( nurse(Nurse, Leave), between(1, 7, Date), \+ memberchk(Date, Leave) ), Available),
    set_of([Date,Next], ( between(1, 6, Date), succ(Date, Next) ), Tomorrow),
    set_post(un(Days, Nights, Work) & disj(Days, Nights) & subset(Work, Available)),
    set_post(comp(Nights, Tomorrow, Asleep) & disj(Asleep, Days)),
    numlist(1, 7, Dates),
    maplist(staffed(Days, 2), Dates),
    maplist(staffed(Nights, 1), Dates),
    findall(Nurse, nurse(Nurse, _), Nurses),
    maplist(load(Work, int(4,5)), Nurses),
    maplist(load(Nights, int(0,2)), Nurses),
    regret(Work, Regret),
    set_label([min(Regret)|Options], Days-Nights).

staffed(Shift, Count, Date) :-
    set_post(rres(Shift, {Date}, Present) & size(Present, Count)).

load(Shifts, Range, Nurse) :-
    set_post(dres({Nurse}, Shifts, Own) & size(Own, Count) & Count in Range).

regret(Work, Regret) :-
    set_of([[Nurse,Date],Weight], wish(Nurse, Date, Weight), Weights),
    dom(Weights, Wishes),
    inters(Work, Wishes, Unmet),
    set_sum(Weights, Unmet, Regret).

set_of(Member, Goal, Set) :-
    findall(Member, Goal, Members),
    set_list(Set, Members).

%!  report is det.

report :-
    once(roster([time_limit(10), status(Status)], Days, Nights, Regret)),
    format("     M T W T F S S~n"),
    forall(nurse(Nurse, _),
           (   findall(Mark, ( between(1, 7, Date), mark([Nurse,Date], Days, Nights, Mark) ), Marks),
               atomic_list_concat(Marks, ' ', Week),
               format("~w~t~5|~w~n", [Nurse, Week])
           )),
    format("Regret ~d, ~w~n", [Regret, Status]).

mark(Duty, Days, Nights, Mark) :-
    (   set_in(Duty, Days) -> Mark = d ; set_in(Duty, Nights) -> Mark = n ; Mark = '.' ).
