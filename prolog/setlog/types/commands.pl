:- module(setlog_type_commands,
          [ type_command/1              % +Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(declarations).
:- use_module(messages, []).
:- use_module(signatures).
:- use_module('../program/rules', [own_predicate/1]).
:- use_module('../syntax/text').

/** <module> The commands that define and show types
*/

%!  type_command(+Goal) is semidet.

type_command(idef_type(Name, Expression)) :-
    (   var(Expression)
    ->  must_be(atom, Name),
        type_definition(Name, Expression)
    ;   undone_on_error(define_type(goal, Name, Expression))
    ).
type_command(def_type(Name, Expression)) :-
    type_command(idef_type(Name, Expression)).
type_command(reset_types) :-
    forget_declarations(_).
type_command(expand_type(Expression, Type)) :-
    must_be(nonvar, Expression),
    expand_type(Expression, Type).
type_command(type_of(Name)) :-
    must_be(atom, Name),
    findall(Signature, signature_named(Name, Signature), Signatures),
    (   Signatures == []
    ->  ill_typed(no_signature(Name, []))
    ;   maplist(write_signature, Signatures)
    ).
type_command(type_decs(Kind)) :-
    must_be(oneof([td, pt, ppt]), Kind),
    forall(declared(Kind, Declaration), write_signature(Declaration)).

signature_named(Name, Signature) :-
    (   predicate_signature(Name/_, Signature, VarNames)
    *-> maplist(name_variable, VarNames)
    ;   constraint_signature_named(Name, Internal)
    *-> shown_signature(Internal, Signature)
    ;   library_signature(Internal),
        functor(Internal, Name, _),
        \+ own_predicate(Internal),
        shown_signature(Internal, Signature)
    ).

shown_signature(Internal, Signature) :-
    Internal =.. [Name|Types],
    maplist(shown_type, Types, Shown),
    Signature =.. [Name|Shown].

shown_type(Type, Shown) :-
    ( Type == value(int) -> Shown = int ; Shown = Type ).

declared(td, def_type(Name, Expression)) :-
    type_definition(Name, Expression).
declared(pt, dec_p_type(Signature)) :-
    predicate_signature(_, Signature, _),
    ground(Signature).
declared(ppt, dec_pp_type(Signature)) :-
    predicate_signature(_, Signature, VarNames),
    \+ ground(Signature),
    maplist(name_variable, VarNames).

name_variable(Name = '$VAR'(Name)).

write_signature(Signature) :-
    term_variables(Signature, Variables),
    foldl(letter, Variables, 19, _),    % from T on
    formula_text(Signature, Text),
    format("~w~n", [Text]).

letter('$VAR'(Number), Number, Next) :-
    Next is Number + 1.
