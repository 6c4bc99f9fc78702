:- module(configuration,
          [ report/0, cheapest/4, choices/2, part/5, clash/2
          ]).
:- use_module(library(clpset)).
:- use_module(library(lists)).

/** <module> Configuring a computer

    swipl -p library=prolog -g report -t halt examples/configuration.pl

A configuration is a set of parts. The same constraints find the cheapest, and count them all.
*/

%!  part(?Part, ?Price:integer, ?Watts:integer, ?Gives:list, ?Needs:list) is nondet.
%
%   A power supply draws negative watts.

part(mini_board,    90,   20, [board, video, sata],       [cpu, memory]).
part(full_board,   160,   35, [board, sata, nvme, slots], [cpu, memory, video]).
part(basic_cpu,    120,   65, [cpu],                      [board]).
part(fast_cpu,     380,  170, [cpu, many_cores],          [board, cooling]).
part(cooler,        60,    5, [cooling],                  []).
part(plain_memory,  70,    5, [memory],                   [board]).
part(ecc_memory,   150,    8, [memory, ecc],              [board, many_cores]).
part(disk,          70,   10, [storage],                  [sata]).
part(flash,         70,    6, [storage, fast_storage],    [nvme]).
part(video_card,    60,   30, [video],                    [slots]).
part(gpu,          520,  280, [video, compute],           [slots]).
part(small_supply,  50, -300, [quiet],                    []).
part(large_supply, 110, -650, [],                         []).

%!  clash(?Part, ?Other) is nondet.

clash(mini_board, full_board).
clash(basic_cpu, fast_cpu).
clash(plain_memory, ecc_memory).
clash(small_supply, large_supply).
clash(mini_board, cooler).

% Parts give what is Wanted and what they need themselves. None clash, and the supply is large enough.
configuration(Wanted, Parts) :-
    set_of(Part, part(Part, _, _, _, _), Catalogue),
    set_of([Part,Feature], ( part(Part, _, _, Features, _), member(Feature, Features) ), Gives),
    set_of([Part,Feature], ( part(Part, _, _, _, Features), member(Feature, Features) ), Needs),
    set_of([Part,Other], clash(Part, Other), Clashes),
    set_of([Part,Watts], part(Part, _, Watts, _, _), Draws),
    set_subset(Parts, Catalogue),
    rimg(Gives, Parts, Given),
    rimg(Needs, Parts, Needed),
    set_post(subset(Wanted, Given) & subset(Needed, Given)),
    rimg(Clashes, Parts, Excluded),
    disj(Parts, Excluded),
    set_sum(Draws, Parts, Balance),
    set_le(Balance, 0).

%!  cheapest(+Wanted, -Parts, -Price:integer, -Count:integer) is nondet.
%
%   Parts have the Wanted features. The lowest Price comes first, and at one price the lowest Count of parts.

cheapest(Wanted, Parts, Price, Count) :-
    configuration(Wanted, Parts),
    set_of([Part,Each], part(Part, Each, _, _, _), Prices),
    set_sum(Prices, Parts, Price),
    size(Parts, Count),
    set_label([min(Price), min(Count)], Parts).

%!  choices(+Wanted, -Count:integer) is det.
%
%   Count configurations have the Wanted features.

choices(Wanted, Count) :-
    (   configuration(Wanted, Parts) -> set_count(Parts, Count) ; Count = 0 ).

set_of(Member, Goal, Set) :-
    findall(Member, Goal, Members),
    set_list(Set, Members).

%!  report is det.

report :-
    forall(member(Wanted, [{storage}, {ecc,fast_storage}, {compute,storage}, {compute,quiet}]),
           (   cheapest(Wanted, Parts, Price, _)
           ->  choices(Wanted, Count),
               format("~w: the cheapest of ~d costs ~d~n    ~w~n", [Wanted, Count, Price, Parts])
           ;   format("~w: impossible~n", [Wanted])
           )).
