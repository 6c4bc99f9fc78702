//! Products of unknowns, refined by tangent planes until the model has them right.

use crate::decide::core::{Builder, Lemmas};
use crate::decide::model::Model;
use crate::decide::params::MAX_PRODUCT_BITS;
use crate::decide::theory::guessing::Guesses;
use crate::error::Result;
use dashu_int::IBig;
use dashu_int::ops::BitTest;

#[derive(Default)]
pub struct Products {
    /// How often a model has had one wrong.
    pub refinements: u32,
    /// One has outgrown refinement, so no model of this search can be trusted.
    pub abandoned: bool,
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
            }
        }
        Ok(out.finish())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decide::core::{Kind, Rule};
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
