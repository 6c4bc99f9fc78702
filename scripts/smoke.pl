% Shows that the library on the search path loads and solves: `make check`.
:- use_module(library(setlog)).
:- initialization(main, main).

main :-
    setlog(dom({[a,1],[b,2],[c,1]}, Domain)),
    Domain == {a,b,c},
    rsetlog(ran(F, {1}) & dom(F, {}), 10000, _, Result, []),
    Result == failure,
    module_property(setlog, file(File)),
    format("~w loads and solves~n", [File]).
