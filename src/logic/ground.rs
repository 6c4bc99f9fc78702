//! What each constraint means on ground arguments, and what a glance tells of others.

use super::functions::{function, is_function, is_relation};
use super::{Atom, Class, Comparison, Sort, Test, arithmetic};
use crate::budget::Budget;
use crate::error::Result;
use crate::term::Term;
use smallvec::SmallVec;
use std::cmp::Ordering;

/// What evaluation makes of a constraint.
#[derive(Debug, PartialEq)]
pub enum Outcome {
    Truth(bool),
    /// The inputs of a function are ground, and this is its value. The result is no value yet.
    Value(Term),
    /// Too little is known, or a set is too large to be worth writing out.
    Open,
}

pub fn evaluate(atom: &Atom, budget: &Budget) -> Result<Outcome> {
    if atom.sorted_args().any(|(arg, sort)| !may_be(arg, sort)) {
        return Ok(Outcome::Truth(false));
    }
    let truth = match atom.op.class() {
        Class::Comparison(comparison) => return compare(comparison, atom, budget),
        Class::Test(test) => holds(test, &atom.args, budget)?,
        Class::Function(op) => match function(op, atom, budget)? {
            Outcome::Value(value)
                if atom.result().is_some_and(Term::is_value) && value.is_value() =>
            {
                Some(Some(&value) == atom.result())
            }
            Outcome::Truth(false) if !atom.positive && !sorts_known(atom) => None,
            Outcome::Truth(truth) => Some(truth),
            other => return Ok(other),
        },
    };
    Ok(truth.map_or(Outcome::Open, |t| Outcome::Truth(t == atom.positive)))
}

fn may_be(term: &Term, sort: Sort) -> bool {
    match sort {
        _ if term.is_var() => true,
        Sort::Any => true,
        Sort::Set | Sort::Rel => term.is_set_term(),
        Sort::Int => term.is_integer(),
        Sort::Expr => arithmetic::is_expression(term),
    }
}

fn sorts_known(atom: &Atom) -> bool {
    (atom.sorted_args()).all(|(arg, sort)| sort == Sort::Any || !arg.is_var())
}

/// The equations between parts that make two structures equal; `None` if they are built differently.
pub fn decompose(a: &Term, b: &Term) -> Option<SmallVec<[(Term, Term); 2]>> {
    let alike = match (a, b) {
        (Term::List(x), Term::List(y)) => x.len() == y.len(),
        (Term::Compound(x), Term::Compound(y)) => x.name == y.name && x.args.len() == y.args.len(),
        _ => {
            let ((x, xs), (y, ys)) = (a.as_cons()?, b.as_cons()?);
            return Some([(x, y), (xs, ys)].into());
        }
    };
    let parts = a.parts().iter().cloned().zip(b.parts().iter().cloned());
    alike.then(|| parts.collect())
}

/// Whether two terms are equal, if a glance tells.
pub fn equal(a: &Term, b: &Term) -> Option<bool> {
    match (a, b) {
        (Term::Var(_), _) | (_, Term::Var(_)) => (a == b).then_some(true),
        _ if a.is_set_term() && b.is_set_term() => equal_sets(a, b),
        (Term::List(x), Term::List(y)) if x.len() == y.len() => {
            all(x.iter().zip(y.iter()).map(|(x, y)| equal(x, y)))
        }
        (Term::List(_) | Term::Compound(_), Term::List(_) | Term::Compound(_)) => {
            match decompose(a, b) {
                Some(pairs) => all(pairs.iter().map(|(x, y)| equal(x, y))),
                None => Some(false),
            }
        }
        _ => Some(a == b),
    }
}

fn equal_sets(a: &Term, b: &Term) -> Option<bool> {
    if a == b {
        return Some(true);
    }
    let outnumbers = |set: &Term, closed: &Term| {
        let least = set
            .members()
            .map_or(set.elements().len().min(1), <[Term]>::len);
        closed.tail().is_none() && closed.elements().len() < least
    };
    if outnumbers(a, b) || outnumbers(b, a) || (a.is_value() && b.is_value()) {
        return Some(false);
    }
    let count = a.cardinality()?;
    if count != b.cardinality()? {
        return Some(false);
    }
    let (a, b) = (a.clone().written_out(), b.clone().written_out());
    let (listed, other) = if a.is_value() { (&a, &b) } else { (&b, &a) };
    all_within(listed.members()?, other, true)
}

/// Whether `element` is in `set`, if a glance tells.
pub fn member(element: &Term, set: &Term) -> Option<bool> {
    match set {
        Term::Var(_) => None,
        Term::Set(listed) if listed.lists(element) => Some(true),
        Term::Set(listed) if listed.is_value() && element.is_value() => Some(false),
        Term::Set(listed) => {
            let in_tail = listed
                .tail()
                .map_or(Some(false), |tail| member(element, tail));
            let cases = listed
                .elements()
                .iter()
                .map(|other| equal(element, other))
                .chain([in_tail]);
            all(cases.map(|case| case.map(|found| !found))).map(|absent| !absent)
        }
        Term::Interval(limits) if element.is_integer() => {
            let low = limits[0].is_integer().then(|| limits[0] <= *element);
            all([low, limits[1].is_integer().then(|| *element <= limits[1])])
        }
        Term::Product(factors) => match element.as_pair() {
            Some([x, y]) => all([member(x, &factors[0]), member(y, &factors[1])]),
            None => is_pair(element),
        },
        Term::Interval(_) if element.is_var() => None,
        _ => Some(false),
    }
}

/// Conjunction, where `None` is unknown.
fn all(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut known = Some(true);
    for truth in truths {
        match truth {
            Some(false) => return Some(false),
            None => known = None,
            Some(true) => {}
        }
    }
    known
}

/// Whether all the values are in the ground set or, with `inside` false, all outside it.
fn all_within(values: &[Term], set: &Term, inside: bool) -> Option<bool> {
    for value in values {
        if member(value, set)? != inside {
            return Some(false);
        }
    }
    Some(true)
}

fn is_pair(term: &Term) -> Option<bool> {
    is_shaped(term, &Term::pair(Term::Int(0), Term::Int(0)))
}

fn is_number(term: &Term) -> Option<bool> {
    let is_expression = arithmetic::is_expression(term);
    (!is_expression || term.is_ground()).then_some(is_expression)
}

fn is_shaped(term: &Term, shape: &Term) -> Option<bool> {
    match (term, shape) {
        (Term::Var(_), _) => None,
        (Term::Compound(_), Term::List(_)) => match (term.as_cons(), shape.as_cons()) {
            (Some((_, rest)), Some((_, shorter))) => is_shaped(&rest, &shorter),
            _ => Some(false),
        },
        _ => Some(decompose(term, shape).is_some()),
    }
}

fn holds(test: Test, args: &[Term], budget: &Budget) -> Result<Option<bool>> {
    let (a, last) = (&args[0], &args[args.len() - 1]);
    let unless_unknown = |truth: bool| (!a.is_var()).then_some(truth);
    Ok(match test {
        Test::Eq => equal(a, last),
        Test::In => member(a, last),
        Test::Subset | Test::Disj => {
            budget.spend(a.elements().len())?;
            compare_sets(test == Test::Subset, a, last)
        }
        Test::Rel | Test::Pfun | Test::Bounded => {
            let (relation, limits) = (a.clone().written_out(), &args[1..]);
            let (Some(members), true) = (relation.members(), limits.iter().all(Term::is_integer))
            else {
                return Ok(None);
            };
            budget.spend(members.len())?;
            let count = Term::from(members.len());
            let within = !matches!(limits, [least, most] if count < *least || count > *most);
            Some(match test {
                Test::Rel => is_relation(members),
                _ => within && is_function(members),
            })
        }
        Test::Set => unless_unknown(a.is_set_term()),
        Test::Integer => unless_unknown(a.is_integer()),
        Test::IsAtom => unless_unknown(matches!(a, Term::Atom(_))),
        Test::IsString => unless_unknown(matches!(a, Term::Str(_))),
        Test::Pair => is_pair(a),
        Test::Shaped => is_shaped(a, last),
        Test::Ordered if is_number(a) == Some(true) => {
            let value = arithmetic::evaluate(a, budget)?;
            Some(arithmetic::compare(&value, &value).is_some())
        }
        Test::Number | Test::Ordered => is_number(a),
        Test::Label => unless_unknown(true),
        Test::Call => None,
    })
}

/// NaN differs from every number, and is neither below nor above any.
fn compare(comparison: Comparison, atom: &Atom, budget: &Budget) -> Result<Outcome> {
    let (a, b) = (&atom.args[0], &atom.args[1]);
    if !a.is_ground() || !b.is_ground() {
        return Ok(Outcome::Open);
    }
    let (a, b) = (
        arithmetic::evaluate(a, budget)?,
        arithmetic::evaluate(b, budget)?,
    );
    let holds = match (comparison, arithmetic::compare(&a, &b)) {
        (Comparison::Equals, order) => order == Some(Ordering::Equal),
        (Comparison::AtMost | Comparison::Below, None) => return Ok(Outcome::Truth(false)),
        (Comparison::AtMost, Some(order)) => order.is_le(),
        (Comparison::Below, Some(order)) => order.is_lt(),
    };
    Ok(Outcome::Truth(holds == atom.positive))
}

fn compare_sets(inside: bool, a: &Term, b: &Term) -> Option<bool> {
    a.cardinality().and(b.cardinality())?;
    match (a.members(), b.members()) {
        (Some(members), _) => all_within(members, b, inside),
        (_, Some(members)) if !inside => all_within(members, a, false),
        _ => all_within(a.clone().written_out().members()?, b, inside),
    }
}
