//! Extends a solution of some conjuncts to the others, a few variables at a time.

use super::params::EXTENSION_WORK;
use super::scopes::Scopes;
use crate::budget::Budget;
use crate::decide::{Decision, Problem};
use crate::error::{Error, Result};
use crate::finite::{self, Memory};
use crate::logic::eval::{Evaluator, Truth};
use crate::logic::{Formula, defined};
use crate::term::{SMALL_SET, Term, Var, VarSupply};
use rustc_hash::FxHashMap;

/// The free variables of each conjunct, and the conjuncts of each variable.
pub struct Index {
    pub vars: Vec<Vec<Var>>,
    pub users: FxHashMap<Var, Vec<usize>>,
}

pub enum Extended {
    Solved(Decision),
    /// The places of conjuncts that these values do not suit.
    Broken(Vec<usize>),
}

/// A tactic may meet a limit or an evaluation that the goal itself would not.
pub fn excused(outcome: Result<Decision>) -> Result<Decision> {
    match outcome {
        Err(error @ (Error::TimeOut | Error::Memory | Error::Host)) => Err(error),
        Err(_) => Ok(Decision::Unknown),
        decision => decision,
    }
}

/// Roughly how much a conjunct gives the deciding engine to do.
pub fn weight(part: &Formula) -> usize {
    let mut atoms = 0;
    part.any_atom(&mut |atom| {
        atoms += 1 + usize::from(atom.args.iter().any(|arg| matches!(arg, Term::Interval(_))));
        false
    });
    atoms
}

/// Either engine, and then a small scope.
pub fn solve(
    formulas: Vec<&Formula>,
    wanted: &[Var],
    supply: VarSupply,
    effort: u64,
    budget: &Budget,
) -> Result<Decision> {
    let problem = Problem {
        formulas,
        sorts: &[],
        wanted,
        supply,
    };
    let engines = |effort| {
        excused(finite::decide(
            &problem,
            Some(effort),
            &mut Memory::default(),
            budget,
        ))
    };
    match engines(effort / 8)? {
        Decision::Unknown => {}
        decision => return Ok(decision),
    }
    match excused(Scopes::default().turn(&problem, effort / 4, budget))? {
        Decision::Unknown => engines(effort),
        decision => Ok(decision),
    }
}

/// A solution of the slice, on its way to the other conjuncts.
struct Extension<'e> {
    index: &'e Index,
    problem: &'e Problem<'e>,
    evaluator: Evaluator<'e>,
    done: Vec<bool>,
    /// The conjunct that gave each computed variable its value.
    definers: FxHashMap<Var, usize>,
    broken: Vec<usize>,
    budget: &'e Budget<'e>,
}

impl Extension<'_> {
    fn open_vars(&self, at: usize) -> impl Iterator<Item = Var> {
        self.index.vars[at]
            .iter()
            .copied()
            .filter(|&var| self.evaluator.lacks(var))
    }

    /// Evaluates the conjuncts that these variables complete, and what those define.
    fn propagate(&mut self, mut known: Vec<Var>) -> Result<()> {
        while let Some(var) = known.pop() {
            for &at in &self.index.users[&var] {
                self.budget.spend(1)?;
                let (part, open) = (
                    self.problem.formulas[at],
                    self.open_vars(at).take(2).collect::<Vec<_>>(),
                );
                if self.done[at] || !(open.is_empty() || open == Vec::from_iter(defined(part))) {
                    continue;
                }
                self.done[at] = true;
                if self.evaluator.satisfy_with(&[], [part])? != Truth::True {
                    self.broken.push(at);
                } else if let [result] = open[..] {
                    self.definers.insert(result, at);
                    known.push(result);
                }
            }
        }
        Ok(())
    }

    /// The conjuncts that values for a few more variables would complete, and those variables.
    fn next_group(&self) -> Option<(Vec<usize>, Vec<Var>)> {
        let pending = || (0..self.done.len()).rev().filter(|&at| !self.done[at]);
        let inputs = |at: usize| {
            self.open_vars(at)
                .filter(move |&var| Some(var) != defined(self.problem.formulas[at]))
        };
        let is_cut_off = |at: usize| self.open_vars(at).count() == self.index.vars[at].len();
        let first = pending().min_by_key(|&at| (is_cut_off(at), inputs(at).count()))?;
        let mut vars: Vec<Var> = self.open_vars(first).collect();
        let (mut group, mut next) = (vec![first], 0);
        while let Some(var) = vars.get(next) {
            next += 1;
            for &at in &self.index.users[var] {
                if !self.done[at]
                    && !group.contains(&at)
                    && inputs(at).all(|var| vars.contains(&var))
                {
                    group.push(at);
                    let result = self.open_vars(at).find(|var| !vars.contains(var));
                    vars.extend(result);
                }
            }
            if group.len() > SMALL_SET {
                break;
            }
        }
        Some((group, vars))
    }

    /// Goes on until all conjuncts hold or some are broken.
    fn run(&mut self, known: Vec<Var>) -> Result<()> {
        self.propagate(known)?;
        while self.broken.is_empty()
            && let Some((group, vars)) = self.next_group()
        {
            self.budget.spend(self.done.len())?;
            let formula = Formula::and(group.iter().map(|&at| self.problem.formulas[at].clone()));
            let mut change = Vec::new();
            for var in formula.free_vars() {
                change.extend(self.evaluator.value(var)?.map(|value| (var, value)));
            }
            let formula = formula.substitute(change.as_slice(), self.budget)?;
            match solve(
                vec![&formula],
                &vars,
                self.problem.supply,
                EXTENSION_WORK,
                self.budget,
            )? {
                Decision::Sat(values) => {
                    let values: Vec<(Var, Term)> = vars.iter().copied().zip(values).collect();
                    self.evaluator.satisfy_with(&values, [])?;
                    group.iter().for_each(|&at| self.done[at] = true);
                    self.propagate(vars)?;
                }
                Decision::Unsat | Decision::Unknown => self.broken = group,
            }
        }
        Ok(())
    }

    /// The conjuncts to add: the plainest that are broken, and what defines their variables.
    fn additions(mut self) -> Vec<usize> {
        let (formulas, vars) = (&self.problem.formulas, &self.index.vars);
        let is_closed = self.broken.iter().all(|&at| self.done[at]);
        if is_closed {
            let weight = |&at: &usize| weight(formulas[at]);
            let least = self.broken.iter().map(weight).min();
            self.broken.retain(|at| Some(weight(at)) == least);
        }
        let (mut added, mut next) = (self.broken, 0);
        while let Some(&at) = added.get(next) {
            next += 1;
            added.extend(vars[at].iter().filter_map(|var| self.definers.remove(var)));
        }
        added
    }
}

/// `values` solve the conjuncts that are `done`.
pub fn extend(
    problem: &Problem,
    index: &Index,
    done: &[bool],
    values: Vec<(Var, Term)>,
    budget: &Budget,
) -> Result<Extended> {
    let (mut table, mut no_hints) = (vec![None; problem.supply.0 as usize], ());
    let known = values.iter().map(|&(var, _)| var).collect();
    values
        .into_iter()
        .for_each(|(var, value)| table[var.index()] = Some(value));
    let mut extension = Extension {
        index,
        problem,
        evaluator: Evaluator::new(table, &mut no_hints, SMALL_SET, budget),
        done: done.to_vec(),
        definers: FxHashMap::default(),
        broken: Vec::new(),
        budget,
    };
    extension.run(known)?;
    if !extension.broken.is_empty() {
        return Ok(Extended::Broken(extension.additions()));
    }
    let values = problem
        .wanted
        .iter()
        .map(|&var| extension.evaluator.value(var));
    let values = values.collect::<Result<Option<_>>>()?;
    Ok(Extended::Solved(
        values.map_or(Decision::Unknown, Decision::Sat),
    ))
}
