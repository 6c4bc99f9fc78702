:- module(setlog_compile_stretch,
          [ stretch_code/7,             % +Nodes, +Later, +State, +Env, ?Pending, -Owing, -Code
            set_operands/2              % +Nodes, -Variables
          ]).

/** <module> Code for pure steps that the interpreter would post as one formula

It tries three ways in turn: to evaluate the formula; to go through the members of one known set, in the
solver's order, and evaluate the rest for each; and to post it.
*/

:- use_module(library(apply), [convlist/3, foldl/4, foldl/5, include/3, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2, select/3]).
:- use_module('../../syntax/ops').
:- use_module('../../syntax/forms', [extension/3]).
:- use_module('../../syntax/nodes', [free_variables/2, parts/4]).
:- use_module('../../syntax/variables', [among/2, other_variables/3, renamed/4, shared_variables/3]).
:- use_module('../../syntax/vocabulary', [constraint/5]).
:- use_module('../../program/calls', [slow_to_unfold/1]).
:- use_module('../../program/unfold', [unfolded/3]).
:- use_module(code, [all_of/2, ground_code/2, interpreted_code/5]).
:- use_module(items).

% The solver is the better way for a formula of more cells than this, once it is unfolded.
most_cells(1500).

%!  stretch_code(+Nodes:list, +Later:list, +State, +Env, ?Pending, -Owing:list, -Code) is det.
%
%   Later are the steps that follow, and Owing may owe when they begin.

stretch_code(Nodes, Later, Untouched-Owing0, Env, Pending, Owing, Code) :-
    interpreted_code(steps(Nodes), Owing0, Env, Pending, Post),
    Env = env(_, _, Handles, Stamp),
    (   small_unfolding(Nodes, Unfolded),
        node_items(Unfolded, Items)
    ->  other_variables(Unfolded, Nodes, Locals),
        append(Untouched, Locals, Fresh),
        (   Unfolded == and(Nodes) -> Current = true ; Current = Stamp ),
        items_code(Items, Fresh-Owing0, Handles, Truth, Owing1, Evaluate),
        (   choice_code(Nodes-Items, Later, Fresh-Owing0, Env, Pending, Owing2, Applies, Choose)
        ->  Otherwise = ( Current, Applies -> Choose ; Post )
        ;   Owing2 = [],
            Otherwise = Post
        ),
        term_variables(Owing1-Owing2, Owing),
        Code = ( Current, Evaluate -> Truth == true, Pending = [] ; Otherwise )
    ;   Owing = [],
        Code = Post
    ).

small_unfolding(Nodes, Unfolded) :-
    \+ slow_to_unfold(and(Nodes)),
    unfolded(and(Nodes), pos, Unfolded),
    most_cells(Most),
    '$term_size'(Unfolded, Most, _).

choice_code(Nodes-Items, Later, Fresh0-Owing0, Env, Pending, Owing, Applies, Choose) :-
    member(Kind, [apart, within, member]),
    select(Item, Items, Others0),
    choice(Item, Kind, Set, Element, Rest),
    free_variables(and(Nodes), Free),
    (   Kind == member -> Chosen = Element-{}, Equations = [] ; Chosen = Element-Rest, Equations = [Rest = Left] ),
    other_variables(Chosen, Free, []),
    sources(Others0, Chosen, Set-Element, Fresh0, Sources, Others, Fresh1),
    shared_variables(Set, Fresh1, []),
    other_variables(Fresh1, Chosen, Fresh),
    is_evaluable(Others, Fresh),
    foldl(no_other_choice(Kind, Chosen, Chosen-Fresh), Others, Conditions, Known),
    !,
    inputs_code(Others, Chosen-Fresh0, Known),
    arg(3, Env, Handles),
    % The sources bind copies, so that a post still gets the formula as it was.
    convlist(result, Sources, Results),
    renamed(Results, Sources-Set-Element, Copies, CopiedSources-CopiedSet-Pattern),
    append(Copies, Fresh0, FreshCopies),
    holding_code(CopiedSources, FreshCopies, Handles, Find),
    (   Kind \== member, shared_variables(Rest, Later, [_]) -> Recurs = true ; Recurs = false ),
    all_of([Find, choosable(Kind, Recurs, CopiedSet, Pattern, Rest, Source)|Conditions], Applies),
    items_code(Others, Fresh-Owing0, Handles, Truth, Owing, Evaluate),
    maplist(equation, Results, Copies, Adoptions),
    append([[nonvar(Member)|Adoptions], [Element = Member|Equations], [Evaluate]], Steps),
    all_of(Steps, Try),
    maplist(constraint_node, [Element = Member|Equations], Case),
    append(Case, Nodes, Posted),
    interpreted_code(steps(Posted), Owing0, Env, Pending, Post),
    Choose = ( candidate(Source, Pattern, Member),
               rest(Kind, Source, Member, Handles, Left),
               ( Try -> Truth == true, Pending = [] ; Post )
             ).

holding_code(Items, Fresh, Handles, Code) :-
    (   Items == []
    ->  Code = true
    ;   items_code(Items, Fresh-[], Handles, Truth, _, Evaluate),
        Code = (Evaluate, Truth == true)
    ).

equation(A, B, A = B).

constraint_node(Constraint, constraint(Constraint)).

choice(take(Set, Element, Rest), apart, Set, Element, Rest).
choice(constraint(Equation), within, Set, Element, Rest) :-
    set_equation(constraint(Equation), Set, [Element], Rest),
    var(Rest).
choice(constraint(Element in Set), member, Set, Element, _) :-
    \+ ground(Element).

% Sources are functions that can be computed before the choice, while Wanted has a fresh variable.
sources(Items, Chosen, Wanted, Fresh0, Sources, Others, Fresh) :-
    (   shared_variables(Wanted, Fresh0, [_|_]),
        select(Source, Items, Left),
        Source = constraint(_),
        result(Source, Result),
        among(Fresh0, Result),
        needs(Source, Inputs),
        shared_variables(Inputs, Fresh0, []),
        shared_variables(Inputs, Chosen, []),
        \+ ( Chosen = _-Rest, Result == Rest )
    ->  Sources = [Source|More],
        other_variables(Fresh0, Result, Fresh1),
        sources(Left, Chosen, Wanted, Fresh1, More, Others, Fresh)
    ;   Sources = [], Others = Items, Fresh = Fresh0
    ).

% The solver might split another item first, and so give the answers in another order.
no_other_choice(Kind, Element-Rest, Unknown, Item) -->
    (   { shared_variables(Item, Unknown, []), Item \= either(_) }
    ->  []
    ;   { Item = constraint(Constraint) },
        (   { Constraint = (A = B) }
        ->  (   { needs(Item, []) } -> [] ; { var(A) } -> [var(A)] ; { var(B) }, [var(B)] )
        ;   { sorts(Constraint, _, Sorts), memberchk(expr, Sorts) ; Constraint = (_ neq _) ; Constraint = (_ nin _) }
        ->  []
        ;   { Constraint = (Member in Set) }
        ->  { var(Element), Member == Element, shared_variables(Set, Unknown, []) }
        ;   { sorts(Constraint, Role, _), Role = total(_), result(Item, Result), needs(Item, Inputs) },
            { Kind == member ; shared_variables(Inputs, Unknown, []) ; has_no_cases(Constraint, Rest) },
            [var(Result)]
        )
    ).

% The solver splits a function after a membership, but before an equation.
has_no_cases(un(_, _, _), _).
has_no_cases(size(Set, _), Rest) :- Set == Rest.
has_no_cases(diff(Set, _, _), Rest) :- Set == Rest.

sorts(Constraint, Role, Sorts) :-
    functor(Constraint, Name, Arity),
    once(constraint(Name, Arity, _, Sorts, Role)).

% Otherwise each member would be posted by itself.
inputs_code(Items, Unknown, [term_attvars(Given, [])|Tests]) :-
    other_variables(Items, Unknown, Given),
    maplist(needs, Items, Needed),
    convlist(result, Items, Results),
    other_variables(Needed, Unknown-Results, Inputs),
    maplist(ground_code, Inputs, Tests).

%!  set_operands(+Nodes:list, -Variables:list) is det.
%
%   Variables stand for sets in the constraints of Nodes, or are arguments of the calls among them.

set_operands(Nodes, Variables) :-
    foldl(operands, Nodes, Terms, []),
    include(var, Terms, Found),
    term_variables(Found, Variables).

operands(Node) -->
    (   { Node = constraint(Constraint) ; Node = result(_, Constraint) }
    ->  (   { compound(Constraint) } -> constraint_operands(Constraint) ; [] )
    ;   { Node = goal(Goal), compound(Goal) }
    ->  { compound_name_arguments(Goal, _, Arguments) },
        foldl(operand(set), Arguments)
    ;   { parts(Node, Parts, _, _) },
        foldl(operands, Parts)
    ).

constraint_operands(Constraint) -->
    { compound_name_arguments(Constraint, Name, Arguments) },
    (   { memberchk(Name, [=, neq, in, nin]) }
    ->  foldl(operand(set), Arguments)
    ;   { sorts(Constraint, _, Sorts) },
        foldl(operand, Sorts, Arguments)
    ).

operand(Sort, Term) -->
    (   { extension(Term, _, Tail) } -> [Tail]
    ;   { memberchk(Sort, [set, rel]) } -> [Term]
    ;   []
    ).
