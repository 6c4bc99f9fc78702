//! Why a bound holds: an assumption, or two earlier reasons together.

use rustc_hash::FxHashSet;

/// An index into [`Reasons`]. The first ones stand for the input constraints.
pub type Reason = usize;

/// A stack of reasons; each is an assumption (`None`) or joins two below it.
pub struct Reasons(Vec<Option<[Reason; 2]>>);

impl Reasons {
    pub fn new(inputs: usize) -> Self {
        Self(vec![None; inputs])
    }

    pub fn assume(&mut self) -> Reason {
        self.0.push(None);
        self.0.len() - 1
    }

    pub fn join(&mut self, a: Reason, b: Reason) -> Reason {
        if a == b {
            return a;
        }
        self.0.push(Some([a, b]));
        self.0.len() - 1
    }

    pub fn forget_after(&mut self, reason: Reason) {
        self.0.truncate(reason + 1);
    }

    /// The assumptions on which the given reasons rest.
    pub fn assumptions(&self, mut pending: Vec<Reason>) -> Vec<Reason> {
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        while let Some(reason) = pending.pop() {
            if seen.insert(reason) {
                match self.0[reason] {
                    Some(parts) => pending.extend(parts),
                    None => found.push(reason),
                }
            }
        }
        found
    }
}

/// Drops a refuted assumption from a conflict, and tells whether the conflict had used it.
pub fn discharge(conflict: &mut Vec<Reason>, assumption: Reason) -> bool {
    conflict.sort_unstable();
    conflict.dedup();
    conflict
        .binary_search(&assumption)
        .map(|place| conflict.remove(place))
        .is_ok()
}
