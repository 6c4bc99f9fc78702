//! The theories. Each owns its state, reads the model, and returns lemmas that the model breaks.
//! None sees the SAT solver, and none calls for another's check: the round does that.

pub mod arithmetic;
pub mod cardinality;
pub mod equality;
pub mod extensionality;
pub mod extremes;
#[cfg(test)]
mod fixture;
pub mod foundation;
pub mod guessing;
pub mod instances;
mod naming;
pub mod shifts;
