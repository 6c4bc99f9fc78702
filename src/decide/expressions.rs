//! Arithmetic expressions as linear forms, and the atoms that bound them.
//!
//! A bound's atom means the bound when it is true and nothing when it is false, so only the bounds
//! that something asks for reach the arithmetic solver. What is no integer counts as 0.

use super::graph::{IntOp, Kind, Node, Nodes, Shape};
use super::prover::{Prover, Strategy};
use super::sat::Lit;
use crate::error::{Error, Result};
use crate::logic::{Atom, Op, arithmetic};
use crate::term::Term;
use dashu_int::IBig;
use dashu_int::ops::{Gcd, UnsignedAbs};
use rustc_hash::FxHashMap;

pub type Terms = Vec<(Node, IBig)>;

/// Its terms are in order of node, and none is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    pub terms: Terms,
    pub constant: IBig,
}

impl Linear {
    pub fn constant(value: impl Into<IBig>) -> Linear {
        Linear {
            terms: Vec::new(),
            constant: value.into(),
        }
    }

    pub fn as_constant(&self) -> Option<&IBig> {
        self.terms.is_empty().then_some(&self.constant)
    }

    /// `self + factor * other`.
    pub fn plus_times(&self, factor: &IBig, other: &Linear) -> Linear {
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        terms.extend_from_slice(&self.terms);
        for (node, coefficient) in &other.terms {
            match terms.binary_search_by_key(node, |(known, _)| *known) {
                Ok(at) => terms[at].1 += factor * coefficient,
                Err(at) => terms.insert(at, (*node, factor * coefficient)),
            }
        }
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        let constant = &self.constant + factor * &other.constant;
        Linear { terms, constant }
    }

    pub fn plus(&self, other: &Linear) -> Linear {
        self.plus_times(&IBig::ONE, other)
    }

    pub fn minus(&self, other: &Linear) -> Linear {
        self.plus_times(&IBig::NEG_ONE, other)
    }

    pub fn times(&self, factor: &IBig) -> Linear {
        Linear::default().plus_times(factor, self)
    }

    pub fn offset(&self, amount: impl Into<IBig>) -> Linear {
        self.plus(&Linear::constant(amount))
    }
}

/// `terms <= limit`.
pub struct Bound {
    pub terms: Terms,
    pub limit: IBig,
    pub lit: Lit,
}

#[derive(Default)]
pub struct Bounds {
    pub all: Vec<Bound>,
    /// The bounds on a form or on its negation, under the one whose first coefficient is positive.
    by_form: FxHashMap<Terms, smallvec::SmallVec<[u32; 4]>>,
}

/// A new bound is compared with only so many others on its form. The arithmetic solver sees them all.
const MAX_RELATED: usize = 256;
/// The largest power that is multiplied out.
const MAX_EXPONENT: i64 = 8;
/// Sums with more products of terms than this are multiplied as two unknowns instead.
const MAX_PRODUCTS: usize = 256;

impl<'a> Prover<'a> {
    pub fn linear(&mut self, node: Node) -> Linear {
        match &self[node].shape {
            Shape::Number(linear) => Linear::clone(linear),
            _ => {
                self[node].numeric = true;
                Linear {
                    terms: vec![(node, IBig::ONE)],
                    constant: IBig::ZERO,
                }
            }
        }
    }

    pub fn number(&mut self, linear: &Linear) -> Node {
        match linear.terms.as_slice() {
            [(node, one)]
                if one.is_one()
                    && linear.constant.is_zero()
                    && self[*node].kind == Some(Kind::Int) =>
            {
                *node
            }
            _ => self.intern(Shape::Number(Box::new(linear.clone())), &[]).0,
        }
    }

    pub fn at_most(&mut self, a: &Linear, b: &Linear) -> Lit {
        let Linear { terms, constant } = a.minus(b);
        self.bound(terms, -constant)
    }

    pub fn below(&mut self, a: &Linear, b: &Linear) -> Lit {
        let Linear { terms, constant } = a.minus(b);
        self.bound(terms, -constant - IBig::ONE)
    }

    fn bound(&mut self, mut terms: Terms, mut limit: IBig) -> Lit {
        let sizes = terms
            .iter()
            .map(|(_, coefficient)| coefficient.unsigned_abs());
        let Some(divisor) = sizes.reduce(|a, b| if a.is_one() { a } else { a.gcd(b) }) else {
            return self.sat.constant(limit >= IBig::ZERO);
        };
        if !divisor.is_one() {
            let divisor = IBig::from(divisor);
            terms
                .iter_mut()
                .for_each(|(_, coefficient)| *coefficient /= &divisor);
            limit = arithmetic::floor_div(&limit, &divisor);
        }
        let upward = terms[0].1 > IBig::ZERO;
        let form = terms
            .iter()
            .map(|(node, c)| (*node, if upward { c.clone() } else { -c }));
        let Bounds { all, by_form } = &mut self.bounds;
        let related = by_form.entry(form.collect()).or_default();
        let same_way = |other: &Bound| other.terms[0].1 == terms[0].1;
        let others = || {
            related
                .iter()
                .rev()
                .take(MAX_RELATED)
                .map(|&id| &all[id as usize])
        };
        if let Some(known) = others().find(|other| same_way(other) && other.limit == limit) {
            return known.lit;
        }
        let lit = self.sat.atom();
        for other in others().filter(|other| !same_way(other) && &other.limit + &limit < IBig::ZERO)
        {
            self.sat.lemma(&[!lit, !other.lit]);
        }
        related.push(all.len() as u32);
        all.push(Bound { terms, limit, lit });
        lit
    }

    /// Unless one of `exceptions` holds, the forms are equal.
    pub fn equate(&mut self, exceptions: &[Lit], a: &Linear, b: &Linear) {
        for bound in [self.at_most(a, b), self.at_most(b, a)] {
            self.sat.clause(&[exceptions, &[bound]].concat());
        }
    }

    /// Whether [`Prover::expression`] can read this.
    pub fn is_exact(&self, expression: &Term) -> bool {
        match expression.as_callable() {
            Some(("**" | "^", [base, Term::Int(0..=MAX_EXPONENT)])) => self.is_exact(base),
            Some((
                "+" | "-" | "*" | "/" | "div" | "mod" | "//" | "rem" | "abs" | "min" | "max",
                args,
            )) => {
                arithmetic::is_expression(expression) && args.iter().all(|arg| self.is_exact(arg))
            }
            Some(_) => false,
            None => expression.is_var() || expression.is_integer(),
        }
    }

    pub fn comparison(&mut self, atom: &'a Atom, guard: Lit) -> Result<()> {
        self.saw_arithmetic = true;
        let expressions = &atom.args[usize::from(atom.op == Op::Is)..];
        if !expressions.iter().all(arithmetic::is_expression) {
            self.sat.clause(&[!guard]);
            return Ok(());
        }
        let integral = expressions.iter().all(arithmetic::stays_integral);
        let is_int = |var| {
            self.scope
                .nodes
                .get(&var)
                .is_some_and(|&n| self[n].kind == Some(Kind::Int))
        };
        let all_integers = || {
            integral
                && !expressions
                    .iter()
                    .any(|e| e.any_var(&mut |var| !is_int(var)))
        };
        if !expressions.iter().all(|e| self.is_exact(e)) || (self.relaxed && !all_integers()) {
            self.opaque.push(guard);
            return Ok(());
        }
        let right = self.expression(&atom.args[1], guard)?;
        if atom.op == Op::Is {
            let (result, value) = (self.term(&atom.args[0])?, self.number(&right));
            let rest = self.compare(result, value, atom.positive, false, guard);
            self.sat.implies(guard, rest);
            return Ok(());
        }
        let left = self.expression(&atom.args[0], guard)?;
        let ways = match (atom.op, atom.positive) {
            (Op::AtMost, true) => [self.at_most(&left, &right), self.sat.no],
            (Op::AtMost, false) => [self.below(&right, &left), self.sat.no],
            (Op::Below, true) => [self.below(&left, &right), self.sat.no],
            (Op::Below, false) => [self.at_most(&right, &left), self.sat.no],
            (_, false) => [self.below(&left, &right), self.below(&right, &left)],
            (_, true) => {
                self.equate(&[!guard], &left, &right);
                return Ok(());
            }
        };
        self.sat.clause(&[!guard, ways[0], ways[1]]);
        Ok(())
    }

    /// The value of an exact expression. Under `guard`, it has one.
    pub fn expression(&mut self, expression: &Term, guard: Lit) -> Result<Linear> {
        self.budget.spend(4)?;
        let Some((name, args)) = expression.as_callable() else {
            if let Some(value) = expression.as_integer() {
                return Ok(Linear::constant(value));
            }
            let node = self.term(expression)?;
            self.require_kind(node, Kind::Int, guard);
            return Ok(self.linear(node));
        };
        let a = self.expression(&args[0], guard)?;
        let Some(second) = args.get(1) else {
            let negated = a.times(&IBig::NEG_ONE);
            return Ok(match name {
                "-" => negated,
                "abs" => self.max(&a, &negated),
                _ => a,
            });
        };
        let b = self.expression(second, guard)?;
        Ok(match name {
            "+" => a.plus(&b),
            "-" => a.minus(&b),
            "*" => self.product(&a, &b),
            "max" => self.max(&a, &b),
            "min" => a.plus(&b).minus(&self.max(&a, &b)),
            "**" | "^" => {
                let exponent = usize::try_from(&b.constant).map_err(|_| Error::TooLarge)?;
                (0..exponent).fold(Linear::constant(1), |power, _| self.product(&power, &a))
            }
            _ => self.division(name, &a, &b, guard),
        })
    }

    fn division(&mut self, name: &str, a: &Linear, b: &Linear, guard: Lit) -> Linear {
        let zero = Linear::default();
        let signs = [self.below(b, &zero), self.below(&zero, b)];
        self.sat.clause(&[!guard, signs[0], signs[1]]);
        let mut quotient = self.quotient(a, b);
        if matches!(name, "//" | "rem") {
            // Rounding towards zero is rounding down for a/b >= 0, and up otherwise.
            let up = self.quotient(&zero.minus(a), b).times(&IBig::NEG_ONE);
            let positive = self.max(&quotient, &zero);
            quotient = positive.plus(&up).minus(&self.max(&up, &zero));
        }
        let remainder = a.minus(&self.product(&quotient, b));
        if name == "/" {
            self.equate(&[!guard], &remainder, &zero);
        }
        if matches!(name, "mod" | "rem") {
            remainder
        } else {
            quotient
        }
    }

    fn int_node(&mut self, op: IntOp, a: &Linear, b: &Linear) -> (Linear, bool) {
        let args = [self.number(a), self.number(b)];
        let (node, new) = self.intern(Shape::Int(op), &args);
        (self.linear(node), new)
    }

    fn quotient(&mut self, a: &Linear, b: &Linear) -> Linear {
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
                bounds
                    .into_iter()
                    .for_each(|bound| self.sat.clause(&[other_sign, bound]));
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
                self.sat.clause(&[above]);
                self.at_most(&max, side)
            });
            self.sat.clause(&reached);
        }
        max
    }

    /// Multiplies out, so that equal products are sums of the same monomials.
    pub fn product(&mut self, a: &Linear, b: &Linear) -> Linear {
        if a.terms.len() * b.terms.len() > MAX_PRODUCTS {
            let factors = [self.number(a), self.number(b)];
            return self.monomial(Nodes::from_slice(&factors));
        }
        let linear_part = Linear {
            constant: IBig::ZERO,
            ..a.clone()
        };
        let mut sum = b.times(&a.constant).plus_times(&b.constant, &linear_part);
        for (x, c) in &a.terms {
            for (y, d) in &b.terms {
                let factors = [*x, *y]
                    .into_iter()
                    .flat_map(|node| match self[node].shape {
                        Shape::Int(IntOp::Times) if self[node].args.len() < 16 => {
                            self[node].args.clone()
                        }
                        _ => Nodes::from_slice(&[node]),
                    });
                sum = sum.plus_times(&(c * d), &self.monomial(factors.collect()));
            }
        }
        // What is known of a factor as a whole, such as a remainder's range, still has to apply.
        if a.terms.len() * b.terms.len() > 1 && self.strategy != Strategy::Find {
            let factors = [self.number(a), self.number(b)];
            let whole = self.monomial(Nodes::from_slice(&factors));
            self.equate(&[], &whole, &sum);
        }
        sum
    }

    pub fn monomial(&mut self, mut factors: Nodes) -> Linear {
        if let [only] = factors[..] {
            return self.linear(only);
        }
        factors.sort_unstable();
        let (node, new) = self.intern(Shape::Int(IntOp::Times), &factors);
        if new {
            self.numbers.products.push(node);
            self.bound_product(node, &IBig::ZERO, &IBig::ZERO);
        }
        self.linear(node)
    }
}
