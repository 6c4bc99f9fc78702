:- module(setlog_negate,
          [ negate/3,                   % +Node, +Pending0, -Pending
            complement/4,               % +Node, +Free, +Pending0, -Pending
            negation_as_failure/3       % +Node, +Pending0, -Pending
          ]).

/** <module> Negating what the core cannot

Negation is pushed inward, down to a recursive call, an effect, or a variable
that is really existential. There a search decides it, which is sound once the
free variables are known, and so it waits for them.
*/

:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(calls, [negation_partner/2, pure_node/1]).
:- use_module(compile, [compile_goal/4]).
:- use_module(execute).
:- use_module(known).
:- use_module(rules, [goal_kind/2, stored_clause/6]).
:- use_module(origin, [goal_names/1]).
:- use_module(unfold, [node_formula/2, shrinking_formula/2]).
:- use_module(variables, [named/3]).
:- autoload(errors, [malformed/2, raise/3]).

%!  negate(+Node, +Pending0, -Pending) is nondet.

negate(constraint(Formula), Pending0, Pending) :-
    step(constraint(neg(Formula)), Pending0, Pending).
negate(result(_, Formula), Pending0, Pending) :-
    negate(constraint(Formula), Pending0, Pending).
negate(and(Nodes), Pending0, Pending) :-
    member(Node, Nodes),
    run(neg(Node), Pending0, Pending).
negate(or(A, B), Pending0, Pending) :-
    run(and([neg(A), neg(B)]), Pending0, Pending).
negate(neg(A), Pending0, Pending) :-
    run(A, Pending0, Pending).
negate(complement(_, A), Pending0, Pending) :-
    run(A, Pending0, Pending).
negate(ordered(A), Pending0, Pending) :-
    run(neg(A), Pending0, Pending).
negate(let(Vars, Defs, A), Pending0, Pending) :-
    step(let(Vars, Defs, neg(A)), Pending0, Pending).
negate(sets(Sets, A), Pending0, Pending) :-
    step(sets(Sets, neg(A)), Pending0, Pending).
negate(each(Name, Domain, Closure), Pending0, Pending) :-
    dual(Name, Dual),
    step(each(Dual, Domain, Closure), Pending0, Pending).
negate(meta(Goal), Pending0, Pending) :-
    (   var(Goal) -> malformed(Goal, []) ; true ),
    compile_goal(Goal, Goal, [], Node),
    run(neg(Node), Pending0, Pending).
negate(goal(Goal), Pending0, Pending) :-
    (   negation_partner(Goal, Partner)
    ->  run(goal(Partner), Pending0, Pending)
    ;   goal_kind(Goal, clauses(_, _))
    ->  refute(goal(Goal), Goal, Pending0, Pending)
    ;   \+ step(goal(Goal), [], _),
        Pending = Pending0
    ).
negate(control(How, Free, A), Pending0, Pending) :-
    (   ( How = solve ; How = delay(_) )
    ->  step(control(How, Free, neg(A)), Pending0, Pending)
    ;   refute(control(How, Free, A), Free, Pending0, Pending)
    ).
negate(locals(Who, Named, Free, A), Pending0, Pending) :-
    (   Named == []
    ->  run(neg(A), Pending0, Pending)
    ;   refute(locals(Who, Named, Free, A), Free, Pending0, Pending)
    ).
negate(prolog(Free, Closure), Pending0, Pending) :-
    refute(prolog(Free, Closure), Free, Pending0, Pending).

dual(foreach, nforeach).
dual(forall, nforeach).
dual(nforeach, foreach).
dual(exists, nexists).
dual(nexists, exists).

refute(Node, Free, Pending0, Pending) :-
    refute(neg, Node, Free, Pending0, Pending).

%!  complement(+Node, +Free, +Pending0, -Pending) is nondet.
%
%   Holds exactly where Node does not. It is not pushed inward, as `neg` is,
%   because that takes sorts, definitions and n_ predicates on trust.

complement(Node, Free, Pending0, Pending) :-
    refute(complement, Node, Free, Pending0, Pending).

refute(Kind, Node, Free, Pending0, Pending) :-
    (   known(Free)
    ->  search(Node, Free, Verdict),
        refuted(Verdict, Pending0, Pending)
    ;   negated(Kind, Node, Free, Negated),
        posted(shrinking_formula(Negated), Posted),
        (   Posted == true
        ->  Pending = Pending0
        ;   suspend(negation, known(Free), Negated, last_resort(Kind, Node, Free), Pending0, Pending)
        )
    ).

negated(Kind, Node, Free, Negated) :-
    (   Kind == complement -> Negated = complement(Free, Node) ; Negated = neg(Node) ).

%!  negation_as_failure(+Node, +Pending0, -Pending) is nondet.
%
%   Node is a locals/4 node. Unlike Prolog's \+, this does not fail just because
%   Node has a solution for some value of a variable that is used elsewhere.

negation_as_failure(Node, Pending0, Pending) :-
    Node = locals(_, _, Free, _),
    search(Node, Free, Verdict),
    (   Verdict == sometimes
    ->  suspend(negation, known(Free), control(naf, Free, Node), last_resort(naf, Node, Free),
                Pending0, Pending)
    ;   refuted(Verdict, Pending0, Pending)
    ).

% search(+Node, +Free, -Verdict): Node holds `never`, `always`, `sometimes`, or it is `unknown`.
search(Node, Free, Verdict) :-
    term_variables(Free, Variables),
    constraints_on(Variables, Before),
    findall(Found, first_solution(Node, Variables, Before, Found), Verdicts),
    (   Verdicts = [Verdict] -> true ; Verdict = never ).

first_solution(Node, Variables, Before, Verdict) :-
    once(execute(Node, Result)),
    (   Result == maybe
    ->  Verdict = unknown
    ;   constraints_on(Variables, After),
        After =@= Before
    ->  Verdict = always
    ;   Verdict = sometimes
    ).

constraints_on(Variables, Copy-Goals) :-
    copy_term(Variables, Copy, Goals).

refuted(never, Pending, Pending).
refuted(unknown, Pending, [doubt|Pending]).

last_resort(Kind, Node, Free, Pending0, Pending) :-
    negated(Kind, Node, Free, Negated),
    posted(shrinking_formula(Negated), Posted),
    (   Posted == true
    ->  Pending = Pending0
    ;   force(Free),
        search(Node, Free, Verdict),
        (   Verdict \== sometimes
        ->  refuted(Verdict, Pending0, Pending)
        ;   Kind \== neg
        ->  Pending = [doubt|Pending0]
        ;   cannot_negate(Node, Free)
        )
    ).

% For a pure formula, the core knows which variable is to blame.
cannot_negate(Node, Free) :-
    (   pure_node(Node),
        node_formula(neg(Node), Formula),
        catch(( \+ \+ step(constraint(Formula), [], _), fail ), error(setlog_negation(Who, Name), _), true)
    ->  Hint = existential
    ;   culprit(Node, Free, Who, Name),
        Hint = unknown_argument
    ),
    raise(setlog_negation(Who, Name), none, [Hint]).

culprit(goal(Goal), _, Name/Arity, Variable) :-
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
culprit(Node, Free, Who, Variable) :-
    (   Node = locals(Who, _, _, _) -> true
    ;   Node = prolog(_, _) -> Who = prolog_call/1
    ;   Who = call/1
    ),
    first_name(Free, Variable).

first_name(Term, Name) :-
    term_variables(Term, [Variable|_]),
    goal_names(Names),
    named([Variable], Names, [Name=_]).
