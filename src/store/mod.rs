//! The store between calls. `docs/architecture.md` tells how Prolog keeps it.

mod held;
mod parts;
mod snapshot;

pub use held::Held;
pub use parts::{Part, Piece, hold_back_open_sets, parts};
pub use snapshot::Snapshot;
