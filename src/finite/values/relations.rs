//! The functions whose result is a set or an image, and the test for a function.

use super::builder::{Builder, address};
use super::value::{Entry, Set, Table, Value, lookup, row};
use crate::finite::circuit::{Sink, Sum};
use crate::finite::halt::Encoded;
use crate::finite::sat::Lit;
use crate::logic::Function;
use crate::term::Term;
use std::collections::BTreeMap;

/// The components of a pair, and the literal that says it is a member.
type Pair = ([Value; 2], Lit);

impl Builder<'_> {
    /// The pairs of a set, and whether it has no other member.
    pub(super) fn pairs(&mut self, set: &Set) -> Encoded<(Lit, Vec<Pair>)> {
        let (mut pairs, mut fits, shape) = (Vec::new(), Vec::new(), self.pair.clone());
        for (value, lit) in self.entries(set)? {
            let parts = self.as_structure(&value, &shape)?;
            fits.push(self.circuit.or([
                !lit,
                parts.as_ref().map_or(Lit::FALSE, |&(is_pair, _)| is_pair),
            ]));
            pairs.extend(parts.map(|(_, parts)| ([parts[0].clone(), parts[1].clone()], lit)));
        }
        Ok((self.circuit.and(fits), pairs))
    }

    pub fn is_relation(&mut self, set: &Set) -> Encoded<Lit> {
        match set {
            Set::Product(_) => Ok(Lit::TRUE),
            Set::Table(table)
                if self
                    .functions
                    .get(&address(table))
                    .is_some_and(|&(_, lit)| lit == Lit::TRUE) =>
            {
                Ok(Lit::TRUE)
            }
            Set::Table(table) => {
                self.pay(table.len() / 16)?;
                let strays = table
                    .iter()
                    .filter(|(member, _)| member.as_pair().is_none());
                Ok(!self.circuit.or(strays.map(|&(_, lit)| lit)))
            }
            Set::Listed(_) | Set::Interval(_) => Ok(self.pairs(set)?.0),
        }
    }

    fn pair_of(&self, [first, second]: [Value; 2]) -> Value {
        Value::built(&self.pair, [first, second])
    }

    /// The entries whose key, a side of a pair or else the whole, is in `filter`, or is not.
    fn select(
        &mut self,
        set: &Set,
        side: Option<usize>,
        filter: &Set,
        inside: bool,
    ) -> Encoded<Vec<Entry>> {
        let (mut entries, shape) = (
            self.candidates(set, side, filter, inside)?,
            self.pair.clone(),
        );
        for (value, lit) in &mut entries {
            let found = match side {
                None => self.has(filter, value)?,
                Some(side) => match self.as_structure(value, &shape)? {
                    Some((_, parts)) => self.has(filter, &parts[side])?,
                    None => (!inside).into(),
                },
            };
            *lit = self.circuit.and([*lit, found.signed(inside)]);
            self.pay(1)?;
        }
        entries.retain(|&(_, lit)| lit != Lit::FALSE);
        Ok(entries)
    }

    /// The entries of a set, without most of those that [`Builder::select`] would drop.
    fn candidates(
        &mut self,
        set: &Set,
        side: Option<usize>,
        filter: &Set,
        inside: bool,
    ) -> Encoded<Vec<Entry>> {
        let (Set::Table(table), Some(side)) = (set, side) else {
            return self.entries(set);
        };
        let kept: Vec<_> =
            if inside && side == 0 && filter.width(&self.circuit) < table.len() as u64 / 16 {
                let keys = self.table(filter)?;
                keys.iter()
                    .flat_map(|(key, _)| row(table, key))
                    .cloned()
                    .collect()
            } else {
                self.pay(table.len() / 4)?;
                let is_dropped =
                    |pair: &[Term; 2]| filter.plainly_has(&pair[side]) == Some((!inside).into());
                table
                    .iter()
                    .filter(|(member, _)| !member.as_pair().is_none_or(is_dropped))
                    .cloned()
                    .collect()
            };
        self.entries(&Set::Table(kept.into()))
    }

    /// The first or second components.
    fn projection(&mut self, pairs: Vec<Pair>, side: usize) -> Encoded<Set> {
        if side == 0
            || pairs
                .iter()
                .flat_map(|(pair, _)| pair)
                .any(|part| part.known().is_none())
        {
            return self.collect(
                pairs
                    .into_iter()
                    .map(|(pair, lit)| (pair[side].clone(), lit))
                    .collect(),
            );
        }
        let source = |([_, image], lit): &Pair| Some((image.known()?.clone(), *lit));
        let rows = pairs.chunk_by(|(a, _), (b, _)| a[0].known() == b[0].known());
        Ok(Set::Table(
            self.image(
                rows.map(|row| row.iter().filter_map(source).collect())
                    .collect(),
                false,
            )?,
        ))
    }

    /// The result of a function from sets to a set. An input that is no relation gives any.
    pub fn operate(&mut self, function: Function, a: &Set, b: &Set) -> Encoded<Set> {
        let entries = match function {
            Function::Un => [self.entries(a)?, self.entries(b)?].concat(),
            Function::Inters if b.width(&self.circuit) < a.width(&self.circuit) => {
                self.select(b, None, a, true)?
            }
            Function::Inters | Function::Diff => {
                self.select(a, None, b, function == Function::Inters)?
            }
            Function::Sdiff => return self.symmetric_difference(a, b),
            Function::Dom | Function::Ran => {
                let (_, pairs) = self.pairs(a)?;
                return self.projection(pairs, usize::from(function == Function::Ran));
            }
            Function::Inv => {
                let pairs = self.pairs(a)?.1.into_iter();
                pairs
                    .map(|([x, y], lit)| (self.pair_of([y, x]), lit))
                    .collect()
            }
            Function::Id => {
                let members = self.entries(a)?.into_iter();
                members
                    .map(|(x, lit)| (self.pair_of([x.clone(), x]), lit))
                    .collect()
            }
            Function::Comp => self.compose(a, b)?,
            Function::Closure => return self.closure(a),
            Function::Powerset => return self.powerset(a),
            Function::Dres | Function::Dares => {
                self.select(b, Some(0), a, function == Function::Dres)?
            }
            Function::Rres | Function::Rares => {
                self.select(a, Some(1), b, function == Function::Rres)?
            }
            Function::Rimg => {
                let kept = Set::Listed(self.select(a, Some(0), b, true)?.into());
                let (_, pairs) = self.pairs(&kept)?;
                return self.projection(pairs, 1);
            }
            Function::Oplus => {
                let keys = self.operate(Function::Dom, b, b)?;
                [self.select(a, Some(0), &keys, false)?, self.entries(b)?].concat()
            }
            Function::ApplyTo | Function::Size | Function::Sum | Function::Total | Function::Is => {
                unreachable!("{function:?} yields no set")
            }
        };
        self.collect(entries)
    }

    fn symmetric_difference(&mut self, a: &Set, b: &Set) -> Encoded<Set> {
        let (Set::Table(a), Set::Table(b)) = (a, b) else {
            let sides = [
                self.select(a, None, b, false)?,
                self.select(b, None, a, false)?,
            ];
            return self.collect(sides.concat());
        };
        let differs = |(member, _): &(Term, Lit)| {
            self.pay(1)?;
            Ok((
                member.clone(),
                !self.circuit.same(lookup(a, member), lookup(b, member)),
            ))
        };
        let sources = a
            .iter()
            .chain(b.iter())
            .map(differs)
            .collect::<Encoded<_>>()?;
        Ok(Set::Table(self.gather(sources)?))
    }

    fn compose(&mut self, a: &Set, b: &Set) -> Encoded<Vec<Entry>> {
        let a = self.narrow_table(a)?.map_or(a.clone(), Set::Table);
        let b = self.narrow_table(b)?.map_or(b.clone(), Set::Table);
        let mut entries = Vec::new();
        for ([x, y], lit) in self.pairs(&a)?.1 {
            for (z, next) in self.images(&b, &y)? {
                entries.push((self.pair_of([x.clone(), z]), self.circuit.and([lit, next])));
            }
            self.expect(entries.len() as u64 / 4)?;
        }
        Ok(entries)
    }

    /// Warshall's algorithm, on the pairs that may be there.
    fn closure(&mut self, relation: &Set) -> Encoded<Set> {
        let table = self.table(relation)?;
        let pairs = || {
            table
                .iter()
                .filter_map(|(member, lit)| Some((member.as_pair()?, *lit)))
        };
        let points = Term::set(pairs().flat_map(|(pair, _)| pair.clone()).collect());
        let points = points.elements();
        let mut rows = vec![BTreeMap::new(); points.len()];
        for (pair, lit) in pairs() {
            let [from, to] = pair
                .each_ref()
                .map(|end| points.partition_point(|point| point < end));
            rows[from].insert(to, lit);
        }
        for middle in 0..points.len() {
            let onward = rows[middle].clone();
            self.pay(points.len())?;
            for (from, row) in rows.iter_mut().enumerate() {
                let Some(&first) = row.get(&middle).filter(|_| from != middle) else {
                    continue;
                };
                for (&to, &second) in onward.iter().filter(|&(&to, _)| to != middle) {
                    let (path, known) = (
                        self.circuit.and([first, second]),
                        row.entry(to).or_insert(Lit::FALSE),
                    );
                    *known = self.circuit.or([*known, path]);
                }
                self.pay(onward.len())?;
            }
            self.expect(self.circuit.solver.variables() as u64 / 2)?;
        }
        let paths = rows.iter().zip(points).flat_map(|(row, from)| {
            row.iter()
                .map(|(&to, &lit)| (Term::pair(from.clone(), points[to].clone()), lit))
        });
        Ok(Set::Table(self.gather(paths.collect())?))
    }

    fn powerset(&mut self, set: &Set) -> Encoded<Set> {
        let (table, mut subsets) = (self.table(set)?, vec![(Term::empty(), Lit::TRUE)]);
        self.expect(
            2_u64
                .saturating_pow(table.len() as u32)
                .saturating_mul(table.len() as u64),
        )?;
        for (member, lit) in table.iter() {
            for at in 0..subsets.len() {
                let (subset, within) = subsets[at].clone();
                subsets.push((
                    Term::set_with(vec![member.clone()], subset),
                    self.circuit.and([within, *lit]),
                ));
                self.pay(table.len())?;
            }
        }
        Ok(Set::Table(self.gather(subsets)?))
    }

    /// What a relation relates `key` to.
    fn images(&mut self, relation: &Set, key: &Value) -> Encoded<Vec<Entry>> {
        let rivals = Set::Listed(self.rivals(relation, key.known())?.into());
        let mut images = Vec::new();
        for ([x, y], lit) in self.pairs(&rivals)?.1 {
            let same = self.equal(&x, key)?;
            images.push((y, self.circuit.and([lit, same])));
            self.pay(2)?;
        }
        images.retain(|&(_, lit)| lit != Lit::FALSE);
        Ok(images)
    }

    /// The image of a key, and whether it has just one.
    pub fn apply(&mut self, relation: &Set, key: &Value) -> Encoded<(Lit, Value)> {
        let images = self.images(relation, key)?;
        let lits: Vec<Lit> = images.iter().map(|&(_, lit)| lit).collect();
        let exclusive = self.circuit.are_exclusive(&lits) || self.is_known_function(relation);
        if let ([(only, lit)], _) | ([(only, lit @ Lit::TRUE), ..], true) = (&images[..], exclusive)
        {
            return Ok((*lit, only.clone()));
        }
        let images = self.collect(images)?;
        match &images {
            Set::Listed(entries) if self.has_only_numbers(entries) => {
                return self.only_number(entries);
            }
            Set::Listed(entries) if entries.iter().all(|(image, _)| image.is_set()) => {
                return self.only_set(entries);
            }
            _ => {}
        }
        let mut table = self.table(&images)?.to_vec();
        let mut clash = Lit::FALSE;
        if !exclusive {
            let mut earlier = Lit::FALSE;
            for (_, lit) in &mut table {
                let again = self.circuit.and([earlier, *lit]);
                clash = self.circuit.or([clash, again]);
                (*lit, earlier) = (
                    self.circuit.and([!earlier, *lit]),
                    self.circuit.or([earlier, *lit]),
                );
            }
        }
        let (some, image) = self.choice(table)?;
        Ok((self.circuit.and([some, !clash]), image))
    }

    fn has_only_numbers(&self, entries: &[Entry]) -> bool {
        (entries.iter())
            .all(|(value, _)| matches!(value, Value::Number(_) | Value::Known(Term::Int(_))))
    }

    /// The first number that is a member, and whether all members equal it.
    fn only_number(&mut self, entries: &[Entry]) -> Encoded<(Lit, Value)> {
        let (mut cases, mut earlier) = (Vec::new(), Lit::FALSE);
        for (value, lit) in entries {
            cases.push((
                self.circuit.and([!earlier, *lit]),
                self.as_integer(value)?.1,
            ));
            earlier = self.circuit.or([earlier, *lit]);
        }
        cases.push((!earlier, cases[0].1.clone()));
        let first = Value::number(self.circuit.select(&cases)?);
        Ok((self.is_only(&first, entries)?, first))
    }

    /// The union of the sets that are members, and whether all members equal it.
    fn only_set(&mut self, entries: &[Entry]) -> Encoded<(Lit, Value)> {
        let mut members = Vec::new();
        for (value, lit) in entries {
            let (_, set) = self.as_set(value)?;
            for (member, inside) in self.entries(&set)? {
                members.push((member, self.circuit.and([*lit, inside])));
            }
        }
        let union = Value::set(self.collect(members)?);
        Ok((self.is_only(&union, entries)?, union))
    }

    /// Whether there is a member, and all are this one.
    fn is_only(&mut self, member: &Value, entries: &[Entry]) -> Encoded<Lit> {
        let mut sink = Sink::gathering();
        let some = self.circuit.or(entries.iter().map(|&(_, lit)| lit));
        self.circuit.state(&mut sink, &[some]);
        for (value, lit) in entries {
            sink.unless(&[!*lit], |sink| self.state_equal(sink, member, value))?;
        }
        Ok(self.circuit.truth(&sink))
    }

    fn is_known_function(&self, set: &Set) -> bool {
        let Set::Table(table) = set else {
            return false;
        };
        let known = self.functions.get(&address(table));
        known.is_some_and(|&(_, lit)| self.circuit.solver.settled(lit) == Lit::TRUE)
    }

    pub fn state_function(&mut self, sink: &mut Sink, set: &Set) -> Encoded<()> {
        let holds = match self.narrow_table(set)? {
            Some(table) => self.is_function(table, sink.is_unconditional())?,
            None => {
                let (is_relation, pairs) = self.pairs(set)?;
                for (at, ([x, y], lit)) in pairs.iter().enumerate() {
                    for ([u, v], other) in &pairs[at + 1..] {
                        let same_key = self.equal(x, u)?;
                        sink.unless(&[!*lit, !*other, !same_key], |sink| {
                            self.state_equal(sink, y, v)
                        })?;
                    }
                    self.pay(pairs.len() / 4)?;
                }
                is_relation
            }
        };
        self.circuit.state(sink, &[holds]);
        Ok(())
    }

    /// If it is `certain` to be one, its rows become groups of the solver.
    fn is_function(&mut self, table: Table, certain: bool) -> Encoded<Lit> {
        match self.functions.get(&address(&table)) {
            Some(&(_, lit)) if !certain || lit == Lit::TRUE => return Ok(lit),
            _ => {}
        }
        let mut conditions = vec![self.is_relation(&Set::Table(table.clone()))?];
        let pairs: Vec<_> = table
            .iter()
            .filter_map(|(member, lit)| Some((&member.as_pair()?[0], *lit)))
            .collect();
        for row in pairs.chunk_by(|a, b| a.0 == b.0) {
            self.pay(row.len())?;
            let lits: Vec<Lit> = row.iter().map(|&(_, lit)| lit).collect();
            if certain {
                self.circuit.solver.add_at_most_one(&lits);
            } else if !self.circuit.are_exclusive(&lits) {
                let count = Sum::weighted(lits.iter().map(|&lit| (lit, 1)))?;
                conditions.push(self.circuit.at_most_zero(&count.shifted(-1)?)?);
            }
        }
        let mut holds = self.circuit.and(conditions);
        if certain {
            self.circuit.solver.add_clause(&[holds]);
            holds = Lit::TRUE;
        }
        self.functions.insert(address(&table), (table, holds));
        Ok(holds)
    }
}
