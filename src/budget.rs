//! What a search may spend, and the services it borrows from its caller.

use crate::error::{Error, Result};
use crate::term::Term;
use once_cell::unsync::OnceCell;
use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The program that embeds the solver. The defaults suit a caller with no Prolog behind it.
pub trait Host {
    /// Gives the host a chance to stop the search, for a signal or for want of memory.
    fn poll(&self) -> Result<()> {
        Ok(())
    }

    /// The value of a ground expression that goes beyond integers.
    fn evaluate(&self, expression: &Term) -> Result<Term> {
        Err(Error::expected("integer_expression", expression))
    }

    /// The same, without raising an error of evaluation.
    fn attempt(&self, _expression: &Term) -> Result<Attempt> {
        Ok(Attempt::Unknown)
    }

    /// The memory that another thread may take for this search, if it may have one.
    fn room(&self) -> Option<Room> {
        None
    }

    /// Reports that the named rule rewrote `before` to `after`.
    fn trace(&self, _rule: &str, _before: &Term, _after: &Term) -> Result<()> {
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub struct Room {
    pub bytes: isize,
    /// What the calling thread has allocated and not freed.
    pub balance: fn() -> isize,
}

/// What the host makes of an expression.
pub enum Attempt {
    Value(Term),
    /// It has none, like the root of a negative number.
    Undefined,
    /// It has one that is no term of ours, or the host cannot tell.
    Unknown,
}

/// A host that offers nothing.
pub struct Standalone;

impl Host for Standalone {}

/// Every loop that input can make long reports its work here. A unit is roughly 50 ns.
pub struct Budget<'h> {
    pub host: &'h dyn Host,
    deadline: Option<Instant>,
    spent: Cell<u64>,
    next_poll: Cell<u64>,
    /// Kept, because a host with an exception pending must not be polled again.
    stopped: OnceCell<Error>,
    /// Raised by another thread that has made this work needless.
    overtaken: RefCell<Option<Arc<AtomicBool>>>,
}

const POLL_INTERVAL: u64 = 2_000;

impl<'h> Budget<'h> {
    pub fn new(host: &'h dyn Host, timeout: Option<Duration>) -> Self {
        Budget {
            host,
            deadline: timeout.and_then(|limit| Instant::now().checked_add(limit)),
            spent: Cell::new(0),
            next_poll: Cell::new(POLL_INTERVAL),
            stopped: OnceCell::new(),
            overtaken: RefCell::new(None),
        }
    }

    #[inline]
    pub fn spend(&self, units: usize) -> Result<()> {
        let spent = self.spent.get() + units as u64;
        self.spent.set(spent);
        if spent < self.next_poll.get() {
            return Ok(());
        }
        self.poll()
    }

    /// Tells the host of a rule. If that raises an error, the next unit of work reports it.
    pub fn trace(&self, rule: &str, before: &Term, after: &Term) {
        if self.stopped.get().is_none()
            && let Err(error) = self.host.trace(rule, before, after)
        {
            self.stopped.get_or_init(|| error);
            self.next_poll.set(0);
        }
    }

    /// Runs `work`, for which time is out as soon as the flag is raised.
    pub fn until<T>(&self, flag: Arc<AtomicBool>, work: impl FnOnce() -> T) -> T {
        let outer = self.overtaken.replace(Some(flag));
        let result = work();
        self.overtaken.replace(outer);
        result
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Roughly how many units are left before the deadline, if there is one.
    pub fn remaining(&self) -> Option<u64> {
        let left = self.deadline?.saturating_duration_since(Instant::now());
        Some(left.as_micros() as u64 * 20)
    }

    /// Looks at the clock and asks the host, now.
    #[cold]
    pub fn poll(&self) -> Result<()> {
        if let Some(error) = self.stopped.get() {
            return Err(error.clone());
        }
        if (self.overtaken.borrow().as_ref()).is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Error::TimeOut);
        }
        let outcome = match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Error::TimeOut),
            _ => self.host.poll(),
        };
        match outcome {
            Ok(()) => {
                self.next_poll.set(self.spent.get() + POLL_INTERVAL);
                Ok(())
            }
            Err(error) => Err(self.stopped.get_or_init(|| error).clone()),
        }
    }
}
