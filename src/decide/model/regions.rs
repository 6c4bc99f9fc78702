//! The anonymous members: how many there are in each Venn region, and where on the number line.

use super::integers::Integers;
use crate::decide::core::{Context, Graph, Node, SetOp};
use dashu_int::IBig;
use rustc_hash::FxHashMap;

pub struct Region {
    /// The unknown sets and the intervals that hold it.
    pub inside: Vec<Node>,
    pub count: IBig,
}

#[derive(Default)]
pub struct Counts {
    /// The regions whose members can stay anonymous. Their sets are in order.
    pub regions: Vec<Region>,
    /// The regions that some rule would read, each with the sized sets that hold it.
    pub read: Vec<Region>,
    /// The sets that need another named member before the model can stand.
    pub lacking: Vec<Node>,
}

impl Counts {
    /// The numbers of the regions whose members are in a set.
    pub fn within(&self, graph: &Graph, set: Node) -> Vec<usize> {
        let numbers = 0..self.regions.len();
        (numbers.filter(|&at| self.regions[at].is_within(graph, set))).collect()
    }

    pub fn anonymous_members(&self) -> IBig {
        self.regions.iter().map(|region| &region.count).sum()
    }
}

impl Region {
    pub fn is_within(&self, graph: &Graph, set: Node) -> bool {
        self.decide_within(graph, set, &mut FxHashMap::default())
    }

    fn decide_within(&self, graph: &Graph, set: Node, known: &mut FxHashMap<Node, bool>) -> bool {
        let Some((op, a, b)) = graph.as_boolean(set) else {
            return self.inside.binary_search(&set).is_ok();
        };
        if let Some(&inside) = known.get(&set) {
            return inside;
        }
        let [a, b] = [a, b].map(|operand| self.decide_within(graph, operand, known));
        let inside = match op {
            SetOp::Union => a || b,
            SetOp::Inter => a && b,
            _ => a && !b,
        };
        known.insert(set, inside);
        inside
    }

    pub fn intervals(&self, graph: &Graph) -> Vec<Node> {
        let sets = self.inside.iter().copied();
        sets.filter(|&set| graph.is_interval(set)).collect()
    }
}

/// The integers from `start` up to but without `end`, which are all in the same intervals.
pub struct Segment {
    pub start: IBig,
    pub end: IBig,
    pub inside: Vec<Node>,
}

/// The stretches of the number line that are in some counted interval, in order.
pub fn segments(context: &Context, integers: &Integers) -> Vec<Segment> {
    let span = |&set: &Node| {
        let [low, high] = [0, 1].map(|at| integers.of(context.graph[set].args[at]));
        (set, low, high + IBig::ONE)
    };
    let mut spans: Vec<_> = context.intervals.iter().map(span).collect();
    spans.sort_unstable();
    let points = spans.iter().flat_map(|(_, start, end)| [start, end]);
    let mut points: Vec<&IBig> = points.collect();
    points.sort_unstable();
    points.dedup();
    let segments = points.windows(2).map(|ends| {
        let covering = (spans.iter()).filter(|(_, start, end)| start <= ends[0] && ends[1] <= end);
        Segment {
            start: ends[0].clone(),
            end: ends[1].clone(),
            inside: covering.map(|span| span.0).collect(),
        }
    });
    (segments.filter(|segment| !segment.inside.is_empty())).collect()
}
