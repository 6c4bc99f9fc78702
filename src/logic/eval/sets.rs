//! Sets that may be too large to write out. They can still tell what they contain.

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::logic::functions::subsets;
use crate::logic::ground::member;
use crate::term::Term;
use dashu_int::IBig;
use std::rc::Rc;

pub enum Form {
    /// A set that is a value, or an interval between integers.
    Plain(Term),
    Union(Set, Set),
    Inter(Set, Set),
    Diff(Set, Set),
    Product(Set, Set),
    Inverse(Set),
    Identity(Set),
    Power(Set),
    /// The pairs of a relation whose component on this side is in a set or, with `false`, is not.
    Restricted(Set, usize, Set, bool),
}

/// With the most members that writing it out can take.
#[derive(Clone)]
pub struct Set(Rc<(Form, IBig)>);

impl Set {
    pub fn new(form: Form) -> Set {
        let bound = match &form {
            Form::Plain(term) => term.cardinality().expect("a plain set has a size"),
            Form::Union(a, b) => a.bound() + b.bound(),
            Form::Inter(a, b) => a.bound().min(b.bound()).clone(),
            Form::Product(a, b) => a.bound() * b.bound(),
            // No room comes near the greatest of these.
            Form::Power(a) => {
                IBig::ONE << usize::try_from(a.bound()).map_or(64, |size| size.min(64))
            }
            Form::Diff(a, _) | Form::Inverse(a) | Form::Identity(a) | Form::Restricted(a, ..) => {
                a.bound().clone()
            }
        };
        Set(Rc::new((form, bound)))
    }

    pub fn difference(&self, other: &Set) -> Set {
        Set::new(Form::Diff(self.clone(), other.clone()))
    }

    pub fn bound(&self) -> &IBig {
        &self.0.1
    }

    pub fn contains(&self, value: &Term, budget: &Budget) -> Result<bool> {
        budget.spend(1)?;
        let has = |set: &Set, value: &Term| set.contains(value, budget);
        Ok(match (&self.0.0, value.as_pair()) {
            (Form::Plain(set), _) => member(value, set).expect("both are known"),
            (Form::Union(a, b), _) => has(a, value)? || has(b, value)?,
            (Form::Inter(a, b), _) => has(a, value)? && has(b, value)?,
            (Form::Diff(a, b), _) => has(a, value)? && !has(b, value)?,
            (Form::Power(a), _) => {
                for member in value.elements() {
                    if !has(a, member)? {
                        return Ok(false);
                    }
                }
                value.is_set_term()
            }
            (Form::Product(a, b), Some([x, y])) => has(a, x)? && has(b, y)?,
            (Form::Inverse(a), Some([x, y])) => has(a, &Term::pair(y.clone(), x.clone()))?,
            (Form::Identity(a), Some([x, y])) => x == y && has(a, x)?,
            (Form::Restricted(relation, side, set, inside), Some(parts)) => {
                has(relation, value)? && has(set, &parts[*side])? == *inside
            }
            (
                Form::Product(..) | Form::Inverse(_) | Form::Identity(_) | Form::Restricted(..),
                None,
            ) => false,
        })
    }

    /// Its value, or [`Error::TooLarge`] if that could take more than `room` members to find.
    pub fn written(&self, room: usize, budget: &Budget) -> Result<Term> {
        match &self.0.0 {
            Form::Plain(value) if value.is_value() => return Ok(value.clone()),
            _ if self.bound().is_zero() => return Ok(Term::empty()),
            _ if *self.bound() > room.into() => return Err(Error::TooLarge),
            _ => {}
        }
        let members = |set: &Set| Ok(set.written(room, budget)?.elements().to_vec());
        let images = |set: &Set, image: fn(&Term) -> Option<Term>| {
            members(set).map(|all: Vec<Term>| all.iter().filter_map(image).collect::<Vec<_>>())
        };
        let candidates = match &self.0.0 {
            Form::Plain(interval) => return interval.enumerated(budget),
            Form::Product(a, b) => {
                let factors = [a.written(room, budget)?, b.written(room, budget)?];
                return Term::app("cp", factors).enumerated(budget);
            }
            Form::Power(a) => return subsets(&members(a)?, budget),
            Form::Union(a, b) => [members(a)?, members(b)?].concat(),
            Form::Inter(a, b) => members(if a.bound() <= b.bound() { a } else { b })?,
            Form::Diff(a, _) | Form::Restricted(a, ..) => members(a)?,
            Form::Identity(a) => images(a, |x| Some(Term::pair(x.clone(), x.clone())))?,
            Form::Inverse(a) => images(a, |pair| {
                (pair.as_pair()).map(|[x, y]| Term::pair(y.clone(), x.clone()))
            })?,
        };
        let mut kept = Vec::with_capacity(candidates.len());
        for candidate in candidates {
            if self.contains(&candidate, budget)? {
                kept.push(candidate);
            }
        }
        Ok(Term::set(kept))
    }

    /// Whether its form shows that it holds only pairs.
    pub fn is_plainly_relation(&self, budget: &Budget) -> Result<bool> {
        budget.spend(1)?;
        let plainly = |set: &Set| set.is_plainly_relation(budget);
        Ok(match &self.0.0 {
            Form::Plain(set) => {
                (set.members()).is_some_and(|all| all.iter().all(|m| m.as_pair().is_some()))
            }
            Form::Union(a, b) => plainly(a)? && plainly(b)?,
            Form::Inter(a, b) => plainly(a)? || plainly(b)?,
            Form::Diff(a, _) => plainly(a)?,
            Form::Power(_) => false,
            Form::Product(..) | Form::Inverse(_) | Form::Identity(_) | Form::Restricted(..) => true,
        })
    }
}
