//! Formulas in negation normal form, and what their operators mean. Both engines work on these.

pub mod arithmetic;
mod complement;
mod conjuncts;
mod constraints;
mod counts;
pub mod eval;
mod forms;
mod free;
mod functions;
pub mod ground;
mod listing;
mod locals;
mod lower;
mod op;
mod parse;
mod print;
mod quantifiers;
mod shapes;

pub use complement::complement;
pub use conjuncts::{conjuncts, connected, defined};
pub use counts::Counts;
pub use forms::{Form, braces, is_set_former};
pub use functions::subsets;
pub use lower::lower;
pub use op::{Class, Comparison, Derived, Function, Op, Sort, Test};
pub use parse::{Dialect, parse};
pub use shapes::{Shape, Shapes};

use crate::budget::Budget;
use crate::error::Result;
use crate::term::{Args, Lookup, Term, Var};
use std::sync::Arc;

/// A constraint. Its negation keeps the operator's sorts: neither holds of ill-sorted arguments.
#[derive(Clone, Debug, PartialEq)]
pub struct Atom {
    pub op: Op,
    pub positive: bool,
    pub args: Args,
}

/// Each binder has variables of its own, which occur nowhere outside it and are never bound in a
/// store. That is why substitution needs no renaming.
#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    True,
    False,
    Atom(Atom),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Exists(Arc<Exists>),
    Forall(Arc<Forall>),
    Collect(Arc<Collect>),
}

/// Some values of `vars` satisfy `given` and `body`.
#[derive(Debug, PartialEq)]
pub struct Exists {
    pub vars: Vec<Var>,
    /// When present, this is a `let`: it defines `vars` or states sorts, and negation leaves it alone.
    pub given: Option<Formula>,
    pub body: Formula,
}

/// Every member `var` of `domain` satisfies `body`. What is no set has no members.
#[derive(Debug, PartialEq)]
pub struct Forall {
    pub var: Var,
    pub domain: Term,
    pub body: Formula,
}

/// `set` holds exactly the values of `var` that satisfy `body`.
#[derive(Debug, PartialEq)]
pub struct Collect {
    pub set: Term,
    pub var: Var,
    pub body: Formula,
    /// The same statement in restricted quantifiers, if it has one.
    pub restricted: Option<Formula>,
}

impl Atom {
    pub fn inputs(&self) -> impl Iterator<Item = &Term> {
        let result = self.op.result();
        let indexed = self.args.iter().enumerate();
        indexed.filter_map(move |(index, arg)| (Some(index) != result).then_some(arg))
    }

    pub fn result(&self) -> Option<&Term> {
        Some(&self.args[self.op.result()?])
    }

    /// The same function of the same inputs, with another result.
    pub fn with_result(&self, result: Term) -> Formula {
        let mut atom = self.clone();
        if let Some(index) = atom.op.result() {
            atom.args[index] = result;
        }
        Formula::Atom(atom)
    }

    pub fn sorted_args(&self) -> impl Iterator<Item = (&Term, Sort)> {
        self.args.iter().zip(self.op.sorts().iter().copied())
    }
}

impl Op {
    pub fn of<const N: usize>(self, args: [&Term; N]) -> Formula {
        self.signed(true, args)
    }

    pub fn not_of<const N: usize>(self, args: [&Term; N]) -> Formula {
        self.signed(false, args)
    }

    pub fn signed<const N: usize>(self, positive: bool, args: [&Term; N]) -> Formula {
        debug_assert_eq!(N, self.sorts().len());
        Formula::Atom(Atom {
            op: self,
            positive,
            args: args.into_iter().cloned().collect(),
        })
    }
}

impl Sort {
    /// The constraint that a variable has this sort, unless that says nothing.
    pub fn of(self, var: Var) -> Option<Formula> {
        let op = match self {
            Sort::Set => Op::Set,
            Sort::Rel => Op::Rel,
            Sort::Int => Op::Integer,
            Sort::Any | Sort::Expr => return None,
        };
        Some(op.of([&var.into()]))
    }
}

impl From<bool> for Formula {
    fn from(truth: bool) -> Formula {
        if truth { Formula::True } else { Formula::False }
    }
}

impl Formula {
    pub fn and(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::junction(true, parts)
    }

    pub fn or(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::junction(false, parts)
    }

    /// A flat conjunction or disjunction, free of `True` and `False`.
    pub fn junction(conjunction: bool, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let parts = parts.into_iter();
        let mut flat = Vec::with_capacity(parts.size_hint().0);
        for part in parts {
            match (part, conjunction) {
                (Formula::True, true) | (Formula::False, false) => {}
                (Formula::True | Formula::False, _) => return (!conjunction).into(),
                (Formula::And(inner), true) | (Formula::Or(inner), false) => flat.extend(inner),
                (other, _) => flat.push(other),
            }
        }
        match (flat.len(), conjunction) {
            (0 | 1, _) => flat.pop().unwrap_or(conjunction.into()),
            (_, true) => Formula::And(flat),
            (_, false) => Formula::Or(flat),
        }
    }

    pub fn exists(vars: Vec<Var>, body: Formula) -> Formula {
        if vars.is_empty() || matches!(body, Formula::True | Formula::False) {
            return body;
        }
        let given = None;
        Formula::Exists(Arc::new(Exists { vars, given, body }))
    }

    pub fn given(vars: Vec<Var>, given: Formula, body: Formula) -> Formula {
        if vars.is_empty() && given == Formula::True {
            return body;
        }
        let given = Some(given);
        Formula::Exists(Arc::new(Exists { vars, given, body }))
    }

    pub fn forall(var: Var, domain: Term, body: Formula) -> Formula {
        Formula::Forall(Arc::new(Forall { var, domain, body }))
    }

    pub fn conjuncts(&self) -> &[Formula] {
        match self {
            Formula::And(parts) => parts,
            Formula::True => &[],
            other => std::slice::from_ref(other),
        }
    }

    /// Whether `test` holds of some atom, at any depth.
    pub fn any_atom(&self, test: &mut impl FnMut(&Atom) -> bool) -> bool {
        match self {
            Formula::True | Formula::False => false,
            Formula::Atom(atom) => test(atom),
            Formula::And(parts) | Formula::Or(parts) => parts.iter().any(|f| f.any_atom(test)),
            Formula::Exists(exists) => exists.parts().any(|f| f.any_atom(test)),
            Formula::Forall(forall) => forall.body.any_atom(test),
            Formula::Collect(collect) => collect.body.any_atom(test),
        }
    }

    /// Whether it holds a goal that only the host can run.
    pub fn has_call(&self) -> bool {
        self.any_atom(&mut |atom| atom.op == Op::Call)
    }

    /// Whether arithmetic could meet a number that is no integer: a float, or an expression as data.
    pub fn has_inexact(&self) -> bool {
        let inexact = |(arg, sort): (&Term, Sort)| match sort {
            Sort::Expr => arithmetic::is_expression(arg) && !arithmetic::stays_integral(arg),
            _ => arithmetic::holds_inexact(arg),
        };
        match self {
            Formula::True | Formula::False => false,
            Formula::Atom(atom) => atom.sorted_args().any(inexact),
            Formula::And(parts) | Formula::Or(parts) => parts.iter().any(Formula::has_inexact),
            Formula::Exists(some) => some.parts().any(Formula::has_inexact),
            Formula::Forall(all) => {
                arithmetic::holds_inexact(&all.domain) || all.body.has_inexact()
            }
            Formula::Collect(all) => arithmetic::holds_inexact(&all.set) || all.body.has_inexact(),
        }
    }

    /// Visits every occurrence of a free variable.
    pub fn each_var(&self, visit: &mut dyn FnMut(Var)) {
        let mut scoped = |outer: Option<&Term>, bound: &[Var], inner: &Formula| {
            if let Some(term) = outer {
                term.each_var(&mut |var| visit(var));
            }
            inner.each_var(&mut |var| {
                if !bound.contains(&var) {
                    visit(var);
                }
            });
        };
        match self {
            Formula::True | Formula::False => {}
            Formula::Atom(atom) => (atom.args.iter()).for_each(|t| t.each_var(&mut |v| visit(v))),
            Formula::And(parts) | Formula::Or(parts) => {
                parts.iter().for_each(|part| part.each_var(visit));
            }
            Formula::Exists(exists) => exists.parts().for_each(|f| scoped(None, &exists.vars, f)),
            Formula::Forall(all) => scoped(Some(&all.domain), &[all.var], &all.body),
            Formula::Collect(all) => scoped(Some(&all.set), &[all.var], &all.body),
        }
    }

    /// In order, each once.
    pub fn free_vars(&self) -> Vec<Var> {
        let mut vars = Vec::new();
        self.each_var(&mut |var| vars.push(var));
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    pub fn any_var(&self, test: impl Fn(Var) -> bool) -> bool {
        let mut found = false;
        self.each_var(&mut |var| found |= test(var));
        found
    }

    pub fn substitute(&self, lookup: &(impl Lookup + ?Sized), budget: &Budget) -> Result<Formula> {
        budget.spend(1)?;
        self.map(&mut |term| term.substitute(lookup, budget))
    }

    /// Rebuilds the formula over other terms. Binders' variables go through `change` too.
    pub fn map(&self, change: &mut impl FnMut(&Term) -> Result<Term>) -> Result<Formula> {
        let mut binder = |var: Var| Ok(change(&var.into())?.as_var().unwrap_or(var));
        Ok(match self {
            Formula::True | Formula::False => self.clone(),
            Formula::Atom(atom) => Formula::Atom(Atom {
                args: atom.args.iter().map(change).collect::<Result<_>>()?,
                ..*atom
            }),
            Formula::And(parts) | Formula::Or(parts) => {
                let parts = parts.iter().map(|part| part.map(change));
                let parts = parts.collect::<Result<Vec<_>>>()?;
                match self {
                    Formula::And(_) => Formula::And(parts),
                    _ => Formula::Or(parts),
                }
            }
            Formula::Exists(exists) => Formula::Exists(Arc::new(Exists {
                vars: (exists.vars.iter().map(|&var| binder(var))).collect::<Result<_>>()?,
                given: exists.given.as_ref().map(|f| f.map(change)).transpose()?,
                body: exists.body.map(change)?,
            })),
            Formula::Forall(all) => {
                let var = binder(all.var)?;
                Formula::forall(var, change(&all.domain)?, all.body.map(change)?)
            }
            Formula::Collect(all) => Formula::Collect(Arc::new(Collect {
                var: binder(all.var)?,
                set: change(&all.set)?,
                body: all.body.map(change)?,
                restricted: all.restricted.as_ref().map(|f| f.map(change)).transpose()?,
            })),
        })
    }
}

impl Exists {
    /// The formulas that have to hold.
    pub fn parts(&self) -> impl Iterator<Item = &Formula> {
        self.given.iter().chain([&self.body])
    }
}
