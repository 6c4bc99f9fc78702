//! What follows from values being finite and well founded.
//!
//! Nothing is inside itself. And a non-empty set has a member of least rank and one of greatest, as
//! well as a least and a greatest integer if it has any. That ends a descent at once:
//! in `subset(A,cp(A,A))`, the member of least rank would have a component in `A`.

use super::graph::{Kind, Node, Shape};
use super::members::Member;
use super::prover::{Prover, Strategy};
use super::sat::Lit;
use super::universals::Rule;
use crate::error::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extreme {
    Shallowest,
    Deepest,
    Least,
    Greatest,
}

/// A reason why the rank of `to` is below that of `from`, or for `AtMost` not above it.
#[derive(Clone, Copy)]
struct Edge {
    from: Node,
    to: Node,
    link: Link,
}

#[derive(Clone, Copy)]
enum Link {
    Part,
    Member(Member),
    /// One end is an extreme of this set, and the other is this member of it.
    AtMost(Node, Member),
}

/// The sets that get extreme members at one step of the frontier.
const MAX_NEW_EXTREMES: usize = 4;

impl Prover<'_> {
    /// Called as the frontier moves on: gives extremes to the sets that keep growing.
    pub fn add_finiteness(&mut self) {
        if self.strategy != Strategy::Induct {
            return;
        }
        let mut bounded: Vec<Node> = Vec::new();
        let mut domains = Vec::new();
        for universal in &self.universals {
            match universal.rule {
                Rule::Extreme(..) => bounded.push(universal.domain),
                Rule::Feeds(_) if !self.is_free(universal.domain) => {}
                _ if !domains.contains(&universal.domain) => domains.push(universal.domain),
                _ => {}
            }
        }
        let young = |member: Member| self[member.element].generation >= self.frontier;
        domains.retain(|&set| !bounded.contains(&set) && self.members.of(set).any(young));
        domains.sort_by_key(|&set| !self.is_free(set));
        self.generation = 0;
        for set in domains.into_iter().take(MAX_NEW_EXTREMES) {
            let is_int = |member: Member| self.classes.kind(member.element) == Some(Kind::Int);
            let extremes = match self.members.of(set).any(is_int) {
                true => [Extreme::Least, Extreme::Greatest],
                false => [Extreme::Shallowest, Extreme::Deepest],
            };
            for extreme in extremes {
                let node = self.witness_for(self.is_relation(set, 4));
                self.for_all(set, self.sat.yes, Rule::Extreme(extreme, node));
            }
        }
    }

    /// What follows for the extreme `node` of a set from `element` being in that set.
    pub fn outdoes(&mut self, extreme: Extreme, node: Node, element: Node, set: Node) -> Lit {
        let belongs = self.member(node, set);
        let (ours, theirs) = match extreme {
            Extreme::Shallowest | Extreme::Deepest => return belongs,
            _ => (self.linear(node), self.linear(element)),
        };
        let order = match extreme {
            Extreme::Least => self.at_most(&ours, &theirs),
            _ => self.at_most(&theirs, &ours),
        };
        let (follows, compared) = (self.sat.atom(), self.has_kind(element, Kind::Int));
        for fact in [belongs, order, self.has_kind(node, Kind::Int)] {
            self.sat.clause(&[!follows, !compared, fact]);
        }
        follows
    }

    fn strict_edges(&self, root: Node, edges: &mut Vec<Edge>) {
        let class = self.classes.of(root);
        if let Some(from) = class.value {
            edges.extend(self[from].args.iter().map(|&to| Edge {
                from,
                to,
                link: Link::Part,
            }));
        } else if let Some(from) = class.container {
            let edge = |member: Member| Edge {
                from,
                to: member.element,
                link: Link::Member(member),
            };
            edges.extend(self.members.of(from).map(edge));
        }
    }

    pub fn check_foundation(&mut self) -> Result<()> {
        let nested = |node: Node| self[node].element && self[node].container;
        if !self.classes.merged
            && !self.classes.nodes().any(nested)
            && self.strategy != Strategy::Induct
        {
            return Ok(());
        }
        let cycle = match self.strict_cycle() {
            None if self.strategy == Strategy::Induct => self.cycle_through_extreme()?,
            found => found,
        };
        let Some(cycle) = cycle else {
            return Ok(());
        };
        let mut clause = Vec::new();
        for (edge, next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            self.unless_equal(edge.to, next.from, &mut clause);
            match edge.link {
                Link::Part => {}
                Link::Member(member) => clause.push(!self.restated(member, edge.from)),
                Link::AtMost(set, member) => clause.push(!self.restated(member, set)),
            }
        }
        self.sat.clause(&clause);
        Ok(())
    }

    /// A depth-first search with its own stack, as a list is as deep as it is long.
    fn strict_cycle(&self) -> Option<Vec<Edge>> {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            New,
            Open,
            Closed,
        }
        let mut visits = vec![Visit::New; self.classes.count()];
        // Each open class, with where its unexplored edges start and the edge that led to it.
        let (mut path, mut edges): (Vec<(Node, usize, Option<Edge>)>, _) = (Vec::new(), Vec::new());
        for start in self
            .classes
            .nodes()
            .filter(|&node| self.classes.root(node) == node)
        {
            let mut entering = (visits[start.index()] == Visit::New).then_some((start, None));
            loop {
                if let Some((root, via)) = entering.take() {
                    visits[root.index()] = Visit::Open;
                    path.push((root, edges.len(), via));
                    self.strict_edges(root, &mut edges);
                }
                let Some(&(root, floor, _)) = path.last() else {
                    break;
                };
                let Some(edge) = (edges.len() > floor).then(|| edges.pop()).flatten() else {
                    visits[root.index()] = Visit::Closed;
                    path.pop();
                    continue;
                };
                let target = self.classes.root(edge.to);
                match visits[target.index()] {
                    Visit::New => entering = Some((target, Some(edge))),
                    Visit::Closed => {}
                    Visit::Open => {
                        let cycle = path.iter().skip_while(|step| step.0 != target).skip(1);
                        return Some(cycle.filter_map(|step| step.2).chain([edge]).collect());
                    }
                }
            }
        }
        None
    }

    /// A cycle of edges through an extreme member, of which at least one is strict.
    fn cycle_through_extreme(&self) -> Result<Option<Vec<Edge>>> {
        let mut weak: rustc_hash::FxHashMap<Node, Vec<Edge>> = Default::default();
        let mut extremes = Vec::new();
        for universal in &self.universals {
            let Rule::Extreme(extreme @ (Extreme::Shallowest | Extreme::Deepest), node) =
                universal.rule
            else {
                continue;
            };
            if node.index() >= self.classes.count() {
                continue;
            }
            extremes.push(self.classes.root(node));
            for member in self.members.of(universal.domain) {
                let (from, to) = match extreme {
                    Extreme::Shallowest => (member.element, node),
                    _ => (node, member.element),
                };
                let link = Link::AtMost(universal.domain, member);
                weak.entry(self.classes.root(from))
                    .or_default()
                    .push(Edge { from, to, link });
            }
        }
        for start in extremes {
            // Breadth first over a class and whether a strict edge has been crossed.
            let mut reached = vec![((start, false), usize::MAX, None)];
            let mut seen = rustc_hash::FxHashSet::from_iter([(start, false)]);
            let mut at = 0;
            while let Some(&((root, strict), _, _)) = reached.get(at) {
                if (root, strict) == (start, true) {
                    let back = std::iter::successors(reached.get(at), |step| reached.get(step.1));
                    let mut cycle: Vec<Edge> = back.filter_map(|step| step.2).collect();
                    cycle.reverse();
                    return Ok(Some(cycle));
                }
                let mut edges = weak.get(&root).cloned().unwrap_or_default();
                self.strict_edges(root, &mut edges);
                self.budget.spend(1 + edges.len())?;
                for edge in edges {
                    let crossed = strict || !matches!(edge.link, Link::AtMost(..));
                    let state = (self.classes.root(edge.to), crossed);
                    if seen.insert(state) {
                        reached.push((state, at, Some(edge)));
                    }
                }
                at += 1;
            }
        }
        Ok(None)
    }

    pub fn is_built(&self, node: Node) -> bool {
        matches!(self[node].shape, Shape::Built(_))
    }
}
