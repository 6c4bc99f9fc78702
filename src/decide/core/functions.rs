//! Making the integer terms that are not linear. Each comes with the first facts about it; the
//! theories of arithmetic and cardinality add the rest as models call for them.

use super::builder::Builder;
use super::graph::Shape;
use super::lemma::Lit;
use super::linear::Linear;
use super::node::{IntOp, Node, Nodes, SetOp};
use super::rule::Rule;
use crate::decide::params::{MAX_FACTORS, MAX_PRODUCTS};
use dashu_int::IBig;

impl Builder<'_, '_> {
    fn int_node(&mut self, op: IntOp, a: &Linear, b: &Linear) -> (Linear, bool) {
        let args = [self.number(a), self.number(b)];
        let (node, new) = self.intern(Shape::Int(op), &args);
        (self.linear(node), new)
    }

    /// `a div b`, of which nothing is said if `b` is 0.
    pub fn quotient(&mut self, a: &Linear, b: &Linear) -> Linear {
        let (quotient, new) = self.int_node(IntOp::Quotient, a, b);
        if new {
            let (zero, remainder) = (Linear::default(), a.minus(&self.product(&quotient, b)));
            let rules = [
                (
                    self.at_most(b, &zero),
                    [self.at_most(&zero, &remainder), self.below(&remainder, b)],
                ),
                (
                    self.at_most(&zero, b),
                    [self.at_most(&remainder, &zero), self.below(b, &remainder)],
                ),
            ];
            for (other_sign, bounds) in rules {
                for bound in bounds {
                    self.clause(Rule::Quotient, &[other_sign, bound]);
                }
            }
        }
        quotient
    }

    pub fn max(&mut self, a: &Linear, b: &Linear) -> Linear {
        if let Some(excess) = a.minus(b).as_constant() {
            return if *excess >= IBig::ZERO { a } else { b }.clone();
        }
        let (max, new) = self.int_node(IntOp::Max, a, b);
        if new {
            let reached = [a, b].map(|side| {
                let above = self.at_most(side, &max);
                self.clause(Rule::Maximum, &[above]);
                self.at_most(&max, side)
            });
            self.clause(Rule::Maximum, &reached);
        }
        max
    }

    /// Multiplies out, so that equal products are sums of the same monomials.
    pub fn product(&mut self, a: &Linear, b: &Linear) -> Linear {
        if a.terms.len() * b.terms.len() > MAX_PRODUCTS {
            return self.whole_product(a, b);
        }
        let linear_part = Linear {
            constant: IBig::ZERO,
            ..a.clone()
        };
        let mut sum = b.times(&a.constant).plus_times(&b.constant, &linear_part);
        for (x, c) in &a.terms {
            for (y, d) in &b.terms {
                let factors = [*x, *y].into_iter().flat_map(|node| {
                    let data = &self.graph[node];
                    match data.shape {
                        Shape::Int(IntOp::Times) if data.args.len() < MAX_FACTORS => {
                            data.args.clone()
                        }
                        _ => Nodes::from_slice(&[node]),
                    }
                });
                sum = sum.plus_times(&(c * d), &self.monomial(factors.collect()));
            }
        }
        // What is known of a factor as a whole, such as a remainder's range, still has to apply.
        if a.terms.len() * b.terms.len() > 1 && self.strategy.whole_products {
            let whole = self.whole_product(a, b);
            self.equate(Rule::Distribution, Lit::TRUE, &whole, &sum);
        }
        sum
    }

    fn whole_product(&mut self, a: &Linear, b: &Linear) -> Linear {
        let factors = [self.number(a), self.number(b)];
        self.monomial(Nodes::from_buf(factors))
    }

    fn monomial(&mut self, mut factors: Nodes) -> Linear {
        if let [only] = factors[..] {
            return self.linear(only);
        }
        factors.sort_unstable();
        let (node, new) = self.intern(Shape::Int(IntOp::Times), &factors);
        if new {
            self.context.products.push(node);
            self.tangents(node, &IBig::ZERO, &IBig::ZERO);
        }
        self.linear(node)
    }

    /// A product, its first factor, and the product of the others.
    pub fn factors(&mut self, product: Node) -> [Linear; 3] {
        assert_eq!(self.graph[product].shape, Shape::Int(IntOp::Times));
        let factors = self.graph[product].args.clone();
        [
            self.linear(product),
            self.linear(factors[0]),
            self.monomial(Nodes::from_slice(&factors[1..])),
        ]
    }

    /// The tangent planes of `x * y` at `(a, b)`: `(x - a) * (y - b)` has the sign of its factors
    /// (Cimatti et al., "Incremental linearization", 2018). They are exact where `x = a` or `y = b`.
    pub fn tangents(&mut self, product: Node, a: &IBig, b: &IBig) {
        let [product, x, y] = self.factors(product);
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
            let side = if i == j { above } else { under };
            self.clause(Rule::Tangent, &[x_sides[i], y_sides[j], side]);
        }
        for sides in [x_sides, y_sides] {
            self.clause(Rule::Tangent, &[sides[0], sides[1], above]);
            self.clause(Rule::Tangent, &[sides[0], sides[1], under]);
        }
        if x == y && a == b {
            self.clause(Rule::Tangent, &[above]);
        }
    }

    /// The sum of the natural numbers in a set.
    pub fn sum(&mut self, set: Node) -> Node {
        let (node, new) = self.intern(Shape::Int(IntOp::Sum), &[set]);
        if new {
            self.context.graph.data_mut(set).container = true;
            self.inspect(set);
            let total = self.linear(node);
            let natural = self.at_most(&Linear::default(), &total);
            self.clause(Rule::SumNatural, &[natural]);
            self.context.sums.push(node);
        }
        node
    }

    pub fn size(&mut self, set: Node) -> Node {
        if let Some(size) = self.size_term(set) {
            return size;
        }
        let args = self.graph[set].args.clone();
        let value = match self.graph.set_op(set) {
            Some(SetOp::Extensional) if self.graph[set].ground || args.len() == 1 => {
                return self.number(&Linear::constant(args.len()));
            }
            Some(SetOp::Interval) => {
                let length = self.length(set);
                self.max(&length, &Linear::default())
            }
            _ => {
                let node = self.intern(Shape::Int(IntOp::Size), &[set]).0;
                self.linear(node)
            }
        };
        self.declare_size(set, &value)
    }

    pub fn size_of(&mut self, set: Node) -> Linear {
        let size = self.size(set);
        self.linear(size)
    }

    /// The size of an interval, unless it is negative.
    pub fn length(&mut self, interval: Node) -> Linear {
        let [low, high] = self.limits(interval);
        high.minus(&low).offset(1)
    }

    /// Has a set counted, with this for its size.
    pub fn declare_size(&mut self, set: Node, value: &Linear) -> Node {
        let size = self.number(value);
        self.context.graph.data_mut(set).container = true;
        self.enumerate(set);
        self.context.sized.push(set);
        let earlier = self.context.index.sizes.insert(set, size);
        assert!(earlier.is_none(), "a set has one size");
        size
    }
}
