//! Whether a variable is free in a goal as it is written, where a binder may reuse its name.

use super::forms::{Form, is_intensional, set_former};
use super::quantifiers::{binder, binders, ris_parameters};
use crate::term::{Term, Var};

/// Data may look like a quantifier, so it matters which a part is.
#[derive(Clone, Copy)]
pub(super) enum Part<'t> {
    Goal(&'t Term),
    Data(&'t Term),
}

impl<'t> Part<'t> {
    pub fn term(self) -> &'t Term {
        let (Part::Goal(term) | Part::Data(term)) = self;
        term
    }

    pub fn has_free(self, var: Var) -> bool {
        let mut open = vec![self];
        while let Some(part) = open.pop() {
            match part {
                Part::Goal(goal) => open_goal(goal, var, &mut open),
                Part::Data(Term::Var(own)) if *own == var => return true,
                Part::Data(data) => open_data(data, var, &mut open),
            }
        }
        false
    }
}

/// Adds the parts of a goal in which nothing binds `var`.
fn open_goal<'t>(goal: &'t Term, var: Var, open: &mut Vec<Part<'t>>) {
    match Form::of(goal) {
        Some((Form::Quantifier { .. }, [written, rest @ ..])) => {
            for each in binders(written) {
                let (control, domain) =
                    binder(each).map_or((each, None), |(x, set)| (x, Some(set)));
                open.extend(domain.map(Part::Data));
                if control.mentions(var) {
                    return;
                }
            }
            match rest {
                [params, _, _] if params.mentions(var) => {}
                [_, filter, functional] => open.extend([filter, functional].map(Part::Goal)),
                body => open.extend(body.iter().map(Part::Goal)),
            }
        }
        Some((Form::Let, [bound, parts @ ..]) | (Form::Locals, [_, bound, parts @ ..])) => {
            if !bound.mentions(var) {
                open.extend(parts.iter().map(Part::Goal));
            }
        }
        Some((Form::Declaration | Form::Host, _)) | None => open.push(Part::Data(goal)),
        Some((_, parts)) => open.extend(parts.iter().map(Part::Goal)),
    }
}

fn open_data<'t>(data: &'t Term, var: Var, open: &mut Vec<Part<'t>>) {
    match data.parts() {
        _ if data.is_value() => {}
        [inside] if is_intensional(data) => match set_former(inside) {
            Some((control, _)) if control.mentions(var) => {}
            Some((_, body)) => open.push(Part::Goal(body)),
            None => open.push(Part::Data(inside)),
        },
        [first, others @ ..] if is_intensional(data) => {
            let (control, domain) = binder(first).unwrap_or((first, first));
            let (params, rest) = ris_parameters(others);
            open.push(Part::Data(domain));
            if !control.mentions(var) && !params.is_some_and(|params| params.mentions(var)) {
                let roles = [Part::Goal, Part::Data, Part::Goal, Part::Data];
                open.extend(rest.iter().zip(roles).map(|(term, role)| role(term)));
            }
        }
        parts => open.extend(
            parts
                .iter()
                .chain(data.tail().filter(|_| matches!(data, Term::Set(_))))
                .map(Part::Data),
        ),
    }
}
