//! Labelling, best answers first. Each cost in turn is made as small as it can be and then fixed.
//! When the answers with those costs run out, the last cost moves on to its next value.

use super::circuit::Sum;
use super::enumerate::{Enumeration, Order};
use super::neighbours::Neighbourhood;
use super::params::{IMPROVING_WORK, NEIGHBOUR_WORK};
use super::sat::{Lit, Outcome, Request};
use super::search::{Finite, Witness};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::term::{Term, Var};

pub enum Event {
    /// A solution that is better than any before, on the way to the first answer.
    Better(Vec<Term>),
    Answer(Vec<Term>),
}

/// The search for the next value of one cost.
struct Stage {
    /// The cost is at least this, for what is less has been given or refuted.
    least: i64,
    /// The cost of the best solution so far.
    best: Option<i64>,
    /// By how much the next one is to be better. It doubles, or a wide range would take a step a value.
    stride: i64,
    /// Says that the cost is at least `least` or, once it is found, that it is `best`.
    guard: Lit,
}

pub struct Labelling {
    answers: Enumeration,
    /// The variables that an event has values for.
    wanted: Vec<Var>,
    costs: Vec<Sum>,
    stages: Vec<Stage>,
    /// How many of the stages have their value.
    found: usize,
    witness: Witness,
    /// The literal under which the last solution was sought.
    wish: Option<Lit>,
    neighbourhood: Neighbourhood,
    /// The costs of the last solution that was reported; `None` once there has been an answer.
    record: Option<Vec<i128>>,
}

impl Labelling {
    /// The encoding must cover `vars`. `costs` are numbers among them, to be made small in this order.
    pub fn new(
        mut finite: Finite,
        vars: Vec<Var>,
        costs: &[Var],
        order: Order,
        budget: &Budget,
    ) -> Result<Self> {
        let costs = finite.build(budget, |builder, scope| {
            let mut sums = Vec::new();
            for value in costs.iter().filter_map(|&cost| scope.get(cost)) {
                sums.push(builder.rank(value)?);
            }
            Ok(sums)
        })?;
        if let Order::Ascending(witness) = &order {
            finite.prefer(witness);
        }
        Ok(Labelling {
            wanted: vars.clone(),
            answers: Enumeration::new(finite, vars, order, budget)?,
            record: Some(vec![i128::MAX; costs.len()]),
            costs,
            stages: Vec::new(),
            found: 0,
            witness: Vec::new(),
            wish: None,
            neighbourhood: Neighbourhood::new(),
        })
    }

    /// Has events give values for all variables below `count`, if the labelled ones determine those.
    pub fn complete(&mut self, count: u32) -> bool {
        let (finite, all) = (&self.answers.finite, (0..count).map(Var));
        let is_complete =
            finite.is_settled_by(&self.answers.vars) && all.clone().all(|var| finite.has(var));
        if is_complete {
            self.wanted = all.collect();
        }
        is_complete
    }

    pub fn is_exhausted(&self) -> bool {
        self.costs.is_empty() && self.answers.is_exhausted()
    }

    /// The number of answers, whatever they cost.
    pub fn count(self, budget: &Budget) -> Result<dashu_int::IBig> {
        self.answers.count(budget)
    }

    pub fn next(&mut self, budget: &Budget) -> Result<Option<Event>> {
        loop {
            if self.found == self.costs.len() {
                if let Some((values, certain)) = self.answers.next(&self.wanted, budget)? {
                    self.record = None;
                    return certain
                        .then_some(Some(Event::Answer(values)))
                        .ok_or(Error::Undecided);
                } else if !self.move_on(budget)? {
                    return Ok(None);
                }
                continue;
            }
            if self.stages.len() == self.found {
                let least = self.answers.finite.build(budget, |builder, _| {
                    builder.circuit.range(&self.costs[self.found])
                })?[0];
                self.stages.push(Stage {
                    least,
                    best: None,
                    stride: 1,
                    guard: Lit::TRUE,
                });
            }
            let Stage {
                least,
                best,
                stride,
                ..
            } = self.stages[self.found];
            match best {
                Some(best) if best <= least => self.fix(best, budget)?,
                _ if self.improve(best.map(|best| least.max(best - stride)), budget)? => {
                    let costs: Vec<i128> = self
                        .costs
                        .iter()
                        .map(|cost| self.answers.finite.circuit.value(cost))
                        .collect();
                    if let Some(record) = self.record.as_mut().filter(|record| costs < **record) {
                        *record = costs;
                        return Ok(Some(Event::Better(
                            self.answers.finite.values(&self.wanted, budget)?,
                        )));
                    }
                }
                Some(_) => {}
                None => {
                    self.stages.pop();
                    if !self.move_on(budget)? {
                        return Ok(None);
                    }
                }
            }
        }
    }

    /// A literal under which the cost of the stage is within limits.
    fn confine(&mut self, low: Option<i64>, high: Option<i64>, budget: &Budget) -> Result<Lit> {
        let cost = &self.costs[self.found];
        self.answers.finite.build(budget, |builder, _| {
            let guard = builder.circuit.solver.variable(false);
            let below = low.map(|low| cost.times(-1)?.shifted(low));
            for excess in below
                .into_iter()
                .chain(high.map(|high| cost.shifted(-high)))
            {
                builder.circuit.imply_at_most_zero(guard, &excess?)?;
            }
            Ok(guard)
        })
    }

    fn replace_guard(&mut self, guard: Lit) {
        let old = std::mem::replace(&mut self.stages[self.found].guard, guard);
        if old != Lit::TRUE {
            self.answers.finite.circuit.solver.retire(old);
        }
    }

    /// Whether a solution is found that costs at most `limit`. If so, it is the solver's model.
    fn improve(&mut self, limit: Option<i64>, budget: &Budget) -> Result<bool> {
        let wish = self.confine(None, limit, budget)?;
        let guards = self.stages.iter().map(|stage| stage.guard);
        let assumptions: Vec<Lit> = guards.chain([wish]).collect();
        if let Some(earlier) = self.wish.replace(wish) {
            self.answers.finite.circuit.solver.retire(earlier);
        }
        self.answers.finite.prefer(&self.witness);
        let is_leap = self.stages[self.found].stride > 1;
        let outcome = match limit {
            None => self.search(&assumptions, u64::MAX, budget)?,
            Some(_) if is_leap => self.search_near(&assumptions, 1, budget)?,
            Some(_) => self.search_in_turns(&assumptions, budget)?,
        };
        let (finite, stage) = (&mut self.answers.finite, &mut self.stages[self.found]);
        if outcome != Outcome::Model {
            if let (Outcome::Refuted(_), Some(limit)) = (outcome, limit) {
                stage.least = limit + 1;
            }
            stage.stride = (stage.stride / 4).max(1);
            return Ok(false);
        }
        stage.stride *= 1 + i64::from(limit.is_some());
        stage.best = Some(finite.circuit.value(&self.costs[self.found]) as i64);
        self.witness = finite
            .vars
            .iter()
            .copied()
            .zip(finite.values(&finite.vars, budget)?)
            .collect();
        Ok(true)
    }

    fn search(&mut self, assumptions: &[Lit], work: u64, budget: &Budget) -> Result<Outcome> {
        let request = Request {
            assumptions,
            order: &[],
            pause_at: budget.spent().saturating_add(work),
        };
        (self.answers.finite.solve(request, budget)?).ok_or(Error::Undecided)
    }

    /// A short search of all solutions, and then so many among the neighbours of the best one.
    fn search_near(&mut self, assumptions: &[Lit], tries: u64, budget: &Budget) -> Result<Outcome> {
        let work = NEIGHBOUR_WORK + self.answers.finite.circuit.solver.variables() as u64;
        let outcome = self.search(assumptions, work, budget)?;
        for _ in (0..tries).filter(|_| outcome == Outcome::Paused) {
            let kept = self.neighbourhood.kept(&self.answers.finite, &self.witness);
            let near = self.search(&[assumptions, &kept].concat(), work, budget)?;
            self.neighbourhood.adapt(near);
            match near {
                Outcome::Refuted(count) if count > assumptions.len() => {}
                Outcome::Paused => {}
                Outcome::Model | Outcome::Refuted(_) => return Ok(near),
            }
        }
        Ok(outcome)
    }

    /// The longer no neighbour is better, the more of the work goes to the search that can end.
    fn search_in_turns(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<Outcome> {
        let mut work = IMPROVING_WORK;
        loop {
            let outcome =
                match self.search_near(assumptions, IMPROVING_WORK / NEIGHBOUR_WORK, budget)? {
                    Outcome::Paused => self.search(assumptions, work, budget)?,
                    outcome => outcome,
                };
            if outcome != Outcome::Paused {
                return Ok(outcome);
            }
            work += work / 4;
        }
    }

    fn fix(&mut self, best: i64, budget: &Budget) -> Result<()> {
        let guard = self.confine(Some(best), Some(best), budget)?;
        self.replace_guard(guard);
        self.found += 1;
        let guards = self.stages.iter().map(|stage| stage.guard);
        self.answers.restart(guards.collect(), self.witness.clone());
        Ok(())
    }

    /// Has the last cost that is fixed look for its next value; false if there is no such cost.
    fn move_on(&mut self, budget: &Budget) -> Result<bool> {
        let Some(&Stage {
            best: Some(best), ..
        }) = self.stages.last()
        else {
            return Ok(false);
        };
        self.found = self.stages.len() - 1;
        let guard = self.confine(Some(best + 1), None, budget)?;
        self.replace_guard(guard);
        self.stages[self.found] = Stage {
            least: best + 1,
            best: None,
            stride: 1,
            guard,
        };
        Ok(true)
    }
}
