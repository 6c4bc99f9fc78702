//! The groups of sets that are counted together, and the order of their levels in a diagram.

use super::graph::{Node, SetOp};
use super::prover::Prover;
use super::sat::Lit;
use super::universals::Rule;
use rustc_hash::FxHashMap;

/// Sets that Boolean operators and true inclusions connect.
#[derive(Default)]
pub struct Group {
    pub sized: Vec<Node>,
    pub inclusions: Vec<(Node, Node, Lit)>,
    /// The sets with a level in the diagram: leaves, and sized sets.
    pub levels: Vec<Node>,
}

impl Prover<'_> {
    pub fn groups(&self) -> Vec<Group> {
        let mut parent: Vec<Node> = self.all_nodes().collect();
        fn root(parent: &mut [Node], mut node: Node) -> Node {
            while parent[node.index()] != node {
                parent[node.index()] = parent[parent[node.index()].index()];
                node = parent[node.index()];
            }
            node
        }
        let inclusions = self
            .universals
            .iter()
            .filter_map(|universal| match universal.rule {
                Rule::Within(large) if self.sat.is_true(universal.guard) => {
                    Some((universal.domain, large, universal.guard))
                }
                _ => None,
            });
        let operands = self
            .all_nodes()
            .filter_map(|node| Some((node, self.as_boolean(node)?)));
        let links = operands.flat_map(|(node, (_, a, b))| [(node, a), (node, b)]);
        for (a, b) in links.chain(inclusions.clone().map(|(a, b, _)| (a, b))) {
            if !self.is_empty(b) {
                let from = root(&mut parent, b);
                parent[from.index()] = root(&mut parent, a);
            }
        }
        let (mut groups, mut index) = (Vec::<Group>::new(), FxHashMap::default());
        for &set in &self.counting.sized {
            let at = *index.entry(root(&mut parent, set)).or_insert(groups.len());
            groups.resize_with(groups.len().max(at + 1), Group::default);
            groups[at].sized.push(set);
        }
        for inclusion in inclusions {
            if let Some(&at) = index.get(&root(&mut parent, inclusion.0)) {
                groups[at].inclusions.push(inclusion);
            }
        }
        // Anonymous integers may be in any interval that the group's sets are combined with.
        let is_interval = |set: &Node| self.set_op(*set) == Some(SetOp::Interval);
        for interval in self
            .all_nodes()
            .filter(is_interval)
            .filter(|set| !self[*set].listed)
        {
            if let Some(&at) = index.get(&root(&mut parent, interval))
                && groups[at].sized.iter().any(is_interval)
            {
                groups[at].sized.push(interval);
            }
        }
        let mut placed = vec![false; self.nodes.len()];
        groups
            .iter_mut()
            .for_each(|group| self.order_levels(group, &mut placed));
        groups
    }

    /// Sets that are defined from each other or included in each other get nearby levels.
    fn order_levels(&self, group: &mut Group, placed: &mut [bool]) {
        let mut related: FxHashMap<Node, Vec<Node>> = FxHashMap::default();
        for &(a, b, _) in group
            .inclusions
            .iter()
            .filter(|(_, b, _)| !self.is_empty(*b))
        {
            related.entry(a).or_default().push(b);
            related.entry(b).or_default().push(a);
        }
        let sides = group.inclusions.iter().flat_map(|&(a, b, _)| [a, b]);
        let mut roots: Vec<Node> = group.sized.iter().copied().chain(sides).collect();
        roots.sort_by_key(|&set| self[set].height);
        let mut open: Vec<(Node, bool)> = roots.into_iter().map(|set| (set, false)).collect();
        while let Some((set, operands_done)) = open.pop() {
            if placed[set.index()] || self.is_empty(set) {
                continue;
            }
            match self.as_boolean(set) {
                Some((_, a, b)) if !operands_done => {
                    let (deep, shallow) = if self[a].height >= self[b].height {
                        (a, b)
                    } else {
                        (b, a)
                    };
                    open.extend([(set, true), (shallow, false), (deep, false)]);
                }
                boolean => {
                    placed[set.index()] = true;
                    if boolean.is_none() || self.counting.sizes.contains_key(&set) {
                        group.levels.push(set);
                    }
                    let leaves = related.get(&set).into_iter().flatten();
                    open.extend(
                        leaves
                            .filter(|&&other| self[other].height == 0)
                            .map(|&other| (other, false)),
                    );
                }
            }
        }
    }
}
