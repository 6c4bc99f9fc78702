//! Statements about nodes that both constraints and theories make. Most say that something exists,
//! and bring in a witness for it.

use crate::decide::core::{Builder, Claim, Kind, Linear, Lit, Node, Rule, Side};

/// Under `guard`, the two sets differ in some member.
pub fn require_difference(guard: Lit, a: Node, b: Node, out: &mut Builder) {
    let witness = out.witness(out.graph.is_relation(a) && out.graph.is_relation(b));
    let (in_a, in_b) = (out.member(witness, a), out.member(witness, b));
    out.clause(Rule::Difference, &[!guard, in_a, in_b]);
    out.clause(Rule::Difference, &[!guard, !in_a, !in_b]);
}

/// States that two nodes are equal or differ, and gives what is left for `guard` to imply.
/// With `sets`, both are sets under the guard.
pub fn compare(guard: Lit, [a, b]: [Node; 2], equal: bool, sets: bool, out: &mut Builder) -> Lit {
    let sets = sets || ([a, b].iter()).all(|&node| out.graph[node].kind == Some(Kind::Set));
    match (equal, sets) {
        _ if a == b => return equal.into(),
        // Equal sets need to be one class only where their sizes or sums could be compared.
        (true, true) if out.compares_sizes() => return out.equal_sets(a, b),
        (true, true) => {
            out.subset(Rule::Constraint, guard, a, b);
            out.subset(Rule::Constraint, guard, b, a);
        }
        (true, false) => return out.equal(a, b),
        (false, true) => require_difference(guard, a, b, out),
        (false, false) => {
            out.mark_element(a);
            out.mark_element(b);
            return !out.equal(a, b);
        }
    }
    Lit::TRUE
}

/// A literal that implies that the set holds something other than a pair.
pub fn has_non_pair(set: Node, out: &mut Builder) -> Lit {
    if out.graph.is_relation(set) {
        return Lit::FALSE;
    }
    let (lit, member) = (out.guard(), out.unknown());
    for fact in [out.member(member, set), !out.has_kind(member, Kind::PAIR)] {
        out.implies(Rule::NonPair, lit, fact);
    }
    lit
}

/// Under `guard`, one component tells the pairs of a relation apart.
pub fn require_function(rule: Rule, guard: Lit, relation: Node, side: Side, out: &mut Builder) {
    out.for_all(rule, guard, relation, Claim::Functional(side));
}

/// Under `guard`, two pairs of the relation differ in the other component only.
pub fn require_clash(guard: Lit, relation: Node, side: Side, out: &mut Builder) {
    let (key, values) = (out.unknown(), [out.unknown(), out.unknown()]);
    for value in values {
        let pair = match side {
            0 => out.pair(key, value),
            _ => out.pair(value, key),
        };
        let belongs = out.member(pair, relation);
        out.implies(Rule::Clash, guard, belongs);
    }
    let same = out.equal(values[0], values[1]);
    out.implies(Rule::Clash, guard, !same);
}

/// A literal that implies that a new unknown is in the set, and is none of `known`; and that unknown.
pub fn another_member(set: Node, known: &[Node], out: &mut Builder) -> (Lit, Node) {
    let (lit, pair) = (out.guard(), out.graph.is_relation(set));
    let witness = out.because(lit).witness(pair);
    let belongs = out.member(witness, set);
    out.implies(Rule::AnotherMember, lit, belongs);
    for &other in known {
        let same = out.equal(witness, other);
        out.implies(Rule::AnotherMember, lit, !same);
    }
    (lit, witness)
}

/// A literal that implies that the node is a natural number.
pub fn is_natural(node: Node, out: &mut Builder) -> Lit {
    let value = out.linear(node);
    let facts = [
        out.has_kind(node, Kind::Int),
        out.at_most(&Linear::default(), &value),
    ];
    let lit = out.guard();
    for fact in facts {
        out.implies(Rule::Natural, lit, fact);
    }
    lit
}

/// A literal that implies that the node is no natural number.
pub fn is_unnatural(node: Node, out: &mut Builder) -> Lit {
    let value = out.linear(node);
    let is_int = out.has_kind(node, Kind::Int);
    let negative = out.below(&value, &Linear::default());
    let lit = out.guard();
    out.clause(Rule::Natural, &[!lit, !is_int, negative]);
    lit
}
