//! Cardinality (after Kuncak and Rinard's BAPA, with regions from [`super::diagram`]).
//!
//! The size of a set is the number of its *named* members, which the SAT solver places, plus the
//! *anonymous* ones, which are only counted, region by region. So neither `size(A,1000000)` nor a
//! large interval is written out. An anonymous member is a new atom, or an integer that no term
//! names. It will not do where a rule reads members one by one; there, one more is given a name.

use super::expressions::Linear;
use super::flows::View;
use super::graph::{IntOp, Node, SetOp, Shape};
use super::groups::Group;
use super::numbers::{Because, System};
use super::prover::{Prover, Strategy};
use super::sat::Lit;
use crate::error::{Error, Result};
use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Counting {
    /// Whether the problem speaks of sizes or sums.
    pub used: bool,
    /// The sets whose size is a term, in order of creation, and those terms.
    pub sized: Vec<Node>,
    pub sizes: FxHashMap<Node, Node>,
    /// The listed intervals. They are counted, as their members cannot all be named.
    pub intervals: Vec<Node>,
    /// The named elements, each with the literal that says no earlier one equals it.
    pub named: Vec<(Node, Lit)>,
    /// The guards of each group's inclusions in this round.
    pub guards: Vec<Vec<Lit>>,
    /// The anonymous members in the model.
    pub regions: Vec<Region>,
    /// The sets that need another named member before the model can stand.
    pub lacking: Vec<Node>,
    /// For each region that some rule would read, the sized sets that hold it.
    pub read: Vec<Region>,
    pub layout: super::intervals::Layout,
    pub naming: super::naming::Naming,
}

pub struct Region {
    /// The unknown sets and the intervals that hold it, in order.
    pub inside: Vec<Node>,
    pub count: IBig,
}

/// The diagram's operations recurse once for each level.
const MAX_LEVELS: usize = 4_000;
/// With more named members than this, a conflict is tried against single ones, up to so many.
const FEW_NAMED: usize = 4;
const MAX_TRIED: usize = 12;

impl Counting {
    pub fn is_idle(&self) -> bool {
        self.sized.is_empty() && self.intervals.is_empty()
    }
}

impl Prover<'_> {
    /// Whether sizes can be compared in this search.
    pub fn counts(&self) -> bool {
        self.counting.used || self.strategy == Strategy::Count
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
                let ordered = self.counting.layout.is_half_line(set);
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

    /// Solves the system together with the counts; `None` if that added a lemma instead.
    pub fn count(&mut self, system: &mut System) -> Result<Option<Vec<IBig>>> {
        self.counting.regions.clear();
        self.counting.lacking.clear();
        self.counting.read.clear();
        let before = self.sat.additions + self.due_listings.len();
        for interval in self.counting.intervals.clone() {
            self.size(interval);
        }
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
            return Err(Error::TooLarge);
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
                let core = self.generalised(core, system, &groups)?;
                self.refute(&core)?;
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

    /// A reason for the same conflict that does not count named members, if there is one. Lemmas that
    /// do must be learnt again for each number of them.
    fn generalised(
        &mut self,
        core: Vec<Because>,
        system: &System,
        groups: &[Group],
    ) -> Result<Vec<Because>> {
        let counts_named =
            |why: &Because| matches!(why, Because::AtLeast(..) | Because::AtMost(..));
        let has_members = |set: &Node| {
            self.members.of(*set).len() > 0 || self.set_op(*set) == Some(SetOp::Listed)
        };
        if !core.iter().any(counts_named)
            || !groups
                .iter()
                .any(|group| group.levels.iter().any(has_members))
        {
            self.name_elements(groups)?;
            return Ok(core);
        }
        let mut views = vec![View::Whole];
        let members = self
            .counting
            .sized
            .iter()
            .flat_map(|&set| self.members.of(set));
        let mut elements: Vec<Node> = members.map(|member| member.element).collect();
        elements.sort_unstable();
        elements.dedup();
        if elements.len().max(self.counting.named.len()) > FEW_NAMED {
            let mut places = FxHashSet::default();
            elements.retain(|&element| {
                let holds = |&set: &Node| {
                    self.members.status(set, self.classes.root(element)) == Some(true)
                };
                places.insert(self.counting.sized.iter().map(holds).collect::<Vec<_>>())
            });
            views.extend(elements.into_iter().take(MAX_TRIED).map(View::Beside));
        }
        let mut best = core;
        for view in views {
            if let Err(general) = self.solve_view(system, groups, view)? {
                if !general.iter().any(counts_named) {
                    return Ok(general);
                }
                best = general;
                break;
            }
        }
        self.name_elements(groups)?;
        Ok(best)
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
