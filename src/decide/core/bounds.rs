//! Making linear forms, and the atoms that bound them.

use super::builder::Builder;
use super::context::{Bound, Context};
use super::graph::Shape;
use super::lemma::Lit;
use super::linear::{Linear, Terms};
use super::node::{Kind, Node, SetOp};
use super::rule::Rule;
use crate::decide::params::MAX_RELATED_BOUNDS;
use crate::logic::arithmetic::floor_div;
use dashu_int::IBig;
use dashu_int::ops::{Gcd, UnsignedAbs};

impl Builder<'_, '_> {
    /// The value of a node, of which arithmetic speaks from now on.
    pub fn linear(&mut self, node: Node) -> Linear {
        self.context.graph.data_mut(node).numeric = true;
        self.graph.linear(node)
    }

    pub fn number(&mut self, linear: &Linear) -> Node {
        match linear.terms.as_slice() {
            [(node, one)]
                if one.is_one()
                    && linear.constant.is_zero()
                    && self.graph[*node].kind == Some(Kind::Int) =>
            {
                *node
            }
            _ => self.intern(Shape::Number(Box::new(linear.clone())), &[]).0,
        }
    }

    pub fn interval(&mut self, low: &Linear, high: &Linear) -> Node {
        let limits = [self.number(low), self.number(high)];
        self.set(SetOp::Interval, &limits)
    }

    pub fn at_most(&mut self, a: &Linear, b: &Linear) -> Lit {
        let Linear { terms, constant } = a.minus(b);
        self.bound(terms, -constant)
    }

    pub fn below(&mut self, a: &Linear, b: &Linear) -> Lit {
        let Linear { terms, constant } = a.minus(b);
        self.bound(terms, -constant - IBig::ONE)
    }

    /// Under `guard`, the forms are equal.
    pub fn equate(&mut self, rule: Rule, guard: Lit, a: &Linear, b: &Linear) {
        for bound in [self.at_most(a, b), self.at_most(b, a)] {
            self.implies(rule, guard, bound);
        }
    }

    fn bound(&mut self, mut terms: Terms, mut limit: IBig) -> Lit {
        assert!(terms.is_sorted_by(|a, b| a.0 < b.0), "forms are canonical");
        let sizes = terms.iter().map(|(_, factor)| factor.unsigned_abs());
        let Some(divisor) = sizes.reduce(|a, b| if a.is_one() { a } else { a.gcd(b) }) else {
            return (limit >= IBig::ZERO).into();
        };
        if !divisor.is_one() {
            let divisor = IBig::from(divisor);
            terms.iter_mut().for_each(|(_, factor)| *factor /= &divisor);
            limit = floor_div(&limit, &divisor);
        }
        let upward = terms[0].1 > IBig::ZERO;
        let form = (terms.iter()).map(|(node, c)| (*node, if upward { c.clone() } else { -c }));
        let Context {
            bounds, index, cnf, ..
        } = &mut *self.context;
        let related = index.bounds.entry(form.collect()).or_default();
        let same_way = |other: &Bound| other.terms[0].1 == terms[0].1;
        let latest = related.iter().rev().take(MAX_RELATED_BOUNDS);
        let others = latest.map(|&id| &bounds[id as usize]);
        if let Some(known) = (others.clone()).find(|other| same_way(other) && other.limit == limit)
        {
            return known.lit;
        }
        let lit = cnf.variable(super::cnf::Role::Atom);
        for other in others.filter(|other| !same_way(other) && &other.limit + &limit < IBig::ZERO) {
            cnf.clause(Rule::OppositeBounds, &[!lit, !other.lit]);
        }
        related.push(bounds.len() as u32);
        bounds.push(Bound { terms, limit, lit });
        lit
    }
}
