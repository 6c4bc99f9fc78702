//! Values are well founded: a part or a member has a lower rank than the whole, so nothing is inside
//! itself, and nothing in a set is below its shallowest member or above its deepest.

use crate::decide::core::{
    Builder, Claim, Context, Extreme, Graph, Lemmas, Node, Premise, Rule, UniversalId,
};
use crate::decide::model::{Member, Model};
use crate::error::Result;
use rustc_hash::{FxHashMap, FxHashSet};

/// A reason why the rank of `to` is below that of `from`, or for `AtMost` not above it.
#[derive(Clone, Copy)]
struct Edge {
    from: Node,
    to: Node,
    link: Link,
}

#[derive(Clone, Copy)]
enum Link {
    Part,
    Member(Member),
    /// One end is the extreme of this universal, and the other is this member of its domain.
    AtMost(UniversalId, Member),
}

pub fn check(model: &Model, mut out: Builder) -> Result<Lemmas> {
    let (classes, extremes) = (&model.classes, out.strategy.extreme_members);
    let nested = |node: Node| out.graph[node].element && out.graph[node].container;
    if !classes.merged() && !classes.nodes().any(nested) && !extremes {
        return Ok(out.finish());
    }
    let cycle = match strict_cycle(model, &out.graph) {
        None if extremes => cycle_through_extreme(model, &out)?,
        found => found,
    };
    if let Some(cycle) = cycle {
        let premise = |edge: &Edge| match edge.link {
            Link::AtMost(id, _) => Some(Premise::Universal(id)),
            Link::Part | Link::Member(_) => None,
        };
        let premises = || cycle.iter().filter_map(premise).collect();
        out.given(premises, |out| forbid(&cycle, model, out));
    }
    Ok(out.finish())
}

fn forbid(cycle: &[Edge], model: &Model, out: &mut Builder) {
    let is_strict = |edge: &Edge| !matches!(edge.link, Link::AtMost(..));
    assert!(cycle.iter().any(is_strict), "equal ranks are no conflict");
    let mut clause = Vec::new();
    for (edge, next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
        (model.classes).unless_equal(&out.graph, edge.to, next.from, &mut clause);
        let (member, set) = match edge.link {
            Link::Part => continue,
            Link::Member(member) => (member, edge.from),
            Link::AtMost(id, member) => (member, out.universals[id].domain),
        };
        clause.push(!model.restated(member, set, out));
    }
    out.clause(Rule::Foundation, &clause);
}

fn strict_edges(model: &Model, graph: &Graph, root: Node, edges: &mut Vec<Edge>) {
    let class = model.classes.of(root);
    if let Some(from) = class.value {
        let link = Link::Part;
        edges.extend(graph[from].args.iter().map(|&to| Edge { from, to, link }));
    } else if let Some(from) = class.container {
        edges.extend(model.members.of(from).map(|member| Edge {
            from,
            to: member.element,
            link: Link::Member(member),
        }));
    }
}

/// A depth-first search with its own stack, as a list is as deep as it is long.
fn strict_cycle(model: &Model, graph: &Graph) -> Option<Vec<Edge>> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        New,
        Open,
        Closed,
    }
    let classes = &model.classes;
    let mut visits = vec![Visit::New; classes.count()];
    // Each open class, with where its unexplored edges start and the edge that led to it.
    let (mut path, mut edges): (Vec<(Node, usize, Option<Edge>)>, _) = (Vec::new(), Vec::new());
    for start in classes.nodes().filter(|&node| classes.root(node) == node) {
        let mut entering = (visits[start.index()] == Visit::New).then_some((start, None));
        loop {
            if let Some((root, via)) = entering.take() {
                visits[root.index()] = Visit::Open;
                path.push((root, edges.len(), via));
                strict_edges(model, graph, root, &mut edges);
            }
            let Some(&(root, floor, _)) = path.last() else {
                break;
            };
            let Some(edge) = (edges.len() > floor).then(|| edges.pop()).flatten() else {
                visits[root.index()] = Visit::Closed;
                path.pop();
                continue;
            };
            let target = classes.root(edge.to);
            match visits[target.index()] {
                Visit::New => entering = Some((target, Some(edge))),
                Visit::Closed => {}
                Visit::Open => {
                    let cycle = path.iter().skip_while(|step| step.0 != target).skip(1);
                    return Some(cycle.filter_map(|step| step.2).chain([edge]).collect());
                }
            }
        }
    }
    None
}

/// A cycle of edges through an extreme member, of which at least one is strict.
fn cycle_through_extreme(model: &Model, context: &Context) -> Result<Option<Vec<Edge>>> {
    let classes = &model.classes;
    let mut weak: FxHashMap<Node, Vec<Edge>> = FxHashMap::default();
    let mut extremes = Vec::new();
    for (id, universal) in context.universals.iter().enumerate() {
        let Claim::Extreme(extreme @ (Extreme::Shallowest | Extreme::Deepest), node) =
            universal.claim
        else {
            continue;
        };
        if !classes.covers(node) {
            continue;
        }
        extremes.push(classes.root(node));
        for member in model.members.of(universal.domain) {
            let (from, to) = match extreme {
                Extreme::Shallowest => (member.element, node),
                _ => (node, member.element),
            };
            let link = Link::AtMost(id, member);
            (weak.entry(classes.root(from)).or_default()).push(Edge { from, to, link });
        }
    }
    for start in extremes {
        // Breadth first over a class and whether a strict edge has been crossed.
        let mut reached = vec![((start, false), usize::MAX, None)];
        let mut seen = FxHashSet::from_iter([(start, false)]);
        let mut at = 0;
        while let Some(&((root, strict), _, _)) = reached.get(at) {
            if (root, strict) == (start, true) {
                let back = std::iter::successors(reached.get(at), |step| reached.get(step.1));
                let mut cycle: Vec<Edge> = back.filter_map(|step| step.2).collect();
                cycle.reverse();
                return Ok(Some(cycle));
            }
            let mut edges = weak.get(&root).cloned().unwrap_or_default();
            strict_edges(model, &context.graph, root, &mut edges);
            context.budget.spend(1 + edges.len())?;
            for edge in edges {
                let crossed = strict || !matches!(edge.link, Link::AtMost(..));
                let state = (classes.root(edge.to), crossed);
                if seen.insert(state) {
                    reached.push((state, at, Some(edge)));
                }
            }
            at += 1;
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decide::strategy::PROVE;
    use crate::decide::theory::fixture::Fixture;

    #[test]
    fn a_set_is_not_in_a_part_of_its_own_member() {
        let mut search = Fixture::new(&PROVE);
        let [a, b, x] = search.unknowns(None);
        let cycle = search.make(|out| {
            let pair = out.pair(b, x);
            [out.member(pair, a), out.member(a, b)]
        });
        search.assume(&cycle);
        assert_eq!(
            search.ask(|model, out| check(model, out).unwrap()),
            [Rule::Foundation]
        );
        assert!(!search.allows(&cycle));
        search.assume(&[cycle[0]]);
        assert_eq!(search.ask(|model, out| check(model, out).unwrap()), []);
    }
}
