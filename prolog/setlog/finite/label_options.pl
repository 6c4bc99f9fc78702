:- module(setlog_label_options,
          [ label_options/2             % :Options, -Read
          ]).

/** <module> The options of set_label/2
*/

:- autoload(library(error), [domain_error/2, must_be/2]).
:- autoload(library(lists), [member/2]).

%!  label_options(:Options:list, -Read) is det.
%
%   Read is options(Costs, Seed, Report, Ms, Status), where Costs are the expressions to make small.
%   Of an option that is given twice, the first holds.

label_options(Module:Options, options(Costs, Seed, Report, Ms, Status)) :-
    (   is_list(Options),
        \+ ( member(Option, Options), var(Option) )
    ->  true
    ;   throw(error(type_error(list_of_options, Options), context(set_label/2, 'the options come first')))
    ),
    costs(Options, Costs),
    (   memberchk(random(Given), Options) -> Seed is Given mod (1 << 62) ; Seed = none ),
    (   memberchk(on_better(Goal), Options) -> Report = Module:Goal ; Report = true ),
    (   memberchk(time_limit(Seconds), Options) -> Ms is Seconds * 1000.0 ; Ms = inf ),
    ignore(memberchk(status(Status), Options)).

costs([], []).
costs([Option|Options], Costs) :-
    (   option_costs(Option, Costs, Rest) -> true ; domain_error(set_label_option, Option) ),
    costs(Options, Rest).

option_costs(min(Expression), [Expression|Costs], Costs).
option_costs(max(Expression), [-Expression|Costs], Costs).
option_costs(random(Seed), Costs, Costs) :- must_be(integer, Seed).
option_costs(on_better(Goal), Costs, Costs) :- must_be(callable, Goal).
option_costs(time_limit(Seconds), Costs, Costs) :- must_be(between(0.0, 1.0e15), Seconds).
option_costs(status(_), Costs, Costs).
