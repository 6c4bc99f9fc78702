//! Depth-first search over the splitting rules, one answer at a time.
//!
//! The deciding engine is asked three things: whether a goal with unknown sets has a solution at
//! all, before any split; whether the constraints left at the end of a branch have one; and, once
//! blind search has failed too often, whether each choice is worth making. If those failures come from
//! choices among finitely many values, the finite engine makes the choices instead.

use super::alternatives::Alternatives;
use super::residue;
use super::store::{Id, Mark, Origin, Store};
use crate::budget::Budget;
use crate::config::{Config, Engine};
use crate::decide::{self, Decision, Problem};
use crate::error::{Error, Result};
use crate::finite::{self, Memory, Witness};
use crate::logic::{Atom, Formula, Op, Sort};
use crate::statement::{Earlier, Statement};
use crate::tactics;
use crate::term::{Term, Var, VarSupply};
use std::cell::{RefCell, RefMut};

/// Failed branches after which the deciding engine prunes.
const PATIENCE: u32 = 12;
/// The least work that one attempt to prune may take.
const PRUNING_EFFORT: u64 = 100_000;
/// Judging the branches of a satisfiable goal may take this, and twice what judging the goal took.
const BRANCH_EFFORT: u64 = 1_000_000;
/// What reaching a branch and stating it to an engine is reckoned at, for each of its constraints.
const CONSTRAINT_EFFORT: u64 = 20;
const RETRY_EFFORT: u64 = 2_000_000;
/// With a set this large, splitting is tried before deciding, as it may leave only evaluation to do.
const LARGE_SET: usize = 256;
/// Two sets of so many unknowns match in too many ways to try, and splitting hides that they are sets.
const CROWD: usize = 6;

/// Blind search hands over once it has failed with this many choices open, and taken this much work for
/// one answer. Fewer choices are nested loops, as in a query on data, which it runs well.
const COMBINATORIAL: usize = 4;
const BLIND_WORK: u64 = 10_000;
/// After this much, it does so even with few failures.
const SLOW_WORK: u64 = 200_000;

pub struct Solution {
    /// One for each of the goal's variables.
    pub values: Vec<Term>,
    /// What is left to hold, sorts included.
    pub constraints: Vec<Formula>,
    /// How many of those, from the first on, are not to be chosen from.
    pub quiet: usize,
    /// Whether they are known to be satisfiable.
    pub certain: bool,
    pub witness: Witness,
    pub supply: VarSupply,
}

struct Choice {
    /// The store with the constraint still in it.
    mark: Mark,
    id: Option<Id>,
    origin: Origin,
    alternatives: Alternatives,
    /// Some alternative is known to have a solution, and none has given an answer yet.
    promising: bool,
    /// The deciding engine has had its say on this choice.
    judged: bool,
    /// The goal's variables were ground already, so one answer is all this choice can give.
    redundant: bool,
    /// The alternative that was taken last has given an answer.
    answered: bool,
    phase: Phase,
}

/// How far a branch has got with the options that apply at its end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Phase {
    Solving,
    Forced,
    Enumerated,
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
    /// The store before any split, until there is an answer.
    unsplit: Option<Mark>,
    /// Until there is an answer, if that store has a solution: the same mark, and the work that judging
    /// its branches may still take.
    pub(super) fallback: Option<(Mark, u64)>,
    /// The most choices that have been open or in sight since the last answer.
    deepest: usize,
    /// The goal has so many cases that may share solutions that its answers should come from models.
    overlapping: bool,
    /// The work of the budget when the search for this answer began, and at which to hand over.
    began: u64,
    hand_over_at: u64,
    /// With the version of the store that its encoding is of.
    memory: RefCell<(Memory, [usize; 3])>,
}

impl Search {
    pub fn new(goal: Formula, variables: u32, supply: VarSupply, config: Config) -> Search {
        let (earlier, binders) = (Earlier::default(), Vec::new());
        Search::of(
            Statement {
                earlier,
                goal,
                variables,
                binders,
                supply,
            },
            config,
        )
    }

    pub fn of(statement: Statement, config: Config) -> Search {
        let (visible, mut free) = (statement.variables, Vec::new());
        for formula in statement.formulas() {
            formula.each_var(&mut |var| free.extend((var.0 < visible).then_some(var)));
        }
        free.sort_unstable();
        free.dedup();
        let mut store = Store::new(statement.supply, config);
        store.inexact = statement
            .formulas()
            .any(|formula| formula.any_atom(&mut |atom| atom.op.is_arithmetic()))
            && statement.formulas().any(Formula::has_inexact);
        let Statement {
            earlier,
            goal,
            binders: mut scoped,
            ..
        } = statement;
        scoped.retain(|var| free.binary_search(var).is_err());
        for (formula, quiet) in [
            (Formula::And(earlier.quiet), true),
            (Formula::And(earlier.constraints), false),
            (goal, config.quiet),
        ] {
            store.post(
                formula,
                Origin {
                    quiet,
                    ..Origin::default()
                },
            );
        }
        Search {
            store,
            visible,
            free,
            scoped,
            choices: Vec::new(),
            phase: Phase::Solving,
            satisfiable: config.keep,
            started: false,
            answered: false,
            gave_up: false,
            root: None,
            failures: 0,
            prune_after: 0,
            unsplit: None,
            fallback: None,
            deepest: 0,
            overlapping: false,
            began: 0,
            hand_over_at: 0,
            memory: RefCell::new((earlier.witness.into(), [usize::MAX; 3])),
        }
    }

    /// What the finite engine remembers, without an encoding of another store than this.
    pub(super) fn memory(&self) -> RefMut<'_, Memory> {
        RefMut::map(self.memory.borrow_mut(), |(memory, version)| {
            if std::mem::replace(version, self.store.version()) != self.store.version() {
                memory.take_encoding();
            }
            memory
        })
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
            (self.unsplit, self.fallback) = (None, None);
            for choice in &mut self.choices {
                (choice.promising, choice.answered) = (false, true);
            }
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
        (self.prune_after, self.deepest, self.began) = (0, 0, budget.spent());
        self.hand_over_at = self.began + BLIND_WORK;
        let mut alive = !std::mem::replace(&mut self.started, true) && self.start(budget)?;
        loop {
            alive |= self.leave_unsplit() || self.hand_over(budget)?;
            if !alive && self.choices.is_empty() {
                return Ok(None);
            } else if !alive && !self.resume(budget)? {
                continue;
            }
            alive = self.store.propagate(budget)?;
            if !alive {
                self.failures += 1;
            } else if verdict_only && self.satisfiable {
                return Ok(Some(true));
            } else if !self.store.config.unsplit
                && let Some(id) = self.store.next_to_split()
            {
                alive = self.split(id, budget)?;
            } else {
                match self.judge(None, budget)? {
                    Some(false) => (alive, self.failures) = (false, self.failures + PATIENCE),
                    None if self.fallback.is_some() => self.charge(u64::MAX),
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
            self.store.infer(budget)?;
            if !self.store.propagate(budget)? {
                return Ok(false);
            }
        }
        self.unsplit = Some(self.store.mark());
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
        let (began, verdict) = (budget.spent(), self.judge(None, budget)?);
        let Config {
            solver_mode,
            label,
            fix_size,
            ..
        } = self.store.config;
        if verdict == Some(true) && !(solver_mode || label || fix_size) {
            self.fallback = self
                .unsplit
                .zip(Some(BRANCH_EFFORT + 2 * (budget.spent() - began)));
        }
        Ok(verdict != Some(false))
    }

    fn charge(&mut self, work: u64) {
        if let Some((_, left)) = &mut self.fallback {
            *left = left.saturating_sub(work);
        }
    }

    /// If the branches of a satisfiable goal are too hard to judge, makes it its own one answer.
    fn leave_unsplit(&mut self) -> bool {
        let Some((mark, _)) = self.fallback.take_if(|(_, left)| *left == 0) else {
            return false;
        };
        self.choices.clear();
        self.store.undo(&mark);
        self.store.config.unsplit = true;
        (self.phase, self.satisfiable, self.unsplit) = (Phase::Solving, true, None);
        true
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
            let left = self.fallback.map(|(_, left)| left);
            let (limit, began) = (
                effort.or(left).or(self.gave_up.then_some(RETRY_EFFORT)),
                budget.spent(),
            );
            let decision = match (effort, self.store.config.engine) {
                // Encoding anew at each choice would cost more than it prunes. Handing over does it once.
                (Some(_), Engine::All) => decide::decide(&self.problem(&[], &[]), limit, budget)?,
                _ => self.decide(&[], &[], limit, budget)?,
            };
            self.charge(
                budget.spent() - began + CONSTRAINT_EFFORT * self.store.stated().count() as u64,
            );
            match decision {
                Decision::Sat(_) => self.satisfiable = true,
                Decision::Unsat => return Ok(Some(false)),
                Decision::Unknown => {
                    self.gave_up |= effort.is_none() && left.is_none();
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
        let mut memory = self.memory();
        let decision = tactics::decide(&self.problem(extra, wanted), effort, &mut memory, budget)?;
        if !extra.is_empty() {
            memory.take_encoding();
        }
        Ok(decision)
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
            let decision = match self.deepest >= COMBINATORIAL
                && self.hand_over_at == self.began + BLIND_WORK
            {
                // It is about to hand over, which tells as much.
                true => decide::decide(&problem, effort, budget)?,
                false => finite::decide(&problem, effort, &mut Memory::default(), budget)?,
            };
            match decision {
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
                let cases = Alternatives::Cases {
                    next: 0,
                    end: cases.len(),
                };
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
        if self.deepest == 0 && self.unsplit.is_some() {
            (self.deepest, self.overlapping) = self.count_choices();
        }
        if self.store.config.partial
            && !self.answered
            && (self.deepest > 1 || !self.choices.is_empty())
        {
            return Err(Error::Shortsighted);
        }
        if self.choices.is_empty() && self.failures == 0 && !self.satisfiable && !self.answered {
            let formulas = self.store.stated().map(|(_, formula)| formula.clone());
            self.root = Some((formulas.collect(), self.store.sorts.clone()));
        }
        self.open_choice(Some(id), origin, alternatives, budget)?;
        Ok(true)
    }

    /// Takes the first alternative for a constraint or, without one, beside them all.
    pub(super) fn open_choice(
        &mut self,
        id: Option<Id>,
        origin: Origin,
        alternatives: Alternatives,
        budget: &Budget,
    ) -> Result<()> {
        let redundant = self.free.iter().rev().all(|&var| self.store.is_ground(var));
        self.choices.push(Choice {
            mark: self.store.mark(),
            id,
            origin,
            promising: self.satisfiable,
            judged: self.satisfiable || matches!(alternatives, Alternatives::Models(_)),
            alternatives,
            redundant,
            answered: false,
            phase: self.phase,
        });
        self.deepest = self.deepest.max(self.choices.len());
        self.take_alternative(budget)
    }

    /// How many choices the store has in sight, and whether enough are between cases that may overlap.
    fn count_choices(&self) -> (usize, bool) {
        let (mut choices, mut overlapping) = (0, 0);
        let is_equation =
            |case: &Formula| !case.any_atom(&mut |atom| atom.op != Op::Eq || !atom.positive);
        for (id, formula) in self.store.stated() {
            match formula {
                _ if self
                    .store
                    .urgency(formula, self.store.constraint(id).origin)
                    .is_none() => {}
                Formula::Or(cases) => {
                    (choices, overlapping) = (
                        choices + 1,
                        overlapping + usize::from(!cases.iter().all(is_equation)),
                    )
                }
                Formula::Atom(Atom {
                    op: Op::Eq, args, ..
                }) => {
                    choices += args
                        .iter()
                        .flat_map(Term::elements)
                        .filter(|element| !element.is_value())
                        .count();
                }
                _ => choices += 1,
            }
        }
        (
            choices,
            self.store.config.closed_only && overlapping >= COMBINATORIAL,
        )
    }

    /// If blind search is slow, replaces all its choices since the last answer by one among models.
    fn hand_over(&mut self, budget: &Budget) -> Result<bool> {
        let work = budget.spent() - self.began;
        let is_slow = self.failures >= PATIENCE || work >= SLOW_WORK;
        let is_due = match self.store.config.engine {
            Engine::All | Engine::Deciding => {
                std::mem::take(&mut self.overlapping)
                    || (is_slow
                        && self.deepest >= COMBINATORIAL
                        && budget.spent() >= self.hand_over_at)
            }
            Engine::Finite => self.deepest > 0 && budget.spent() + BLIND_WORK >= self.hand_over_at,
            Engine::Rewriting => false,
        };
        if !is_due {
            return Ok(false);
        }
        let is_blind = |choice: &&Choice| {
            !choice.answered && !matches!(choice.alternatives, Alternatives::Models(_))
        };
        let kept = self.choices.len() - self.choices.iter().rev().take_while(is_blind).count();
        let (mark, id, origin, phase, rest) = match (self.unsplit, self.choices.get(kept)) {
            (_, None) => return Ok(false),
            (Some(mark), _) if kept == 0 && self.phase == Phase::Solving => {
                (mark, None, Origin::default(), Phase::Solving, None)
            }
            (
                _,
                Some(Choice {
                    mark,
                    id,
                    origin,
                    phase,
                    alternatives,
                    ..
                }),
            ) => {
                let rest = id.and_then(|id| {
                    Some((id, alternatives.rest(&self.store.constraint(id).formula)?))
                });
                (*mark, *id, *origin, *phase, rest)
            }
        };
        let models = self.replacement(&mark, rest, work, budget)?;
        self.hand_over_at = budget.spent() + 3 * (budget.spent() - self.began);
        let Some(models) = models else {
            return Ok(false);
        };
        self.choices.truncate(kept);
        self.store.undo(&mark);
        (self.phase, self.satisfiable, self.failures, self.deepest) = (phase, false, 0, 0);
        (self.unsplit, self.root) = (None, None);
        self.open_choice(id, origin, models, budget)?;
        Ok(true)
    }

    /// Takes the next alternative of the latest choice; false if that is dropped for having no solution.
    fn resume(&mut self, budget: &Budget) -> Result<bool> {
        let Some(choice) = self.choices.last() else {
            return Ok(false);
        };
        let judged = choice.judged;
        self.store.undo(&choice.mark);
        (self.phase, self.satisfiable) = (choice.phase, false);
        if !judged && !self.survives_pruning(budget)? {
            self.choices.pop();
            return Ok(false);
        }
        let last = self.choices.len() - 1;
        self.choices[last].judged |= self.satisfiable;
        self.take_alternative(budget)?;
        Ok(true)
    }

    fn take_alternative(&mut self, budget: &Budget) -> Result<()> {
        let Some(choice) = self.choices.last_mut() else {
            return Ok(());
        };
        let split = choice.id.map(|id| &self.store.constraint(id).formula);
        let began = budget.spent();
        let (formula, certain) = choice.alternatives.take(split, budget)?;
        choice.id.into_iter().for_each(|id| self.store.remove(id));
        self.store.post(formula, choice.origin);
        let last = choice.alternatives.is_empty();
        (self.satisfiable, choice.answered) = (certain || (last && choice.promising), false);
        if last {
            self.choices.pop();
        }
        if !certain {
            self.charge(budget.spent() - began);
        }
        Ok(())
    }
}

fn has_unknown_set(atom: &Atom) -> bool {
    let unknown = |set: &Term| set.tail().is_some() && set.cardinality().is_none();
    match atom.op {
        // These split without a choice, and mostly into constraints that are plainly satisfiable.
        Op::In => false,
        Op::Eq => (atom.args.iter()).all(|set| {
            set.elements()
                .iter()
                .filter(|element| !element.is_value())
                .count()
                >= CROWD
        }),
        op if op.is_arithmetic() || op.sorts().len() == 1 && op != Op::Pfun => false,
        _ => atom.inputs().any(unknown),
    }
}
