//! Set unification (Dovier, Pontelli and Rossi, "Set unification", 2006), in one step.
//!
//! ```text
//! {x/A} = {y/B}   becomes   A = A'  &  B = B'  &  (x = y & B' = N  or  B' = {x/N})
//!                                              &  (y = x & A' = N  or  A' = {y/N})
//! ```
//! Each known element is either among the other side's or in its tail, and the tails share the rest.

use super::propagate::Rewrite;
use super::split::{Candidate, MAX_UNDECIDED};
use super::store::Store;
use crate::logic::{Formula, Op, ground};
use crate::term::Term;

/// Whether a term is a list of elements with at most a variable after it.
pub fn is_extensional(term: &Term) -> bool {
    matches!(term, Term::Set(set) if set.tail().is_none_or(Term::is_var))
}

fn all_in<'t>(elements: &'t [Term], set: &'t Term) -> impl Iterator<Item = Formula> + 't {
    elements.iter().map(move |x| Op::In.of([x, set]))
}

impl Store {
    pub(super) fn unify_sets(&mut self, a: &Term, b: &Term) -> Option<Rewrite> {
        let (a, b) = (a.clone().written_out(), b.clone().written_out());
        if !is_extensional(&a) || !is_extensional(&b) {
            return None;
        }
        if a.tail() == b.tail() && !a.is_value() && !b.is_value() {
            let parts = all_in(a.elements(), &b).chain(all_in(b.elements(), &a));
            return Some(("unify_same_tail", Formula::and(parts)));
        }
        let (open, other) = if a.tail().is_some() || b.is_value() {
            (a, b)
        } else {
            (b, a)
        };
        if other.is_value() {
            return Some(("unify_ground", self.unify_with_value(&open, &other)?));
        }
        let shared = other.tail().map_or_else(Term::empty, |_| self.fresh());
        let mut parts = vec![Op::Set.of([&shared])];
        for (side, opposite) in [(&open, &other), (&other, &open)] {
            let listed = Term::set(opposite.elements().to_vec());
            let Some(tail) = opposite.tail() else {
                parts.extend(all_in(side.elements(), &listed));
                continue;
            };
            let candidates = side.elements().iter().map(|element| Candidate {
                element: element.clone(),
                taken: Formula::True,
                left: ground::member(element, &listed)
                    .map_or_else(|| Op::In.of([element, &listed]), Formula::from),
            });
            let set = self.gather(candidates, shared.clone(), &mut parts)?;
            parts.push(Op::Eq.of([tail, &set]));
        }
        Some(("unify_tails", Formula::and(parts)))
    }

    /// Elements are placed first. The tail then holds all other members, and any of those.
    fn unify_with_value(&mut self, open: &Term, value: &Term) -> Option<Formula> {
        if let Some(at) = open
            .elements()
            .iter()
            .position(|element| !element.is_value())
        {
            let mut others = open.elements().to_vec();
            let element = others.remove(at);
            let fits = |member: &&Term| ground::equal(&element, member) != Some(false);
            let cases = value.elements().iter().filter(fits).map(|member| {
                let elements = others.iter().chain([member]).cloned().collect();
                let rest = Op::Eq.of([&Term::set_with(elements, open.rest()), value]);
                Formula::and([Op::Eq.of([&element, member]), rest])
            });
            return Some(Formula::or(cases));
        }
        if open.tail().is_none() {
            return Some((open == value).into());
        }
        let listed = Term::sorted_set(open.elements().to_vec());
        if !(listed.elements().iter()).all(|element| ground::member(element, value) == Some(true)) {
            return Some(Formula::False);
        }
        let unlisted = |member: &&Term| ground::member(member, &listed) == Some(false);
        let others = Term::sorted_set(value.elements().iter().filter(unlisted).cloned().collect());
        if listed.elements().len() > MAX_UNDECIDED {
            let bounds = [[&others, &open.rest()], [&open.rest(), value]].map(|b| Op::Subset.of(b));
            return Some(Formula::and(bounds));
        }
        let mut parts = Vec::new();
        let optional = listed.elements().iter().map(Candidate::optional);
        let tail = self.gather(optional, others, &mut parts)?;
        parts.push(Op::Eq.of([&open.rest(), &tail]));
        Some(Formula::and(parts))
    }
}
