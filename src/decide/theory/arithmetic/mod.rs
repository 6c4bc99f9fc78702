//! Integer arithmetic. The linear part is decided. Products and sums are unknowns to it, and a model
//! that gets one wrong is answered with a lemma that is exact at that point.

mod products;
mod sums;
mod system;
mod values;

pub use products::Products;
pub use sums::Sums;
pub use system::{Because, Solved, System, check};
pub use values::integers;
