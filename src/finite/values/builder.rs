//! What values are built with: the circuit, an allowance of work, and what has been built already.

use super::pigeonholes::Pigeonholes;
use super::value::{Set, Table, Value};
use crate::budget::Budget;
use crate::finite::bounds::Bound;
use crate::finite::circuit::{Circuit, Sink};
use crate::finite::halt::{Encoded, Halt};
use crate::finite::params::{LITERAL_WORK, MAX_LADDER, MAX_LITERALS, MAX_VALUES};
use crate::finite::sat::Lit;
use crate::term::Term;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Results by the address of what they were made from, which is kept so that no other gets it.
pub(super) type Memo<From, To> = FxHashMap<usize, (From, To)>;

pub(super) fn address<T: ?Sized>(shared: &Arc<T>) -> usize {
    Arc::as_ptr(shared).addr()
}

pub struct Builder<'b> {
    pub circuit: Circuit,
    pub budget: &'b Budget<'b>,
    /// The work of the budget at which to stop.
    limit: u64,
    pub(super) tables: Memo<Value, Table>,
    pub(super) functions: Memo<Table, Lit>,
    pub(super) pigeonholes: Pigeonholes,
    pub(super) pair: Term,
}

impl Bound {
    /// How many literals an unknown within it takes; `None` if there is no room for so many.
    pub fn literals(&self) -> Option<u64> {
        let count = match self {
            Bound::Any | Bound::Among(_) => self.count()?,
            Bound::Integers(_) => self.count()?.min(MAX_LADDER as u64),
            Bound::Built(_, parts) => parts.iter().map(Bound::literals).sum::<Option<u64>>()?,
            Bound::Sets(members) => members.count()?,
        };
        (count <= MAX_LITERALS).then_some(count)
    }
}

impl<'b> Builder<'b> {
    pub fn new(circuit: Circuit, allowance: u64, budget: &'b Budget<'b>) -> Self {
        Builder {
            circuit,
            budget,
            limit: budget.spent().saturating_add(allowance),
            tables: Memo::default(),
            functions: Memo::default(),
            pigeonholes: Pigeonholes::default(),
            pair: Term::pair(Term::Int(0), Term::Int(0)),
        }
    }

    /// Reports this work, and the solver's.
    #[inline]
    pub fn pay(&mut self, units: usize) -> Encoded<()> {
        self.budget.spend(units + self.circuit.solver.take_work())?;
        match self.budget.spent() <= self.limit {
            true => Ok(()),
            false => Err(Halt::Costly),
        }
    }

    /// Refuses, before any is made, more literals than there is room or time for.
    pub fn expect(&self, literals: u64) -> Encoded<()> {
        if literals > MAX_LITERALS {
            Err(Halt::Unbounded)
        } else if self.budget.spent() + literals * LITERAL_WORK > self.limit {
            Err(Halt::Costly)
        } else {
            Ok(())
        }
    }

    /// A value that may be any within the bound. If there is none, it is not to be used.
    pub fn unknown(&mut self, bound: &Bound) -> Encoded<Value> {
        self.expect(bound.literals().ok_or(Halt::Unbounded)?)?;
        Ok(match bound {
            Bound::Any => return Err(Halt::Unbounded),
            Bound::Among(values) => match values.elements() {
                [] => Value::Known(Term::empty()),
                [only] => Value::Known(only.clone()),
                values => {
                    let lits = self.circuit.one_of(values.len(), true);
                    Value::Choice(values.iter().cloned().zip(lits).collect())
                }
            },
            Bound::Integers(range) => Value::number(
                self.circuit
                    .integer(range.limits().ok_or(Halt::Unbounded)?, true)?,
            ),
            Bound::Built(shape, parts) => {
                let parts = parts.iter().map(|part| self.unknown(part));
                Value::built(shape, parts.collect::<Encoded<Vec<_>>>()?)
            }
            Bound::Sets(members) => {
                let candidates = members.values(self.budget)?.into_iter();
                let table = candidates.map(|member| {
                    self.pay(1)
                        .map(|()| (member, self.circuit.solver.variable(true)))
                });
                Value::set(Set::Table(table.collect::<Encoded<_>>()?))
            }
        })
    }

    /// Each value once, under any of the literals that it came with.
    pub(super) fn gather(&mut self, mut sources: Vec<(Term, Lit)>) -> Encoded<Table> {
        sources.sort_by(|a, b| a.0.cmp(&b.0));
        let mut table = Vec::with_capacity(sources.len());
        for run in sources.chunk_by(|a, b| a.0 == b.0) {
            self.pay(run.len())?;
            let lit = self.circuit.or(run.iter().map(|&(_, lit)| lit));
            table.extend((lit != Lit::FALSE).then(|| (run[0].0.clone(), lit)));
        }
        Ok(table.into())
    }

    /// The circuit, with all that was waiting stated.
    pub fn finish(mut self) -> Encoded<Circuit> {
        self.count_pigeonholes()?;
        self.circuit.find_equivalences();
        self.flush()?;
        Ok(self.circuit)
    }

    pub fn flush(&mut self) -> Encoded<()> {
        while self.circuit.flush_one() {
            self.pay(1)?;
        }
        Ok(())
    }

    /// The same value, in literals on which two models agree if they agree on it; if it has such.
    pub fn canonical(&mut self, value: &Value) -> Encoded<Option<Value>> {
        Ok(match value {
            Value::Number(sum) if sum.terms.len() > 1 => {
                let own = self.circuit.integer(self.circuit.range(sum)?, false)?;
                self.circuit
                    .state_zero(&mut Sink::default(), &own.minus(sum)?)?;
                Some(Value::number(own))
            }
            Value::Built(shape, parts) => {
                let parts = parts.iter().map(|part| self.canonical(part));
                parts
                    .collect::<Encoded<Option<Vec<_>>>>()?
                    .map(|parts| Value::built(shape, parts))
            }
            Value::Set(set)
                if set.width(&self.circuit) > MAX_VALUES && !matches!(set, Set::Table(_)) =>
            {
                None
            }
            Value::Set(set) => Some(Value::Set(Set::Table(self.table(set)?))),
            Value::Known(_) | Value::Choice(_) | Value::Number(_) => Some(value.clone()),
        })
    }
}
