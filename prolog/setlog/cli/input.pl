:- module(setlog_input,
          [ next_goal_text/1,
            wants_another/0,
            discard_input/0,
            cancel_typing/0,
            on_terminal/0
          ]).
:- use_module(clauses).
:- autoload('../syntax/habits', [habit/2]).

/** <module> What the user types at the prompt

Input is taken a line at a time. A terminal gets prompts and answers questions with one
key. Piped input answers with a line that holds only `y` or `n`, or does not answer.
*/

:- thread_local
    unread/1,                           % the part of the input that is read but not used
    typing/0,
    cancelled/0.

goal_prompt('{log}=> ').

%!  on_terminal is semidet.

on_terminal :-
    stream_property(user_input, tty(true)).

%!  discard_input is det.
%
%   Forgets the goals that are left on the current line.

discard_input :-
    retractall(unread(_)).

%!  cancel_typing is semidet.
%
%   Starts the goal afresh, if one is being typed. It is for a signal handler, which
%   cannot throw here: the line editor drops its line but goes on reading.

cancel_typing :-
    typing,
    ( cancelled -> true ; assertz(cancelled) ),
    goal_prompt(Prompt),
    format(user_output, "~n~w", [Prompt]),
    flush_output(user_output).

%!  next_goal_text(-Text:string) is semidet.
%
%   Text is the next goal, or what is left of the input if no full stop follows.
%   Fails at the end of the input.

next_goal_text(Text) :-
    goal_prompt(Prompt),
    next_line(Prompt, Line),
    (   ( is_layout(Line) ; reply(Line, _) )
    ->  next_goal_text(Text)
    ;   complete_goal(Line, Line, Text)
    ->  remember(Text)
    ;   next_goal_text(Text)
    ).

% Fails if the user gives the goal up, or its lines turn out to be one long comment.
complete_goal(Lines, LastLine, Text) :-
    (   sub_string(LastLine, _, _, _, "."),
        first_clause(Lines, Text, Rest)
    ->  (   is_layout(Rest)
        ->  true
        ;   asserta(unread(Rest))
        )
    ;   sub_string(LastLine, _, _, _, "."),
        habit(Lines, primed(_))         % the quote that it opens will not be closed
    ->  Text = Lines
    ;   sub_string(LastLine, _, _, _, "*/"),
        is_layout(Lines)
    ->  fail
    ;   next_line('   ...  ', Line)
    ->  (   retract(cancelled)
        ->  asserta(unread(Line)),
            fail
        ;   atomics_to_string([Lines, "\n", Line], More),
            complete_goal(More, Line, Text)
        )
    ;   on_terminal
    ->  nl,
        fail
    ;   Text = Lines
    ).

next_line(_, Line) :-
    retract(unread(Line)),
    !.
next_line(Prompt, Line) :-
    flush_output,
    (   on_terminal
    ->  prompt1(Prompt)
    ;   prompt1('')
    ),
    retractall(cancelled),
    setup_call_cleanup(assertz(typing), read_line(Line), retractall(typing)).

read_line(Line) :-
    read_string(user_input, "\n\r", "", End, Line),
    (   End == 0'\r, peek_char(user_input, '\n')
    ->  get_char(user_input, _)
    ;   \+ ( End == -1, Line == "" )
    ).

:- multifile prolog:history/2.

remember(Text) :-
    (   on_terminal
    ->  split_string(Text, "", " \t\n", [Trimmed]),
        ignore(catch(prolog:history(user_input, add(Trimmed)), error(_, _), true))
    ;   true
    ).

%!  wants_another is semidet.
%
%   Asks whether to look for another answer.

wants_another :-
    format("Another solution?  (y/n)"),
    flush_output,
    (   on_terminal
    ->  typed_reply(Reply)
    ;   piped_reply(Reply)
    ),
    nl,
    Reply == yes.

typed_reply(Reply) :-
    get_single_char(Code),
    (   memberchk(Code, `yY; `)
    ->  Reply = yes
    ;   memberchk(Code, [-1, 0'\x03\, 0'\x04\|`nN.\r\n`])
    ->  Reply = no
    ;   typed_reply(Reply)
    ).

piped_reply(Reply) :-
    (   next_line('', Line)
    ->  (   is_layout(Line)
        ->  piped_reply(Reply)
        ;   reply(Line, Reply)
        ->  true
        ;   asserta(unread(Line)),
            Reply = no
        )
    ;   Reply = no
    ).

reply(Line, Reply) :-
    split_string(Line, "", " \t\r", [Word]),
    memberchk(Word-Reply, ["y"-yes, ";"-yes, "n"-no]).
