//! One round of counting: the regions of a solution, or the most general lemma against the sizes.

use super::flows::{Census, Counted, Detail, View};
use super::groups::{Group, groups};
use super::intervals::HalfLines;
use super::named::Named;
use crate::decide::core::{Builder, Node, Premise, Rule};
use crate::decide::model::{Counts, Model};
use crate::decide::params::{FEW_NAMED, MAX_LEVELS, MAX_TRIED};
use crate::decide::theory::arithmetic::{Because, System};
use crate::error::{Error, Result};
use dashu_int::IBig;
use rustc_hash::FxHashSet;

type Conflict = Vec<Because<Counted>>;

/// `None` if there is a lemma instead.
pub fn count(
    system: &mut System<Counted>,
    named: &mut Named,
    lines: &HalfLines,
    model: &Model,
    out: &mut Builder,
) -> Result<Option<(Vec<IBig>, Counts)>> {
    for at in 0..out.intervals.len() {
        out.size(out.intervals[at]);
    }
    let groups = groups(model, out);
    for &set in groups.iter().flat_map(|group| &group.levels) {
        if out.graph.is_interval(set) {
            out.enumerate(set);
        }
    }
    if !out.is_unused() {
        return Ok(None);
    } else if groups.iter().any(|group| group.levels.len() > MAX_LEVELS) {
        return Err(Error::TooLarge);
    }
    for size in out.sized.iter().filter_map(|&set| out.size_term(set)) {
        system.terms(&out.graph.linear(size).terms);
    }
    let census = Census {
        context: out,
        model,
        named,
        groups: &groups,
    };
    let conflict = match census.solve(system, View::Anonymous)? {
        Ok(solution) => {
            let solved = census.regions(solution, lines)?;
            if !solved.1.lacking.is_empty()
                && let Ok(unread) = census.solve(system, View::Unread)?
            {
                return census.regions(unread, lines).map(Some);
            }
            return Ok(Some(solved));
        }
        Err(conflict) => conflict,
    };
    let conflict = match generalised(&conflict, system, &census)? {
        Some(general) if !counts_named(&general) => general,
        better => {
            named.cover(&groups, model, out)?;
            better.unwrap_or(conflict)
        }
    };
    refute(&conflict, &groups, named, model, out)?;
    Ok(None)
}

fn counts_named(conflict: &Conflict) -> bool {
    conflict.iter().any(|why| match why {
        Because::Theory(why) => {
            matches!(why.detail, Some(Detail::AtLeast(..) | Detail::AtMost(..)))
        }
        _ => false,
    })
}

/// A reason for the same conflict that counts fewer named members, if there is one. Lemmas that count
/// them must be learnt again for each number of them.
fn generalised(
    conflict: &Conflict,
    system: &System<Counted>,
    census: &Census,
) -> Result<Option<Conflict>> {
    let (model, context) = (census.model, census.context);
    let has_members =
        |&set: &Node| model.members.of(set).len() > 0 || context.graph.is_extensional(set);
    let mut levels = census.groups.iter().flat_map(|group| &group.levels);
    if !counts_named(conflict) || !levels.any(has_members) {
        return Ok(None);
    }
    let mut views = vec![View::Whole];
    let members = (context.sized.iter()).flat_map(|&set| model.members.elements(set));
    let mut elements: Vec<Node> = members.collect();
    elements.sort_unstable();
    elements.dedup();
    if elements.len().max(census.named.count()) > FEW_NAMED {
        let mut places = FxHashSet::default();
        elements.retain(|&element| {
            let place = context.sized.iter().map(|&set| model.holds(set, element));
            places.insert(place.collect::<Vec<_>>())
        });
        views.extend(elements.into_iter().take(MAX_TRIED).map(View::Beside));
    }
    for view in views {
        if let Err(general) = census.solve(system, view)? {
            return Ok(Some(general));
        }
    }
    Ok(None)
}

/// States that these reasons cannot all hold.
fn refute(
    conflict: &Conflict,
    groups: &[Group],
    named: &Named,
    model: &Model,
    out: &mut Builder,
) -> Result<()> {
    let mut used = Vec::new();
    for why in conflict {
        if let Because::Theory(why) = why
            && !used.contains(&why.group)
        {
            used.push(why.group);
        }
    }
    let inclusions = || {
        let inclusions = used.iter().flat_map(|&group| &groups[group].inclusions);
        inclusions.map(|inclusion| inclusion.universal)
    };
    let premises = || inclusions().map(Premise::Universal).collect();
    out.given(premises, |out| {
        let mut clause: Vec<_> = inclusions().map(|id| !out.universals[id].guard).collect();
        for why in conflict {
            let counted = why.explain(model, &out.graph, &mut clause);
            clause.extend(match counted.and_then(|why| why.detail) {
                None => None,
                Some(Detail::AtLeast(set, count)) => Some(!named.at_least(set, count, out)?),
                Some(Detail::AtMost(set, count)) => Some(named.at_least(set, count + 1, out)?),
                Some(Detail::Holds(set, element, true)) => Some(!out.member(element, set)),
                Some(Detail::Holds(set, element, false)) => Some(out.member(element, set)),
            });
        }
        out.clause(Rule::Counting, &clause);
        Ok(())
    })
}
