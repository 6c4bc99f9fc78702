//! The members of each set in the model.

use super::graph::Node;
use super::prover::Prover;
use super::sat::Lit;
use rustc_hash::FxHashMap;

/// A member of a set in the model. `element` is the best term of its class.
#[derive(Clone, Copy)]
pub struct Member {
    pub element: Node,
    /// The atom that put it there, and that atom's element.
    lit: Lit,
    stated: Node,
}

#[derive(Default)]
pub struct Members {
    /// One member for each class, grouped by set.
    all: Vec<(Node, Member)>,
    starts: Vec<u32>,
    /// For each set and class with an atom, where its member is in `found`, if it is one.
    asked: FxHashMap<(Node, Node), Option<u32>>,
    found: Vec<(Node, Member)>,
    /// Scratch: marks classes with the current `stamp`.
    stamps: Vec<u32>,
    stamp: u32,
}

impl Members {
    pub fn of(&self, set: Node) -> impl ExactSizeIterator<Item = Member> + Clone {
        let range = self
            .starts
            .get(set.index()..set.index() + 2)
            .unwrap_or(&[0, 0]);
        self.all[range[0] as usize..range[1] as usize]
            .iter()
            .map(|&(_, member)| member)
    }

    /// Whether a class is a member, if an atom says.
    pub fn status(&self, set: Node, root: Node) -> Option<bool> {
        self.asked.get(&(set, root)).map(Option::is_some)
    }

    /// Starts a new set of marks.
    pub fn unmark_all(&mut self) {
        self.stamp += 1;
    }

    pub fn mark(&mut self, root: Node) {
        if let Some(stamp) = self.stamps.get_mut(root.index()) {
            *stamp = self.stamp;
        }
    }

    pub fn is_marked(&self, root: Node) -> bool {
        self.stamps.get(root.index()) == Some(&self.stamp)
    }
}

impl Prover<'_> {
    /// Reads the members off the assignment, and repairs it where it splits a class.
    pub fn collect_members(&mut self) {
        let members = &mut self.members;
        members.asked.clear();
        members.found.clear();
        let mut refused = Vec::new();
        for atom in &self.memberships {
            let root = self.classes.root(atom.element);
            let place = members.asked.entry((atom.set, root)).or_insert(None);
            if !self.sat.is_true(atom.lit) {
                refused.extend(self.classes.merged.then_some(*atom));
            } else if place.is_none() {
                *place = Some(members.found.len() as u32);
                let class = self.classes.of(root);
                let element = class.value.unwrap_or(class.oldest);
                let (lit, stated) = (atom.lit, atom.element);
                members.found.push((
                    atom.set,
                    Member {
                        element,
                        lit,
                        stated,
                    },
                ));
            }
        }
        members.starts.clear();
        members.starts.resize(self.nodes.len() + 2, 0);
        members
            .found
            .iter()
            .for_each(|(set, _)| members.starts[set.index() + 2] += 1);
        (2..members.starts.len()).for_each(|at| members.starts[at] += members.starts[at - 1]);
        members.all.clone_from(&members.found);
        for entry in &members.found {
            let next = &mut members.starts[entry.0.index() + 1];
            members.all[*next as usize] = *entry;
            *next += 1;
        }
        members.stamps.resize(self.nodes.len(), 0);
        for atom in refused {
            let key = (atom.set, self.classes.root(atom.element));
            if let Some(&Some(at)) = self.members.asked.get(&key) {
                let member = self.members.found[at as usize].1;
                self.by_equality(member.stated, atom.element, &[!member.lit, atom.lit]);
            }
        }
    }

    /// The atom that says the member's best term is in the set, tied to the atom that is true now.
    pub fn restated(&mut self, member: Member, set: Node) -> Lit {
        let lit = self.member(member.element, set);
        if member.stated != member.element && !self.sat.is_true(lit) {
            self.by_equality(member.stated, member.element, &[!member.lit, lit]);
        }
        lit
    }

    pub fn pairs_of(&self, set: Node) -> Vec<(Member, [Node; 2])> {
        let pairs = self.members.of(set);
        pairs
            .filter_map(|member| Some((member, self.as_pair(member.element)?)))
            .collect()
    }
}
