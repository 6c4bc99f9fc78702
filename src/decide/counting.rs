//! Cardinality (after Kuncak and Rinard's BAPA, with regions from [`super::diagram`]).
//!
//! The size of a set is the number of its *named* members, which the SAT solver places, plus the
//! *anonymous* ones, which are only counted, region by region. So neither `size(A,1000000)` nor a
//! large interval is written out. An anonymous member is a new atom, or an integer that no term
//! names. It will not do where a rule reads members one by one; there, one more is given a name.

use super::diagram::{self, Arc, Bdd, Diagram, FALSE, Level, TRUE};
use super::expressions::Linear;
use super::graph::{IntOp, Node, SetOp, Shape};
use super::instances::Rule;
use super::numbers::{Because, System};
use super::prover::{Prover, Strategy};
use super::sat::Lit;
use crate::error::{Error, Result};
use crate::lia::Relation;
use dashu_int::IBig;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Counting {
    /// Whether the problem speaks of sizes or sums.
    pub used: bool,
    /// The sets whose size is a term, in order of creation, and those terms.
    sized: Vec<Node>,
    sizes: FxHashMap<Node, Node>,
    /// The listed intervals. They are counted, as their members cannot all be named.
    pub intervals: Vec<Node>,
    /// The named elements, each with the literal that says no earlier one equals it.
    named: Vec<(Node, Lit)>,
    /// The guards of each group's inclusions in this round.
    guards: Vec<Vec<Lit>>,
    /// The anonymous members in the model.
    pub regions: Vec<Region>,
    /// The sets that need another named member before the model can stand.
    pub lacking: Vec<Node>,
    pub facts: super::size_facts::Facts,
}

pub struct Region {
    /// The unknown sets and the intervals that hold it, in order.
    pub inside: Vec<Node>,
    pub count: IBig,
}

/// Sets that Boolean operators and true inclusions connect.
#[derive(Default)]
struct Group {
    sized: Vec<Node>,
    inclusions: Vec<(Node, Node, Lit)>,
    /// The sets with a level in the diagram: leaves, and sized sets.
    levels: Vec<Node>,
}

/// How a group is counted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum View {
    /// All members count as anonymous. This loses detail, so its refutations are more general.
    Whole,
    /// Anonymous members may be anywhere.
    Anonymous,
    /// They may only be where no rule would read them.
    Unread,
}

/// A group's diagram, and where its flow is in the system.
struct Flow {
    diagram: Diagram,
    unread: Bdd,
    counted: Vec<Level>,
    arcs: Vec<Arc>,
    first_variable: usize,
}

/// The diagram's operations recurse once for each level.
const MAX_LEVELS: usize = 4_000;

impl Counting {
    pub fn is_idle(&self) -> bool {
        self.sized.is_empty() && self.intervals.is_empty()
    }
}

impl Prover<'_> {
    /// Whether sizes can be compared in this search.
    pub fn counts(&self) -> bool {
        self.counting.used || self.strategy == Strategy::Induct
    }

    pub fn size(&mut self, set: Node) -> Node {
        if let Some(&size) = self.counting.sizes.get(&set) {
            return size;
        }
        let args = self[set].args.clone();
        let value = match self.set_op(set) {
            Some(SetOp::Listed) if self[set].ground || args.len() == 1 => {
                return self.number(&Linear::constant(args.len()));
            }
            Some(SetOp::Interval) => {
                let length = self.linear(args[1]).minus(&self.linear(args[0])).offset(1);
                let ordered = self.counting.facts.is_half_line(set);
                if ordered {
                    length
                } else {
                    self.max(&length, &Linear::default())
                }
            }
            _ => {
                let node = self.intern(Shape::Int(IntOp::Size), &[set]).0;
                self.linear(node)
            }
        };
        let size = self.number(&value);
        self[set].container = true;
        self.list(set);
        self.counting.sized.push(set);
        self.counting.sizes.insert(set, size);
        size
    }

    fn groups(&self) -> Vec<Group> {
        let mut parent: Vec<Node> = self.all_nodes().collect();
        fn root(parent: &mut [Node], mut node: Node) -> Node {
            while parent[node.index()] != node {
                parent[node.index()] = parent[parent[node.index()].index()];
                node = parent[node.index()];
            }
            node
        }
        let inclusions = self
            .universals
            .iter()
            .filter_map(|universal| match universal.rule {
                Rule::Within(large) if self.sat.is_true(universal.guard) => {
                    Some((universal.domain, large, universal.guard))
                }
                _ => None,
            });
        let operands = self
            .all_nodes()
            .filter_map(|node| Some((node, self.as_boolean(node)?)));
        let links = operands.flat_map(|(node, (_, a, b))| [(node, a), (node, b)]);
        for (a, b) in links.chain(inclusions.clone().map(|(a, b, _)| (a, b))) {
            if !self.is_empty(b) {
                let from = root(&mut parent, b);
                parent[from.index()] = root(&mut parent, a);
            }
        }
        let (mut groups, mut index) = (Vec::<Group>::new(), FxHashMap::default());
        for &set in &self.counting.sized {
            let at = *index.entry(root(&mut parent, set)).or_insert(groups.len());
            groups.resize_with(groups.len().max(at + 1), Group::default);
            groups[at].sized.push(set);
        }
        for inclusion in inclusions {
            if let Some(&at) = index.get(&root(&mut parent, inclusion.0)) {
                groups[at].inclusions.push(inclusion);
            }
        }
        let mut placed = vec![false; self.nodes.len()];
        groups
            .iter_mut()
            .for_each(|group| self.order_levels(group, &mut placed));
        groups
    }

    /// Sets that are defined from each other or included in each other get nearby levels.
    fn order_levels(&self, group: &mut Group, placed: &mut [bool]) {
        let mut related: FxHashMap<Node, Vec<Node>> = FxHashMap::default();
        for &(a, b, _) in group
            .inclusions
            .iter()
            .filter(|(_, b, _)| !self.is_empty(*b))
        {
            related.entry(a).or_default().push(b);
            related.entry(b).or_default().push(a);
        }
        let sides = group.inclusions.iter().flat_map(|&(a, b, _)| [a, b]);
        let mut roots: Vec<Node> = group.sized.iter().copied().chain(sides).collect();
        roots.sort_by_key(|&set| self[set].height);
        let mut open: Vec<(Node, bool)> = roots.into_iter().map(|set| (set, false)).collect();
        while let Some((set, operands_done)) = open.pop() {
            if placed[set.index()] || self.is_empty(set) {
                continue;
            }
            match self.as_boolean(set) {
                Some((_, a, b)) if !operands_done => {
                    let (deep, shallow) = if self[a].height >= self[b].height {
                        (a, b)
                    } else {
                        (b, a)
                    };
                    open.extend([(set, true), (shallow, false), (deep, false)]);
                }
                boolean => {
                    placed[set.index()] = true;
                    if boolean.is_none() || self.counting.sizes.contains_key(&set) {
                        group.levels.push(set);
                    }
                    let leaves = related.get(&set).into_iter().flatten();
                    open.extend(
                        leaves
                            .filter(|&&other| self[other].height == 0)
                            .map(|&other| (other, false)),
                    );
                }
            }
        }
    }

    /// Solves the system together with the counts; `None` if that added a lemma instead.
    pub fn count(&mut self, system: &mut System) -> Result<Option<Vec<IBig>>> {
        self.counting.regions.clear();
        self.counting.lacking.clear();
        let before = self.sat.additions + self.due_listings.len();
        self.size_intervals();
        let groups = self.groups();
        let leaves = groups.iter().flat_map(|group| &group.levels);
        let unlisted: Vec<Node> = leaves
            .copied()
            .filter(|&set| self.set_op(set) == Some(SetOp::Interval))
            .collect();
        unlisted
            .into_iter()
            .for_each(|interval| self.list(interval));
        if self.sat.additions + self.due_listings.len() != before {
            return Ok(None);
        }
        if groups.iter().any(|group| group.levels.len() > MAX_LEVELS) {
            return Err(Error::TooDeep);
        }
        let guards = |group: &Group| {
            group
                .inclusions
                .iter()
                .map(|inclusion| inclusion.2)
                .collect()
        };
        self.counting.guards = groups.iter().map(guards).collect();
        for at in 0..self.counting.sized.len() {
            let size = self.linear(self.counting.sizes[&self.counting.sized[at]]);
            system.terms(&size.terms);
        }
        let mut solved = match self.solve_view(system, &groups, View::Anonymous)? {
            Ok(solved) => solved,
            Err(core) => {
                let named =
                    |why: &Because| matches!(why, Because::AtLeast(..) | Because::AtMost(..));
                let has_members = |set: &Node| {
                    self.members.of(*set).len() > 0 || self.set_op(*set) == Some(SetOp::Listed)
                };
                let detailed = core.iter().any(named)
                    && groups.iter().any(|g| g.levels.iter().any(has_members));
                let general = match detailed {
                    true => self.solve_view(system, &groups, View::Whole)?.err(),
                    false => None,
                };
                self.name_elements(&groups);
                self.refute(&general.unwrap_or(core))?;
                return Ok(None);
            }
        };
        self.read_regions(&groups, &mut solved)?;
        if !self.counting.lacking.is_empty()
            && let Ok(mut unread) = self.solve_view(system, &groups, View::Unread)?
        {
            self.read_regions(&groups, &mut unread)?;
            solved = unread;
        }
        Ok(Some(solved.0))
    }

    #[allow(clippy::type_complexity)]
    fn solve_view(
        &mut self,
        base: &System,
        groups: &[Group],
        view: View,
    ) -> Result<std::result::Result<(Vec<IBig>, Vec<Flow>), Vec<Because>>> {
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
        let (mut diagram, budget) = (Diagram::new(), self.budget);
        let mut known = FxHashMap::default();
        for (level, &set) in (0..).zip(&group.levels) {
            let all_named = self.set_op(set) == Some(SetOp::Listed) && view != View::Whole;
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
                || (view == View::Whole && self.set_op(*set) == Some(SetOp::Listed))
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
        let named = self.members.of(set).len();
        if view == View::Whole {
            let (listed, elements) = (
                self.set_op(set) == Some(SetOp::Listed),
                self[set].args.len(),
            );
            if listed {
                let least = if self[set].ground { elements } else { 1 };
                system.add(
                    flow.clone(),
                    Relation::AtMost,
                    elements.into(),
                    Because::Group(group),
                );
                system.add(
                    negated(&flow),
                    Relation::AtMost,
                    -IBig::from(least),
                    Because::Group(group),
                );
            }
            if named > 0 && self.counting.sizes.contains_key(&set) {
                let why = Because::AtLeast(group, set, named);
                system.add(negated(&flow), Relation::AtMost, -IBig::from(named), why);
            }
        }
        let Some(&size) = self.counting.sizes.get(&set) else {
            return;
        };
        let size = self.linear(size);
        let mut excess = system.terms(&size.terms);
        excess.extend(negated(&flow));
        if view == View::Whole {
            return system.add(
                excess,
                Relation::Equal,
                -size.constant,
                Because::Group(group),
            );
        }
        let target = IBig::from(named) - size.constant;
        system.add(
            negated(&excess),
            Relation::AtMost,
            -&target,
            Because::AtLeast(group, set, named),
        );
        system.add(
            excess,
            Relation::AtMost,
            target,
            Because::AtMost(group, set, named),
        );
    }

    /// Splits each flow into regions, and notes the sets that hold a region some rule would read.
    fn read_regions(
        &mut self,
        groups: &[Group],
        (values, flows): &mut (Vec<IBig>, Vec<Flow>),
    ) -> Result<()> {
        self.counting.regions.clear();
        self.counting.lacking.clear();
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
                (false, true) => 3 + u8::from(self.counting.facts.is_half_line(set)),
            };
            best = best.min((rank, set));
        }
        Ok(best.1)
    }

    /// Makes the named elements cover the model's members of sized sets, and all that are listed.
    fn name_elements(&mut self, groups: &[Group]) {
        let mut named: rustc_hash::FxHashSet<Node> =
            self.counting.named.iter().map(|n| n.0).collect();
        let listed = groups
            .iter()
            .flat_map(|group| &group.levels)
            .filter(|&&set| self.set_op(set) == Some(SetOp::Listed));
        let mut new: Vec<Node> = listed.flat_map(|&set| self[set].args.clone()).collect();
        new.retain(|&element| named.insert(element));
        let mut classes: rustc_hash::FxHashSet<Node> =
            named.iter().map(|&node| self.classes.root(node)).collect();
        let members = self
            .counting
            .sized
            .iter()
            .flat_map(|&set| self.members.of(set));
        new.extend(
            members
                .map(|member| member.element)
                .filter(|&e| classes.insert(self.classes.root(e))),
        );
        new.sort_by_key(|&element| !self[element].ground);
        let mut unknowns: Vec<Node> = self
            .counting
            .named
            .iter()
            .map(|n| n.0)
            .filter(|&n| !self[n].ground)
            .collect();
        for element in new {
            let rivals = match self[element].ground {
                true => unknowns.clone(),
                false => self.counting.named.iter().map(|n| n.0).collect(),
            };
            let _ = self.budget.spend(4 * rivals.len());
            let repeats = rivals
                .into_iter()
                .map(|other| self.equal(element, other))
                .collect();
            let first = !self.sat.any(repeats);
            self.counting.named.push((element, first));
            unknowns.extend((!self[element].ground).then_some(element));
        }
    }

    /// The literal "at least `count` named elements are in the set": a sequential counter (Sinz, 2005).
    fn has_named(&mut self, set: Node, mut count: usize) -> Result<Lit> {
        let mut open = Vec::new();
        for at in 0..self.counting.named.len() {
            let (element, first) = self.counting.named[at];
            let belongs = self.member(element, set);
            match self.sat.and(belongs, first) {
                lit if lit == self.sat.yes => count = count.saturating_sub(1),
                lit if lit == self.sat.no => {}
                lit => open.push(lit),
            }
        }
        let mut reached = vec![self.sat.no; count + 1];
        reached[0] = self.sat.yes;
        for lit in open {
            self.budget.spend(count)?;
            for total in (1..=count).rev() {
                let now = self.sat.and(reached[total - 1], lit);
                reached[total] = self.sat.or(reached[total], now);
            }
        }
        Ok(reached[count])
    }

    /// Adds to `clause` what would have to change for a counting constraint to go.
    pub fn unless_counted(&mut self, why: Because, clause: &mut Vec<Lit>) -> Result<()> {
        let group = match why {
            Because::AtLeast(group, set, count) => {
                clause.push(!self.has_named(set, count)?);
                group
            }
            Because::AtMost(group, set, count) => {
                clause.push(self.has_named(set, count + 1)?);
                group
            }
            Because::Group(group) => group,
            _ => return Ok(()),
        };
        clause.extend(self.counting.guards[group].iter().map(|&guard| !guard));
        Ok(())
    }

    /// Whether the anonymous members of a region are in a set.
    pub fn holds_region(
        &self,
        set: Node,
        region: &Region,
        known: &mut FxHashMap<Node, bool>,
    ) -> bool {
        let Some((op, a, b)) = self.as_boolean(set) else {
            return region.inside.binary_search(&set).is_ok();
        };
        if let Some(&inside) = known.get(&set) {
            return inside;
        }
        let (a, b) = (
            self.holds_region(a, region, known),
            self.holds_region(b, region, known),
        );
        let inside = match op {
            SetOp::Union => a || b,
            SetOp::Inter => a && b,
            _ => a && !b,
        };
        known.insert(set, inside);
        inside
    }
}
