//! Finding finite models of cyclic goals. Each witness is assumed to be one of the terms at hand.
//! When a refutation needs such assumptions, there is one more term at hand from then on. A
//! refutation that needs none is a real one.

use crate::decide::core::{Builder, Graph, Lemmas, Linear, Lit, Node, Origin, Rule, Unknown};
use crate::decide::params::{MAX_CANDIDATES, MAX_DOUBLINGS};
use dashu_int::IBig;

/// An unknown that is assumed to equal a candidate.
struct Guess {
    witness: Unknown,
    /// `None` until the guess has been stated over the present candidates.
    assumption: Option<Lit>,
}

#[derive(Default)]
pub struct Guesses {
    /// How many of the search's unknowns have been taken up.
    seen: usize,
    /// Oldest first.
    open: Vec<Guess>,
    /// The terms at hand beside the goal's own, latest first.
    accepted: Vec<Node>,
    /// The assumption that projections and compositions find their witnesses among the candidates.
    /// Those need no unknown, and so no reasoning about equality.
    suffice: Option<Lit>,
}

impl Guesses {
    /// States the guesses that are new, or have new candidates.
    pub fn state(&mut self, mut out: Builder) -> Lemmas {
        let new = out.unknowns[self.seen..].iter().map(|&witness| Guess {
            witness,
            assumption: None,
        });
        self.open.extend(new);
        self.seen = out.unknowns.len();
        if self.open.iter().any(|guess| guess.assumption.is_none()) {
            let candidates = self.candidates(&out.graph, true);
            for guess in (self.open.iter_mut()).filter(|guess| guess.assumption.is_none()) {
                let assumption = *guess.assumption.insert(out.assumption());
                let mut clause = vec![!assumption, !guess.witness.cause];
                clause
                    .extend((candidates.iter()).map(|&other| out.equal(guess.witness.node, other)));
                out.clause(Rule::GuessWitness, &clause);
            }
        }
        out.finish()
    }

    /// The assumptions for the next assignment.
    pub fn assumptions(&self) -> Vec<Lit> {
        let guesses = self.open.iter().filter_map(|guess| guess.assumption);
        self.suffice.into_iter().chain(guesses).collect()
    }

    /// After a refutation, lets go of an assumption that it `needed`; false if it needed none.
    pub fn retract(&mut self, needed: impl Fn(Lit) -> bool, out: &mut Builder) -> bool {
        let guess = (self.open.iter()).position(|guess| guess.assumption.is_some_and(&needed));
        let too_few = self.suffice.is_some_and(&needed);
        if let Some(at) = guess {
            let witness = self.open.remove(at).witness.node;
            self.accept(witness);
        }
        if too_few {
            self.accept(out.at(Origin::generation(1)).unguessed_unknown());
        }
        too_few || guess.is_some()
    }

    /// Makes a node a term at hand.
    fn accept(&mut self, node: Node) {
        self.accepted.insert(0, node);
        self.suffice = None;
        (self.open.iter_mut()).for_each(|guess| guess.assumption = None);
    }

    /// The latest accepted terms, and the oldest of the goal's own.
    fn candidates(&self, graph: &Graph, with_pairs: bool) -> Vec<Node> {
        let own = graph.nodes().filter(|&node| {
            let data = &graph[node];
            data.generation == 0 && data.element && (with_pairs || graph.as_pair(node).is_none())
        });
        let all = self.accepted.iter().copied().chain(own);
        all.take(MAX_CANDIDATES).collect()
    }

    fn suffice(&mut self, out: &mut Builder) -> Lit {
        *self.suffice.get_or_insert_with(|| out.assumption())
    }

    /// The terms one of which is to be a witness, and the assumption under which that is so.
    pub fn witnesses(&mut self, out: &mut Builder) -> (Vec<Node>, Lit) {
        (self.candidates(&out.graph, false), self.suffice(out))
    }

    /// Assumes that `x` is a small integer, which makes `x * y` linear; false if that has failed too often.
    pub fn factor(&mut self, [product, x, y]: &[Linear; 3], out: &mut Builder) -> bool {
        let attempts = self.accepted.len();
        if attempts > MAX_DOUBLINGS {
            return false;
        }
        let mut clause = vec![!self.suffice(out)];
        for value in (-1 << attempts..=1 << attempts).map(IBig::from) {
            let chosen = out.guard();
            out.equate(Rule::GuessFactor, chosen, product, &y.times(&value));
            out.equate(Rule::GuessFactor, chosen, x, &Linear::constant(value));
            clause.push(chosen);
        }
        out.clause(Rule::GuessFactor, &clause);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decide::strategy::FIND;
    use crate::decide::theory::fixture::Fixture;

    #[test]
    fn a_witness_is_guessed_until_a_refutation_needs_the_guess() {
        let (mut search, mut guesses) = (Fixture::new(&FIND), Guesses::default());
        let [x, set] = search.unknowns(None);
        let differs = search.make(|out| {
            out.member(x, set);
            let witness = out.at(Origin::generation(1)).unknown();
            !out.equal(witness, x)
        });
        assert_eq!(
            search.ask(|_, out| guesses.state(out)),
            [Rule::GuessWitness]
        );
        assert!(!search.allows(&[guesses.assumptions(), vec![differs]].concat()));

        let mut out = Builder::new(&mut search.context, Origin::GOAL);
        assert!(!guesses.retract(|_| false, &mut out));
        assert!(guesses.retract(|assumption| search.solver.needed(assumption), &mut out));
        assert_eq!(search.ask(|_, out| guesses.state(out)), []);
        assert!(search.allows(&[guesses.assumptions(), vec![differs]].concat()));
    }
}
