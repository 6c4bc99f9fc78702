//! Where the anonymous members of intervals lie.
//!
//! Counting knows the size of each interval but not how two overlap, so its regions may not fit on
//! the number line. Three remedies are tried in turn: naming the integers at the ends; asking for a
//! member of each region, which reasoning on one element often refutes; and stating each interval
//! as a difference of half-lines. The last is exact, but searches the orders of all the limits.

use super::probes::Probes;
use crate::decide::core::{Builder, Claim, Context, Kind, Linear, Lit, Node, Origin, Rule, SetOp};
use crate::decide::model::{Model, Segment, segments};
use crate::error::Result;
use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct HalfLines {
    /// An integer below every limit, from which all half-lines start.
    base: Option<Linear>,
    /// Each limit `p` with the interval from `base` up to `p - 1`.
    lines: Vec<(Linear, Node)>,
    /// The intervals that have been stated as differences of half-lines.
    cut: FxHashSet<Node>,
}

pub fn check(
    lines: &mut HalfLines,
    probes: &mut Probes,
    model: &Model,
    out: &mut Builder,
) -> Result<()> {
    if out.intervals.len() < 2 || !model.counts.lacking.is_empty() || regions_fit(model, out) {
        return Ok(());
    }
    let (intervals, out) = (out.intervals.clone(), &mut out.at(Origin::GOAL));
    out.budget.spend(20 * intervals.len())?;
    let fixed = |&set: &Node| (out.graph[set].args.iter()).all(|&limit| out.graph[limit].ground);
    if lines.cut.is_empty() && !intervals.iter().all(fixed) {
        for distance in 0..2 {
            if out.is_unused() {
                name_ends(&intervals, distance, model, out);
            }
        }
        if out.is_unused() {
            for region in &model.counts.regions {
                let holds = |&set: &Node| region.is_within(&out.graph, set);
                let inside: Vec<Node> = out.sized.iter().copied().filter(holds).collect();
                probes.probe(&inside, model, out);
            }
        }
    }
    if out.is_unused() {
        (intervals.into_iter()).for_each(|interval| lines.cut(interval, out));
    }
    Ok(())
}

/// Whether the regions have just as many members as the number line has unnamed integers for them.
fn regions_fit(model: &Model, context: &Context) -> bool {
    let named = model.named_integers(&context.graph);
    let mut spare = FxHashMap::<Vec<Node>, IBig>::default();
    for Segment { start, end, inside } in segments(context, &model.integers) {
        let taken = named
            .iter()
            .filter(|&value| start <= *value && *value < end);
        *spare.entry(inside).or_default() += &end - &start - taken.count();
    }
    for region in &model.counts.regions {
        *spare.entry(region.intervals(&context.graph)).or_default() -= &region.count;
    }
    (spare.iter()).all(|(inside, count)| inside.is_empty() || count.is_zero())
}

/// Names the ends, or their outer neighbours, of the intervals whose members other sets must hold.
fn name_ends(intervals: &[Node], distance: i32, model: &Model, out: &mut Builder) {
    let mut sources: Vec<Node> = (out.universals.iter())
        .filter(|each| matches!(each.claim, Claim::Within(_)) && model.is_true(each.guard))
        .map(|universal| universal.domain)
        .collect();
    let mut seen = FxHashSet::default();
    while let Some(set) = sources.pop() {
        if seen.insert(set)
            && let Some((_, a, b)) = out.graph.as_boolean(set)
        {
            sources.extend([a, b]);
        }
    }
    for &interval in intervals.iter().filter(|interval| seen.contains(interval)) {
        for (at, step) in [(0, -distance), (1, distance)] {
            let end = out.linear(out.graph[interval].args[at]).offset(step);
            let end = out.number(&end);
            out.member(end, interval);
        }
    }
}

impl HalfLines {
    pub fn contains(&self, set: Node) -> bool {
        self.lines.iter().any(|&(_, line)| line == set)
    }

    fn cut(&mut self, interval: Node, out: &mut Builder) {
        if self.contains(interval) || !self.cut.insert(interval) {
            return;
        }
        let [low, high] = out.limits(interval);
        let lines = [high.offset(1), low].map(|end| self.up_to(end, out));
        let between = out.set(SetOp::Diff, &lines);
        out.subset(Rule::HalfLineCut, Lit::TRUE, interval, between);
        out.subset(Rule::HalfLineCut, Lit::TRUE, between, interval);
    }

    fn up_to(&mut self, end: Linear, out: &mut Builder) -> Node {
        if let Some(&(_, line)) = self.lines.iter().find(|(other, _)| *other == end) {
            return line;
        }
        let base = self.base.get_or_insert_with(|| {
            let node = out.unguessed_unknown();
            out.require_kind(Lit::TRUE, node, Kind::Int);
            out.linear(node)
        });
        let starts_earlier = out.at_most(base, &end);
        out.clause(Rule::HalfLineBase, &[starts_earlier]);
        let line = out.interval(base, &end.offset(-1));
        out.declare_size(line, &end.minus(base));
        for (other_end, other) in &self.lines {
            let orders = [out.at_most(&end, other_end), out.at_most(other_end, &end)];
            out.clause(Rule::HalfLineOrder, &orders);
            out.subset(Rule::HalfLineOrder, orders[0], line, *other);
            out.subset(Rule::HalfLineOrder, orders[1], *other, line);
        }
        self.lines.push((end, line));
        line
    }
}
