:- module(setlog_open_sets,
          [ open_collection/6,          % +Set, +Free, +Closure, +Effects, :Execute, -Formula
            calls_prolog/1              % +Effects
          ]).

/** <module> `{X : G}` where G has to run, and some of its other variables never get a value

G runs with those variables open. If it ends, its answers together say what G says, in constraints alone, so
the core can take the set over. That does not hold if the run depends on what is bound, as one with `!` does.
*/

:- use_module(library(apply), [foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../core', [can_only_be_set/1, decide/4, elements_set/2, post/2, residuals/2]).
:- use_module('../core/spelling', [spelled/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms', [conjunction/2, disjunction/2]).
:- use_module('../syntax/reader', [open_variables/2]).
:- use_module('../syntax/variables', [among/2, instance_of/2, other_variables/3, renamed/4]).
:- use_module('../program/options', [current_config/1, with_options/2]).
:- use_module('../program/rules', [goal_kind/2]).
:- use_module(known, [force/1]).
:- use_module(origin, [with_handles/2, with_unknowns/2]).
:- use_module(timer, [within_time/3]).

:- meta_predicate open_collection(+, +, +, +, 2, -).

% A recursion on an unknown may never end.
most_answers(1000).
most_constraints(100).                  % of one answer
patience(1000).                         % for the run, or a question about one answer, in milliseconds

%!  open_collection(+Set, +Free, +Closure, +Effects:list, :Execute, -Formula) is semidet.
%
%   Formula says that Set has the members that Closure gives, whatever values Free has. Effects are
%   the extra-logical predicates that it may reach.

open_collection(Set, Free, closure(_, Formals, Template), Effects, Execute, Formula) :-
    maplist(is_watched, Effects),
    open_variables(Free, Unknowns),
    copy_term_nat(Unknowns-Free, Open-Plain),
    instance_of(closure(Plain, Formals, Template), Member-Node),
    maplist(as_much_a_set, Unknowns, Open),
    all_answers(Execute, Node, Open, Member, Answers),
    maplist(as_case(Unknowns), Answers, Cases),
    (   maplist(one_member, Cases)
    ->  maplist(arg(1), Cases, Members),
        maplist(arg(3), Cases, Conditions),
        elements_set(Members, Listed),
        conjunction([Set = Listed|Conditions], Formula)
    ;   maplist(membership(Any), Cases, Alternatives),
        disjunction(Alternatives, Either),
        Formula = (Set = {Any : (Any = Any & Either)}),
        answerable(Formula, 1, _)
    ).

% `X is S` lists S only if that is known to be a set.
as_much_a_set(Unknown, Open) :-
    (   can_only_be_set(Unknown) -> post(set(Open), []) ; true ).

%!  calls_prolog(+Effects:list) is semidet.
%
%   One of Effects is Prolog's, and might take an unknown for a value.

calls_prolog(Effects) :-
    member(Predicate, Effects),
    is_watched(Predicate),
    !.

% These give up the run if they are shown an unknown: see with_unknowns/2.
is_watched(Name/Arity) :-
    functor(Goal, Name, Arity),
    ( Goal = prolog_call(_) -> true ; goal_kind(Goal, builtin(prolog)) ).

all_answers(Execute, Node, Open, Member, Answers) :-
    most_answers(Most),
    patience(Timeout),
    Beyond is Most + 1,
    Search = findall(Answer, limit(Beyond, answer(Execute, Node, Open, Member, Answer)), Answers),
    catch(once(within_time(Timeout, Search, Outcome)), Ball, ( gives_up(Ball) -> fail ; throw(Ball) )),
    Outcome == done,
    \+ length(Answers, Beyond).

gives_up(setlog_unknown_seen).
gives_up(error(instantiation_error, _)).
gives_up(error(setlog_negation(_, _), _)).

% A run that makes up the shape of an unknown usually has no end of shapes.
answer(Execute, Node, Open, Member, Answer) :-
    with_handles(false, with_unknowns(Open, with_options([mode(solver)], call(Execute, Node, Result)))),
    force(Member),
    (   Result == success,
        \+ ( member(Value, Open), compound(Value), \+ ground(Value) ),
        residuals(Open-Member, Constraints),
        length(Constraints, Count),
        most_constraints(Most),
        Count =< Most
    ->  copy_term_nat(answer(Open, Member, Constraints), Copy),
        spelled(Copy, Answer)
    ;   throw(setlog_unknown_seen)
    ).

% case(Member, Locals, Condition): Member is in the set for all values of Locals that satisfy Condition.
as_case(Unknowns, answer(Values, Member, Constraints), case(Member, Locals, Condition)) :-
    foldl(matched(Unknowns), Unknowns, Values, Conjuncts, Constraints),
    conjunction(Conjuncts, Condition),
    other_variables(Member-Condition, Unknowns, Locals).

matched(Unknowns, Unknown, Value) -->
    (   { var(Value), \+ among(Unknowns, Value) } -> { Value = Unknown } ; [Unknown = Value] ).

% Whatever values the constraints so far leave to the unknowns, the case gives exactly one member.
one_member(case(Member, Locals, Condition)) :-
    patience(Timeout),
    answerable('$complement'(exists(Locals, Condition)), Timeout, unsat),
    renamed(Locals, Member-Condition, _, Other-Again),
    answerable(Condition & Again & Member neq Other, Timeout, unsat).

membership(Any, case(Member, Locals, Condition), exists(Locals, Condition & Any = Member)).

answerable(Formula, Timeout, Verdict) :-
    current_config(Config),
    catch(decide('$reading'(running, Formula), Config, Timeout, Verdict), error(setlog_negation(_, _), _), fail).
