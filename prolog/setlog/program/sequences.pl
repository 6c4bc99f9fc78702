:- module(setlog_sequences,
          [ sequence_operator/1,        % ?Name/Arity
            sequence_clause/2           % ?Head, ?Body
          ]).

/** <module> The standard library's sequences: functions on int(1,N), with the operators of Z

A program may redefine any operator, so none calls another except a helper, whose name starts with `$`.

The definitions of a `let` hold under `neg` too. So the outer one of each operator has the sorts of
the arguments. The inner one has the result, and then what follows for it: that it is a sequence of such a
length, and where its items come from. The solver starts from those facts, and need not find them;
implied.pl takes them out where they would be a burden.
*/

:- use_module(library(lists), [member/2]).
:- use_module('../syntax/ops').

%!  sequence_operator(?Predicate) is nondet.

sequence_operator(Predicate) :-
    member(Predicate,
           [ seq/1, len/2, head/2, last/2, tail/2, front/2, add/3, concat/3, list_to_seq/2, seq_to_list/2 ]).

%!  sequence_clause(?Head, ?Body) is nondet.

sequence_clause(seq(S),
                let([N], size(S, N), '$indexed'(S, N))).
% The interval gives Length its sort, and evaluates it.
sequence_clause(len(S, Length),
                let([N], size(S, N) & set(int(1, Length)), '$indexed'(S, N) & size(S, Length))).
sequence_clause(head(S, X),
                let([N], size(S, N), '$indexed'(S, N) & [1,X] in S)).
sequence_clause(last(S, X),
                let([N], size(S, N), '$indexed'(S, N) & [N,X] in S)).
sequence_clause(tail(S, Tail),
                let([N], size(S, N) & set(Tail),
                    '$indexed'(S, N) & N > 0 &
                    let([M, Shifted],
                        M is N - 1 & Shifted is ris([I,X] in S, [J], I > 1, [J,X], J is I - 1) &
                        '$implied'(length(Shifted, M)) & '$implied'(moved(Shifted, 1, S)),
                        Tail = Shifted))).
sequence_clause(front(S, Front),
                let([N], size(S, N) & set(Front),
                    '$indexed'(S, N) & N > 0 &
                    let([M, Cut], M is N - 1 & dares({N}, S, Cut) & '$implied'(length(Cut, M)), Front = Cut))).
sequence_clause(add(S, X, Longer),
                let([N], size(S, N) & set(Longer),
                    '$indexed'(S, N) &
                    let([M, Added],
                        M is N + 1 & Added = {[M,X]/S} & '$implied'(length(Added, M)),
                        Longer = Added))).
sequence_clause(concat(S, T, Both),
                let([N, M], size(S, N) & size(T, M) & set(Both),
                    '$indexed'(S, N) & '$indexed'(T, M) &
                    let([K, Shifted, Joined],
                        K is N + M & Shifted is ris([I,X] in T, [J], true, [J,X], J is I + N) &
                        un(S, Shifted, Joined) & '$implied'(length(Joined, K)) &
                        '$implied'(moved(Shifted, -N, T)) & '$implied'(apart(S, Shifted)),
                        Both = Joined))).
% One relation, twice: each ends from either argument, and is the quicker from its first.
sequence_clause(list_to_seq(List, S), let([N], size(S, N), '$list_to_seq'(List, 0, N, Built, Built, S))).
sequence_clause(seq_to_list(S, List), let([], set(S), '$seq_to_list'(List, 1, S))).

sequence_clause('$indexed'(S, N), pfun(S) & dom(S, int(1, N))).
sequence_clause('$implied'(length(S, N)), size(S, N) & '$indexed'(S, N)).
sequence_clause('$implied'(apart(S, T)), disj(S, T)).
% On known sets, `in` would scan To for each item, where `subset` looks it up.
sequence_clause('$implied'(moved(From, By, To)),
                foreach([I,X] in From, [J], subset({[J,X]}, To), J is I + By)).
sequence_clause('$list_to_seq'([], N, N, {}, S, S), true).
sequence_clause('$list_to_seq'([X|Xs], I, N, {[J,X]/Rest}, Built, S),
                I < N & J is I + 1 & '$list_to_seq'(Xs, J, N, Rest, Built, S)).
sequence_clause('$seq_to_list'([], _, {}), true).
sequence_clause('$seq_to_list'([X|Xs], I, {[I,X]/Rest}),
                [I,X] nin Rest & J is I + 1 & '$seq_to_list'(Xs, J, Rest)).
