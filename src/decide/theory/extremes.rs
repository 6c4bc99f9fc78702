//! A finite set with a member has one of least rank and one of greatest, as well as a least and a
//! greatest integer if it has any. That ends a descent at once: in `subset(A,cp(A,A))`, the member of
//! least rank would have a component in `A`.

use crate::decide::core::{Builder, Claim, Extreme, Kind, Lemmas, Lit, Node, Rule};
use crate::decide::model::Model;
use crate::decide::params::MAX_NEW_EXTREMES;

/// Gives extremes to the sets that have a member as young as the frontier, and so keep growing.
pub fn introduce(model: &Model, frontier: u32, mut out: Builder) -> Lemmas {
    let (mut bounded, mut domains) = (Vec::new(), Vec::new());
    for universal in &out.universals {
        match universal.claim {
            Claim::Extreme(..) => bounded.push(universal.domain),
            Claim::Feeds(_) if !out.graph.is_free(universal.domain) => {}
            _ if !domains.contains(&universal.domain) => domains.push(universal.domain),
            _ => {}
        }
    }
    let young = |element: Node| out.graph[element].generation >= frontier;
    domains.retain(|&set| !bounded.contains(&set) && model.members.elements(set).any(young));
    domains.sort_by_key(|&set| !out.graph.is_free(set));
    for set in domains.into_iter().take(MAX_NEW_EXTREMES) {
        let extremes = match model
            .members
            .elements(set)
            .any(|node| model.is_integer(node))
        {
            true => [Extreme::Least, Extreme::Greatest],
            false => [Extreme::Shallowest, Extreme::Deepest],
        };
        for extreme in extremes {
            let claim = Claim::Extreme(extreme, out.witness(out.graph.is_relation(set)));
            out.for_all(Rule::ExtremeMember, Lit::TRUE, set, claim);
        }
    }
    out.finish()
}

/// What follows for the extreme `node` of a set from `element` being in that set. What follows for
/// their ranks is left to [`super::foundation`].
pub fn outdoes(extreme: Extreme, node: Node, element: Node, set: Node, out: &mut Builder) -> Lit {
    let belongs = out.member(node, set);
    let [low, high] = match extreme {
        Extreme::Shallowest | Extreme::Deepest => return belongs,
        Extreme::Least => [node, element],
        Extreme::Greatest => [element, node],
    }
    .map(|side| out.linear(side));
    let order = out.at_most(&low, &high);
    let (follows, compared) = (out.guard(), out.has_kind(element, Kind::Int));
    for fact in [belongs, order, out.has_kind(node, Kind::Int)] {
        out.clause(Rule::ExtremeMember, &[!follows, !compared, fact]);
    }
    follows
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decide::strategy::INDUCT;
    use crate::decide::theory::fixture::Fixture;

    #[test]
    fn a_growing_set_of_integers_gets_a_least_and_a_greatest_once() {
        let mut search = Fixture::new(&INDUCT);
        let ([n], [a, b]) = (
            search.unknowns(Some(Kind::Int)),
            search.unknowns(Some(Kind::Set)),
        );
        let belongs = search.make(|out| {
            out.subset(Rule::Constraint, Lit::TRUE, a, b);
            out.member(n, a)
        });
        let extremes_after = |search: &mut Fixture, frontier| {
            search.assume(&[belongs]);
            search.ask(|model, out| introduce(model, frontier, out));
            let extreme = |each: &crate::decide::core::Universal| match each.claim {
                Claim::Extreme(extreme, _) => Some((each.domain, extreme)),
                _ => None,
            };
            search
                .context
                .universals
                .iter()
                .filter_map(extreme)
                .collect::<Vec<_>>()
        };
        assert_eq!(extremes_after(&mut search, 1), []);
        for _ in 0..2 {
            assert_eq!(
                extremes_after(&mut search, 0),
                [(a, Extreme::Least), (a, Extreme::Greatest)]
            );
        }
    }
}
