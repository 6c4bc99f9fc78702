:- module(setlog,
          [ setlog/0,
            setlog/1,                   % +Goal
            setlog/2,                   % +Goal, -Constraints
            setlog/3,                   % +Goal, -Constraints, -Result
            setlog/4,                   % +Goal, +Timeout, -Constraints, -Result
            setlog/5,                   % +Goal, +Timeout, -Constraints, -Result, +Options
            rsetlog/5,                  % +Goal, +Timeout, -Constraints, -Result, +Options
            setlog_str/2,               % +Text, ?Bindings
            setlog_str/3,               % +Text, ?Bindings, -Constraints
            setlog_str/4,               % +Text, ?Bindings, -Constraints, -Result
            setlog_str/6,               % +Text, ?Bindings, +Timeout, -Constraints, -Result, +Options
            rsetlog_str/6,              % +Text, ?Bindings, +Timeout, -Constraints, -Result, +Options
            setlog_tc/3,                % +Text, ?Bindings, -Constraints
            setlog_consult/1,           % +File
            setlog_clause/1,            % +Clause
            setlog_config/1,            % +Parameters
            consult_lib/0,
            setlog_help/0,
            h/1,                        % +Topic
            setlog_explain/2            % +Goal, -Conjuncts
          ]).

% Scripts consult a setlog.pl in their own folder, which may be a link to this one.
:- multifile user:file_search_path/2.
:- prolog_load_context(file, Loaded),
   (   read_link(Loaded, _, File) -> true ; File = Loaded ),
   file_name_extension(Parts, _, File),
   compile_aux_clauses([user:file_search_path(setlog_parts, Parts)]).

% help/1 and the editor read this file without running the directive above.
:- if(current_prolog_flag(xref, true)).
:- reexport(setlog/syntax/ops).
:- else.
:- reexport(setlog_parts(syntax/ops)).
:- endif.

/** <module> Constraints over finite sets, in the language of {log}

```
?- setlog(dom({[a,1],[b,2],[c,1]}, D)).
D = {a,b,c}.

?- setlog(X in {a,b}).
X = a ;
X = b.

?- rsetlog(ran(F,{1}) & dom(F,{}), 1000, _, R, []).
R = failure.
```

A goal fails only if it has no solution, of any size. A typo, an unknown
predicate or an unknown option raises an error. The language is described in
docs/language.md.
*/

:- use_module(library(lists), [member/2]).
:- use_module(setlog_parts(core/compiled), []).
:- use_module(setlog_parts(core), [keep/1]).
:- use_module(setlog_parts(program/options), [set_option/1, setting/2]).
:- use_module(setlog_parts(run/answers), [run_term/5, unwound/1]).
:- use_module(setlog_parts(cli/commands), []).
% Loaded now, so that no goal pays for them out of its time limit.
:- use_module(setlog_parts(run/programs), [keep_unfolded/1]).
:- use_module(setlog_parts(run/interpreted), []).
:- autoload('setlog/syntax/doubts', [doubt_lines/3]).
:- autoload(library(error), [must_be/2]).
:- autoload(setlog_parts(cli/help), [help/0, help/1]).
:- autoload(setlog_parts(cli/prompt), [prompt/0]).
:- autoload(setlog_parts(syntax/errors), [warn/2]).
:- autoload(setlog_parts(syntax/forms), [conjunction/2]).
:- autoload(setlog_parts(machine/explain), [explain_goal/2]).
:- autoload(setlog_parts(run/loader), [add_clause/1, consult_library/0, consult_program/2]).
:- autoload(setlog_parts(run/strings), [run_text/6]).

% How the toplevel shows what setlog/1 leaves. library(clpset) has plainer goals of its own.
:- multifile setlog_core:residual_goal/2.

setlog_core:residual_goal(Constraint, setlog:setlog(Constraint)) :-
    \+ current_module(clpset).

% A script that is piped into the toplevel names its result `_RES`, which SWI-Prolog 10 would hide.
:- (   stream_property(user_input, tty(true))
   ->  true
   ;   set_prolog_flag(toplevel_print_anon, true)
   ).

%!  setlog is det.
%
%   Runs the `{log}=>` prompt, until `halt` or the end of the input.

setlog :-
    prompt.

%!  setlog(+Goal) is nondet.
%
%   Solves Goal. What remains of its constraints stays on its variables, so that
%   later goals and unifications respect it.

setlog(Goal) :-
    term_attvars(Goal, Constrained),
    % show_min would put equations among the constraints.
    (   setting(show_min, true) -> Options = [noshow_min] ; Options = [] ),
    run_term(Goal, inf, Options, Constraints, Result),
    warn_unless_success(Result, Constraints),
    (   Constraints \== [],
        Constrained == []
    ->  conjunction(Constraints, Formula),
        catch(keep(Formula), error(existence_error(constraint, _), _), keep_unfolded(Formula))
    ;   true
    ).

%!  setlog(+Goal, -Constraints:list) is nondet.
%!  setlog(+Goal, -Constraints:list, -Result) is nondet.
%!  setlog(+Goal, +Timeout, -Constraints:list, -Result) is nondet.
%!  setlog(+Goal, +Timeout, -Constraints:list, -Result, +Options) is nondet.
%
%   Solves Goal, and gives what remains of its constraints as a list. Result is
%   `success`; `maybe` if Constraints could not be shown satisfiable; or
%   `time_out` if the search for an answer took Timeout milliseconds.
%
%   Options is a list of execution options, try(Lists) or tryp(Lists). As in
%   {log}, setlog/4 labels bounded integers.

setlog(Goal, Constraints) :-
    run_term(Goal, inf, [], Constraints, Result),
    warn_unless_success(Result, Constraints).

setlog(Goal, Constraints, Result) :-
    run_term(Goal, inf, [], Constraints, Result).

setlog(Goal, Timeout, Constraints, Result) :-
    run_term(Goal, Timeout, [int_solver(clpfd)], Constraints, Result).

setlog(Goal, Timeout, Constraints, Result, Options) :-
    run_term(Goal, Timeout, Options, Constraints, Result).

%!  rsetlog(+Goal, +Timeout, -Constraints:list, -Result, +Options) is multi.
%
%   As setlog/5, but if Goal has no answer, Result is `failure`.

rsetlog(Goal, Timeout, Constraints, Result, Options) :-
    (   run_term(Goal, Timeout, Options, Found, Outcome)
    *-> Constraints = Found, Result = Outcome
    ;   Result = failure
    ).

%!  setlog_str(+Text, ?Bindings) is nondet.
%!  setlog_str(+Text, ?Bindings, -Constraints) is nondet.
%!  setlog_str(+Text, ?Bindings, -Constraints, -Result) is nondet.
%!  setlog_str(+Text, ?Bindings, +Timeout, -Constraints, -Result, +Options) is nondet.
%!  rsetlog_str(+Text, ?Bindings, +Timeout, -Constraints, -Result, +Options) is multi.
%
%   As setlog/5 and rsetlog/5, for a goal given as text, which is type checked if
%   the checker is on. Bindings is a list of Name=Variable, to share variables
%   with the goal. If it is unbound, it and Constraints become lists of strings:
%
%   ```
%   ?- setlog_str("un({1},{2},S)", Equations).
%   Equations = ["'S'={1,2}"].
%   ```

setlog_str(Text, Bindings) :-
    setlog_str(Text, Bindings, _).

setlog_str(Text, Bindings, Constraints) :-
    run_text(Text, Bindings, inf, [], Constraints, Result),
    warn_unless_success(Result, Constraints).

setlog_str(Text, Bindings, Constraints, Result) :-
    run_text(Text, Bindings, inf, [], Constraints, Result).

setlog_str(Text, Bindings, Timeout, Constraints, Result, Options) :-
    run_text(Text, Bindings, Timeout, Options, Constraints, Result).

rsetlog_str(Text, Bindings, Timeout, Constraints, Result, Options) :-
    (   run_text(Text, Bindings, Timeout, Options, Found, Outcome)
    *-> Constraints = Found, Result = Outcome
    ;   Result = failure
    ).

%!  setlog_tc(+Text, ?Bindings, -Constraints) is nondet.
%
%   As setlog_str/3, with the type checker on.

setlog_tc(Text, Bindings, Constraints) :-
    run_text(Text, Bindings, inf, [type_check], Constraints, Result),
    warn_unless_success(Result, Constraints).

warn_unless_success(Result, Constraints) :-
    (   Result == success
    ->  true
    ;   Result == maybe
    ->  doubt_lines([], Constraints, Lines),
        warn(maybe(Lines), none)
    ;   warn(Result, none)
    ).

%!  setlog_consult(+File) is det.
%
%   Replaces the program by the clauses of File. After an error the program is
%   as it was.

setlog_consult(File) :-
    unwound(consult_program(File, [mute])).

%!  setlog_clause(+Clause) is det.
%
%   Adds Clause to the program.

setlog_clause(Clause) :-
    unwound(add_clause(Clause)).

%!  consult_lib is det.
%
%   Loads the setloglib.slog of the working directory, if there is one. The
%   standard library needs no loading.

consult_lib :-
    unwound(consult_library).

%!  setlog_config(+Parameters:list) is det.
%
%   Each parameter is path(Directory), where files are looked for first, or an
%   execution option, which holds from now on. rw_rules(File) has no effect.

setlog_config(Parameters) :-
    must_be(list, Parameters),
    forall(member(Parameter, Parameters),
           (   subsumes_term(rw_rules(_), Parameter) -> true ; set_option(Parameter) )).

%!  setlog_help is det.
%!  h(+Topic) is det.

setlog_help :-
    help.

h(Topic) :-
    help(Topic).

%!  setlog_explain(+Goal, -Conjuncts:list) is semidet.
%
%   Conjuncts is a minimal set of the conjuncts of Goal that has no solution.
%   Fails if Goal has one.

setlog_explain(Goal, Conjuncts) :-
    unwound(explain_goal(Goal, Conjuncts)).
