//! The forms of a value.

use crate::budget::Budget;
use crate::finite::bounds::{Bound, Range};
use crate::finite::circuit::{Circuit, Sum};
use crate::finite::halt::Encoded;
use crate::finite::sat::Lit;
use crate::term::Term;
use std::sync::Arc;

/// Values in order, each once, with literals that are not known to be false.
pub type Table = Arc<[(Term, Lit)]>;

/// A value that is a member if the literal is true.
pub type Entry = (Value, Lit);

#[derive(Clone)]
pub enum Value {
    Known(Term),
    /// The value whose literal is true. Exactly one is, in every model.
    Choice(Table),
    Number(Arc<Sum>),
    /// A list or compound like the term, with these parts.
    Built(Term, Arc<[Value]>),
    Set(Set),
}

#[derive(Clone)]
pub enum Set {
    Table(Table),
    /// Some entries are not known, and so may be equal.
    Listed(Arc<[Entry]>),
    Interval(Arc<[Sum; 2]>),
    Product(Arc<[Set; 2]>),
}

pub fn lookup(table: &[(Term, Lit)], value: &Term) -> Lit {
    let found = table.binary_search_by(|(other, _)| other.cmp(value));
    found.map_or(Lit::FALSE, |at| table[at].1)
}

/// The pairs that start with `key`. They are neighbours, but for longer lists among them.
pub fn row<'t>(table: &'t [(Term, Lit)], key: &Term) -> &'t [(Term, Lit)] {
    let before = Term::list([key.clone()]);
    let rest = &table[table.partition_point(|(member, _)| *member <= before)..];
    let starts_alike =
        |(member, _): &(Term, Lit)| matches!(member, Term::List(items) if items[0] == *key);
    &rest[..rest.partition_point(starts_alike)]
}

/// The literals of each value that either table has, side by side.
pub fn aligned(a: &[(Term, Lit)], b: &[(Term, Lit)]) -> Vec<[Lit; 2]> {
    let (mut pairs, mut others) = (Vec::with_capacity(a.len()), b.iter().peekable());
    for (value, lit) in a {
        while let Some((_, earlier)) = others.next_if(|(other, _)| other < value) {
            pairs.push([Lit::FALSE, *earlier]);
        }
        let same = others.next_if(|(other, _)| other == value);
        pairs.push([*lit, same.map_or(Lit::FALSE, |(_, lit)| *lit)]);
    }
    pairs.extend(others.map(|(_, lit)| [Lit::FALSE, *lit]));
    pairs
}

impl Value {
    pub fn number(sum: Sum) -> Value {
        match sum.as_constant() {
            Some(constant) => Value::Known(Term::Int(constant)),
            None => Value::Number(Arc::new(sum)),
        }
    }

    pub fn built(shape: &Term, parts: impl IntoIterator<Item = Value>) -> Value {
        let parts: smallvec::SmallVec<[Value; 3]> = parts.into_iter().collect();
        match parts.iter().all(|part| part.known().is_some()) {
            true => Value::Known(shape.with_parts(parts.iter().filter_map(Value::known).cloned())),
            false => Value::Built(shape.clone(), parts.into_iter().collect()),
        }
    }

    pub fn set(set: Set) -> Value {
        match set {
            Set::Table(table) if table.iter().all(|&(_, lit)| lit == Lit::TRUE) => Value::Known(
                Term::sorted_set(table.iter().map(|(member, _)| member.clone()).collect()),
            ),
            set => Value::Set(set),
        }
    }

    #[inline]
    pub fn known(&self) -> Option<&Term> {
        match self {
            Value::Known(term) => Some(term),
            _ => None,
        }
    }

    pub fn is_set(&self) -> bool {
        matches!(self, Value::Set(_) | Value::Known(Term::Set(_)))
    }

    /// At least as many as the values that it may have.
    pub fn width(&self, circuit: &Circuit) -> u64 {
        match self {
            Value::Known(_) => 1,
            Value::Choice(cases) => cases.len() as u64,
            Value::Number(sum) => circuit.width(sum),
            Value::Built(_, parts) => parts
                .iter()
                .map(|part| part.width(circuit))
                .fold(1, u64::saturating_mul),
            Value::Set(Set::Table(table)) => {
                let open = table.iter().filter(|&&(_, lit)| lit != Lit::TRUE);
                2_u64.saturating_pow(open.take(64).count() as u32)
            }
            Value::Set(set) => 2_u64.saturating_pow(set.width(circuit).min(64) as u32),
        }
    }

    pub fn bound(&self, circuit: &Circuit, budget: &Budget) -> Encoded<Bound> {
        Ok(match self {
            Value::Known(term) => Bound::among([term.clone()]),
            Value::Choice(cases) => Bound::among(cases.iter().map(|(value, _)| value.clone())),
            Value::Number(sum) => {
                let [low, high] = circuit.range(sum)?;
                Bound::integers(Range::between(low, high))
            }
            Value::Built(shape, parts) => {
                let parts = parts.iter().map(|part| part.bound(circuit, budget));
                Bound::built(shape, parts.collect::<Encoded<Vec<_>>>()?)
            }
            Value::Set(set) => set.members(circuit, budget)?.sets(),
        })
    }
}

impl Set {
    pub fn empty() -> Set {
        Set::Table(Arc::new([]))
    }

    /// Whether a value is a member, if that takes no new gate.
    pub fn plainly_has(&self, value: &Term) -> Option<Lit> {
        match self {
            Set::Table(table) => Some(lookup(table, value)),
            Set::Listed(_) => None,
            Set::Interval(limits) => Some(
                Range::between(limits[0].as_constant()?, limits[1].as_constant()?)
                    .contains(value)
                    .into(),
            ),
            Set::Product(factors) => match value.as_pair() {
                None => Some(Lit::FALSE),
                Some([x, y]) => match factors[0].plainly_has(x)? {
                    Lit::TRUE => factors[1].plainly_has(y),
                    Lit::FALSE => Some(Lit::FALSE),
                    _ => None,
                },
            },
        }
    }

    /// At least as many as the values that may be members.
    pub fn width(&self, circuit: &Circuit) -> u64 {
        match self {
            Set::Table(table) => table.len() as u64,
            Set::Listed(entries) => entries
                .iter()
                .map(|(value, _)| value.width(circuit))
                .fold(0, u64::saturating_add),
            Set::Interval(limits) => match (circuit.range(&limits[0]), circuit.range(&limits[1])) {
                (Ok([low, _]), Ok([_, high])) => (high - low + 1).max(0) as u64,
                _ => u64::MAX,
            },
            Set::Product(factors) => factors[0]
                .width(circuit)
                .saturating_mul(factors[1].width(circuit)),
        }
    }

    fn members(&self, circuit: &Circuit, budget: &Budget) -> Encoded<Bound> {
        Ok(match self {
            Set::Table(table) => {
                budget.spend(table.len())?;
                Bound::Among(Term::sorted_set(
                    table.iter().map(|(member, _)| member.clone()).collect(),
                ))
            }
            Set::Listed(entries) => {
                let mut members = Bound::nothing();
                for (value, _) in entries.iter() {
                    members = members.join(&value.bound(circuit, budget)?, budget)?;
                }
                members
            }
            Set::Interval(limits) => Bound::integers(Range::between(
                circuit.range(&limits[0])?[0],
                circuit.range(&limits[1])?[1],
            )),
            Set::Product(factors) => Bound::pairs(
                factors[0].members(circuit, budget)?,
                factors[1].members(circuit, budget)?,
            ),
        })
    }
}
