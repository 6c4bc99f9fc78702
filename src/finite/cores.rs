//! The conjuncts that leave a small scope without a solution. A proof for any size mostly needs just
//! those (Torlak, Chang and Jackson, "Finding minimal unsatisfiable cores", 2008). It is only a guess.

use super::sat::{Lit, Outcome, Request};
use super::scopes::encoded;
use crate::budget::Budget;
use crate::decide::Problem;
use crate::error::Result;
use crate::logic::{Formula, Op};
use crate::term::{Term, Var, VarSupply};

pub struct Suspects<'s> {
    /// These always hold.
    pub given: Vec<&'s Formula>,
    /// The later ones are left out by preference.
    pub optional: Vec<&'s Formula>,
    /// For each optional one, whether it is among some that are known to have a solution.
    pub trusted: Vec<bool>,
    pub supply: VarSupply,
}

/// The places of the optional conjuncts of which none can be left out. `None` if this scope tells
/// nothing: it has a solution, or is too small for the trusted ones to have any.
pub fn small_core(
    suspects: &Suspects,
    size: usize,
    effort: u64,
    budget: &Budget,
) -> Result<Option<Vec<usize>>> {
    let (mut supply, [off, on]) = (suspects.supply, [0, 1].map(Term::Int));
    let switches: Vec<Var> = suspects.optional.iter().map(|_| supply.var()).collect();
    let guarded = suspects
        .optional
        .iter()
        .zip(&switches)
        .map(|(&part, &switch)| {
            let is_switch = Op::In.of([&switch.into(), &Term::set(vec![off.clone(), on.clone()])]);
            Formula::and([
                is_switch,
                Formula::Or(vec![Op::Eq.of([&switch.into(), &off]), part.clone()]),
            ])
        });
    let guarded = Formula::and(guarded);
    let problem = Problem {
        formulas: suspects.given.iter().copied().chain([&guarded]).collect(),
        ..Problem::new(&guarded, supply)
    };
    let mut finite = encoded(&problem, size, effort, budget)?;
    if finite.is_refuted() {
        return Ok(None);
    }
    let lits = switches
        .iter()
        .map(|&switch| finite.differs(&[(switch, off.clone())], budget));
    let lits = lits.collect::<Result<Vec<Lit>>>()?;
    // How many of these suffice for a refutation, if one is found.
    let mut refute = |places: &[usize], work: u64| {
        let assumptions: Vec<Lit> = places.iter().map(|&at| lits[at]).collect();
        let request = Request {
            assumptions: &assumptions,
            order: &[],
            pause_at: budget.spent() + work,
        };
        finite
            .circuit
            .solver
            .solve(request, budget)
            .map(|outcome| match outcome {
                Outcome::Refuted(count) => Some(count),
                Outcome::Model | Outcome::Paused => None,
            })
    };
    let mut core: Vec<usize> = (0..lits.len()).collect();
    let trusted: Vec<usize> = core
        .iter()
        .copied()
        .filter(|&at| suspects.trusted[at])
        .collect();
    if refute(&trusted, effort)?.is_some() {
        return Ok(None);
    }
    let Some(count) = refute(&core, effort)? else {
        return Ok(None);
    };
    core.truncate(count);
    // The first so many are needed.
    let mut needed = 0;
    while core.len() > needed {
        let last = core.remove(core.len() - 1);
        match refute(&core, effort / 8)? {
            Some(count) => core.truncate(count.max(needed)),
            None => {
                core.insert(0, last);
                needed += 1;
            }
        }
    }
    Ok(Some(core))
}
