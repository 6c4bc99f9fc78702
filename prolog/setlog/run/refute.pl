:- module(setlog_refute,
          [ refutation/5,               % +Node, +Inputs, +Otherwise, +Undecided, -Task
            negation_as_failure/2,      % +Node, -Task
            search/4                    % :Execute, +Node, +Inputs, -Verdict
          ]).

/** <module> Showing by a search that a goal has no solution

That decides a negation once the goal's inputs are known, and so it waits for them.
*/

:- use_module(library(lists), [nth1/3]).
:- use_module('../core', [lower/3]).
:- use_module('../syntax/variables', [named/3]).
:- use_module('../program/calls', [pure_node/1]).
:- use_module('../program/formula', [node_formula/3]).
:- use_module('../program/options', [current_config/1]).
:- use_module('../program/rules', [goal_kind/2, stored_clause/6]).
:- use_module('../program/unfold', [called_goal/2, shrunk_call/2]).
:- use_module(known).
:- use_module(origin, [current_reading/1, goal_names/1]).
:- autoload('../syntax/errors', [raise/3]).

:- meta_predicate search(2, +, +, -).

%!  refutation(+Node, +Inputs, +Otherwise, +Undecided, -Task) is det.
%
%   Task is a node that holds exactly where Node does not. If the goal ends and Inputs are still open,
%   it runs the node Otherwise. If that is `none`, Undecided tells what to make of it:
%
%     - `doubt`: the answer is `maybe`
%     - `holds`: the negation is known to hold
%     - error(Culprit), `general_set`: an error. Culprit is local(Predicate, Name) or `none`.

refutation(Node, Inputs, Otherwise, Undecided, task(Inputs, setlog_refute:refute(Case))) :-
    Case = case(Node, Inputs, Otherwise, Undecided).

:- public refute/3, refute_at_last/3, fail_to_prove/4.

refute(Case, Execute, Actions) :-
    Case = case(Node, Inputs, _, _),
    (   is_builtin(Node)
    ->  \+ call(Execute, Node, _),
        Actions = []
    ;   known(Inputs)
    ->  search(Execute, Node, Inputs, Verdict),
        refuted(Verdict, Actions)
    ;   shrunk_complement(Node, Complement)
    ->  Actions = [run(Complement)]
    ;   waiting(task(Inputs, setlog_refute:refute(Case)), Case, Actions)
    ).

is_builtin(goal(Goal)) :-
    \+ goal_kind(Goal, clauses(_, _)).

waiting(Again, Case, [wait(negation, setlog_known:known(Inputs), Again, LastResort)]) :-
    arg(2, Case, Inputs),
    LastResort = task(Inputs, setlog_refute:refute_at_last(Case)).

shrunk_complement(Node, constraint(Complement)) :-
    called_goal(Node, _),
    shrunk_call(Node, Shrunk),
    current_reading(Reading),
    current_config(Config),
    node_formula(complement(Shrunk), Reading, Formula),
    lower(Formula, Config, plan(post(Complement), _)).

refute_at_last(case(Node, Inputs, Otherwise, Undecided), Execute, Actions) :-
    (   shrunk_complement(Node, Complement)
    ->  Actions = [run(Complement)]
    ;   force(Inputs),
        search(Execute, Node, Inputs, Verdict),
        (   Otherwise \== none, memberchk(Verdict, [sometimes, unknown])
        ->  Actions = [run(Otherwise)]
        ;   Verdict == sometimes
        ->  undecided(Undecided, Node, Inputs, Actions)
        ;   refuted(Verdict, Actions)
        )
    ).

refuted(never, []).
refuted(unknown, [doubt]).

undecided(doubt, _, _, [doubt]).
undecided(holds, _, _, []).
undecided(general_set, _, _, _) :-
    raise(instantiation_error, none, [open_general_set]).
undecided(error(Culprit), Node, Inputs, _) :-
    (   Culprit = local(Who, Name),
        pure_node(Node)
    ->  Hint = existential
    ;   culprit(Culprit, Node, Inputs, Who, Name),
        Hint = unknown_argument
    ),
    raise(setlog_negation(Who, Name), none, [Hint]).

culprit(_, Node, _, Name/Arity, Variable) :-
    called_goal(Node, Goal),
    !,
    Goal =.. [Name|Arguments],
    length(Arguments, Arity),
    once(( nth1(Index, Arguments, Argument), \+ known(Argument) )),
    functor(Head, Name, Arity),
    (   stored_clause(_, _, Head, _, Names, _),
        arg(Index, Head, Parameter),
        named([Parameter], Names, [Variable=_]),
        Variable \== '_'
    ->  true
    ;   first_name(Argument, Variable)
    ).
culprit(Culprit, Node, Inputs, Who, Variable) :-
    (   ( Culprit = local(Who, _) ; Node = locals(Who, _, _) ) -> true
    ;   Node = prolog(_, _) -> Who = prolog_call/1
    ;   Who = call/1
    ),
    first_name(Inputs, Variable).

first_name(Term, Name) :-
    term_variables(Term, [Variable|_]),
    goal_names(Names),
    named([Variable], Names, [Name=_]).

%!  negation_as_failure(+Node, -Task) is det.
%
%   Unlike Prolog's \+, Task does not fail just because Node has a solution for some value of a
%   variable that is used elsewhere.

negation_as_failure(Node, task(Inputs, setlog_refute:fail_to_prove(Node, Inputs))) :-
    node_inputs(Node, Inputs).

fail_to_prove(Node, Inputs, Execute, Actions) :-
    search(Execute, Node, Inputs, Verdict),
    (   Verdict == sometimes
    ->  Again = task(Inputs, setlog_refute:fail_to_prove(Node, Inputs)),
        (   pure_node(Node) -> Otherwise = complement(Node) ; Otherwise = none ),
        waiting(Again, case(Node, Inputs, Otherwise, doubt), Actions)
    ;   refuted(Verdict, Actions)
    ).

%!  search(:Execute, +Node, +Inputs, -Verdict) is det.
%
%   Node holds `never`, `always` or `sometimes`, or that is `unknown`.

search(Execute, Node, Inputs, Verdict) :-
    term_variables(Inputs, Variables),
    constraints_on(Variables, Before),
    findall(Found, first_solution(Execute, Node, Variables, Before, Found), Verdicts),
    (   Verdicts = [First] -> Verdict = First ; Verdict = never ).

first_solution(Execute, Node, Variables, Before, Verdict) :-
    once(call(Execute, Node, Result)),
    (   Result == maybe
    ->  Verdict = unknown
    ;   constraints_on(Variables, After),
        After =@= Before
    ->  Verdict = always
    ;   Verdict = sometimes
    ).

constraints_on(Variables, Copy-Goals) :-
    copy_term(Variables, Copy, Goals).
