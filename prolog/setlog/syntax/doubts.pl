:- module(setlog_doubts,
          [ doubt_lines/3               % +VarNames, +Constraints, -Lines
          ]).

/** <module> Why an answer is `maybe`
*/

:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [append/2, append/3, same_length/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../core', [undecided_parts/2]).
:- use_module(answer, [answer_texts/4]).

%!  doubt_lines(+VarNames:list, +Constraints:list, -Lines:list(string)) is det.
%
%   Each of Lines names some of Constraints, as the answer does, and says why they were not decided.

doubt_lines(VarNames, Constraints, Lines) :-
    undecided_parts(Constraints, Doubts),
    pairs_values(Doubts, Groups),
    append([Constraints|Groups], All),
    answer_texts(VarNames, All, _, Texts),
    same_length(Constraints, Shown),
    append(Shown, Culprits, Texts),
    foldl(doubt_line, Doubts, Found, Culprits, []),
    (   Found == []
    ->  reason(none, Text),
        Lines = [Text]
    ;   Lines = Found
    ).

doubt_line(Reason-Constraints, Line, Texts, Rest) :-
    same_length(Constraints, Own),
    append(Own, Rest, Texts),
    (   length(First, 4), append(First, [_|_], Own) -> append(First, ['...'], Listed) ; Listed = Own ),
    atomic_list_concat(Listed, ', ', Names),
    reason(Reason, Why),
    format(string(Line), "Undecided: ~w (~w)", [Names, Why]).

reason(inexact,      "arithmetic beyond the integers is only evaluated; bind or bound its variables").
reason(unrestricted, "nothing confines the members of this set; write it as a ris over a set").
reason(nonlinear,    "non-linear arithmetic has no complete method; bounds on its variables would settle it").
reason(counting,     "sizes and sums beside relations or quantifiers have no complete method").
reason(quantifier,   "the instances showed no sign of ending, and no small solution was found").
reason(search,       "the search showed no sign of ending, and no small solution was found").
reason(none,         "Undecided: a delayed goal, a negation or a collected set, whose own search was not conclusive").
