//! Rules that look at two or more constraints: the paper's inference rules (its Figure 3).
//!
//! The paper's rules may invent domains and sizes. Ours connect only those that the store already
//! has, because the deciding engine finds the rest and answers should stay small.

use super::functions::denied_function;
use super::members::denied_member;
use super::propagate::Rewrite;
use super::store::{Origin, Store};
use crate::budget::Budget;
use crate::error::Result;
use crate::logic::{Atom, Formula, Op};
use crate::term::Term;

/// An atom is compared with only so many of the latest on its variables, to keep posting linear.
const MAX_COMPARED: usize = 48;

/// A comparison of a variable with an integer.
struct Limit<'t> {
    var: &'t Term,
    value: &'t Term,
    upper: bool,
    strict: bool,
}

impl Limit<'_> {
    fn of(atom: &Atom) -> Option<Limit<'_>> {
        let (Op::AtMost | Op::Below, [a, b]) = (atom.op, atom.args.as_slice()) else {
            return None;
        };
        let (var, value) = if a.is_var() { (a, b) } else { (b, a) };
        (var.is_var() && value.is_integer()).then_some(Limit {
            var,
            value,
            upper: a.is_var() == atom.positive,
            strict: (atom.op == Op::Below) == atom.positive,
        })
    }
}

impl Store {
    /// What the store already says about an atom that is about to join it.
    pub(super) fn against_store(
        &self,
        atom: &Atom,
        origin: Origin,
        budget: &Budget,
    ) -> Option<Rewrite> {
        let symmetric = matches!(atom.op, Op::Eq | Op::Disj);
        if let Some(rewrite) = self.same_key(atom) {
            return Some(rewrite);
        }
        for (id, other) in self.atoms_on(atom.inputs()).rev().take(MAX_COMPARED) {
            let own = self.constraint(id).origin;
            if other.op != atom.op
                || (own.implied && !origin.implied)
                || (own.quiet && !origin.quiet)
            {
                continue;
            }
            if other.args == atom.args || (symmetric && other.args.iter().rev().eq(&atom.args)) {
                return Some(match other.positive == atom.positive {
                    true => ("duplicate", Formula::True),
                    false => ("contradiction", Formula::False),
                });
            }
            if let (Some(known), Some(result)) = (other.result(), atom.result())
                && other.positive
                && !self.config.noirules
                && other.inputs().eq(atom.inputs())
            {
                let conclusion = Op::Eq.signed(atom.positive, [result, known]);
                let rule = match atom.op {
                    Op::Dom => "dom_dom",
                    Op::Ran => "ran_ran",
                    Op::Size => "size_size",
                    _ => "same_inputs",
                };
                if self.config.trace_inferences {
                    let premises = [other, atom].map(|premise| Formula::Atom(premise.clone()));
                    self.trace(rule, &Formula::and(premises), &conclusion, budget);
                }
                return Some((rule, conclusion));
            }
        }
        None
    }

    /// Keeps only the tightest bound on each side of a variable, and binds one that has no room left.
    pub(super) fn against_bounds(&mut self, atom: &Atom, origin: Origin) -> Option<Rewrite> {
        let new = Limit::of(atom).filter(|_| !origin.implied)?;
        let stated = |(id, _): &(_, _)| !self.constraint(*id).origin.implied;
        let others = self
            .atoms_on([new.var])
            .rev()
            .take(MAX_COMPARED)
            .filter(stated);
        let mut looser = None;
        for (id, old) in others.filter_map(|(id, other)| Some((id, Limit::of(other)?))) {
            let order = if new.upper {
                old.value.cmp(new.value)
            } else {
                new.value.cmp(old.value)
            };
            if old.upper != new.upper {
                if order.is_eq() && !old.strict && !new.strict && !self.inexact {
                    return Some(("bounds_meet", Op::Eq.of([new.var, new.value])));
                }
            } else if order.then(new.strict.cmp(&old.strict)).is_le() {
                return Some(("bound_implied", Formula::True));
            } else {
                looser = Some(id);
            }
        }
        looser.into_iter().for_each(|id| self.remove(id));
        None
    }

    /// A function has one pair for a key.
    fn same_key(&self, atom: &Atom) -> Option<Rewrite> {
        let (Op::In, true, [element, function]) = (atom.op, atom.positive, atom.args.as_slice())
        else {
            return None;
        };
        let ([key, value], true) = (element.as_pair()?, function.is_var()) else {
            return None;
        };
        let mut others = self.atoms_on([function]).rev().take(MAX_COMPARED);
        let known = others.find_map(|(id, other)| {
            let alike = other.op == Op::In
                && other.positive
                && other.args[1] == *function
                && !self.constraint(id).origin.implied;
            other.args[0]
                .as_pair()
                .filter(|[other_key, _]| alike && other_key == key)
        })?;
        self.holds(&Op::Pfun.of([function]))
            .then(|| ("pfun_same_key", Op::Eq.of([value, &known[1]])))
    }

    /// The result that the store gives to a function of one argument.
    pub(super) fn result_of(&self, op: Op, input: &Term) -> Option<&Term> {
        let mut atoms = self.atoms_on([input]).map(|(_, atom)| atom);
        atoms
            .find(|a| a.op == op && a.positive && a.args[0] == *input)?
            .result()
    }

    /// The set whose subsets the store says that a variable has.
    pub(super) fn base_of_powerset(&self, subsets: &Term) -> Option<&Term> {
        subsets.as_var()?;
        let mut atoms = self.atoms_on([subsets]).map(|(_, atom)| atom);
        let atom = atoms.find(|a| a.op == Op::Powerset && a.positive && a.args[1] == *subsets)?;
        Some(&atom.args[0])
    }

    fn is_nonempty(&self, set: &Term) -> bool {
        let none = Term::empty();
        self.holds(&Op::Eq.not_of([set, &none])) || self.holds(&Op::Eq.not_of([&none, set]))
    }

    fn consequence(&self, atom: &Atom) -> Option<Rewrite> {
        let dom = |relation| self.result_of(Op::Dom, relation);
        let nonempty = |set| Op::Eq.not_of([set, &Term::empty()]);
        Some(match (atom.op, atom.args.as_slice()) {
            (Op::Ran, [r, a]) if self.is_nonempty(r) => ("ran_neq", nonempty(a)),
            (Op::Ran, [r, a]) if self.is_nonempty(a) => ("ran_neq", nonempty(r)),
            (Op::Pfun, [r]) => {
                let sizes = [r, dom(r)?].map(|set| self.result_of(Op::Size, set));
                ("dom_size", Op::Eq.of([sizes[0]?, sizes[1]?]))
            }
            (Op::Comp, [r, _, q]) => {
                let within = dom(q)?;
                let keys = r
                    .elements()
                    .iter()
                    .map(|pair| Some(pair.as_pair()?[0].clone()));
                let outer = match r.tail() {
                    None => Term::set(keys.collect::<Option<_>>()?),
                    Some(_) => dom(r)?.clone(),
                };
                ("comp_dom", Op::Subset.of([within, &outer]))
            }
            (Op::Un, [r, s, q]) => ("un_dom", Op::Un.of([dom(r)?, dom(s)?, dom(q)?])),
            _ => return None,
        })
    }

    /// Posts what the inference rules conclude from the store as it is.
    pub fn infer(&mut self, budget: &Budget) -> Result<()> {
        let mut conclusions = Vec::new();
        for (rule, denial) in [
            ("pfun_kept", denied_function(self)),
            ("member_kept", denied_member(self, budget)?),
        ] {
            if let Some(denial) = denial.filter(|_| self.config.trace_inferences) {
                self.trace(rule, denial, &Formula::False, budget);
            }
            conclusions.extend(denial.map(|_| Formula::False));
        }
        for (_, premise) in self.stated() {
            if let Formula::Atom(atom @ Atom { positive: true, .. }) = premise
                && let Some((rule, conclusion)) = self.consequence(atom)
            {
                if self.config.trace_inferences {
                    self.trace(rule, premise, &conclusion, budget);
                }
                conclusions.push(conclusion);
            }
        }
        let origin = Origin {
            implied: true,
            ..Origin::default()
        };
        self.post(Formula::and(conclusions), origin);
        Ok(())
    }
}
