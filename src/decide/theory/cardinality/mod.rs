//! Cardinality (after Kuncak and Rinard's BAPA, with the Venn regions in a decision diagram).
//!
//! The size of a set is the number of its *named* members, which the SAT solver places, plus the
//! *anonymous* ones, which are only counted, region by region. So neither `size(A,1000000)` nor a
//! large interval is written out. An anonymous member is a new atom, or an integer that no term
//! names. It will not do where a rule reads members one by one; there, one more is given a name.

mod counter;
mod counting;
mod crowding;
mod diagram;
mod flows;
mod groups;
mod intervals;
mod named;
mod newcomers;
mod probes;
mod size_facts;

pub use crowding::limit_crowding;
pub use flows::Counted;

use crate::decide::core::{Builder, Context, Finding, Lemmas};
use crate::decide::model::{Counts, Model};
use crate::decide::theory::arithmetic::System;
use crate::error::Result;
use dashu_int::IBig;

#[derive(Default)]
pub struct Cardinality {
    named: named::Named,
    half_lines: intervals::HalfLines,
    probes: probes::Probes,
    /// How often members have had to be named.
    pub namings: u32,
}

impl Cardinality {
    pub fn is_idle(context: &Context) -> bool {
        !context.strategy.counts || (context.sized.is_empty() && context.intervals.is_empty())
    }

    /// States the sizes of the relational operators in the problem.
    pub fn relate_sizes(&mut self, mut out: Builder) -> Lemmas {
        self.probes.keep_to(out.sized.len());
        size_facts::relate_sizes(&mut out);
        out.finish()
    }

    pub fn separate_restrictions(&mut self, mut out: Builder) -> Lemmas {
        self.probes.suspect_disjointness(&mut out);
        out.finish()
    }

    /// Solves the system together with the counts, for a value of each of its variables and the regions.
    pub fn check(
        &mut self,
        system: &mut System<Counted>,
        model: &Model,
        mut out: Builder,
    ) -> Result<Finding<(Vec<IBig>, Counts)>> {
        let solved = counting::count(system, &mut self.named, &self.half_lines, model, &mut out)?;
        assert!(
            solved.is_none() || out.is_unused(),
            "counts that hold leave no lemma"
        );
        Ok(solved.map_or_else(|| Finding::Lemmas(out.finish()), Finding::Holds))
    }

    /// Whether the regions fit on the number line.
    pub fn check_intervals(&mut self, model: &Model, mut out: Builder) -> Result<Lemmas> {
        intervals::check(&mut self.half_lines, &mut self.probes, model, &mut out)?;
        Ok(out.finish())
    }

    /// Whether the sized sets that lie within each other in the model have to.
    pub fn check_inclusions(&mut self, model: &Model, mut out: Builder) -> Lemmas {
        self.probes.suspect_inclusions(model, &mut out);
        out.finish()
    }

    /// Whether the model counts members that some rule would read, and it is time to name one.
    pub fn lacks_names(model: &Model, context: &Context) -> bool {
        !model.counts.lacking.is_empty()
            && (model.saturated || !context.strategy.anonymous_witnesses)
    }

    pub fn name_members(&mut self, model: &Model, mut out: Builder) -> Result<Lemmas> {
        self.namings += 1;
        newcomers::name_members(&self.named, &mut self.probes, model, &mut out)?;
        Ok(out.finish())
    }

    /// Whether the model's counts take in all its named members.
    pub fn is_exact(&self, model: &Model, context: &Context) -> bool {
        let named = |set| self.named.members(set, model, context).count();
        let is_exact = |&set| named(set) == model.members.of(set).len();
        !context.strategy.anonymous_witnesses || context.sized.iter().all(is_exact)
    }
}

#[cfg(test)]
mod tests;
