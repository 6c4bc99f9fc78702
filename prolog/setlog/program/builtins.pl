:- module(setlog_builtins,
          [ builtin/2,                  % +Goal, -Class
            builtin_name/1,             % ?Name/Arity
            declaration/2               % ?Name/Arity, ?Subject
          ]).

/** <module> The names of the built-in predicates and commands

A program may define any of these for itself, and then its clauses win.
*/

:- use_module(library(lists), [member/2]).
:- use_module('../syntax/ops').
:- use_module(options, [option_name/1]).
:- autoload(standard, [standard_predicate/1]).

%!  builtin(+Goal, -Class) is semidet.
%
%   Class is `prolog`, `command`, or `loader` for a command that adds clauses.

builtin(Goal, Class) :-
    functor(Goal, Name, Arity),
    (   listed(Name/Arity, Found) -> true ; checks_conditions(Goal), Found = command ),
    Class = Found.

listed(Predicate, Class) :-
    class(Class, Predicates),
    member(Predicate, Predicates).

class(prolog,
      [ write/1, nl/0, read/1, ground/1, var/1, nonvar/1, name/2, functor/3, arg/3, (=..)/2,
        (==)/2, (\==)/2, (@<)/2, (@>)/2, (@=<)/2, (@>=)/2, fail/0
      ]).
class(loader, [consult/1, consult/2, add_lib/1, consult_lib/0, assert/1]).
class(command, [listing/0, abolish/0, help/0, h/1]).
class(command, Predicates) :-
    machine_commands(Predicates).

machine_commands(
    [ idef_type/2, def_type/2, reset_types/0, type_of/1, type_decs/1, expand_type/2,
      vcg/1, vcace/1, vcgce/1, findh/0, findh/1, findh/4, findhn/1, findhn/2, setpp/1, (>>)/2,
      ttf/1, applydnf/1, applysp/2, applyst/2, applyii/3, applysc/2, applyex/2,
      prunett/0, prunett/1, prunett/2, gentc/0, gentc/1, gentc/2, writett/0, writetc/0, writetc/1,
      exporttt/0, exporttt/1, explain/1
    ]).

% check_vcs_NAME is named after a file, and a hyphen in the name makes it a subtraction.
checks_conditions(Goal) :-
    nonvar(Goal),
    (   Goal = Left-_
    ->  checks_conditions(Left)
    ;   functor(Goal, Name, _),
        atom(Name),
        sub_atom(Name, 0, _, _, check_vcs_)
    ).

%!  builtin_name(?Predicate) is nondet.
%
%   Name/Arity of a built-in, command, option or predicate of the standard library.

builtin_name(Predicate) :-
    (   listed(Predicate, _)
    ;   standard_predicate(Predicate)
    ;   option_name(Predicate)
    ).

%!  declaration(?Predicate, ?Subject) is nondet.
%
%   Facts of Predicate, a Name/Arity, are read by the tools for `types` or for a state `machine`.

declaration(def_type/2,    types).
declaration(dec_p_type/1,  types).
declaration(dec_pp_type/1, types).
declaration(parameters/1,  machine).
declaration(variables/1,   machine).
declaration(axiom/1,       machine).
declaration(invariant/1,   machine).
declaration(initial/1,     machine).
declaration(operation/1,   machine).
declaration(theorem/1,     machine).
