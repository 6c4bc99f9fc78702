//! Integers: ladders, their values one by one, and wide ranges as digits.

use super::gates::Circuit;
use super::sink::Sink;
use super::sum::{Sum, Unit, fitting};
use crate::finite::halt::{Encoded, Halt};
use crate::finite::params::{MAX_LADDER, MAX_LEADING_DIGIT, MAX_TABLED_SUM, MAX_VALUES, RADIX};
use crate::finite::sat::{LadderId, Lit};
use rustc_hash::FxHashMap;

/// Values in order, with literals of which exactly one is true.
pub type Values = Vec<(i64, Lit)>;

#[derive(Default)]
pub struct Integers {
    /// For a ladder, the literals that say which value it has.
    rungs: FxHashMap<LadderId, Vec<Lit>>,
    ladders: FxHashMap<Values, LadderId>,
    /// The ladders that stand for sums.
    totals: FxHashMap<Sum, Sum>,
}

impl Circuit {
    fn ladder(&mut self, values: Vec<i64>, primary: bool) -> Encoded<Sum> {
        if let [only] = values[..] {
            return Sum::constant(only);
        }
        let steps: Vec<Lit> = (1..values.len())
            .map(|_| self.solver.variable(primary))
            .collect();
        (steps.windows(2)).for_each(|two| self.solver.add_clause(&[two[0], !two[1]]));
        Ok(Sum::of(Unit::Ladder(self.solver.add_ladder(values, steps))))
    }

    /// A new integer within limits that have one.
    pub fn integer(&mut self, [low, high]: [i64; 2], primary: bool) -> Encoded<Sum> {
        let span = fitting(i128::from(fitting(high.into())?) - i128::from(fitting(low.into())?))?;
        if span < MAX_LADDER {
            return self.ladder((low..=high).collect(), primary);
        }
        let mut worth = 1;
        while span / worth > MAX_LEADING_DIGIT {
            worth *= RADIX;
        }
        let mut digits = vec![(worth, self.ladder((0..=span / worth).collect(), primary)?)];
        while worth > 1 {
            worth /= RADIX;
            digits.push((worth, self.ladder((0..RADIX).collect(), primary)?));
        }
        let offset = Sum::combine(digits.iter().map(|(worth, digit)| (*worth, digit)))?;
        self.state_at_most_zero(&mut Sink::default(), &offset.shifted(-span)?)?;
        offset.shifted(low)
    }

    /// The integer that has these values.
    pub fn integer_of(&mut self, values: Values) -> Encoded<Sum> {
        values
            .iter()
            .try_for_each(|&(value, _)| fitting(value.into()).map(drop))?;
        match values[..] {
            [(only, _)] => return Sum::constant(only),
            [(low, _), (high, lit)] => return Sum::weighted([(lit, high - low)])?.shifted(low),
            _ => {}
        }
        if let Some(&id) = self.integers.ladders.get(&values) {
            return Ok(Sum::of(Unit::Ladder(id)));
        }
        let (numbers, rungs): (Vec<i64>, Vec<Lit>) = values.iter().copied().unzip();
        let mut steps = vec![!rungs[0]];
        steps.extend((3..rungs.len()).map(|_| self.solver.variable(false)));
        steps.push(rungs[rungs.len() - 1]);
        for (two, &rung) in steps.windows(2).zip(&rungs[1..]) {
            let (reached, passed) = (two[0], two[1]);
            self.solver.add_clause(&[reached, !passed]);
            self.solver.add_clause(&[!rung, reached]);
            self.solver.add_clause(&[!rung, !passed]);
            self.solver.add_clause(&[rung, !reached, passed]);
        }
        let id = self.solver.add_ladder(numbers, steps);
        self.integers.rungs.insert(id, rungs);
        self.integers.ladders.insert(values, id);
        Ok(Sum::of(Unit::Ladder(id)))
    }

    /// The values that a unit may have, and the literals that say it is at least the second, and so on.
    pub fn steps<'c>(&'c self, unit: &'c Unit) -> (&'c [i64], &'c [Lit]) {
        match unit {
            Unit::Lit(lit) => (&[0, 1], std::slice::from_ref(lit)),
            Unit::Ladder(id) => self.solver.ladder(*id),
        }
    }

    /// Its least and greatest value, as far as its units tell.
    pub fn range(&self, sum: &Sum) -> Encoded<[i64; 2]> {
        let (mut range, mut magnitude) = ([i128::from(sum.constant); 2], 0);
        for (unit, factor) in &sum.terms {
            let (values, _) = self.steps(unit);
            let ends = [values[0], values[values.len() - 1]]
                .map(|end| i128::from(end) * i128::from(*factor));
            magnitude = fitting(i128::from(magnitude) + ends[0].abs().max(ends[1].abs()))?;
            range = [
                range[0] + ends[0].min(ends[1]),
                range[1] + ends[0].max(ends[1]),
            ];
        }
        Ok([fitting(range[0])?, fitting(range[1])?])
    }

    /// At least as many as the values that it may have.
    pub fn width(&self, sum: &Sum) -> u64 {
        let span = self
            .range(sum)
            .map_or(u64::MAX, |[low, high]| high.abs_diff(low) + 1);
        span.min(self.combinations(sum))
    }

    fn combinations(&self, sum: &Sum) -> u64 {
        let counts = sum
            .terms
            .iter()
            .map(|(unit, _)| self.steps(unit).0.len() as u64);
        counts.fold(1, u64::saturating_mul)
    }

    fn rungs(&mut self, unit: Unit) -> Vec<Lit> {
        let id = match unit {
            Unit::Lit(lit) => return vec![!lit, lit],
            Unit::Ladder(id) => id,
        };
        if let Some(rungs) = self.integers.rungs.get(&id) {
            return rungs.clone();
        }
        let (values, steps) = self.solver.ladder(id);
        let (values, steps) = (
            values.to_vec(),
            [&[Lit::TRUE], steps, &[Lit::FALSE]].concat(),
        );
        let rungs: Vec<Lit> = steps
            .windows(2)
            .map(|two| self.and([two[0], !two[1]]))
            .collect();
        self.solver.add_clause(&rungs);
        (self.integers.ladders).insert(values.into_iter().zip(rungs.clone()).collect(), id);
        self.integers.rungs.insert(id, rungs.clone());
        rungs
    }

    pub fn values(&mut self, sum: &Sum) -> Encoded<Values> {
        self.range(sum)?;
        let (unit, factor) = match sum.terms[..] {
            [] => return Ok(vec![(sum.constant, Lit::TRUE)]),
            [term] => term,
            _ => {
                let total = self.total(sum)?;
                return self.values(&total);
            }
        };
        let rungs = self.rungs(unit);
        let values = self
            .steps(&unit)
            .0
            .iter()
            .map(|value| factor * value + sum.constant);
        let mut values: Values = values.zip(rungs).collect();
        values.sort_unstable();
        Ok(values)
    }

    /// The same integer in one ladder.
    fn total(&mut self, sum: &Sum) -> Encoded<Sum> {
        let key = sum.shifted(-sum.constant)?;
        if let Some(total) = self.integers.totals.get(&key) {
            return total.shifted(sum.constant);
        } else if self.width(&key) > MAX_VALUES {
            return Err(Halt::Unbounded);
        }
        let [low, high] = self.range(&key)?;
        let values = match self.combinations(&key) <= MAX_TABLED_SUM.max(self.width(&key)) {
            true => self.reachable(&key),
            false => (low..=high).collect(),
        };
        let total = self.ladder(values, false)?;
        self.state_zero(&mut Sink::default(), &key.minus(&total)?)?;
        self.integers.totals.insert(key, total.clone());
        total.shifted(sum.constant)
    }

    fn reachable(&self, sum: &Sum) -> Vec<i64> {
        sum.terms
            .iter()
            .fold(vec![sum.constant], |totals, (unit, factor)| {
                let values = self.steps(unit).0.iter();
                let next =
                    values.flat_map(|value| totals.iter().map(move |total| total + factor * value));
                let mut next: Vec<i64> = next.collect();
                next.sort_unstable();
                next.dedup();
                next
            })
    }

    /// The sum whose literal is true, of cases that have exactly one such.
    pub fn select(&mut self, cases: &[(Lit, Sum)]) -> Encoded<Sum> {
        let mut range = [i64::MAX, i64::MIN];
        for (lit, sum) in cases {
            if self.solver.settled(*lit) == Lit::TRUE {
                return Ok(sum.clone());
            }
            let [low, high] = self.range(sum)?;
            range = [range[0].min(low), range[1].max(high)];
        }
        let selected = self.integer(range, false)?;
        for (lit, sum) in cases {
            let difference = selected.minus(sum)?;
            Sink::default().unless(&[!*lit], |sink| self.state_zero(sink, &difference))?;
        }
        Ok(selected)
    }

    /// The value in the model just found.
    pub fn value(&self, sum: &Sum) -> i128 {
        let term = |(unit, factor): &(Unit, i64)| {
            let (values, steps) = self.steps(unit);
            i128::from(*factor)
                * i128::from(values[steps.partition_point(|&step| self.solver.is_true(step))])
        };
        sum.terms.iter().map(term).sum::<i128>() + i128::from(sum.constant)
    }
}
