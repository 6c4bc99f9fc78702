//! One search, and its loop. Each round takes an assignment from the SAT solver and shows it to the
//! theories in turn, cheapest first. Their lemmas go back to the solver here, and nowhere else.

use super::core::{Builder, Claim, Context, Finding, Lemmas, Origin, Outcome, Solver};
use super::encode::{Encoder, measures};
use super::model::{Counts, Model};
use super::params::{CROWDING_ROUND, EARLY_PRODUCTS, FAIR_ROUNDS};
use super::problem::{Decision, Problem};
use super::strategy::{Signs, Strategy};
use super::theory::arithmetic::{self, Products, Sums, System};
use super::theory::cardinality::{Cardinality, limit_crowding};
use super::theory::extensionality::Extensionality;
use super::theory::guessing::Guesses;
use super::theory::instances::{Broken, Instances, close_transitive_relations};
use super::theory::shifts::Shifts;
use super::theory::{equality, extremes, foundation};
use super::witness::{Witness, audit};
use crate::budget::Budget;
use crate::error::Result;
use crate::term::Term;

/// What every strategy works on.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub problem: &'a Problem<'a>,
    /// Arithmetic on what may not be an integer is left out.
    pub relaxed: bool,
    pub logged: bool,
    pub budget: &'a Budget<'a>,
}

pub enum Progress {
    Refuted,
    /// No theory finds fault with the model.
    Model,
    /// A solution found beside the model, with the wanted values.
    Solution(Vec<Term>),
    Paused,
    /// It counts too loosely to have a model, and has no lemma left. Another strategy may still do.
    Exhausted,
}

#[derive(Default)]
struct Theories {
    instances: Instances,
    extensionality: Extensionality,
    products: Products,
    sums: Sums,
    cardinality: Cardinality,
    shifts: Shifts,
    guesses: Option<Guesses>,
}

pub struct Search<'a> {
    problem: &'a Problem<'a>,
    pub context: Context<'a>,
    pub encoder: Encoder<'a>,
    solver: Solver<'a>,
    model: Model,
    theories: Theories,
    rounds: u32,
    /// The latest generation that has been instantiated.
    frontier: u32,
}

/// A builder for what a theory makes in passing, which is no older than the latest instances.
fn lend<'b, 'a>(context: &'b mut Context<'a>, frontier: u32) -> Builder<'b, 'a> {
    Builder::new(context, Origin::generation(frontier + 1))
}

impl<'a> Search<'a> {
    pub fn start(task: Task<'a>, strategy: &'static Strategy) -> Result<Box<Self>> {
        let mut search = Box::new(Search {
            problem: task.problem,
            context: Context::new(strategy, measures(task.problem), task.budget),
            encoder: Encoder::new(task.relaxed),
            solver: Solver::new(task.budget),
            model: Model::default(),
            theories: Theories::default(),
            rounds: 0,
            frontier: 0,
        });
        search.theories.guesses = strategy.guesses.then(Guesses::default);
        if task.logged {
            search.context.start_log();
        }
        let out = Builder::new(&mut search.context, Origin::GOAL);
        let goal = search.encoder.problem(task.problem, out)?;
        search.learn(goal);
        if strategy.size_facts {
            let out = Builder::new(&mut search.context, Origin::GOAL);
            let facts = search.theories.cardinality.relate_sizes(out);
            search.learn(facts);
        }
        if strategy.extreme_members {
            let closures =
                close_transitive_relations(Builder::new(&mut search.context, Origin::GOAL));
            search.learn(closures);
        }
        Ok(search)
    }

    fn speculations(&self) -> u32 {
        let theories = &self.theories;
        theories.products.refinements + theories.sums.refinements + theories.cardinality.namings
    }

    pub fn signs(&self) -> Signs {
        let mut claims = self.context.universals.iter().map(|each| &each.claim);
        Signs {
            rounds: self.rounds,
            frontier: self.frontier,
            speculations: self.speculations(),
            measures: self.context.measures,
            has_indices: !self.context.intervals.is_empty()
                && claims
                    .clone()
                    .any(|claim| matches!(claim, Claim::Formula(..))),
            has_function: claims.any(|claim| matches!(claim, Claim::Functional(_))),
        }
    }

    /// Runs rounds for about `share` units of work.
    pub fn run(&mut self, share: u64) -> Result<Progress> {
        let budget = self.context.budget;
        let pause_at = budget.spent() + share;
        while budget.spent() <= pause_at {
            self.prepare()?;
            let guesses = self.theories.guesses.as_ref();
            let assumptions = guesses.map(Guesses::assumptions).unwrap_or_default();
            match self.solver.solve(&assumptions, pause_at)? {
                Outcome::Paused => break,
                Outcome::Refuted if self.retract_guess() => {}
                Outcome::Refuted => return Ok(Progress::Refuted),
                Outcome::Assigned => {
                    if let Some(progress) = self.round()? {
                        return Ok(progress);
                    }
                }
            }
        }
        Ok(Progress::Paused)
    }

    /// Gives lemmas to the solver, and tells whether there were any.
    fn learn(&mut self, lemmas: Lemmas) -> bool {
        self.solver.add(self.context.roles(), &lemmas);
        !lemmas.is_empty()
    }

    /// Has a theory check the model, and tells whether it found fault.
    fn ask(
        &mut self,
        check: impl FnOnce(&mut Theories, &mut Model, Builder<'_, 'a>) -> Result<Lemmas>,
    ) -> Result<bool> {
        let out = lend(&mut self.context, self.frontier);
        let lemmas = check(&mut self.theories, &mut self.model, out)?;
        Ok(self.learn(lemmas))
    }

    /// Adds what needs no model.
    fn prepare(&mut self) -> Result<()> {
        let frontier = self.frontier;
        if self.context.strategy.size_facts {
            self.ask(|theories, _, out| Ok(theories.sums.relate(out)))?;
            self.ask(|theories, _, out| Ok(theories.cardinality.separate_restrictions(out)))?;
        }
        if !self.encoder.indexed.is_empty() {
            let indexed = std::mem::take(&mut self.encoder.indexed);
            self.ask(|theories, _, out| Ok(theories.shifts.measure(indexed, out)))?;
        }
        self.ask(|theories, _, out| theories.instances.catch_up(frontier, out))?;
        if let Some(guesses) = &mut self.theories.guesses {
            let lemmas = guesses.state(lend(&mut self.context, frontier));
            self.learn(lemmas);
        }
        Ok(())
    }

    /// Lets go of an assumption that the refutation needed; false if it needed none.
    fn retract_guess(&mut self) -> bool {
        let Some(guesses) = &mut self.theories.guesses else {
            return false;
        };
        let mut out = lend(&mut self.context, self.frontier);
        guesses.retract(|assumption| self.solver.needed(assumption), &mut out)
    }

    /// Checks the assignment. `None` if that gave lemmas.
    fn round(&mut self) -> Result<Option<Progress>> {
        self.rounds += 1;
        self.solver.read(&mut self.model.assignment);
        let Context {
            graph,
            memberships,
            universals,
            budget,
            ..
        } = &self.context;
        budget.spend(graph.count() + memberships.len() + universals.len() / 2)?;
        let progress = self.consult()?;
        if self.rounds == CROWDING_ROUND && progress.is_none() && !self.signs().is_open_ended() {
            self.prepare()?;
            self.ask(|_, _, out| limit_crowding(out))?;
        }
        Ok(progress)
    }

    fn consult(&mut self) -> Result<Option<Progress>> {
        if self.ask(|_, model, out| equality::check_classes(model, out))? {
            return Ok(None);
        }
        let split = self.ask(|_, model, out| Ok(equality::check_members(model, out)))?;
        let out = lend(&mut self.context, self.frontier);
        let (broken, lemmas) = self.theories.instances.check(&self.model, out)?;
        let repaired = self.learn(lemmas) || split;
        self.model.saturated = !repaired && broken.oldest().is_none();

        // A later generation waits for a model in which no theory finds fault.
        let hesitates = !self.context.strategy.guesses && broken.oldest() > Some(self.frontier);
        if hesitates && repaired {
            return Ok(None);
        }
        let thorough = hesitates || self.model.saturated || self.rounds.is_multiple_of(FAIR_ROUNDS);
        let numeric = !self.context.bounds.is_empty() && self.frontier > 0 && !repaired;
        // Instances for an assignment that is refuted already would be wasted, and may never end.
        if (thorough && self.ask(|_, model, out| foundation::check(model, out))?)
            || ((thorough || numeric || self.context.strategy.size_facts)
                && self.check_numbers()?)
        {
            return Ok(None);
        }

        let speculations = self.speculations();
        let mut refined = thorough && self.refine()?;
        if hesitates && refined && self.speculations() == speculations {
            return Ok(None);
        }
        if thorough && !refined && Cardinality::lacks_names(&self.model, &self.context) {
            // Inflating is dear, so it is tried ever more rarely.
            if self.model.saturated
                && (self.theories.cardinality.namings + 1).is_power_of_two()
                && let Some(values) = self.witness().inflated()?
            {
                return Ok(Some(Progress::Solution(values)));
            }
            refined =
                self.ask(|theories, model, out| theories.cardinality.name_members(model, out))?;
        }
        let counts = self.context.strategy.counts;
        if !counts && (self.model.saturated || broken.oldest() > Some(self.frontier)) {
            let (shifts, out) = (
                &mut self.theories.shifts,
                lend(&mut self.context, self.frontier),
            );
            let lemmas = shifts.name(&self.encoder.shifts, broken.oldest(), &self.model, out);
            refined |= self.learn(lemmas);
        }
        self.instantiate(broken)?;
        if refined || !self.model.saturated {
            return Ok(None);
        }
        if !counts || !(self.theories.cardinality).is_exact(&self.model, &self.context) {
            return Ok(Some(Progress::Exhausted));
        } else if self.context.audits() {
            audit(&self.model, &self.context);
        }
        Ok(Some(Progress::Model))
    }

    /// Fills in the model's integers and counts; true if that gave lemmas instead.
    fn check_numbers(&mut self) -> Result<bool> {
        let mut system = System::asserted(&self.model, &self.context);
        // Arithmetic alone goes first: it is cheaper than counting, and its lemmas are shorter.
        let out = lend(&mut self.context, self.frontier);
        let finding = match arithmetic::check(&system, &self.model, out)? {
            Finding::Lemmas(lemmas) => Finding::Lemmas(lemmas),
            Finding::Holds(values) if Cardinality::is_idle(&self.context) => {
                Finding::Holds((values, Counts::default()))
            }
            Finding::Holds(values) => {
                // The products of sizes may settle it, and counting may go on for long before they are seen.
                if self.context.strategy.size_facts
                    && self.theories.products.refinements < EARLY_PRODUCTS
                {
                    self.model.integers =
                        arithmetic::integers(&system, &values, &self.model, &self.context.graph);
                    if self.ask(|theories, model, out| theories.products.check(model, None, out))? {
                        return Ok(true);
                    }
                }
                let out = lend(&mut self.context, self.frontier);
                (self.theories.cardinality).check(&mut system, &self.model, out)?
            }
        };
        match finding {
            Finding::Lemmas(lemmas) => {
                self.learn(lemmas);
                Ok(true)
            }
            Finding::Holds((values, counts)) => {
                let graph = &self.context.graph;
                self.model.integers = arithmetic::integers(&system, &values, &self.model, graph);
                self.model.counts = counts;
                Ok(false)
            }
        }
    }

    /// The checks that need the integers and the counts, up to the first that finds fault.
    fn refine(&mut self) -> Result<bool> {
        if self.ask(|theories, model, out| theories.extensionality.check(model, out))? {
            self.frontier = self.frontier.max(self.theories.extensionality.reached);
            return Ok(true);
        }
        let products = self.ask(|theories, model, out| {
            (theories.products).check(model, theories.guesses.as_mut(), out)
        })?;
        let sums = self.ask(|theories, model, out| Ok(theories.sums.check(model, out)))?;
        Ok(products
            || sums
            || (self.context.strategy.counts
                && self.ask(|theories, model, out| {
                    theories.cardinality.check_intervals(model, out)
                })?)
            || (self.context.strategy.size_facts
                && self.ask(|theories, model, out| {
                    Ok(theories.cardinality.check_inclusions(model, out))
                })?))
    }

    fn instantiate(&mut self, broken: Broken) -> Result<()> {
        let Some(oldest) = broken.oldest() else {
            return Ok(());
        };
        if oldest > self.frontier {
            self.frontier = oldest;
            if self.context.strategy.extreme_members {
                let out = Builder::new(&mut self.context, Origin::GOAL);
                let lemmas = extremes::introduce(&self.model, oldest, out);
                self.learn(lemmas);
            }
        }
        let Theories {
            instances, guesses, ..
        } = &mut self.theories;
        let (encoder, out) = (&mut self.encoder, lend(&mut self.context, self.frontier));
        let lemmas = instances.instantiate(broken, &self.model, encoder, guesses.as_mut(), out)?;
        self.learn(lemmas);
        Ok(())
    }

    /// What the search comes to after [`Progress::Model`].
    pub fn conclude(&self) -> Result<Decision> {
        match self.theories.products.abandoned {
            true => Ok(Decision::Unknown),
            false => self.witness().confirmed(),
        }
    }

    fn witness(&self) -> Witness<'_> {
        Witness {
            problem: self.problem,
            context: &self.context,
            encoder: &self.encoder,
            model: &self.model,
        }
    }
}
