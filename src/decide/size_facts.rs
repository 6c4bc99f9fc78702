//! What ties counting to the rest: the order of intervals, the sizes of relational operators, and
//! names for members that cannot stay anonymous.

use super::expressions::Linear;
use super::graph::{Kind, Node, SetOp, Side};
use super::prover::{Prover, Strategy};
use super::sat::Lit;
use super::universals::Rule;
use crate::error::Result;

use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Facts {
    /// How often members have had to be named.
    namings: u32,
    /// The regions that a member has been asked of, each with how many it had then.
    probed: FxHashSet<(Node, usize)>,
    /// How many sets were sized before these facts added their own.
    stated: Option<usize>,
}

/// There can be exponentially many regions, so only this many are asked for a member.
const MAX_PROBES: usize = 24;

impl Prover<'_> {
    /// A literal that says a new unknown is in the set, and is none of `known`; and that unknown.
    pub fn another_member(&mut self, set: Node, known: &[Node]) -> (Lit, Node) {
        self.generation = 1 + known.len() as u32 / 8;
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
            .facts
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
            || self.counting.facts.probed.len() >= MAX_PROBES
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
        if self.counting.facts.probed.insert((region, known.len())) {
            let (another, _) = self.another_member(region, &known);
            let named = self.listed(known);
            self.subset(region, named, !another);
        }
    }

    /// Names one more member of each set that holds anonymous members which some rule would read.
    pub fn name_counted_members(&mut self) -> Result<()> {
        let lacking = std::mem::take(&mut self.counting.lacking);
        let read = std::mem::take(&mut self.counting.read);
        if lacking.is_empty() || (!self.saturated && self.strategy == Strategy::Count) {
            return Ok(());
        }
        self.speculations += 1;
        self.counting.facts.namings += 1;
        if self.saturated && self.counting.facts.namings.is_power_of_two() {
            self.inflated = self.inflate(&read)?;
        }
        if self.strategy != Strategy::Find {
            read.iter().for_each(|region| self.probe(&region.inside));
        }
        for set in lacking {
            let known: Vec<Node> = self.members.of(set).map(|member| member.element).collect();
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

    fn size_of(&mut self, set: Node) -> Linear {
        let size = self.size(set);
        self.linear(size)
    }

    /// States the sizes of the relational operators in the problem.
    pub fn relate_sizes(&mut self) {
        let stated = *self.counting.facts.stated.insert(self.counting.sized.len());
        for set in self.all_nodes() {
            self.relate_operator(set);
        }
        let compares =
            |all: &crate::logic::Forall| all.body.any_atom(&mut |atom| atom.op.is_arithmetic());
        let bounded = self
            .universals
            .iter()
            .filter(|universal| matches!(universal.rule, Rule::Formula(all, _) if compares(all)));
        let mut bounded: Vec<Node> = bounded.map(|universal| universal.domain).collect();
        bounded.sort_unstable();
        bounded.dedup();
        bounded.into_iter().for_each(|set| self.enclose(set));
        let functions = self
            .universals
            .iter()
            .filter(|u| matches!(u.rule, Rule::Functional(_)));
        let inverted = functions.filter(|u| self.set_op(u.domain) == Some(SetOp::Inverse));
        let both = |&(side, relation): &(Side, Node)| {
            (side == 0 && self.projections.contains_key(&(1, relation))).then_some(relation)
        };
        let framed: Vec<Node> = self.projections.keys().filter_map(both).collect();
        let mut relations: Vec<Node> = inverted.map(|u| self[u.domain].args[0]).collect();
        relations.extend(self.projections.keys().map(|&(_, relation)| relation));
        relations.sort_unstable();
        relations.dedup();
        for relation in relations {
            (0..2).for_each(|side| self.relate_projection(relation, side));
        }
        // A relation lies within the product of its projections. That is only worth a product of
        // unknowns where the problem itself measures all three.
        for relation in framed {
            let sets = [
                relation,
                self.project(0, relation),
                self.project(1, relation),
            ];
            if sets
                .iter()
                .all(|set| self.counting.sized[..stated].contains(set))
            {
                let [whole, dom, ran] = sets.map(|set| self.size_of(set));
                let product = self.product(&dom, &ran);
                let ways = [self.has_non_pair(relation), self.at_most(&whole, &product)];
                self.sat.clause(&ways);
            }
        }
    }

    /// A set of integers lies between its least and its greatest member, if it has any.
    fn enclose(&mut self, set: Node) {
        if self.is_relation(set, 4) {
            return;
        }
        let (none, [low, high, stranger]) =
            (self.listed(Vec::new()), [(); 3].map(|()| self.unknown()));
        let ways = [(); 3].map(|()| self.sat.atom());
        self.subset(set, none, ways[0]);
        for fact in [
            self.member(stranger, set),
            !self.has_kind(stranger, Kind::Int),
        ] {
            self.sat.implies(ways[1], fact);
        }
        let ends = [low, high].map(|end| {
            self.require_kind(end, Kind::Int, self.sat.yes);
            let belongs = self.member(end, set);
            self.sat.implies(ways[2], belongs);
            self.linear(end)
        });
        let span = self.interval(&ends[0], &ends[1]);
        self.subset(set, span, ways[2]);
        self.sat.clause(&ways);
    }

    /// The ways in which a set can fail to be a relation whose pairs one component tells apart.
    fn is_ambiguous(&mut self, relation: Node, side: Side) -> [Lit; 2] {
        let clash = self.sat.atom();
        let differ = self.functional(relation, side, false, clash);
        self.sat.implies(clash, differ);
        [clash, self.has_non_pair(relation)]
    }

    /// A projection is no larger than its relation, and as large exactly when it merges no two pairs.
    /// The pigeonhole principle follows.
    fn relate_projection(&mut self, relation: Node, side: Side) {
        let projection = self.project(side, relation);
        let (whole, image) = (self.size_of(relation), self.size_of(projection));
        let (same, smaller) = (self.sat.atom(), self.below(&image, &whole));
        self.sat.clause(&[same, smaller]);
        self.equate(&[!same], &image, &whole);
        self.functional(relation, side, true, same);
        self.require_relation(relation, same);
        let [clash, non_pair] = self.is_ambiguous(relation, side);
        self.sat.clause(&[same, clash, non_pair]);
    }

    fn relate_operator(&mut self, set: Node) {
        let args = self[set].args.clone();
        match self.set_op(set) {
            Some(SetOp::Identity | SetOp::Inverse) => {
                let (result, source) = (self.size_of(set), self.size_of(args[0]));
                let loses = match self.set_op(set) {
                    Some(SetOp::Inverse) => self.has_non_pair(args[0]),
                    _ => self.sat.no,
                };
                let no_larger = self.at_most(&result, &source);
                self.sat.clause(&[no_larger]);
                self.equate(&[loses], &result, &source);
            }
            Some(SetOp::Product) if self[set].listed || self.counting.used => {
                let [result, a, b] = [set, args[0], args[1]].map(|part| self.size_of(part));
                let product = self.product(&a, &b);
                self.equate(&[], &result, &product);
            }
            Some(SetOp::Compose) if self.counting.used => {
                for side in 0..2 {
                    let [inner, outer] = [set, args[side]].map(|part| self.project(side, part));
                    self.subset(inner, outer, self.sat.yes);
                    // Each pair of one operand gives at most one, if the other does not branch.
                    let (result, source) = (self.size_of(set), self.size_of(args[side]));
                    let [clash, _] = self.is_ambiguous(args[1 - side], side);
                    let no_larger = self.at_most(&result, &source);
                    self.sat.clause(&[clash, no_larger]);
                }
            }
            _ => {}
        }
    }
}
