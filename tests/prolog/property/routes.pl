:- module(property_routes,
          [ route/1, random_route/3, load_program/1, outcome/3, point/2, limit_in_seconds/1
          ]).

/** <module> The ways to put a case to the public interface

Each gives the assignments that it found, as lists of values in the order of the domains.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(prolog_code)).
:- use_module(library(solution_sequences)).
:- use_module(library(time)).
:- use_module(library(clpset), [clpset/1, set_in/2, set_label/1, set_label/2, set_post/1, set_reify/2]).
:- use_module(library(setlog)).
:- use_module(cases).
:- use_module(chance).
:- use_module(spelling).
:- use_module(trees).
:- use_module(values).

:- meta_predicate quietly(0).

% Only keeps a fault from hanging the test.
limit_in_seconds(Seconds) :-
    (   getenv('PROPERTY_LIMIT', Text) -> atom_number(Text, Seconds) ; Seconds = 1 ).

route(one_goal).            % the domains and the formula together
route(witness).             % no domains; one ground answer
route(residue).             % no domains; the answers' constraints are solved for each assignment
route(half_open).           % the same, with domains for the variables of set sorts
route(split).               % a call for each conjunct and domain
route(bound_later).         % setlog/1, and then Prolog's =
route(connected).           % the domains come through other variables, which are constrained already
route(compiled).            % a Prolog clause that calls clpset/1, on values
route(labelled).            % posts that make no choice, and then the models

%!  random_route(+Case, -Name, -Route) is det.
random_route(Case, Name, Route) :-
    (   Case = case(compounds, _, _, _) -> Compiled = 8 ; Compiled = 1 ),
    weighted([ 6-one_goal, 2-witness, 2-half_open, 1-residue, 2-split, 2-bound_later, 2-connected, 4-labelled,
               Compiled-compiled
             ],
             Name),
    suits(Name, Case),
    !,
    details(Name, Route).
random_route(_, one_goal, one_goal(first, [])).

suits(one_goal, _) :- !.
suits(witness, Case) :- !, runs_without_values(Case).
suits(labelled, case(Theme, Program, Domains, Formula)) :-
    !,
    \+ memberchk(Theme, [controls, clppf, types, typed_controls]),
    \+ ( member(Variable-_, Domains), rebinds(Formula, Variable) ),
    \+ ( member(predicate(Name, _, Clauses), Program), ( Name == idle ; mentions(invoke(Name, _), Clauses) ) ),
    \+ ( member(Node, [naf(_), call(_), timed(_)]), mentions(Node, Program-Formula) ).
suits(Name, Case) :-
    Case = case(Theme, _, Domains, Formula),
    typing(Theme, untyped),
    Theme \== clppf,
    % Prolog would put the value in the quantifier too.
    \+ ( memberchk(Name, [compiled, split]), member(Variable-_, Domains), rebinds(Formula, Variable) ),
    (   Name == compiled -> true ; runs_without_values(Case) ),
    (   Name \== compiled, Name \== half_open, may_search_long(Case) -> percent(25) ; true ).

% An impure quantifier over an unknown set has ever more answers, which would take most of the run's time.
may_search_long(case(_, Program, Domains, Formula)) :-
    memberchk(predicate(idle, _, _), Program),
    memberchk(v(_, set(_))-_, Domains),
    mentions(_ in v(_, _), Program-Formula).

% Otherwise a recursion would not end, a naf would own the variables, or arithmetic would take them for integers.
runs_without_values(case(Theme, Program, _, Formula)) :-
    Theme \== floats,
    \+ ( member(Node, [naf(_), bun(_, _)]), mentions(Node, Program-Formula) ),
    \+ ( member(predicate(Name, _, Clauses), Program), Name \== idle, mentions(invoke(Name, _), Clauses) ).

details(one_goal, one_goal(Place, Options)) :-
    pick([first, last, bounds], Place),
    pick([[], [], [], [mode(solver)], [noirules], [int_solver(clpfd)]], Options).
details(witness, witness).
details(residue, residue).
details(half_open, half_open).
details(split, split(Order, Poster)) :- between_at_random(1, 1000, Order), pick([setlog, clpset], Poster).
details(bound_later, bound_later(Poster)) :- pick([setlog, clpset], Poster).
details(connected, connected(Poster)) :- pick([setlog, clpset], Poster).
details(compiled, compiled).
details(labelled, labelled(Way, Options)) :-
    pick([whole, apart, reified], Way),
    pick([[], [], [random(1)]], Options).

:- thread_local listening/0, warned/0.
:- multifile user:message_hook/3.

user:message_hook(_, Kind, _) :-
    listening,
    memberchk(Kind, [warning, informational]),
    (   Kind == warning, \+ warned -> assertz(warned) ; true ).

quietly(Goal) :-
    retractall(warned),
    setup_call_cleanup(assertz(listening), once(Goal), retractall(listening)).

load_program(case(Theme, Program, _, _)) :-
    typing(Theme, Typing),
    program_text(Typing, Program, Text),
    (   Typing == typed -> Checking = type_check ; Checking = notype_check ),
    (   loaded(Text)
    ->  true
    ;   retractall(loaded(_)),
        program_file(File),
        setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)),
        setlog_config([Checking]),
        quietly(setlog(consult(File, mute))),
        assertz(loaded(Text))
    ).

:- dynamic loaded/1, scratch_file/1.

program_file(File) :-
    scratch_file(File),
    !.
program_file(File) :-
    tmp_file_stream(File, Out, [extension(slog)]),
    close(Out),
    assertz(scratch_file(File)).

%!  point(+Domains, -Values) is nondet.
point([], []).
point([_-Domain|Domains], [Value|Values]) :-
    member(Value, Domain),
    point(Domains, Values).

%!  outcome(+Route, +Case, -Outcome) is det.
%
%   Outcome is all(Sure, Doubtful, Possible), one(Values), undecided(Why) or raised(Error).
outcome(Route, Case, Outcome) :-
    limit_in_seconds(Seconds),
    catch(quietly(call_with_time_limit(Seconds, answers_in_reach(Route, Case, Outcome))),
          Error,
          stopped(Error, Outcome)).

% A search over ever larger sets is cut short by a count, which is the same on every machine.
answers_in_reach(Route, Case, Outcome) :-
    (   Route = one_goal(_, _) -> Inferences = 5_000_000 ; Inferences = 100_000 ),
    call_with_inference_limit(answers(Route, Case, Found), Inferences, Result),
    (   Result == inference_limit_exceeded -> Outcome = undecided(long_search) ; Outcome = Found ).

stopped(Error, Outcome) :-
    (   Error = undecided(_) -> Outcome = Error
    ;   ( Error == time_limit_exceeded ; Error = time_limit_exceeded(_) ) -> Outcome = undecided(time_out)
    ;   Error = error(_, _) -> Outcome = raised(Error)
    ;   throw(Error)
    ).

answers(witness, case(Theme, _, Domains, Formula), Outcome) :-
    !,
    names(Domains, Names, Terms),
    (   ask(Theme, Domains, Formula, Names, [groundsol], _, Result)
    ->  (   Result \== success -> Outcome = undecided(Result)
        ;   ground(Terms), answer_value(Terms, Values) -> Outcome = one(Values)
        ;   Outcome = undecided(open_witness)
        )
    ;   Outcome = all([], [], [])
    ).
answers(Route, Case, all(Sure, Doubtful, Possible)) :-
    Most = 2000,
    findall(Result-Values, limit(Most, answer(Route, Case, Values, Result)), Answers),
    (   length(Answers, Most) -> throw(undecided(endless_answers)) ; true ),
    (   Route = labelled(_, _), \+ is_set(Answers) -> throw(error(repeated_answer, _)) ; true ),
    findall(Values, member(success-Values, Answers), Sure),
    findall(Values, member(maybe-Values, Answers), Doubtful),
    pairs_values(Answers, Possible).

answer(one_goal(Place, Options), case(Theme, _, Domains, Formula), Values, Result) :-
    names(Domains, Names, Terms),
    maplist(membership, Domains, Memberships),
    (   Place == first -> append(Memberships, [Formula], Conjuncts)
    ;   Place == last -> Conjuncts = [Formula|Memberships]
    ;   maplist(alternatives, Domains, Choices), append(Choices, [Formula], Conjuncts)
    ),
    conjunction(Conjuncts, Goal),
    ask(Theme, Domains, Goal, Names, Options, Constraints, Found),
    (   ground(Terms), answer_value(Terms, Known)
    ->  Values-Result = Known-Found
    ;   hides_types(Theme, Terms, Constraints)
    ->  solved_for_each(Domains, Terms, Constraints-Found, Values, _),
        Result = at_most
    ;   solved_for_each(Domains, Terms, Constraints-Found, Values, Result)
    ).
answer(residue, case(Theme, _, Domains, Formula), Values, Result) :-
    names(Domains, Names, Terms),
    counted(ask(Theme, Domains, Formula, Names, [], Constraints, Found)),
    solved_for_each(Domains, Terms, Constraints-Found, Values, Result).
answer(half_open, case(Theme, _, Domains, Formula), Values, Result) :-
    names(Domains, Names, Terms),
    findall(Set in listed(Sets), ( member(Set-Sets, Domains), Set = v(_, set(_)) ), Known),
    conjunction([Formula|Known], Goal),
    counted(ask(Theme, Domains, Goal, Names, [], Constraints, Found)),
    solved_for_each(Domains, Terms, Constraints-Found, Values, Result).
answer(split(Order, Poster), case(Theme, _, Domains, Formula), Values, Result) :-
    names(Domains, Names, Terms),
    maplist(membership, Domains, Memberships),
    conjuncts(Formula, Conjuncts),
    append(Conjuncts, Memberships, Parts),
    map_list_to_pairs(rank(Order), Parts, Ranked),
    keysort(Ranked, Sorted),
    pairs_values(Sorted, Ordered),
    counted(maplist(post(Theme, Poster, Names), Ordered)),
    bound(Domains, Terms, Values, Result).
answer(bound_later(Poster), case(Theme, _, Domains, Formula), Values, Result) :-
    names(Domains, Names, Terms),
    counted(post(Theme, Poster, Names, Formula)),
    bound(Domains, Terms, Values, Result).
answer(connected(Poster), case(Theme, _, Domains, Formula), Values, Result) :-
    names(Domains, Names, Terms),
    maplist(member_of_unknown(Poster), Terms, Sets),
    counted(post(Theme, setlog, Names, Formula)),
    maplist(reveal(Theme, Names), Domains, Sets),
    bound(Domains, Terms, Values, Result).
answer(compiled, case(_, _, Domains, Formula), Values, Result) :-
    names(Domains, Names, Terms),
    append(Names, _, Open),
    spelled(Formula, Open, Goal),
    expand_goal(property_routes:clpset(Goal), Compiled),
    point(Domains, Values),
    spelled(Values, _, Terms),
    once(Compiled),
    certainty(Result).
answer(labelled(Way, Options), case(Theme, _, Domains, Formula), Values, success) :-
    names(Domains, Names, Terms),
    maplist(alternatives, Domains, Bounds),
    append(Names, _, Open),
    spelled([Formula|Bounds], Open, Goals),
    % Arithmetic that is posted alone takes its variables for integers.
    (   Theme == floats -> post_quietly(whole, Goals) ; post_quietly(Way, Goals) ),
    (   Options == [] -> set_label(Terms) ; set_label(Options, Terms) ),
    answer_value(Terms, Values).

post_quietly(whole, Goals) :- conjunction(Goals, Goal), set_post(Goal).
post_quietly(apart, Goals) :- maplist(set_post, Goals).
post_quietly(reified, [Goal|Bounds]) :- set_reify(Goal, Truth), maplist(set_post, Bounds), Truth = 1.

names(Domains, Names, Terms) :-
    maplist(name_of, Domains, Names, Terms).

name_of(v(Name, _)-_, Name=Term, Term).

membership(Variable-Values, Variable in listed(Values)).

% A set is left open for longer if only its members are bounded.
alternatives(Variable-Values, Formula) :-
    (   findall(Member, ( member(listed(Members), Values), member(Member, Members) ), All),
        forall(member(Value, Values), Value = listed(_)),
        set_of(All, listed(Union)),
        length(Union, Size),
        Size =< 3
    ->  Formula = subset(Variable, listed(Union))
    ;   membership(Variable-Values, Formula)
    ).

rank(Order, Part, Rank) :-
    variant_sha1(Order-Part, Rank).

% Stops a goal that has ever more answers, none of which need lead to an assignment.
counted(Goal) :-
    call_nth(Goal, Count),
    (   Count > 40 -> throw(undecided(endless_answers)) ; true ).

ask(Theme, Domains, Formula, Names, Options0, Constraints, Result) :-
    (   Theme == clppf -> Options = [dialect(clppf)|Options0] ; Options = Options0 ),
    (   typing(Theme, typed)
    ->  findall(dec(v(Name, Sort), Sort), member(v(Name, Sort)-_, Domains), Declarations),
        append(Declarations, [Formula], Conjuncts),
        conjunction(Conjuncts, Declared),
        text(Declared, Text),
        setlog_str(Text, Names, inf, Constraints, Result, Options)
    ;   append(Names, _, Open),
        spelled(Formula, Open, Goal),
        setlog(Goal, inf, Constraints, Result, Options)
    ).

% By now a member may be bound to what looks like syntax, so each set gets its tail, as docs/clpset.md advises.
post(Theme, Poster, Names, Formula) :-
    append(Names, _, Open),
    (   ground_member(Names) -> with_tails(Formula, Safe) ; Safe = Formula ),
    spelled(Safe, Open, Goal),
    call(Poster, Goal),
    spelling_is_safe(Theme, Names).

% docs/clpset.md: a set that is returned with a variable as its last member cannot take such a member.
spelling_is_safe(Theme, Names) :-
    (   Theme == compounds, open_last_member(Names) -> throw(undecided(open_last_member)) ; true ).

open_last_member(Term) :-
    sub_term(Set, Term),
    nonvar(Set),
    Set = {Inside},
    comma_list(Inside, Items),
    last(Items, Last),
    var(Last).

ground_member(Names) :-
    member(_=Term, Names),
    compound(Term),
    !.

with_tails(Tree, Tree) :- atomic(Tree), !.
with_tails(listed([Item|Items]), listed(Safe, listed([]))) :- !, with_tails([Item|Items], Safe).
with_tails(Tree, Safe) :-
    Tree =.. [Name|Parts],
    maplist(with_tails, Parts, SafeParts),
    Safe =.. [Name|SafeParts].

member_of_unknown(clpset, Term, Set) :- set_in(Term, Set).
member_of_unknown(setlog, Term, Set) :- setlog(Term in Set).

reveal(Theme, Names, _-Values, Set) :-
    spelled(listed(Values), _, Known),
    setlog(Set = Known),
    spelling_is_safe(Theme, Names).

% docs/types.md: an answer does not restate the types of its new variables.
hides_types(Theme, Terms, Constraints) :-
    typing(Theme, typed),
    term_variables(Terms, Asked),
    term_variables(Terms-Constraints, All),
    All \== Asked.

% Only the constraints of a `success` are promised to imply the goal.
solved_for_each(Domains, Terms, Constraints-Found, Values, Result) :-
    point(Domains, Values),
    spelled(Values, _, Known),
    conjunction([Terms = Known|Constraints], Goal),
    once(setlog(Goal, inf, _, Solved, [])),
    (   Found == success -> Result = Solved ; Result = Found ).

bound(Domains, Terms, Values, Result) :-
    point(Domains, Values),
    spelled(Values, _, Known),
    \+ \+ ( mentions_set(Terms) -> setlog(Terms = Known) ; Terms = Known ),
    certainty(Result).

% Prolog's = compares the spellings of sets.
mentions_set(Term) :-
    compound(Term),
    (   functor(Term, Name, _), memberchk(Name, [{}, int, cp, ris]) -> true ; arg(_, Term, Part), mentions_set(Part) ).

certainty(Result) :-
    (   warned -> Result = maybe ; Result = success ).
