//! Counting true literals in clauses.

use crate::decide::core::{Builder, Lit};
use crate::error::Result;

/// The literal "at least `count` of these hold", by a sequential counter (Sinz, 2005).
pub fn at_least(lits: &[Lit], count: usize, out: &mut Builder) -> Result<Lit> {
    let mut reached = vec![Lit::FALSE; count + 1];
    reached[0] = Lit::TRUE;
    for &lit in lits {
        out.budget.spend(count)?;
        for total in (1..=count).rev() {
            let now = out.and(reached[total - 1], lit);
            reached[total] = out.or(reached[total], now);
        }
    }
    Ok(reached[count])
}
