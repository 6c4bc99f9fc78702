//! From formulas to circuits. A variable is defined by an equation or a function wherever one will do,
//! and is otherwise a new unknown within its bound. A quantifier goes through its candidates.

mod arithmetic;
mod conjunctions;
mod constraints;
mod encoder;
mod formulas;
mod scope;

pub use encoder::Encoder;
pub use scope::Scope;
