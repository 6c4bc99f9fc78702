//! The values of variables, with a trail to take back those of a quantifier.

use crate::finite::values::Value;
use crate::logic::Formula;
use crate::term::{Term, Var};

#[derive(Default)]
pub struct Scope {
    values: Vec<Option<Value>>,
    trail: Vec<(Var, Option<Value>)>,
}

impl Scope {
    #[inline]
    pub fn get(&self, var: Var) -> Option<&Value> {
        self.values.get(var.index())?.as_ref()
    }

    #[inline]
    pub fn lacks(&self, var: Var) -> bool {
        self.get(var).is_none()
    }

    pub fn knows(&self, term: &Term) -> bool {
        !term.any_var(&mut |var| self.lacks(var))
    }

    pub fn covers(&self, formula: &Formula) -> bool {
        !formula.any_var(|var| self.lacks(var))
    }

    /// With `None`, hides the value that another copy of the variable's binder gave it.
    pub fn set(&mut self, var: Var, value: Option<Value>) {
        if self.values.len() <= var.index() {
            self.values.resize(var.index() + 1, None);
        }
        let old = std::mem::replace(&mut self.values[var.index()], value);
        self.trail.push((var, old));
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (var, old) in self.trail.drain(mark..).rev() {
            self.values[var.index()] = old;
        }
    }
}
