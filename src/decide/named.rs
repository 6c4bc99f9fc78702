//! Counting the named members of a set in clauses, so that a lemma can speak of how many there are
//! instead of which they are.

use super::graph::{Node, SetOp};
use super::groups::Group;
use super::numbers::Because;
use super::prover::{Prover, Strategy};
use super::sat::Lit;
use crate::error::Result;

/// The most unknowns in one set whose crowding is limited, which takes an atom for each two.
const MAX_CROWD: usize = 128;

impl Prover<'_> {
    /// The members of a set that count as named. [`Strategy::Count`] leaves the later witnesses
    /// anonymous, since a lemma for each number of them would never cover a chain without end.
    pub fn named_members(&self, set: Node) -> impl Iterator<Item = Node> {
        self.members.of(set).filter_map(|member| {
            let oldest = self.classes.of(member.element).oldest;
            match self.strategy {
                Strategy::Count => (self[oldest].generation == 0
                    || self
                        .counting
                        .named
                        .iter()
                        .any(|n| self.classes.root(n.0) == self.classes.root(oldest)))
                .then_some(oldest),
                _ => Some(member.element),
            }
        })
    }

    /// Whether the model's counts take in all its named members.
    pub fn counts_exactly(&self) -> bool {
        let is_exact = |&set: &Node| self.named_members(set).count() == self.members.of(set).len();
        self.strategy != Strategy::Count || self.counting.sized.iter().all(is_exact)
    }

    /// Makes the named elements cover the model's members of sized sets, and all that are listed.
    pub fn name_elements(&mut self, groups: &[Group]) -> Result<()> {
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
            .flat_map(|&set| self.named_members(set));
        new.extend(members.filter(|&e| classes.insert(self.classes.root(e))));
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
            self.budget.spend(4 * rivals.len())?;
            let repeats = rivals
                .into_iter()
                .map(|other| self.equal(element, other))
                .collect();
            let first = !self.sat.any(repeats);
            self.counting.named.push((element, first));
            unknowns.extend((!self[element].ground).then_some(element));
        }
        Ok(())
    }

    /// The literal "at least `count` named elements are in the set".
    fn has_named(&mut self, set: Node, mut count: usize) -> Result<Lit> {
        let mut open = Vec::new();
        for at in 0..self.counting.named.len() {
            let (element, first) = self.counting.named[at];
            self.budget.spend(2)?;
            let belongs = self.member(element, set);
            match self.sat.and(belongs, first) {
                lit if lit == self.sat.yes => count = count.saturating_sub(1),
                lit if lit == self.sat.no => {}
                lit => open.push(lit),
            }
        }
        self.at_least(&open, count)
    }

    /// A sequential counter (Sinz, 2005).
    fn at_least(&mut self, lits: &[Lit], count: usize) -> Result<Lit> {
        let mut reached = vec![self.sat.no; count + 1];
        reached[0] = self.sat.yes;
        for &lit in lits {
            self.budget.spend(count)?;
            for total in (1..=count).rev() {
                let now = self.sat.and(reached[total - 1], lit);
                reached[total] = self.sat.or(reached[total], now);
            }
        }
        Ok(reached[count])
    }

    /// States that no known set holds more distinct unknowns than it has members. That follows from
    /// equality alone, but only by a search of every way to place them.
    pub fn limit_crowding(&mut self) -> Result<()> {
        for set in self.all_nodes() {
            let limits = self[set].args.clone();
            let room = match self.set_op(set) {
                Some(SetOp::Listed) => Some(limits.len()),
                Some(SetOp::Interval) => {
                    let length = self
                        .linear(limits[1])
                        .minus(&self.linear(limits[0]))
                        .offset(1);
                    length
                        .as_constant()
                        .and_then(|length| usize::try_from(length).ok())
                }
                _ => None,
            };
            let outsider =
                |element: &Node| !self[*element].ground && limits.binary_search(element).is_err();
            let crowd: Vec<Node> = self[set].asked.iter().copied().filter(outsider).collect();
            let Some(room) =
                room.filter(|&room| (3..crowd.len()).contains(&room) && crowd.len() <= MAX_CROWD)
            else {
                continue;
            };
            let inside: Vec<Lit> = crowd
                .iter()
                .map(|&element| self.member(element, set))
                .collect();
            let firsts = (0..crowd.len()).map(|at| {
                let repeats = (0..at).map(|other| {
                    let same = self.equal(crowd[at], crowd[other]);
                    self.sat.and(same, inside[other])
                });
                let repeats = repeats.collect();
                let repeated = self.sat.any(repeats);
                self.sat.and(inside[at], !repeated)
            });
            let firsts: Vec<Lit> = firsts.collect();
            let crowded = self.at_least(&firsts, room + 1)?;
            self.sat.clause(&[!crowded]);
        }
        Ok(())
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
            Because::Holds(group, set, element, inside) => {
                let belongs = self.member(element, set);
                clause.push(if inside { !belongs } else { belongs });
                group
            }
            Because::Group(group) => group,
            _ => return Ok(()),
        };
        clause.extend(self.counting.guards[group].iter().map(|&guard| !guard));
        Ok(())
    }
}
