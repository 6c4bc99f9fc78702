//! An oracle for the solver: random goals, and an evaluator that shares no code with it.

pub mod brute;
mod candidates;
pub mod check;
pub mod evaluate;
pub mod finite;
mod generate;
mod listing;
mod locals;
pub mod parse;
pub mod random;
pub mod run;
mod shrink;
pub mod solver;
mod terms;
pub mod tree;
mod value;
pub mod variants;
mod watchdog;
