//! Linear forms over nodes. What is no integer counts as 0.

use super::node::Node;
use dashu_int::IBig;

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
