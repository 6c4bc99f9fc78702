:- module(dependencies,
          [ report/0, depends/2, maintains/2, archive/1, affected/4, unused/2, shared/4,
            cyclic_after/3
          ]).
:- use_module(library(clpset)).
:- use_module(library(lists)).

/** <module> Relational queries over a package archive

    swipl -p library=prolog -g report -t halt examples/dependencies.pl

Facts become relations, and each query is a few operators on whole relations.
*/

%!  depends(?Package, ?Needed) is nondet.
%!  maintains(?Person, ?Package) is nondet.
%
%   A made-up archive of 3,000 packages, in some 12,000 facts.

term_expansion(made_up_packages(Count), Facts) :-
    findall(depends(p(N), p(M)), ( between(2, Count, N), needs(N, M) ), Depends),
    findall(maintains(dev(D), p(N)), ( between(1, Count, N), D is N * N mod 211 ), Maintains),
    append(Depends, Maintains, Facts).

needs(N, M) :-
    setof(Older, D^( member(D, [2,7,31]), Older is (N - N mod 3) // D, Older > 0 ), All),
    member(M, All).

made_up_packages(3000).

%!  archive(-Archive) is det.
%
%   Archive holds the facts as relations, with what each package needs at any depth.

archive(archive(Depends, Needs, Maintains)) :-
    relation(depends, Depends),
    relation(maintains, Maintains),
    closure(Depends, Needs).

relation(Name, Relation) :-
    findall(X-Y, call(Name, X, Y), Pairs),
    set_pairs(Relation, Pairs).

%!  affected(+Archive, +Faulty, -Packages, -People) is det.
%
%   Packages are the Faulty ones and all that need one of them. People maintain them.

affected(archive(_, Needs, Maintains), Faulty, Packages, People) :-
    rres(Needs, Faulty, Exposed),
    dom(Exposed, Users),
    un(Faulty, Users, Packages),
    rres(Maintains, Packages, Concerned),
    dom(Concerned, People).

%!  unused(+Archive, -Packages) is det.
%
%   No package needs any of Packages.

unused(archive(Depends, _, Maintains), Packages) :-
    ran(Maintains, All),
    ran(Depends, Needed),
    diff(All, Needed, Packages).

%!  shared(+Archive, +Package, +Other, -Shared) is det.
%
%   Both packages need Shared.

shared(archive(_, Needs, _), Package, Other, Shared) :-
    rimg(Needs, {Package}, Own),
    rimg(Needs, {Other}, Others),
    inters(Own, Others, Shared).

%!  cyclic_after(+Archive, +Changes, -Cyclic) is det.
%
%   Changes replaces the dependencies of the packages that it names. Cyclic then need themselves.

cyclic_after(archive(Before, _, _), Changes, Cyclic) :-
    oplus(Before, Changes, Depends),
    closure(Depends, Needs),
    dom(Depends, Packages),
    id(Packages, Identity),
    inters(Needs, Identity, Loops),
    dom(Loops, Cyclic).

%!  report is det.

report :-
    archive(Archive),
    affected(Archive, {p(150)}, Packages, People),
    size(Packages, Reached),
    size(People, Maintainers),
    format("A fault in p(150) reaches ~D packages of ~D maintainers~n", [Reached, Maintainers]),
    unused(Archive, Unused),
    size(Unused, Leaves),
    format("~D packages are needed by none~n", [Leaves]),
    shared(Archive, p(2999), p(1234), Shared),
    format("p(2999) and p(1234) both need ~w~n", [Shared]),
    cyclic_after(Archive, {[p(150),p(1200)]}, Cyclic),
    format("If p(150) needed p(1200), these would form a cycle: ~w~n", [Cyclic]).
