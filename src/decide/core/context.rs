//! Everything that one search has spoken of so far. Theories read it, and add to it through a builder.

use super::cnf::{Cnf, Role};
use super::graph::Graph;
use super::lemma::Lit;
use super::linear::Terms;
use super::log::Log;
use super::node::{Kind, Node, Side};
use super::universal::{Universal, UniversalId};
use crate::budget::Budget;
use crate::decide::strategy::Strategy;
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

#[derive(Clone, Copy)]
pub struct Membership {
    pub element: Node,
    pub set: Node,
    pub lit: Lit,
}

#[derive(Clone, Copy)]
pub struct Equality {
    pub sides: [Node; 2],
    pub lit: Lit,
    /// Whether it is known to imply that each side is a subset of the other.
    pub of_sets: bool,
}

#[derive(Clone, Copy)]
pub struct KindAtom {
    pub node: Node,
    pub kind: Kind,
    pub lit: Lit,
    /// For a constructor, the term that the node equals if it is built so.
    pub built: Node,
}

/// `terms <= limit`. The atom means the bound when it is true and nothing when it is false, so only
/// the bounds that something asks for reach the arithmetic solver.
pub struct Bound {
    pub terms: Terms,
    pub limit: IBig,
    pub lit: Lit,
}

/// A witness that an instance brought in.
#[derive(Clone, Copy)]
pub struct Unknown {
    pub node: Node,
    /// It matters only while this holds.
    pub cause: Lit,
}

/// Work that new terms and atoms call for. It is queued, so that chains of it do not recurse.
pub enum Due {
    Enumeration(Node),
    Instance(UniversalId, Node),
}

/// What a set's new memberships and new universals have to meet.
#[derive(Default)]
pub(super) struct Watches {
    pub asked: SmallVec<[Node; 4]>,
    pub eager: SmallVec<[u32; 4]>,
}

pub struct Context<'a> {
    pub budget: &'a Budget<'a>,
    pub strategy: &'static Strategy,
    /// Whether the problem speaks of sizes or sums.
    pub measures: bool,
    pub graph: Graph,

    /// The memberships that are not plainly false.
    pub memberships: Vec<Membership>,
    pub equalities: Vec<Equality>,
    pub kind_atoms: Vec<KindAtom>,
    pub bounds: Vec<Bound>,
    pub universals: Vec<Universal<'a>>,

    /// The projections, compositions and enumerated products, whose rules are checked each round.
    pub joins: Vec<Node>,
    /// The enumerated intervals. They are counted, as their members cannot all be named.
    pub intervals: Vec<Node>,
    /// The sets whose size is a term.
    pub sized: Vec<Node>,
    pub products: Vec<Node>,
    pub sums: Vec<Node>,
    pub unknowns: Vec<Unknown>,

    pub(super) cnf: Cnf,
    pub(super) log: Option<Log<'a>>,
    pub(super) index: Index,
    pub(super) due_enumerations: Vec<Node>,
    pub(super) due_instances: Vec<(u32, Node)>,
}

/// The ways to find a term or an atom again.
#[derive(Default)]
pub(super) struct Index {
    pub memberships: FxHashMap<(Node, Node), Lit>,
    pub equalities: FxHashMap<[Node; 2], usize>,
    pub kinds: FxHashMap<(Node, Kind), usize>,
    /// The bounds on a form or on its negation, under the one whose first coefficient is positive.
    pub bounds: FxHashMap<Terms, SmallVec<[u32; 4]>>,
    pub projections: FxHashMap<(Side, Node), Node>,
    pub sizes: FxHashMap<Node, Node>,
    /// By node, as far as any has one.
    watches: Vec<Watches>,
}

impl Index {
    pub fn watches(&mut self, set: Node) -> &mut Watches {
        if self.watches.len() <= set.index() {
            self.watches.resize_with(set.index() + 16, Watches::default);
        }
        &mut self.watches[set.index()]
    }
}

impl<'a> Context<'a> {
    pub fn new(strategy: &'static Strategy, measures: bool, budget: &'a Budget<'a>) -> Self {
        Context {
            budget,
            strategy,
            measures,
            graph: Graph::new(),
            memberships: Vec::with_capacity(56),
            equalities: Vec::new(),
            kind_atoms: Vec::new(),
            bounds: Vec::new(),
            universals: Vec::with_capacity(16),
            joins: Vec::new(),
            intervals: Vec::new(),
            sized: Vec::new(),
            products: Vec::new(),
            sums: Vec::new(),
            unknowns: Vec::new(),
            cnf: Cnf::new(),
            log: None,
            index: Index {
                memberships: FxHashMap::with_capacity_and_hasher(56, Default::default()),
                ..Index::default()
            },
            due_enumerations: Vec::with_capacity(16),
            due_instances: Vec::with_capacity(16),
        }
    }

    /// Keeps a record of all that follows.
    pub fn start_log(&mut self) {
        assert_eq!(self.graph.count(), 0, "a log starts with the search");
        self.log = Some(Log::default());
    }

    pub fn log(&self) -> Option<&Log<'a>> {
        self.log.as_ref()
    }

    /// Whether to assert the invariants that take a pass over the model.
    pub fn audits(&self) -> bool {
        cfg!(debug_assertions) || self.log.is_some()
    }

    /// By Boolean variable.
    pub fn roles(&self) -> &[Role] {
        &self.cnf.roles
    }

    /// Whether sizes can be compared in this search.
    pub fn compares_sizes(&self) -> bool {
        self.measures || self.strategy.size_facts
    }

    /// The term for the size of a sized set.
    pub fn size_term(&self, set: Node) -> Option<Node> {
        self.index.sizes.get(&set).copied()
    }

    /// The relations whose domain or range has been taken, each with that side.
    pub fn projected(&self) -> impl Iterator<Item = (Side, Node)> {
        self.index.projections.keys().copied()
    }

    /// The elements whose membership of a set is not plainly false.
    pub fn asked(&self, set: Node) -> &[Node] {
        let watches = self.index.watches.get(set.index());
        watches.map_or(&[], |watches| &watches.asked)
    }

    /// Every membership that has been asked, those that are plainly false included.
    pub fn all_memberships(&self) -> impl Iterator<Item = Membership> {
        let all = self.index.memberships.iter();
        all.map(|(&(element, set), &lit)| Membership { element, set, lit })
    }

    /// It grows whenever the next model has more to say.
    pub(super) fn extent(&self) -> usize {
        let due = self.due_instances.len() + self.due_enumerations.len();
        self.cnf.roles.len() + self.memberships.len() + self.universals.len() + due
    }
}
