//! Every tunable of the tactics, with its reason. None bears on soundness. Work is in the units of
//! [`crate::budget::Budget`], of which a millisecond has about 20,000.

/// The engines have a goal to themselves for this long, which is more than nearly all take.
pub const LASTING: u64 = 120_000;
/// While the finite engine has all of a goal, that is asked again after so much work.
pub const MAX_ROUND: u64 = 4_000_000;
/// The tactics are several, so they get this many times the work that the deciding engine does.
pub const PATIENCE_FACTOR: u64 = 2;
/// A shorter round is not worth starting a thread for.
pub const THREADED_ROUND: u64 = 120_000;
/// As much as the caller's own thread has, for the deepest term.
pub const WORKER_STACK: usize = 64 << 20;

/// The numbers of values that a solution is sought among, in turn.
pub const SCOPES: [usize; 16] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256];
/// Refuting a scope can take far longer than finding a solution in the next, so several share a turn.
pub const OPEN_SCOPES: u64 = 3;

/// A goal with fewer conjuncts is not sliced.
pub const MIN_SLICED: usize = 12;
/// The first limit on the work for one slice, and for the values of a few more variables.
pub const SLICE_WORK: u64 = 100_000;
pub const EXTENSION_WORK: u64 = 20_000;
/// The scopes that tell which conjuncts of a slice matter, how many are tried at a time, and the work that one may take.
pub const CORE_SCOPES: [usize; 5] = [2, 3, 4, 6, 8];
pub const CORE_ATTEMPTS: usize = 3;
pub const CORE_WORK: u64 = 1_000_000;

/// The most memberships that are tried as the start of an induction.
pub const MAX_INDUCTIONS: usize = 4;
