//! Sums of sets of natural numbers.

use crate::decide::core::{Builder, Lemmas, Linear, Lit, Node, Origin, Rule, SetOp};
use crate::decide::encode::statements::{is_natural, is_unnatural};
use crate::decide::model::{Member, Model};
use crate::decide::params::MAX_RELATED_SUMS;
use crate::decide::theory::naming::name_member;
use dashu_int::IBig;

#[derive(Default)]
pub struct Sums {
    /// How often a model has had one wrong.
    pub refinements: u32,
    /// How many have been related to the earlier ones.
    related: usize,
}

impl Sums {
    /// A sum is at least that of any distinct members, and no more unless there is another.
    pub fn check(&mut self, model: &Model, mut out: Builder) -> Lemmas {
        for at in 0..out.sums.len() {
            let node = out.sums[at];
            if !model.classes.covers(node) {
                break;
            }
            let value = |member: &Member| model.integers.of(member.element);
            let natural = |m: &Member| model.is_integer(m.element) && value(m) >= IBig::ZERO;
            let members = model.members.of(out.graph[node].args[0]).filter(natural);
            let members: Vec<Member> = members.collect();
            let actual: IBig = members.iter().map(value).sum();
            if actual != model.integers.of(node) {
                self.refinements += 1;
                let too_small = model.integers.of(node) < actual;
                refine(node, &members, too_small, model, &mut out);
            }
        }
        out.finish()
    }

    /// States how new sums compare with the others: they are additive, and so grow with their sets.
    pub fn relate(&mut self, mut out: Builder) -> Lemmas {
        while self.related < out.sums.len().min(MAX_RELATED_SUMS) {
            let node = out.sums[self.related];
            let out = &mut out.at(Origin::generation(out.graph[node].generation));
            for at in 0..self.related {
                let other = out.sums[at];
                state_monotone(node, other, out);
                state_monotone(other, node, out);
            }
            state_additive(node, out);
            self.related += 1;
        }
        out.finish()
    }
}

fn refine(node: Node, members: &[Member], too_small: bool, model: &Model, out: &mut Builder) {
    let (set, total) = (out.graph[node].args[0], out.linear(node));
    let elements: Vec<Node> = members.iter().map(|member| member.element).collect();
    let named = (elements.iter()).fold(Linear::default(), |sum, &e| sum.plus(&out.linear(e)));
    let mut clause: Vec<Lit> = elements.iter().map(|&e| is_unnatural(e, out)).collect();
    if too_small {
        for (at, &member) in members.iter().enumerate() {
            clause.push(!model.restated(member, set, out));
            clause.extend((elements[..at].iter()).map(|&other| out.equal(member.element, other)));
        }
        clause.push(out.at_most(&named, &total));
        return out.clause(Rule::SumAtLeast, &clause);
    }
    let (another, witness) = name_member(set, &elements, model, out);
    let natural = is_natural(witness, out);
    out.implies(Rule::SumAtMost, another, natural);
    clause.extend([another, out.at_most(&total, &named)]);
    out.clause(Rule::SumAtMost, &clause);
}

fn state_monotone(small: Node, large: Node, out: &mut Builder) {
    let sets = [small, large].map(|sum| out.graph[sum].args[0]);
    let (extra, witness) = (out.set(SetOp::Diff, &sets), out.unknown());
    let (low, high) = (out.linear(small), out.linear(large));
    let ways = [out.member(witness, extra), out.at_most(&low, &high)];
    out.clause(Rule::SumMonotone, &ways);
}

fn state_additive(node: Node, out: &mut Builder) {
    if let Some((op @ (SetOp::Union | SetOp::Diff), a, b)) =
        out.graph.as_boolean(out.graph[node].args[0])
        && !out.graph.is_cylinder(b)
    {
        let common = out.set(SetOp::Inter, &[a, b]);
        let [a, b, common] = [a, b, common].map(|part| {
            let sum = out.sum(part);
            out.linear(sum)
        });
        let whole = out.linear(node).plus(&common);
        let parts = if op == SetOp::Union { a.plus(&b) } else { a };
        out.equate(Rule::SumAdditive, Lit::TRUE, &whole, &parts);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decide::core::Kind;
    use crate::decide::strategy::PROVE;
    use crate::decide::theory::fixture::Fixture;

    #[test]
    fn a_sum_is_compared_with_its_members() {
        for (claimed, rule) in [
            (4, Some(Rule::SumAtLeast)),
            (5, None),
            (6, Some(Rule::SumAtMost)),
        ] {
            let mut search = Fixture::new(&PROVE);
            let [set] = search.unknowns(Some(Kind::Set));
            let (sum, members) = search.make(|out| {
                let numbers = [2, 3].map(|value| out.number(&Linear::constant(value)));
                (out.sum(set), numbers.map(|number| out.member(number, set)))
            });
            let lits = [members, search.equals(sum, claimed)].concat();
            search.assume_numbers(&lits);
            let rules = search.ask(|model, out| Sums::default().check(model, out));
            assert_eq!(rules.last().copied(), rule);
        }
    }
}
