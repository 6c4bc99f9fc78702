//! Branch and bound on one tableau, with backjumping and a budget.

use super::int::Int;
use super::reason::{Reason, discharge};
use super::simplex::Tableau;
use super::system::{Bound, Range, Side};
use super::{Pulse, Step, Stop};

/// The two cases `variable <= floor` and `variable > floor`.
struct Branch {
    variable: usize,
    floor: Int,
    range_before: Range,
    side: Side,
    /// What refuted the first case, once the second is being tried.
    first_conflict: Option<Vec<Reason>>,
}

/// The reason for the branch at a depth: counted from the top, clear of the caller's reasons.
fn assumption(depth: usize) -> Reason {
    Reason::MAX - depth
}

impl Branch {
    fn enter(&self, tableau: &mut Tableau, depth: usize) {
        let mut range = self.range_before.clone();
        let reason = assumption(depth);
        match self.side {
            Side::Upper => {
                range.upper = Some(Bound {
                    value: self.floor.clone(),
                    reason,
                })
            }
            Side::Lower => {
                range.lower = Some(Bound {
                    value: &self.floor + &Int::ONE,
                    reason,
                })
            }
        }
        tableau.set_range(self.variable, range);
    }
}

/// Finds a model or a conflict; or, after `budget` branches, restores the ranges and gives `None`.
pub fn search(
    tableau: &mut Tableau,
    mut budget: usize,
    pulse: &mut Pulse,
) -> Step<Option<Vec<Int>>> {
    let mut path: Vec<Branch> = Vec::new();
    loop {
        match tableau.satisfy(pulse) {
            Ok(()) => {}
            Err(Stop::Conflict(conflict)) => {
                backjump(tableau, &mut path, conflict)?;
                continue;
            }
            Err(stop) => return Err(stop),
        }
        let Some((variable, floor)) = tableau.fractional() else {
            return Ok(Some(tableau.rounded()));
        };
        if budget == 0 {
            for branch in path.into_iter().rev() {
                tableau.set_range(branch.variable, branch.range_before);
            }
            return Ok(None);
        }
        budget -= 1;
        let side = if floor.is_negative() {
            Side::Lower
        } else {
            Side::Upper
        };
        let range_before = tableau.ranges()[variable].clone();
        let branch = Branch {
            variable,
            floor,
            range_before,
            side,
            first_conflict: None,
        };
        branch.enter(tableau, path.len());
        path.push(branch);
    }
}

/// Enters the latest untried case that the conflict leaves open; with none, the conflict is final.
fn backjump(tableau: &mut Tableau, path: &mut Vec<Branch>, mut conflict: Vec<Reason>) -> Step<()> {
    while let Some(mut branch) = path.pop() {
        if discharge(&mut conflict, assumption(path.len())) {
            let Some(first) = branch.first_conflict.take() else {
                branch.first_conflict = Some(conflict);
                branch.side = branch.side.opposite();
                branch.enter(tableau, path.len());
                path.push(branch);
                return Ok(());
            };
            conflict.extend(first);
        }
        tableau.set_range(branch.variable, branch.range_before);
    }
    Err(Stop::Conflict(conflict))
}
