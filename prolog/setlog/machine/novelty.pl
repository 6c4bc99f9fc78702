:- module(setlog_novelty,
          [ coarseness/2,               % ?Effort, ?Coarseness
            novel/5,                    % +Coarseness, +Constants, +Seen, +Keyed, -Novel
            unlike_names/4              % +Constants, +World, +Names, -Unlike
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nb_set)).
:- use_module(library(ordsets), [ord_add_element/3, ord_memberchk/2]).
:- use_module(library(pairs)).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../syntax/forms', [extension/3]).
:- use_module(system, [leaf/2]).

/** <module> Which states are worth following

A state is _novel_ if it has a feature that no earlier one had.  Few states are, yet they lead to
most of the states that take long to reach: a full set, a high count, a late phase.  This is the
iterated width search of planning.  Names that the machine does not mention are interchangeable, so
features tell only how often each occurs.
*/

%!  coarseness(?Effort, ?Coarseness) is nondet.
%
%   The ways to choose features, from the one that leaves the fewest states.

coarseness(quick,    extremes).
coarseness(_,        outlines).
coarseness(thorough, facts).
coarseness(thorough, pairs).
coarseness(thorough, states).

%!  novel(+Coarseness, +Constants:list, +Seen, +Keyed:list, -Novel:list) is det.
%
%   Keyed has (Origin-World)-Item for the states at one depth.  Novel has the items whose World
%   has a feature that the nb_set Seen lacks for that Origin; their features are added to it.

novel(Coarseness, Constants, Seen, Keyed, Novel) :-
    maplist(described(Constants), Keyed, All),
    sort(1, @<, All, Distinct),
    pairs_values(Distinct, Described),
    extreme_numbers(Described, Extremes),
    convlist(if_novel(Coarseness, Extremes, Seen), Described, Novel).

described(Constants, (Origin-World)-Item, (Key-Anonymous)-state(Key, Anonymous, Facts, Item)) :-
    variant_sha1(Origin, Key),
    findall(Leaf, leaf(World, Leaf), Leaves),
    msort(Leaves, InOrder),
    clumped(InOrder, Counts),
    maplist(anonymous(Constants-Counts), World, Anonymous),
    findall(Fact, ( nth1(Place, Anonymous, Value), fact(Value, [Place], Fact) ), Found),
    sort(Found, Facts).

% A set becomes bag(Members), which keeps apart the members that now look alike.
anonymous(Names, Value, Anonymous) :-
    (   integer(Value)
    ->  Anonymous = Value
    ;   ( Value == {}, Members = [] ; extension(Value, Members, {}) )
    ->  maplist(anonymous(Names), Members, Unsorted),
        msort(Unsorted, Sorted),
        Anonymous = bag(Sorted)
    ;   is_list(Value)
    ->  maplist(anonymous(Names), Value, Anonymous)
    ;   ( atomic(Value) ; Value = _:_ )
    ->  Names = Constants-Counts,
        (   ord_memberchk(Value, Constants) -> Anonymous = name(Value)
        ;   memberchk(Value-Count, Counts) -> Anonymous = occurs(Count)
        ;   Anonymous = other
        )
    ;   compound_name_arguments(Value, Name, Arguments),
        maplist(anonymous(Names), Arguments, Parts),
        Anonymous = [name(Name)|Parts]
    ).

fact(Value, Place, Fact) :-
    (   integer(Value)
    ->  Fact = number(Place, Value)
    ;   Value = occurs(Count)
    ->  Fact = number([occurs|Place], Count)
    ;   Value = bag(Members)
    ->  findall(Inner, ( member(Member, Members), fact(Member, [member|Place], Inner) ), Found),
        msort(Found, Sorted),
        clumped(Sorted, Counted),
        (   length(Members, Size),
            Fact = number([size|Place], Size)
        ;   member(Inner-Count, Counted),
            ( Fact = Inner ; Inner = is(Where, name(Name)), Fact = number([Name|Where], Count) )
        )
    ;   is_list(Value)
    ->  nth1(Position, Value, Part),
        fact(Part, [Position|Place], Fact)
    ;   Fact = is(Place, Value)
    ).

extreme_numbers(Described, Extremes) :-
    findall((Key-Place)-Number,
            ( member(state(Key, _, Facts, _), Described), member(number(Place, Number), Facts) ),
            Found),
    sort(Found, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(Key-number(Place, Number),
            ( member((Key-Place)-Numbers, Groups), ( Numbers = [Number|_] ; last(Numbers, Number) ) ),
            Extremes).

if_novel(Coarseness, Extremes, Seen, State, Item) :-
    State = state(Key, _, _, Item),
    findall(New, ( feature(Coarseness, Extremes, State, Feature), add_nb_set(Key-Feature, Seen, New) ), Added),
    memberchk(true, Added).

feature(extremes, Extremes, state(Key, _, Facts, _), Fact) :-
    member(Fact, Facts),
    ( Fact = number(_, _) -> memberchk(Key-Fact, Extremes) ; true ).
feature(outlines, Extremes, State, Feature) :-
    (   feature(extremes, Extremes, State, Feature)
    ;   State = state(_, _, Facts, _),
        include(in_outline, Facts, Feature)
    ).
feature(facts, Extremes, State, Feature) :-
    (   feature(outlines, Extremes, State, Feature)
    ;   State = state(_, _, Facts, _),
        member(Feature, Facts)
    ).
feature(pairs, _, state(_, _, Facts, _), First-Second) :-
    append(_, [First|Later], Facts),
    member(Second, [First|Later]).
feature(states, _, state(_, Anonymous, _, _), Anonymous).

in_outline(is(_, _)).
in_outline(number([Counted|_], _)) :-
    \+ integer(Counted),
    \+ memberchk(Counted, [member, occurs]).

%!  unlike_names(+Constants:list, +World, +Names:list, -Unlike:list) is det.
%
%   Unlike has two of each group of Names that play the same part in World, since a step may relate two.

unlike_names(Constants, World, Names, Unlike) :-
    sort(Names, Distinct),
    map_list_to_pairs(part_played(Constants, World), Distinct, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(Name, ( member(_-Alike, Groups), ( Alike = [Name|_] ; Alike = [_, Name|_] ) ), Unlike).

part_played(Constants, World, Name, Part) :-
    (   ord_memberchk(Name, Constants)
    ->  Part = Name
    ;   mapsubterms(marked(Name), World, Marked),
        ord_add_element(Constants, '$it', Known),
        anonymous(Known-[], Marked, Part)
    ).

marked(Name, Name, '$it').
