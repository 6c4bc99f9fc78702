//! Ground sets that outlive a call, and the constraints on them that need not look at every member.

mod operators;
mod pairs;
mod set;

pub use operators::{Evaluated, Operand, Operator, evaluate};
pub use set::SharedSet;
