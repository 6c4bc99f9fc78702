:- module(setlog_compile_items,
          [ node_items/2,               % +Node, -Items
            items_code/6,               % +Items, +State, ?Handles, ?Truth, -Owing, -Code
            is_evaluable/2,             % +Items, +Fresh
            needs/2,                    % +Item, -Variables
            result/2,                   % +Item, -Variable
            set_equation/4              % +Item, -Other, -Elements, -Tail
          ]).

/** <module> A pure formula as a sequence of evaluations

An _item_ is one of

  | constraint(C)            | an atomic constraint |
  | take(Set, Element, Rest) | `Set = {Element/Rest} & Element nin Rest` |
  | either(Branches)         | a disjunction of lists of items, which is evaluated if at most one may hold |
*/

:- use_module(library(apply), [convlist/3, foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [append/3, select/3]).
:- use_module('../../syntax/ops').
:- use_module('../../syntax/forms', [extension/3, set_term/1]).
:- use_module('../../syntax/nodes', [node_disjuncts/2]).
:- use_module('../../syntax/variables', [among/2, other_variables/3, shared_variables/3]).
:- use_module('../../syntax/vocabulary', [constraint/5, function/4]).
:- use_module(code, [all_of/2]).
:- use_module(constraints, [constraint_code/5, construction_code/5, has_code/1]).

%!  node_items(+Node, -Items:list) is semidet.
%
%   Node has been unfolded. Fails if it has more than constraints, their negations, `&` and `or`.

node_items(Node, Items) :-
    items(Node, Plain, []),
    with_takes(Plain, Items).

items(constraint(Constraint)) --> { has_code(Constraint) }, [constraint(Constraint)].
items(result(_, Constraint)) --> items(constraint(Constraint)).
items(neg(constraint(Stated))) --> { denial(Stated, Denied) }, items(constraint(Denied)).
items(declared(_, _)) --> [].
items(and(Nodes)) --> foldl(items, Nodes).
items(opened(_, Node)) --> items(Node).
items(fact(Node)) --> items(Node).
items(ordered(Node)) --> items(Node).
items(locals(_, _, Node)) --> items(Node).
items(or(A, B)) -->
    { node_disjuncts(or(A, B), Nodes), maplist(node_items, Nodes, Branches) },
    [either(Branches)].

denial(Stated, Denied) :-
    compound(Stated),
    compound_name_arguments(Stated, Plain, Arguments),
    length(Arguments, Arity),
    constraint(Name, Arity, Plain, _, _),
    Name \== Plain,
    !,
    compound_name_arguments(Denied, Name, Arguments).

with_takes(Items0, Items) :-
    (   append(Before, [Equation|After], Items0),
        set_equation(Equation, Set, [Element], Rest),
        var(Rest),
        append(Before, [take(Set, Element, Rest)|After], Items1),
        select(Absence, Items1, Items2),
        Absence == constraint(Element nin Rest)
    ->  with_takes(Items2, Items)
    ;   Items = Items0
    ).

%!  set_equation(+Item, -Other, -Elements:list, -Tail) is semidet.
%
%   Item equates Other with a set of Elements and Tail that has a variable.

set_equation(constraint(A = B), Other, Elements, Tail) :-
    (   \+ ground(B), extension(B, Listed, Rest) -> Other = A
    ;   \+ ground(A), extension(A, Listed, Rest) -> Other = B
    ),
    Listed-Rest = Elements-Tail.

%!  needs(+Item, -Variables:list) is det.
%
%   Item cannot be evaluated until Variables have values.

needs(take(Set, Element, _), Variables) :-
    term_variables(Set-Element, Variables).
needs(either(_), []).
needs(constraint(Constraint), Variables) :-
    (   Constraint = (A = B)
    ->  sets(A-B, Inputs, [])
    ;   function(Constraint, _, Result, Inputs),
        var(Result)
    ->  true
    ;   Inputs = Constraint
    ),
    term_variables(Inputs, Variables).

sets(Term) -->
    (   { \+ compound(Term) } -> []
    ;   { set_term(Term) } -> [Term]
    ;   { compound_name_arguments(Term, _, Arguments) }, foldl(sets, Arguments)
    ).

%!  result(+Item, -Variable) is semidet.

result(take(_, _, Rest), Rest).
result(constraint(Constraint), Result) :-
    function(Constraint, _, Result, _),
    var(Result).

% The first item that is likely to have its inputs.
next(Items, Fresh, Item, Others) :-
    (   select(Item, Items, Others),
        is_ready(Item, Fresh),
        \+ awaits_result(Item, Others)
    ;   select(Item, Items, Others),
        is_ready(Item, Fresh)
    ;   select(Item, Items, Others),
        construction(Item, Fresh, _, _, _)
    ),
    !.

is_ready(Item, Fresh) :-
    needs(Item, Variables),
    shared_variables(Variables, Fresh, []).

awaits_result(Item, Others) :-
    (   Item = either(Variables) -> true ; needs(Item, Variables) ),
    convlist(result, Others, Results),
    shared_variables(Variables, Results, [_|_]).

% Item binds Variable to a Set of which only the Tail is unknown.
construction(Item, Fresh, Variable, Set, Tail) :-
    set_equation(Item, Variable, Elements, Tail),
    var(Variable),
    Variable \== Tail,
    among(Fresh, Tail),
    shared_variables(Elements, Fresh, []),
    Item = constraint(A = B),
    (   A == Variable -> Set = B ; Set = A ).

%!  is_evaluable(+Items:list, +Fresh:list) is semidet.
%
%   In some order, no item needs a variable that is still fresh.

is_evaluable([], _).
is_evaluable([First|Items], Fresh0) :-
    next([First|Items], Fresh0, Item, Others),
    other_variables(Fresh0, Item, Fresh),
    is_evaluable(Others, Fresh).

%!  items_code(+Items:list, +State, ?Handles, ?Truth, -Owing:list, -Code) is det.
%
%   Code binds Truth, and if that is `true`, the only solution. It fails if Items take the solver.

items_code(Items, Fresh-Owing0, Handles, Truth, Owing, Code) :-
    sequence_code(Items, Fresh-Owing0, may_owe, Handles, Truth, Owing, Code).

sequence_code([], _-Owing, _, _, Truth, Owing, Code) :-
    maplist(debt_code, Owing, Checks),
    all_of(Checks, Holds),
    branch_code(Holds, Truth = true, Truth, Code).
sequence_code([First|Items], Fresh0-Owing0, Debts, Handles, Truth, Owing, Code) :-
    (   next([First|Items], Fresh0, Item, Others),
        (   is_ready(Item, Fresh0)
        ->  item_code(Item, Fresh0, Handles, Decide, Holds),
            Owing1 = Owing0
        ;   Debts == may_owe,
            construction(Item, Fresh0, Variable, Set, Tail),
            construction_code(Variable, Set, Handles, Decide, Holds),
            Owing1 = [Tail|Owing0]
        )
    ->  other_variables(Fresh0, Item, Fresh),
        sequence_code(Others, Fresh-Owing1, Debts, Handles, Truth, Owing, Rest),
        branch_code(Holds, Rest, Truth, Branch),
        Code = (Decide, Branch)
    ;   Owing = Owing0,
        Code = fail
    ).

debt_code(Variable, ( var(Variable) -> true ; Variable = {_} -> true ; set_term(Variable) )).

branch_code(Holds, Then, Truth, Code) :-
    (   Holds == true -> Code = Then ; Code = ( Holds -> Then ; Truth = false ) ).

item_code(constraint(Constraint), Fresh, Handles, Decide, Holds) :-
    constraint_code(Constraint, Fresh, Handles, Decide, Holds).
item_code(take(Set, Element, Rest), _, Handles, taken(Set, Element, Rest, Handles, Truth), Truth == true).
item_code(either(Branches), Fresh, Handles, (Sift, Run), Truth == true) :-
    maplist(branch(Fresh, Handles, Truth), Branches, Codes),
    foldl(sifting_code(Truth), Codes, Siftings, 1-0, _-Survivor),
    all_of(Siftings, Sift),
    survivor_code(Codes, 1, Survivor, Truth, Run).

branch(Fresh, Handles, Truth, Items, Code) :-
    sequence_code(Items, Fresh-[], owes_nothing, Handles, Truth, _, Code).

% The survivor is the number of the one branch so far that is not false, or 0.
sifting_code(Truth, Branch, Code, Number-Before, Next-Survivor) :-
    Code = ( \+ \+ ( Branch, Truth == false ) -> Survivor = Before ; Before == 0, Survivor = Number ),
    Next is Number + 1.

survivor_code([], _, _, Truth, Truth = false).
survivor_code([Branch|Branches], Number, Survivor, Truth, ( Survivor == Number -> Branch ; Others )) :-
    Next is Number + 1,
    survivor_code(Branches, Next, Survivor, Truth, Others).
