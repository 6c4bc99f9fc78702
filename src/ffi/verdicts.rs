//! The predicates that give one verdict on a goal, for which running out of time is a result.

use super::host::{Ref, Session};
use super::options;
use super::predicate::{Predicate, semidet};
use super::read::Reader;
use super::search::open_query;
use super::write::{self, Writer};
use crate::budget::Budget;
use crate::config::{Config, Engine};
use crate::decide::Decision;
use crate::error::{Error, Result};
use crate::logic::Dialect;
use crate::query::{Query, Verdict};
use crate::statement::{Earlier, Statement};
use crate::term::Term;

pub const PREDICATES: &[Predicate] = &[
    semidet!("$decide", decide),
    semidet!("$witness", witness),
    semidet!("$smt2", smt2),
    semidet!("$doubts", doubts),
];

fn judge(
    [goal, vars, config, timeout, verdict]: [Ref; 5],
    session: &Session,
    engine: Engine,
    run: impl FnOnce(Query, &Budget) -> Result<Verdict>,
) -> Result<bool> {
    let config = Config {
        engine,
        ..options::config(config)?
    };
    let budget = Budget::new(session, options::timeout(timeout)?);
    let name = match open_query(goal, vars, config, &budget).and_then(|query| run(query, &budget)) {
        Ok(Verdict::Sat) => "sat",
        Ok(Verdict::Unsat) => "unsat",
        Ok(Verdict::Unknown) => "maybe",
        Err(Error::TimeOut) => "time_out",
        Err(error) => return Err(error),
    };
    write::unify_atom(verdict, name)
}

fn verdict_of(decision: &Decision) -> Verdict {
    match decision {
        Decision::Sat(_) => Verdict::Sat,
        Decision::Unsat => Verdict::Unsat,
        Decision::Unknown => Verdict::Unknown,
    }
}

fn decide(args: [Ref; 5], session: &Session) -> Result<bool> {
    judge(args, session, Engine::All, Query::verdict)
}

fn witness([args @ .., values]: [Ref; 6], session: &Session) -> Result<bool> {
    let [_, vars, ..] = args;
    judge(args, session, Engine::All, |query, budget| {
        let decision = query.witness(budget)?;
        if let Decision::Sat(found) = &decision {
            Writer::with_variables(vars, budget)?.unify_list(values, found)?;
        }
        Ok(verdict_of(&decision))
    })
}

fn smt2([args @ .., script]: [Ref; 6], session: &Session) -> Result<bool> {
    judge(args, session, Engine::Deciding, |query, budget| {
        let (decision, text) = query.refutation(budget)?;
        let text = Term::Str(text.unwrap_or_default().into());
        Writer::new(budget).unify(script, &text)?;
        Ok(verdict_of(&decision))
    })
}

/// `'$doubts'(+Goal, +Vars, -Doubts)`, which is a list of `Reason-Constraints`.
fn doubts([goal, vars, doubts]: [Ref; 3], session: &Session) -> Result<bool> {
    let budget = Budget::new(session, None);
    let mut reader = Reader::with_variables(vars, &budget)?;
    let (goal, nothing) = (reader.goal(goal)?, |_: &mut _| Ok(Earlier::default()));
    let statement = Statement::read(&goal, reader.variables(), Dialect::Setlog, &budget, nothing)?;
    let found = crate::doubts::doubts(&statement.goal, statement.supply, &budget)?;
    let pairs = found.into_iter().map(|(reason, parts)| {
        let goals = parts.iter().map(|part| part.to_goal(&|_| true));
        Term::app("-", [Term::atom(reason), Term::list(goals)])
    });
    Writer::with_variables(vars, &budget)?.unify(doubts, &Term::list(pairs))
}
