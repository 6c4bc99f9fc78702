//! Seeing a value as one of a kind, and equality. Each view comes with the literal that says the
//! value is of that kind; where it is not, the view is some value that does not matter.

use super::builder::Builder;
use super::value::{Set, Table, Value, aligned, lookup};
use crate::finite::bounds::same_shape;
use crate::finite::circuit::{Sink, Sum};
use crate::finite::halt::{Encoded, Halt};
use crate::finite::params::{MAX_COMPARED, MAX_VALUES};
use crate::finite::sat::Lit;
use crate::term::Term;
use smallvec::SmallVec;
use std::sync::Arc;

pub type Parts = SmallVec<[Value; 2]>;

impl Builder<'_> {
    /// The value whose literal is true, of which there is at most one; and whether there is one.
    pub fn choice(&mut self, mut sources: Vec<(Term, Lit)>) -> Encoded<(Lit, Value)> {
        let some = self.circuit.or(sources.iter().map(|&(_, lit)| lit));
        let fallback = sources
            .first()
            .map_or(Term::Int(0), |(value, _)| value.clone());
        sources.push((fallback, !some));
        Ok((some, self.certain_choice(sources)?))
    }

    /// The same where exactly one literal is true.
    pub fn certain_choice(&mut self, sources: Vec<(Term, Lit)>) -> Encoded<Value> {
        let cases = self.gather(sources)?;
        Ok(
            match cases
                .iter()
                .find(|&&(_, lit)| lit == Lit::TRUE || cases.len() == 1)
            {
                Some((value, _)) => Value::Known(value.clone()),
                // Only a circuit that has no model leaves no case.
                None if cases.is_empty() => Value::Known(Term::Int(0)),
                None => Value::Choice(cases),
            },
        )
    }

    /// Each value that it may have, with the literal that says it has.
    pub fn cases(&mut self, value: &Value) -> Encoded<Table> {
        if let Value::Choice(cases) = value {
            return Ok(cases.clone());
        }
        let width = value.width(&self.circuit);
        self.expect(if width > MAX_VALUES { u64::MAX } else { width })?;
        Ok(match value {
            Value::Known(term) => Arc::new([(term.clone(), Lit::TRUE)]),
            Value::Choice(cases) => cases.clone(),
            Value::Number(sum) => self
                .circuit
                .values(sum)?
                .into_iter()
                .map(|(value, lit)| (Term::Int(value), lit))
                .collect(),
            Value::Built(shape, parts) => {
                let rows = self.combinations(parts)?.into_iter();
                rows.map(|(row, lit)| (shape.with_parts(row), lit))
                    .collect()
            }
            Value::Set(set) => {
                let mut sets = vec![(Vec::new(), Lit::TRUE)];
                for (member, lit) in self.table(set)?.iter() {
                    for (members, chosen) in std::mem::take(&mut sets) {
                        self.pay(1 + members.len())?;
                        let longer = [&members[..], std::slice::from_ref(member)].concat();
                        let both = [(members, !*lit), (longer, *lit)]
                            .map(|(set, lit)| (set, self.circuit.and([chosen, lit])));
                        sets.extend(both.into_iter().filter(|&(_, lit)| lit != Lit::FALSE));
                    }
                }
                self.gather(
                    sets.into_iter()
                        .map(|(members, lit)| (Term::sorted_set(members), lit))
                        .collect(),
                )?
            }
        })
    }

    /// The cases of several values together, in order.
    pub fn combinations(&mut self, values: &[Value]) -> Encoded<Vec<(Vec<Term>, Lit)>> {
        self.expect(
            values
                .iter()
                .map(|value| value.width(&self.circuit))
                .fold(1, u64::saturating_mul),
        )?;
        let mut rows = vec![(Vec::new(), Lit::TRUE)];
        for value in values {
            let cases = self.cases(value)?;
            for (row, earlier) in std::mem::take(&mut rows) {
                self.pay(cases.len())?;
                for (case, lit) in cases.iter() {
                    let both = self.circuit.and([earlier, *lit]);
                    rows.extend(
                        (both != Lit::FALSE)
                            .then(|| ([&row[..], std::slice::from_ref(case)].concat(), both)),
                    );
                }
            }
        }
        Ok(rows)
    }

    /// Whether a case that passes the test holds.
    pub fn some_case(&mut self, cases: &[(Term, Lit)], test: impl Fn(&Term) -> bool) -> Lit {
        let (passing, others): (Vec<_>, Vec<_>) = cases.iter().partition(|(value, _)| test(value));
        match passing.len() <= others.len() {
            true => self.circuit.or(passing.iter().map(|(_, lit)| *lit)),
            false => !self.circuit.or(others.iter().map(|(_, lit)| *lit)),
        }
    }

    pub fn as_integer(&mut self, value: &Value) -> Encoded<(Lit, Sum)> {
        Ok(match value {
            Value::Known(Term::Int(small)) => (Lit::TRUE, Sum::constant(*small)?),
            Value::Known(Term::Big(_)) => return Err(Halt::Unbounded),
            Value::Number(sum) => (Lit::TRUE, Sum::clone(sum)),
            Value::Choice(cases) => {
                self.pay(cases.len() / 4)?;
                let mut values = Vec::with_capacity(cases.len());
                for (value, lit) in cases.iter() {
                    match value {
                        Term::Int(small) => values.push((*small, *lit)),
                        Term::Big(_) => return Err(Halt::Unbounded),
                        _ => {}
                    }
                }
                let is_integer = self.some_case(cases, Term::is_integer);
                let Some((_, first)) = values.first_mut() else {
                    return Ok((Lit::FALSE, Sum::default()));
                };
                let others = cases
                    .iter()
                    .filter(|(value, _)| !value.is_integer())
                    .map(|&(_, lit)| lit);
                if !cases.iter().all(|(value, _)| value.is_integer()) {
                    *first = self.circuit.or(others.chain([*first]));
                }
                (is_integer, self.circuit.integer_of(values)?)
            }
            Value::Known(_) | Value::Built(..) | Value::Set(_) => (Lit::FALSE, Sum::default()),
        })
    }

    /// An integer that orders models as a number does, which may be a float or very large.
    pub fn rank(&mut self, number: &Value) -> Encoded<Sum> {
        match number {
            Value::Number(sum) => Ok(Sum::clone(sum)),
            Value::Choice(cases) => self
                .circuit
                .integer_of((0..).zip(cases.iter().map(|&(_, lit)| lit)).collect()),
            Value::Known(_) | Value::Built(..) | Value::Set(_) => Ok(Sum::default()),
        }
    }

    pub fn as_set(&mut self, value: &Value) -> Encoded<(Lit, Set)> {
        Ok(match value {
            Value::Set(set) => (Lit::TRUE, set.clone()),
            Value::Known(Term::Set(set)) => {
                let make = |_: &mut Self| {
                    Ok(set
                        .elements()
                        .iter()
                        .map(|member| (member.clone(), Lit::TRUE))
                        .collect())
                };
                (Lit::TRUE, Set::Table(self.remembered(set, value, make)?))
            }
            Value::Choice(cases) => {
                let members = cases.iter().flat_map(|(set, lit)| {
                    set.elements().iter().map(|member| (member.clone(), *lit))
                });
                let table = self.remembered(cases, value, |this| this.gather(members.collect()))?;
                (self.some_case(cases, Term::is_set_term), Set::Table(table))
            }
            Value::Known(_) | Value::Number(_) | Value::Built(..) => (Lit::FALSE, Set::empty()),
        })
    }

    /// The parts of a list or compound like `shape`; `None` if it cannot be one.
    pub fn as_structure(&mut self, value: &Value, shape: &Term) -> Encoded<Option<(Lit, Parts)>> {
        Ok(match value {
            Value::Known(term) if same_shape(term, shape) => Some((
                Lit::TRUE,
                term.parts().iter().cloned().map(Value::Known).collect(),
            )),
            Value::Built(own, parts) if same_shape(own, shape) => {
                Some((Lit::TRUE, parts.iter().cloned().collect()))
            }
            Value::Choice(cases) if cases.iter().any(|(case, _)| same_shape(case, shape)) => {
                let fits = self.some_case(cases, |case| same_shape(case, shape));
                let part = |case: &Term, at: usize| match same_shape(case, shape) {
                    true => case.parts()[at].clone(),
                    false => Term::Int(0),
                };
                let parts = (0..shape.parts().len()).map(|at| {
                    self.certain_choice(
                        cases
                            .iter()
                            .map(|(case, lit)| (part(case, at), *lit))
                            .collect(),
                    )
                });
                Some((fits, parts.collect::<Encoded<_>>()?))
            }
            _ => None,
        })
    }

    pub fn equal(&mut self, a: &Value, b: &Value) -> Encoded<Lit> {
        match (a, b) {
            (Value::Known(a), Value::Known(b)) => Ok((a == b).into()),
            (Value::Choice(cases), Value::Known(term))
            | (Value::Known(term), Value::Choice(cases)) => Ok(lookup(cases, term)),
            _ => {
                let mut sink = Sink::gathering();
                self.state_equal(&mut sink, a, b)?;
                Ok(self.circuit.truth(&sink))
            }
        }
    }

    /// The cases of two values that are best compared case by case.
    fn compared_cases(&mut self, a: &Value, b: &Value) -> Encoded<Option<[Table; 2]>> {
        let is_narrow = |value: &Value| match value {
            Value::Choice(_) => true,
            Value::Number(sum) => self.circuit.width(sum) <= MAX_COMPARED,
            _ => false,
        };
        if !is_narrow(a) || !is_narrow(b) {
            return Ok(None);
        }
        let tables = [self.cases(a)?, self.cases(b)?];
        self.pay(tables[0].len() + tables[1].len())?;
        Ok(Some(tables))
    }

    pub fn state_equal(&mut self, sink: &mut Sink, a: &Value, b: &Value) -> Encoded<()> {
        self.pay(1)?;
        let holds = match (a, b) {
            (Value::Known(_), Value::Known(_) | Value::Choice(_))
            | (Value::Choice(_), Value::Known(_)) => self.equal(a, b)?,
            (Value::Set(set), other) | (other, Value::Set(set)) => {
                let (is_set, other) = self.as_set(other)?;
                self.circuit.state(sink, &[is_set]);
                return self.state_same_members(sink, set, &other);
            }
            (Value::Built(shape, parts), other) | (other, Value::Built(shape, parts)) => {
                let (fits, others) = self
                    .as_structure(other, shape)?
                    .unwrap_or((Lit::FALSE, Parts::new()));
                for (part, other) in parts.iter().zip(&others) {
                    self.state_equal(sink, part, other)?;
                }
                fits
            }
            (Value::Choice(a), Value::Choice(b)) => {
                let pairs = aligned(a, b);
                self.pay(pairs.len())?;
                match sink.is_unconditional() {
                    true => pairs
                        .iter()
                        .for_each(|&[a, b]| self.circuit.state_same(sink, a, b)),
                    false => {
                        let agree = self.circuit.agreement(pairs);
                        self.circuit.state(sink, &[agree]);
                    }
                }
                Lit::TRUE
            }
            _ => {
                let [(a_fits, a), (b_fits, b)] = [self.as_integer(a)?, self.as_integer(b)?];
                let fit = self.circuit.and([a_fits, b_fits]);
                if fit != Lit::FALSE {
                    self.circuit.state_zero(sink, &a.minus(&b)?)?;
                }
                fit
            }
        };
        self.circuit.state(sink, &[holds]);
        Ok(())
    }

    pub fn state_different(&mut self, sink: &mut Sink, a: &Value, b: &Value) -> Encoded<()> {
        match self.compared_cases(a, b)? {
            Some(tables) if sink.is_unconditional() => self.pigeonholes.note_different(tables),
            Some([a, b]) => {
                let agree = self.circuit.agreement(aligned(&a, &b));
                self.circuit.state(sink, &[!agree]);
            }
            None => {
                let equal = self.equal(a, b)?;
                self.circuit.state(sink, &[!equal]);
            }
        }
        Ok(())
    }
}
