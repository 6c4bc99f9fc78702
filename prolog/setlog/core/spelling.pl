:- module(setlog_spelling,
          [ open_ending/4,              % +Set, -Last, -Ending, -Respelled
            set_former/1,               % @Inside
            spelled/2,                  % +Term, -Spelled
            unspelled/2,                % +Term, -Short
            shorten/1                   % !Term
          ]).

/** <module> Sets spelt so that no binding changes how they read

In `{a,X}`, binding X to `(b,c)` or to `b/R` would add members or a tail. With the tail written out,
as `{a,X/{}}`, X is one member whatever it becomes. Only the last member of a set needs that.
*/

:- autoload(library(lists), [member/2]).

%!  open_ending(+Set, -Last, -Ending, -Respelled) is semidet.
%
%   Set has no tail, and a binding could make syntax of its Last member. Respelled has Ending in
%   its place, which is to be `Last/{}`.

open_ending({Inside}, Last, Ending, {Respelled}) :-
    \+ set_former(Inside),
    last_item(Inside, Last, Ending, Respelled),
    is_open(Last).

%!  set_former(@Inside) is semidet.
%
%   Between braces, Inside is no member, but the `X : Formula` of an intensional set.

set_former(Inside) :-
    nonvar(Inside),
    Inside = Member:Formula,
    var(Member),
    compound(Formula),
    term_variables(Formula, Variables),
    term_variables(Variables-Member, Variables0),
    Variables0 == Variables.

last_item(Items, Last, Hole, Others) :-
    (   nonvar(Items),
        Items = (First, Rest)
    ->  Others = (First, More),
        last_item(Rest, Last, Hole, More)
    ;   Last = Items,
        Others = Hole
    ).

% Under Prolog's own priorities, `t:a/R` is `t:(a/R)`, which has its tail.
is_open(Last) :-
    (   var(Last)
    ->  true
    ;   Last = _:Name,
        \+ subsumes_term(_/_, Name),
        \+ ground(Last)
    ).

%!  spelled(+Term, -Spelled) is det.
%!  unspelled(+Term, -Short) is det.
%
%   Spelled is Term with every open ending closed. Short has no empty tail that need not be there yet.

spelled(Term, Spelled) :-
    (   ground(Term) -> Spelled = Term ; each_set(closed, Term, Spelled) ).

unspelled(Term, Short) :-
    each_set(shortened, Term, Short).

each_set(Change, Term, New) :-
    (   \+ compound(Term)
    ->  New = Term
    ;   Term = [Head|Tail]
    ->  New = [NewHead|NewTail],
        each_part(Change, Head, NewHead),
        each_set(Change, Tail, NewTail)
    ;   Term = (First, Rest)
    ->  New = (NewFirst, NewRest),
        each_part(Change, First, NewFirst),
        each_set(Change, Rest, NewRest)
    ;   (   Term = {_}, call(Change, Term, Changed) -> true ; Changed = Term ),
        compound_name_arguments(Changed, Name, Arguments),
        each_set(Change, Arguments, NewArguments),
        compound_name_arguments(New, Name, NewArguments)
    ).

% Asking of each tail of a list whether it is ground would take quadratic time.
each_part(closed, Term, New) :-
    spelled(Term, New).
each_part(shortened, Term, New) :-
    each_set(shortened, Term, New).

:- public closed/2, shortened/2.

closed(Set, Closed) :-
    (   open_ending(Set, Last, Last/{}, Respelled)
    ->  Closed = Respelled
    ;   Set = {Barred},
        nonvar(Barred),
        Barred = '|'(Items, Tail),
        last_item(Items, Last, Last/Tail, Slashed),
        var(Last),
        Closed = {Slashed}
    ).

shortened({Inside}, {Short}) :-
    last_item(Inside, Ending, Last, Short),
    subsumes_term(_/{}, Ending),
    Ending = Last/_,
    \+ ( member(Syntax, [(_, _), _/_, \(_, _), '|'(_, _), _:(_/_)]), subsumes_term(Syntax, Last) ),
    \+ set_former(Short).

%!  shorten(!Term) is det.
%
%   As unspelled/2, in place, for a term that a variable is already bound to.

shorten(Term) :-
    (   compound(Term)
    ->  (   Term = {_}, shortened(Term, {Short}) -> setarg(1, Term, Short) ; true ),
        compound_name_arguments(Term, _, Arguments),
        shorten_each(Arguments)
    ;   true
    ).

shorten_each([]).
shorten_each([Term|Terms]) :-
    shorten(Term),
    shorten_each(Terms).
