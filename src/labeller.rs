//! Ground values for some variables of a statement, from the models of the finite engine.

use crate::budget::Budget;
use crate::decide::{Decision, Problem};
use crate::error::{Error, Result};
use crate::finite::{Finite, Memory, Order};
use crate::logic::Formula;
use crate::statement::Statement;
use crate::tactics;
use crate::term::Var;

pub use crate::finite::{Event, Labelling};

pub enum Start {
    Ready(Box<Labelling>),
    Refuted,
    /// One of the variables has no bound, or one too large to encode.
    Unbounded,
}

/// The work that encoding may take if the deciding engine has found the constraints easy.
const MODEST_ALLOWANCE: u64 = 1_000_000;

pub struct Wish<'w> {
    pub vars: &'w [Var],
    /// Numbers among them, to be made small in this order.
    pub costs: &'w [Var],
    /// For a random order.
    pub seed: Option<u64>,
    /// There is no other way to the result, so the encoding may take as long as it does.
    pub any_size: bool,
}

pub fn start(statement: &Statement, wish: &Wish, budget: &Budget) -> Result<Start> {
    let &Wish {
        vars,
        costs,
        seed,
        any_size,
    } = wish;
    let problem = Problem {
        formulas: statement.formulas().collect(),
        sorts: &[],
        wanted: &[],
        supply: statement.supply,
    };
    let mut memory = Memory::from(statement.earlier.witness.clone());
    // The deciding engine refutes by counting what the search for models would not finish.
    if !(statement.earlier.certain && statement.goal == Formula::True)
        && let Decision::Unsat = tactics::decide(&problem, None, &mut memory, budget)?
    {
        return Ok(Start::Refuted);
    }
    let covers_all = |covers: &dyn Fn(Var) -> bool| vars.iter().all(|&var| covers(var));
    let finite = match memory.take_encoding() {
        Some(finite) => Some(finite).filter(|finite| covers_all(&|var| finite.has(var))),
        None if any_size || !costs.is_empty() || seed.is_some() || !memory.witness.is_empty() => {
            Finite::of(&problem, u64::MAX, covers_all, budget)?
        }
        None => Finite::of(&problem, MODEST_ALLOWANCE, covers_all, budget)?,
    };
    let order = seed.map_or(Order::Ascending(memory.witness), |seed| Order::Random {
        seed,
    });
    Ok(match finite {
        Some(finite) if finite.is_refuted() => Start::Refuted,
        Some(finite) => match Labelling::new(finite, vars.to_vec(), costs, order, budget) {
            Err(Error::TooLarge) => Start::Unbounded,
            labelling => Start::Ready(Box::new(labelling?)),
        },
        None => Start::Unbounded,
    })
}
