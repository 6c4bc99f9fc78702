//! Ground values for some variables of a statement, from the models of the finite engine.

use crate::budget::Budget;
use crate::decide::{Decision, Problem};
use crate::error::Result;
use crate::finite::{self, Finite, Memory, Order};
use crate::logic::Formula;
use crate::statement::Statement;
use crate::term::Var;

pub use crate::finite::{Event, Labelling};

pub enum Start {
    Ready(Box<Labelling>),
    Refuted,
    /// One of the variables has no bound, or one too large to encode.
    Unbounded,
}

/// Labels `vars`, with the least `costs` first. Those are among them. A `seed` asks for a random order.
pub fn start(
    statement: &Statement,
    vars: &[Var],
    costs: &[Var],
    seed: Option<u64>,
    budget: &Budget,
) -> Result<Start> {
    let problem = Problem {
        formulas: statement.formulas().collect(),
        sorts: &[],
        wanted: &[],
        supply: statement.supply,
    };
    let mut memory = Memory::from(statement.earlier.witness.clone());
    // The deciding engine refutes by counting what the search for models would not finish.
    if !(statement.earlier.certain && statement.goal == Formula::True)
        && let Decision::Unsat = finite::decide(&problem, None, &mut memory, budget)?
    {
        return Ok(Start::Refuted);
    }
    let covers_all = |covers: &dyn Fn(Var) -> bool| vars.iter().all(|&var| covers(var));
    let finite = match memory.take_encoding() {
        Some(finite) => Some(finite).filter(|finite| covers_all(&|var| finite.has(var))),
        None => Finite::of(&problem, u64::MAX, covers_all, budget)?,
    };
    let order = seed.map_or(Order::Ascending(memory.witness), |seed| Order::Random {
        seed,
    });
    Ok(match finite {
        Some(finite) if finite.is_refuted() => Start::Refuted,
        Some(finite) => Start::Ready(Box::new(Labelling::new(
            finite,
            vars.to_vec(),
            costs,
            order,
            budget,
        )?)),
        None => Start::Unbounded,
    })
}
