//! Turns Rust functions into foreign predicates. The swipl crate's `predicates!` would catch panics
//! in a frame of Prolog's stack, where `thread_exit/1` aborts the process; see [`super::stack`].

use super::exception;
use super::host::{Ref, Session};
use super::stack::on_own_stack;
use crate::error::Result;
use anyhow::ensure;
use std::ffi::c_int;
use swipl::fli::*;

type Entry = unsafe extern "C-unwind" fn(Ref, c_int, control_t) -> foreign_t;

pub struct Predicate {
    pub name: &'static str,
    pub arity: u16,
    pub deterministic: bool,
    pub entry: Entry,
}

impl Predicate {
    pub fn register(&self, module: &str) -> anyhow::Result<()> {
        type Declared = unsafe extern "C" fn(Ref, c_int, control_t) -> isize;
        let &Predicate { name, arity, .. } = self;
        // SAFETY: the two types have one calling convention, and only C calls the function.
        let registered = unsafe {
            let entry = std::mem::transmute::<Entry, Declared>(self.entry);
            let module = Some(module);
            swipl::init::register_foreign_in_module(
                module,
                name,
                arity,
                self.deterministic,
                None,
                entry,
            )
        };
        ensure!(
            registered,
            "Prolog refused to define {module}:{name}/{arity}"
        );
        Ok(())
    }
}

/// The outcome of looking for an answer.
pub enum Step {
    Failed,
    Last,
    More,
}

/// The state of a nondeterministic predicate of `N` arguments. It is dropped on the last answer, a
/// cut or an exception, and an engine may take it to another thread in between.
pub trait Search<const N: usize>: Send + Sized + 'static {
    fn start(args: [Ref; N]) -> Result<Self>;

    fn next(&mut self, args: [Ref; N]) -> Result<Step>;
}

/// `semidet!(name, body)`, where `body` is a `fn([Ref; N], &Session) -> Result<bool>`.
macro_rules! semidet {
    ($name:literal, $body:path) => {{
        use swipl::fli::{control_t, foreign_t, term_t};
        use $crate::ffi::predicate;
        extern "C-unwind" fn entry(first: term_t, _: std::ffi::c_int, _: control_t) -> foreign_t {
            predicate::call_once(first, $body)
        }
        predicate::Predicate {
            name: $name,
            arity: predicate::arity($body),
            deterministic: true,
            entry,
        }
    }};
}
pub(super) use semidet;

pub const fn arity<const N: usize>(_: fn([Ref; N], &Session) -> Result<bool>) -> u16 {
    N as u16
}

pub const fn nondet<const N: usize, S: Search<N>>(name: &'static str) -> Predicate {
    Predicate {
        name,
        arity: N as u16,
        deterministic: false,
        entry: call_search::<N, S>,
    }
}

fn arguments<const N: usize>(first: Ref) -> [Ref; N] {
    std::array::from_fn(|at| first + at)
}

const FAILED: foreign_t = 0;
const SUCCEEDED: foreign_t = 1;

fn enter(body: impl FnOnce() -> Result<foreign_t> + Copy + 'static) -> foreign_t {
    let raising = move || {
        body().unwrap_or_else(|error| {
            exception::raise(error);
            FAILED
        })
    };
    on_own_stack(raising).unwrap_or_else(|fault| {
        exception::raise_fault(fault);
        FAILED
    })
}

pub fn call_once<const N: usize>(
    first: Ref,
    body: impl Fn([Ref; N], &Session) -> Result<bool> + Copy + 'static,
) -> foreign_t {
    enter(move || body(arguments(first), &Session::new(0)).map(foreign_t::from))
}

unsafe extern "C-unwind" fn call_search<const N: usize, S: Search<N>>(
    first: Ref,
    _: c_int,
    control: control_t,
) -> foreign_t {
    enter(move || {
        // SAFETY: after the first call, the context is the box that the last one left.
        let resumed = || unsafe { Box::from_raw(PL_foreign_context_address(control).cast::<S>()) };
        let mut search = match unsafe { PL_foreign_control(control) } as u32 {
            PL_FIRST_CALL => Box::new(S::start(arguments(first))?),
            PL_REDO => resumed(),
            _ => {
                drop(resumed());
                return Ok(SUCCEEDED);
            }
        };
        Ok(match search.next(arguments(first))? {
            Step::Failed => FAILED,
            Step::Last => SUCCEEDED,
            Step::More => unsafe { _PL_retry_address(Box::into_raw(search).cast()) },
        })
    })
}
