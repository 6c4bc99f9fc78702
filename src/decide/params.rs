//! Every tunable of the deciding engine, with its reason. None bears on soundness: a poor value
//! costs time, or turns a verdict into `Unknown`. Work is in the units of [`crate::budget::Budget`].

use std::ops::RangeInclusive;

// The portfolio.

/// A strategy's first turn. Most goals end within it, and so never pay for a second strategy.
pub const FIRST_SHARE: u64 = 600;
/// A later turn adds one part in this many of the strategy's work so far, so that turns are few.
pub const SHARE_GROWTH: u64 = 4;
/// The work after which a search that shows no sign of ending is given up: about half a second.
pub const PATIENCE: u64 = 10_000_000;
/// The longest turn, short enough for every strategy to have several before patience ends.
pub const MAX_SHARE: u64 = PATIENCE / 16;
/// A distant deadline extends patience to one part in this many of the time left. The rest is kept
/// for the other branches of the goal.
pub const DEADLINE_PARTS: u64 = 8;
/// A search may have no end once its instances are this many generations deep.
pub const DEEP_FRONTIER: u32 = 2;
/// Or once it has made this many lemmas of kinds that need never run out.
pub const MANY_SPECULATIONS: u32 = 2;

// The round.

/// While instances keep coming, the costlier checks still get every so-manyth round.
pub const FAIR_ROUNDS: u32 = 4;
/// A search that lasts this many rounds may be stuck on the pigeonhole principle.
pub const CROWDING_ROUND: u32 = 16;

// The SAT solver.

/// A call pauses only after this many conflicts, or a large problem would never get started.
pub const MIN_CONFLICTS: u64 = 50;
/// The fewest learnt clauses that are kept. The solver's own limit follows the size of the first
/// problem, which here is a fraction of the last.
pub const MIN_LEARNT: i32 = 2_000;

// Terms and atoms.

/// Definitions are not stacked higher than this, which bounds every recursion over set operators.
pub const MAX_HEIGHT: u32 = 100;
/// The same for equations between terms, each of which may be deep by itself.
pub const MAX_TERM_DEFINITIONS: u32 = 8;
/// A run of this many consecutive integers in a set is read as an interval, which can be counted.
pub const LONG_RUN: usize = 12;
/// The most runs of one set that are read so, as each interval is another level to count.
pub const MAX_RUNS: usize = 2;
/// Equations between lower structures are split at once. A long list is left to congruence closure,
/// which does not recurse.
pub const MAX_DECOMPOSED: u32 = 8;
/// How deep a set is searched for signs that it is a relation. Nodes are shared, so a full search
/// could take exponential time.
pub const RELATION_DEPTH: u8 = 4;

// Instances.

/// With more memberships than this, every instance waits for a model that needs it.
pub const MAX_EAGER: usize = 50_000;
/// Beyond these for each universal, or a member would take a round for each link of a long chain.
pub const EAGER_PER_UNIVERSAL: usize = 2;
/// A round takes this many instances, and one more for every [`MEMBERSHIPS_PER_INSTANCE`]. Taking
/// all makes products and compositions explode.
pub const MIN_INSTANCES: usize = 64;
/// A round costs time in proportion to the memberships, so its yield has to grow with them.
pub const MEMBERSHIPS_PER_INSTANCE: usize = 4;
/// Prices of enumerating an interval, a product and a composition, to choose the operand that an
/// intersection is enumerated from. Any other operator costs its height.
pub const INTERVAL_COST: u32 = 1_000;
pub const PRODUCT_COST: u32 = 500;
pub const COMPOSITION_COST: u32 = 100;
/// The sets that get extreme members at one step of the frontier. Each adds two witnesses.
pub const MAX_NEW_EXTREMES: usize = 4;
/// The most members of a set whose subsets are all named.
pub const MAX_POWER: usize = 8;
/// The most properties that an induction along one path is tried with, as each takes two witnesses.
pub const MAX_PROPERTIES: usize = 4;
/// The most points that are given an end which their paths lead to.
pub const MAX_PATH_ENDS: usize = 6;
/// A search that has intervals and quantifiers gets a strategy without counting after so many rounds.
pub const SHIFTING_ROUND: u32 = 4;
/// Where that strategy applies, the others seldom find the proof, and the tactics find the models.
pub const SHIFTING_SHARES: u64 = 5;
/// An integer is shifted only if it is no more than this many generations old.
pub const MAX_SHIFTED: u32 = 4;

// Guesses.

/// A guess names no more candidates than this, since each takes an equation for each witness.
pub const MAX_CANDIDATES: usize = 48;
/// The range of a guessed factor doubles with each refuted assumption, up to this many times.
pub const MAX_DOUBLINGS: usize = 5;
/// How deep a member is rebuilt from the oldest terms, which is enough for pairs of pairs.
pub const OLDEST_FORM_DEPTH: u8 = 3;

// Arithmetic.

/// A new bound is compared with only so many others on its form. The arithmetic solver sees them all.
pub const MAX_RELATED_BOUNDS: usize = 256;
/// The largest power that is multiplied out, as each factor is a product to refine.
pub const MAX_EXPONENT: i64 = 8;
/// Sums with more products of terms than this are multiplied as two unknowns instead.
pub const MAX_PRODUCTS: usize = 256;
/// A monomial this long counts as one factor, or repeated squaring would double its length.
pub const MAX_FACTORS: usize = 16;
/// Refinement stops following a product whose factors have grown this many bits long.
pub const MAX_PRODUCT_BITS: usize = 4_096;
/// So many wrong products of sizes are refined before the sizes are counted.
pub const EARLY_PRODUCTS: u32 = 8;
/// The most pairs of products that are compared by a common factor.
pub const MAX_COMPARED_PRODUCTS: usize = 32;
/// The largest divisor for which the remainders of a product are tabled.
pub const MAX_MODULUS: u8 = 8;
/// The most cells of the simplex tableau, which is dense, and made in one piece.
pub const MAX_TABLEAU: usize = 30_000_000;
/// The most sums that are compared, which takes a witness for each two.
pub const MAX_RELATED_SUMS: usize = 8;

// Counting.

/// The most tests in a diagram of the first strategy, which keeps its tableau within reach.
pub const DIAGRAM_ROOM: usize = 200_000;
/// The same for the others. A side strategy must not hold up the rest with one long round.
pub const SIDE_DIAGRAM_ROOM: usize = 10_000;
/// An arc is a variable of the tableau, and so as dear as this many tests.
pub const TESTS_PER_ARC: usize = 10;
/// The most sets in a diagram, whose operations recurse once for each.
pub const MAX_LEVELS: usize = 4_000;
/// Paths are kept apart until there are this many, since each junction costs an equation.
pub const MAX_OPEN_PATHS: usize = 12;
/// With more named members than this, a lemma for each number of them is too many, so a conflict is
/// tried against single ones.
pub const FEW_NAMED: usize = 4;
/// The most single members that are tried, as each takes a new diagram.
pub const MAX_TRIED: usize = 12;
/// The least room of a set whose crowding is limited. The SAT solver fills a smaller one by itself.
pub const MIN_CROWDED_ROOM: usize = 3;
/// The most unknowns in one set whose crowding is limited, which takes an atom for each two.
pub const MAX_CROWD: usize = 128;
/// There can be exponentially many regions, so only this many are asked for a member.
pub const MAX_PROBES: usize = 24;
/// The most pairs of sized sets that are tested for inclusion, which takes a witness each.
pub const MAX_SUSPECTED: usize = 100;
/// Naming this many members counts as a generation, so that naming without end looks open-ended.
pub const NAMES_PER_GENERATION: usize = 8;
/// How many members of a ground interval are named in one round: all would be wasted on a conflict
/// that the first few show.
pub const INTERVAL_BATCH: usize = 512;
/// The size of a power set is exact for sets of up to this many members. No larger one can be written out.
pub const MAX_POWERSET_BASE: u32 = 24;

// Witnesses.

/// A witness with more anonymous members than this is not written out just to be evaluated. Its
/// counts have been checked exactly, and nothing else reads those members.
pub const MAX_EVALUATED: usize = 2_000;
/// The most members that the evaluation of a witness writes an interval or a product out with. The
/// search could not have named more.
pub const MAX_WRITTEN: usize = 1_000_000;
/// How many copies an inflated witness may have. Fewer members are named as usual, and more would
/// take too long to write out for a guess.
pub const COPIES: RangeInclusive<usize> = 3..=2_000_000;
/// How deep a member is searched for constants to copy. Shared nodes make a full search exponential.
pub const COPY_DEPTH: usize = 8;
