//! The pairs of a shared set, by their first component, so that one search finds all images of a key.

use crate::term::Term;
use imbl::ordmap::Entry;
use imbl::{OrdMap, OrdSet};
use std::ops::Bound::{Excluded, Unbounded};

#[derive(Clone)]
enum Images {
    One(Term),
    /// Two or more. Boxed, so that the rows of a function stay small.
    Many(Box<OrdSet<Term>>),
}

#[derive(Clone, Default)]
pub struct Pairs {
    rows: OrdMap<Term, Images>,
    len: usize,
}

impl Images {
    fn iter(&self) -> impl Iterator<Item = &Term> {
        let (one, many) = match self {
            Images::One(image) => (Some(image), None),
            Images::Many(images) => (None, Some(images.iter())),
        };
        one.into_iter().chain(many.into_iter().flatten())
    }

    fn len(&self) -> usize {
        match self {
            Images::One(_) => 1,
            Images::Many(images) => images.len(),
        }
    }

    fn contains(&self, image: &Term) -> bool {
        match self {
            Images::One(only) => only == image,
            Images::Many(images) => images.contains(image),
        }
    }

    fn after(&self, image: &Term) -> Option<&Term> {
        match self {
            Images::One(only) => Some(only).filter(|only| *only > image),
            Images::Many(images) => images.range::<_, Term>((Excluded(image), Unbounded)).next(),
        }
    }

    /// Tells whether it is new.
    fn insert(&mut self, image: &Term) -> bool {
        match self {
            Images::One(only) if only == image => return false,
            Images::One(only) => {
                *self = Images::Many(Box::new(OrdSet::from_iter([only.clone(), image.clone()])));
            }
            Images::Many(images) => return images.insert(image.clone()).is_none(),
        }
        true
    }
}

impl Pairs {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_function(&self) -> bool {
        self.len == self.rows.len()
    }

    pub fn is_copy_of(&self, other: &Pairs) -> bool {
        self.rows.ptr_eq(&other.rows)
    }

    /// In order.
    pub fn iter(&self) -> impl Iterator<Item = (&Term, &Term)> {
        (self.rows.iter()).flat_map(|(key, images)| images.iter().map(move |image| (key, image)))
    }

    /// In order.
    pub fn images(&self, key: &Term) -> Vec<Term> {
        match self.rows.get(key) {
            None => Vec::new(),
            Some(Images::One(only)) => vec![only.clone()],
            Some(Images::Many(images)) => images.iter().cloned().collect(),
        }
    }

    pub fn contains(&self, key: &Term, image: &Term) -> bool {
        self.rows.get(key).is_some_and(|row| row.contains(image))
    }

    /// The least pair above the given one, whose components need not be values.
    pub fn after(&self, key: &Term, image: &Term) -> Option<Term> {
        let in_row =
            (self.rows.get_key_value(key)).and_then(|(k, row)| Some((k, row.after(image)?)));
        let (key, image) = in_row.or_else(|| {
            let (key, row) = self
                .rows
                .range::<_, Term>((Excluded(key), Unbounded))
                .next()?;
            Some((key, row.iter().next()?))
        })?;
        Some(Term::pair(key.clone(), image.clone()))
    }

    pub fn insert(&mut self, key: &Term, image: &Term) {
        let is_new = match self.rows.entry(key.clone()) {
            Entry::Occupied(row) => row.into_mut().insert(image),
            Entry::Vacant(row) => {
                row.insert(Images::One(image.clone()));
                true
            }
        };
        self.len += usize::from(is_new);
    }

    /// Makes `image` the only one of `key`.
    pub fn replace(&mut self, key: &Term, image: &Term) {
        let old = self.rows.insert(key.clone(), Images::One(image.clone()));
        self.len = self.len + 1 - old.map_or(0, |row| row.len());
    }

    pub fn remove_key(&mut self, key: &Term) {
        self.len -= self.rows.remove(key).map_or(0, |row| row.len());
    }

    pub fn remove(&mut self, key: &Term, image: &Term) {
        let Some(row) = self.rows.get(key).filter(|row| row.contains(image)) else {
            return;
        };
        let Images::Many(images) = row else {
            return self.remove_key(key);
        };
        let others = images.without(image);
        let row = match others.get_min() {
            Some(only) if others.len() == 1 => Images::One(only.clone()),
            _ => Images::Many(Box::new(others)),
        };
        self.rows.insert(key.clone(), row);
        self.len -= 1;
    }
}
