//! Values and the solver's models: reading one, asking for one, and the literals that tell two apart.

use super::value::{Set, Value, lookup};
use crate::budget::Budget;
use crate::error::Result;
use crate::finite::circuit::{Circuit, Sum};
use crate::finite::sat::Lit;
use crate::term::Term;

/// The value in the model just found.
pub fn read(value: &Value, circuit: &Circuit, budget: &Budget) -> Result<Term> {
    let holds = |lit: Lit| circuit.solver.is_true(lit);
    let number = |sum: &Sum| Term::integer(circuit.value(sum).into());
    Ok(match value {
        Value::Known(term) => term.clone(),
        Value::Choice(cases) => cases
            .iter()
            .find(|&&(_, lit)| holds(lit))
            .expect("one case holds")
            .0
            .clone(),
        Value::Number(sum) => number(sum),
        Value::Built(shape, parts) => {
            let parts = parts.iter().map(|part| read(part, circuit, budget));
            shape.with_parts(parts.collect::<Result<Vec<_>>>()?)
        }
        Value::Set(Set::Table(table)) => {
            budget.spend(table.len() / 8)?;
            Term::sorted_set(
                table
                    .iter()
                    .filter(|&&(_, lit)| holds(lit))
                    .map(|(member, _)| member.clone())
                    .collect(),
            )
        }
        Value::Set(Set::Listed(entries)) => {
            let members = entries.iter().filter(|&&(_, lit)| holds(lit));
            Term::set(
                members
                    .map(|(member, _)| read(member, circuit, budget))
                    .collect::<Result<_>>()?,
            )
        }
        Value::Set(Set::Interval(limits)) => {
            Term::app("int", limits.iter().map(number)).written_out()
        }
        Value::Set(Set::Product(factors)) => {
            let factors = factors
                .iter()
                .map(|factor| read(&Value::Set(factor.clone()), circuit, budget));
            Term::app("cp", factors.collect::<Result<Vec<_>>>()?).written_out()
        }
    })
}

/// Adds the literals under which the value is this term, as far as its own tell.
pub fn describe(value: &Value, term: &Term, circuit: &Circuit, all: &mut Vec<Lit>) {
    let lits: Vec<Lit> = match (value, term) {
        (Value::Choice(cases), _) => {
            let chosen = lookup(cases, term);
            cases
                .iter()
                .map(|&(_, lit)| lit.signed(lit == chosen))
                .collect()
        }
        (Value::Set(Set::Table(table)), Term::Set(set)) => table
            .iter()
            .map(|(member, lit)| lit.signed(set.lists(member)))
            .collect(),
        (Value::Number(sum), &Term::Int(wanted)) => {
            let (mut rest, mut terms, mut lits) = (
                i128::from(wanted) - i128::from(sum.constant),
                sum.terms.clone(),
                Vec::new(),
            );
            terms.sort_by_key(|&(_, factor)| -factor);
            for (unit, factor) in &terms {
                let (values, steps) = circuit.steps(unit);
                let worth = |value: i64| i128::from(*factor) * i128::from(value);
                let reached = values[1..]
                    .iter()
                    .take_while(|&&value| worth(value) <= rest)
                    .count();
                lits.extend(
                    steps
                        .iter()
                        .enumerate()
                        .map(|(at, step)| step.signed(at < reached)),
                );
                rest -= worth(values[reached]);
            }
            lits
        }
        (Value::Built(_, parts), _) => {
            return parts
                .iter()
                .zip(term.parts())
                .for_each(|(part, term)| describe(part, term, circuit, all));
        }
        _ => Vec::new(),
    };
    all.extend(lits);
}

/// Adds literals that determine the value. Made true in this order, they give its least values first,
/// and sets of one size in order. A set that nothing constrains starts empty.
/// Two models with one value may still differ on them, unless it is canonical.
pub fn literals(value: &Value, circuit: &Circuit, lits: &mut Vec<Lit>) {
    let number = |sum: &Sum, lits: &mut Vec<Lit>| {
        let mut terms = sum.terms.clone();
        terms.sort_by_key(|&(_, factor)| -factor.abs());
        for (unit, factor) in &terms {
            let steps = circuit.steps(unit).1.iter();
            match *factor > 0 {
                true => lits.extend(steps.map(|&step| !step)),
                false => lits.extend(steps.rev()),
            }
        }
    };
    match value {
        Value::Known(_) => {}
        Value::Choice(cases) => lits.extend(cases.iter().map(|&(_, lit)| lit)),
        Value::Number(sum) => number(sum, lits),
        Value::Built(_, parts) => parts.iter().for_each(|part| literals(part, circuit, lits)),
        Value::Set(Set::Table(table)) => {
            let is_free = table
                .iter()
                .all(|&(_, lit)| circuit.solver.is_unconstrained(lit));
            lits.extend(table.iter().map(|&(_, lit)| lit.signed(!is_free)));
        }
        Value::Set(Set::Listed(entries)) => {
            for (member, lit) in entries.iter() {
                lits.push(*lit);
                literals(member, circuit, lits);
            }
        }
        Value::Set(Set::Interval(limits)) => limits.iter().for_each(|limit| number(limit, lits)),
        Value::Set(Set::Product(factors)) => {
            factors
                .iter()
                .for_each(|factor| literals(&Value::Set(factor.clone()), circuit, lits));
        }
    }
}
