:- module(clpset_label,
          [ set_label/1                 % +Term
          ]).

/** <module> Ground solutions

The solver finds values for a copy of the set constraints, so that variables outside the term stay
free. It knows nothing of dif/2 or freeze/2, and of library(clpfd) only the domains; those have
their say when the values are unified with the real variables.
*/

:- use_module('../setlog/core', [residuals/2, solve/5, witness/4]).
:- use_module('../setlog/syntax/ops').
:- autoload(library(apply), [foldl/4, include/3, maplist/2, partition/4]).
:- autoload(library(clpfd), [fd_dom/2, fd_size/2, indomain/1]).
:- autoload(library(lists), [append/3, same_length/2]).
:- autoload(library(nb_set), [add_nb_set/3, empty_nb_set/1]).
:- autoload(library(occurs), [sub_term/2]).
:- autoload(library(ordsets), [ord_subset/2]).
:- autoload(library(pairs), [pairs_keys_values/3, pairs_values/2]).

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
    term_variables(Term, Vars),
    include(shared, Vars, Shared),
    maplist(label_finite_domain, Shared),
    label(Shared),
    label(Vars).

% Another library constrains Var, and may bind other variables once it has a value.
shared(Var) :-
    get_attrs(Var, Attributes),
    Attributes \= att(setlog_core, _, []).

label_finite_domain(Var) :-
    (   get_attr(Var, clpfd, _),
        fd_size(Var, Size),
        integer(Size)
    ->  indomain(Var)
    ;   true
    ).

label(Term) :-
    term_variables(Term, Vars),
    (   Vars == []
    ->  true
    ;   constraints(Vars, Formula),
        copy_term_nat(Vars-Formula, Values-Copy),
        empty_nb_set(Seen),
        solve(Copy, [solver, label], inf, Constraints, Result),
        (   Result == success,
            ground(Values)
        ->  adopt(Seen, Values, Vars)
        ;   foldl(conjoin, Constraints, true, Case),
            names(Case-Values-[]-{}, Known),
            witnesses(Case, 100, search(Values, Known, Seen, Vars))
        )
    ).

adopt(Seen, Values, Vars) :-
    add_nb_set(Values, Seen, true),
    Vars = Values.

% With the other variables quantified, and their constraints last, the solver stops at one value for them.
constraints(Vars, exists(Others, Formula) & Vars = Vars) :-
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
    foldl(conjoin_domain, Connected, Stated, Formula).

has_ground_key(Key-_) :-
    ground(Key).

conjoin(Constraint, Formula, Formula & Constraint).

conjoin_domain(Var, Formula0, Formula) :-
    (   get_attr(Var, clpfd, _)
    ->  fd_dom(Var, Domain),
        domain_formula(Domain, Var, Within),
        Formula = (Formula0 & integer(Var) & Within)
    ;   Formula = Formula0
    ).

domain_formula(Left \/ Right, X, InLeft or InRight) :-
    !,
    domain_formula(Left, X, InLeft),
    domain_formula(Right, X, InRight).
domain_formula('..'(Low, High), X, Above & Below) :-
    !,
    (   Low == inf -> Above = true ; Above = (X >= Low) ),
    (   High == sup -> Below = true ; Below = (X =< High) ).
domain_formula(Value, X, X = Value).

% The solutions of a case that the solver does not enumerate, one by one. One with a new atom
% shows that there are infinitely many, so it is the last, unless another library rejects it.
witnesses(Case, Attempts, Search) :-
    Search = search(Pattern, Known, Seen, Vars),
    one_solution(Case, Pattern, Values),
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

one_solution(Case, Pattern, Values) :-
    copy_term(Case-Pattern, Goal-Copy),
    witness(Goal & Values = Copy, [], inf, Verdict),
    (   Verdict == maybe
    ->  throw(error(resource_error(clpset_undecided), context(set_label/1, _)))
    ;   Verdict == sat
    ).

names(Term, Names) :-
    findall(Name, ( sub_term(Name, Term), atomic(Name), \+ number(Name) ), All),
    sort(All, Names).

:- multifile prolog:error_message//1.

prolog:error_message(resource_error(clpset_label)) -->
    [ 'Constraints of other libraries rejected 100 values that the set constraints allow.', nl,
      'Label their variables first, or confine these to finitely many values.'
    ].
prolog:error_message(resource_error(clpset_undecided)) -->
    [ 'No solution was found, but the constraints could not be refuted either.' ].
