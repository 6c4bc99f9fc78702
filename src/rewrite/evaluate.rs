//! Rewriting by itself, for the truth of a formula with no free variable.

use super::search::Search;
use crate::budget::Budget;
use crate::config::{Config, Engine};
use crate::error::Result;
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
