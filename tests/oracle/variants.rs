//! Changes to a goal that must keep its verdict.

use super::parse::parse;
use super::random::Random;
use super::tree::{LETTERS, Tree, conjunction};

/// Each constraint is equivalent to its definition, on every argument; new variables are existential.
const DEFINITIONS: &[(&str, &str)] = &[
    ("X = Y", "{X} = {Y}"),
    ("X = Y", "X in {Y}"),
    ("X neq Y", "size({X,Y},2)"),
    ("X neq Y", "disj({X},{Y})"),
    ("X in A", "A = {X/B} & X nin B"),
    ("X in A", "exists(Y in A, X = Y)"),
    ("X nin A", "X = X & (nset(A) or disj({X},A))"),
    ("subset(A,B)", "un(A,B,B)"),
    ("subset(A,B)", "set(B) & foreach(X in A, X in B)"),
    ("nsubset(A,B)", "set(B) & X in A & X nin B"),
    (
        "ssubset(A,B)",
        "subset(A,B) & size(A,N) & size(B,M) & N < M",
    ),
    ("disj(A,B)", "inters(A,B,{})"),
    (
        "disj(A,B)",
        "un(A,B,C) & size(A,N) & size(B,M) & size(C,K) & K is N + M",
    ),
    ("ndisj(A,B)", "X in A & X in B"),
    (
        "un(A,B,C)",
        "subset(A,C) & subset(B,C) & foreach(X in C, X in A or X in B)",
    ),
    ("nun(A,B,C)", "un(A,B,D) & set(C) & D neq C"),
    ("inters(A,B,C)", "diff(A,B,D) & diff(A,D,C)"),
    ("inters(A,B,C)", "set(B) & C = ris(X in A, X in B)"),
    ("ninters(A,B,C)", "inters(A,B,D) & set(C) & D neq C"),
    (
        "diff(A,B,C)",
        "subset(C,A) & disj(B,C) & un(B,C,D) & subset(A,D)",
    ),
    ("ndiff(A,B,C)", "diff(A,B,D) & set(C) & D neq C"),
    ("sdiff(A,B,C)", "un(A,B,D) & inters(A,B,A1) & diff(D,A1,C)"),
    ("pair(X)", "X = [Y,Z]"),
    ("rel(R)", "subset(R,cp(A,B))"),
    ("nrel(R)", "X in R & npair(X)"),
    ("pfun(R)", "dom(R,A) & size(R,N) & size(A,N)"),
    (
        "pfun(R)",
        "foreach([[X,Y] in R, [Z,W] in R], X = Z implies Y = W)",
    ),
    ("npfun(R)", "nrel(R) or [X,Y] in R & [X,Z] in R & Y neq Z"),
    ("dom(R,A)", "inv(R,S) & ran(S,A)"),
    ("dom(R,A)", "rel(R) & A = ris([X,Y] in R, [], true, X)"),
    ("ndom(R,A)", "set(A) & (nrel(R) or dom(R,B) & A neq B)"),
    ("ran(R,A)", "dom(R,B) & rimg(R,B,A)"),
    ("nran(R,A)", "set(A) & (nrel(R) or ran(R,B) & A neq B)"),
    (
        "inv(R,S)",
        "foreach([X,Y] in R, [Y,X] in S) & foreach([Z,W] in S, [W,Z] in R)",
    ),
    ("ninv(R,S)", "set(S) & (nrel(R) or inv(R,T) & S neq T)"),
    ("id(A,R)", "dom(R,A) & foreach([X,Y] in R, X = Y)"),
    (
        "comp(R,S,T)",
        "inv(R,R1) & inv(S,S1) & comp(S1,R1,T1) & inv(T1,T)",
    ),
    (
        "ncomp(R,S,T)",
        "set(R) & set(S) & set(T) & (nrel(R) or nrel(S) or comp(R,S,Q) & Q neq T)",
    ),
    ("dres(A,R,S)", "id(A,T) & comp(T,R,S)"),
    ("dares(A,R,S)", "dres(A,R,T) & diff(R,T,S)"),
    ("rres(R,A,S)", "dom(R,B) & inters(R,cp(B,A),S)"),
    ("rares(R,A,S)", "ran(R,B) & diff(B,A,C) & rres(R,C,S)"),
    ("rimg(R,A,B)", "dres(A,R,S) & ran(S,B)"),
    ("oplus(R,S,T)", "dom(S,A) & dares(A,R,Q) & un(Q,S,T)"),
    ("apply(R,X,Y)", "pfun(R) & [X,Y] in R"),
    (
        "napply(R,X,Y)",
        "set(R) & pair([X,Y]) & (npfun(R) or [X,Y] nin R)",
    ),
    ("applyTo(R,X,Y)", "comp({[X,X]},R,{[X,Y]})"),
    ("dompf(R,A)", "pfun(R) & dom(R,A)"),
    ("comppf(R,S,T)", "pfun(R) & pfun(S) & comp(R,S,T)"),
    ("drespf(A,R,S)", "pfun(R) & dres(A,R,S)"),
    ("size(A,N)", "id(A,R) & size(R,N)"),
    ("size(A,N)", "X nin A & size({X/A},M) & N =:= M - 1"),
    ("nsize(A,N)", "size(A,M) & M =\\= N"),
    ("smin(A,N)", "N in A & subset(A,int(N,M))"),
    ("smax(A,N)", "M = N & M in A & foreach(X in A, X =< M)"),
    ("sum(A,N)", "sum({0/A},N)"),
    ("N < M", "K is M - N & K > 0"),
    ("N =< M", "K is N & J is M & int(K,J) neq {}"),
    ("N =:= M", "K is N + 0 & J is M + 0 & K = J"),
    ("N =\\= M", "N < M or N > M"),
];

pub struct Variants(Vec<(Tree, Tree)>);

impl Variants {
    pub fn new() -> Self {
        Self(
            DEFINITIONS
                .iter()
                .map(|(head, body)| (parse(head), parse(body)))
                .collect(),
        )
    }

    /// The goal with its conjuncts shuffled, and its variables renamed into the reverse order.
    pub fn reordered(goal: &Tree, random: &mut Random) -> Tree {
        let mut conjuncts = goal.conjuncts();
        random.shuffle(&mut conjuncts);
        let last = goal.variables().into_iter().max().unwrap_or(0);
        conjunction(conjuncts.into_iter().cloned()).substitute(&|x| Tree::Var(last - x))
    }

    /// The goal with one conjunct replaced by a definition, if any has one.
    pub fn expanded(&self, goal: &Tree, random: &mut Random) -> Option<Tree> {
        let mut conjuncts: Vec<Tree> = goal.conjuncts().into_iter().cloned().collect();
        let mut choices = Vec::new();
        for (place, conjunct) in conjuncts.iter().enumerate() {
            let (name, arguments) = conjunct.parts();
            // A count that is a name makes `size` false, but the arithmetic that defines it raises.
            if matches!((name, arguments), ("size" | "nsize", [_, Tree::Atom(_)])) {
                continue;
            }
            let fits =
                |head: &Tree| head.parts().0 == name && head.parts().1.len() == arguments.len();
            choices.extend(
                self.0
                    .iter()
                    .filter(|(head, _)| fits(head))
                    .map(|found| (place, found)),
            );
        }
        choices.first()?;
        let &(place, (head, body)) = random.pick(&choices);
        let unused =
            (goal.variables().into_iter().max().unwrap_or(0) + 1).next_multiple_of(LETTERS.len());
        conjuncts[place] = body.substitute(&|x| {
            let parameter = head.parts().1.iter().position(|tree| *tree == Tree::Var(x));
            parameter.map_or(Tree::Var(unused + x), |index| {
                conjuncts[place].parts().1[index].clone()
            })
        });
        Some(conjunction(conjuncts))
    }
}
