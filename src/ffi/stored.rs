//! Posting a goal beside stored constraints, and writing what it leaves for core/stores.pl.

use super::blobs::{self, snapshot};
use super::host::{Ref, checked, new_refs};
use super::options;
use super::read::{self, Reader};
use super::write::{Writer, unify_refs};
use crate::budget::Budget;
use crate::config::Config;
use crate::error::{Error, Result};
use crate::logic::Dialect;
use crate::query::Query;
use crate::statement::{Earlier, Statement};
use crate::store::{self, Held, Part, Piece};
use crate::term::{Term, Var, VarSupply};
use rustc_hash::FxHashMap;
use swipl::fli::{PL_cons_list, PL_put_nil};

/// The held values of the variables whose other constraints a post leaves alone.
pub type Fixed = FxHashMap<Var, Held>;

/// `pairs` is a list of `Var-Value`, or `none` if no group is to be spread.
pub fn read_fixed(vars: Ref, pairs: Ref, budget: &Budget) -> Result<Option<Fixed>> {
    if read::is_atom(pairs, "none")? {
        return Ok(None);
    }
    let (mut reader, mut fixed) = (Reader::with_variables(vars, budget)?, Fixed::default());
    read::each_item(pairs, |pair| {
        let var = reader
            .term(read::argument(pair, 0)?)?
            .as_var()
            .ok_or(Error::Instantiation)?;
        fixed.insert(var, blobs::held(read::argument(pair, 1)?, &mut reader)?);
        Ok(())
    })?;
    Ok(Some(fixed))
}

/// `config` is `woken` for a wake-up.
pub fn open_query(
    [goal, vars, stores, config]: [Ref; 4],
    partial: bool,
    budget: &Budget,
) -> Result<Query> {
    let (woken, mut config) = (read::is_atom(config, "woken")?, options::config(config)?);
    let reader = Reader::with_variables(vars, budget)?;
    let (statement, closed_only) = read_statement(reader, [goal, stores], config.dialect, budget)?;
    config.closed_only |= woken && closed_only;
    Ok(Query::of(statement, Config { partial, ..config }))
}

/// `stores` is a list of `store(_, Blob, Slots, _)`. A slot that has been bound becomes an equation.
/// Also tells whether one of them was posted under `closed_only`.
pub fn read_statement(
    mut reader: Reader,
    [goal, stores]: [Ref; 2],
    dialect: Dialect,
    budget: &Budget,
) -> Result<(Statement, bool)> {
    let (goal, mut earlier) = (reader.goal(goal)?, Vec::new());
    read::each_item(stores, |store| {
        let stored = snapshot(read::argument(store, 1)?)?;
        let slots = reader.term(read::argument(store, 2)?)?;
        if slots.parts().len() != stored.slots() {
            return Err(Error::expected("setlog_store", &slots));
        }
        earlier.push((stored, slots));
        Ok(())
    })?;
    let closed_only = earlier.iter().any(|(stored, _)| stored.closed_only);
    let (mut supply, mut goals, mut filled) =
        (VarSupply(reader.variables()), vec![goal], Vec::new());
    for (stored, slots) in earlier {
        let vars = slots.parts().iter().map(|slot| {
            slot.as_var().unwrap_or_else(|| {
                let var = supply.var();
                goals.push(Term::app("=", [var.into(), slot.clone()]));
                var
            })
        });
        filled.push((stored, vars.collect::<Vec<_>>()));
    }
    let statement = Statement::read(
        &read::joined("&", goals),
        supply.0,
        dialect,
        budget,
        |supply| {
            let certain = matches!(&filled[..], [(only, _)] if only.certain);
            let mut earlier = Earlier {
                certain,
                ..Earlier::default()
            };
            for (stored, slots) in &filled {
                stored.restore(slots, supply, &mut earlier)?;
            }
            Ok(earlier)
        },
    )?;
    Ok((statement, closed_only))
}

/// Writes terms that have blobs in them.
struct PartWriter<'w> {
    writer: Writer<'w>,
    closed_only: bool,
    /// The last of the variables that stand where a blob or a list is to go.
    hole: u32,
}

impl PartWriter<'_> {
    fn hole(&mut self) -> Term {
        self.hole -= 1;
        Var(self.hole).into()
    }

    fn term(&mut self, term: &Term) -> Result<Ref> {
        let written = new_refs(1)?;
        self.writer.unify(written, term).map(|_| written)
    }

    fn list<T>(
        &mut self,
        items: Vec<T>,
        write: impl Fn(&mut Self, T) -> Result<Ref>,
    ) -> Result<Ref> {
        let list = new_refs(1)?;
        checked(unsafe { PL_put_nil(list) })?;
        for item in items.into_iter().rev() {
            let item = write(self, item)?;
            checked(unsafe { PL_cons_list(list, item, list) })?;
        }
        Ok(list)
    }

    fn piece(&mut self, piece: Piece, whole: bool) -> Result<Ref> {
        let status = match piece.defines {
            Some(var) if !whole => Term::app("defines", [var.into()]),
            _ if whole && !piece.snapshot.certain => Term::atom("doubtful"),
            _ => Term::atom("certain"),
        };
        let slots = Term::list(piece.slots.into_iter().map(Term::Var));
        let store = Term::app("store", [Term::atom("false"), self.hole(), slots, status]);
        let store = self.term(&store)?;
        blobs::unify_snapshot(read::argument(store, 1)?, piece.snapshot, self.closed_only)?;
        Ok(store)
    }

    fn value(&mut self, (var, held): (Var, Held)) -> Result<Ref> {
        let pair = Term::app("-", [var.into(), self.hole()]);
        let pair = self.term(&pair)?;
        blobs::unify_held(read::argument(pair, 1)?, held, &mut self.writer)?;
        Ok(pair)
    }

    fn part(&mut self, part: Part) -> Result<Ref> {
        let (pieces, values) = match part {
            Part::Whole(piece) => return self.piece(piece, true),
            Part::Spread(pieces, values) => (pieces, values),
        };
        let pieces = self.list(pieces, |this, piece| this.piece(piece, false))?;
        let values = match values {
            Some(values) => self.list(values, Self::value)?,
            None => self.term(&Term::atom("stuck"))?,
        };
        let spread = Term::app("spread", [self.hole(), self.hole()]);
        let spread = self.term(&spread)?;
        unify_refs(read::argument(spread, 0)?, pieces)?;
        unify_refs(read::argument(spread, 1)?, values)?;
        Ok(spread)
    }
}

/// Gives the next answer as values for `vars` and a list of parts.
pub fn give_answer(
    query: &mut Query,
    fixed: Option<&Fixed>,
    [vars, values, parts]: [Ref; 3],
    budget: &Budget,
) -> Result<bool> {
    let Some(mut solution) = query.next_solution(budget)? else {
        return Ok(false);
    };
    let (mut writer, config) = (Writer::with_variables(vars, budget)?, query.config());
    solution.values.truncate(writer.given());
    if config.closed_only {
        store::hold_back_open_sets(&mut solution, config.quiet);
    }
    let found = store::parts(&solution, fixed, budget)?;
    writer.unify_list(values, &solution.values)?;
    let mut writer = PartWriter {
        writer,
        closed_only: config.closed_only,
        hole: u32::MAX,
    };
    unify_refs(parts, writer.list(found, PartWriter::part)?)
}
