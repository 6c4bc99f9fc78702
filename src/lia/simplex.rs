//! Feasibility over the rationals, by the bounded-variable simplex method of Dutertre and de Moura
//! ("A Fast Linear-Arithmetic Solver for DPLL(T)").
//!
//! Non-basic variables always have integer values within their ranges, and each equation has one
//! common denominator, so no fraction is ever stored.

use super::costs::Costs;
use super::int::Int;
use super::reason::Reason;
use super::system::{Bound, Range, Side, System, Terms, common_divisor, evaluate, position};
use super::{Pulse, Step, Stop};

/// `scale * basic = terms`, where the terms are non-basic and now sum to `total`; `scale > 0`.
struct Equation {
    basic: usize,
    scale: Int,
    terms: Terms,
    total: Int,
}

/// What the loops over all equations need to know of each, kept apart to stay in cache.
#[derive(Clone, Copy)]
struct Summary {
    /// Has the bit of each variable in the terms.
    filter: u64,
    /// The bound that the basic variable breaks.
    broken: Option<Side>,
}

fn bit(variable: usize) -> u64 {
    1 << (variable % 64)
}

fn filter(terms: &Terms) -> u64 {
    terms.iter().fold(0, |filter, term| filter | bit(term.0))
}

/// Proof that some bounds have no rational solution: `sum(factor * variable)` is zero by the
/// definition of the slack variables, yet its greatest value within those bounds is negative.
pub struct Certificate(pub Vec<(usize, Int)>);

impl Certificate {
    /// The bound that each variable contributes, with its factor and side.
    pub fn bounds<'a>(
        &'a self,
        ranges: &'a [Range],
    ) -> impl Iterator<Item = (usize, &'a Int, Side, &'a Bound)> {
        self.0.iter().map(|(variable, factor)| {
            let side = Side::Upper.through(factor);
            let bound = ranges[*variable]
                .bound(side)
                .expect("a blocked variable has a bound");
            (*variable, factor, side, bound)
        })
    }

    pub fn reasons(&self, ranges: &[Range]) -> Vec<Reason> {
        self.bounds(ranges)
            .map(|(.., bound)| bound.reason)
            .collect()
    }
}

pub struct Tableau {
    variables: usize,
    ranges: Vec<Range>,
    /// Meaningful for non-basic variables only.
    values: Vec<Int>,
    /// In how many equations' terms each variable occurs.
    uses: Vec<u32>,
    costs: Costs,
    equations: Vec<Equation>,
    summaries: Vec<Summary>,
    spare_terms: Terms,
}

impl Tableau {
    /// Starts with each variable as near to zero as its range allows.
    pub fn new(
        System {
            variables,
            forms,
            ranges,
        }: System,
    ) -> Self {
        let values: Vec<Int> = ranges.iter().map(|range| range.clamp(&Int::ZERO)).collect();
        let costs = Costs::new(&ranges, &values[..variables]);
        let mut uses = vec![0; ranges.len()];
        let mut equations = Vec::with_capacity(forms.len());
        let mut summaries = Vec::with_capacity(forms.len());
        for (basic, terms) in (variables..).zip(forms) {
            terms.iter().for_each(|term| uses[term.0] += 1);
            let total = evaluate(&terms, &values);
            let equation = Equation {
                basic,
                scale: Int::ONE,
                terms,
                total,
            };
            summaries.push(equation.summary(&ranges));
            equations.push(equation);
        }
        Self {
            variables,
            ranges,
            values,
            uses,
            costs,
            equations,
            summaries,
            spare_terms: Vec::new(),
        }
    }

    pub fn ranges(&self) -> &[Range] {
        &self.ranges
    }

    /// Replaces a variable's range by another that is not empty.
    pub fn set_range(&mut self, variable: usize, range: Range) {
        self.ranges[variable] = range;
        if let Some(row) = self
            .equations
            .iter()
            .position(|equation| equation.basic == variable)
        {
            self.summaries[row].broken = self.equations[row].broken(&self.ranges);
            return;
        }
        let value = self.ranges[variable].clamp(&self.values[variable]);
        let change = &value - &self.values[variable];
        if change.is_zero() {
            return;
        }
        self.values[variable] = value;
        for (equation, summary) in self.equations.iter_mut().zip(&mut self.summaries) {
            if let Some(place) = position(&equation.terms, variable) {
                equation.total = &equation.total + &(&equation.terms[place].1 * &change);
                summary.broken = equation.broken(&self.ranges);
            }
        }
    }

    /// The first problem variable whose value is no integer, with that value rounded down.
    pub fn fractional(&self) -> Option<(usize, Int)> {
        (self.equations.iter())
            .filter(|e| e.basic < self.variables && !e.scale.is_unit())
            .filter_map(|e| {
                let floor = e.total.div_floor(&e.scale);
                (&floor * &e.scale != e.total).then_some((e.basic, floor))
            })
            .min_by_key(|found| found.0)
    }

    /// The problem variables' values, each rounded to the nearest integer.
    pub fn rounded(&self) -> Vec<Int> {
        let mut model = self.values[..self.variables].to_vec();
        for equation in self.equations.iter().filter(|e| e.basic < self.variables) {
            model[equation.basic] = equation.total.div_nearest(&equation.scale);
        }
        model
    }

    /// Brings every variable within its range; it is a conflict if that cannot be done.
    pub fn satisfy(&mut self, pulse: &mut Pulse) -> Step<()> {
        let refutation = self.refute(pulse)?;
        refutation.map_or(Ok(()), |proof| {
            Err(Stop::Conflict(proof.reasons(&self.ranges)))
        })
    }

    /// Brings every variable within its range, or proves that impossible.
    pub fn refute(&mut self, pulse: &mut Pulse) -> Step<Option<Certificate>> {
        // Free choices may cycle. Bland's rule, the least variable first, is slow but cannot.
        let mut free_choices = 32 + 4 * self.ranges.len();
        loop {
            let bland = free_choices == 0;
            free_choices = free_choices.saturating_sub(1);
            let Some((row, side)) = self.leaving(bland) else {
                return Ok(None);
            };
            let Some(place) = self.entering(row, side, bland) else {
                return Ok(Some(self.equations[row].certificate(side)));
            };
            pulse.check()?;
            self.pivot(row, place, side, pulse)?;
        }
    }

    fn leaving(&self, bland: bool) -> Option<(usize, Side)> {
        (self.summaries.iter().enumerate())
            .filter_map(|(row, summary)| Some((row, summary.broken?)))
            .min_by_key(|&(row, _)| {
                let equation = &self.equations[row];
                if bland {
                    equation.basic
                } else {
                    equation.terms.len()
                }
            })
    }

    /// The place of a term that can move the row's basic variable back over its `broken` bound.
    fn entering(&self, row: usize, broken: Side, bland: bool) -> Option<usize> {
        let equation = &self.equations[row];
        let mut movable = equation
            .terms
            .iter()
            .enumerate()
            .filter(|(_, (variable, factor))| {
                let ahead = self.ranges[*variable].bound(broken.opposite().through(factor));
                ahead.is_none_or(|bound| bound.value != self.values[*variable])
            });
        let chosen = if bland {
            movable.next()
        } else {
            // Among the cheapest, a unit keeps values whole and a rare variable keeps rows sparse.
            movable.min_by_key(|(_, (variable, factor))| {
                (
                    self.costs.rank(*variable, factor),
                    !factor.is_unit(),
                    self.uses[*variable],
                )
            })
        };
        chosen.map(|(place, _)| place)
    }

    /// Puts the row's basic variable on its `broken` bound, and makes the term at `place` basic.
    fn pivot(&mut self, row: usize, place: usize, broken: Side, pulse: &mut Pulse) -> Step<()> {
        let (before, rest) = self.equations.split_at_mut(row);
        let (pivot, after) = rest.split_first_mut().expect("the pivot row exists");
        let (leaving, entering) = (pivot.basic, pivot.terms[place].0);
        let target = self.ranges[leaving]
            .bound(broken)
            .expect("a broken bound exists");
        self.values[leaving] = target.value.clone();
        pivot.solve_for(place, &self.values);
        self.uses[leaving] += 1;
        self.costs.substitute(entering, &pivot.scale, &pivot.terms);
        self.summaries[row] = pivot.summary(&self.ranges);

        let mut remaining = std::mem::take(&mut self.uses[entering]) - 1;
        for (other, summary) in self.summaries.iter_mut().enumerate() {
            if remaining == 0 {
                break;
            }
            if summary.filter & bit(entering) == 0 || other == row {
                continue;
            }
            let equation = if other < row {
                &mut before[other]
            } else {
                &mut after[other - row - 1]
            };
            if let Some(place) = position(&equation.terms, entering) {
                let old_value = &self.values[entering];
                equation.substitute(
                    place,
                    old_value,
                    pivot,
                    &mut self.uses,
                    &mut self.spare_terms,
                );
                *summary = equation.summary(&self.ranges);
                remaining -= 1;
                pulse.spend(equation.terms.len())?;
            }
        }
        Ok(())
    }
}

impl Equation {
    fn summary(&self, ranges: &[Range]) -> Summary {
        Summary {
            filter: filter(&self.terms),
            broken: self.broken(ranges),
        }
    }

    fn broken(&self, ranges: &[Range]) -> Option<Side> {
        [Side::Lower, Side::Upper].into_iter().find(|&side| {
            let bound = ranges[self.basic].bound(side);
            bound.is_some_and(|bound| side.exceeds(&self.total, &(&bound.value * &self.scale)))
        })
    }

    fn certificate(&self, broken: Side) -> Certificate {
        let signed = |factor: &Int| {
            if broken == Side::Lower {
                factor.clone()
            } else {
                -factor
            }
        };
        let terms = self
            .terms
            .iter()
            .map(|(variable, factor)| (*variable, signed(factor)));
        Certificate(terms.chain([(self.basic, -&signed(&self.scale))]).collect())
    }

    /// Exchanges the basic variable, whose new value is in `values`, with the term at `place`.
    fn solve_for(&mut self, place: usize, values: &[Int]) {
        let (entering, factor) = self.terms.remove(place);
        let others = &self.total - &(&factor * &values[entering]);
        self.total = &others - &(&self.scale * &values[self.basic]);
        let slot = self.terms.partition_point(|term| term.0 < self.basic);
        self.terms.insert(slot, (self.basic, -&self.scale));
        if !factor.is_negative() {
            self.terms.iter_mut().for_each(|term| term.1 = -&term.1);
            self.total = -&self.total;
        }
        self.basic = entering;
        self.scale = factor.abs();
    }

    /// Replaces the term at `place`, which was worth `old_value` a unit, by its definition.
    fn substitute(
        &mut self,
        place: usize,
        old_value: &Int,
        definition: &Self,
        uses: &mut [u32],
        spare: &mut Terms,
    ) {
        let (_, factor) = self.terms.remove(place);
        let shared = factor.gcd(&definition.scale);
        let (mine, theirs) = (
            definition.scale.div_floor(&shared),
            factor.div_floor(&shared),
        );
        let others = &self.total - &(&factor * old_value);
        self.total = &(&mine * &others) + &(&theirs * &definition.total);
        if !mine.is_unit() {
            self.scale = &self.scale * &mine;
            self.terms
                .iter_mut()
                .for_each(|term| term.1 = &term.1 * &mine);
        }

        std::mem::swap(&mut self.terms, spare);
        self.terms.reserve(spare.len() + definition.terms.len());
        let mut old = spare.drain(..);
        for (variable, factor) in &definition.terms {
            while old
                .as_slice()
                .first()
                .is_some_and(|term| term.0 < *variable)
            {
                self.terms.extend(old.next());
            }
            let mut sum = &theirs * factor;
            match old.as_slice().first() {
                Some(term) if term.0 == *variable => {
                    sum = &sum + &term.1;
                    old.next();
                }
                _ => uses[*variable] += 1,
            }
            if sum.is_zero() {
                uses[*variable] -= 1;
            } else {
                self.terms.push((*variable, sum));
            }
        }
        self.terms.extend(old);

        let divisor = common_divisor(&self.terms, self.scale.clone());
        if !divisor.is_unit() {
            self.terms
                .iter_mut()
                .for_each(|term| term.1 = term.1.div_floor(&divisor));
            self.scale = self.scale.div_floor(&divisor);
            self.total = self.total.div_floor(&divisor);
        }
    }
}
