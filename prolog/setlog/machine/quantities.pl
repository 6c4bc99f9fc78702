:- module(setlog_quantities,
          [ set_part/3,                 % +Types, ?Part, -MemberType
            quantity/2,                 % +Types, ?Quantity
            nearby_number/2,            % +Constants, -Number
            mentions/2,                 % +Statement, +Variable
            about_state/2,              % +Machine, +Statement
            statement_formula/2         % +Statement, -Formula
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms', [conjunction/2]).
:- use_module(model).

/** <module> The sets and numbers that can be read off a state

A _statement_ is a constraint on named variables that may also hold dom(R), ran(R), inv(R), size(S)
and, once, each(Part), which stands for every member of a set of integers.  Types has Name = Type.
*/

%!  set_part(+Types:list, ?Part, -MemberType) is nondet.

set_part(Types, Part, MemberType) :-
    member(Name = Type, Types),
    subsumes_term(set(_), Type),
    Type = set(Member),
    (   Part-MemberType = '$VAR'(Name)-Member
    ;   subsumes_term([_,_], Member),
        Member = [From, To],
        member(Part-MemberType, [dom('$VAR'(Name))-From, ran('$VAR'(Name))-To])
    ).

%!  quantity(+Types:list, ?Quantity) is nondet.

quantity(Types, '$VAR'(Name)) :-
    member(Name = Type, Types),
    Type == int.
quantity(Types, each(Part)) :-
    set_part(Types, Part, Type),
    Type == int.
quantity(Types, size('$VAR'(Name))) :-
    set_part(Types, '$VAR'(Name), _).

%!  nearby_number(+Constants:list, -Number) is multi.
%
%   Number is zero, an integer among Constants, or next to one of those.

nearby_number(Constants, Number) :-
    member(Constant, [0|Constants]),
    integer(Constant),
    between(-1, 1, Offset),
    Number is Constant + Offset.

%!  about_state(+Machine, +Statement) is semidet.

about_state(Machine, Statement) :-
    machine_variables(Machine, Variables),
    once(( member(Variable, Variables), mentions(Statement, Variable) )).

%!  mentions(+Statement, +Variable) is nondet.

mentions(Term, Variable) :-
    sub_term(Part, Term),
    Part == Variable.

%!  statement_formula(+Statement, -Formula) is det.
%
%   Formula is the named formula that Statement abbreviates.

statement_formula(Statement, Formula) :-
    phrase(named_parts(Statement, Statement, Constraint), Found),
    (   selectchk(every(Binder), Found, Results)
    ->  Body = foreach(Binder, Constraint)
    ;   Results = Found,
        Body = Constraint
    ),
    (   Results == []
    ->  Formula = Body
    ;   maplist(arg(2), Results, Locals),
        conjunction(Results, Definitions),
        Formula = let(Locals, Definitions, Body)
    ).

named_parts(Statement, Term, Plain) -->
    (   { \+ compound(Term) ; Term = '$VAR'(_) }
    ->  { Plain = Term }
    ;   { Term = each(Part) }
    ->  { new_variable(Statement, 'N', Plain),
          new_variable(Statement, '_Other', Other),
          memberchk(Part-Binder, [ dom(Set)-([Plain, Other] in Set), ran(Set)-([Other, Plain] in Set),
                                   Set-(Plain in Set) ])
        },
        [every(Binder)]
    ;   { Term =.. [Function, '$VAR'(Name)],
          memberchk(Function-Prefix, [dom-'Dom', ran-'Ran', inv-'Inv', size-'Size'])
        }
    ->  { atom_concat(Prefix, Name, Local),
          new_variable(Statement, Local, Plain),
          Definition =.. [Function, '$VAR'(Name), Plain]
        },
        [Definition]
    ;   { Term =.. [Name|Arguments] },
        foldl(named_parts(Statement), Arguments, Plains),
        { Plain =.. [Name|Plains] }
    ).

new_variable(Statement, Name, Variable) :-
    (   mentions(Statement, '$VAR'(Name))
    ->  atom_concat(Name, 1, Longer),
        new_variable(Statement, Longer, Variable)
    ;   Variable = '$VAR'(Name)
    ).
