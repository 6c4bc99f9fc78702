:- module(setlog_cores,
          [ minimal_core/3,             % :Verdict, +Items, -Core
            smallest_cores/3,           % :Verdict, +Items, -Cores
            cores_of_size/4             % :Verdict, +Items, +Size, -Cores
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Unsatisfiable cores of a list of assumptions

call(Verdict, Subset, V) decides a subset of the items.  Adding items never
makes an unsatisfiable subset satisfiable.
*/

:- meta_predicate
    minimal_core(2, +, -),
    smallest_cores(2, +, -),
    cores_of_size(2, +, +, -).

%!  minimal_core(:Verdict, +Items:list, -Core:list) is det.
%
%   Items is unsatisfiable.  Core is an unsatisfiable sublist that loses no
%   further item without becoming satisfiable or undecided.

minimal_core(Verdict, Items, Core) :-
    delete_needless(Items, [], Verdict, Core).

delete_needless([], Core, _, Core).
delete_needless([Item|Untried], Kept, Verdict, Core) :-
    append(Kept, Untried, Without),
    (   call(Verdict, Without, Result),
        Result == unsat
    ->  delete_needless(Untried, Kept, Verdict, Core)
    ;   append(Kept, [Item], Needed),
        delete_needless(Untried, Needed, Verdict, Core)
    ).

%!  smallest_cores(:Verdict, +Items:list, -Cores:list) is det.
%
%   Cores are all the unsatisfiable sublists of the least size.  Items is ground.

smallest_cores(Verdict, Items, Cores) :-
    call(Verdict, Items, Whole),
    (   Whole == unsat
    ->  length(Items, Largest)
    ;   Whole == sat
    ->  Largest = 0
    ;   Largest = 1                     % fewer assumptions may be easier
    ),
    Satisfiable = satisfiable([]),
    (   between(1, Largest, Size),
        findall(Core, core(Verdict, Items, Size, Satisfiable, Core), Cores),
        Cores \== []
    ->  true
    ;   Cores = []
    ).

%!  cores_of_size(:Verdict, +Items:list, +Size, -Cores:list) is det.

cores_of_size(Verdict, Items, Size, Cores) :-
    findall(Core, core(Verdict, Items, Size, satisfiable([]), Core), Cores).

% A satisfiable candidate is grown as far as it stays so.  That rules out all
% its subsets, so few of the candidates reach the solver.
core(Verdict, Items, Size, Satisfiable, Core) :-
    length(Core, Size),
    sublist(Core, Items),
    arg(1, Satisfiable, Known),
    \+ ( member(Superset, Known), subset(Core, Superset) ),
    call(Verdict, Core, Result),
    (   Result == sat
    ->  subtract(Items, Core, Others),
        foldl(grow(Verdict), Others, Core, Grown),
        nb_setarg(1, Satisfiable, [Grown|Known]),
        fail
    ;   Result == unsat
    ).

grow(Verdict, Item, Set, Grown) :-
    (   call(Verdict, [Item|Set], Result),
        Result == sat
    ->  Grown = [Item|Set]
    ;   Grown = Set
    ).

sublist([], _).
sublist([Item|Rest], Items) :-
    append(_, [Item|Later], Items),
    sublist(Rest, Later).
