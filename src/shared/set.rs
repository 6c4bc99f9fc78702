//! A ground set as persistent B-trees: a copy costs nothing, and a change copies one path.

use super::pairs::Pairs;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::term::{MAX_DEPTH, MAX_MEMBERS, Term, Var};
use imbl::OrdSet;
use std::borrow::Cow;
use std::ops::Bound::{Excluded, Unbounded};

/// Sorts before every value.
const LEAST: Term = Term::Var(Var(0));

/// A recursion that takes off the least member keeps every set on its way alive. Up to this many
/// such members are only counted, so that most of those sets have no path of their own.
const MOST_SKIPPED: usize = 32;

#[derive(Clone, Default)]
struct Trees {
    pairs: Pairs,
    others: OrdSet<Term>,
    /// How many of `others` are no integers.
    non_integers: usize,
}

#[derive(Clone, Default)]
pub struct SharedSet {
    trees: Trees,
    /// So many of the least terms in the trees are no members.
    skipped: usize,
}

fn boxed((key, image): (&Term, &Term)) -> Term {
    Term::pair(key.clone(), image.clone())
}

/// Two ascending sequences as one.
fn merged(
    left: impl Iterator<Item = Term>,
    right: impl Iterator<Item = Term>,
) -> impl Iterator<Item = Term> {
    let (mut left, mut right) = (left.peekable(), right.peekable());
    std::iter::from_fn(move || match (left.peek(), right.peek()) {
        (Some(a), Some(b)) if a > b => right.next(),
        (Some(_), _) => left.next(),
        (None, _) => right.next(),
    })
}

impl Trees {
    fn iter(&self) -> impl Iterator<Item = Term> {
        merged(self.others.iter().cloned(), self.pairs.iter().map(boxed))
    }

    fn insert(&mut self, member: &Term) {
        if let Some([key, image]) = member.as_pair() {
            self.pairs.insert(key, image);
        } else if self.others.insert(member.clone()).is_none() {
            self.non_integers += usize::from(!member.is_integer());
        }
    }

    fn remove(&mut self, member: &Term) {
        if let Some([key, image]) = member.as_pair() {
            self.pairs.remove(key, image);
        } else if self.others.remove(member).is_some() {
            self.non_integers -= usize::from(!member.is_integer());
        }
    }
}

impl SharedSet {
    /// `set` must be a value.
    pub fn of(set: &Term, budget: &Budget) -> Result<SharedSet> {
        if matches!(set, Term::Set(set) if set.depth() > MAX_DEPTH) {
            return Err(Error::TooDeep);
        }
        let mut shared = SharedSet::default();
        for member in set.elements() {
            shared.insert(member, budget)?;
        }
        Ok(shared)
    }

    pub fn to_term(&self, budget: &Budget) -> Result<Term> {
        let mut members = Vec::with_capacity(self.len());
        for member in self.iter() {
            budget.spend(1)?;
            members.push(member);
        }
        Ok(Term::sorted_set(members))
    }

    pub fn len(&self) -> usize {
        self.trees.pairs.len() + self.trees.others.len() - self.skipped
    }

    /// The members, in order.
    pub fn iter(&self) -> impl Iterator<Item = Term> {
        self.trees.iter().skip(self.skipped)
    }

    pub fn least(&self) -> Option<Term> {
        match &self.trees {
            Trees { pairs, others, .. } if pairs.len() == 0 => {
                others.iter().nth(self.skipped).cloned()
            }
            Trees { pairs, others, .. } if others.is_empty() => {
                pairs.iter().nth(self.skipped).map(boxed)
            }
            _ => self.iter().next(),
        }
    }

    /// The least member above `member`.
    pub fn after(&self, member: &Term) -> Option<Term> {
        let Trees { pairs, others, .. } = &self.trees;
        let other = others
            .range::<_, Term>((Excluded(member), Unbounded))
            .next()
            .cloned();
        // A list that is no pair may lie among the pairs.
        let (key, image) = match member {
            Term::List(items) => {
                let item = |at: usize| items.get(at).cloned().unwrap_or(LEAST);
                (item(0), item(1))
            }
            _ if *member < Term::list([]) => (LEAST, LEAST),
            _ => return other,
        };
        other.into_iter().chain(pairs.after(&key, &image)).min()
    }

    /// Whether the two are known to be equal without a look at their members.
    pub fn is_copy_of(&self, other: &SharedSet) -> bool {
        let (a, b) = (&self.trees, &other.trees);
        self.skipped == other.skipped && a.pairs.is_copy_of(&b.pairs) && a.others.ptr_eq(&b.others)
    }

    pub fn contains(&self, term: &Term) -> bool {
        let in_trees = match term.as_pair() {
            Some([key, image]) => self.trees.pairs.contains(key, image),
            None => self.trees.others.contains(term),
        };
        in_trees && (self.skipped == 0 || self.least().is_some_and(|least| least <= *term))
    }

    /// The second components of the pairs that start with `key`, in order.
    pub fn images(&self, key: &Term) -> Vec<Term> {
        self.exact().pairs.images(key)
    }

    pub fn is_relation(&self) -> bool {
        self.trees.others.is_empty() || self.exact().others.is_empty()
    }

    pub fn is_function(&self) -> bool {
        self.is_relation() && (self.trees.pairs.is_function() || self.exact().pairs.is_function())
    }

    /// The least and the greatest member of a set of integers.
    pub fn integer_limits(&self) -> Option<(Term, Term)> {
        let trees = self.exact();
        let limits = trees.others.get_min().zip(trees.others.get_max());
        let (least, greatest) = limits.filter(|_| trees.non_integers + trees.pairs.len() == 0)?;
        Some((least.clone(), greatest.clone()))
    }

    pub fn insert(&mut self, member: &Term, budget: &Budget) -> Result<()> {
        self.change(|trees| trees.insert(member), budget)
    }

    pub fn remove(&mut self, member: &Term, budget: &Budget) -> Result<()> {
        self.change(|trees| trees.remove(member), budget)
    }

    /// Removes the pairs that start with `key`.
    pub fn remove_key(&mut self, key: &Term, budget: &Budget) -> Result<()> {
        self.change(|trees| trees.pairs.remove_key(key), budget)
    }

    /// Makes `image` the only one of `key`.
    pub fn replace(&mut self, key: &Term, image: &Term, budget: &Budget) -> Result<()> {
        self.change(|trees| trees.pairs.replace(key, image), budget)
    }

    fn change(&mut self, change: impl FnOnce(&mut Trees), budget: &Budget) -> Result<()> {
        budget.spend(4)?;
        self.drop_skipped();
        change(&mut self.trees);
        if self.len() > MAX_MEMBERS {
            return Err(Error::TooLarge);
        }
        Ok(())
    }

    pub fn remove_least(&mut self) {
        self.skipped += self.len().min(1);
        if self.skipped == MOST_SKIPPED {
            self.drop_skipped();
        }
    }

    fn drop_skipped(&mut self) {
        if self.skipped > 0 {
            self.trees = self.exact().into_owned();
            self.skipped = 0;
        }
    }

    /// Trees that hold only the members.
    fn exact(&self) -> Cow<'_, Trees> {
        let mut trees = Cow::Borrowed(&self.trees);
        if self.skipped > 0 {
            for term in self.trees.iter().take(self.skipped) {
                trees.to_mut().remove(&term);
            }
        }
        trees
    }
}
