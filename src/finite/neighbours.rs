//! Better solutions near a good one: keep a random part of it, and search the rest (Shaw, "Using
//! constraint programming and local search methods to solve vehicle routing problems", 1998).

use super::params::{FIRST_FREED, FREEING_FACTOR};
use super::random::Random;
use super::sat::{Lit, Outcome};
use super::search::{Finite, Witness};
use crate::term::Term;

pub struct Neighbourhood {
    random: Random,
    /// The share of a solution that is searched anew.
    freed: f64,
}

impl Neighbourhood {
    pub fn new() -> Self {
        Neighbourhood {
            random: Random::new(0),
            freed: FIRST_FREED,
        }
    }

    /// The literals of some of the numbers in the witness, and of some members of its sets.
    pub fn kept(&mut self, finite: &Finite, witness: &Witness) -> Vec<Lit> {
        let (random, freed, mut kept) = (&mut self.random, self.freed, Vec::new());
        let mut keeps = || random.below(1 << 20) as f64 >= freed * f64::from(1 << 20);
        for entry in witness {
            match &entry.1 {
                Term::Set(_) => kept.extend(finite.members(entry).filter(|_| keeps())),
                _ if keeps() => kept.extend(finite.describe(std::slice::from_ref(entry))),
                _ => {}
            }
        }
        kept
    }

    /// Frees more if there was nothing to find, and less if there was too much to search.
    pub fn adapt(&mut self, outcome: Outcome) {
        self.freed = match outcome {
            Outcome::Model => self.freed,
            Outcome::Refuted(_) => (self.freed * FREEING_FACTOR).min(1.0),
            Outcome::Paused => self.freed / FREEING_FACTOR,
        };
    }
}
