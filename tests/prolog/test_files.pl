:- encoding(utf8).
:- use_module(library(plunit)).
:- use_module('../../prolog/setlog').
:- use_module('../../prolog/setlog/program/options', [setting/2]).
:- use_module(language).

defined(Goal) :-
    catch(verdict(Goal, success), error(existence_error(procedure, _), _), fail).

:- begin_tests(consulting).

two_files(['a.slog'-"a(1).\n", 'b.pl'-"b(1).\n"]).

in_two_files(Goal) :-
    two_files(Files),
    with_folder(Files, Goal).

test(consult_replaces) :-
    in_two_files(( setlog_consult('a.slog'), setlog_consult("b.pl"), defined(b(1)), \+ defined(a(1)) )).
test(consult_reports, Text == "file a.slog consulted.\n") :-
    in_two_files(output(setlog(consult('a.slog')), Text)).
test(mute, Text == "") :-
    in_two_files(output(setlog(consult('a.slog', mute)), Text)).
test(append_does_not_repeat_a_file, Text == "a(1).\nb(1).\n") :-
    in_two_files(( output(setlog(consult(a) & consult(b, app) & consult(b, app)), _),
                   output(setlog(listing), Text)
                 )).
test(consult_then_call, Found == [1]) :-
    in_two_files(answers(consult(a, mute) & a(X), X, Found)).
test(libraries_stay, Text == "") :-
    in_two_files(( setlog(add_lib('a.slog') & consult(b, mute) & abolish),
                   defined(a(1)),
                   \+ defined(b(1)),
                   output(setlog(listing), Text)
                 )).
test(path) :-
    with_folder(['sub/c.slog'-"c."], ( setlog_config([path(sub)]), setlog_consult('c.slog'), defined(c) )).
test(directives_in_order, Text == "1\n") :-
    with_folder(['d.slog'-"d(1).\n:- d(X) & write(X) & nl.\nd(2).\n"], output(setlog_consult(d), Text)).
test(failed_directive_warns) :-
    with_folder(['d.slog'-"d(1).\n:- d(2).\n"], warnings(setlog_consult(d), [Text])),
    contains(Text, ["d.slog:2:1", "d(2)"]).
test(nested_files_are_found_beside_their_parent) :-
    with_folder(['sub/top.slog'-"top.\n:- consult(inner,mute).\n", 'sub/inner.slog'-":- consult(top,mute).\ninner.\n"],
                ( setlog_consult('sub/top'), defined(top & inner) )).
test(operators_of_a_library) :-
    with_folder([ 'lib.slog'-":- prolog_call(op(700,xfx,[within])).\nX within S :- X in S.\n",
                  'use.slog'-":- add_lib('lib.slog').\nok :- 1 within {1}.\n"
                ],
                ( setlog_consult(use), defined(ok) )).
test(colon_binds_tightly, Found == [{t:a, t:b}]) :-
    with_folder(['t.slog'-"p(S) :- S = {t:a/R} & R = {t:b}.\n"], ( setlog_consult(t), answers(p(S), S, Found) )).
test(listing_reads_back, Again == Text) :-
    with_folder(['l.slog'-"p({X/R}, 'A b', \"s\") :- X nin R & (a = b or neg q(_)) & X in {t:a}!.\n"],
                ( setlog_consult(l),
                  output(setlog(listing), Text),
                  save('m.slog', utf8, Text),
                  setlog_consult(m),
                  output(setlog(listing), Again)
                )).
test(local_standard_library, Found == [mine]) :-
    with_folder(['setloglib.slog'-"take(_, _, mine).\n"],
                ( warnings(consult_lib, []), answers(take(1, [a], X), X, Found), defined(drop(0, [], [])) )).
test(no_local_standard_library) :-
    with_folder([], ( consult_lib, defined(take(0, [], [])) )).
test(constraint_wins) :-
    with_folder(['c.slog'-"un(a,b,c).\n"], ( warnings(setlog_consult(c), [Text]), verdict(un(a,b,c), failure) )),
    contains(Text, ["c.slog:1:1", "un/3", "built-in wins"]).
test(clause_wins_over_the_library) :-
    with_folder(['c.slog'-"take(a,b,c).\ntake(b,b,c).\n"],
                ( warnings(setlog_consult(c), [Text]), answers(take(X, _, _), X, [a,b]) )),
    contains(Text, ["take/3", "Your definition wins"]).
test(forgotten_let_warns, forall(member(Clause, ["p(R) :- neg(dom(R,D) & D = {1}).", "p(S) :- neg(S = {D})."]))) :-
    with_folder(['c.slog'-Clause], warnings(setlog_consult(c), Texts)),
    last(Texts, Text),
    contains(Text, ["c.slog:1:1", "D occurs only under `neg`"]).
test(theorem_does_not_warn, Warnings == []) :-
    with_folder(['c.slog'-"t(A) :- neg(un(A,B,C) implies un(B,A,C)).\nu(R) :- dom(R,D) & neg(D = {1})."],
                warnings(setlog_consult(c), Warnings)).
test(clause_wins_over_a_command) :-
    with_folder(['c.slog'-"h(1).\n"], ( warnings(setlog_consult(c), [_]), answers(h(X), X, [1]) )).

:- end_tests(consulting).

:- begin_tests(errors).

% faulty(Text, Parts): consulting Text as f.slog gives a message with these Parts.
faulty("ok.\np(X) :- X <= 3.\n", ["f.slog:2:11", "X <= 3", "`=<`"]).
faulty("p(X) :-\n  X != 3.\n", ["f.slog:2:", "`neq`"]).
faulty("p(X) :-\n  X in {1},\n  X > 0.\n", ["f.slog:2:11", "`&` in place of `,`"]).
faulty("p(X) :- X = 1 ; X = 2.\n", ["f.slog:1:15", "`or`"]).
faulty("p(.\nok.\nq(].\n", ["f.slog:1:", "f.slog:3:"]).
faulty("p(X) :- X = 1", ["f.slog:1:", "end of file"]).
faulty("p('a).\n", ["f.slog:1:", "quoted"]).
faulty("/* open\np.\n", ["f.slog:", "comment"]).
faulty("p :- foreach(a, true).\n", ["f.slog:1:6", "foreach(X in Set, Formula)"]).
faulty("p.\n:- mode(solver).\n:- p & mode(nosuch).\n", ["f.slog:3:", "mode(nosuch)"]).
faulty(":- add_lib('gone.slog').\n", ["f.slog:1:1", "gone.slog does not exist"]).
faulty(":- prolog_call(atom_length(_, _)).\n", ["f.slog:1:1", "instantiated"]).

test(faulty_file_changes_nothing, forall(faulty(Source, Parts))) :-
    with_folder(['f.slog'-Source],
                ( setlog_clause(before),
                  output(error_text(setlog(consult('f.slog')), Text), ""),
                  contains(Text, Parts),
                  output(setlog(listing), "before.\n"),
                  setting(mode, prover([]))
                )).
test(unknown_predicate_in_a_clause) :-
    with_folder(['f.slog'-"colour(red).\np(C) :- C neq blue &\n    colur(C).\n"],
                ( setlog_consult(f), error_text(setlog(p(_)), Text) )),
    contains(Text, ["f.slog:3:5", "colur(C)", "Did you mean colour/1?"]).
test(negation_names_predicate_and_variable) :-
    with_folder(['f.slog'-"split(S) :- subset(Part,S) & Part neq S & Part neq {}.\n"],
                ( setlog_consult(f), error_text(setlog(neg split(_)), Text) )),
    contains(Text, ["split/1", "Part"]).

wrong_goal("un(A,B)", ["un/2", "un(A,B)", "un/3"]).
wrong_goal("subst(A,B)", ["subset/2"]).
wrong_goal("union(A,B,C)", ["un/3"]).
wrong_goal("applyto(F,X,Y)", ["applyTo/3"]).
wrong_goal("X = 1, Y = 2", ["`&`"]).
wrong_goal("X \\= 1", ["`neq`"]).
wrong_goal("X <= 1", ["column 3", "`=<`"]).
wrong_goal("atom_length(a,N)", ["prolog_call"]).
wrong_goal("consult('gone.slog')", ["gone.slog does not exist"]).
wrong_goal("int_solver(fd)", ["clpq or clpfd"]).
wrong_goal("t_solve(true,10,[groundsl])", ["groundsol"]).
wrong_goal("a = a. b = b.", ["one goal"]).

test(wrong_goal, [setup(fresh_start), forall(wrong_goal(Goal, Parts))]) :-
    error_text(setlog_str(Goal, _), Text),
    contains(Text, Parts).

:- end_tests(errors).

:- begin_tests(encodings).

source("% Définition\nword(año).\nword('Él').\nword(\"ñu\"). % fin").

bom(Text, Marked) :-
    string_concat("\uFEFF", Text, Marked).

line_ends(End, Text, Changed) :-
    split_string(Text, "\n", "", Lines),
    atomic_list_concat(Lines, End, Changed).

% saved(Encoding, Change)
saved(utf8, =).
saved(utf8, bom).
saved(utf8, line_ends("\r\n")).
saved(utf8, line_ends("\r")).
saved(iso_latin_1, =).
saved(iso_latin_1, line_ends("\r\n")).
saved(unicode_le, bom).
saved(unicode_be, bom).
saved(unicode_le, =).
saved(unicode_be, line_ends("\r\n")).

test(same_as_a_clean_file, [forall(saved(Encoding, Change)), Words == [año, 'Él', "ñu"]]) :-
    source(Clean),
    call(Change, Clean, Text),
    with_folder([], ( save('w.slog', Encoding, Text), setlog_consult(w), in_order(word(W), W, Words) )).
test(windows_code_page, Words == ['€']) :-
    with_folder([], ( save('w.slog', octet, "word('\x80\')."), setlog_consult(w), answers(word(W), W, Words) )).
test(beyond_sixteen_bits, Words == ['\U0001D54A']) :-
    string_codes(Bytes, [0xFF,0xFE, 0'w,0, 0'(,0, 0'\',0, 0x35,0xD8, 0x4A,0xDD, 0'\',0, 0'),0, 0'.,0]),
    with_folder([], ( save('w.slog', octet, Bytes), setlog_consult(w), answers(w(W), W, Words) )).
test(accents_in_a_path, forall(member(Name, ['año/é f.slog', 'a\xC3\\xB1\o/\xC3\\xA9\ f.slog']))) :-
    setlocale(ctype, _, 'C.UTF-8'),
    with_folder(['año/é f.slog'-"p."], ( setlocale(ctype, _, 'C'), setlog_consult(Name), defined(p) )).
test(empty_file, Text == "") :-
    with_folder(['e.slog'-""], ( setlog_clause(old), setlog_consult(e), output(setlog(listing), Text) )).

:- end_tests(encodings).
