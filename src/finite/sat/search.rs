//! The search for a model under assumptions. A call keeps as much of the last one's trail as fits.

use super::lit::Lit;
use super::solver::Solver;
use crate::budget::Budget;
use crate::error::Result;
use crate::finite::params::GUIDED_CONFLICTS;

#[derive(Clone, Copy)]
pub struct Request<'r> {
    pub assumptions: &'r [Lit],
    /// Literals to make true before any other, in this order. The model is then the first in it.
    pub order: &'r [Lit],
    /// The work of the budget at which to pause.
    pub pause_at: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Model,
    /// The first so many assumptions cannot all hold.
    Refuted(usize),
    Paused,
}

impl Solver {
    pub fn solve(&mut self, request: Request, budget: &Budget) -> Result<Outcome> {
        let Request {
            assumptions,
            order,
            pause_at,
        } = request;
        let decided = self.trail.levels.iter().map(|(lit, _)| lit);
        self.backtrack(decided.zip(assumptions).take_while(|(a, b)| a == b).count());
        let mut ordered = 0;
        loop {
            if self.refuted {
                return Ok(Outcome::Refuted(0));
            } else if !self.propagate() {
                let start = self.trail.levels.last().map_or(0, |&(_, start)| start);
                (self.restarts).note_conflict(&self.trail.lits[..start], self.phases.len());
                let glue = self.learn();
                self.restarts.note_glue(glue);
                self.activity.decay(self.restarts.decay());
                self.guided_conflicts += u32::from(order.is_empty());
                if self.guided_conflicts > GUIDED_CONFLICTS {
                    self.guide.clear();
                }
                ordered = 0;
                continue;
            }
            budget.spend(self.take_work())?;
            if self.restarts.take_forgetting() {
                self.forget();
                ordered = 0;
            } else if order.is_empty() && self.restarts.take_restart() {
                self.backtrack(assumptions.len());
                ordered = 0;
            }
            let level = self.trail.levels.len();
            let decision = match assumptions.get(level) {
                Some(&lit) if self.trail.value(lit) == Some(false) => {
                    return Ok(Outcome::Refuted(level + 1));
                }
                Some(&lit) => lit,
                None if self.trail.is_complete() => {
                    self.restarts.forget_target();
                    self.guide.clear();
                    return Ok(Outcome::Model);
                }
                None if budget.spent() > pause_at => return Ok(Outcome::Paused),
                None => {
                    let order = if order.is_empty() { &self.guide } else { order };
                    let is_assigned = |&&lit: &&Lit| self.trail.value(lit).is_some();
                    ordered += order[ordered..].iter().take_while(is_assigned).count();
                    order
                        .get(ordered)
                        .copied()
                        .unwrap_or_else(|| self.most_active())
                }
            };
            self.trail.decide(decision);
        }
    }

    fn most_active(&mut self) -> Lit {
        loop {
            let variable = self.activity.pop().expect("a variable has no value");
            let lit = Lit::positive(variable);
            self.steps += 6;
            if self.trail.value(lit).is_none() {
                return lit.signed(
                    self.restarts
                        .target(variable)
                        .unwrap_or(self.phases[variable]),
                );
            }
        }
    }

    /// The decisions behind the model just found, assumptions included.
    pub fn decisions(&self) -> impl Iterator<Item = Lit> {
        self.trail.levels.iter().map(|&(lit, _)| lit)
    }
}
