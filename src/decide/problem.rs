//! What the engine is asked, and what it answers.

use crate::logic::{Formula, Sort};
use crate::term::{Term, Var, VarSupply};

pub struct Problem<'a> {
    /// A conjunction.
    pub formulas: Vec<&'a Formula>,
    /// The sorts of the first variables.
    pub sorts: &'a [Sort],
    /// The variables whose values the caller needs.
    pub wanted: &'a [Var],
    pub supply: VarSupply,
}

impl<'a> Problem<'a> {
    pub fn new(formula: &'a Formula, supply: VarSupply) -> Problem<'a> {
        Problem {
            formulas: vec![formula],
            sorts: &[],
            wanted: &[],
            supply,
        }
    }

    pub fn sort(&self, var: Var) -> Sort {
        self.sorts.get(var.index()).copied().unwrap_or(Sort::Any)
    }
}

#[derive(Debug)]
pub enum Decision {
    /// With a value for each wanted variable.
    Sat(Vec<Term>),
    Unsat,
    Unknown,
}

impl Decision {
    pub fn values(self) -> Option<Vec<Term>> {
        match self {
            Decision::Sat(values) => Some(values),
            _ => None,
        }
    }
}
