//! What the encoding knows: the node of each variable, and what it had to leave out.

use super::shifts::Shift;
use crate::decide::core::{Lit, Node};
use crate::logic::{Atom, Function, Shapes};
use crate::term::{Term, Var};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Encoder<'a> {
    /// Arithmetic on what may not be an integer is left out.
    pub relaxed: bool,
    /// If so, what tells which variables a float cannot reach.
    pub(super) shapes: Option<Shapes>,
    pub saw_arithmetic: bool,
    /// Guards of what cannot be decided here. A model that needs one proves nothing.
    pub opaque: Vec<Lit>,
    /// The problem's free variables.
    pub free: Vec<Var>,
    /// Each unknown that has stood for a variable of an existential.
    pub locals: Vec<(Var, Node)>,
    /// Those of the quantifiers so far, for a strategy that does not count.
    pub shifts: Vec<Shift>,
    /// For the same: relations, each with an interval that may be its domain.
    pub indexed: Vec<[Node; 2]>,
    pub(super) nodes: FxHashMap<Var, Node>,
    pub(super) definitions: FxHashMap<Var, Definition<'a>>,
    /// How many definitions are being unfolded, one within another.
    pub(super) nesting: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Definition<'a> {
    Term(&'a Term),
    Function(Function, &'a Atom),
}

impl Encoder<'_> {
    pub fn new(relaxed: bool) -> Self {
        Encoder {
            relaxed,
            ..Encoder::default()
        }
    }

    pub(super) fn is_exact(&self, var: Var) -> bool {
        self.shapes
            .as_ref()
            .is_some_and(|shapes| !shapes.is_inexact(var))
    }

    /// The node of a free variable.
    pub fn node(&self, var: Var) -> Node {
        self.nodes[&var]
    }
}
