//! The literals that are true, in order, each with its level and its reason.

use super::clauses::ClauseId;
use super::lit::Lit;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Decision,
    /// The other literal of a clause of two.
    Binary(Lit),
    Clause(ClauseId),
    /// A linear constraint, and which of its terms was bounded.
    Linear(u32, u32),
    /// A linear reason that has been written out.
    Explained,
}

#[derive(Clone, Copy)]
pub struct Assigned {
    pub level: u32,
    pub position: u32,
    pub reason: Reason,
}

#[derive(Default)]
pub struct Trail {
    /// By literal.
    pub values: Vec<Option<bool>>,
    /// By variable.
    pub assigned: Vec<Assigned>,
    pub lits: Vec<Lit>,
    /// Each level's decision, and where it starts. An assumption that was true already is not there.
    pub levels: Vec<(Lit, usize)>,
    /// How many literals have been propagated.
    pub head: usize,
}

impl Trail {
    pub fn add_variable(&mut self) -> Lit {
        self.values.extend([None, None]);
        self.assigned.push(Assigned {
            level: 0,
            position: 0,
            reason: Reason::Decision,
        });
        Lit::positive(self.assigned.len() - 1)
    }

    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.values[lit.index()]
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.value(lit) == Some(true)
    }

    #[inline]
    pub fn is_true_before(&self, lit: Lit, position: u32) -> bool {
        self.is_true(lit) && self.assigned[lit.variable()].position < position
    }

    #[inline]
    pub fn level_of(&self, lit: Lit) -> u32 {
        self.assigned[lit.variable()].level
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit, reason: Reason) {
        debug_assert_eq!(self.value(lit), None);
        self.values[lit.index()] = Some(true);
        self.values[(!lit).index()] = Some(false);
        self.assigned[lit.variable()] = Assigned {
            level: self.levels.len() as u32,
            position: self.lits.len() as u32,
            reason,
        };
        self.lits.push(lit);
    }

    pub fn decide(&mut self, lit: Lit) {
        self.levels.push((lit, self.lits.len()));
        if !self.is_true(lit) {
            self.assign(lit, Reason::Decision);
        }
    }

    pub fn is_complete(&self) -> bool {
        self.lits.len() == self.assigned.len()
    }
}
