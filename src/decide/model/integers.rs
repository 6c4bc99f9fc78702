//! The values of the integers.

use crate::decide::core::Node;
use dashu_int::IBig;

/// By node.
#[derive(Default)]
pub struct Integers(pub Vec<Option<IBig>>);

impl Integers {
    /// What is no integer counts as 0.
    pub fn of(&self, node: Node) -> IBig {
        let known = self.0.get(node.index()).cloned().flatten();
        known.unwrap_or_default()
    }
}
