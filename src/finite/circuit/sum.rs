//! Linear expressions. All arithmetic on them is checked, and gives up rather than overflow.

use crate::finite::halt::{Encoded, Halt};
use crate::finite::sat::{LadderId, Lit};
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Unit {
    /// A positive literal, as 0 or 1.
    Lit(Lit),
    Ladder(LadderId),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    /// In order, each unit once, and none with a factor of zero.
    pub terms: SmallVec<[(Unit, i64); 2]>,
    pub constant: i64,
}

/// No factor, constant or value is larger, which leaves room to add and negate a few.
const LARGEST: i128 = 1 << 59;

pub(super) fn fitting(number: i128) -> Encoded<i64> {
    match number.abs() <= LARGEST {
        true => Ok(number as i64),
        false => Err(Halt::Unbounded),
    }
}

impl Sum {
    pub fn constant(constant: i64) -> Encoded<Sum> {
        Sum::new([], constant.into())
    }

    pub fn of(unit: Unit) -> Sum {
        Sum {
            terms: smallvec::smallvec![(unit, 1)],
            constant: 0,
        }
    }

    /// The terms may be in any order, and their literals of either sign or constant.
    pub fn new(terms: impl IntoIterator<Item = (Unit, i128)>, mut constant: i128) -> Encoded<Sum> {
        let mut all: SmallVec<[(Unit, i128); 4]> = SmallVec::new();
        for (unit, factor) in terms {
            match unit {
                Unit::Lit(Lit::TRUE) => constant += factor,
                Unit::Lit(Lit::FALSE) => {}
                Unit::Lit(lit) if !lit.is_positive() => {
                    constant += factor;
                    all.push((Unit::Lit(!lit), -factor));
                }
                _ => all.push((unit, factor)),
            }
        }
        all.sort_by_key(|&(unit, _)| unit);
        let mut terms = SmallVec::new();
        for run in all.chunk_by(|a, b| a.0 == b.0) {
            let factor = fitting(run.iter().map(|&(_, factor)| factor).sum())?;
            terms.extend((factor != 0).then_some((run[0].0, factor)));
        }
        let constant = fitting(constant)?;
        Ok(Sum { terms, constant })
    }

    pub fn weighted(lits: impl IntoIterator<Item = (Lit, i64)>) -> Encoded<Sum> {
        let term = |(lit, weight): (Lit, i64)| (Unit::Lit(lit), weight.into());
        Sum::new(lits.into_iter().map(term), 0)
    }

    /// The sum of multiples of sums.
    pub fn combine<'s>(parts: impl IntoIterator<Item = (i64, &'s Sum)> + Clone) -> Encoded<Sum> {
        let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
        let mut constant = 0;
        for (factor, sum) in parts.clone() {
            constant += i128::from(fitting(times(factor, sum.constant))?);
            (sum.terms.iter()).try_for_each(|&(_, own)| fitting(times(factor, own)).map(drop))?;
        }
        let terms = parts.into_iter().flat_map(|(factor, sum)| {
            (sum.terms.iter()).map(move |&(unit, own)| (unit, times(factor, own)))
        });
        Sum::new(terms, constant)
    }

    pub fn minus(&self, other: &Sum) -> Encoded<Sum> {
        Sum::combine([(1, self), (-1, other)])
    }

    pub fn times(&self, factor: i64) -> Encoded<Sum> {
        Sum::combine([(factor, self)])
    }

    pub fn shifted(&self, offset: i64) -> Encoded<Sum> {
        let constant = fitting(i128::from(self.constant) + i128::from(offset))?;
        let terms = self.terms.clone();
        Ok(Sum { terms, constant })
    }

    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }
}
