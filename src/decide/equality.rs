//! Equality in the model: congruence closure with explanations (Nieuwenhuis and Oliveras, RTA 2005),
//! built afresh from each assignment, and the lemmas for an assignment that contradicts it.

use super::graph::{Constructor, Kind, Node, Nodes, Shape};
use super::prover::Prover;
use super::sat::Lit;
use crate::error::Result;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy)]
enum Reason {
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
    node: Node,
    lit: Lit,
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
    pairs: FxHashMap<[Node; 2], Node>,
    pub merged: bool,
}

impl Classes {
    /// A node made after the closure is alone in its class.
    #[inline]
    pub fn root(&self, mut node: Node) -> Node {
        while let Some(&parent) = self.parent.get(node.index()).filter(|&&p| p != node) {
            node = parent;
        }
        node
    }

    pub fn of(&self, node: Node) -> &Class {
        &self.data[self.root(node).index()]
    }

    pub fn kind(&self, node: Node) -> Option<Kind> {
        self.of(node).evidence.map(|evidence| evidence.kind)
    }

    /// The nodes that the model covers.
    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.parent.len() as u32).map(Node)
    }

    pub fn count(&self) -> usize {
        self.parent.len()
    }

    /// Makes `node` the root of its proof tree, then hangs it on `to`.
    fn link(&mut self, mut node: Node, to: Node, reason: Reason) {
        let mut incoming = Some((to, reason));
        while let Some((next, why)) = std::mem::replace(&mut self.step[node.index()], incoming) {
            incoming = Some((node, why));
            node = next;
        }
    }

    fn path(&self, node: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(node), |node| {
            self.step[node.index()].map(|(next, _)| next)
        })
    }
}

impl Prover<'_> {
    /// Adds to `clause` the negations of the atoms that make `a` equal `b`.
    pub fn unless_equal(&self, a: Node, b: Node, clause: &mut Vec<Lit>) {
        if a == b {
            return;
        }
        let (mut open, mut used) = (vec![(a, b)], FxHashSet::default());
        while let Some((a, b)) = open.pop() {
            let (mut left, mut right): (Nodes, Nodes) = (
                self.classes.path(a).collect(),
                self.classes.path(b).collect(),
            );
            while !left.is_empty() && left.last() == right.last() {
                left.pop();
                right.pop();
            }
            for node in left
                .into_iter()
                .chain(right)
                .filter(|&node| used.insert(node))
            {
                match self.classes.step[node.index()] {
                    Some((_, Reason::Atom(lit))) => clause.push(!lit),
                    Some((_, Reason::Parts(x, y))) => open.push((x, y)),
                    Some((_, Reason::Congruent(x, y))) => {
                        open.extend(
                            self[x]
                                .args
                                .iter()
                                .copied()
                                .zip(self[y].args.iter().copied()),
                        );
                    }
                    None => unreachable!("only the root of a proof tree has no step"),
                }
            }
        }
    }

    /// Adds the lemma: if the nodes are equal as they are now, one of `conclusions` holds.
    pub fn by_equality(&mut self, a: Node, b: Node, conclusions: &[Lit]) {
        let mut clause = conclusions.to_vec();
        self.unless_equal(a, b, &mut clause);
        self.sat.lemma(&clause);
    }

    /// A term equal to `node` that is built from the oldest nodes of its parts' classes.
    pub fn oldest_form(&mut self, node: Node, depth: u8) -> Node {
        let class = *self.classes.of(node);
        match class
            .value
            .map(|value| (self[value].shape.clone(), self[value].args.clone()))
        {
            Some((Shape::Built(constructor), parts))
                if depth > 0 && self[class.oldest].generation > 0 =>
            {
                let parts: Nodes = parts
                    .iter()
                    .map(|&part| self.oldest_form(part, depth - 1))
                    .collect();
                self.build(constructor, &parts)
            }
            _ => class.oldest,
        }
    }

    /// The root of the class that holds a pair of these components.
    pub fn pair_class(&self, first: Node, second: Node) -> Option<Node> {
        let key = [self.classes.root(first), self.classes.root(second)];
        let pair = match self.classes.merged {
            true => self.classes.pairs.get(&key),
            false => (self.interned).get(&(Shape::Built(Constructor::Pair), Nodes::from_buf(key))),
        };
        pair.map(|&pair| self.classes.root(pair))
    }

    fn reset_classes(&mut self) {
        let yes = self.sat.yes;
        let classes = &mut self.classes;
        classes.parent.clear();
        classes
            .parent
            .extend((0..self.nodes.len() as u32).map(Node));
        classes.step.clear();
        classes.step.resize(self.nodes.len(), None);
        classes.pairs.clear();
        classes.merged = false;
        classes.data.clear();
        classes
            .data
            .extend(classes.parent.iter().zip(&self.nodes).map(|(&node, data)| {
                let is_value = match data.shape {
                    Shape::Constant(_) | Shape::Built(_) => true,
                    Shape::Number(_) => data.ground,
                    _ => false,
                };
                Class {
                    value: is_value.then_some(node),
                    oldest: node,
                    evidence: data.kind.map(|kind| Evidence {
                        kind,
                        node,
                        lit: yes,
                    }),
                    container: None,
                    size: 1,
                }
            }));
    }

    /// False, with a lemma, if that equates different kinds or values.
    fn merge(&mut self, a: Node, b: Node, reason: Reason) -> bool {
        let mut open = smallvec::SmallVec::<[_; 4]>::from_elem((a, b, reason), 1);
        while let Some((mut a, mut b, reason)) = open.pop() {
            if self.classes.of(a).size > self.classes.of(b).size {
                std::mem::swap(&mut a, &mut b);
            }
            let (from, to) = (self.classes.root(a), self.classes.root(b));
            if from == to {
                continue;
            }
            self.classes.merged = true;
            self.classes.link(a, b, reason);
            self.classes.parent[from.index()] = to;
            let (old, kept) = (
                self.classes.data[from.index()],
                self.classes.data[to.index()],
            );
            self.classes.data[to.index()].size += old.size;
            self.classes.data[to.index()].oldest = old.oldest.min(kept.oldest);
            if !old
                .evidence
                .is_none_or(|evidence| self.add_evidence(evidence))
            {
                return false;
            }
            let oldest = [old.value, kept.value].into_iter().flatten();
            self.classes.data[to.index()].value = oldest.min_by_key(|&n| (self[n].generation, n));
            if let (Some(x), Some(y)) = (old.value, kept.value) {
                if !matches!(self[x].shape, Shape::Built(_)) {
                    self.by_equality(x, y, &[]);
                    return false;
                }
                let parts = self[x].args.iter().zip(&self[y].args);
                open.extend(parts.map(|(&p, &q)| (p, q, Reason::Parts(x, y))));
            }
        }
        true
    }

    fn add_evidence(&mut self, new: Evidence) -> bool {
        let root = self.classes.root(new.node);
        let known = *self.classes.data[root.index()].evidence.get_or_insert(new);
        if known.kind != new.kind {
            self.by_equality(known.node, new.node, &[!known.lit, !new.lit]);
        }
        known.kind == new.kind
    }

    /// Merges nodes of one shape whose arguments are equal, until there are none.
    fn close(&mut self) -> Result<bool> {
        let counts = self.counts();
        let mut others: FxHashMap<(Shape, Nodes), Node> = FxHashMap::default();
        let mut changed = self.classes.merged;
        while std::mem::take(&mut changed) {
            self.budget.spend(self.nodes.len())?;
            self.classes.pairs.clear();
            others.clear();
            for node in self.classes.nodes() {
                let data = &self.nodes[node.index()];
                let root = |at: usize| self.classes.root(data.args[at]);
                let twin = match data.shape {
                    Shape::Built(Constructor::Pair) => {
                        let key = [root(0), root(1)];
                        *self.classes.pairs.entry(key).or_insert(node)
                    }
                    Shape::Set(_) if !counts || data.ground => continue,
                    Shape::Built(_) | Shape::Set(_) | Shape::Int(_) => {
                        let key = (data.shape.clone(), (0..data.args.len()).map(root).collect());
                        *others.entry(key).or_insert(node)
                    }
                    _ => continue,
                };
                if self.classes.root(twin) != self.classes.root(node) {
                    changed = true;
                    if !self.merge(node, twin, Reason::Congruent(node, twin)) {
                        return Ok(false);
                    }
                }
            }
        }
        for node in self.classes.nodes() {
            self.classes.parent[node.index()] = self.classes.root(node);
        }
        Ok(true)
    }

    pub fn check_equalities(&mut self) -> Result<()> {
        self.reset_classes();
        for id in 0..self.equalities.len() {
            let ([a, b], lit) = (self.equalities[id].sides, self.equalities[id].lit);
            if self.sat.is_true(lit) && !self.merge(a, b, Reason::Atom(lit)) {
                return Ok(());
            }
        }
        if !self.close()? {
            return Ok(());
        }
        self.check_kinds();
        for id in 0..if self.classes.merged {
            self.equalities.len()
        } else {
            0
        } {
            let ([a, b], lit) = (self.equalities[id].sides, self.equalities[id].lit);
            if !self.sat.is_true(lit) && self.classes.root(a) == self.classes.root(b) {
                self.by_equality(a, b, &[lit]);
            }
        }
        self.share_members();
        Ok(())
    }

    fn check_kinds(&mut self) {
        for id in 0..self.kind_atoms.len() {
            let atom = self.kind_atoms[id];
            let (kind, node, lit) = (atom.kind, atom.node, atom.lit);
            if self.sat.is_true(lit) {
                self.add_evidence(Evidence { kind, node, lit });
            }
        }
        for id in 0..self.memberships.len() {
            let (kind, node, lit) = (
                Kind::Set,
                self.memberships[id].set,
                self.memberships[id].lit,
            );
            if self[node].kind != Some(kind) && self.sat.is_true(lit) {
                self.add_evidence(Evidence { kind, node, lit });
            }
        }
        for id in 0..self.kind_atoms.len() {
            let atom = self.kind_atoms[id];
            if let Some(known) = self.classes.of(atom.node).evidence
                && known.kind == atom.kind
                && !self.sat.is_true(atom.lit)
            {
                let mut clause = vec![!known.lit, atom.lit];
                self.unless_equal(known.node, atom.node, &mut clause);
                self.sat.clause(&clause);
            }
        }
    }

    /// Sets in one class must be joined by equalities that carry members.
    fn share_members(&mut self) {
        let mut joined = Classes::default();
        if self.classes.merged {
            joined.parent.extend(self.classes.nodes());
            for atom in self
                .equalities
                .iter()
                .filter(|e| e.of_sets && self.sat.is_true(e.lit))
            {
                let [a, b] = atom.sides.map(|side| joined.root(side));
                joined.parent[a.max(b).index()] = a.min(b);
            }
        }
        for node in self.classes.nodes() {
            if !self[node].container || self.is_cylinder(node) {
                continue;
            }
            let root = self.classes.root(node);
            let first = *self.classes.data[root.index()]
                .container
                .get_or_insert(node);
            if joined.root(first) != joined.root(node) && self.classes.kind(node) == Some(Kind::Set)
            {
                let lit = self.equality(first, node, true);
                self.by_equality(first, node, &[lit]);
            }
        }
    }
}
