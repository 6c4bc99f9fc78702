:- module(setlog_messages, []).

/** <module> The text of the front end's errors and warnings
*/

:- use_module(library(lists), [append/3, member/2]).
:- use_module(vocabulary, [constraint/2, usual_name/2]).

:- multifile prolog:message//1.

prolog:message(error(Formal, Context)) -->
    { subsumes_term(setlog(_, _), Context),
      Context = setlog(Place, Hints),
      is_list(Hints)
    },
    place(Place),
    formal(Formal, Hints),
    hints(Hints),
    (   { Formal = setlog_refused(Problem) } -> hints([Problem]) ; [] ),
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
own(setlog_refused(Problem)) --> problem(Problem).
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
hint(infix(Word)) -->
    (   hint(spelling(Word))
    ->  []
    ;   { ( usual_name(Word, Name) -> true ; Name = Word ),
          constraint(Name, Arity),
          \+ current_op(_, xfx, setlog_syntax:Name),
          memberchk(Arity-Arguments, [2-'A,B', 3-'A,B,Result'])
        },
        [ 'Write ~w(~w): `~w` is no operator.'-[Name, Arguments, Word] ]
    ).
hint(primed(Name)) --> [ 'A name cannot end in a prime: the next state of ~w is ~w_.'-[Name, Name] ].
hint(quote_file) --> [ 'Put the file name in quotes, as in consult(''shop.slog'').' ].
hint(quote_file(Name)) --> [ 'Put the file name in quotes: ''~w''.'-[Name] ].
hint(built_in(Name/Arity)) --> [ 'It cannot be a fact of ~q/~w, since the built-in wins.'-[Name, Arity] ].
hint(old_declaration) --> [ 'dec_type/2 is now called def_type/2.' ].
hint(stray) --> [ 'Is there a full stop too many before it, or is a `:-` missing?' ].
hint(stray_fact) --> [ 'Should the full stop before it be `&`? If it is a fact, name its unused variables `_`.' ].
hint(saved_command) --> [ 'To run such a file, give it as input: setlog SPEC < FILE' ].
hint(declaration_as_directive) --> [ 'Write it as a fact, without `:-`.' ].
hint(alike([One, Other])) --> [ 'Are ~w and ~w meant to be one variable?'-[One, Other] ].
hint(constraints(Text)) --> [ 'Operations on sets are constraints, not functions. Write ~w'-[Text] ].
hint(braces(Text)) --> [ 'A set is written in braces: ~w'-[Text] ].
hint(atom) --> [ 'A variable starts with a capital letter, and the empty set is {}.' ].
hint(set) --> [ 'Write a set as {a,b}, {a/Rest}, int(1,3) or cp(A,B).' ].
hint(pair(Text)) --> [ 'A pair is written ~w'-[Text] ].
hint(pair) --> [ 'Pairs are written [1,2]; round brackets only group.' ].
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
spelling('/=', '`neq`').
spelling('not in', '`nin`').
spelling(notin, '`nin`').
spelling(and, '`&`').
spelling('AND', '`&`').
spelling('OR', '`or`').
spelling('IN', '`in`').
spelling(/\, '`&` between formulas, or inters(A,B,Result) of sets,').
spelling(\/, '`or` between formulas, or un(A,B,Result) of sets,').
spelling('..', 'int(Low,High), as in int(1,3),').
spelling(==>, '`implies`').
spelling(<=>, '(P implies Q) & (Q implies P)').
spelling(iff, '(P implies Q) & (Q implies P)').
spelling(exit, '`halt`').
spelling(quit, '`halt`').
spelling('\u2208', '`in`').
spelling('\u2209', '`nin`').
spelling('\u2227', '`&`').
spelling('\u2228', '`or`').
spelling('\u00ac', '`neg`').
spelling('\u21d2', '`implies`').
spelling('\u2260', '`neq`').
spelling('\u2264', '`=<`').
spelling('\u2265', '`>=`').
spelling('\u222a', 'un(A,B,Result)').
spelling('\u2229', 'inters(A,B,Result)').
spelling('\u2286', 'subset(A,B)').
spelling('\u2205', '`{}`').
spelling('\u2200', 'foreach(X in A, Formula)').
spelling('\u2203', 'exists(X in A, Formula)').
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

problem(stray) --> [ 'This is a formula, not a clause' ].
problem(stray_fact) --> [ 'This reads as a fact, but looks like the end of the clause before it' ].
problem(saved_command) --> [ 'This is a scenario or a command for the prompt, not a clause' ].
problem(old_declaration) --> [ 'This declares no type' ].
problem(declaration_as_directive) --> [ 'This directive declares nothing' ].

warning(maybe(Lines)) -->
    { atomic_list_concat(Lines, '\n', Why) },
    [ 'This answer may have no solution: its constraints could not be shown satisfiable', nl, '~w'-[Why] ].
warning(time_out) -->
    [ 'The goal timed out: this is no answer' ].
warning(directive_failed(Text)) -->
    [ 'The directive ~w failed'-[Text] ].
warning(unknown_in_directive(Predicate, Hints)) -->
    own(existence_error(procedure, Predicate)),
    [ ', so this directive is skipped' ],
    hints(Hints).
warning(reviewed(Problem, Hints)) -->
    problem(Problem),
    (   { memberchk(Problem, [stray, saved_command]) } -> [ ', and is ignored' ] ; [] ),
    hints(Hints),
    hints([Problem]).
warning(singletons(Names, Alike)) -->
    [ 'Singleton variables: ~w'-[Names] ],
    { findall(alike(Pair), member(Pair, Alike), Hints) },
    hints(Hints).
warning(slip(Kind, Term, Goal, Advice)) -->
    { memberchk(Kind-Verdict, [ not_a_set-'is never a set', not_a_pair-'is never a pair',
                                unevaluated-'is only a term, and is not computed' ]) },
    [ '~w ~w'-[Term, Verdict] ],
    hints([goal(Goal), Advice]).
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
