//! Sizes and sums, and what follows from counting images and disequations.

use super::builder::{Builder, address};
use super::cliques::cliques;
use super::pigeonholes::Image;
use super::value::{Entry, Set, Table, Value, aligned};
use crate::finite::circuit::Sum;
use crate::finite::halt::Encoded;
use crate::finite::sat::Lit;
use crate::term::Term;

impl Builder<'_> {
    /// Entries of which no two that are members are equal.
    fn distinct_entries(&mut self, set: &Set) -> Encoded<Vec<Entry>> {
        if let Some(table) = self.narrow_table(set)? {
            return self.entries(&Set::Table(table));
        }
        let (entries, mut distinct) = (self.entries(set)?, Vec::new());
        for (at, (value, lit)) in entries.iter().enumerate() {
            let mut conditions = vec![*lit];
            for (earlier, member) in &entries[..at] {
                let same = self.equal(earlier, value)?;
                conditions.push(!self.circuit.and([*member, same]));
            }
            self.pay(at)?;
            distinct.push((value.clone(), self.circuit.and(conditions)));
        }
        Ok(distinct)
    }

    pub fn size(&mut self, set: &Set) -> Encoded<Sum> {
        let Set::Interval(limits) = set else {
            return Sum::weighted(self.distinct_entries(set)?.iter().map(|&(_, lit)| (lit, 1)));
        };
        let length = limits[1].minus(&limits[0])?.shifted(1)?;
        let is_empty = self.circuit.at_most_zero(&length)?;
        self.circuit
            .select(&[(is_empty, Sum::default()), (!is_empty, length)])
    }

    /// Notes that a set has at least so many members in every model.
    pub fn note_size(&mut self, set: &Set, least: i64) -> Encoded<()> {
        if matches!(set, Set::Table(_) | Set::Listed(_))
            && let Some(table) = self.narrow_table(set)?
            && let Some(image) = self.pigeonholes.images.get_mut(&address(&table))
        {
            image.least = image.least.max(least.max(0) as usize);
        }
        Ok(())
    }

    /// The sum of the members, and whether all are natural numbers.
    pub fn sum(&mut self, set: &Set) -> Encoded<(Lit, Sum)> {
        let (mut shares, mut fits) = (Vec::new(), Vec::new());
        for (value, lit) in self.distinct_entries(set)? {
            let (is_integer, number) = self.as_integer(&value)?;
            let natural = self.circuit.at_most_zero(&number.times(-1)?)?;
            fits.extend([is_integer, natural].map(|fit| self.circuit.or([!lit, fit])));
            shares.push(self.share(lit, number)?);
        }
        Ok((
            self.circuit.and(fits),
            Sum::combine(shares.iter().map(|share| (1, share)))?,
        ))
    }

    fn share(&mut self, counts: Lit, number: Sum) -> Encoded<Sum> {
        self.pay(2)?;
        match number.as_constant() {
            Some(constant) => Sum::weighted([(counts, constant)]),
            None => self
                .circuit
                .select(&[(counts, number), (!counts, Sum::default())]),
        }
    }

    /// The sum of the second components of a relation, and whether all are integers.
    pub fn total(&mut self, relation: &Set) -> Encoded<(Lit, Sum)> {
        let has_own_keys = |pairs: &[([Value; 2], Lit)]| {
            let mut keys: Vec<_> = pairs.iter().map(|([key, _], _)| key.known()).collect();
            keys.sort_unstable();
            keys.first().is_none_or(Option::is_some) && keys.windows(2).all(|two| two[0] != two[1])
        };
        let (_, mut pairs) = self.pairs(relation)?;
        if !has_own_keys(&pairs) {
            let distinct = Set::Listed(self.distinct_entries(relation)?.into());
            pairs = self.pairs(&distinct)?.1;
        }
        let (mut shares, mut fits) = (Vec::new(), Vec::new());
        for row in
            pairs.chunk_by(|(a, _), (b, _)| a[0].known().is_some() && a[0].known() == b[0].known())
        {
            let lits: Vec<Lit> = row.iter().map(|&(_, lit)| lit).collect();
            let known: Option<Vec<_>> = row
                .iter()
                .map(|([_, image], lit)| Some((image.known()?.clone(), *lit)))
                .collect();
            // One integer for a row gives its least cost at once, which its literals one by one do not.
            let entries = match known.filter(|_| row.len() > 1 && self.circuit.are_exclusive(&lits))
            {
                Some(mut cases) => {
                    cases.push((Term::Int(0), !self.circuit.or(lits)));
                    vec![(self.certain_choice(cases)?, Lit::TRUE)]
                }
                None => row
                    .iter()
                    .map(|([_, image], lit)| (image.clone(), *lit))
                    .collect(),
            };
            for (value, lit) in entries {
                let (is_integer, number) = self.as_integer(&value)?;
                fits.push(self.circuit.or([!lit, is_integer]));
                shares.push(self.share(lit, number)?);
            }
        }
        Ok((
            self.circuit.and(fits),
            Sum::combine(shares.iter().map(|share| (1, share)))?,
        ))
    }

    /// The values that some row has. With `exclusive`, no row has two at once.
    pub(super) fn image(&mut self, rows: Vec<Vec<(Term, Lit)>>, exclusive: bool) -> Encoded<Table> {
        let table = self.gather(rows.concat())?;
        if rows.iter().any(|row| row.len() > 1) {
            let image = Image {
                table: table.clone(),
                rows,
                exclusive,
                least: 0,
            };
            self.pigeonholes.images.insert(address(&table), image);
            self.pigeonholes.order.push(address(&table));
        }
        Ok(table)
    }

    pub(super) fn count_pigeonholes(&mut self) -> Encoded<()> {
        let mut pigeonholes = std::mem::take(&mut self.pigeonholes);
        for clique in cliques(&mut pigeonholes.different) {
            let tables: Vec<&Table> = clique.iter().map(|&at| &pigeonholes.unknowns[at]).collect();
            self.state_all_different(&tables)?;
        }
        for key in pigeonholes.order {
            if let Some(image) = pigeonholes.images.remove(&key) {
                self.count_image(&image)?;
            }
        }
        Ok(())
    }

    fn state_all_different(&mut self, tables: &[&Table]) -> Encoded<()> {
        if let [a, b] = tables {
            aligned(a, b)
                .iter()
                .for_each(|&[a, b]| self.circuit.solver.add_clause(&[!a, !b]));
            return self.pay(a.len());
        }
        let mut sources: Vec<&(Term, Lit)> = tables.iter().flat_map(|table| table.iter()).collect();
        sources.retain(|&&(_, lit)| self.circuit.solver.settled(lit) != Lit::FALSE);
        sources.sort();
        let holes: Vec<_> = sources.chunk_by(|a, b| a.0 == b.0).collect();
        if holes.len() < tables.len() {
            self.circuit.solver.add_clause(&[]);
        }
        for hole in &holes {
            let lits: Vec<Lit> = hole.iter().map(|(_, lit)| *lit).collect();
            self.circuit.solver.add_at_most_one(&lits);
            if holes.len() == tables.len() {
                self.circuit.solver.add_clause(&lits);
            }
            self.pay(lits.len())?;
        }
        Ok(())
    }

    /// If the rows can only just supply the members that the image must have, none is supplied twice.
    fn count_image(&mut self, image: &Image) -> Encoded<()> {
        let settled = |lit: Lit| self.circuit.solver.settled(lit);
        let certain: Vec<(Term, Lit)> = image
            .table
            .iter()
            .filter(|&&(_, lit)| settled(lit) == Lit::TRUE)
            .cloned()
            .collect();
        let (needed, targets) = match image.least > certain.len() {
            true => (image.least, &image.table[..]),
            false => (certain.len(), &certain[..]),
        };
        let (mut supply, mut sources) = (0, vec![Vec::new(); targets.len()]);
        for row in &image.rows {
            let mut lits = Vec::new();
            for (value, lit) in row.iter().filter(|&&(_, lit)| settled(lit) != Lit::FALSE) {
                if let Ok(at) = targets.binary_search_by(|(target, _)| target.cmp(value)) {
                    sources[at].push(*lit);
                    lits.push(*lit);
                }
            }
            let exclusive = image.exclusive || self.circuit.are_exclusive(&lits);
            supply += if exclusive {
                lits.len().min(1)
            } else {
                lits.len()
            };
        }
        if supply < needed {
            self.circuit.solver.add_clause(&[]);
        } else if supply == needed {
            sources
                .iter()
                .for_each(|lits| self.circuit.solver.add_at_most_one(lits));
        }
        self.pay(image.rows.iter().map(Vec::len).sum())
    }
}
