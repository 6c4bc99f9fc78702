//! Boolean variables, shared gates, and the clauses that have not been handed over yet.

use super::lemma::{Lemmas, Lit};
use super::rule::Rule;
use rustc_hash::FxHashMap;

/// What a Boolean variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Truth itself, or a membership, an equality, a kind or a bound.
    Atom,
    /// A function of older literals.
    Gate,
    /// It implies what its rule says, and nothing follows from its being false.
    Guard,
    /// A guard that a strategy assumes.
    Assumption,
}

pub struct Cnf {
    pub roles: Vec<Role>,
    gates: FxHashMap<(Lit, Lit), Lit>,
    pub pending: Lemmas,
}

impl Cnf {
    pub fn new() -> Cnf {
        let mut roles = Vec::with_capacity(128);
        roles.push(Role::Atom);
        Cnf {
            roles,
            gates: FxHashMap::default(),
            pending: Lemmas::default(),
        }
    }

    pub fn variable(&mut self, role: Role) -> Lit {
        self.roles.push(role);
        Lit::of(self.roles.len() - 1)
    }

    pub fn clause(&mut self, rule: Rule, lits: &[Lit]) {
        if !lits.contains(&Lit::TRUE) {
            self.pending.push(rule, lits);
        }
    }

    pub fn and(&mut self, a: Lit, b: Lit) -> Lit {
        if a == Lit::FALSE || b == Lit::FALSE || a == !b {
            return Lit::FALSE;
        } else if a == Lit::TRUE || a == b {
            return b;
        } else if b == Lit::TRUE {
            return a;
        }
        let key = (a.min(b), a.max(b));
        if let Some(&gate) = self.gates.get(&key) {
            return gate;
        }
        let gate = self.variable(Role::Gate);
        self.gates.insert(key, gate);
        self.clause(Rule::Gate, &[!gate, a]);
        self.clause(Rule::Gate, &[!gate, b]);
        self.clause(Rule::Gate, &[gate, !a, !b]);
        gate
    }

    pub fn any(&mut self, mut lits: Vec<Lit>) -> Lit {
        lits.retain(|&lit| lit != Lit::FALSE);
        match lits[..] {
            [] => return Lit::FALSE,
            [a] => return a,
            [a, b] => return !self.and(!a, !b),
            _ if lits.contains(&Lit::TRUE) => return Lit::TRUE,
            _ => {}
        }
        let gate = self.variable(Role::Gate);
        for &lit in &lits {
            self.clause(Rule::Gate, &[!lit, gate]);
        }
        lits.push(!gate);
        self.clause(Rule::Gate, &lits);
        gate
    }
}
