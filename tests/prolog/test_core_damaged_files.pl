/*  A program with damaged bytes is consulted and answers, or gives an error that can be read.
*/
:- module(test_core_damaged_files, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(library(readutil)).
:- use_module('../../prolog/setlog').
:- use_module(fuzzing).
:- use_module(language, [error_text/2, fresh_start/0, output/2, save/3, warnings/2, with_folder/2]).

source("% Caf\u00E9s\nmenu({['th\u00E9',2],[\"mocha\",3]}).\n\c
        main(D) :- menu(M) & dom(M,D) & neg(pfun(M) & size(D,5)).\n").
source("/* sums */ total({},0).\ntotal({X/R},N) :- X nin R & total(R,M) & N is M + X.\n\c
        main(N) :- total({1,2,0'a},N)!.\n").
source(":- mode(solver).\neven(S,E) :- E = ris(X in S, [], 0 is X mod 2, X, true).\n\c
        main(E) :- even(int(1,6),E) & foreach(Y in E, Y > 1 or Y = 0).\n").
source("def_type(book, rel(name,int)).\ndec_p_type(add(book,name,book)).\n\c
        add(B,N,C) :- let([D], dom(B,D), N nin D) & un(B,{[N,1]},C).\nmain(C) :- add({},name:a,C).\n").

saved_bytes(Bytes) :-
    findall(Source, source(Source), Sources),
    one_of(Sources, Text),
    one_of([utf8-"", utf8-"", utf8-"\uFEFF", iso_latin_1-"", unicode_le-"\uFEFF", unicode_be-""], Encoding-Mark),
    string_concat(Mark, Text, Marked),
    save('sound.slog', Encoding, Marked),
    read_file_to_codes('sound.slog', Bytes, [type(binary)]).

byte(Byte) :-
    (   maybe -> random_between(0, 255, Byte) ; one_of(`(){}[],.&|/\\'"%*:_Xa0 \n\r\0\`, Byte) ).

cut_anywhere(Bytes, Front, Back) :-
    length(Bytes, Length),
    random_between(0, Length, At),
    length(Front, At),
    append(Front, Back, Bytes).

damage(_, Bytes, Damaged) :-
    cut_anywhere(Bytes, Front, Back),
    one_of([replace, replace, insert, delete, truncate, repeat], How),
    damaged_rest(How, Back, Rest),
    append(Front, Rest, Damaged).

damaged_rest(replace, Back, [Byte|Rest]) :- byte(Byte), damaged_rest(delete, Back, Rest).
damaged_rest(insert, Back, [Byte|Back]) :- byte(Byte).
damaged_rest(delete, Back, Rest) :- ( Back = [_|Rest] -> true ; Rest = [] ).
damaged_rest(truncate, _, []).
damaged_rest(repeat, Back, Rest) :- cut_anywhere(Back, Part, _), append(Part, Back, Rest).

% Goal succeeds, or raises an error whose message passes Check. Outcome tells which.
explained(Goal, Check, Outcome) :-
    catch(warnings(output(Goal, _), _), error(Formal, Context), true),
    (   var(Formal)
    ->  Outcome = done
    ;   error_text(throw(error(Formal, Context)), Text),
        (   \+ sub_string(Text, _, _, _, "Unknown error term"),
            \+ sub_string(Text, _, _, _, "rust_error"),
            call(Check, Text)
        ->  Outcome = refused
        ;   throw(unclear(Text))
        )
    ).

names_the_file(Text) :-
    sub_string(Text, _, _, _, "damaged.slog").

survives :-
    saved_bytes(Sound),
    some(1-3, =(_), Times),
    foldl(damage, Times, Sound, Bytes),
    string_codes(Text, Bytes),
    save('damaged.slog', octet, Text),
    fresh_start,
    explained(setlog_consult('damaged.slog'), names_the_file, Outcome),
    (   Outcome == done
    ->  explained(once(rsetlog(main(_), 100, _, _, [])), string, _)
    ;   true
    ),
    flag(Outcome, Count, Count + 1).

:- begin_tests(damaged_files).

test(the_sound_programs_answer, [forall(source(Text)), Result == success]) :-
    with_folder(['p.slog'-Text], ( setlog_consult(p), rsetlog(main(_), 20000, _, Result, []) )).
test(answer_or_clear_error, Failing == []) :-
    with_folder([], failing_seeds(400, survives, Failing)),
    flag(done, Consulted, Consulted),
    flag(refused, Refused, Refused),
    assertion(( Consulted > 20, Refused > 20 )).

:- end_tests(damaged_files).
