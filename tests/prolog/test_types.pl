:- module(test_types, []).
:- use_module(library(plunit)).
:- use_module(library(setlog/syntax/items), [read_goal/3]).
:- use_module(library(setlog/run/answers), [run_goal/6]).
:- use_module(machine_helpers).

typed(Goal) :-
    typed([], Goal).

typed(Files, Goal) :-
    in_scratch(Files, ( say("type_check"), Goal )).

ground_answer(Text, Names) :-
    read_goal(Text, Goal, Names),
    once(run_goal(Goal, Names, 20000, [groundsol], _, success)).

:- begin_tests(types).

well_typed("dec(X,int) & X > 10").
well_typed("X > Y & dec([X,Y],int)").
well_typed("dec(N,name) & N = name:john").
well_typed("\"a\" nin {\"b\"}").
well_typed("dec(S,set(sum([a,n(int),p(int,str)]))) & S = {a,n(1),p(5,\"x\")}").
well_typed("dec(R,rel(t,int)) & dom(R,D) & t:a in D").
well_typed("foreach(X in {1}, X > 0) & foreach(X in {\"a\"}, X neq \"b\")").
well_typed("dec(F,rel(t,int)) & foreach([X,Y] in F,[Z],Z >= Y,applyTo(F,X,Z))").
well_typed("dec(A,set(int)) & let([N],size(A,N),N > 0)").
well_typed("S is ris(X in int(1,3),[Y],true,[X,Y],Y is X*X) & dec(S,rel(int,int))").
well_typed("dec(S,set(int)) & S = {1\\T} & T = {2|U} & U = {} with 3").
well_typed("dec(R,rel(int,str)) & R = cp({1},{\"a\"})").
well_typed("powerset({1},P) & dec(P,set(set(int)))").
well_typed("list_to_set([1,2,3],S) & dec(S,set(int))").

test(well_typed, forall(well_typed(Goal))) :-
    typed(holds(Goal)).

ill_typed("dec(A,address) & dec(N,name) & A neq N", "N is of type name, but address is expected").
ill_typed("dec(N,name) & N = john", "(write name:john)").
ill_typed("dec(N,name) & N = city:john", "city:john is of type city, but name is expected").
ill_typed("dec(X,str) & X = a", "(write \"a\")").
ill_typed("id({X/A},R) & id(R,A)", "in id(R,A)").
ill_typed("X in X", "in X in X").
ill_typed("X = {1,\"a\"}", "\"a\" is of type str, but int is expected").
ill_typed("dec(X,int) & dec(X,str)", "X is of type int, but str is expected").
ill_typed("dec(A,set(int)) & foreach(X in A, dec(X,t))", "X is of type int, but t is expected").
ill_typed("dec(X,[int,int]) & X = [1,2,3]", "but [int,int] is expected").
ill_typed("dec(X,enum([a,b])) & dec(Y,enum([b,a]))", "belongs to another sum type").
ill_typed("dec(X,enum([a]))", "two or more").
ill_typed("dec(X,sum([nil,some(int)])) & X = some(1,2)", "does not have the form some(int)").
ill_typed("dec(X,set(T))", "type variables").
ill_typed("dec(X,cp(a,b))", "cp(a,b) is not a type").
ill_typed("X = t:Y", "is not a constant").
ill_typed("X = 1.5", "1.5 has no type").
ill_typed("bun({1},S)", "1 is of type int").
ill_typed("idef_type(t,set(t))", "in terms of itself").
ill_typed("idef_type(int,str)", "built in").

test(ill_typed, forall(ill_typed(Goal, Part))) :-
    typed(refusal(Goal, Message)),
    assertion(contains(Message, Part)).

too_few_values("dec(Z,enum([t,f])) & Z neq t & Z neq f").
too_few_values("dec(S,set(enum([t,f]))) & size(S,3)").
too_few_values("dec(F,rel(enum([t,f]),int)) & pfun(F) & F = {A,B,C} & A neq B & A neq C & B neq C").
too_few_values("dec(X,sum([nil,some(enum([t,f]))])) & X nin {nil,some(t),some(f)}").

test(finite_types_constrain, forall(too_few_values(Goal))) :-
    typed(( \+ holds(Goal), say("notype_check"), holds(Goal) )).

test(finite_local_of_a_clause) :-
    typed(['p.slog'-"def_type(bit,enum([t,f])). dec_p_type(other(bit)). other(X) :- Y neq X & Y neq t."],
          ( say("consult('p.slog')"), holds("other(t)"), \+ holds("other(f)") )).

test(ground_values_have_their_types) :-
    typed(ground_answer("dec(P,[t,str,int,enum([a,b])]) & dec(S,set(u)) & size(S,1)", Names)),
    Names = ['P' = [t:Name, String, Integer, Constant], 'S' = {u:Other}],
    assertion(( atom(Name), string(String), integer(Integer), atom(Other) )),
    assertion(memberchk(Constant, [a,b])).

test(numbered_constant_is_a_value) :-
    typed(ground_answer("dec(X,id) & X neq id:2 & subset({X},{id:1,id:2})", Names)),
    assertion(Names == ['X' = id:1]).

test(rejected_goal_declares_nothing) :-
    typed(( refusal("dec(X,enum([a,b])) & X = 1", _), holds("dec(X,enum([b,a]))") )).

test(every_error_has_its_place) :-
    typed(['p.slog'-"dec_p_type(p(int)).\np(X) :-\n  X > 0 &\n  X = \"a\".\nq(X) :- p(X).\n"],
          refusal("consult('p.slog')", Message)),
    assertion(contains(Message, "p.slog:4:3: type error: in X = \"a\"")),
    assertion(contains(Message, "p.slog:5:1: type error: in q(X)")),
    assertion(contains(Message, "q/1 has no type declaration")).

test(polymorphism) :-
    typed(['p.slog'-"dec_pp_type(swap(set(E),E,E,set(E))).
                     swap(S,Old,New,T) :- dec(Kept,set(E)) & diff(S,{Old},Kept) & T = {New/Kept}.",
           'q.slog'-"dec_pp_type(first(set(T))). first(S) :- 1 in S."],
          ( say(["consult('p.slog')", "swap({1},1,2,_) & swap({t:a},t:a,t:b,_)"]),
            refusal("swap({1},1,t:a,_)", _),
            refusal("consult('q.slog')", Message)
          )),
    assertion(contains(Message, "S is of type set(T), but set(int) is expected")).

test(consulting_again_needs_no_reset) :-
    typed(['a.slog'-"def_type(c,enum([x,y])). dec_p_type(p(c)). p(C) :- C = x.",
           'b.slog'-"def_type(c,enum([y,z])). dec_p_type(p(c)). p(C) :- C = z."],
          ( say(["consult('a.slog')", "consult('a.slog')", "consult('b.slog')", "p(z)"]),
            write_file('b.slog', "dec_p_type(p(int)). p(N) :- N > 0."),
            say(["consult('b.slog')", "p(1)"])
          )).

test(rejected_file_leaves_the_types) :-
    typed(['a.slog'-"def_type(c,enum([x,y])). dec_p_type(p(c)). p(C) :- C = x."],
          ( say("consult('a.slog')"),
            write_file('a.slog', "def_type(c,int). dec_p_type(p(c)). p(C) :- C = \"x\"."),
            refusal("consult('a.slog')", _),
            holds("p(x)")
          )).

test(library_keeps_its_types) :-
    in_scratch(['l.slog'-"def_type(n,int). dec_p_type(big(n)). big(N) :- N > 9.",
                'p.slog'-"dec_p_type(p(int)). p(N) :- big(N).",
                'q.slog'-"def_type(n,str)."],
               ( say(["add_lib('l.slog')", "type_check", "consult('p.slog')", "p(10)"]),
                 refusal("consult('q.slog')", Message)
               )),
    assertion(contains(Message, "the type n has another definition")).

three_colours("def_type(c,enum([r,g])). def_type(oi,sum([nil,val(int)])).
    three :- dec([X,Y,Z],c) & X neq Y & Y neq Z & X neq Z.
    dec_p_type(rec(int)). rec(0) :- dec([X,Y,Z],c) & X neq Y & Y neq Z & X neq Z.
    rec(N) :- N > 0 & M is N - 1 & rec(M).
    dec_p_type(via(int)). via(0) :- three. via(N) :- N > 0 & M is N - 1 & via(M).").

test(finite_types_reach_every_local, forall(member(Goal,
        [ "rec(1)", "via(1)", "three!",
          "dec(S,set(c)) & S neq {} & foreach(X in S,[Y],Y neq r & Y neq g,true)",
          "dec(X,c) & let([Y],Y neq X,Y neq r & Y neq g)",
          "dec(X,oi) & X neq nil & neg(exists([N],X = val(N)))" ]))) :-
    three_colours(Text),
    typed(['c.slog'-Text],
          ( say("consult(c)"),
            assertion(\+ holds(Goal)),
            holds("neg(rec(1))"),
            say("notype_check"),
            holds(Goal)
          )).

leftovers("dec(R,rel(t,enum([on,off]))) & pfun(R)", [pfun(_)]).
leftovers("dec(R,rel(t,enum([on,off])))", [set(_)]).
leftovers("dec(R,rel(t,enum([on,off]))) & foreach([_,Y] in R, Y = on)", [foreach(_, _)]).

test(answers_do_not_restate_types, forall(leftovers(Text, Expected))) :-
    typed(( read_goal(Text, Goal, Names), once(run_goal(Goal, Names, inf, [], Constraints, success)) )),
    assertion(subsumes_term(Expected, Constraints)).

test(commands) :-
    typed(( say(["idef_type(t,set(a))", "idef_type(a,set(b))", "type_decs(td)", "type_of(dres)"], Output),
            read_goal("expand_type([t,a],E)", Goal, Names),
            once(run_goal(Goal, Names, inf, [], _, _)),
            say("reset_types"),
            \+ holds("idef_type(t,_)")
          )),
    lines(Output, Lines),
    assertion(Lines == ["def_type(a,set(b))", "def_type(t,set(a))", "dres(set(T),set([T,U]),set([T,U]))"]),
    assertion(Names == ['E' = [set(set(b)),set(b)]]).

:- end_tests(types).
