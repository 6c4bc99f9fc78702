//! Literals, and the clauses that a theory hands back.

use super::rule::Rule;

/// A Boolean variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lit(u32);

impl Lit {
    pub const TRUE: Lit = Lit(0);
    pub const FALSE: Lit = Lit(1);

    pub fn of(variable: usize) -> Lit {
        Lit(2 * variable as u32)
    }

    pub fn variable(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl From<bool> for Lit {
    fn from(truth: bool) -> Lit {
        if truth { Lit::TRUE } else { Lit::FALSE }
    }
}

impl std::ops::Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// Clauses, each with its rule.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Lemmas {
    lits: Vec<Lit>,
    /// Each clause's rule, and where its literals end.
    clauses: Vec<(Rule, u32)>,
    /// A new atom or universal is a lemma too: it holds or it does not, and the model has to say which.
    pub(super) asks_more: bool,
}

impl Lemmas {
    pub fn push(&mut self, rule: Rule, lits: &[Lit]) {
        if self.clauses.is_empty() {
            // Growing from nothing would take several reallocations for every theory in every round.
            self.lits.reserve(128);
            self.clauses.reserve(48);
        }
        self.lits.extend_from_slice(lits);
        self.clauses.push((rule, self.lits.len() as u32));
    }

    /// Whether the theory has nothing against the model.
    pub fn is_empty(&self) -> bool {
        self.clauses.is_empty() && !self.asks_more
    }

    pub fn clause_count(&self) -> usize {
        self.clauses.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Rule, &[Lit])> {
        let mut start = 0;
        self.clauses.iter().map(move |&(rule, end)| {
            let from = std::mem::replace(&mut start, end as usize);
            (rule, &self.lits[from..end as usize])
        })
    }
}

/// The answer of a theory that has a part of the model to fill in.
#[must_use]
pub enum Finding<T> {
    Holds(T),
    Lemmas(Lemmas),
}
