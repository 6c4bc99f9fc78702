:- module(setlog_forms,
          [ connective/4,               % +Formula, -Parts, -Rebuilt, -NewParts
            quantifier/6,               % +Formula, -Kind, -Binders, -Params, -Body, -Definitions
            comprehension/6,            % +Term, -Binder, -Params, -Filter, -Pattern, -Definitions
            existential/5,              % +Formula, -Variables, -Body, -Rebuilt, -NewBody
            extension/3,                % +Term, -Elements, -Tail
            conjuncts/2,                % +Formula, -Formulas
            disjuncts/2,                % +Formula, -Formulas
            conjunction/2,              % +Formulas, -Formula
            disjunction/2,              % +Formulas, -Formula
            free_variables/2,           % +Term, -Variables
            among/2,                    % +Terms, +Term
            named/3                     % +Term, +VarNames, -Ground
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../ops').

/** <module> One view of each compound form of the language

Quantifiers and set terms have several spellings.  The type checker and the
tools for state machines take formulas apart through these predicates.
*/

%!  connective(+Formula, -Parts:list, -Rebuilt, -NewParts:list) is semidet.
%
%   Formula combines the formulas Parts and binds no variable.  Rebuilt
%   combines NewParts in the same way.

connective(Formula, Parts, Rebuilt, NewParts) :-
    nonvar(Formula),
    connective_(Formula, Parts, Rebuilt, NewParts).

connective_(A & B,        [A,B], C & D,        [C,D]).
connective_(A or B,       [A,B], C or D,       [C,D]).
connective_(A implies B,  [A,B], C implies D,  [C,D]).
connective_(A nimplies B, [A,B], C nimplies D, [C,D]).
connective_(neg(A),       [A],   neg(C),       [C]).
connective_(cneg(A),      [A],   cneg(C),      [C]).
connective_(naf(A),       [A],   naf(C),       [C]).
connective_(call(A),      [A],   call(C),      [C]).
connective_(solve(A),     [A],   solve(C),     [C]).
connective_(!(A),         [A],   !(C),         [C]).
connective_(delay(A,W),   [A],   delay(C,W),   [C]).

%!  quantifier(+Formula, -Kind, -Binders:list, -Parameters:list, -Body,
%!             -Definitions) is semidet.
%
%   Formula is a restricted quantifier.  Kind is `foreach`, `nforeach`,
%   `exists` or `nexists`, and each binder is `Pattern in Set`.

quantifier(Formula, Kind, Binders, Parameters, Body, Definitions) :-
    compound(Formula),
    compound_name_arguments(Formula, Name, [Bound|Rest]),
    quantifier_kind(Name, Kind),
    (   Rest = [Body]
    ->  Parameters = [],
        Definitions = true
    ;   Rest = [Parameters, Body, Definitions],
        is_list(Parameters)
    ),
    (   is_list(Bound)
    ->  Binders = Bound
    ;   Binders = [Bound]
    ),
    maplist(subsumes_term(_ in _), Binders).

quantifier_kind(foreach,  foreach).
quantifier_kind(forall,   foreach).
quantifier_kind(nforeach, nforeach).
quantifier_kind(exists,   exists).
quantifier_kind(nexists,  nexists).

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

%!  existential(+Formula, -Variables:list, -Body, -Rebuilt, -NewBody) is semidet.
%
%   Formula is an unfolded clause body or an unrestricted `exists`.

existential(Formula, Variables, Body, Rebuilt, NewBody) :-
    nonvar(Formula),
    (   Formula = '$locals'(Predicate, Locals, Body)
    ->  term_variables(Locals, Variables),
        Rebuilt = '$locals'(Predicate, Locals, NewBody)
    ;   Formula = exists(Bound, Body),
        (   var(Bound)
        ->  Variables = [Bound]
        ;   is_list(Bound),
            maplist(var, Bound),
            Variables = Bound
        ),
        Rebuilt = exists(Bound, NewBody)
    ).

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
%!  disjuncts(+Formula, -Formulas:list) is det.

conjuncts(Formula, Formulas) :-
    phrase(operands(&, true, Formula), Formulas).

disjuncts(Formula, Formulas) :-
    phrase(operands(or, false, Formula), Formulas).

operands(Operator, Unit, Formula) -->
    (   { compound(Formula), compound_name_arguments(Formula, Operator, [A,B]) }
    ->  operands(Operator, Unit, A),
        operands(Operator, Unit, B)
    ;   { Formula == Unit }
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

%!  free_variables(+Term, -Variables:list) is det.
%
%   Variables are those of a formula or term that no form binds, in order.
%   Declarations do not count as occurrences.

free_variables(Term, Variables) :-
    phrase(free([], Term), Occurrences),
    term_variables(Occurrences, Variables).

free(Bound, Term) -->
    (   { var(Term) }
    ->  ( { among(Bound, Term) } -> [] ; [Term] )
    ;   { ground(Term) ; Term = dec(_,_) }
    ->  []
    ;   { scope(Term, Binders, Locals, Inside) }
    ->  free_in_scope(Binders, Locals, Inside, Bound)
    ;   { compound_name_arguments(Term, _, Arguments) },
        foldl(free(Bound), Arguments)
    ).

free_in_scope([], Locals, Inside, Outer) -->
    { term_variables(Locals-Outer, Bound) },
    free(Bound, Inside).
free_in_scope([Pattern in Set|Binders], Locals, Inside, Outer) -->
    free(Outer, Set),
    { term_variables(Pattern-Outer, Bound) },
    free_in_scope(Binders, Locals, Inside, Bound).

scope(Term, Binders, Locals, Inside) :-
    (   quantifier(Term, _, Binders, Locals, Body, Definitions)
    ->  Inside = Definitions-Body
    ;   comprehension(Term, Binder, Locals, Filter, Pattern, Definitions)
    ->  Binders = [Binder],
        Inside = Definitions-Filter-Pattern
    ;   existential(Term, Locals, Inside, _, _)
    ->  Binders = []
    ;   Term = let(Locals, Definitions, Body),
        Binders = [],
        Inside = Definitions-Body
    ).

%!  among(+Terms:list, +Term) is semidet.
%
%   Term is identical to a member of Terms.

among([First|Rest], Term) :-
    (   First == Term
    ->  true
    ;   among(Rest, Term)
    ).

%!  named(+Term, +VarNames:list, -Ground) is det.
%
%   Ground is Term with '$VAR'(Name) for each variable, `_` if it has no name.

named(Term, VarNames, Ground) :-
    copy_term_nat(Term-VarNames, Ground-Names),
    maplist(bind_name, Names),
    term_variables(Ground, Anonymous),
    maplist(=('$VAR'('_')), Anonymous).

bind_name(Name = Variable) :-
    ignore(Variable = '$VAR'(Name)).
