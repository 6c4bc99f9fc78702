//! Every tunable of the finite engine, with its reason. None bears on soundness. Work is in the units
//! of [`crate::budget::Budget`], of which a millisecond has about 20,000.

// Taking turns with the deciding engine.

/// The deciding engine goes first, for so much work, on a goal with so few constraints and listed members.
/// It settles most of those in less time than finding their bounds would add.
pub const SMALL_GOAL: usize = 120;
pub const SMALL_WORK: u64 = 10_000;
/// The work that a wholly bounded goal gets before the deciding engine has another turn.
pub const HEAD_START: u64 = 2_000_000;
/// The engine that suits the goal gets this many times the work of the other. The deciding engine
/// keeps a share of a bounded goal because it counts where clause learning would enumerate.
pub const FAVOUR: u64 = 8;
/// So many literals are encoded at once. For more, the deciding engine first gets as long as that takes.
pub const FEW_LITERALS: u64 = 50_000;
/// The work of making one literal and a few clauses on it.
pub const LITERAL_WORK: u64 = 8;
/// The work that a first attempt at encoding may take, and how each later one grows.
pub const FIRST_ALLOWANCE: u64 = 4_000_000;
pub const ALLOWANCE_GROWTH: u64 = 8;
/// The work for each conjunct that building a solution in one pass may take, for a goal that is not
/// small. It allows for sets that grow by a member at each of some thousand steps.
pub const CONSTRUCTING_WORK: u64 = 5_000;
/// The shortest turn of the SAT solver.
pub const MIN_TURN: u64 = 20_000;
/// Finding the sets that have one value may take this, beside the work of the first solution.
pub const FORCING_WORK: u64 = 100_000;
/// With more sets it gets less of the latter, as a design with many has many solutions.
pub const FEW_SETS: usize = 16;
/// The work for which an answer is sought in order, before any will do.
pub const ORDERED_WORK: u64 = 60_000;

// Optimising.

/// The work of one search for a better solution. After that, the best one's neighbours get a turn.
pub const IMPROVING_WORK: u64 = 200_000;
/// The work of a search among neighbours, and the share of the solution that the first sets free.
pub const NEIGHBOUR_WORK: u64 = 20_000;
pub const FIRST_FREED: f64 = 0.2;
pub const FREEING_FACTOR: f64 = 1.15;

// Bounds.

/// Rounds that only tighten limits. `X < Y & Y < X` would go on for as long as its ranges are wide.
pub const REFINING_ROUNDS: usize = 3;
/// The passes over an existential, and the nesting up to which it gets more than one.
pub const NESTED_ROUNDS: usize = 2;
/// A cyclic goal would nest its bounds without end.
pub const MAX_BOUND_DEPTH: usize = 8;
/// Two bounds of different kinds are united by listing their values if each has no more.
pub const MAX_UNITED: u64 = 4_096;

// Scopes.

/// Encoding a scope may take this many times the work of searching it, as it cannot be resumed.
pub const ENCODING_SHARE: u64 = 6;
/// Values are nested no deeper than this, as a class may hold sets of its own values.
pub const MAX_SHAPE_DEPTH: usize = 5;
/// A part of a value keeps the bound that the goal gives it, if that has no more values.
pub const MAX_IMPLIED: u64 = 1_000;
/// A set of unknowns may need a name for each, whatever the scope, up to this many.
pub const MAX_LISTED_NAMES: usize = 32;
/// A set whose members hold sets is a table if they have no more values, and else a few unknowns.
pub const MAX_TABLED_MEMBERS: u64 = 2_048;
/// The most values that the members of a set of sets choose from.
pub const MAX_SCOPED_SETS: u64 = 6;

// Encoding.

/// No one set or table has more literals. At about 250 bytes each, a few such fit in memory.
pub const MAX_LITERALS: u64 = 1 << 21;
/// No one value is taken apart into more cases.
pub const MAX_VALUES: u64 = 1 << 17;
/// An integer with fewer values has a literal for each bound, so that propagation is exact.
pub const MAX_LADDER: i64 = 2_048;
/// A wider one has digits of this radix, after a leading one that is fine enough to prune.
pub const RADIX: i64 = 16;
pub const MAX_LEADING_DIGIT: i64 = 256;
/// Integers with at most so many values are compared value by value, and wider ones by their bounds.
pub const MAX_COMPARED: u64 = 512;
/// An equation of two or three terms is also stated value by value, up to so many combinations.
pub const MAX_TABLED_SUM: u64 = 512;
/// A function that has a linear form is a table up to so many cells.
pub const MAX_TABLE: u64 = 4_096;
/// A longer clause that finds an operand from a result would seldom propagate.
pub const MAX_SUPPORTED: usize = 4;
/// An existential goes through so many candidates, so many deep. Otherwise the search chooses.
pub const MAX_EXPANDED: usize = 1_024;
pub const MAX_EXPANSIONS: usize = 2;
/// A leftover with floats is taken apart at so many disjunctions, one within the other.
pub const MAX_SPLITS: usize = 4;

// The SAT solver. These follow Glucose and CaDiCaL.

/// A witness that has led to so many conflicts is no longer followed.
pub const GUIDED_CONFLICTS: u32 = 10;
/// A learnt clause with literals of so few levels is never forgotten.
pub const KEPT_GLUE: u32 = 2;
pub const MINIMISING_DEPTH: usize = 100;
/// The conflicts before half the learnt clauses are forgotten, and what each later time adds.
pub const FIRST_FORGETTING: u64 = 1_500;
pub const FORGETTING_STEP: u64 = 200;
/// The conflicts in each of the first two modes.
pub const FIRST_MODE: u64 = 1_000;
/// The focused mode restarts when recent clauses have this much more glue than is usual.
pub const RESTART_MARGIN: f64 = 1.1;
/// The stable mode restarts after multiples of this many conflicts.
pub const STABLE_UNIT: u64 = 256;
pub const FOCUSED_DECAY: f64 = 0.92;
pub const STABLE_DECAY: f64 = 0.95;
