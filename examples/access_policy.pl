:- module(access_policy,
          [ report/0, may/2, violations/1, roles_for/2, unsafe_grant/2
          ]).
:- use_module(library(clpset)).
:- use_module(library(lists)).

/** <module> Checking a role-based access policy

    swipl -p library=prolog -g report -t halt examples/access_policy.pl

The same constraints audit today's policy, search for roles, and prove a rule safe for every policy.
*/

assigned({ [ana,controller], [ben,buyer], [cy,clerk], [dee,buyer], [dee,treasurer], [eli,auditor] }).

inherits({ [controller,treasurer], [treasurer,clerk], [buyer,clerk], [auditor,clerk] }).

grants({ [clerk,read_ledger], [buyer,order], [treasurer,pay], [controller,close_books],
         [auditor,read_log], [auditor,sign_audit] }).

% Nobody may hold both permissions of a pair.
conflicts({ [order,pay], [pay,sign_audit] }).

% Powers relates each role to its own permissions and those that it inherits.
powers(Powers) :-
    inherits(Inherits),
    grants(Grants),
    closure(Inherits, Juniors),
    comp(Juniors, Grants, Inherited),
    un(Grants, Inherited, Powers).

permissions(Permissions) :-
    assigned(Assigned),
    powers(Powers),
    comp(Assigned, Powers, Permissions).

%!  may(?User, ?Permission) is nondet.

may(User, Permission) :-
    permissions(Permissions),
    set_in([User,Permission], Permissions).

%!  violations(-Violations) is det.
%
%   Violations relates users to the permissions that conflict with another of theirs.

violations(Violations) :-
    permissions(Permissions),
    conflicts(Conflicts),
    comp(Permissions, Conflicts, Forbidden),
    inters(Permissions, Forbidden, Violations).

free_of(Conflicts, Held) :-
    rimg(Conflicts, Held, Forbidden),
    disj(Held, Forbidden).

%!  roles_for(+Needed, -Roles) is semidet.
%
%   Roles is a smallest set of roles that gives the Needed permissions and no conflicting ones.

roles_for(Needed, Roles) :-
    powers(Powers),
    conflicts(Conflicts),
    dom(Powers, AllRoles),
    set_subset(Roles, AllRoles),
    rimg(Powers, Roles, Held),
    set_subset(Needed, Held),
    free_of(Conflicts, Held),
    size(Roles, Count),
    once(set_label([min(Count)], Roles)).

% Two rules for when a user who has Held may be granted New.
allows(against_held, Conflicts, Held, New) :-
    rimg(Conflicts, Held, Forbidden),
    disj(New, Forbidden).
allows(both_ways, Conflicts, Held, New) :-
    allows(against_held, Conflicts, Held, New),
    allows(against_held, Conflicts, New, Held).

%!  unsafe_grant(+Rule, -Case) is semidet.
%
%   Case is a policy in which Rule lets a conflict in. Failure proves that there is none, of any size.

unsafe_grant(Rule, case(conflicts(Conflicts), held(Held), new(New))) :-
    free_of(Conflicts, Held),
    free_of(Conflicts, New),
    allows(Rule, Conflicts, Held, New),
    un(Held, New, After),
    rimg(Conflicts, After, Forbidden),
    ndisj(After, Forbidden),
    set_label([Conflicts, Held, New]),
    !.

%!  report is det.

report :-
    findall(User, may(User, pay), Payers),
    format("May pay: ~w~n", [Payers]),
    violations(Violations),
    format("Violations: ~w~n", [Violations]),
    forall(member(Needed, [{pay,close_books}, {order,read_log}, {pay,read_log}]),
           (   roles_for(Needed, Roles)
           ->  format("For ~w assign ~w~n", [Needed, Roles])
           ;   format("No roles give ~w without a conflict~n", [Needed])
           )),
    forall(member(Rule, [against_held, both_ways]),
           (   unsafe_grant(Rule, Case)
           ->  format("The rule ~w is unsafe: ~w~n", [Rule, Case])
           ;   format("The rule ~w is safe for every policy~n", [Rule])
           )).
