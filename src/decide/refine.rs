//! Products and sums. Linear arithmetic sees them as unknowns, and a model that gets one wrong is
//! answered with a lemma that is exact at that point.

use super::expressions::Linear;
use super::graph::{IntOp, Kind, Node, Nodes, SetOp, Shape};
use super::prover::{Prover, Strategy};
use super::sat::Lit;
use super::universals::Rule;
use crate::error::Result;
use dashu_int::IBig;
use dashu_int::ops::BitTest;

/// Refinement stops following a product whose factors have grown this long.
const MAX_BITS: usize = 4_096;

impl Prover<'_> {
    pub fn check_functions(&mut self) -> Result<()> {
        let modelled = self.classes.count();
        for node in self
            .numbers
            .products
            .clone()
            .into_iter()
            .filter(|n| n.index() < modelled)
        {
            let values: Vec<IBig> = self[node]
                .args
                .iter()
                .map(|&factor| self.int_value(factor))
                .collect();
            let rest: IBig = values[1..].iter().product();
            if &values[0] * &rest == self.int_value(node) {
                continue;
            }
            self.speculations += 1;
            if values[0].bit_len() + rest.bit_len() > MAX_BITS {
                self.opaque.push(self.sat.yes);
            } else {
                self.budget.spend(200)?;
                let [product, x, y] = self.factors(node);
                if !self.guess_factor(&product, &x, &y) {
                    self.bound_product(node, &values[0], &rest);
                }
            }
        }
        for node in self
            .numbers
            .sums
            .clone()
            .into_iter()
            .filter(|n| n.index() < modelled)
        {
            self.check_sum(node);
        }
        Ok(())
    }

    /// A product, its first factor, and the product of the others.
    fn factors(&mut self, node: Node) -> [Linear; 3] {
        let factors = self[node].args.clone();
        [
            self.linear(node),
            self.linear(factors[0]),
            self.monomial(Nodes::from_slice(&factors[1..])),
        ]
    }

    /// The tangent planes of `x * y` at `(a, b)`: `(x - a) * (y - b)` has the sign of its factors
    /// (Cimatti et al., "Incremental linearization", 2018). They are exact where `x = a` or `y = b`.
    pub fn bound_product(&mut self, node: Node, a: &IBig, b: &IBig) {
        let [product, x, y] = self.factors(node);
        let plane = x.times(b).plus(&y.times(a)).offset(-(a * b));
        let [x_sides, y_sides] = [(&x, a), (&y, b)].map(|(factor, at)| {
            let at = Linear::constant(at.clone());
            [self.below(factor, &at), self.below(&at, factor)]
        });
        let (above, under) = (
            self.at_most(&plane, &product),
            self.at_most(&product, &plane),
        );
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            self.sat
                .clause(&[x_sides[i], y_sides[j], if i == j { above } else { under }]);
        }
        for sides in [x_sides, y_sides] {
            self.sat.clause(&[sides[0], sides[1], above]);
            self.sat.clause(&[sides[0], sides[1], under]);
        }
        if x == y && a == b {
            self.sat.clause(&[above]);
        }
    }

    /// The sum of the natural numbers in a set.
    pub fn sum(&mut self, set: Node) -> Node {
        let (node, new) = self.intern(Shape::Int(IntOp::Sum), &[set]);
        if !new {
            return node;
        }
        (self[set].inspected, self[set].container) = (true, true);
        self.list(set);
        let total = self.linear(node);
        let natural = self.at_most(&Linear::default(), &total);
        self.sat.clause(&[natural]);
        if self.strategy == Strategy::Count && self.numbers.sums.len() < 8 {
            self.relate_sums(node, set, &total);
        }
        self.numbers.sums.push(node);
        node
    }

    /// Sums are additive, and so grow with their sets.
    fn relate_sums(&mut self, node: Node, set: Node, total: &Linear) {
        for other in self.numbers.sums.clone() {
            for (small, large) in [(node, other), (other, node)] {
                let extra = self.set(SetOp::Diff, &[self[small].args[0], self[large].args[0]]);
                let witness = self.unknown();
                let (low, high) = (self.linear(small), self.linear(large));
                let ways = [self.member(witness, extra), self.at_most(&low, &high)];
                self.sat.clause(&ways);
            }
        }
        if let Some((op @ (SetOp::Union | SetOp::Diff), a, b)) = self.as_boolean(set)
            && !self.is_cylinder(b)
        {
            let common = self.set(SetOp::Inter, &[a, b]);
            let [a, b, common] = [a, b, common].map(|part| {
                let sum = self.sum(part);
                self.linear(sum)
            });
            let parts = if op == SetOp::Union { a.plus(&b) } else { a };
            self.equate(&[], &total.plus(&common), &parts);
        }
    }

    /// States `sum(Set, Claimed)` or its negation, and gives what is left for `guard` to imply.
    pub fn summed(
        &mut self,
        set: Node,
        total: Node,
        claimed: Node,
        positive: bool,
        guard: Lit,
    ) -> Lit {
        if positive {
            self.for_all(set, guard, Rule::Natural);
            return self.equal(total, claimed);
        }
        let (ways, witness) = ([self.sat.atom(), self.sat.atom()], self.unknown());
        let facts = [self.member(witness, set), self.is_unnatural(witness)];
        facts
            .into_iter()
            .for_each(|fact| self.sat.implies(ways[0], fact));
        let differs = self.compare(total, claimed, false, false, ways[1]);
        self.sat.implies(ways[1], differs);
        self.sat.or(ways[0], ways[1])
    }

    /// A literal that implies that the node is a natural number.
    pub fn is_natural(&mut self, node: Node) -> Lit {
        let value = self.linear(node);
        let facts = [
            self.has_kind(node, Kind::Int),
            self.at_most(&Linear::default(), &value),
        ];
        let lit = self.sat.atom();
        facts
            .into_iter()
            .for_each(|fact| self.sat.implies(lit, fact));
        lit
    }

    fn is_unnatural(&mut self, node: Node) -> Lit {
        let value = self.linear(node);
        let (is_int, negative) = (
            self.has_kind(node, Kind::Int),
            self.below(&value, &Linear::default()),
        );
        let lit = self.sat.atom();
        self.sat.clause(&[!lit, !is_int, negative]);
        lit
    }

    /// A sum is at least that of any distinct members, and no more unless there is another.
    fn check_sum(&mut self, node: Node) {
        let set = self[node].args[0];
        let is_natural = |element: Node| {
            self.classes.kind(element) == Some(Kind::Int) && self.int_value(element) >= IBig::ZERO
        };
        let members: Vec<_> = self
            .members
            .of(set)
            .filter(|m| is_natural(m.element))
            .collect();
        let actual: IBig = members
            .iter()
            .map(|member| self.int_value(member.element))
            .sum();
        if actual == self.int_value(node) {
            return;
        }
        self.speculations += 1;
        let (total, mut clause) = (self.linear(node), Vec::new());
        let named = members.iter().fold(Linear::default(), |sum, m| {
            sum.plus(&self.linear(m.element))
        });
        let elements: Vec<Node> = members.iter().map(|member| member.element).collect();
        clause.extend(elements.iter().map(|&element| self.is_unnatural(element)));
        if actual > self.int_value(node) {
            for (at, member) in members.iter().enumerate() {
                clause.push(!self.restated(*member, set));
                clause.extend(
                    elements[..at]
                        .iter()
                        .map(|&other| self.equal(member.element, other)),
                );
            }
            clause.push(self.at_most(&named, &total));
        } else {
            let (another, witness) = self.another_member(set, &elements);
            let natural = self.is_natural(witness);
            self.sat.implies(another, natural);
            clause.extend([another, self.at_most(&total, &named)]);
        }
        self.sat.clause(&clause);
    }
}
