//! The text of atoms, strings and large integers, in both directions.

use super::host::{NAMES, Ref, checked, new_refs};
use super::read::SUPPORTED;
use super::stack::on_prolog_stack;
use crate::error::{Error, Result};
use crate::term::Term;
use dashu_int::IBig;
use smol_str::SmolStr;
use std::ffi::{c_int, c_uint};
use swipl::fli::*;

/// Prolog would keep each text that it converts until the predicate returns, and aborts once it
/// holds about a million.
fn releasing_buffers<T>(convert: impl FnOnce() -> T) -> T {
    let mut mark = 0;
    unsafe { PL_mark_string_buffers(&mut mark) };
    let result = convert();
    unsafe { PL_release_string_buffers_from_mark(mark) };
    result
}

/// `kind` is a `CVT_` flag.
pub fn get(term: Ref, kind: c_uint) -> Result<SmolStr> {
    releasing_buffers(|| {
        let (mut length, mut start) = (0, std::ptr::null_mut());
        let flags = kind | REP_UTF8 | BUF_DISCARDABLE | CVT_EXCEPTION;
        let (to_length, to_start) = (&raw mut length, &raw mut start);
        let convert = || unsafe { PL_get_nchars(term, to_length, to_start, flags) };
        // Writing a term handles signals.
        checked(match kind {
            CVT_WRITEQ => on_prolog_stack(convert),
            _ => convert(),
        })?;
        let bytes = unsafe { std::slice::from_raw_parts(start.cast::<u8>(), length) };
        let lossy = || Term::Str(String::from_utf8_lossy(bytes).into());
        std::str::from_utf8(bytes)
            .map(SmolStr::new)
            .map_err(|_| Error::expected(SUPPORTED, &lossy()))
    })
}

/// The error for a term that has no counterpart in the solver.
pub fn unsupported(term: Ref) -> Error {
    match get(term, CVT_WRITEQ) {
        Ok(written) => Error::expected(SUPPORTED, &Term::Atom(written)),
        Err(error) => error,
    }
}

/// An error if it is a blob, which may also be the name of a compound.
pub fn of_atom(atom: atom_t) -> Result<SmolStr> {
    let (mut length, mut kind) = (0, std::ptr::null_mut());
    unsafe {
        let start = PL_blob_data(atom, &mut length, &mut kind);
        if kind as usize == NAMES.narrow_text
            && let bytes = std::slice::from_raw_parts(start.cast::<u8>(), length)
            && bytes.is_ascii()
        {
            return Ok(SmolStr::new(std::str::from_utf8_unchecked(bytes)));
        }
        let term = new_refs(1)?;
        checked(PL_put_atom(term, atom))?;
        if PL_term_type(term) as u32 != PL_ATOM {
            return Err(unsupported(term));
        }
        let name = get(term, CVT_ATOM)?;
        PL_reset_term_refs(term);
        Ok(name)
    }
}

pub fn put_atom(into: Ref, name: &str) -> Result<()> {
    let (length, start) = (name.len(), name.as_ptr().cast());
    if name.is_ascii() {
        return checked(unsafe { PL_put_atom_nchars(into, length, start) });
    }
    // In 9.0, an atom made by `PL_put_chars` is never collected.
    releasing_buffers(|| unsafe {
        let atom = PL_new_atom_mbchars(REP_UTF8 as c_int, length, start);
        checked(atom != 0)?;
        let status = PL_put_atom(into, atom);
        PL_unregister_atom(atom);
        checked(status)
    })
}

pub fn put_string(into: Ref, text: &str) -> Result<()> {
    let flags = (PL_STRING | REP_UTF8) as c_int;
    releasing_buffers(|| {
        checked(unsafe { PL_put_chars(into, flags, text.len(), text.as_ptr().cast()) })
    })
}

pub fn put_integer(into: Ref, integer: &IBig) -> Result<()> {
    // With a leading space the full reader is used: the quick one overruns and leaks.
    let digits = format!(" {integer}\0");
    let (length, start) = (digits.len() - 1, digits.as_ptr().cast());
    let read = || unsafe { PL_put_term_from_chars(into, CVT_EXCEPTION as c_int, length, start) };
    releasing_buffers(|| checked(on_prolog_stack(read)))
}
