//! An encoded goal, and the search for its solutions.

use super::circuit::Circuit;
use super::encode::{Encoder, Scope};
use super::goal::Goal;
use super::halt::{Encoded, Halt};
use super::leftovers::Leftover;
use super::sat::{Lit, Outcome, Request};
use super::values::{self, Builder, Set, Value};
use crate::budget::Budget;
use crate::decide::{self, Decision, Problem};
use crate::error::{Error, Result};
use crate::logic::Formula;
use crate::logic::eval::{Evaluator, Hints, Truth};
use crate::term::{MAX_MEMBERS, Term, Var, VarSupply};

/// Values that solved a goal. They are only ever tried first, so any will do.
pub type Witness = Vec<(Var, Term)>;

pub struct Finite {
    pub(super) circuit: Circuit,
    pub(super) scope: Scope,
    /// The variables that the circuit has.
    pub(super) vars: Vec<Var>,
    /// Those of them that determine the others, in order.
    chosen: Vec<Var>,
    locals: Vec<(Var, Value)>,
    /// The conjuncts that the circuit states.
    parts: Vec<Formula>,
    leftovers: Vec<Leftover>,
    supply: VarSupply,
    /// The work that the leftovers have taken, with the search for models in place of those they refuted.
    pub(super) deciding: u64,
    /// How much of that may go to refuting one model after another, before one is left undecided.
    pub patience: u64,
}

impl Finite {
    /// The encoding of a problem, if it has one within the allowance. `is_useful` is shown which
    /// variables that would have, and tells whether those are enough.
    pub fn of(
        problem: &Problem,
        allowance: u64,
        is_useful: impl Fn(&dyn Fn(Var) -> bool) -> bool,
        budget: &Budget,
    ) -> Result<Option<Finite>> {
        let goal = Goal::new(problem, budget)?;
        if !goal.bounds.is_refuted() && !is_useful(&|var| goal.is_bounded(var)) {
            return Ok(None);
        }
        match Finite::encode(&goal, allowance, budget) {
            Ok(finite) => {
                Ok((finite.is_refuted() || is_useful(&|var| finite.has(var))).then_some(finite))
            }
            Err(Halt::Unbounded | Halt::Costly) => Ok(None),
            Err(Halt::Error(error)) => Err(error),
        }
    }

    pub(super) fn encode(goal: &Goal, allowance: u64, budget: &Budget) -> Encoded<Finite> {
        let mut encoder = Encoder::new(
            Builder::new(Circuit::new(), allowance, budget),
            goal.inexact,
        );
        let mut left = Vec::new();
        match goal.bounds.is_refuted() {
            true => encoder.builder.circuit.solver.add_clause(&[]),
            false => left = encoder.goal(&goal.parts.iter().collect::<Vec<_>>(), &goal.bounds)?,
        }
        let Encoder {
            builder,
            scope,
            mut chosen,
            locals,
            ..
        } = encoder;
        chosen.sort_unstable();
        left.sort_by_key(|part| std::ptr::from_ref(*part));
        let is_left = |part: &&Formula| {
            left.binary_search_by_key(&std::ptr::from_ref(*part), |other| {
                std::ptr::from_ref(*other)
            })
            .is_ok()
        };
        Ok(Finite {
            circuit: builder.finish()?,
            vars: goal
                .vars
                .iter()
                .copied()
                .filter(|&var| !scope.lacks(var))
                .collect(),
            parts: goal
                .parts
                .iter()
                .filter(|part| !is_left(part))
                .cloned()
                .collect(),
            leftovers: Leftover::group(&left, &scope, &goal.wanted),
            supply: goal.supply,
            deciding: 0,
            patience: u64::MAX,
            scope,
            chosen,
            locals,
        })
    }

    /// Whether the circuit has a value for the variable.
    pub fn has(&self, var: Var) -> bool {
        !self.scope.lacks(var)
    }

    /// Whether it has been found to have no model.
    pub fn is_refuted(&self) -> bool {
        self.circuit.solver.is_refuted()
    }

    /// Whether values for these variables leave no constraint, and one value for each other variable.
    pub fn is_settled_by(&self, vars: &[Var]) -> bool {
        let mut vars = vars.to_vec();
        vars.sort_unstable();
        !self.has_leftovers()
            && self
                .chosen
                .iter()
                .all(|var| vars.binary_search(var).is_ok())
    }

    pub(super) fn has_leftovers(&self) -> bool {
        !self.leftovers.is_empty()
    }

    /// Adds to the circuit, which loses the model.
    pub(super) fn build<T>(
        &mut self,
        budget: &Budget,
        add: impl FnOnce(&mut Builder, &Scope) -> Encoded<T>,
    ) -> Result<T> {
        let mut builder = Builder::new(std::mem::take(&mut self.circuit), u64::MAX, budget);
        let outcome =
            add(&mut builder, &self.scope).and_then(|added| builder.flush().map(|()| added));
        self.circuit = builder.circuit;
        outcome.map_err(|halt| match halt {
            Halt::Error(error) => error,
            Halt::Unbounded | Halt::Costly => Error::TooLarge,
        })
    }

    /// A literal that says that some of these variables have other values.
    pub(super) fn differs(&mut self, values: &[(Var, Term)], budget: &Budget) -> Result<Lit> {
        self.build(budget, |builder, scope| {
            let mut same = Vec::with_capacity(values.len());
            for (var, term) in values {
                let known = Value::Known(if term.cardinality().is_some() {
                    term.enumerated(budget)?
                } else {
                    term.clone()
                });
                same.push(builder.equal(scope.get(*var).ok_or(Halt::Unbounded)?, &known)?);
            }
            Ok(!builder.circuit.and(same))
        })
    }

    /// The literals that give the unknowns among these variables these values.
    pub(super) fn describe(&self, witness: &[(Var, Term)]) -> Vec<Lit> {
        let mut lits = Vec::new();
        for (var, term) in witness {
            if let Some(value) = self
                .scope
                .get(*var)
                .filter(|_| self.chosen.binary_search(var).is_ok())
            {
                values::describe(value, term, &self.circuit, &mut lits);
            }
        }
        lits
    }

    /// Those of the literals for a set that say that something is a member.
    pub(super) fn members(&self, entry: &(Var, Term)) -> impl Iterator<Item = Lit> {
        let lits = self.describe(std::slice::from_ref(entry));
        let table = match self.scope.get(entry.0) {
            Some(Value::Set(Set::Table(table))) => &table[..],
            _ => &[],
        };
        let pairs = lits.into_iter().zip(table);
        pairs.filter_map(|(lit, &(_, member))| (lit == member).then_some(lit))
    }

    pub(super) fn prefer(&mut self, witness: &[(Var, Term)]) {
        self.circuit.solver.prefer(self.describe(witness));
    }

    /// Looks for a model that the leftovers agree with; `None` if they cannot be decided.
    pub(super) fn solve(&mut self, request: Request, budget: &Budget) -> Result<Option<Outcome>> {
        let limit = self.deciding.saturating_add(self.patience);
        let mut refuted_at = None;
        'models: loop {
            let outcome = self.circuit.solver.solve(request, budget)?;
            self.deciding += refuted_at.take().map_or(0, |began| budget.spent() - began);
            for at in (0..self.leftovers.len()).filter(|_| outcome == Outcome::Model) {
                let (shared, began) = (self.leftovers[at].shared.clone(), budget.spent());
                let values = self.values(&shared, budget)?;
                let work = (request.pause_at.saturating_sub(began))
                    .min(limit.saturating_sub(self.deciding));
                let effort = (work < u64::MAX / 2).then_some(work);
                let decision = self.leftovers[at].decide(&values, self.supply, effort, budget)?;
                self.deciding += budget.spent() - began;
                match decision {
                    Decision::Sat(_) => continue,
                    _ if self.deciding > limit => {
                        self.patience = 0;
                        return Ok(None);
                    }
                    Decision::Unknown if budget.spent() <= request.pause_at => return Ok(None),
                    Decision::Unknown => {}
                    Decision::Unsat => {
                        refuted_at = Some(budget.spent());
                        let other = self
                            .differs(&shared.into_iter().zip(values).collect::<Vec<_>>(), budget)?;
                        self.circuit.solver.add_clause(&[other]);
                    }
                }
                match budget.spent() <= request.pause_at {
                    true => continue 'models,
                    false => return Ok(Some(Outcome::Paused)),
                }
            }
            return Ok(Some(outcome));
        }
    }

    /// In the solution just found, of variables that the circuit has or that were wanted.
    pub(super) fn values(&self, vars: &[Var], budget: &Budget) -> Result<Vec<Term>> {
        let value = |&var: &Var| match self.scope.get(var) {
            Some(value) => values::read(value, &self.circuit, budget),
            None => (self
                .leftovers
                .iter()
                .find_map(|leftover| leftover.value(var))
                .cloned())
            .ok_or(Error::Instantiation),
        };
        vars.iter().map(value).collect()
    }

    /// The solution just found, unless evaluation finds it false. That would be a fault of this engine.
    pub(super) fn confirmed(&self, budget: &Budget) -> Result<Option<Witness>> {
        let witness: Witness = self
            .vars
            .iter()
            .copied()
            .zip(self.values(&self.vars, budget)?)
            .collect();
        let mut table = vec![None; self.supply.0 as usize];
        witness
            .iter()
            .for_each(|(var, value)| table[var.index()] = Some(value.clone()));
        let mut hints = Locals {
            finite: self,
            budget,
        };
        if Evaluator::new(table, &mut hints, MAX_MEMBERS, budget).satisfy(&self.parts)?
            == Truth::False
        {
            decide::count_rejected_witness();
            return Ok(None);
        }
        Ok(Some(witness))
    }
}

/// What the model has for the variables of existentials.
struct Locals<'l> {
    finite: &'l Finite,
    budget: &'l Budget<'l>,
}

impl Hints for Locals<'_> {
    fn values(&mut self, var: Var) -> Result<Vec<Term>> {
        self.budget.spend(self.finite.locals.len() / 16)?;
        let own = self.finite.locals.iter().filter(|(local, _)| *local == var);
        let values = own.map(|(_, value)| values::read(value, &self.finite.circuit, self.budget));
        Ok(Term::set(values.collect::<Result<_>>()?)
            .elements()
            .to_vec())
    }
}
