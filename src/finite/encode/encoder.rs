//! The encoder's state, the values of terms, and matching a pattern with a value.

use super::scope::Scope;
use crate::finite::bounds::{is_short_and_far, is_structure};
use crate::finite::circuit::Sink;
use crate::finite::halt::{Encoded, Halt};
use crate::finite::sat::Lit;
use crate::finite::values::{Builder, Set, Value};
use crate::term::{Term, Var};
use std::sync::Arc;

pub struct Encoder<'b> {
    pub builder: Builder<'b>,
    pub scope: Scope,
    /// The goal's variables that are unknowns. They determine the others.
    pub chosen: Vec<Var>,
    /// The unknowns that stand for variables of existentials.
    pub locals: Vec<(Var, Value)>,
    /// A variable in arithmetic may be something other than an integer.
    pub(super) inexact: bool,
    /// A literal must be true whenever its formula is, so an existential cannot be left to the search.
    pub(super) exact: bool,
    /// How many cases are being gone through, one inside the other.
    pub(super) expansions: usize,
}

impl<'b> Encoder<'b> {
    pub fn new(builder: Builder<'b>, inexact: bool) -> Self {
        Encoder {
            builder,
            scope: Scope::default(),
            chosen: Vec::new(),
            locals: Vec::new(),
            inexact,
            exact: false,
            expansions: 0,
        }
    }

    /// The value of a term whose variables have values.
    pub(super) fn value(&mut self, term: &Term) -> Encoded<Value> {
        Ok(match term {
            Term::Var(var) => self.scope.get(*var).ok_or(Halt::Unbounded)?.clone(),
            _ if term.is_value() => Value::Known(term.clone()),
            Term::Set(set) => {
                let mut entries = Vec::with_capacity(set.elements().len());
                for element in set.elements() {
                    entries.push((self.element(element)?, Lit::TRUE));
                }
                if let Some(tail) = set.tail() {
                    let tail = self.set(tail)?;
                    entries.extend(self.builder.entries(&tail)?);
                }
                Value::set(self.builder.collect(entries)?)
            }
            Term::Interval(_) if is_short_and_far(term) => Value::Known(term.clone().written_out()),
            Term::Interval(limits) => {
                let [low, high] = [self.value(&limits[0])?, self.value(&limits[1])?];
                let limits = [
                    self.builder.as_integer(&low)?.1,
                    self.builder.as_integer(&high)?.1,
                ];
                Value::Set(Set::Interval(Arc::new(limits)))
            }
            Term::Product(factors) => Value::Set(Set::Product(Arc::new([
                self.set(&factors[0])?,
                self.set(&factors[1])?,
            ]))),
            _ => {
                let parts = term.parts().iter().map(|part| self.element(part));
                let parts = parts.collect::<Encoded<smallvec::SmallVec<[Value; 3]>>>()?;
                match &parts[..] {
                    [head, Value::Built(Term::List(_), rest)] if !is_structure(term) => {
                        let items = || std::iter::once(head).chain(rest.iter()).cloned();
                        Value::built(&Term::list(items().map(|_| Term::Int(0))), items())
                    }
                    [head, Value::Known(Term::List(rest))] if !is_structure(term) => {
                        let items = || {
                            std::iter::once(head.clone())
                                .chain(rest.iter().cloned().map(Value::Known))
                        };
                        Value::built(&Term::list(items().map(|_| Term::Int(0))), items())
                    }
                    [_, Value::Choice(_)] if !is_structure(term) => return Err(Halt::Unbounded),
                    _ => Value::built(term, parts),
                }
            }
        })
    }

    /// The same for a part of another term, where a known interval or product is written out.
    fn element(&mut self, term: &Term) -> Encoded<Value> {
        Ok(match self.value(term)? {
            Value::Set(set @ (Set::Interval(_) | Set::Product(_))) => {
                Value::set(Set::Table(self.builder.table(&set)?))
            }
            value => value,
        })
    }

    /// A term that a given of its formula requires to be a set.
    fn set(&mut self, term: &Term) -> Encoded<Set> {
        let value = self.value(term)?;
        Ok(self.builder.as_set(&value)?.1)
    }

    /// Whether a match would give all its variables values. A set matches in several ways.
    pub(super) fn is_pattern(&self, term: &Term) -> bool {
        match term {
            Term::Var(_) => true,
            _ if is_structure(term) => term.parts().iter().all(|part| self.is_pattern(part)),
            _ => self.scope.knows(term),
        }
    }

    /// States that a pattern equals a value, and gives its variables the values that follow.
    pub(super) fn bind(&mut self, sink: &mut Sink, pattern: &Term, value: &Value) -> Encoded<()> {
        match (pattern, value) {
            (Term::Var(var), _) if self.scope.lacks(*var) => {
                self.scope.set(*var, Some(value.clone()))
            }
            _ if self.scope.knows(pattern) => {
                let own = self.value(pattern)?;
                self.builder.state_equal(sink, &own, value)?;
            }
            _ => {
                let (fits, parts) = self
                    .builder
                    .as_structure(value, pattern)?
                    .unwrap_or((Lit::FALSE, Default::default()));
                self.builder.circuit.state(sink, &[fits]);
                for (pattern, part) in pattern.parts().iter().zip(&parts) {
                    self.bind(sink, pattern, part)?;
                }
            }
        }
        Ok(())
    }
}
