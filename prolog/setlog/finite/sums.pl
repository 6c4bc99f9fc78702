:- module(setlog_sums,
          [ sum_formula/4               % ?F, ?Set, ?Sum, -Formula
          ]).

/** <module> The sum of a function over a set
*/

:- use_module('../syntax/ops').

%!  sum_formula(?F, ?Set, ?Sum, -Formula) is det.
%
%   Formula is the meaning of set_sum(F, Set, Sum).

sum_formula(F, Set, Sum, pfun(F) & exists([Part], dres(Set, F, Part) & dom(Part, Set) & '$total'(Part, Sum))).
