//! Clauses of three or more literals, side by side in one vector.

use super::lit::Lit;

pub type ClauseId = u32;

/// A clause starts with its length, its glue, and when it was last used.
const HEADER: usize = 3;

/// The glue of a clause that is part of the problem.
pub const STATED: u32 = 0;

#[derive(Default)]
pub struct Clauses(Vec<Lit>);

impl Clauses {
    /// `glue` is the number of levels among the literals of a learnt clause.
    pub fn add(&mut self, lits: &[Lit], glue: u32, now: u32) -> ClauseId {
        let id = self.0.len() as ClauseId;
        self.0.extend([lits.len() as u32, glue, now].map(Lit));
        self.0.extend_from_slice(lits);
        id
    }

    #[inline]
    fn span(&self, id: ClauseId) -> std::ops::Range<usize> {
        let start = id as usize + HEADER;
        start..start + self.0[id as usize].index()
    }

    #[inline]
    pub fn lits(&self, id: ClauseId) -> &[Lit] {
        &self.0[self.span(id)]
    }

    #[inline]
    pub fn lits_mut(&mut self, id: ClauseId) -> &mut [Lit] {
        let span = self.span(id);
        &mut self.0[span]
    }

    pub fn glue(&self, id: ClauseId) -> u32 {
        self.0[id as usize + 1].0
    }

    pub fn last_use(&self, id: ClauseId) -> u32 {
        self.0[id as usize + 2].0
    }

    pub fn note_use(&mut self, id: ClauseId, now: u32) {
        self.0[id as usize + 2] = Lit(now);
    }

    pub fn ids(&self) -> impl Iterator<Item = ClauseId> {
        let within = |id: usize| (id < self.0.len()).then_some(id as ClauseId);
        std::iter::successors(within(0), move |&id| within(self.span(id).end))
    }
}
