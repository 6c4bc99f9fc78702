:- module(setlog_review,
          [ reviewed_items/4,           % +Items0, +File, +Tier, -Items
            strictly/1                  % :Goal
          ]).

/** <module> What a file holds that was not meant as a clause, or not as it is written

`consult` warns, leaves out what cannot be a clause, and loads the rest. What is to be proved of a file
is refused if a full stop has cut a clause in two, since half an operation proves wrong things.
*/

:- use_module(library(lists), [member/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/items', [can_be_head/1, directive_goal/2]).
:- use_module('../syntax/vocabulary', [constraint/2, language_goal/1]).
:- use_module(builtins, [builtin/2, declaration/2]).
:- use_module(options, [option_name/1]).
:- use_module(misfits, [warn_of_misfits/3]).
:- autoload('../syntax/errors', [goal_hint/3, raise/3, raise_in_item/2, warn/2]).
:- autoload(singletons, [warn_of_singletons/3]).

:- meta_predicate strictly(0).
:- thread_local strict/0.

%!  strictly(:Goal) is semidet.
%
%   While Goal runs, a stray clause is an error.

strictly(Goal) :-
    setup_call_cleanup(asserta(strict, Reference), once(Goal), erase(Reference)).

%!  reviewed_items(+Items0:list, +File, +Tier, -Items:list) is det.
%
%   Items are those of Items0 that are to be loaded.

reviewed_items(Items0, File, Tier, Items) :-
    (   member(item(Term, _, _, _), Items0), is_scenario(Term) -> Saved = true ; Saved = false ),
    review(Items0, none, file(File, Tier, Saved, Items0), Items).

review([], _, _, []).
review([Item|Items0], Previous, File, Items) :-
    catch(review_item(Item, Previous, File, Items, Rest),
          error(Formal, Context),
          raise_in_item(error(Formal, Context), Item)),
    review(Items0, Item, File, Rest).

review_item(Item, Previous, File, Items, Rest) :-
    Item = item(Term, Names, Place, _),
    (   unfit(Item, File, Problem)
    ->  report(Problem, Item),
        Items = Rest
    ;   Items = [Item|Rest],
        (   doubtful(Item, Previous, Problem)
        ->  report(Problem, Item)
        ;   Names \== [],
            \+ memberchk(Term, [(:- _), (?- _)]),
            \+ is_declaration(Term),
            term_singletons(Term, [_|_])
        ->  File = file(Path, Tier, _, All),
            warn_of_singletons(Item, Path-Tier, All)
        ;   true
        ),
        (   memberchk(Term, [(_ :- Body), (:- Body), (?- Body)]) -> warn_of_misfits(Body, Names, Place) ; true )
    ).

% A library may restate a constraint, and then gets the loader's warning.
unfit(item(Term, _, _, _), file(_, Tier, Saved, _), Problem) :-
    (   nonvar(Term), Term = (Head :- _)
    ->  \+ can_be_head(Head),
        Problem = stray
    ;   \+ can_be_head(Term)
    ->  Problem = stray
    ;   functor(Term, Name, Arity),
        language_goal(Term)
    ->  \+ ( Tier == library, constraint(Name, Arity) ),
        Problem = stray
    ;   Saved == true,
        is_command(Term),
        Problem = saved_command
    ).

is_scenario(Term) :-
    nonvar(Term),
    Term = >>(_, _).

is_command(Term) :-
    \+ is_declaration(Term),
    functor(Term, Name, Arity),
    (   builtin(Term, Class) -> Class \== prolog ; once(option_name(Name/Arity)) ).

is_declaration(Term) :-
    functor(Term, Name, Arity),
    declaration(Name/Arity, _).

doubtful(Item, Previous, Problem) :-
    Item = item(Term, _, _, _),
    (   Term = dec_type(Name, _)
    ->  atom(Name),
        Problem = old_declaration
    ;   Term = (:- _)
    ->  directive_goal(Item, Goal),
        functor(Goal, Name, Arity),
        declaration(Name/Arity, machine),
        strict,
        Problem = declaration_as_directive
    ;   continues(Item, Previous),
        Problem = stray_fact
    ).

% A last conjunct that calls a predicate is left as a fact of it, which would make it true of anything.
continues(item(Fact, Names, place(_, _, Column), _), item(Rule, RuleNames, place(_, _, RuleColumn), _)) :-
    Names \== [],
    Column > RuleColumn,
    subsumes_term((_ :- _), Rule),
    Fact \= (_ :- _),
    \+ is_declaration(Fact),
    Rule = (Head :- _),
    \+ ( callable(Head), functor(Head, Name, Arity), functor(Fact, Name, Arity) ),
    term_singletons(Fact, Singletons),
    member(Shared = Variable, Names),
    member(Singleton, Singletons),
    Singleton == Variable,
    \+ sub_atom(Shared, 0, _, _, '_'),
    memberchk(Shared = _, RuleNames).

report(Problem, item(Term, Names, Place, _)) :-
    goal_hint(Term, Names, Shown),
    (   strict,
        memberchk(Problem, [stray, stray_fact, declaration_as_directive])
    ->  raise(setlog_refused(Problem), Place, [Shown])
    ;   callable(Term),
        functor(Term, Name, Arity),
        constraint(Name, Arity)
    ->  warn(reviewed(Problem, [Shown, built_in(Name/Arity)]), Place)
    ;   warn(reviewed(Problem, [Shown]), Place)
    ).
