//! The SAT solver, with constant literals and shared gates.
//!
//! Free atoms are tried false first and gates are never decided, so an assignment makes true only
//! what the clauses force. That is what keeps models, and so the set of instances, small.

use crate::budget::Budget;
use crate::error::Result;
pub use batsat::Lit;
use batsat::{Callbacks, Solver, SolverInterface, SolverOpts, Var, lbool};
use rustc_hash::FxHashMap;

struct Stop<'a> {
    budget: &'a Budget<'a>,
    /// The amount of work at which the current call pauses.
    pause_at: u64,
    conflicts: u64,
}

impl Callbacks for Stop<'_> {
    fn on_new_clause(&mut self, clause: &[Lit], _: batsat::ClauseKind) {
        // An error is kept by the budget, and `stop` reports it.
        let _ = self.budget.spend(40 + 4 * clause.len());
        self.conflicts += 1;
    }

    /// A call pauses only once it has learnt something, or a large problem would never get started.
    fn stop(&self) -> bool {
        self.budget.spend(1).is_err()
            || (self.conflicts > 50 && self.budget.spent() > self.pause_at)
    }
}

pub struct Sat<'a> {
    solver: Solver<Stop<'a>>,
    pub yes: Lit,
    pub no: Lit,
    gates: FxHashMap<(Lit, Lit), Lit>,
    buffer: Vec<Lit>,
    /// Clauses and atoms added so far: a round that leaves this unchanged has found no fault.
    pub additions: usize,
    /// The clauses other than lemmas, when a proof is to be exported.
    pub record: Option<Vec<Vec<Lit>>>,
}

impl<'a> Sat<'a> {
    pub fn new(budget: &'a Budget<'a>, record: bool) -> Sat<'a> {
        let stop = Stop {
            budget,
            pause_at: 0,
            conflicts: 0,
        };
        let options = SolverOpts {
            min_learnts_lim: 2_000,
            ..SolverOpts::default()
        };
        let mut solver = Solver::new(options, stop);
        let yes = Lit::new(solver.new_var_default(), true);
        let mut buffer = Vec::with_capacity(16);
        buffer.push(yes);
        solver.add_clause_reuse(&mut buffer);
        Sat {
            solver,
            yes,
            no: !yes,
            gates: FxHashMap::default(),
            buffer,
            additions: 0,
            record: record.then(|| vec![vec![yes]]),
        }
    }

    pub fn constant(&self, truth: bool) -> Lit {
        if truth { self.yes } else { self.no }
    }

    fn variable(&mut self, decided: bool) -> Lit {
        self.additions += 1;
        let var: Var = self.solver.new_var(lbool::FALSE, decided);
        Lit::new(var, true)
    }

    pub fn atom(&mut self) -> Lit {
        self.variable(true)
    }

    pub fn variables(&self) -> u32 {
        self.solver.num_vars()
    }

    pub fn clause(&mut self, lits: &[Lit]) {
        if let Some(record) = &mut self.record {
            record.push(lits.to_vec());
        }
        self.lemma(lits);
    }

    /// A clause that follows from equality and arithmetic alone, which a checker can find by itself.
    pub fn lemma(&mut self, lits: &[Lit]) {
        if lits.contains(&self.yes) {
            return;
        }
        self.additions += 1;
        self.buffer.clear();
        self.buffer.extend_from_slice(lits);
        self.solver.add_clause_reuse(&mut self.buffer);
    }

    pub fn implies(&mut self, premise: Lit, conclusion: Lit) {
        self.clause(&[!premise, conclusion]);
    }

    pub fn and(&mut self, a: Lit, b: Lit) -> Lit {
        if a == self.no || b == self.no || a == !b {
            return self.no;
        } else if a == self.yes || a == b {
            return b;
        } else if b == self.yes {
            return a;
        }
        let key = (a.min(b), a.max(b));
        if let Some(&gate) = self.gates.get(&key) {
            return gate;
        }
        let gate = self.variable(false);
        self.gates.insert(key, gate);
        self.clause(&[!gate, a]);
        self.clause(&[!gate, b]);
        self.clause(&[gate, !a, !b]);
        gate
    }

    pub fn or(&mut self, a: Lit, b: Lit) -> Lit {
        !self.and(!a, !b)
    }

    pub fn any(&mut self, mut lits: Vec<Lit>) -> Lit {
        lits.retain(|&lit| lit != self.no);
        match lits[..] {
            [] => return self.no,
            [a] => return a,
            [a, b] => return self.or(a, b),
            _ if lits.contains(&self.yes) => return self.yes,
            _ => {}
        }
        let gate = self.variable(false);
        lits.iter().for_each(|&lit| self.implies(lit, gate));
        lits.push(!gate);
        self.clause(&lits);
        gate
    }

    /// Whether there is an assignment; `None` if the work reached `pause_at` first.
    pub fn solve(&mut self, assumptions: &[Lit], pause_at: u64) -> Result<Option<bool>> {
        let stop = self.solver.cb_mut();
        (stop.pause_at, stop.conflicts) = (pause_at, 0);
        let budget = stop.budget;
        let result = self.solver.solve_limited(assumptions);
        budget.spend(self.solver.num_vars() as usize)?;
        Ok((result != lbool::UNDEF).then_some(result == lbool::TRUE))
    }

    /// The value in the last assignment. A literal made since then is not true.
    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.solver.value_lit(lit) == lbool::TRUE
    }

    /// Whether the last refutation used this assumption.
    pub fn needed(&self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_var(assumption.var())
    }
}
