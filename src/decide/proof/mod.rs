//! What a search stated, for others to check: as SMT-LIB, and as data.

mod smt;

pub use crate::decide::core::{
    Basis, Bound, Claim, Constructor, Context, Equality, Extreme, Graph, Inference, IntOp, Kind,
    KindAtom, Lemmas, Linear, Lit, Log, Membership, Node, NodeData, Premise, Role, Rule, SetOp,
    Shape, Universal,
};
pub(super) use smt::script;
