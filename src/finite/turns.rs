//! One decision from two engines. They take turns, and the one that suits the goal gets more work.

use super::goal::Goal;
use super::halt::Halt;
use super::params::{
    ALLOWANCE_GROWTH, CONSTRUCTING_WORK, FAVOUR, FEW_LITERALS, FIRST_ALLOWANCE, HEAD_START,
    LITERAL_WORK, MIN_TURN, SMALL_GOAL, SMALL_WORK,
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

/// The two engines at one problem.
pub struct Turns<'t> {
    problem: &'t Problem<'t>,
    budget: &'t Budget<'t>,
    /// Each is dropped when it cannot go on.
    lazy: Option<decide::Portfolio<'t>>,
    attempt: Option<Attempt<'t>>,
    started: bool,
    /// The deciding engine stopped at a set that was too large to write out.
    pub outgrown: bool,
    lazy_work: u64,
    /// The finite engine's work may be `lead + lazy_work * ratio[0] / ratio[1]`.
    lead: i64,
    ratio: [u64; 2],
}

impl<'t> Turns<'t> {
    pub fn new(problem: &'t Problem<'t>, budget: &'t Budget<'t>) -> Self {
        Turns {
            problem,
            budget,
            lazy: Some(decide::portfolio(problem, budget)),
            attempt: None,
            started: false,
            outgrown: false,
            lazy_work: 0,
            lead: 0,
            ratio: [1, 1],
        }
    }

    /// Whether the finite engine has all of the goal, so that nothing else is likely to do better.
    pub fn is_finite(&self) -> bool {
        self.attempt.is_some() && self.lead > 0
    }

    fn lazy_turn(&mut self) -> Result<Option<Decision>> {
        match self.lazy.as_mut().map(decide::Portfolio::turn) {
            Some(ended @ (Ok(Some(Decision::Unknown)) | Err(Error::TooLarge))) => {
                (self.lazy, self.outgrown) = (None, ended.is_err());
                Ok(None)
            }
            decision => decision.unwrap_or(Ok(None)),
        }
    }

    /// `effort` is the most work that the caller will allow in all.
    fn start(&mut self, effort: Option<u64>, memory: &mut Memory) -> Result<Option<Decision>> {
        let (is_small, budget) = (is_small(self.problem), self.budget);
        memory.solved = None;
        let pause_at = budget.spent() + SMALL_WORK.min(effort.unwrap_or(u64::MAX) / 2);
        while is_small
            && memory.witness.is_empty()
            && self.lazy.is_some()
            && budget.spent() <= pause_at
        {
            if let found @ Some(_) = self.lazy_turn()? {
                return Ok(found);
            }
        }
        let goal = Goal::new(self.problem, budget)?;
        if (self.lazy.is_none() || !is_small)
            && goal.bounded_percent() < 100
            && is_constructed(&goal, effort, budget)?
        {
            return Ok(Some(Decision::Sat(Vec::new())));
        }
        let Some(widest) = goal.widest() else {
            return Ok(None);
        };
        (self.lead, self.ratio) = match goal.bounded_percent() {
            100 => (HEAD_START as i64, [FAVOUR, 1]),
            50.. => (0, [1, 1]),
            _ => (-(MIN_TURN as i64), [1, FAVOUR]),
        };
        if widest > FEW_LITERALS {
            self.lead = -((widest * LITERAL_WORK * self.ratio[0]) as i64);
        }
        let allowance = match self.lead > 0 {
            true => FIRST_ALLOWANCE,
            false => FIRST_ALLOWANCE / ALLOWANCE_GROWTH.pow(2),
        };
        self.attempt = Some(Attempt::new(
            goal,
            allowance.min(effort.unwrap_or(u64::MAX)),
        ));
        Ok(None)
    }

    /// Takes turns for about `share` more work. `None` if they can go on.
    pub fn run(
        &mut self,
        (share, effort): (u64, Option<u64>),
        memory: &mut Memory,
    ) -> Result<Option<Decision>> {
        let (budget, pause_at) = (self.budget, self.budget.spent().saturating_add(share));
        if !std::mem::replace(&mut self.started, true)
            && let Some(decision) = self.start(effort, memory)?
        {
            return Ok(Some(decision));
        }
        loop {
            let (before, due) = (
                budget.spent(),
                self.lazy_work * self.ratio[0] / self.ratio[1],
            );
            match &mut self.attempt {
                None if self.lazy.is_none() => return Ok(Some(Decision::Unknown)),
                _ if before >= pause_at => return Ok(None),
                Some(own) if self.lazy.is_none() || own.work as i64 <= self.lead + due as i64 => {
                    let share = (MIN_TURN + own.work / 4).min(pause_at - before);
                    match own.turn(share, memory, budget)? {
                        Some(Decision::Unknown) => self.attempt = None,
                        Some(decision) => return Ok(Some(decision)),
                        None => {}
                    }
                }
                _ => {
                    if let Some(decision) = self.lazy_turn()? {
                        return Ok(Some(decision));
                    }
                    self.lazy_work += budget.spent() - before;
                }
            }
        }
    }
}

/// Decides the problem. With an `effort`, it gives up after that much work.
pub fn decide(
    problem: &Problem,
    effort: Option<u64>,
    memory: &mut Memory,
    budget: &Budget,
) -> Result<Decision> {
    let work = (effort.unwrap_or(u64::MAX), effort);
    let decision = Turns::new(problem, budget).run(work, memory)?;
    Ok(decision.unwrap_or(Decision::Unknown))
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
