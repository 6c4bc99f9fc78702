//! The vocabulary of terms.

use smallvec::SmallVec;

/// A term of the [`super::graph::Graph`]. Its arguments are older, and so less, than it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node(pub u32);

impl Node {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub type Nodes = SmallVec<[Node; 2]>;

/// Lists of one and two items have constructors of their own, so that a pair is one node.
/// The tail of a `Cons` is therefore never `[]` or a `Single`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    Pair,
    Single,
    Cons,
    /// An index into the graph's functors.
    Functor(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Set,
    Int,
    Atom,
    Str,
    /// A float, or `[]`.
    Other,
    Built(Constructor),
}

impl Kind {
    pub const PAIR: Kind = Kind::Built(Constructor::Pair);
}

/// A component of a pair: 0 or 1.
pub type Side = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SetOp {
    /// Its arguments are its elements.
    Extensional,
    Union,
    Inter,
    Diff,
    Product,
    Interval,
    /// The domain or the range.
    Project(Side),
    /// All pairs with that component in the argument. It is infinite, so it is only ever the
    /// second argument of `Inter` and `Diff`.
    Cylinder(Side),
    Inverse,
    Identity,
    Compose,
    /// The transitive closure.
    Closure,
    /// The set of subsets.
    Power,
}

/// Integer functions that linear arithmetic sees as unknowns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntOp {
    Size,
    /// Of the natural numbers in a set.
    Sum,
    Times,
    /// Rounded down.
    Quotient,
    Max,
}
