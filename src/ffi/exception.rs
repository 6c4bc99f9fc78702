//! Errors as Prolog's exceptions. Each of these functions leaves one pending, since a foreign
//! predicate that returns without would fail, and so claim that the goal has no solution.

use super::host::new_refs;
use super::stack::Fault;
use super::write::Writer;
use crate::budget::{Budget, Standalone};
use crate::error::Error;
use crate::term::{MAX_BITS, MAX_DEPTH, MAX_MEMBERS, Term, Var};
use swipl::fli::{PL_exception, PL_raise_exception};

pub fn is_pending() -> bool {
    unsafe { PL_exception(std::ptr::null_mut()) != 0 }
}

fn unary(name: &str, arg: Term) -> Term {
    Term::app(name, [arg])
}

fn formal(error: Error) -> Term {
    let limit = |name, most: usize| unary("resource_error", unary(name, most.into()));
    match error {
        Error::Host | Error::Shortsighted => {
            unary("system_error", Term::atom("setlog_host_call_failed"))
        }
        Error::TimeOut => unary("resource_error", Term::atom("time")),
        Error::Memory => unary("resource_error", Term::atom("setlog_memory")),
        Error::TooDeep => limit("setlog_nesting", MAX_DEPTH),
        Error::TooLarge => limit("setlog_members", MAX_MEMBERS),
        Error::TooLong => limit("setlog_bits", MAX_BITS),
        Error::Undecided => unary("resource_error", Term::atom("clpset_undecided")),
        Error::Cyclic => unary("representation_error", Term::atom("acyclic_term")),
        Error::ZeroDivisor => unary("evaluation_error", Term::atom("zero_divisor")),
        Error::Instantiation => Term::atom("instantiation_error"),
        Error::Type { expected, culprit } => {
            Term::app("type_error", [Term::atom(expected), *culprit])
        }
        Error::NotConstraint { name, arity } => {
            let indicator = Term::app("/", [Term::Atom(name), arity.into()]);
            Term::app("existence_error", [Term::atom("constraint"), indicator])
        }
        Error::Negation {
            predicate,
            variable,
        } => Term::app("setlog_negation", [*predicate, Term::Atom(variable)]),
    }
}

/// Raises `error(Formal, _)`. Writing it can fail only by raising another exception.
fn throw(formal: Term) {
    let ball = Term::app("error", [formal, Var(u32::MAX).into()]);
    let budget = Budget::new(&Standalone, None);
    if let Ok(exception) = new_refs(1)
        && Writer::new(&budget).unify(exception, &ball).is_ok()
    {
        unsafe { PL_raise_exception(exception) };
    }
}

pub fn raise(error: Error) {
    if !is_pending() {
        throw(formal(error));
    }
}

pub fn raise_fault(fault: Fault) {
    throw(match fault {
        Fault::NoStack => unary("resource_error", Term::atom("no_memory")),
        Fault::Panic(payload) => {
            let formatted = payload.downcast_ref::<String>().map(String::as_str);
            let message = formatted.or(payload.downcast_ref::<&str>().copied());
            let message = Term::Str(message.unwrap_or("unknown").into());
            unary("rust_error", unary("panic", message))
        }
    });
}
