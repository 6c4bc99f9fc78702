//! The problem is undecidable, so several strategies take turns, with equal shares of work.

use super::params::{DEADLINE_PARTS, FIRST_SHARE, MAX_SHARE, PATIENCE, SHARE_GROWTH};
use super::problem::Decision;
use super::round::{Progress, Search, Task};
use super::strategy::PROVE;
use crate::error::{Error, Result};

/// The work of a strategy that cannot go on.
const RETIRED: u64 = u64::MAX;

/// The decision, and the search that came to it. With an `effort`, it gives up after that much work.
pub fn decide(task: Task<'_>, effort: Option<u64>) -> Result<(Decision, Box<Search<'_>>)> {
    let (decision, search) = take_turns(task, effort)?;
    // Arithmetic is decided over integers. Where a float could take part, that refutes nothing.
    if matches!(decision, Decision::Unsat)
        && search.encoder.saw_arithmetic
        && (task.problem.formulas.iter()).any(|formula| formula.has_inexact())
    {
        let relaxed = true;
        return Ok(match take_turns(Task { relaxed, ..task }, effort)? {
            (Decision::Unsat, search) => (Decision::Unsat, search),
            (_, search) => (Decision::Unknown, search),
        });
    }
    Ok((decision, search))
}

/// The strategy that has had the least work goes next.
fn take_turns(task: Task<'_>, effort: Option<u64>) -> Result<(Decision, Box<Search<'_>>)> {
    let (budget, began) = (task.budget, task.budget.spent());
    let mut searches = vec![(0, Search::start(task, &PROVE)?)];
    loop {
        let at = (0..searches.len()).min_by_key(|&at| searches[at].0);
        let at = at.expect("the first search stays");
        let ((work, search), before) = (&mut searches[at], budget.spent());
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
        if let Some(decision) = decision {
            return Ok((decision, searches.swap_remove(at).1));
        }
        let (spent, signs) = (budget.spent() - began, searches[0].1.signs());
        let open_ended = searches[0].0 == RETIRED || signs.is_open_ended();
        let patience = || PATIENCE.max(budget.remaining().unwrap_or(0) / DEADLINE_PARTS);
        if searches.iter().all(|(work, _)| *work == RETIRED)
            || effort.is_some_and(|limit| spent > limit)
            || (open_ended && spent > patience())
        {
            return Ok((Decision::Unknown, searches.swap_remove(at).1));
        }
        let started = |strategy| searches.iter().any(|(_, s)| s.context.strategy == strategy);
        if searches.iter().all(|(work, _)| *work > 0)
            && let Some(strategy) = signs.promising().find(|&strategy| !started(strategy))
        {
            searches.push((0, Search::start(task, strategy)?));
        }
    }
}
