//! Where the finite engine takes part in a search: it makes the choices that blind search is slow
//! at, binds the sets that have one value, and enumerates those that splitting leaves.

use super::alternatives::{Alternatives, Models};
use super::residue;
use super::search::Search;
use super::store::{Id, Mark, Past};
use crate::budget::Budget;
use crate::config::Engine;
use crate::decide::Problem;
use crate::error::{Error, Result};
use crate::finite::{self, Enumeration, Finite, Order};
use crate::logic::{Formula, Op, Sort};
use crate::term::Var;
use rustc_hash::FxHashSet;

/// The work that encoding may take when the search could do without it.
const MIN_ALLOWANCE: u64 = 400_000;
/// Or this many times what blind search has taken.
const ALLOWANCE_FACTOR: u64 = 16;

impl Search {
    /// The goal's variables that are sets with no value yet.
    fn open_sets(&self, budget: &Budget) -> Result<Vec<Var>> {
        let is_set = |var: &Var| matches!(self.store.sort(*var), Sort::Set | Sort::Rel);
        if self.store.config.engine == Engine::Rewriting
            || self.store.config.keep
            || !self.store.may_have_bounds()
        {
            return Ok(Vec::new());
        }
        Ok(residue::variables(&self.values(budget)?)
            .into_iter()
            .filter(is_set)
            .collect())
    }

    /// Equations for the sets that a satisfiable store leaves one value.
    pub(super) fn forced_sets(&self, budget: &Budget) -> Result<Formula> {
        let sets = self.open_sets(budget)?;
        if sets.is_empty() || !self.satisfiable {
            return Ok(Formula::True);
        }
        let forced = finite::forced(&self.problem(&[], &[]), &sets, &mut self.memory(), budget)?;
        Ok(Formula::and(
            forced
                .iter()
                .map(|(var, value)| Op::Eq.of([&(*var).into(), value])),
        ))
    }

    /// The choice among the values of the bounded sets that are left, if there are any.
    pub(super) fn remaining_sets(&self, budget: &Budget) -> Result<Option<Alternatives>> {
        let sets = self.open_sets(budget)?;
        if sets.is_empty() {
            return Ok(None);
        }
        self.models(
            &self.problem(&[], &[]),
            &sets,
            &[],
            Formula::True,
            MIN_ALLOWANCE,
            budget,
        )
    }

    /// The choice among the values of the variables that the store would split on, as it was at `mark`.
    /// `rest` is what is left of the constraint that was being chosen from there, if there was one.
    pub(super) fn replacement(
        &self,
        mark: &Mark,
        rest: Option<(Id, Formula)>,
        work: u64,
        budget: &Budget,
    ) -> Result<Option<Alternatives>> {
        let Past {
            mut constraints,
            sorts,
            open,
        } = self.store.as_of(mark, self.visible);
        constraints.retain(|(id, _)| rest.as_ref().is_none_or(|(chosen, _)| id != chosen));
        let rest = rest.map_or(Formula::True, |(_, rest)| rest);
        let mut splits: Vec<_> = (constraints.iter())
            .filter_map(|(_, each)| {
                Some((
                    self.store.urgency(&each.formula, each.origin)? as usize,
                    &each.formula,
                ))
            })
            .collect();
        splits.sort_by_key(|&(urgency, _)| urgency);
        let (mut seen, mut chosen) = (FxHashSet::default(), Vec::new());
        let mut note = |var| chosen.extend(seen.insert(var).then_some(var));
        rest.each_var(&mut note);
        splits
            .iter()
            .for_each(|(_, formula)| formula.each_var(&mut note));
        let visible: FxHashSet<Var> = open
            .iter()
            .copied()
            .filter(|&var| !self.is_scoped(var))
            .collect();
        chosen.retain(|var| visible.contains(var));
        if chosen.is_empty() || self.store.config.solver_mode {
            chosen.extend(
                open.iter()
                    .filter(|var| visible.contains(var) && !seen.contains(var)),
            );
        }
        let formulas = constraints
            .iter()
            .map(|(_, each)| &each.formula)
            .chain([&rest])
            .collect();
        let problem = Problem {
            formulas,
            sorts: &sorts,
            wanted: &[],
            supply: self.store.supply,
        };
        let visible: Vec<Var> = visible.into_iter().collect();
        self.models(
            &problem,
            &chosen,
            &visible,
            rest.clone(),
            MIN_ALLOWANCE.max(ALLOWANCE_FACTOR * work),
            budget,
        )
    }

    /// The choice among the values of those of `vars` that have bounds. If they are all of `visible`,
    /// one value will do for each of the others.
    fn models(
        &self,
        problem: &Problem,
        vars: &[Var],
        visible: &[Var],
        also: Formula,
        allowance: u64,
        budget: &Budget,
    ) -> Result<Option<Alternatives>> {
        let is_useful =
            |covers: &dyn Fn(Var) -> bool| vars.is_empty() || vars.iter().any(|&var| covers(var));
        let Some(mut finite) = Finite::of(problem, allowance, is_useful, budget)? else {
            return Ok(None);
        };
        finite.patience = self.fallback.map_or(u64::MAX, |(_, left)| left);
        let vars: Vec<Var> = vars
            .iter()
            .copied()
            .filter(|&var| finite.has(var))
            .collect();
        let own: FxHashSet<Var> = vars.iter().copied().collect();
        let mut wanted = vars.clone();
        if (vars.is_empty() || !visible.is_empty()) && visible.iter().all(|var| own.contains(var)) {
            wanted = (0..problem.supply.0)
                .map(Var)
                .filter(|&var| finite.has(var))
                .collect();
        }
        let order = Order::Ascending(self.memory().witness.clone());
        let answers = match Enumeration::new(finite, vars, order, budget) {
            Err(Error::TooLarge) => return Ok(None),
            answers => answers?,
        };
        Ok(Some(Alternatives::Models(Box::new(Models {
            answers,
            wanted,
            also,
        }))))
    }
}
