//! The problem is undecidable, so several strategies take turns, each with its share of work.

use super::params::{DEADLINE_PARTS, FIRST_SHARE, MAX_SHARE, PATIENCE, SHARE_GROWTH};
use super::problem::Decision;
use super::round::{Progress, Search, Task};
use super::strategy::PROVE;
use crate::budget::Budget;
use crate::error::{Error, Result};

/// The work of a strategy that cannot go on.
const RETIRED: u64 = u64::MAX;

/// The work after which a search that shows no sign of ending is given up.
pub fn patience(budget: &Budget) -> u64 {
    PATIENCE.max(budget.remaining().unwrap_or(0) / DEADLINE_PARTS)
}

pub struct Portfolio<'a> {
    task: Task<'a>,
    /// Each with its work so far.
    searches: Vec<(u64, Box<Search<'a>>)>,
    /// The place of the one that had the last turn.
    latest: usize,
    spent: u64,
}

impl<'a> Portfolio<'a> {
    pub(super) fn new(task: Task<'a>) -> Self {
        Portfolio {
            task,
            searches: Vec::new(),
            latest: 0,
            spent: 0,
        }
    }

    /// The search that came to the decision.
    pub(super) fn decisive(&self) -> &Search<'a> {
        &self.searches[self.latest].1
    }

    /// Takes turns until there is a decision. With an `effort`, it gives up after that much work.
    pub fn finish(&mut self, effort: Option<u64>) -> Result<Decision> {
        loop {
            match self.turn()? {
                Some(decision) => return Ok(decision),
                None if effort.is_some_and(|limit| self.spent > limit) => {
                    return Ok(Decision::Unknown);
                }
                None => {}
            }
        }
    }

    /// Gives one strategy a turn. After a decision, there are no more.
    pub fn turn(&mut self) -> Result<Option<Decision>> {
        let before = self.task.budget.spent();
        let decision = self.run_least_tried()?;
        self.spent += self.task.budget.spent() - before;
        let formulas = &self.task.problem.formulas;
        Ok(match decision {
            Some(Decision::Sat(_)) if self.task.relaxed => Some(Decision::Unknown),
            // Arithmetic is decided over integers. Where a float could take part, that refutes nothing.
            Some(Decision::Unsat)
                if !self.task.relaxed
                    && self.decisive().encoder.saw_arithmetic
                    && formulas.iter().any(|formula| formula.has_inexact()) =>
            {
                let relaxed = true;
                *self = Portfolio::new(Task {
                    relaxed,
                    ..self.task
                });
                None
            }
            None if self.is_hopeless() => Some(Decision::Unknown),
            decision => decision,
        })
    }

    fn is_hopeless(&self) -> bool {
        let (work, first) = &self.searches[0];
        let open_ended = *work == RETIRED || first.signs().is_open_ended();
        self.searches.iter().all(|(work, _)| *work == RETIRED)
            || (open_ended && self.spent > patience(self.task.budget))
    }

    fn run_least_tried(&mut self) -> Result<Option<Decision>> {
        let (searches, budget) = (&mut self.searches, self.task.budget);
        let started = |strategy| searches.iter().any(|(_, s)| s.context.strategy == strategy);
        let newcomer = match searches.first() {
            None => Some(&PROVE),
            Some((_, first)) => first
                .signs()
                .promising()
                .find(|&strategy| !started(strategy)),
        };
        if let Some(strategy) = newcomer.filter(|_| searches.iter().all(|(work, _)| *work > 0)) {
            searches.push((0, Search::start(self.task, strategy)?));
        }
        let had = |(work, search): &(u64, Box<Search>)| match *work {
            RETIRED => RETIRED,
            work => work / search.context.strategy.shares,
        };
        let least = (0..searches.len()).min_by_key(|&at| had(&searches[at]));
        self.latest = least.expect("the first search stays");
        let ((work, search), before) = (&mut searches[self.latest], budget.spent());
        let decision = match search.run((FIRST_SHARE + *work / SHARE_GROWTH).min(MAX_SHARE)) {
            Ok(Progress::Refuted) => Some(Decision::Unsat),
            Ok(Progress::Model) => Some(search.conclude()?),
            Ok(Progress::Solution(values)) => Some(Decision::Sat(values)),
            Ok(Progress::Paused) => None,
            // Too many regions for this strategy may not be too many for another.
            Ok(Progress::Exhausted) | Err(Error::TooLarge) => {
                *work = RETIRED;
                None
            }
            Err(error) => return Err(error),
        };
        *work = work.saturating_add(budget.spent() - before);
        Ok(decision)
    }
}
