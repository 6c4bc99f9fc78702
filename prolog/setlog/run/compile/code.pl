:- module(setlog_compile_code,
          [ all_of/2,                   % +Codes, -Code
            any_of/2,                   % +Codes, -Code
            ground_code/2,              % ?Term, -Code
            plain_code/2,               % ?Term, -Code
            payment_code/2,             % +Owing, -Code
            resume_code/5,              % +Env, +What, ?Pending0, ?Pending, -Code
            interpreted_code/5          % +What, +Owing, +Env, ?Pending, -Code
          ]).

/** <module> Pieces of compiled code

An _environment_ is env(Resume, Timed, Handles, Stamp). Resume is the way back to the interpreter. Timed
and Handles are the variables that tell, when the code runs, whether there is a time limit and whether a
result may be a handle. The goal Stamp holds until the program changes.

A _state_ is Fresh-Owing: the variables that no step has touched yet, and those that may owe being a
set, as clauses.pl explains.
*/

:- use_module(library(apply), [exclude/3, maplist/3]).

%!  all_of(+Codes:list, -Code) is det.
%!  any_of(+Codes:list, -Code) is det.

all_of(Codes, Code) :-
    joined(',', true, Codes, Code).

any_of(Codes, Code) :-
    joined(;, fail, Codes, Code).

joined(Operator, Unit, Codes, Code) :-
    exclude(==(Unit), Codes, Operands),
    (   Operands = [First|Others] -> join(Others, First, Operator, Code) ; Code = Unit ).

join([], Last, _, Last).
join([Next|Others], First, Operator, Code) :-
    Code =.. [Operator, First, Rest],
    join(Others, Next, Operator, Rest).

%!  ground_code(?Term, -Code) is det.
%!  plain_code(?Term, -Code) is det.
%
%   Code tests that Term is ground, or a variable with no constraints.

ground_code(Term, ground(Term)).

plain_code(Term, ( var(Term), \+ attvar(Term) )).

%!  payment_code(+Owing:list, -Code) is det.

payment_code(Owing, Code) :-
    maplist(pay_code, Owing, Payments),
    all_of(Payments, Code).

pay_code(Variable, ( nonvar(Variable), Variable = {_} -> true ; pay(Variable) )).

%!  resume_code(+Env, +What, ?Pending0, ?Pending, -Code) is det.
%!  interpreted_code(+What, +Owing:list, +Env, ?Pending, -Code) is det.
%
%   Code has the interpreter do What: steps(Nodes), run(Node) or rule(Id, Goal).

resume_code(env(Module:Resume, _, _, _), What, Pending0, Pending, Module:Code) :-
    Code =.. [Resume, What, Pending0, Pending].

interpreted_code(What, Owing, Env, Pending, (Pay, Resume)) :-
    payment_code(Owing, Pay),
    resume_code(Env, What, [], Pending, Resume).
