//! Finding finite models of cyclic goals. Under [`Strategy::Find`], each witness is assumed to be one
//! of the terms at hand. When a refutation needs such assumptions, there is one more term at hand from
//! then on. A refutation that needs none is a real one.

use super::expressions::Linear;
use super::graph::Node;
use super::prover::{Prover, Strategy};
use super::sat::Lit;
use dashu_int::IBig;

/// An unknown that is assumed to equal a candidate.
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
    /// The terms at hand beside the goal's own, latest first.
    accepted: Vec<Node>,
    /// The assumption that projections and compositions find their witnesses among the candidates.
    /// Those need no unknown, and so no reasoning about equality.
    suffice: Option<Lit>,
}

/// A guess names no more candidates than this: the latest accepted, and the oldest of the goal's own.
const MAX_CANDIDATES: usize = 48;
/// The range of a guessed factor doubles with each refuted assumption, up to this many times.
const MAX_DOUBLINGS: usize = 5;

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
    fn accept_candidate(&mut self, node: Node) {
        self.guesses.accepted.insert(0, node);
        self.guesses.suffice = None;
        self.guesses
            .open
            .iter_mut()
            .for_each(|guess| guess.assumption = None);
    }

    fn candidates(&self, with_pairs: bool) -> Vec<Node> {
        let own = self.all_nodes().filter(|&node| {
            let data = &self[node];
            data.generation == 0 && data.element && (with_pairs || self.as_pair(node).is_none())
        });
        self.guesses
            .accepted
            .iter()
            .copied()
            .chain(own)
            .take(MAX_CANDIDATES)
            .collect()
    }

    /// The terms one of which is to be a witness, and the assumption under which that is so.
    pub fn possible_witnesses(&mut self) -> (Vec<Node>, Lit) {
        if self.strategy != Strategy::Find {
            return (vec![self.unknown()], self.sat.yes);
        }
        let assumption = *self.guesses.suffice.get_or_insert_with(|| self.sat.atom());
        (self.candidates(false), assumption)
    }

    /// Under [`Strategy::Find`], assumes that `x` is a small integer, which makes `x * y` linear.
    /// False if that is not tried.
    pub fn guess_factor(&mut self, product: &Linear, x: &Linear, y: &Linear) -> bool {
        let attempts = self.guesses.accepted.len();
        if self.strategy != Strategy::Find || attempts > MAX_DOUBLINGS {
            return false;
        }
        let mut clause = vec![!self.possible_witnesses().1];
        for value in (-1 << attempts..=1 << attempts).map(IBig::from) {
            let chosen = self.sat.atom();
            self.equate(&[!chosen], product, &y.times(&value));
            self.equate(&[!chosen], x, &Linear::constant(value));
            clause.push(chosen);
        }
        self.sat.clause(&clause);
        true
    }

    /// The assumptions for the next assignment.
    pub fn guess(&mut self) -> Vec<Lit> {
        if self
            .guesses
            .open
            .iter()
            .any(|guess| guess.assumption.is_none())
        {
            let candidates = self.candidates(true);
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
        let guesses = self
            .guesses
            .open
            .iter()
            .filter_map(|guess| guess.assumption);
        self.guesses.suffice.into_iter().chain(guesses).collect()
    }

    /// After a refutation, lets go of an assumption that it needed; false if it needed none.
    pub fn retract_guess(&mut self) -> bool {
        let needed = |assumption: Option<Lit>| assumption.is_some_and(|lit| self.sat.needed(lit));
        let guess = self
            .guesses
            .open
            .iter()
            .position(|guess| needed(guess.assumption));
        let too_few = needed(self.guesses.suffice);
        if let Some(at) = guess {
            let witness = self.guesses.open.remove(at).witness;
            self.accept_candidate(witness);
        }
        if too_few {
            self.generation = 1;
            let extra = self.named_unknown();
            self.accept_candidate(extra);
        }
        too_few || guess.is_some()
    }
}
