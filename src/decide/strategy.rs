//! The strategies, as data: what each adds to the plain search, and when it joins in.

use super::params::{
    CROWDING_ROUND, DEEP_FRONTIER, DIAGRAM_ROOM, MANY_SPECULATIONS, SHIFTING_ROUND,
    SHIFTING_SHARES, SIDE_DIAGRAM_ROOM,
};

#[derive(Debug, PartialEq, Eq)]
pub struct Strategy {
    pub name: &'static str,
    /// Witnesses are assumed to be terms already at hand, and factors to be small.
    pub guesses: bool,
    /// How many generations beyond the oldest a round takes instances from.
    pub extra_generations: u32,
    /// A product of sums is also stated of its factors as wholes.
    pub whole_products: bool,
    /// A region whose members some rule would read is asked for one of them.
    pub probes_regions: bool,
    /// Sets that keep growing are given extreme members.
    pub extreme_members: bool,
    /// Relational operators and sums are related to sizes, and counts are checked in every round.
    pub size_facts: bool,
    /// Later witnesses are counted as anonymous, since a lemma for each number of them would never
    /// cover a chain without end.
    pub anonymous_witnesses: bool,
    /// Sizes and intervals are counted. If not, their members are the integers that the goal names,
    /// and those shifted as its quantifiers do; that finds no model.
    pub counts: bool,
    /// It gets so many shares of work.
    pub shares: u64,
    /// The most tests in one decision diagram.
    pub diagram_room: usize,
}

/// Every witness is a new unknown.
pub const PROVE: Strategy = Strategy {
    name: "prove",
    guesses: false,
    extra_generations: 0,
    whole_products: true,
    probes_regions: true,
    extreme_members: false,
    size_facts: false,
    anonymous_witnesses: false,
    counts: true,
    shares: 1,
    diagram_room: DIAGRAM_ROOM,
};

/// Closes cyclic goals with a model. It stays among few terms, so it can take one generation more.
pub const FIND: Strategy = Strategy {
    name: "find",
    guesses: true,
    extra_generations: 1,
    whole_products: false,
    probes_regions: false,
    diagram_room: SIDE_DIAGRAM_ROOM,
    ..PROVE
};

/// Ends a descent: a finite set has extreme members.
pub const INDUCT: Strategy = Strategy {
    name: "induct",
    extreme_members: true,
    diagram_room: SIDE_DIAGRAM_ROOM,
    ..PROVE
};

/// Knows how the relational operators bear on sizes, and so the pigeonhole principle.
pub const COUNT: Strategy = Strategy {
    name: "count",
    size_facts: true,
    anonymous_witnesses: true,
    diagram_room: SIDE_DIAGRAM_ROOM,
    ..PROVE
};

/// Proves what holds of sequences and ranges point by point, where counting only distracts.
pub const SHIFT: Strategy = Strategy {
    name: "shift",
    counts: false,
    shares: SHIFTING_SHARES,
    ..PROVE
};

pub const ALL: [&Strategy; 5] = [&PROVE, &FIND, &INDUCT, &COUNT, &SHIFT];

/// What a search shows of its prospects.
#[derive(Clone, Copy, Default)]
pub struct Signs {
    pub rounds: u32,
    /// The latest generation that has been instantiated.
    pub frontier: u32,
    /// Lemmas of kinds that need never run out.
    pub speculations: u32,
    /// The problem speaks of sizes or sums.
    pub measures: bool,
    /// Some relation is said to be a function.
    pub has_function: bool,
    /// It has a quantifier, and an interval whose members matter.
    pub has_indices: bool,
}

impl Signs {
    /// Whether the search may have no end.
    pub fn is_open_ended(self) -> bool {
        self.frontier >= DEEP_FRONTIER || self.speculations >= MANY_SPECULATIONS
    }

    /// The strategies that may do better than [`PROVE`] with these signs, the likeliest first.
    pub fn promising(self) -> impl Iterator<Item = &'static Strategy> {
        let deep = self.frontier >= DEEP_FRONTIER;
        let stuck = deep || self.rounds >= CROWDING_ROUND;
        [
            (&SHIFT, self.has_indices && self.rounds >= SHIFTING_ROUND),
            (&COUNT, self.measures && self.speculations > 0),
            (&FIND, self.is_open_ended()),
            (&INDUCT, deep),
            (&COUNT, stuck && (self.measures || self.has_function)),
        ]
        .into_iter()
        .filter_map(|(strategy, helps)| helps.then_some(strategy))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_strategies_wait_for_a_sign() {
        let names = |signs: Signs| signs.promising().map(|s| s.name).collect::<Vec<_>>();
        let fresh = Signs {
            measures: true,
            ..Signs::default()
        };
        assert!(names(fresh).is_empty());
        let frontier = DEEP_FRONTIER;
        assert_eq!(
            names(Signs { frontier, ..fresh }),
            ["find", "induct", "count"]
        );
    }
}
