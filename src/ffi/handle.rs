//! Handles: shared sets as blobs. Atom garbage collection frees them.

use super::host::{Ref, Session, call_predicate, checked, new_refs};
use super::write::{self, Writer, unify_refs};
use super::{predicate, read, stack};
use crate::budget::{Budget, Standalone};
use crate::error::Result;
use crate::shared::SharedSet;
use crate::term::Term;
use once_cell::sync::Lazy;
use std::cell::Cell;
use std::ffi::{CString, c_int};
use std::ptr::null_mut;
use swipl::fli::*;

/// The members that are printed.
const SHOWN: usize = 10;

/// Prolog collects garbage by its own size, and cannot see what a handle holds. So a thread does it
/// once it has made this many bytes of sets, and more in proportion to the stacks it has to search.
const SLACK: isize = 32 << 20;
const SLACK_FOR_A_BYTE_OF_STACK: isize = 8;

thread_local! {
    static UNTIL_COLLECTION: Cell<isize> = const { Cell::new(SLACK) };
}

/// The address of the blob type, which Prolog writes to and keeps. A blob holds a `Box<SharedSet>`.
static KIND: Lazy<usize> = Lazy::new(|| {
    let kind = PL_blob_t {
        magic: PL_BLOB_MAGIC as usize,
        name: c"setlog_set".as_ptr(),
        release: Some(release),
        write: Some(print),
        save: Some(refuse_to_save),
        // SAFETY: zero is the default of every other field.
        ..unsafe { std::mem::zeroed() }
    };
    Box::into_raw(Box::new(kind)).expose_provenance()
});

fn kind() -> *mut PL_blob_t {
    std::ptr::with_exposed_provenance_mut(*KIND)
}

unsafe fn contents(handle: atom_t) -> *mut SharedSet {
    let data = unsafe { PL_blob_data(handle, null_mut(), null_mut()) };
    unsafe { data.cast::<*mut SharedSet>().read_unaligned() }
}

/// The set, if `term` is a handle.
pub fn get(term: Ref) -> Option<SharedSet> {
    let (mut data, mut found) = (null_mut(), null_mut());
    // SAFETY: `term` keeps the blob from being collected.
    unsafe {
        (PL_get_blob(term, &mut data, null_mut(), &mut found) != 0 && found == kind())
            .then(|| SharedSet::clone(&*data.cast::<*const SharedSet>().read_unaligned()))
    }
}

/// Unifies `target` with a new handle, which is charged with all that the call holds.
pub fn unify(target: Ref, set: SharedSet, session: &Session) -> Result<bool> {
    let (handle, mut set) = (new_refs(1)?, Box::into_raw(Box::new(set)));
    unsafe { PL_put_blob(handle, (&raw mut set).cast(), size_of_val(&set), kind()) };
    UNTIL_COLLECTION.set(UNTIL_COLLECTION.get() - session.held().max(0));
    if UNTIL_COLLECTION.get() < 0 {
        collect_garbage()?;
    }
    unify_refs(target, handle)
}

fn collect_garbage() -> Result<()> {
    let mut allowed = SLACK;
    UNTIL_COLLECTION.set(allowed);
    call_predicate(c"system", c"garbage_collect", 0, 0)?;
    call_predicate(c"system", c"garbage_collect_atoms", 0, 0)?;
    for stack in ["globalused", "localused"] {
        let (args, mut bytes) = (new_refs(2)?, 0);
        write::unify_atom(args, stack)?;
        call_predicate(c"system", c"statistics", 2, args)?;
        checked(unsafe { PL_get_int64(args + 1, &mut bytes) })?;
        allowed += SLACK_FOR_A_BYTE_OF_STACK * bytes as isize;
    }
    UNTIL_COLLECTION.set(allowed);
    Ok(())
}

unsafe extern "C" fn release(handle: atom_t) -> c_int {
    stack::drop_on_own_stack(unsafe { Box::from_raw(contents(handle)) });
    1
}

/// An address would mean nothing to the process that loads it.
unsafe extern "C" fn refuse_to_save(_: atom_t, _: *mut IOSTREAM) -> c_int {
    0
}

/// Prints `<set>{a,b}`, or `<set of 1000>{1,2,...}`.
unsafe extern "C" fn print(stream: *mut IOSTREAM, handle: atom_t, flags: c_int) -> c_int {
    let put = |text: String| {
        let text = CString::new(text).unwrap_or_default();
        unsafe { Sfputs(text.as_ptr(), stream) >= 0 }
    };
    let frame = unsafe { PL_open_foreign_frame() };
    if frame == 0 {
        return 0;
    }
    let size = unsafe { &*contents(handle) }.len();
    let printed = new_refs(2).is_ok_and(|args| {
        let mut separator = "";
        let print_member = |member| {
            let quoting = flags & PL_WRT_QUOTED as c_int;
            checked(put(std::mem::replace(&mut separator, ",").into()))?;
            checked(unsafe { PL_write_term(stream, member, 999, quoting) })
        };
        let (opening, closing) = match size {
            ..=SHOWN => ("<set>{".into(), "}"),
            _ => (format!("<set of {size}>{{"), ",...}"),
        };
        (unsafe { PL_put_atom(args, handle) } != 0)
            && predicate::call_once(args, first_members) != 0
            && put(opening)
            && read::each_item(args + 1, print_member).is_ok()
            && put(closing.into())
    });
    unsafe { PL_close_foreign_frame(frame) };
    printed.into()
}

fn first_members([handle, list]: [Ref; 2], _: &Session) -> Result<bool> {
    let set = get(handle).unwrap_or_default();
    let members: Vec<Term> = set.iter().take(SHOWN).collect();
    Writer::new(&Budget::new(&Standalone, None)).unify_list(list, &members)
}
