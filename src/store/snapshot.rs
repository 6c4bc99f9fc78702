//! Constraints that are kept together between calls. A snapshot never changes: a post reads some and
//! makes new ones, so backtracking, copying and threads need no care.

use crate::budget::Budget;
use crate::error::Result;
use crate::finite::{Bound, Bounds, Range, Witness};
use crate::logic::{Formula, Op, Sort};
use crate::rewrite::{self, Solution};
use crate::statement::Earlier;
use crate::term::{Term, Var, VarSupply};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Snapshot {
    /// Their variables are the slots, which the host sees, and then those that it does not.
    constraints: Vec<Formula>,
    /// How many of them, from the first on, are not to be chosen from.
    quiet: usize,
    witness: Witness,
    slots: u32,
    variables: u32,
    /// Whether the constraints are known to be satisfiable.
    pub certain: bool,
}

fn renamed(formula: &Formula, mut rename: impl FnMut(Var) -> Var) -> Result<Formula> {
    formula.map(&mut |term: &Term| Ok(term.renamed(&mut rename)))
}

impl Snapshot {
    /// Of some of a solution's constraints.
    pub(super) fn new(
        solution: &Solution,
        members: &[usize],
        slots: &[Var],
        witness: &FxHashMap<Var, &Term>,
    ) -> Result<Snapshot> {
        let mut numbers: FxHashMap<Var, u32> = slots.iter().copied().zip(0..).collect();
        let mut number = |var| {
            let next = numbers.len() as u32;
            Var(*numbers.entry(var).or_insert(next))
        };
        let constraints = members
            .iter()
            .map(|&at| renamed(&solution.constraints[at], &mut number));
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
            certain: solution.certain || is_plain(),
            quiet: members.partition_point(|&at| at < solution.quiet),
            witness: (numbers.iter())
                .filter_map(|(var, &number)| Some((Var(number), Term::clone(witness.get(var)?))))
                .collect(),
            constraints,
            slots: slots.len() as u32,
            variables: numbers.len() as u32,
        })
    }

    /// One constraint between its two slots.
    pub fn between(op: Op, positive: bool) -> Snapshot {
        Snapshot {
            constraints: vec![op.signed(positive, [&Var(0).into(), &Var(1).into()])],
            slots: 2,
            variables: 2,
            certain: true,
            ..Snapshot::default()
        }
    }

    pub fn slots(&self) -> usize {
        self.slots as usize
    }

    /// Adds the constraints, with these variables in the slots and new ones for the rest.
    pub fn restore(
        &self,
        slots: &[Var],
        supply: &mut VarSupply,
        earlier: &mut Earlier,
    ) -> Result<()> {
        let first_hidden = supply.0;
        supply.0 += self.variables - self.slots;
        let rename = |var: Var| match slots.get(var.index()) {
            Some(&slot) => slot,
            None => Var(first_hidden + var.0 - self.slots),
        };
        for (at, formula) in self.constraints.iter().enumerate() {
            let kind = if at < self.quiet {
                &mut earlier.quiet
            } else {
                &mut earlier.constraints
            };
            kind.push(renamed(formula, rename)?);
        }
        (earlier.witness).extend(
            self.witness
                .iter()
                .map(|(var, value)| (rename(*var), value.clone())),
        );
        Ok(())
    }

    /// The constraints as goals, in which the slots are `Var(0)`, `Var(1)`, …. The quiet ones are second.
    pub fn goals(&self) -> [Vec<Term>; 2] {
        let (quiet, others) =
            rewrite::goals(&self.constraints).partition::<Vec<_>, _>(|&(at, _)| at < self.quiet);
        [others, quiet].map(|goals| goals.into_iter().map(|(_, goal)| goal).collect())
    }

    /// The slots that can only be integers, given that some are, with limits that the constraints imply.
    pub fn ranges(
        &self,
        is_integer: impl Fn(Var) -> bool,
        budget: &Budget,
    ) -> Result<Vec<(Var, Range)>> {
        // What is only compared may yet be bound to a float.
        let (mut bounds, slots) = (Bounds::new(true, budget), (0..self.slots).map(Var));
        (slots.clone().filter(|&var| is_integer(var)))
            .for_each(|var| bounds.set(var, Bound::Integers(Range::ALL)));
        bounds.settle(&self.constraints.iter().collect::<Vec<_>>())?;
        Ok(slots
            .filter_map(|var| Some((var, bounds.get(var).range()?)))
            .collect())
    }

    /// Roughly the bytes that it keeps alive.
    pub fn weight(&self) -> usize {
        let mut weight = 200
            + self
                .witness
                .iter()
                .map(|(_, value)| 40 + 24 * value.parts().len())
                .sum::<usize>();
        for formula in &self.constraints {
            formula.any_atom(&mut |atom| {
                weight += 100 + 80 * atom.args.iter().map(|arg| arg.parts().len()).sum::<usize>();
                false
            });
        }
        weight
    }
}
