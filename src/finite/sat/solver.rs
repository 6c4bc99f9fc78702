//! The solver's state, and stating constraints.

use super::activity::Activity;
use super::clauses::{ClauseId, Clauses, STATED};
use super::learn::Analysis;
use super::linear::{Inequality, Ladder, LadderId, Linear};
use super::lit::Lit;
use super::restarts::Restarts;
use super::trail::{Reason, Trail};
use smallvec::SmallVec;
use std::collections::VecDeque;

/// What to visit when a literal becomes true.
#[derive(Default)]
pub(super) struct Watchers {
    pub implied: SmallVec<[Lit; 4]>,
    /// Each clause with a literal whose truth saves the visit.
    pub clauses: Vec<(Lit, ClauseId)>,
    pub others: SmallVec<[Watcher; 1]>,
}

#[derive(Clone, Copy)]
pub(super) enum Watcher {
    /// A group of literals of which at most one is true.
    Group(u32),
    /// A linear constraint, and the literal's weight in it.
    Linear(u32, i64),
    /// A ladder, which it moves down or else up.
    Ladder(LadderId, bool),
}

#[derive(Default)]
pub struct Solver {
    pub(super) trail: Trail,
    pub(super) clauses: Clauses,
    /// By literal.
    pub(super) watchers: Vec<Watchers>,
    pub(super) groups: Vec<Box<[Lit]>>,
    pub(super) ladders: Vec<Ladder>,
    pub(super) linears: Vec<Linear>,
    pub(super) queue: VecDeque<u32>,
    pub(super) activity: Activity,
    /// By variable: the value that it had last.
    pub(super) phases: Vec<bool>,
    pub(super) guide: Vec<Lit>,
    pub(super) guided_conflicts: u32,
    /// By variable: whether it belongs to an unknown of the goal.
    pub(super) primary: Vec<bool>,
    pub(super) analysis: Analysis,
    pub(super) restarts: Restarts,
    pub(super) refuted: bool,
    /// Steps taken, not yet reported to a budget.
    pub(super) steps: usize,
}

impl Solver {
    pub fn new() -> Solver {
        let mut solver = Solver::default();
        let truth = solver.variable(false);
        solver.add_clause(&[truth]);
        solver
    }

    /// Until conflicts tell better, the `primary` ones are decided first, oldest first.
    pub fn variable(&mut self, primary: bool) -> Lit {
        let lit = self.trail.add_variable();
        self.watchers
            .extend([Watchers::default(), Watchers::default()]);
        self.phases.push(false);
        self.primary.push(primary);
        let score = 1e-3 / self.phases.len() as f64;
        self.activity
            .add_variable(if primary { score } else { 0.0 });
        self.steps += 12;
        lit
    }

    pub fn variables(&self) -> usize {
        self.phases.len()
    }

    /// The work done since this was last asked, in the units of a budget.
    pub fn take_work(&mut self) -> usize {
        let work = self.steps / 8;
        self.steps %= 8;
        work
    }

    pub fn is_refuted(&self) -> bool {
        self.refuted
    }

    /// In the model just found.
    pub fn is_true(&self, lit: Lit) -> bool {
        self.trail.is_true(lit)
    }

    /// A constant if propagation shows the literal to be one, and else the literal.
    #[inline]
    pub fn settled(&self, lit: Lit) -> Lit {
        match self.trail.value(lit) {
            Some(truth) if self.trail.level_of(lit) == 0 => truth.into(),
            _ => lit,
        }
    }

    /// Has the next search that is given no order decide these literals first, for a few conflicts.
    pub fn prefer(&mut self, lits: Vec<Lit>) {
        self.backtrack(0);
        lits.iter()
            .for_each(|lit| self.phases[lit.variable()] = lit.is_positive());
        (self.guide, self.guided_conflicts) = (lits, 0);
        self.restarts.forget_target();
    }

    /// Whether no constraint mentions the variable.
    pub fn is_unconstrained(&self, lit: Lit) -> bool {
        let is_idle = |lit: Lit| {
            let watchers = &self.watchers[lit.index()];
            watchers.implied.is_empty() && watchers.others.is_empty()
        };
        is_idle(lit) && is_idle(!lit) && self.clauses.ids().next().is_none()
    }

    /// What a literal implies by clauses of two.
    pub fn implied_by(&self, lit: Lit) -> &[Lit] {
        &self.watchers[lit.index()].implied
    }

    pub fn add_clause(&mut self, lits: &[Lit]) {
        self.backtrack(0);
        self.steps += 4 + 2 * lits.len();
        if lits.iter().any(|&lit| self.trail.is_true(lit)) {
            return;
        }
        let open = lits.iter().filter(|&&lit| self.trail.value(lit).is_none());
        let mut open: SmallVec<[Lit; 8]> = open.copied().collect();
        open.sort_unstable();
        open.dedup();
        match open[..] {
            [] => self.refuted = true,
            [lit] => {
                self.trail.assign(lit, Reason::Decision);
                self.settle();
            }
            _ if open.windows(2).any(|two| two[0] == !two[1]) => {}
            _ => _ = self.attach(&open, STATED),
        }
    }

    /// Watches the first two literals, and gives the reason that the clause is for the first.
    pub(super) fn attach(&mut self, lits: &[Lit], glue: u32) -> Reason {
        let (a, b) = (lits[0], lits[1]);
        if lits.len() == 2 {
            self.watchers[(!a).index()].implied.push(b);
            self.watchers[(!b).index()].implied.push(a);
            return Reason::Binary(b);
        }
        let id = self.clauses.add(lits, glue, self.restarts.conflicts as u32);
        self.watchers[(!a).index()].clauses.push((b, id));
        self.watchers[(!b).index()].clauses.push((a, id));
        Reason::Clause(id)
    }

    pub fn add_at_most_one(&mut self, lits: &[Lit]) {
        self.backtrack(0);
        self.steps += 4 * lits.len();
        let mut sorted = lits.to_vec();
        sorted.sort_unstable();
        for two in sorted.windows(2).filter(|two| two[0] == two[1]) {
            self.add_clause(&[!two[0]]);
        }
        sorted.retain(|&lit| self.trail.value(lit) != Some(false));
        if let Some(&chosen) = sorted.iter().find(|&&lit| self.trail.is_true(lit)) {
            let others = sorted.iter().filter(|&&lit| lit != chosen);
            others.for_each(|&lit| self.add_clause(&[!lit]));
        } else if let [a, b] = sorted[..] {
            self.add_clause(&[!a, !b]);
        } else if sorted.len() > 2 {
            for lit in &sorted {
                let group = Watcher::Group(self.groups.len() as u32);
                self.watchers[lit.index()].others.push(group);
            }
            self.groups.push(sorted.into());
        }
    }

    /// Whether one group that [`Solver::add_at_most_one`] was given has all these literals.
    pub fn are_grouped(&self, lits: &[Lit]) -> bool {
        let has_all = |watcher: &Watcher| match *watcher {
            Watcher::Group(id) => {
                let group = &self.groups[id as usize];
                lits.iter().all(|lit| group.binary_search(lit).is_ok())
            }
            _ => false,
        };
        self.watchers[lits[0].index()].others.iter().any(has_all)
    }

    /// `values` ascend, and the caller has stated that each step implies the one before.
    pub fn add_ladder(&mut self, values: Vec<i64>, steps: Vec<Lit>) -> LadderId {
        debug_assert!(values.len() == steps.len() + 1 && values.is_sorted());
        self.ladders.push(Ladder {
            values,
            steps,
            readers: Default::default(),
            watched: [false; 2],
        });
        self.ladders.len() as LadderId - 1
    }

    /// Its values, and the literals that say it is at least the second, the third, and so on.
    pub fn ladder(&self, id: LadderId) -> (&[i64], &[Lit]) {
        let ladder = &self.ladders[id as usize];
        (&ladder.values, &ladder.steps)
    }

    pub fn add_inequality(&mut self, stated: Inequality) {
        self.backtrack(0);
        self.steps += 16 + 8 * stated.lits.len();
        let (id, mut counted) = (self.linears.len() as u32, 0);
        for &(weight, lit) in stated.lits.iter().chain(&[(0, stated.guard)]) {
            match self.trail.value(lit) {
                None => self.watchers[lit.index()]
                    .others
                    .push(Watcher::Linear(id, weight)),
                Some(truth) => counted += weight * i64::from(truth),
            }
        }
        for &(factor, ladder_id) in &stated.ladders {
            let (ladder, down) = (&mut self.ladders[ladder_id as usize], factor < 0);
            if !std::mem::replace(&mut ladder.watched[usize::from(down)], true) {
                for step in &ladder.steps {
                    let watchers = &mut self.watchers[step.signed(!down).index()];
                    watchers.others.push(Watcher::Ladder(ladder_id, down));
                }
            }
            ladder.readers[usize::from(down)].push(id);
        }
        let mut linear = Linear::new(stated, &self.ladders);
        (linear.slack, linear.queued) = (linear.slack - counted, true);
        self.linears.push(linear);
        self.queue.push_back(id);
        self.settle();
    }

    /// Makes a guard false for good, and stops counting for the inequalities under it.
    pub fn retire(&mut self, guard: Lit) {
        self.add_clause(&[!guard]);
        for watcher in std::mem::take(&mut self.watchers[guard.index()].others) {
            let Watcher::Linear(id, _) = watcher else {
                continue;
            };
            let stated = &self.linears[id as usize].stated;
            for (_, lit) in &stated.lits {
                let others = &mut self.watchers[lit.index()].others;
                others.retain(|other| !matches!(*other, Watcher::Linear(own, _) if own == id));
            }
            for &(factor, ladder) in &stated.ladders {
                self.ladders[ladder as usize].readers[usize::from(factor < 0)]
                    .retain(|&own| own != id);
            }
        }
    }

    fn settle(&mut self) {
        self.refuted = self.refuted || !self.propagate();
    }
}
