//! The candidate model of one round. It starts as an assignment, and each theory that finds no fault
//! fills in its part.

mod classes;
mod integers;
mod members;
mod regions;

pub use classes::{Classes, Evidence, Reason};
pub use integers::Integers;
pub use members::{Member, Members};
pub use regions::{Counts, Region, Segment, segments};

use crate::decide::core::{Assignment, Builder, Graph, Kind, Lit, Node, Rule};
use dashu_int::IBig;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Model {
    pub assignment: Assignment,
    pub classes: Classes,
    pub members: Members,
    pub integers: Integers,
    pub counts: Counts,
    /// Whether it breaks no instance.
    pub saturated: bool,
}

impl Model {
    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.assignment.is_true(lit)
    }

    /// Whether an atom puts `element`, or something equal to it, in the set.
    pub fn holds(&self, set: Node, element: Node) -> bool {
        self.members.status(set, self.classes.root(element)) == Some(true)
    }

    pub fn is_integer(&self, node: Node) -> bool {
        self.classes.kind(node) == Some(Kind::Int)
    }

    /// The members of a set that are pairs, with their components.
    pub fn pairs_of(&self, graph: &Graph, set: Node) -> Vec<(Member, [Node; 2])> {
        let with_parts = |member: Member| Some((member, graph.as_pair(member.element)?));
        self.members.of(set).filter_map(with_parts).collect()
    }

    /// The values of the integers whose identity matters.
    pub fn named_integers(&self, graph: &Graph) -> FxHashSet<IBig> {
        let nodes = self.classes.nodes();
        let named = nodes.filter(|&node| graph[node].element && self.is_integer(node));
        named.map(|node| self.integers.of(node)).collect()
    }

    /// The atom that says the member's best term is in the set, tied to the atom that is true now.
    pub fn restated(&self, member: Member, set: Node, out: &mut Builder) -> Lit {
        let lit = out.member(member.element, set);
        if member.stated != member.element && !self.is_true(lit) {
            let (sides, conclusions) = ([member.stated, member.element], [!member.lit, lit]);
            (self.classes).if_equal(Rule::EqualMembers, sides, &conclusions, out);
        }
        lit
    }
}
