//! The total order that sets are kept in. It is Prolog's standard order on numbers, atoms, strings
//! and lists of them, so results read as `sort/2` would give them.

use super::Term;
use std::cmp::Ordering;

impl Term {
    fn rank(&self) -> u8 {
        match self {
            Term::Var(_) => 0,
            Term::Int(_) | Term::Big(_) | Term::Float(_) => 1,
            Term::Atom(_) => 2,
            Term::Str(_) => 3,
            Term::Set(_) => 4,
            Term::List(_) => 5,
            Term::Compound(_) => 6,
            Term::Product(_) => 7,
            Term::Interval(_) => 8,
        }
    }

    fn approximation(&self) -> f64 {
        match self {
            Term::Int(small) => *small as f64,
            Term::Big(big) => big.to_f64().value(),
            Term::Float(bits) => f64::from_bits(*bits),
            _ => f64::NAN,
        }
    }

    fn compare_mixed(&self, other: &Term) -> Ordering {
        match (self, other) {
            (Term::Var(a), Term::Var(b)) => a.cmp(b),
            (Term::Set(a), Term::Set(b)) => (a.elements(), a.tail()).cmp(&(b.elements(), b.tail())),
            (Term::Compound(a), Term::Compound(b)) => {
                (a.args.len(), &a.name, &a.args).cmp(&(b.args.len(), &b.name, &b.args))
            }
            // Rounding keeps order, so exact comparison only breaks ties. A float comes first in one.
            _ if self.is_number() && other.is_number() => {
                let rounded = self.approximation().total_cmp(&other.approximation());
                rounded.then_with(|| self.as_integer().cmp(&other.as_integer()))
            }
            _ => (self.rank().cmp(&other.rank())).then_with(|| self.parts().cmp(other.parts())),
        }
    }
}

impl Ord for Term {
    #[inline]
    fn cmp(&self, other: &Term) -> Ordering {
        match (self, other) {
            (Term::Int(a), Term::Int(b)) => a.cmp(b),
            (Term::Atom(a), Term::Atom(b)) | (Term::Str(a), Term::Str(b)) => a.cmp(b),
            (Term::List(a), Term::List(b)) => a.cmp(b),
            _ => self.compare_mixed(other),
        }
    }
}

impl PartialOrd for Term {
    #[inline]
    fn partial_cmp(&self, other: &Term) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A stable sort, because it merges runs: elements often arrive as two sorted sets.
pub(super) fn sort(terms: &mut [Term]) {
    terms.sort();
}
