//! Everything that ends a call without a verdict.

use crate::term::Term;
use smol_str::SmolStr;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug)]
pub enum Error {
    /// The deadline passed.
    TimeOut,
    /// The host has an exception of its own to raise: a signal, a stack overflow, an evaluation error.
    Host,
    /// The search holds more memory than the host allows.
    Memory,
    /// A term is nested deeper than [`crate::term::MAX_DEPTH`].
    TooDeep,
    /// A result has more members than [`crate::term::MAX_MEMBERS`].
    TooLarge,
    /// An integer has more bits than [`crate::term::MAX_BITS`].
    TooLong,
    /// Values were asked for, and none could be found or ruled out.
    Undecided,
    /// A post beside a part of its group has several choices to make, and should see all of it first.
    Shortsighted,
    Cyclic,
    ZeroDivisor,
    Instantiation,
    Type {
        expected: &'static str,
        culprit: Box<Term>,
    },
    /// The goal calls something that is no constraint, so the front end has to run it.
    NotConstraint {
        name: SmolStr,
        arity: usize,
    },
    /// A negated predicate has a local variable that its arguments neither determine nor bound.
    Negation {
        predicate: Box<Term>,
        variable: SmolStr,
    },
}

impl Error {
    pub fn not_constraint(name: &str, args: &[Term]) -> Self {
        let (name, arity) = (name.into(), args.len());
        Error::NotConstraint { name, arity }
    }

    pub fn expected(expected: &'static str, culprit: &Term) -> Self {
        let culprit = Box::new(culprit.clone());
        Error::Type { expected, culprit }
    }
}
