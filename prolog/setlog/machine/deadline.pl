:- module(setlog_deadline,
          [ deadline/2,                 % +Milliseconds, -Deadline
            sooner/3,                   % +Deadline, +Milliseconds, -Sooner
            time_left/2                 % +Deadline, -Milliseconds
          ]).

/** <module> Time that several questions to the solver share
*/

%!  deadline(+Milliseconds, -Deadline) is det.

deadline(Milliseconds, Deadline) :-
    get_time(Now),
    Deadline is Now + Milliseconds/1000.

%!  sooner(+Deadline, +Milliseconds, -Sooner) is det.

sooner(Deadline, Milliseconds, Sooner) :-
    deadline(Milliseconds, Own),
    Sooner is min(Deadline, Own).

%!  time_left(+Deadline, -Milliseconds:positive_integer) is semidet.
%
%   Fails if Deadline has passed.

time_left(Deadline, Milliseconds) :-
    get_time(Now),
    Milliseconds is ceiling((Deadline - Now) * 1000),
    Milliseconds > 0.
