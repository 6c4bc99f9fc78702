//! The check of a witness. It shares no reasoning with the search that found it.

use super::inflate;
use super::writer::Writer;
use crate::decide::core::{Context, Node};
use crate::decide::encode::Encoder;
use crate::decide::model::Model;
use crate::decide::params::{COPIES, MAX_EVALUATED, MAX_WRITTEN};
use crate::decide::problem::{Decision, Problem};
use crate::error::{Error, Result};
use crate::logic::Formula;
use crate::logic::eval::{Evaluator, Hints, Truth};
use crate::term::{SMALL_SET, Term, Var};
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicU64, Ordering};

static REJECTED: AtomicU64 = AtomicU64::new(0);
static UNCONFIRMED: AtomicU64 = AtomicU64::new(0);

/// How many witnesses evaluation found false. Each is a fault of an engine, and gave `Unknown`.
pub fn rejected_witnesses() -> u64 {
    REJECTED.load(Ordering::Relaxed)
}

pub fn count_rejected_witness() {
    REJECTED.fetch_add(1, Ordering::Relaxed);
}

/// How many witnesses evaluation found neither true nor false. Each gave `Unknown`.
pub fn unconfirmed_witnesses() -> u64 {
    UNCONFIRMED.load(Ordering::Relaxed)
}

pub struct Witness<'w> {
    pub problem: &'w Problem<'w>,
    pub context: &'w Context<'w>,
    pub encoder: &'w Encoder<'w>,
    pub model: &'w Model,
}

impl Witness<'_> {
    /// The decision that a model justifies in which no theory finds fault.
    pub fn confirmed(&self) -> Result<Decision> {
        let (encoder, model, graph) = (self.encoder, self.model, &self.context.graph);
        assert!(model.saturated);
        if encoder.relaxed || encoder.opaque.iter().any(|&guard| model.is_true(guard)) {
            return Ok(Decision::Unknown);
        }
        let mut writer = Writer::new(self.context, model);
        let wanted = (self.problem.wanted.iter()).map(|&var| writer.value(encoder.node(var)));
        let wanted = wanted.collect::<Result<Vec<_>>>()?;
        writer.room = MAX_EVALUATED;
        let counted = model.counts.anonymous_members() > MAX_EVALUATED.into();
        // The model need not show all of a set that an operator defines. Evaluation finds it.
        let is_shown = |node| graph.set_op(node).is_none() || graph[node].enumerated;
        let truth = match self.values(&mut writer, is_shown) {
            Ok(values) => {
                let room = if counted { SMALL_SET } else { MAX_WRITTEN };
                let mut hints = ModelHints::new(self, writer);
                self.evaluate(&mut Evaluator::new(
                    values,
                    &mut hints,
                    room,
                    self.context.budget,
                ))?
            }
            Err(Error::TooLarge) => Truth::Unwritten,
            Err(Error::TooDeep) => Truth::Unknown,
            Err(error) => return Err(error),
        };
        let tally = match truth {
            Truth::True => return Ok(Decision::Sat(wanted)),
            Truth::Unwritten if counted => return Ok(Decision::Sat(wanted)),
            Truth::Unwritten | Truth::Unknown => &UNCONFIRMED,
            Truth::False => &REJECTED,
        };
        tally.fetch_add(1, Ordering::Relaxed);
        Ok(Decision::Unknown)
    }

    /// The wanted values of a solution in which the regions that some rule reads are filled with copies.
    pub fn inflated(&self) -> Result<Option<Vec<Term>>> {
        let total: IBig = self
            .model
            .counts
            .read
            .iter()
            .map(|region| &region.count)
            .sum();
        if self.encoder.relaxed
            || !usize::try_from(total).is_ok_and(|total| COPIES.contains(&total))
        {
            return Ok(None);
        }
        // Copying only the key of a pair keeps its value, which may be all that is allowed.
        for keys_only in [false, true] {
            match self.with_copies(keys_only) {
                Ok(None) | Err(Error::TooLarge | Error::TooDeep) => {}
                other => return other,
            }
        }
        Ok(None)
    }

    fn with_copies(&self, keys_only: bool) -> Result<Option<Vec<Term>>> {
        let mut writer = Writer::new(self.context, self.model);
        // Whatever an operator defines is left to evaluation.
        let mut values = self.values(&mut writer, |node| self.context.graph.is_free(node))?;
        if !inflate::fill(&mut values, keys_only, &mut writer)? {
            return Ok(None);
        }
        let (mut hints, room) = (ModelHints::new(self, writer), *COPIES.end());
        let mut evaluator = Evaluator::new(values, &mut hints, room, self.context.budget);
        if self.evaluate(&mut evaluator)? != Truth::True {
            return Ok(None);
        }
        (self.problem.wanted.iter())
            .map(|&var| evaluator.value(var))
            .collect()
    }

    /// By variable: the values of the free ones whose nodes pass the test.
    fn values(
        &self,
        writer: &mut Writer,
        test: impl Fn(Node) -> bool,
    ) -> Result<Vec<Option<Term>>> {
        let mut values = vec![None; self.problem.supply.0 as usize];
        for &var in &self.encoder.free {
            let node = self.encoder.node(var);
            if test(node) {
                values[var.index()] = Some(writer.value(node)?);
            }
        }
        Ok(values)
    }

    fn evaluate(&self, evaluator: &mut Evaluator) -> Result<Truth> {
        let sorts = (self.encoder.free.iter()).filter_map(|&var| self.problem.sort(var).of(var));
        let sorts: Vec<Formula> = sorts.collect();
        evaluator.satisfy(self.problem.formulas.iter().copied().chain(&sorts))
    }
}

/// What the model has for the variables of existentials, and for members.
struct ModelHints<'w> {
    witness: &'w Witness<'w>,
    writer: Writer<'w>,
    /// The classes that have stood for each variable, once a hint is needed.
    locals: Option<FxHashMap<Var, Vec<Node>>>,
}

impl<'w> ModelHints<'w> {
    fn new(witness: &'w Witness<'w>, writer: Writer<'w>) -> Self {
        ModelHints {
            witness,
            writer,
            locals: None,
        }
    }
}

impl Hints for ModelHints<'_> {
    fn values(&mut self, var: Var) -> Result<Vec<Term>> {
        let Witness { encoder, model, .. } = self.witness;
        let locals = self.locals.get_or_insert_with(|| {
            let mut locals: FxHashMap<Var, Vec<Node>> = FxHashMap::default();
            for &(var, node) in &encoder.locals {
                locals
                    .entry(var)
                    .or_default()
                    .push(model.classes.root(node));
            }
            for roots in locals.values_mut() {
                roots.sort_unstable();
                roots.dedup();
            }
            locals
        });
        let roots = locals.get(&var).into_iter().flatten();
        roots.map(|&root| self.writer.value(root)).collect()
    }

    fn members(&mut self) -> Result<Vec<Term>> {
        let Witness { context, model, .. } = self.witness;
        let elements = model
            .classes
            .nodes()
            .filter(|&node| context.graph[node].element);
        let values = elements.map(|node| self.writer.value(node));
        values
            .filter(|value| !matches!(value, Err(Error::TooLarge)))
            .collect()
    }
}
