//! Different classes have to be different things: two with one value are equal, or differ as
//! numbers or in a member.

use crate::decide::core::{Builder, Graph, Kind, Lemmas, Node, Origin, Rule};
use crate::decide::encode::statements::require_difference;
use crate::decide::model::Model;
use crate::error::Result;
use dashu_int::IBig;
use rustc_hash::FxHashMap;

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Int(IBig),
    /// The classes of its named members, and its regions.
    Set(Vec<Node>, Vec<usize>),
}

fn identity(model: &Model, graph: &Graph, root: Node) -> Option<Identity> {
    let classes = &model.classes;
    match (classes.kind(root)?, classes.of(root).container) {
        (Kind::Int, _) => Some(Identity::Int(model.integers.of(root))),
        (Kind::Set, None) => Some(Identity::Set(Vec::new(), Vec::new())),
        (Kind::Set, Some(set)) => {
            let members = model.members.elements(set).map(|node| classes.root(node));
            let mut members: Vec<Node> = members.collect();
            members.sort_unstable();
            Some(Identity::Set(members, model.counts.within(graph, set)))
        }
        _ => None,
    }
}

#[derive(Default)]
pub struct Extensionality {
    /// The latest generation of the sets that have been told apart.
    pub reached: u32,
}

impl Extensionality {
    pub fn check(&mut self, model: &Model, mut out: Builder) -> Result<Lemmas> {
        let mut seen = vec![false; model.classes.count()];
        let mut owners: FxHashMap<Identity, Node> = FxHashMap::default();
        for node in model.classes.nodes() {
            let root = model.classes.root(node);
            if !out.graph[node].element || std::mem::replace(&mut seen[root.index()], true) {
                continue;
            }
            let Some(identity) = identity(model, &out.graph, root) else {
                continue;
            };
            let kind = match identity {
                Identity::Int(_) => Kind::Int,
                Identity::Set(..) => Kind::Set,
            };
            if let Some(other) = owners.insert(identity, node) {
                out.budget.spend(20)?;
                self.separate(node, other, kind, &mut out);
            }
        }
        Ok(out.finish())
    }

    fn separate(&mut self, a: Node, b: Node, kind: Kind, out: &mut Builder) {
        let mut clause = vec![out.equal(a, b)];
        clause.extend([a, b].map(|node| !out.has_kind(node, kind)));
        if kind == Kind::Int {
            let (a, b) = (out.linear(a), out.linear(b));
            clause.extend([out.below(&a, &b), out.below(&b, &a)]);
            return out.clause(Rule::Trichotomy, &clause);
        }
        let latest = out.graph[a].generation.max(out.graph[b].generation);
        self.reached = self.reached.max(latest);
        let (differ, origin) = (out.guard(), Origin::generation(latest + 1));
        require_difference(differ, a, b, &mut out.at(origin).because(differ));
        clause.push(differ);
        out.clause(Rule::Extensionality, &clause);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decide::strategy::PROVE;
    use crate::decide::theory::fixture::Fixture;

    fn check(search: &mut Fixture) -> Vec<Rule> {
        search.ask(|model, out| Extensionality::default().check(model, out).unwrap())
    }

    #[test]
    fn sets_that_are_told_apart_get_a_member_that_does_so() {
        let mut search = Fixture::new(&PROVE);
        let [a, b, c] = search.unknowns(Some(Kind::Set));
        let apart = search.make(|out| [out.member(a, c), !out.member(b, c)]);
        search.assume(&apart);
        assert_eq!(check(&mut search), [Rule::Difference, Rule::Extensionality]);
        search.assume(&apart);
        assert_eq!(
            [a, b]
                .map(|set| search.model.members.of(set).len())
                .iter()
                .sum::<usize>(),
            1
        );
        assert_eq!(check(&mut search), []);
    }

    #[test]
    fn integers_that_are_told_apart_get_different_values() {
        let mut search = Fixture::new(&PROVE);
        let ([m, n], [set]) = (search.unknowns(Some(Kind::Int)), search.unknowns(None));
        let apart = search.make(|out| [out.member(m, set), !out.member(n, set)]);
        let same = [search.equals(m, 3), search.equals(n, 3), apart].concat();
        search.assume_numbers(&same);
        assert!(check(&mut search).contains(&Rule::Trichotomy));
        search.assume_numbers(&[&same[..2], &apart].concat());
        assert_ne!(search.model.integers.of(m), search.model.integers.of(n));
    }
}
