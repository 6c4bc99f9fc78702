//! Products of unknowns, refined by tangent planes until the model has them right.

use crate::decide::core::{Builder, IntOp, Lemmas, Linear, Node, Rule, Shape};
use crate::decide::model::Model;
use crate::decide::params::{MAX_COMPARED_PRODUCTS, MAX_MODULUS, MAX_PRODUCT_BITS};
use crate::decide::theory::guessing::Guesses;
use crate::error::Result;
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Products {
    /// How often a model has had one wrong.
    pub refinements: u32,
    /// One has outgrown refinement, so no model of this search can be trusted.
    pub abandoned: bool,
    /// The pairs of products that have been compared, and the products and divisors that have a table.
    compared: FxHashSet<[Node; 2]>,
    tabled: FxHashSet<(Node, u8)>,
}

impl Products {
    pub fn check(
        &mut self,
        model: &Model,
        mut guesses: Option<&mut Guesses>,
        mut out: Builder,
    ) -> Result<Lemmas> {
        for at in 0..out.products.len() {
            let node = out.products[at];
            if !model.classes.covers(node) {
                break;
            }
            let mut values = (out.graph[node].args.iter()).map(|&factor| model.integers.of(factor));
            let first = values.next().expect("a product has factors");
            let rest: IBig = values.product();
            if &first * &rest == model.integers.of(node) {
                continue;
            }
            self.refinements += 1;
            if first.bit_len() + rest.bit_len() > MAX_PRODUCT_BITS {
                self.abandoned = true;
                continue;
            }
            out.budget.spend(200)?;
            let factors = out.factors(node);
            if !(guesses.as_mut()).is_some_and(|guesses| guesses.factor(&factors, &mut out)) {
                out.tangents(node, &first, &rest);
                self.compare(node, &mut out);
                self.table_residues(node, &mut out)?;
            }
        }
        Ok(out.finish())
    }

    /// Relates a product of two factors to the others that have one of them.
    fn compare(&mut self, node: Node, out: &mut Builder) {
        for other in out.products.clone() {
            let (&[a, b], &[c, d]) = (&out.graph[node].args[..], &out.graph[other].args[..]) else {
                continue;
            };
            let arranged = [[a, b, c, d], [a, b, d, c], [b, a, c, d], [b, a, d, c]].into_iter();
            if let Some([common, x, _, y]) =
                arranged.into_iter().find(|[a, x, b, y]| a == b && x != y)
                && self.compared.len() < MAX_COMPARED_PRODUCTS
                && self.compared.insert([node.min(other), node.max(other)])
            {
                let [common, x, y, p, q] = [common, x, y, node, other].map(|node| out.linear(node));
                let zero = Linear::default();
                for (x, y, p, q) in [(&x, &y, &p, &q), (&y, &x, &q, &p)] {
                    let (unordered, next) = (out.at_most(y, x), p.plus(&common));
                    let rising = [unordered, out.below(&common, &zero), out.at_most(&next, q)];
                    let falling = [unordered, out.below(&zero, &common), out.at_most(q, &next)];
                    let level = [out.below(x, y), out.below(y, x), out.at_most(p, q)];
                    for clause in [rising, falling, level] {
                        out.clause(Rule::CommonFactor, &clause);
                    }
                }
            }
        }
    }

    /// For each small number that something with this product in it is divided by.
    fn table_residues(&mut self, node: Node, out: &mut Builder) -> Result<()> {
        out.budget.spend(out.graph.count() / 8)?;
        for quotient in out.graph.nodes() {
            let (graph, data) = (&out.graph, &out.graph[quotient]);
            if data.shape == Shape::Int(IntOp::Quotient)
                && graph
                    .linear(data.args[0])
                    .terms
                    .iter()
                    .any(|&(term, _)| term == node)
                && let Some(Ok(modulus @ 2..=MAX_MODULUS)) =
                    graph.linear(data.args[1]).as_constant().map(u8::try_from)
                && self.tabled.insert((node, modulus))
            {
                let [product, x, y] = out.factors(node).map(|value| {
                    let quotient = out.quotient(&value, &Linear::constant(modulus));
                    value.minus(&quotient.times(&modulus.into()))
                });
                for (i, j) in (0..modulus).flat_map(|i| (0..modulus).map(move |j| (i, j))) {
                    let [i, j, k] = [i, j, i * j % modulus].map(Linear::constant);
                    let others = [
                        out.below(&x, &i),
                        out.below(&i, &x),
                        out.below(&y, &j),
                        out.below(&j, &y),
                    ];
                    for bound in [out.at_most(&product, &k), out.at_most(&k, &product)] {
                        out.clause(Rule::Residues, &[&others[..], &[bound]].concat());
                    }
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decide::core::Kind;
    use crate::decide::strategy::PROVE;
    use crate::decide::theory::fixture::Fixture;

    #[test]
    fn one_refinement_makes_a_product_exact_at_its_point() {
        let (mut search, mut products) = (Fixture::new(&PROVE), Products::default());
        let [m, n] = search.unknowns(Some(Kind::Int));
        let product = search.make(|out| {
            let (m, n) = (out.linear(m), out.linear(n));
            out.product(&m, &n).terms[0].0
        });
        let point = [search.equals(m, 3), search.equals(n, 4)].concat();
        for refines in [true, false] {
            search.assume_numbers(&point);
            let rules = search.ask(|model, out| products.check(model, None, out).unwrap());
            assert_eq!(rules.contains(&Rule::Tangent), refines);
        }
        assert_eq!(search.model.integers.of(product), 12.into());
    }
}
