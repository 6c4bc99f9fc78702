//! A group's counts as a flow through its diagram: the linear constraints, and the regions of a solution.

use super::diagram::{Arc, Bdd, Diagram, FALSE, Level, SINK, SOURCE, TRUE};
use super::groups::Group;
use super::intervals::HalfLines;
use super::named::Named;
use crate::decide::core::{Context, Node, SetOp};
use crate::decide::model::{Counts, Model, Region};
use crate::decide::theory::arithmetic::{Because, Solved, System};
use crate::error::Result;
use crate::lia::Relation;
use dashu_int::IBig;
use rustc_hash::FxHashMap;

/// How a group is counted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    /// All members count as anonymous. This loses detail, so its refutations are more general.
    Whole,
    /// All but this one count as anonymous, which is enough to see that an inclusion is strict.
    Beside(Node),
    /// Anonymous members may be anywhere.
    Anonymous,
    /// They may only be where no rule would read them.
    Unread,
}

impl View {
    /// Whether the elements of extensional sets are counted like any others.
    fn is_general(self) -> bool {
        matches!(self, View::Whole | View::Beside(_))
    }
}

/// Why a constraint on counts holds: the inclusions of a group do, and perhaps something more.
#[derive(Clone, Copy)]
pub struct Counted {
    pub(super) group: usize,
    pub(super) detail: Option<Detail>,
}

#[derive(Clone, Copy)]
pub enum Detail {
    /// The set has at least or at most this many named members.
    AtLeast(Node, usize),
    AtMost(Node, usize),
    /// The set holds this element, or does not.
    Holds(Node, Node, bool),
}

/// A group's diagram, and where its flow is in the system.
struct Flow {
    diagram: Diagram,
    unread: Bdd,
    counted: Vec<Level>,
    arcs: Vec<Arc>,
    first_variable: usize,
}

/// The values of a system's variables, and the flow of each group among them.
pub struct Solution {
    values: Vec<IBig>,
    flows: Vec<Flow>,
}

/// What one round counts.
pub struct Census<'c> {
    pub context: &'c Context<'c>,
    pub model: &'c Model,
    pub named: &'c Named,
    pub groups: &'c [Group],
}

type Form = Vec<(usize, IBig)>;

fn negated(form: &Form) -> Form {
    form.iter().map(|(variable, c)| (*variable, -c)).collect()
}

impl Census<'_> {
    pub fn solve(&self, base: &System<Counted>, view: View) -> Result<Solved<Solution, Counted>> {
        let mut system = base.clone();
        let flows = (0..self.groups.len()).map(|id| self.add_flow(&mut system, id, view));
        let flows = flows.collect::<Result<Vec<_>>>()?;
        let solved = system.solve(self.context.budget)?;
        Ok(solved.map(|values| Solution { values, flows }))
    }

    /// Where a set is, in terms of the levels of a group's leaves.
    fn extent(
        &self,
        set: Node,
        diagram: &mut Diagram,
        known: &mut FxHashMap<Node, Bdd>,
    ) -> Result<Bdd> {
        if let Some(&bdd) = known.get(&set) {
            return Ok(bdd);
        }
        let Some((op, a, b)) = self.context.graph.as_boolean(set) else {
            return Ok(FALSE);
        };
        let (a, b, budget) = (
            self.extent(a, diagram, known)?,
            self.extent(b, diagram, known)?,
            self.context.budget,
        );
        let bdd = match op {
            SetOp::Union => diagram.choose(a, TRUE, b, budget)?,
            SetOp::Inter => diagram.choose(a, b, FALSE, budget)?,
            _ => diagram.choose(b, FALSE, a, budget)?,
        };
        known.insert(set, bdd);
        Ok(bdd)
    }

    /// A group's diagram, the regions that it allows, and those of them that no rule reads.
    fn draw(&self, group: &Group, view: View) -> Result<(Diagram, Bdd, Bdd)> {
        let (context, graph, budget) = (self.context, &self.context.graph, self.context.budget);
        let mut diagram = Diagram::new(context.strategy.diagram_room);
        let mut known = FxHashMap::default();
        for (level, &set) in (0..).zip(&group.levels) {
            let all_named = graph.is_extensional(set) && !view.is_general();
            if graph.as_boolean(set).is_none() && !all_named {
                known.insert(set, diagram.variable(level));
            }
        }
        let mut allowed = TRUE;
        for inclusion in &group.inclusions {
            let small = self.extent(inclusion.small, &mut diagram, &mut known)?;
            let large = self.extent(inclusion.large, &mut diagram, &mut known)?;
            let inclusion = diagram.choose(small, large, TRUE, budget)?;
            allowed = diagram.choose(inclusion, allowed, FALSE, budget)?;
        }
        let mut unread = TRUE;
        for (level, &set) in (0..).zip(&group.levels) {
            let inside = diagram.variable(level);
            let extent = self.extent(set, &mut diagram, &mut known)?;
            if inside != extent {
                let [yes, no] = [(allowed, FALSE), (FALSE, allowed)]
                    .map(|(y, n)| diagram.choose(extent, y, n, budget));
                allowed = diagram.choose(inside, yes?, no?, budget)?;
            }
            if graph.set_op(set).is_some_and(builds_members) {
                unread = diagram.choose(inside, FALSE, unread, budget)?;
            }
        }
        let reading = (context.universals.iter())
            .filter(|each| each.claim.reads_members() && self.model.is_true(each.guard));
        let inspected = graph.nodes().filter(|&node| graph[node].inspected);
        for set in inspected.chain(reading.map(|universal| universal.domain)) {
            let extent = self.extent(set, &mut diagram, &mut known)?;
            unread = diagram.choose(extent, FALSE, unread, budget)?;
        }
        let unread = diagram.choose(unread, allowed, FALSE, budget)?;
        Ok((diagram, allowed, unread))
    }

    fn add_flow(&self, system: &mut System<Counted>, id: usize, view: View) -> Result<Flow> {
        let (context, group) = (self.context, &self.groups[id]);
        let (mut diagram, allowed, unread) = self.draw(group, view)?;
        let is_counted = |set: Node| {
            context.size_term(set).is_some()
                || (view.is_general() && context.graph.is_extensional(set))
        };
        let levels = (0..)
            .zip(&group.levels)
            .filter(|&(_, &set)| is_counted(set));
        let counted: Vec<Level> = levels.map(|(level, _)| level).collect();
        let regions = match view {
            View::Unread => unread,
            _ => allowed,
        };
        let regions = diagram.project(regions, &counted, context.budget)?;
        let (arcs, junctions) = diagram.network(regions, &counted, context.budget)?;
        let first_variable = system.add_variables(arcs.len());
        let mut balances = vec![Vec::new(); junctions];
        let mut inside = vec![Vec::new(); group.levels.len()];
        for (variable, arc) in (first_variable..).zip(&arcs) {
            let opposite = vec![(variable, IBig::NEG_ONE)];
            system.add(opposite, Relation::AtMost, IBig::ZERO, Because::Always);
            balances[arc.to].push((variable, IBig::ONE));
            balances[arc.from].push((variable, IBig::NEG_ONE));
            for &level in &arc.inside {
                inside[level as usize].push((variable, IBig::ONE));
            }
        }
        for balance in balances.into_iter().skip(SINK + 1) {
            system.add(balance, Relation::Equal, IBig::ZERO, because(id, None));
        }
        for &level in &counted {
            let flow = std::mem::take(&mut inside[level as usize]);
            self.tie_size(system, id, group.levels[level as usize], flow, view);
        }
        Ok(Flow {
            diagram,
            unread,
            counted,
            arcs,
            first_variable,
        })
    }

    /// Relates the size of a set to the flow through it.
    fn tie_size(
        &self,
        system: &mut System<Counted>,
        group: usize,
        set: Node,
        flow: Form,
        view: View,
    ) {
        let (graph, why) = (&self.context.graph, |detail| because(group, detail));
        let at_least = |system: &mut System<Counted>, count: usize, detail| {
            system.add(
                negated(&flow),
                Relation::AtMost,
                -IBig::from(count),
                why(detail),
            )
        };
        if view.is_general() && graph.is_extensional(set) {
            let elements = graph[set].args.len();
            system.add(flow.clone(), Relation::AtMost, elements.into(), why(None));
            let least = if graph[set].ground { elements } else { 1 };
            at_least(system, least - usize::from(view != View::Whole), None);
        }
        let Some(size) = self.context.size_term(set) else {
            return;
        };
        // How many members the flow leaves out, and why there are no fewer and no more.
        let named = self.named.members(set, self.model, self.context).count();
        let (apart, no_fewer, no_more) = match view {
            View::Whole => {
                at_least(system, named, Some(Detail::AtLeast(set, named)));
                (0, None, None)
            }
            View::Beside(element) => match self.model.holds(set, element) {
                true => (1, Some(Detail::Holds(set, element, true)), None),
                false => (0, None, Some(Detail::Holds(set, element, false))),
            },
            View::Anonymous | View::Unread => (
                named,
                Some(Detail::AtLeast(set, named)),
                Some(Detail::AtMost(set, named)),
            ),
        };
        let size = graph.linear(size);
        let mut excess = system.terms(&size.terms);
        excess.extend(negated(&flow));
        let target = IBig::from(apart) - size.constant;
        system.add(negated(&excess), Relation::AtMost, -&target, why(no_fewer));
        system.add(excess, Relation::AtMost, target, why(no_more));
    }

    /// Splits each flow into regions, and notes the sets that hold a region some rule would read.
    pub fn regions(&self, solution: Solution, lines: &HalfLines) -> Result<(Vec<IBig>, Counts)> {
        let Solution { mut values, flows } = solution;
        let (mut counts, budget) = (Counts::default(), self.context.budget);
        for (group, mut flow) in self.groups.iter().zip(flows) {
            let left = &mut values[flow.first_variable..][..flow.arcs.len()];
            let sets = |levels: Vec<Level>| levels.into_iter().map(|at| group.levels[at as usize]);
            while let Some((inside, count)) = take_path(&flow.arcs, left) {
                match (flow.diagram).complete(flow.unread, &flow.counted, &inside, budget)? {
                    Some(levels) => {
                        let mut inside: Vec<Node> = sets(levels).collect();
                        inside.sort_unstable();
                        counts.regions.push(Region { inside, count });
                    }
                    None => {
                        (counts.lacking).push(self.best_to_name(&mut flow, group, &inside, lines)?);
                        let inside = sets(inside).collect();
                        counts.read.push(Region { inside, count });
                    }
                }
            }
            assert!(left.iter().all(IBig::is_zero), "a flow splits into paths");
        }
        counts.lacking.sort_unstable();
        counts.lacking.dedup();
        Ok((values, counts))
    }

    /// Among the sets that hold a read region: an interval that is read throughout, else no interval.
    fn best_to_name(
        &self,
        flow: &mut Flow,
        group: &Group,
        inside: &[Level],
        lines: &HalfLines,
    ) -> Result<Node> {
        let (mut best, budget) = ((u8::MAX, group.sized[0]), self.context.budget);
        for &level in inside {
            let (set, within) = (group.levels[level as usize], flow.diagram.variable(level));
            let all_read = flow.diagram.choose(within, flow.unread, FALSE, budget)? == FALSE;
            let rank = match (all_read, self.context.graph.is_interval(set)) {
                (true, true) => 0,
                (true, false) => 1,
                (false, false) => 2,
                (false, true) => 3 + u8::from(lines.contains(set)),
            };
            best = best.min((rank, set));
        }
        Ok(best.1)
    }
}

fn because(group: usize, detail: Option<Detail>) -> Because<Counted> {
    Because::Theory(Counted { group, detail })
}

/// Whether a rule makes the members of such a set, so that none can be anonymous.
fn builds_members(op: SetOp) -> bool {
    match op {
        SetOp::Extensional | SetOp::Interval | SetOp::Union | SetOp::Inter | SetOp::Diff => false,
        SetOp::Product
        | SetOp::Project(_)
        | SetOp::Cylinder(_)
        | SetOp::Inverse
        | SetOp::Identity
        | SetOp::Compose
        | SetOp::Closure
        | SetOp::Power => true,
    }
}

/// Takes one path out of what is `left` of a flow: the levels that it is inside, and how much it carries.
fn take_path(arcs: &[Arc], left: &mut [IBig]) -> Option<(Vec<Level>, IBig)> {
    let (mut path, mut junction) = (Vec::new(), SOURCE);
    while let Some(at) =
        (0..left.len()).find(|&at| arcs[at].from == junction && !left[at].is_zero())
    {
        path.push(at);
        junction = arcs[at].to;
    }
    let count = path.iter().map(|&at| left[at].clone()).min()?;
    assert_eq!(junction, SINK, "flow is conserved");
    path.iter().for_each(|&at| left[at] -= &count);
    let inside = path.iter().flat_map(|&at| arcs[at].inside.clone());
    Some((inside.collect(), count))
}
