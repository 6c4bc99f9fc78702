//! The deciding engine: is a formula satisfiable?
//!
//! Each operator is a few rules of the form "for members of these sets, this holds". A SAT solver
//! works on ground atoms of membership, equality and order. Its assignment is read as the least
//! model, only the rule instances which that model breaks are added, and the solver runs again
//! (model-based instantiation: Ge and de Moura, CAV 2009). Every clause is true of finite sets, so
//! "no assignment" is a proof, at any size; "no broken instance" is a witness, which is evaluated.
//!
//! The problem is undecidable, so several [`Strategy`]s take turns, with equal shares of work.

mod atoms;
mod constraints;
mod counting;
mod diagram;
mod encode;
mod equality;
mod expressions;
mod flows;
mod foundation;
mod graph;
mod groups;
mod guessing;
mod inflate;
mod instances;
mod intervals;
mod members;
mod named;
mod naming;
mod numbers;
mod prover;
mod refine;
mod sat;
mod size_facts;
mod smt;
mod terms;
mod universals;
mod witness;

pub use smt::export_smt;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::logic::{Formula, Sort};
use crate::term::{Term, Var, VarSupply};
use prover::{Progress, Prover, Strategy};
use std::sync::atomic::{AtomicU64, Ordering};

pub struct Problem<'a> {
    /// A conjunction.
    pub formulas: Vec<&'a Formula>,
    /// The sorts of the first variables.
    pub sorts: &'a [Sort],
    /// The variables whose values the caller needs.
    pub wanted: &'a [Var],
    pub supply: VarSupply,
}

impl<'a> Problem<'a> {
    pub fn new(formula: &'a Formula, supply: VarSupply) -> Problem<'a> {
        Problem {
            formulas: vec![formula],
            sorts: &[],
            wanted: &[],
            supply,
        }
    }
}

#[derive(Debug)]
pub enum Decision {
    /// With a value for each wanted variable.
    Sat(Vec<Term>),
    Unsat,
    Unknown,
}

impl Decision {
    pub fn values(self) -> Option<Vec<Term>> {
        match self {
            Decision::Sat(values) => Some(values),
            _ => None,
        }
    }
}

const FIRST_SHARE: u64 = 600;
/// The work of a strategy that cannot go on.
const RETIRED: u64 = u64::MAX;
/// The work after which a search that shows no sign of ending is given up, unless a distant
/// deadline allows more.
const PATIENCE: u64 = 10_000_000;

static REJECTED_WITNESSES: AtomicU64 = AtomicU64::new(0);

/// How many witnesses failed their evaluation. Each is a fault of this engine, and gave `Unknown`.
pub fn rejected_witnesses() -> u64 {
    REJECTED_WITNESSES.load(Ordering::Relaxed)
}

/// Decides the problem. With an `effort`, it gives up after that much work.
pub fn decide(problem: &Problem, effort: Option<u64>, budget: &Budget) -> Result<Decision> {
    Ok(decide_with(problem, effort, false, budget, |_| ())?.0)
}

/// Also gives what `inspect` makes of the prover that found a refutation.
fn decide_with<T>(
    problem: &Problem,
    effort: Option<u64>,
    record: bool,
    budget: &Budget,
    inspect: impl Fn(&Prover) -> T,
) -> Result<(Decision, Option<T>)> {
    let portfolio = |relaxed| Portfolio {
        problem,
        relaxed,
        record,
        budget,
    };
    let (mut decision, mut prover) = portfolio(false).run(effort)?;
    // Arithmetic is decided over integers. Where a float could take part, that refutes nothing.
    if matches!(decision, Decision::Unsat)
        && prover.saw_arithmetic
        && problem.formulas.iter().any(|formula| formula.has_inexact())
    {
        (decision, prover) = portfolio(true).run(effort)?;
        if !matches!(decision, Decision::Unsat) {
            decision = Decision::Unknown;
        }
    }
    let refuted = matches!(decision, Decision::Unsat);
    Ok((decision, refuted.then(|| inspect(&prover))))
}

struct Portfolio<'a> {
    problem: &'a Problem<'a>,
    relaxed: bool,
    record: bool,
    budget: &'a Budget<'a>,
}

impl<'a> Portfolio<'a> {
    fn start(&self, strategy: Strategy) -> Result<Box<Prover<'a>>> {
        let mut prover = Box::new(Prover::new(
            self.problem,
            strategy,
            self.relaxed,
            self.record,
            self.budget,
        ));
        prover.encode()?;
        if strategy == Strategy::Count {
            prover.relate_sizes();
        }
        Ok(prover)
    }

    /// The strategy that has had the least work goes next.
    fn run(&self, effort: Option<u64>) -> Result<(Decision, Box<Prover<'a>>)> {
        let began = self.budget.spent();
        let mut provers = vec![(0, self.start(Strategy::Prove)?)];
        loop {
            let at = (0..provers.len())
                .min_by_key(|&at| provers[at].0)
                .unwrap_or(0);
            let ((work, prover), before) = (&mut provers[at], self.budget.spent());
            let decision = match prover.run((FIRST_SHARE + *work / 4).min(PATIENCE / 16)) {
                Ok(Progress::Refuted) => Some(Decision::Unsat),
                Ok(Progress::Model) if prover.counts_exactly() => Some(prover.witness()?),
                Ok(Progress::Solution(values)) => Some(Decision::Sat(values)),
                Ok(Progress::Paused) => None,
                // It has too many regions, or counts too loosely to have a model. Another may still do.
                Ok(Progress::Model) | Err(Error::TooLarge) => {
                    *work = RETIRED;
                    None
                }
                Err(error) => return Err(error),
            };
            *work = work.saturating_add(self.budget.spent() - before);
            let spent = self.budget.spent() - began;
            let open_ended = provers[0].0 == RETIRED || provers[0].1.is_open_ended();
            let patience = || PATIENCE.max(self.budget.remaining().unwrap_or(0) / 8);
            let retired = provers.iter().all(|(work, _)| *work == RETIRED);
            let give_up = retired
                || effort.is_some_and(|limit| spent > limit)
                || (open_ended && spent > patience());
            if let Some(decision) = decision.or(give_up.then_some(Decision::Unknown)) {
                return Ok((decision, provers.swap_remove(at).1));
            }
            if provers.iter().all(|(work, _)| *work > 0) {
                let unstarted = |strategy: &Strategy| {
                    provers
                        .iter()
                        .all(|(_, prover)| prover.strategy != *strategy)
                };
                if let Some(strategy) = provers[0].1.other_strategies().find(unstarted) {
                    provers.push((0, self.start(strategy)?));
                }
            }
        }
    }
}
