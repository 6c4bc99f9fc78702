:- module(setlog_handles,
          [ new_handle/2,               % +Set, -Handle
            without_handles/2,          % +Term, -Plain
            handle_row/3,               % +Handle, +Key, -Row
            handle_member/2,            % +Handle, -Member
            kept/2,                     % +Term, -Kept
            without_member/4,           % +Set, +Member, +Handles, -Rest
            evaluated/3,                % +Constraint, +Handles, -Truth
            has_only_values_as_sets/1,  % @Term
            inert/2                     % +Term, -HasSets
          ]).

/** <module> Sets that stay in Rust, and evaluation that keeps them there

A _handle_ is a blob that stands for a ground set. Where a predicate takes the boolean Handles, it tells
whether a large result is to be one.
*/

:- use_module('../core', [elements_set/2, is_handle/1, set_elements/3]).
:- autoload(library(terms), [mapsubterms/3]).

%!  new_handle(+Set, -Handle) is semidet.
%
%   Fails unless Set lists its members and they are values, or is a ground interval or product.

new_handle(Set, Handle) :-
    setlog_core:'$handle'(Set, Handle).

%!  without_handles(+Term, -Plain) is det.

without_handles(Term, Plain) :-
    (   is_handle(Term) -> written_out(Term, Plain) ; mapsubterms(written_out, Term, Plain) ).

written_out(Handle, Set) :-
    is_handle(Handle),
    set_elements(Handle, Members, _),
    elements_set(Members, Set).

%!  handle_row(+Handle, +Key, -Row) is semidet.
%
%   Row is the plain set of the pairs of Handle that start with Key. Fails if Key is no value.

handle_row(Handle, Key, Row) :-
    setlog_core:'$row'(Handle, Key, Row).

%!  handle_member(+Handle, -Member) is nondet.
%
%   In order, with no choice point after the last.

handle_member(Handle, Member) :-
    setlog_core:'$least_member'(Handle, Least, Size),
    member_from(Size, Least, Handle, Member).

member_from(1, Last, _, Member) :-
    !,
    Member = Last.
member_from(_, Member, _, Member).
member_from(Left, This, Handle, Member) :-
    setlog_core:'$member_after'(Handle, This, Next),
    Fewer is Left - 1,
    member_from(Fewer, Next, Handle, Member).

%!  kept(+Term, -Kept) is det.
%
%   Kept is a handle if Term is a large set of values, and otherwise Term.

kept(Term, Kept) :-
    setlog_core:'$kept'(Term, Kept).

%!  without_member(+Set, +Member, +Handles:boolean, -Rest) is semidet.
%
%   Rest, a new variable, is the ground Set less the value Member.

without_member(Set, Member, Handles, Rest) :-
    setlog_core:'$without'(Set, Member, Handles, Rest).

%!  evaluated(+Constraint, +Handles:boolean, -Truth:boolean) is semidet.
%
%   Evaluates an atomic constraint on ground inputs, and binds its result. Fails if it takes the solver,
%   as when the result has constraints or there is an error to raise.

evaluated(Constraint, Handles, Truth) :-
    setlog_core:'$step'(Constraint, Handles, Truth).

%!  inert(+Term, -HasSets:boolean) is semidet.
%
%   The solver would learn nothing from Term itself: its variables have no constraints, and its sets
%   are values.

inert(Term, HasSets) :-
    term_variables(Term, Variables),
    term_attvars(Variables, []),
    setlog_core:'$inert'(Term, Variables, HasSets).

%!  has_only_values_as_sets(@Term) is semidet.
%
%   Term is one of ours, and has no set with an unknown part.

has_only_values_as_sets(Term) :-
    term_variables(Term, Variables),
    setlog_core:'$inert'(Term, Variables, _).
