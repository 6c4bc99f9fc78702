//! The size of an intensional set. It is no larger than the part of its domain that gives members,
//! unless one of those gives two; and no smaller, unless two give the same.

use crate::budget::Budget;
use crate::error::Result;
use crate::logic::{Atom, Collect, Formula, Op, complement};
use crate::term::{Term, Var, VarSupply};

/// The first membership that a formula needs in a set without local variables: its element and set.
fn source<'f>(formula: &'f Formula, locals: &[Var]) -> Option<&'f [Term]> {
    match formula {
        Formula::Atom(Atom {
            op: Op::In,
            positive: true,
            args,
        }) => (!args[1].any_var(&mut |var| locals.contains(&var))).then_some(args),
        Formula::And(parts) => parts.iter().find_map(|part| source(part, locals)),
        Formula::Exists(some) if some.vars.is_empty() => {
            some.parts().find_map(|part| source(part, locals))
        }
        _ => None,
    }
}

/// An expression for the size of a set, with the constraints that it needs added to `facts`.
fn size(set: &Term, facts: &mut Vec<Formula>, supply: &mut VarSupply) -> Term {
    if let Term::Product(factors) = set {
        return Term::app(
            "*",
            factors.each_ref().map(|factor| size(factor, facts, supply)),
        );
    }
    let count = supply.term();
    facts.push(Op::Size.of([set, &count]));
    count
}

fn sizes(collect: &Collect, supply: &mut VarSupply, budget: &Budget) -> Result<Option<Formula>> {
    let (mut locals, body) = match &collect.body {
        Formula::Exists(some) => (some.vars.clone(), Formula::and(some.parts().cloned())),
        body => (Vec::new(), body.clone()),
    };
    locals.push(collect.var);
    let Some([control, domain]) = source(&body, &locals) else {
        return Ok(None);
    };
    let gives = |from: &Term, to: Option<&Term>| {
        let result = to.map(|to| Op::Eq.of([to, &collect.var.into()]));
        let parts = [Op::Eq.of([from, control]), body.clone()];
        Formula::exists(
            locals.clone(),
            Formula::and(parts.into_iter().chain(result)),
        )
    };
    let (member, [used, x, y, u, v, w, z]) = (supply.var(), [(); 7].map(|()| supply.term()));
    let Some(is_unused) = complement(&gives(&member.into(), None), supply, budget)? else {
        return Ok(None);
    };
    let mut facts = Vec::new();
    let [whole, part, image] =
        [domain, &used, &collect.set].map(|set| size(set, &mut facts, supply));
    let has_unused = Formula::and([Op::In.of([&member.into(), domain]), is_unused.clone()]);
    let branches = [
        gives(&x, Some(&u)),
        gives(&x, Some(&v)),
        Op::Eq.not_of([&u, &v]),
    ];
    let merges = [
        gives(&y, Some(&w)),
        gives(&z, Some(&w)),
        Op::Eq.not_of([&y, &z]),
    ];
    facts.extend([
        Op::Subset.of([&used, domain]),
        Formula::forall(member, used.clone(), gives(&member.into(), None)),
        Formula::forall(
            member,
            domain.clone(),
            Formula::or([Op::In.of([&member.into(), &used]), is_unused]),
        ),
        Op::AtMost.of([&part, &whole]),
        Formula::or([
            Op::AtMost.of([&whole, &part]),
            Formula::exists(vec![member], has_unused),
        ]),
        Formula::or([Op::AtMost.of([&image, &part]), Formula::and(branches)]),
        Formula::or([Op::AtMost.of([&part, &image]), Formula::and(merges)]),
    ]);
    let mut ways = vec![Formula::and(facts)];
    is_no_set(domain, &mut ways);
    Ok(Some(Formula::or(ways)))
}

/// Adds the ways in which a domain may have no size.
fn is_no_set(set: &Term, ways: &mut Vec<Formula>) {
    match set {
        Term::Product(factors) => factors.iter().for_each(|factor| is_no_set(factor, ways)),
        _ if set.is_set_term() => {}
        _ => ways.push(Op::Set.not_of([set])),
    }
}

/// For a goal that measures something: how large each of its intensional sets is.
pub fn lemma(
    parts: &[Formula],
    supply: &mut VarSupply,
    budget: &Budget,
) -> Result<Option<Formula>> {
    let mut lemmas = Vec::new();
    if parts
        .iter()
        .any(|part| part.any_atom(&mut |atom| atom.op == Op::Size))
    {
        for part in parts {
            if let Formula::Collect(collect) = part {
                lemmas.extend(sizes(collect, supply, budget)?);
            }
        }
    }
    Ok((!lemmas.is_empty()).then(|| Formula::and(lemmas)))
}
