:- module(setlog_domains,
          [ is_finite_domain/1,         % +Var
            domains_formula/2,          % +Vars, -Formula
            has_other_constraints/1,    % +Var
            label_domains/1             % +Vars
          ]).

/** <module> What labelling knows of other libraries: the domains of library(clpfd)
*/

:- use_module('../syntax/ops').
:- autoload(library(apply), [foldl/4, include/3, maplist/2]).
:- autoload(library(clpfd), [fd_degree/2, fd_dom/2, fd_size/2, indomain/1]).

%!  is_finite_domain(+Var) is semidet.

is_finite_domain(Var) :-
    get_attr(Var, clpfd, _).

%!  has_other_constraints(+Var) is semidet.
%
%   Another library constrains Var by more than a domain that is shared.

has_other_constraints(Var) :-
    get_attrs(Var, Attributes),
    \+ (   only_modules(Attributes, [setlog_core, setlog_sharing, clpset_tables, clpfd]),
           (   get_attr(Var, clpfd, _)
           ->  get_attr(Var, setlog_sharing, _), fd_degree(Var, 1)
           ;   true
           )
       ).

only_modules([], _).
only_modules(att(Module, _, Attributes), Modules) :-
    memberchk(Module, Modules),
    only_modules(Attributes, Modules).

%!  label_domains(+Vars:list) is nondet.
%
%   Gives a value to each of Vars that has a finite domain.

label_domains(Vars) :-
    maplist(label_domain, Vars).

label_domain(Var) :-
    (   is_finite_domain(Var),
        fd_size(Var, Size),
        integer(Size)
    ->  indomain(Var)
    ;   true
    ).

%!  domains_formula(+Vars:list, -Formula) is det.
%
%   Formula says that each of Vars is in its domain, if it has one.

domains_formula(Vars, Formula) :-
    include(is_finite_domain, Vars, Integers),
    foldl(conjoin_domain, Integers, true, Formula).

conjoin_domain(Var, Formula, Formula & integer(Var) & Within) :-
    fd_dom(Var, Domain),
    domain_formula(Domain, Var, Within).

domain_formula(Left \/ Right, X, InLeft or InRight) :-
    !,
    domain_formula(Left, X, InLeft),
    domain_formula(Right, X, InRight).
domain_formula('..'(Low, High), X, Above & Below) :-
    !,
    (   Low == inf -> Above = true ; Above = (X >= Low) ),
    (   High == sup -> Below = true ; Below = (X =< High) ).
domain_formula(Value, X, X = Value).
