//! What every theory shares: terms, atoms and clauses, and the [`Builder`] that makes them.

mod atoms;
mod bounds;
mod builder;
mod cnf;
mod context;
mod functions;
mod graph;
mod lemma;
mod linear;
mod log;
mod node;
mod rule;
mod sat;
mod terms;
mod universal;

pub use builder::{Builder, Origin};
pub use cnf::Role;
pub use context::{Bound, Context, Due, Equality, KindAtom, Membership, Unknown};
pub use graph::{Graph, NodeData, Shape};
pub use lemma::{Finding, Lemmas, Lit};
pub use linear::{Linear, Terms};
pub use log::{Inference, Log, Premise};
pub use node::{Constructor, IntOp, Kind, Node, Nodes, SetOp, Side};
pub use rule::{Basis, Rule};
pub use sat::{Assignment, Outcome, Solver};
pub use universal::{Claim, Extreme, Universal, UniversalId};
