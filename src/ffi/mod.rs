//! The foreign predicates of module `setlog_core`. This folder is the only code that knows
//! SWI-Prolog, and the only `unsafe`. `prolog/setlog/core.pl` documents what callers see.
//!
//! Every output argument is a new variable, so unifying it cannot fail and skip an answer.

// The `predicates!` macro takes a Rust argument for each Prolog one.
#![allow(clippy::too_many_arguments)]

mod host;
mod language;
mod memory;
mod read;
mod stored;
mod write;

use crate::budget::Budget;
use crate::config::{Config, Engine};
use crate::decide::Decision;
use crate::error::{Error, Result};
use crate::logic::ground::{self, Outcome};
use crate::logic::{self, Op, Sort, arithmetic};
use crate::query::{Query, Verdict};
use crate::term::Term as Value;
use host::{Ref, Session, attempt};
use read::Reader;
use swipl::prelude::*;
use write::Writer;

/// What a redo context holds. It is dropped on the last answer, a cut or an exception.
struct Answers {
    /// `None` when the outcome was known before the search began.
    query: Option<Query>,
    early: &'static str,
    timeout: Option<std::time::Duration>,
    /// What is left of the first answer's time once the goal has been read.
    first_timeout: Option<Option<std::time::Duration>>,
    held: isize,
}

impl Answers {
    fn start(
        timeout: Option<std::time::Duration>,
        open: impl FnOnce(&Budget) -> Result<Query>,
        early: impl Fn(&Error) -> Option<&'static str>,
    ) -> PrologResult<Option<Answers>> {
        let (session, began) = (Session::new(0), timeout.map(|_| std::time::Instant::now()));
        let (query, early) = match open(&Budget::new(&session, timeout)) {
            Ok(query) => (Some(query), ""),
            Err(error) => (None, early(&error).ok_or_else(|| host::raise(error))?),
        };
        let left = timeout
            .zip(began)
            .map(|(limit, began)| limit.saturating_sub(began.elapsed()));
        Ok(Some(Answers {
            query,
            early,
            timeout,
            first_timeout: Some(left),
            held: session.held(),
        }))
    }

    /// Runs `give`, which tells if it gave an answer; the result is whether more may follow.
    fn next(
        &mut self,
        give: impl FnOnce(&mut Query, &Budget) -> Result<bool>,
    ) -> Result<Option<bool>> {
        let session = Session::new(self.held);
        let budget = Budget::new(&session, self.first_timeout.take().unwrap_or(self.timeout));
        let Some(query) = &mut self.query else {
            return Ok(None);
        };
        let gave = give(query, &budget)?;
        self.held = session.held();
        Ok(gave.then(|| !query.is_exhausted()))
    }
}

fn open_query(goal: Ref, vars: Ref, config: Config, budget: &Budget) -> Result<Query> {
    let (goal, count) = Reader::with_variables(vars, budget, |reader| reader.goal(goal))?;
    Query::new(&goal, count, config, budget)
}

/// Runs a query that gives one verdict, for which running out of time is a result.
fn judge(
    [goal, vars, config, timeout, verdict]: [Ref; 5],
    engine: Engine,
    run: impl FnOnce(Query, &Budget) -> Result<Verdict>,
) -> PrologResult<()> {
    attempt(|session| {
        let config = Config {
            engine,
            ..read::config(config)?
        };
        let budget = Budget::new(session, read::timeout(timeout)?);
        let name =
            match open_query(goal, vars, config, &budget).and_then(|query| run(query, &budget)) {
                Ok(Verdict::Sat) => "sat",
                Ok(Verdict::Unsat) => "unsat",
                Ok(Verdict::Unknown) => "maybe",
                Err(Error::TimeOut) => "time_out",
                Err(error) => return Err(error),
            };
        write::unify_atom(verdict, name)
    })
}

fn verdict_of(decision: &Decision) -> Verdict {
    match decision {
        Decision::Sat(_) => Verdict::Sat,
        Decision::Unsat => Verdict::Unsat,
        Decision::Unknown => Verdict::Unknown,
    }
}

/// Evaluates one constraint on ground arguments, without a store; `None` if it needs one.
fn evaluate_ground(goal: Ref, budget: &Budget) -> Result<Option<bool>> {
    let mut reader = Reader::ground(budget);
    let Some((op, positive)) =
        read::functor(goal)?.and_then(|(name, arity)| Op::named(&name, arity))
    else {
        return Ok(None);
    };
    let (mut args, mut output) = (crate::term::Args::new(), None);
    for (at, sort) in op.sorts().iter().enumerate() {
        let arg = read::argument(goal, at)?;
        if positive && op.result() == Some(at) && read::is_variable(arg) {
            output = Some(arg);
            args.push(crate::term::Var(0).into());
            continue;
        }
        match reader.term(arg) {
            Ok(term) if *sort == Sort::Expr && !arithmetic::is_expression(&term) => {
                return Ok(None);
            }
            // The reader evaluates a count.
            Ok(Value::Compound(_)) if *sort == Sort::Int => return Ok(None),
            Ok(term) if term.is_value() || term.cardinality().is_some() => args.push(term),
            Ok(_) | Err(Error::Instantiation) => return Ok(None),
            Err(error) => return Err(error),
        }
    }
    Ok(
        match (
            ground::evaluate(&logic::Atom { op, positive, args }, budget)?,
            output,
        ) {
            (Outcome::Truth(truth), _) => Some(truth),
            (Outcome::Value(value), Some(output)) => {
                Some(Writer::new(budget).unify(output, &value)?)
            }
            _ => None,
        },
    )
}

predicates! {
    #[name("$solve")]
    nondet fn solve<Answers>(_context, goal, vars, config, timeout, values, constraints, result) {
        setup => {
            let options = read::config(config.term_ptr()).and_then(|c| Ok((c, read::timeout(timeout.term_ptr())?)));
            let (config, timeout) = options.map_err(host::raise)?;
            let open = |budget: &Budget| open_query(goal.term_ptr(), vars.term_ptr(), config, budget);
            Answers::start(timeout, open, |error| match error {
                Error::TimeOut => Some("time_out"),
                Error::NotConstraint { .. } | Error::Instantiation => Some("impure"),
                Error::Type { expected, .. } if *expected == read::SUPPORTED => Some("impure"),
                _ => None,
            })
        },
        call(answers) => {
            let early = answers.early;
            let outcome = answers.next(|query, budget| {
                let Some(answer) = query.next_answer(budget)? else {
                    return Ok(false);
                };
                let mut writer = Writer::with_variables(vars.term_ptr(), budget)?;
                writer.unify_list(values.term_ptr(), &answer.values)?;
                writer.unify_list(constraints.term_ptr(), &answer.constraints)?;
                write::unify_atom(result.term_ptr(), if answer.certain { "success" } else { "maybe" })
            });
            let last = match outcome {
                Ok(Some(more)) => return Ok(more),
                Ok(None) if early.is_empty() => return Err(PrologError::Failure),
                Ok(None) => early,
                Err(Error::TimeOut) => "time_out",
                Err(error) => return Err(host::raise(error)),
            };
            write::unify_atom(result.term_ptr(), last).map_err(host::raise)?;
            Ok(false)
        }
    }

    #[name("$post")]
    nondet fn post<Answers>(_context, goal, vars, stores, config, values, parts) {
        setup => {
            let refs = [goal, vars, stores, config].map(|term| term.term_ptr());
            Answers::start(None, |budget| stored::open_query(refs, budget), |_| None)
        },
        call(answers) => {
            let refs = [vars, values, parts].map(|term| term.term_ptr());
            let outcome = answers.next(|query, budget| stored::give_answer(query, refs, budget));
            outcome.map_err(host::raise)?.ok_or(PrologError::Failure)
        }
    }

    #[name("evaluate")]
    semidet fn evaluate(_context, goal, open) {
        attempt(|session| match evaluate_ground(goal.term_ptr(), &Budget::new(session, None))? {
            Some(truth) => Ok(truth),
            None => write::unify_atom(open.term_ptr(), "open"),
        })
    }

    #[name("transitive_closure")]
    semidet fn transitive_closure(_context, relation, closure) {
        attempt(|session| {
            let budget = Budget::new(session, None);
            match logic::closure(&Reader::ground(&budget).term(relation.term_ptr())?, &budget)? {
                Some(value) => Writer::new(&budget).unify(closure.term_ptr(), &value),
                None => Ok(false),
            }
        })
    }

    #[name("$decide")]
    semidet fn decide(_context, goal, vars, config, timeout, verdict) {
        let refs = [goal, vars, config, timeout, verdict].map(|term| term.term_ptr());
        judge(refs, Engine::Both, Query::verdict)
    }

    #[name("$witness")]
    semidet fn witness(_context, goal, vars, config, timeout, verdict, values) {
        let refs = [goal, vars, config, timeout, verdict].map(|term| term.term_ptr());
        judge(refs, Engine::Both, |query, budget| {
            let decision = query.witness(budget)?;
            if let Decision::Sat(found) = &decision {
                Writer::with_variables(vars.term_ptr(), budget)?.unify_list(values.term_ptr(), found)?;
            }
            Ok(verdict_of(&decision))
        })
    }

    #[name("$smt2")]
    semidet fn smt2(_context, goal, vars, config, timeout, verdict, script) {
        let refs = [goal, vars, config, timeout, verdict].map(|term| term.term_ptr());
        judge(refs, Engine::Deciding, |query, budget| {
            let (decision, text) = query.refutation(budget)?;
            let text = Value::Str(text.unwrap_or_default().into());
            Writer::new(budget).unify(script.term_ptr(), &text)?;
            Ok(verdict_of(&decision))
        })
    }

    #[name("$store_goals")]
    semidet fn store_goals(_context, blob, slots, goals) {
        attempt(|session| {
            let budget = Budget::new(session, None);
            let constraints = stored::snapshot(blob.term_ptr())?.goals();
            Writer::with_variables(slots.term_ptr(), &budget)?.unify_list(goals.term_ptr(), &constraints)
        })
    }

    #[name("$stores_need_collecting")]
    semidet fn stores_need_collecting(_context) {
        attempt(|_| Ok(stored::need_collecting()))
    }

    #[name("$set_elements")]
    semidet fn set_elements(_context, set, vars, write_out, elements, tail) {
        attempt(|session| {
            let budget = Budget::new(session, None);
            let (mut set, _) = Reader::with_variables(vars.term_ptr(), &budget, |r| r.term(set.term_ptr()))?;
            if write_out.get::<bool>().unwrap_or(false) && set.cardinality().is_some() {
                set = set.enumerated(&budget)?;
            }
            let mut writer = Writer::with_variables(vars.term_ptr(), &budget)?;
            Ok(set.tail().is_none_or(|rest| rest.is_var() || rest.is_set_term())
                && writer.unify_list(elements.term_ptr(), set.elements())?
                && writer.unify(tail.term_ptr(), &set.rest())?)
        })
    }

    #[name("$elements_set")]
    semidet fn elements_set(_context, list, vars, set) {
        attempt(|session| {
            let budget = Budget::new(session, None);
            let (list, _) = Reader::with_variables(vars.term_ptr(), &budget, |r| r.term(list.term_ptr()))?;
            let Value::List(elements) = &list else {
                return Err(Error::expected("list", &list));
            };
            Writer::with_variables(vars.term_ptr(), &budget)?.unify(set.term_ptr(), &Value::set(elements.to_vec()))
        })
    }
}

/// Called by `use_foreign_library/1`.
#[unsafe(no_mangle)]
pub extern "C" fn install() {
    let module = Some("setlog_core");
    register_solve_in_module(module);
    register_post_in_module(module);
    register_evaluate_in_module(module);
    register_transitive_closure_in_module(module);
    register_decide_in_module(module);
    register_witness_in_module(module);
    register_smt2_in_module(module);
    register_store_goals_in_module(module);
    register_stores_need_collecting_in_module(module);
    register_set_elements_in_module(module);
    register_elements_set_in_module(module);
    language::register_tables_in_module(module);
    language::register_nesting_limit_in_module(module);
    language::register_lower_in_module(module);
    language::register_disequations_in_module(module);
}
