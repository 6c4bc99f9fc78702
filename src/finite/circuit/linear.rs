//! Linear constraints. They wait until the clauses have shown which literals are the same, and then
//! go to the solver in the simplest form that they have.

use super::equivalences::representatives;
use super::gates::Circuit;
use super::sink::Sink;
use super::sum::{Sum, Unit};
use crate::finite::halt::Encoded;
use crate::finite::params::MAX_TABLED_SUM;
use crate::finite::sat::{Inequality, Lit};
use dashu_int::ops::Gcd;
use rustc_hash::FxHashMap;

/// If the guard holds, the sum is zero or, unless `exact`, below.
struct Waiting {
    guard: Lit,
    sum: Sum,
    exact: bool,
}

#[derive(Default)]
pub struct Linears {
    waiting: Vec<Waiting>,
    /// The literals that say a sum is at most zero.
    tests: FxHashMap<Sum, Lit>,
    /// By variable: a literal that has its value in every model.
    representatives: Vec<Lit>,
}

/// The sum with its factors divided by their common divisor, and whether the constant was divisible.
/// It is at most zero just when the sum is.
fn reduced(mut sum: Sum) -> (Sum, bool) {
    let factors = sum.terms.iter().map(|(_, factor)| factor.unsigned_abs());
    let divisor = factors.reduce(|a, b| a.gcd(b)).unwrap_or(1) as i64;
    sum.terms
        .iter_mut()
        .for_each(|(_, factor)| *factor /= divisor);
    let divisible = sum.constant % divisor == 0;
    sum.constant = -(-sum.constant).div_euclid(divisor);
    (sum, divisible)
}

impl Circuit {
    /// The truth of `sum =< 0`, if that takes no new literal.
    fn plain_test(&self, sum: &Sum) -> Encoded<Option<Lit>> {
        let [low, high] = self.range(sum)?;
        Ok(match &sum.terms[..] {
            _ if high <= 0 || low > 0 => Some((high <= 0).into()),
            [(unit, factor)] => {
                let (values, steps) = self.steps(unit);
                let rising = *factor > 0;
                let first =
                    values.partition_point(|value| (factor * value + sum.constant <= 0) == rising);
                Some(steps[first - 1].signed(!rising))
            }
            _ => None,
        })
    }

    pub fn at_most_zero(&mut self, sum: &Sum) -> Encoded<Lit> {
        if let Some(lit) = self.plain_test(sum)? {
            return Ok(lit);
        }
        let (sum, _) = reduced(sum.clone());
        let opposite = sum.times(-1)?.shifted(1)?;
        if sum.terms[0].1 < 0 {
            return Ok(!self.at_most_zero(&opposite)?);
        } else if let Some(&lit) = self.linears.tests.get(&sum) {
            return Ok(lit);
        }
        let (test, exact) = (self.solver.variable(false), false);
        self.linears.tests.insert(sum.clone(), test);
        let both =
            [(test, sum), (!test, opposite)].map(|(guard, sum)| Waiting { guard, sum, exact });
        self.linears.waiting.extend(both);
        Ok(test)
    }

    pub fn is_zero(&mut self, sum: &Sum) -> Encoded<Lit> {
        if !reduced(sum.clone()).1 {
            return Ok(Lit::FALSE);
        } else if let Some(pairs) = self.matched_values(sum)? {
            return Ok(self.agreement(pairs));
        } else if sum.terms.len() == 1 && self.width(sum) <= MAX_TABLED_SUM {
            let zero = self.values(sum)?.into_iter().find(|&(value, _)| value == 0);
            return Ok(zero.map_or(Lit::FALSE, |(_, lit)| lit));
        }
        let sides = [self.at_most_zero(sum)?, self.at_most_zero(&sum.times(-1)?)?];
        Ok(self.and(sides))
    }

    /// For a sum of two small terms: the values of each that cancel, with `FALSE` for one that is missing.
    fn matched_values(&mut self, sum: &Sum) -> Encoded<Option<Vec<[Lit; 2]>>> {
        let [(left, a), (right, b)] = sum.terms[..] else {
            return Ok(None);
        };
        let sides = [
            Sum::of(left).times(a)?.shifted(sum.constant)?,
            Sum::of(right).times(-b)?,
        ];
        if sides.iter().any(|side| self.width(side) > MAX_TABLED_SUM) {
            return Ok(None);
        }
        let mut pairs = std::collections::BTreeMap::new();
        for (at, side) in sides.iter().enumerate() {
            for (value, lit) in self.values(side)? {
                pairs.entry(value).or_insert([Lit::FALSE; 2])[at] = lit;
            }
        }
        Ok(Some(pairs.into_values().collect()))
    }

    fn wait(&mut self, sink: &Sink, sum: &Sum, exact: bool) -> Encoded<()> {
        self.range(sum)?;
        let (guard, sum) = (!self.or(sink.unless.iter().copied()), sum.clone());
        self.linears.waiting.push(Waiting { guard, sum, exact });
        Ok(())
    }

    pub fn imply_at_most_zero(&mut self, guard: Lit, sum: &Sum) -> Encoded<()> {
        Sink::default().unless(&[!guard], |sink| self.state_at_most_zero(sink, sum))
    }

    pub fn state_at_most_zero(&mut self, sink: &mut Sink, sum: &Sum) -> Encoded<()> {
        if sink.gathered.is_none() && self.plain_test(sum)?.is_none() {
            return self.wait(sink, sum, false);
        }
        let test = self.at_most_zero(sum)?;
        self.state(sink, &[test]);
        Ok(())
    }

    pub fn state_zero(&mut self, sink: &mut Sink, sum: &Sum) -> Encoded<()> {
        if sink.gathered.is_some() || sum.terms.len() <= 1 {
            let test = self.is_zero(sum)?;
            self.state(sink, &[test]);
            return Ok(());
        } else if let Some(pairs) = self.matched_values(sum)? {
            pairs.iter().for_each(|&[a, b]| self.state_same(sink, a, b));
            return Ok(());
        } else if sink.is_unconditional() && sum.terms.len() == 3 {
            self.tabulate(sum)?;
        }
        self.wait(sink, sum, true)
    }

    /// Has any two of three small terms give the third its value, which bounds alone do not.
    fn tabulate(&mut self, sum: &Sum) -> Encoded<()> {
        let mut terms = Vec::new();
        for &(unit, factor) in &sum.terms {
            terms.push(Sum::of(unit).times(factor)?);
        }
        let mut widths: Vec<u64> = terms.iter().map(|term| self.width(term)).collect();
        widths.sort_unstable();
        if widths[0] <= 2 || widths[1] * widths[2] > MAX_TABLED_SUM {
            return Ok(());
        }
        let values = terms
            .iter()
            .map(|term| self.values(term))
            .collect::<Encoded<Vec<_>>>()?;
        for [first, second, third] in
            [[0, 1, 2], [0, 2, 1], [1, 2, 0]].map(|at| at.map(|at| &values[at]))
        {
            for (&(x, a), &(y, b)) in first
                .iter()
                .flat_map(|x| second.iter().map(move |y| (x, y)))
            {
                let found =
                    third.binary_search_by_key(&-(sum.constant + x + y), |&(value, _)| value);
                self.solver
                    .add_clause(&[!a, !b, found.map_or(Lit::FALSE, |at| third[at].1)]);
            }
        }
        Ok(())
    }

    pub fn state_nonzero(&mut self, sink: &mut Sink, sum: &Sum) -> Encoded<()> {
        if sink.gathered.is_none()
            && let Some(pairs) = self.matched_values(sum)?
        {
            pairs.iter().for_each(|&[a, b]| self.state(sink, &[!a, !b]));
        } else {
            let test = self.is_zero(sum)?;
            self.state(sink, &[!test]);
        }
        Ok(())
    }

    /// Finds the literals that are the same, for the constraints that wait and all later ones.
    pub fn find_equivalences(&mut self) {
        if !self.linears.waiting.is_empty() {
            self.linears.representatives = representatives(&self.solver);
        }
    }

    fn simplified(&self, sum: &Sum) -> Encoded<Sum> {
        let simpler = |&(unit, factor): &(Unit, i64)| match unit {
            Unit::Lit(lit) => {
                let same = self.linears.representatives.get(lit.variable());
                (
                    Unit::Lit(self.solver.settled(*same.unwrap_or(&lit))),
                    factor.into(),
                )
            }
            Unit::Ladder(_) => (unit, factor.into()),
        };
        Sum::new(sum.terms.iter().map(simpler), sum.constant.into())
    }

    /// Gives the solver the next constraint that waits; false if there is none.
    pub fn flush_one(&mut self) -> bool {
        let Some(Waiting { guard, sum, exact }) = self.linears.waiting.pop() else {
            return false;
        };
        let (sum, divisible) = reduced(self.simplified(&sum).unwrap_or(sum));
        if exact && !divisible {
            self.solver.add_clause(&[!guard]);
            return true;
        }
        for sign in [1, -1].into_iter().take(1 + usize::from(exact)) {
            self.add_inequality(guard, &sum, sign);
        }
        true
    }

    fn add_inequality(&mut self, guard: Lit, sum: &Sum, sign: i64) {
        let (mut lits, mut ladders, mut bound) = (Vec::new(), Vec::new(), -sign * sum.constant);
        for &(unit, factor) in &sum.terms {
            match (unit, sign * factor) {
                (Unit::Ladder(id), factor) => ladders.push((factor, id)),
                (Unit::Lit(lit), factor) => {
                    lits.push((factor.abs(), lit.signed(factor > 0)));
                    bound -= factor.min(0);
                }
            }
        }
        let guard = self.solver.settled(guard);
        let total: i64 = lits.iter().map(|&(weight, _)| weight).sum();
        let lightest = lits.iter().map(|&(weight, _)| weight).min().unwrap_or(0);
        let bare = || lits.iter().map(|&(_, lit)| lit);
        if guard == Lit::FALSE || (ladders.is_empty() && total <= bound) {
        } else if ladders.is_empty() && (0..=bound).contains(&(total - lightest)) {
            let clause: Vec<Lit> = bare().chain([guard]).map(|lit| !lit).collect();
            self.solver.add_clause(&clause);
        } else if ladders.is_empty()
            && guard == Lit::TRUE
            && bound == 1
            && total == lits.len() as i64
        {
            self.solver.add_at_most_one(&bare().collect::<Vec<_>>());
        } else {
            self.solver.add_inequality(Inequality {
                guard,
                lits,
                ladders,
                bound,
            });
        }
    }
}
