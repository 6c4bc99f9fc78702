//! The rules that speak of all members of a set, and the search for instances the model breaks.
//!
//! ```text
//! [x,y] in R              x in dom R                [x,y] in R   [y,z] in S
//! ----------          ------------------            -----------------------
//! x in dom R          [x,k] in R, k new                 [x,z] in R ; S
//! ```
//! Instances that make no new unknown are added as soon as their premise exists. The others wait
//! for a model that breaks them, and then only the oldest are added: adding all makes products and
//! compositions explode, and taking the oldest first is fair, so no refutation is missed.

use super::foundation::Extreme;
use super::graph::{Constructor, Kind, Node, SetOp, Side};
use super::prover::{Prover, Strategy};
use super::sat::Lit;
use crate::error::Result;
use crate::logic::Forall;
use crate::term::Var;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// What holds of each member of a universal's domain.
#[derive(Clone)]
pub enum Rule<'a> {
    Within(Node),
    Pairs,
    /// This listed set or projection, which is defined from the domain, shows what follows from it.
    Feeds(Node),
    /// It is an integer and not negative.
    Natural,
    /// With the nodes of the formula's free variables.
    Formula(&'a Forall, Rc<[(Var, Node)]>),
    /// This node is a member too, and at least as extreme.
    Extreme(Extreme, Node),
    /// No other pair has the same component. This one is checked on two members at once.
    Functional(Side),
}

pub struct Universal<'a> {
    pub domain: Node,
    pub guard: Lit,
    pub rule: Rule<'a>,
    /// The generation of the members whose instances made it.
    generation: u32,
    /// The elements it has been instantiated with.
    done: smallvec::SmallVec<[Node; 4]>,
}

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

    fn mark(&mut self, root: Node) {
        if let Some(stamp) = self.stamps.get_mut(root.index()) {
            *stamp = self.stamp;
        }
    }

    fn is_marked(&self, root: Node) -> bool {
        self.stamps.get(root.index()) == Some(&self.stamp)
    }
}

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

/// With more atoms than this, every instance waits for a model that needs it.
const MAX_EAGER: usize = 50_000;

impl<'a> Prover<'a> {
    pub fn for_all(&mut self, domain: Node, guard: Lit, rule: Rule<'a>) {
        if guard == self.sat.no {
            return;
        }
        let id = self.universals.len() as u32;
        self[domain].container = true;
        if matches!(
            rule,
            Rule::Within(_) | Rule::Pairs | Rule::Feeds(_) | Rule::Natural
        ) {
            let data = &mut self.nodes[domain.index()];
            data.eager.push(id);
            self.due_instances
                .extend(data.asked.iter().map(|&element| (id, element)));
        }
        let done = Default::default();
        let generation = if matches!(rule, Rule::Formula(..)) {
            self.generation.saturating_sub(1)
        } else {
            0
        };
        self.universals.push(Universal {
            domain,
            guard,
            rule,
            generation,
            done,
        });
        self.list(domain);
    }

    /// Asks that the model show every member of a set.
    pub fn list(&mut self, set: Node) {
        if self.set_op(set).is_some() && !std::mem::replace(&mut self[set].listed, true) {
            self.due_listings.push(set);
        }
    }

    /// Sets up the rules of a new operator node.
    pub fn define(&mut self, set: Node, op: SetOp) {
        if matches!(op, SetOp::Project(_) | SetOp::Compose) {
            self.joins.push(set);
            self.inspect_operands(set);
        }
        if let SetOp::Project(_) = op {
            self.for_all(self[set].args[0], self.sat.yes, Rule::Feeds(set));
        }
    }

    fn inspect_operands(&mut self, set: Node) {
        for operand in self[set].args.clone() {
            self[operand].inspected = true;
            self.list(operand);
        }
    }

    /// A rough price for listing a set, to choose between the operands of an intersection.
    fn listing_cost(&self, set: Node) -> u32 {
        match self.set_op(set) {
            Some(SetOp::Cylinder(_)) => u32::MAX,
            _ if self[set].listed => 0,
            None => 0,
            Some(SetOp::Interval) => 1_000,
            Some(SetOp::Product) => 500,
            Some(SetOp::Compose) => 100,
            Some(_) => self[set].height,
        }
    }

    fn start_listing(&mut self, set: Node) {
        let (args, yes) = (self[set].args.clone(), self.sat.yes);
        match self.set_op(set) {
            Some(SetOp::Listed) => args
                .iter()
                .for_each(|&element| _ = self.member(element, set)),
            Some(SetOp::Union) => args
                .iter()
                .for_each(|&part| self.for_all(part, yes, Rule::Feeds(set))),
            Some(SetOp::Inter) => {
                let second = self.listing_cost(args[1]) < self.listing_cost(args[0]);
                self.for_all(args[usize::from(second)], yes, Rule::Feeds(set));
            }
            Some(SetOp::Diff) => self.for_all(args[0], yes, Rule::Feeds(set)),
            Some(SetOp::Inverse | SetOp::Identity) => {
                self.inspect_operands(set);
                self.for_all(args[0], yes, Rule::Feeds(set));
            }
            Some(SetOp::Product) => {
                self.inspect_operands(set);
                self.joins.push(set);
            }
            Some(SetOp::Interval) => self.counting.intervals.push(set),
            _ => {}
        }
    }

    /// Makes the listings and eager instances that are due.
    pub fn catch_up(&mut self) -> Result<()> {
        loop {
            self.budget.spend(2)?;
            if let Some(set) = self.due_listings.pop() {
                self.start_listing(set);
            } else if let Some((id, element)) = self.due_instances.pop() {
                let young = self[element].generation > self.frontier + 1;
                if !young && self.memberships.len() < MAX_EAGER && !self.makes_terms(id) {
                    self.generation = self[element].generation + 1;
                    self.instantiate(id, element)?;
                }
            } else {
                return Ok(());
            }
        }
    }

    fn makes_terms(&self, id: u32) -> bool {
        matches!(self.universals[id as usize].rule, Rule::Feeds(set) if self.set_op(set) == Some(SetOp::Identity))
    }

    fn instantiate(&mut self, id: u32, element: Node) -> Result<()> {
        let universal = &mut self.universals[id as usize];
        let (domain, guard, rule) = (universal.domain, universal.guard, universal.rule.clone());
        if let Rule::Feeds(set) = rule
            && self.needs_pairs(set)
            && self.as_pair(element).is_none()
        {
            return Ok(());
        }
        self.universals[id as usize].done.push(element);
        let belongs = self.member(element, domain);
        let conclusion = match rule {
            Rule::Within(large) => self.member(element, large),
            Rule::Pairs => self.has_kind(element, Kind::Built(Constructor::Pair)),
            Rule::Natural => self.is_natural(element),
            Rule::Feeds(set) => self.feed(set, element),
            Rule::Extreme(extreme, node) => self.outdoes(extreme, node, element, domain),
            Rule::Formula(all, captured) => {
                self.scope.nodes.extend(captured.iter().copied());
                self.scope.nodes.insert(all.var, element);
                let active = self.sat.and(guard, belongs);
                self.guesses.cause = Some(active);
                self.formula(&all.body, active)?;
                self.sat.yes
            }
            Rule::Functional(_) => unreachable!("functions are checked on two members at once"),
        };
        self.sat.clause(&[!guard, !belongs, conclusion]);
        Ok(())
    }

    fn needs_pairs(&self, set: Node) -> bool {
        matches!(self.set_op(set), Some(SetOp::Project(_) | SetOp::Inverse))
    }

    /// Makes the atom in `set` that a member of its operand bears on; true unless that must hold.
    fn feed(&mut self, set: Node, element: Node) -> Lit {
        let image = match (self.set_op(set), self.as_pair(element)) {
            (Some(SetOp::Project(side)), Some(parts)) => return self.member(parts[side], set),
            (Some(SetOp::Inverse), Some([x, y])) => self.pair(y, x),
            (Some(SetOp::Identity), _) => self.pair(element, element),
            _ => element,
        };
        self.member(image, set);
        self.sat.yes
    }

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

    fn pairs_of(&self, set: Node) -> Vec<(Member, [Node; 2])> {
        let pairs = self.members.of(set);
        pairs
            .filter_map(|member| Some((member, self.as_pair(member.element)?)))
            .collect()
    }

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
            self.members.stamp += 1;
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
            self.members.stamp += 1;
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
