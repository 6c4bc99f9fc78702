//! The sets that have the same value in every solution.

use super::params::{FEW_SETS, FORCING_WORK};
use super::sat::{Lit, Outcome, Request};
use super::search::{Finite, Witness};
use super::turns::Memory;
use crate::budget::Budget;
use crate::decide::Problem;
use crate::error::{Error, Result};
use crate::term::Var;

/// Those of `sets` that the bounded part of a satisfiable problem leaves one value, as far as about
/// the work of one solution tells. An encoding in `memory` must be of this problem.
pub fn forced(
    problem: &Problem,
    sets: &[Var],
    memory: &mut Memory,
    budget: &Budget,
) -> Result<Witness> {
    let (mut finite, work) = match memory.solved.take() {
        Some((finite, work)) => (*finite, work),
        None => match Finite::of(
            problem,
            FORCING_WORK,
            |covers| sets.iter().any(|&set| covers(set)),
            budget,
        )? {
            Some(finite) => (finite, 0),
            None => return Ok(Vec::new()),
        },
    };
    let sets: Vec<Var> = sets
        .iter()
        .copied()
        .filter(|&set| !finite.scope.lacks(set))
        .collect();
    finite.prefer(&memory.witness);
    match backbone(
        &mut finite,
        &sets,
        budget.spent() + FORCING_WORK + work / (1 + sets.len() / FEW_SETS) as u64,
        budget,
    ) {
        Err(Error::TooLarge) => Ok(Vec::new()),
        found => found,
    }
}

fn backbone(finite: &mut Finite, sets: &[Var], pause_at: u64, budget: &Budget) -> Result<Witness> {
    let request = Request {
        assumptions: &[],
        order: &[],
        pause_at,
    };
    if sets.is_empty() || finite.circuit.solver.solve(request, budget)? != Outcome::Model {
        return Ok(Vec::new());
    }
    let mut candidates: Witness = sets
        .iter()
        .copied()
        .zip(finite.values(sets, budget)?)
        .collect();
    let whole: Witness = finite
        .vars
        .iter()
        .copied()
        .zip(finite.values(&finite.vars, budget)?)
        .collect();
    let mut opposite: Vec<Lit> = finite
        .describe(&whole)
        .into_iter()
        .map(|lit| !lit)
        .collect();
    // Each other solution shows some of them to be free, until there is none.
    while !candidates.is_empty() {
        let differs = finite.differs(&candidates, budget)?;
        // A solution that is far from this one frees most of them at once.
        finite.circuit.solver.prefer(std::mem::take(&mut opposite));
        let assumptions = &[differs];
        match finite.circuit.solver.solve(
            Request {
                assumptions,
                ..request
            },
            budget,
        )? {
            Outcome::Refuted(_) => break,
            Outcome::Model => {
                let sets: Vec<Var> = candidates.iter().map(|&(set, _)| set).collect();
                let mut others = finite.values(&sets, budget)?.into_iter();
                candidates.retain(|(_, value)| others.next().as_ref() == Some(value));
            }
            Outcome::Paused => {
                let mut plain = Vec::new();
                for candidate in candidates {
                    let differs = finite.differs(std::slice::from_ref(&candidate), budget)?;
                    plain.extend((differs == Lit::FALSE).then_some(candidate));
                }
                return Ok(plain);
            }
        }
    }
    Ok(candidates)
}
