//! From a model to values, which count only once evaluation has confirmed them.

mod audit;
mod confirm;
mod inflate;
mod writer;

pub use audit::audit;
pub use confirm::{Witness, count_rejected_witness, rejected_witnesses, unconfirmed_witnesses};
