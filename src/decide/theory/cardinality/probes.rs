//! Asking for one member of a region. Reasoning on that member may show that the region has no more,
//! which counting alone cannot.

use crate::decide::core::{Builder, Node, Origin, Rule, SetOp};
use crate::decide::encode::statements::another_member;
use crate::decide::model::Model;
use crate::decide::params::{MAX_PROBES, MAX_SUSPECTED};
use crate::decide::theory::naming::name_member;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Probes {
    /// The regions that a member has been asked of, each with how many it had then.
    probed: FxHashSet<(Node, usize)>,
    suspected: FxHashSet<(Node, Node)>,
    /// How many of the sized sets mark out the regions, if not all.
    stated: Option<usize>,
    /// How many of the sized sets have been compared with the earlier ones.
    compared: usize,
}

impl Probes {
    /// Keeps to the regions of the first sized sets, as the rest are not the problem's own.
    pub fn keep_to(&mut self, stated: usize) {
        self.stated = Some(stated);
    }

    /// The region inside just these sized sets has one more member to name, or only those named now.
    pub fn probe(&mut self, holders: &[Node], model: &Model, out: &mut Builder) {
        let stated = out.sized[..self.stated.unwrap_or(out.sized.len())].iter();
        let (intervals, others): (Vec<Node>, Vec<Node>) =
            stated.partition(|&&set| out.graph.is_interval(set));
        let holds = |set: &Node| holders.contains(set);
        let sets = match others.iter().any(holds) {
            true => others,
            false => intervals,
        };
        let (inside, outside): (Vec<Node>, Vec<Node>) = sets.into_iter().partition(holds);
        if inside.is_empty() || inside.len() + outside.len() < 2 || self.probed.len() >= MAX_PROBES
        {
            return;
        }
        let belongs = |&element: &Node| {
            let has = |&set: &Node| model.holds(set, element);
            inside.iter().all(has) && !outside.iter().any(has)
        };
        let known: Vec<Node> = model.members.elements(inside[0]).filter(belongs).collect();
        let out = &mut out.at(Origin::GOAL);
        let common =
            (inside.iter()).fold(inside[0], |all, &set| out.set(SetOp::Inter, &[all, set]));
        let region = (outside.iter()).fold(common, |all, &set| out.set(SetOp::Diff, &[all, set]));
        if self.probed.insert((region, known.len())) {
            let (another, _) = name_member(region, &known, model, out);
            let named = out.extensional(known);
            out.subset(Rule::Probe, !another, region, named);
        }
    }

    /// Two restrictions on one side share a pair, or none. Counting cannot see into their filters.
    pub fn suspect_disjointness(&mut self, out: &mut Builder) {
        let filter = |set: Node, out: &Builder| match out.graph.as_boolean(set)? {
            (SetOp::Inter, _, filter) if out.graph.is_cylinder(filter) => out.graph.set_op(filter),
            _ => None,
        };
        for at in std::mem::replace(&mut self.compared, out.sized.len())..self.compared {
            for earlier in 0..at {
                let (a, b) = (out.sized[earlier], out.sized[at]);
                if filter(b, out).is_some()
                    && filter(a, out) == filter(b, out)
                    && self.suspected.len() < MAX_SUSPECTED
                {
                    let out = &mut out.at(Origin::GOAL);
                    let (common, none) = (out.set(SetOp::Inter, &[a, b]), out.empty_set());
                    self.suspected.insert((common, none));
                    let (another, _) = another_member(common, &[], out);
                    out.subset(Rule::Inclusion, !another, common, none);
                }
            }
        }
    }

    /// Where the model has one sized set within another, either that is so or a member tells them
    /// apart. Counting sees only stated inclusions, and the rules may refute such a member.
    pub fn suspect_inclusions(&mut self, model: &Model, out: &mut Builder) {
        let (sized, out) = (out.sized.clone(), &mut out.at(Origin::GOAL));
        for (small, large) in (sized.iter()).flat_map(|&a| sized.iter().map(move |&b| (a, b))) {
            let mut members = model.members.elements(small);
            if small != large
                && members.len() > 0
                && members.all(|element| model.holds(large, element))
                && self.suspected.len() < MAX_SUSPECTED
                && self.suspected.insert((small, large))
            {
                let outside = out.set(SetOp::Diff, &[small, large]);
                let (another, _) = name_member(outside, &[], model, out);
                out.subset(Rule::Inclusion, !another, small, large);
            }
        }
    }
}
