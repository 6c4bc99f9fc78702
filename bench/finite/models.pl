:- module(bench_finite_models, [model/4]).
:- use_module(library(apply)).
:- use_module(library(dcg/high_order)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(prolog_code)).
:- use_module('../../prolog/clpset').
:- use_module(data).

/** <module> Finite problems, as a user of set constraints would write them

The numbered ones are from CSPLib, the problem library begun by Ian Gent and Toby Walsh.
*/

%!  model(+Problem, -Outputs:list, -Conjuncts:list, -Peer) is det.
%
%   Peer is clingo(Model, Facts) or gecode(Model, Parameters), for a model in the folder `peers`.

model(Problem, Outputs, Conjuncts, Peer) :-
    once(phrase(stated(Problem, Outputs, Peer), Conjuncts)).

% CSPLib 44.
stated(steiner(Points, Count), Sets, clingo(steiner, [n(Points), b(Count)])) -->
    { length(Sets, Count) },
    sequence(block(3, Points), Sets),
    each_two(meet_at_most_once, Sets).
% CSPLib 10, with the first week fixed.
stated(golfers(Groups, Size, Count), Sets, clingo(golfers, [g(Groups), s(Size), w(Count)])) -->
    { length(Weeks, Count),
      maplist(has_length(Groups), Weeks),
      append(Weeks, Sets),
      Weeks = [First|_],
      Players is Groups * Size
    },
    in_turn(First, 1, Size),
    sequence(block(Size, Players), Sets),
    sequence(each_two(apart), Weeks),
    each_two(each_across(meet_at_most_once), Weeks).
% CSPLib 49, without the squares.
stated(partition(N), [A,B], gecode(partition, [n=N])) -->
    [un(A, B, int(1,N)), disj(A, B), size(A, Size), size(B, Size), sum(A, Sum), sum(B, Sum)].
stated(cover(Points, Offers, Most), [Taken], clingo(cover, [most(Most), offers(Offers)|Facts])) -->
    { offers(Points, Pairs), set_list(Covers, Pairs), facts(covers, Pairs, Facts) },
    [subset(Taken, int(1,Offers)), rimg(Covers, Taken, int(1,Points)), size(Taken, N), N =< Most].
stated(colour(Style, Graph), Outputs, clingo(colour, [nodes(Nodes)|Facts])) -->
    { graph(Graph, Edges), arg(1, Graph, Nodes), facts(edge, Edges, Facts) },
    colouring(Style, Nodes, Edges, Outputs).
stated(queens(function, N), [F], gecode(queens, [n=N])) -->
    bijection(F, N),
    [foreach([[X,Y] in F, [U,V] in F], X >= U or (Y - V =\= X - U & Y - V =\= U - X))].
stated(queens(listed, N), Queens, gecode(queens, [n=N])) -->
    { length(Queens, N), numbered(Queens, Columns) },
    sequence(within(int(1,N)), Queens),
    each_two(no_attack, Columns).
stated(sudoku(Style, Name), Outputs, clingo(sudoku, Facts)) -->
    { grid(Name, Grid),
      findall([Cell,Digit], ( string_code(Cell, Grid, Code), code_type(Code, digit(Digit)) ), Given),
      findall(Unit, unit(Unit), Units),
      findall(unit(N, Cell), ( nth1(N, Units, Unit), member(Cell, Unit) ), Places),
      facts(given, Given, Clues),
      append(Clues, Places, Facts)
    },
    sudoku(Style, Given, Units, Outputs).
stated(send_more(Least), [S,E,N,D,M,O,R,Y], gecode(send, [least=Least])) -->
    [ subset({S,E,N,D,M,O,R,Y}, int(0,9)), size({S,E,N,D,M,O,R,Y}, 8), S > 0, M >= Least,
      1000*S + 100*E + 10*N + D + 1000*M + 100*O + 10*R + E =:= 10000*M + 1000*O + 100*N + 10*E + Y
    ].
stated(zebra(Denied), Houses, gecode(zebra, [deny=Denied])) -->
    { Kinds = [ [Red,Green,Ivory,Yellow,Blue], [English,Spaniard,Ukrainian,Norwegian,Japanese],
                [Dog,Snail,Fox,Horse,Zebra], [Coffee,Tea,Milk,Juice,_Water], [Gold,Kools,Chester,Lucky,Parliament]
              ],
      append(Kinds, Houses)
    },
    sequence(permutation_of({1,2,3,4,5}), Kinds),
    [ English = Red, Spaniard = Dog, Coffee = Green, Ukrainian = Tea, Green =:= Ivory + 1, Gold = Snail,
      Kools = Yellow, Milk = 3, Norwegian = 1
    ],
    beside(Chester, Fox),
    beside(Kools, Horse),
    [Lucky = Juice, Japanese = Parliament],
    beside(Norwegian, Blue),
    (   { Denied == true } -> [Japanese neq Zebra] ; [] ).
stated(isomorphism(Nodes, How), [F], clingo(isomorphism, [nodes(Nodes)|Facts])) -->
    { graph(sparse(Nodes), Edges), set_list(G, Edges), facts(g, Edges, From),
      renamed(Nodes, How, Renamed), set_list(H, Renamed), facts(h, Renamed, To),
      append(From, To, Facts)
    },
    bijection(F, Nodes),
    [comp(G, F, Both), comp(F, H, Both)].
stated(hamming(Count, Bits, Distance), Words, gecode(hamming, [n=Count, bits=Bits, d=Distance])) -->
    { length(Words, Count) },
    sequence(part_of(int(1,Bits)), Words),
    each_two(far_apart(Distance), Words).
stated(knapsack(Count, Target), [Taken],
       gecode(knapsack, [n=Count, w=Weights, v=Values, capacity=Capacity, target=Target])) -->
    { items(Count, Weights, Values),
      sum_list(Weights, All),
      Capacity is All // 3,
      table_of(Weights, Weighs),
      table_of(Values, Worth)
    },
    [ subset(Taken, int(1,Count)), rimg(Weighs, Taken, Ws), rimg(Worth, Taken, Vs), sum(Ws, W), sum(Vs, V),
      W =< Capacity, V >= Target
    ].
% CSPLib 15.
stated(schur(N, Count), Boxes, clingo(schur, [n(N), boxes(Count)])) -->
    { length(Boxes, Count) },
    union_of(Boxes, int(1,N)),
    each_two(apart, Boxes),
    sequence(sum_free, Boxes).

colouring(function, Nodes, Edges, [F]) -->
    { set_list(Graph, Edges) },
    total_function(F, Nodes, 3),
    [foreach([X,Y] in Graph, [C,D], C neq D, applyTo(F, X, C) & applyTo(F, Y, D))].
colouring(relational, Nodes, Edges, [F]) -->
    { set_list(Graph, Edges) },
    total_function(F, Nodes, 3),
    [comp(Graph, F, Beside), disj(F, Beside)].
colouring(listed, Nodes, Edges, Colours) -->
    { length(Colours, Nodes) },
    sequence(within({1,2,3}), Colours),
    sequence(ends_differ(Colours), Edges).

ends_differ(Colours, Edge) -->
    { maplist(at(Colours), Edge, [A,B]) },
    [A neq B].

no_attack(I-A, J-B) -->
    { Gap is J - I },
    [A neq B, A - B =\= Gap, B - A =\= Gap].

sudoku(function, Given, Units, [F]) -->
    { set_list(Clues, Given) },
    total_function(F, 81, 9),
    [subset(Clues, F)],
    sequence(has_every_digit(F), Units).
sudoku(listed, Given, Units, Open) -->
    { length(Cells, 81),
      maplist(clue(Cells), Given),
      term_variables(Cells, Open),
      maplist(maplist(at(Cells)), Units, Groups)
    },
    sequence(permutation_of({1,2,3,4,5,6,7,8,9}), Groups).

unit(Cells) :-
    member(Key, [Row, Column, Row // 3 * 3 + Column // 3]),
    between(0, 8, Number),
    findall(Cell, ( between(0, 8, Row), between(0, 8, Column), Key =:= Number, Cell is 9 * Row + Column + 1 ), Cells).

clue(Cells, [Cell,Digit]) :-
    nth1(Cell, Cells, Digit).

has_every_digit(F, Unit) -->
    { set_list(Cells, Unit) },
    [rimg(F, Cells, int(1,9))].

in_turn([], _, _) --> [].
in_turn([Group|Groups], First, Size) -->
    { Next is First + Size, Last is Next - 1, numlist(First, Last, Players), set_list(Set, Players) },
    [Group = Set],
    in_turn(Groups, Next, Size).

union_of([A,B], Whole) --> [un(A, B, Whole)].
union_of([A,B,C|Sets], Whole) --> [un(A, B, Both)], union_of([Both,C|Sets], Whole).

within(Set, X) --> [X in Set].
part_of(Whole, Set) --> [subset(Set, Whole)].
apart(A, B) --> [disj(A, B)].
beside(A, B) --> [A =:= B + 1 or A =:= B - 1].
block(Size, Points, Set) --> [subset(Set, int(1,Points)), size(Set, Size)].
meet_at_most_once(A, B) --> [inters(A, B, Both), size(Both, N), N =< 1].
far_apart(Distance, A, B) --> [sdiff(A, B, Either), size(Either, N), N >= Distance].
sum_free(Box) --> [foreach([X in Box, Y in Box], [Z], Z nin Box, Z is X + Y)].
bijection(F, N) --> [pfun(F), dom(F, int(1,N)), ran(F, int(1,N)), inv(F, G), pfun(G)].
total_function(F, N, Values) --> [pfun(F), dom(F, int(1,N)), ran(F, Used), subset(Used, int(1,Values))].

permutation_of(Values, Items) -->
    { comma_list(Members, Items) },
    [{Members} = Values].

each_two(_, []) --> [].
each_two(Rule, [X|Xs]) --> sequence(call(Rule, X), Xs), each_two(Rule, Xs).

each_across(_, [], _) --> [].
each_across(Rule, [X|Xs], Ys) --> sequence(call(Rule, X), Ys), each_across(Rule, Xs, Ys).

has_length(Length, List) :-
    length(List, Length).

at(List, Index, Item) :-
    nth1(Index, List, Item).

numbered(Items, Pairs) :-
    length(Items, Count),
    numlist(1, Count, Numbers),
    pairs_keys_values(Pairs, Numbers, Items).

table_of(Items, Function) :-
    numbered(Items, Pairs),
    set_pairs(Function, Pairs).

facts(Name, Rows, Facts) :-
    findall(Fact, ( member(Row, Rows), Fact =.. [Name|Row] ), Facts).
