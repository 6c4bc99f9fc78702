//! Runs a job beside the caller's own work: on an idle core if there is one, and else afterwards.
//! The job gets the same services either way, so it comes to the same result.

use super::params::WORKER_STACK;
use crate::budget::{Budget, Host, Room};
use crate::error::{Error, Result};
use once_cell::sync::Lazy;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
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

/// What `own` finds, or else what `job` does. Once the job has found something that `is_final`, `own`
/// is told to stop. Neither counts the other's work.
pub fn beside<T: Send>(
    own: impl FnOnce(&dyn Fn() -> bool) -> Result<Option<T>>,
    job: &mut (impl FnMut(&Budget) -> Result<Option<T>> + Send),
    is_final: impl Fn(&T) -> bool + Sync,
    room: Option<Room>,
    budget: &Budget,
) -> Result<Option<T>> {
    let (cancelled, settled, core) = (AtomicBool::new(false), AtomicBool::new(false), Core::take());
    let (mut own, (sender, receiver)) = (Some(own), mpsc::channel());
    if let Some(room) = room.filter(|_| core.is_spare) {
        let (cancelled, settled, is_final, job) = (&cancelled, &settled, &is_final, &mut *job);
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
            settled.store(
                matches!(&found, Ok(Some(found)) if is_final(found)),
                Relaxed,
            );
            _ = sender.send(found);
        };
        let found = thread::scope(|scope| {
            let _cancel = Raise(cancelled);
            thread::Builder::new()
                .stack_size(WORKER_STACK)
                .spawn_scoped(scope, work)
                .ok()?;
            Some(match own.take()?(&|| settled.load(Relaxed)) {
                Ok(None) => wait(&receiver, budget),
                found => found,
            })
        });
        if let Some(found) = found {
            return found;
        }
    }
    drop(core);
    match own.map_or(Ok(None), |own| own(&|| false))? {
        None => job(&Budget::new(&Limits(budget), None)),
        found => Ok(found),
    }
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
