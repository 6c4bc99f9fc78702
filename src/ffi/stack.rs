//! The C stack that the solver runs on.
//!
//! Terms are walked by recursion, and a Prolog thread may have any size of stack. So each foreign
//! call runs as a coroutine on a large stack of ours, which the thread keeps for its next call.
//!
//! Prolog code must not run there: Prolog measures its stack by address, and in 9.0 and 9.2
//! `thread_exit/1` ends a thread by `pthread_exit`, which may not unwind frames that own anything.
//! So the coroutine hands such a call back as an errand. If the errand never returns, the end of
//! the thread unwinds the coroutine, and what the search held is freed.

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult, Yielder};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null;
use swipl::fli::foreign_t;

/// Many times what the deepest term takes. Only the pages that are touched cost memory.
const STACK_BYTES: usize = 64 << 20;

type Errand = *mut dyn FnMut();
type Call = Coroutine<(), Errand, foreign_t>;

thread_local! {
    /// The way back to Prolog's stack, while a call runs on ours.
    static RUNNING: Cell<*const Yielder<(), Errand>> = const { Cell::new(null()) };
    static IDLE: RefCell<Vec<DefaultStack>> = const { RefCell::new(Vec::new()) };
    /// The calls that wait for an errand. There are several if an errand calls the solver.
    static WAITING: RefCell<Vec<Call>> = const { RefCell::new(Vec::new()) };
}

/// Why a call gave no result.
pub enum Fault {
    NoStack,
    Panic(Box<dyn Any + Send>),
}

fn take_stack() -> Option<DefaultStack> {
    let idle = IDLE.try_with(|idle| idle.borrow_mut().pop());
    (idle.ok().flatten()).or_else(|| DefaultStack::new(STACK_BYTES).ok())
}

fn keep_stack(stack: DefaultStack) {
    _ = IDLE.try_with(|idle| idle.borrow_mut().push(stack));
}

/// Runs a foreign call. Neither `body` nor the caller's frames may own anything.
pub fn on_own_stack(body: impl FnOnce() -> foreign_t + Copy + 'static) -> Result<foreign_t, Fault> {
    let stack = take_stack().ok_or(Fault::NoStack)?;
    drive(Call::with_stack(stack, move |yielder, ()| {
        RUNNING.set(yielder);
        body()
    }))
}

fn drive(mut call: Call) -> Result<foreign_t, Fault> {
    let outer = RUNNING.get();
    loop {
        let step = catch_unwind(AssertUnwindSafe(|| call.resume(())));
        RUNNING.set(outer);
        match step.map_err(Fault::Panic)? {
            CoroutineResult::Yield(errand) => call = run_errand(call, errand),
            CoroutineResult::Return(result) => {
                keep_stack(call.into_stack());
                return Ok(result);
            }
        }
    }
}

/// The thread owns the call meanwhile, unless the thread is already being torn down.
fn run_errand(call: Call, errand: Errand) -> Call {
    let mut kept = ManuallyDrop::new(Some(call));
    _ = WAITING.try_with(|waiting| waiting.borrow_mut().extend(kept.take()));
    // SAFETY: the closure is in a frame of the call, which stays suspended until it has run.
    unsafe { (*errand)() };
    let call = kept.take().or_else(|| WAITING.with_borrow_mut(Vec::pop));
    call.expect("errands end in the reverse order of their start")
}

/// Runs a function of Prolog's that may run Prolog code. `Copy` shows that `errand` owns nothing.
pub fn on_prolog_stack<T: Copy + Default>(errand: impl FnOnce() -> T + Copy) -> T {
    let (yielder, mut result) = (RUNNING.get(), T::default());
    if yielder.is_null() {
        return errand();
    }
    let errand: *mut (dyn FnMut() + '_) = &mut || result = errand();
    // SAFETY: the yielder is that of the running call, and `errand` outlives the suspension.
    unsafe {
        (*yielder).suspend(std::mem::transmute::<*mut (dyn FnMut() + '_), Errand>(
            errand,
        ))
    };
    RUNNING.set(yielder);
    result
}

/// Frees a value that may be nested deeply, in whichever thread collects it. With no stack to be
/// had, a leak is better than a crash.
pub fn drop_on_own_stack<T>(value: T) {
    match take_stack() {
        Some(mut stack) => {
            corosensei::on_stack(&mut stack, || drop(value));
            keep_stack(stack);
        }
        None => std::mem::forget(value),
    }
}
