//! Venn regions as paths in a binary decision diagram (Bryant, 1986).
//!
//! The regions that a group's inclusions allow are the paths to `TRUE`. Counts for regions are then
//! a flow through the diagram, and the size of a set is the flow over its "yes" edges. That is exact,
//! because an integer flow splits into paths, and it stays small where the regions are too many to
//! list: a chain of n unions has 2^n regions and a diagram of width 2.

use crate::budget::Budget;
use crate::decide::params::{MAX_OPEN_PATHS, TESTS_PER_ARC};
use crate::error::{Error, Result};
use rustc_hash::FxHashMap;

pub type Bdd = u32;
pub type Level = u32;
pub const FALSE: Bdd = 0;
pub const TRUE: Bdd = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Test {
    level: Level,
    no: Bdd,
    yes: Bdd,
}

pub struct Diagram {
    room: usize,
    tests: Vec<Test>,
    unique: FxHashMap<Test, Bdd>,
    computed: FxHashMap<[Bdd; 3], Bdd>,
}

/// A stretch of paths between two junctions, with the counted levels it answers yes to.
#[derive(Clone)]
pub struct Arc {
    pub from: usize,
    pub to: usize,
    pub inside: smallvec::SmallVec<[Level; 6]>,
}

/// The junctions where all paths begin and end. Flow is conserved at the others.
pub const SOURCE: usize = 0;
pub const SINK: usize = 1;

impl Diagram {
    /// Its operations fail with [`Error::TooLarge`] beyond `room` tests, or their worth in arcs.
    pub fn new(room: usize) -> Diagram {
        let leaf = |value| Test {
            level: Level::MAX,
            no: value,
            yes: value,
        };
        let mut tests = Vec::with_capacity(56);
        tests.extend([leaf(FALSE), leaf(TRUE)]);
        Diagram {
            room,
            tests,
            unique: FxHashMap::with_capacity_and_hasher(56, Default::default()),
            computed: FxHashMap::with_capacity_and_hasher(56, Default::default()),
        }
    }

    fn test(&mut self, level: Level, no: Bdd, yes: Bdd) -> Bdd {
        if no == yes {
            return no;
        }
        let test = Test { level, no, yes };
        *self.unique.entry(test).or_insert_with(|| {
            self.tests.push(test);
            self.tests.len() as Bdd - 1
        })
    }

    pub fn variable(&mut self, level: Level) -> Bdd {
        self.test(level, FALSE, TRUE)
    }

    /// What is left of `bdd` for each answer at a level that is not below its own.
    fn branches(&self, bdd: Bdd, level: Level) -> [Bdd; 2] {
        let test = self.tests[bdd as usize];
        if test.level == level {
            [test.no, test.yes]
        } else {
            [bdd; 2]
        }
    }

    /// If `condition` then `yes` else `no`. It recurses once for each level.
    pub fn choose(&mut self, condition: Bdd, yes: Bdd, no: Bdd, budget: &Budget) -> Result<Bdd> {
        if condition == TRUE || yes == no {
            return Ok(yes);
        } else if condition == FALSE {
            return Ok(no);
        } else if (yes, no) == (TRUE, FALSE) {
            return Ok(condition);
        }
        let key = [condition, yes, no];
        if let Some(&known) = self.computed.get(&key) {
            return Ok(known);
        }
        budget.spend(1)?;
        if self.tests.len() > self.room {
            return Err(Error::TooLarge);
        }
        let level = key.iter().fold(Level::MAX, |top, &bdd| {
            top.min(self.tests[bdd as usize].level)
        });
        let [c, y, n] = key.map(|bdd| self.branches(bdd, level));
        let low = self.choose(c[0], y[0], n[0], budget)?;
        let high = self.choose(c[1], y[1], n[1], budget)?;
        let result = self.test(level, low, high);
        self.computed.insert(key, result);
        Ok(result)
    }

    /// The answers at the `counted` levels that some answers at the others complete.
    pub fn project(&mut self, bdd: Bdd, counted: &[Level], budget: &Budget) -> Result<Bdd> {
        self.project_with(bdd, counted, &mut FxHashMap::default(), budget)
    }

    fn project_with(
        &mut self,
        bdd: Bdd,
        counted: &[Level],
        done: &mut FxHashMap<Bdd, Bdd>,
        budget: &Budget,
    ) -> Result<Bdd> {
        if let Some(&known) = done.get(&bdd).or((bdd <= TRUE).then_some(&bdd)) {
            return Ok(known);
        }
        let Test { level, no, yes } = self.tests[bdd as usize];
        let no = self.project_with(no, counted, done, budget)?;
        let yes = self.project_with(yes, counted, done, budget)?;
        let result = match counted.binary_search(&level) {
            Ok(_) => self.test(level, no, yes),
            Err(_) => self.choose(no, TRUE, yes, budget)?,
        };
        done.insert(bdd, result);
        Ok(result)
    }

    /// The network of a projected diagram: its arcs, and the number of its junctions.
    pub fn network(
        &self,
        bdd: Bdd,
        counted: &[Level],
        budget: &Budget,
    ) -> Result<(Vec<Arc>, usize)> {
        let start = |from| Arc {
            from,
            to: SINK,
            inside: Default::default(),
        };
        let (mut arcs, mut junctions) = (Vec::new(), 2);
        let mut open = vec![(bdd, start(SOURCE)); usize::from(bdd != FALSE)];
        for &level in counted {
            budget.spend(2 * open.len())?;
            if arcs.len() + open.len() > self.room / TESTS_PER_ARC {
                return Err(Error::TooLarge);
            }
            if open.len() > MAX_OPEN_PATHS {
                open.sort_by_key(|(rest, _)| *rest);
                let mut merged = Vec::new();
                for meeting in open.chunk_by(|a, b| a.0 == b.0) {
                    if meeting.len() == 1 {
                        merged.push(meeting[0].clone());
                        continue;
                    }
                    arcs.extend(meeting.iter().map(|(_, arc)| Arc {
                        to: junctions,
                        ..arc.clone()
                    }));
                    merged.push((meeting[0].0, start(junctions)));
                    junctions += 1;
                }
                open = merged;
            }
            let mut next = Vec::with_capacity(2 * open.len());
            for (rest, mut arc) in open {
                let [no, yes] = self.branches(rest, level);
                next.extend((no != FALSE).then(|| (no, arc.clone())));
                arc.inside.push(level);
                next.extend((yes != FALSE).then_some((yes, arc)));
            }
            open = next;
        }
        let counts = |arc: &Arc| arc.from != SOURCE || !arc.inside.is_empty();
        arcs.extend(open.into_iter().map(|(_, arc)| arc).filter(counts));
        Ok((arcs, junctions))
    }

    /// The levels answered yes on a path to `TRUE` that is `inside` just those `counted` levels.
    /// It says no wherever it can.
    pub fn complete(
        &mut self,
        bdd: Bdd,
        counted: &[Level],
        inside: &[Level],
        budget: &Budget,
    ) -> Result<Option<Vec<Level>>> {
        let cube = counted
            .iter()
            .rev()
            .fold(TRUE, |rest, &level| match inside.contains(&level) {
                true => self.test(level, FALSE, rest),
                false => self.test(level, rest, FALSE),
            });
        let (mut at, mut levels) = (self.choose(cube, bdd, FALSE, budget)?, Vec::new());
        while at > TRUE {
            let Test { level, no, yes } = self.tests[at as usize];
            levels.extend((no == FALSE).then_some(level));
            at = if no == FALSE { yes } else { no };
        }
        Ok((at == TRUE).then_some(levels))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Standalone;

    #[test]
    fn a_chain_of_inclusions_has_one_region_for_each_set() {
        let budget = Budget::new(&Standalone, None);
        let (mut diagram, levels) = (Diagram::new(100), [0, 1, 2]);
        let [a, b, c] = levels.map(|level| diagram.variable(level));
        let lower = diagram.choose(a, b, TRUE, &budget).unwrap();
        let upper = diagram.choose(b, c, TRUE, &budget).unwrap();
        let chain = diagram.choose(lower, upper, FALSE, &budget).unwrap();
        let (arcs, _) = diagram.network(chain, &levels, &budget).unwrap();
        let regions: Vec<_> = arcs.iter().map(|arc| arc.inside.to_vec()).collect();
        assert_eq!(regions, [vec![2], vec![1, 2], vec![0, 1, 2]]);
    }
}
