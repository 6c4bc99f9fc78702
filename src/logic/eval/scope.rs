//! The values of the variables, with a trail to take them back.

use super::sets::Set;
use crate::term::{Lookup, Term, Var};

#[derive(Clone)]
pub enum Value {
    /// It has no variable.
    Term(Term),
    Large(Set),
}

#[derive(Clone, Default)]
struct Slot {
    value: Option<Value>,
    /// The search that opened its binder.
    opened_by: u32,
}

pub struct Scope {
    slots: Vec<Slot>,
    trail: Vec<(Var, Slot)>,
}

impl Lookup for Scope {
    fn get(&self, var: Var) -> Option<&Term> {
        match self.value(var)? {
            Value::Term(term) => Some(term),
            Value::Large(_) => None,
        }
    }
}

impl Scope {
    pub fn new(values: Vec<Option<Term>>) -> Scope {
        let slots = values.into_iter().map(|term| Slot {
            value: term.map(Value::Term),
            opened_by: 0,
        });
        Scope {
            slots: slots.collect(),
            trail: Vec::new(),
        }
    }

    pub fn value(&self, var: Var) -> Option<&Value> {
        self.slots[var.index()].value.as_ref()
    }

    pub fn lacks(&self, var: Var) -> bool {
        self.value(var).is_none()
    }

    pub fn knows(&self, term: &Term) -> bool {
        !term.any_var(&mut |var| self.lacks(var))
    }

    fn set(&mut self, var: Var, slot: Slot) {
        let old = std::mem::replace(&mut self.slots[var.index()], slot);
        self.trail.push((var, old));
    }

    pub fn bind(&mut self, var: Var, value: Value) {
        let (value, opened_by) = (Some(value), self.slots[var.index()].opened_by);
        self.set(var, Slot { value, opened_by });
    }

    /// Hides the values that another copy of their binder gave these variables.
    pub fn open(&mut self, vars: &[Var], opened_by: u32) {
        for &var in vars {
            let value = None;
            self.set(var, Slot { value, opened_by });
        }
    }

    pub fn is_opened_by(&self, var: Var, search: u32) -> bool {
        self.slots[var.index()].opened_by == search
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (var, slot) in self.trail.drain(mark..).rev() {
            self.slots[var.index()] = slot;
        }
    }
}
