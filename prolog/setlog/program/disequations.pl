:- module(setlog_disequations,
          [ warn_of_idle_disequations/3 % +Formula, +VarNames, +Place
          ]).

/** <module> The warning for a `neq` that was probably meant as `=\=`
*/

:- use_module('../syntax/ops').
:- use_module(options, [setting/2]).
:- autoload(library(apply), [maplist/2]).
:- autoload('../syntax/arithmetic', [idle_disequation/2, operation/1]).
:- autoload('../syntax/errors', [warn/2]).
:- autoload('../syntax/reader', [read_node/5]).
:- autoload('../syntax/writer', [term_text/3]).

%!  warn_of_idle_disequations(+Formula, +VarNames, +Place) is det.
%
%   Warns of each `neq` between an integer and an expression, unless the type checker does.

warn_of_idle_disequations(Formula, Names, Place) :-
    forall(idle_text(Formula, Names, Text), warn(idle_disequation(Text), Place)).

% A formula that cannot be read gets its error when it is stored or run.
idle_text(Formula, Names, Text) :-
    has_operation_in_neq(Formula),
    setting(type_check, false),
    catch(read_node(Formula, Formula, Names, Node, Origins), error(_, _), fail),
    idle_disequation(Node, Constraint),
    maplist(call, Origins),
    term_text(Constraint, Names, Text).

has_operation_in_neq(Formula) :-
    compound(Formula),
    (   Formula = (A neq B)
    ->  ( compound(A), operation(A) ; compound(B), operation(B) )
    ;   arg(_, Formula, Part),
        has_operation_in_neq(Part)
    ),
    !.
