//! The rounds of a decision. The engines and the tactics get the same work, and neither hears of the
//! other. So a verdict does not depend on whether the two ran side by side.

use super::beside::{Core, in_turn, race};
use super::extension::excused;
use super::params::{LASTING, MAX_ROUND, MIN_SLICED, PATIENCE_FACTOR, THREADED_ROUND};
use super::scopes::Scopes;
use super::slices::Slices;
use super::{images, induction};
use crate::budget::Budget;
use crate::decide::{self, Decision, Problem};
use crate::error::{Error, Result};
use crate::finite::{self, Memory, Turns};
use crate::logic::{Formula, Op, Shapes, conjuncts, connected};
use crate::term::{Term, Var, VarSupply};
use rustc_hash::FxHashMap;

/// Conjuncts that variables connect, and what has been tried on them.
struct Part {
    /// With the sorts.
    formulas: Vec<Formula>,
    wanted: Vec<Var>,
    supply: VarSupply,
    scopes: Scopes,
    slices: Option<Slices>,
    /// Each is implied, and is tried by itself.
    lemmas: Vec<Formula>,
    solution: Option<Vec<Term>>,
}

impl Part {
    fn new(
        formulas: Vec<Formula>,
        wanted: Vec<Var>,
        mut supply: VarSupply,
        budget: &Budget,
    ) -> Result<Part> {
        let mut lemmas = Vec::from_iter(images::lemma(&formulas, &mut supply, budget)?);
        lemmas.extend(induction::lemmas(&formulas, &mut supply, budget)?);
        // A slice without the float that a variable may equal would take it for an integer.
        let may_be_sliced = formulas.len() >= MIN_SLICED
            && !Shapes::of(&formulas, budget)?.has_inexact_arithmetic();
        Ok(Part {
            slices: may_be_sliced.then(|| Slices::new(&formulas)),
            scopes: Scopes::default(),
            solution: None,
            formulas,
            wanted,
            supply,
            lemmas,
        })
    }

    /// With `is_whole`, the engines have this very problem already.
    fn turn(&mut self, share: u64, is_whole: bool, budget: &Budget) -> Result<Decision> {
        let problem = |lemma| Problem {
            formulas: self.formulas.iter().chain(lemma).collect(),
            sorts: &[],
            wanted: &self.wanted,
            supply: self.supply,
        };
        let tactics = [
            !is_whole,
            !self.scopes.is_exhausted(),
            self.slices.is_some(),
            !self.lemmas.is_empty(),
        ];
        let share = share / tactics.iter().filter(|&&applies| applies).count().max(1) as u64;
        let mut decision = Decision::Unknown;
        let mut attempt = |tactic: &mut dyn FnMut() -> Result<Decision>| {
            if let Decision::Unknown = decision {
                decision = excused(tactic())?;
            }
            Ok::<(), Error>(())
        };
        if !is_whole {
            attempt(&mut || {
                finite::decide(&problem(None), Some(share), &mut Memory::default(), budget)
            })?;
        }
        attempt(&mut || self.scopes.turn(&problem(None), share, budget))?;
        for lemma in &self.lemmas {
            let effort = Some(share / self.lemmas.len().min(2) as u64);
            attempt(&mut || decide::decide(&problem(Some(lemma)), effort, budget))?;
        }
        if let Some(slices) = &mut self.slices {
            attempt(&mut || slices.turn(&problem(None), share, budget))?;
        }
        Ok(decision)
    }
}

struct Tactics {
    parts: Vec<Part>,
    wanted: Vec<Var>,
    /// The work of the next round, and of all that are left.
    share: u64,
    left: u64,
}

impl Tactics {
    fn new(problem: &Problem, limit: u64, budget: &Budget) -> Result<Tactics> {
        let mut supply = problem.supply;
        let stated = conjuncts(&problem.formulas, &mut supply, budget)?;
        let mut vars = Formula::And(stated.clone()).free_vars();
        let unmentioned = problem
            .wanted
            .iter()
            .filter(|var| vars.binary_search(var).is_err());
        let mut all: Vec<Formula> = unmentioned
            .map(|&var| Op::Eq.of([&var.into(), &var.into()]))
            .collect();
        vars.extend(problem.wanted);
        vars.sort_unstable();
        vars.dedup();
        all.extend(vars.iter().filter_map(|&var| problem.sort(var).of(var)));
        all.extend(stated);
        let mut parts = Vec::new();
        for group in connected(&all.iter().collect::<Vec<_>>(), |_| true) {
            let formulas: Vec<Formula> = group.into_iter().map(|at| all[at].clone()).collect();
            let mut wanted = Formula::And(formulas.clone()).free_vars();
            wanted.retain(|var| problem.wanted.contains(var));
            parts.push(Part::new(formulas, wanted, supply, budget)?);
        }
        parts.sort_by_key(|part| part.formulas.len());
        let wanted = problem.wanted.to_vec();
        let left = limit.min(PATIENCE_FACTOR * decide::patience(budget));
        Ok(Tactics {
            parts,
            wanted,
            share: LASTING,
            left,
        })
    }

    fn is_over(&self) -> bool {
        self.left == 0
    }

    fn finish(&mut self, budget: &Budget) -> Result<Option<Decision>> {
        while !self.is_over() {
            if let found @ Some(_) = self.round(budget)? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn round(&mut self, budget: &Budget) -> Result<Option<Decision>> {
        let share = self.share.min(self.left);
        (self.share, self.left) = (2 * share, self.left - share);
        let (is_whole, mut open) = (self.parts.len() == 1, self.parts.len() as u64);
        let pause_at = budget.spent() + share;
        for part in &mut self.parts {
            // What the small parts leave goes to the large ones.
            let own = (pause_at.saturating_sub(budget.spent()) / open).max(share / 8);
            open -= 1;
            match part.solution {
                Some(_) => {}
                None => match part.turn(own, is_whole, budget)? {
                    Decision::Unsat => return Ok(Some(Decision::Unsat)),
                    decision => part.solution = decision.values(),
                },
            }
        }
        let mut values = FxHashMap::default();
        for part in &self.parts {
            let Some(solution) = &part.solution else {
                return Ok(None);
            };
            values.extend(part.wanted.iter().zip(solution));
        }
        Ok(Some(Decision::Sat(
            self.wanted.iter().map(|var| values[var].clone()).collect(),
        )))
    }
}

/// Decides the problem. With an `effort`, it gives up after that much work.
pub fn decide(
    problem: &Problem,
    effort: Option<u64>,
    memory: &mut Memory,
    budget: &Budget,
) -> Result<Decision> {
    let (mut turns, began, limit) = (
        Turns::new(problem, budget),
        budget.spent(),
        effort.unwrap_or(u64::MAX),
    );
    let left = || limit.saturating_sub(budget.spent() - began);
    let mut decision = turns.run((LASTING.min(limit), effort), memory)?;
    while decision.is_none() && turns.is_finite() && left() > 0 {
        decision = turns.run((MAX_ROUND.min(left()), effort), memory)?;
    }
    match decision {
        Some(Decision::Unknown) | None if left() > 0 => {}
        decision => return Ok(decision.unwrap_or(Decision::Unknown)),
    }
    let (_core, mut tactics) = (Core::take(), Tactics::new(problem, limit, budget)?);
    let mut engines = |share: u64| {
        let decision = turns.run((share.min(left()), effort), memory)?;
        Ok(decision.filter(|decision| !matches!(decision, Decision::Unknown)))
    };
    // Only the caller's thread can have Prolog evaluate what is no integer.
    let is_inexact = problem.formulas.iter().any(|formula| formula.has_inexact());
    while !tactics.is_over() {
        // Values must not depend on who was quicker.
        if tactics.share >= THREADED_ROUND
            && !is_inexact
            && problem.wanted.is_empty()
            && let Some(found) = race(
                || engines(u64::MAX),
                |budget| tactics.finish(budget),
                budget,
            )
        {
            return Ok(found?.unwrap_or(Decision::Unknown));
        }
        let share = tactics.share;
        let found = match is_inexact {
            true => tactics.round(budget)?,
            false => in_turn(|budget| tactics.round(budget), budget)?,
        };
        if let Some(decision) = found.map_or_else(|| engines(share), |found| Ok(Some(found)))? {
            return Ok(decision);
        }
    }
    match engines(u64::MAX)? {
        None if turns.outgrown && effort.is_none() && !problem.wanted.is_empty() => {
            Err(Error::TooLarge)
        }
        decision => Ok(decision.unwrap_or(Decision::Unknown)),
    }
}
