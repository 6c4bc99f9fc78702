//! Interval arithmetic. A limit that does not fit is dropped, which only widens the range.

use crate::term::Term;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Range {
    pub low: Option<i64>,
    pub high: Option<i64>,
}

impl Range {
    pub const ALL: Range = Range {
        low: None,
        high: None,
    };

    pub fn between(low: i64, high: i64) -> Range {
        Range {
            low: Some(low),
            high: Some(high),
        }
    }

    pub fn from(low: Option<i64>) -> Range {
        Range { low, high: None }
    }

    pub fn up_to(high: Option<i64>) -> Range {
        Range { low: None, high }
    }

    /// Of terms in order, if there are some and all are integers.
    pub fn around(values: &[Term]) -> Option<Range> {
        let small = |value: &Term| match value {
            Term::Int(small) => Some(*small),
            _ => None,
        };
        let (low, high) = (small(values.first()?), small(values.last()?));
        values
            .iter()
            .all(Term::is_integer)
            .then_some(Range { low, high })
    }

    pub fn limits(self) -> Option<[i64; 2]> {
        Some([self.low?, self.high?])
    }

    pub fn is_empty(self) -> bool {
        self.limits().is_some_and(|[low, high]| low > high)
    }

    pub fn contains(self, value: &Term) -> bool {
        value.is_integer()
            && self.low.is_none_or(|low| Term::Int(low) <= *value)
            && self.high.is_none_or(|high| *value <= Term::Int(high))
    }

    pub fn meet(self, other: Range) -> Range {
        Range {
            low: self.low.max(other.low),
            high: self.high.into_iter().chain(other.high).min(),
        }
    }

    pub fn hull(self, other: Range) -> Range {
        Range {
            low: self.low.min(other.low),
            high: self.high.zip(other.high).map(|(a, b)| a.max(b)),
        }
    }

    pub fn negated(self) -> Range {
        Range {
            low: self.high.and_then(i64::checked_neg),
            high: self.low.and_then(i64::checked_neg),
        }
    }

    pub fn plus(self, other: Range) -> Range {
        let add = |a: Option<i64>, b: Option<i64>| a?.checked_add(b?);
        Range {
            low: add(self.low, other.low),
            high: add(self.high, other.high),
        }
    }

    pub fn minus(self, other: Range) -> Range {
        self.plus(other.negated())
    }

    fn as_constant(self) -> Option<i64> {
        self.low.filter(|_| self.low == self.high)
    }

    fn is_natural(self) -> bool {
        self.low >= Some(0)
    }

    /// The greatest absolute value.
    fn reach(self) -> Option<i64> {
        let [low, high] = self.limits()?;
        Some(low.checked_abs()?.max(high.checked_abs()?))
    }

    fn within(reach: Option<i64>) -> Range {
        reach.map_or(Range::ALL, |reach| Range::between(-reach, reach))
    }

    fn times(self, other: Range) -> Range {
        let scaled = |range: Range, factor: i64| {
            let [low, high] = [range.low, range.high].map(|limit| limit?.checked_mul(factor));
            match factor.signum() {
                0 => Range::between(0, 0),
                1 => Range { low, high },
                _ => Range {
                    low: high,
                    high: low,
                },
            }
        };
        match (self.limits(), other.limits()) {
            (Some([low, high]), _) => scaled(other, low).hull(scaled(other, high)),
            (_, Some([low, high])) => scaled(self, low).hull(scaled(self, high)),
            _ => Range::from((self.is_natural() && other.is_natural()).then_some(0)),
        }
    }

    /// The integers that `factor` multiplies into this range.
    pub fn divided(self, factor: Range) -> Range {
        match factor.as_constant() {
            Some(factor @ 1..) => Range {
                low: self
                    .low
                    .map(|low| low.div_euclid(factor) + i64::from(low % factor != 0)),
                high: self.high.map(|high| high.div_euclid(factor)),
            },
            Some(factor) if (-i64::MAX..0).contains(&factor) => {
                self.negated().divided(Range::between(-factor, -factor))
            }
            _ if factor.contains(&Term::Int(0)) && self.contains(&Term::Int(0)) => Range::ALL,
            _ => Range::within(self.reach()),
        }
    }

    /// The values of a function on these operands, if they are sure to be integers.
    pub fn apply(name: &str, operands: &[Range]) -> Option<Range> {
        let natural = Range::from(
            operands
                .iter()
                .all(|operand| operand.is_natural())
                .then_some(0),
        );
        Some(match (name, operands) {
            ("+", &[a]) => a,
            ("-", &[a]) => a.negated(),
            ("abs", &[a]) => Range {
                low: Some(0),
                high: a.reach(),
            },
            ("+", &[a, b]) => a.plus(b),
            ("-", &[a, b]) => a.minus(b),
            ("*", &[a, b]) => a.times(b),
            ("min", &[a, b]) => Range {
                low: a.hull(b).low,
                high: a.meet(b).high,
            },
            ("max", &[a, b]) => Range {
                low: a.meet(b).low,
                high: a.hull(b).high,
            },
            ("div" | "//", &[a, _]) => Range::within(a.reach()).meet(natural),
            ("mod", &[_, b]) => {
                Range::within(b.reach()).meet(Range::from(b.is_natural().then_some(0)))
            }
            ("rem", &[_, b]) => Range::within(b.reach()).meet(natural),
            ("**" | "^", &[a, b]) if b.is_natural() => {
                let reach = || a.reach()?.max(1).checked_pow(b.high?.try_into().ok()?);
                Range::within(reach()).meet(natural)
            }
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::{Budget, Standalone};
    use crate::logic::arithmetic;

    #[test]
    fn ranges_hold_every_value() {
        let limits = [None, Some(-3), Some(-1), Some(0), Some(2)];
        let ranges: Vec<Range> = (limits
            .iter()
            .flat_map(|&low| limits.map(|high| Range { low, high })))
        .filter(|range| !range.is_empty())
        .collect();
        let members = |range: Range| (-7..=7).filter(move |&n| range.contains(&Term::Int(n)));
        let budget = Budget::new(&Standalone, None);
        for (&a, &b) in ranges
            .iter()
            .flat_map(|a| ranges.iter().map(move |b| (a, b)))
        {
            for (x, y) in members(a).flat_map(|x| members(b).map(move |y| (x, y))) {
                for name in ["+", "-", "*", "min", "max", "div", "//", "mod", "rem"] {
                    let call = Term::app(name, [x, y].map(Term::Int));
                    let range = Range::apply(name, &[a, b]).unwrap();
                    assert!(
                        arithmetic::evaluate(&call, &budget)
                            .ok()
                            .is_none_or(|value| range.contains(&value)),
                        "{call}"
                    );
                }
            }
            for (x, y) in members(Range::ALL).flat_map(|x| members(b).map(move |y| (x, y))) {
                assert!(
                    !a.contains(&Term::Int(x * y)) || a.divided(b).contains(&Term::Int(x)),
                    "{x} * {y}"
                );
            }
        }
    }
}
