//! The groups of sets that are counted together, and the order of their levels in a diagram.

use crate::decide::core::{Claim, Context, Node, UniversalId};
use crate::decide::model::Model;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub struct Inclusion {
    pub small: Node,
    pub large: Node,
    pub universal: UniversalId,
}

/// Sets that Boolean operators and true inclusions connect.
#[derive(Default)]
pub struct Group {
    pub sized: Vec<Node>,
    pub inclusions: Vec<Inclusion>,
    /// The sets with a level in the diagram: leaves, and sized sets.
    pub levels: Vec<Node>,
}

fn root(parent: &mut [Node], mut node: Node) -> Node {
    while parent[node.index()] != node {
        parent[node.index()] = parent[parent[node.index()].index()];
        node = parent[node.index()];
    }
    node
}

pub fn groups(model: &Model, context: &Context) -> Vec<Group> {
    let graph = &context.graph;
    let mut parent: Vec<Node> = graph.nodes().collect();
    let universals = context.universals.iter().enumerate();
    let inclusions = universals.filter_map(|(id, universal)| match universal.claim {
        Claim::Within(large) if model.is_true(universal.guard) => Some(Inclusion {
            small: universal.domain,
            large,
            universal: id,
        }),
        _ => None,
    });
    let operands = (graph.nodes()).filter_map(|node| Some((node, graph.as_boolean(node)?)));
    let links = operands.flat_map(|(node, (_, a, b))| [(node, a), (node, b)]);
    for (a, b) in links.chain(inclusions.clone().map(|each| (each.small, each.large))) {
        if !graph.is_empty_set(b) {
            let from = root(&mut parent, b);
            parent[from.index()] = root(&mut parent, a);
        }
    }
    let (mut groups, mut index) = (Vec::<Group>::new(), FxHashMap::default());
    for &set in &context.sized {
        let at = *index.entry(root(&mut parent, set)).or_insert(groups.len());
        groups.resize_with(groups.len().max(at + 1), Group::default);
        groups[at].sized.push(set);
    }
    for inclusion in inclusions {
        if let Some(&at) = index.get(&root(&mut parent, inclusion.small)) {
            groups[at].inclusions.push(inclusion);
        }
    }
    // Anonymous integers may be in any interval that the group's sets are combined with.
    for interval in (graph.nodes()).filter(|&set| graph.is_interval(set) && !graph[set].enumerated)
    {
        if let Some(&at) = index.get(&root(&mut parent, interval))
            && groups[at].sized.iter().any(|&set| graph.is_interval(set))
        {
            groups[at].sized.push(interval);
        }
    }
    let mut placed = vec![false; graph.count()];
    for group in &mut groups {
        order_levels(group, &mut placed, context);
    }
    groups
}

/// Sets that are defined from each other or included in each other get nearby levels.
fn order_levels(group: &mut Group, placed: &mut [bool], context: &Context) {
    let graph = &context.graph;
    let mut related: FxHashMap<Node, Vec<Node>> = FxHashMap::default();
    for &Inclusion { small, large, .. } in &group.inclusions {
        if !graph.is_empty_set(large) {
            related.entry(small).or_default().push(large);
            related.entry(large).or_default().push(small);
        }
    }
    let sides = (group.inclusions.iter()).flat_map(|each| [each.small, each.large]);
    let mut roots: Vec<Node> = group.sized.iter().copied().chain(sides).collect();
    roots.sort_by_key(|&set| graph[set].height);
    let mut open: Vec<(Node, bool)> = roots.into_iter().map(|set| (set, false)).collect();
    while let Some((set, operands_done)) = open.pop() {
        if placed[set.index()] || graph.is_empty_set(set) {
            continue;
        }
        match graph.as_boolean(set) {
            Some((_, a, b)) if !operands_done => {
                let (deep, shallow) = match graph[a].height >= graph[b].height {
                    true => (a, b),
                    false => (b, a),
                };
                open.extend([(set, true), (shallow, false), (deep, false)]);
            }
            boolean => {
                placed[set.index()] = true;
                if boolean.is_none() || context.size_term(set).is_some() {
                    group.levels.push(set);
                }
                let others = related.get(&set).into_iter().flatten();
                let leaves = others.filter(|&&other| graph[other].height == 0);
                open.extend(leaves.map(|&other| (other, false)));
            }
        }
    }
}
