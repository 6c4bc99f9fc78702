:- module(setlog_results,
          [ mark_results/2              % +Nodes, -Marked
          ]).

/** <module> Constraints that only name a result

In `len(T,M) & N is M+1`, solving the constraint first prunes nothing while N is
free, and leaves a chain as long as the list, which each step has to read again.
Such a constraint is marked, so that it can wait for its inputs.
*/

:- use_module(library(lists), [reverse/2]).
:- use_module(variables, [shared_variables/3]).
:- use_module(vocabulary, [function/4]).

%!  mark_results(+Nodes:list, -Marked:list) is det.
%
%   Nodes are conjuncts. A function that follows a call, and whose result no
%   earlier node and no other constraint uses, becomes result(Variables,
%   Constraint). It may stay in its place if those Variables are still free.

mark_results(Nodes, Marked) :-
    (   memberchk(goal(_), Nodes)
    ->  reverse(Nodes, Backwards),
        mark(Backwards, [], [], [], Marked)
    ;   Marked = Nodes
    ).

% Results are those marked so far: a function that feeds one can wait only if that one can.
mark([], _, _, Marked, Marked).
mark([Node|Earlier], Results, Constraints, Later, Marked) :-
    (   Node = constraint(Constraint),
        function(Constraint, total, Result, Inputs),
        var(Result),
        memberchk(goal(_), Earlier),
        shared_variables(Result, Inputs-Earlier-Constraints, [])
    ->  mark(Earlier, [Result|Results], Constraints, [result([Result|Results], Constraint)|Later], Marked)
    ;   Node = goal(_)
    ->  mark(Earlier, Results, Constraints, [Node|Later], Marked)
    ;   mark(Earlier, Results, [Node|Constraints], [Node|Later], Marked)
    ).
