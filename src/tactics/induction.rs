//! Induction, as the least counterexample. Where a goal says that an integer, or a pair with an integer
//! first, is in a set and passes some tests, there is a least such member, and a greatest.

use super::params::MAX_INDUCTIONS;
use crate::budget::Budget;
use crate::error::Result;
use crate::logic::{Atom, Formula, Op, Shapes, complement};
use crate::term::{Term, Var, VarSupply};

/// The integer and its value, if any, and the set that a conjunct says they are in.
fn membership(part: &Formula) -> Option<(Vec<&Term>, &Term)> {
    let Formula::Atom(Atom {
        op,
        positive: true,
        args,
    }) = part
    else {
        return None;
    };
    match (op, &args[..]) {
        (Op::ApplyTo, [function, key, value]) => Some((vec![key, value], function)),
        (Op::In, [element, set]) => Some((
            element
                .as_pair()
                .map_or(vec![element], |pair| pair.iter().collect()),
            set,
        )),
        _ => None,
    }
}

fn is_test(part: &Formula) -> bool {
    !part.any_atom(&mut |atom| match atom.op {
        Op::Is => true,
        Op::Eq | Op::In => atom.positive,
        op => !op.is_arithmetic(),
    })
}

/// That a member passes the tests, and is as far in this direction as any that does.
fn extreme(
    (old, set, tests): (&[&Term], &Term, &Formula),
    is_least: bool,
    supply: &mut VarSupply,
    budget: &Budget,
) -> Result<Option<Formula>> {
    let instance = |member: Term, supply: &mut VarSupply| {
        let new: Vec<Var> = old.iter().map(|_| supply.var()).collect();
        let renamed = old
            .iter()
            .zip(&new)
            .filter_map(|(old, &new)| Some((old.as_var()?, Term::Var(new))));
        let passes = tests.substitute(renamed.collect::<Vec<_>>().as_slice(), budget)?;
        let (key, items) = (Term::Var(new[0]), new.iter().map(|&var| Term::Var(var)));
        let whole = if new.len() == 1 {
            key.clone()
        } else {
            Term::list(items)
        };
        let holds = Formula::and([Op::Eq.of([&member, &whole]), Op::Integer.of([&key]), passes]);
        Ok((new, key, holds))
    };
    let (best, other) = (supply.term(), supply.var());
    let (_, key, holds): (_, _, Formula) = instance(best.clone(), supply)?;
    let (vars, other_key, other_holds) = instance(other.into(), supply)?;
    let beyond = Op::Below.of(if is_least {
        [&other_key, &key]
    } else {
        [&key, &other_key]
    });
    let outdoes = Formula::exists(vars, Formula::and([other_holds, beyond]));
    Ok(complement(&outdoes, supply, budget)?.map(|yields| {
        let found = [
            Op::In.of([&best, set]),
            holds,
            Formula::forall(other, set.clone(), yields),
        ];
        Formula::or([Op::Integer.not_of([old[0]]), Formula::and(found)])
    }))
}

/// For a goal with a quantifier that calculates: lemmas of which one may end its descent.
pub fn lemmas(parts: &[Formula], supply: &mut VarSupply, budget: &Budget) -> Result<Vec<Formula>> {
    let calculates = |part: &Formula| {
        matches!(part, Formula::Forall(_))
            && part.any_atom(&mut |atom| matches!(atom.op, Op::Is | Op::Equals))
    };
    if !parts.iter().any(calculates) {
        return Ok(Vec::new());
    }
    let (shapes, mut lemmas) = (Shapes::of(parts, budget)?, Vec::new());
    let is_integer = |term: &Term| {
        term.is_integer()
            || (term.as_var().and_then(|var| shapes.class(var)))
                .is_some_and(|class| shapes.shape(class).integers)
    };
    for (old, set) in parts.iter().rev().filter_map(membership) {
        let vars: Vec<Var> = old.iter().filter_map(|term| term.as_var()).collect();
        let is_about = |part: &&Formula| is_test(part) && part.any_var(|var| vars.contains(&var));
        let tests = Formula::and(parts.iter().filter(is_about).cloned());
        if is_integer(old[0]) && tests != Formula::True && lemmas.len() < MAX_INDUCTIONS {
            for is_least in [true, false] {
                lemmas.extend(extreme((&old, set, &tests), is_least, supply, budget)?);
            }
        }
    }
    Ok(lemmas)
}
