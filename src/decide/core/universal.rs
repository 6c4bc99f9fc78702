//! Statements about all members of a set. They become clauses one instance at a time.

use super::lemma::Lit;
use super::node::{Node, Side};
use super::rule::Rule;
use crate::logic::Forall;
use crate::term::Var;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extreme {
    Shallowest,
    Deepest,
    Least,
    Greatest,
}

/// What holds of each member of a universal's domain.
#[derive(Clone)]
pub enum Claim<'a> {
    Within(Node),
    Pairs,
    /// This enumerated set or projection, which is defined from the domain, shows what follows from it.
    Feeds(Node),
    /// It is an integer and not negative.
    Natural,
    /// With the nodes of the formula's free variables.
    Formula(&'a Forall, Rc<[(Var, Node)]>),
    /// This node is a member too, and at least as extreme.
    Extreme(Extreme, Node),
    /// No other pair has the same component. This one is checked on two members at once.
    Functional(Side),
    /// If it is a pair that starts with the first node, it ends with the second.
    Applied([Node; 2]),
}

impl Claim<'_> {
    /// Whether it is instantiated as soon as a membership is asked of its domain. The others bring in
    /// unknowns or many atoms, so they wait for a model that breaks them.
    pub fn is_eager(&self) -> bool {
        match self {
            Claim::Within(_) | Claim::Pairs | Claim::Feeds(_) | Claim::Natural => true,
            Claim::Formula(..) | Claim::Extreme(..) | Claim::Functional(_) | Claim::Applied(_) => {
                false
            }
        }
    }

    /// Whether it looks at what a member is, which an anonymous member would not survive.
    pub fn reads_members(&self) -> bool {
        match self {
            Claim::Pairs
            | Claim::Natural
            | Claim::Formula(..)
            | Claim::Functional(_)
            | Claim::Applied(_) => true,
            Claim::Within(_) | Claim::Feeds(_) | Claim::Extreme(..) => false,
        }
    }
}

/// An index into the universals.
pub type UniversalId = usize;

pub struct Universal<'a> {
    /// The rule that stated it.
    pub rule: Rule,
    pub guard: Lit,
    pub domain: Node,
    pub claim: Claim<'a>,
    /// The generation of the members whose instances made it.
    pub generation: u32,
}
