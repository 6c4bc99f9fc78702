//! Names for counted members that cannot stay anonymous, because some rule would read them.

use super::named::Named;
use super::probes::Probes;
use crate::decide::core::{Builder, Linear, Node, Origin, Rule};
use crate::decide::model::Model;
use crate::decide::params::INTERVAL_BATCH;
use crate::decide::theory::naming::{name_member, origin_after};
use crate::error::Result;
use dashu_int::IBig;
use rustc_hash::FxHashSet;

/// Names one more member of each set that holds anonymous members which some rule would read.
pub fn name_members(
    named: &Named,
    probes: &mut Probes,
    model: &Model,
    out: &mut Builder,
) -> Result<()> {
    if out.strategy.probes_regions {
        for region in &model.counts.read {
            probes.probe(&region.inside, model, out);
        }
    }
    for &set in &model.counts.lacking {
        let known: Vec<Node> = named.members(set, model, out).collect();
        out.budget.spend(10 * known.len())?;
        if out.graph.is_interval(set) {
            name_integers(set, &known, model, &mut out.at(Origin::GOAL));
            continue;
        }
        let size = out.size_of(set);
        let enough = out.at_most(&size, &Linear::constant(known.len()));
        let (another, _) = name_member(set, &known, model, out);
        out.clause(Rule::SizeWitness, &[enough, another]);
    }
    Ok(())
}

/// Names the first integers of an interval that the model leaves anonymous.
fn name_integers(interval: Node, known: &[Node], model: &Model, out: &mut Builder) {
    let [low, high] = [0, 1].map(|at| out.graph[interval].args[at]);
    let fixed = out.graph[low].ground && out.graph[high].ground;
    let (start, first) = (out.linear(low), model.integers.of(low));
    let length = model.integers.of(high) - &first + IBig::ONE;
    out.member(high, interval);
    let taken: FxHashSet<IBig> = known.iter().map(|&node| model.integers.of(node)).collect();
    let steps = (0_usize..).take_while(|&step| IBig::from(step) < length);
    let missing = steps.filter(|&step| !taken.contains(&(&first + step)));
    for step in missing.take(if fixed {
        INTERVAL_BATCH
    } else {
        1 + known.len() / 2
    }) {
        let mut out = out.at(if fixed {
            Origin::GOAL
        } else {
            origin_after(step)
        });
        let element = out.number(&start.offset(step));
        out.member(element, interval);
    }
}
