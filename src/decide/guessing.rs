//! Finding finite models of cyclic goals. Under [`Strategy::Find`], each new witness is assumed to
//! equal a term at hand. When a refutation needs such assumptions, the oldest witness among them is
//! let go and becomes a term at hand itself. A refutation that needs none is a real one.

use super::graph::{Node, Shape};
use super::prover::{Prover, Strategy};
use super::sat::Lit;

struct Guess {
    witness: Node,
    /// The witness matters only while this holds.
    cause: Lit,
    /// `None` until the guess has been stated over the present candidates.
    assumption: Option<Lit>,
}

#[derive(Default)]
pub struct Guesses {
    /// Why the witnesses now being made are needed, if that is known.
    pub cause: Option<Lit>,
    /// Oldest first.
    open: Vec<Guess>,
    candidates: Vec<Node>,
}

/// A guess names no more candidates than this: the latest let go, and the oldest of the goal's own.
const MAX_CANDIDATES: usize = 48;

impl Prover<'_> {
    pub fn offer_for_guessing(&mut self, witness: Node) {
        if self.strategy == Strategy::Find && self.generation > 0 {
            self.guesses.open.push(Guess {
                witness,
                cause: self.guesses.cause.unwrap_or(self.sat.yes),
                assumption: None,
            });
        }
    }

    /// Makes a node a term at hand.
    pub fn accept_candidate(&mut self, node: Node) {
        if self.strategy == Strategy::Find {
            self.guesses.candidates.insert(0, node);
            self.guesses
                .open
                .iter_mut()
                .for_each(|guess| guess.assumption = None);
        }
    }

    /// The assumptions for the next assignment.
    pub fn guess(&mut self) -> Vec<Lit> {
        if self
            .guesses
            .open
            .iter()
            .any(|guess| guess.assumption.is_none())
        {
            let own = self.all_nodes().filter(|&node| {
                let data = &self[node];
                data.generation == 0 && data.element && !matches!(data.shape, Shape::Built(_))
            });
            let candidates = self.guesses.candidates.iter().copied().chain(own);
            let candidates: Vec<Node> = candidates.take(MAX_CANDIDATES).collect();
            for at in 0..self.guesses.open.len() {
                let Guess {
                    witness,
                    cause,
                    assumption: None,
                } = self.guesses.open[at]
                else {
                    continue;
                };
                let assumption = self.sat.atom();
                let mut clause = vec![!assumption, !cause];
                clause.extend(candidates.iter().map(|&other| self.equal(witness, other)));
                self.sat.clause(&clause);
                self.guesses.open[at].assumption = Some(assumption);
            }
        }
        self.guesses
            .open
            .iter()
            .filter_map(|guess| guess.assumption)
            .collect()
    }

    /// After a refutation, lets go of a guess that it needed; false if it needed none.
    pub fn retract_guess(&mut self) -> bool {
        let needed = |guess: &Guess| guess.assumption.is_some_and(|lit| self.sat.needed(lit));
        let Some(at) = self.guesses.open.iter().position(needed) else {
            return false;
        };
        let witness = self.guesses.open.remove(at).witness;
        self.accept_candidate(witness);
        true
    }
}
