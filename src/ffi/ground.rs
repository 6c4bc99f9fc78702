//! The predicates that compute with terms, and need neither a search nor a store.

use super::host::{Ref, Session};
use super::predicate::{Predicate, semidet};
use super::read::{self, Reader};
use super::write::Writer;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::term::Term;

pub const PREDICATES: &[Predicate] = &[
    semidet!("$set_elements", set_elements),
    semidet!("$elements_set", elements_set),
];

fn set_elements(
    [set, vars, write_out, elements, tail]: [Ref; 5],
    session: &Session,
) -> Result<bool> {
    let budget = Budget::new(session, None);
    let mut set = Reader::with_variables(vars, &budget)?.term(set)?;
    if read::is_atom(write_out, "true")? && set.cardinality().is_some() {
        set = set.enumerated(&budget)?;
    }
    let mut writer = Writer::with_variables(vars, &budget)?;
    Ok(set
        .tail()
        .is_none_or(|rest| rest.is_var() || rest.is_set_term())
        && writer.unify_list(elements, set.elements())?
        && writer.unify(tail, &set.rest())?)
}

fn elements_set([list, vars, set]: [Ref; 3], session: &Session) -> Result<bool> {
    let budget = Budget::new(session, None);
    let list = Reader::with_variables(vars, &budget)?.term(list)?;
    let Term::List(elements) = &list else {
        return Err(Error::expected("list", &list));
    };
    Writer::with_variables(vars, &budget)?.unify(set, &Term::set(elements.to_vec()))
}
