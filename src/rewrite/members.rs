//! Members that a chain of steps only ever adds to. The deciding engine asks about every listed term in
//! every set of the chain, where this follows one term back along it.

use super::store::Store;
use crate::budget::Budget;
use crate::error::Result;
use crate::logic::{Atom, Formula, Op};
use crate::term::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// With fewer constraints, the deciding engine is as quick.
const LONG_CHAIN: usize = 100;
/// All searches of one store may take so many steps for each set, so that their time is linear.
const STEPS_PER_SET: usize = 32;

/// Where a set gets members from.
enum Source<'s> {
    Member(&'s Term),
    Subset(&'s Term),
    /// The components on this side of a relation's pairs.
    Projected(usize, &'s Term),
    /// The keys of this relation, but maybe with other values.
    Keys(&'s Term),
}

fn sources(store: &Store) -> FxHashMap<Var, Vec<Source<'_>>> {
    let mut all: FxHashMap<Var, Vec<Source>> = FxHashMap::default();
    for (_, formula) in store.stated() {
        let Formula::Atom(Atom {
            op,
            positive: true,
            args,
        }) = formula
        else {
            continue;
        };
        let found = match (op, &args[..]) {
            (Op::In, [member, _]) => vec![Source::Member(member)],
            (Op::Subset, [part, _]) => vec![Source::Subset(part)],
            (Op::Un, [a, b, _]) => vec![Source::Subset(a), Source::Subset(b)],
            (Op::Oplus, [old, new, _]) => vec![Source::Keys(old), Source::Subset(new)],
            (Op::Dom | Op::Ran, [relation, _]) => {
                vec![Source::Projected(usize::from(*op == Op::Ran), relation)]
            }
            _ => continue,
        };
        if let Some(set) = args[args.len() - 1].as_var() {
            all.entry(set).or_default().extend(found);
        }
    }
    all
}

/// Whether the sources put `wanted` in a set. It takes no more `steps` than are left.
fn reaches(
    sources: &FxHashMap<Var, Vec<Source>>,
    wanted: &Term,
    set: &Term,
    steps: &mut usize,
) -> bool {
    // Each with the side of a pair that is sought, unless it is the whole member.
    let (mut open, mut seen) = (vec![(set, None)], FxHashSet::default());
    while let Some((set, side)) = open.pop().filter(|_| *steps > 0) {
        let is_wanted = |member: &Term| match side {
            None => member == wanted,
            Some(side) => member
                .as_pair()
                .is_some_and(|pair: &[Term; 2]| pair[side] == *wanted),
        };
        let tail = set
            .tail()
            .and_then(Term::as_var)
            .filter(|&var| seen.insert((var, side)));
        let own = tail
            .and_then(|var| sources.get(&var))
            .map_or(&[][..], Vec::as_slice);
        *steps = steps.saturating_sub(1 + set.elements().len() + own.len());
        if set.elements().iter().any(is_wanted) {
            return true;
        }
        for source in own {
            match (source, side) {
                (Source::Member(member), _) if is_wanted(member) => return true,
                (Source::Subset(part), _) | (Source::Keys(part), Some(0)) => {
                    open.push((part, side))
                }
                (Source::Projected(side, relation), None) => open.push((relation, Some(*side))),
                _ => {}
            }
        }
    }
    false
}

/// A constraint that something is no member, though it has to be one.
pub fn denied_member<'s>(store: &'s Store, budget: &Budget) -> Result<Option<&'s Formula>> {
    let denial = |(_, formula): (_, &'s Formula)| match formula {
        Formula::Atom(Atom {
            op: Op::In,
            positive: false,
            args,
        }) => Some((formula, args)),
        _ => None,
    };
    if store.stated().nth(LONG_CHAIN).is_none() {
        return Ok(None);
    }
    let (sources, mut denials): (_, Vec<_>) =
        (sources(store), store.stated().filter_map(denial).collect());
    // What a post has just added is at one end or the other.
    let (allowed, first) = (STEPS_PER_SET * sources.len(), denials.len().min(2));
    denials.rotate_left(first);
    // A step mostly denies what it then adds, so a term that is denied twice is likely to be there.
    let mut times = FxHashMap::<&Term, usize>::default();
    (denials.iter()).for_each(|(_, args)| *times.entry(&args[0]).or_default() += 1);
    denials.sort_by_key(|(_, args)| times[&args[0]] > 1);
    let mut steps = allowed;
    let found = denials
        .iter()
        .rev()
        .find(|(_, args)| reaches(&sources, &args[0], &args[1], &mut steps));
    budget.spend((allowed - steps) / 4)?;
    Ok(found.map(|&(formula, _)| formula))
}
