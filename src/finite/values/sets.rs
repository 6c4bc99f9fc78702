//! The members of sets: listing them, membership, inclusion and equality.

use super::builder::{Builder, address};
use super::value::{Entry, Set, Table, Value, aligned, lookup, row};
use crate::finite::circuit::{Sink, Sum};
use crate::finite::halt::Encoded;
use crate::finite::params::MAX_COMPARED;
use crate::finite::sat::Lit;
use crate::term::Term;
use std::sync::Arc;

impl Builder<'_> {
    /// The table for what `key` points to, which is a part of `owner`.
    pub(super) fn remembered<T: ?Sized>(
        &mut self,
        key: &Arc<T>,
        owner: &Value,
        make: impl FnOnce(&mut Self) -> Encoded<Table>,
    ) -> Encoded<Table> {
        if let Some((_, table)) = self.tables.get(&address(key)) {
            return Ok(table.clone());
        }
        let table = make(self)?;
        self.pay(table.len() / 2)?;
        self.tables
            .insert(address(key), (owner.clone(), table.clone()));
        Ok(table)
    }

    /// The set of the values whose literals are true.
    pub fn collect(&mut self, mut entries: Vec<Entry>) -> Encoded<Set> {
        entries.retain(|&(_, lit)| lit != Lit::FALSE);
        let known = entries
            .iter()
            .map(|(value, lit)| Some((value.known()?.clone(), *lit)));
        Ok(match known.collect() {
            Some(sources) => Set::Table(self.gather(sources)?),
            None => Set::Listed(entries.into()),
        })
    }

    /// Values that cover its members. Only those of a listed set may be equal to each other.
    pub fn entries(&mut self, set: &Set) -> Encoded<Vec<Entry>> {
        let entries: Vec<Entry> = match set {
            Set::Listed(entries) => entries.to_vec(),
            Set::Product(factors) => {
                let [left, right] = [self.entries(&factors[0])?, self.entries(&factors[1])?];
                self.expect(left.len() as u64 * right.len() as u64)?;
                let pairs = left.iter().flat_map(|x| right.iter().map(move |y| (x, y)));
                let pair = |((x, a), (y, b)): (&Entry, &Entry)| {
                    self.pay(2)?;
                    Ok((
                        Value::built(&self.pair, [x.clone(), y.clone()]),
                        self.circuit.and([*a, *b]),
                    ))
                };
                pairs.map(pair).collect::<Encoded<_>>()?
            }
            Set::Table(_) | Set::Interval(_) => {
                let entry = |(member, lit): &(Term, Lit)| (Value::Known(member.clone()), *lit);
                self.table(set)?.iter().map(entry).collect()
            }
        };
        self.pay(entries.len() / 2)?;
        Ok(entries)
    }

    pub fn table(&mut self, set: &Set) -> Encoded<Table> {
        let owner = Value::Set(set.clone());
        match set {
            Set::Table(table) => Ok(table.clone()),
            Set::Listed(entries) => self.remembered(entries, &owner, |this| this.spelt_out(set)),
            Set::Product(factors) => self.remembered(factors, &owner, |this| this.spelt_out(set)),
            Set::Interval(limits) => self.remembered(limits, &owner, |this| {
                this.expect(set.width(&this.circuit))?;
                let members =
                    this.circuit.range(&limits[0])?[0]..=this.circuit.range(&limits[1])?[1];
                let entry = |member| {
                    Ok((
                        Term::Int(member),
                        this.has(set, &Value::Known(Term::Int(member)))?,
                    ))
                };
                let sources = members.map(entry).collect::<Encoded<_>>()?;
                this.gather(sources)
            }),
        }
    }

    fn spelt_out(&mut self, set: &Set) -> Encoded<Table> {
        self.expect(set.width(&self.circuit))?;
        let mut rows = Vec::new();
        for (value, lit) in self.entries(set)? {
            let cases = self.cases(&value)?;
            self.pay(cases.len())?;
            let source =
                |(case, holds): &(Term, Lit)| (case.clone(), self.circuit.and([lit, *holds]));
            rows.push(cases.iter().map(source).collect());
        }
        self.image(rows, true)
    }

    /// The table of a set, unless its entries have too many values for that to pay.
    pub(super) fn narrow_table(&mut self, set: &Set) -> Encoded<Option<Table>> {
        let is_wide = |(value, _): &Entry| {
            value.width(&self.circuit) > MAX_COMPARED || matches!(value, Value::Set(_))
        };
        match set {
            Set::Listed(entries)
                if !self.tables.contains_key(&address(entries)) && entries.iter().any(is_wide) =>
            {
                Ok(None)
            }
            _ => self.table(set).map(Some),
        }
    }

    /// The entries that a value may equal.
    pub fn rivals(&mut self, set: &Set, key: Option<&Term>) -> Encoded<Vec<Entry>> {
        match (set, key) {
            (Set::Table(table), Some(key)) => self.entries(&Set::Table(row(table, key).into())),
            _ => self.entries(set),
        }
    }

    pub fn has(&mut self, set: &Set, value: &Value) -> Encoded<Lit> {
        if let Some(lit) = value.known().and_then(|term| set.plainly_has(term)) {
            return Ok(lit);
        }
        let mut sink = Sink::gathering();
        self.state_member(&mut sink, set, value)?;
        Ok(self.circuit.truth(&sink))
    }

    /// For a value with few cases: each with the literal that says it is a member.
    fn case_members(&mut self, set: &Set, value: &Value) -> Encoded<Option<Vec<[Lit; 2]>>> {
        let is_narrow = match value {
            Value::Known(_) | Value::Choice(_) => true,
            Value::Number(sum) => self.circuit.width(sum) <= MAX_COMPARED,
            Value::Built(..) | Value::Set(_) => false,
        };
        if !is_narrow || !matches!(set, Set::Table(_) | Set::Listed(_)) {
            return Ok(None);
        }
        let Some(table) = self.narrow_table(set)? else {
            return Ok(None);
        };
        let cases = self.cases(value)?;
        self.pay(cases.len())?;
        Ok(Some(
            cases
                .iter()
                .map(|(case, lit)| [*lit, lookup(&table, case)])
                .collect(),
        ))
    }

    /// For each entry that may equal the value, the literals that say it is a member and does.
    fn matches(&mut self, set: &Set, value: &Value) -> Encoded<Vec<(Value, [Lit; 2])>> {
        let key = match value {
            Value::Built(Term::List(_), parts) if parts.len() > 1 => parts[0].known(),
            _ => None,
        };
        let rivals = self.rivals(set, key)?.into_iter();
        rivals
            .map(|(rival, lit)| self.equal(&rival, value).map(|equal| (rival, [lit, equal])))
            .collect()
    }

    pub fn state_member(&mut self, sink: &mut Sink, set: &Set, value: &Value) -> Encoded<()> {
        self.pay(1)?;
        if let Some(cases) = self.case_members(set, value)? {
            cases
                .iter()
                .for_each(|&[case, member]| self.circuit.state(sink, &[!case, member]));
            return Ok(());
        }
        let holds = match set {
            Set::Interval(limits) => {
                let (is_integer, number): (Lit, Sum) = self.as_integer(value)?;
                self.circuit
                    .state_at_most_zero(sink, &limits[0].minus(&number)?)?;
                self.circuit
                    .state_at_most_zero(sink, &number.minus(&limits[1])?)?;
                is_integer
            }
            Set::Product(factors) => {
                let parts = self.as_structure(value, &self.pair.clone())?;
                for (factor, part) in factors
                    .iter()
                    .zip(parts.iter().flat_map(|(_, parts)| parts))
                {
                    self.state_member(sink, factor, part)?;
                }
                parts.map_or(Lit::FALSE, |(is_pair, _)| is_pair)
            }
            Set::Table(_) | Set::Listed(_) => {
                let matches = self.matches(set, value)?.into_iter();
                let ways: Vec<Entry> = matches
                    .map(|(rival, both)| (rival, self.circuit.and(both)))
                    .collect();
                if let (Set::Table(_), Value::Built(_, parts), true) =
                    (set, value, sink.is_unconditional())
                {
                    self.state_supports(parts, &ways)?;
                }
                self.circuit
                    .state(sink, &ways.iter().map(|&(_, way)| way).collect::<Vec<_>>());
                Lit::TRUE
            }
        };
        self.circuit.state(sink, &[holds]);
        Ok(())
    }

    /// A part of a tuple that is in a table has a value only if some row that has it is the tuple.
    fn state_supports(&mut self, parts: &[Value], ways: &[Entry]) -> Encoded<()> {
        for (at, part) in parts.iter().enumerate() {
            if part.width(&self.circuit) > MAX_COMPARED
                || matches!(part, Value::Known(_) | Value::Set(_))
            {
                continue;
            }
            let rows = ways.iter().filter(|&&(_, way)| way != Lit::FALSE);
            let rows =
                rows.filter_map(|(row, way)| Some((row.known()?.parts().get(at)?.clone(), *way)));
            let supported = self.gather(rows.collect())?;
            for [case, support] in aligned(&self.cases(part)?, &supported) {
                self.circuit.solver.add_clause(&[!case, support]);
            }
        }
        Ok(())
    }

    pub fn state_outside(&mut self, sink: &mut Sink, set: &Set, value: &Value) -> Encoded<()> {
        let excluded = match (self.case_members(set, value)?, set) {
            (Some(cases), _) => cases,
            (None, Set::Table(_) | Set::Listed(_)) => self
                .matches(set, value)?
                .into_iter()
                .map(|(_, both)| both)
                .collect(),
            (None, Set::Interval(_) | Set::Product(_)) => vec![[self.has(set, value)?, Lit::TRUE]],
        };
        excluded
            .iter()
            .for_each(|&[a, b]| self.circuit.state(sink, &[!a, !b]));
        Ok(())
    }

    /// That each member of `a` is in `b` or, with `inside` false, that none is.
    pub fn state_within(&mut self, sink: &mut Sink, a: &Set, b: &Set, inside: bool) -> Encoded<()> {
        if !inside && b.width(&self.circuit) < a.width(&self.circuit) {
            return self.state_within(sink, b, a, false);
        }
        for (value, lit) in self.entries(a)? {
            match (&value, b) {
                (Value::Known(member), Set::Table(table)) => self
                    .circuit
                    .state(sink, &[!lit, lookup(table, member).signed(inside)]),
                _ if inside => sink.unless(&[!lit], |sink| self.state_member(sink, b, &value))?,
                _ => sink.unless(&[!lit], |sink| self.state_outside(sink, b, &value))?,
            }
        }
        Ok(())
    }

    pub(super) fn state_same_members(&mut self, sink: &mut Sink, a: &Set, b: &Set) -> Encoded<()> {
        if sink.has_failed() {
            return Ok(());
        } else if let (Some(a), Some(b)) = (self.narrow_table(a)?, self.narrow_table(b)?) {
            for [a, b] in aligned(&a, &b) {
                self.pay(1)?;
                self.circuit.state_same(sink, a, b);
            }
            return Ok(());
        }
        self.state_within(sink, a, b, true)?;
        self.state_within(sink, b, a, true)
    }
}
