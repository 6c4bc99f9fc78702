//! Making terms: unknowns, structures and sets.

use super::builder::Builder;
use super::context::Unknown;
use super::graph::Shape;
use super::lemma::Lit;
use super::linear::Linear;
use super::node::{Constructor, Kind, Node, Nodes, SetOp, Side};
use super::rule::Rule;
use super::universal::Claim;
use crate::term::Term;

impl Builder<'_, '_> {
    /// A new unknown that is not up for guessing.
    pub fn unguessed_unknown(&mut self) -> Node {
        let generation = self.origin.generation;
        (self.context.graph).add(Shape::Free, Nodes::new(), generation)
    }

    /// A new unknown for a variable of the goal.
    pub fn variable(&mut self) -> Node {
        let node = self.unknown();
        if let Some(log) = &mut self.context.log {
            log.variables.push(node);
        }
        node
    }

    /// A new unknown, as a witness that something exists.
    pub fn unknown(&mut self) -> Node {
        let (node, cause) = (self.unguessed_unknown(), self.origin.cause);
        if self.origin.generation > 0 {
            self.context.unknowns.push(Unknown { node, cause });
        }
        node
    }

    /// A new unknown, or with `pair` a pair of two.
    pub fn witness(&mut self, pair: bool) -> Node {
        let first = self.unknown();
        if !pair {
            return first;
        }
        let second = self.unknown();
        self.pair(first, second)
    }

    /// The node of this shape, and whether it is new.
    pub(super) fn intern(&mut self, shape: Shape, args: &[Node]) -> (Node, bool) {
        (self.context.graph).intern(shape, args, self.origin.generation)
    }

    pub fn constant(&mut self, term: &Term) -> Node {
        assert!(term.parts().is_empty() && !term.is_integer() && !term.is_var());
        self.intern(Shape::Constant(term.clone()), &[]).0
    }

    pub fn functor(&mut self, name: &str, arity: usize) -> Constructor {
        self.context.graph.functor(name, arity)
    }

    pub fn build(&mut self, constructor: Constructor, args: &[Node]) -> Node {
        let (node, new) = self.intern(Shape::Built(constructor), args);
        if new {
            assert_eq!(args.len(), self.graph.arity(constructor));
            args.iter().for_each(|&arg| self.mark_element(arg));
        }
        node
    }

    pub fn pair(&mut self, first: Node, second: Node) -> Node {
        self.build(Constructor::Pair, &[first, second])
    }

    /// Notes that the identity of a node matters.
    pub fn mark_element(&mut self, node: Node) {
        if !std::mem::replace(&mut self.context.graph.data_mut(node).element, true) {
            self.enumerate(node);
        }
    }

    /// Notes that a witness should not make this node an atom without need.
    pub fn mark_maybe_no_atom(&mut self, node: Node) {
        self.context.graph.data_mut(node).maybe_no_atom = true;
    }

    pub fn extensional(&mut self, mut elements: Vec<Node>) -> Node {
        elements.sort_unstable();
        elements.dedup();
        for &element in &elements {
            self.mark_element(element);
        }
        self.intern(Shape::Set(SetOp::Extensional), &elements).0
    }

    pub fn empty_set(&mut self) -> Node {
        self.extensional(Vec::new())
    }

    pub fn set(&mut self, op: SetOp, args: &[Node]) -> Node {
        let graph = &self.graph;
        let empty = |at: usize| args.get(at).is_some_and(|&arg| graph.is_empty_set(arg));
        let same = args.len() == 2 && args[0] == args[1];
        match op {
            SetOp::Union | SetOp::Inter if same && graph[args[0]].kind == Some(Kind::Set) => {
                return args[0];
            }
            SetOp::Union if empty(0) && graph.set_op(args[1]).is_some() => return args[1],
            SetOp::Union | SetOp::Diff if empty(1) && graph.set_op(args[0]).is_some() => {
                return args[0];
            }
            SetOp::Union | SetOp::Inter if args[0] > args[1] && !graph.is_cylinder(args[1]) => {
                return self.set(op, &[args[1], args[0]]);
            }
            SetOp::Inter | SetOp::Product | SetOp::Compose if empty(0) || empty(1) => {
                return self.empty_set();
            }
            SetOp::Diff if same || empty(0) => return self.empty_set(),
            SetOp::Closure if empty(0) || graph.set_op(args[0]) == Some(SetOp::Closure) => {
                return args[0];
            }
            SetOp::Closure if graph.set_op(args[0]) == Some(SetOp::Inverse) => {
                let forward = self.set(op, &[graph[args[0]].args[0]]);
                return self.set(SetOp::Inverse, &[forward]);
            }
            SetOp::Inter
                if !self.compares_sizes() && args.iter().all(|&arg| graph.is_interval(arg)) =>
            {
                let [[a, b], [c, d]] = [args[0], args[1]].map(|interval| self.limits(interval));
                let (low, high) = (self.max(&a, &c), b.plus(&d).minus(&self.max(&b, &d)));
                return self.interval(&low, &high);
            }
            _ => {}
        }
        let (node, new) = self.intern(Shape::Set(op), args);
        if new {
            self.define(node, op, args);
        }
        node
    }

    /// Sets up the rules of a new operator node.
    fn define(&mut self, set: Node, op: SetOp, args: &[Node]) {
        assert!(!self.graph.is_cylinder(args[0]), "every set is finite");
        if op != SetOp::Interval {
            for &arg in args {
                self.context.graph.data_mut(arg).container = true;
            }
        }
        match op {
            SetOp::Project(_) => {
                self.watch_join(set);
                self.for_all(Rule::Projection, Lit::TRUE, args[0], Claim::Feeds(set));
            }
            SetOp::Compose => self.watch_join(set),
            SetOp::Closure => {
                self.watch_join(set);
                self.for_all(Rule::ClosureStep, Lit::TRUE, args[0], Claim::Feeds(set));
            }
            // Membership of these reduces to that of their operands.
            SetOp::Extensional
            | SetOp::Union
            | SetOp::Inter
            | SetOp::Diff
            | SetOp::Product
            | SetOp::Interval
            | SetOp::Cylinder(_)
            | SetOp::Inverse
            | SetOp::Identity
            | SetOp::Power => {}
        }
    }

    /// The pairs of `relation` whose component is in `set` or, with `inside` false, is not.
    pub fn restrict(&mut self, relation: Node, side: Side, set: Node, inside: bool) -> Node {
        let cylinder = self.set(SetOp::Cylinder(side), &[set]);
        let op = if inside { SetOp::Inter } else { SetOp::Diff };
        self.set(op, &[relation, cylinder])
    }

    pub fn image(&mut self, relation: Node, set: Node) -> Node {
        let rows = self.restrict(relation, 0, set, true);
        self.project(1, rows)
    }

    /// The domain or range. It is pushed inward where that leaves set algebra, which needs no witness.
    pub fn project(&mut self, side: Side, relation: Node) -> Node {
        if let Some(&known) = self.index.projections.get(&(side, relation)) {
            return known;
        }
        let graph = &self.graph;
        let args = graph[relation].args.clone();
        let projection = match graph.set_op(relation) {
            Some(SetOp::Union) => {
                let parts = [args[0], args[1]].map(|part| self.project(side, part));
                self.set(SetOp::Union, &parts)
            }
            Some(op @ (SetOp::Inter | SetOp::Diff))
                if graph.set_op(args[1]) == Some(SetOp::Cylinder(side)) =>
            {
                let parts = [self.project(side, args[0]), self.graph[args[1]].args[0]];
                self.set(op, &parts)
            }
            Some(SetOp::Inverse) => self.project(1 - side, args[0]),
            Some(SetOp::Extensional) if args.iter().all(|&arg| graph.as_pair(arg).is_some()) => {
                self.extensional(args.iter().map(|&pair| graph[pair].args[side]).collect())
            }
            _ => self.set(SetOp::Project(side), &[relation]),
        };
        (self.context.index.projections).insert((side, relation), projection);
        projection
    }

    /// Under `guard`, one set lies within the other.
    pub fn subset(&mut self, rule: Rule, guard: Lit, small: Node, large: Node) {
        if small == large || self.graph.is_empty_set(small) {
            return;
        }
        let is_counted = self.compares_sizes() || self.graph[small].enumerated;
        if self.graph.is_interval(small)
            && (self.graph.is_interval(large) || self.graph.is_empty_set(large))
            && !is_counted
        {
            return self.compare_limits(rule, guard, small, large);
        }
        self.context.graph.data_mut(large).container = true;
        if guard == Lit::TRUE && self.graph.is_relation(large) {
            self.note_relation(small);
        }
        self.for_all(rule, guard, small, Claim::Within(large));
    }

    pub fn limits(&mut self, interval: Node) -> [Linear; 2] {
        [0, 1].map(|at| self.linear(self.graph[interval].args[at]))
    }

    /// Under `guard`, an interval is empty, or has its limits in a set that is an interval or empty.
    fn compare_limits(&mut self, rule: Rule, guard: Lit, small: Node, large: Node) {
        let [low, high] = self.limits(small);
        let (is_empty, mut facts) = (self.below(&high, &low), [Lit::FALSE; 2]);
        if self.graph.is_interval(large) {
            let [least, most] = self.limits(large);
            facts = [self.at_most(&least, &low), self.at_most(&high, &most)];
        }
        for fact in facts {
            self.clause(rule, &[!guard, is_empty, fact]);
        }
    }

    /// Under `guard`, the set holds only pairs.
    pub fn require_relation(&mut self, rule: Rule, guard: Lit, set: Node) {
        if !self.graph.is_relation(set) {
            self.for_all(rule, guard, set, Claim::Pairs);
            if guard == Lit::TRUE {
                self.note_relation(set);
            }
        }
    }

    fn note_relation(&mut self, set: Node) {
        if !std::mem::replace(&mut self.context.graph.data_mut(set).relation, true)
            && let Some((SetOp::Union, a, b)) = self.graph.as_boolean(set)
        {
            self.note_relation(a);
            self.note_relation(b);
        }
    }
}
