//! A conflict-driven SAT solver that also propagates linear constraints, and explains what they
//! imply only when a conflict asks (lazy clause generation: Ohrimenko, Stuckey and Codish, 2009).
//!
//! It is our own because labelling has to dictate the order of decisions, keep the trail from one
//! answer to the next, and pause at any point.

mod activity;
mod clauses;
mod learn;
mod linear;
mod lit;
mod propagate;
mod restarts;
mod search;
mod solver;
#[cfg(test)]
mod tests;
mod trail;

pub use linear::{Inequality, LadderId};
pub use lit::Lit;
pub use search::{Outcome, Request};
pub use solver::Solver;
