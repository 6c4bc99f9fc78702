//! The only module that knows the solver under test.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub use setlog_rs::Engine;
use setlog_rs::budget::{Budget, Host, Standalone};
use setlog_rs::decide::{rejected_witnesses, unconfirmed_witnesses};
use setlog_rs::error::Error;
use setlog_rs::labeller::{self, Event, Start, Wish};
use setlog_rs::logic::braces;
use setlog_rs::logic::{Dialect, Formula, eval, parse};
use setlog_rs::statement::{Earlier, Statement};
use setlog_rs::term::{SMALL_SET, Term, Var, VarSupply};
use setlog_rs::{Config, Query, Verdict};

use super::evaluate::{Evaluator, Truth};
use super::tree::{COMPREHENSION, EMPTY, NIL, SET, Tree, app, conjunction, intern, list, set};
use super::watchdog::watching;

/// An answer with more constraints, or a term with more parts, is not checked.
const MAX_PARTS: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// Out of work, or an answer too large to check.
    Unfinished,
    ZeroDivisor,
    /// The deciding engine built a witness that evaluation did not confirm.
    RejectedWitness,
    Error(String),
    Panic(String),
}

pub type Outcome<T> = Result<T, Trouble>;

pub struct Answer {
    /// The value of each of the goal's free variables.
    pub bindings: Vec<(usize, Tree)>,
    pub constraints: Tree,
    pub certain: bool,
}

pub struct Answers {
    pub found: Vec<Answer>,
    pub complete: bool,
}

/// The values of the labelled variables, in each solution that was reported and each answer.
#[derive(Default)]
pub struct Labels {
    pub better: Vec<Vec<Tree>>,
    pub answers: Vec<Vec<Tree>>,
    pub count: usize,
}

/// Limits work rather than time, so that a run does not depend on the machine.
struct Allowance(Cell<u32>);

impl Host for Allowance {
    fn poll(&self) -> Result<(), Error> {
        self.0
            .set(self.0.get().checked_sub(1).ok_or(Error::TimeOut)?);
        Ok(())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Solver {
    pub engine: Engine,
    pub solver_mode: bool,
    pub groundsol: bool,
    /// How often the solver may poll its host: about ten times a millisecond.
    pub polls: u32,
}

impl Solver {
    fn run<T>(
        &self,
        goal: &Tree,
        action: impl FnOnce(Query, &Budget) -> Result<T, Error>,
    ) -> Outcome<T> {
        let Self {
            engine,
            solver_mode,
            groundsol,
            polls,
        } = *self;
        let config = Config {
            engine,
            solver_mode,
            groundsol,
            ..Config::default()
        };
        let allowance = Allowance(Cell::new(polls));
        let budget = Budget::new(&allowance, None);
        let attempt = || {
            action(
                Query::new(&to_term(goal), count(goal) as _, config, &budget)?,
                &budget,
            )
        };
        let refused = || rejected_witnesses() + unconfirmed_witnesses();
        let earlier = refused();
        match watching(goal, || catch_unwind(AssertUnwindSafe(attempt))) {
            _ if refused() != earlier => Err(Trouble::RejectedWitness),
            Ok(Ok(result)) => Ok(result),
            Ok(Err(Error::TimeOut | Error::TooLarge | Error::Undecided)) => {
                Err(Trouble::Unfinished)
            }
            Ok(Err(Error::ZeroDivisor)) => Err(Trouble::ZeroDivisor),
            Ok(Err(error)) => Err(Trouble::Error(format!("{error:?}"))),
            Err(payload) => {
                let text = payload.downcast_ref::<&str>().map(|text| text.to_string());
                Err(Trouble::Panic(
                    text.or(payload.downcast_ref().cloned()).unwrap_or_default(),
                ))
            }
        }
    }

    pub fn satisfiable(&self, goal: &Tree) -> Outcome<bool> {
        match self.run(goal, |query, budget| query.verdict(budget))? {
            Verdict::Sat => Ok(true),
            Verdict::Unsat => Ok(false),
            Verdict::Unknown => Err(Trouble::Unfinished),
        }
    }

    /// `None` if a variable is found to have no bound.
    pub fn labels(
        &self,
        goal: &Tree,
        vars: &[usize],
        costs: &[usize],
        seed: Option<u64>,
    ) -> Outcome<Option<Labels>> {
        let [vars, costs] =
            [vars, costs].map(|all| all.iter().map(|&x| Var(x as u32)).collect::<Vec<_>>());
        self.run(goal, |_, budget| {
            let statement = Statement::read(
                &to_term(goal),
                count(goal) as _,
                Dialect::Setlog,
                budget,
                |_| Ok(Earlier::default()),
            )?;
            let start = || {
                labeller::start(
                    &statement,
                    &Wish {
                        vars: &vars,
                        costs: &costs,
                        seed,
                        any_size: true,
                    },
                    budget,
                )
            };
            let (mut labelling, counted) = match (start()?, start()?) {
                (Start::Ready(labelling), Start::Ready(counted)) => (labelling, counted),
                (Start::Refuted, _) => return Ok(Some(Labels::default())),
                _ => return Ok(None),
            };
            let mut labels = Labels {
                count: counted.count(budget)?.try_into().expect("a small count"),
                ..Labels::default()
            };
            while let Some(event) = labelling.next(budget)? {
                let (rows, values) = match event {
                    Event::Better(values) => (&mut labels.better, values),
                    Event::Answer(values) => (&mut labels.answers, values),
                };
                rows.push(values.iter().map(to_tree).collect::<Result<_, _>>()?);
            }
            Ok(Some(labels))
        })
    }

    pub fn answers(&self, goal: &Tree, most: usize) -> Outcome<Answers> {
        let free = goal.free_variables();
        let mut found = Vec::new();
        let ended = self.run(goal, |mut query, budget| {
            while found.len() < most {
                let Some(answer) = query.next_answer(budget)? else {
                    return Ok(true);
                };
                if answer.constraints.len() > MAX_PARTS {
                    return Err(Error::TooLarge);
                }
                let binding = |&x: &usize| Ok((x, to_tree(&answer.values[x])?));
                let constraints: Result<Vec<Tree>, Error> =
                    answer.constraints.iter().map(to_tree).collect();
                found.push(Answer {
                    bindings: free.iter().map(binding).collect::<Result<_, Error>>()?,
                    constraints: conjunction(constraints?),
                    certain: answer.certain,
                });
            }
            Ok(false)
        });
        match ended {
            Err(Trouble::Unfinished) => Ok(Answers {
                found,
                complete: false,
            }),
            ended => Ok(Answers {
                found,
                complete: ended?,
            }),
        }
    }
}

pub fn read(goal: &Tree, budget: &Budget) -> Result<(Formula, VarSupply), Error> {
    let (term, mut supply) = (to_term(goal), VarSupply(count(goal) as u32));
    let (formula, _) = parse(&term, &Formula::True, Dialect::Setlog, &mut supply, budget)?;
    Ok((formula, supply))
}

/// What the check of witnesses makes of a goal under these values, with no hints.
pub fn confirms(goal: &Tree, values: &Evaluator) -> Truth {
    let budget = Budget::new(&Standalone, None);
    let Ok((formula, supply)) = read(goal, &budget) else {
        return Truth::Unknown;
    };
    let mut table = vec![None; supply.0 as usize];
    for x in goal.free_variables() {
        table[x] = values.get(x).map(|value| to_term(&value.to_tree()));
    }
    match eval::Evaluator::new(table, &mut (), SMALL_SET, &budget).satisfy([&formula]) {
        Ok(eval::Truth::True) => Truth::True,
        Ok(eval::Truth::False) => Truth::False,
        Ok(eval::Truth::Unknown | eval::Truth::Unwritten) => Truth::Unknown,
        Err(error) => panic!("{error:?} on {goal}"),
    }
}

fn count(goal: &Tree) -> usize {
    goal.variables()
        .into_iter()
        .max()
        .map_or(0, |last| last + 1)
}

fn to_term(tree: &Tree) -> Term {
    let terms = |trees: &[Tree]| trees.iter().map(to_term).collect::<Vec<_>>();
    match (tree, tree.parts()) {
        (Tree::Int(value), _) => Term::integer((*value).into()),
        (Tree::Text(text), _) => Term::Str((*text).into()),
        (Tree::Var(x), _) => Term::Var(Var(*x as u32)),
        (_, ("{}", [])) => Term::empty(),
        (_, ("[]", [])) => Term::list([]),
        (_, (name, [])) => Term::atom(name),
        (_, (SET, [members @ .., tail])) => Term::set_with(terms(members), to_term(tail)),
        (_, (COMPREHENSION, parts)) => braces(Term::app(":", terms(parts))),
        (_, (name, parts)) => Term::app(name, terms(parts)),
    }
}

fn to_tree(term: &Term) -> Result<Tree, Error> {
    if term.parts().len() > MAX_PARTS {
        return Err(Error::TooLarge);
    }
    let parts = term
        .parts()
        .iter()
        .map(to_tree)
        .collect::<Result<Vec<_>, _>>()?;
    Ok(match term {
        Term::Var(var) => Tree::Var(var.index()),
        Term::Int(value) => Tree::Int((*value).into()),
        Term::Big(value) => Tree::Int(i128::try_from(&**value).map_err(|_| Error::TooLarge)?),
        Term::Float(_) => return Err(Error::expected("no float", term)),
        Term::Atom(name) => Tree::Atom(intern(name)),
        Term::Str(text) => Tree::Text(intern(text)),
        Term::List(_) => list(parts, NIL),
        Term::Compound(compound) => match (compound.name.as_str(), &parts[..]) {
            ("{}", [Tree::App(":", definition)]) => app(COMPREHENSION, definition.clone()),
            (name, _) => app(intern(name), parts),
        },
        Term::Set(_) => set(parts, term.tail().map_or(Ok(EMPTY), to_tree)?),
        Term::Product(_) => app("cp", parts),
        Term::Interval(_) => app("int", parts),
    })
}
