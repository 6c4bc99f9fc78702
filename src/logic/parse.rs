//! Reads a goal into a formula: scopes bound variables and pushes negation inward. The other parts of
//! the reader are [`super::constraints`], [`super::quantifiers`] and [`super::locals`].

use super::complement::{Complementer, Deferred, Origins};
use super::counts::Counts;
use super::forms::{Form, Reading};
use super::{Formula, Op};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::term::{Term, Var, VarSupply};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Setlog,
    /// The paper's: relational operators take functions, and restrictions take the set first.
    Clppf,
}

/// The formula that `goal` states, and the variables that its quantifiers bind. `earlier` is what
/// already holds of its variables, and `supply` must lie beyond those of both.
pub fn parse(
    goal: &Term,
    earlier: &Formula,
    dialect: Dialect,
    supply: &mut VarSupply,
    budget: &Budget,
) -> Result<(Formula, Vec<Var>)> {
    let mut parser = Parser::new(goal, earlier, dialect, supply, budget);
    Ok((parser.formula(goal, true)?, parser.binders))
}

pub(super) struct Parser<'a> {
    pub dialect: Dialect,
    pub reading: Reading,
    pub supply: &'a mut VarSupply,
    pub budget: &'a Budget<'a>,
    pub counts: Counts<'a>,
    goal: &'a Term,
    earlier: &'a Formula,
    /// The variables that those two take for sets, once something has asked.
    sets: Option<FxHashSet<Var>>,
    /// The negations left to the host, if it is there to run what the engines cannot.
    pub deferred: Option<Vec<Deferred>>,
    /// The goal's bound variables and ours for them, innermost last.
    scope: Vec<(Var, Var)>,
    binders: Vec<Var>,
    origins: Origins,
}

/// What the terms of one constraint take for granted, whether it is negated or not.
#[derive(Default)]
pub(super) struct Givens {
    /// Names for intensional sets, and for the values of expressions.
    pub vars: Vec<Var>,
    pub facts: Vec<Formula>,
}

impl Givens {
    pub fn require(&mut self, op: Op, term: &Term) {
        let plain = match op {
            Op::Set => term.is_set_term(),
            _ => term.is_integer(),
        };
        if !plain {
            self.facts.push(op.of([term]));
        }
    }

    pub fn around(self, body: Formula) -> Formula {
        if self.facts.is_empty() {
            return body;
        }
        Formula::given(self.vars, Formula::and(self.facts), body)
    }
}

/// The formula that `delay(Formula, false)` or `call(Formula)` is, once order is of no account.
pub(super) fn undelayed(form: Form, args: &[Term]) -> Option<&Term> {
    match (form, args) {
        (Form::Ordered, [inner]) => Some(inner),
        (Form::Delay, [inner, Term::Atom(until)]) if until == "false" => Some(inner),
        _ => None,
    }
}

impl<'a> Parser<'a> {
    pub fn new(
        goal: &'a Term,
        earlier: &'a Formula,
        dialect: Dialect,
        supply: &'a mut VarSupply,
        budget: &'a Budget<'a>,
    ) -> Parser<'a> {
        Parser {
            dialect,
            reading: Reading::Written,
            supply,
            budget,
            counts: Counts::new(goal, earlier),
            goal,
            earlier,
            sets: None,
            deferred: None,
            scope: Vec::new(),
            binders: Vec::new(),
            origins: Origins::default(),
        }
    }

    pub fn formula(&mut self, goal: &Term, positive: bool) -> Result<Formula> {
        self.budget.spend(4)?;
        let Some((name, args)) = goal.as_callable() else {
            return Err(match goal {
                Term::Var(_) => Error::Instantiation,
                _ => Error::expected("callable", goal),
            });
        };
        let Some(form) = Form::named(name, args.len()) else {
            return self.constraint(name, args, positive);
        };
        match form {
            Form::Truth(truth) => Ok((truth == positive).into()),
            Form::Declaration => Ok(positive.into()),
            Form::Junction { conjunction } => self.chain(name, goal, conjunction, positive),
            Form::Implication { positive: stated } => {
                let holds = stated == positive;
                let premise = self.formula(&args[0], !holds)?;
                let parts = [premise, self.formula(&args[1], holds)?];
                Ok(Formula::junction(!holds, parts))
            }
            Form::Neg => self.formula(&args[0], !positive),
            Form::Complement => match self.formula(&args[0], true)? {
                formula if positive => self.complementer(&[]).of(&formula),
                formula => Ok(formula),
            },
            Form::Ordered | Form::Delay => match undelayed(form, args) {
                Some(inner) => self.formula(inner, positive),
                None => Err(Error::not_constraint(name, args)),
            },
            Form::Let => self.scoped(&args[0], |parser, vars| {
                let definition = parser.formula(&args[1], true)?;
                let body = parser.formula(&args[2], positive)?;
                Ok(Formula::given(vars, definition, body))
            }),
            Form::Locals => self.scoped(&args[1], |parser, vars| {
                parser.note_origins(&args[0], args[1].parts());
                parser.existential(vars, &[&args[2]], positive)
            }),
            Form::Quantifier {
                universal,
                positive: stated,
            } => self.quantifier(universal, args, stated == positive),
            Form::Reading => {
                let unknown = || Error::expected("reading", &args[0]);
                let inner = Reading::named(&args[0]).ok_or_else(unknown)?;
                let outer = self.reading;
                self.reading = outer.max(inner);
                let formula = self.formula(&args[1], positive);
                self.reading = outer;
                formula
            }
            Form::Host if self.deferred.is_some() => {
                let mut givens = Givens::default();
                let passed = self.term(&args[1], &mut givens)?;
                Ok(givens.around(Op::Call.signed(positive, [&args[0], &passed])))
            }
            Form::Host => Err(Error::not_constraint(name, args)),
        }
    }

    /// A run of one connective, read without recursion however it is bracketed.
    fn chain(
        &mut self,
        connective: &str,
        goal: &Term,
        conjunction: bool,
        positive: bool,
    ) -> Result<Formula> {
        let (mut open, mut parts) = (vec![goal], Vec::with_capacity(8));
        while let Some(goal) = open.pop() {
            match goal.as_callable() {
                Some((name, [left, right])) if name == connective => open.extend([right, left]),
                _ => parts.push(self.formula(goal, positive)?),
            }
        }
        Ok(Formula::junction(conjunction == positive, parts))
    }

    fn note_origins(&mut self, predicate: &Term, names: &[Term]) {
        for entry in names {
            if let [Term::Atom(name), Term::Var(var)] = entry.parts() {
                let origin = (predicate.clone(), name.clone());
                self.origins.insert(self.in_scope(*var), origin);
            }
        }
    }

    /// Runs `inside` with a new variable for each of those in `binder`.
    pub fn scoped<T>(
        &mut self,
        binder: &Term,
        inside: impl FnOnce(&mut Self, Vec<Var>) -> Result<T>,
    ) -> Result<T> {
        let outer = self.scope.len();
        binder.each_var(&mut |var| {
            if self.scope[outer..].iter().all(|&(seen, _)| seen != var) {
                self.scope.push((var, self.supply.var()));
                self.binders.push(var);
            }
        });
        let vars = self.scope[outer..].iter().map(|&(_, new)| new).collect();
        let result = inside(self, vars);
        self.scope.truncate(outer);
        result
    }

    pub fn is_taken_for_a_set(&mut self, term: &Term) -> bool {
        let find = || super::listing::set_variables(self.goal, self.earlier);
        (term.as_var()).is_some_and(|var| self.sets.get_or_insert_with(find).contains(&var))
    }

    pub fn in_scope(&self, var: Var) -> Var {
        let entry = self.scope.iter().rev().find(|&&(outer, _)| outer == var);
        entry.map_or(var, |&(_, inner)| inner)
    }

    /// For complements that are used only where `assumed` hold.
    pub fn complementer<'c>(&'c mut self, assumed: &'c [Formula]) -> Complementer<'c> {
        Complementer {
            supply: self.supply,
            budget: self.budget,
            origins: &mut self.origins,
            assumed,
            deferred: self.deferred.as_mut(),
            eager: false,
        }
    }
}
