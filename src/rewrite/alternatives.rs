//! The cases of a choice, made one at a time.

use super::store::Store;
use crate::logic::{Formula, Op, arithmetic, ground};
use crate::term::Term;
use std::cmp::Ordering;

pub enum Alternatives {
    Cases(std::vec::IntoIter<Formula>),
    /// The members of a ground set that `element` may equal, from `next` up to `end`.
    Members {
        element: Term,
        set: Term,
        next: usize,
        end: usize,
    },
}

impl Alternatives {
    pub fn members(element: &Term, set: &Term, store: &Store) -> Alternatives {
        let members = set.elements();
        let (mut next, mut end) = (0, members.len());
        // Pairs that share a key are neighbours, so a known key is looked up instead of scanned for.
        if let Some([key, _]) = element.as_pair().filter(|[key, _]| key.is_value()) {
            let before = Term::list([key.clone()]);
            next = members.partition_point(|member| *member <= before);
            let row = members[next..].iter();
            end = next + row.take_while(|m| m.parts().first() == Some(key)).count();
        }
        // Numbers are in order, so bounds on the element narrow the search too.
        for (_, atom) in store.atoms_on(element.is_var().then_some(element)) {
            match (atom.op, atom.positive, atom.args.as_slice()) {
                (Op::AtMost, true, [low, x]) if x == element && low.is_integer() => {
                    let below = |member: &Term| {
                        arithmetic::compare(member, low).is_some_and(Ordering::is_lt)
                    };
                    next = next.max(members.partition_point(below));
                }
                (Op::AtMost, true, [x, high])
                    if x == element && high.is_integer() && members[end.max(1) - 1].is_number() =>
                {
                    end = end.min(members.partition_point(|member| member <= high));
                }
                _ => {}
            }
        }
        next = next.min(end);
        let mut alternatives = Alternatives::Members {
            element: element.clone(),
            set: set.clone(),
            next,
            end,
        };
        alternatives.skip_misfits();
        alternatives
    }

    fn skip_misfits(&mut self) {
        if let Alternatives::Members {
            element,
            set,
            next,
            end,
        } = self
        {
            let misfit = |member: &&Term| ground::equal(element, member) == Some(false);
            *next += set.elements()[*next..*end]
                .iter()
                .take_while(misfit)
                .count();
        }
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Alternatives::Cases(cases) => cases.len() == 0,
            Alternatives::Members { next, end, .. } => next == end,
        }
    }

    pub fn take(&mut self) -> Formula {
        let formula = match self {
            Alternatives::Cases(cases) => cases.next(),
            Alternatives::Members {
                element,
                set,
                next,
                end,
            } => (next < end).then(|| {
                *next += 1;
                Op::Eq.of([element, &set.elements()[*next - 1]])
            }),
        };
        self.skip_misfits();
        formula.unwrap_or(Formula::False)
    }
}
