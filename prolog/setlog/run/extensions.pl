:- module(setlog_extensions, []).

/** <module> What the higher layers add to a run

The type checker, the tools for state machines and the help all run goals, and goals can call on
them. So that imports go downwards only, the interpreter calls these hooks, and cli/commands.pl
fills them.
*/

:- multifile
    command/2,
    typed_goal/3,
    typed_answer/3,
    checked_clauses/2,
    saved_types/1,
    restore_types/1,
    begin_types/1,
    adapted_items/3.

%!  command(+Goal, +VarNames:list) is semidet.
%
%   Runs a command or a loader of program/builtins.pl.

%!  typed_goal(+Goal, +VarNames:list, -Node) is det.
%
%   Checks the types of Goal. Node is `plain` if they add nothing to it.

%!  typed_answer(+Goal, +Constraints0:list, -Constraints:list) is det.
%
%   Leaves out of an answer what only restates a type.

%!  begin_types(+File) is det.
%!  checked_clauses(+File, +Items:list) is det.
%
%   Forgets what File declared before; checks its next clauses.

%!  saved_types(-State) is det.
%!  restore_types(+State) is det.

%!  adapted_items(+File, +Items0:list, -Items:list) is det.
%
%   Items are what a file of verification conditions loads as.
