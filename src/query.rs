//! A goal and its answers: the solver as its callers see it.

use crate::budget::Budget;
use crate::config::{Config, Engine};
use crate::decide::{self, Decision, Problem};
use crate::error::Result;
use crate::finite;
use crate::logic::Formula;
use crate::rewrite::{self, Search, Solution};
use crate::statement::{Earlier, Statement};
use crate::term::{Term, Var, VarSupply};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Answer {
    /// One for each of the goal's variables. Other variables in them are existential.
    pub values: Vec<Term>,
    pub constraints: Vec<Term>,
    /// Whether the constraints are known to be satisfiable.
    pub certain: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Sat,
    Unsat,
    Unknown,
}

pub struct Query {
    search: Search,
    /// The formula, if it is to go straight to another engine.
    unrewritten: Option<(Formula, VarSupply)>,
    variables: u32,
    /// The answers so far, so that none comes twice.
    given: FxHashSet<Vec<Term>>,
}

impl Query {
    /// The variables of `goal` are numbered below `variables`.
    pub fn new(goal: &Term, variables: u32, config: Config, budget: &Budget) -> Result<Query> {
        let statement = Statement::read(goal, variables, config.dialect, budget, |_| {
            Ok(Earlier::default())
        })?;
        Ok(Query::of(statement, config))
    }

    pub(crate) fn of(statement: Statement, config: Config) -> Query {
        let whole = || {
            (
                Formula::and(statement.formulas().cloned()),
                statement.supply,
            )
        };
        Query {
            unrewritten: matches!(config.engine, Engine::Deciding | Engine::Finite).then(whole),
            variables: statement.variables,
            search: Search::of(statement, config),
            given: FxHashSet::default(),
        }
    }

    pub fn config(&self) -> Config {
        self.search.config()
    }

    /// Whether there can be no answer after the last one given.
    pub fn is_exhausted(&self) -> bool {
        self.search.is_exhausted()
    }

    /// The same for two solutions that differ only in the numbers of new variables.
    fn fingerprint(&self, solution: &Solution) -> Vec<Term> {
        let mut numbers = FxHashMap::default();
        let mut rename = |var: Var| {
            let next = Var(self.variables + numbers.len() as u32);
            if var.0 < self.variables {
                var
            } else {
                *numbers.entry(var).or_insert(next)
            }
        };
        let values = solution
            .values
            .iter()
            .map(|value| value.renamed(&mut rename).written_out());
        let mut terms: Vec<Term> = values.collect();
        let goals = solution
            .constraints
            .iter()
            .map(|formula| formula.to_goal(&|_| true));
        terms.extend(goals.map(|goal| goal.renamed(&mut rename)));
        terms[solution.values.len()..].sort();
        terms
    }

    pub fn next_solution(&mut self, budget: &Budget) -> Result<Option<Solution>> {
        while let Some(solution) = self.search.next(budget)? {
            let alone = self.given.is_empty() && self.is_exhausted();
            if alone || self.given.insert(self.fingerprint(&solution)) {
                return Ok(Some(solution));
            }
        }
        Ok(None)
    }

    pub fn next_answer(&mut self, budget: &Budget) -> Result<Option<Answer>> {
        Ok(self.next_solution(budget)?.map(|solution| Answer {
            constraints: rewrite::goals(&solution.constraints)
                .map(|(_, goal)| goal)
                .collect(),
            values: solution.values,
            certain: solution.certain,
        }))
    }

    pub fn verdict(mut self, budget: &Budget) -> Result<Verdict> {
        let satisfiable = match &self.unrewritten {
            None => self.search.verdict(budget)?,
            Some((formula, supply)) => {
                let problem = Problem::new(formula, *supply);
                let decision = match self.config().engine {
                    Engine::Finite => finite::decide_alone(&problem, budget)?,
                    _ => decide::decide(&problem, None, budget)?,
                };
                match decision {
                    Decision::Sat(_) => Some(true),
                    Decision::Unsat => Some(false),
                    Decision::Unknown => None,
                }
            }
        };
        Ok(match satisfiable {
            Some(true) => Verdict::Sat,
            Some(false) => Verdict::Unsat,
            None => Verdict::Unknown,
        })
    }

    /// An SMT-LIB script of the instances that refute a goal for the deciding engine, if they do.
    pub fn refutation(&self, budget: &Budget) -> Result<(Decision, Option<String>)> {
        let Some((formula, supply)) = &self.unrewritten else {
            return Ok((Decision::Unknown, None));
        };
        decide::export_smt(&Problem::new(formula, *supply), budget)
    }

    /// Ground values for the goal's free variables.
    pub fn witness(mut self, budget: &Budget) -> Result<Decision> {
        self.search.witness(budget)
    }
}
