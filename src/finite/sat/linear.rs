//! Linear inequalities over literals and ladders: bounds propagation, and its explanations.

use super::lit::Lit;
use super::trail::{Reason, Trail};
use smallvec::SmallVec;

pub type LadderId = u32;

/// An integer in the order encoding: `steps[k]` says that it is at least `values[k + 1]`.
pub struct Ladder {
    pub values: Vec<i64>,
    pub steps: Vec<Lit>,
    /// The constraints that count it upwards, and those that count it downwards.
    pub readers: [Vec<u32>; 2],
    /// Whether its steps wake those readers.
    pub watched: [bool; 2],
}

/// If `guard` holds, the weights of the true literals and the multiples of the ladders add up to at
/// most `bound`.
#[derive(Clone, Debug)]
pub struct Inequality {
    pub guard: Lit,
    /// With positive weights.
    pub lits: Vec<(i64, Lit)>,
    pub ladders: Vec<(i64, LadderId)>,
    pub bound: i64,
}

/// A multiple of a ladder, seen from the end at which it is least.
#[derive(Clone, Copy)]
struct Climb<'l> {
    ladder: &'l Ladder,
    factor: i64,
}

impl Climb<'_> {
    /// The literal that says it has gone `count` steps, one or more.
    #[inline]
    fn step(self, count: usize) -> Lit {
        let steps = &self.ladder.steps;
        match self.factor > 0 {
            true => steps[count - 1],
            false => !steps[steps.len() - count],
        }
    }

    #[inline]
    fn height(self, count: usize) -> i64 {
        let values = &self.ladder.values;
        match self.factor > 0 {
            true => self.factor * (values[count] - values[0]),
            false => self.factor * (values[values.len() - 1 - count] - values[values.len() - 1]),
        }
    }

    /// A count that passes the test, or 0; at least as large as any up to which all pass.
    #[inline]
    fn last(self, test: impl Fn(usize) -> bool) -> usize {
        let (mut passes, mut fails) = (0, self.ladder.values.len());
        while passes + 1 < fails {
            let middle = (passes + fails) / 2;
            *(if test(middle) {
                &mut passes
            } else {
                &mut fails
            }) = middle;
        }
        passes
    }
}

pub struct Linear {
    /// Heaviest literal first, and with every ladder measured from its least end.
    pub stated: Inequality,
    /// The bound, less the weights of the literals that have been propagated.
    pub slack: i64,
    /// With this much slack or more, it implies nothing.
    pub idle_from: i64,
    pub queued: bool,
}

/// In place of a term's number: the guard.
const GUARD: u32 = u32::MAX;

impl Linear {
    pub fn new(mut stated: Inequality, ladders: &[Ladder]) -> Linear {
        stated.lits.sort_by_key(|&(weight, _)| -weight);
        let mut idle_from = stated.lits.first().map_or(0, |&(weight, _)| weight);
        for &(factor, id) in &stated.ladders {
            let ladder = &ladders[id as usize];
            let least = if factor > 0 { 0 } else { ladder.steps.len() };
            stated.bound -= factor * ladder.values[least];
            idle_from += Climb { ladder, factor }.height(ladder.steps.len());
        }
        Linear {
            slack: stated.bound,
            stated,
            idle_from,
            queued: false,
        }
    }

    pub fn size(&self) -> usize {
        self.stated.lits.len() / 4 + 2 * self.stated.ladders.len()
    }

    fn climbs<'l>(&self, ladders: &'l [Ladder]) -> impl Iterator<Item = Climb<'l>> {
        (self.stated.ladders.iter()).map(|&(factor, id)| Climb {
            ladder: &ladders[id as usize],
            factor,
        })
    }

    /// False on a conflict.
    pub fn propagate(&self, id: u32, ladders: &[Ladder], trail: &mut Trail) -> bool {
        let guard = trail.value(self.stated.guard);
        if guard == Some(false) {
            return true;
        }
        let height =
            |climb: Climb| climb.height(climb.last(|count| trail.is_true(climb.step(count))));
        let heights: SmallVec<[i64; 8]> = self.climbs(ladders).map(height).collect();
        let slack = self.slack - heights.iter().sum::<i64>();
        if guard.is_none() {
            if slack < 0 {
                trail.assign(!self.stated.guard, Reason::Linear(id, GUARD));
            }
            return true;
        } else if slack < 0 {
            return false;
        }
        let mut exclude = |lit: Lit, term: usize| {
            if trail.value(lit).is_none() {
                trail.assign(!lit, Reason::Linear(id, term as u32));
            }
        };
        let heavy = (self.stated.lits.iter()).take_while(|&&(weight, _)| weight > slack);
        heavy
            .enumerate()
            .for_each(|(at, &(_, lit))| exclude(lit, at));
        for (at, climb) in self.climbs(ladders).enumerate() {
            let (room, top) = (slack + heights[at], climb.ladder.steps.len());
            if climb.height(top) > room {
                let beyond = climb.last(|count| climb.height(count) <= room) + 1;
                exclude(climb.step(beyond), self.stated.lits.len() + at);
            }
        }
        true
    }

    /// Adds the false literals that made it imply a literal for a term or, without one, fail.
    pub fn explain(
        &self,
        implied: Option<(Lit, u32)>,
        ladders: &[Ladder],
        trail: &Trail,
        clause: &mut Vec<Lit>,
    ) {
        let Inequality { guard, lits, .. } = &self.stated;
        let before = implied.map_or(u32::MAX, |(lit, _)| trail.assigned[lit.variable()].position);
        let own = implied.map_or(usize::MAX, |(_, term)| term as usize);
        if own != GUARD as usize {
            clause.push(!*guard);
        }
        let mut missing = self.stated.bound + 1 - lits.get(own).map_or(0, |&(weight, _)| weight);
        let mut reached: SmallVec<[(Climb, usize); 8]> = SmallVec::new();
        for (at, climb) in self.climbs(ladders).enumerate() {
            if let Some((lit, _)) = implied.filter(|_| own == lits.len() + at) {
                let excluded =
                    (1..=climb.ladder.steps.len()).rfind(|&count| climb.step(count) == !lit);
                missing -= climb.height(excluded.expect("the literal is one of its steps"));
                continue;
            }
            let count = climb.last(|count| trail.is_true_before(climb.step(count), before));
            missing -= climb.height(count);
            reached.push((climb, count));
        }
        for &(weight, lit) in lits {
            if missing <= 0 {
                break;
            } else if trail.is_true_before(lit, before) {
                missing -= weight;
                clause.push(!lit);
            }
        }
        debug_assert!(missing <= 0, "the literals explain the bound");
        for (climb, mut count) in reached {
            // A lower step makes a more general clause.
            while count > 0
                && missing + climb.height(count) - climb.height(count - 1) <= 0
                && (count == 1 || trail.is_true_before(climb.step(count - 1), before))
            {
                missing += climb.height(count) - climb.height(count - 1);
                count -= 1;
            }
            clause.extend((count > 0).then(|| !climb.step(count)));
        }
    }
}
