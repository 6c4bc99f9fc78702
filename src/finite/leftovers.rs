//! The conjuncts that have no encoding. The deciding engine gets them under each model's values.

use super::encode::Scope;
use super::params::{MAX_SPLITS, MIN_TURN};
use super::sat::{Outcome, Request};
use super::search::Finite;
use crate::budget::Budget;
use crate::decide::{self, Decision, Problem};
use crate::error::Result;
use crate::logic::{Formula, conjuncts, connected};
use crate::term::{Term, Var, VarSupply};

/// Conjuncts that unbounded variables connect.
pub struct Leftover {
    formula: Formula,
    /// Its variables that the circuit has.
    pub shared: Vec<Var>,
    /// Those of the others whose values the caller needs.
    pub wanted: Vec<Var>,
    /// The shared values that it last had a solution for, and the wanted ones in that.
    solved: Option<(Vec<Term>, Vec<Term>)>,
}

/// A function that was too wide for a table has a small one once its arguments are known.
fn evaluated(problem: &Problem, splits: usize, budget: &Budget) -> Result<Decision> {
    let finite = Finite::of(problem, MIN_TURN, |_| true, budget)?;
    let Some(mut finite) = finite.filter(|finite| !finite.has_leftovers()) else {
        return by_cases(problem, splits, budget);
    };
    let request = Request {
        assumptions: &[],
        order: &[],
        pause_at: budget.spent() + MIN_TURN,
    };
    Ok(match finite.solve(request, budget)? {
        Some(Outcome::Model) => Decision::Sat(finite.values(problem.wanted, budget)?),
        Some(Outcome::Refuted(_)) => Decision::Unsat,
        Some(Outcome::Paused) | None => Decision::Unknown,
    })
}

/// A result that only one case of a disjunction computes has no bound outside that case.
fn by_cases(problem: &Problem, splits: usize, budget: &Budget) -> Result<Decision> {
    let mut supply = problem.supply;
    let mut parts = conjuncts(&problem.formulas, &mut supply, budget)?;
    let at = parts.iter().position(|part| matches!(part, Formula::Or(_)));
    let Some(Formula::Or(cases)) = at.filter(|_| splits > 0).map(|at| parts.swap_remove(at)) else {
        return Ok(Decision::Unknown);
    };
    let mut decision = Decision::Unsat;
    for case in &cases {
        let problem = Problem {
            formulas: parts.iter().chain([case]).collect(),
            supply,
            ..*problem
        };
        match evaluated(&problem, splits - 1, budget)? {
            Decision::Unsat => {}
            Decision::Unknown => decision = Decision::Unknown,
            found @ Decision::Sat(_) => return Ok(found),
        }
    }
    Ok(decision)
}

impl Leftover {
    pub fn group(parts: &[&Formula], scope: &Scope, wanted: &[Var]) -> Vec<Leftover> {
        let leftover = |group: Vec<usize>| {
            let formula = Formula::And(group.into_iter().map(|at| parts[at].clone()).collect());
            let vars = formula.free_vars().into_iter();
            let (mut own, shared): (Vec<_>, _) = vars.partition(|&var| scope.lacks(var));
            own.retain(|var| wanted.contains(var));
            Leftover {
                formula,
                shared,
                wanted: own,
                solved: None,
            }
        };
        let groups = connected(parts, |var| scope.lacks(var));
        groups.into_iter().map(leftover).collect()
    }

    /// Decides it, with these values for the shared variables.
    pub fn decide(
        &mut self,
        values: &[Term],
        supply: VarSupply,
        effort: Option<u64>,
        budget: &Budget,
    ) -> Result<Decision> {
        if let Some((_, found)) = self
            .solved
            .as_ref()
            .filter(|(earlier, _)| earlier == values)
        {
            return Ok(Decision::Sat(found.clone()));
        }
        let change: Vec<_> = self
            .shared
            .iter()
            .copied()
            .zip(values.iter().cloned())
            .collect();
        let formula = self.formula.substitute(change.as_slice(), budget)?;
        let problem = Problem {
            wanted: &self.wanted,
            ..Problem::new(&formula, supply)
        };
        let decision = match formula
            .has_inexact()
            .then(|| evaluated(&problem, MAX_SPLITS, budget))
        {
            Some(Ok(Decision::Unknown)) | None => decide::decide(&problem, effort, budget)?,
            Some(decision) => decision?,
        };
        if let Decision::Sat(found) = &decision {
            self.solved = Some((values.to_vec(), found.clone()));
        }
        Ok(decision)
    }

    /// In its last solution.
    pub fn value(&self, var: Var) -> Option<&Term> {
        self.solved
            .as_ref()?
            .1
            .get(self.wanted.iter().position(|&own| own == var)?)
    }
}
