//! The deciding engine: is a formula satisfiable? `docs/deciding.md` is its map and its glossary.
//!
//! Each operator is a few rules of the form "for members of these sets, this holds". A SAT solver
//! works on ground atoms of membership, equality and order. Its assignment is read as the least
//! model, only the rule instances which that model breaks are added, and the solver runs again
//! (model-based instantiation: Ge and de Moura, CAV 2009). Every clause is true of finite sets, so
//! "no assignment" is a proof, at any size; "no broken instance" is a witness, which is evaluated.

mod core;
mod encode;
mod model;
mod params;
mod portfolio;
mod problem;
pub mod proof;
mod round;
mod strategy;
mod theory;
mod witness;

pub use portfolio::{Portfolio, patience};
pub use problem::{Decision, Problem};
pub use witness::{count_rejected_witness, rejected_witnesses, unconfirmed_witnesses};

use crate::budget::Budget;
use crate::error::{Error, Result};
use round::{Search, Task};

fn task<'a>(problem: &'a Problem, logged: bool, budget: &'a Budget) -> Task<'a> {
    Task {
        problem,
        relaxed: false,
        logged,
        budget,
    }
}

/// Decides the problem. With an `effort`, it gives up after that much work.
pub fn decide(problem: &Problem, effort: Option<u64>, budget: &Budget) -> Result<Decision> {
    portfolio(problem, budget).finish(effort)
}

/// The same search, to be run a turn at a time.
pub fn portfolio<'a>(problem: &'a Problem, budget: &'a Budget) -> Portfolio<'a> {
    Portfolio::new(task(problem, false, budget))
}

/// The decision and, if it is a refutation, a script on which an SMT solver should answer `unsat`.
pub fn export_smt(problem: &Problem, budget: &Budget) -> Result<(Decision, Option<String>)> {
    let mut portfolio = Portfolio::new(task(problem, true, budget));
    let decision = portfolio.finish(None)?;
    let script =
        matches!(decision, Decision::Unsat).then(|| proof::script(&portfolio.decisive().context));
    Ok((decision, script))
}

/// Runs each strategy by itself for about `effort`, and shows `inspect` all that it stated.
pub fn trace_strategies(
    problem: &Problem,
    effort: u64,
    budget: &Budget,
    mut inspect: impl FnMut(&proof::Context),
) -> Result<()> {
    for strategy in strategy::ALL {
        let mut search = Search::start(task(problem, true, budget), strategy)?;
        match search.run(effort) {
            Ok(_) => inspect(&search.context),
            Err(Error::TooLarge) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
