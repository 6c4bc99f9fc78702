//! The solution that a large group holds on to. A post that it can be extended to needs no search.

use crate::budget::Budget;
use crate::construct::{Plan, construct, new_number, new_value, newest};
use crate::decide::{Decision, Problem};
use crate::error::{Error, Result};
use crate::finite::{self, Memory};
use crate::logic::{Atom, Formula, Op};
use crate::rewrite::Solution;
use crate::term::{Term, Var};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// The work of a search for the values that a post brings in, beside so much for each constraint.
const EFFORT: u64 = 100_000;
const EFFORT_PER_CONSTRAINT: u64 = 5_000;

/// For each value that has been asked about, whether it is a member. One that was new when it was said
/// not to be is left out, so an older new value that is not here may not become a member.
type Answers = imbl::GenericHashMap<Term, bool, FxBuildHasher, imbl::shared_ptr::DefaultSharedPtr>;

#[derive(Clone)]
pub enum Held {
    Value(Term),
    /// A set of which only memberships are asked. It takes another member without a look at the others.
    Asked(Answers),
}

impl Held {
    fn to_term(&self) -> Term {
        match self {
            Held::Value(value) => value.clone(),
            Held::Asked(answers) => Term::set(
                answers
                    .iter()
                    .filter(|(_, inside)| **inside)
                    .map(|(member, _)| member.clone())
                    .collect(),
            ),
        }
    }

    /// Roughly the bytes that it does not share.
    pub fn weight(&self) -> usize {
        match self {
            Held::Value(value) => 100 + 24 * value.parts().len(),
            Held::Asked(answers) => 1_000 * (1 + answers.len().max(1).ilog(32) as usize),
        }
    }
}

/// The set variable of a membership, or of the statement that it is a set.
fn asked_set(formula: &Formula) -> Option<Var> {
    match formula {
        Formula::Atom(
            atom @ (Atom { op: Op::In, .. }
            | Atom {
                op: Op::Set,
                positive: true,
                ..
            }),
        ) => atom.args.last()?.as_var(),
        _ => None,
    }
}

fn element(formula: &Formula) -> Option<(&Term, bool)> {
    match formula {
        Formula::Atom(Atom {
            op: Op::In,
            positive,
            args,
        }) => Some((&args[0], *positive)),
        _ => None,
    }
}

/// The sets that the parts only ask memberships of, and that have no other kind of value yet.
fn asked_sets(parts: &[&Formula], fixed: &FxHashMap<Var, Held>) -> FxHashMap<Var, Answers> {
    let mut sets = FxHashMap::default();
    for set in parts.iter().filter_map(|part| asked_set(part)) {
        match fixed.get(&set) {
            Some(Held::Value(_)) => {}
            Some(Held::Asked(answers)) => _ = sets.insert(set, answers.clone()),
            None => _ = sets.insert(set, Answers::default()),
        }
    }
    for part in parts {
        match (asked_set(part), element(part)) {
            (Some(_), Some((element, _))) => element.each_var(&mut |var| _ = sets.remove(&var)),
            (Some(_), None) => {}
            (None, _) => part.each_var(&mut |var| _ = sets.remove(&var)),
        }
    }
    sets
}

/// New values for `slots` that, with the `fixed` ones, satisfy some constraints of a solution and all
/// that those did; `None` if none are found.
pub fn extend(
    solution: &Solution,
    parts: &[&Formula],
    slots: &[Var],
    fixed: &FxHashMap<Var, Held>,
    budget: &Budget,
) -> Result<Option<Vec<(Var, Held)>>> {
    let (mut sets, began) = (asked_sets(parts, fixed), new_number());
    let (questions, others): (Vec<&Formula>, Vec<&Formula>) = parts
        .iter()
        .partition(|part| asked_set(part).is_some_and(|set| sets.contains_key(&set)));
    let known = slots.iter().filter(|var| !sets.contains_key(var));
    let known: Vec<(Var, Term)> = known
        .filter_map(|var| Some((*var, fixed.get(var)?.to_term())))
        .collect();
    let mut vars = slots.to_vec();
    questions
        .iter()
        .for_each(|question| question.each_var(&mut |var| vars.push(var)));
    vars.sort_unstable();
    vars.dedup();
    vars.retain(|var| !sets.contains_key(var));
    let Some(found) = solve(solution, &others, &known, &vars, budget)? else {
        return Ok(None);
    };
    let mut table = vec![None; solution.supply.0 as usize];
    for (var, value) in vars.iter().zip(found) {
        table[var.index()] = Some(value.unwrap_or_else(new_value));
    }
    let (mut unrecorded, mut changed) = (FxHashSet::default(), FxHashSet::default());
    for (question, (element, inside)) in questions
        .iter()
        .filter_map(|question| Some((question, element(question)?)))
    {
        let value = element.substitute(table.as_slice(), budget)?.written_out();
        let set = asked_set(question).expect("it is a question");
        let (answers, age) = (sets.get_mut(&set).expect("it is asked"), newest(&value));
        let is_new = age.is_some_and(|number| number > began);
        match answers.get(&value) {
            Some(&known) if known == inside => {}
            None if value.is_value() && !inside && is_new => _ = unrecorded.insert((set, value)),
            None if value.is_value()
                && (!inside
                    || age.is_none()
                    || (is_new && !unrecorded.contains(&(set, value.clone())))) =>
            {
                answers.insert(value, inside);
                changed.insert(set);
            }
            _ => return Ok(None),
        }
    }
    let held = slots
        .iter()
        .filter_map(|&var| match (sets.remove(&var), fixed.get(&var)) {
            (Some(_), Some(_)) if !changed.contains(&var) => None,
            (Some(answers), _) => Some((var, Held::Asked(answers))),
            (None, Some(Held::Value(_))) => None,
            (None, _) => Some((var, Held::Value(table[var.index()].take()?))),
        });
    Ok(Some(held.collect()))
}

/// The values of `wanted` in a solution of the parts that has the `known` ones, which are in order.
fn solve(
    solution: &Solution,
    parts: &[&Formula],
    known: &[(Var, Term)],
    wanted: &[Var],
    budget: &Budget,
) -> Result<Option<Vec<Option<Term>>>> {
    if parts.is_empty() {
        return Ok(Some(
            wanted
                .iter()
                .map(|var| {
                    known
                        .binary_search_by_key(var, |(own, _)| *own)
                        .ok()
                        .map(|at| known[at].1.clone())
                })
                .collect(),
        ));
    }
    let (supply, effort) = (
        solution.supply,
        EFFORT + EFFORT_PER_CONSTRAINT * parts.len() as u64,
    );
    let plan = Plan {
        parts,
        supply,
        fixed: known,
        hints: &solution.witness,
        effort: u64::MAX,
    };
    if let found @ Some(_) = construct(&plan, wanted, budget)? {
        return Ok(found);
    }
    let mut table = vec![None; supply.0 as usize];
    known
        .iter()
        .for_each(|(var, value)| table[var.index()] = Some(value.clone()));
    let parts = parts
        .iter()
        .map(|part| part.substitute(table.as_slice(), budget));
    let formula = Formula::And(parts.collect::<Result<_>>()?);
    let open = formula.free_vars();
    let problem = Problem {
        wanted: &open,
        ..Problem::new(&formula, supply)
    };
    match finite::decide(
        &problem,
        Some(effort),
        &mut Memory::from(solution.witness.clone()),
        budget,
    ) {
        Ok(Decision::Sat(values)) => open
            .iter()
            .zip(values)
            .for_each(|(var, value)| table[var.index()] = Some(value)),
        Ok(_) | Err(Error::TooLarge) => return Ok(None),
        Err(error) => return Err(error),
    }
    Ok(Some(
        wanted.iter().map(|var| table[var.index()].take()).collect(),
    ))
}
