:- module(setlog_label,
          [ set_label/1,                % +Term
            set_label/2,                % :Options, +Term
            set_count/2                 % +Term, -Count
          ]).

/** <module> Ground solutions

The solver finds values without binding anything, so that variables outside the term stay free. It
knows nothing of dif/2 or freeze/2, and of library(clpfd) only the domains; those have their say
when the values are unified with the real variables.
*/

:- use_module('../core', [ connected_variables/2, model_count/3, model_event/5, post/2,
                          solve_deferred/1, take_values/2
                        ]).
:- autoload(library(aggregate), [aggregate_all/3]).
:- autoload(library(apply), [foldl/4]).
:- autoload(library(solution_sequences), [distinct/2]).
:- autoload(domains, [domains_formula/2, has_other_constraints/1, label_domains/1]).
:- autoload(examples, [example/1, least_value/3]).
:- autoload(label_options, [label_options/2]).

:- meta_predicate set_label(:, +).

%!  set_label(+Term) is nondet.
%
%   Gives the variables of Term ground values that the constraints allow, each combination once.
%   If there are finitely many, all are enumerated. Otherwise it gives examples, with new atoms
%   such as `n0` for what is left open; those of an unbounded integer never end.
%
%   ```
%   ?- set_subset(S, {a,b,c}), size(S, 2), set_label(S).
%   S = {a,b} ;
%   S = {a,c} ;
%   S = {b,c}.
%   ```
%
%   @error resource_error(clpset_label) if other libraries reject 100 values for what is left open.

set_label(Term) :-
    solve_deferred(Term),
    term_variables(Term, Vars),
    shared(Vars, Shared),
    (   Shared == [] -> true ; label_domains(Shared), label(Shared) ),
    label(Vars).

% Another library constrains these, and may bind other variables once they have values.
shared([], []).
shared([Var|Vars], Shared) :-
    (   is_shared(Var) -> Shared = [Var|Rest] ; Shared = Rest ),
    shared(Vars, Rest).

is_shared(Var) :-
    has_other_attributes(Var),
    has_other_constraints(Var).

has_other_attributes(Var) :-
    get_attrs(Var, Attributes),
    Attributes \= att(setlog_core, _, []).

label(Term) :-
    term_variables(Term, Vars),
    (   Vars == []
    ->  true
    ;   domains(Vars, Domains),
        model_event(Domains, label(Vars, [], none), inf, Targets, Event),
        (   Event = answer(Values) -> take_values(Values, Targets) ; example(Vars) )
    ).

domains(Vars, Formula) :-
    connected_variables(Vars, Connected),
    (   '$member'(Var, Connected),
        has_other_attributes(Var)
    ->  domains_formula(Connected, Formula)
    ;   Formula = true
    ).

%!  set_label(:Options:list, +Term) is nondet.
%
%   As set_label/1, in the order that Options ask for:
%
%     - min(Expression), max(Expression)
%       The answers with the best value of an expression come first. Its variables are labelled
%       too. Of several, the first counts most.
%     - random(Seed)
%       A random order, which is the same for the same integer.
%     - on_better(Goal)
%       Calls Goal with each solution that is better than those before, on the way to the first answer.
%     - time_limit(Seconds)
%       If it passes before the first answer, the best solution so far is the only one.
%     - status(Status)
%       Status is `optimal` if no later answer is better, or `time_out` if that was not shown.
%
%   ```
%   ?- set_subset(S, {2,3,5,7}), size(S, 2), sum(S, N), set_label([max(N)], S).
%   S = {5,7}, N = 12 ;
%   S = {3,7}, N = 10 .
%   ```
%
%   @error time_limit_exceeded if the limit passes before there is any solution.

set_label(Options, Term) :-
    label_options(Options, options(Expressions, Seed, Report, Ms, Status)),
    solve_deferred(Term-Expressions),
    costs(Expressions, Costs),
    term_variables(Term-Expressions, Own),
    Search = search(Own-Costs, Report, best(none)),
    term_variables(Own-Costs, Vars),
    term_variables(Costs, Open),
    domains(Vars, Domains),
    model_event(Domains, label(Vars, Open, Seed), Ms, Targets, Event),
    event(Event, Targets, Search, Ms, Found),
    Status = Found.

costs([], []).
costs([Expression|Expressions], [Cost|Costs]) :-
    post(Cost is Expression, [closed_only, quiet]),
    costs(Expressions, Costs).

event(answer(Values), Targets, _, _, optimal) :-
    take_values(Values, Targets).
event(better(Values), Targets, search(_, Report, Best), _, _) :-
    take_values(Values, Targets),
    nb_setarg(1, Best, Values),
    call(Report),
    !,
    fail.
event(time_out, Targets, search(_, _, best(Values)), _, time_out) :-
    (   Values == none -> throw(time_limit_exceeded) ; take_values(Values, Targets) ).
event(unbounded, _, search(Own-Costs, _, _), Ms, optimal) :-
    least_first(Costs, Ms),
    set_label(Own).

least_first([], _).
least_first([Cost|Costs], Ms) :-
    (   var(Cost)
    ->  least_value(Cost, Ms, Least),
        (   post(Cost =:= Least, [closed_only, quiet]),
            least_first(Costs, Ms)
        ;   post(Cost > Least, [closed_only, quiet]),
            least_first([Cost|Costs], Ms)
        )
    ;   least_first(Costs, Ms)
    ).

%!  set_count(+Term, -Count:integer) is det.
%
%   Count is the number of answers of set_label(Term). It binds nothing else.
%
%   @error clpset_unbounded if the constraints give a variable of Term no bound.

set_count(Term, Count) :-
    term_variables(Term, Vars),
    (   \+ \+ solve_deferred(Vars),
        group_counts(Vars, Counts),
        \+ memberchk(0, Counts)
    ->  foldl(multiply, Counts, 1, Product)
    ;   Product = 0
    ),
    Count = Product.

multiply(unbounded, _, _) :-
    !,
    throw(error(clpset_unbounded, context(set_count/2, _))).
multiply(Count, Earlier, Product) :-
    Product is Earlier * Count.

% Groups that no constraint connects are counted apart, unless another library may connect them.
group_counts([], []).
group_counts([Var|Vars], Counts) :-
    connected_variables([Var|Vars], Connected),
    (   '$member'(Other, Connected),
        has_other_attributes(Other)
    ->  shared_count([Var|Vars], Connected, Count),
        Counts = [Count]
    ;   own_counts([Var|Vars], Counts)
    ).

own_counts([], []).
own_counts([Var|Vars], [Count|Counts]) :-
    connected_variables(Var, Group),
    without(Vars, Group, Rest),
    without([Var|Vars], Rest, Own),
    model_count(true, Own, Count),
    own_counts(Rest, Counts).

without(Vars, Others, Rest) :-
    term_variables(Others-Vars, All),
    '$append'(Others, Rest, All).

shared_count(Vars, Connected, Count) :-
    domains(Vars, Domains),
    (   shared(Connected, [])
    ->  model_count(Domains, Vars, Count)
    ;   once(model_event(Domains, label(Vars, [], none), inf, _, First)),
        First == unbounded
    ->  Count = unbounded
    ;   aggregate_all(count, distinct(Vars, set_label(Vars)), Count)
    ).

:- multifile prolog:error_message//1.

prolog:error_message(clpset_unbounded) -->
    [ 'The constraints leave a variable without a bound, or with one too large to count within.', nl,
      'Confine it, as in set_subset(S, int(1,9)).'
    ].
prolog:error_message(resource_error(clpset_undecided)) -->
    [ 'No solution was found, but the constraints could not be refuted either.' ].
