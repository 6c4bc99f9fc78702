//! Constraints in normal form: ranges on variables and on distinct, primitive linear forms.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::int::Int;
use super::reason::Reason;
use super::{Constraint, Pulse, Relation, Step, Stop};

/// A linear form: sorted by variable, with no repeat and no zero coefficient.
pub type Terms = Vec<(usize, Int)>;

/// Makes a linear form of any list of terms.
pub fn collect_terms(mut terms: Terms) -> Terms {
    terms.sort_unstable_by_key(|term| term.0);
    terms.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        if same {
            kept.1 = &kept.1 + &next.1;
        }
        same
    });
    terms.retain(|term| !term.1.is_zero());
    terms
}

pub fn position(terms: &Terms, variable: usize) -> Option<usize> {
    terms.binary_search_by_key(&variable, |term| term.0).ok()
}

pub fn evaluate(terms: &Terms, values: &[Int]) -> Int {
    terms.iter().fold(Int::ZERO, |sum, (variable, factor)| {
        &sum + &(factor * &values[*variable])
    })
}

/// The greatest common divisor of `start` and the coefficients.
pub fn common_divisor(terms: &Terms, start: Int) -> Int {
    let mut divisor = start;
    for (_, factor) in terms {
        divisor = divisor.gcd(factor);
        if divisor.is_unit() {
            break;
        }
    }
    divisor
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub fn opposite(self) -> Self {
        match self {
            Self::Lower => Self::Upper,
            Self::Upper => Self::Lower,
        }
    }

    /// The side of `x` that bounds `factor * x` on this side.
    pub fn through(self, factor: &Int) -> Self {
        if factor.is_negative() {
            self.opposite()
        } else {
            self
        }
    }

    /// Does `value` break `limit`, taken as a bound on this side?
    pub fn exceeds(self, value: &Int, limit: &Int) -> bool {
        match self {
            Self::Lower => value < limit,
            Self::Upper => value > limit,
        }
    }

    /// Moves a bound on this side inwards.
    pub fn inwards(self, limit: &Int, distance: &Int) -> Int {
        match self {
            Self::Lower => limit + distance,
            Self::Upper => limit - distance,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Bound {
    pub value: Int,
    pub reason: Reason,
}

#[derive(Clone, Debug, Default)]
pub struct Range {
    pub lower: Option<Bound>,
    pub upper: Option<Bound>,
}

impl Range {
    pub fn bound(&self, side: Side) -> Option<&Bound> {
        match side {
            Side::Lower => self.lower.as_ref(),
            Side::Upper => self.upper.as_ref(),
        }
    }

    pub fn bounds_mut(&mut self) -> impl Iterator<Item = &mut Bound> {
        self.lower.iter_mut().chain(&mut self.upper)
    }

    pub fn width(&self) -> Option<Int> {
        Some(&self.upper.as_ref()?.value - &self.lower.as_ref()?.value)
    }

    pub fn is_point(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(a), Some(b)) if a.value == b.value)
    }

    /// The bound that `value` breaks, if any.
    pub fn broken_by(&self, value: &Int) -> Option<&Bound> {
        let broken = |side: Side| self.bound(side).filter(|b| side.exceeds(value, &b.value));
        broken(Side::Lower).or_else(|| broken(Side::Upper))
    }

    /// The member nearest to `value`.
    pub fn clamp(&self, value: &Int) -> Int {
        self.broken_by(value)
            .map_or(value, |bound| &bound.value)
            .clone()
    }

    /// Adds a bound; it is a conflict if that leaves the range empty.
    pub fn tighten(&mut self, side: Side, bound: Bound) -> Step<()> {
        let (same, other) = match side {
            Side::Lower => (&mut self.lower, &self.upper),
            Side::Upper => (&mut self.upper, &self.lower),
        };
        if let Some(other) = other
            && side.exceeds(&other.value, &bound.value)
        {
            return Err(Stop::Conflict(vec![other.reason, bound.reason]));
        }
        if same
            .as_ref()
            .is_none_or(|old| side.exceeds(&old.value, &bound.value))
        {
            *same = Some(bound);
        }
        Ok(())
    }

    fn intersect(&mut self, other: Self) -> Step<()> {
        if let Some(bound) = other.lower {
            self.tighten(Side::Lower, bound)?;
        }
        other
            .upper
            .map_or(Ok(()), |bound| self.tighten(Side::Upper, bound))
    }
}

/// A linear form that must lie in a range.
#[derive(Clone, Debug)]
pub struct Row {
    pub terms: Terms,
    pub range: Range,
}

impl Row {
    pub fn from_constraint((reason, constraint): (Reason, &Constraint)) -> Self {
        let terms = constraint
            .terms
            .iter()
            .map(|(x, factor)| (*x, Int::from_big(factor)));
        let bound = Bound {
            value: Int::from_big(&constraint.bound),
            reason,
        };
        let lower = (constraint.relation == Relation::Equal).then(|| bound.clone());
        Self {
            terms: collect_terms(terms.collect()),
            range: Range {
                lower,
                upper: Some(bound),
            },
        }
    }

    /// Makes the coefficients coprime and the first positive, and rounds the bounds inwards.
    pub fn normalise(&mut self) -> Step<()> {
        let Self { terms, range } = self;
        let Some((_, first)) = terms.first() else {
            let broken = range.broken_by(&Int::ZERO);
            return broken.map_or(Ok(()), |bound| Err(Stop::Conflict(vec![bound.reason])));
        };
        if first.is_negative() {
            terms.iter_mut().for_each(|term| term.1 = -&term.1);
            range
                .bounds_mut()
                .for_each(|bound| bound.value = -&bound.value);
            std::mem::swap(&mut range.lower, &mut range.upper);
        }
        let divisor = common_divisor(terms, Int::ZERO);
        if divisor.is_unit() {
            return Ok(());
        }
        terms
            .iter_mut()
            .for_each(|term| term.1 = term.1.div_floor(&divisor));
        if let Some(lower) = &mut range.lower {
            lower.value = lower.value.div_ceil(&divisor);
        }
        range
            .upper
            .take()
            .map_or(Ok(()), |Bound { value, reason }| {
                range.tighten(
                    Side::Upper,
                    Bound {
                        value: value.div_floor(&divisor),
                        reason,
                    },
                )
            })
    }
}

/// Form `i` is known as the slack variable `variables + i`, which indexes `ranges` too.
#[derive(Clone)]
pub struct System {
    pub variables: usize,
    pub forms: Vec<Terms>,
    pub ranges: Vec<Range>,
}

impl System {
    pub fn new(
        variables: usize,
        rows: impl ExactSizeIterator<Item = Row>,
        pulse: &mut Pulse,
    ) -> Step<Self> {
        let mut forms: Vec<Terms> = Vec::with_capacity(rows.len());
        let mut ranges = Vec::with_capacity(variables + rows.len());
        ranges.resize_with(variables, Range::default);
        let mut by_hash = FxHashMap::with_capacity_and_hasher(rows.len(), FxBuildHasher);
        for mut row in rows {
            pulse.spend(row.terms.len())?;
            row.normalise()?;
            match row.terms[..] {
                [] => {}
                [(variable, _)] => ranges[..variables][variable].intersect(row.range)?,
                _ => {
                    // A collision only misses a chance to share a slack variable.
                    let hash = FxBuildHasher.hash_one(&row.terms);
                    let twin = *by_hash.entry(hash).or_insert(forms.len());
                    if forms.get(twin) == Some(&row.terms) {
                        ranges[variables + twin].intersect(row.range)?;
                    } else {
                        forms.push(row.terms);
                        ranges.push(row.range);
                    }
                }
            }
        }
        Ok(Self {
            variables,
            forms,
            ranges,
        })
    }

    pub fn into_rows(self) -> Vec<Row> {
        let units = (0..self.variables).map(|variable| vec![(variable, Int::ONE)]);
        (units.chain(self.forms).zip(self.ranges))
            .filter(|(_, range)| range.lower.is_some() || range.upper.is_some())
            .map(|(terms, range)| Row { terms, range })
            .collect()
    }
}
