//! Reads quantifiers and intensional sets.

use super::negate::Negation;
use super::parse::{Givens, Parser, is_ris};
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
fn binder(term: &Term) -> Result<(&Term, &Term)> {
    match term.as_callable() {
        Some(("in", [control, domain])) if !control.is_ground() => Ok((control, domain)),
        _ => Err(Error::expected("quantifier_binder", term)),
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

/// Whether this is `{X : X in S}`, which Prolog reads as `{(X : X) in S}`.
fn lacks_parentheses(term: &Term) -> bool {
    let ([only], None) = (term.elements(), term.tail()) else {
        return false;
    };
    let is_infix = |name: &str| {
        matches!(name, "&" | "or" | "implies")
            || matches!(Op::named(name, 2), Some((op, _)) if op.is_arithmetic() || matches!(op, Op::Eq | Op::In))
    };
    let mut leftmost = only;
    while let Some((name, [left, _])) = leftmost.as_callable().filter(|(name, _)| *name != ":") {
        if std::ptr::eq(leftmost, only) && !is_infix(name) {
            return false;
        }
        leftmost = left;
    }
    !std::ptr::eq(leftmost, only)
        && matches!(leftmost.as_callable(), Some((":", [Term::Var(_), _])))
}

impl Parser<'_> {
    pub fn quantifier(&mut self, name: &str, args: &[Term], positive: bool) -> Result<Formula> {
        let binders = match &args[0] {
            Term::List(binders) => binders,
            single => std::slice::from_ref(single),
        };
        let positive = positive != name.starts_with('n');
        let universal = !name.ends_with("exists");
        if !universal && args.len() == 2 && binders.iter().all(Term::is_var) {
            return self.scoped(&args[0], |parser, vars| {
                let formula = Formula::exists(vars, parser.formula(&args[1], true)?);
                parser.signed(formula, positive)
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
        self.restricted(binders, &matrix, universal == positive, positive)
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
        let domain = self.term(domain, &mut givens)?;
        givens.require(Op::Set, &domain);
        let (member, body) = self.scoped(control, |parser, vars| {
            if control.is_var() {
                let body = parser.restricted(inner, matrix, universal, positive)?;
                return Ok((vars[0], body));
            }
            let member = parser.supply.var();
            let matches = parser.equation(member, control)?;
            // A set matches {X/Y} in several ways, so that match is no definition.
            if control.is_set_term() {
                let body = parser.restricted(inner, matrix, universal == positive, true)?;
                let some = Formula::exists(vars, Formula::and([matches, body]));
                return Ok((member, parser.signed(some, positive)?));
            }
            let body = parser.restricted(inner, matrix, universal, positive)?;
            Ok((member, Formula::given(vars, matches, body)))
        })?;
        Ok(givens.around(if universal {
            as_inclusion(member, &domain, &body)
                .unwrap_or_else(|| Formula::forall(member, domain, body))
        } else {
            let belongs = Op::In.of([&member.into(), &domain]);
            Formula::exists(vec![member], Formula::and([belongs, body]))
        }))
    }

    fn matrix(&mut self, matrix: &Matrix, positive: bool) -> Result<Formula> {
        self.scoped(&matrix.params, |parser, params| {
            let functional = parser.formula(&matrix.functional, true)?;
            let plain = functional == Formula::True;
            if plain && params.is_empty() {
                return parser.formula(matrix.filter, positive);
            }
            let both = [functional.clone(), parser.formula(matrix.filter, true)?];
            let formula = Formula::exists(params.clone(), Formula::and(both));
            match parser.signed(formula, positive) {
                // The user vouches that this section is a function, as for `let`.
                Err(Error::Negation { .. }) if !plain => {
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
        if let Some((control, body)) = term.as_comprehension() {
            return self.scoped(control, |parser, vars| {
                Ok(Some((vars[0], parser.formula(body, true)?)))
            });
        }
        if lacks_parentheses(term) {
            return Err(Error::expected("set_with_its_formula_in_parentheses", term));
        } else if !is_ris(term) {
            return Ok(None);
        }
        let (control, domain) = binder(&term.parts()[0])?;
        let (none, always) = (Term::list([]), Term::atom("true"));
        let (params, rest) = match &term.parts()[1..] {
            [params @ Term::List(_), rest @ ..] if !rest.is_empty() => (params, rest),
            rest => (&none, rest),
        };
        let pattern = rest.get(1).unwrap_or(control);
        let domain = self.term(domain, givens)?;
        givens.require(Op::Set, &domain);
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
        args: &[Term],
        positive: bool,
        givens: &mut Givens,
    ) -> Result<Option<Formula>> {
        let mut own = Givens::default();
        let Some((member, body)) = self.definition(&args[1], &mut own)? else {
            return Ok(None);
        };
        let element = [(member, self.term(&args[0], &mut own)?)];
        let mut formula = body.substitute(element.as_slice(), self.budget)?;
        if !positive {
            match self.negate(&formula, Negation::Complement) {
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
        let left_out = Formula::and([body.clone(), Op::In.not_of([&var.into(), &set])]);
        let restricted =
            match self.negate(&Formula::exists(vec![var], left_out), Negation::Complement) {
                Ok(complete) => {
                    let sound = Formula::forall(var, set.clone(), body.clone());
                    Some(Formula::and([Op::Set.of([&set]), sound, complete]))
                }
                Err(Error::Negation { .. }) => None,
                Err(other) => return Err(other),
            };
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
