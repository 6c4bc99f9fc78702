:- module(setlog_text,
          [ formula_text/2,             % +Named, -Text
            conjunct_text/2,            % +Named, -Text
            clause_text/4,              % +Head, +Comments, +Conjuncts, -Text
            fully_named/3,              % +Term, +VarNames, -Named
            variable_for/2              % ?Name, ?Named
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(ops).
:- use_module(vocabulary, [form/3]).

/** <module> Formulas as text that reads back

A _named_ term has '$VAR'(Name) in place of each variable.
*/

%!  variable_for(?Name:atom, ?Named) is det.

variable_for(Name, '$VAR'(Name)).

%!  fully_named(+Term, +VarNames:list, -Named) is det.
%
%   Variables that VarNames omits get distinct new names.

fully_named(Term, VarNames, Named) :-
    copy_term_nat(Term-VarNames, Named-Names),
    maplist(bind_name, Names),
    term_variables(Named, Anonymous),
    foldl(new_name(Names), Anonymous, 1, _).

bind_name(Name = Variable) :-
    ignore(Variable = '$VAR'(Name)).

new_name(Taken, '$VAR'(Name), From, Next) :-
    between(From, inf, Number),
    atom_concat('_N', Number, Name),
    \+ memberchk(Name = _, Taken),
    !,
    Next is Number + 1.

%!  formula_text(+Named, -Text:string) is det.
%!  conjunct_text(+Named, -Text:string) is det.
%
%   A conjunct is bracketed if it would otherwise not read back beside `&`.

formula_text(Named, Text) :-
    with_output_to(string(Text), write_formula(Named, 999)).

conjunct_text(Named, Text) :-
    with_output_to(string(Text), write_formula(Named, 949)).

%!  clause_text(+Head, +Comments:list, +Conjuncts:list, -Text:string) is det.
%
%   Text is a clause with each comment and each conjunct on its own line.

clause_text(Head, Comments, Conjuncts, Text) :-
    formula_text(Head, HeadText),
    (   Conjuncts == []
    ->  Lines = [true]
    ;   maplist(body_text, Conjuncts, Lines)
    ),
    atomic_list_concat(Lines, ' &\n  ', Body),
    % A full stop would fuse with a symbol atom before it.
    (   sub_atom(Body, _, 1, 0, Last),
        char_type(Last, prolog_symbol)
    ->  Stop = ' .'
    ;   Stop = '.'
    ),
    with_output_to(string(Text),
                   ( format("~w :-~n", [HeadText]),
                     forall(member(Comment, Comments), format("  % ~w~n", [Comment])),
                     format("  ~w~w", [Body, Stop])
                   )).

body_text(Conjunct, Text) :-
    (   Conjunct = neg(First & Second implies Claim)
    ->  maplist(conjunct_text, [First, Second, Claim], Texts),
        Texts = [A, B, C],
        format(string(Text), "neg(~n    ~w &~n    ~w implies~n    ~w~n  )", [A, B, C])
    ;   conjunct_text(Conjunct, Text)
    ).

write_formula(Term, Priority) :-
    (   compound(Term),
        compound_name_arguments(Term, Operator, [Left, Right]),
        spaced(Operator, Own, RightPriority)
    ->  (   Own > Priority
        ->  format("(~@)", [write_formula(Term, Own)])
        ;   LeftPriority is Own - 1,
            format("~@ ~w ~@", [ write_formula(Left, LeftPriority), Operator,
                                 write_formula(Right, RightPriority) ])
        )
    ;   compound(Term),
        compound_name_arguments(Term, Name, [First|Rest]),
        holds_formulas(Name)
    ->  format("~w(~@", [Name, write_formula(First, 999)]),
        forall(member(Argument, Rest), format(", ~@", [write_formula(Argument, 999)])),
        write(')')
    ;   write_term(Term, [ quoted(true), numbervars(true), priority(Priority),
                           module(setlog_syntax) ])
    ).

holds_formulas(Name) :-
    (   memberchk(Name, [neg, let, ris, delay]) -> true ; once(form(Name, _, quantifier(_, _))) ).

spaced(Operator, Own, RightPriority) :-
    (   memberchk(Operator, [&, or, implies, nimplies])
    ->  once(current_op(Own, xfy, setlog_syntax:Operator)),
        RightPriority = Own
    ;   memberchk(Operator, [=, neq, in, nin, is, <, =<, >, >=, =:=, =\=]),
        Own = 700,
        RightPriority = 699
    ).
