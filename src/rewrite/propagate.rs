//! Works through the agenda: opens connectives, infers sorts, binds variables and applies the
//! deterministic rules, until only irreducible constraints are left.

use super::simplify::simplify;
use super::store::{Origin, Store};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::logic::ground::{self, Outcome};
use crate::logic::{Atom, Collect, Forall, Formula, Op, Sort, arithmetic};
use crate::term::{Term, Var};
use std::sync::Arc;

/// A rule's name, and what it makes of a constraint.
pub type Rewrite = (&'static str, Formula);

/// A quantifier over a ground interval or product is unrolled up to this many members.
const MAX_UNROLLED: usize = 1_000_000;

impl Store {
    /// Equations go first: each saves work on everything that mentions its variable.
    pub fn post(&mut self, formula: Formula, origin: Origin) {
        match formula {
            Formula::True => {}
            Formula::And(parts) => parts.into_iter().for_each(|part| self.post(part, origin)),
            Formula::Exists(some) if some.vars.is_empty() => match Arc::try_unwrap(some) {
                Ok(some) => (some.given.into_iter().chain([some.body]))
                    .for_each(|part| self.post(part, origin)),
                Err(some) => (some.parts()).for_each(|part| self.post(part.clone(), origin)),
            },
            Formula::False
            | Formula::Atom(Atom {
                op: Op::Eq,
                positive: true,
                ..
            }) => self.agenda.push_front((formula, origin)),
            _ => self.agenda.push_back((formula, origin)),
        }
    }

    /// False if the constraints turn out contradictory.
    pub fn propagate(&mut self, budget: &Budget) -> Result<bool> {
        // A division by zero is an error only if nothing else rules the branch out, as a guard would.
        let mut zero_divisor = false;
        while let Some((formula, origin)) = self.agenda.pop_front() {
            budget.spend(4)?;
            match formula {
                Formula::False => return Ok(false),
                Formula::True | Formula::And(_) => self.post(formula, origin),
                Formula::Atom(atom) => match self.atom(atom, origin, budget) {
                    Ok(true) => {}
                    Err(Error::ZeroDivisor) => zero_divisor = true,
                    other => return other,
                },
                Formula::Exists(some) => {
                    if let Some(truth) =
                        self.closed_truth(&Formula::Exists(some.clone()), budget)?
                    {
                        self.post(truth.into(), origin);
                        continue;
                    }
                    let names: Vec<_> = some.vars.iter().map(|&v| (v, self.fresh())).collect();
                    for part in some.parts() {
                        self.post(part.substitute(names.as_slice(), budget)?, origin);
                    }
                }
                Formula::Forall(all) => self.forall(&all, origin, budget)?,
                Formula::Or(_) | Formula::Collect(_) => match self.reduced(&formula, budget)? {
                    rest @ (Formula::Or(_) | Formula::Collect(_)) => self.suspend(rest, origin),
                    rest => self.post(rest, origin),
                },
            }
        }
        if zero_divisor {
            return Err(Error::ZeroDivisor);
        }
        Ok(true)
    }

    fn suspend(&mut self, formula: Formula, origin: Origin) {
        let urgency = self.urgency(&formula, origin);
        self.keep(formula, origin, urgency);
    }

    pub fn trace(&self, rule: &str, before: &Formula, after: &Formula, budget: &Budget) {
        // Each variable goes by its own number, so that the lines of a trace can be related.
        let names: Vec<_> = (0..self.supply.0 as usize)
            .map(|at| Some(Term::app("$VAR", [at.into()])))
            .collect();
        let [before, after] = [before, after].map(|formula| {
            let goal = formula.to_goal(&|_| true);
            goal.substitute(names.as_slice(), budget).unwrap_or(goal)
        });
        budget.trace(rule, &before, &after);
    }

    fn atom(&mut self, mut atom: Atom, origin: Origin, budget: &Budget) -> Result<bool> {
        for (arg, &sort) in atom.args.iter_mut().zip(atom.op.sorts()) {
            arg.substitute_in_place(self.bindings.as_slice(), budget)?;
            if sort == Sort::Expr && arithmetic::divides_by_zero(arg) {
                return Err(Error::ZeroDivisor);
            }
        }
        if let (Op::Eq, true, [a, b]) = (atom.op, atom.positive, atom.args.as_slice())
            && let Some(consistent) = self.try_binding(a, b, origin, budget)?
        {
            if self.config.trace_rules {
                self.trace("bind", &Formula::Atom(atom), &consistent.into(), budget);
            }
            return Ok(consistent);
        }
        let rewrite = match ground::evaluate(&atom, budget)? {
            Outcome::Truth(truth) => Some(("evaluate", truth.into())),
            _ if !self.require_sorts(&atom, origin) => Some(("sorts", Formula::False)),
            Outcome::Value(value) => (atom.result())
                .map(|result| ("evaluate", Op::Eq.signed(atom.positive, [result, &value]))),
            Outcome::Open => simplify(&atom, self),
        };
        let rewrite = rewrite.or_else(|| self.against_store(&atom, origin, budget));
        match rewrite.or_else(|| self.against_bounds(&atom, origin)) {
            None => self.suspend(Formula::Atom(atom), origin),
            Some((rule, result)) => {
                if self.config.trace_rules {
                    self.trace(rule, &Formula::Atom(atom), &result, budget);
                }
                self.post(result, origin);
            }
        }
        Ok(true)
    }

    /// Solves an equation by binding a variable, if that can be done.
    fn try_binding(
        &mut self,
        a: &Term,
        b: &Term,
        origin: Origin,
        budget: &Budget,
    ) -> Result<Option<bool>> {
        let (var, term) = match (a, b) {
            (Term::Var(x), Term::Var(y)) if x == y => return Ok(Some(true)),
            // The newer variable is bound, so that answers speak of the goal's own.
            (Term::Var(x), Term::Var(y)) if x < y => (*y, a),
            (Term::Var(var), other) | (other, Term::Var(var)) => (*var, other),
            _ => return Ok(None),
        };
        if term.mentions(var) {
            return Ok(is_inside(var, term).then_some(false));
        }
        let term = match term {
            Term::Product(factors) if factors.iter().all(Term::is_value) => {
                match term.cardinality() {
                    Some(_) => term.enumerated(budget)?,
                    None => return Ok(Some(false)),
                }
            }
            _ => term.clone(),
        };
        // The sort goes with the variable, so what it asks of the term is never merely implied.
        let implied = false;
        let consistent = self.require(&term, self.sort(var), Origin { implied, ..origin });
        self.bind(var, term);
        Ok(Some(consistent))
    }

    fn require_sorts(&mut self, atom: &Atom, origin: Origin) -> bool {
        match (atom.op, atom.positive) {
            (Op::Set, true) => self.require(&atom.args[0], Sort::Set, origin),
            (Op::Integer, true) => self.require(&atom.args[0], Sort::Int, origin),
            (Op::In, true) => self.require(&atom.args[1], Sort::Set, origin),
            _ => atom.sorted_args().all(|(arg, sort)| match sort {
                Sort::Rel if !atom.positive => self.require(arg, Sort::Set, origin),
                _ => self.require(arg, sort, origin),
            }),
        }
    }

    /// Sort inference. A variable in an expression gets no sort, as it may yet become a float.
    fn require(&mut self, term: &Term, sort: Sort, origin: Origin) -> bool {
        match (term, sort) {
            (_, Sort::Any | Sort::Expr) => true,
            (Term::Var(var), _) => match (self.sort(*var), sort) {
                (Sort::Any, _) | (Sort::Set, Sort::Rel) => {
                    self.set_sort(*var, sort);
                    true
                }
                (known, _) => known == sort || (known, sort) == (Sort::Rel, Sort::Set),
            },
            (_, Sort::Int) => term.is_integer(),
            (Term::Set(set), Sort::Rel) => {
                for element in set.elements().iter().filter(|e| e.as_pair().is_none()) {
                    self.post(Op::Pair.of([element]), origin);
                }
                set.tail()
                    .is_none_or(|tail| self.require(tail, sort, origin))
            }
            (Term::Interval(_), Sort::Rel) => {
                self.post(Op::Eq.of([term, &Term::empty()]), origin);
                true
            }
            _ => term.is_set_term(),
        }
    }

    fn forall(&mut self, all: &Forall, origin: Origin, budget: &Budget) -> Result<()> {
        let mut domain = all.domain.substitute(self.bindings.as_slice(), budget)?;
        if (domain.cardinality()).is_some_and(|count| count <= MAX_UNROLLED.into()) {
            domain = domain.enumerated(budget)?;
        }
        let body = self.reduced(&all.body, budget)?;
        if body == Formula::True {
            return Ok(());
        }
        for element in domain.elements() {
            let instance = [(all.var, element.clone())];
            self.post(body.substitute(instance.as_slice(), budget)?, origin);
        }
        if let Some(tail) = domain.tail().filter(|t| t.is_var() || t.is_set_term()) {
            // An instance may add to this very tail, and so on for ever.
            let depth = origin
                .depth
                .saturating_add((!domain.elements().is_empty()).into());
            self.suspend(
                Formula::forall(all.var, tail.clone(), body),
                Origin { depth, ..origin },
            );
        }
        Ok(())
    }

    /// The formula under the current bindings, without the parts that evaluation settles.
    pub fn reduced(&self, formula: &Formula, budget: &Budget) -> Result<Formula> {
        Ok(match formula {
            Formula::And(parts) | Formula::Or(parts) => {
                let conjunction = matches!(formula, Formula::And(_));
                let mut kept = Vec::with_capacity(parts.len());
                for part in parts {
                    match self.reduced(part, budget)? {
                        Formula::False if conjunction => return Ok(Formula::False),
                        Formula::True if !conjunction => return Ok(Formula::True),
                        other => kept.push(other),
                    }
                }
                Formula::junction(conjunction, kept)
            }
            Formula::Exists(some) => {
                let parts = some.parts().map(|part| self.reduced(part, budget));
                let mut parts = parts.collect::<Result<Vec<_>>>()?;
                let (vars, body) = (some.vars.clone(), parts.pop().unwrap_or(Formula::True));
                let rest = match parts.pop() {
                    Some(Formula::False) => Formula::False,
                    Some(given) if body != Formula::False => Formula::given(vars, given, body),
                    _ => Formula::exists(vars, body),
                };
                match self.closed_truth(&rest, budget) {
                    Ok(Some(truth)) => truth.into(),
                    Ok(None) | Err(Error::ZeroDivisor | Error::TooLarge) => rest,
                    Err(error) => return Err(error),
                }
            }
            Formula::Collect(collect) => {
                let restricted = collect
                    .restricted
                    .as_ref()
                    .map(|formula| self.reduced(formula, budget));
                Formula::Collect(Arc::new(Collect {
                    set: collect.set.substitute(self.bindings.as_slice(), budget)?,
                    var: collect.var,
                    body: self.reduced(&collect.body, budget)?,
                    restricted: restricted.transpose()?,
                }))
            }
            Formula::Forall(all) => match self.reduced(&all.body, budget)? {
                Formula::True => Formula::True,
                body => {
                    let domain = all.domain.substitute(self.bindings.as_slice(), budget)?;
                    let is_closed = domain.is_value()
                        && !body.has_inexact()
                        && !body.any_var(|var| var != all.var);
                    let rest = Formula::forall(all.var, domain, body);
                    match is_closed.then(|| super::evaluate::truth(&rest, budget)) {
                        Some(Ok(Some(truth))) => truth.into(),
                        Some(Err(error @ (Error::TimeOut | Error::Memory | Error::Host))) => {
                            return Err(error);
                        }
                        _ => rest,
                    }
                }
            },
            _ => {
                let formula = formula.substitute(self.bindings.as_slice(), budget)?;
                match &formula {
                    Formula::Atom(atom) => self.truth(atom, budget)?.map_or(formula, Formula::from),
                    _ => formula,
                }
            }
        })
    }

    /// The truth of an existential with no free variable, if rewriting finds it. One witness will do,
    /// whereas opening it would give the rest of the goal once for each.
    fn closed_truth(&self, formula: &Formula, budget: &Budget) -> Result<Option<bool>> {
        let Formula::Exists(some) = formula else {
            return Ok(None);
        };
        let has_choice =
            || formula.any_atom(&mut |atom| matches!(atom.op, Op::In | Op::Total) && atom.positive);
        let is_unbound = |var: Var| self.bindings.get(var.index()).is_none_or(Option::is_none);
        if some.vars.is_empty() || formula.any_var(is_unbound) || !has_choice() {
            return Ok(None);
        }
        let body =
            Formula::and(some.parts().cloned()).substitute(self.bindings.as_slice(), budget)?;
        if body.any_var(|var| !some.vars.contains(&var)) {
            return Ok(None);
        }
        super::evaluate::truth(&body, budget)
    }

    /// Errors of evaluation wait until the atom's branch is taken.
    pub fn truth(&self, atom: &Atom, budget: &Budget) -> Result<Option<bool>> {
        if let (Op::Set, [Term::Var(var)]) = (atom.op, atom.args.as_slice()) {
            return Ok(matches!(self.sort(*var), Sort::Set | Sort::Rel).then_some(atom.positive));
        }
        let may_raise = |(arg, sort)| {
            sort == Sort::Expr && arithmetic::is_expression(arg) && !arithmetic::stays_integral(arg)
        };
        if atom.sorted_args().any(may_raise) {
            return Ok(None);
        }
        match ground::evaluate(atom, budget) {
            Ok(Outcome::Truth(truth)) => Ok(Some(truth)),
            Ok(_) | Err(Error::ZeroDivisor | Error::TooLarge) => Ok(None),
            Err(error) => Err(error),
        }
    }
}

/// Whether the value of `term` has that of `var` strictly inside it, whatever the variables are.
fn is_inside(var: Var, term: &Term) -> bool {
    let reaches =
        |part: &Term| part.tail().is_some_and(|t| t.as_var() == Some(var)) || is_inside(var, part);
    !matches!(term, Term::Product(_) | Term::Interval(_)) && term.parts().iter().any(reaches)
}
