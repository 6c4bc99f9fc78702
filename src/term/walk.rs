//! Walks over terms: their variables, and substitution.

use super::{Args, MAX_DEPTH, Term, Var};
use crate::budget::Budget;
use crate::error::{Error, Result};

/// A substitution. Its terms are substituted in turn, so it must have no cycle.
pub trait Lookup {
    fn get(&self, var: Var) -> Option<&Term>;
}

impl Lookup for [Option<Term>] {
    #[inline]
    fn get(&self, var: Var) -> Option<&Term> {
        <[_]>::get(self, var.index())?.as_ref()
    }
}

impl Lookup for [(Var, Term)] {
    fn get(&self, var: Var) -> Option<&Term> {
        self.iter().find(|(key, _)| *key == var).map(|(_, to)| to)
    }
}

impl Term {
    /// Whether `test` holds of some variable occurrence, taken left to right.
    pub fn any_var(&self, test: &mut impl FnMut(Var) -> bool) -> bool {
        match self {
            Term::Var(var) => test(*var),
            Term::Set(set) if set.is_value() => false,
            Term::Set(set) => (set.elements().iter().chain(set.tail())).any(|t| t.any_var(test)),
            _ => self.parts().iter().any(|part| part.any_var(test)),
        }
    }

    pub fn each_var(&self, visit: &mut impl FnMut(Var)) {
        self.any_var(&mut |var| {
            visit(var);
            false
        });
    }

    pub fn mentions(&self, var: Var) -> bool {
        self.any_var(&mut |other| other == var)
    }

    pub fn is_ground(&self) -> bool {
        !self.any_var(&mut |_| true)
    }

    /// Replaces each variable once, which suits a renaming.
    pub fn renamed(&self, rename: &mut impl FnMut(Var) -> Var) -> Term {
        match self {
            Term::Var(var) => Term::Var(rename(*var)),
            _ if self.is_value() => self.clone(),
            Term::Set(set) => {
                let elements = set.elements().iter().map(|e| e.renamed(rename)).collect();
                Term::set_with(elements, self.rest().renamed(rename))
            }
            _ => self.with_parts(self.parts().iter().map(|part| part.renamed(rename))),
        }
    }

    pub fn substitute(&self, lookup: &(impl Lookup + ?Sized), budget: &Budget) -> Result<Term> {
        Ok(changed(self, lookup, budget, 0)?.unwrap_or_else(|| self.clone()))
    }

    pub fn substitute_in_place(
        &mut self,
        lookup: &(impl Lookup + ?Sized),
        budget: &Budget,
    ) -> Result<()> {
        if let Some(new) = changed(self, lookup, budget, 0)? {
            *self = new;
        }
        Ok(())
    }
}

fn follow<'a>(mut term: &'a Term, lookup: &'a (impl Lookup + ?Sized)) -> &'a Term {
    while let Some(next) = term.as_var().and_then(|var| lookup.get(var)) {
        term = next;
    }
    term
}

/// The substituted term, or `None` if it is the same, so that unchanged terms stay shared.
fn changed(
    original: &Term,
    lookup: &(impl Lookup + ?Sized),
    budget: &Budget,
    depth: usize,
) -> Result<Option<Term>> {
    let term = follow(original, lookup);
    let inner = match term {
        Term::Set(set) if set.is_value() && depth + set.depth() <= MAX_DEPTH => None,
        _ if term.parts().is_empty() => None,
        _ if depth >= MAX_DEPTH => return Err(Error::TooDeep),
        Term::Set(_) => changed_set(term, lookup, budget, depth)?,
        _ => changed_all(term.parts(), lookup, budget, depth)?.map(|new| term.with_parts(new)),
    };
    Ok(inner.or_else(|| (!std::ptr::eq(term, original)).then(|| term.clone())))
}

fn changed_all(
    terms: &[Term],
    lookup: &(impl Lookup + ?Sized),
    budget: &Budget,
    depth: usize,
) -> Result<Option<Args>> {
    budget.spend(terms.len())?;
    let mut result: Option<Args> = None;
    for (index, term) in terms.iter().enumerate() {
        if let Some(new) = changed(term, lookup, budget, depth + 1)? {
            result.get_or_insert_with(|| terms.into())[index] = new;
        }
    }
    Ok(result)
}

/// Follows tails in a loop, since a chain of them is as long as the set.
fn changed_set(
    term: &Term,
    lookup: &(impl Lookup + ?Sized),
    budget: &Budget,
    depth: usize,
) -> Result<Option<Term>> {
    let first = changed_all(term.elements(), lookup, budget, depth)?;
    let tail_changes = |tail: &Term| tail.any_var(&mut |var| lookup.get(var).is_some());
    if first.is_none() && !term.tail().is_some_and(tail_changes) {
        return Ok(None);
    }
    let mut elements = first.map_or_else(|| term.elements().to_vec(), Args::into_vec);
    let mut tail = term.tail().map(|tail| follow(tail, lookup));
    while let Some(Term::Set(set)) = tail {
        match changed_all(set.elements(), lookup, budget, depth)? {
            Some(new) => elements.extend(new),
            None => elements.extend_from_slice(set.elements()),
        }
        tail = set.tail().map(|tail| follow(tail, lookup));
    }
    Ok(Some(match tail {
        None => Term::set(elements),
        Some(tail) => {
            let new = changed(tail, lookup, budget, depth + 1)?;
            Term::set_with(elements, new.unwrap_or_else(|| tail.clone()))
        }
    }))
}
