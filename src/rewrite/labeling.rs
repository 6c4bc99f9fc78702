//! Giving values to what the constraints leave open: `labeling/1`, and the options `label`,
//! `fix_size`, `show_min` and `groundsol`, which apply at the end of a branch.

use super::residue;
use super::search::{Phase, Search, Solution};
use super::store::Origin;
use crate::budget::Budget;
use crate::decide::Decision;
use crate::error::Result;
use crate::logic::{Atom, Formula, Op, Sort};
use crate::term::{Term, Var};
use dashu_int::IBig;

/// A range is enumerated this many values at a time, so that gaps in it can be jumped.
const STRIDE: usize = 1_000;
/// An integer that can move this many bits away from a solution counts as unbounded.
const UNBOUNDED_BITS: usize = 64;
/// Forced values make an answer easier to read, but are worth only a little work on a small store.
const MAX_EQUATIONS: usize = 12;
const FORCING_EFFORT: u64 = 20_000;

impl Search {
    /// The cases for an integer between two bounds; `True` for any other term.
    pub(super) fn label(&self, term: &Term, budget: &Budget) -> Result<Formula> {
        let Some(var) = term.as_var() else {
            return Ok(Formula::True);
        };
        let stated = self
            .store
            .atoms_on([term])
            .find_map(|(_, atom)| match &atom.args[..] {
                [element, range @ Term::Interval(_)] if atom.op == Op::In && atom.positive => {
                    (element == term && range.cardinality()? <= STRIDE.into()).then_some(range)
                }
                _ => None,
            });
        if let Some(range) = stated {
            return Ok(Op::In.of([term, &range.enumerated(budget)?]));
        }
        let other = self.decide(&[Op::Integer.not_of([term])], &[], None, budget)?;
        let (Decision::Unsat, Some(low)) = (other, self.extreme(var, &[], -1, budget)?) else {
            return Ok(Formula::True);
        };
        let Some(high) = self.extreme(var, &[], 1, budget)? else {
            return Ok(Formula::True);
        };
        let last = high.clone().min(&low + (STRIDE - 1));
        let beyond = match last < high {
            true => Op::Below.of([&Term::integer(last.clone()), term]),
            false => Formula::False,
        };
        let range = Term::app("int", [low, last].map(Term::integer)).enumerated(budget)?;
        let later = Formula::and([beyond, Op::Label.of([term])]);
        Ok(Formula::or([Op::In.of([term, &range]), later]))
    }

    /// The greatest value of `var` or, for a `direction` of -1, the least; `None` if none is found.
    fn extreme(
        &self,
        var: Var,
        fixed: &[Formula],
        direction: i8,
        budget: &Budget,
    ) -> Result<Option<IBig>> {
        let scaled = Term::app("*", [Term::Int(direction.into()), var.into()]);
        let reaching = |bound: Option<IBig>| {
            let at_least = |bound| Op::AtMost.of([&Term::integer(bound), &scaled]);
            let extra: Vec<_> = fixed.iter().cloned().chain(bound.map(at_least)).collect();
            self.decide(&extra, &[var], None, budget)
        };
        let value = |values: Vec<Term>| Some(values[0].as_integer()? * direction);
        let Some(mut reached) = reaching(None)?.values().and_then(value) else {
            return Ok(None);
        };
        // Gallop until a step is refuted, then halve what lies between.
        let (mut step, mut refuted) = (IBig::ONE, None);
        while refuted != Some(&reached + IBig::ONE) {
            let target = match &refuted {
                Some(limit) => &reached + (limit - &reached) / 2,
                None if step > IBig::ONE << UNBOUNDED_BITS => return Ok(None),
                None => &reached + &step,
            };
            match reaching(Some(target.clone()))? {
                Decision::Sat(values) => reached = value(values).unwrap_or(target),
                Decision::Unsat => refuted = Some(target),
                Decision::Unknown => return Ok(None),
            }
            step <<= 8;
        }
        Ok(Some(reached * direction))
    }

    /// Equations that make each size in turn as small as it can be.
    fn least_sizes(&self, budget: &Budget) -> Result<Vec<Formula>> {
        let mut fixed = Vec::new();
        for (_, formula) in self.store.stated() {
            if let Formula::Atom(Atom {
                op: Op::Size,
                positive: true,
                args,
            }) = formula
                && let Some(var) = args[1].as_var()
                && let Some(least) = self.extreme(var, &fixed, -1, budget)?
            {
                let equation = Op::Eq.of([&args[1], &Term::integer(least)]);
                if !fixed.contains(&equation) {
                    fixed.push(equation);
                }
            }
        }
        Ok(fixed)
    }

    /// Equations for the goal's integers that several equations and sizes leave only one value.
    fn forced_integers(&self, budget: &Budget) -> Result<Formula> {
        let (mut equations, mut vars) = (0, Vec::new());
        for (_, formula) in self.store.stated() {
            if let Formula::Atom(
                atom @ Atom {
                    op: Op::Is | Op::Equals | Op::Size | Op::Sum,
                    positive: true,
                    ..
                },
            ) = formula
            {
                equations += 1;
                let numbers = atom.sorted_args().filter(|(_, sort)| *sort != Sort::Set);
                numbers.for_each(|(arg, _)| {
                    arg.each_var(&mut |var| vars.extend((var.0 < self.visible).then_some(var)))
                });
            }
        }
        vars.sort_unstable();
        vars.dedup();
        if !self.satisfiable
            || self.store.inexact
            || self.store.config.keep
            || vars.is_empty()
            || !(2..=MAX_EQUATIONS).contains(&equations)
        {
            return Ok(Formula::True);
        }
        let Some(values) = self
            .decide(&[], &vars, Some(FORCING_EFFORT), budget)?
            .values()
        else {
            return Ok(Formula::True);
        };
        let mut forced: Vec<(Var, Term)> = vars.into_iter().zip(values).collect();
        // Each other solution shows some of them to be free, until one is refuted.
        while !forced.is_empty() {
            let differs = Formula::or(
                forced
                    .iter()
                    .map(|(var, value)| Op::Equals.not_of([&(*var).into(), value])),
            );
            let vars: Vec<Var> = forced.iter().map(|(var, _)| *var).collect();
            match self.decide(&[differs], &vars, Some(FORCING_EFFORT), budget)? {
                Decision::Unsat => break,
                Decision::Unknown => forced.clear(),
                Decision::Sat(other) => {
                    let mut other = other.iter();
                    forced.retain(|(_, value)| other.next() == Some(value));
                }
            }
        }
        Ok(Formula::and(
            forced
                .iter()
                .map(|(var, value)| Op::Eq.of([&(*var).into(), value])),
        ))
    }

    /// Equations for the variables that a quiet membership and tests of them alone leave one value.
    fn sole_members(&self, budget: &Budget) -> Result<Formula> {
        let mut equations = Vec::new();
        for (id, formula) in self.store.stated() {
            let Formula::Atom(Atom {
                op: Op::In,
                positive: true,
                args,
            }) = formula
            else {
                continue;
            };
            let (element @ Term::Var(var), set @ Term::Set(_)) = (&args[0], &args[1]) else {
                continue;
            };
            if !self.store.constraint(id).origin.quiet || !set.is_value() {
                continue;
            }
            let is_test = |atom: &&Atom| {
                atom.op.is_arithmetic()
                    && atom
                        .args
                        .iter()
                        .all(|arg| arg == element || arg.is_ground())
            };
            let tests: Vec<&Atom> = self
                .store
                .atoms_on([element])
                .map(|(_, atom)| atom)
                .filter(is_test)
                .collect();
            let mut left = Vec::new();
            for member in set.elements().iter().filter(|_| !tests.is_empty()) {
                let mut fits = left.len() < 2;
                for test in &tests {
                    let instance = || {
                        Formula::Atom((*test).clone())
                            .substitute([(*var, member.clone())].as_slice(), budget)
                    };
                    fits = fits && self.store.reduced(&instance()?, budget)? != Formula::False;
                }
                left.extend(fits.then_some(member));
            }
            if let [only] = left[..] {
                equations.push(Op::Eq.of([element, only]));
            }
        }
        Ok(Formula::and(equations))
    }

    pub(super) fn values(&self, budget: &Budget) -> Result<Vec<Term>> {
        let value = |var| Term::Var(Var(var)).substitute(self.store.bindings.as_slice(), budget);
        (0..self.visible).map(value).collect()
    }

    /// Posts what the options ask for at the end of a branch; false if nothing is left to do.
    pub(super) fn next_phase(&mut self, budget: &Budget) -> Result<bool> {
        let (config, origin) = (self.store.config, Origin::default());
        if self.phase == Phase::Solving {
            self.phase = Phase::Forced;
            if let forced @ (Formula::And(_) | Formula::Atom(_)) = self.forced_sets(budget)? {
                self.store.post(forced, origin);
                return Ok(true);
            }
        }
        if self.phase == Phase::Forced {
            self.phase = Phase::Enumerated;
            if config.solver_mode
                && let Some(models) = self.remaining_sets(budget)?
            {
                self.open_choice(None, origin, models, budget)?;
                return Ok(true);
            }
        }
        if self.phase == Phase::Enumerated {
            self.phase = Phase::Determined;
            let forced = Formula::and([self.forced_integers(budget)?, self.sole_members(budget)?]);
            if let Formula::And(_) | Formula::Atom(_) = forced {
                self.store.post(forced, origin);
                return Ok(true);
            }
        }
        if self.phase < Phase::Labelled && config.label {
            self.phase = Phase::Labelled;
            for var in residue::variables(&self.values(budget)?) {
                let term = var.into();
                let numeric = |(_, atom): (_, &Atom)| {
                    atom.op.is_arithmetic() || matches!(atom.args.last(), Some(Term::Interval(_)))
                };
                if self.store.sort(var) == Sort::Int || self.store.atoms_on([&term]).any(numeric) {
                    self.store.post(Op::Label.of([&term]), origin);
                }
            }
            return Ok(true);
        }
        if self.phase != Phase::Sized && config.fix_size {
            self.phase = Phase::Sized;
            let sizes = Formula::and(self.least_sizes(budget)?);
            let stated: Vec<_> = self.store.stated().map(|(id, _)| id).collect();
            stated.into_iter().for_each(|id| self.store.wake(id));
            self.store.enumerating = true;
            self.store.post(sizes, origin);
            return Ok(true);
        }
        Ok(false)
    }

    /// The answer at the end of a branch; `None` if the search for ground values refutes it.
    pub(super) fn conclude(&self, certain: bool, budget: &Budget) -> Result<Option<Solution>> {
        let values = self.values(budget)?;
        if self.store.config.groundsol {
            match self.grounded(&values, budget)? {
                Decision::Sat(values) => {
                    let (constraints, witness) = (Vec::new(), Vec::new());
                    return Ok(Some(Solution {
                        values,
                        constraints,
                        quiet: 0,
                        certain: true,
                        witness,
                        supply: self.store.supply,
                    }));
                }
                Decision::Unsat => return Ok(None),
                Decision::Unknown => {}
            }
        }
        let (mut constraints, quiet) = residue::remaining(&self.store, &values, certain);
        if self.store.config.show_min {
            constraints.splice(quiet..quiet, self.least_sizes(budget)?);
        }
        let witness = if constraints.is_empty() {
            Vec::new()
        } else {
            self.memory().witness.clone()
        };
        Ok(Some(Solution {
            values,
            constraints,
            quiet,
            certain,
            witness,
            supply: self.store.supply,
        }))
    }

    /// Decides the store, with `terms` under a solution as the values.
    pub(super) fn grounded(&self, terms: &[Term], budget: &Budget) -> Result<Decision> {
        let mut wanted = residue::variables(terms);
        wanted.retain(|var| var.0 >= self.visible || !self.is_scoped(*var));
        Ok(match self.decide(&[], &wanted, None, budget)? {
            Decision::Sat(found) => {
                let mut table = vec![None; self.store.supply.0 as usize];
                for (var, value) in wanted.iter().zip(found) {
                    table[var.index()] = Some(value);
                }
                let ground = terms
                    .iter()
                    .map(|term| term.substitute(table.as_slice(), budget));
                Decision::Sat(ground.collect::<Result<_>>()?)
            }
            other => other,
        })
    }

    /// Ground values for the goal's variables, found with as little rewriting as will do.
    pub fn witness(&mut self, budget: &Budget) -> Result<Decision> {
        match self.advance(true, budget)? {
            Some(true) => self.grounded(&self.values(budget)?, budget),
            Some(false) => Ok(Decision::Unknown),
            None => Ok(Decision::Unsat),
        }
    }
}
