:- module(setlog_options,
          [ execution_option/1,         % @Term
            option_name/1,              % ?Name/Arity
            option_goal/1,              % +Goal
            run_option_goal/2,          % +Goal, +Lasting
            set_option/1,               % +Option
            reset_options/0,
            saved_options/1,            % -Saved
            restore_options/1,          % +Saved
            with_options/2,             % +Options, :Goal
            setting/2,                  % ?Key, ?Value
            current_config/1,           % -Config
            current_strategy/1,         % -Strategy
            time_limit/2,               % +Timeout, -Ms
            attempts/2                  % +Options, -OptionLists
          ]).

/** <module> Execution options

Settings are shared by all threads. with_options/2 overrides some of them for
one goal, in a backtrackable global variable. Both keep the core's
configuration ready made, since every goal asks for it.
*/

:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/2]).
:- autoload(library(error), [must_be/2]).
:- autoload('../syntax/errors', [raise/3]).
:- autoload('../syntax/likeness', [near/2]).

:- meta_predicate with_options(+, 0).

:- dynamic shared/2, shared_config/1.

default(mode, prover([])).
default(int_solver, clpq).
default(strategy, cfirst).
default(dialect, setlog).
default(trace, none).
default(timeout, 60000).
default(path, '.').
default(prover_all_strategies,
        [all, [subset_unify, comp_fe, un_fe, oplus_fe, ran_fe, noirules, strategy(ordered)]]).
default(Key, Value) :-
    switch(Key, _, Value).

% switch(?On, ?Off, ?Default): the option On is also the name of the setting.
switch(groundsol, nogroundsol, false).
switch(type_check, notype_check, false).
switch(label, nolabel, true).
switch(fix_size, nofix_size, false).
switch(show_min, noshow_min, false).
switch(choose, nochoose, true).
switch(irules, noirules, true).
switch(neq_elim, noneq_elim, true).
switch(ran_elim, noran_elim, true).
switch(comp_elim, nocomp_elim, true).
switch(final, nofinal, false).

% Choices among {log}'s rewrite rules, which mean nothing to this solver.
rule_choice(subset_unify).
rule_choice(un_fe).
rule_choice(comp_fe).
rule_choice(oplus_fe).
rule_choice(ran_fe).

% assignment(+Option, -Assignment) is semidet: Key-Value for a valid option.
assignment(Option, Assignment) :-
    atom(Option),
    !,
    (   switch(Option, _, _) -> Assignment = Option-true
    ;   switch(Key, Option, _) -> Assignment = Key-false
    ;   Option == notrace -> Assignment = trace-none
    ;   rule_choice(Option) -> Assignment = rule_choice-Option
    ).
assignment(Option, Key-Value) :-
    compound(Option),
    ground(Option),
    compound_name_arguments(Option, Key, [Argument]),
    value(Key, Argument, Value),
    !.

value(mode, solver, solver).
value(mode, prover, prover([])).
value(mode, prover(Options), prover(Options)) :- option_list(Options).
value(int_solver, Solver, Solver) :- memberchk(Solver, [clpq, clpfd]).
value(strategy, Strategy, Strategy) :- memberchk(Strategy, [cfirst, ordered]).
value(strategy, cfirst(Early), cfirst(Early)) :- is_list(Early).
value(dialect, Dialect, Dialect) :- memberchk(Dialect, [setlog, clppf]).
value(trace, What, What) :- memberchk(What, [sat, irules]).
value(timeout, Ms, Ms) :- integer(Ms), Ms > 0.
value(path, Directory, Directory) :- ( atom(Directory) ; string(Directory) ).
value(prover_all_strategies, [Which, Options], [Which, Options]) :-
    memberchk(Which, [all, all_single]),
    option_list(Options).

option_list(Options) :-
    is_list(Options),
    maplist(execution_option, Options).

checked_assignment(strategy(Strategy), strategy-Strategy) :-
    nonvar(Strategy),
    Strategy = cfirst(Early),           % may list goals such as write(_)
    is_list(Early),
    !.
checked_assignment(Option, Assignment) :-
    (   assignment(Option, Assignment)
    ->  true
    ;   unknown_option(Option)
    ).

unknown_option(Option) :-
    (   var(Option)
    ->  raise(instantiation_error, none, [unbound_option])
    ;   callable(Option),
        functor(Option, Name, Arity),
        option_name(Name/Arity)
    ->  raise(domain_error(setlog_option, Option), none, [values(Name)])
    ;   callable(Option),
        functor(Option, Name, _),
        setof(Other/Arity, ( option_name(Other/Arity), near(Name, Other) ), Nears)
    ->  raise(domain_error(setlog_option, Option), none, [did_you_mean(Nears)])
    ;   raise(domain_error(setlog_option, Option), none, [])
    ).

%!  execution_option(@Term) is semidet.

execution_option(Term) :-
    assignment(Term, _).

%!  option_name(?Predicate) is nondet.

option_name(Name/0) :-
    ( switch(Name, _, _) ; switch(_, Name, _) ; Name = notrace ; rule_choice(Name) ).
option_name(Name/1) :-
    member(Name, [mode, int_solver, strategy, dialect, trace, timeout, prover_all_strategies]).

%!  option_goal(+Goal) is semidet.
%
%   Goal sets or asks for a setting, though perhaps with a wrong value.

option_goal(Goal) :-
    functor(Goal, Name, Arity),
    once(option_name(Name/Arity)).

%!  run_option_goal(+Goal, +Lasting:boolean) is det.
%
%   Unless Lasting, an option ends with the enclosing with_options/2.

run_option_goal(Goal, Lasting) :-
    (   compound(Goal),
        compound_name_arguments(Goal, Key, [Value]),
        var(Value)
    ->  setting(Key, Value)
    ;   Lasting == true
    ->  set_option(Goal)
    ;   hold_options([Goal])
    ).

%!  set_option(+Option) is det.
%
%   Option holds from now on, in every thread.

set_option(Option) :-
    checked_assignment(Option, Key-Value),
    with_mutex(setlog_options, share(Key, Value)),
    (   nb_current('$setlog_options', scope(Overrides0, _))
    ->  exclude(assigns(Key), Overrides0, Overrides),
        enter_scope(Overrides)
    ;   true
    ).

assigns(Key, Key-_).

share(Key, Value) :-
    replace(shared(Key, _), shared(Key, Value)),
    share_config.

share_config :-
    config([], Config),
    replace(shared_config(_), shared_config(Config)).

% The new clause goes first, so that other threads always find one.
replace(Pattern, Fact) :-
    findall(Old, clause(Pattern, true, Old), Olds),
    asserta(Fact),
    maplist(erase, Olds).

%!  reset_options is det.
%!  saved_options(-Saved) is det.
%!  restore_options(+Saved) is det.

reset_options :-
    restore_options([]).

saved_options(Saved) :-
    findall(Key-Value, shared(Key, Value), Saved).

restore_options(Saved) :-
    with_mutex(setlog_options,
               ( retractall(shared(_, _)),
                 forall(member(Key-Value, Saved), assertz(shared(Key, Value))),
                 share_config
               )).

%!  with_options(+Options:list, :Goal) is nondet.
%
%   Options hold in this thread while Goal runs, on backtracking too.

with_options(Options, Goal) :-
    (   nb_current('$setlog_options', Outer) -> true ; Outer = none ),
    hold_options(Options),
    call(Goal),
    (   Outer = scope(Overrides, _)
    ->  enter_scope(Overrides)
    ;   b_setval('$setlog_options', none)
    ).

hold_options(Options) :-
    (   Options == []
    ->  true
    ;   overrides(Overrides0),
        add_overrides(Options, Overrides0, Overrides),
        enter_scope(Overrides)
    ).

add_overrides(Options, Overrides0, Overrides) :-
    (   is_list(Options) -> true ; must_be(list, Options) ),
    foldl(add_override, Options, Overrides0, Overrides).

add_override(Option, Overrides, [Assignment|Overrides]) :-
    checked_assignment(Option, Assignment).

enter_scope(Overrides) :-
    config(Overrides, Config),
    b_setval('$setlog_options', scope(Overrides, Config)).

overrides(Overrides) :-
    (   nb_current('$setlog_options', scope(Overrides0, _))
    ->  Overrides = Overrides0
    ;   Overrides = []
    ).

%!  setting(+Key, ?Value) is semidet.
%!  setting(-Key, ?Value) is nondet.

setting(Key, Value) :-
    (   var(Key) -> default(Key, _) ; true ),
    overrides(Overrides),
    setting(Overrides, Key, Value).

setting(Overrides, Key, Value) :-
    (   memberchk(Key-Found, Overrides) -> true
    ;   shared(Key, Found) -> true
    ;   default(Key, Found) -> true
    ),
    Value = Found.

%!  current_strategy(-Strategy) is det.

current_strategy(Strategy) :-
    overrides(Overrides),
    (   prover_option(Overrides, strategy(Chosen))
    ->  Strategy = Chosen
    ;   setting(Overrides, strategy, Strategy)
    ).

prover_option(Overrides, Option) :-
    setting(Overrides, mode, prover(Options)),
    memberchk(Option, Options).

%!  current_config(-Config:list) is det.
%
%   The settings in force, as the core takes them.

current_config(Config) :-
    (   nb_current('$setlog_options', scope(_, Found)) -> true
    ;   shared_config(Found) -> true
    ),
    Config = Found.

shared_config([]).

config(Overrides, Config) :-
    findall(Item, config_item(Overrides, Item), Config).

config_item(O, solver) :- setting(O, mode, solver).
config_item(O, groundsol) :- setting(O, groundsol, true).
config_item(O, label) :- setting(O, int_solver, clpfd), setting(O, label, true).
config_item(O, fix_size) :- setting(O, fix_size, true).
config_item(O, show_min) :- setting(O, show_min, true).
config_item(O, quiet) :- setting(O, choose, false).
config_item(O, noirules) :- once(( setting(O, irules, false) ; prover_option(O, noirules) )).
config_item(O, trace(What)) :- setting(O, trace, What), What \== none.
config_item(O, clppf) :- setting(O, dialect, clppf).

%!  time_limit(+Timeout, -Ms) is det.
%
%   Ms is a whole number or `inf`. The Timeout `default` is that of timeout/1.

time_limit(Timeout, Ms) :-
    (   Timeout == default
    ->  setting(timeout, Ms)
    ;   ( Timeout == inf ; Timeout == infinite ; float(Timeout), Timeout =:= inf )
    ->  Ms = inf
    ;   number(Timeout), Timeout >= 0
    ->  Ms is ceiling(Timeout)
    ;   must_be(nonneg, Timeout)
    ).

%!  attempts(+Options, -OptionLists:list) is det.
%
%   The option lists to try in turn while the goal times out. Options is a
%   list, try(Lists) or tryp(Lists). A list that differs from an earlier one
%   only in how it tunes {log}'s search is left out.

attempts(Options, Attempts) :-
    (   nonvar(Options),
        ( Options = try(Lists) ; Options = tryp(Lists) )
    ->  (   ( Lists == prover_all ; Lists == prover_all_single ; Lists == [] )
        ->  Attempts = [[]]
        ;   must_be(list, Lists),
            foldl(add_attempt, Lists, [], Kept),
            findall(List, member(_-List, Kept), Attempts)
        )
    ;   Attempts = [Options]
    ).

add_attempt(Options, Kept0, Kept) :-
    overrides(Outer),
    add_overrides(Options, Outer, Overrides),
    config(Overrides, Config),
    exclude(==(noirules), Config, Meaning),
    (   memberchk(Meaning-_, Kept0)
    ->  Kept = Kept0
    ;   append(Kept0, [Meaning-Options], Kept)
    ).
