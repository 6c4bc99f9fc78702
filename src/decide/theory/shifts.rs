//! Integers for the quantifiers over intervals to be instantiated with: the limits of the intervals,
//! and each integer at hand, shifted as some quantifier shifts its own. To show that `j` is an index of
//! the tail of a sequence, one has to ask the sequence about `j + 1`.

use crate::decide::core::{Builder, Lemmas, Node, Origin, Rule};
use crate::decide::encode::Shift;
use crate::decide::encode::statements::{has_non_pair, require_clash, require_difference};
use crate::decide::model::Model;
use crate::decide::params::MAX_SHIFTED;
use dashu_int::IBig;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Shifts {
    /// Each integer with the place of a shift that it has had.
    done: FxHashSet<(Node, usize)>,
    /// The terms that only a shift has made.
    made: FxHashSet<Node>,
    measured: FxHashSet<[Node; 2]>,
}

impl Shifts {
    /// A function on an interval has as many pairs as that has members.
    pub fn measure(&mut self, indexed: Vec<[Node; 2]>, mut out: Builder) -> Lemmas {
        for [relation, interval] in indexed
            .into_iter()
            .filter(|&both| self.measured.insert(both))
        {
            let generation = out.graph[relation]
                .generation
                .max(out.graph[interval].generation);
            let out = &mut out.at(Origin::generation(generation));
            let ways @ [clashes, differs, fits] = [(); 3].map(|()| out.guard());
            let (domain, sizes) = (
                out.project(0, relation),
                [relation, interval].map(|set| out.size_of(set)),
            );
            require_clash(clashes, relation, 0, out);
            require_difference(differs, domain, interval, out);
            out.equate(Rule::ProjectionSize, fits, &sizes[0], &sizes[1]);
            let has_other = has_non_pair(relation, out);
            out.clause(Rule::ProjectionSize, &[&ways[..], &[has_other]].concat());
        }
        out.finish()
    }

    /// Names those of the oldest integers that are left. `pending` is the generation of the instances that
    /// wait, which go before any of that age.
    pub fn name(
        &mut self,
        shifts: &[Shift],
        pending: Option<u32>,
        model: &Model,
        mut out: Builder,
    ) -> Lemmas {
        for at in 0..out.intervals.len() {
            let interval = out.intervals[at];
            for limit in out.graph[interval].args.clone() {
                out.member(limit, interval);
            }
        }
        let is_index = |&node: &Node| {
            model.is_integer(node)
                && model.classes.of(node).oldest == node
                && out
                    .intervals
                    .iter()
                    .any(|&interval| model.holds(interval, node))
        };
        let indices = model.classes.nodes().filter(is_index);
        let mut open: Vec<(Node, usize)> = indices
            .flat_map(|node| (0..shifts.len()).map(move |at| (node, at)))
            .collect();
        open.retain(|job| !self.done.contains(job));
        let age = |node: Node| out.graph[node].generation + u32::from(self.made.contains(&node));
        let oldest = open.iter().map(|&(node, _)| age(node)).min();
        let Some(oldest) = oldest.filter(|&oldest| {
            oldest <= MAX_SHIFTED && pending.is_none_or(|pending| oldest < pending)
        }) else {
            return out.finish();
        };
        open.retain(|&(node, _)| age(node) == oldest);
        for (node, at) in open {
            self.done.insert((node, at));
            let (out, Shift { mirrors, offset }) =
                (&mut out.at(Origin::generation(oldest + 1)), &shifts[at]);
            let (index, known) = (out.linear(node), out.graph.count());
            let values = match mirrors {
                true => vec![index.times(&IBig::NEG_ONE).minus(offset)],
                false => vec![index.plus(offset), index.minus(offset)],
            };
            for value in values {
                let shifted = out.number(&value);
                self.made
                    .extend((shifted.index() >= known).then_some(shifted));
                for at in 0..out.intervals.len() {
                    out.member(shifted, out.intervals[at]);
                }
            }
        }
        out.finish()
    }
}
