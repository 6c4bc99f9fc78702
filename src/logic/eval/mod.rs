//! The truth of a formula under given values: the check of every witness.
//!
//! It rewrites nothing. A variable that has no value yet gets one from an equation, a function or a
//! membership, or else from the caller's hints; but a formula counts as true only once each of its
//! constraints has been evaluated on values. Hints can therefore hide a solution, but not make one up.

mod constraints;
mod formulas;
mod scope;
mod sets;
#[cfg(test)]
mod tests;

pub use constraints::{Hints, Truth};
pub use formulas::Evaluator;
