//! A pair of a transitive closure needs a path. Where the model has none, the path must leave the
//! points that the model reaches, like an unfounded set in answer-set solving. For proofs, it must also
//! have a step at which a property of its start is lost (Lev-Ami and others, "Simulating reachability
//! using first-order logic", 2005).

use crate::decide::core::{Builder, Context, Kind, Lemmas, Lit, Node, Rule, SetOp, Shape, Side};
use crate::decide::model::{Member, Model};
use crate::decide::params::{MAX_PATH_ENDS, MAX_PROPERTIES};
use crate::error::Result;
use rustc_hash::{FxHashMap, FxHashSet};

/// What may hold of a point of a path, given the point at one of its ends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Property {
    /// The two are a pair of this relation.
    Related(Node),
    /// It is in this set if the end is or, with `false`, outside if the end is.
    Within(Node, bool),
    /// It is an integer, and lies further than the end by at least `gap`, upwards or down.
    Beyond { upwards: bool, gap: u8 },
}

/// Each goes from the end of the path on that side.
pub enum Step {
    /// The points that the model reaches, the end first.
    Exit(Side, Vec<Node>),
    Induction(Side, Property),
    Onward(Side),
}

#[derive(Default)]
pub struct Paths {
    induced: FxHashSet<(Node, Node, Side, Property)>,
    /// The closures and points that have been given an end to lead to.
    ended: FxHashSet<(Node, Side, Node)>,
}

/// Gives a closure to each relation that is composed with itself, since it may be transitive.
pub fn close_transitive_relations(mut out: Builder) -> Lemmas {
    for set in out.graph.nodes() {
        if let (Some(SetOp::Compose), &[a, b]) = (out.graph.set_op(set), &out.graph[set].args[..])
            && a == b
        {
            out.set(SetOp::Closure, &[a]);
        }
    }
    out.finish()
}

/// The pair of two points, of which the first is at `side`.
fn directed(side: Side, near: Node, far: Node, out: &mut Builder) -> Node {
    match side {
        0 => out.pair(near, far),
        _ => out.pair(far, near),
    }
}

fn is_in(side: Side, [near, far]: [Node; 2], set: Node, out: &mut Builder) -> Lit {
    let pair = directed(side, near, far, out);
    out.member(pair, set)
}

/// By class: a point for each class that one step leads to.
type Steps = FxHashMap<Node, Vec<Node>>;

/// The points that steps lead to from `start`, after `start` itself.
fn reached(start: Node, steps: &Steps, model: &Model) -> Vec<Node> {
    let (mut points, mut seen, mut next) = (vec![start], FxHashSet::default(), 0);
    while let Some(&point) = points.get(next) {
        next += 1;
        let onward = steps.get(&model.classes.root(point)).into_iter().flatten();
        points.extend(onward.filter(|&&other| seen.insert(model.classes.root(other))));
    }
    points
}

impl Paths {
    /// The instances for the members of a closure that the model gives no path, with their generations.
    pub fn missing(
        &self,
        set: Node,
        model: &Model,
        context: &Context,
    ) -> Result<Vec<(u32, Member, Step)>> {
        let (graph, classes, strategy) = (&context.graph, &model.classes, context.strategy);
        let mut steps = [Steps::default(), Steps::default()];
        for (_, ends) in model.pairs_of(graph, graph[set].args[0]) {
            (0..2).for_each(|side| {
                steps[side]
                    .entry(classes.root(ends[side]))
                    .or_default()
                    .push(ends[1 - side])
            });
        }
        let (mut found, sides) = (Vec::new(), 0..if strategy.guesses { 1 } else { 2 });
        for (member, ends) in model.pairs_of(graph, set) {
            let generation = graph[member.element].generation;
            for side in sides.clone() {
                if strategy.extreme_members
                    && self.ended.len() < MAX_PATH_ENDS
                    && !self.ended.contains(&(set, side, ends[side]))
                    && graph[ends[side]].generation <= 1
                {
                    found.push((generation, member, Step::Onward(side)));
                }
                let points = reached(ends[side], &steps[side], model);
                context.budget.spend(2 * points.len())?;
                if points[1..]
                    .iter()
                    .any(|&point| classes.same(point, ends[1 - side]))
                {
                    continue;
                }
                let youngest = points.iter().map(|&point| graph[point].generation).max();
                found.push((
                    generation.max(youngest.unwrap_or(0)),
                    member,
                    Step::Exit(side, points),
                ));
                if !strategy.guesses && (side == 0 || strategy.extreme_members) {
                    let is_new = |&property: &Property| {
                        !self
                            .induced
                            .contains(&(set, member.element, side, property))
                    };
                    let new = properties(set, member.element, side, model, context)?
                        .into_iter()
                        .filter(is_new);
                    found.extend(
                        new.map(|property| (generation, member, Step::Induction(side, property))),
                    );
                }
            }
        }
        Ok(found)
    }

    pub fn add(&mut self, set: Node, member: Member, step: Step, model: &Model, out: &mut Builder) {
        let belongs = model.restated(member, set, out);
        let ends = out
            .graph
            .as_pair(member.element)
            .expect("a closure holds pairs");
        let from = |side: Side| [ends[side], ends[1 - side]];
        match step {
            Step::Exit(side, points) => exit(set, belongs, side, from(side), &points, out),
            Step::Induction(side, property) => {
                self.induced.insert((set, member.element, side, property));
                induce(set, belongs, side, from(side), property, out);
            }
            Step::Onward(side) if self.ended.insert((set, side, ends[side])) => {
                let last = out.because(belongs).unknown();
                let leads = is_in(side, [ends[side], last], set, out);
                out.implies(Rule::PathEnd, belongs, leads);
                let point = out.extensional(vec![last]);
                let (further, back) = (
                    out.restrict(set, side, point, true),
                    out.set(SetOp::Inverse, &[set]),
                );
                out.subset(Rule::PathEnd, belongs, further, back);
            }
            Step::Onward(_) => {}
        }
    }
}

/// What the model has failing for a pair of a closure, and so worth an induction. Later sets go first,
/// as they are made of the earlier ones.
fn properties(
    set: Node,
    pair: Node,
    side: Side,
    model: &Model,
    context: &Context,
) -> Result<Vec<Property>> {
    let (graph, relation) = (&context.graph, context.graph[set].args[0]);
    let ends = graph.as_pair(pair).expect("a closure holds pairs");
    let status = |set, element| model.members.status(set, model.classes.root(element));
    let may_be_transitive = !graph.is_free(relation)
        || graph
            .find(Shape::Set(SetOp::Compose), &[relation; 2])
            .is_some();
    let (mut closures, mut others) = (Vec::new(), Vec::new());
    context.budget.spend(graph.count() / 4)?;
    for other in graph
        .nodes()
        .filter(|&other| graph[other].container && graph[other].generation == 0)
    {
        if other == relation && !may_be_transitive
            || graph.is_cylinder(other)
            || graph.is_empty_set(other)
        {
            continue;
        }
        match (
            status(other, pair),
            status(other, ends[side]),
            status(other, ends[1 - side]),
        ) {
            (Some(true), ..) => {}
            _ if other == relation || graph.set_op(other) == Some(SetOp::Closure) => {
                closures.push(Property::Related(other))
            }
            (Some(false), ..) => others.push(Property::Related(other)),
            (_, Some(near), Some(far)) if near != far => others.push(Property::Within(other, near)),
            _ => {}
        }
    }
    let mut all: Vec<Property> = closures
        .into_iter()
        .chain(others.into_iter().rev())
        .take(MAX_PROPERTIES)
        .collect();
    if side == 0
        && !context.bounds.is_empty()
        && ends
            .iter()
            .all(|&end| graph[end].generation == 0 && model.is_integer(end))
    {
        for (upwards, gap) in [(true, 0), (true, 1), (false, 0), (false, 1)] {
            all.push(Property::Beyond { upwards, gap });
        }
    }
    Ok(all)
}

/// The last step from one of `points` goes to the far end, or to another point that leads there.
fn exit(
    set: Node,
    belongs: Lit,
    side: Side,
    [_, far]: [Node; 2],
    points: &[Node],
    out: &mut Builder,
) {
    let (relation, out) = (out.graph[set].args[0], &mut out.because(belongs));
    let detour = out.guard();
    let next = out.because(detour).unknown();
    for (target, condition, otherwise) in [(far, belongs, detour), (next, detour, Lit::FALSE)] {
        let mut clause: Vec<Lit> = points
            .iter()
            .map(|&point| is_in(side, [point, target], relation, out))
            .collect();
        clause.extend([!condition, otherwise]);
        out.clause(Rule::PathExit, &clause);
    }
    let mut facts: Vec<Lit> = points
        .iter()
        .chain([&far])
        .map(|&point| !out.equal(next, point))
        .collect();
    facts.push(is_in(side, [next, far], set, out));
    facts
        .into_iter()
        .for_each(|fact| out.implies(Rule::PathExit, detour, fact));
}

/// Either the far end has the property, or some step goes from the near end, or from a point that has
/// it, to one that has not.
fn induce(
    set: Node,
    belongs: Lit,
    side: Side,
    [near, far]: [Node; 2],
    property: Property,
    out: &mut Builder,
) {
    let (relation, is_lost) = (out.graph[set].args[0], out.guard());
    let [before, after] = [(); 2].map(|()| out.because(is_lost).unknown());
    // Literals that imply that a point has it, and that it has not.
    let test = |point: Node, out: &mut Builder| match property {
        Property::Related(other) => {
            let holds = is_in(side, [near, point], other, out);
            [holds, !holds]
        }
        Property::Within(other, inside) => {
            let [start, here] = [near, point].map(|node| out.member(node, other));
            let holds = if inside {
                out.or(!start, here)
            } else {
                out.or(start, !here)
            };
            [holds, !holds]
        }
        Property::Beyond { upwards, gap } => {
            let [low, high] = if upwards {
                [near, point]
            } else {
                [point, near]
            }
            .map(|node| out.linear(node));
            let (low, is_int) = (low.offset(i32::from(gap)), out.has_kind(point, Kind::Int));
            let sides = [out.at_most(&low, &high), out.below(&high, &low)];
            [out.and(is_int, sides[0]), out.or(!is_int, sides[1])]
        }
    };
    let is_kept = test(far, out)[0];
    out.clause(Rule::PathInduction, &[!belongs, is_kept, is_lost]);
    let (is_first, is_last) = (out.equal(before, near), out.equal(after, far));
    for (unless, fact) in [
        (Lit::FALSE, is_in(side, [before, after], relation, out)),
        (Lit::FALSE, test(after, out)[1]),
        (is_first, test(before, out)[0]),
        (is_first, is_in(side, [near, before], set, out)),
        (is_last, is_in(side, [after, far], set, out)),
    ] {
        out.clause(Rule::PathInduction, &[!is_lost, unless, fact]);
    }
}
