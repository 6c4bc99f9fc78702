//! Linear integer arithmetic: decides conjunctions of linear constraints over unbounded integers.
//!
//! Most problems are settled by the [`simplex`] method and a few rounds of [`branch`] and bound.
//! That need not end, so it has a budget, and what is left goes to the [`complete`] search.
//! Every bound carries its [`reason`], so a conflict names the constraints that it used.

mod branch;
mod complete;
mod costs;
mod cube;
mod equalities;
mod int;
mod lattice;
mod reason;
mod simplex;
mod system;
#[cfg(test)]
mod tests;

use dashu_int::IBig;

use int::Int;
use reason::Reason;
use simplex::Tableau;
use system::{Row, System};

/// How a constraint's sum compares with its bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    AtMost,
    Equal,
}

/// `sum(coefficient * variable) RELATION bound`.
///
/// Terms may be empty, unsorted, repeat a variable or have zero coefficients.
#[derive(Clone, Debug)]
pub struct Constraint {
    pub terms: Vec<(usize, IBig)>,
    pub relation: Relation,
    pub bound: IBig,
}

/// What [`solve`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A value for each variable, near zero or near its bounds.
    Model(Vec<IBig>),
    /// The sorted indices of a subset with no integer solution: small, but not always minimal.
    Conflict(Vec<usize>),
    /// `keep_going` returned false.
    Interrupted,
}

/// Decides `constraints`, whose variables are numbered below `variables`.
///
/// Branching starts from the lowest numbers, so give those to the variables that determine others.
/// `keep_going` is called at each pivot or step of similar cost.
pub fn solve(
    variables: usize,
    constraints: &[Constraint],
    keep_going: &mut dyn FnMut() -> bool,
) -> Outcome {
    outcome(decide(variables, constraints, &mut Pulse::new(keep_going)))
}

fn decide(variables: usize, constraints: &[Constraint], pulse: &mut Pulse) -> Step<Vec<Int>> {
    let rows = || constraints.iter().enumerate().map(Row::from_constraint);
    let mut tableau = Tableau::new(System::new(variables, rows(), pulse)?);
    match branch::search(&mut tableau, 16 + variables / 8, pulse)? {
        Some(model) => Ok(model),
        None => complete::solve(variables, rows().collect(), pulse),
    }
}

fn outcome(result: Step<Vec<Int>>) -> Outcome {
    match result {
        Ok(model) => Outcome::Model(model.iter().map(Int::to_big).collect()),
        Err(Stop::Interrupted) => Outcome::Interrupted,
        Err(Stop::Conflict(mut reasons)) => {
            reasons.sort_unstable();
            reasons.dedup();
            Outcome::Conflict(reasons)
        }
    }
}

/// Why a step could not go on.
enum Stop {
    Conflict(Vec<Reason>),
    Interrupted,
}

type Step<T> = Result<T, Stop>;

/// Asks the caller whether to go on, often enough and no more.
struct Pulse<'a> {
    keep_going: &'a mut dyn FnMut() -> bool,
    unchecked_work: usize,
}

impl<'a> Pulse<'a> {
    /// Arithmetic operations between checks: under a millisecond, even on numbers of a few words.
    const PERIOD: usize = 1024;

    fn new(keep_going: &'a mut dyn FnMut() -> bool) -> Self {
        Self {
            keep_going,
            unchecked_work: 0,
        }
    }

    fn check(&mut self) -> Step<()> {
        self.unchecked_work = 0;
        if (self.keep_going)() {
            Ok(())
        } else {
            Err(Stop::Interrupted)
        }
    }

    fn spend(&mut self, work: usize) -> Step<()> {
        self.unchecked_work += work + 1;
        if self.unchecked_work < Self::PERIOD {
            Ok(())
        } else {
            self.check()
        }
    }
}
