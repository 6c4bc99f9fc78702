:- module(setlog_messages, []).

/** <module> The text of the front end's errors and warnings
*/

:- use_module(library(lists), [append/3]).

:- multifile prolog:message//1.

prolog:message(error(Formal, Context)) -->
    { subsumes_term(setlog(_, _), Context),
      Context = setlog(Place, Hints),
      is_list(Hints)
    },
    place(Place),
    formal(Formal, Hints),
    hints(Hints),
    (   { memberchk(also(Others), Hints) } -> others(Others, 9) ; [] ).
prolog:message(error(setlog_negation(Who, Variable), Context)) -->
    { var(Context) },                   % straight from the core
    own(setlog_negation(Who, Variable)).
prolog:message(setlog_warning(Warning, Place)) -->
    place(Place),
    warning(Warning).

place(place(goal, Line, Column)) --> !, [ 'line ~w, column ~w: '-[Line, Column] ].
place(place(File, Line, Column)) --> !, [ '~w:~w:~w: '-[File, Line, Column] ].
place(_) --> [].

formal(Formal, Hints) -->
    (   own(Formal)
    ->  []
    ;   { ignore(memberchk(context(Context), Hints)) },
        prolog:translate_message(error(Formal, Context))
    ).

own(existence_error(procedure, Name/2)) -->
    { memberchk(Name, [',', ;]) },
    [ '`~w` is not a connective of {log}'-[Name] ].
own(existence_error(procedure, Name/Arity)) --> [ 'Unknown predicate ~q/~w'-[Name, Arity] ].
own(existence_error(source_sink, Name)) --> [ 'File ~w does not exist'-[Name] ].
own(domain_error(setlog_option, Option)) --> [ 'Unknown option ~q'-[Option] ].
own(domain_error(formula, Goal)) --> { functor(Goal, Name, Arity) }, [ 'Ill-formed ~q/~w'-[Name, Arity] ].
own(type_error(formula, _)) --> [ 'A formula was expected' ].
own(type_error(clause_head, _)) --> [ 'This cannot be the head of a clause' ].
own(setlog_negation(Name/Arity, Variable)) -->
    (   { Variable == '_' }
    ->  [ 'Cannot negate ~q/~w soundly, because of an unnamed variable'-[Name, Arity] ]
    ;   [ 'Cannot negate ~q/~w soundly, because of its variable ~w'-[Name, Arity, Variable] ]
    ).

others([], _) --> !.
others(Errors, 0) --> !, { length(Errors, Count) }, [ nl, 'and ~D more'-[Count] ].
others([Error|Errors], Room) -->
    [nl],
    prolog:message(Error),
    { Left is Room - 1 },
    others(Errors, Left).

hints([]) --> [].
hints([Hint|Hints]) -->
    (   [nl, '    '], hint(Hint) -> [] ; [] ),
    hints(Hints).

hint(goal(Text)) --> [ 'in: ~w'-[Text] ].
hint(line(Line, Column)) -->
    { split_string(Line, "\t", "", Parts),
      atomic_list_concat(Parts, ' ', Shown),
      Before is Column - 1
    },
    [ '~w'-[Shown], nl, '    ~*c^'-[Before, 0' ] ].
hint(did_you_mean(Predicates)) --> [ 'Did you mean ' ], alternatives(Predicates), [ '?' ].
hint(spelling(Wrong)) --> { spelling(Wrong, Right) }, [ 'Write ~w in place of `~w`.'-[Right, Wrong] ].
hint(form(Name)) --> { form(Name, Form) }, [ 'Write it as ~w.'-[Form] ].
hint(values(Name)) --> { values(Name, Values) }, [ '~w/1 takes ~w.'-[Name, Values] ].
hint(looked_in(Directories)) -->
    { atomic_list_concat(Directories, ' and ', Text) },
    [ 'Looked in ~w.'-[Text] ].
hint(prolog_predicate) --> [ 'Prolog has such a predicate: call it with prolog_call/1.' ].
hint(head) --> [ 'Is a `:-` missing, or is there a full stop too many?' ].
hint(unbound_goal) --> [ 'A variable stands where a goal should be.' ].
hint(unbound_option) --> [ 'A variable stands where an option should be.' ].
hint(existential) -->
    [ 'Nothing determines it. Bound it with exists(X in Set, ...), or define the negation as an n_ predicate.' ].
hint(unknown_argument) -->
    [ 'It has no value, and the negated goal is recursive or impure. Give it one, or define an n_ predicate.' ].
hint(open_member) -->
    [ 'An intensional set with a recursive or impure formula has a member that is not ground.' ].
hint(open_general_set) -->
    [ '{X : G} with a recursive or impure G needs values for the other variables of G.' ].

alternatives(Predicates) -->
    { append(Front, [Last], Predicates) },
    !,
    (   { Front == [] } -> [] ; listed(Front), [ ' or ' ] ),
    listed([Last]).

listed([Name/Arity|Predicates]) -->
    [ '~q/~w'-[Name, Arity] ],
    (   { Predicates == [] } -> [] ; [ ', ' ], listed(Predicates) ).

spelling(',', '`&`').
spelling(&&, '`&`').
spelling(;, '`or`').
spelling('||', '`or`').
spelling(<=, '`=<`').
spelling('!=', '`neq` (or `=\\=` between arithmetic expressions)').
spelling(<>, '`neq`').
spelling(\=, '`neq`').
spelling(\+, '`neg` or `naf`').
spelling(not, '`neg` or `naf`').
spelling(->, '`implies`').
spelling(=>, '`implies`').
spelling(!, '`Goal!`, which keeps the first answer of Goal,').

form(let, 'let([Variables], Definitions, Formula)') :- !.
form(forall, 'forall(X in Set, Formula)') :- !.
form(Name, Form) :-
    format(atom(Form), '~w(X in Set, Formula) or ~w(X in Set, [Parameters], Formula, Definitions)',
           [Name, Name]).

values(mode, 'solver, prover or prover(ListOfOptions)').
values(int_solver, 'clpq or clpfd').
values(strategy, 'cfirst, ordered or cfirst(ListOfPredicates)').
values(dialect, 'clppf or setlog').
values(trace, 'sat or irules').
values(timeout, 'a positive number of milliseconds').
values(prover_all_strategies, '[all, ListOfOptions] or [all_single, ListOfOptions]').

warning(maybe(Lines)) -->
    { atomic_list_concat(Lines, '\n', Why) },
    [ 'This answer may have no solution: its constraints could not be shown satisfiable', nl, '~w'-[Why] ].
warning(time_out) -->
    [ 'The goal timed out: this is no answer' ].
warning(directive_failed(Text)) -->
    [ 'The directive ~w failed'-[Text] ].
warning(forgotten_let(Name)) -->
    [ '~w occurs only under `neg`, which then holds if any one value of ~w makes it hold.'-[Name, Name], nl,
      '    If no value should satisfy the formula, write neg(exists([~w], ...)), or use let/3'-[Name]
    ].
warning(idle_disequation(Text)) -->
    [ '~w always holds: `neq` compares terms, and an integer is never an expression.'-[Text], nl,
      '    To compare values, write `=\\=`'
    ].
warning(builtin_wins(Name/Arity)) -->
    [ '~q/~w is built in. The built-in wins, and this clause is ignored'-[Name, Arity] ].
warning(clause_wins(Name/Arity)) -->
    [ '~q/~w is built in. Your definition wins, and hides the built-in'-[Name, Arity] ].
warning(hides_library(Name/Arity)) -->
    [ '~q/~w is in a library too. Your definition wins, and hides the library''s'-[Name, Arity] ].
