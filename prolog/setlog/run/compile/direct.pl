:- module(setlog_compile_direct,
          [ pay/1                       % ?Set
          ]).

/** <module> What compiled code calls

Its module sees all that this one does. A predicate that gives a Truth fails if the constraint takes
the solver. Handles tells whether a variable may be bound to a handle.
*/

:- use_module(library(apply), [exclude/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../../core', [is_handle/1, post/2, set_elements/3]).
:- use_module('../../core/handles').
:- use_module('../../syntax/ops').
:- use_module('../../syntax/forms', [set_term/1]).
:- use_module('../../syntax/variables', [shared_variables/3]).
:- use_module('../candidates', [refuted/1]).
:- use_module('../timer', [check_time/0]).

:- public keep/3, is_value/2, is_false/1, equated/4, distinguished/4, taken/5.
:- public choosable/6, candidate/3, rest/5.

% A set of fewer cells has too few members to become a handle.
fewest_cells(48).

% The solver leaves `{X/Rest}` unmatched with an interval of more members.
most_listed(10000).

%!  pay(?Set) is semidet.
%
%   Posts that Set is a set, unless that has been done.

pay(Set) :-
    (   nonvar(Set) -> set_term(Set)
    ;   attvar(Set) -> true
    ;   post(set(Set), [])
    ).

keep(Term, Handles, Kept) :-
    (   Term = {_},
        Handles == true,
        fewest_cells(Cells),
        \+ '$term_size'(Term, Cells, _)
    ->  kept(Term, Kept)
    ;   Kept = Term
    ).

% Equal to nothing but itself.
is_simple(Term) :-
    (   integer(Term) -> true ; atom(Term) -> Term \== {} ; Term == [] ).

% A term with sets may hold a handle.
is_inert(Term, Handles, HasSets) :-
    inert(Term, HasSets),
    (   HasSets == false -> true ; Handles == true ).

is_value(Term, Handles) :-
    (   is_simple(Term) -> true ; ground(Term), is_inert(Term, Handles, _) ).

is_false(Guard) :-
    ground(Guard),
    (   evaluated(Guard, false, Truth) -> Truth == false ; refuted(Guard) ).

distinguished(A, B, Handles, Truth) :-
    (   is_simple(A), is_simple(B)
    ->  (   A == B -> Truth = false ; Truth = true )
    ;   evaluated(A neq B, Handles, Truth)
    ).

equated(A, B, Handles, Truth) :-
    (   var(A) -> bound(A, B, Handles, Truth)
    ;   var(B) -> bound(B, A, Handles, Truth)
    ;   is_simple(A), is_simple(B) -> unified(A, B, Truth)
    ;   ( set_term(A) ; set_term(B) ) -> evaluated(A = B, Handles, Truth)
    ;   is_inert(A-B, Handles, HasSets)
    ->  (   HasSets == true -> matched(A, B, Truth) ; unified(A, B, Truth) )
    ;   evaluated(A = B, Handles, Truth)
    ).

bound(Variable, Term, Handles, Truth) :-
    \+ attvar(Variable),
    (   var(Term) -> \+ attvar(Term), Variable = Term, Truth = true
    ;   is_simple(Term) -> Variable = Term, Truth = true
    ;   \+ set_term(Term), is_inert(Term, Handles, _) -> unified(Variable, Term, Truth)
    ;   evaluated(Variable = Term, Handles, Truth)
    ).

unified(A, B, Truth) :-
    (   unify_with_occurs_check(A, B) -> Truth = true ; Truth = false ).

% Of inert terms.
matched(A, B, Truth) :-
    (   ( var(A) ; var(B) )
    ->  unified(A, B, Truth)
    ;   ( set_term(A) ; set_term(B) )
    ->  evaluated(A = B, true, Truth)
    ;   compound(A),
        compound(B),
        compound_name_arguments(A, Name, As),
        compound_name_arguments(B, Name, Bs)
    ->  all_matched(As, Bs, Truth)
    ;   unified(A, B, Truth)
    ).

all_matched(As0, Bs0, Truth) :-
    (   As0 = [A|As], Bs0 = [B|Bs]
    ->  matched(A, B, First),
        (   First == true -> all_matched(As, Bs, Truth) ; Truth = false )
    ;   unified(As0, Bs0, Truth)
    ).

taken(Set, Element, Rest, Handles, Truth) :-
    (   var(Rest)
    ->  \+ attvar(Rest),
        nonvar(Set),
        is_listed(Set),
        evaluated(Element in Set, Handles, Truth),
        (   Truth == true -> without_member(Set, Element, Handles, Rest) ; true )
    ;   evaluated(Element nin Rest, Handles, Absent),
        set_term(Rest),
        (   Absent == true -> evaluated(Set = {Element/Rest}, Handles, Truth) ; Truth = false )
    ).

is_listed(Set) :-
    (   Set == {} -> true ; inert(Set, true), set_term(Set), ground(Set) ).

% choosable(+Kind, +Recurs, ?Set, ?Element, ?Rest, -Source)
%
% Kind is `member` for `Element in Set`, `within` for `Set = {Element/Rest}`, and `apart` if Element is
% not in Rest besides. The solver would try each member of Set, or else Rest is for a recursion to take apart.
choosable(Kind, Recurs, Set, Element, Rest, Source) :-
    nonvar(Set),
    var(Rest),
    \+ attvar(Rest),
    (   var(Element)
    ->  \+ attvar(Element),
        Element \== Rest
    ;   inert(Element, false),
        shared_variables(Element, Rest, [])
    ),
    (   is_handle(Set)
    ->  Source = Set
    ;   Set = int(Low, High)
    ->  Kind \== member,
        integer(Low),
        integer(High),
        most_listed(Most),
        (   High - Low < Most -> new_handle(Set, Source) ; Recurs == true, var(Element), Source = Set )
    ;   keep(Set, true, Source),
        (   is_handle(Source) -> true ; is_listed(Source) )
    ).

rest(Kind, Source, Member, Handles, Rest) :-
    (   ( Kind == member ; var(Member) )
    ->  true
    ;   Kind == apart
    ->  others(Source, Member, Handles, Rest)
    ;   (   others(Source, Member, Handles, Rest)
        ;   (   Source = int(_, _) -> Rest = Source ; evaluated(Rest = Source, Handles, true) )
        )
    ).

% Of a large interval, all members but the least are one case, for the solver.
candidate(Source, Element, Member) :-
    (   Source = int(Low, _)
    ->  (   Member = Low ; post(Member neq Low, []) )
    ;   \+ is_handle(Source)
    ->  set_elements(Source, Members, _),
        (   var(Element) -> Matching = Members ; exclude(\=(Element), Members, Matching) ),
        member(Member, Matching)
    ;   var(Element)
    ->  handle_member(Source, Member)
    ;   ground(Element)
    ->  evaluated(Element in Source, false, Truth),
        Truth == true,
        Member = Element
    ;   subsumes_term([_,_], Element),
        Element = [Key, _],
        handle_row(Source, Key, Row)
    ->  candidate(Row, Element, Member)
    ;   handle_member(Source, Member),
        \+ Element \= Member
    ).

others(Set, Member, Handles, Rest) :-
    (   Set = int(Member, High)
    ->  Next is Member + 1,
        Rest = int(Next, High)
    ;   without_member(Set, Member, Handles, Rest)
    ).
