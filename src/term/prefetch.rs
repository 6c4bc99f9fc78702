//! Keeps walks over large relations from waiting for memory at every pair.

use super::Term;
use std::sync::Arc;

/// Reads the pairs among `terms` in one tight loop, so that their cache misses overlap.
#[inline]
pub fn warm(terms: &[Term]) {
    for term in terms {
        if let Term::List(items) = term {
            let kinds = items.last().map(std::mem::discriminant);
            std::hint::black_box((Arc::strong_count(items), kinds));
        }
    }
}

/// How many terms are warmed at a time.
pub const BATCH: usize = 64;

/// Goes through the members of a set, whose pairs lie anywhere in memory once they are sorted.
pub fn warmed(terms: &[Term]) -> impl Iterator<Item = &Term> {
    terms.iter().enumerate().map(|(at, term)| {
        if at % BATCH == BATCH - 1 {
            warm(&terms[at..terms.len().min(at + BATCH)]);
        }
        term
    })
}
