//! Set terms: known elements, sorted and without repeats, and an optional tail.

use super::{BATCH, MAX_MEMBERS, SMALL_SET, Term, warmed};
use crate::budget::{Budget, Standalone};
use crate::error::{Error, Result};
use dashu_int::IBig;
use once_cell::sync::Lazy;
use std::sync::Arc;

#[derive(PartialEq, Eq, Hash)]
pub struct Set {
    elements: Vec<Term>,
    /// Never a `Set` itself. `None` stands for `{}`.
    tail: Option<Term>,
    value: bool,
    /// Cached so that the nesting limit can be kept without entering values.
    depth: usize,
}

static EMPTY: Lazy<Term> = Lazy::new(|| Set::build(Vec::new(), None));

impl Set {
    fn build(elements: Vec<Term>, tail: Option<Term>) -> Term {
        debug_assert!(elements.is_sorted_by(|a, b| a < b));
        let mut value = tail.is_none();
        let parts = warmed(&elements).chain(&tail);
        let depth = 1 + parts
            .map(|part| measure(part, &mut value))
            .max()
            .unwrap_or(0);
        Term::Set(Arc::new(Set {
            elements,
            tail,
            value,
            depth,
        }))
    }

    pub fn elements(&self) -> &[Term] {
        &self.elements
    }

    pub fn tail(&self) -> Option<&Term> {
        self.tail.as_ref()
    }

    pub fn is_value(&self) -> bool {
        self.value
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Whether `term` itself is written among the elements.
    pub fn lists(&self, term: &Term) -> bool {
        self.elements.binary_search(term).is_ok()
    }
}

impl Drop for Set {
    /// Frees pairs in the order of their addresses. Any other would scatter the allocator's free
    /// lists, and with them every relation read later.
    fn drop(&mut self) {
        if self.elements.len() > 64 * BATCH {
            self.elements.sort_unstable_by_key(|element| match element {
                Term::List(items) => items.as_ptr().addr(),
                _ => 0,
            });
        }
    }
}

/// The depth of a term; clears `value` unless it is one.
#[inline]
fn measure(term: &Term, value: &mut bool) -> usize {
    if matches!(term, Term::Int(_) | Term::Atom(_)) {
        0
    } else {
        measure_structure(term, value)
    }
}

fn measure_structure(term: &Term, value: &mut bool) -> usize {
    match term {
        Term::Set(set) => {
            *value &= set.value;
            return set.depth;
        }
        Term::Var(_) | Term::Product(_) | Term::Interval(_) => *value = false,
        Term::List(_) | Term::Compound(_) => {}
        _ => return 0,
    }
    let depths = term.parts().iter().map(|part| measure(part, value));
    depths.max().map_or(0, |deepest| deepest + 1)
}

impl Term {
    pub fn empty() -> Term {
        EMPTY.clone()
    }

    pub fn singleton(element: Term) -> Term {
        Term::set(vec![element])
    }

    pub fn set(elements: Vec<Term>) -> Term {
        Term::open_set(elements, None)
    }

    /// A set of elements that are already in order and without repeats.
    pub fn sorted_set(elements: Vec<Term>) -> Term {
        Set::build(elements, None)
    }

    /// The union of two sets that are values. It looks at few members of the first.
    pub fn with_few(many: &Set, few: &Set) -> Term {
        let mut elements = Vec::with_capacity(many.elements.len() + few.elements.len());
        let mut rest = many.elements();
        for member in few.elements() {
            let (before, after) = rest.split_at(rest.partition_point(|other| other < member));
            elements.extend_from_slice(before);
            elements.extend((after.first() != Some(member)).then(|| member.clone()));
            rest = after;
        }
        elements.extend_from_slice(rest);
        Term::Set(Arc::new(Set {
            elements,
            tail: None,
            value: true,
            depth: many.depth.max(few.depth),
        }))
    }

    /// `{elements / rest}`.
    pub fn set_with(mut elements: Vec<Term>, rest: Term) -> Term {
        if elements.is_empty() {
            return rest;
        }
        match rest.written_out() {
            Term::Set(set) => {
                elements.extend_from_slice(&set.elements);
                Term::open_set(elements, set.tail.clone())
            }
            tail => Term::open_set(elements, Some(tail)),
        }
    }

    fn open_set(mut elements: Vec<Term>, tail: Option<Term>) -> Term {
        for element in &mut elements {
            if matches!(element, Term::Product(_) | Term::Interval(_)) {
                *element = element.clone().written_out();
            }
        }
        Set::build(super::order::sorted(elements), tail)
    }

    pub fn is_empty_set(&self) -> bool {
        matches!(self, Term::Set(set) if set.elements.is_empty())
    }

    /// The members of a set that is a value.
    pub fn members(&self) -> Option<&[Term]> {
        match self {
            Term::Set(set) if set.value => Some(&set.elements),
            _ => None,
        }
    }

    /// The known elements of any set term or variable.
    pub fn elements(&self) -> &[Term] {
        match self {
            Term::Set(set) => &set.elements,
            _ => &[],
        }
    }

    /// What remains of a set term or variable beside its known elements, unless that is `{}`.
    pub fn tail(&self) -> Option<&Term> {
        match self {
            Term::Set(set) => set.tail(),
            _ => Some(self),
        }
    }

    /// [`Term::tail`], with `{}` written out.
    pub fn rest(&self) -> Term {
        self.tail().cloned().unwrap_or_else(Term::empty)
    }

    /// The number of members of a ground set, interval or product, without listing them.
    pub fn cardinality(&self) -> Option<IBig> {
        match self {
            Term::Interval(limits) => {
                let count = limits[1].as_integer()? - limits[0].as_integer()? + IBig::ONE;
                Some(count.max(IBig::ZERO))
            }
            Term::Product(factors) => Some(factors[0].cardinality()? * factors[1].cardinality()?),
            _ => Some(self.members()?.len().into()),
        }
    }

    /// This term, with a small ground interval or product replaced by the set of its members.
    #[inline]
    pub fn written_out(self) -> Term {
        if !matches!(self, Term::Product(_) | Term::Interval(_)) {
            return self;
        }
        match self.cardinality() {
            Some(count) if count <= SMALL_SET.into() => self
                .enumerated(&Budget::new(&Standalone, None))
                .unwrap_or(self),
            _ => self,
        }
    }

    /// The value of a term that has a [`Term::cardinality`].
    pub fn enumerated(&self, budget: &Budget) -> Result<Term> {
        let count = self.cardinality().ok_or(Error::Instantiation)?;
        let count = usize::try_from(count).ok().filter(|&n| n <= MAX_MEMBERS);
        let members = match (self, count.ok_or(Error::TooLarge)?) {
            (_, 0) => Vec::new(),
            (Term::Interval(limits), count) => {
                let low = limits[0].as_integer().ok_or(Error::Instantiation)?;
                (0..count)
                    .map(|i| budget.spend(1).map(|()| Term::integer(&low + i)))
                    .collect::<Result<_>>()?
            }
            (Term::Product(factors), _) => {
                let (left, right) = (
                    factors[0].enumerated(budget)?,
                    factors[1].enumerated(budget)?,
                );
                let mut pairs = Vec::new();
                for x in left.elements() {
                    budget.spend(right.elements().len())?;
                    pairs.extend(
                        right
                            .elements()
                            .iter()
                            .map(|y| Term::pair(x.clone(), y.clone())),
                    );
                }
                pairs
            }
            _ => return Ok(self.clone()),
        };
        Ok(Term::sorted_set(members))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn interval(low: i64, high: i64) -> Term {
        Term::app("int", [Term::Int(low), Term::Int(high)])
    }

    #[test]
    fn values_are_canonical() {
        let written = Term::set(vec![Term::Int(2), Term::Int(1), Term::Int(2)]);
        assert_eq!(Term::singleton(written), Term::singleton(interval(1, 2)));
    }

    #[test]
    fn tails_are_flattened() {
        let set = Term::set_with(vec![Term::Int(0)], interval(1, 2));
        assert_eq!(set.to_string(), "{0,1,2}");
    }

    #[test]
    fn large_products_are_counted_but_not_listed() {
        let product = Term::app("cp", [interval(1, 1_000_000), interval(1, 1_000_000)]);
        assert_eq!(product.cardinality(), Some(1_000_000_000_000_u64.into()));
        assert!(matches!(
            product.enumerated(&Budget::new(&Standalone, None)),
            Err(Error::TooLarge)
        ));
    }
}
