//! A goal, read beside what already holds of its variables.

use crate::budget::Budget;
use crate::error::Result;
use crate::finite::Witness;
use crate::logic::{Dialect, Formula, parse};
use crate::term::{Term, Var, VarSupply};

/// The constraints of earlier calls.
#[derive(Default)]
pub struct Earlier {
    pub constraints: Vec<Formula>,
    /// Those that are not to be chosen from.
    pub quiet: Vec<Formula>,
    pub witness: Witness,
    /// They are known to have a solution together.
    pub certain: bool,
}

pub struct Statement {
    pub earlier: Earlier,
    pub goal: Formula,
    /// The caller's variables are numbered below this.
    pub variables: u32,
    /// Those of them that a quantifier binds somewhere.
    pub binders: Vec<Var>,
    pub supply: VarSupply,
}

impl Statement {
    /// `earlier` builds its formulas from the variables that are left over.
    pub fn read(
        goal: &Term,
        variables: u32,
        dialect: Dialect,
        budget: &Budget,
        earlier: impl FnOnce(&mut VarSupply) -> Result<Earlier>,
    ) -> Result<Statement> {
        let mut supply = VarSupply(variables);
        let mut earlier = earlier(&mut supply)?;
        let count = earlier.constraints.len();
        earlier.constraints.append(&mut earlier.quiet);
        let known = Formula::And(std::mem::take(&mut earlier.constraints));
        let (goal, binders) = parse(goal, &known, dialect, &mut supply, budget)?;
        if let Formula::And(mut all) = known {
            earlier.quiet = all.split_off(count);
            earlier.constraints = all;
        }
        Ok(Statement {
            earlier,
            goal,
            variables,
            binders,
            supply,
        })
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        (self.earlier.constraints.iter().chain(&self.earlier.quiet)).chain(self.goal.conjuncts())
    }
}
