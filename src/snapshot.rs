//! The store between calls. Constraints that share variables are kept together as one snapshot,
//! which never changes: a post reads the snapshots of its variables and makes new ones. So a post
//! leaves all other constraints alone, and backtracking, copying and threads need no care.

use crate::error::Result;
use crate::logic::{Formula, Op, Sort};
use crate::rewrite::{self, Solution};
use crate::term::{Term, Var, VarSupply};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Snapshot {
    /// Their variables are the slots, which the host sees, and then those that it does not.
    constraints: Vec<Formula>,
    slots: u32,
    variables: u32,
    /// Whether the constraints are known to be satisfiable.
    pub certain: bool,
}

fn renamed(formula: &Formula, mut rename: impl FnMut(Var) -> Var) -> Result<Formula> {
    formula.map(&mut |term: &Term| Ok(term.renamed(&mut rename)))
}

/// Turns each binding to a set that is not ground back into a constraint, since Prolog's `=` would
/// compare such a term by its spelling. For the same reason, small intervals are written out.
pub fn hold_back_open_sets(solution: &mut Solution) {
    fn has_open_set(term: &Term) -> bool {
        if term.is_set_term() {
            !term.is_ground()
        } else {
            term.parts().iter().any(has_open_set)
        }
    }
    for (number, value) in (0..).zip(&mut solution.values) {
        *value = value.clone().written_out();
        if has_open_set(value) {
            let var = Term::Var(Var(number));
            solution.constraints.push(Op::Eq.of([&var, value]));
            *value = var;
        }
    }
}

impl Snapshot {
    /// The connected parts of a solution's constraints, each with the variables that fill its slots.
    pub fn split(solution: &Solution) -> Result<Vec<(Snapshot, Vec<Var>)>> {
        let constraints = &solution.constraints;
        let mut users: FxHashMap<Var, Vec<usize>> = FxHashMap::default();
        for (at, formula) in constraints.iter().enumerate() {
            formula.each_var(&mut |var| users.entry(var).or_default().push(at));
        }
        let mut visible = rustc_hash::FxHashSet::default();
        if !constraints.is_empty() {
            for value in &solution.values {
                value.each_var(&mut |var| _ = visible.insert(var));
            }
        }
        let (mut parts, mut placed) = (Vec::new(), vec![false; constraints.len()]);
        for start in 0..constraints.len() {
            let (mut open, mut members, mut slots) = (vec![start], Vec::new(), Vec::new());
            while let Some(at) = open.pop() {
                if !std::mem::replace(&mut placed[at], true) {
                    members.push(at);
                    constraints[at].each_var(&mut |var| {
                        if let Some(others) = users.remove(&var) {
                            open.extend(others);
                            slots.extend(visible.contains(&var).then_some(var));
                        }
                    });
                }
            }
            if !members.is_empty() {
                members.sort_unstable();
                slots.sort_unstable();
                let members = members.into_iter().map(|at| &constraints[at]);
                parts.push((Snapshot::new(members, &slots, solution.certain)?, slots));
            }
        }
        Ok(parts)
    }

    fn new<'f>(
        formulas: impl Iterator<Item = &'f Formula>,
        slots: &[Var],
        certain: bool,
    ) -> Result<Snapshot> {
        let mut numbers: FxHashMap<Var, u32> = slots.iter().copied().zip(0..).collect();
        let mut number = |var| {
            let next = numbers.len() as u32;
            Var(*numbers.entry(var).or_insert(next))
        };
        let constraints = formulas.map(|formula| renamed(formula, &mut number));
        let constraints = constraints.collect::<Result<Vec<_>>>()?;
        let is_plain = || {
            let sorts: FxHashMap<Var, Sort> = constraints
                .iter()
                .filter_map(rewrite::stated_sort)
                .collect();
            let sort = |var| sorts.get(&var).copied().unwrap_or(Sort::Any);
            constraints
                .iter()
                .all(|formula| rewrite::is_plainly_satisfiable(formula, &sort))
        };
        Ok(Snapshot {
            certain: certain || is_plain(),
            constraints,
            slots: slots.len() as u32,
            variables: numbers.len() as u32,
        })
    }

    pub fn slots(&self) -> usize {
        self.slots as usize
    }

    /// The constraints, with these variables in the slots and new ones for the rest.
    pub fn restore(&self, slots: &[Var], supply: &mut VarSupply) -> Result<Formula> {
        let first_hidden = supply.0;
        supply.0 += self.variables - self.slots;
        let rename = |var: Var| match slots.get(var.index()) {
            Some(&slot) => slot,
            None => Var(first_hidden + var.0 - self.slots),
        };
        let constraints = self
            .constraints
            .iter()
            .map(|formula| renamed(formula, rename));
        Ok(Formula::And(constraints.collect::<Result<_>>()?))
    }

    /// The constraints as goals, in which the slots are `Var(0)`, `Var(1)`, ….
    pub fn goals(&self) -> Vec<Term> {
        rewrite::goals(&self.constraints)
    }

    /// Roughly the bytes that it keeps alive.
    pub fn weight(&self) -> usize {
        let mut weight = 200;
        for formula in &self.constraints {
            formula.any_atom(&mut |atom| {
                weight += 100 + 80 * atom.args.iter().map(|arg| arg.parts().len()).sum::<usize>();
                false
            });
        }
        weight
    }
}
