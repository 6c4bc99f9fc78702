:- module(clpset_names, [is_ours/1]).

/** <module> Names that give way to a program's own

A program that has one of these may be older than ours, so Prolog's complaint about the clash is no news to it.
*/

yielding(Predicate) :-
    memberchk(Predicate,
              [set_post/1, set_reify/2, set_sum/3, set_label/2, set_count/2, set_handle/2, set_is_handle/1]).

%!  is_ours(+Module) is semidet.
%
%   Module defines predicates that library(clpset) exports.

is_ours(Module) :-
    memberchk(Module, [clpset, clpset_convert, setlog_label]).

% The message reports such a clash, which has now been settled for the program.

gives_way(ignored_weak_import(_, Library:Predicate)) :-
    is_ours(Library),
    yielding(Predicate).
gives_way(error(permission_error(import_into(Module), procedure, New:Predicate), context(_, already_from(Old)))) :-
    yielding(Predicate),
    (   is_ours(New)
    ->  true
    ;   is_ours(Old),
        abolish(Module:Predicate),
        Module:import(New:Predicate)
    ).

:- multifile user:message_hook/3.

user:message_hook(Message, _, _) :-
    gives_way(Message).
