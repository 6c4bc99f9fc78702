//! Names for counted members that cannot stay anonymous, because some rule would read them.

use super::expressions::Linear;
use super::graph::{Node, SetOp};
use super::prover::{Prover, Strategy};
use super::sat::Lit;
use crate::error::Result;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Naming {
    /// How often members have had to be named.
    namings: u32,
    suspected: FxHashSet<(Node, Node)>,
    /// The regions that a member has been asked of, each with how many it had then.
    probed: FxHashSet<(Node, usize)>,
    /// How many sets were sized before [`super::size_facts`] added its own.
    pub stated: Option<usize>,
}

/// There can be exponentially many regions, so only this many are asked for a member.
const MAX_PROBES: usize = 24;
const MAX_SUSPECTED: usize = 100;

impl Prover<'_> {
    /// A literal that says a new unknown is in the set, and is none of `known`; and that unknown.
    pub fn another_member(&mut self, set: Node, known: &[Node]) -> (Lit, Node) {
        self.generation = if self.strategy == Strategy::Count && self.saturated {
            0
        } else {
            1 + known.len() as u32 / 8
        };
        let lit = self.sat.atom();
        self.guesses.cause = Some(lit);
        let witness = self.witness_for(self.is_relation(set, 4));
        self.guesses.cause = None;
        let belongs = self.member(witness, set);
        self.sat.implies(lit, belongs);
        for &other in known {
            let same = self.equal(witness, other);
            self.sat.implies(lit, !same);
        }
        (lit, witness)
    }

    /// The region inside just these sized sets has one more member to name, or only those named now.
    /// Reasoning on that one member may show the latter, which counting alone cannot.
    pub fn probe(&mut self, holders: &[Node]) {
        let stated = &self.counting.sized[..self
            .counting
            .naming
            .stated
            .unwrap_or(self.counting.sized.len())];
        let is_interval = |set: &Node| self.set_op(*set) == Some(SetOp::Interval);
        let (intervals, others): (Vec<Node>, Vec<Node>) =
            stated.iter().copied().partition(is_interval);
        let holds = |set: &Node| holders.contains(set);
        let sets = if others.iter().any(holds) {
            others
        } else {
            intervals
        };
        let (inside, outside): (Vec<Node>, Vec<Node>) = sets.into_iter().partition(holds);
        if inside.is_empty()
            || inside.len() + outside.len() < 2
            || self.counting.naming.probed.len() >= MAX_PROBES
        {
            return;
        }
        let belongs = |&element: &Node| {
            let has =
                |&set: &Node| self.members.status(set, self.classes.root(element)) == Some(true);
            inside.iter().all(has) && !outside.iter().any(has)
        };
        let known: Vec<Node> = self
            .members
            .of(inside[0])
            .map(|member| member.element)
            .filter(belongs)
            .collect();
        self.generation = 0;
        let common = inside
            .iter()
            .fold(inside[0], |all, &set| self.set(SetOp::Inter, &[all, set]));
        let region = outside
            .iter()
            .fold(common, |all, &set| self.set(SetOp::Diff, &[all, set]));
        if self.counting.naming.probed.insert((region, known.len())) {
            let (another, _) = self.another_member(region, &known);
            let named = self.listed(known);
            self.subset(region, named, !another);
        }
    }

    /// Where the model has one sized set within another, either that is so or a member tells them
    /// apart. Counting sees only stated inclusions, and the rules may refute such a member.
    fn suspect_inclusions(&mut self) {
        let sized = self.counting.sized.clone();
        for (small, large) in sized
            .iter()
            .flat_map(|&a| sized.iter().map(move |&b| (a, b)))
        {
            let within =
                |element| self.members.status(large, self.classes.root(element)) == Some(true);
            let mut members = self.members.of(small);
            let suspect =
                small != large && members.len() > 0 && members.all(|member| within(member.element));
            drop(members);
            let suspected = &mut self.counting.naming.suspected;
            if suspect && suspected.len() < MAX_SUSPECTED && suspected.insert((small, large)) {
                self.generation = 0;
                let outside = self.set(SetOp::Diff, &[small, large]);
                let (another, _) = self.another_member(outside, &[]);
                self.subset(small, large, !another);
            }
        }
    }

    /// Names one more member of each set that holds anonymous members which some rule would read.
    pub fn name_counted_members(&mut self) -> Result<()> {
        let lacking = std::mem::take(&mut self.counting.lacking);
        let read = std::mem::take(&mut self.counting.read);
        if self.strategy == Strategy::Count {
            let before = self.changes();
            self.suspect_inclusions();
            if !self.saturated || self.changes() != before {
                return Ok(());
            }
        }
        if lacking.is_empty() {
            return Ok(());
        }
        self.speculations += 1;
        self.counting.naming.namings += 1;
        if self.saturated && self.counting.naming.namings.is_power_of_two() {
            self.inflated = self.inflate(&read)?;
        }
        if self.strategy != Strategy::Find {
            read.iter().for_each(|region| self.probe(&region.inside));
        }
        for set in lacking {
            let known: Vec<Node> = self.named_members(set).collect();
            self.budget.spend(10 * known.len())?;
            if self.set_op(set) == Some(SetOp::Interval) {
                self.name_integers(set, &known);
                continue;
            }
            let size = self.size_of(set);
            let enough = self.at_most(&size, &Linear::constant(known.len()));
            let (another, _) = self.another_member(set, &known);
            self.sat.clause(&[enough, another]);
        }
        Ok(())
    }
}
