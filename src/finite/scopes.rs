//! Solutions among a few values, for a goal that bounds too little (Jackson's small scope hypothesis).
//! These bounds are assumed, so finding none proves nothing.

use super::bounds::{Bound, Range, same_shape};
use super::goal::Goal;
use super::halt::Halt;
use super::params::{
    ENCODING_SHARE, MAX_IMPLIED, MAX_LISTED_NAMES, MAX_SCOPED_SETS, MAX_SHAPE_DEPTH,
    MAX_TABLED_MEMBERS,
};
use super::sat::{Outcome, Request};
use super::search::Finite;
use crate::budget::Budget;
use crate::decide::Problem;
use crate::error::{Error, Result};
use crate::logic::{Op, Shapes, defined};
use crate::term::{Term, Var};
use rustc_hash::FxHashSet;
use smol_str::format_smolstr;

pub enum Scoped {
    /// With a value for each wanted variable.
    Solved(Vec<Term>),
    /// There is none within this scope.
    Empty,
    Unfinished,
    /// Encoding it takes too much, and so would any larger one.
    TooLarge,
}

struct Scope<'s> {
    shapes: Shapes,
    /// How many values a class gets beside its constants.
    size: usize,
    /// Names that the goal does not have.
    names: Vec<smol_str::SmolStr>,
    budget: &'s Budget<'s>,
}

impl Scope<'_> {
    fn integers(&self, constants: &[Term], inside: bool) -> Bound {
        let size = self.size as i64;
        let mut values: Vec<Term> = (-(size / 3)..=size).map(Term::Int).collect();
        let written = if inside && self.size < 3 {
            &[][..]
        } else {
            &self.shapes.numbers
        };
        for number in constants.iter().chain(written).filter_map(Term::as_integer) {
            let near = if self.size < 2 { 0..=0 } else { -1..=1 };
            values.extend(near.map(|step| Term::integer(&number + step)));
        }
        let bound = Bound::among(values);
        match bound
            .range()
            .filter(|range| Bound::integers(*range).count() == bound.count())
        {
            Some(range @ Range { .. }) => Bound::integers(range),
            None => bound,
        }
    }

    /// `sets` is how many sets it is inside.
    fn bound(&self, class: usize, depth: usize, sets: usize) -> Result<Bound> {
        let shape = self.shapes.shape(class);
        let mut bound = Bound::among(shape.constants.iter().cloned());
        let mut kinds = Vec::new();
        if depth < MAX_SHAPE_DEPTH {
            for (form, parts) in &shape.structures {
                let parts = parts.iter().map(|&part| self.bound(part, depth + 1, sets));
                kinds.push(Bound::built(form, parts.collect::<Result<Vec<_>>>()?));
            }
            if let Some(members) = shape.members {
                kinds.push(
                    self.few(self.bound(members, depth + 1, sets + 1)?, sets)?
                        .sets(),
                );
            }
        }
        if shape.integers {
            kinds.push(self.integers(&shape.constants, sets > 0));
        }
        // Among structures, a constant is mostly a tag.
        if kinds.is_empty() && (depth == 0 || sets > 0 || shape.constants.is_empty()) {
            let make = if shape.strings { Term::Str } else { Term::Atom };
            kinds.push(Bound::among(
                self.names
                    .iter()
                    .take(self.size.max(shape.listed))
                    .cloned()
                    .map(make),
            ));
        }
        for kind in kinds {
            bound = match bound.join(&kind, self.budget)? {
                Bound::Any if bound.count() > kind.count() => bound,
                Bound::Any => kind,
                joined => joined,
            };
        }
        Ok(bound)
    }

    /// A bound for the members of a set, if those hold sets and have too many values for a table.
    fn wide_members(&self, class: usize, implied: &Bound) -> Result<Option<Bound>> {
        let Some(members) = self.shapes.shape(class).members else {
            return Ok(None);
        };
        let members = completed(&implied.members(), &self.bound(members, 1, 0)?);
        let is_wide = members
            .count()
            .is_some_and(|count| count > MAX_TABLED_MEMBERS);
        Ok((is_wide && holds_sets(&members)).then_some(members))
    }

    /// A set of sets has a literal for each subset of their members, so it gets few of those.
    fn few(&self, members: Bound, sets: usize) -> Result<Bound> {
        let most = MAX_SCOPED_SETS.min(self.size as u64 + 2);
        Ok(match members.count() {
            Some(count) if sets > 0 && (most + 1..1 << 12).contains(&count) => {
                Bound::among(members.values(self.budget)?.into_iter().take(most as usize))
            }
            _ => members,
        })
    }
}

fn holds_sets(bound: &Bound) -> bool {
    match bound {
        Bound::Sets(_) => true,
        Bound::Built(_, parts) => parts.iter().any(holds_sets),
        Bound::Any | Bound::Among(_) | Bound::Integers(_) => false,
    }
}

fn new_names(goal: &Goal, count: usize) -> Vec<smol_str::SmolStr> {
    let mut taken = FxHashSet::default();
    for part in &goal.parts {
        let _ = part.map(&mut |term| {
            let mut open = vec![term];
            while let Some(term) = open.pop() {
                match term {
                    Term::Atom(name) | Term::Str(name) => _ = taken.insert(name.clone()),
                    _ => open.extend(term.parts()),
                }
            }
            Ok(term.clone())
        });
    }
    let names = (0..).map(|number| format_smolstr!("n{number}"));
    names
        .filter(|name| !taken.contains(name))
        .take(count)
        .collect()
}

/// What the goal implies, with what is assumed for the parts that this leaves open.
fn completed(implied: &Bound, assumed: &Bound) -> Bound {
    match (implied, assumed) {
        (Bound::Sets(own), Bound::Sets(other)) => completed(own, other).sets(),
        (Bound::Built(shape, own), Bound::Built(other_shape, other))
            if same_shape(shape, other_shape) =>
        {
            Bound::built(
                shape,
                own.iter()
                    .zip(other.iter())
                    .map(|(own, other)| completed(own, other)),
            )
        }
        _ if implied.count().is_some_and(|count| count <= MAX_IMPLIED) => implied.clone(),
        _ => assumed.clone(),
    }
}

/// Makes a set one of at most `count` unknown members. A table would need a literal for each value
/// that a member may have, and a member that holds a set has too many.
fn list(goal: &mut Goal, set: Var, members: &Bound, count: usize) {
    let unknowns: Vec<Var> = (0..=count).map(|_| goal.supply.var()).collect();
    for &unknown in &unknowns {
        goal.bounds.set(unknown, members.clone());
    }
    let [absent, listed] = [&unknowns[..1], &unknowns[1..]]
        .map(|vars| Term::set(vars.iter().map(|&var| var.into()).collect()));
    goal.parts
        .push(Op::Diff.of([&listed, &absent, &set.into()]));
    goal.vars.extend(unknowns);
}

/// Bounds the variables that nothing defines, and then any that this leaves without a bound.
fn confine(goal: &mut Goal, size: usize, budget: &Budget) -> Result<()> {
    let scope = Scope {
        shapes: Shapes::of(&goal.parts, budget)?,
        names: new_names(goal, size.max(MAX_LISTED_NAMES)),
        size,
        budget,
    };
    let results: FxHashSet<Var> = goal.parts.iter().filter_map(defined).collect();
    let (vars, mut listed) = (goal.vars.clone(), FxHashSet::default());
    for defined_too in [false, true] {
        for &var in &vars {
            let implied = goal.bounds.get(var);
            if (defined_too || !results.contains(&var))
                && !listed.contains(&var)
                && implied.literals().is_none()
                && !goal.is_computed(var)
                && let Some(class) = scope.shapes.class(var)
            {
                if let Some(members) = scope.wide_members(class, implied)?.filter(|_| !defined_too)
                {
                    list(goal, var, &members, size);
                    listed.insert(var);
                    continue;
                }
                let bound = completed(implied, &scope.bound(class, 0, 0)?);
                goal.bounds.narrow(&var.into(), &bound)?;
            }
        }
        goal.settle()?;
    }
    Ok(())
}

/// Looks for a solution in which each kind of value has about `size` others beside those written.
pub fn within_scope(
    problem: &Problem,
    size: usize,
    effort: u64,
    budget: &Budget,
) -> Result<Scoped> {
    match search(problem, size, effort, budget) {
        Err(Error::TooLarge | Error::TooDeep | Error::TooLong) => Ok(Scoped::TooLarge),
        outcome => outcome,
    }
}

pub(super) fn encoded(
    problem: &Problem,
    size: usize,
    effort: u64,
    budget: &Budget,
) -> Result<Finite> {
    let mut goal = Goal::new(problem, budget)?;
    confine(&mut goal, size, budget)?;
    Finite::encode(&goal, effort, budget).map_err(|halt| match halt {
        Halt::Unbounded | Halt::Costly => Error::TooLarge,
        Halt::Error(error) => error,
    })
}

fn search(problem: &Problem, size: usize, effort: u64, budget: &Budget) -> Result<Scoped> {
    let mut finite = encoded(problem, size, ENCODING_SHARE * effort, budget)?;
    let request = Request {
        assumptions: &[],
        order: &[],
        pause_at: budget.spent() + effort,
    };
    Ok(match finite.solve(request, budget)? {
        Some(Outcome::Refuted(_)) => Scoped::Empty,
        Some(Outcome::Model) if finite.confirmed(budget)?.is_some() => {
            Scoped::Solved(finite.values(problem.wanted, budget)?)
        }
        Some(Outcome::Model | Outcome::Paused) | None => Scoped::Unfinished,
    })
}
