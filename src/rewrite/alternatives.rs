//! The cases of a choice, made one at a time.

use super::store::Store;
use crate::budget::Budget;
use crate::error::Result;
use crate::finite::Enumeration;
use crate::logic::{Formula, Op, arithmetic, ground};
use crate::term::{Term, Var};
use std::cmp::Ordering;

pub enum Alternatives {
    /// The cases of a disjunction, from `next` on.
    Cases {
        next: usize,
        end: usize,
    },
    /// The members of a ground set that `element` may equal, from `next` up to `end`.
    Members {
        element: Term,
        set: Term,
        next: usize,
        end: usize,
        /// The one that was taken last.
        current: usize,
    },
    Models(Box<Models>),
}

/// Values for some variables, from the finite engine.
pub struct Models {
    pub answers: Enumeration,
    pub wanted: Vec<Var>,
    /// What holds beside each.
    pub also: Formula,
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
            current: next,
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
            ..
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
            Alternatives::Cases { next, end } | Alternatives::Members { next, end, .. } => {
                next == end
            }
            Alternatives::Models(models) => models.answers.is_exhausted(),
        }
    }

    /// The next one, and whether it is known to have a solution. `split` is the constraint that they are for.
    pub fn take(&mut self, split: Option<&Formula>, budget: &Budget) -> Result<(Formula, bool)> {
        let formula = match (&mut *self, split) {
            (Alternatives::Cases { next, end }, Some(Formula::Or(cases))) if *next < *end => {
                *next += 1;
                cases[*next - 1].clone()
            }
            (
                Alternatives::Members {
                    element,
                    set,
                    next,
                    end,
                    current,
                },
                _,
            ) if *next < *end => {
                (*current, *next) = (*next, *next + 1);
                Op::Eq.of([element, &set.elements()[*current]])
            }
            (Alternatives::Models(models), _) => {
                let Some((values, certain)) = models.answers.next(&models.wanted, budget)? else {
                    return Ok((Formula::False, false));
                };
                let equations = (models.wanted.iter().zip(&values))
                    .map(|(&var, value)| Op::Eq.of([&var.into(), value]));
                return Ok((
                    Formula::and(equations.chain([models.also.clone()])),
                    certain,
                ));
            }
            _ => Formula::False,
        };
        self.skip_misfits();
        Ok((formula, false))
    }

    /// That the one taken last holds, or a later one; `None` for models.
    pub fn rest(&self, split: &Formula) -> Option<Formula> {
        match (self, split) {
            (Alternatives::Cases { next, .. }, Formula::Or(cases)) => {
                Some(Formula::or(cases[next - 1..].iter().cloned()))
            }
            (
                Alternatives::Members {
                    element,
                    set,
                    current,
                    end,
                    ..
                },
                _,
            ) => Some(Op::In.of([
                element,
                &Term::sorted_set(set.elements()[*current..*end].to_vec()),
            ])),
            _ => None,
        }
    }
}
