//! Narrows the bounds of variables by formulas, until that brings nothing new.

use super::bound::{Bound, is_short_and_far, is_structure};
use super::ranges::Range;
use crate::budget::Budget;
use crate::error::Result;
use crate::finite::params::{MAX_BOUND_DEPTH, NESTED_ROUNDS, REFINING_ROUNDS};
use crate::logic::{Forall, Formula};
use crate::term::{Term, Var};
use rustc_hash::FxHashMap;

pub struct Bounds<'b> {
    /// Each with the time of its last change.
    table: FxHashMap<Var, (Bound, usize)>,
    /// The bounds that were replaced, for the cases of a disjunction.
    trail: Vec<(Var, (Bound, usize))>,
    pub(super) clock: usize,
    /// How often a bound became one of another kind, or got a limit that it lacked.
    discoveries: usize,
    /// Some variable has no value left.
    pub(super) refuted: bool,
    /// A variable in arithmetic may be something other than an integer.
    pub(super) inexact: bool,
    nesting: usize,
    pub(super) budget: &'b Budget<'b>,
}

impl<'b> Bounds<'b> {
    pub fn new(inexact: bool, budget: &'b Budget<'b>) -> Self {
        Bounds {
            table: FxHashMap::default(),
            trail: Vec::new(),
            clock: 1,
            discoveries: 0,
            refuted: false,
            inexact,
            nesting: 0,
            budget,
        }
    }

    pub fn get(&self, var: Var) -> &Bound {
        self.table.get(&var).map_or(&Bound::Any, |(bound, _)| bound)
    }

    /// Whether the formulas were found to have no solution.
    pub fn is_refuted(&self) -> bool {
        self.refuted
    }

    pub fn set(&mut self, var: Var, bound: Bound) {
        self.clock += 1;
        let old = self.table.insert(var, (bound, self.clock));
        self.trail.push((var, old.unwrap_or((Bound::Any, 0))));
    }

    /// Narrows by a conjunction. Each round goes the other way, so that a chain takes few.
    pub fn settle(&mut self, parts: &[&Formula]) -> Result<()> {
        let (mut visits, mut idle) = (vec![0; parts.len()], 0);
        for round in 0.. {
            let (clock, discoveries) = (self.clock, self.discoveries);
            for at in (0..parts.len()).map(|at| {
                if round % 2 == 0 {
                    at
                } else {
                    parts.len() - 1 - at
                }
            }) {
                self.budget.spend(1)?;
                let is_news = |var| {
                    self.table
                        .get(&var)
                        .is_some_and(|&(_, time)| time > visits[at])
                };
                if !self.refuted && (round == 0 || parts[at].any_var(is_news)) {
                    visits[at] = self.clock;
                    self.assume(parts[at])?;
                }
            }
            idle = if self.discoveries == discoveries {
                idle + 1
            } else {
                0
            };
            if self.clock == clock
                || idle == REFINING_ROUNDS
                || round > parts.len() + REFINING_ROUNDS
            {
                break;
            }
        }
        Ok(())
    }

    fn assume(&mut self, formula: &Formula) -> Result<()> {
        self.budget.spend(2)?;
        match formula {
            Formula::True => {}
            Formula::False => self.refuted = true,
            Formula::Atom(atom) => self.constraint(atom)?,
            Formula::And(parts) => parts.iter().try_for_each(|part| self.assume(part))?,
            Formula::Or(cases) => self.either(cases)?,
            Formula::Exists(some) => {
                let outer: Vec<Bound> =
                    some.vars.iter().map(|&var| self.get(var).clone()).collect();
                some.vars.iter().for_each(|&var| self.set(var, Bound::Any));
                self.nesting += 1;
                for _ in 0..if self.nesting <= NESTED_ROUNDS {
                    NESTED_ROUNDS
                } else {
                    1
                } {
                    some.parts().try_for_each(|part| self.assume(part))?;
                }
                self.nesting -= 1;
                some.vars
                    .iter()
                    .zip(outer)
                    .for_each(|(&var, bound)| self.set(var, bound));
            }
            Formula::Forall(all) => self.for_all(all)?,
            Formula::Collect(collect) => {
                let members = self.satisfying(collect.var, Bound::Any, &collect.body)?;
                self.narrow(&collect.set, &members.sets())?;
            }
        }
        Ok(())
    }

    /// The values of `var`, among those of `start`, that may satisfy `body`. It changes no bound.
    fn satisfying(&mut self, var: Var, start: Bound, body: &Formula) -> Result<Bound> {
        let mut found = Bound::nothing();
        self.supposing(|bounds| {
            bounds.set(var, start);
            bounds.assume(body)?;
            if !bounds.refuted {
                found = bounds.get(var).clone();
            }
            Ok(())
        })?;
        Ok(found)
    }

    pub(super) fn supposing(&mut self, inside: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let (mark, refuted, discoveries) = (self.trail.len(), self.refuted, self.discoveries);
        let clock = self.clock;
        inside(self)?;
        self.table.extend(self.trail.drain(mark..).rev());
        (self.refuted, self.discoveries, self.clock) = (refuted, discoveries, clock);
        Ok(())
    }

    /// It holds of what is no set, so it bounds only a domain that is known to be one.
    fn for_all(&mut self, all: &Forall) -> Result<()> {
        if all.domain.is_ground() {
            return Ok(());
        }
        if let Bound::Sets(members) = self.of(&all.domain)? {
            let members = self.satisfying(all.var, Bound::clone(&members), &all.body)?;
            self.narrow(&all.domain, &members.sets())?;
        }
        Ok(())
    }

    /// A variable is narrowed only if every case that may hold narrows it.
    fn either(&mut self, cases: &[Formula]) -> Result<()> {
        let mut common: Option<FxHashMap<Var, Bound>> = None;
        for case in cases {
            let mark = self.trail.len();
            self.supposing(|bounds| {
                bounds.assume(case)?;
                if bounds.refuted {
                    return Ok(());
                }
                let mut narrowed = FxHashMap::default();
                for &(var, _) in &bounds.trail[mark..] {
                    let bound = match common.as_ref().map(|common| common.get(&var)) {
                        None => bounds.get(var).clone(),
                        Some(Some(earlier)) => earlier.join(bounds.get(var), bounds.budget)?,
                        Some(None) => continue,
                    };
                    narrowed.insert(var, bound);
                }
                common = Some(narrowed);
                Ok(())
            })?;
            if common.as_ref().is_some_and(FxHashMap::is_empty) {
                return Ok(());
            }
        }
        self.refuted |= common.is_none();
        (common.into_iter().flatten()).try_for_each(|(var, bound)| self.narrow(&var.into(), &bound))
    }

    /// A bound on the values of a term.
    pub fn of(&self, term: &Term) -> Result<Bound> {
        self.budget.spend(1)?;
        Ok(match term {
            Term::Var(var) => self.get(*var).clone(),
            _ if term.is_value() => Bound::Among(Term::singleton(term.clone())),
            Term::Set(set) => {
                let known = set.elements().iter().filter(|element| element.is_value());
                let mut members = Bound::Among(Term::sorted_set(known.cloned().collect()));
                for element in set.elements().iter().filter(|element| !element.is_value()) {
                    members = members.join(&self.of(element)?, self.budget)?;
                }
                members
                    .join(&self.members(&term.rest())?, self.budget)?
                    .sets()
            }
            Term::Interval(_) if is_short_and_far(term) => self.of(&term.clone().written_out())?,
            Term::Interval(limits) => {
                let low = self.of(&limits[0])?.range().and_then(|range| range.low);
                let high = self.of(&limits[1])?.range().and_then(|range| range.high);
                Bound::integers(Range { low, high }).sets()
            }
            Term::Product(factors) => {
                Bound::pairs(self.members(&factors[0])?, self.members(&factors[1])?).sets()
            }
            _ if is_structure(term) => {
                let parts = term.parts().iter().map(|part| self.of(part));
                Bound::built(term, parts.collect::<Result<Vec<_>>>()?)
            }
            _ => Bound::Any,
        })
    }

    pub(super) fn members(&self, set: &Term) -> Result<Bound> {
        let members = self.of(set)?.members();
        self.budget.spend(members.weight() / 4)?;
        Ok(members)
    }

    /// Notes that the value of a term is within a bound.
    pub fn narrow(&mut self, term: &Term, bound: &Bound) -> Result<()> {
        self.budget.spend(1)?;
        match term {
            _ if *bound == Bound::Any || bound.depth() > MAX_BOUND_DEPTH => {}
            Term::Var(var) => {
                let old = self.get(*var);
                self.budget.spend(old.weight() + bound.weight())?;
                let new = old.meet(bound);
                if new != *old {
                    self.discoveries += usize::from(new.detail() > old.detail());
                    self.refuted |= new.is_nothing();
                    self.set(*var, new);
                }
            }
            _ if term.is_ground() => {}
            Term::Set(set) => {
                let members = bound.members();
                (set.elements().iter()).try_for_each(|element| self.narrow(element, &members))?;
                self.narrow(&term.rest(), &members.sets())?;
            }
            Term::Interval(limits) => self.narrow_limits(limits, &bound.members())?,
            Term::Product(factors) => {
                let pair = Term::pair(Term::Int(0), Term::Int(0));
                // If the other factor is empty, this one may be anything.
                for (at, factor) in factors.iter().enumerate() {
                    if factors[1 - at] == *factor || !factors[1 - at].elements().is_empty() {
                        self.narrow(factor, &bound.members().part(&pair, at).sets())?;
                    }
                }
            }
            _ if is_structure(term) => {
                for (at, part) in term.parts().iter().enumerate() {
                    self.narrow(part, &bound.part(term, at))?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The limits of an interval are among its members, or else it is empty.
    fn narrow_limits(&mut self, [low, high]: &[Term; 2], members: &Bound) -> Result<()> {
        let (Some(members), [Some(lows), Some(highs)]) = (
            members.range(),
            [self.of(low)?.range(), self.of(high)?.range()],
        ) else {
            return Ok(());
        };
        let most = members.hull(lows.plus(Range::between(-1, -1))).high;
        let least = members.hull(highs.plus(Range::between(1, 1))).low;
        self.narrow(high, &Bound::integers(Range::up_to(most)))?;
        self.narrow(low, &Bound::integers(Range::from(least)))
    }
}
