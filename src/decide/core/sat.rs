//! The SAT solver. Only the round holds it, and only this file knows which one it is.
//!
//! Atoms and guards are tried false first and gates are never decided, so an assignment makes true
//! only what the clauses force. That is what keeps models, and so the set of instances, small.

use super::cnf::Role;
use super::lemma::{Lemmas, Lit};
use crate::budget::Budget;
use crate::decide::params::{MIN_CONFLICTS, MIN_LEARNT};
use crate::error::Result;
use batsat::{Callbacks, SolverInterface, SolverOpts, Var, lbool};

/// The values that the solver last found.
#[derive(Default)]
pub struct Assignment(Vec<lbool>);

impl Assignment {
    /// Neither a literal made since then nor its negation is true.
    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        let value = self.0.get(lit.variable());
        value.is_some_and(|&value| value == lbool::new(lit.is_positive()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Assigned,
    Refuted,
    Paused,
}

struct Stop<'a> {
    budget: &'a Budget<'a>,
    /// The amount of work at which the current call pauses.
    pause_at: u64,
    conflicts: u64,
}

impl Callbacks for Stop<'_> {
    fn on_new_clause(&mut self, clause: &[batsat::Lit], _: batsat::ClauseKind) {
        // An error is kept by the budget, and `stop` reports it.
        let _ = self.budget.spend(40 + 4 * clause.len());
        self.conflicts += 1;
    }

    fn stop(&self) -> bool {
        self.budget.spend(1).is_err()
            || (self.conflicts > MIN_CONFLICTS && self.budget.spent() > self.pause_at)
    }
}

pub struct Solver<'a> {
    solver: batsat::Solver<Stop<'a>>,
    buffer: Vec<batsat::Lit>,
}

fn native(lit: Lit) -> batsat::Lit {
    let variable = Var::unsafe_from_idx(lit.variable() as u32);
    batsat::Lit::new(variable, lit.is_positive())
}

impl<'a> Solver<'a> {
    pub fn new(budget: &'a Budget<'a>) -> Solver<'a> {
        let stop = Stop {
            budget,
            pause_at: 0,
            conflicts: 0,
        };
        let options = SolverOpts {
            min_learnts_lim: MIN_LEARNT,
            ..SolverOpts::default()
        };
        let mut solver = batsat::Solver::new(options, stop);
        solver.new_var_default();
        let mut buffer = Vec::with_capacity(16);
        buffer.push(native(Lit::TRUE));
        solver.add_clause_reuse(&mut buffer);
        Solver { solver, buffer }
    }

    /// Adds the lemmas, and the variables among `roles` that are new.
    pub fn add(&mut self, roles: &[Role], lemmas: &Lemmas) {
        for &role in &roles[self.solver.num_vars() as usize..] {
            self.solver.new_var(lbool::FALSE, role != Role::Gate);
        }
        for (_, lits) in lemmas.iter() {
            self.buffer.clear();
            self.buffer.extend(lits.iter().copied().map(native));
            self.solver.add_clause_reuse(&mut self.buffer);
        }
    }

    /// Looks for an assignment until the work reaches `pause_at`.
    pub fn solve(&mut self, assumptions: &[Lit], pause_at: u64) -> Result<Outcome> {
        let stop = self.solver.cb_mut();
        (stop.pause_at, stop.conflicts) = (pause_at, 0);
        let budget = stop.budget;
        self.buffer.clear();
        self.buffer.extend(assumptions.iter().copied().map(native));
        let earlier = self.solver.num_propagations();
        let result = self.solver.solve_limited(&self.buffer);
        let propagations = (self.solver.num_propagations() - earlier) as usize;
        budget.spend(propagations.max(self.solver.num_vars() as usize))?;
        Ok(match result {
            _ if result == lbool::TRUE => Outcome::Assigned,
            _ if result == lbool::FALSE => Outcome::Refuted,
            _ => Outcome::Paused,
        })
    }

    /// Overwrites `assignment` with the one just found.
    pub fn read(&self, assignment: &mut Assignment) {
        assignment.0.clear();
        assignment.0.extend_from_slice(self.solver.get_model());
        assert!(assignment.is_true(Lit::TRUE), "there is an assignment");
    }

    /// Whether the last refutation used this assumption.
    pub fn needed(&self, assumption: Lit) -> bool {
        self.solver
            .unsat_core_contains_var(native(assumption).var())
    }
}
