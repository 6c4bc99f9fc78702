//! Making the atoms of membership, equality and kind. Membership of a set that an operator defines is
//! reduced, as it is asked, to membership of the operands:
//!
//! ```text
//! t in A ∪ B  =  t in A or t in B          [x,y] in A × B  =  x in A and y in B
//! ```
//! Only projections and compositions need a witness, and the theory of instances supplies it on demand.

use super::builder::{Builder, Origin};
use super::context::{Equality, KindAtom, Membership};
use super::graph::Shape;
use super::lemma::Lit;
use super::node::{Constructor, Kind, Node, Nodes, SetOp};
use super::rule::Rule;
use crate::decide::params::MAX_DECOMPOSED;
use crate::term::Term;

impl Builder<'_, '_> {
    pub fn member(&mut self, element: Node, set: Node) -> Lit {
        if let Some(&lit) = self.index.memberships.get(&(element, set)) {
            return lit;
        }
        self.mark_element(element);
        let lit = self.defined_membership(element, set);
        let context = &mut *self.context;
        context.index.memberships.insert((element, set), lit);
        if lit != Lit::FALSE {
            context.memberships.push(Membership { element, set, lit });
            context.graph.data_mut(set).container = true;
            let watches = context.index.watches(set);
            watches.asked.push(element);
            let due = watches.eager.iter().map(|&universal| (universal, element));
            context.due_instances.extend(due);
        }
        lit
    }

    fn defined_membership(&mut self, element: Node, set: Node) -> Lit {
        let Some(op) = self.graph.set_op(set) else {
            return match self.graph[set].kind {
                None | Some(Kind::Set) => self.atom(),
                Some(_) => Lit::FALSE,
            };
        };
        let args = &self.graph[set].args;
        let (Some(&a), Some(&b)) = (args.first(), args.last()) else {
            return Lit::FALSE;
        };
        match (op, self.graph.as_pair(element)) {
            (SetOp::Extensional, _) => self.extensional_membership(element, set),
            (SetOp::Union, _) => {
                let (in_a, in_b) = (self.member(element, a), self.member(element, b));
                self.or(in_a, in_b)
            }
            (SetOp::Inter | SetOp::Diff, _) => {
                let (in_a, in_b) = (self.member(element, a), self.member(element, b));
                self.and(in_a, if op == SetOp::Inter { in_b } else { !in_b })
            }
            (SetOp::Interval, _) => self.interval_membership(element, a, b),
            (SetOp::Project(_), _) | (SetOp::Compose | SetOp::Closure, Some(_)) => self.atom(),
            (SetOp::Power, _) => self.subset_atom(element, a),
            (SetOp::Product, Some([x, y])) => {
                let (in_a, in_b) = (self.member(x, a), self.member(y, b));
                self.and(in_a, in_b)
            }
            (SetOp::Cylinder(side), Some(parts)) => self.member(parts[side], a),
            (SetOp::Inverse, Some([x, y])) => {
                let swapped = self.pair(y, x);
                self.member(swapped, a)
            }
            (SetOp::Identity, Some([x, y])) => {
                let (same, in_a) = (self.equal(x, y), self.member(x.min(y), a));
                self.and(same, in_a)
            }
            (
                SetOp::Product
                | SetOp::Cylinder(_)
                | SetOp::Inverse
                | SetOp::Identity
                | SetOp::Compose
                | SetOp::Closure,
                None,
            ) => {
                let Some((is_pair, pair)) = self.destructure(element, Constructor::Pair) else {
                    return Lit::FALSE;
                };
                let belongs = self.member(pair, set);
                self.and(is_pair, belongs)
            }
        }
    }

    fn extensional_membership(&mut self, element: Node, set: Node) -> Lit {
        if self.graph[set].args.binary_search(&element).is_ok() {
            return Lit::TRUE;
        } else if self.graph[set].ground && self.graph[element].ground {
            return Lit::FALSE;
        }
        let elements = self.graph[set].args.clone();
        // A budget that runs out here reports it at the next unit of work.
        let _ = self.budget.spend(4 * elements.len());
        let cases = elements.iter().map(|&other| self.equal(element, other));
        let cases = cases.collect();
        self.any(cases)
    }

    /// The atom that says that one node is a set within another.
    fn subset_atom(&mut self, small: Node, large: Node) -> Lit {
        let is_set = self.has_kind(small, Kind::Set);
        if is_set == Lit::FALSE || small == large || self.graph.is_empty_set(small) {
            return is_set;
        }
        let lit = self.atom();
        self.implies(Rule::InPowerset, lit, is_set);
        self.subset(Rule::InPowerset, lit, small, large);
        let stranger = self.because(!lit).unknown();
        for fact in [self.member(stranger, small), !self.member(stranger, large)] {
            self.clause(Rule::InPowerset, &[lit, !is_set, fact]);
        }
        lit
    }

    fn interval_membership(&mut self, element: Node, low: Node, high: Node) -> Lit {
        let is_int = self.has_kind(element, Kind::Int);
        if is_int == Lit::FALSE {
            return is_int;
        }
        let [value, low, high] = [element, low, high].map(|node| self.linear(node));
        let within = [self.at_most(&low, &value), self.at_most(&value, &high)];
        if within.contains(&Lit::FALSE) {
            return Lit::FALSE;
        } else if within == [Lit::TRUE; 2] {
            return is_int;
        }
        let lit = self.atom();
        let outside = [self.below(&value, &low), self.below(&high, &value)];
        for part in within.into_iter().chain([is_int]) {
            self.implies(Rule::InInterval, lit, part);
        }
        self.clause(Rule::InInterval, &[lit, !is_int, outside[0], outside[1]]);
        lit
    }

    pub fn equal(&mut self, a: Node, b: Node) -> Lit {
        if a == b {
            return Lit::TRUE;
        }
        let (left, right) = (&self.graph[a], &self.graph[b]);
        let differ_in_kind = matches!((left.kind, right.kind), (Some(x), Some(y)) if x != y);
        if differ_in_kind || (left.ground && right.ground) {
            return Lit::FALSE;
        }
        match (&left.shape, &right.shape) {
            (Shape::Built(_), Shape::Built(_))
                if left.height.min(right.height) < MAX_DECOMPOSED =>
            {
                let mut all = Lit::TRUE;
                for (x, y) in left.args.clone().into_iter().zip(right.args.clone()) {
                    let same = self.equal(x, y);
                    all = self.and(all, same);
                }
                all
            }
            (Shape::Number(x), Shape::Number(y)) if x.terms == y.terms => Lit::FALSE,
            (Shape::Set(_), _) | (_, Shape::Set(_)) => self.equal_sets(a, b),
            _ => {
                let id = self.equality(a, b);
                self.equalities[id].lit
            }
        }
    }

    /// The atom `a = b`, made to carry members from each side to the other.
    pub fn equal_sets(&mut self, a: Node, b: Node) -> Lit {
        let id = self.equality(a, b);
        let Equality { lit, of_sets, .. } = &mut self.context.equalities[id];
        let lit = *lit;
        if !std::mem::replace(of_sets, true) {
            self.subset(Rule::EqualSets, lit, a, b);
            self.subset(Rule::EqualSets, lit, b, a);
        }
        lit
    }

    /// Where the atom `a = b` is among the equalities.
    fn equality(&mut self, a: Node, b: Node) -> usize {
        assert_ne!(a, b);
        let (sides, next) = ([a.min(b), a.max(b)], self.equalities.len());
        let id = *self.context.index.equalities.entry(sides).or_insert(next);
        if id == next {
            let (lit, of_sets) = (self.atom(), false);
            self.context.equalities.push(Equality {
                sides,
                lit,
                of_sets,
            });
        }
        id
    }

    pub fn has_kind(&mut self, node: Node, kind: Kind) -> Lit {
        match self.graph[node].kind {
            Some(known) => (known == kind).into(),
            None => self.kind_atom(node, kind).lit,
        }
    }

    /// Under `guard`, the node is of this kind.
    pub fn require_kind(&mut self, guard: Lit, node: Node, kind: Kind) {
        if guard == Lit::TRUE && !matches!(kind, Kind::Built(_)) {
            self.context.graph.data_mut(node).kind.get_or_insert(kind);
        }
        let lit = self.has_kind(node, kind);
        self.implies(Rule::Sort, guard, lit);
    }

    /// Whether the node is built by the constructor, and the term it then equals; `None` if it cannot be.
    pub fn destructure(&mut self, node: Node, constructor: Constructor) -> Option<(Lit, Node)> {
        let kind = Kind::Built(constructor);
        match self.graph[node].kind {
            Some(known) => (known == kind).then_some((Lit::TRUE, node)),
            None => Some(self.kind_atom(node, kind)).map(|atom| (atom.lit, atom.built)),
        }
    }

    fn kind_atom(&mut self, node: Node, kind: Kind) -> KindAtom {
        if let Some(&id) = self.index.kinds.get(&(node, kind)) {
            return self.kind_atoms[id];
        }
        assert!(self.graph.is_free(node), "any other shape fixes the kind");
        let (lit, built) = match kind {
            // Being built so and equalling the selectors' term are one atom.
            Kind::Built(constructor) => {
                let built = self.selectors(node, constructor);
                let id = self.equality(node, built);
                (self.equalities[id].lit, built)
            }
            _ => (self.atom(), node),
        };
        let atom = KindAtom {
            node,
            kind,
            lit,
            built,
        };
        let context = &mut *self.context;
        (context.index.kinds).insert((node, kind), context.kind_atoms.len());
        context.kind_atoms.push(atom);
        atom
    }

    /// A structure of new unknowns, which name the parts of `node` if it is built so.
    fn selectors(&mut self, node: Node, constructor: Constructor) -> Node {
        let (data, cause) = (&self.graph[node], self.origin.cause);
        let generation = data.generation + u32::from(data.selector);
        let mut out = self.at(Origin { generation, cause });
        let arity = out.graph.arity(constructor);
        let parts: Nodes = (0..arity).map(|_| out.unknown()).collect();
        for &part in &parts {
            out.context.graph.data_mut(part).selector = true;
        }
        if constructor == Constructor::Cons {
            let nil = out.constant(&Term::list([]));
            let single = Kind::Built(Constructor::Single);
            for short in [out.equal(parts[1], nil), out.has_kind(parts[1], single)] {
                out.clause(Rule::LongTail, &[!short]);
            }
        }
        self.build(constructor, &parts)
    }

    /// The list `[head|tail]`, whatever `tail` turns out to be.
    pub fn cons(&mut self, head: Node, tail: Node) -> Node {
        let nil = self.constant(&Term::list([]));
        match self.graph[tail].kind {
            _ if tail == nil => return self.build(Constructor::Single, &[head]),
            Some(Kind::Built(Constructor::Single)) => {
                return self.pair(head, self.graph[tail].args[0]);
            }
            Some(_) => return self.build(Constructor::Cons, &[head, tail]),
            None => {}
        }
        let list = self.unguessed_unknown();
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
            self.implies(Rule::ListCell, case, same);
        }
        let parts = self.graph[longer.built].args.clone();
        for fact in [
            longer.lit,
            self.equal(parts[0], head),
            self.equal(parts[1], tail),
        ] {
            self.clause(Rule::ListCell, &[is_nil, single.lit, fact]);
        }
        list
    }
}
