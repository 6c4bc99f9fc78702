//! Sets of values that are quick to intersect, and unite by taking in more.

use super::ranges::Range;
use crate::budget::Budget;
use crate::error::Result;
use crate::finite::params::MAX_UNITED;
use crate::term::{CONS, SMALL_SET, Term};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Bound {
    Any,
    /// The members of a set that is a value.
    Among(Term),
    Integers(Range),
    /// Lists or compounds like this term, with a bound for each part.
    Built(Term, Rc<[Bound]>),
    /// The sets of such values.
    Sets(Rc<Bound>),
}

/// Whether both are proper lists or compounds, and differ only in their parts.
pub fn same_shape(a: &Term, b: &Term) -> bool {
    match (a, b) {
        (Term::List(x), Term::List(y)) => x.len() == y.len(),
        (Term::Compound(x), Term::Compound(y)) => x.name == y.name && x.args.len() == y.args.len(),
        _ => false,
    }
}

/// Whether a term keeps its shape whatever its variables are. A list with a tail does not.
pub fn is_structure(term: &Term) -> bool {
    match term {
        Term::List(_) => true,
        Term::Compound(compound) => compound.name != CONS,
        _ => false,
    }
}

/// Whether an interval is best written out, as its limits are too large to calculate with.
pub fn is_short_and_far(interval: &Term) -> bool {
    let is_far =
        |limit: &Term| !matches!(limit, Term::Int(small) if small.unsigned_abs() < 1 << 48);
    interval.parts().iter().any(is_far)
        && interval
            .cardinality()
            .is_some_and(|count| count <= SMALL_SET.into())
}

impl Bound {
    pub fn nothing() -> Bound {
        Bound::Among(Term::empty())
    }

    pub fn among(values: impl IntoIterator<Item = Term>) -> Bound {
        Bound::Among(Term::set(values.into_iter().collect()))
    }

    pub fn integers(range: Range) -> Bound {
        if range.is_empty() {
            Bound::nothing()
        } else {
            Bound::Integers(range)
        }
    }

    pub fn built(shape: &Term, parts: impl IntoIterator<Item = Bound>) -> Bound {
        let parts: Rc<[Bound]> = parts.into_iter().collect();
        if parts.iter().any(Bound::is_nothing) {
            return Bound::nothing();
        }
        Bound::Built(shape.with_parts(parts.iter().map(|_| Term::Int(0))), parts)
    }

    pub fn pairs(first: Bound, second: Bound) -> Bound {
        Bound::built(&Term::pair(Term::Int(0), Term::Int(0)), [first, second])
    }

    pub fn sets(self) -> Bound {
        Bound::Sets(Rc::new(self))
    }

    pub fn is_nothing(&self) -> bool {
        matches!(self, Bound::Among(values) if values.is_empty_set())
    }

    /// At most how many values it has, up to `u64::MAX`; `None` if there is no end to them.
    pub fn count(&self) -> Option<u64> {
        match self {
            Bound::Any => None,
            Bound::Among(values) => Some(values.elements().len() as u64),
            Bound::Integers(range) => range
                .limits()
                .map(|[low, high]| high.abs_diff(low).saturating_add(1)),
            Bound::Built(_, parts) => {
                (parts.iter()).try_fold(1, |all: u64, part| Some(all.saturating_mul(part.count()?)))
            }
            Bound::Sets(members) => Some(2_u64.saturating_pow(members.count()?.min(64) as u32)),
        }
    }

    /// How many of its descriptions say more than that anything will do.
    pub fn detail(&self) -> usize {
        match self {
            Bound::Any => 0,
            Bound::Among(_) => usize::MAX,
            Bound::Integers(range) => 1 + range.low.iter().chain(&range.high).count(),
            Bound::Built(_, parts) => parts
                .iter()
                .map(Bound::detail)
                .fold(1, usize::saturating_add),
            Bound::Sets(members) => members.detail().saturating_add(1),
        }
    }

    /// How deeply it is nested.
    pub fn depth(&self) -> usize {
        match self {
            Bound::Built(_, parts) => 1 + parts.iter().map(Bound::depth).max().unwrap_or(0),
            Bound::Sets(members) => 1 + members.depth(),
            _ => 0,
        }
    }

    /// What it takes to go through it once.
    pub fn weight(&self) -> usize {
        match self {
            Bound::Any | Bound::Integers(_) => 1,
            Bound::Among(values) => 1 + values.elements().len(),
            Bound::Built(_, parts) => 1 + parts.iter().map(Bound::weight).sum::<usize>(),
            Bound::Sets(members) => 1 + members.weight(),
        }
    }

    /// Its values in order, for a bound whose [`Bound::count`] is small enough.
    pub fn values(&self, budget: &Budget) -> Result<Vec<Term>> {
        let grown = |rows: Vec<Vec<Term>>, endings: &[Option<Term>]| {
            budget.spend(2 * rows.len() * endings.len())?;
            let longer = |row: &[Term], ending: &Option<Term>| [row, ending.as_slice()].concat();
            let rows = rows
                .iter()
                .flat_map(|row| endings.iter().map(|ending| longer(row, ending)));
            Ok(rows.collect::<Vec<_>>())
        };
        Ok(match self {
            Bound::Any => unreachable!("it has no count"),
            Bound::Among(values) => values.elements().to_vec(),
            Bound::Integers(range) => {
                let [low, high] = range.limits().expect("it has a count");
                (low..=high).map(Term::Int).collect()
            }
            Bound::Built(shape, parts) => {
                let rows: Result<_> = parts.iter().try_fold(vec![Vec::new()], |rows, part| {
                    grown(
                        rows,
                        &part
                            .values(budget)?
                            .into_iter()
                            .map(Some)
                            .collect::<Vec<_>>(),
                    )
                });
                rows?.into_iter().map(|row| shape.with_parts(row)).collect()
            }
            Bound::Sets(members) => {
                let mut members = members.values(budget)?.into_iter();
                let rows: Result<_> = members.try_fold(vec![Vec::new()], |rows, member| {
                    grown(rows, &[None, Some(member)])
                });
                let mut sets: Vec<Term> = rows?.into_iter().map(Term::sorted_set).collect();
                sets.sort_unstable();
                sets
            }
        })
    }

    pub fn contains(&self, value: &Term) -> bool {
        match (self, value) {
            (Bound::Any, _) => true,
            (Bound::Among(values), _) => values.elements().binary_search(value).is_ok(),
            (Bound::Integers(range), _) => range.contains(value),
            (Bound::Built(shape, parts), _) => {
                same_shape(shape, value)
                    && parts
                        .iter()
                        .zip(value.parts())
                        .all(|(part, value)| part.contains(value))
            }
            (Bound::Sets(members), Term::Set(set)) => {
                **members == Bound::Any
                    || set.elements().iter().all(|member| members.contains(member))
            }
            (Bound::Sets(_), _) => false,
        }
    }

    /// The members of those of its values that are sets.
    pub fn members(&self) -> Bound {
        match self {
            Bound::Any => Bound::Any,
            Bound::Sets(members) => Bound::clone(members),
            Bound::Among(values) => match values.elements() {
                [set @ Term::Set(_)] => Bound::Among(set.clone()),
                all => Bound::among(all.iter().flat_map(Term::elements).cloned()),
            },
            Bound::Integers(_) | Bound::Built(..) => Bound::nothing(),
        }
    }

    /// One part of those of its values that have this shape.
    pub fn part(&self, shape: &Term, at: usize) -> Bound {
        match self {
            Bound::Any => Bound::Any,
            Bound::Built(own, parts) if same_shape(own, shape) => parts[at].clone(),
            Bound::Among(values) => {
                let alike = values
                    .elements()
                    .iter()
                    .filter(|value| same_shape(value, shape));
                Bound::among(alike.map(|value| value.parts()[at].clone()))
            }
            _ => Bound::nothing(),
        }
    }

    /// The first or second components of its pairs.
    pub fn side(&self, at: usize) -> Bound {
        self.part(&Term::pair(Term::Int(0), Term::Int(0)), at)
    }

    /// A range with all its values, if those are integers.
    pub fn range(&self) -> Option<Range> {
        match self {
            Bound::Integers(range) => Some(*range),
            Bound::Among(values) => Range::around(values.elements()),
            _ => None,
        }
    }

    pub fn meet(&self, other: &Bound) -> Bound {
        match (self, other) {
            (Bound::Any, bound) | (bound, Bound::Any) => bound.clone(),
            (Bound::Among(values), bound) | (bound, Bound::Among(values)) => {
                let all = values.elements();
                match all.iter().all(|value| bound.contains(value)) {
                    true => Bound::Among(values.clone()),
                    false => Bound::Among(Term::sorted_set(
                        all.iter()
                            .filter(|value| bound.contains(value))
                            .cloned()
                            .collect(),
                    )),
                }
            }
            (Bound::Integers(a), Bound::Integers(b)) => Bound::integers(a.meet(*b)),
            (Bound::Built(shape, a), Bound::Built(other, b)) if same_shape(shape, other) => {
                Bound::built(shape, a.iter().zip(b.iter()).map(|(a, b)| a.meet(b)))
            }
            (Bound::Sets(a), Bound::Sets(b)) => a.meet(b).sets(),
            _ => Bound::nothing(),
        }
    }

    pub fn join(&self, other: &Bound, budget: &Budget) -> Result<Bound> {
        budget.spend(self.weight() + other.weight())?;
        let is_few = |bound: &Bound| {
            matches!(bound, Bound::Among(_))
                || bound.count().is_some_and(|count| count <= MAX_UNITED)
        };
        Ok(match (self, other) {
            (Bound::Any, _) | (_, Bound::Any) => Bound::Any,
            (none, bound) | (bound, none) if none.is_nothing() || none == bound => bound.clone(),
            (Bound::Built(shape, a), Bound::Built(other, b)) if same_shape(shape, other) => {
                let parts = a.iter().zip(b.iter()).map(|(a, b)| a.join(b, budget));
                Bound::built(shape, parts.collect::<Result<Vec<_>>>()?)
            }
            (Bound::Sets(_), bound) | (bound, Bound::Sets(_))
                if bound.has_only(Term::is_set_term) =>
            {
                self.members().join(&other.members(), budget)?.sets()
            }
            _ if is_few(self) && is_few(other) => {
                Bound::among([self.values(budget)?, other.values(budget)?].concat())
            }
            (built @ Bound::Built(shape, parts), among @ Bound::Among(_))
            | (among @ Bound::Among(_), built @ Bound::Built(shape, parts))
                if among.has_only(|value| same_shape(value, shape)) =>
            {
                built.join(
                    &Bound::built(shape, (0..parts.len()).map(|at| among.part(shape, at))),
                    budget,
                )?
            }
            _ => match self.range().zip(other.range()) {
                Some((a, b)) => Bound::Integers(a.hull(b)),
                None => Bound::Any,
            },
        })
    }

    /// For a test that no bound but a list of values or of sets could pass.
    fn has_only(&self, test: impl Fn(&Term) -> bool) -> bool {
        match self {
            Bound::Among(values) => values.elements().iter().all(test),
            Bound::Sets(_) => test(&Term::empty()),
            _ => false,
        }
    }
}
