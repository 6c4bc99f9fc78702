:- module(setlog_forms,
          [ connective/2,               % +Formula, -Parts
            quantifier/6,               % +Formula, -Kind, -Binders, -Params, -Body, -Definitions
            existential/3,              % +Formula, -Variables, -Body
            local_variables/2,          % +Written, -Variables
            comprehension/6,            % +Term, -Binder, -Params, -Filter, -Pattern, -Definitions
            general_set/3,              % +Term, -Member, -Formula
            set_term/1,                 % +Term
            extension/3,                % +Term, -Elements, -Tail
            conjuncts/2,                % +Formula, -Formulas
            conjunction/2,              % +Formulas, -Formula
            disjunction/2               % +Formulas, -Formula
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/2]).
:- use_module(library(lists), [reverse/2]).
:- use_module('../core', [is_handle/1]).
:- use_module('../core/spelling', [set_former/1]).
:- use_module(ops).
:- use_module(vocabulary, [control/3, form/3]).

/** <module> The spellings of each compound form

The reader takes formulas apart through these predicates. So do the tools that write a user's own
formulas into conditions and test specifications.
*/

%!  connective(+Formula, -Parts:list) is semidet.
%
%   Formula combines the formulas Parts and binds no variable.

connective(Formula, Parts) :-
    compound(Formula),
    compound_name_arguments(Formula, Name, Arguments),
    length(Arguments, Arity),
    (   ( control(Formula, _, Inner) ; Formula = delay(Inner, _) )
    ->  Parts = [Inner]
    ;   form(Name, Arity, Meaning),
        memberchk(Meaning, [and, or, implication(_), neg, ordered])
    ->  Parts = Arguments
    ).

%!  quantifier(+Formula, -Kind, -Binders:list, -Parameters:list, -Body,
%!             -Definitions) is semidet.
%
%   Formula is a restricted quantifier.  Kind is `foreach`, `nforeach`,
%   `exists` or `nexists`, and each binder is `Pattern in Set`.

quantifier(Formula, Kind, Binders, Parameters, Body, Definitions) :-
    compound(Formula),
    compound_name_arguments(Formula, Name, [Bound|Rest]),
    once(form(Name, 2, quantifier(Extent, Holds))),
    once(form(Usual, 2, quantifier(Extent, Holds))),
    Kind = Usual,
    (   Rest = [Body]
    ->  Parameters = [],
        Definitions = true
    ;   Rest = [Written, Body, Definitions],
        ( var(Written) -> Parameters = [Written] ; is_list(Written), Parameters = Written )
    ),
    (   is_list(Bound)
    ->  Binders = Bound
    ;   Binders = [Bound]
    ),
    maplist(subsumes_term(_ in _), Binders).

%!  existential(+Formula, -Variables:list, -Body) is semidet.
%
%   Formula is an unrestricted `exists`, or the negation of one.

existential(Formula, Variables, Body) :-
    compound_name_arguments(Formula, Name, [Bound, Body]),
    once(form(Name, 2, quantifier(some, _))),
    local_variables(Bound, Variables).

%!  local_variables(+Written, -Variables:list) is semidet.
%
%   Written is a variable or a list of them.

local_variables(Written, Variables) :-
    (   var(Written) -> Variables = [Written] ; is_list(Written), maplist(var, Written), Variables = Written ).

%!  comprehension(+Term, -Binder, -Parameters:list, -Filter, -Pattern,
%!                -Definitions) is semidet.
%
%   Term is a restricted intensional set.

comprehension(Term, Control in Domain, Parameters, Filter, Pattern, Definitions) :-
    compound(Term),
    compound_name_arguments(Term, ris, [Binder|Rest]),
    nonvar(Binder),
    Binder = (Control in Domain),
    (   Rest = [Parameters|Sections],
        is_list(Parameters)
    ->  true
    ;   Parameters = [],
        Sections = Rest
    ),
    (   Sections = [Filter]
    ->  Pattern = Control,
        Definitions = true
    ;   Sections = [Filter, Pattern]
    ->  Definitions = true
    ;   Sections = [Filter, Pattern, Definitions]
    ).

%!  general_set(+Term, -Member, -Formula) is semidet.
%
%   Term is `{Member : Formula}`.

general_set({Inside}, Member, Formula) :-
    set_former(Inside),
    Inside = Member:Formula.

%!  set_term(+Term) is semidet.
%
%   The nonvar Term denotes a set, so it may equal a term that it does not unify with.

set_term(Term) :-
    (   written_set(Term) -> true ; is_handle(Term) ).

written_set({}).
written_set({_}).
written_set(_ with _).
written_set(cp(_, _)).
written_set(int(_, _)).
written_set(ris(_, _)).
written_set(ris(_, _, _)).
written_set(ris(_, _, _, _)).
written_set(ris(_, _, _, _, _)).

%!  extension(+Term, -Elements:list, -Tail) is semidet.
%
%   Term lists Elements in front of the set Tail, in any spelling.

extension(Term, Elements, Tail) :-
    nonvar(Term),
    (   Term = {Listed}
    ->  listed(Listed, Elements, Tail)
    ;   Term = (Tail with Element),
        Elements = [Element]
    ).

listed(Listed, Elements, Tail) :-
    (   var(Listed)
    ->  Elements = [Listed],
        Tail = {}
    ;   Listed = (First, Rest)
    ->  Elements = [First|More],
        listed(Rest, More, Tail)
    ;   Listed = '|'(Front, Tail)
    ->  listed(Front, Elements, _)
    ;   ( Listed = Last/Tail ; Listed = \(Last, Tail) )
    ->  Elements = [Last]
    ;   Elements = [Listed],
        Tail = {}
    ).

%!  conjuncts(+Formula, -Formulas:list) is det.

conjuncts(Formula, Formulas) :-
    conjuncts(Formula, Formulas, []).

conjuncts(Formula) -->
    (   { nonvar(Formula), Formula = (A & B) }
    ->  conjuncts(A),
        conjuncts(B)
    ;   { Formula == true }
    ->  []
    ;   [Formula]
    ).

%!  conjunction(+Formulas:list, -Formula) is det.
%!  disjunction(+Formulas:list, -Formula) is det.

conjunction(Formulas, Formula) :-
    joined(&, true, Formulas, Formula).

disjunction(Formulas, Formula) :-
    joined(or, false, Formulas, Formula).

joined(Operator, Unit, Formulas, Formula) :-
    exclude(==(Unit), Formulas, Operands),
    reverse(Operands, Reversed),
    (   Reversed = [Last|Front]
    ->  foldl(join(Operator), Front, Last, Formula)
    ;   Formula = Unit
    ).

join(Operator, Left, Right, Formula) :-
    Formula =.. [Operator, Left, Right].
