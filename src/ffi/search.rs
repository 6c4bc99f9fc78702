//! The predicates that give answers one by one, and those about the stores that answers leave.

use super::host::{Ref, Session};
use super::predicate::{Predicate, Search, Step, nondet, semidet};
use super::read::{self, Reader};
use super::write::{self, Writer};
use super::{blobs, options, stored, weight};
use crate::budget::Budget;
use crate::config::Config;
use crate::construct;
use crate::error::{Error, Result};
use crate::finite::Range;
use crate::logic::Op;
use crate::query::Query;
use crate::store::Snapshot;
use crate::term::{Term, Var};
use std::time::{Duration, Instant};

pub const PREDICATES: &[Predicate] = &[
    nondet::<7, Solve>("$solve"),
    nondet::<7, Post>("$post"),
    semidet!("$binary_store", binary_store),
    semidet!("$new_value", new_value),
    semidet!("$store_goals", store_goals),
    semidet!("$store_ranges", store_ranges),
    semidet!("$stores_need_collecting", stores_need_collecting),
];

pub fn open_query(goal: Ref, vars: Ref, config: Config, budget: &Budget) -> Result<Query> {
    let mut reader = Reader::with_variables(vars, budget)?;
    Query::new(&reader.goal(goal)?, reader.variables(), config, budget)
}

/// A query between its answers.
struct Answers {
    query: Query,
    timeout: Option<Duration>,
    /// The time for the next answer. Reading the goal counts towards the first.
    time_left: Option<Duration>,
    held: isize,
}

impl Answers {
    fn open(
        timeout: Option<Duration>,
        open: impl FnOnce(&Budget) -> Result<Query>,
    ) -> Result<Self> {
        let (session, began) = (Session::new(0), timeout.map(|_| Instant::now()));
        let query = open(&Budget::new(&session, timeout))?;
        let left = |(limit, began): (Duration, Instant)| limit.saturating_sub(began.elapsed());
        Ok(Answers {
            query,
            timeout,
            time_left: timeout.zip(began).map(left),
            held: session.held(),
        })
    }

    /// Runs `give`, which tells whether it gave an answer.
    fn next(&mut self, give: impl FnOnce(&mut Query, &Budget) -> Result<bool>) -> Result<Step> {
        let session = Session::new(self.held);
        let time = std::mem::replace(&mut self.time_left, self.timeout);
        let gave = give(&mut self.query, &Budget::new(&session, time))?;
        self.held = session.held();
        Ok(match gave {
            false => Step::Failed,
            true if self.query.is_exhausted() => Step::Last,
            true => Step::More,
        })
    }
}

/// Holds the result in place of the answers if that was known before the search began.
struct Solve(std::result::Result<Answers, &'static str>);

impl Search<7> for Solve {
    fn start([goal, vars, config, timeout, ..]: [Ref; 7]) -> Result<Self> {
        let (config, timeout) = (options::config(config)?, options::timeout(timeout)?);
        let opened = Answers::open(timeout, |budget| open_query(goal, vars, config, budget));
        Ok(Solve(match opened {
            Ok(answers) => Ok(answers),
            Err(Error::TimeOut) => Err("time_out"),
            Err(Error::NotConstraint { .. } | Error::Instantiation) => Err("impure"),
            Err(Error::Type { expected, .. }) if expected == read::SUPPORTED => Err("impure"),
            Err(error) => return Err(error),
        }))
    }

    fn next(&mut self, [_, vars, _, _, values, constraints, result]: [Ref; 7]) -> Result<Step> {
        let end_with = |name| write::unify_atom(result, name).map(|_| Step::Last);
        let answers = match &mut self.0 {
            Ok(answers) => answers,
            Err(name) => return end_with(*name),
        };
        let step = answers.next(|query, budget| {
            let Some(answer) = query.next_answer(budget)? else {
                return Ok(false);
            };
            let mut writer = Writer::with_variables(vars, budget)?;
            writer.unify_list(values, &answer.values)?;
            writer.unify_list(constraints, &answer.constraints)?;
            write::unify_atom(result, if answer.certain { "success" } else { "maybe" })
        });
        match step {
            Err(Error::TimeOut) => end_with("time_out"),
            step => step,
        }
    }
}

struct Post {
    answers: Answers,
    fixed: Option<stored::Fixed>,
}

impl Search<7> for Post {
    fn start([goal, vars, stores, held, config, ..]: [Ref; 7]) -> Result<Self> {
        let mut fixed = None;
        let answers = Answers::open(None, |budget| {
            fixed = stored::read_fixed(vars, held, budget)?;
            let partial = fixed.as_ref().is_some_and(|fixed| !fixed.is_empty());
            stored::open_query([goal, vars, stores, config], partial, budget)
        })?;
        Ok(Post { answers, fixed })
    }

    fn next(&mut self, [_, vars, .., values, parts]: [Ref; 7]) -> Result<Step> {
        let fixed = self.fixed.as_ref();
        match (self.answers)
            .next(|query, budget| stored::give_answer(query, fixed, [vars, values, parts], budget))
        {
            Err(Error::Shortsighted) => {
                write::unify_atom(parts, "shortsighted").map(|_| Step::Last)
            }
            step => step,
        }
    }
}

/// A snapshot of the constraint of this name between two slots.
fn binary_store([name, blob]: [Ref; 2], session: &Session) -> Result<bool> {
    let name = Reader::ground(&Budget::new(session, None)).term(name)?;
    let named = name.as_callable().and_then(|(name, _)| Op::named(name, 2));
    let (op, positive) = named.ok_or_else(|| Error::expected("binary_constraint", &name))?;
    blobs::unify_snapshot(blob, Snapshot::between(op, positive), true).map(|()| true)
}

fn new_value([value]: [Ref; 1], session: &Session) -> Result<bool> {
    Writer::new(&Budget::new(session, None)).unify(value, &construct::new_value())
}

fn store_goals([blob, slots, goals, quiet]: [Ref; 4], session: &Session) -> Result<bool> {
    let budget = Budget::new(session, None);
    let constraints = blobs::snapshot(blob)?.goals();
    let mut writer = Writer::with_variables(slots, &budget)?;
    Ok(writer.unify_list(goals, &constraints[0])? && writer.unify_list(quiet, &constraints[1])?)
}

/// `integers` has `true` for each slot that is known to be an integer.
fn store_ranges([blob, slots, integers, ranges]: [Ref; 4], session: &Session) -> Result<bool> {
    let (budget, stored) = (Budget::new(session, None), blobs::snapshot(blob)?);
    let flags = Reader::ground(&budget).term(integers)?;
    let is_integer = |var: Var| flags.parts().get(var.index()) == Some(&Term::atom("true"));
    let found = if stored.closed_only {
        stored.ranges(is_integer, &budget)?
    } else {
        Vec::new()
    };
    let limit = |limit: Option<i64>, none| limit.map_or_else(|| Term::atom(none), Term::Int);
    let range = |(var, range): (Var, Range)| {
        Term::app(
            "range",
            [
                var.into(),
                limit(range.low, "inf"),
                limit(range.high, "sup"),
            ],
        )
    };
    Writer::with_variables(slots, &budget)?
        .unify_list(ranges, &found.into_iter().map(range).collect::<Vec<_>>())
}

fn stores_need_collecting([]: [Ref; 0], _: &Session) -> Result<bool> {
    Ok(weight::need_collecting())
}
