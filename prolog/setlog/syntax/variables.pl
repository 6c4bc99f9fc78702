:- module(setlog_variables,
          [ other_variables/3,          % +Term, +Known, -Variables
            shared_variables/3,         % +Term, +Other, -Variables
            occurs_outside/3,           % +Part, +Whole, +Variable
            renamed/4,                  % +Bound, +Term, -NewBound, -NewTerm
            closure/3,                  % +Free, +Template, -Closure
            instance_of/2,              % +Closure, -Instance
            among/2,                    % +Terms, +Term
            named/3,                    % +Variables, +VarNames, -Named
            named_term/3                % +Term, +VarNames, -Ground
          ]).

/** <module> Free and bound variables

These take time linear in the size of their terms, and keep the order in which
variables occur.
*/

:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- autoload(library(occurs), [occurrences_of_var/3]).

%!  other_variables(+Term, +Known, -Variables:list) is det.
%
%   The variables of Term that are not in Known.

other_variables(Term, Known, Variables) :-
    term_variables(Known, Old),
    term_variables(Old-Term, All),
    append(Old, Variables, All).

%!  shared_variables(+Term, +Other, -Variables:list) is det.

shared_variables(Term, Other, Variables) :-
    other_variables(Term, Other, Own),
    other_variables(Term, Own, Variables).

%!  occurs_outside(+Part, +Whole, +Variable) is semidet.
%
%   Variable occurs in Whole, other than in its subterm Part.

occurs_outside(Part, Whole, Variable) :-
    occurrences_of_var(Variable, Part, Inside),
    occurrences_of_var(Variable, Whole, All),
    All > Inside.

%!  renamed(+Bound, +Term, -NewBound, -NewTerm) is det.
%
%   NewTerm is Term with new variables for those of Bound.

renamed(Bound, Term, NewBound, NewTerm) :-
    other_variables(Term, Bound, Free),
    copy_term_nat(Free-Bound-Term, Free-NewBound-NewTerm).

%!  closure(+Free:list, +Template, -Closure) is det.
%!  instance_of(+Closure, -Instance) is det.
%
%   An instance shares Free with Template and has new variables for the rest.
%   Making one never copies what Free has been bound to since.

closure(Free, Template, closure(Free, Formals, Copy)) :-
    copy_term_nat(Free-Template, Formals-Copy).

instance_of(closure(Free, Formals, Template), Instance) :-
    copy_term(Formals-Template, Free-Instance).

%!  named(+Variables:list, +VarNames:list, -Named:list) is det.
%
%   Name=Variable for each variable; the name is `_` if VarNames has none.

named(Variables, Names, Named) :-
    maplist(name_of(Names), Variables, Named).

name_of(Names, Variable, Name=Variable) :-
    (   member(Name=Other, Names), Other == Variable -> true ; Name = '_' ).

%!  named_term(+Term, +VarNames:list, -Ground) is det.
%
%   Ground is Term with '$VAR'(Name) for each variable, `_` if it has no name.

named_term(Term, VarNames, Ground) :-
    term_variables(Term, Variables),
    named(Variables, VarNames, Named),
    copy_term_nat(Term-Named, Ground-Copies),
    maplist(bind_name, Copies).

bind_name(Name='$VAR'(Name)).

%!  among(+Terms:list, +Term) is semidet.
%
%   Term is identical to a member of Terms.

among([First|Rest], Term) :-
    (   First == Term -> true ; among(Rest, Term) ).
