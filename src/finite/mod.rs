//! The finite engine: for the part of a goal whose variables have bounds. `docs/finite.md` is its map.

mod bounds;
mod circuit;
mod cores;
mod encode;
mod enumerate;
mod forced;
mod goal;
mod halt;
mod label;
mod leftovers;
mod neighbours;
mod params;
mod random;
mod sat;
mod scopes;
mod search;
mod turns;
mod values;

pub use bounds::{Bound, Bounds, Range};
pub use cores::{Suspects, small_core};
pub use enumerate::{Enumeration, Order};
pub use forced::forced;
pub use label::{Event, Labelling};
pub use scopes::{Scoped, within_scope};
pub use search::{Finite, Witness};
pub use turns::{Memory, Turns, decide, decide_alone};
