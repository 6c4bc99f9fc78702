//! Reads quantifiers and intensional sets.

use super::forms::{is_intensional, set_former};
use super::parse::{Givens, Parser};
use super::{Collect, Formula, Op};
use crate::error::{Error, Result};
use crate::term::{Term, Var};
use std::sync::Arc;

/// What a restricted quantifier says of each member: `params` exist that satisfy both formulas.
struct Matrix<'t> {
    params: Term,
    filter: &'t Term,
    functional: Term,
}

/// The control expression and the domain of `Control in Domain`.
pub(super) fn binder(term: &Term) -> Result<(&Term, &Term)> {
    match term.as_callable() {
        Some(("in", [control, domain])) if !control.is_ground() => Ok((control, domain)),
        _ => Err(Error::expected("quantifier_binder", term)),
    }
}

/// The binders of a quantifier, which has one or a list of them.
pub(super) fn binders(written: &Term) -> &[Term] {
    match written {
        Term::List(binders) => binders,
        single => std::slice::from_ref(single),
    }
}

/// Of the arguments of a `ris` after its binder: the parameters, and the filter with what follows it.
pub(super) fn ris_parameters(arguments: &[Term]) -> (Option<&Term>, &[Term]) {
    match arguments {
        [params @ Term::List(_), rest @ ..] if !rest.is_empty() => (Some(params), rest),
        rest => (None, rest),
    }
}

/// The outermost domain, if the quantifier is restricted.
pub(super) fn first_domain(written: &Term) -> Option<&Term> {
    Some(binder(binders(written).first()?).ok()?.1)
}

/// Whether a control expression is a tuple of distinct variables, which only states a sort.
fn is_tuple(control: &Term, seen: &mut Vec<Var>) -> bool {
    match control {
        Term::Var(var) if !seen.contains(var) => {
            seen.push(*var);
            true
        }
        Term::List(items) => items.len() > 1 && items.iter().all(|item| is_tuple(item, seen)),
        _ => false,
    }
}

/// "Every member is in S" is an inclusion, which can be counted and enumerated.
fn as_inclusion(member: Var, domain: &Term, body: &Formula) -> Option<Formula> {
    let Formula::Atom(atom) = body else {
        return None;
    };
    let (Op::In, [element, set]) = (atom.op, atom.args.as_slice()) else {
        return None;
    };
    let op = if atom.positive { Op::Subset } else { Op::Disj };
    (element.as_var() == Some(member) && set.is_set_term() && !set.mentions(member))
        .then(|| op.of([domain, set]))
}

impl Parser<'_> {
    pub fn quantifier(
        &mut self,
        universal: bool,
        args: &[Term],
        positive: bool,
    ) -> Result<Formula> {
        let binders = binders(&args[0]);
        if !universal && args.len() == 2 && binders.iter().all(Term::is_var) {
            return self.scoped(&args[0], |parser, vars| {
                parser.existential(vars, &[&args[1]], positive)
            });
        }
        let (params, filter, functional) = match args {
            [_, params, filter, functional] => (params.clone(), filter, functional.clone()),
            _ => (Term::list([]), &args[1], Term::atom("true")),
        };
        let matrix = Matrix {
            params,
            filter,
            functional,
        };
        self.restricted(binders, &matrix, universal, positive)
    }

    pub fn domain(&mut self, written: &Term, givens: &mut Givens) -> Result<Term> {
        let domain = self.term(written, givens)?;
        givens.require(Op::Set, &domain);
        Ok(domain)
    }

    fn restricted(
        &mut self,
        binders: &[Term],
        matrix: &Matrix,
        universal: bool,
        positive: bool,
    ) -> Result<Formula> {
        let Some((first, inner)) = binders.split_first() else {
            return self.matrix(matrix, positive);
        };
        if binders.len() > crate::term::MAX_DEPTH / 8 {
            return Err(Error::TooDeep);
        }
        let (control, domain) = binder(first)?;
        let mut givens = Givens::default();
        let domain = self.domain(domain, &mut givens)?;
        let (member, body) = if is_tuple(control, &mut Vec::new()) {
            self.scoped(control, |parser, vars| {
                if control.is_var() {
                    return Ok((
                        vars[0],
                        parser.restricted(inner, matrix, universal, positive)?,
                    ));
                }
                let member = parser.supply.var();
                let matches = parser.equation(member, control)?;
                let body = parser.restricted(inner, matrix, universal, positive)?;
                Ok((member, Formula::given(vars, matches, body)))
            })?
        } else {
            self.tested(control, inner, matrix, universal, positive)?
        };
        Ok(givens.around(if universal == positive {
            as_inclusion(member, &domain, &body)
                .unwrap_or_else(|| Formula::forall(member, domain, body))
        } else {
            let belongs = Op::In.of([&member.into(), &domain]);
            Formula::exists(vec![member], Formula::and([belongs, body]))
        }))
    }

    /// A member, and that it matches `control` in some way that satisfies the rest. It may match in
    /// several ways or in none, so the match is part of what a negation denies.
    fn tested(
        &mut self,
        control: &Term,
        inner: &[Term],
        matrix: &Matrix,
        universal: bool,
        positive: bool,
    ) -> Result<(Var, Formula)> {
        let member = self.supply.var();
        let matches = Term::app("=", [member.into(), control.clone()]);
        let (filter, functional) = (matrix.filter.clone(), matrix.functional.clone());
        let (locals, rest) = if inner.is_empty() {
            let locals = Term::list([control.clone(), matrix.params.clone()]);
            (locals, Term::app("&", [functional, filter]))
        } else {
            let name = if universal { "foreach" } else { "exists" };
            let args = [
                Term::List(inner.into()),
                matrix.params.clone(),
                filter,
                functional,
            ];
            (control.clone(), Term::app(name, args))
        };
        self.scoped(&locals, |parser, vars| {
            Ok((
                member,
                parser.existential(vars, &[&matches, &rest], positive)?,
            ))
        })
    }

    fn matrix(&mut self, matrix: &Matrix, positive: bool) -> Result<Formula> {
        self.scoped(&matrix.params, |parser, params| {
            let plain = matches!(&matrix.functional, Term::Atom(name) if name == "true");
            if plain && params.is_empty() {
                return parser.formula(matrix.filter, positive);
            }
            let both = [&matrix.functional, matrix.filter];
            match parser.existential(params.clone(), &both, positive) {
                // The user vouches that this section is a function, as for `let`.
                Err(Error::Negation { .. }) if !plain && !positive => {
                    let functional = parser.formula(&matrix.functional, true)?;
                    let filter = parser.formula(matrix.filter, false)?;
                    Ok(Formula::given(params, functional, filter))
                }
                other => other,
            }
        })
    }

    fn equation(&mut self, var: Var, term: &Term) -> Result<Formula> {
        let mut givens = Givens::default();
        let term = self.term(term, &mut givens)?;
        Ok(givens.around(Op::Eq.of([&var.into(), &term])))
    }

    /// For an intensional set, a variable and what it takes for that variable to be a member.
    fn definition(&mut self, term: &Term, givens: &mut Givens) -> Result<Option<(Var, Formula)>> {
        if !is_intensional(term) {
            return Ok(None);
        } else if let [inside] = term.parts() {
            let loose = || Error::expected("set_with_its_formula_in_parentheses", term);
            let (control, body) = set_former(inside).ok_or_else(loose)?;
            return self.scoped(control, |parser, vars| {
                Ok(Some((vars[0], parser.formula(body, true)?)))
            });
        }
        let (control, domain) = binder(&term.parts()[0])?;
        let (none, always) = (Term::list([]), Term::atom("true"));
        let (params, rest) = ris_parameters(&term.parts()[1..]);
        let params = params.unwrap_or(&none);
        let pattern = rest.get(1).unwrap_or(control);
        let domain = self.domain(domain, givens)?;
        let locals = Term::list([control.clone(), params.clone()]);
        self.scoped(&locals, |parser, vars| {
            let (member, mut shape) = (parser.supply.var(), Givens::default());
            let belongs = Op::In.of([&parser.term(control, &mut shape)?, &domain]);
            let parts = [
                shape.around(belongs),
                parser.formula(rest.get(2).unwrap_or(&always), true)?,
                parser.formula(&rest[0], true)?,
                parser.equation(member, pattern)?,
            ];
            Ok(Some((member, Formula::exists(vars, Formula::and(parts)))))
        })
    }

    /// Membership of an intensional set, stated without naming the set.
    pub fn membership(
        &mut self,
        element: &Term,
        set: &Term,
        positive: bool,
        givens: &mut Givens,
    ) -> Result<Option<Formula>> {
        let mut own = Givens::default();
        let Some((member, body)) = self.definition(set, &mut own)? else {
            return Ok(None);
        };
        let element = [(member, self.term(element, &mut own)?)];
        let mut formula = body.substitute(element.as_slice(), self.budget)?;
        if !positive {
            match self.complementer(&[]).of(&formula) {
                Err(Error::Negation { .. }) => return Ok(None),
                other => formula = other?,
            }
        }
        *givens = own;
        Ok(Some(formula))
    }

    /// A variable that `givens` defines as this intensional set, if it is one.
    pub fn intensional_set(&mut self, term: &Term, givens: &mut Givens) -> Result<Option<Term>> {
        let Some((var, body)) = self.definition(term, givens)? else {
            return Ok(None);
        };
        let name = self.supply.var();
        let set = Term::Var(name);
        let restricted = self.complementer(&[]).restated(name, var, &body)?;
        givens.vars.push(name);
        givens.facts.push(Formula::Collect(Arc::new(Collect {
            set: set.clone(),
            var,
            body,
            restricted,
        })));
        Ok(Some(set))
    }
}
