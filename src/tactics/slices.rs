//! A few conjuncts at a time. Most hypotheses of a large obligation have no part in its proof, but
//! their instances bury it. So a slice is decided by itself: refuting it refutes the goal, and a
//! solution is extended to the other conjuncts, until one that it cannot satisfy joins the slice.

use super::params::{CORE_ATTEMPTS, CORE_SCOPES, CORE_WORK, EXTENSION_WORK, SLICE_WORK};
use super::rounds::excused;
use super::scopes::Scopes;
use crate::budget::Budget;
use crate::decide::{Decision, Problem};
use crate::error::{Error, Result};
use crate::finite::{self, Memory, Suspects};
use crate::logic::eval::{Evaluator, Truth};
use crate::logic::{Atom, Formula, Op, defined};
use crate::term::{SMALL_SET, Term, Var, VarSupply};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Slices {
    /// By conjunct: its free variables, and whether it is in the slice.
    vars: Vec<Vec<Var>>,
    chosen: Vec<bool>,
    users: FxHashMap<Var, Vec<usize>>,
    /// The last slice that had a solution.
    solved: Vec<bool>,
    /// How often a slice has been narrowed, each time by a larger scope.
    narrowed: usize,
    effort: u64,
}

/// Roughly how much a conjunct gives the deciding engine to do.
fn weight(part: &Formula) -> usize {
    let mut atoms = 0;
    part.any_atom(&mut |atom| {
        atoms += 1 + usize::from(atom.args.iter().any(|arg| matches!(arg, Term::Interval(_))));
        false
    });
    atoms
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

/// Either engine, and then a small scope.
fn solve(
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
    slices: &'e Slices,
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
        self.slices.vars[at]
            .iter()
            .copied()
            .filter(|&var| self.evaluator.lacks(var))
    }

    /// Evaluates the conjuncts that these variables complete, and what those define.
    fn propagate(&mut self, mut known: Vec<Var>) -> Result<()> {
        while let Some(var) = known.pop() {
            for &at in &self.slices.users[&var] {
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
        let is_cut_off = |at: usize| self.open_vars(at).count() == self.slices.vars[at].len();
        let first = pending().min_by_key(|&at| (is_cut_off(at), inputs(at).count()))?;
        let mut vars: Vec<Var> = self.open_vars(first).collect();
        let (mut group, mut next) = (vec![first], 0);
        while let Some(var) = vars.get(next) {
            next += 1;
            for &at in &self.slices.users[var] {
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
        let (formulas, vars) = (&self.problem.formulas, &self.slices.vars);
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
            vars,
            chosen,
            users,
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
        for (attempt, &size) in CORE_SCOPES.iter().enumerate().skip(self.narrowed).take(CORE_ATTEMPTS) {
            let began = budget.spent();
            let core = match finite::small_core(&suspects, size, CORE_WORK, budget) {
                Err(error @ (Error::TimeOut | Error::Memory | Error::Host)) => return Err(error),
                Err(_) => break,
                Ok(core) => core,
            };
            if std::env::var_os("DBG").is_some() {
                eprintln!(
                    "core at {size}: {:?} work {}",
                    core.as_ref().map(Vec::len),
                    budget.spent() - began
                );
            }
            let Some(core) = core else {
                continue;
            };
            let (mut open, mut vars): (Vec<usize>, _) = (
                core.iter().map(|&place| optional[place]).collect(),
                FxHashSet::default(),
            );
            self.narrowed = attempt + 1;
            self.chosen.fill(false);
            while let Some(at) = open.pop() {
                self.chosen[at] = true;
                if std::env::var_os("DBG").is_some() {
                    eprintln!(
                        "   = {:.600}",
                        problem.formulas[at].to_goal(&|_| true).to_string()
                    );
                }
                vars.extend(self.vars[at].iter().copied());
                open.extend(self.vars[at].iter().filter_map(|var| definers.remove(var)));
            }
            for at in (0..formulas.len()).filter(|&at| is_sort(formulas[at])) {
                self.chosen[at] = self.vars[at].iter().all(|var| vars.contains(var));
            }
            return Ok(true);
        }
        Ok(false)
    }

    pub fn turn(&mut self, problem: &Problem, share: u64, budget: &Budget) -> Result<Decision> {
        let pause_at = budget.spent() + share;
        while budget.spent() < pause_at {
            let slice = || (0..self.chosen.len()).filter(|&at| self.chosen[at]);
            let known: FxHashSet<Var> = slice()
                .flat_map(|at| self.vars[at].iter().copied())
                .collect();
            let mut known: Vec<Var> = known.into_iter().collect();
            known.sort_unstable();
            let formulas = slice().map(|at| problem.formulas[at]).collect();
            let began = budget.spent();
            let decision = solve(formulas, &known, problem.supply, self.effort, budget)?;
            if std::env::var_os("DBG").is_some() {
                eprintln!(
                    "slice {} of {} work {} {}",
                    slice().count(),
                    self.chosen.len(),
                    budget.spent() - began,
                    match &decision {
                        Decision::Sat(_) => "sat",
                        Decision::Unsat => "unsat",
                        _ => "?",
                    }
                );
            }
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
            let mut table = vec![None; problem.supply.0 as usize];
            known
                .iter()
                .zip(values)
                .for_each(|(var, value)| table[var.index()] = Some(value));
            let mut no_hints = ();
            let mut extension = Extension {
                slices: self,
                problem,
                evaluator: Evaluator::new(table, &mut no_hints, SMALL_SET, budget),
                done: self.chosen.clone(),
                definers: FxHashMap::default(),
                broken: Vec::new(),
                budget,
            };
            extension.run(known)?;
            if extension.broken.is_empty() {
                let values = problem
                    .wanted
                    .iter()
                    .map(|&var| extension.evaluator.value(var));
                let values = values.collect::<Result<Option<_>>>()?;
                return Ok(values.map_or(Decision::Unknown, Decision::Sat));
            }
            for at in extension.additions() {
                if std::env::var_os("DBG").is_some() {
                    eprintln!(
                        "   + {:.200}",
                        problem.formulas[at].to_goal(&|_| true).to_string()
                    );
                }
                self.chosen[at] = true;
            }
        }
        Ok(Decision::Unknown)
    }
}
