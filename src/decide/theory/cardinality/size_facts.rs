//! How the relational operators bear on sizes.

use crate::decide::core::{Builder, Claim, Kind, Linear, Lit, Node, Rule, SetOp, Side};
use crate::decide::encode::statements::{has_non_pair, require_clash, require_function};
use crate::decide::params::MAX_POWERSET_BASE;
use crate::logic::{Atom, Forall};

fn ordered(nodes: impl Iterator<Item = Node>) -> Vec<Node> {
    let mut nodes: Vec<Node> = nodes.collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

pub fn relate_sizes(out: &mut Builder) {
    let stated = out.sized.clone();
    for set in out.graph.nodes() {
        relate_operator(set, out);
    }
    let compares = |all: &Forall| {
        let is_about = |atom: &Atom| atom.args.iter().any(|arg| arg.mentions(all.var));
        all.body
            .any_atom(&mut |atom| atom.op.is_arithmetic() && is_about(atom))
    };
    let bounded = (out.universals.iter())
        .filter(|universal| matches!(universal.claim, Claim::Formula(all, _) if compares(all)));
    for set in ordered(bounded.map(|universal| universal.domain)) {
        enclose(set, out);
    }
    let graph = &out.graph;
    let inverted = (out.universals.iter())
        .filter(|universal| matches!(universal.claim, Claim::Functional(_)))
        .filter(|universal| graph.set_op(universal.domain) == Some(SetOp::Inverse))
        .map(|universal| graph[universal.domain].args[0]);
    let [with_dom, with_ran] = [0, 1].map(|side| {
        ordered((out.projected()).filter_map(|(taken, set)| (taken == side).then_some(set)))
    });
    let projected = with_dom.iter().chain(&with_ran).copied();
    let sized = stated.iter().copied().filter(|&set| graph.is_relation(set));
    for relation in ordered(inverted.chain(projected).chain(sized)) {
        (0..2).for_each(|side| relate_projection(relation, side, out));
    }
    // A relation lies within the product of its projections. That is only worth a product of
    // unknowns where the problem itself measures all three.
    for &relation in (with_dom.iter()).filter(|set| with_ran.binary_search(set).is_ok()) {
        let sets = [relation, out.project(0, relation), out.project(1, relation)];
        if sets.iter().all(|set| stated.contains(set)) {
            let [whole, dom, ran] = sets.map(|set| out.size_of(set));
            let product = out.product(&dom, &ran);
            let ways = [has_non_pair(relation, out), out.at_most(&whole, &product)];
            out.clause(Rule::RelationSize, &ways);
        }
    }
}

/// A set of integers lies between its least and its greatest member, if it has any.
fn enclose(set: Node, out: &mut Builder) {
    if out.graph.is_relation(set) {
        return;
    }
    let (none, [low, high, stranger]) = (out.empty_set(), [(); 3].map(|()| out.unknown()));
    let ways @ [empty, mixed, enclosed] = [(); 3].map(|()| out.guard());
    out.subset(Rule::Enclosure, empty, set, none);
    for fact in [
        out.member(stranger, set),
        !out.has_kind(stranger, Kind::Int),
    ] {
        out.implies(Rule::Enclosure, mixed, fact);
    }
    let ends = [low, high].map(|end| {
        out.require_kind(Lit::TRUE, end, Kind::Int);
        let belongs = out.member(end, set);
        out.implies(Rule::Enclosure, enclosed, belongs);
        out.linear(end)
    });
    let span = out.interval(&ends[0], &ends[1]);
    out.subset(Rule::Enclosure, enclosed, set, span);
    out.clause(Rule::Enclosure, &ways);
}

/// The ways in which a set can fail to be a relation whose pairs one component tells apart.
fn is_ambiguous(relation: Node, side: Side, out: &mut Builder) -> [Lit; 2] {
    let clash = out.guard();
    require_clash(clash, relation, side, out);
    [clash, has_non_pair(relation, out)]
}

/// A projection is no larger than its relation, and as large exactly when it merges no two pairs.
/// The pigeonhole principle follows.
fn relate_projection(relation: Node, side: Side, out: &mut Builder) {
    let (rule, projection) = (Rule::ProjectionSize, out.project(side, relation));
    let (whole, image) = (out.size_of(relation), out.size_of(projection));
    let (same, smaller) = (out.guard(), out.below(&image, &whole));
    out.clause(rule, &[same, smaller]);
    out.equate(rule, same, &image, &whole);
    require_function(rule, same, relation, side, out);
    out.require_relation(rule, same, relation);
    let [clash, non_pair] = is_ambiguous(relation, side, out);
    out.clause(rule, &[same, clash, non_pair]);
    let none = Linear::default();
    let ways = [
        non_pair,
        out.at_most(&whole, &none),
        out.below(&none, &image),
    ];
    out.clause(rule, &ways);
}

fn relate_operator(set: Node, out: &mut Builder) {
    let args = out.graph[set].args.clone();
    match out.graph.set_op(set) {
        Some(op @ (SetOp::Identity | SetOp::Inverse)) => {
            let (result, source) = (out.size_of(set), out.size_of(args[0]));
            let loses = match op {
                SetOp::Inverse => has_non_pair(args[0], out),
                _ => Lit::FALSE,
            };
            let no_larger = out.at_most(&result, &source);
            out.clause(Rule::ImageSize, &[no_larger]);
            out.equate(Rule::ImageSize, !loses, &result, &source);
        }
        Some(SetOp::Product) if out.graph[set].enumerated || out.measures => {
            let [result, a, b] = [set, args[0], args[1]].map(|part| out.size_of(part));
            let product = out.product(&a, &b);
            out.equate(Rule::ProductSize, Lit::TRUE, &result, &product);
        }
        Some(SetOp::Compose) if out.measures => {
            if let [Some(result), Some(a), Some(b)] =
                [set, args[0], args[1]].map(|part| out.size_term(part))
            {
                let [result, a, b] = [result, a, b].map(|size| out.linear(size));
                let product = out.product(&a, &b);
                let no_larger = out.at_most(&result, &product);
                out.clause(Rule::CompositionSize, &[no_larger]);
            }
            for side in 0..2 {
                let [inner, outer] = [set, args[side]].map(|part| out.project(side, part));
                out.subset(Rule::CompositionSize, Lit::TRUE, inner, outer);
                // Each pair of one operand gives at most one, if the other does not branch.
                let (result, source) = (out.size_of(set), out.size_of(args[side]));
                let [clash, _] = is_ambiguous(args[1 - side], side, out);
                let no_larger = out.at_most(&result, &source);
                out.clause(Rule::CompositionSize, &[clash, no_larger]);
            }
        }
        Some(SetOp::Closure) if out.measures => {
            let [result, source] = [set, args[0]].map(|part| out.size_of(part));
            let square = out.product(&source, &source);
            let no_larger = out.at_most(&result, &square);
            out.clause(Rule::ClosureSize, &[no_larger]);
        }
        Some(SetOp::Power) if out.measures => relate_powerset(set, args[0], out),
        _ => {}
    }
}

fn relate_powerset(powerset: Node, set: Node, out: &mut Builder) {
    let [subsets, members] = [powerset, set].map(|part| out.size_of(part));
    let more = out.below(&members, &subsets);
    out.clause(Rule::PowersetSize, &[more]);
    for exponent in 0..=MAX_POWERSET_BASE {
        let (count, power) = (
            Linear::constant(exponent),
            Linear::constant(1_u64 << exponent),
        );
        let ways = [out.below(&count, &members), out.at_most(&subsets, &power)];
        out.clause(Rule::PowersetSize, &ways);
        let ways = [out.below(&members, &count), out.at_most(&power, &subsets)];
        out.clause(Rule::PowersetSize, &ways);
    }
}
