//! Boolean gates, each made once.

use super::integers::Integers;
use super::linear::Linears;
use super::sink::Sink;
use crate::finite::sat::{Lit, Solver};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

type Inputs = SmallVec<[Lit; 4]>;

/// The default is a placeholder, which lacks the literal that is always true.
#[derive(Default)]
pub struct Circuit {
    pub solver: Solver,
    conjunctions: FxHashMap<Inputs, Lit>,
    agreements: FxHashMap<Vec<[Lit; 2]>, Lit>,
    pub(super) integers: Integers,
    pub(super) linears: Linears,
}

impl Circuit {
    pub fn new() -> Circuit {
        Circuit {
            solver: Solver::new(),
            ..Circuit::default()
        }
    }

    pub fn and(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        let mut open = Inputs::new();
        for lit in inputs {
            match self.solver.settled(lit) {
                Lit::TRUE => {}
                Lit::FALSE => return Lit::FALSE,
                lit => open.push(lit),
            }
        }
        open.sort_unstable();
        open.dedup();
        if open.len() <= 1 {
            return open.pop().unwrap_or(Lit::TRUE);
        } else if open.windows(2).any(|two| two[0] == !two[1]) {
            return Lit::FALSE;
        } else if let Some(&gate) = self.conjunctions.get(&open) {
            return self.solver.settled(gate);
        }
        let gate = self.solver.variable(false);
        open.iter()
            .for_each(|&lit| self.solver.add_clause(&[!gate, lit]));
        let converse: Inputs = open.iter().map(|&lit| !lit).chain([gate]).collect();
        self.solver.add_clause(&converse);
        self.conjunctions.insert(open, gate);
        gate
    }

    pub fn or(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(inputs.into_iter().map(|lit| !lit))
    }

    pub fn same(&mut self, a: Lit, b: Lit) -> Lit {
        match [a, b].map(|lit| self.solver.settled(lit)) {
            [a, b] if a.variable() == b.variable() => (a == b).into(),
            [known, lit] | [lit, known] if known.variable() == 0 => lit.signed(known == Lit::TRUE),
            [a, b] => {
                let [x, y] = [a.min(b), a.max(b)].map(|lit| Lit::positive(lit.variable()));
                let gate = self.agreement(vec![[x, y], [!x, !y]]);
                gate.signed(a.is_positive() == b.is_positive())
            }
        }
    }

    /// Whether some pair is true as a whole, where exactly one first and one second literal are.
    pub fn agreement(&mut self, pairs: Vec<[Lit; 2]>) -> Lit {
        if let Some(&gate) = self.agreements.get(&pairs) {
            return gate;
        }
        let gate = self.solver.variable(false);
        for &[a, b] in &pairs {
            self.solver.add_clause(&[!a, !b, gate]);
            self.solver.add_clause(&[!gate, !a, b]);
            self.solver.add_clause(&[!gate, a, !b]);
        }
        self.agreements.insert(pairs, gate);
        self.solver.settled(gate)
    }

    /// New literals of which exactly one is true.
    pub fn one_of(&mut self, count: usize, primary: bool) -> Vec<Lit> {
        let lits = match count {
            1 => vec![Lit::TRUE],
            2 => {
                let lit = self.solver.variable(primary);
                vec![!lit, lit]
            }
            _ => (0..count).map(|_| self.solver.variable(primary)).collect(),
        };
        self.solver.add_clause(&lits);
        self.solver.add_at_most_one(&lits);
        lits
    }

    /// Whether it is plain that no two of these are true together.
    pub fn are_exclusive(&self, lits: &[Lit]) -> bool {
        let settled = lits.iter().map(|&lit| self.solver.settled(lit));
        let open: Inputs = settled.filter(|&lit| lit != Lit::FALSE).collect();
        let distinct = || {
            let mut sorted = open.clone();
            sorted.sort_unstable();
            sorted.windows(2).all(|two| two[0] != two[1])
        };
        match open[..] {
            [] | [_] => true,
            [a, b] if a == !b || self.solver.implied_by(a).contains(&!b) => true,
            _ => self.solver.are_grouped(&open) && distinct(),
        }
    }

    pub fn state(&mut self, sink: &mut Sink, clause: &[Lit]) {
        let mut lits: SmallVec<[Lit; 12]> = SmallVec::new();
        for &lit in clause {
            match self.solver.settled(lit) {
                Lit::TRUE => return,
                Lit::FALSE => {}
                lit => lits.push(lit),
            }
        }
        sink.failed |= lits.is_empty();
        lits.extend_from_slice(&sink.unless);
        match &mut sink.gathered {
            Some(gathered) => gathered.push(self.or(lits)),
            None => self.solver.add_clause(&lits),
        }
    }

    pub fn state_same(&mut self, sink: &mut Sink, a: Lit, b: Lit) {
        if sink.gathered.is_some() {
            let same = self.same(a, b);
            self.state(sink, &[same]);
        } else {
            self.state(sink, &[!a, b]);
            self.state(sink, &[a, !b]);
        }
    }

    /// The truth of all that a gathering sink was given.
    pub fn truth(&mut self, sink: &Sink) -> Lit {
        self.and(sink.gathered.iter().flatten().copied())
    }
}
