:- module(setlog_guesses,
          [ guesses/3,                  % +System, +Tier, -Statements
            strongest/2,                % +Statements, -Strongest
            with_equalities/2,          % +Statements, -Merged
            statement_name/2            % +Statement, -Name
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../syntax/ops').
:- use_module(quantities).
:- use_module(system).

/** <module> Statements that are often invariants

See quantities.pl for what a statement is.
*/

%!  guesses(+System, +Tier, -Statements:list) is det.
%
%   Statements are about the state, the plainest first.  The Tier `counting` adds those on
%   sizes to the Tier `plain`; they make every question harder.

guesses(System, Tier, Statements) :-
    system_types(System, Types),
    system_machine(System, Machine),
    system_constants(System, Constants),
    findall(Number, nearby_number(Constants, Number), Found),
    sort(Found, Numbers),
    findall(Statement,
            ( member(Kind, [plain, counting]),
              ( Tier == plain -> Kind == plain ; true ),
              guess(Kind, Types, Numbers, Statement),
              about_state(Machine, Statement)
            ),
            Statements).

guess(plain, Types, _, pfun(Relation)) :-
    set_part(Types, dom(Relation), _).
guess(plain, Types, _, subset(Left, Right)) :-
    comparable_sets(Types, Left, Right).
guess(plain, Types, _, disj(Left, Right)) :-
    comparable_sets(Types, Left, Right),
    Left @< Right.
guess(plain, Types, Numbers, Bound) :-
    quantity(Types, Quantity),
    Quantity \= size(_),
    bound(Types, Numbers, Quantity, Bound).
guess(plain, Types, _, pfun(inv(Relation))) :-
    set_part(Types, dom(Relation), _).
guess(plain, Types, _, Membership) :-
    member(Name = Type, Types),
    set_part(Types, Part, MemberType),
    Part \== '$VAR'(Name),
    \+ Type \= MemberType,
    member(Membership, ['$VAR'(Name) in Part, '$VAR'(Name) nin Part]).
guess(counting, Types, Numbers, Bound) :-
    quantity(Types, size(Set)),
    (   include(=<(0), Numbers, Sizes),
        bound(Types, Sizes, size(Set), Bound),
        Bound \= (_ >= 0)
    ;   quantity(Types, size(Other)),
        Other \== Set,
        Bound = (size(Set) =< size(Other))
    ).

comparable_sets(Types, Left, Right) :-
    set_part(Types, Left, LeftType),
    set_part(Types, Right, RightType),
    Left \== Right,
    \+ \+ unify_with_occurs_check(LeftType, RightType).

bound(Types, Numbers, Quantity, Bound) :-
    (   member(Limit, Numbers),
        member(Order, [>=, =<])
    ;   Limit = '$VAR'(_),
        quantity(Types, Limit),
        ( Quantity = '$VAR'(_) -> Quantity @< Limit ; true ),
        member(Order, [>=, =<, >, <])
    ),
    Bound =.. [Order, Quantity, Limit].

%!  strongest(+Statements:list, -Strongest:list) is det.
%
%   Strongest lacks the bounds that another one plainly implies.

strongest(Statements, Strongest) :-
    exclude(implied_by_one_of(Statements), Statements, Strongest).

implied_by_one_of(Statements, Weaker) :-
    member(Stronger, Statements),
    stronger(Stronger, Weaker).

stronger(Quantity >= High, Quantity >= Low) :- integer(High), integer(Low), High > Low.
stronger(Quantity =< Low, Quantity =< High) :- integer(High), integer(Low), High > Low.
stronger(Quantity > Limit, Quantity >= Limit).
stronger(Quantity < Limit, Quantity =< Limit).

%!  with_equalities(+Statements:list, -Merged:list) is det.

with_equalities([], []).
with_equalities([Statement|Statements], [Merged|More]) :-
    (   converse(Statement, Converse, Equality),
        selectchk(Converse, Statements, Rest)
    ->  Merged = Equality
    ;   Merged = Statement,
        Rest = Statements
    ),
    with_equalities(Rest, More).

converse(subset(A, B), subset(B, A), A = B).
converse(A =< B, B =< A, A = B).
converse(A =< B, A >= B, A = B).
converse(A >= B, A =< B, A = B).

%!  statement_name(+Statement, -Name:atom) is det.
%
%   Name suits a predicate: `dom_reserved_within_dom_stock`, say.

statement_name(Statement, Name) :-
    phrase(words(Statement), Words),
    atomic_list_concat(Words, '_', Name).

words(Term) -->
    (   { Term = '$VAR'(Name) }
    ->  { downcase_atom(Name, Word) },
        [Word]
    ;   { integer(Term) }
    ->  ( { Term < 0 } -> { Size is -Term }, [minus, Size] ; [Term] )
    ;   { Term =.. [Name, Left, Right], between_words(Name, Word) }
    ->  words(Left), [Word], words(Right)
    ;   { Term = foreach(_ in Set, _) ; Term = exists(_, Set = _ & _) }
    ->  [sort_of], words(Set)
    ;   { Term =.. [Name, Argument] },
        [Name], words(Argument)
    ).

between_words(subset, within).
between_words(disj,   apart_from).
between_words(in,     in).
between_words(nin,    not_in).
between_words(=,      is).
between_words(>=,     at_least).
between_words(=<,     at_most).
between_words(>,      above).
between_words(<,      below).
