//! The values of functions on ground inputs: merges and joins over sorted sets.

use super::ground::{Outcome, member};
use super::{Atom, Function, Sort, arithmetic};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::term::{Args, MAX_MEMBERS, SMALL_SET, Term, warmed};
use dashu_int::IBig;
use smallvec::SmallVec;
use std::cmp::Ordering;

/// The subsets of so many members have about [`MAX_MEMBERS`] in all.
const MAX_SUBSETS_OF: usize = 20;

pub(super) fn is_relation(members: &[Term]) -> bool {
    members.iter().all(|member| member.as_pair().is_some())
}

/// Of members in order.
pub(super) fn is_function(members: &[Term]) -> bool {
    is_relation(members) && members.windows(2).all(|w| first(&w[0]) != first(&w[1]))
}

fn first(pair: &Term) -> &Term {
    &pair.parts()[0]
}

fn second(pair: &Term) -> &Term {
    &pair.parts()[1]
}

/// The pairs of a relation that start with `key`.
fn row<'t>(pairs: &'t [Term], key: &Term) -> &'t [Term] {
    let rest = &pairs[pairs.partition_point(|pair| first(pair) < key)..];
    &rest[..rest.iter().take_while(|pair| first(pair) == key).count()]
}

/// A function's value, or `Truth(false)` where it has none.
pub(super) fn function(op: Function, atom: &Atom, budget: &Budget) -> Result<Outcome> {
    if op == Function::Is {
        return Ok(match &atom.args[1] {
            ground if ground.is_ground() => Outcome::Value(arithmetic::evaluate(ground, budget)?),
            _ => Outcome::Open,
        });
    }
    let inputs = &atom.args[..atom.args.len() - 1];
    let sorts = atom.op.sorts();
    let ground = |(arg, sort): (&Term, &Sort)| match sort {
        Sort::Any => arg.is_value(),
        _ => arg.cardinality().is_some(),
    };
    if !inputs.iter().zip(sorts).all(ground) {
        return Ok(Outcome::Open);
    }
    if op == Function::Size {
        let size = inputs[0].cardinality().map(Term::integer);
        return Ok(size.map_or(Outcome::Open, Outcome::Value));
    }
    // Its memberships can be decided without it.
    if op == Function::Powerset && inputs[0].cardinality() > Some(MAX_SUBSETS_OF.into()) {
        return Ok(Outcome::Open);
    }
    let mut args: Args = inputs.into();
    if op == Function::Inters && !args[0].is_value() && args[1].is_value() {
        args.swap(0, 1);
    }
    for (index, arg) in args.iter_mut().enumerate() {
        if arg.is_value() || is_filter(op, index) {
            continue;
        }
        let large = arg.cardinality() > Some(SMALL_SET.into());
        let boolean = matches!(
            op,
            Function::Un | Function::Inters | Function::Diff | Function::Sdiff
        );
        // The deciding engine counts the members of a large interval instead.
        if large && boolean && matches!(arg, Term::Interval(_)) {
            return Ok(Outcome::Open);
        }
        *arg = arg.enumerated(budget)?;
    }
    for (arg, sort) in args.iter().zip(sorts) {
        budget.spend(arg.elements().len())?;
        if *sort == Sort::Rel && !is_relation(arg.elements()) {
            return Ok(Outcome::Truth(false));
        }
    }
    Ok(apply(op, &args, budget)?.map_or(Outcome::Truth(false), Outcome::Value))
}

/// Whether an input is only asked what it contains, so that it need not be written out.
fn is_filter(op: Function, index: usize) -> bool {
    match op {
        Function::Dres | Function::Dares => index == 0,
        Function::Inters | Function::Diff | Function::Rres | Function::Rares | Function::Rimg => {
            index == 1
        }
        _ => false,
    }
}

/// The `items` whose `key` is in `filter` or, with `inside` false, is not. Keys must ascend.
fn select(items: &[Term], key: fn(&Term) -> &Term, filter: &Term, inside: bool) -> Vec<Term> {
    let mut merge = (filter.members())
        .filter(|all| all.len() <= 8 * items.len())
        .map(|all| warmed(all).peekable());
    let mut contains = |key: &Term| match &mut merge {
        Some(rest) => {
            while rest.next_if(|other| *other < key).is_some() {}
            rest.peek() == Some(&key)
        }
        None => member(key, filter) == Some(true),
    };
    let kept = warmed(items).filter(|item| contains(key(item)) == inside);
    kept.cloned().collect()
}

/// The union of two sorted sequences.
fn merge(left: impl IntoIterator<Item = Term>, right: &[Term]) -> Term {
    let (left, mut right) = (left.into_iter(), warmed(right).peekable());
    let mut all = Vec::with_capacity(left.size_hint().1.unwrap_or(0) + right.size_hint().0);
    for term in left {
        while let Some(&other) = right.peek() {
            match other.cmp(&term) {
                Ordering::Less => all.push(other.clone()),
                Ordering::Equal => {}
                Ordering::Greater => break,
            }
            right.next();
        }
        all.push(term);
    }
    all.extend(right.cloned());
    Term::sorted_set(all)
}

fn apply(op: Function, args: &[Term], budget: &Budget) -> Result<Option<Term>> {
    let (a, last) = (args[0].elements(), &args[args.len() - 1]);
    let b = last.elements();
    let seconds = |pairs: &[Term]| Term::set(warmed(pairs).map(second).cloned().collect());
    let domain = |pairs: &[Term]| {
        let mut keys: Vec<Term> = warmed(pairs).map(first).cloned().collect();
        keys.dedup();
        Term::sorted_set(keys)
    };
    let value = match op {
        Function::Un => match (&args[0], last) {
            (Term::Set(many), Term::Set(few)) | (Term::Set(few), Term::Set(many))
                if few.elements().len() < many.elements().len() / 16 =>
            {
                Term::with_few(many, few)
            }
            _ => merge(warmed(a).cloned(), b),
        },
        Function::Inters | Function::Diff => {
            Term::sorted_set(select(a, |x| x, last, op == Function::Inters))
        }
        Function::Sdiff => merge(
            select(a, |x| x, last, false),
            &select(b, |x| x, &args[0], false),
        ),
        Function::Dom => domain(a),
        Function::Ran => seconds(a),
        Function::Inv => {
            let swapped = |pair| Term::pair(second(pair).clone(), first(pair).clone());
            Term::set(warmed(a).map(swapped).collect())
        }
        Function::Id => {
            Term::sorted_set(a.iter().map(|x| Term::pair(x.clone(), x.clone())).collect())
        }
        Function::Comp => compose(a, b, budget)?,
        Function::Closure => closure(a, budget)?,
        Function::Powerset => subsets(a, budget)?,
        Function::Dres | Function::Dares => {
            Term::sorted_set(select(b, first, &args[0], op == Function::Dres))
        }
        Function::Rres | Function::Rares => {
            let kept = |pair: &&Term| member(second(pair), last) == Some(op == Function::Rres);
            Term::sorted_set(a.iter().filter(kept).cloned().collect())
        }
        Function::Rimg => seconds(&select(a, first, last, true)),
        Function::Oplus => {
            let mut newer = warmed(b).map(first).peekable();
            let kept = warmed(a).filter(|pair| {
                while newer.next_if(|key| *key < first(pair)).is_some() {}
                newer.peek() != Some(&first(pair))
            });
            merge(kept.cloned(), b)
        }
        Function::ApplyTo => match row(a, last) {
            [only] => second(only).clone(),
            _ => return Ok(None),
        },
        Function::Sum => {
            let naturals = a
                .iter()
                .map(|n| n.as_integer().filter(|n| *n >= IBig::ZERO));
            return Ok(naturals.sum::<Option<IBig>>().map(Term::integer));
        }
        Function::Total => {
            let terms = a.iter().map(|pair| second(pair).as_integer());
            return Ok(terms.sum::<Option<IBig>>().map(Term::integer));
        }
        Function::Size | Function::Is => unreachable!("{op:?} writes out no input"),
    };
    Ok(Some(value))
}

fn compose(left: &[Term], right: &[Term], budget: &Budget) -> Result<Term> {
    let joined: SmallVec<[&[Term]; 8]> = if right.len() <= 64 {
        left.iter().map(|pair| row(right, second(pair))).collect()
    } else {
        let rows = right.chunk_by(|a, b| first(a) == first(b));
        let rows: rustc_hash::FxHashMap<Term, &[Term]> =
            rows.map(|row| (first(&row[0]).clone(), row)).collect();
        warmed(left)
            .map(|pair| rows.get(second(pair)).copied().unwrap_or_default())
            .collect()
    };
    let groups = || {
        left.chunk_by(|a, b| first(a) == first(b))
            .scan(0, |at, group| {
                *at += group.len();
                Some((first(&group[0]), &joined[*at - group.len()..*at]))
            })
    };
    // A key's longest row bounds its images from below, which refuses a huge result before building it.
    let longest = |rows: &[&[Term]]| rows.iter().map(|row| row.len()).max().unwrap_or(0);
    let may_be_huge = left.len().saturating_mul(right.len()) > MAX_MEMBERS;
    if may_be_huge && groups().map(|(_, rows)| longest(rows)).sum::<usize>() > MAX_MEMBERS {
        return Err(Error::TooLarge);
    }
    let (mut pairs, mut images) = (
        Vec::with_capacity(left.len()),
        SmallVec::<[&Term; 8]>::new(),
    );
    for (key, rows) in groups() {
        images.extend(rows.iter().copied().flatten().map(second));
        budget.spend(1 + images.len())?;
        images.sort_unstable();
        images.dedup();
        pairs.extend(images.drain(..).map(|z| Term::pair(key.clone(), z.clone())));
        if pairs.len() > MAX_MEMBERS {
            return Err(Error::TooLarge);
        }
    }
    Ok(Term::sorted_set(pairs))
}

/// The subsets of some terms, which need not be ground.
pub fn subsets(members: &[Term], budget: &Budget) -> Result<Term> {
    if members.len() > MAX_SUBSETS_OF {
        return Err(Error::TooLarge);
    }
    let subset = |choice: usize| {
        budget.spend(members.len())?;
        let chosen = (0..members.len()).filter(|at| choice >> at & 1 == 1);
        Ok(Term::set(chosen.map(|at| members[at].clone()).collect()))
    };
    Ok(Term::set(
        (0..1 << members.len()).map(subset).collect::<Result<_>>()?,
    ))
}

/// By a search from each key.
fn closure(pairs: &[Term], budget: &Budget) -> Result<Term> {
    let nodes = Term::set(pairs.iter().flat_map(Term::parts).cloned().collect());
    let nodes = nodes.elements();
    let number = |node: &Term| nodes.partition_point(|other| other < node);
    let mut successors = vec![Vec::new(); nodes.len()];
    for pair in pairs {
        successors[number(first(pair))].push(number(second(pair)));
    }
    let (mut reached_from, mut paths) = (vec![usize::MAX; nodes.len()], Vec::new());
    for start in 0..nodes.len() {
        let (mut open, row) = (vec![start], paths.len());
        while let Some(node) = open.pop() {
            budget.spend(1 + successors[node].len())?;
            for &next in &successors[node] {
                if std::mem::replace(&mut reached_from[next], start) != start {
                    open.push(next);
                    paths.push((start, next));
                }
            }
        }
        if paths.len() > MAX_MEMBERS {
            return Err(Error::TooLarge);
        }
        paths[row..].sort_unstable();
    }
    let pair = |(from, to): (usize, usize)| Term::pair(nodes[from].clone(), nodes[to].clone());
    Ok(Term::sorted_set(paths.into_iter().map(pair).collect()))
}
