//! From a model to values, which count only once evaluation has confirmed them.

mod audit;
mod confirm;
mod inflate;
mod writer;

pub use audit::audit;
pub use confirm::{Witness, rejected_witnesses, unconfirmed_witnesses};
