//! Looks for a solution among ever more values.

use super::params::{OPEN_SCOPES, SCOPES};
use crate::budget::Budget;
use crate::decide::{Decision, Problem};
use crate::error::Result;
use crate::finite::{Scoped, within_scope};

#[derive(Default)]
pub struct Scopes {
    /// The smaller ones have no solution.
    first_open: usize,
}

impl Scopes {
    pub fn is_exhausted(&self) -> bool {
        self.first_open == SCOPES.len()
    }

    /// Never `Unsat`.
    pub fn turn(&mut self, problem: &Problem, share: u64, budget: &Budget) -> Result<Decision> {
        let pause_at = budget.spent() + share;
        for (at, &size) in SCOPES.iter().enumerate().skip(self.first_open) {
            match within_scope(problem, size, share / OPEN_SCOPES, budget)? {
                Scoped::Solved(values) => return Ok(Decision::Sat(values)),
                Scoped::Empty => self.first_open = at + 1,
                Scoped::Unfinished => {}
                Scoped::TooLarge => break,
            }
            if budget.spent() > pause_at {
                break;
            }
        }
        Ok(Decision::Unknown)
    }
}
