//! The search for the instances that the model breaks.
//!
//! ```text
//! [x,y] in R              x in dom R                [x,y] in R   [y,z] in S
//! ----------          ------------------            -----------------------
//! x in dom R          [x,k] in R, k new                 [x,z] in R ; S
//! ```
//! Only the oldest are added in a round: adding all makes products and compositions explode, and
//! taking the oldest first is fair, so no refutation is missed.

use super::graph::{Kind, Node, SetOp, Side};
use super::members::Member;
use super::prover::{Prover, Strategy};
use super::sat::Lit;
use super::universals::Rule;
use crate::error::Result;
use rustc_hash::{FxHashMap, FxHashSet};

pub enum Instance {
    Universal(u32, Member),
    /// A member of a projection or composition that lacks a witness.
    Witness(Node, Member),
    /// Members of the two operands of a product or composition, whose result is missing.
    Join(Node, Member, Member),
}

/// The oldest of the broken instances, as many as one round takes, each with its generation.
pub struct Broken {
    instances: Vec<(u32, Instance)>,
    oldest: u32,
    span: u32,
    room: usize,
}

impl Broken {
    pub fn is_empty(&self) -> bool {
        self.instances.is_empty()
    }

    fn push(&mut self, (generation, instance): (u32, Instance)) {
        if generation < self.oldest {
            self.oldest = generation;
            self.instances
                .retain(|(other, _)| *other <= generation + self.span);
            self.instances.truncate(self.room - 1);
        }
        if generation <= self.oldest + self.span && self.instances.len() < self.room {
            self.instances.push((generation, instance));
        }
    }
}

impl Prover<'_> {
    /// The broken instances. Those that need no new term are added at once.
    pub fn broken_instances(&mut self) -> Result<Broken> {
        let mut broken = Broken {
            instances: Vec::new(),
            oldest: u32::MAX,
            // The search for a model stays among few terms, so it can take one generation more.
            span: u32::from(self.strategy == Strategy::Find),
            room: 64 + self.memberships.len() / 4,
        };
        for id in 0..self.universals.len() {
            let universal = &self.universals[id];
            let (domain, guard) = (universal.domain, universal.guard);
            if self.members.of(domain).len() == 0 || !self.sat.is_true(guard) {
                continue;
            }
            self.budget
                .spend((universal.done.len() + self.members.of(domain).len()) / 2)?;
            if let Rule::Functional(side) = universal.rule {
                self.check_function(domain, side, guard);
                continue;
            }
            self.members.unmark_all();
            universal
                .done
                .iter()
                .for_each(|&done| self.members.mark(self.classes.root(done)));
            let needs_pairs = matches!(universal.rule, Rule::Feeds(set) if self.needs_pairs(set));
            for member in self.members.of(domain) {
                let element = member.element;
                let applies = !needs_pairs || self.as_pair(element).is_some();
                if applies && !self.members.is_marked(self.classes.root(element)) {
                    broken.push((
                        self[element].generation.max(universal.generation),
                        Instance::Universal(id as u32, member),
                    ));
                }
            }
        }
        for at in 0..self.joins.len() {
            let set = self.joins[at];
            self.members.unmark_all();
            match self.set_op(set) {
                Some(SetOp::Project(side)) => {
                    for (_, parts) in self.pairs_of(self[set].args[0]) {
                        self.members.mark(self.classes.root(parts[side]));
                    }
                }
                Some(SetOp::Compose) => self.check_composition(set, &mut broken)?,
                _ => {
                    self.check_product(set, &mut broken)?;
                    continue;
                }
            }
            for member in self.members.of(set) {
                if !self.members.is_marked(self.classes.root(member.element)) {
                    broken.push((
                        self[member.element].generation,
                        Instance::Witness(set, member),
                    ));
                }
            }
        }
        self.place_integers();
        Ok(broken)
    }

    fn check_function(&mut self, relation: Node, side: Side, guard: Lit) {
        let mut first: FxHashMap<Node, (Member, [Node; 2])> = FxHashMap::default();
        for (member, parts) in self.pairs_of(relation) {
            let (other, others) = *first
                .entry(self.classes.root(parts[side]))
                .or_insert((member, parts));
            if other.element != member.element {
                let same = self.equal(parts[1 - side], others[1 - side]);
                let mut clause = vec![!guard, same];
                clause.extend([member, other].map(|each| !self.restated(each, relation)));
                self.unless_equal(parts[side], others[side], &mut clause);
                self.sat.clause(&clause);
            }
        }
    }

    fn joined(&self, set: Node, left: Member, right: Member) -> (u32, Instance) {
        let generation = self[left.element]
            .generation
            .max(self[right.element].generation);
        (generation, Instance::Join(set, left, right))
    }

    /// Marks the members that have a path, and reports the paths that lack their member.
    fn check_composition(&mut self, set: Node, broken: &mut Broken) -> Result<()> {
        let (left, mut right) = (
            self.pairs_of(self[set].args[0]),
            self.pairs_of(self[set].args[1]),
        );
        right.sort_by_key(|(_, [y, _])| self.classes.root(*y));
        let mut reported = FxHashSet::default();
        for (first, [x, y]) in left {
            let middle = self.classes.root(y);
            let start = right.partition_point(|(_, [key, _])| self.classes.root(*key) < middle);
            for &(second, [key, z]) in &right[start..] {
                if self.classes.root(key) != middle {
                    break;
                }
                self.budget.spend(1)?;
                let class = self.pair_class(x, z);
                class.inspect(|&root| self.members.mark(root));
                let status = class.and_then(|root| self.members.status(set, root));
                if (status == Some(false) || (status.is_none() && self[set].listed))
                    && reported.insert([x, z].map(|end| self.classes.root(end)))
                {
                    broken.push(self.joined(set, first, second));
                }
            }
        }
        Ok(())
    }

    fn check_product(&mut self, set: Node, broken: &mut Broken) -> Result<()> {
        let [left, right] = [0, 1].map(|at| self.members.of(self[set].args[at]));
        for (x, y) in left.flat_map(|x| right.clone().map(move |y| (x, y))) {
            self.budget.spend(1)?;
            let class = self.pair_class(x.element, y.element);
            if class.and_then(|root| self.members.status(set, root)) != Some(true) {
                broken.push(self.joined(set, x, y));
            }
        }
        Ok(())
    }

    /// Asks of each integer whose identity matters whether it is in each listed interval.
    fn place_integers(&mut self) {
        for at in 0..self.counting.intervals.len() {
            let interval = self.counting.intervals[at];
            for node in self.classes.nodes() {
                let is_int = self[node].element && self.classes.kind(node) == Some(Kind::Int);
                if is_int
                    && self
                        .members
                        .status(interval, self.classes.root(node))
                        .is_none()
                {
                    self.member(node, interval);
                }
            }
        }
    }

    pub fn instantiate_oldest(&mut self, broken: Broken) -> Result<()> {
        if broken.is_empty() {
            return Ok(());
        }
        let oldest = broken.oldest;
        if oldest > self.frontier {
            self.frontier = oldest;
            self.add_finiteness();
        }
        self.generation = oldest + 1;
        for (_, instance) in broken.instances {
            self.budget.spend(10)?;
            match instance {
                Instance::Universal(id, member) => {
                    self.restated(member, self.universals[id as usize].domain);
                    let is_formula = matches!(self.universals[id as usize].rule, Rule::Formula(..));
                    let stable = is_formula && self.strategy == Strategy::Find;
                    let element = if stable {
                        self.oldest_form(member.element, 3)
                    } else {
                        member.element
                    };
                    self.instantiate(id, element)?;
                }
                Instance::Witness(set, member) => self.add_witness(set, member),
                Instance::Join(set, left, right) => self.add_join(set, left, right),
            }
        }
        self.guesses.cause = None;
        Ok(())
    }

    fn add_witness(&mut self, set: Node, member: Member) {
        let (belongs, element) = (self.restated(member, set), member.element);
        let ((witnesses, assumption), operands) =
            (self.possible_witnesses(), self[set].args.clone());
        let mut clause = vec![!belongs, !assumption];
        for witness in witnesses {
            let pairs: &[[Node; 2]] = match (self.set_op(set), self.as_pair(element)) {
                (Some(SetOp::Project(0)), _) => &[[element, witness]],
                (Some(SetOp::Compose), Some([x, z])) => &[[x, witness], [witness, z]],
                (Some(SetOp::Compose), None) => unreachable!("a composition holds only pairs"),
                _ => &[[witness, element]],
            };
            let mut path = self.sat.yes;
            for (&[x, y], &operand) in pairs.iter().zip(&operands) {
                let pair = self.pair(x, y);
                let step = self.member(pair, operand);
                path = self.sat.and(path, step);
            }
            clause.push(path);
        }
        self.sat.clause(&clause);
    }

    fn add_join(&mut self, set: Node, left: Member, right: Member) {
        let operands = self[set].args.clone();
        let mut clause = vec![
            !self.restated(left, operands[0]),
            !self.restated(right, operands[1]),
        ];
        let (mut x, mut z) = (left.element, right.element);
        if let (Some(SetOp::Compose), Some(first), Some(second)) =
            (self.set_op(set), self.as_pair(x), self.as_pair(z))
        {
            self.unless_equal(first[1], second[0], &mut clause);
            (x, z) = (first[0], second[1]);
        }
        let pair = self.pair(x, z);
        clause.push(self.member(pair, set));
        self.sat.clause(&clause);
    }
}
