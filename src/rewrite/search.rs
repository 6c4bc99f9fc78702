//! Depth-first search over the splitting rules, one answer at a time.
//!
//! The deciding engine is asked three things: whether a goal with unknown sets has a solution at
//! all, before any split; whether the constraints left at the end of a branch have one; and, once
//! blind search has failed too often, whether each choice is worth making.

use super::alternatives::Alternatives;
use super::residue;
use super::store::{Id, Mark, Origin, Store};
use crate::budget::Budget;
use crate::config::{Config, Engine};
use crate::decide::{self, Decision, Problem};
use crate::error::Result;
use crate::logic::{Atom, Formula, Op, Sort};
use crate::term::{Term, Var, VarSupply};

/// Failed branches after which the deciding engine prunes.
const PATIENCE: u32 = 12;
/// The least work that one attempt to prune may take.
const PRUNING_EFFORT: u64 = 100_000;
const RETRY_EFFORT: u64 = 2_000_000;
/// With a set this large, splitting is tried before deciding, as it may leave only evaluation to do.
const LARGE_SET: usize = 256;

pub struct Solution {
    /// One for each of the goal's variables.
    pub values: Vec<Term>,
    /// What is left to hold, sorts included.
    pub constraints: Vec<Formula>,
    /// Whether those are known to be satisfiable.
    pub certain: bool,
}

struct Choice {
    /// The store with the constraint still in it.
    mark: Mark,
    id: Id,
    origin: Origin,
    alternatives: Alternatives,
    /// Some alternative is known to have a solution, and none has given an answer yet.
    promising: bool,
    /// The deciding engine has had its say on this choice.
    judged: bool,
    /// The goal's variables were ground already, so one answer is all this choice can give.
    redundant: bool,
    phase: Phase,
}

/// How far a branch has got with the options that apply at its end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Phase {
    Solving,
    Determined,
    Labelled,
    Sized,
}

pub struct Search {
    pub(super) store: Store,
    /// The goal's variables are `Var(0..visible)`.
    pub(super) visible: u32,
    /// Those of them that are free in it, in order.
    free: Vec<Var>,
    scoped: Vec<Var>,
    choices: Vec<Choice>,
    pub(super) phase: Phase,
    /// The store is known to be satisfiable. Splits keep that, choices do not.
    pub(super) satisfiable: bool,
    started: bool,
    answered: bool,
    gave_up: bool,
    /// The store and its sorts at the first choice, while it may be unsatisfiable as a whole.
    root: Option<(Vec<Formula>, Vec<Sort>)>,
    failures: u32,
    /// Work spent before pruning is tried again, after an attempt that did not finish.
    prune_after: u64,
}

impl Search {
    pub fn new(formula: Formula, visible: u32, supply: VarSupply, config: Config) -> Search {
        let mut free = Vec::new();
        formula.each_var(&mut |var| free.extend((var.0 < visible).then_some(var)));
        free.sort_unstable();
        free.dedup();
        let mut store = Store::new(supply, config);
        store.inexact =
            formula.any_atom(&mut |atom| atom.op.is_arithmetic()) && formula.has_inexact();
        store.post(formula, Origin::default());
        Search {
            store,
            visible,
            free,
            scoped: Vec::new(),
            choices: Vec::new(),
            phase: Phase::Solving,
            satisfiable: config.keep,
            started: false,
            answered: false,
            gave_up: false,
            root: None,
            failures: 0,
            prune_after: 0,
        }
    }

    /// Tells which of the goal's variables a quantifier binds somewhere.
    pub fn with_binders(mut self, mut binders: Vec<Var>) -> Search {
        binders.retain(|var| self.free.binary_search(var).is_err());
        self.scoped = binders;
        self
    }

    /// Whether a variable of the goal belongs to a quantifier, and so is no part of an answer.
    pub(super) fn is_scoped(&self, var: Var) -> bool {
        self.scoped.contains(&var)
    }

    pub fn config(&self) -> Config {
        self.store.config
    }

    /// Whether there can be no answer after the last one given.
    pub fn is_exhausted(&self) -> bool {
        self.started && self.choices.is_empty()
    }

    pub fn next(&mut self, budget: &Budget) -> Result<Option<Solution>> {
        while let Some(certain) = self.advance(false, budget)? {
            let Some(solution) = self.conclude(certain, budget)? else {
                continue;
            };
            (self.failures, self.answered, self.root) = (0, true, None);
            self.choices
                .iter_mut()
                .rev()
                .for_each(|choice| choice.promising = false);
            while solution.certain && self.choices.last().is_some_and(|choice| choice.redundant) {
                self.choices.pop();
            }
            return Ok(Some(solution));
        }
        Ok(None)
    }

    /// Whether there is a solution, found with as little rewriting as will do; `None` if unknown.
    pub fn verdict(&mut self, budget: &Budget) -> Result<Option<bool>> {
        Ok(match self.advance(true, budget)? {
            Some(certain) => certain.then_some(true),
            None => Some(false),
        })
    }

    /// Moves to the next store with no split left that is not refuted, and tells if it is satisfiable.
    pub(super) fn advance(&mut self, verdict_only: bool, budget: &Budget) -> Result<Option<bool>> {
        self.prune_after = 0;
        let mut alive = !std::mem::replace(&mut self.started, true) && self.start(budget)?;
        loop {
            if !alive && !self.resume(budget)? {
                return Ok(None);
            }
            alive = self.store.propagate(budget)?;
            if !alive {
                self.failures += 1;
            } else if verdict_only && self.satisfiable {
                return Ok(Some(true));
            } else if let Some(id) = self.store.next_to_split() {
                alive = self.split(id, budget)?;
            } else {
                match self.judge(None, budget)? {
                    Some(false) => (alive, self.failures) = (false, self.failures + PATIENCE),
                    _ if !verdict_only && self.next_phase(budget)? => {}
                    verdict => return Ok(Some(verdict.is_some())),
                }
            }
        }
    }

    fn start(&mut self, budget: &Budget) -> Result<bool> {
        if !self.store.propagate(budget)? {
            return Ok(false);
        }
        if !self.store.config.noirules {
            self.store.infer(budget);
            if !self.store.propagate(budget)? {
                return Ok(false);
            }
        }
        let any_atom = |test: fn(&Atom) -> bool| {
            (self.store.stated()).any(|(_, formula)| formula.any_atom(&mut |atom| test(atom)))
        };
        let large = |atom: &Atom| atom.args.iter().any(|set| set.elements().len() > LARGE_SET);
        let quantifies = self
            .store
            .stated()
            .any(|(_, formula)| matches!(formula, Formula::Forall(_)));
        if !(quantifies || any_atom(has_unknown_set)) || any_atom(large) {
            return Ok(true);
        }
        Ok(self.judge(None, budget)? != Some(false))
    }

    /// Whether the store is satisfiable, if that can be found within `effort`.
    fn judge(&mut self, effort: Option<u64>, budget: &Budget) -> Result<Option<bool>> {
        if !self.satisfiable {
            let sort = |var| self.store.sort(var);
            let plain = |(_, formula)| residue::is_plainly_satisfiable(formula, &sort);
            self.satisfiable = self.store.stated().all(plain);
        }
        if !self.satisfiable {
            // A branch of what could not be decided in full time seldom can be, so it gets less.
            let limit = effort.or(self.gave_up.then_some(RETRY_EFFORT));
            match self.decide(&[], &[], limit, budget)? {
                Decision::Sat(_) => self.satisfiable = true,
                Decision::Unsat => return Ok(Some(false)),
                Decision::Unknown => {
                    self.gave_up |= effort.is_none();
                    return Ok(None);
                }
            }
        }
        Ok(Some(true))
    }

    /// Decides the store together with `extra`, and gives values to `wanted`.
    pub(super) fn decide(
        &self,
        extra: &[Formula],
        wanted: &[Var],
        effort: Option<u64>,
        budget: &Budget,
    ) -> Result<Decision> {
        if self.store.config.engine == Engine::Rewriting {
            return Ok(Decision::Unknown);
        }
        decide::decide(&self.problem(extra, wanted), effort, budget)
    }

    pub(super) fn problem<'a>(&'a self, extra: &'a [Formula], wanted: &'a [Var]) -> Problem<'a> {
        let stated = self.store.stated().map(|(_, formula)| formula);
        Problem {
            formulas: stated.chain(extra).collect(),
            sorts: &self.store.sorts,
            wanted,
            supply: self.store.supply,
        }
    }

    /// False if blind search has failed often and the deciding engine refutes the store.
    fn survives_pruning(&mut self, budget: &Budget) -> Result<bool> {
        if self.failures < PATIENCE || budget.spent() < self.prune_after {
            return Ok(true);
        }
        let effort = Some(PRUNING_EFFORT.max(budget.spent() / 2));
        if let Some((formulas, sorts)) = &self.root
            && self.store.config.engine != Engine::Rewriting
        {
            let problem = Problem {
                formulas: formulas.iter().collect(),
                sorts,
                wanted: &[],
                supply: self.store.supply,
            };
            match decide::decide(&problem, effort, budget)? {
                Decision::Sat(_) => self.root = None,
                Decision::Unknown => {}
                Decision::Unsat => {
                    self.choices.clear();
                    return Ok(false);
                }
            }
        }
        let verdict = self.judge(effort, budget)?;
        if verdict.is_none() {
            self.prune_after = 2 * budget.spent();
        }
        Ok(verdict != Some(false))
    }

    fn split(&mut self, id: Id, budget: &Budget) -> Result<bool> {
        let constraint = self.store.constraint(id);
        let (formula, mut origin) = (constraint.formula.clone(), constraint.origin);
        let rewrite = match &formula {
            Formula::Or(cases) => {
                let cases = Alternatives::Cases(cases.clone().into_iter());
                return self.choose(id, origin, cases, budget);
            }
            Formula::Atom(Atom {
                op: Op::In, args, ..
            }) if args[1].is_value() => {
                return self.choose(
                    id,
                    origin,
                    Alternatives::members(&args[0], &args[1], &self.store),
                    budget,
                );
            }
            Formula::Atom(Atom {
                op: Op::Label,
                args,
                ..
            }) => Some(("labeling", self.label(&args[0], budget)?)),
            Formula::Atom(atom) => {
                let open = |arg: &Term| arg.tail().is_some();
                let may_recur = atom.op != Op::In && atom.inputs().any(open);
                // These use up a ground argument, so they end by themselves.
                let placing = matches!(atom.op, Op::Eq | Op::Subset | Op::Size | Op::Sum)
                    && atom.args.iter().any(Term::is_value);
                origin.depth = origin.depth.saturating_add((may_recur && !placing).into());
                self.store.split(atom)
            }
            Formula::Collect(collect) => self.collect(collect, budget)?,
            _ => None,
        };
        if let Some((rule, result)) = rewrite {
            if self.store.config.trace_rules {
                self.store.trace(rule, &formula, &result, budget);
            }
            self.store.remove(id);
            self.store.post(result, origin);
        }
        Ok(true)
    }

    fn choose(
        &mut self,
        id: Id,
        origin: Origin,
        alternatives: Alternatives,
        budget: &Budget,
    ) -> Result<bool> {
        if !self.survives_pruning(budget)? {
            return Ok(false);
        }
        if self.choices.is_empty() && self.failures == 0 && !self.satisfiable && !self.answered {
            let formulas = self.store.stated().map(|(_, formula)| formula.clone());
            self.root = Some((formulas.collect(), self.store.sorts.clone()));
        }
        let redundant = self.free.iter().rev().all(|&var| self.store.is_ground(var));
        self.choices.push(Choice {
            mark: self.store.mark(),
            id,
            origin,
            alternatives,
            promising: self.satisfiable,
            judged: self.satisfiable,
            redundant,
            phase: self.phase,
        });
        self.take_alternative();
        Ok(true)
    }

    /// Returns to the latest choice that may still have a solution; false if there is none.
    fn resume(&mut self, budget: &Budget) -> Result<bool> {
        while let Some(choice) = self.choices.last() {
            let judged = choice.judged;
            self.store.undo(&choice.mark);
            (self.phase, self.satisfiable) = (choice.phase, false);
            if judged || self.survives_pruning(budget)? {
                let last = self.choices.len() - 1;
                self.choices[last].judged |= self.satisfiable;
                self.take_alternative();
                return Ok(true);
            }
            self.choices.pop();
        }
        Ok(false)
    }

    fn take_alternative(&mut self) {
        let Some(choice) = self.choices.last_mut() else {
            return;
        };
        self.store.remove(choice.id);
        self.store.post(choice.alternatives.take(), choice.origin);
        let last = choice.alternatives.is_empty();
        self.satisfiable = last && choice.promising;
        if last {
            self.choices.pop();
        }
    }
}

fn has_unknown_set(atom: &Atom) -> bool {
    let unknown = |set: &Term| set.tail().is_some() && set.cardinality().is_none();
    match atom.op {
        // These split without a choice, and mostly into constraints that are plainly satisfiable.
        Op::In | Op::Eq => false,
        op if op.is_arithmetic() || op.sorts().len() == 1 && op != Op::Pfun => false,
        _ => atom.inputs().any(unknown),
    }
}
