/*  Random recursive programs must do the same compiled and interpreted: the same answers in the same
    order, output and errors, and no choice point more. For a long run:

        swipl -f none -p library=prolog -g 'check_programs(1,20000,Tally),print(Tally)' -t halt \
            tests/prolog/property/programs.pl
*/
:- module(property_programs, [check_programs/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module(library(clpset), [set_handle/2, set_list/2]).
:- use_module(library(setlog)).
:- use_module(chance).

%!  check_programs(+First, +Count, -Tally:list(pair)) is det.
%
%   Tally counts the seeds that are `answered`, `failed`, `raised`, `undecided` and `different`.
check_programs(First, Count, Tally) :-
    load_lazy_parts,
    Last is First + Count - 1,
    numlist(First, Last, Seeds),
    maplist(check_program, Seeds, Verdicts),
    msort(Verdicts, Sorted),
    clumped(Sorted, Tally).

% A limit that struck while a file was being autoloaded would leave it half loaded.
load_lazy_parts :-
    set_prolog_flag(autoload, false),
    set_prolog_flag(autoload, true).

check_program(Seed, Verdict) :-
    start_chance(program(Seed)),
    once(random_program(Shape, Sorts, Clauses)),
    pick([[], [], [], [mode(solver)]], Options),
    setlog(abolish),
    maplist(setlog_clause, Clauses),
    % Most goals fail, and those with answers tell more.
    once(( between(1, 6, Attempt),
           once(random_goal(Shape, Sorts, Goal)),
           behaviour(false, Goal, Options, Expected),
           ( Expected = ran([_|_], _, _) ; Attempt =:= 6 )
         )),
    (   Expected = ran(Answers, _, Last)
    ->  behaviour(true, Goal, Options, Found),
        (   Found = ran(_, _, Ours), ( Last == true -> Ours == true ; true ),
            \+ \+ ( Expected = ran(A, Text, _), Found = ran(B, Text, _), A =@= B )
        ->  kind(Answers, Verdict)
        ;   Verdict = different,
            format("~nseed ~d, ~q~n", [Seed, Options]),
            forall(member(Term, [Clauses, Goal, Expected, Found]), show(Term))
        )
    ;   Verdict = undecided
    ).

kind(raised(_), raised).
kind([], failed).
kind([_|_], answered).

show(Term) :-
    \+ \+ ( numbervars(Term, 0, _), format("  ~W~n", [Term, [quoted(true), numbervars(true), module(setlog)]]) ).

% A search that is too long is cut short by a count, which is the same on every machine.
behaviour(Compile, Goal, Options, Behaviour) :-
    create_prolog_flag(setlog_compile, Compile, [type(atom)]),
    (   Compile == true -> Inferences-Ms = 5_000_000-60_000 ; Inferences-Ms = 60_000-2000 ),
    Ended = ended(false),
    call_with_inference_limit(
        with_output_to(string(Text),
                       catch(findall(Answer, limit(8, answer(Goal, Ms, Options, Ended, Answer)), Answers),
                             error(Formal, _),
                             Answers = raised(Formal))),
        Inferences, Result),
    (   ( Result == inference_limit_exceeded ; is_list(Answers), member(_-_-Doubt, Answers), Doubt \== success )
    ->  Behaviour = undecided
    ;   arg(1, Ended, Last),
        Behaviour = ran(Answers, Text, Last)
    ).

answer(Goal, Ms, Options, Ended, Variables-Constraints-Result) :-
    term_variables(Goal, Variables),
    call_cleanup(setlog(Goal, Ms, Constraints, Result, Options), Last = true),
    (   Last == true -> nb_setarg(1, Ended, true) ; true ).

% A pool has the variables of a clause, as Sort-Variable.
random_program(choice, [], [(Head :- Choice & Others & item(1, [1]))|Helpers]) :-
    percent(35),
    !,
    pick([ (Set = {X/Rest} & X nin Rest)-[set-Rest], (Set = {X/Rest})-[set-Rest], (X in Set)-[] ], Choice-Left),
    append([int-X, int-X|Left], [set-Set, set-Other, rel-Relation], Pool0),
    constraint(Pool0, Pool1, First),
    (   percent(30) -> constraint(Pool1, _, Second), Others = (First & Second) ; Others = First ),
    term_variables(X-Left-Others, Variables),
    exclude(among([Set, Other, Relation]), Variables, Shown),
    Head = p(Set, Other, Relation, Shown),
    helpers(Helpers).
random_program(Shape, Sorts, [Base, Step|Helpers]) :-
    several(1, 3, any_sort, Sorts),
    pick([count, list, set, set, pairs, loose_set], Shape),
    base_clause(Shape, Sorts, Base),
    step_clause(Shape, Sorts, Step),
    helpers(Helpers).

among(Variables, Variable) :-
    member(Other, Variables),
    Other == Variable.

% The program of a choice shows the order of its answers, so the sets overlap.
random_goal(choice, _, p(Set, Other, Relation, _)) :-
    !,
    several(2, 4, small_value(int), Members),
    several(1, 3, small_value(int), Others),
    maplist(set_list, [Set, Other], [Members, Others]),
    pick([{[2,1],[1,3],[2,2]}, {[1,2]}, {[0,3],[2,0],[3,1]}], Relation).
random_goal(Shape, Sorts, Goal) :-
    control_value(Shape, First),
    maplist(argument, Sorts, Arguments),
    Call =.. [p, First|Arguments],
    (   percent(10), pairs_keys_values(Pool, Sorts, Arguments), constraint(Pool, _, Before)
    ->  Goal = (Before & Call)
    ;   Goal = Call
    ).

any_sort(Sort) :-
    pick([int, int, set, set, set, rel, any], Sort).

helpers([ (larger(A, B, A) :- A >= B), (larger(A, B, B) :- A =< B),
          (added(X, S, {X/S}) :- X nin S),
          (item(X, [X|_]) :- true), (item(X, [_|Xs]) :- item(X, Xs))
        ]).

base_clause(Shape, Sorts, (Head :- Body)) :-
    memberchk(Shape-First, [count-0, list-[], _-{}]),
    foldl(head_argument(45), Sorts, Arguments, [], Pool),
    Head =.. [p, First|Arguments],
    (   percent(70) -> Body = true ; constraint(Pool, _, Body) ).

step_clause(Shape, Sorts, (Head :- Body)) :-
    descent(Shape, First, Smaller, Guard, Pool0),
    foldl(head_argument(8), Sorts, Arguments, Pool0, Pool1),
    Head =.. [p, First|Arguments],
    steps(Pool1, Pool2, Before),
    foldl(passed, Sorts, Passed, Pool2, Pool3),
    Call =.. [p, Smaller|Passed],
    steps(Pool3, _, After),
    (   percent(10), constraint(Pool2, _, Test) -> Recursion = (Test or Call) ; Recursion = Call ),
    Body = (Guard & Before & Recursion & After).

descent(count, N, M, N > 0 & M is N - 1, [int-N, int-M]).
descent(list, [X|Xs], Xs, true, [int-X, any-Xs]).
descent(set, {X/Rest}, Rest, X nin Rest, [int-X, set-Rest]).
descent(pairs, {[X,Y]/Rest}, Rest, [X,Y] nin Rest, [int-X, int-Y, rel-Rest]).
descent(loose_set, {X/Rest}, Smaller, diff(Rest, {X}, Smaller), [int-X, set-Rest]).

control_value(count, N) :- pick([0, 1, 2, 3, 20], N).
control_value(list, Xs) :- pick([3, 3, 3, 24], Most), several(1, Most, value(int), Xs).
control_value(set, Set) :- value(set, Set).
control_value(loose_set, Set) :- value(set, Set).
control_value(pairs, Set) :- value(rel, Set).

head_argument(Constants, Sort, Argument, Pool0, Pool) :-
    (   percent(Constants)
    ->  Pool = Pool0,
        (   percent(50), variable(Pool0, Sort, Known) -> Argument = Known ; small_value(Sort, Argument) )
    ;   Sort == set, percent(30)
    ->  term(Pool0, int, Member),
        Argument = {Member/Tail},
        Pool = [tail-Tail|Pool0]
    ;   Sort == any, percent(40)
    ->  any_sort(Inner),
        term(Pool0, Inner, Item),
        Argument = [Item|Tail],
        Pool = [any-Tail|Pool0]
    ;   Pool = [Sort-Argument|Pool0]
    ).

passed(Sort, Argument, Pool0, Pool) :-
    (   Sort == set, selectchk(tail-Tail, Pool0, Others) -> Argument = Tail, Pool = [set-Tail|Others]
    ;   percent(25) -> Pool = [Sort-Argument|Pool0]
    ;   term(Pool0, Sort, Argument), Pool = Pool0
    ).

steps(Pool0, Pool, Formula) :-
    (   percent(45)
    ->  Formula = true, Pool = Pool0
    ;   (   percent(12) -> effect(Pool0, First), Pool1 = Pool0 ; constraint(Pool0, Pool1, First) ),
        steps(Pool1, Pool, Rest),
        Formula = (First & Rest)
    ).

effect(Pool, Effect) :-
    any_sort(Sort),
    term(Pool, Sort, Term),
    constraint(Pool, _, Test),
    pick([ (ground(Term) & write(Term) or true)!, prolog_call(( ground(Term) -> print(Term) ; true )),
           Test!, naf Test, item(Term, [1, {}, 2]), delay(Test, ground(Term))
         ],
         Effect).

% An argument out(Sort) is often a new variable.
signature(Constraint) :-
    pick([ in(int) > in(int), in(int) =< in(int), in(int) =\= in(int) + 1, in(int) neq in(int),
           out(int) is in(int) + in(int), out(int) is in(int) * 2 - in(int), out(int) is in(int) mod in(int),
           out(int) is in(int) div 2, out(int) is in(int) / 2, out(int) = in(int), out(set) = in(set),
           out(any) = in(any), out(any) = f(in(int), in(set)), in(any) = f(out(int), out(set)),
           in(any) = [out(any)|out(any)], in(any) neq in(any), in(set) neq in(set),
           out(set) = {in(int)/in(set)}, in(set) = {out(int)/out(set)}, out(set) = {in(int)/out(set)},
           out(int) in in(set), in(int) in in(set), in(int) nin in(set), [in(int), out(int)] in in(rel),
           [out(int), out(int)] in in(rel), subset(in(set), in(set)), disj(in(set), in(set)),
           un(in(set), in(set), out(set)), un(in(set), {in(int)}, out(set)), diff(in(set), {in(int)}, out(set)),
           inters(in(set), in(set), out(set)), size(in(set), out(int)), smin(in(set), out(int)),
           smax(in(set), out(int)), dom(in(rel), out(set)), rimg(in(rel), {in(int)}, out(set)),
           oplus(in(rel), {[in(int), in(int)]}, out(rel)), apply(in(rel), in(int), out(int)),
           dares({in(int)}, in(rel), out(rel)), pfun(in(rel)), integer(in(any)), set(in(any)),
           larger(in(int), in(int), out(int)), added(in(int), in(set), out(set)),
           (in(int) < 2 or in(int) in in(set)), neg(in(int) in in(set)), neg(in(any) = in(any)),
           neg(in(int) =< in(int)), neg(subset(in(set), in(set)))
         ],
         Constraint).

constraint(Pool0, Pool, Constraint) :-
    signature(Signature),
    filled(Pool0, Signature, Constraint, Pool0, Pool).

filled(Known, Signature, Term, Pool0, Pool) :-
    (   Signature = out(Sort), percent(55)
    ->  Pool = [Sort-Term|Pool0]
    ;   ( Signature = in(Sort) ; Signature = out(Sort) )
    ->  (   variable(Known, Sort, Term) -> true ; small_value(Sort, Term) ),
        Pool = Pool0
    ;   Signature =.. [Name|Parts],
        foldl(filled(Known), Parts, Terms, Pool0, Pool),
        Term =.. [Name|Terms]
    ).

term(Pool, Sort, Term) :-
    (   variable(Pool, Sort, Variable) -> Term = Variable ; small_value(Sort, Term) ).

variable(Pool, Sort, Variable) :-
    percent(88),
    (   ( Sort == any ; percent(3) ) -> Fitting = Pool ; include(has_sort(Sort), Pool, Fitting) ),
    pick(Fitting, _-Variable).

has_sort(Sort, Sort-_).

argument(Sort, Argument) :-
    (   percent(50) -> true
    ;   percent(6) -> pick([a, 1.5, 1+1, "s", {a/_}, {_}, [_|_], f(_, {2,1}), {{1},[a,b]}], Argument)
    ;   value(Sort, Argument)
    ).

small_value(int, Value) :- between_at_random(0, 3, Value).
small_value(set, Value) :- pick([{}, {}, {1}, {2,1}, int(1,3)], Value).
small_value(rel, Value) :- pick([{}, {[1,2]}, {[2,1],[1,3],[2,2]}], Value).
small_value(any, Value) :- pick([a, [], 1, [1,2], f(1, {2,1})], Value).

% Some sets are large enough to be kept in Rust.
value(int, Value) :-
    (   percent(2) -> pick([a, 2.0, 1+1], Value) ; between_at_random(-1, 30, Value) ).
value(any, Value) :-
    any_sort(Sort),
    (   Sort == any -> small_value(any, Value) ; value(Sort, Value) ).
value(set, Set) :-
    (   percent(10) -> pick([int(1,3), int(1,20), int(2,1)], Set) ; random_set(value(int), Set) ).
value(rel, Set) :-
    random_set(random_pair, Set).

random_pair([X, Y]) :-
    between_at_random(0, 60, X),
    between_at_random(0, 3, Y).

random_set(Member, Set) :-
    pick([0-2, 2-3, 2-3, 28-40], Least-Most),
    several(Least, Most, Member, Members),
    set_list(Plain, Members),
    (   percent(10) -> set_handle(Plain, Set) ; Set = Plain ).
