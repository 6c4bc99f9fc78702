//! Terms: Prolog's, with sets, products and intervals as forms of their own.
//!
//! A term is a *value* when it holds no variable, product or interval. Values are canonical:
//! two denote the same thing exactly when they are `==`.

mod display;
mod order;
mod prefetch;
mod set;
mod walk;

pub use prefetch::{BATCH, warm, warmed};
pub use set::Set;
pub use walk::Lookup;

use dashu_int::IBig;
use smallvec::SmallVec;
use smol_str::SmolStr;
use std::sync::Arc;

/// The deepest nesting accepted. It keeps every recursive walk well inside a thread's stack.
pub const MAX_DEPTH: usize = 2_000;
/// The most members a set is ever written out with.
pub const MAX_MEMBERS: usize = 10_000_000;
/// The longest integer accepted, as one operation on it cannot be interrupted.
pub const MAX_BITS: usize = 1 << 21;
/// Intervals and products up to this size are written out wherever that simplifies a term.
pub const SMALL_SET: usize = 10_000;

pub const CONS: &str = "[|]";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Hands out variables: it holds the number of the next one.
#[derive(Clone, Copy, Debug, Default)]
pub struct VarSupply(pub u32);

impl VarSupply {
    pub fn var(&mut self) -> Var {
        self.0 += 1;
        Var(self.0 - 1)
    }

    pub fn term(&mut self) -> Term {
        Term::Var(self.var())
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    Var(Var),
    Int(i64),
    /// An integer outside the range of `Int`.
    Big(Arc<IBig>),
    /// The bits of an `f64`: floats are the same term only when their bits are.
    Float(u64),
    Atom(SmolStr),
    Str(SmolStr),
    /// A proper list. Any other list is a chain of [`CONS`] compounds.
    List(Arc<[Term]>),
    Compound(Arc<Compound>),
    Set(Arc<Set>),
    Product(Arc<[Term; 2]>),
    Interval(Arc<[Term; 2]>),
}

#[derive(PartialEq, Eq, Hash)]
pub struct Compound {
    pub name: SmolStr,
    pub args: Args,
}

pub type Args = SmallVec<[Term; 3]>;

impl Term {
    pub fn atom(name: &str) -> Term {
        Term::Atom(name.into())
    }

    pub fn integer(value: IBig) -> Term {
        match i64::try_from(&value) {
            Ok(small) => Term::Int(small),
            Err(_) => Term::Big(Arc::new(value)),
        }
    }

    pub fn pair(first: Term, second: Term) -> Term {
        Term::List(Arc::new([first.written_out(), second.written_out()]))
    }

    pub fn list(items: impl IntoIterator<Item = Term>) -> Term {
        Term::List(items.into_iter().map(Term::written_out).collect())
    }

    /// The term that Prolog writes `name(args)`, which may be a product, an interval, a list or a set.
    pub fn app(name: &str, args: impl IntoIterator<Item = Term>) -> Term {
        let args: Args = args.into_iter().collect();
        match (name, args.as_slice()) {
            ("cp", [a, b]) => Term::Product(Arc::new([a.clone(), b.clone()])),
            ("int", [low, high]) => Term::Interval(Arc::new([low.clone(), high.clone()])),
            ("with", [rest, element]) => Term::set_with(vec![element.clone()], rest.clone()),
            (CONS, [head, Term::List(rest)]) => {
                Term::list(std::iter::once(head).chain(rest.iter()).cloned())
            }
            _ => Term::Compound(Arc::new(Compound {
                name: name.into(),
                args,
            })),
        }
    }

    pub fn as_var(&self) -> Option<Var> {
        match self {
            Term::Var(var) => Some(*var),
            _ => None,
        }
    }

    pub fn is_var(&self) -> bool {
        matches!(self, Term::Var(_))
    }

    pub fn as_integer(&self) -> Option<IBig> {
        match self {
            Term::Int(small) => Some(IBig::from(*small)),
            Term::Big(big) => Some(IBig::clone(big)),
            _ => None,
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Term::Int(_) | Term::Big(_))
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Term::Int(_) | Term::Big(_) | Term::Float(_))
    }

    #[inline]
    pub fn as_pair(&self) -> Option<&[Term; 2]> {
        match self {
            Term::List(items) => items.as_ref().try_into().ok(),
            _ => None,
        }
    }

    /// The name and arguments of an atom or a compound.
    pub fn as_callable(&self) -> Option<(&str, &[Term])> {
        match self {
            Term::Atom(name) => Some((name, &[])),
            Term::Compound(compound) => Some((&compound.name, &compound.args)),
            _ => None,
        }
    }

    /// The head and tail of a list, proper or not.
    pub fn as_cons(&self) -> Option<(Term, Term)> {
        match self {
            Term::List(items) => {
                let (head, rest) = items.split_first()?;
                Some((head.clone(), Term::List(rest.into())))
            }
            _ => match self.as_callable()? {
                (CONS, [head, tail]) => Some((head.clone(), tail.clone())),
                _ => None,
            },
        }
    }

    /// Whether this is written as a set. A variable is not.
    pub fn is_set_term(&self) -> bool {
        matches!(self, Term::Set(_) | Term::Product(_) | Term::Interval(_))
    }

    /// The direct subterms, apart from a set's tail.
    #[inline]
    pub fn parts(&self) -> &[Term] {
        match self {
            Term::List(items) => items,
            Term::Compound(compound) => &compound.args,
            Term::Set(set) => set.elements(),
            Term::Product(two) | Term::Interval(two) => two.as_slice(),
            _ => &[],
        }
    }

    pub fn is_value(&self) -> bool {
        match self {
            Term::Var(_) | Term::Product(_) | Term::Interval(_) => false,
            Term::Set(set) => set.is_value(),
            _ => self.parts().iter().all(Term::is_value),
        }
    }

    /// A term of the same form as this list, compound, product or interval, over other parts.
    pub fn with_parts(&self, parts: impl IntoIterator<Item = Term>) -> Term {
        let parts = parts.into_iter();
        match self {
            Term::List(_) => Term::list(parts),
            Term::Compound(compound) => Term::app(&compound.name, parts.map(Term::written_out)),
            Term::Product(_) => Term::app("cp", parts),
            Term::Interval(_) => Term::app("int", parts),
            _ => self.clone(),
        }
    }
}

impl From<Var> for Term {
    fn from(var: Var) -> Term {
        Term::Var(var)
    }
}

impl From<usize> for Term {
    fn from(count: usize) -> Term {
        Term::integer(count.into())
    }
}
