//! The size of an intensional set. Its members come from those of its domain, so there is a relation
//! from a part of the domain onto it, and the deciding engine knows how that bears on their sizes.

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

fn graph(collect: &Collect, supply: &mut VarSupply, budget: &Budget) -> Result<Option<Formula>> {
    let (mut locals, body) = match &collect.body {
        Formula::Exists(some) => (some.vars.clone(), Formula::and(some.parts().cloned())),
        body => (Vec::new(), body.clone()),
    };
    locals.push(collect.var);
    let Some([control, domain]) = source(&body, &locals) else {
        return Ok(None);
    };
    let [graph, used, size] = [(); 3].map(|()| supply.term());
    let [pair, member] = [(); 2].map(|()| supply.var());
    let yields =
        |link: Formula| Formula::exists(locals.clone(), Formula::and([link, body.clone()]));
    let Some(is_unused) = complement(
        &yields(Op::Eq.of([&member.into(), control])),
        supply,
        budget,
    )?
    else {
        return Ok(None);
    };
    let link = Op::Eq.of([
        &pair.into(),
        &Term::pair(control.clone(), collect.var.into()),
    ]);
    let is_used = Formula::or([Op::In.of([&member.into(), &used]), is_unused]);
    let sizes = [
        (&graph, size),
        (&used, supply.term()),
        (domain, supply.term()),
        (&collect.set, supply.term()),
    ];
    let facts = [
        Op::Dom.of([&graph, &used]),
        Op::Ran.of([&graph, &collect.set]),
        Op::Subset.of([&used, domain]),
        Formula::forall(pair, graph.clone(), yields(link)),
        Formula::forall(member, domain.clone(), is_used),
    ];
    let sizes = sizes.iter().map(|(set, size)| Op::Size.of([set, size]));
    let stated = Formula::and(facts.into_iter().chain(sizes));
    // A domain that is no set has no members, and no size.
    Ok(Some(match domain.is_set_term() {
        true => stated,
        false => Formula::or([Op::Set.not_of([domain]), stated]),
    }))
}

/// For a goal that measures something: a relation onto each of its intensional sets.
pub fn lemma(
    parts: &[Formula],
    supply: &mut VarSupply,
    budget: &Budget,
) -> Result<Option<Formula>> {
    let mut graphs = Vec::new();
    if parts
        .iter()
        .any(|part| part.any_atom(&mut |atom| atom.op == Op::Size))
    {
        for part in parts {
            if let Formula::Collect(collect) = part {
                graphs.extend(graph(collect, supply, budget)?);
            }
        }
    }
    Ok((!graphs.is_empty()).then(|| Formula::and(graphs)))
}
