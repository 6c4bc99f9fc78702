% Files that {log} loads, and the warnings and hints for what people write by mistake.
:- module(test_slips, []).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module(command_line).

fixture(Name, Name-Text) :-
    atom_concat('tests/prolog/fixtures/slips/', Name, Relative),
    checkout_file(Relative, Path),
    read_file_to_string(Path, Text, []).

% Files are Name-Text, or the names of fixtures.
ran(Files, Arguments, Ran) :-
    ran(Files, Arguments, "", Ran).

ran(Files, Arguments, Input, Ran) :-
    maplist([File, Pair]>>( atom(File) -> fixture(File, Pair) ; Pair = File ), Files, Pairs),
    with_files(Pairs, Folder, setlog_command(Arguments, [cwd(Folder), input(Input), environment(['LC_ALL'='C.UTF-8'])], Ran)).

consulted(Text, Goal, Ran) :-
    ran(['a.slog'-Text], ['a.slog', '-g', Goal], Ran).

has_all(Text, Parts) :-
    forall(member(Part, Parts), contains(Text, Part)).

machine(Operation, Text) :-
    format(string(Text), "variables([Box]).~ninvariant(i).~ni(Box) :- set(Box).~ninitial(s).~ns(Box) :- Box = {}.~n\c
                          operation(o).~n~w~n", [Operation]).

:- begin_tests(files_that_load).

test(declaration_as_a_directive, forall(member(Options, [[], ['-o', type_check]]))) :-
    append(Options, ['declaration_directive.slog', '-g', 'small(1)'], Arguments),
    ran(['declaration_directive.slog'], Arguments, Ran),
    assertion(Ran == ran(0, "yes\n", "")).

test(declaration_as_a_directive_is_checked) :-
    ran(['a.slog'-":- dec_pp_type(one(T,set(T))) & dec_p_type(p(int)).\none(X,{X}).\np(N) :- one(N,{\"a\"})."],
        ['-o', type_check, 'a.slog', '-g', true], ran(Status, _, Errors)),
    assertion(Status == 3),
    assertion(contains(Errors, "is of type str, but int is expected")).

test(empty_parentheses_have_a_place, forall(member(Text, ["p(X) :- q() & X = 1.", ":- q().", "q()."]))) :-
    consulted(Text, true, ran(Status, _, Errors)),
    assertion(Status == 3),
    assertion(has_all(Errors, ["a.slog:1:", "q()"])).

test(old_declaration) :-
    ran(['unknown_directive.slog'], ['unknown_directive.slog', '-g', 'small(1)'], ran(Status, _, Errors)),
    assertion(Status == 0),
    assertion(has_all(Errors, ["unknown_directive.slog:1:1: Unknown predicate dec_type/2", "now called def_type/2"])).

skipped("dec_type(label,str).", "now called def_type/2").
skipped(":- dynamic seen/1.", "Unknown predicate dynamic/1, so this directive is skipped").
skipped(":- use_module(library(lists)).", "call it with prolog_call/1").
skipped("q :- typo. :- q.", "Unknown predicate typo/0").
skipped(":- groundsol, nolabel.", "Write `&` in place of `,`").
skipped("X in {1}.", "This is a formula, not a clause, and is ignored").
skipped("a, b.", "This is a formula, not a clause").
skipped("3.", "This is a formula, not a clause").
skipped("X.", "This is a formula, not a clause").
skipped("a & b :- c.", "This is a formula, not a clause").

test(the_rest_is_loaded, forall(skipped(Text, Warning))) :-
    format(string(File), "first(1).~n~s~nlast(2).~n", [Text]),
    consulted(File, 'first(1) & last(2)', ran(Status, _, Errors)),
    assertion(Status == 0),
    assertion(has_all(Errors, ["Warning: ", "a.slog:2:", Warning])).

test(error_in_a_file_that_a_directive_loads) :-
    ran(['a.slog'-":- consult(b). p.", 'b.slog'-"q :- a, b."], ['a.slog', '-g', p], ran(Status, _, Errors)),
    assertion(Status == 3),
    assertion(contains(Errors, "b.slog:1:")).

test(stray_clause_is_left_out) :-
    ran(['stray_stop.slog'], ['stray_stop.slog', '-g', 'keep({1},X)'], ran(Status, Output, Errors)),
    assertion(Status-Output == 0-"X = {1}\n"),
    assertion(has_all(Errors, ["stray_stop.slog:8:5: This is a formula", "a full stop too many"])).

refused(Text) :-
    fixture('stray_stop.slog', _-Text).
refused(Text) :-
    member(Operation, [ "o(Box,Box_) :- set(Box).\nBox_ = Box.",
                        "o(Box,Box_) :- Box_ = Box.\n    neg(Box = {}).",
                        "o(Box,Box_) :- set(Box) & set(Box_).\n    same(Box,Box_).\nsame(A,A).",
                        "o(Box,Box_) :- Box_ = Box.\n:- invariant(j).\nj(Box) :- Box neq {}."
                      ]),
    machine(Operation, Text).

test(half_a_specification_is_not_verified, forall(refused(Text))) :-
    with_files(['a.slog'-Text, 'a-vc.slog'-"% mine\n"], Folder,
               ( setlog_command([verify, 'a.slog'], [cwd(Folder)], ran(Verified, Report, Errors)),
                 setlog_command(['-g', 'vcg(a)'], [cwd(Folder)], ran(Generated, _, _)),
                 directory_file_path(Folder, 'a-vc.slog', Path),
                 read_file_to_string(Path, Kept, [])
               )),
    assertion(Verified-Report == 3-""),
    assertion(contains(Errors, "a.slog:8:")),
    assertion(Generated-Kept == 3-"% mine\n").

test(saved_scenario) :-
    ran(['singleton.slog', 'scenario_file.slog', 'more.slog'-"setpp(p). initial >> note(A:1,B:1). own(1)."],
        ['singleton.slog', 'scenario_file.slog', 'more.slog', '-g', 'own(1)', '-g', 'initial >> isSet'],
        ran(Status, Output, Errors)),
    assertion(Status == 0),
    assertion(contains(Output, "Seen = {}")),
    assertion(has_all(Errors, ["scenario_file.slog:1:1: This is a scenario or a command", "in: setpp(p)"])).

raising("setlog_consult('typo.slog').", "Syntax error").
raising("setlog(consult(typo), 1000, _, _, []).", "Syntax error").
raising("setlog_str(\"vcg(typo)\", _).", "Syntax error").
raising("setlog(_ is 1 div 0).", "zero_divisor").

test(error_opens_no_tracer, forall(raising(Query, Message))) :-
    current_prolog_flag(executable, Prolog),
    checkout_file(prolog, Library),
    atom_concat('library=', Library, Path),
    format(string(Input), "use_module(library(setlog)).~n~s~nX = next.~n", [Query]),
    fixture('typo.slog', File),
    with_files([File], Folder,
               run_program(Prolog, ['-f', none, '-q', '-p', Path], [cwd(Folder), input(Input)], ran(_, Output, Errors))),
    assertion(contains(Errors, Message)),
    assertion(contains(Output, "X = next.")).

test(recursion_over_an_interval) :-
    ran(['interval_bounds.slog'],
        ['interval_bounds.slog', '-g', 'members(int(1,3),S)', '-g', 'members(int(1,400),_S) & size(_S,N)'], Ran),
    assertion(Ran == ran(0, "S = {1,2,3}\nN = 400\n", "")).

open_set('shifted(Base,S)', 0, "S = {[_N1,a]}\nConstraint: Base>0, _N1 is 1+Base\n").
open_set('shifted(Base,S) & [2,a] in S', 0, "Base = 1,\nS = {[2,a]}\n").
open_set('shifted(_,S) & size(S,2)', 1, "no\n").
open_set('B > 0 & _S = {X : later(3,B,X)} & 9 in _S', 0, "B = 6\n").
open_set('B > 0 & {X : (later(1,0,X) & X > B)} neq {}', 1, "no\n").
open_set('S = {X : (X = 1 & (B = 2 or B = 3)!)} & B neq 2 & 1 in S', 0, "S = {1},\nB = 3\n").
open_set('S = {X : (later(0,0,0) & X is Y)} & set(Y)', 0, "S = {Y}\nConstraint: set(Y)\n").
open_set('later(0,0,0) & X is Y & subset(Y,{1}) & X neq {}', 0, "X = {1},\nY = {1}\n").
open_set('S = {X : (X = 1 & B == 2)} & S neq {}', 3, "").
open_set('S = {X : exists([J], J is B + 1 & prolog_call(var(J)) & prolog_call(succ(J,X)))}', 3, "").

test(impure_set_with_an_unknown, forall(open_set(Goal, Status, Output))) :-
    ran(['open_comprehension.slog', 'l.slog'-"later(0,B,B). later(N,B,X) :- N > 0 & M is N-1 & C is B+1 & later(M,C,X)."],
        ['open_comprehension.slog', 'l.slog', '-g', Goal], Ran),
    assertion(Ran = ran(Status, Output, _)).

:- end_tests(files_that_load).

:- begin_tests(singletons).

test(misspelt_variable, forall(member(Arguments, [ [verify, 'singleton.slog'], ['-g', 'vcg(singleton)'],
                                                   ['singleton.slog', '-g', true],
                                                   ['-l', 'singleton.slog', '-g', true] ]))) :-
    ran(['singleton.slog'], Arguments, ran(_, _, Errors)),
    assertion(has_all(Errors, ["singleton.slog:7:1: Singleton variables: [Total,Totl]", "Are Total and Totl meant"])).

singleton("o(Box,Box_) :- set(Box).", "[Box_]").
singleton("o(Box,Box_) :- set(Bax) & Box_ = Bax.", "[Box]").
singleton("o(Box,Box_) :- Box_ = Box & foreach([_,Helt] in Box, 0 < Held & Held < 9).", "[Helt]").
singleton("o(Box,Box_) :- Box_ = Box.\nfact(X).", "[X]").

test(named, forall(singleton(Operation, Names))) :-
    machine(Operation, Text),
    consulted(Text, true, ran(0, _, Errors)),
    string_concat("Singleton variables: ", Names, Warning),
    assertion(contains(Errors, Warning)).

test(unused_on_purpose) :-
    machine("o(Box,Box_) :- Box_ = {}.
first(R,_Any) :- foreach([X,Y] in R, X > 0).
dec_pp_type(empty(set(T))).
empty(S) :- dec(S,set(T)) & S = {}.", Text),
    ran(['a.slog'-Text, 'lib.slog'-"key([K,V],K)."], ['-l', 'lib.slog', 'a.slog', '-g', 'vcg(a)', '-g', 'consult(\'a-vc\')'],
        ran(Status, _, Errors)),
    assertion(Status-Errors == 0-"").

:- end_tests(singletons).

:- begin_tests(misfits).

misfit('un([1],[2],X)', 1, ["[1] is never a set", "in braces: {1}"]).
misfit('X in dom({[1,2]})', 1, ["Write dom({[1,2]},S) & X in S"]).
misfit('size(inters(A,B),N)', 1, ["Write inters(A,B,S) & size(S,N)"]).
misfit('size(union(A /\\ B,S),N+1)', 1, ["Write inters(A,B,S1) & un(S1,S,S2) & size(S2,N+1)"]).
misfit('dom({(1,2)},D)', 1, ["1 is never a pair", "Pairs are written [1,2]"]).
misfit('ran({a-1},D)', 1, ["A pair is written [a,1]"]).
misfit('(X,Y) in R & dom(R,D)', 1, ["A pair is written [X,Y]"]).
misfit('inters(A,B) = {}', 1, ["Write inters(A,B,{})"]).
misfit('D = dom(R) & X in D', 1, ["Write dom(R,D)"]).
misfit('R = {(1,2)} & pfun(R)', 1, ["is never a pair"]).
misfit('subset(a,B)', 1, ["starts with a capital letter"]).
misfit('X in {1/[2]}', 1, ["[2] is never a set"]).
misfit('1 = 2 or foreach(X in [1], X > 0)', 1, ["[1] is never a set"]).
misfit('1 in ris(X in ran(R), X > 0)', 1, ["ran(R) is never a set"]).
misfit('X = {1} \\/ {2}', 0, ["is only a term", "Write un({1},{2},X)"]).
misfit('size(S) > 2', 3, ["Write size(S,S1) & S1 > 2"]).

test(in_a_goal, forall(misfit(Goal, Status, Parts))) :-
    setlog_command(['-g', Goal], ran(Exit, _, Errors)),
    assertion(Exit == Status),
    assertion(has_all(Errors, Parts)).

test(not_under_another_dialect,
     forall(member(Goal, ['dialect(clppf) & rimg({a},{[a,1]},D)', 't_solve(rimg({a},{[a,1]},D),60000,[dialect(clppf)])']))) :-
    setlog_command(['-g', Goal], Ran),
    assertion(Ran == ran(0, "D = {1}\n", "")).

test(in_a_clause) :-
    consulted("\np(X,R) :- X in dom(R).", 'p(1,{[1,2]})', ran(Status, _, Errors)),
    assertion(Status == 1),
    assertion(has_all(Errors, ["a.slog:2:1: dom(R) is never a set", "Write dom(R,S) & X in S"])).

test(data_gets_no_warning) :-
    setlog_command(['-g', 'X = id(7) & Y = k-{a} & Z = dom(R) & ndom({1},{}) & (W = none or 1 in W) & (a,b) in {(a,b),c}
                           & nset([1]) & V neq none & 1 in V & prolog_call(_ = un({1},{2}))'], ran(Status, _, Errors)),
    assertion(Status-Errors == 0-"").

test(not_for_a_prolog_program) :-
    run_prolog([], "use_module(library(setlog)), \\+ setlog(un([1],[2],_)), \\+ setlog_str(\"X in dom(R)\", _),
                    setlog_clause((p(Unused) :- un([1],[2],_))), \\+ setlog(p(Unused))", Ran),
    assertion(Ran == ran(0, "", "")).

:- end_tests(misfits).

:- begin_tests(hints).

hint("consult(shop.slog).", "Put the file name in quotes: 'shop.slog'.").
hint("vcg(specs/my-shop.slog).", "quotes: 'specs/my-shop.slog'.").
hint("add_lib(../lib.slog).", "Put the file name in quotes").
hint("X not in {1}.", "Write `nin` in place of `not in`.").
hint("1 in {1} and 2 in {2}.", "Write `&` in place of `and`.").
hint("X in 1..3.", "int(1,3)").
hint("exit.", "Write `halt` in place of `exit`.").
hint("A union B = C.", "Write un(A,B,Result)").
hint("X \u2208 A.", "Write `in` in place of").
hint("S' = {}.", "the next state of S is S_.").

test(at_the_prompt, forall(hint(Goal, Hint))) :-
    string_concat(Goal, "\nX = next.\n", Input),
    ran([], [], Input, ran(_, Output, Errors)),
    assertion(contains(Errors, Hint)),
    assertion(contains(Output, "X = next")).

test(prime_in_a_file, forall(member(Text, ["p(S, S') :- S = {}.", "p(S, S') :- S' = S."]))) :-
    consulted(Text, true, ran(3, _, Errors)),
    assertion(contains(Errors, "the next state of S is S_.")).

test(none_from_quotes_and_comments) :-
    consulted("p :- % X' and 1..3\n  'a not in b' \"<=\".", true, ran(3, _, Errors)),
    assertion(\+ contains(Errors, "Write")),
    assertion(\+ contains(Errors, "prime")).

test(expression_that_the_callee_evaluates) :-
    ran(['false_warning.slog'], ['-o', type_check, 'false_warning.slog', '-g', 'room(1)', '-g', 'room(2)'], Ran),
    assertion(Ran == ran(1, "yes\nno\n", "")).

test(expression_that_the_callee_compares) :-
    ran(['a.slog'-"dec_p_type(two(int)). two(K) :- K = 2. dec_p_type(on(int)). on(K) :- K > 0 & two(K).
                   dec_p_type(p(int)). p(N) :- on(N + 1)."], ['-o', type_check, 'a.slog', '-g', true], ran(0, _, Errors)),
    assertion(contains(Errors, "N+1 is a term here and is not evaluated")).

:- end_tests(hints).
