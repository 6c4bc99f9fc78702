:- module(setlog_vc_file,
          [ adapt_items/3,              % +File, +Items0, -Items
            vc_format_version/1,        % -Version
            suite_name/2,               % +Specification, -Suite
            check_command/3,            % +Named, -Suite, -Arguments
            own_format/2,               % +File, +Items
            marker_item/1,              % +Item
            driver_item/1               % +Item
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/forms', [conjuncts/2]).
:- use_module(model, [machine_error/1]).

/** <module> Consulting a file of verification conditions

The file is one that vcg/1 wrote, or one that {log} wrote.  Either becomes its
clauses and these facts, which stay in the program as long as the clauses do:

  - verification_suite(Suite, Timeout)
  - verification_condition(Suite, Name, Expected, Fingerprint)
*/

%!  vc_format_version(-Version:integer) is det.

vc_format_version(1).

%!  suite_name(+Specification, -Suite:atom) is det.

suite_name(Specification, Suite) :-
    file_base_name(Specification, Base),
    file_name_extension(Suite, _, Base).

%!  check_command(+Named, -Suite:atom, -Arguments:list) is semidet.
%
%   Named is check_vcs_Suite(Arguments...).  Prolog reads a hyphen in the name
%   as a subtraction.

check_command(Named, Suite, Arguments) :-
    hyphenated(Named, Name, Arguments),
    atom_concat(check_vcs_, Suite, Name).

hyphenated(Term, Name, Arguments) :-
    nonvar(Term),
    (   Term = Left-Right
    ->  hyphenated(Left, Front, []),
        hyphenated(Right, Back, Arguments),
        atomic_list_concat([Front, Back], -, Name)
    ;   Term = '$VAR'(Name)
    ->  Arguments = []
    ;   Term =.. [Name|Arguments]
    ).

%!  adapt_items(+File, +Items0:list, -Items:list) is det.

adapt_items(File, Items0, Items) :-
    (   own_format(File, Items0)
    ->  memberchk(item((:- vc_format(_, Specification)), _, _, _), Items0),
        suite_name(Specification, Suite),
        findall(Name-Expected-Fingerprint,
                member(item((:- condition(Name, Expected, Fingerprint)), _, _, _), Items0),
                Conditions),
        exclude(marker_item, Items0, Kept),
        suite_items(File, Suite, default, Conditions, Kept, Items)
    ;   member(item((Head :- _), _, _, _), Items0),
        check_command(Head, Suite, _)
    ->  findall(Condition, driven_condition(Items0, Condition), Conditions),
        (   memberchk(item(def_to(Timeout), _, _, _), Items0)
        ->  true
        ;   Timeout = default
        ),
        exclude(driver_item, Items0, Kept),
        suite_items(File, Suite, Timeout, Conditions, Kept, Items)
    ;   Items = Items0
    ).

%!  own_format(+File, +Items:list) is semidet.
%
%   Items were written by vcg/1.  Throws if that was a later release.

own_format(File, Items) :-
    memberchk(item((:- vc_format(Version, _)), _, _, _), Items),
    vc_format_version(Latest),
    (   integer(Version),
        Version =< Latest
    ->  true
    ;   machine_error(later_format(File, Version))
    ).

%!  marker_item(+Item) is semidet.

marker_item(item((:- vc_format(_, _)), _, _, _)).
marker_item(item((:- condition(_, _, _)), _, _, _)).

% The conditions have no type declarations, so type checking stops at the first
% clause.  It stays off, as in {log}, whose users' scripts count on that.
suite_items(File, Suite, Timeout, Conditions, Kept, Items) :-
    once(( append(Directives, Clauses, Kept), Clauses \= [item((:- _), _, _, _)|_] )),
    findall(verification_condition(Suite, Name, Expected, Fingerprint),
            member(Name-Expected-Fingerprint, Conditions),
            Facts),
    format(atom(Hint), "Type checking is off.  check_vcs_~w checks the conditions.", [Suite]),
    maplist(made_item(File),
            [(:- notype_check), (:- write(Hint) & nl), verification_suite(Suite, Timeout)|Facts],
            Made),
    append([Directives, Made, Clauses], Items).

made_item(File, Term, item(Term, [], place(File, 1, 1), 0-0)).

driven_condition(Items, Name-Expected-none) :-
    member(item((Head :- Body), _, _, _), Items),
    driver_head(Head),
    conjuncts(Body, Goals),
    member(Goal, Goals),
    compound(Goal),
    compound_name_arguments(Goal, Checker, [Condition|_]),
    memberchk(Checker-Expected, [check_sat_vc-sat, check_unsat_vc-unsat]),
    callable(Condition),
    functor(Condition, Name, _).

%!  driver_item(+Item) is semidet.
%
%   Item belongs to the code with which {log} runs a file of conditions.

driver_item(item(Term, _, _, _)) :-
    (   Term = (:- Directive)
    ->  (   memberchk(Directive, [type_check, notype_check, reset_types])
        ->  true
        ;   sub_term(Goal, Directive),
            subsumes_term(prolog_call(_), Goal),
            \+ subsumes_term(prolog_call(op(_,_,_)), Goal)
        ->  true
        )
    ;   Term = (Head :- _)
    ->  driver_head(Head)
    ;   driver_head(Term)
    ).

driver_head(Head) :-
    (   check_command(Head, _, _)
    ->  true
    ;   functor(Head, Name, _),
        memberchk(Name, [ def_to, update_time, update_count, check_sat_vc, check_unsat_vc,
                          write_ok, write_to, write_err, check_aux, check_aux_set_initial,
                          check_aux_stats ])
    ).
