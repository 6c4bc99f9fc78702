//! Unit propagation, and taking it back. Clauses go first; linear constraints wait for them.

use super::lit::Lit;
use super::solver::{Solver, Watcher};
use super::trail::Reason;

impl Solver {
    /// False on a conflict, whose literals are then in the analysis.
    pub(super) fn propagate(&mut self) -> bool {
        let consistent = self.reach_fixpoint();
        for id in self.queue.drain(..) {
            self.linears[id as usize].queued = false;
        }
        consistent
    }

    fn reach_fixpoint(&mut self) -> bool {
        loop {
            while let Some(&lit) = self.trail.lits.get(self.trail.head) {
                self.trail.head += 1;
                if !(self.visit_short(lit) && self.visit_clauses(lit)) {
                    return false;
                }
            }
            let Some(id) = self.queue.pop_front() else {
                return true;
            };
            let linear = &mut self.linears[id as usize];
            linear.queued = false;
            self.steps += 2 + linear.size();
            if !linear.propagate(id, &self.ladders, &mut self.trail) {
                self.analysis.conflict.clear();
                linear.explain(
                    None,
                    &self.ladders,
                    &self.trail,
                    &mut self.analysis.conflict,
                );
                return false;
            }
        }
    }

    /// Every weight is counted even after a conflict, since backtracking takes them all back.
    #[inline]
    fn visit_short(&mut self, lit: Lit) -> bool {
        let (watchers, trail) = (&self.watchers[lit.index()], &mut self.trail);
        self.steps += 3 + watchers.implied.len() / 2 + watchers.others.len();
        let mut broken = None;
        let mut imply = |implied: Lit| match trail.value(implied) {
            None => trail.assign(implied, Reason::Binary(!lit)),
            Some(true) => {}
            Some(false) => broken = broken.or(Some(implied)),
        };
        watchers.implied.iter().for_each(|&implied| imply(implied));
        let mut wake = |id: u32, weight: i64| {
            let linear = &mut self.linears[id as usize];
            linear.slack -= weight;
            if linear.slack < linear.idle_from && !linear.queued {
                linear.queued = true;
                self.queue.push_back(id);
            }
        };
        for &watcher in &watchers.others {
            match watcher {
                Watcher::Group(id) => {
                    let others = self.groups[id as usize]
                        .iter()
                        .filter(|&&other| other != lit);
                    others.for_each(|&other| imply(!other));
                }
                Watcher::Linear(id, weight) => wake(id, weight),
                Watcher::Ladder(id, down) => {
                    let readers = &self.ladders[id as usize].readers[usize::from(down)];
                    readers.iter().for_each(|&id| wake(id, 0));
                }
            }
        }
        if let Some(implied) = broken {
            self.analysis.conflict.clear();
            self.analysis.conflict.extend([!lit, implied]);
        }
        broken.is_none()
    }

    #[inline]
    fn visit_clauses(&mut self, lit: Lit) -> bool {
        if self.watchers[lit.index()].clauses.is_empty() {
            return true;
        }
        let mut watches = std::mem::take(&mut self.watchers[lit.index()].clauses);
        let (mut at, mut kept, mut consistent) = (0, 0, true);
        while at < watches.len() {
            let (blocker, id) = watches[at];
            at += 1;
            watches[kept] = (blocker, id);
            if self.trail.is_true(blocker) {
                kept += 1;
                continue;
            }
            self.steps += 3;
            let lits = self.clauses.lits_mut(id);
            let other = Lit(lits[0].0 ^ lits[1].0 ^ (!lit).0);
            watches[kept].0 = other;
            if self.trail.is_true(other) {
                kept += 1;
                continue;
            }
            (lits[0], lits[1]) = (other, !lit);
            let is_open = |&lit: &Lit| self.trail.value(lit) != Some(false);
            if let Some(found) = lits[2..].iter().position(is_open) {
                lits.swap(1, found + 2);
                self.watchers[(!lits[1]).index()].clauses.push((other, id));
                continue;
            }
            kept += 1;
            if self.trail.value(other).is_some() {
                self.analysis.conflict.clear();
                self.analysis.conflict.extend_from_slice(lits);
                consistent = false;
                break;
            }
            self.trail.assign(other, Reason::Clause(id));
        }
        self.steps += at / 2;
        watches.drain(kept..at);
        self.watchers[lit.index()].clauses = watches;
        consistent
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        let Some(&(_, start)) = self.trail.levels.get(level) else {
            return;
        };
        if !self.linears.is_empty() {
            for lit in &self.trail.lits[start..self.trail.head.max(start)] {
                for &watcher in &self.watchers[lit.index()].others {
                    if let Watcher::Linear(id, weight) = watcher {
                        self.linears[id as usize].slack += weight;
                    }
                }
            }
        }
        for lit in self.trail.lits.drain(start..) {
            self.trail.values[lit.index()] = None;
            self.trail.values[(!lit).index()] = None;
            self.phases[lit.variable()] = lit.is_positive();
            self.activity.insert(lit.variable());
        }
        self.trail.head = self.trail.head.min(start);
        self.trail.levels.truncate(level);
    }
}
