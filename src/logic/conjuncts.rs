//! A problem as a list of conjuncts.

use super::{Formula, Op};
use crate::budget::Budget;
use crate::error::Result;
use crate::term::{Term, Var, VarSupply};
use rustc_hash::FxHashMap;

/// The conjuncts of the formulas, with new variables for those of the existentials around them.
pub fn conjuncts(
    formulas: &[&Formula],
    supply: &mut VarSupply,
    budget: &Budget,
) -> Result<Vec<Formula>> {
    let mut parts = Vec::with_capacity(formulas.len());
    for formula in formulas {
        flatten(formula, &mut parts, supply, budget)?;
    }
    Ok(parts)
}

fn flatten(
    formula: &Formula,
    parts: &mut Vec<Formula>,
    supply: &mut VarSupply,
    budget: &Budget,
) -> Result<()> {
    match formula {
        Formula::And(inner) => {
            (inner.iter()).try_for_each(|part| flatten(part, parts, supply, budget))
        }
        Formula::Exists(some) => {
            let names: Vec<_> = some.vars.iter().map(|&var| (var, supply.term())).collect();
            for part in some.parts() {
                flatten(
                    &part.substitute(names.as_slice(), budget)?,
                    parts,
                    supply,
                    budget,
                )?;
            }
            Ok(())
        }
        _ => {
            parts.push(formula.clone());
            budget.spend(2)
        }
    }
}

/// The variable that a formula gives a value, once the others have theirs.
pub fn defined(formula: &Formula) -> Option<Var> {
    match formula {
        Formula::Atom(atom) if atom.positive && atom.op == Op::Eq => {
            atom.args.iter().find_map(Term::as_var)
        }
        Formula::Atom(atom) if atom.positive => atom.result()?.as_var(),
        Formula::Collect(collect) => collect.set.as_var(),
        _ => None,
    }
}

/// The places of the parts, in the groups that the variables which pass the test connect, each in order.
pub fn connected(parts: &[&Formula], connects: impl Fn(Var) -> bool) -> Vec<Vec<usize>> {
    if parts.len() == 1 {
        return vec![vec![0]];
    }
    let mut users: FxHashMap<Var, Vec<usize>> = FxHashMap::default();
    for (at, part) in parts.iter().enumerate() {
        part.each_var(&mut |var| {
            if connects(var) {
                users.entry(var).or_default().push(at);
            }
        });
    }
    let (mut groups, mut placed) = (Vec::new(), vec![false; parts.len()]);
    for start in 0..parts.len() {
        let (mut open, mut group) = (vec![start], Vec::new());
        while let Some(at) = open.pop() {
            if !std::mem::replace(&mut placed[at], true) {
                group.push(at);
                parts[at]
                    .each_var(&mut |var| open.extend(users.remove(&var).into_iter().flatten()));
            }
        }
        group.sort_unstable();
        groups.extend((!group.is_empty()).then_some(group));
    }
    groups
}
