:- module(setlog_prompt,
          [ prompt/0,
            prompt_loop/2
          ]).
:- use_module(input).
:- use_module(query).

/** <module> The {log}=> prompt
*/

:- meta_predicate interruptible(0).

%!  prompt is det.
%
%   Reads and answers goals until `halt.` or the end of the input.

prompt :-
    prompt_loop(style(text, ask, inf), _).

%!  prompt_loop(+Style, -Errors:nonneg) is det.
%
%   As prompt/0, with a Style of answer_query/3. Errors counts the goals that raised one.

prompt_loop(Style, Errors) :-
    discard_input,
    setup_call_cleanup(prompt(Old, ''), interruptible(goal_loop(Style, Errors)), prompt(_, Old)).

goal_loop(Style, Errors) :-
    Count = errors(0),
    repeat,
    % The outer catch is for a second Ctrl-C, while the first is being reported.
    catch(catch(next_verdict(Style, Verdict), setlog_interrupt, interrupted(Verdict)), setlog_interrupt, fail),
    (   Verdict == error
    ->  arg(1, Count, Before),
        After is Before + 1,
        nb_setarg(1, Count, After)
    ;   true
    ),
    Verdict == halt,
    !,
    arg(1, Count, Errors).

next_verdict(Style, Verdict) :-
    (   next_goal_text(Text)
    ->  answer_query(Text, Style, Verdict)
    ;   ( on_terminal -> nl ; true ),
        Verdict = halt
    ).

interrupted(interrupted) :-
    discard_input,
    format(user_error, "~nInterrupted~n~n", []).

% Where no person is typing, Ctrl-C keeps its usual meaning.
interruptible(Goal) :-
    on_terminal,
    thread_self(main),
    !,
    setup_call_cleanup(on_signal(int, Old, interrupt), once(Goal), on_signal(int, _, Old)).
interruptible(Goal) :-
    once(Goal).

:- public interrupt/1.

interrupt(_Signal) :-
    (   cancel_typing
    ->  true
    ;   throw(setlog_interrupt)
    ).
