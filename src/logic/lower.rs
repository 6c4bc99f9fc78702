//! Formulas that the host has to run, because they hold goals of its own or a negation that needs a
//! search. They are read like any other, so a quantifier, an intensional set or a negation means the
//! same either way. The host gets the outcome as a plan of a few steps:
//!
//! | Step | Meaning |
//! |---|---|
//! | `post(Goal)` | a formula for the engines |
//! | `and(Steps)`, `or(Steps)` | |
//! | `call(Which, Args, Holds)` | one of the host's goals, or `deferred(Number)`, holds or does not |
//! | `every(Var, Domain, Free, Step)` | Step holds of each member, if Domain is a set |
//! | `collect(Set, Var, Free, Step, Restated, Then)` | Set has the solutions of Step; and Then holds |
//!
//! Free lists the variables that Step shares with the rest. Restated says the same in quantifiers, or is
//! `none`.

use super::complement::Deferred;
use super::forms::Reading;
use super::parse::{Dialect, Parser};
use super::{Atom, Formula, Op};
use crate::budget::Budget;
use crate::error::Result;
use crate::term::{Term, Var, VarSupply};

/// `plan(Step, Deferred)`. Each of the list Deferred is `deferred(Params, Predicate, Name, Step, Otherwise)`:
/// Step has locals, of which one is the Name of Predicate; Otherwise is its complement, or `none`.
pub fn lower(goal: &Term, variables: u32, dialect: Dialect, budget: &Budget) -> Result<Term> {
    let mut supply = VarSupply(variables);
    let mut parser = Parser::new(goal, &Formula::True, dialect, &mut supply, budget);
    parser.deferred = Some(Vec::new());
    let formula = parser.formula(goal, true)?;
    let deferred = parser.deferred.take().unwrap_or_default();
    let mut planner = Planner { supply, budget };
    let deferred = deferred.iter().map(|each| planner.deferred(each));
    let deferred = Term::list(deferred.collect::<Result<Vec<_>>>()?);
    Ok(Term::app("plan", [planner.step(&formula)?, deferred]))
}

struct Planner<'a> {
    supply: VarSupply,
    budget: &'a Budget<'a>,
}

fn free_list(formula: &Formula, bound: Var) -> Term {
    let free = formula.free_vars().into_iter();
    Term::list(free.filter(|&var| var != bound).map(Term::Var))
}

impl Planner<'_> {
    fn deferred(&mut self, deferred: &Deferred) -> Result<Term> {
        let (predicate, name) = deferred.origin.clone();
        let args = [
            Term::list(deferred.params.iter().copied().map(Term::Var)),
            predicate,
            Term::Atom(name),
            self.step(&deferred.formula)?,
            self.optional(deferred.complement.as_ref())?,
        ];
        Ok(Term::app("deferred", args))
    }

    fn optional(&mut self, formula: Option<&Formula>) -> Result<Term> {
        formula.map_or(Ok(Term::atom("none")), |formula| self.step(formula))
    }

    fn step(&mut self, formula: &Formula) -> Result<Term> {
        self.budget.spend(4)?;
        Ok(match formula {
            Formula::Atom(Atom {
                op: Op::Call,
                positive,
                args,
            }) => {
                let holds = Term::atom(if *positive { "true" } else { "false" });
                Term::app("call", args.iter().cloned().chain([holds]))
            }
            Formula::And(_) | Formula::Collect(_) if formula.has_call() => {
                self.conjunction(formula.conjuncts())?
            }
            Formula::Or(cases) if formula.has_call() => {
                let steps = cases.iter().map(|case| self.step(case));
                Term::app("or", [Term::list(steps.collect::<Result<Vec<_>>>()?)])
            }
            // Copies of one binder share their variables, and the host binds them.
            Formula::Exists(some) if formula.has_call() => {
                let names: Vec<_> = some.vars.iter().map(|&v| (v, self.supply.term())).collect();
                let body = Formula::and(some.parts().cloned());
                self.step(&body.substitute(names.as_slice(), self.budget)?)?
            }
            Formula::Forall(all) if formula.has_call() => {
                let (free, body) = (free_list(&all.body, all.var), self.step(&all.body)?);
                Term::app("every", [all.var.into(), all.domain.clone(), free, body])
            }
            _ => Term::app(
                "post",
                [Reading::Normal.around(formula.to_goal(&|_| false))],
            ),
        })
    }

    /// What follows an intensional set waits until that has been collected.
    fn conjunction(&mut self, parts: &[Formula]) -> Result<Term> {
        let mut steps = Vec::with_capacity(parts.len());
        for (at, part) in parts.iter().enumerate() {
            match part {
                Formula::Collect(all) if part.has_call() => {
                    let args = [
                        all.set.clone(),
                        all.var.into(),
                        free_list(&all.body, all.var),
                        self.step(&all.body)?,
                        self.optional(all.restricted.as_ref())?,
                        self.conjunction(&parts[at + 1..])?,
                    ];
                    steps.push(Term::app("collect", args));
                    break;
                }
                _ => steps.push(self.step(part)?),
            }
        }
        Ok(Term::app("and", [Term::list(steps)]))
    }
}
