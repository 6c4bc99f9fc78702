//! Evaluates one ground constraint without a store. Its sets may be handles, and so may its result.

use super::handle;
use super::host::{Ref, Session};
use super::predicate::{Predicate, semidet};
use super::read::{self, Reader};
use super::write::{self, Writer, unify_refs};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::logic::{Op, Sort, arithmetic};
use crate::shared::{self, Evaluated, Operand, Operator};
use crate::term::{Term, Var};
use smallvec::SmallVec;
use swipl::fli::PL_is_attvar;

pub const PREDICATES: &[Predicate] = &[
    semidet!("evaluate", evaluate),
    semidet!("$step", step),
    semidet!("$handle", new_handle),
    semidet!("$kept", kept),
    semidet!("$row", row),
    semidet!("$least_member", least_member),
    semidet!("$member_after", member_after),
    semidet!("$without", without),
    semidet!("$inert", inert),
];

/// A program keeps a set with more members than this in Rust.
const LARGE: usize = 16;

/// When a result that is a set becomes a handle.
#[derive(Clone, Copy, PartialEq)]
enum Keep {
    IfGivenOne,
    IfLarge,
    Never,
}

impl Keep {
    fn in_program(allowed: Ref) -> Result<Keep> {
        Ok(match read::is_atom(allowed, "true")? {
            true => Keep::IfLarge,
            false => Keep::Never,
        })
    }
}

/// One call.
struct Direct<'a> {
    session: &'a Session,
    budget: Budget<'a>,
    keep: Keep,
}

impl<'a> Direct<'a> {
    fn new(session: &'a Session, keep: Keep) -> Self {
        Direct {
            session,
            budget: Budget::new(session, None),
            keep,
        }
    }

    /// `None` if the constraint needs the solver.
    fn constraint(&self, goal: Ref) -> Result<Option<bool>> {
        let named = read::functor(goal)?.and_then(|(name, arity)| Operator::named(&name, arity));
        let Some((operator, positive)) = named else {
            return Ok(None);
        };
        let is_equality = matches!(operator, Operator::Primitive(Op::Eq));
        let in_program = self.keep != Keep::IfGivenOne;
        let mut reader = Reader::ground(&self.budget);
        let (mut args, mut output) = (SmallVec::<[Operand; 3]>::new(), None);
        for (at, sort) in operator.sorts().iter().enumerate() {
            let arg = read::argument(goal, at)?;
            if positive && (is_equality || operator.result() == Some(at)) && read::is_variable(arg)
            {
                // Binding it would solve its constraints apart from the rest of the formula.
                if output.is_some() || in_program && unsafe { PL_is_attvar(arg) } != 0 {
                    return Ok(None);
                }
                output = Some((at, arg));
                args.push(Operand::Plain(Var(0).into()));
                continue;
            }
            // Beside a size, `neq` may compare the value of an expression.
            let may_count = in_program && is_equality && !positive;
            match operand(&mut reader, arg, &self.budget)? {
                Some(Operand::Plain(term)) if needs_reading(&term, *sort, may_count) => {
                    return Ok(None);
                }
                Some(operand) => args.push(operand),
                None => return Ok(None),
            }
        }
        let given_handle = args.iter().any(Operand::is_shared);
        for arg in args.iter_mut().filter(|_| given_handle) {
            if let Operand::Plain(term) = arg {
                *term = term.clone().written_out();
            }
        }
        let evaluated = match output {
            Some((at, _)) if is_equality => match args.swap_remove(1 - at) {
                Operand::Plain(term) if !in_program || !term.is_value() => Evaluated::Open,
                value => Evaluated::Value(value),
            },
            _ => shared::evaluate(operator, positive, &mut args, &self.budget)?,
        };
        Ok(match (evaluated, output) {
            (Evaluated::Truth(truth), _) => Some(truth),
            (Evaluated::Value(value), Some((at, output))) => {
                let yields_set = is_equality || operator.sorts()[at] != Sort::Any;
                Some(self.give(output, &value, given_handle && yields_set)?)
            }
            _ => None,
        })
    }

    fn give(&self, output: Ref, value: &Operand, given_handle: bool) -> Result<bool> {
        let as_handle = value.size().is_some_and(|size| match self.keep {
            Keep::IfGivenOne => given_handle,
            Keep::IfLarge => size > LARGE,
            Keep::Never => false,
        });
        if as_handle {
            handle::unify(output, value.to_shared(&self.budget)?, self.session)
        } else if let Operand::Plain(term) = value {
            Writer::new(&self.budget).unify(output, term)
        } else {
            Writer::new(&self.budget).unify(output, &value.to_term(&self.budget)?)
        }
    }

    fn operand(&self, term: Ref) -> Result<Option<Operand>> {
        operand(&mut Reader::ground(&self.budget), term, &self.budget)
    }

    fn value(&self, term: Ref) -> Result<Option<Term>> {
        let term = (self.operand(term)?).map(|operand| operand.to_term(&self.budget));
        Ok(term.transpose()?.filter(Term::is_value))
    }

    /// A ground set, with an interval or a product written out.
    fn listed(&self, term: Ref) -> Result<Option<Operand>> {
        Ok(match self.operand(term)? {
            Some(Operand::Plain(set)) if set.is_set_term() => {
                let listed = Operand::Plain(set.enumerated(&self.budget)?);
                Some(listed)
            }
            other => other.filter(Operand::is_shared),
        })
    }
}

/// Whether the reader of formulas would make something else of the term, or raise an error.
fn needs_reading(term: &Term, sort: Sort, may_count: bool) -> bool {
    match (sort, term) {
        (Sort::Expr, _) => !arithmetic::is_expression(term),
        (Sort::Int, Term::Compound(_)) => true,
        (_, Term::Compound(_)) => may_count && arithmetic::is_expression(term),
        _ => false,
    }
}

/// `None` unless the term is a value, or an interval or a product of values.
#[inline(always)]
fn operand(reader: &mut Reader, term: Ref, budget: &Budget) -> Result<Option<Operand>> {
    let read = match reader.term_with_handles(term) {
        Err(Error::Instantiation) => return Ok(None),
        other => other?,
    };
    let plain = match reader.shared.as_slice() {
        [] => read,
        [_] if extends_handle(&read) => {
            let mut set = reader.shared.swap_remove(0);
            for member in read.elements() {
                set.insert(member, budget)?;
            }
            return Ok(Some(Operand::Shared(set)));
        }
        _ => reader.term(term)?,
    };
    let is_known = plain.is_value() || plain.cardinality().is_some();
    Ok(is_known.then_some(Operand::Plain(plain)))
}

/// Whether this is `H` or `{a,b/H}`.
fn extends_handle(read: &Term) -> bool {
    read.tail().is_some_and(read::stands_for_handle) && read.elements().iter().all(Term::is_value)
}

/// An error is for the solver to raise, which knows the rest of the formula.
fn unless_faulty<T>(outcome: Result<Option<T>>) -> Result<Option<T>> {
    match outcome {
        Err(stop @ (Error::Host | Error::Memory)) => Err(stop),
        other => Ok(other.ok().flatten()),
    }
}

fn evaluate([goal, open]: [Ref; 2], session: &Session) -> Result<bool> {
    match Direct::new(session, Keep::IfGivenOne).constraint(goal)? {
        Some(truth) => Ok(truth),
        None => write::unify_atom(open, "open"),
    }
}

fn step([goal, keep, truth]: [Ref; 3], session: &Session) -> Result<bool> {
    match unless_faulty(Direct::new(session, Keep::in_program(keep)?).constraint(goal))? {
        Some(holds) => write::unify_atom(truth, if holds { "true" } else { "false" }),
        None => Ok(false),
    }
}

fn new_handle([set, handle]: [Ref; 2], session: &Session) -> Result<bool> {
    let direct = Direct::new(session, Keep::IfGivenOne);
    match direct.listed(set)? {
        Some(set) => direct.give(handle, &set, true),
        None => Ok(false),
    }
}

fn kept([set, kept]: [Ref; 2], session: &Session) -> Result<bool> {
    let direct = Direct::new(session, Keep::IfLarge);
    match unless_faulty(direct.operand(set))? {
        Some(set) if set.size() > Some(LARGE) => direct.give(kept, &set, true),
        _ => unify_refs(kept, set),
    }
}

fn row([relation, key, pairs]: [Ref; 3], session: &Session) -> Result<bool> {
    let direct = Direct::new(session, Keep::Never);
    let (Some(relation), Some(key)) = (handle::get(relation), direct.value(key)?) else {
        return Ok(false);
    };
    let images = relation.images(&key).into_iter();
    let row = images.map(|image| Term::pair(key.clone(), image)).collect();
    Writer::new(&direct.budget).unify(pairs, &Term::sorted_set(row))
}

fn least_member([set, member, size]: [Ref; 3], session: &Session) -> Result<bool> {
    let (set, budget) = (
        handle::get(set).unwrap_or_default(),
        Budget::new(session, None),
    );
    let Some(least) = set.least() else {
        return Ok(false);
    };
    let mut writer = Writer::new(&budget);
    Ok(writer.unify(member, &least)? && writer.unify(size, &set.len().into())?)
}

fn member_after([set, member, next]: [Ref; 3], session: &Session) -> Result<bool> {
    let (set, budget) = (
        handle::get(set).unwrap_or_default(),
        Budget::new(session, None),
    );
    match set.after(&Reader::ground(&budget).term(member)?) {
        Some(after) => Writer::new(&budget).unify(next, &after),
        None => Ok(false),
    }
}

fn without([set, member, keep, rest]: [Ref; 4], session: &Session) -> Result<bool> {
    let direct = Direct::new(session, Keep::in_program(keep)?);
    let (Some(set), Some(member)) = (direct.listed(set)?, direct.value(member)?) else {
        return Ok(false);
    };
    let others = match set {
        Operand::Shared(mut set) => {
            match set.least() {
                Some(least) if least == member => set.remove_least(),
                _ => set.remove(&member, &direct.budget)?,
            }
            Operand::Shared(set)
        }
        Operand::Plain(set) => {
            let others = set.elements().iter().filter(|other| **other != member);
            Operand::Plain(Term::sorted_set(others.cloned().collect()))
        }
    };
    direct.give(rest, &others, true)
}

/// Whether a term holds sets; `None` if it has one that is no value, or may be an intensional one.
fn holds_sets(term: &Term) -> Option<bool> {
    let of_parts =
        || (term.parts().iter()).try_fold(false, |any, part| Some(holds_sets(part)? | any));
    match term {
        Term::Var(_) => Some(read::stands_for_handle(term)),
        Term::Set(set) => (set.is_value() || extends_handle(term)).then_some(true),
        Term::Product(_) | Term::Interval(_) => None,
        Term::Compound(call) if call.name == "ris" || call.name == "{}" => None,
        _ => of_parts(),
    }
}

fn inert([term, vars, has_sets]: [Ref; 3], session: &Session) -> Result<bool> {
    let budget = Budget::new(session, None);
    let read = Reader::with_variables(vars, &budget)?.term_with_handles(term);
    match unless_faulty(read.map(|term| holds_sets(&term)))? {
        Some(any) => write::unify_atom(has_sets, if any { "true" } else { "false" }),
        None => Ok(false),
    }
}
