//! Rewriting as the deciding engine's checker: on ground values, its rules are plain evaluation.

use super::search::Search;
use crate::budget::Budget;
use crate::config::{Config, Engine};
use crate::error::{Error, Result};
use crate::logic::Formula;
use crate::term::{Term, Var, VarSupply};

fn evaluation(formula: Formula, supply: VarSupply) -> Search {
    let config = Config {
        engine: Engine::Rewriting,
        noirules: true,
        ..Config::default()
    };
    Search::new(formula, 0, supply, config)
}

/// Whether a formula has a solution, if rewriting alone tells.
pub fn truth(formula: &Formula, budget: &Budget) -> Result<Option<bool>> {
    // Small numbers keep the new store small.
    let mut numbers = rustc_hash::FxHashMap::default();
    let mut rename = |var| {
        let next = Var(numbers.len() as u32);
        *numbers.entry(var).or_insert(next)
    };
    let formula = formula.map(&mut |term: &Term| Ok(term.renamed(&mut rename)))?;
    evaluation(formula, VarSupply(numbers.len() as u32)).verdict(budget)
}

/// Whether rewriting alone shows that a formula has no solution.
pub fn refutes(formula: Formula, supply: VarSupply, budget: &Budget) -> Result<bool> {
    match evaluation(formula, supply).verdict(budget) {
        Ok(verdict) => Ok(verdict == Some(false)),
        Err(Error::ZeroDivisor | Error::TooLarge | Error::TooDeep) => Ok(false),
        Err(error) => Err(error),
    }
}

/// The values of `terms`, if rewriting alone finds a solution that makes them ground.
pub fn evaluates(
    formula: Formula,
    terms: &[Term],
    supply: VarSupply,
    budget: &Budget,
) -> Result<Option<Vec<Term>>> {
    let mut search = evaluation(formula, supply);
    if search.verdict(budget)? != Some(true) {
        return Ok(None);
    }
    let values = terms
        .iter()
        .map(|term| term.substitute(search.store.bindings.as_slice(), budget));
    let values = values.collect::<Result<Vec<_>>>()?;
    Ok(values.iter().all(Term::is_ground).then_some(values))
}
