:- module(setlog_loading,
          [ loaded/1,                   % :Heads
            autoloading/0
          ]).

/** <module> Time limits and the autoloader

SWI-Prolog 9.0 turns an exception within its autoloader into the error for an unknown procedure, so
no time limit may strike there.
*/

:- meta_predicate loaded(:).

:- dynamic done/2.

%!  loaded(:Heads:list) is det.
%
%   Autoloads the predicates of Heads now, with signals held back.

loaded(Module:Heads) :-
    (   done(Module, Heads)
    ->  true
    ;   sig_atomic(forall('$member'(Head, Heads), predicate_property(Module:Head, defined))),
        assertz(done(Module, Heads))
    ).

%!  autoloading is semidet.
%
%   The caller was reached from the autoloader, as the goal of a signal may be.

autoloading :-
    prolog_current_frame(Frame),
    prolog_frame_attribute(Frame, parent_goal, system:'$undefined_procedure'(_, _, _, _)).
