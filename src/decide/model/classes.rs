//! Which terms are equal, and why: a union-find with a proof forest (Nieuwenhuis and Oliveras, RTA 2005).

use crate::decide::core::{Builder, Constructor, Graph, Kind, Lit, Node, Rule, Shape};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

#[derive(Clone, Copy)]
pub enum Reason {
    Atom(Lit),
    /// The two nodes have one shape and equal arguments.
    Congruent(Node, Node),
    /// They are matching parts of these two, which are equal.
    Parts(Node, Node),
}

/// Why a class is of some kind: `lit` says so of `node`.
#[derive(Clone, Copy)]
pub struct Evidence {
    pub kind: Kind,
    pub node: Node,
    pub lit: Lit,
}

#[derive(Clone, Copy)]
pub struct Class {
    /// Its oldest constant or constructed term.
    pub value: Option<Node>,
    /// Its oldest node. A witness may be in another class next round, so instances avoid it.
    pub oldest: Node,
    pub evidence: Option<Evidence>,
    /// The node that stands for its members.
    pub container: Option<Node>,
    size: u32,
}

#[derive(Default)]
pub struct Classes {
    /// After the closure is complete, each node's root.
    parent: Vec<Node>,
    /// The proof forest: a step towards another node of the class.
    step: Vec<Option<(Node, Reason)>>,
    /// Valid at roots.
    data: Vec<Class>,
    /// A pair for each two classes that have one. Empty when no two nodes are equal.
    pub pairs: FxHashMap<[Node; 2], Node>,
    merged: bool,
}

impl Classes {
    /// Puts each node in a class of its own.
    pub fn reset(&mut self, graph: &Graph) {
        self.parent.clear();
        self.parent.extend(graph.nodes());
        self.step.clear();
        self.step.resize(graph.count(), None);
        self.pairs.clear();
        self.merged = false;
        self.data.clear();
        self.data.extend(graph.nodes().map(|node| {
            let (data, lit) = (&graph[node], Lit::TRUE);
            let is_value = match data.shape {
                Shape::Constant(_) | Shape::Built(_) => true,
                Shape::Number(_) => data.ground,
                Shape::Free | Shape::Set(_) | Shape::Int(_) => false,
            };
            Class {
                value: is_value.then_some(node),
                oldest: node,
                evidence: data.kind.map(|kind| Evidence { kind, node, lit }),
                container: None,
                size: 1,
            }
        }));
    }

    /// Joins the classes of two nodes. Gives the one that is absorbed and the one that is kept, as
    /// they were, unless they are the same.
    pub fn join(&mut self, mut a: Node, mut b: Node, reason: Reason) -> Option<[Class; 2]> {
        if self.of(a).size > self.of(b).size {
            std::mem::swap(&mut a, &mut b);
        }
        let (from, to) = (self.root(a), self.root(b));
        if from == to {
            return None;
        }
        self.merged = true;
        self.link(a, b, reason);
        self.parent[from.index()] = to;
        let [old, kept] = [from, to].map(|root| self.data[root.index()]);
        self.data[to.index()].size += old.size;
        self.data[to.index()].oldest = old.oldest.min(kept.oldest);
        Some([old, kept])
    }

    /// Makes `node` the root of its proof tree, then hangs it on `to`.
    fn link(&mut self, mut node: Node, to: Node, reason: Reason) {
        let mut incoming = Some((to, reason));
        while let Some((next, why)) = std::mem::replace(&mut self.step[node.index()], incoming) {
            incoming = Some((node, why));
            node = next;
        }
    }

    /// Points each node at its root.
    pub fn flatten(&mut self) {
        for node in self.nodes() {
            self.parent[node.index()] = self.root(node);
        }
    }

    /// A node made after the closure is alone in its class.
    #[inline]
    pub fn root(&self, mut node: Node) -> Node {
        while let Some(&parent) = self.parent.get(node.index()).filter(|&&p| p != node) {
            node = parent;
        }
        node
    }

    pub fn same(&self, a: Node, b: Node) -> bool {
        self.root(a) == self.root(b)
    }

    pub fn of(&self, node: Node) -> &Class {
        &self.data[self.root(node).index()]
    }

    pub fn of_mut(&mut self, node: Node) -> &mut Class {
        let root = self.root(node);
        &mut self.data[root.index()]
    }

    pub fn kind(&self, node: Node) -> Option<Kind> {
        self.of(node).evidence.map(|evidence| evidence.kind)
    }

    /// Whether any two nodes are equal.
    pub fn merged(&self) -> bool {
        self.merged
    }

    /// The nodes that the model covers.
    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.parent.len() as u32).map(Node)
    }

    pub fn count(&self) -> usize {
        self.parent.len()
    }

    pub fn covers(&self, node: Node) -> bool {
        node.index() < self.count()
    }

    /// The root of the class that holds a pair of these components.
    pub fn pair(&self, graph: &Graph, first: Node, second: Node) -> Option<Node> {
        let key = [self.root(first), self.root(second)];
        let pair = match self.merged {
            true => self.pairs.get(&key).copied(),
            false => graph.find(Shape::Built(Constructor::Pair), &key),
        };
        pair.map(|pair| self.root(pair))
    }

    fn path(&self, node: Node) -> SmallVec<[Node; 8]> {
        let next = |node: &Node| self.step[node.index()].map(|(next, _)| next);
        std::iter::successors(Some(node), next).collect()
    }

    /// Adds to `clause` the negations of the atoms that make `a` equal `b`.
    pub fn unless_equal(&self, graph: &Graph, a: Node, b: Node, clause: &mut Vec<Lit>) {
        if a == b {
            return;
        }
        let (mut open, mut used) = (vec![(a, b)], FxHashSet::default());
        while let Some((a, b)) = open.pop() {
            let (mut left, mut right) = (self.path(a), self.path(b));
            assert_eq!(left.last(), right.last(), "only equal nodes are explained");
            while !left.is_empty() && left.last() == right.last() {
                left.pop();
                right.pop();
            }
            for node in (left.into_iter().chain(right)).filter(|&node| used.insert(node)) {
                match self.step[node.index()] {
                    Some((_, Reason::Atom(lit))) => clause.push(!lit),
                    Some((_, Reason::Parts(x, y))) => open.push((x, y)),
                    Some((_, Reason::Congruent(x, y))) => {
                        let args = graph[x].args.iter().zip(&graph[y].args);
                        open.extend(args.map(|(&p, &q)| (p, q)));
                    }
                    None => unreachable!("only the root of a proof tree has no step"),
                }
            }
        }
    }

    /// States that if two nodes are equal as they are now, one of `conclusions` holds.
    pub fn if_equal(&self, rule: Rule, [a, b]: [Node; 2], conclusions: &[Lit], out: &mut Builder) {
        let mut clause = conclusions.to_vec();
        self.unless_equal(&out.graph, a, b, &mut clause);
        out.clause(rule, &clause);
    }
}
