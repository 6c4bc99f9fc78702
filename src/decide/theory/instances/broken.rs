//! The search for the instances that the model breaks.

use super::joins::joined;
use super::paths::{Paths, Step};
use super::universals::{Done, applies};
use crate::decide::core::{Builder, Claim, Context, Node, Premise, Rule, SetOp, Side, UniversalId};
use crate::decide::model::{Member, Model};
use crate::decide::params::{MAX_POWER, MEMBERSHIPS_PER_INSTANCE, MIN_INSTANCES};
use crate::error::{Error, Result};
use rustc_hash::{FxHashMap, FxHashSet};

pub enum Instance {
    Universal(UniversalId, Member),
    /// A member of a projection or composition that lacks a witness.
    Witness(Node, Member),
    /// Members of the two operands of a product or composition, whose result is missing.
    Join(Node, [Member; 2]),
    /// A member of a closure that lacks a path.
    Path(Node, Member, Step),
    /// The members of the operand of a power set, whose subsets have not been asked for.
    Subsets(Node, Vec<Node>),
}

/// The oldest of the broken instances, as many as one round takes, each with its generation.
pub struct Broken {
    instances: Vec<(u32, Instance)>,
    oldest: u32,
    span: u32,
    room: usize,
}

impl Broken {
    /// The generation of the oldest, if there is any.
    pub fn oldest(&self) -> Option<u32> {
        (!self.instances.is_empty()).then_some(self.oldest)
    }

    /// All count as of the oldest generation.
    pub(super) fn into_instances(self) -> impl Iterator<Item = (u32, Instance)> {
        (self.instances.into_iter()).map(move |(_, instance)| (self.oldest, instance))
    }

    fn push(&mut self, generation: u32, instance: Instance) {
        if generation < self.oldest {
            self.oldest = generation;
            (self.instances).retain(|(other, _)| *other <= generation + self.span);
            self.instances.truncate(self.room - 1);
        }
        if generation <= self.oldest + self.span && self.instances.len() < self.room {
            self.instances.push((generation, instance));
        }
    }
}

/// Each power set, with members all of whose subsets it has been asked for.
pub type Powers = FxHashSet<(Node, Vec<Node>)>;

/// A set of classes that is cleared in constant time.
#[derive(Default)]
pub struct Marks {
    stamps: Vec<u32>,
    stamp: u32,
}

impl Marks {
    fn clear(&mut self) {
        self.stamp += 1;
    }

    fn mark(&mut self, root: Node) {
        if let Some(stamp) = self.stamps.get_mut(root.index()) {
            *stamp = self.stamp;
        }
    }

    fn has(&self, root: Node) -> bool {
        self.stamps.get(root.index()) == Some(&self.stamp)
    }
}

pub fn find(
    model: &Model,
    done: &Done,
    (paths, powers): (&Paths, &Powers),
    marks: &mut Marks,
    out: &mut Builder,
) -> Result<Broken> {
    marks.stamps.resize(out.graph.count(), 0);
    let broken = Broken {
        instances: Vec::new(),
        oldest: u32::MAX,
        span: out.strategy.extra_generations,
        room: MIN_INSTANCES + out.memberships.len() / MEMBERSHIPS_PER_INSTANCE,
    };
    let mut search = Search {
        model,
        paths,
        powers,
        marks,
        broken,
    };
    for id in 0..out.universals.len() {
        let universal = &out.universals[id];
        let members = model.members.of(universal.domain).len();
        if members == 0 || !model.is_true(universal.guard) {
            continue;
        }
        out.budget.spend((done.of(id).len() + members) / 2)?;
        match universal.claim {
            Claim::Functional(side) => {
                let premises = || vec![Premise::Universal(id)];
                out.given(premises, |out| check_function(id, side, model, out));
            }
            Claim::Applied(pair) => {
                let premises = || vec![Premise::Universal(id)];
                out.given(premises, |out| check_application(id, pair, model, out));
            }
            _ => search.universal(id, done.of(id), out),
        }
    }
    for &set in &out.joins {
        search.join(set, out)?;
    }
    place_integers(model, out);
    Ok(search.broken)
}

struct Search<'s> {
    model: &'s Model,
    paths: &'s Paths,
    powers: &'s Powers,
    marks: &'s mut Marks,
    broken: Broken,
}

impl Search<'_> {
    fn universal(&mut self, id: UniversalId, done: &[Node], context: &Context) {
        let (universal, graph) = (&context.universals[id], &context.graph);
        let classes = &self.model.classes;
        self.marks.clear();
        (done.iter()).for_each(|&element| self.marks.mark(classes.root(element)));
        for member in self.model.members.of(universal.domain) {
            let element = member.element;
            if !self.marks.has(classes.root(element)) && applies(&universal.claim, element, graph) {
                let generation = graph[element].generation.max(universal.generation);
                (self.broken).push(generation, Instance::Universal(id, member));
            }
        }
    }

    fn join(&mut self, set: Node, context: &Context) -> Result<()> {
        let (model, graph) = (self.model, &context.graph);
        self.marks.clear();
        match graph.set_op(set) {
            Some(SetOp::Project(side)) => {
                for (_, parts) in model.pairs_of(graph, graph[set].args[0]) {
                    self.marks.mark(model.classes.root(parts[side]));
                }
            }
            Some(SetOp::Compose) => self.composition(set, context)?,
            Some(SetOp::Closure) => {
                self.composition(set, context)?;
                for (generation, member, step) in self.paths.missing(set, model, context)? {
                    self.broken
                        .push(generation, Instance::Path(set, member, step));
                }
                return Ok(());
            }
            Some(SetOp::Power) => return self.powerset(set, context),
            Some(SetOp::Product) => return self.product(set, context),
            other => unreachable!("{other:?} is no join"),
        }
        for member in model.members.of(set) {
            if !self.marks.has(model.classes.root(member.element)) {
                let generation = graph[member.element].generation;
                self.broken.push(generation, Instance::Witness(set, member));
            }
        }
        Ok(())
    }

    fn lacks(&mut self, set: Node, members: [Member; 2], context: &Context) {
        let [left, right] = members.map(|member| context.graph[member.element].generation);
        (self.broken).push(left.max(right), Instance::Join(set, members));
    }

    /// Marks the members that have a path, and reports the paths that lack their member.
    fn composition(&mut self, set: Node, context: &Context) -> Result<()> {
        let (model, graph, classes) = (self.model, &context.graph, &self.model.classes);
        let [left, mut right] = joined(graph, set).map(|operand| model.pairs_of(graph, operand));
        right.sort_by_key(|(_, [y, _])| classes.root(*y));
        let is_shown = graph[set].enumerated || graph.set_op(set) == Some(SetOp::Closure);
        let mut reported = FxHashSet::default();
        for (first, [x, y]) in left {
            let middle = classes.root(y);
            let start = right.partition_point(|(_, [key, _])| classes.root(*key) < middle);
            for &(second, [key, z]) in &right[start..] {
                if classes.root(key) != middle {
                    break;
                }
                context.budget.spend(1)?;
                let class = classes.pair(graph, x, z);
                class.inspect(|&root| self.marks.mark(root));
                let status = class.and_then(|root| model.members.status(set, root));
                if (status == Some(false) || (status.is_none() && is_shown))
                    && reported.insert([x, z].map(|end| classes.root(end)))
                {
                    self.lacks(set, [first, second], context);
                }
            }
        }
        Ok(())
    }

    fn powerset(&mut self, set: Node, context: &Context) -> Result<()> {
        let graph = &context.graph;
        let mut members: Vec<Node> = self.model.members.elements(graph[set].args[0]).collect();
        if members.len() > MAX_POWER {
            return Err(Error::TooLarge);
        }
        members.sort_unstable();
        if !self.powers.contains(&(set, members.clone())) {
            let generations = members.iter().map(|&member| graph[member].generation);
            (self.broken).push(
                generations.max().unwrap_or(0),
                Instance::Subsets(set, members),
            );
        }
        Ok(())
    }

    fn product(&mut self, set: Node, context: &Context) -> Result<()> {
        let (model, graph) = (self.model, &context.graph);
        let [left, right] = [0, 1].map(|at| model.members.of(graph[set].args[at]));
        for (x, y) in left.flat_map(|x| right.clone().map(move |y| (x, y))) {
            context.budget.spend(1)?;
            let class = model.classes.pair(graph, x.element, y.element);
            if class.and_then(|root| model.members.status(set, root)) != Some(true) {
                self.lacks(set, [x, y], context);
            }
        }
        Ok(())
    }
}

fn check_function(id: UniversalId, side: Side, model: &Model, out: &mut Builder) {
    let (relation, guard) = (out.universals[id].domain, out.universals[id].guard);
    let mut first: FxHashMap<Node, (Member, [Node; 2])> = FxHashMap::default();
    for (member, parts) in model.pairs_of(&out.graph, relation) {
        let key = model.classes.root(parts[side]);
        let (other, others) = *first.entry(key).or_insert((member, parts));
        if other.element != member.element {
            let mut clause = vec![!guard, out.equal(parts[1 - side], others[1 - side])];
            clause.extend([member, other].map(|each| !model.restated(each, relation, out)));
            (model.classes).unless_equal(&out.graph, parts[side], others[side], &mut clause);
            out.clause(Rule::Function, &clause);
        }
    }
}

fn check_application(id: UniversalId, [key, value]: [Node; 2], model: &Model, out: &mut Builder) {
    let (relation, guard) = (out.universals[id].domain, out.universals[id].guard);
    for member in model.members.of(relation) {
        if let Some([x, y]) = out.graph.as_pair(member.element)
            && model.classes.same(x, key)
            && !model.classes.same(y, value)
        {
            let mut clause = vec![
                !guard,
                !model.restated(member, relation, out),
                out.equal(y, value),
            ];
            model.classes.unless_equal(&out.graph, x, key, &mut clause);
            out.clause(Rule::Function, &clause);
        }
    }
}

/// Asks of each integer whose identity matters whether it is in each counted interval.
fn place_integers(model: &Model, out: &mut Builder) {
    for at in 0..out.intervals.len() {
        let interval = out.intervals[at];
        for node in model.classes.nodes() {
            let is_placed = || (model.members.status(interval, model.classes.root(node))).is_some();
            if out.graph[node].element && model.is_integer(node) && !is_placed() {
                out.member(node, interval);
            }
        }
    }
}
