//! One decision from two engines. They take turns, and the one that suits the goal gets more work.

use super::goal::Goal;
use super::halt::Halt;
use super::params::{
    ALLOWANCE_GROWTH, CONSTRUCTING_WORK, FAVOUR, FEW_LITERALS, FIRST_ALLOWANCE, HEAD_START,
    LITERAL_WORK, MIN_TURN, SMALL_GOAL,
};
use super::sat::{Outcome, Request};
use super::search::{Finite, Witness};
use crate::budget::Budget;
use crate::construct::{Plan, construct};
use crate::decide::{self, Decision, Problem};
use crate::error::{Error, Result};
use crate::logic::Atom;

/// What one decision leaves for the next.
#[derive(Default)]
pub struct Memory {
    pub witness: Witness,
    /// The encoding that gave the witness in the last decision, and the work that took.
    pub(super) solved: Option<(Box<Finite>, u64)>,
}

impl From<Witness> for Memory {
    fn from(witness: Witness) -> Memory {
        Memory {
            witness,
            solved: None,
        }
    }
}

impl Memory {
    pub fn take_encoding(&mut self) -> Option<Finite> {
        Some(*self.solved.take()?.0)
    }
}

/// The finite engine's attempt at a goal.
struct Attempt<'g> {
    goal: Goal<'g>,
    finite: Option<Finite>,
    allowance: u64,
    work: u64,
}

impl<'g> Attempt<'g> {
    fn new(goal: Goal<'g>, allowance: u64) -> Self {
        Attempt {
            goal,
            finite: None,
            allowance,
            work: 0,
        }
    }

    /// `Unknown` if it cannot go on.
    fn turn(
        &mut self,
        share: u64,
        memory: &mut Memory,
        budget: &Budget,
    ) -> Result<Option<Decision>> {
        let began = budget.spent();
        let decision = match self.advance(share, memory, budget) {
            Err(Error::TooLarge) => Some(Decision::Unknown),
            decision => decision?,
        };
        self.work += budget.spent() - began;
        if let Some(Decision::Sat(_)) = decision {
            memory.solved = self
                .finite
                .take()
                .map(|finite| (Box::new(finite), self.work));
        }
        Ok(decision)
    }

    fn advance(
        &mut self,
        share: u64,
        memory: &mut Memory,
        budget: &Budget,
    ) -> Result<Option<Decision>> {
        let finite = match &mut self.finite {
            Some(finite) => finite,
            None => match Finite::encode(&self.goal, self.allowance, budget) {
                Ok(mut finite) => {
                    finite.prefer(&memory.witness);
                    self.finite.insert(finite)
                }
                Err(Halt::Costly) => {
                    self.work = self.work.max(self.allowance);
                    self.allowance = self.allowance.saturating_mul(ALLOWANCE_GROWTH);
                    return Ok(None);
                }
                Err(Halt::Unbounded) => return Ok(Some(Decision::Unknown)),
                Err(Halt::Error(error)) => return Err(error),
            },
        };
        let request = Request {
            assumptions: &[],
            order: &[],
            pause_at: budget.spent() + share,
        };
        Ok(match finite.solve(request, budget)? {
            Some(Outcome::Refuted(_)) => Some(Decision::Unsat),
            Some(Outcome::Paused) if finite.deciding <= decide::patience(budget) => None,
            Some(Outcome::Paused) | None => Some(Decision::Unknown),
            Some(Outcome::Model) => Some(match finite.confirmed(budget)? {
                Some(witness) => {
                    memory.witness = witness;
                    Decision::Sat(finite.values(&self.goal.wanted, budget)?)
                }
                None => Decision::Unknown,
            }),
        })
    }
}

fn is_small(problem: &Problem) -> bool {
    let mut size = 0;
    let mut outgrows = |atom: &Atom| {
        size += 1 + atom
            .args
            .iter()
            .map(|arg| arg.elements().len())
            .sum::<usize>();
        size > SMALL_GOAL
    };
    !(problem.formulas.iter()).any(|formula| formula.any_atom(&mut outgrows))
}

/// Whether a solution can be built in one pass. Its values are not fit to be shown.
fn is_constructed(goal: &Goal, effort: Option<u64>, budget: &Budget) -> Result<bool> {
    let (parts, supply): (Vec<_>, _) = (goal.parts.iter().collect(), goal.supply);
    let effort = effort.unwrap_or(CONSTRUCTING_WORK * parts.len() as u64);
    let plan = Plan {
        parts: &parts,
        supply,
        fixed: &[],
        hints: &[],
        effort,
    };
    Ok(goal.wanted.is_empty()
        && !goal.bounds.is_refuted()
        && construct(&plan, &[], budget)?.is_some())
}

/// Decides the problem. With an `effort`, it gives up after that much work.
pub fn decide(
    problem: &Problem,
    effort: Option<u64>,
    memory: &mut Memory,
    budget: &Budget,
) -> Result<Decision> {
    let (began, mut lazy) = (budget.spent(), Some(decide::portfolio(problem, budget)));
    let lazy_turn =
        |lazy: &mut Option<decide::Portfolio>| match lazy.as_mut().map(decide::Portfolio::turn) {
            Some(Ok(Some(Decision::Unknown)) | Err(Error::TooLarge)) => {
                *lazy = None;
                Ok(None)
            }
            decision => decision.unwrap_or(Ok(None)),
        };
    memory.solved = None;
    if is_small(problem)
        && memory.witness.is_empty()
        && let Some(decision) = lazy_turn(&mut lazy)?
    {
        return Ok(decision);
    }
    let goal = Goal::new(problem, budget)?;
    if (lazy.is_none() || !is_small(problem))
        && goal.bounded_percent() < 100
        && is_constructed(&goal, effort, budget)?
    {
        return Ok(Decision::Sat(Vec::new()));
    }
    let Some(widest) = goal.widest() else {
        return lazy.map_or(Ok(Decision::Unknown), |mut lazy| lazy.finish(effort));
    };
    // The finite engine's work may be `lead + lazy_work * ratio[0] / ratio[1]`.
    let (mut lead, ratio) = match goal.bounded_percent() {
        100 => (HEAD_START as i64, [FAVOUR, 1]),
        50.. => (0, [1, 1]),
        _ => (-(MIN_TURN as i64), [1, FAVOUR]),
    };
    if widest > FEW_LITERALS {
        lead = -((widest * LITERAL_WORK * ratio[0]) as i64);
    }
    let allowance = if lead > 0 {
        FIRST_ALLOWANCE
    } else {
        FIRST_ALLOWANCE / ALLOWANCE_GROWTH.pow(2)
    };
    let (mut attempt, mut lazy_work) = (
        Some(Attempt::new(
            goal,
            allowance.min(effort.unwrap_or(u64::MAX)),
        )),
        0,
    );
    loop {
        let before = budget.spent();
        let left = effort.map_or(u64::MAX, |effort| effort.saturating_sub(before - began));
        match &mut attempt {
            _ if left == 0 => return Ok(Decision::Unknown),
            None if lazy.is_none() => return Ok(Decision::Unknown),
            Some(own)
                if lazy.is_none()
                    || own.work as i64 <= lead + (lazy_work * ratio[0] / ratio[1]) as i64 =>
            {
                match own.turn((MIN_TURN + own.work / 4).min(left), memory, budget)? {
                    Some(Decision::Unknown) => attempt = None,
                    Some(decision) => return Ok(decision),
                    None => {}
                }
            }
            _ => {
                if let Some(decision) = lazy_turn(&mut lazy)? {
                    return Ok(decision);
                }
                lazy_work += budget.spent() - before;
            }
        }
    }
}

/// The same by the finite engine alone, for tests. It still hands over what has no encoding.
pub fn decide_alone(problem: &Problem, budget: &Budget) -> Result<Decision> {
    let (mut attempt, mut memory) = (
        Attempt::new(Goal::new(problem, budget)?, FIRST_ALLOWANCE),
        Memory::default(),
    );
    loop {
        if let Some(decision) = attempt.turn(MIN_TURN + attempt.work / 4, &mut memory, budget)? {
            return Ok(decision);
        }
    }
}
