//! Where the anonymous members of intervals lie.
//!
//! Counting knows the size of each interval but not how two overlap, so its regions may not fit on
//! the number line. Three remedies are tried in turn: naming the integers at the ends; asking for a
//! member of each region, which reasoning on one element often refutes; and stating each interval
//! as a difference of half-lines. The last is exact, but searches the orders of all the limits.

use super::expressions::Linear;
use super::graph::{Kind, Node, SetOp};
use super::prover::Prover;
use super::universals::Rule;
use crate::error::Result;
use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Layout {
    /// An integer below every limit, from which all half-lines start.
    base: Option<Linear>,
    /// Each limit `p` with the interval from `base` up to `p - 1`.
    half_lines: Vec<(Linear, Node)>,
    /// The intervals that have been stated as differences of half-lines.
    cut: FxHashSet<Node>,
}

impl Layout {
    pub fn is_half_line(&self, set: Node) -> bool {
        self.half_lines.iter().any(|&(_, line)| line == set)
    }
}

/// The integers from `start` up to but without `end`, which are all in the same intervals.
pub struct Segment {
    pub start: IBig,
    pub end: IBig,
    pub inside: Vec<Node>,
}

/// How many members of a ground interval are named in one round.
const BATCH: usize = 512;

impl Prover<'_> {
    /// The stretches of the number line that are in some interval of the model, in order.
    pub fn segments(&self) -> Vec<Segment> {
        let span = |&set: &Node| {
            let [low, high] = [0, 1].map(|at| self.int_value(self[set].args[at]));
            (set, low, high + IBig::ONE)
        };
        let mut spans: Vec<_> = self.counting.intervals.iter().map(span).collect();
        spans.sort_unstable();
        let mut points: Vec<&IBig> = spans
            .iter()
            .flat_map(|(_, start, end)| [start, end])
            .collect();
        points.sort_unstable();
        points.dedup();
        let segments = points.windows(2).map(|ends| {
            let covering = spans
                .iter()
                .filter(|(_, start, end)| start <= ends[0] && ends[1] <= end);
            Segment {
                start: ends[0].clone(),
                end: ends[1].clone(),
                inside: covering.map(|span| span.0).collect(),
            }
        });
        segments
            .filter(|segment| !segment.inside.is_empty())
            .collect()
    }

    pub fn intervals_among(&self, sets: &[Node]) -> Vec<Node> {
        sets.iter()
            .copied()
            .filter(|&set| self.set_op(set) == Some(SetOp::Interval))
            .collect()
    }

    /// The values of the integers whose identity matters.
    pub fn named_integers(&self) -> FxHashSet<IBig> {
        let is_named =
            |&node: &Node| self[node].element && self.classes.kind(node) == Some(Kind::Int);
        self.classes
            .nodes()
            .filter(is_named)
            .map(|node| self.int_value(node))
            .collect()
    }

    /// Whether the regions have just as many members as the number line has unnamed integers for them.
    fn regions_fit(&self) -> bool {
        let (named, mut spare) = (
            self.named_integers(),
            FxHashMap::<Vec<Node>, IBig>::default(),
        );
        for Segment { start, end, inside } in self.segments() {
            let taken = named
                .iter()
                .filter(|&value| start <= *value && *value < end)
                .count();
            *spare.entry(inside).or_default() += end - start - taken;
        }
        for region in &self.counting.regions {
            *spare
                .entry(self.intervals_among(&region.inside))
                .or_default() -= &region.count;
        }
        spare
            .iter()
            .all(|(inside, count)| inside.is_empty() || count.is_zero())
    }

    pub fn check_intervals(&mut self) -> Result<()> {
        let intervals = self.counting.intervals.clone();
        if intervals.len() < 2 || !self.counting.lacking.is_empty() || self.regions_fit() {
            return Ok(());
        }
        self.budget.spend(20 * intervals.len())?;
        self.generation = 0;
        let before = self.changes();
        let fixed = |&set: &Node| self[set].args.iter().all(|&limit| self[limit].ground);
        if self.counting.layout.cut.is_empty() && !intervals.iter().all(fixed) {
            for distance in 0..2 {
                if self.changes() == before {
                    self.name_ends(&intervals, distance);
                }
            }
            if self.changes() == before {
                for at in 0..self.counting.regions.len() {
                    let region = &self.counting.regions[at];
                    let holds =
                        |&set: &Node| self.holds_region(set, region, &mut FxHashMap::default());
                    let inside: Vec<Node> =
                        self.counting.sized.iter().copied().filter(holds).collect();
                    self.probe(&inside);
                }
            }
        }
        if self.changes() == before {
            intervals
                .into_iter()
                .for_each(|interval| self.cut_from_half_lines(interval));
        }
        Ok(())
    }

    /// Names the ends, or their outer neighbours, of the intervals whose members other sets must hold.
    fn name_ends(&mut self, intervals: &[Node], distance: i32) {
        let mut sources: Vec<Node> = (self.universals.iter())
            .filter(|universal| {
                matches!(universal.rule, Rule::Within(_)) && self.sat.is_true(universal.guard)
            })
            .map(|universal| universal.domain)
            .collect();
        let mut seen = FxHashSet::default();
        while let Some(set) = sources.pop() {
            if seen.insert(set)
                && let Some((_, a, b)) = self.as_boolean(set)
            {
                sources.extend([a, b]);
            }
        }
        for &interval in intervals.iter().filter(|interval| seen.contains(interval)) {
            for (at, step) in [(0, -distance), (1, distance)] {
                let end = self.linear(self[interval].args[at]).offset(step);
                let end = self.number(&end);
                self.member(end, interval);
            }
        }
    }

    fn cut_from_half_lines(&mut self, interval: Node) {
        let layout = &mut self.counting.layout;
        if layout.is_half_line(interval) || !layout.cut.insert(interval) {
            return;
        }
        let limits = self[interval].args.clone();
        let ends = [self.linear(limits[1]).offset(1), self.linear(limits[0])];
        let lines = ends.map(|end| self.half_line(end));
        let between = self.set(SetOp::Diff, &lines);
        self.subset(interval, between, self.sat.yes);
        self.subset(between, interval, self.sat.yes);
    }

    fn half_line(&mut self, end: Linear) -> Node {
        let others = self.counting.layout.half_lines.clone();
        if let Some(&(_, line)) = others.iter().find(|(other, _)| *other == end) {
            return line;
        }
        let base = self.counting.layout.base.clone().unwrap_or_else(|| {
            let node = self.named_unknown();
            self.require_kind(node, Kind::Int, self.sat.yes);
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
        self.counting.layout.base = Some(base);
        self.counting.layout.half_lines.push((end, line));
        self.size(line);
        line
    }

    /// Names the first integers of an interval that the model leaves anonymous.
    pub fn name_integers(&mut self, interval: Node, known: &[Node]) {
        let [low, high] = [0, 1].map(|at| self[interval].args[at]);
        let fixed = self[low].ground && self[high].ground;
        let (start, first) = (self.linear(low), self.int_value(low));
        let length = self.int_value(high) - &first + IBig::ONE;
        self.generation = 0;
        self.member(high, interval);
        let taken: FxHashSet<IBig> = known.iter().map(|&node| self.int_value(node)).collect();
        let steps = (0_usize..).take_while(|&step| IBig::from(step) < length);
        let missing = steps.filter(|&step| !taken.contains(&(&first + step)));
        for step in missing.take(if fixed { BATCH } else { 1 + known.len() / 2 }) {
            self.generation = if fixed { 0 } else { 1 + step as u32 / 8 };
            let element = self.number(&start.offset(step));
            self.member(element, interval);
        }
    }
}
