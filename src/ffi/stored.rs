//! Snapshots as blobs, and posting a goal beside them. Atom garbage collection frees a snapshot.

use super::host::{Ref, checked, new_refs};
use super::read::{self, Reader};
use super::write::{Writer, unify_refs};
use super::{options, stack};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::logic::Dialect;
use crate::query::Query;
use crate::snapshot::{self, Snapshot};
use crate::statement::{Earlier, Statement};
use crate::term::{Term, VarSupply};
use parking_lot::Mutex;
use std::cmp::Ordering;
use std::sync::Arc;
use swipl::prelude::{ArcBlobBase, ArcBlobImpl, arc_blob, unmanaged_engine_context};

#[arc_blob("setlog_store")]
pub struct Stored {
    snapshot: Snapshot,
    /// The option it was posted under, which holds for its wake-ups too.
    pub closed_only: bool,
    weight: usize,
}

/// What the snapshots of all threads weigh.
struct Heap {
    weight: usize,
    /// The weight at which to collect garbage.
    collect_at: usize,
}

const SLACK: usize = 32 << 20;

static HEAP: Mutex<Heap> = Mutex::new(Heap {
    weight: 0,
    collect_at: SLACK,
});

impl Heap {
    fn room_to_double(&self) -> usize {
        2 * self.weight + SLACK
    }
}

impl Stored {
    fn new(snapshot: Snapshot, closed_only: bool) -> Arc<Stored> {
        let weight = snapshot.weight();
        HEAP.lock().weight += weight;
        Arc::new(Stored {
            snapshot,
            closed_only,
            weight,
        })
    }
}

impl ArcBlobImpl for Stored {
    /// By default any two would be equal to `compare/3`, and `sort/2` would drop one.
    fn compare(&self, other: &Self) -> Ordering {
        std::ptr::from_ref(self).cmp(&std::ptr::from_ref(other))
    }
}

impl std::ops::Deref for Stored {
    type Target = Snapshot;

    fn deref(&self) -> &Snapshot {
        &self.snapshot
    }
}

impl Drop for Stored {
    fn drop(&mut self) {
        stack::drop_on_own_stack(std::mem::take(&mut self.snapshot));
        let mut heap = HEAP.lock();
        heap.weight -= self.weight;
        heap.collect_at = heap.collect_at.min(heap.room_to_double());
    }
}

/// Prolog collects after so many new atoms, whatever they hold, which is too late for heavy ones.
pub fn need_collecting() -> bool {
    let mut heap = HEAP.lock();
    let due = heap.weight > heap.collect_at;
    if due {
        heap.collect_at = heap.room_to_double();
    }
    due
}

pub fn snapshot(blob: Ref) -> Result<Arc<Stored>> {
    let context = unsafe { unmanaged_engine_context() };
    let stored = unsafe { context.wrap_term_ref(blob) }.get();
    stored.map_err(|_| Error::expected("setlog_store", &Term::atom("another term")))
}

/// `config` is `woken` for a wake-up.
pub fn open_query([goal, vars, stores, config]: [Ref; 4], budget: &Budget) -> Result<Query> {
    let (woken, mut config) = (read::is_atom(config, "woken")?, options::config(config)?);
    let reader = Reader::with_variables(vars, budget)?;
    let (statement, closed_only) = read_statement(reader, [goal, stores], config.dialect, budget)?;
    config.closed_only |= woken && closed_only;
    Ok(Query::of(statement, config))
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

/// Gives the next answer as values for `vars` and a list of `store(_, Blob, Slots, Certain)`.
pub fn give_answer(
    query: &mut Query,
    [vars, values, parts]: [Ref; 3],
    budget: &Budget,
) -> Result<bool> {
    let Some(mut solution) = query.next_solution(budget)? else {
        return Ok(false);
    };
    let mut writer = Writer::with_variables(vars, budget)?;
    solution.values.truncate(writer.given());
    let closed_only = query.config().closed_only;
    if closed_only {
        snapshot::hold_back_open_sets(&mut solution);
    }
    writer.unify_list(values, &solution.values)?;
    let (list, context) = (new_refs(2)?, unsafe { unmanaged_engine_context() });
    checked(unsafe { swipl::fli::PL_put_nil(list) })?;
    for (at, (snapshot, slots)) in (0..).zip(Snapshot::split(&solution)?) {
        let unbound = |offset: u32| crate::term::Var(u32::MAX - 2 * at - offset).into();
        let certain = Term::atom(if snapshot.certain { "true" } else { "false" });
        let args = [
            unbound(0),
            unbound(1),
            Term::list(slots.into_iter().map(Term::Var)),
            certain,
        ];
        let store = new_refs(1)?;
        writer.unify(store, &Term::app("store", args))?;
        let blob = unsafe { context.wrap_term_ref(read::argument(store, 1)?) };
        blob.unify(Stored::new(snapshot, closed_only))
            .map_err(|_| Error::Host)?;
        checked(unsafe { swipl::fli::PL_cons_list(list, store, list) })?;
    }
    unify_refs(parts, list)
}
