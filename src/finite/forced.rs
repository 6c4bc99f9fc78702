//! The sets that have the same value in every solution.

use super::params::FORCING_WORK;
use super::sat::{Lit, Outcome, Request};
use super::search::{Finite, Witness};
use super::turns::Memory;
use super::values::{Value, literals};
use crate::budget::Budget;
use crate::decide::Problem;
use crate::error::{Error, Result};
use crate::term::Var;

/// Those of `sets` that the bounded part of a satisfiable problem leaves one value, as far as a few
/// times the work of one solution tells. An encoding in `memory` must be of this problem.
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
        budget.spent() + FORCING_WORK + 2 * work,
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
    // Each other solution shows some of them to be free, until there is none.
    while !candidates.is_empty() {
        let differs = finite.differs(&candidates, budget)?;
        // A solution that is far from this one frees most of them at once.
        for (set, _) in &candidates {
            finite
                .scope
                .get(*set)
                .cloned()
                .inspect(|value| turn_away(finite, value));
        }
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

fn turn_away(finite: &mut Finite, value: &Value) {
    let mut lits = Vec::new();
    literals(value, &finite.circuit, &mut lits);
    lits.into_iter()
        .for_each(|lit| finite.circuit.solver.turn_phase(lit));
}
