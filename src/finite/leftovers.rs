//! The conjuncts that have no encoding. The deciding engine gets them under each model's values.

use super::encode::Scope;
use crate::budget::Budget;
use crate::decide::{self, Decision, Problem};
use crate::error::Result;
use crate::logic::Formula;
use crate::logic::eval::{Evaluator, Truth};
use crate::term::{MAX_MEMBERS, Term, Var, VarSupply};
use rustc_hash::FxHashMap;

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

impl Leftover {
    pub fn group(parts: &[&Formula], scope: &Scope, wanted: &[Var]) -> Vec<Leftover> {
        let mut users: FxHashMap<Var, Vec<usize>> = FxHashMap::default();
        for (at, part) in parts.iter().enumerate() {
            part.each_var(&mut |var| users.entry(var).or_default().push(at));
        }
        users.retain(|&var, _| scope.lacks(var));
        let (mut placed, mut groups) = (vec![false; parts.len()], Vec::new());
        for start in 0..parts.len() {
            let (mut open, mut members) = (vec![start], Vec::new());
            while let Some(at) = open.pop() {
                if !std::mem::replace(&mut placed[at], true) {
                    members.push(parts[at].clone());
                    parts[at]
                        .each_var(&mut |var| open.extend(users.remove(&var).into_iter().flatten()));
                }
            }
            if !members.is_empty() {
                let formula = Formula::And(members);
                let (mut own, shared): (Vec<_>, _) = formula
                    .free_vars()
                    .into_iter()
                    .partition(|&var| scope.lacks(var));
                own.retain(|var| wanted.contains(var));
                groups.push(Leftover {
                    formula,
                    shared,
                    wanted: own,
                    solved: None,
                });
            }
        }
        groups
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
        // Only hints could make evaluation miss a solution, and a formula with no variable needs none.
        if !formula.any_atom(&mut |atom| !atom.args.iter().all(Term::is_ground)) {
            let unset = vec![None; supply.0 as usize];
            match Evaluator::new(unset, &mut (), MAX_MEMBERS, budget).satisfy([&formula])? {
                Truth::True => return Ok(Decision::Sat(Vec::new())),
                Truth::False => return Ok(Decision::Unsat),
                Truth::Unknown | Truth::Unwritten => {}
            }
        }
        let problem = Problem {
            wanted: &self.wanted,
            ..Problem::new(&formula, supply)
        };
        let decision = decide::decide(&problem, effort, budget)?;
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
