//! Gates, integers and linear constraints over the SAT solver's literals. Every gate is defined in
//! both directions, so stating one takes no model away.

mod equivalences;
mod gates;
mod integers;
mod linear;
mod sink;
mod sum;

pub use gates::Circuit;
pub use sink::Sink;
pub use sum::Sum;
