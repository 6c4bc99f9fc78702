//! The ground terms that the engine reasons about, shared so that equal terms are one node.
//!
//! Operators are total functions here: a relational one ignores members that are not pairs, and
//! what is not a set has no members. Sorts are stated separately.

use super::linear::Linear;
use super::node::{Constructor, IntOp, Kind, Node, Nodes, SetOp};
use crate::decide::params::RELATION_DEPTH;
use crate::term::Term;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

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
    pub enumerated: bool,
    /// A rule reads its members one by one, so none of them can be left to counting.
    pub inspected: bool,
    /// It is known to hold only pairs.
    pub relation: bool,
    /// Arithmetic speaks of it.
    pub numeric: bool,
    /// It may have been said not to be an atom.
    pub maybe_no_atom: bool,
}

pub struct Graph {
    nodes: Vec<NodeData>,
    interned: FxHashMap<(Shape, Nodes), Node>,
    functors: Vec<(SmolStr, usize)>,
}

impl std::ops::Index<Node> for Graph {
    type Output = NodeData;

    #[inline]
    fn index(&self, node: Node) -> &NodeData {
        &self.nodes[node.index()]
    }
}

impl Graph {
    pub(super) fn new() -> Graph {
        Graph {
            nodes: Vec::with_capacity(32),
            interned: FxHashMap::with_capacity_and_hasher(28, Default::default()),
            functors: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn data_mut(&mut self, node: Node) -> &mut NodeData {
        &mut self.nodes[node.index()]
    }

    /// A structure is only as young as its parts, whichever instance builds it.
    pub(super) fn add(&mut self, shape: Shape, args: Nodes, generation: u32) -> Node {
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
            Shape::Built(_) | Shape::Set(SetOp::Extensional) => {
                args.iter().all(|&arg| self[arg].ground)
            }
            Shape::Free | Shape::Set(_) | Shape::Int(_) => false,
        };
        let nested = |&arg: &Node| self[arg].generation + u32::from(self[arg].height > 0);
        let generation = match shape {
            Shape::Built(_) if generation > 0 => args.iter().map(nested).max().unwrap_or(0),
            _ => generation,
        };
        let heights = args.iter().map(|&arg| self[arg].height + 1);
        self.nodes.push(NodeData {
            container: matches!(shape, Shape::Set(_)),
            numeric: matches!(shape, Shape::Number(_) | Shape::Int(_)),
            height: heights.max().unwrap_or(0),
            shape,
            args,
            kind,
            generation,
            ground,
            selector: false,
            element: false,
            enumerated: false,
            inspected: false,
            relation: false,
            maybe_no_atom: false,
        });
        Node(self.nodes.len() as u32 - 1)
    }

    /// The node of this shape, and whether it is new.
    pub(super) fn intern(&mut self, shape: Shape, args: &[Node], generation: u32) -> (Node, bool) {
        let key = (shape, Nodes::from_slice(args));
        if let Some(&node) = self.interned.get(&key) {
            return (node, false);
        }
        let node = self.add(key.0.clone(), key.1.clone(), generation);
        self.interned.insert(key, node);
        (node, true)
    }

    pub(super) fn functor(&mut self, name: &str, arity: usize) -> Constructor {
        let known = (self.functors.iter()).position(|known| known.0 == name && known.1 == arity);
        Constructor::Functor(known.unwrap_or_else(|| {
            self.functors.push((name.into(), arity));
            self.functors.len() - 1
        }) as u32)
    }

    /// The name and arity of each [`Constructor::Functor`].
    pub fn functors(&self) -> &[(SmolStr, usize)] {
        &self.functors
    }

    pub fn arity(&self, constructor: Constructor) -> usize {
        match constructor {
            Constructor::Single => 1,
            Constructor::Pair | Constructor::Cons => 2,
            Constructor::Functor(id) => self.functors[id as usize].1,
        }
    }

    pub fn find(&self, shape: Shape, args: &[Node]) -> Option<Node> {
        let key = (shape, Nodes::from_slice(args));
        self.interned.get(&key).copied()
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// The nodes so far, oldest first.
    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.nodes.len() as u32).map(Node)
    }

    pub fn is_free(&self, node: Node) -> bool {
        matches!(self[node].shape, Shape::Free)
    }

    pub fn is_built(&self, node: Node) -> bool {
        matches!(self[node].shape, Shape::Built(_))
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

    pub fn is_extensional(&self, node: Node) -> bool {
        self.set_op(node) == Some(SetOp::Extensional)
    }

    pub fn is_empty_set(&self, node: Node) -> bool {
        self.is_extensional(node) && self[node].args.is_empty()
    }

    pub fn is_interval(&self, node: Node) -> bool {
        self.set_op(node) == Some(SetOp::Interval)
    }

    pub fn is_cylinder(&self, node: Node) -> bool {
        matches!(self.set_op(node), Some(SetOp::Cylinder(_)))
    }

    /// Whether a set is plainly a relation.
    pub fn is_relation(&self, node: Node) -> bool {
        self.shows_relation(node, RELATION_DEPTH)
    }

    fn shows_relation(&self, node: Node, depth: u8) -> bool {
        let data = &self[node];
        let part = |at: usize| depth > 0 && self.shows_relation(data.args[at], depth - 1);
        data.relation
            || self.set_op(node).is_some_and(|op| match op {
                SetOp::Interval | SetOp::Project(_) | SetOp::Power => false,
                SetOp::Extensional => data.args.iter().all(|&arg| self.as_pair(arg).is_some()),
                SetOp::Union => part(0) && part(1),
                SetOp::Inter => part(1) || part(0),
                SetOp::Diff => part(0),
                SetOp::Product
                | SetOp::Cylinder(_)
                | SetOp::Inverse
                | SetOp::Identity
                | SetOp::Compose
                | SetOp::Closure => true,
            })
    }

    /// The value of a node as a linear form.
    pub fn linear(&self, node: Node) -> Linear {
        match &self[node].shape {
            Shape::Number(linear) => Linear::clone(linear),
            _ => Linear {
                terms: vec![(node, 1.into())],
                constant: 0.into(),
            },
        }
    }
}
