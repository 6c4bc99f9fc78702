//! Steers the simplex method towards small models, as the dual method's ratio test does.
//!
//! The objective is the variables' distance from the bounds at which they started. It only chooses
//! among pivots that are all correct, so floating point is good enough.

use super::int::Int;
use super::system::{Range, Side, Terms};

/// By how much the objective grows with each non-basic variable.
pub struct Costs(Vec<f64>);

impl Costs {
    /// `values` are those of the problem variables, which come first in `ranges`.
    pub fn new(ranges: &[Range], values: &[Int]) -> Self {
        let mut costs = vec![0.0; ranges.len()];
        for ((cost, range), value) in costs.iter_mut().zip(ranges).zip(values) {
            let rests_on = |side| range.bound(side).is_some_and(|bound| bound.value == *value);
            *cost = f64::from(i8::from(rests_on(Side::Lower)) - i8::from(rests_on(Side::Upper)));
        }
        Self(costs)
    }

    /// Orders terms by the cost of moving their sum; rounding errors mostly compare as ties.
    pub fn rank(&self, variable: usize, factor: &Int) -> u32 {
        ((self.0[variable] / factor.to_f64()).abs() as f32).to_bits()
    }

    /// Follows a pivot that made `scale * variable = terms`.
    pub fn substitute(&mut self, variable: usize, scale: &Int, terms: &Terms) {
        let unit = std::mem::take(&mut self.0[variable]) / scale.to_f64();
        if unit == 0.0 {
            return;
        }
        for (other, factor) in terms {
            let cost = self.0[*other] + unit * factor.to_f64();
            self.0[*other] = if cost.abs() > 1e-9 { cost } else { 0.0 };
        }
    }
}
