:- module(setlog_examples,
          [ example/1,                  % +Vars
            least_value/3               % +Integer, +Timeout, -Least
          ]).

/** <module> Values for variables that have no bounds

Rewriting splits a copy of the constraints into cases, and the deciding engine gives witnesses for each.
*/

:- use_module('../core', [residuals/2, solve/5, witness/4]).
:- use_module('../syntax/ops').
:- autoload(domains, [domains_formula/2]).
:- autoload(library(apply), [foldl/4, maplist/2, partition/4]).
:- autoload(library(lists), [append/3, same_length/2]).
:- autoload(library(nb_set), [add_nb_set/3, empty_nb_set/1]).
:- autoload(library(occurs), [sub_term/2]).
:- autoload(library(ordsets), [ord_subset/2]).
:- autoload(library(pairs), [pairs_keys_values/3, pairs_values/2]).

%!  example(+Vars:list) is nondet.
%
%   Gives Vars values, as set_label/1 describes.

example(Vars) :-
    constraints(Vars, Formula),
    copy_term_nat(Vars-Formula, Values-Copy),
    empty_nb_set(Seen),
    solve(Copy, [solver, label], inf, Constraints, Result),
    (   Result == success,
        ground(Values)
    ->  adopt(Seen, Values, Vars)
    ;   foldl(conjoin, Constraints, true, Case),
        names(Case-Values-[]-{}, Known),
        witnesses(Case, 100, search(Values, Known, Seen, Vars))
    ).

adopt(Seen, Values, Vars) :-
    add_nb_set(Values, Seen, true),
    Vars = Values.

% With the other variables quantified, and their constraints last, the solver stops at one value for them.
constraints(Vars, exists(Others, Stated & Domains) & Vars = Vars) :-
    residuals(Vars, Constraints),
    term_variables(Vars-Constraints, Connected),
    same_length(Vars, Front),
    append(Front, Others, Connected),
    copy_term_nat(Vars-Constraints, Marked-Copies),
    maplist(=(marked), Marked),
    pairs_keys_values(Keyed, Copies, Constraints),
    partition(has_ground_key, Keyed, Own, Shared),
    append(Own, Shared, Ordered),
    pairs_values(Ordered, Goals),
    foldl(conjoin, Goals, true, Stated),
    domains_formula(Connected, Domains).

has_ground_key(Key-_) :-
    ground(Key).

conjoin(Constraint, Formula, Formula & Constraint).

% The solutions of a case that the solver does not enumerate, one by one. One with a new atom
% shows that there are infinitely many, so it is the last, unless another library rejects it.
witnesses(Case, Attempts, Search) :-
    Search = search(Pattern, Known, Seen, Vars),
    one_solution(Case, Pattern, inf, Values),
    Others = (Case & Pattern neq Values),
    names(Values, Used),
    (   ord_subset(Used, Known)
    ->  (   adopt(Seen, Values, Vars)
        ;   witnesses(Others, Attempts, Search)
        )
    ;   adopt(Seen, Values, Vars)
    *-> true
    ;   Attempts > 1
    ->  Fewer is Attempts - 1,
        witnesses(Others, Fewer, Search)
    ;   throw(error(resource_error(clpset_label), context(set_label/1, _)))
    ).

one_solution(Case, Pattern, Timeout, Values) :-
    copy_term(Case-Pattern, Goal-Copy),
    witness(Goal & Values = Copy, [], Timeout, Verdict),
    (   Verdict == maybe
    ->  throw(error(resource_error(clpset_undecided), context(set_label/1, _)))
    ;   Verdict == time_out
    ->  throw(time_limit_exceeded)
    ;   Verdict == sat
    ).

names(Term, Names) :-
    findall(Name, ( sub_term(Name, Term), atomic(Name), \+ number(Name) ), All),
    sort(All, Names).

%!  least_value(+Number, +Timeout, -Least:number) is semidet.
%
%   Least is the least value that the constraints allow. Timeout is for each step towards it.
%
%   @error clpset_no_optimum if it can go 2^64 below a value that it may have.

least_value(Number, Timeout, Least) :-
    constraints([Number], Formula),
    copy_term_nat(Number-Formula, Copy-Case),
    one_solution(Case, Copy, Timeout, Some),
    descend(Some, 1, Case-Copy-Timeout, Least).

% The step doubles while there is a solution so far below, and is 1 again once there is none.
descend(Value, Step, Search, Least) :-
    Search = Case-Number-Timeout,
    Limit is Value - Step,
    (   Step > 1 << 64
    ->  throw(error(clpset_no_optimum, context(set_label/2, _)))
    ;   (   Step > 1 -> Below = (Number =< Limit) ; Below = (Number < Value) ),
        one_solution(Case & Below, Number, Timeout, Lower)
    ->  Longer is 2 * Step,
        descend(Lower, Longer, Search, Least)
    ;   Step > 1
    ->  descend(Value, 1, Search, Least)
    ;   Least = Value
    ).

:- multifile prolog:error_message//1.

prolog:error_message(resource_error(clpset_label)) -->
    [ 'Constraints of other libraries rejected 100 values that the set constraints allow.', nl,
      'Label their variables first, or confine these to finitely many values.'
    ].
prolog:error_message(clpset_no_optimum) -->
    [ 'There is no best answer: the constraints do not bound the expression to optimise.' ].
