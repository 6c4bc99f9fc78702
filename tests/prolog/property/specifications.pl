:- module(property_specifications,
          [ random_machine/1, machine_text/2, next_variable/2
          ]).

/** <module> Small random state machines

A machine is machine(Theme, Program, Parameters, State, Parts). Parameters and State are lists of
Variable-Values. A part is part(Role, Name, Variables, Body), where Role is axiom, invariant, initial
or operation(Inputs). The parts bound every variable whose type does not, so there are few states.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(setlog), [op(_,_,_)]).
:- use_module(cases).
:- use_module(chance).
:- use_module(changes).
:- use_module(formulas).
:- use_module(sorts).
:- use_module(spelling).
:- use_module(trees).
:- use_module(values).

random_machine(machine(Theme, Program, Parameters, State, Parts)) :-
    pick([types, types, types, typed_controls, predicates, predicates, sorts, arithmetic, compounds], Theme),
    theme(Theme, Features),
    repeat,
    several(1, 2, bounded_variable(Features), State),
    (   percent(25) -> several(1, 1, bounded_variable(Features), Parameters) ; Parameters = [] ),
    append(Parameters, State, Domains),
    pairs_keys(Domains, Variables),
    random_program(context(Features, Variables, []), Predicates),
    Context = context(Features, Variables, Predicates),
    several(2, 3, invariant(Context), Invariants),
    several(2, 3, operation(Context, State), Operations),
    initial(Context, State, Initial),
    bounds(Parameters, AxiomBody),
    bounds(State, BoundsBody),
    pairs_keys(Parameters, Constants),
    (   Parameters == [] -> Axioms = [] ; Axioms = [part(axiom, given, Constants, AxiomBody)] ),
    append([Axioms, [part(invariant, bounds, Variables, BoundsBody)|Invariants], [Initial|Operations]], Plain),
    reached(Plain, Predicates, Used),
    (   percent(50) -> one_impure(Used-Plain, Program-Parts) ; Program-Parts = Used-Plain ),
    !.

one_impure(Program0-Parts0, Program-Parts) :-
    findall(Name, member(part(invariant, Name, _, _), Parts0), [_|Invariants]),
    findall(Name, member(part(operation(_), Name, _, _), Parts0), Operations),
    append(Invariants, Operations, Names),
    pick(Names, Name),
    select(part(Role, Name, Variables, Body0), Parts0, part(Role, Name, Variables, Body), Parts),
    with_harmless_call(Program0-Body0, Program-Body).

bounded_variable(Features, Variable-Values) :-
    some_sort(context(Features, [], []), Sort),
    new_variable(Sort, Variable),
    domain(Features, Variable, Values).

domain(Features, Variable, Values) :-
    (   whole_type(Variable, All)
    ->  Values = All
    ;   random_domain(Features-4, Variable, Variable-Values)
    ).

whole_type(v(_, Sort), Values) :-
    memberchk(Sort, [colour, option, set(colour), set(option), [colour, colour]]),
    type_values(Sort, Values).

bounds(Domains, Formula) :-
    findall(Variable in listed(Values), ( member(Variable-Values, Domains), \+ whole_type(Variable, _) ), Bounds),
    conjunction(Bounds, Formula).

invariant(Context, part(invariant, Name, Variables, Body)) :-
    fresh_name(inv, Name),
    between(1, 10, _),
    between_at_random(1, 2, Depth),
    formula(Context, Depth, Formula),
    free_variables(Formula, Variables),
    Variables \== [],
    !,
    % Most formulas hold of few states, and invariants that exclude them all are preserved for nothing.
    (   percent(60), formula(Context, 0, Other), free_variables(Other, More), subtract(More, Variables, [])
    ->  Body = (Formula or Other)
    ;   Body = Formula
    ).

initial(context(_, Variables, _), State, part(initial, init, Variables, Body)) :-
    maplist(start, State, Starts),
    conjunction(Starts, Body).

start(Variable-Values, Formula) :-
    pick(Values, First),
    pick(Values, Second),
    pick([Variable = First, Variable = First, Variable in listed([First, Second])], Formula).

operation(Outer, State, part(operation(Inputs), Name, Variables, Body)) :-
    Outer = context(Features, Known, _),
    fresh_name(op, Name),
    several(0, 1, input(Features, State), Inputs),
    pairs_keys(Inputs, InputVariables),
    with_variables(InputVariables, Outer, Context),
    append(State, Inputs, Bounded),
    bounds(Bounded, Bounds),
    (   percent(60) -> formula(Context, 1, Guard) ; Guard = true ),
    pairs_keys(State, StateVariables),
    shuffled(StateVariables, [First|Others]),
    (   percent(50) -> Changed = [First] ; Changed = [First|Others] ),
    maplist(next_variable, Changed, Next),
    maplist(definition(Context, 1), Next, Effects),
    conjunction([Bounds, Guard|Effects], Body),
    append([Known, InputVariables, Next], Variables).

input(Features, State, Variable-Values) :-
    pick(State, v(_, Known)-_),
    (   Known = set(Member) -> Sort = Member ; Sort = Known ),
    new_variable(Sort, Variable),
    domain(Features, Variable, Values).

next_variable(v(Name, Sort), v(Next, Sort)) :-
    atom_concat(Name, '_', Next).

machine_text(machine(Theme, Program, Parameters, State, Parts), Text) :-
    typing(Theme, Typing),
    findall(Line, declaration(Parameters, State, Parts, Line), Lines),
    findall(predicate(Name, Sorts, [(Variables :- Body)]),
            ( member(part(_, Name, Variables, Body), Parts), maplist(arg(2), Variables, Sorts) ),
            Predicates),
    append(Predicates, Program, All),
    program_text(Typing, All, Clauses),
    with_output_to(string(Text), ( forall(member(Line, Lines), format("~s.~n", [Line])), write(Clauses) )).

declaration(Parameters, _, _, Line) :-
    Parameters \== [],
    pairs_keys(Parameters, Variables),
    text(parameters(Variables), Line).
declaration(_, State, _, Line) :-
    pairs_keys(State, Variables),
    text(variables(Variables), Line).
declaration(_, _, Parts, Line) :-
    member(part(Role, Name, _, _), Parts),
    functor(Role, Keyword, _),
    Declaration =.. [Keyword, Name],
    text(Declaration, Line).
