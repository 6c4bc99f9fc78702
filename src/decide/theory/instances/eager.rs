//! What needs no model: how a set is enumerated, and the instances that make no new unknown.

use super::universals::Done;
use crate::decide::core::{Builder, Claim, Due, Graph, Lit, Node, Origin, Rule, SetOp};
use crate::decide::params::{
    COMPOSITION_COST, EAGER_PER_UNIVERSAL, INTERVAL_COST, MAX_EAGER, PRODUCT_COST,
};
use crate::error::Result;

pub fn catch_up(done: &mut Done, frontier: u32, out: &mut Builder) -> Result<()> {
    loop {
        out.budget.spend(2)?;
        match out.next_due() {
            None => return Ok(()),
            Some(Due::Enumeration(set)) => start_enumeration(set, out),
            Some(Due::Instance(id, element)) => {
                let generation = out.graph[element].generation;
                let makes_terms = matches!(out.universals[id].claim,
                    Claim::Feeds(set) if out.graph.set_op(set) == Some(SetOp::Identity));
                if generation <= frontier + 1
                    && out.memberships.len()
                        < MAX_EAGER + EAGER_PER_UNIVERSAL * out.universals.len()
                    && !makes_terms
                {
                    let out = &mut out.at(Origin::generation(generation + 1));
                    done.instantiate(id, element, None, out)?;
                }
            }
        }
    }
}

/// A rough price for enumerating a set, to choose between the operands of an intersection.
fn cost(graph: &Graph, set: Node) -> u32 {
    match graph.set_op(set) {
        Some(SetOp::Cylinder(_)) => u32::MAX,
        _ if graph[set].enumerated => 0,
        None => 0,
        Some(SetOp::Interval) => INTERVAL_COST,
        Some(SetOp::Product | SetOp::Power) => PRODUCT_COST,
        Some(SetOp::Compose | SetOp::Closure) => COMPOSITION_COST,
        Some(_) => graph[set].height,
    }
}

/// Sees to it that the membership of each member of the set gets asked.
fn start_enumeration(set: Node, out: &mut Builder) {
    let args = out.graph[set].args.clone();
    let feed_from = |operand: Node, out: &mut Builder| {
        out.for_all(Rule::Enumeration, Lit::TRUE, operand, Claim::Feeds(set));
    };
    match out
        .graph
        .set_op(set)
        .expect("an unknown set needs no enumeration")
    {
        SetOp::Extensional => args
            .iter()
            .for_each(|&element| _ = out.member(element, set)),
        SetOp::Union => args.iter().for_each(|&part| feed_from(part, out)),
        SetOp::Inter => {
            let second = cost(&out.graph, args[1]) < cost(&out.graph, args[0]);
            feed_from(args[usize::from(second)], out);
        }
        SetOp::Diff => feed_from(args[0], out),
        SetOp::Inverse | SetOp::Identity => {
            out.inspect(args[0]);
            feed_from(args[0], out);
        }
        SetOp::Product => out.watch_join(set),
        SetOp::Power => {
            out.watch_join(set);
            out.member(args[0], set);
        }
        SetOp::Interval => out.watch_interval(set),
        // Their rules are checked in any case.
        SetOp::Project(_) | SetOp::Compose | SetOp::Closure => {}
        SetOp::Cylinder(_) => unreachable!("a cylinder is infinite"),
    }
}
