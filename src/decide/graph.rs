//! The ground terms that the engine reasons about, shared so that equal terms are one node.
//!
//! Operators are total functions here: a relational one ignores members that are not pairs, and
//! what is not a set has no members. Sorts are stated separately, by [`super::encode`].

use super::expressions::Linear;
use super::prover::Prover;
use crate::term::Term;
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node(pub u32);

impl Node {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Lists of one and two items have constructors of their own, so that a pair is one node.
/// The tail of a `Cons` is therefore never `[]` or a `Single`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    Pair,
    Single,
    Cons,
    /// An index into the prover's functors.
    Functor(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Set,
    Int,
    Atom,
    Str,
    /// A float, or `[]`.
    Other,
    Built(Constructor),
}

/// A component of a pair: 0 or 1.
pub type Side = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SetOp {
    /// Its arguments are its elements.
    Listed,
    Union,
    Inter,
    Diff,
    Product,
    Interval,
    /// The domain or the range.
    Project(Side),
    /// All pairs with that component in the argument. It is infinite, so it is only ever the
    /// second argument of `Inter` and `Diff`.
    Cylinder(Side),
    Inverse,
    Identity,
    Compose,
}

/// Integer functions that linear arithmetic sees as unknowns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntOp {
    Size,
    Sum,
    Times,
    Quotient,
    Max,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Free,
    /// An atom, a string, a float or `[]`.
    Constant(Term),
    Number(Box<Linear>),
    Built(Constructor),
    Set(SetOp),
    Int(IntOp),
}

pub type Nodes = SmallVec<[Node; 2]>;

pub struct NodeData {
    pub shape: Shape,
    pub args: Nodes,
    /// Its kind, if the shape or the top level of the problem fixes it.
    pub kind: Option<Kind>,
    /// How many instances, one upon another, it took to bring this node about.
    pub generation: u32,
    pub height: u32,
    /// Different ground nodes have different values.
    pub ground: bool,
    /// It names a part of another unknown.
    pub selector: bool,
    /// Its identity matters: it is, or may be, a member or a part of something, or said to differ.
    pub element: bool,
    /// Its members are spoken of.
    pub container: bool,
    /// Every one of its members must show in the model.
    pub listed: bool,
    /// A rule reads its members one by one, so none of them can be left to counting.
    pub inspected: bool,
    /// It is known to hold only pairs.
    pub relation: bool,
    /// Arithmetic speaks of it.
    pub numeric: bool,
    /// It may have been said not to be an atom.
    pub maybe_no_atom: bool,
    /// The elements whose membership of it is an atom.
    pub asked: SmallVec<[Node; 4]>,
    /// The universals over it that are instantiated as soon as such an atom is made.
    pub eager: SmallVec<[u32; 4]>,
}

impl std::ops::Index<Node> for Prover<'_> {
    type Output = NodeData;

    #[inline]
    fn index(&self, node: Node) -> &NodeData {
        &self.nodes[node.index()]
    }
}

impl std::ops::IndexMut<Node> for Prover<'_> {
    #[inline]
    fn index_mut(&mut self, node: Node) -> &mut NodeData {
        &mut self.nodes[node.index()]
    }
}

impl Prover<'_> {
    fn add_node(&mut self, shape: Shape, args: Nodes) -> Node {
        let kind = match &shape {
            Shape::Free => None,
            Shape::Constant(Term::Atom(_)) => Some(Kind::Atom),
            Shape::Constant(Term::Str(_)) => Some(Kind::Str),
            Shape::Constant(_) => Some(Kind::Other),
            Shape::Number(_) | Shape::Int(_) => Some(Kind::Int),
            Shape::Built(constructor) => Some(Kind::Built(*constructor)),
            Shape::Set(_) => Some(Kind::Set),
        };
        let ground = match &shape {
            Shape::Constant(_) => true,
            Shape::Number(linear) => linear.terms.is_empty(),
            Shape::Built(_) | Shape::Set(SetOp::Listed) => args.iter().all(|&a| self[a].ground),
            _ => false,
        };
        let nested = |&arg: &Node| self[arg].generation + u32::from(self[arg].height > 0);
        let generation = match shape {
            Shape::Built(_) if self.generation > 0 => args.iter().map(nested).max().unwrap_or(0),
            _ => self.generation,
        };
        self.nodes.push(NodeData {
            container: matches!(shape, Shape::Set(_)),
            numeric: matches!(shape, Shape::Number(_) | Shape::Int(_)),
            height: args
                .iter()
                .map(|&arg| self[arg].height + 1)
                .max()
                .unwrap_or(0),
            shape,
            args,
            kind,
            generation,
            ground,
            selector: false,
            element: false,
            listed: false,
            inspected: false,
            relation: false,
            maybe_no_atom: false,
            asked: SmallVec::new(),
            eager: SmallVec::new(),
        });
        Node(self.nodes.len() as u32 - 1)
    }

    pub fn all_nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.nodes.len() as u32).map(Node)
    }

    /// A new unknown that is not up for guessing.
    pub fn named_unknown(&mut self) -> Node {
        self.add_node(Shape::Free, Nodes::new())
    }

    /// A new unknown: a variable of the problem, or a witness that something exists.
    pub fn unknown(&mut self) -> Node {
        let node = self.named_unknown();
        self.offer_for_guessing(node);
        node
    }

    /// The node of this shape, and whether it is new.
    pub fn intern(&mut self, shape: Shape, args: &[Node]) -> (Node, bool) {
        let key = (shape, Nodes::from_slice(args));
        if let Some(&node) = self.interned.get(&key) {
            return (node, false);
        }
        let node = self.add_node(key.0.clone(), key.1.clone());
        self.interned.insert(key, node);
        (node, true)
    }

    pub fn constant(&mut self, term: &Term) -> Node {
        self.intern(Shape::Constant(term.clone()), &[]).0
    }

    pub fn build(&mut self, constructor: Constructor, args: &[Node]) -> Node {
        let (node, new) = self.intern(Shape::Built(constructor), args);
        if new {
            args.iter().for_each(|&arg| self.mark_element(arg));
        }
        node
    }

    pub fn pair(&mut self, first: Node, second: Node) -> Node {
        self.build(Constructor::Pair, &[first, second])
    }

    pub fn as_pair(&self, node: Node) -> Option<[Node; 2]> {
        let data = &self[node];
        matches!(data.shape, Shape::Built(Constructor::Pair)).then(|| [data.args[0], data.args[1]])
    }

    pub fn set_op(&self, node: Node) -> Option<SetOp> {
        match self[node].shape {
            Shape::Set(op) => Some(op),
            _ => None,
        }
    }

    /// The operands of a union, an intersection or a difference.
    pub fn as_boolean(&self, node: Node) -> Option<(SetOp, Node, Node)> {
        let op = self.set_op(node)?;
        let boolean = matches!(op, SetOp::Union | SetOp::Inter | SetOp::Diff);
        boolean.then(|| (op, self[node].args[0], self[node].args[1]))
    }

    pub fn is_empty(&self, node: Node) -> bool {
        self.set_op(node) == Some(SetOp::Listed) && self[node].args.is_empty()
    }

    pub fn mark_element(&mut self, node: Node) {
        if !std::mem::replace(&mut self[node].element, true) {
            self.list(node);
        }
    }

    pub fn listed(&mut self, mut elements: Vec<Node>) -> Node {
        elements.sort_unstable();
        elements.dedup();
        elements
            .iter()
            .for_each(|&element| self.mark_element(element));
        self.intern(Shape::Set(SetOp::Listed), &elements).0
    }

    pub fn set(&mut self, op: SetOp, args: &[Node]) -> Node {
        let empty = |at: usize| args.get(at).is_some_and(|&arg| self.is_empty(arg));
        let same = args.len() == 2 && args[0] == args[1];
        match op {
            SetOp::Union | SetOp::Inter if same && self[args[0]].kind == Some(Kind::Set) => {
                return args[0];
            }
            SetOp::Union if empty(0) && self.set_op(args[1]).is_some() => return args[1],
            SetOp::Union | SetOp::Diff if empty(1) && self.set_op(args[0]).is_some() => {
                return args[0];
            }
            SetOp::Union | SetOp::Inter if args[0] > args[1] && !self.is_cylinder(args[1]) => {
                return self.set(op, &[args[1], args[0]]);
            }
            SetOp::Inter | SetOp::Product | SetOp::Compose if empty(0) || empty(1) => {
                return self.listed(Vec::new());
            }
            SetOp::Diff if same || empty(0) => return self.listed(Vec::new()),
            _ => {}
        }
        let (node, new) = self.intern(Shape::Set(op), args);
        if new && op != SetOp::Interval {
            args.iter().for_each(|&arg| self[arg].container = true);
            self.define(node, op);
        }
        node
    }

    pub fn is_cylinder(&self, node: Node) -> bool {
        matches!(self.set_op(node), Some(SetOp::Cylinder(_)))
    }

    /// The pairs of `relation` whose component is in `set` or, with `inside` false, is not.
    pub fn restrict(&mut self, relation: Node, side: Side, set: Node, inside: bool) -> Node {
        let cylinder = self.set(SetOp::Cylinder(side), &[set]);
        let op = if inside { SetOp::Inter } else { SetOp::Diff };
        self.set(op, &[relation, cylinder])
    }

    /// The domain or range. It is pushed inward where that leaves set algebra, which needs no witness.
    pub fn project(&mut self, side: Side, relation: Node) -> Node {
        if let Some(&known) = self.projections.get(&(side, relation)) {
            return known;
        }
        let args = self[relation].args.clone();
        let projection = match self.set_op(relation) {
            Some(SetOp::Union) => {
                let parts = [args[0], args[1]].map(|part| self.project(side, part));
                self.set(SetOp::Union, &parts)
            }
            Some(op @ (SetOp::Inter | SetOp::Diff))
                if self.set_op(args[1]) == Some(SetOp::Cylinder(side)) =>
            {
                let parts = [self.project(side, args[0]), self[args[1]].args[0]];
                self.set(op, &parts)
            }
            Some(SetOp::Inverse) => self.project(1 - side, args[0]),
            Some(SetOp::Listed) if args.iter().all(|&arg| self.as_pair(arg).is_some()) => {
                self.listed(args.iter().map(|&pair| self[pair].args[side]).collect())
            }
            _ => self.set(SetOp::Project(side), &[relation]),
        };
        self.projections.insert((side, relation), projection);
        projection
    }

    /// Whether a set is plainly a relation. The look is shallow, as nodes are shared.
    pub fn is_relation(&self, node: Node, depth: u8) -> bool {
        let data = &self[node];
        let part = |at: usize| depth > 0 && self.is_relation(data.args[at], depth - 1);
        data.relation
            || match self.set_op(node) {
                None | Some(SetOp::Interval | SetOp::Project(_)) => false,
                Some(SetOp::Listed) => data.args.iter().all(|&arg| self.as_pair(arg).is_some()),
                Some(SetOp::Union) => part(0) && part(1),
                Some(SetOp::Inter) => part(1) || part(0),
                Some(SetOp::Diff) => part(0),
                Some(_) => true,
            }
    }
}
