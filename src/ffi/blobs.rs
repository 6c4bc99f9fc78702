//! Snapshots and held values as blobs. Atom garbage collection frees them.

use super::host::Ref;
use super::read::Reader;
use super::stack;
use super::weight::Weight;
use super::write::Writer;
use crate::construct::NEW;
use crate::error::{Error, Result};
use crate::store::{Held, Snapshot};
use crate::term::Term;
use std::cmp::Ordering;
use std::sync::Arc;
use swipl::prelude::{ArcBlobBase, ArcBlobImpl, arc_blob, unmanaged_engine_context};

#[arc_blob("setlog_store")]
pub struct Stored {
    snapshot: Snapshot,
    /// The option it was posted under, which holds for its wake-ups too.
    pub closed_only: bool,
    _weight: Weight,
}

#[arc_blob("setlog_value")]
struct Kept {
    held: Held,
    _weight: Weight,
}

// By default any two would be equal to `compare/3`, and `sort/2` would drop one.
impl ArcBlobImpl for Stored {
    fn compare(&self, other: &Self) -> Ordering {
        std::ptr::from_ref(self).cmp(&std::ptr::from_ref(other))
    }
}

impl ArcBlobImpl for Kept {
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
    }
}

impl Drop for Kept {
    fn drop(&mut self) {
        stack::drop_on_own_stack(std::mem::replace(&mut self.held, Held::Value(Term::Int(0))));
    }
}

pub fn snapshot(blob: Ref) -> Result<Arc<Stored>> {
    let context = unsafe { unmanaged_engine_context() };
    let stored = unsafe { context.wrap_term_ref(blob) }.get();
    stored.map_err(|_| Error::expected("setlog_store", &Term::atom("another term")))
}

pub fn unify_snapshot(target: Ref, snapshot: Snapshot, closed_only: bool) -> Result<()> {
    let (context, _weight) = (
        unsafe { unmanaged_engine_context() },
        Weight::new(snapshot.weight()),
    );
    let stored = Arc::new(Stored {
        snapshot,
        closed_only,
        _weight,
    });
    (unsafe { context.wrap_term_ref(target) }.unify(stored)).map_err(|_| Error::Host)
}

pub fn held(value: Ref, reader: &mut Reader) -> Result<Held> {
    let context = unsafe { unmanaged_engine_context() };
    match unsafe { context.wrap_term_ref(value) }.get::<Arc<Kept>>() {
        Ok(kept) => Ok(kept.held.clone()),
        Err(_) => reader.term(value).map(Held::Value),
    }
}

/// The commonest values are small, and cheaper as terms.
pub fn unify_held(target: Ref, held: Held, writer: &mut Writer) -> Result<()> {
    match &held {
        Held::Value(value)
            if matches!(value, Term::Int(_))
                || value.is_empty_set()
                || matches!(value.as_callable(), Some((NEW, [Term::Int(_)]))) =>
        {
            writer.unify(target, value).map(drop)
        }
        _ => {
            let (context, _weight) = (
                unsafe { unmanaged_engine_context() },
                Weight::new(held.weight()),
            );
            (unsafe { context.wrap_term_ref(target) }.unify(Arc::new(Kept { held, _weight })))
                .map_err(|_| Error::Host)
        }
    }
}
