//! The search that always ends.
//!
//! Each step eliminates the equalities, and then finds a model, a conflict, or a form with a finite
//! range (see [`cube`]), which it halves. That ends: eliminating an equality loses a dimension, and
//! between eliminations no form is added, so only finitely many ranges can become finite or shrink.

use super::cube::{self, Shape};
use super::equalities::{self, Change};
use super::int::Int;
use super::reason::{Reason, Reasons, discharge};
use super::simplex::Tableau;
use super::system::{Bound, Row, Side, System};
use super::{Pulse, Step, Stop, branch, lattice};

/// Branches tried on the tableau before a range is halved.
const BRANCHES_PER_STEP: usize = 24;

/// Decides rows whose reasons are their indices, each group that shares variables by itself.
pub fn solve(variables: usize, rows: Vec<Row>, pulse: &mut Pulse) -> Step<Vec<Int>> {
    let inputs = rows.len();
    let mut model = vec![Int::ZERO; variables];
    for (members, rows) in groups(variables, rows) {
        let system = System::new(members.len(), rows.into_iter(), pulse)?;
        let search = Search {
            reasons: Reasons::new(inputs),
            changes: Vec::new(),
            splits: Vec::new(),
        };
        for (variable, value) in members.into_iter().zip(search.run(system, pulse)?) {
            model[variable] = value;
        }
    }
    Ok(model)
}

/// The connected groups of variables, smallest first, each with its rows renumbered from zero.
fn groups(variables: usize, rows: Vec<Row>) -> Vec<(Vec<usize>, Vec<Row>)> {
    fn root(parents: &mut [usize], mut variable: usize) -> usize {
        while parents[variable] != variable {
            parents[variable] = parents[parents[variable]];
            variable = parents[variable];
        }
        variable
    }
    let mut parents: Vec<usize> = (0..variables).collect();
    for pair in rows.iter().flat_map(|row| row.terms.windows(2)) {
        let (a, b) = (root(&mut parents, pair[0].0), root(&mut parents, pair[1].0));
        parents[b] = a;
    }
    // The extra group takes the rows with no variable.
    let mut groups = vec![(Vec::new(), Vec::new()); variables + 1];
    let mut renumbered = Vec::with_capacity(variables);
    for variable in 0..variables {
        let members = &mut groups[root(&mut parents, variable)].0;
        renumbered.push(members.len());
        members.push(variable);
    }
    for mut row in rows {
        let group = row
            .terms
            .first()
            .map_or(variables, |term| root(&mut parents, term.0));
        row.terms
            .iter_mut()
            .for_each(|term| term.0 = renumbered[term.0]);
        groups[group].1.push(row);
    }
    groups.retain(|(_, rows)| !rows.is_empty());
    groups.sort_by_key(|(members, _)| members.len());
    groups
}

struct Split {
    assumption: Reason,
    changes_before: usize,
    state: Half,
}

enum Half {
    First { second: System },
    Second { first_conflict: Vec<Reason> },
}

enum Progress {
    Model(Vec<Int>),
    Narrowed(System),
}

struct Search {
    reasons: Reasons,
    changes: Vec<Change>,
    splits: Vec<Split>,
}

impl Search {
    fn run(mut self, mut system: System, pulse: &mut Pulse) -> Step<Vec<Int>> {
        loop {
            pulse.check()?;
            system = match self.step(system, pulse) {
                Ok(Progress::Model(mut model)) => {
                    for change in self.changes.iter().rev() {
                        pulse.spend(change.0.iter().map(|d| d.terms.len()).sum())?;
                        change.undo(&mut model);
                    }
                    return Ok(model);
                }
                Ok(Progress::Narrowed(system)) => system,
                Err(Stop::Conflict(conflict)) => {
                    self.backjump(self.reasons.assumptions(conflict))?
                }
                Err(stop) => return Err(stop),
            };
        }
    }

    fn step(&mut self, system: System, pulse: &mut Pulse) -> Step<Progress> {
        let system = equalities::eliminate(system, &mut self.changes, &mut self.reasons, pulse)?;
        let mut system = lattice::reduce(system, &mut self.changes, pulse)?;
        let mut tableau = Tableau::new(system.clone());
        if let Some(model) = branch::search(&mut tableau, BRANCHES_PER_STEP, pulse)? {
            return Ok(Progress::Model(model));
        }
        match cube::measure(&mut system, tableau, &mut self.reasons, pulse)? {
            Shape::Roomy(model) => Ok(Progress::Model(model)),
            Shape::Thin(variable) => self.halve(system, variable).map(Progress::Narrowed),
        }
    }

    /// Goes into the lower half of a variable's finite range, and keeps the upper for later.
    fn halve(&mut self, mut system: System, variable: usize) -> Step<System> {
        let range = &system.ranges[variable];
        let (lower, width) = range
            .lower
            .as_ref()
            .zip(range.width())
            .expect("the range is finite");
        if width.is_zero() {
            return Ok(system);
        }
        let middle = &lower.value + &width.half();
        let reason = self.reasons.assume();
        let mut second = system.clone();
        second.ranges[variable].tighten(
            Side::Lower,
            Bound {
                value: &middle + &Int::ONE,
                reason,
            },
        )?;
        system.ranges[variable].tighten(
            Side::Upper,
            Bound {
                value: middle,
                reason,
            },
        )?;
        let (changes_before, state) = (self.changes.len(), Half::First { second });
        self.splits.push(Split {
            assumption: reason,
            changes_before,
            state,
        });
        Ok(system)
    }

    /// The latest untried half that the conflict leaves open; with none, the conflict is final.
    fn backjump(&mut self, mut conflict: Vec<Reason>) -> Step<System> {
        while let Some(split) = self.splits.pop() {
            if !discharge(&mut conflict, split.assumption) {
                continue;
            }
            match split.state {
                Half::Second { first_conflict } => conflict.extend(first_conflict),
                Half::First { second } => {
                    self.changes.truncate(split.changes_before);
                    self.reasons.forget_after(split.assumption);
                    let state = Half::Second {
                        first_conflict: conflict,
                    };
                    self.splits.push(Split { state, ..split });
                    return Ok(second);
                }
            }
        }
        Err(Stop::Conflict(conflict))
    }
}
