//! Runs a job beside the caller's own work, if a core is idle. The job gets the same services on the
//! caller's thread, so it comes to the same result either way.

use super::params::WORKER_STACK;
use crate::budget::{Budget, Host, Room};
use crate::error::{Error, Result};
use once_cell::sync::Lazy;
use std::sync::Arc;
use std::sync::atomic::{
    AtomicBool, AtomicUsize,
    Ordering::{Acquire, Relaxed, Release},
};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

static CORES: Lazy<usize> = Lazy::new(|| thread::available_parallelism().map_or(1, usize::from));
/// The threads that work on a goal that lasts.
static BUSY: AtomicUsize = AtomicUsize::new(0);

/// Counts its thread as busy.
pub struct Core {
    is_spare: bool,
}

impl Core {
    pub fn take() -> Core {
        Core {
            is_spare: BUSY.fetch_add(1, Relaxed) < *CORES,
        }
    }
}

impl Drop for Core {
    fn drop(&mut self) {
        BUSY.fetch_sub(1, Relaxed);
    }
}

struct Worker<'w> {
    cancelled: &'w AtomicBool,
    room: Room,
    baseline: isize,
}

impl Host for Worker<'_> {
    fn poll(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) {
            Err(Error::TimeOut)
        } else if (self.room.balance)().wrapping_sub(self.baseline) > self.room.bytes {
            Err(Error::Memory)
        } else {
            Ok(())
        }
    }
}

/// The caller's limits, without its arithmetic.
struct Limits<'l>(&'l Budget<'l>);

impl Host for Limits<'_> {
    fn poll(&self) -> Result<()> {
        self.0.poll()
    }
}

/// Sets a flag however its scope is left, since leaving waits for the worker.
struct Raise<'r>(&'r AtomicBool);

impl Drop for Raise<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

/// Runs a job on the caller's thread, which does not count its work.
pub fn in_turn<T>(job: impl FnOnce(&Budget) -> T, budget: &Budget) -> T {
    job(&Budget::new(&Limits(budget), None))
}

/// What `own` or `job` finds first. `None`, with neither run, if there is no thread for the job.
pub fn race<T: Send>(
    own: impl FnOnce() -> Result<Option<T>>,
    job: impl FnOnce(&Budget) -> Result<Option<T>> + Send,
    budget: &Budget,
) -> Option<Result<Option<T>>> {
    let core = Core::take();
    let room = budget.host.room().filter(|_| core.is_spare)?;
    let (cancelled, has_found) = (&AtomicBool::new(false), Arc::new(AtomicBool::new(false)));
    let ((sender, receiver), flag) = (mpsc::channel(), has_found.clone());
    let work = move || {
        let baseline = (room.balance)();
        let found = job(&Budget::new(
            &Worker {
                cancelled,
                room,
                baseline,
            },
            None,
        ));
        let is_found = matches!(found, Ok(Some(_)));
        _ = sender.send(found);
        flag.store(is_found, Release);
    };
    thread::scope(|scope| {
        let _cancel = Raise(cancelled);
        thread::Builder::new()
            .stack_size(WORKER_STACK)
            .spawn_scoped(scope, work)
            .ok()?;
        Some(match budget.until(has_found.clone(), own) {
            Err(Error::TimeOut) if has_found.load(Acquire) => wait(&receiver, budget),
            Ok(None) => wait(&receiver, budget),
            found => found,
        })
    })
}

fn wait<T>(receiver: &mpsc::Receiver<Result<Option<T>>>, budget: &Budget) -> Result<Option<T>> {
    loop {
        match receiver.recv_timeout(Duration::from_millis(1)) {
            Ok(found) => return found,
            Err(RecvTimeoutError::Timeout) => budget.poll()?,
            // It has panicked, which leaving the scope passes on.
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
        }
    }
}
