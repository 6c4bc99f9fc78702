//! From formulas to clauses. A formula is always stated under a guard literal, and only in that
//! direction: nothing follows from a guard being false.

mod constraints;
mod encoder;
mod expressions;
mod formulas;
mod shifts;
pub mod statements;
mod terms;

pub use encoder::Encoder;
pub use formulas::measures;
pub use shifts::Shift;
