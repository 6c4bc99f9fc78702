//! The named members of each set.

use super::classes::Classes;
use crate::decide::core::{Assignment, Context, Lit, Node};
use rustc_hash::FxHashMap;

/// A member of a set in the model. `element` is the best term of its class.
#[derive(Clone, Copy)]
pub struct Member {
    pub element: Node,
    /// The atom that put it there, and that atom's element.
    pub lit: Lit,
    pub stated: Node,
}

#[derive(Default)]
pub struct Members {
    /// One member for each class, grouped by set.
    all: Vec<(Node, Member)>,
    starts: Vec<u32>,
    /// For each set and class with an atom, where its member is in `found`, if it is one.
    asked: FxHashMap<(Node, Node), Option<u32>>,
    found: Vec<(Node, Member)>,
}

impl Members {
    /// Reads the members off the assignment.
    pub fn read(&mut self, context: &Context, assignment: &Assignment, classes: &Classes) {
        self.asked.clear();
        self.found.clear();
        for atom in &context.memberships {
            let root = classes.root(atom.element);
            let place = self.asked.entry((atom.set, root)).or_insert(None);
            if place.is_none() && assignment.is_true(atom.lit) {
                *place = Some(self.found.len() as u32);
                let class = classes.of(root);
                let member = Member {
                    element: class.value.unwrap_or(class.oldest),
                    lit: atom.lit,
                    stated: atom.element,
                };
                self.found.push((atom.set, member));
            }
        }
        // A counting sort by set.
        self.starts.clear();
        self.starts.resize(context.graph.count() + 2, 0);
        (self.found.iter()).for_each(|(set, _)| self.starts[set.index() + 2] += 1);
        (2..self.starts.len()).for_each(|at| self.starts[at] += self.starts[at - 1]);
        self.all.clone_from(&self.found);
        for entry in &self.found {
            let next = &mut self.starts[entry.0.index() + 1];
            self.all[*next as usize] = *entry;
            *next += 1;
        }
    }

    pub fn of(&self, set: Node) -> impl ExactSizeIterator<Item = Member> + Clone {
        let range = (self.starts.get(set.index()..set.index() + 2)).unwrap_or(&[0, 0]);
        let members = &self.all[range[0] as usize..range[1] as usize];
        members.iter().map(|&(_, member)| member)
    }

    pub fn elements(&self, set: Node) -> impl ExactSizeIterator<Item = Node> + Clone {
        self.of(set).map(|member| member.element)
    }

    /// Whether a class is a member, if an atom says.
    pub fn status(&self, set: Node, root: Node) -> Option<bool> {
        self.asked.get(&(set, root)).map(Option::is_some)
    }

    /// The member that a class is, if it is one.
    pub fn find(&self, set: Node, root: Node) -> Option<Member> {
        let at = (*self.asked.get(&(set, root))?)?;
        Some(self.found[at as usize].1)
    }
}
