//! One search for a model or a refutation: its state, and its round.

use super::atoms::{Equality, KindAtom, Membership};
use super::counting::Counting;
use super::encode::Scope;
use super::equality::Classes;
use super::expressions::Bounds;
use super::graph::{Kind, Node, NodeData, Nodes, Shape, Side};
use super::guessing::Guesses;
use super::instances::{Members, Universal};
use super::numbers::Numbers;
use super::sat::{Lit, Sat};
use crate::budget::Budget;
use crate::error::Result;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    /// Every witness is a new unknown.
    Prove,
    /// Witnesses are assumed to be terms already at hand, which closes cyclic goals with a model.
    Find,
    /// Adds what is true only because sets are finite: extreme members, and counting.
    Induct,
}

pub enum Progress {
    Model,
    Refuted,
    Paused,
}

pub struct Prover<'a> {
    pub strategy: Strategy,
    pub budget: &'a Budget<'a>,
    pub sat: Sat<'a>,

    pub nodes: Vec<NodeData>,
    pub interned: FxHashMap<(Shape, Nodes), Node>,
    pub functors: Vec<(SmolStr, usize)>,
    pub projections: FxHashMap<(Side, Node), Node>,
    pub scope: Scope<'a>,

    pub memberships: Vec<Membership>,
    pub membership_lits: FxHashMap<(Node, Node), Lit>,
    pub equalities: Vec<Equality>,
    pub equality_ids: FxHashMap<(Node, Node), usize>,
    pub kind_atoms: Vec<KindAtom>,
    pub kind_ids: FxHashMap<(Node, Kind), usize>,
    pub bounds: Bounds,
    pub universals: Vec<Universal<'a>>,
    /// Eager instances and listings that are due. Queued, so that chains of them do not recurse.
    pub due_instances: Vec<(u32, Node)>,
    pub due_listings: Vec<Node>,
    /// The projections, compositions and listed products, whose rules are checked each round.
    pub joins: Vec<Node>,
    /// Guards of what cannot be decided here. A model that needs one proves nothing.
    pub opaque: Vec<Lit>,
    pub counting: Counting,
    pub guesses: Guesses,

    /// The generation of the nodes now being made, and the latest that has been instantiated.
    pub generation: u32,
    pub frontier: u32,
    /// Lemmas of kinds that need never run out.
    pub speculations: u32,
    rounds: u32,

    /// Arithmetic on what may not be an integer is left out.
    pub relaxed: bool,
    pub saw_arithmetic: bool,
    pub saw_inexact: bool,

    /// The model of the last assignment.
    pub classes: Classes,
    pub members: Members,
    pub numbers: Numbers,
}

/// While instances keep coming, the costlier checks still get every so-manyth round.
const FAIR_ROUNDS: u32 = 4;

impl<'a> Prover<'a> {
    pub fn new(strategy: Strategy, relaxed: bool, record: bool, budget: &'a Budget<'a>) -> Self {
        fn map<K, V>(capacity: usize) -> FxHashMap<K, V> {
            FxHashMap::with_capacity_and_hasher(capacity, Default::default())
        }
        Prover {
            strategy,
            budget,
            sat: Sat::new(budget, record),
            nodes: Vec::with_capacity(32),
            interned: map(28),
            functors: Vec::new(),
            projections: map(0),
            scope: Scope::default(),
            memberships: Vec::with_capacity(56),
            membership_lits: map(56),
            equalities: Vec::new(),
            equality_ids: map(0),
            kind_atoms: Vec::new(),
            kind_ids: map(0),
            bounds: Bounds::default(),
            universals: Vec::with_capacity(16),
            due_instances: Vec::with_capacity(16),
            due_listings: Vec::with_capacity(16),
            joins: Vec::new(),
            opaque: Vec::new(),
            counting: Counting::default(),
            guesses: Guesses::default(),
            generation: 0,
            frontier: 0,
            speculations: 0,
            rounds: 0,
            relaxed,
            saw_arithmetic: false,
            saw_inexact: false,
            classes: Classes::default(),
            members: Members::default(),
            numbers: Numbers::default(),
        }
    }

    /// Whether the search shows signs of having no end.
    pub fn is_open_ended(&self) -> bool {
        self.frontier >= 2 || self.speculations >= 4
    }

    /// Runs rounds for about `share` units of work.
    pub fn run(&mut self, share: u64) -> Result<Progress> {
        let pause_at = self.budget.spent() + share;
        while self.budget.spent() <= pause_at {
            self.catch_up()?;
            let assumptions = self.guess();
            match self.sat.solve(&assumptions, pause_at)? {
                None => break,
                Some(false) if self.retract_guess() => {}
                Some(false) => return Ok(Progress::Refuted),
                Some(true) if self.is_model()? => return Ok(Progress::Model),
                Some(true) => {}
            }
        }
        Ok(Progress::Paused)
    }

    fn changes(&self) -> usize {
        let due = self.due_instances.len() + self.due_listings.len();
        self.sat.additions + self.memberships.len() + self.universals.len() + due
    }

    /// Checks the assignment against each theory in turn, and adds what it breaks.
    fn is_model(&mut self) -> Result<bool> {
        self.rounds += 1;
        self.budget
            .spend(self.nodes.len() + self.memberships.len())?;
        let before = self.changes();
        self.check_equalities()?;
        if self.changes() != before {
            return Ok(false);
        }
        self.collect_members();
        let instances = self.broken_instances()?;
        let repaired = self.changes() != before;
        let complete = instances.is_empty() && !repaired;
        if complete || self.rounds.is_multiple_of(FAIR_ROUNDS) {
            let stages = [
                Self::check_foundation,
                Self::check_arithmetic,
                Self::check_identities,
                Self::check_functions,
                Self::name_counted_members,
            ];
            let before = self.changes();
            for stage in stages {
                stage(self)?;
                if self.changes() != before {
                    break;
                }
            }
        }
        self.instantiate_oldest(instances)?;
        Ok(complete && self.changes() == before)
    }
}
