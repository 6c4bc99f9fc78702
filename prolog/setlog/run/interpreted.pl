:- module(setlog_interpreted,
          [ interpreted/6               % +Node, +Free, +Origin, +Ms, -Constraints, -Result
          ]).

/** <module> The answers of a goal that runs in the interpreter
*/

:- use_module(library(apply), [exclude/3, maplist/3]).
:- use_module('../core', [conclude/2, detach/1, doubts/1, residuals/2, undecided_since/1, with_spelling/2]).
:- use_module('../core/spelling', [shorten/1]).
:- use_module('../syntax/variables', [renamed/4]).
:- use_module('../program/options', [current_config/1, with_options/2]).
:- use_module(divisors, [called_with_zero/1]).
:- use_module(effects, [tidy/2]).
:- use_module(execute, [execute/2]).
:- use_module(origin, [with_handles/2, with_origin/2, with_reading/2]).
:- use_module(timer, [within_time/3]).

%!  interpreted(+Node, +Free:list, +Origin, +Ms, -Constraints:list, -Result) is nondet.
%
%   Gives each answer once. Node runs on new variables for Free, so that those get their values tidy.

interpreted(Node0, Free0, Origin0, Ms, Constraints, Result) :-
    exclude(attvar, Free0, Plain),
    renamed(Plain, Node0-Free0-Origin0, Inner, Node-Free-Origin),
    connected_variables(Free0, Connected),
    (   Connected == [] -> Handles = true ; Handles = false ),
    Seen = seen(none),
    Run = concluded(Node, Free, Verdict),
    within_time(Ms,
                ( call_cleanup(with_options([], with_origin(Origin, with_handles(Handles, Run))), Last = true),
                  (   acyclic_term(Connected) -> shorten(Connected) ; true ),
                  maplist(tidy, Inner, Plain),
                  residuals(Free0, Found),
                  (   Connected == [] -> detach(Free0-Found) ; true ),
                  is_new(Free0-Connected-Found-Verdict, Last, Seen)
                ),
                Outcome),
    (   Outcome == time_out
    ->  Constraints = [], Result = time_out
    ;   (   Free0 == [], Verdict == success -> ! ; true ),
        Constraints = Found, Result = Verdict
    ).

% What a run may bind through the constraints that Variables have, of any library.
connected_variables(Variables, Connected) :-
    term_attvars(Variables, Constrained),
    maplist(get_attrs, Constrained, Attributes),
    term_variables(Constrained-Attributes, Connected).

:- public concluded/3.

concluded(Node, Free, Result) :-
    (   called_with_zero(Node) -> Reading = unfolded ; Reading = running ),
    with_spelling(true, with_reading(Reading, execute(Node, Result0))),
    current_config(Config),
    (   Config == []
    ->  Result = Result0
    ;   doubts(Mark),
        with_spelling(true, conclude(Free, Config)),
        (   undecided_since(Mark) -> Result = maybe ; Result = Result0 )
    ).

% Constraints of other libraries are not in the answer, so it may only look the same.
is_new(Answer, Last, Seen) :-
    (   \+ ( Last == true, Seen = seen(none) ),
        term_attvars(Answer, []),
        acyclic_term(Answer)
    ->  (   Seen = seen(none) -> trie_new(New), nb_setarg(1, Seen, New) ; true ),
        arg(1, Seen, Trie),
        trie_insert(Trie, Answer)
    ;   true
    ).
