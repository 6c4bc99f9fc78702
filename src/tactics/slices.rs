//! A few conjuncts at a time. Most hypotheses of a large obligation have no part in its proof, but
//! their instances bury it. So a slice is decided by itself: refuting it refutes the goal, and a
//! solution is extended to the other conjuncts, until one that it cannot satisfy joins the slice.

use super::extension::{Extended, Index, extend, solve, weight};
use super::params::{CORE_ATTEMPTS, CORE_SCOPES, CORE_WORK, SLICE_WORK};
use crate::budget::Budget;
use crate::decide::{Decision, Problem};
use crate::error::{Error, Result};
use crate::finite::{self, Suspects};
use crate::logic::{Atom, Formula, Op, defined};
use crate::term::Var;
use rustc_hash::FxHashMap;

pub struct Slices {
    index: Index,
    /// By conjunct: whether it is in the slice.
    chosen: Vec<bool>,
    /// The last slice that had a solution.
    solved: Vec<bool>,
    /// How often a slice has been narrowed, each time by a larger scope.
    narrowed: usize,
    effort: u64,
}

/// Whether it only states a sort, which a small scope takes for granted.
fn is_sort(part: &Formula) -> bool {
    matches!(
        part,
        Formula::Atom(Atom {
            op: Op::Set | Op::Rel | Op::Integer,
            positive: true,
            ..
        })
    )
}

impl Slices {
    /// It starts with the last conjunct, which is mostly part of what is to be shown, and with what
    /// defines its variables.
    pub fn new(formulas: &[Formula]) -> Slices {
        let vars: Vec<Vec<Var>> = formulas.iter().map(Formula::free_vars).collect();
        let (mut users, mut definers) = (
            FxHashMap::<Var, Vec<usize>>::default(),
            FxHashMap::default(),
        );
        for (at, own) in vars.iter().enumerate() {
            own.iter()
                .for_each(|&var| users.entry(var).or_default().push(at));
            defined(&formulas[at]).map(|var| definers.entry(var).or_insert(at));
        }
        let (mut chosen, mut open) = (vec![false; formulas.len()], vec![formulas.len() - 1]);
        while let Some(at) = open.pop() {
            chosen[at] = true;
            open.extend(vars[at].iter().filter_map(|var| definers.remove(var)));
        }
        Slices {
            index: Index { vars, users },
            chosen,
            solved: vec![false; formulas.len()],
            narrowed: 0,
            effort: SLICE_WORK,
        }
    }

    /// Keeps of an undecided slice what a small scope needs to refute it; false if that is nothing new.
    fn narrow(&mut self, problem: &Problem, budget: &Budget) -> Result<bool> {
        if self.solved.is_empty() {
            return Ok(false);
        }
        let (solved, formulas) = (std::mem::take(&mut self.solved), &problem.formulas);
        let (mut definers, mut optional) = (FxHashMap::default(), Vec::new());
        for at in (0..formulas.len()).filter(|&at| self.chosen[at] && !is_sort(formulas[at])) {
            let is_total = !matches!(formulas[at], Formula::Atom(atom) if !atom.op.is_total());
            match defined(formulas[at]).filter(|var| is_total && !definers.contains_key(var)) {
                Some(var) => _ = definers.insert(var, at),
                None => optional.push(at),
            }
        }
        optional.sort_by_key(|&at| weight(formulas[at]));
        let mut given: Vec<usize> = definers.values().copied().collect();
        given.sort_unstable();
        let suspects = Suspects {
            given: given.iter().map(|&at| formulas[at]).collect(),
            optional: optional.iter().map(|&at| formulas[at]).collect(),
            trusted: optional.iter().map(|&at| solved[at]).collect(),
            supply: problem.supply,
        };
        for (attempt, &size) in CORE_SCOPES
            .iter()
            .enumerate()
            .skip(self.narrowed)
            .take(CORE_ATTEMPTS)
        {
            let core = match finite::small_core(&suspects, size, CORE_WORK, budget) {
                Err(error @ (Error::TimeOut | Error::Memory | Error::Host)) => return Err(error),
                Err(_) => break,
                Ok(core) => core,
            };
            let Some(core) = core else {
                continue;
            };
            let mut open: Vec<usize> = core.iter().map(|&place| optional[place]).collect();
            self.narrowed = attempt + 1;
            self.chosen.fill(false);
            while let Some(at) = open.pop() {
                self.chosen[at] = true;
                open.extend(
                    self.index.vars[at]
                        .iter()
                        .filter_map(|var| definers.remove(var)),
                );
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// Adds the sorts of the slice's variables, without which a term may mean nothing, and gives those.
    fn close(&mut self, problem: &Problem) -> Vec<Var> {
        let slice = self
            .index
            .vars
            .iter()
            .zip(&self.chosen)
            .filter(|(_, chosen)| **chosen);
        let mut known: Vec<Var> = slice.flat_map(|(vars, _)| vars.iter().copied()).collect();
        known.sort_unstable();
        known.dedup();
        for (at, vars) in self.index.vars.iter().enumerate() {
            self.chosen[at] |= is_sort(problem.formulas[at])
                && vars.iter().all(|var| known.binary_search(var).is_ok());
        }
        known
    }

    pub fn turn(&mut self, problem: &Problem, share: u64, budget: &Budget) -> Result<Decision> {
        let pause_at = budget.spent() + share;
        while budget.spent() < pause_at {
            let known = self.close(problem);
            let slice = (0..self.chosen.len()).filter(|&at| self.chosen[at]);
            let formulas = slice.map(|at| problem.formulas[at]).collect();
            let decision = solve(formulas, &known, problem.supply, self.effort, budget)?;
            let values = match decision {
                Decision::Sat(values) => values,
                Decision::Unsat => return Ok(Decision::Unsat),
                Decision::Unknown => {
                    if !self.narrow(problem, budget)? {
                        self.effort *= 2;
                    }
                    continue;
                }
            };
            self.solved.clone_from(&self.chosen);
            let values = known.into_iter().zip(values).collect();
            match extend(problem, &self.index, &self.chosen, values, budget)? {
                Extended::Solved(decision) => return Ok(decision),
                Extended::Broken(parts) => parts.into_iter().for_each(|at| self.chosen[at] = true),
            }
        }
        Ok(Decision::Unknown)
    }
}
