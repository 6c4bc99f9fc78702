//! Where the clauses of a formula go: to the solver, or into one literal that is true when they are.

use crate::finite::sat::Lit;
use smallvec::SmallVec;

#[derive(Clone, Default)]
pub struct Sink {
    /// Added to each clause.
    pub(super) unless: SmallVec<[Lit; 6]>,
    /// A literal for each clause so far, if they are not to be stated.
    pub(super) gathered: Option<SmallVec<[Lit; 6]>>,
    /// The clauses under the present conditions cannot hold, so there is no need for more.
    pub(super) failed: bool,
}

impl Sink {
    pub fn gathering() -> Sink {
        Sink {
            gathered: Some(SmallVec::new()),
            ..Sink::default()
        }
    }

    /// Whether what is stated here holds in every model.
    pub fn is_unconditional(&self) -> bool {
        self.unless.is_empty() && self.gathered.is_none()
    }

    pub fn has_failed(&self) -> bool {
        self.failed
    }

    /// What `state` states has to hold only if no literal of `unless` does.
    pub fn unless<E>(
        &mut self,
        unless: &[Lit],
        state: impl FnOnce(&mut Sink) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.failed || unless.contains(&Lit::TRUE) {
            return Ok(());
        }
        let outer = self.unless.len();
        self.unless
            .extend(unless.iter().copied().filter(|&lit| lit != Lit::FALSE));
        let result = state(self);
        self.failed &= self.unless.len() == outer;
        self.unless.truncate(outer);
        result
    }
}
