//! What the constraints imply of the values that each variable may have. They are not assumed, so
//! a search within them that finds nothing is a proof.

mod applications;
mod bound;
mod constraints;
mod infer;
mod ranges;

pub use bound::{Bound, is_short_and_far, is_structure, same_shape};
pub use infer::Bounds;
pub use ranges::Range;
