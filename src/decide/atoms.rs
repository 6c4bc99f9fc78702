//! The atoms of membership, equality and kind. Membership of a set that an operator defines is
//! reduced, as it is asked, to membership of the operands:
//!
//! ```text
//! t in A ∪ B  =  t in A or t in B          [x,y] in A × B  =  x in A and y in B
//! ```
//! Only projections and compositions need a witness, and [`super::instances`] supplies it on demand.

use super::expressions::Linear;
use super::graph::{Constructor, Kind, Node, Nodes, SetOp, Shape};
use super::prover::Prover;
use super::sat::Lit;
use super::universals::Rule;
use crate::term::Term;

#[derive(Clone, Copy)]
pub struct Membership {
    pub element: Node,
    pub set: Node,
    pub lit: Lit,
}

#[derive(Clone, Copy)]
pub struct Equality {
    pub sides: [Node; 2],
    pub lit: Lit,
    /// Whether it is known to imply that each side is a subset of the other.
    pub of_sets: bool,
}

#[derive(Clone, Copy)]
pub struct KindAtom {
    pub node: Node,
    pub kind: Kind,
    pub lit: Lit,
    /// For a constructor, the term that the node equals if it is built so.
    pub built: Node,
}

impl Prover<'_> {
    pub fn member(&mut self, element: Node, set: Node) -> Lit {
        if let Some(&lit) = self.membership_lits.get(&(element, set)) {
            return lit;
        }
        self.mark_element(element);
        let lit = self.defined_membership(element, set);
        self.membership_lits.insert((element, set), lit);
        if lit != self.sat.no {
            self.memberships.push(Membership { element, set, lit });
            let data = &mut self.nodes[set.index()];
            data.container = true;
            data.asked.push(element);
            (self.due_instances).extend(data.eager.iter().map(|&universal| (universal, element)));
        }
        lit
    }

    fn defined_membership(&mut self, element: Node, set: Node) -> Lit {
        let Some(op) = self.set_op(set) else {
            return match self[set].kind {
                None | Some(Kind::Set) => self.sat.atom(),
                Some(_) => self.sat.no,
            };
        };
        if op == SetOp::Listed {
            return self.listed_membership(element, set);
        }
        let (a, b) = (self[set].args[0], self[set].args[self[set].args.len() - 1]);
        match op {
            SetOp::Union => {
                let (in_a, in_b) = (self.member(element, a), self.member(element, b));
                return self.sat.or(in_a, in_b);
            }
            SetOp::Inter | SetOp::Diff => {
                let (in_a, in_b) = (self.member(element, a), self.member(element, b));
                return self
                    .sat
                    .and(in_a, if op == SetOp::Inter { in_b } else { !in_b });
            }
            SetOp::Interval => return self.interval_membership(element, a, b),
            SetOp::Project(_) => return self.sat.atom(),
            _ => {}
        }
        let Some([x, y]) = self.as_pair(element) else {
            let Some((is_pair, pair)) = self.destructure(element, Constructor::Pair) else {
                return self.sat.no;
            };
            let belongs = self.member(pair, set);
            return self.sat.and(is_pair, belongs);
        };
        match op {
            SetOp::Product => {
                let (in_a, in_b) = (self.member(x, a), self.member(y, b));
                self.sat.and(in_a, in_b)
            }
            SetOp::Cylinder(side) => self.member([x, y][side], a),
            SetOp::Inverse => {
                let swapped = self.pair(y, x);
                self.member(swapped, a)
            }
            SetOp::Identity => {
                let (same, in_a) = (self.equal(x, y), self.member(x.min(y), a));
                self.sat.and(same, in_a)
            }
            _ => self.sat.atom(),
        }
    }

    fn listed_membership(&mut self, element: Node, set: Node) -> Lit {
        if self[set].args.binary_search(&element).is_ok() {
            return self.sat.yes;
        } else if self[set].ground && self[element].ground {
            return self.sat.no;
        }
        let elements = self[set].args.clone();
        // A budget that runs out here reports it at the next unit of work.
        let _ = self.budget.spend(4 * elements.len());
        let cases = elements
            .iter()
            .map(|&other| self.equal(element, other))
            .collect();
        self.sat.any(cases)
    }

    fn interval_membership(&mut self, element: Node, low: Node, high: Node) -> Lit {
        let is_int = self.has_kind(element, Kind::Int);
        if is_int == self.sat.no {
            return is_int;
        }
        let [value, low, high] = [element, low, high].map(|node| self.linear(node));
        let within = [self.at_most(&low, &value), self.at_most(&value, &high)];
        if within.contains(&self.sat.no) {
            return self.sat.no;
        } else if within == [self.sat.yes; 2] {
            return is_int;
        }
        let lit = self.sat.atom();
        let outside = [self.below(&value, &low), self.below(&high, &value)];
        (within.into_iter().chain([is_int])).for_each(|part| self.sat.implies(lit, part));
        self.sat.clause(&[lit, !is_int, outside[0], outside[1]]);
        lit
    }

    pub fn equal(&mut self, a: Node, b: Node) -> Lit {
        if a == b {
            return self.sat.yes;
        }
        let (left, right) = (&self[a], &self[b]);
        let differ_in_kind = matches!((left.kind, right.kind), (Some(x), Some(y)) if x != y);
        if differ_in_kind || (left.ground && right.ground) {
            return self.sat.no;
        }
        match (&left.shape, &right.shape) {
            // A long list is left to the congruence closure, which does not recurse.
            (Shape::Built(_), Shape::Built(_)) if left.height.min(right.height) < 8 => {
                let mut all = self.sat.yes;
                for (x, y) in left.args.clone().into_iter().zip(right.args.clone()) {
                    let same = self.equal(x, y);
                    all = self.sat.and(all, same);
                }
                return all;
            }
            (Shape::Number(x), Shape::Number(y)) if x.terms == y.terms => return self.sat.no,
            _ => {}
        }
        let of_sets = self.set_op(a).or(self.set_op(b)).is_some();
        self.equality(a, b, of_sets)
    }

    /// The atom `a = b`. With `of_sets`, it is also made to carry members from each side to the other.
    pub fn equality(&mut self, a: Node, b: Node, of_sets: bool) -> Lit {
        let sides = [a.min(b), a.max(b)];
        let id = *self
            .equality_ids
            .entry((sides[0], sides[1]))
            .or_insert_with(|| {
                let (lit, of_sets) = (self.sat.atom(), false);
                self.equalities.push(Equality {
                    sides,
                    lit,
                    of_sets,
                });
                self.equalities.len() - 1
            });
        let lit = self.equalities[id].lit;
        if of_sets && !std::mem::replace(&mut self.equalities[id].of_sets, true) {
            self.subset(a, b, lit);
            self.subset(b, a, lit);
        }
        lit
    }

    pub fn subset(&mut self, small: Node, large: Node, guard: Lit) {
        if small == large || self.is_empty(small) {
            return;
        }
        self[large].container = true;
        if guard == self.sat.yes && self.is_relation(large, 4) {
            self.note_relation(small);
        }
        self.for_all(small, guard, Rule::Within(large));
    }

    fn note_relation(&mut self, set: Node) {
        if !std::mem::replace(&mut self[set].relation, true)
            && let Some((SetOp::Union, a, b)) = self.as_boolean(set)
        {
            self.note_relation(a);
            self.note_relation(b);
        }
    }

    /// Under `guard`, the set holds only pairs.
    pub fn require_relation(&mut self, set: Node, guard: Lit) {
        if !self.is_relation(set, 4) {
            self.for_all(set, guard, Rule::Pairs);
            if guard == self.sat.yes {
                self.note_relation(set);
            }
        }
    }

    /// A literal that implies that the set holds something other than a pair.
    pub fn has_non_pair(&mut self, set: Node) -> Lit {
        if self.is_relation(set, 4) {
            return self.sat.no;
        }
        let (lit, member) = (self.sat.atom(), self.unknown());
        let facts = [
            self.member(member, set),
            !self.has_kind(member, Kind::Built(Constructor::Pair)),
        ];
        facts
            .into_iter()
            .for_each(|fact| self.sat.implies(lit, fact));
        lit
    }

    /// Under `guard`, the two sets differ in some member.
    pub fn require_difference(&mut self, a: Node, b: Node, guard: Lit) {
        let witness = self.witness_for(self.is_relation(a, 4) && self.is_relation(b, 4));
        let (in_a, in_b) = (self.member(witness, a), self.member(witness, b));
        self.sat.clause(&[!guard, in_a, in_b]);
        self.sat.clause(&[!guard, !in_a, !in_b]);
    }

    pub fn witness_for(&mut self, pair: bool) -> Node {
        let first = self.unknown();
        if !pair {
            return first;
        }
        let second = self.unknown();
        self.pair(first, second)
    }

    pub fn has_kind(&mut self, node: Node, kind: Kind) -> Lit {
        match self[node].kind {
            Some(known) => self.sat.constant(known == kind),
            None => self.kind_atom(node, kind).lit,
        }
    }

    pub fn require_kind(&mut self, node: Node, kind: Kind, guard: Lit) {
        if guard == self.sat.yes && self[node].kind.is_none() && !matches!(kind, Kind::Built(_)) {
            self[node].kind = Some(kind);
        }
        let lit = self.has_kind(node, kind);
        self.sat.implies(guard, lit);
    }

    /// Whether the node is built by the constructor, and the term it then equals; `None` if it cannot be.
    pub fn destructure(&mut self, node: Node, constructor: Constructor) -> Option<(Lit, Node)> {
        let kind = Kind::Built(constructor);
        match self[node].kind {
            Some(known) => (known == kind).then_some((self.sat.yes, node)),
            None => Some(self.kind_atom(node, kind)).map(|atom| (atom.lit, atom.built)),
        }
    }

    fn kind_atom(&mut self, node: Node, kind: Kind) -> KindAtom {
        if let Some(&id) = self.kind_ids.get(&(node, kind)) {
            return self.kind_atoms[id];
        }
        let (lit, built) = match kind {
            // Being built so and equalling the selectors' term are one atom.
            Kind::Built(constructor) => {
                let built = self.selectors(node, constructor);
                (self.equality(node, built, false), built)
            }
            _ => (self.sat.atom(), node),
        };
        let atom = KindAtom {
            node,
            kind,
            lit,
            built,
        };
        self.kind_ids.insert((node, kind), self.kind_atoms.len());
        self.kind_atoms.push(atom);
        atom
    }

    fn selectors(&mut self, node: Node, constructor: Constructor) -> Node {
        let arity = match constructor {
            Constructor::Single => 1,
            Constructor::Pair | Constructor::Cons => 2,
            Constructor::Functor(id) => self.functors[id as usize].1,
        };
        let generation = self[node].generation + u32::from(self[node].selector);
        let outer = std::mem::replace(&mut self.generation, generation);
        let parts: Nodes = (0..arity).map(|_| self.unknown()).collect();
        parts.iter().for_each(|&part| self[part].selector = true);
        if constructor == Constructor::Cons {
            let nil = self.constant(&Term::list([]));
            let short = [
                self.equal(parts[1], nil),
                self.has_kind(parts[1], Kind::Built(Constructor::Single)),
            ];
            short.into_iter().for_each(|lit| self.sat.clause(&[!lit]));
        }
        self.generation = outer;
        self.build(constructor, &parts)
    }

    /// The list `[head|tail]`, whatever `tail` turns out to be.
    pub fn cons(&mut self, head: Node, tail: Node) -> Node {
        let nil = self.constant(&Term::list([]));
        match self[tail].kind {
            _ if tail == nil => return self.build(Constructor::Single, &[head]),
            Some(Kind::Built(Constructor::Single)) => return self.pair(head, self[tail].args[0]),
            Some(_) => return self.build(Constructor::Cons, &[head, tail]),
            None => {}
        }
        let list = self.named_unknown();
        self.mark_element(tail);
        let is_nil = self.equal(tail, nil);
        let single = self.kind_atom(tail, Kind::Built(Constructor::Single));
        let longer = self.kind_atom(list, Kind::Built(Constructor::Cons));
        let short = [
            self.build(Constructor::Single, &[head]),
            self.cons(head, single.built),
        ];
        for (case, value) in [is_nil, single.lit].into_iter().zip(short) {
            let same = self.equal(list, value);
            self.sat.implies(case, same);
        }
        let parts = self[longer.built].args.clone();
        for fact in [
            longer.lit,
            self.equal(parts[0], head),
            self.equal(parts[1], tail),
        ] {
            self.sat.clause(&[is_nil, single.lit, fact]);
        }
        list
    }

    pub fn interval(&mut self, low: &Linear, high: &Linear) -> Node {
        let limits = [self.number(low), self.number(high)];
        self.set(SetOp::Interval, &limits)
    }
}
