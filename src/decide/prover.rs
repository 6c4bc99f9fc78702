//! One search for a model or a refutation: its state, and its round.

use super::Problem;
use super::atoms::{Equality, KindAtom, Membership};
use super::counting::Counting;
use super::encode::Scope;
use super::equality::Classes;
use super::expressions::Bounds;
use super::graph::{Kind, Node, NodeData, Nodes, Shape, Side};
use super::guessing::Guesses;
use super::members::Members;
use super::numbers::Numbers;
use super::sat::{Lit, Sat};
use super::universals::{Rule, Universal};
use crate::budget::Budget;
use crate::error::Result;
use crate::term::Term;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    /// Every witness is a new unknown.
    Prove,
    /// Witnesses are assumed to be terms already at hand, which closes cyclic goals with a model.
    Find,
    /// Adds that a finite set has extreme members.
    Induct,
    /// Adds how the relational operators bear on sizes, and so the pigeonhole principle.
    Count,
}

pub enum Progress {
    Model,
    /// A solution found beside the model, with the wanted values.
    Solution(Vec<Term>),
    Refuted,
    Paused,
}

pub struct Prover<'a> {
    pub problem: &'a Problem<'a>,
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
    crowding_limited: bool,

    /// Arithmetic on what may not be an integer is left out.
    pub relaxed: bool,
    pub saw_arithmetic: bool,

    /// The model of the last assignment.
    pub classes: Classes,
    /// Whether it breaks no instance.
    pub saturated: bool,
    pub members: Members,
    pub numbers: Numbers,
    pub inflated: Option<Vec<Term>>,
}

/// While instances keep coming, the costlier checks still get every so-manyth round.
const FAIR_ROUNDS: u32 = 4;
/// A search that lasts this many rounds may be stuck on the pigeonhole principle.
const CROWDING_ROUND: u32 = 16;

impl<'a> Prover<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        strategy: Strategy,
        relaxed: bool,
        record: bool,
        budget: &'a Budget<'a>,
    ) -> Self {
        fn map<K, V>(capacity: usize) -> FxHashMap<K, V> {
            FxHashMap::with_capacity_and_hasher(capacity, Default::default())
        }
        Prover {
            problem,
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
            crowding_limited: false,
            relaxed,
            saw_arithmetic: false,
            classes: Classes::default(),
            saturated: false,
            members: Members::default(),
            numbers: Numbers::default(),
            inflated: None,
        }
    }

    /// Whether the search shows signs of having no end.
    pub fn is_open_ended(&self) -> bool {
        self.frontier >= 2 || self.speculations >= 2
    }

    /// The strategies that may do better than this search, the likeliest first.
    pub fn other_strategies(&self) -> impl Iterator<Item = Strategy> + use<> {
        let has_function = || {
            self.universals
                .iter()
                .any(|universal| matches!(universal.rule, Rule::Functional(_)))
        };
        let (open, deep) = (self.is_open_ended(), self.frontier >= 2);
        let helps = [
            (Strategy::Count, self.counting.used && self.speculations > 0),
            (Strategy::Find, open),
            (Strategy::Induct, deep),
            (
                Strategy::Count,
                (deep || self.rounds >= CROWDING_ROUND) && (self.counting.used || has_function()),
            ),
        ];
        helps
            .into_iter()
            .filter_map(|(strategy, helps)| helps.then_some(strategy))
    }

    /// Runs rounds for about `share` units of work.
    pub fn run(&mut self, share: u64) -> Result<Progress> {
        let pause_at = self.budget.spent() + share;
        while self.budget.spent() <= pause_at {
            self.catch_up()?;
            if self.rounds >= CROWDING_ROUND
                && !std::mem::replace(&mut self.crowding_limited, true)
                && !self.is_open_ended()
            {
                self.limit_crowding()?;
            }
            let assumptions = self.guess();
            match self.sat.solve(&assumptions, pause_at)? {
                None => break,
                Some(false) if self.retract_guess() => {}
                Some(false) => return Ok(Progress::Refuted),
                Some(true) if self.is_model()? => return Ok(Progress::Model),
                Some(true) => {
                    if let Some(values) = self.inflated.take() {
                        return Ok(Progress::Solution(values));
                    }
                }
            }
        }
        Ok(Progress::Paused)
    }

    pub fn changes(&self) -> usize {
        let due = self.due_instances.len() + self.due_listings.len();
        self.sat.additions + self.memberships.len() + self.universals.len() + due
    }

    /// Checks the assignment against each theory in turn, and adds what it breaks.
    fn is_model(&mut self) -> Result<bool> {
        self.rounds += 1;
        self.budget
            .spend(self.nodes.len() + self.memberships.len() + self.universals.len() / 2)?;
        let before = self.changes();
        self.check_equalities()?;
        if self.changes() != before {
            return Ok(false);
        }
        self.collect_members();
        let instances = self.broken_instances()?;
        let repaired = self.changes() != before;
        let complete = instances.is_empty() && !repaired;
        self.saturated = complete;
        let thorough = complete || self.rounds.is_multiple_of(FAIR_ROUNDS);
        let before = self.changes();
        if thorough {
            self.check_foundation()?;
        }
        let numeric = !self.bounds.all.is_empty() && self.frontier > 0;
        if self.changes() == before
            && (thorough || self.strategy == Strategy::Count || (numeric && !repaired))
        {
            self.check_arithmetic()?;
        }
        // Instances for an assignment that is refuted already would be wasted, and may never end.
        if self.changes() != before {
            return Ok(false);
        }
        let refinements = [
            Self::check_identities,
            Self::check_functions,
            Self::check_intervals,
            Self::name_counted_members,
        ];
        for refine in refinements {
            if thorough && self.changes() == before {
                refine(self)?;
            }
        }
        self.instantiate_oldest(instances)?;
        Ok(complete && self.changes() == before)
    }
}
