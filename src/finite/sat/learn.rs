//! Learning from a conflict: the first unique implication point, minimised. And forgetting.

use super::clauses::STATED;
use super::lit::Lit;
use super::solver::Solver;
use super::trail::Reason;
use crate::finite::params::{KEPT_GLUE, MINIMISING_DEPTH};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mark {
    #[default]
    None,
    /// In the clause, or implied by its other literals.
    Covered,
    Needed,
}

#[derive(Default)]
pub struct Analysis {
    /// False literals, of which one has to be true.
    pub conflict: Vec<Lit>,
    learnt: Vec<Lit>,
    marks: Vec<Mark>,
    marked: Vec<usize>,
    /// By variable, for [`Reason::Explained`].
    explanations: Vec<Vec<Lit>>,
    /// By level: the last conflict whose clause had a literal there.
    stamps: Vec<u64>,
    /// The reasons that minimisation is going through.
    stack: Vec<Lit>,
}

impl Analysis {
    fn mark(&mut self, lit: Lit, mark: Mark) {
        self.marks[lit.variable()] = mark;
        self.marked.push(lit.variable());
    }
}

impl Solver {
    /// Adds the false literals that imply a true one.
    fn add_reason(&mut self, lit: Lit, lits: &mut Vec<Lit>) {
        let variable = lit.variable();
        match self.trail.assigned[variable].reason {
            Reason::Decision => {}
            Reason::Binary(other) => lits.push(other),
            Reason::Clause(id) => lits.extend_from_slice(&self.clauses.lits(id)[1..]),
            Reason::Explained => lits.extend_from_slice(&self.analysis.explanations[variable]),
            Reason::Linear(id, term) => {
                let (linear, all) = (&self.linears[id as usize], &mut self.analysis.explanations);
                if all.len() <= variable {
                    all.resize_with(self.phases.len(), Vec::new);
                }
                all[variable].clear();
                linear.explain(
                    Some((lit, term)),
                    &self.ladders,
                    &self.trail,
                    &mut all[variable],
                );
                self.steps += 4 * linear.size();
                lits.extend_from_slice(&all[variable]);
                self.trail.assigned[variable].reason = Reason::Explained;
            }
        }
    }

    /// Learns a clause from the conflict, goes back to where it implies something, and tells its glue.
    pub(super) fn learn(&mut self) -> u32 {
        let levels = self
            .analysis
            .conflict
            .iter()
            .map(|&lit| self.trail.level_of(lit));
        let level = levels.max().unwrap_or(0);
        if level == 0 {
            self.refuted = true;
            return 0;
        }
        self.backtrack(level as usize);
        self.analysis.marks.resize(self.phases.len(), Mark::None);
        let mut learnt = self.resolve(level);
        self.minimise(&mut learnt);
        let mut levels: Vec<u32> = learnt.iter().map(|&lit| self.trail.level_of(lit)).collect();
        if let Some(latest) = (1..learnt.len()).max_by_key(|&at| levels[at]) {
            learnt.swap(1, latest);
        }
        levels.sort_unstable();
        levels.dedup();
        self.backtrack(
            learnt
                .get(1)
                .map_or(0, |&lit| self.trail.level_of(lit) as usize),
        );
        let reason = match learnt.len() {
            1 => Reason::Decision,
            _ => self.attach(&learnt, levels.len() as u32),
        };
        self.trail.assign(learnt[0], reason);
        self.analysis.learnt = learnt;
        levels.len() as u32
    }

    fn resolve(&mut self, level: u32) -> Vec<Lit> {
        let mut learnt = std::mem::take(&mut self.analysis.learnt);
        let mut clause = std::mem::take(&mut self.analysis.conflict);
        learnt.clear();
        learnt.push(Lit::FALSE);
        let (mut open, mut position) = (0, self.trail.lits.len());
        learnt[0] = loop {
            self.steps += 4 + 2 * clause.len();
            for lit in clause.drain(..) {
                let own = self.trail.level_of(lit);
                if own > 0 && self.analysis.marks[lit.variable()] == Mark::None {
                    self.analysis.mark(lit, Mark::Covered);
                    if self.primary[lit.variable()] || !self.restarts.is_stable() {
                        self.activity.bump(lit.variable());
                    }
                    match own == level {
                        true => open += 1,
                        false => learnt.push(lit),
                    }
                }
            }
            let is_marked = |lit: &Lit| self.analysis.marks[lit.variable()] != Mark::None;
            position = (self.trail.lits[..position].iter().rposition(is_marked))
                .expect("a literal of this level is open");
            let lit = self.trail.lits[position];
            open -= 1;
            if open == 0 {
                break !lit;
            }
            if let Reason::Clause(id) = self.trail.assigned[lit.variable()].reason {
                self.clauses.note_use(id, self.restarts.conflicts as u32);
            }
            self.add_reason(lit, &mut clause);
        };
        self.analysis.conflict = clause;
        learnt
    }

    fn minimise(&mut self, learnt: &mut Vec<Lit>) {
        let now = self.restarts.conflicts;
        self.analysis.stamps.resize(self.trail.levels.len() + 1, 0);
        for &lit in &learnt[1..] {
            self.analysis.stamps[self.trail.level_of(lit) as usize] = now;
        }
        let (first, mut stack) = (learnt[0], std::mem::take(&mut self.analysis.stack));
        learnt.retain(|&lit| lit == first || !self.has_covered_reason(lit, 0, &mut stack));
        self.analysis.stack = stack;
        for variable in self.analysis.marked.drain(..) {
            self.analysis.marks[variable] = Mark::None;
        }
    }

    /// Whether the literals of the clause imply that this one is false too.
    fn has_covered_reason(&mut self, lit: Lit, depth: usize, stack: &mut Vec<Lit>) -> bool {
        let assigned = self.trail.assigned[lit.variable()];
        let in_clause = self.analysis.stamps[assigned.level as usize] == self.restarts.conflicts;
        if assigned.reason == Reason::Decision || !in_clause || depth > MINIMISING_DEPTH {
            return false;
        }
        let start = stack.len();
        self.add_reason(!lit, stack);
        self.steps += 2 + stack.len() - start;
        let covered = (start..stack.len()).all(|at| {
            let other = stack[at];
            match self.analysis.marks[other.variable()] {
                _ if self.trail.level_of(other) == 0 => true,
                Mark::None => {
                    let covered = self.has_covered_reason(other, depth + 1, stack);
                    let mark = if covered { Mark::Covered } else { Mark::Needed };
                    self.analysis.mark(other, mark);
                    covered
                }
                mark => mark == Mark::Covered,
            }
        });
        stack.truncate(start);
        covered
    }

    /// Drops the clauses that are satisfied for good, and the learnt ones that have been least use.
    pub(super) fn forget(&mut self) {
        self.backtrack(0);
        let old = std::mem::take(&mut self.clauses);
        let mut spare: Vec<_> = old.ids().filter(|&id| old.glue(id) > KEPT_GLUE).collect();
        let now = self.restarts.conflicts as u32;
        let idleness = |id| u64::from(now.wrapping_sub(old.last_use(id)) + 1);
        spare.sort_by_key(|&id| std::cmp::Reverse(idleness(id) * u64::from(old.glue(id)).pow(2)));
        spare.truncate(spare.len() / 2);
        spare.sort_unstable();
        for watchers in &mut self.watchers {
            watchers.clauses.clear();
        }
        let mut open = Vec::new();
        for id in old.ids() {
            let (lits, glue) = (old.lits(id), old.glue(id));
            self.steps += 4 + lits.len();
            let dropped = glue != STATED && spare.binary_search(&id).is_ok();
            if dropped || lits.iter().any(|&lit| self.trail.is_true(lit)) {
                continue;
            }
            open.clear();
            open.extend(lits.iter().filter(|&&lit| self.trail.value(lit).is_none()));
            if let Reason::Clause(new) = self.attach(&open, glue) {
                self.clauses.note_use(new, old.last_use(id));
            }
        }
    }
}
