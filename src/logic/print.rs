//! Formulas as goals again, so that an answer's constraints can be pasted back.

use super::{Atom, Exists, Forall, Formula, Op};
use crate::term::{Term, Var};

fn var_list(vars: &[Var]) -> Term {
    Term::list(vars.iter().map(|&var| var.into()))
}

impl Atom {
    pub fn to_goal(&self) -> Term {
        let call = |name, args: &[Term]| Term::app(name, args.iter().cloned());
        match (self.op, self.args.as_slice()) {
            (Op::Shaped, [term, shape]) if shape.as_pair().is_some() => {
                call(Op::Pair.name(self.positive), std::slice::from_ref(term))
            }
            // Read back beside a size, `neq` would compare values.
            (Op::Eq, [a, b]) if !self.positive && super::counts::has_operation(a, b) => {
                Term::app("neg", [call(Op::Eq.name(true), &self.args)])
            }
            (Op::Bounded, [function, Term::Int(0), most]) => {
                let bounded = call("pfun", &[function.clone(), most.clone()]);
                if self.positive {
                    bounded
                } else {
                    Term::app("neg", [bounded])
                }
            }
            (op, args) if op.name(self.positive).is_empty() => {
                Term::app("neg", [call(op.name(true), args)])
            }
            (op, args) => call(op.name(self.positive), args),
        }
    }
}

impl Formula {
    /// `is_set` tells which variables are known to be sets.
    pub fn to_goal(&self, is_set: &dyn Fn(Var) -> bool) -> Term {
        match self {
            Formula::True => Term::atom("true"),
            Formula::False => Term::atom("false"),
            Formula::Atom(atom) => atom.to_goal(),
            Formula::And(parts) if parts.is_empty() => Term::atom("true"),
            Formula::And(parts) => chain("&", parts, is_set),
            Formula::Or(parts) => chain("or", parts, is_set),
            Formula::Exists(some) => existential(some, is_set),
            Formula::Forall(all) => universal(all, is_set),
            Formula::Collect(collect) => {
                let (var, mut body) = (Term::Var(collect.var), collect.body.to_goal(is_set));
                // Without its variable in it, the term would be read as a set of one element.
                if !body.mentions(collect.var) {
                    body = Term::app("&", [Term::app("=", [var.clone(), var.clone()]), body]);
                }
                let set = super::braces(Term::app(":", [var, body]));
                Term::app("=", [collect.set.clone(), set])
            }
        }
    }
}

/// A long chain is halved, to keep the term shallow.
fn chain(connective: &str, parts: &[Formula], is_set: &dyn Fn(Var) -> bool) -> Term {
    match parts.len() {
        1 => parts[0].to_goal(is_set),
        length => {
            let (left, right) = parts.split_at(if length > 64 { length / 2 } else { 1 });
            let sides = [left, right].map(|side| chain(connective, side, is_set));
            Term::app(connective, sides)
        }
    }
}

fn existential(some: &Exists, is_set: &dyn Fn(Var) -> bool) -> Term {
    let Some(given) = &some.given else {
        return Term::app("exists", [var_list(&some.vars), some.body.to_goal(is_set)]);
    };
    let stated = |var: Var| given.conjuncts().contains(&Op::Set.of([&var.into()]));
    let body = some.body.to_goal(&|var| is_set(var) || stated(var));
    match some.vars.as_slice() {
        [] => Term::app("&", [given.to_goal(is_set), body]),
        vars => Term::app("let", [var_list(vars), given.to_goal(is_set), body]),
    }
}

fn universal(all: &Forall, is_set: &dyn Fn(Var) -> bool) -> Term {
    let (control, body) = control_expression(all).unwrap_or((all.var.into(), &all.body));
    let binder = Term::app("in", [control, all.domain.clone()]);
    let foreach = Term::app("foreach", [binder, body.to_goal(is_set)]);
    if all.domain.is_set_term() || all.domain.as_var().is_some_and(is_set) {
        return foreach;
    }
    Term::app("or", [Term::app("nset", [all.domain.clone()]), foreach])
}

/// Undoes the reading of `foreach([X,Y] in R, F)`.
fn control_expression(all: &Forall) -> Option<(Term, &Formula)> {
    let Formula::Exists(some) = &all.body else {
        return None;
    };
    let Some(Formula::Atom(matches)) = &some.given else {
        return None;
    };
    let (Op::Eq, true, [member, pattern]) = (matches.op, matches.positive, &matches.args[..])
    else {
        return None;
    };
    let plain = *member == all.var.into()
        && !pattern.is_ground()
        && !pattern.any_var(&mut |var| !some.vars.contains(&var))
        && some.vars.iter().all(|&var| pattern.mentions(var))
        && !some.body.any_var(|var| var == all.var);
    plain.then(|| (pattern.clone(), &some.body))
}
