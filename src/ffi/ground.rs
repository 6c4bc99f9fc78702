//! The predicates that compute with terms, and need neither a search nor a store.

use super::host::{Ref, Session};
use super::predicate::{Predicate, semidet};
use super::read::{self, Reader};
use super::write::{self, Writer};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::logic::ground::{self, Outcome};
use crate::logic::{self, Op, Sort, arithmetic};
use crate::term::Term;

pub const PREDICATES: &[Predicate] = &[
    semidet!("evaluate", evaluate),
    semidet!("transitive_closure", transitive_closure),
    semidet!("$set_elements", set_elements),
    semidet!("$elements_set", elements_set),
];

/// Evaluates one constraint on ground arguments, without a store; `None` if it needs one.
fn evaluate_ground(goal: Ref, budget: &Budget) -> Result<Option<bool>> {
    let mut reader = Reader::ground(budget);
    let Some((op, positive)) =
        read::functor(goal)?.and_then(|(name, arity)| Op::named(&name, arity))
    else {
        return Ok(None);
    };
    let (mut args, mut output) = (crate::term::Args::new(), None);
    for (at, sort) in op.sorts().iter().enumerate() {
        let arg = read::argument(goal, at)?;
        if positive && op.result() == Some(at) && read::is_variable(arg) {
            output = Some(arg);
            args.push(crate::term::Var(0).into());
            continue;
        }
        match reader.term(arg) {
            Ok(term) if *sort == Sort::Expr && !arithmetic::is_expression(&term) => {
                return Ok(None);
            }
            // The reader evaluates a count.
            Ok(Term::Compound(_)) if *sort == Sort::Int => return Ok(None),
            Ok(term) if term.is_value() || term.cardinality().is_some() => args.push(term),
            Ok(_) | Err(Error::Instantiation) => return Ok(None),
            Err(error) => return Err(error),
        }
    }
    Ok(
        match (
            ground::evaluate(&logic::Atom { op, positive, args }, budget)?,
            output,
        ) {
            (Outcome::Truth(truth), _) => Some(truth),
            (Outcome::Value(value), Some(output)) => {
                Some(Writer::new(budget).unify(output, &value)?)
            }
            _ => None,
        },
    )
}

fn evaluate([goal, open]: [Ref; 2], session: &Session) -> Result<bool> {
    match evaluate_ground(goal, &Budget::new(session, None))? {
        Some(truth) => Ok(truth),
        None => write::unify_atom(open, "open"),
    }
}

fn transitive_closure([relation, closure]: [Ref; 2], session: &Session) -> Result<bool> {
    let budget = Budget::new(session, None);
    match logic::closure(&Reader::ground(&budget).term(relation)?, &budget)? {
        Some(value) => Writer::new(&budget).unify(closure, &value),
        None => Ok(false),
    }
}

fn set_elements(
    [set, vars, write_out, elements, tail]: [Ref; 5],
    session: &Session,
) -> Result<bool> {
    let budget = Budget::new(session, None);
    let mut set = Reader::with_variables(vars, &budget)?.term(set)?;
    if read::is_atom(write_out, "true")? && set.cardinality().is_some() {
        set = set.enumerated(&budget)?;
    }
    let mut writer = Writer::with_variables(vars, &budget)?;
    Ok(set
        .tail()
        .is_none_or(|rest| rest.is_var() || rest.is_set_term())
        && writer.unify_list(elements, set.elements())?
        && writer.unify(tail, &set.rest())?)
}

fn elements_set([list, vars, set]: [Ref; 3], session: &Session) -> Result<bool> {
    let budget = Budget::new(session, None);
    let list = Reader::with_variables(vars, &budget)?.term(list)?;
    let Term::List(elements) = &list else {
        return Err(Error::expected("list", &list));
    };
    Writer::with_variables(vars, &budget)?.unify(set, &Term::set(elements.to_vec()))
}
