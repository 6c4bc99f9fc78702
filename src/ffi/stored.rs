//! Snapshots as blobs, and posting a goal beside them. Atom garbage collection frees a snapshot.

use super::host::{Ref, checked, new_refs};
use super::read::{self, Reader};
use super::write::{Writer, unify_refs};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::logic::Formula;
use crate::query::Query;
use crate::snapshot::{self, Snapshot};
use crate::term::{Term, VarSupply};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use swipl::prelude::{ArcBlobBase, arc_blob, unmanaged_engine_context};

#[arc_blob("setlog_store", defaults)]
pub struct Stored {
    snapshot: Snapshot,
    /// The option it was posted under, which holds for its wake-ups too.
    closed_only: bool,
    weight: usize,
}

/// The weight of the snapshots not yet freed, and the weight at which to collect garbage.
static WEIGHT: AtomicUsize = AtomicUsize::new(0);
static COLLECT_AT: AtomicUsize = AtomicUsize::new(SLACK);
const SLACK: usize = 32 << 20;

impl std::ops::Deref for Stored {
    type Target = Snapshot;

    fn deref(&self) -> &Snapshot {
        &self.snapshot
    }
}

impl Drop for Stored {
    fn drop(&mut self) {
        let left = WEIGHT.fetch_sub(self.weight, Relaxed) - self.weight;
        COLLECT_AT.fetch_min(2 * left + SLACK, Relaxed);
    }
}

/// Prolog collects after so many new atoms, whatever they hold, which is too late for heavy ones.
pub fn need_collecting() -> bool {
    let weight = WEIGHT.load(Relaxed);
    let due = weight > COLLECT_AT.load(Relaxed);
    if due {
        COLLECT_AT.store(2 * weight + SLACK, Relaxed);
    }
    due
}

pub fn snapshot(blob: Ref) -> Result<Arc<Stored>> {
    let context = unsafe { unmanaged_engine_context() };
    let stored = unsafe { context.wrap_term_ref(blob) }.get();
    stored.map_err(|_| Error::expected("setlog_store", &Term::atom("another term")))
}

/// `stores` is a list of `store(_, Blob, Slots, _)`. A slot that has been bound becomes an equation.
/// `config` is `woken` for a wake-up.
pub fn open_query([goal, vars, stores, config]: [Ref; 4], budget: &Budget) -> Result<Query> {
    let woken = read::functor(config)?.is_some_and(|(name, _)| name == "woken");
    let ((goal, earlier), count) = Reader::with_variables(vars, budget, |reader| {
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
        Ok((goal, earlier))
    })?;
    let mut config = read::config(config)?;
    config.closed_only |= woken && earlier.iter().any(|(stored, _)| stored.closed_only);
    let (mut supply, mut goals, mut filled) = (VarSupply(count), vec![goal], Vec::new());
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
    let goal = read::joined("&", goals);
    Query::beside(&goal, supply.0, config, budget, |supply| {
        let restored = filled
            .iter()
            .map(|(stored, slots)| stored.restore(slots, supply));
        Ok(Formula::and(restored.collect::<Result<Vec<_>>>()?))
    })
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
        let (store, weight) = (new_refs(1)?, snapshot.weight());
        writer.unify(store, &Term::app("store", args))?;
        WEIGHT.fetch_add(weight, Relaxed);
        let blob = unsafe { context.wrap_term_ref(read::argument(store, 1)?) };
        blob.unify(Arc::new(Stored {
            snapshot,
            closed_only,
            weight,
        }))
        .map_err(|_| Error::Host)?;
        checked(unsafe { swipl::fli::PL_cons_list(list, store, list) })?;
    }
    unify_refs(parts, list)
}
