//! How the constraints of a solution are kept. A small group is one snapshot, which the next post
//! solves again. A large one is spread into pieces, of which a post reads only those that it needs.

use super::held::{self, Held};
use super::snapshot::Snapshot;
use crate::budget::Budget;
use crate::error::Result;
use crate::logic::{self, Atom, Formula, Op};
use crate::rewrite::{self, Solution};
use crate::term::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// A group of so many constraints is spread. Below that, solving it whole is quick, and simplifies more.
const LARGE_GROUP: usize = 48;

pub struct Piece {
    pub snapshot: Snapshot,
    /// The variables that fill its slots.
    pub slots: Vec<Var>,
    /// The variable that it equates with a set, if that is what it does.
    pub defines: Option<Var>,
}

pub enum Part {
    Whole(Piece),
    /// With the values that the held solution gains, unless it could not be extended.
    Spread(Vec<Piece>, Option<Vec<(Var, Held)>>),
}

/// Turns each binding to a set that is not ground back into a constraint, since Prolog's `=` would
/// compare such a term by its spelling. For the same reason, small intervals are written out.
pub fn hold_back_open_sets(solution: &mut Solution, quiet: bool) {
    fn has_open_set(term: &Term) -> bool {
        if term.is_set_term() {
            !term.is_ground()
        } else {
            term.parts().iter().any(has_open_set)
        }
    }
    let mut equations = Vec::new();
    for (number, value) in (0..).zip(&mut solution.values) {
        *value = value.clone().written_out();
        if has_open_set(value) {
            let var = Term::Var(Var(number));
            equations.push(Op::Eq.of([&var, value]));
            *value = var;
        }
    }
    // It is not known which constraint a binding came from, so one that is quiet makes them all so.
    let at = if quiet || solution.quiet > 0 {
        solution.quiet
    } else {
        solution.constraints.len()
    };
    solution.quiet += if quiet || solution.quiet > 0 {
        equations.len()
    } else {
        0
    };
    solution.constraints.splice(at..at, equations);
}

/// The groups of `members` that the variables which pass the test connect, each in order.
fn connected(
    constraints: &[Formula],
    members: &[usize],
    connects: impl Fn(Var) -> bool,
) -> Vec<Vec<usize>> {
    let parts: Vec<&Formula> = members.iter().map(|&at| &constraints[at]).collect();
    let mut groups = logic::connected(&parts, connects);
    groups
        .iter_mut()
        .flatten()
        .for_each(|place| *place = members[*place]);
    groups
}

struct Splitter<'s> {
    solution: &'s Solution,
    /// The variables that the host sees.
    visible: FxHashSet<Var>,
    witness: FxHashMap<Var, &'s Term>,
}

impl Splitter<'_> {
    fn slots(&self, members: &[usize]) -> Vec<Var> {
        let mut slots = Vec::new();
        for &at in members {
            self.solution.constraints[at]
                .each_var(&mut |var| slots.extend(self.visible.contains(&var).then_some(var)));
        }
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    fn piece(&self, members: &[usize]) -> Result<Piece> {
        let defined = |&at: &usize| match &self.solution.constraints[at] {
            Formula::Atom(Atom {
                op: Op::Eq,
                positive: true,
                args,
            }) => args[0].as_var().filter(|var| self.visible.contains(var)),
            _ => None,
        };
        let slots = self.slots(members);
        Ok(Piece {
            snapshot: Snapshot::new(self.solution, members, &slots, &self.witness)?,
            defines: members.iter().find_map(defined),
            slots,
        })
    }

    /// A piece for each constraint, but for those that share a hidden variable. A sort goes with the
    /// first constraint on its variable, which mostly implies it and then keeps it out of answers.
    fn pieces(&self, group: &[usize]) -> Result<Vec<Piece>> {
        let constraints = &self.solution.constraints;
        let visible_sort = |at: usize| {
            Some(rewrite::stated_sort(&constraints[at])?.0).filter(|var| self.visible.contains(var))
        };
        let mut sorts: FxHashMap<Var, usize> = group
            .iter()
            .filter_map(|&at| Some((visible_sort(at)?, at)))
            .collect();
        let others: Vec<usize> = (group.iter().copied())
            .filter(|&at| visible_sort(at).is_none_or(|var| sorts[&var] != at))
            .collect();
        let mut pieces = connected(constraints, &others, |var| !self.visible.contains(&var));
        for members in &mut pieces {
            members.extend(
                self.slots(members)
                    .iter()
                    .filter_map(|var| sorts.remove(var)),
            );
            members.sort_unstable();
        }
        pieces.extend(sorts.into_values().map(|at| vec![at]));
        pieces.iter().map(|members| self.piece(members)).collect()
    }
}

/// The connected parts of a solution's constraints. `fixed` has the held values of the variables whose
/// other constraints took no part in it; without that, no part is spread.
pub fn parts(
    solution: &Solution,
    fixed: Option<&FxHashMap<Var, Held>>,
    budget: &Budget,
) -> Result<Vec<Part>> {
    let (constraints, mut visible) = (&solution.constraints, FxHashSet::default());
    if constraints.is_empty() {
        return Ok(Vec::new());
    }
    (solution.values.iter()).for_each(|value| value.each_var(&mut |var| _ = visible.insert(var)));
    let witness = solution
        .witness
        .iter()
        .map(|(var, value)| (*var, value))
        .collect();
    let (splitter, mut parts) = (
        Splitter {
            solution,
            visible,
            witness,
        },
        Vec::new(),
    );
    for group in connected(
        constraints,
        &(0..constraints.len()).collect::<Vec<_>>(),
        |_| true,
    ) {
        let is_partial = |fixed: &FxHashMap<Var, Held>| {
            group
                .iter()
                .any(|&at| constraints[at].any_var(|var| fixed.contains_key(&var)))
        };
        let is_large = group.len() >= LARGE_GROUP && solution.certain;
        if let Some(fixed) = fixed.filter(|fixed| is_large || is_partial(fixed)) {
            let formulas: Vec<&Formula> = group.iter().map(|&at| &constraints[at]).collect();
            let values = held::extend(solution, &formulas, &splitter.slots(&group), fixed, budget)?;
            if values.is_some() || is_partial(fixed) {
                parts.push(Part::Spread(splitter.pieces(&group)?, values));
                continue;
            }
        }
        parts.push(Part::Whole(splitter.piece(&group)?));
    }
    Ok(parts)
}
