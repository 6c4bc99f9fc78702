//! What ties counting to the rest: the order of intervals, the sizes of relational operators, and
//! names for members that cannot stay anonymous.

use super::expressions::Linear;
use super::graph::{Node, SetOp, Side};
use super::prover::{Prover, Strategy};
use super::sat::Lit;
use crate::error::Result;
use dashu_int::IBig;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Facts {
    /// An integer below every limit, from which all half-lines start.
    base: Option<Linear>,
    /// Each limit `p` with the interval from `base` up to `p - 1`.
    half_lines: Vec<(Linear, Node)>,
    /// The intervals that have been stated as differences of half-lines.
    cut: FxHashSet<Node>,
    /// The relations and operator nodes whose sizes have been related.
    projected: FxHashSet<Node>,
    measured: FxHashSet<Node>,
    /// How often members have had to be named.
    namings: u32,
}

impl Facts {
    pub fn is_half_line(&self, set: Node) -> bool {
        self.half_lines.iter().any(|&(_, line)| line == set)
    }
}

/// How many members of a ground interval are named in one round.
const BATCH: usize = 512;

impl Prover<'_> {
    /// Gives each listed interval a size. Sizes alone say nothing of how two intervals overlap, so
    /// each is then also a difference of half-lines, which form a chain.
    pub fn size_intervals(&mut self) {
        let intervals = self.counting.intervals.clone();
        for &interval in &intervals {
            self.size(interval);
            let facts = &mut self.counting.facts;
            if intervals.len() < 2 || facts.is_half_line(interval) || !facts.cut.insert(interval) {
                continue;
            }
            let limits = self[interval].args.clone();
            let ends = [self.linear(limits[1]).offset(1), self.linear(limits[0])];
            let lines = ends.map(|end| self.half_line(end));
            let between = self.set(SetOp::Diff, &lines);
            self.subset(interval, between, self.sat.yes);
            self.subset(between, interval, self.sat.yes);
        }
    }

    fn half_line(&mut self, end: Linear) -> Node {
        let others = self.counting.facts.half_lines.clone();
        if let Some(&(_, line)) = others.iter().find(|(other, _)| *other == end) {
            return line;
        }
        let base = self.counting.facts.base.clone().unwrap_or_else(|| {
            let node = self.named_unknown();
            self.require_kind(node, super::graph::Kind::Int, self.sat.yes);
            self.linear(node)
        });
        let starts_earlier = self.at_most(&base, &end);
        self.sat.clause(&[starts_earlier]);
        let line = self.interval(&base, &end.offset(-1));
        for (other_end, other) in others {
            let orders = [
                self.at_most(&end, &other_end),
                self.at_most(&other_end, &end),
            ];
            self.sat.clause(&orders);
            self.subset(line, other, orders[0]);
            self.subset(other, line, orders[1]);
        }
        self.counting.facts.base = Some(base);
        self.counting.facts.half_lines.push((end, line));
        self.size(line);
        line
    }

    /// A literal that says a new unknown is in the set, and is none of `known`; and that unknown.
    pub fn another_member(&mut self, set: Node, known: &[Node]) -> (Lit, Node) {
        self.generation = 1 + known.len() as u32 / 8;
        let (lit, first) = (self.sat.atom(), self.named_unknown());
        self.accept_candidate(first);
        let mut witness = first;
        if self.is_relation(set, 4) {
            let second = self.named_unknown();
            self.accept_candidate(second);
            witness = self.pair(first, second);
        }
        let belongs = self.member(witness, set);
        self.sat.implies(lit, belongs);
        for &other in known {
            let same = self.equal(witness, other);
            self.sat.implies(lit, !same);
        }
        (lit, witness)
    }

    /// Names one more member of each set that holds anonymous members which some rule would read.
    pub fn name_counted_members(&mut self) -> Result<()> {
        let lacking = std::mem::take(&mut self.counting.lacking);
        self.counting.facts.namings += u32::from(!lacking.is_empty());
        self.speculations += u32::from(!lacking.is_empty());
        let wanted = match self.strategy {
            Strategy::Prove => self.counting.facts.namings >= 2 && self.counting.used,
            Strategy::Find => false,
            Strategy::Induct => self.frontier >= 2 || self.counting.facts.namings >= 2,
        };
        if wanted && (!lacking.is_empty() || self.strategy == Strategy::Induct) {
            self.relate_sizes();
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

    /// Names the first integers of an interval that the model leaves anonymous.
    fn name_integers(&mut self, interval: Node, known: &[Node]) {
        let [low, high] = [0, 1].map(|at| self[interval].args[at]);
        let fixed = self[low].ground && self[high].ground;
        let (start, first) = (self.linear(low), self.int_value(low));
        let length = self.int_value(high) - &first + IBig::ONE;
        let taken: FxHashSet<IBig> = known.iter().map(|&node| self.int_value(node)).collect();
        let steps = (0_usize..).take_while(|&step| IBig::from(step) < length);
        let missing = steps.filter(|&step| !taken.contains(&(&first + step)));
        for step in missing.take(if fixed { BATCH } else { 1 + known.len() / 2 }) {
            self.generation = if fixed { 0 } else { 1 + step as u32 / 8 };
            let element = self.number(&start.offset(step));
            self.member(element, interval);
        }
    }

    fn size_of(&mut self, set: Node) -> Linear {
        let size = self.size(set);
        self.linear(size)
    }

    /// States the sizes of the relational operators in the problem.
    fn relate_sizes(&mut self) {
        self.generation = 0;
        for set in self.all_nodes() {
            if self[set].generation == 0 && self.counting.facts.measured.insert(set) {
                self.relate_operator(set);
            }
        }
        let functions = self
            .universals
            .iter()
            .filter(|u| matches!(u.rule, super::instances::Rule::Functional(_)));
        let inverted = functions.filter(|u| self.set_op(u.domain) == Some(SetOp::Inverse));
        let mut relations: Vec<Node> = inverted.map(|u| self[u.domain].args[0]).collect();
        relations.extend(self.projections.keys().map(|&(_, relation)| relation));
        relations.sort_unstable();
        for relation in relations {
            if self[relation].generation == 0 && self.counting.facts.projected.insert(relation) {
                (0..2).for_each(|side| self.relate_projection(relation, side));
            }
        }
        let made = self.projections.keys().map(|&(_, relation)| relation);
        self.counting.facts.projected.extend(made);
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
