//! Labelling and counting the solutions of stored constraints.

use super::host::{Ref, Session};
use super::predicate::{Predicate, Search, Step, nondet, semidet};
use super::read::Reader;
use super::write::Writer;
use super::{options, stored};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::labeller::{self, Event, Labelling, Start, Wish};
use crate::logic::Dialect;
use crate::term::{Term, Var};
use std::time::Instant;

pub const PREDICATES: &[Predicate] = &[nondet::<6, Label>("$label"), semidet!("$count", count)];

/// `request` is `label(Labelled, Costs, Seed)`, where the first two are lists of variables.
/// Also tells how many `vars` there are.
fn start(
    [goal, vars, stores, request]: [Ref; 4],
    any_size: bool,
    budget: &Budget,
) -> Result<(Start, u32)> {
    let mut reader = Reader::with_variables(vars, budget)?;
    let request = reader.term(request)?;
    let [labelled, costs, seed] = request.parts() else {
        return Err(Error::expected("setlog_label_request", &request));
    };
    let [labelled, costs] = [labelled, costs].map(|list| {
        list.parts()
            .iter()
            .filter_map(Term::as_var)
            .collect::<Vec<Var>>()
    });
    let seed = match seed {
        Term::Int(seed) => Some(seed.cast_unsigned()),
        _ => None,
    };
    let count = reader.variables();
    let (statement, _) = stored::read_statement(reader, [goal, stores], Dialect::Setlog, budget)?;
    let wish = Wish {
        vars: &labelled,
        costs: &costs,
        seed,
        any_size,
    };
    Ok((labeller::start(&statement, &wish, budget)?, count))
}

/// `'$label'(+Goal, +Vars, +Stores, +Request, +Timeout, -Event)`. The events are `better(Values)`,
/// `answer(Values)`, and as the last one `time_out` or `unbounded`. Values are `all(List)` for `Vars`
/// if they leave no constraint, and otherwise `some(List)` for the labelled variables.
struct Label {
    labelling: Option<Box<Labelling>>,
    complete: bool,
    /// For all the events up to the first answer.
    deadline: Option<Instant>,
    held: isize,
}

impl Label {
    fn advance(
        &mut self,
        [goal, vars, stores, request]: [Ref; 4],
        budget: &Budget,
    ) -> Result<Option<(Term, bool)>> {
        let labelling = match &mut self.labelling {
            Some(labelling) => labelling,
            None => match start([goal, vars, stores, request], false, budget)? {
                (Start::Ready(mut labelling), count) => {
                    self.complete = labelling.complete(count);
                    self.labelling.insert(labelling)
                }
                (Start::Refuted, _) => return Ok(None),
                (Start::Unbounded, _) => return Ok(Some((Term::atom("unbounded"), true))),
            },
        };
        let (name, values) = match labelling.next(budget)? {
            None => return Ok(None),
            Some(Event::Better(values)) => ("better", values),
            Some(Event::Answer(values)) => {
                self.deadline = None;
                ("answer", values)
            }
        };
        Ok(Some((
            Term::app(
                name,
                [Term::app(
                    if self.complete { "all" } else { "some" },
                    [Term::list(values)],
                )],
            ),
            labelling.is_exhausted(),
        )))
    }
}

impl Search<6> for Label {
    fn start([.., timeout, _]: [Ref; 6]) -> Result<Self> {
        let deadline =
            options::timeout(timeout)?.and_then(|limit| Instant::now().checked_add(limit));
        Ok(Label {
            labelling: None,
            complete: false,
            deadline,
            held: 0,
        })
    }

    fn next(&mut self, [args @ .., _, event]: [Ref; 6]) -> Result<Step> {
        let session = Session::new(self.held);
        let left = self
            .deadline
            .map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let found = match left.is_some_and(|left| left.is_zero()) {
            true => Err(Error::TimeOut),
            false => self.advance(args, &Budget::new(&session, left)),
        };
        self.held = session.held();
        let (found, last) = match found {
            Ok(None) => return Ok(Step::Failed),
            Ok(Some(found)) => found,
            Err(Error::TimeOut) => (Term::atom("time_out"), true),
            Err(error) => return Err(error),
        };
        Writer::new(&Budget::new(&session, None)).unify(event, &found)?;
        Ok(if last { Step::Last } else { Step::More })
    }
}

/// `'$count'(+Goal, +Vars, +Stores, +Request, -Count)`, where Count may be `unbounded`.
fn count([args @ .., count]: [Ref; 5], session: &Session) -> Result<bool> {
    let budget = Budget::new(session, None);
    let found = match start(args, true, &budget)?.0 {
        Start::Ready(labelling) => Term::integer(labelling.count(&budget)?),
        Start::Refuted => Term::Int(0),
        Start::Unbounded => Term::atom("unbounded"),
    };
    Writer::new(&budget).unify(count, &found)
}
