//! A group's counts as a flow through its diagram: the linear constraints, and the regions of a solution.

use super::counting::Region;
use super::diagram::{self, Arc, Bdd, Diagram, FALSE, Level, TRUE};
use super::graph::{Node, SetOp};
use super::groups::Group;
use super::numbers::{Because, Solved, System};
use super::prover::{Prover, Strategy};
use super::universals::Rule;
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
    /// Whether the elements of listed sets are counted like any others.
    fn is_general(self) -> bool {
        matches!(self, View::Whole | View::Beside(_))
    }
}

/// A group's diagram, and where its flow is in the system.
pub struct Flow {
    diagram: Diagram,
    unread: Bdd,
    counted: Vec<Level>,
    arcs: Vec<Arc>,
    first_variable: usize,
}

/// The values of a system's variables, and the flow of each group among them.
pub type Counts = (Vec<IBig>, Vec<Flow>);

impl Prover<'_> {
    pub fn solve_view(
        &mut self,
        base: &System,
        groups: &[Group],
        view: View,
    ) -> Result<Solved<Counts>> {
        let mut system = base.clone();
        let flows = groups
            .iter()
            .enumerate()
            .map(|(id, group)| self.add_flow(&mut system, id, group, view));
        let flows = flows.collect::<Result<Vec<_>>>()?;
        Ok(self.solve_system(&system)?.map(|values| (values, flows)))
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
        let Some((op, a, b)) = self.as_boolean(set) else {
            return Ok(FALSE);
        };
        let (a, b) = (
            self.extent(a, diagram, known)?,
            self.extent(b, diagram, known)?,
        );
        let bdd = match op {
            SetOp::Union => diagram.choose(a, TRUE, b, self.budget)?,
            SetOp::Inter => diagram.choose(a, b, FALSE, self.budget)?,
            _ => diagram.choose(b, FALSE, a, self.budget)?,
        };
        known.insert(set, bdd);
        Ok(bdd)
    }

    fn draw(&self, group: &Group, view: View) -> Result<(Diagram, Bdd, Bdd)> {
        // A side strategy must not hold up the others with one long round.
        let room = if self.strategy == Strategy::Prove {
            200_000
        } else {
            10_000
        };
        let (mut diagram, budget) = (Diagram::new(room), self.budget);
        let mut known = FxHashMap::default();
        for (level, &set) in (0..).zip(&group.levels) {
            let all_named = self.set_op(set) == Some(SetOp::Listed) && !view.is_general();
            if self.as_boolean(set).is_none() && !all_named {
                known.insert(set, diagram.variable(level));
            }
        }
        let mut allowed = TRUE;
        for &(small, large, _) in &group.inclusions {
            let small = self.extent(small, &mut diagram, &mut known)?;
            let large = self.extent(large, &mut diagram, &mut known)?;
            let inclusion = diagram.choose(small, large, TRUE, budget)?;
            allowed = diagram.choose(inclusion, allowed, FALSE, budget)?;
        }
        let mut unread = TRUE;
        for (level, &set) in group.levels.iter().enumerate() {
            let (inside, extent) = (
                diagram.variable(level as Level),
                self.extent(set, &mut diagram, &mut known)?,
            );
            if inside != extent {
                let [yes, no] = [(allowed, FALSE), (FALSE, allowed)]
                    .map(|(y, n)| diagram.choose(extent, y, n, budget));
                allowed = diagram.choose(inside, yes?, no?, budget)?;
            }
            let plain = matches!(
                self.set_op(set),
                None | Some(SetOp::Listed | SetOp::Interval)
            );
            if !plain && self.as_boolean(set).is_none() {
                unread = diagram.choose(inside, FALSE, unread, budget)?;
            }
        }
        let reading = self.universals.iter().filter(|universal| {
            matches!(
                universal.rule,
                Rule::Pairs | Rule::Natural | Rule::Formula(..) | Rule::Functional(_)
            ) && self.sat.is_true(universal.guard)
        });
        let inspected = self.all_nodes().filter(|&node| self[node].inspected);
        for set in inspected.chain(reading.map(|universal| universal.domain)) {
            let extent = self.extent(set, &mut diagram, &mut known)?;
            unread = diagram.choose(extent, FALSE, unread, budget)?;
        }
        let unread = diagram.choose(unread, allowed, FALSE, budget)?;
        Ok((diagram, allowed, unread))
    }

    fn add_flow(
        &mut self,
        system: &mut System,
        id: usize,
        group: &Group,
        view: View,
    ) -> Result<Flow> {
        let (mut diagram, allowed, unread) = self.draw(group, view)?;
        let is_counted = |set: &Node| {
            self.counting.sizes.contains_key(set)
                || (view.is_general() && self.set_op(*set) == Some(SetOp::Listed))
        };
        let levels = (0..).zip(&group.levels).filter(|(_, set)| is_counted(set));
        let counted: Vec<Level> = levels.map(|(level, _)| level).collect();
        let regions = if view == View::Unread {
            unread
        } else {
            allowed
        };
        let regions = diagram.project(regions, &counted, self.budget)?;
        let (arcs, junctions) = diagram.network(regions, &counted, self.budget)?;
        let first_variable = system.variables;
        system.variables += arcs.len();
        let mut balances = vec![Vec::new(); junctions];
        let mut inside = vec![Vec::new(); group.levels.len()];
        for (variable, arc) in (first_variable..).zip(&arcs) {
            system.add(
                vec![(variable, IBig::NEG_ONE)],
                Relation::AtMost,
                IBig::ZERO,
                Because::Always,
            );
            balances[arc.to].push((variable, IBig::ONE));
            balances[arc.from].push((variable, IBig::NEG_ONE));
            arc.inside
                .iter()
                .for_each(|&level| inside[level as usize].push((variable, IBig::ONE)));
        }
        for balance in balances.into_iter().skip(2) {
            system.add(balance, Relation::Equal, IBig::ZERO, Because::Group(id));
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
        &mut self,
        system: &mut System,
        group: usize,
        set: Node,
        flow: Vec<(usize, IBig)>,
        view: View,
    ) {
        let negated =
            |terms: &[(usize, IBig)]| terms.iter().map(|(v, c)| (*v, -c)).collect::<Vec<_>>();
        let always = Because::Group(group);
        let at_least = |system: &mut System, count: usize, why| {
            system.add(negated(&flow), Relation::AtMost, -IBig::from(count), why)
        };
        if view.is_general() && self.set_op(set) == Some(SetOp::Listed) {
            let elements = self[set].args.len();
            system.add(flow.clone(), Relation::AtMost, elements.into(), always);
            let least = if self[set].ground { elements } else { 1 };
            at_least(system, least - usize::from(view != View::Whole), always);
        }
        let Some(&size) = self.counting.sizes.get(&set) else {
            return;
        };
        // How many members the flow leaves out, and why there are no fewer and no more.
        let named = self.named_members(set).count();
        let (apart, [no_fewer, no_more]) = match view {
            View::Whole => {
                at_least(system, named, Because::AtLeast(group, set, named));
                (0, [always; 2])
            }
            View::Beside(element) => match self.members.status(set, self.classes.root(element)) {
                Some(true) => (1, [Because::Holds(group, set, element, true), always]),
                _ => (0, [always, Because::Holds(group, set, element, false)]),
            },
            _ => (
                named,
                [
                    Because::AtLeast(group, set, named),
                    Because::AtMost(group, set, named),
                ],
            ),
        };
        let size = self.linear(size);
        let mut excess = system.terms(&size.terms);
        excess.extend(negated(&flow));
        let target = IBig::from(apart) - size.constant;
        system.add(negated(&excess), Relation::AtMost, -&target, no_fewer);
        system.add(excess, Relation::AtMost, target, no_more);
    }

    /// Splits each flow into regions, and notes the sets that hold a region some rule would read.
    pub fn read_regions(&mut self, groups: &[Group], (values, flows): &mut Counts) -> Result<()> {
        self.counting.regions.clear();
        self.counting.lacking.clear();
        self.counting.read.clear();
        for (group, flow) in groups.iter().zip(flows) {
            let left = &mut values[flow.first_variable..flow.first_variable + flow.arcs.len()];
            loop {
                let (mut path, mut junction) = (Vec::new(), diagram::SOURCE);
                while let Some(at) = (0..left.len())
                    .find(|&at| flow.arcs[at].from == junction && !left[at].is_zero())
                {
                    path.push(at);
                    junction = flow.arcs[at].to;
                }
                let Some(count) = path.iter().map(|&at| left[at].clone()).min() else {
                    break;
                };
                path.iter().for_each(|&at| left[at] -= &count);
                let inside: Vec<Level> = path
                    .iter()
                    .flat_map(|&at| flow.arcs[at].inside.clone())
                    .collect();
                let sets = |levels: Vec<Level>| {
                    levels.into_iter().map(|level| group.levels[level as usize])
                };
                match flow
                    .diagram
                    .complete(flow.unread, &flow.counted, &inside, self.budget)?
                {
                    Some(levels) => {
                        let mut inside: Vec<Node> = sets(levels).collect();
                        inside.sort_unstable();
                        self.counting.regions.push(Region { inside, count });
                    }
                    None => {
                        let lacking = self.best_to_name(flow, group, &inside)?;
                        self.counting.lacking.push(lacking);
                        let inside = sets(inside).collect();
                        self.counting.read.push(Region { inside, count });
                    }
                }
            }
        }
        self.counting.lacking.sort_unstable();
        self.counting.lacking.dedup();
        Ok(())
    }

    /// Among the sets that hold a read region: an interval that is read throughout, else no interval.
    fn best_to_name(&self, flow: &mut Flow, group: &Group, inside: &[Level]) -> Result<Node> {
        let mut best = (u8::MAX, group.sized[0]);
        for &level in inside {
            let (set, within) = (group.levels[level as usize], flow.diagram.variable(level));
            let all_read = flow
                .diagram
                .choose(within, flow.unread, FALSE, self.budget)?
                == FALSE;
            let is_interval = self.set_op(set) == Some(SetOp::Interval);
            let rank = match (all_read, is_interval) {
                (true, true) => 0,
                (true, false) => 1,
                (false, false) => 2,
                (false, true) => 3 + u8::from(self.counting.layout.is_half_line(set)),
            };
            best = best.min((rank, set));
        }
        Ok(best.1)
    }
}
