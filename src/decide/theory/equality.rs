//! Equality: congruence closure, built afresh from each assignment. It fills in the model's classes
//! and members.

use crate::decide::core::{
    Assignment, Builder, Constructor, Kind, KindAtom, Lemmas, Node, Nodes, Rule, Shape,
};
use crate::decide::model::{Classes, Evidence, Model, Reason};
use crate::error::Result;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Fills in the classes. They stand only if there is no lemma.
pub fn check_classes(model: &mut Model, mut out: Builder) -> Result<Lemmas> {
    model.classes.reset(&out.graph);
    let mut closure = Closure {
        assignment: &model.assignment,
        classes: &mut model.classes,
        out: &mut out,
    };
    if closure.merge_equalities() && closure.merge_congruent()? {
        closure.check_kinds();
        closure.check_disequalities();
        closure.share_members();
    } else {
        assert!(!out.is_unused(), "a conflict has its lemma");
    }
    Ok(out.finish())
}

/// Fills in the members, with a lemma for each membership that splits a class.
pub fn check_members(model: &mut Model, mut out: Builder) -> Lemmas {
    model.members.read(&out, &model.assignment, &model.classes);
    if model.classes.merged() {
        for id in 0..out.memberships.len() {
            let atom = out.memberships[id];
            if !model.is_true(atom.lit)
                && let Some(member) = model
                    .members
                    .find(atom.set, model.classes.root(atom.element))
            {
                let (sides, conclusions) = ([member.stated, atom.element], [!member.lit, atom.lit]);
                (model.classes).if_equal(Rule::EqualMembers, sides, &conclusions, &mut out);
            }
        }
    }
    out.finish()
}

struct Closure<'c, 'b, 'a> {
    assignment: &'c Assignment,
    classes: &'c mut Classes,
    out: &'c mut Builder<'b, 'a>,
}

impl Closure<'_, '_, '_> {
    fn merge_equalities(&mut self) -> bool {
        (0..self.out.equalities.len()).all(|id| {
            let atom = self.out.equalities[id];
            let [a, b] = atom.sides;
            !self.assignment.is_true(atom.lit) || self.merge(a, b, Reason::Atom(atom.lit))
        })
    }

    /// False, with a lemma, if that equates different kinds or values.
    fn merge(&mut self, a: Node, b: Node, reason: Reason) -> bool {
        let mut open = SmallVec::<[_; 4]>::from_elem((a, b, reason), 1);
        while let Some((a, b, reason)) = open.pop() {
            let Some([old, kept]) = self.classes.join(a, b, reason) else {
                continue;
            };
            if !(old.evidence).is_none_or(|evidence| self.add_evidence(evidence)) {
                return false;
            }
            let graph = &self.out.graph;
            let values = [old.value, kept.value].into_iter().flatten();
            self.classes.of_mut(a).value = values.min_by_key(|&n| (graph[n].generation, n));
            if let (Some(x), Some(y)) = (old.value, kept.value) {
                if !graph.is_built(x) {
                    self.classes.if_equal(Rule::Distinct, [x, y], &[], self.out);
                    return false;
                }
                let parts = graph[x].args.iter().zip(&graph[y].args);
                open.extend(parts.map(|(&p, &q)| (p, q, Reason::Parts(x, y))));
            }
        }
        true
    }

    fn add_evidence(&mut self, new: Evidence) -> bool {
        let known = *self.classes.of_mut(new.node).evidence.get_or_insert(new);
        if known.kind != new.kind {
            let (sides, conclusions) = ([known.node, new.node], [!known.lit, !new.lit]);
            (self.classes).if_equal(Rule::Distinct, sides, &conclusions, self.out);
        }
        known.kind == new.kind
    }

    /// Merges nodes of one shape whose arguments are equal, until there are none.
    fn merge_congruent(&mut self) -> Result<bool> {
        let compares_sizes = self.out.compares_sizes();
        let mut others: FxHashMap<(Shape, Nodes), Node> = FxHashMap::default();
        let mut changed = self.classes.merged();
        while std::mem::take(&mut changed) {
            self.out.budget.spend(self.classes.count())?;
            self.classes.pairs.clear();
            others.clear();
            for node in self.classes.nodes() {
                let data = &self.out.graph[node];
                let root = |at: usize| self.classes.root(data.args[at]);
                let twin = match data.shape {
                    Shape::Built(Constructor::Pair) => {
                        let key = [root(0), root(1)];
                        *self.classes.pairs.entry(key).or_insert(node)
                    }
                    Shape::Set(_) if !compares_sizes || data.ground => continue,
                    Shape::Built(_) | Shape::Set(_) | Shape::Int(_) => {
                        let key = (data.shape.clone(), (0..data.args.len()).map(root).collect());
                        *others.entry(key).or_insert(node)
                    }
                    Shape::Free | Shape::Constant(_) | Shape::Number(_) => continue,
                };
                if !self.classes.same(twin, node) {
                    changed = true;
                    if !self.merge(node, twin, Reason::Congruent(node, twin)) {
                        return Ok(false);
                    }
                }
            }
        }
        self.classes.flatten();
        Ok(true)
    }

    fn check_kinds(&mut self) {
        for id in 0..self.out.kind_atoms.len() {
            let KindAtom {
                node, kind, lit, ..
            } = self.out.kind_atoms[id];
            if self.assignment.is_true(lit) {
                self.add_evidence(Evidence { kind, node, lit });
            }
        }
        for id in 0..self.out.memberships.len() {
            let atom = self.out.memberships[id];
            let (kind, node, lit) = (Kind::Set, atom.set, atom.lit);
            if self.out.graph[node].kind != Some(kind) && self.assignment.is_true(lit) {
                self.add_evidence(Evidence { kind, node, lit });
            }
        }
        for id in 0..self.out.kind_atoms.len() {
            let atom = self.out.kind_atoms[id];
            if let Some(known) = self.classes.of(atom.node).evidence
                && known.kind == atom.kind
                && !self.assignment.is_true(atom.lit)
            {
                let (sides, conclusions) = ([known.node, atom.node], [!known.lit, atom.lit]);
                (self.classes).if_equal(Rule::EqualKinds, sides, &conclusions, self.out);
            }
        }
    }

    fn check_disequalities(&mut self) {
        if !self.classes.merged() {
            return;
        }
        for id in 0..self.out.equalities.len() {
            let (sides, lit) = (self.out.equalities[id].sides, self.out.equalities[id].lit);
            if !self.assignment.is_true(lit) && self.classes.same(sides[0], sides[1]) {
                (self.classes).if_equal(Rule::Congruence, sides, &[lit], self.out);
            }
        }
    }

    /// Sets in one class must be joined by equalities that carry members.
    fn share_members(&mut self) {
        let mut parent: Vec<Node> = Vec::new();
        let root = |parent: &[Node], mut node: Node| {
            while let Some(&next) = parent.get(node.index()).filter(|&&next| next != node) {
                node = next;
            }
            node
        };
        if self.classes.merged() {
            parent.extend(self.classes.nodes());
            let carrying = self.out.equalities.iter().filter(|atom| atom.of_sets);
            for atom in carrying.filter(|atom| self.assignment.is_true(atom.lit)) {
                let [a, b] = atom.sides.map(|side| root(&parent, side));
                parent[a.max(b).index()] = a.min(b);
            }
        }
        for node in self.classes.nodes() {
            if !self.out.graph[node].container || self.out.graph.is_cylinder(node) {
                continue;
            }
            let first = *self.classes.of_mut(node).container.get_or_insert(node);
            if root(&parent, first) != root(&parent, node)
                && self.classes.kind(node) == Some(Kind::Set)
            {
                let lit = self.out.equal_sets(first, node);
                (self.classes).if_equal(Rule::Congruence, [first, node], &[lit], self.out);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decide::strategy::PROVE;
    use crate::decide::theory::fixture::Fixture;
    use crate::term::Term;

    fn classes(search: &mut Fixture) -> Vec<Rule> {
        search.ask(|model, out| check_classes(model, out).unwrap())
    }

    #[test]
    fn equal_pairs_have_equal_parts() {
        let mut search = Fixture::new(&PROVE);
        let [x, y, z, p] = search.unknowns(None);
        let [first, second, parts] = search.make(|out| {
            let pairs = [out.pair(x, z), out.pair(y, z)];
            [
                out.equal(p, pairs[0]),
                out.equal(p, pairs[1]),
                out.equal(x, y),
            ]
        });
        assert!(search.allows(&[first, second, !parts]));
        assert_eq!(classes(&mut search), [Rule::Congruence]);
        assert!(!search.allows(&[first, second, !parts]));
        assert!(search.allows(&[first, !parts]));
        assert_eq!(classes(&mut search), []);
    }

    #[test]
    fn nothing_equals_two_constants() {
        let mut search = Fixture::new(&PROVE);
        let [x] = search.unknowns(None);
        let both = ["a", "b"].map(|name| {
            search.make(|out| {
                let constant = out.constant(&Term::atom(name));
                out.equal(x, constant)
            })
        });
        assert!(search.allows(&both));
        assert_eq!(classes(&mut search), [Rule::Distinct]);
        assert!(!search.allows(&both));
    }

    #[test]
    fn equal_terms_are_in_the_same_sets() {
        let mut search = Fixture::new(&PROVE);
        let [x, y, set] = search.unknowns(None);
        let split = search.make(|out| [out.equal(x, y), out.member(x, set), !out.member(y, set)]);
        assert!(search.allows(&split));
        assert_eq!(classes(&mut search), []);
        assert_eq!(search.ask(check_members), [Rule::EqualMembers]);
        assert!(!search.allows(&split));
    }
}
