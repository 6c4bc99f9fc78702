//! A problem as a list of conjuncts, with the bounds that they imply.

use super::bounds::Bounds;
use super::params::REFINING_ROUNDS;
use crate::budget::Budget;
use crate::decide::Problem;
use crate::error::Result;
use crate::logic::{Atom, Formula, Op, conjuncts};
use crate::term::{Var, VarSupply};
use rustc_hash::FxHashSet;

pub struct Goal<'b> {
    /// With the sorts, and with new variables for those of the existentials around them.
    pub parts: Vec<Formula>,
    /// The free variables of the parts, in order.
    pub vars: Vec<Var>,
    pub wanted: Vec<Var>,
    pub supply: VarSupply,
    pub inexact: bool,
    pub bounds: Bounds<'b>,
    computed: FxHashSet<Var>,
}

impl<'b> Goal<'b> {
    pub fn new(problem: &Problem, budget: &'b Budget<'b>) -> Result<Self> {
        let mut supply = problem.supply;
        let mut parts = conjuncts(&problem.formulas, &mut supply, budget)?;
        let mut vars = Vec::new();
        parts
            .iter()
            .for_each(|part| part.each_var(&mut |var| vars.push(var)));
        vars.sort_unstable();
        let unmentioned = problem
            .wanted
            .iter()
            .filter(|var| vars.binary_search(var).is_err());
        parts.extend(unmentioned.map(|&var| Op::Eq.of([&var.into(), &var.into()])));
        vars.extend(problem.wanted);
        vars.sort_unstable();
        vars.dedup();
        parts.extend(vars.iter().filter_map(|&var| problem.sort(var).of(var)));
        let has_arithmetic = |part: &Formula| part.any_atom(&mut |atom| atom.op.is_arithmetic());
        let inexact = parts.iter().any(has_arithmetic) && parts.iter().any(Formula::has_inexact);
        let mut goal = Goal {
            parts,
            vars,
            wanted: problem.wanted.to_vec(),
            supply,
            inexact,
            bounds: Bounds::new(inexact, budget),
            computed: FxHashSet::default(),
        };
        goal.settle()?;
        Ok(goal)
    }

    /// Narrows the bounds by the parts.
    pub fn settle(&mut self) -> Result<()> {
        let parts: Vec<&Formula> = self.parts.iter().collect();
        self.bounds.settle(&parts)?;
        for _ in 0..REFINING_ROUNDS {
            if !self.bounds.narrow_functions(&parts)? {
                break;
            }
            self.bounds.settle(&parts)?;
        }
        self.find_computed();
        Ok(())
    }

    pub fn is_computed(&self, var: Var) -> bool {
        self.computed.contains(&var)
    }

    pub fn is_bounded(&self, var: Var) -> bool {
        self.bounds.get(var).count().is_some() || self.is_computed(var)
    }

    /// Finds the results of `is` that bounded variables determine, though they may be floats.
    fn find_computed(&mut self) {
        for part in &self.parts {
            if let Formula::Atom(Atom {
                op: Op::Is,
                positive: true,
                args,
            }) = part
                && let Some(result) = args[0].as_var()
            {
                let mut is_bounded = true;
                args[1].each_var(&mut |var| is_bounded &= self.is_bounded(var));
                self.computed.extend(is_bounded.then_some(result));
            }
        }
    }

    /// The share of the conjuncts whose variables all have bounds, in hundredths.
    pub fn bounded_percent(&self) -> usize {
        let bounded = self
            .parts
            .iter()
            .filter(|part| !part.any_var(|var| !self.is_bounded(var)));
        (100 * bounded.count())
            .checked_div(self.parts.len())
            .unwrap_or(100)
    }

    /// The most literals that one variable takes; `None` if no variable can be encoded.
    pub fn widest(&self) -> Option<u64> {
        let widths = self
            .vars
            .iter()
            .filter_map(|&var| self.bounds.get(var).literals());
        widths
            .max()
            .or((self.vars.is_empty() || self.bounds.is_refuted()).then_some(0))
    }
}
