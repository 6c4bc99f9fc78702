//! Reads atomic constraints and their terms, and states what the terms take for granted.

use super::forms::{Reading, is_intensional};
use super::parse::{Dialect, Givens, Parser};
use super::{Atom, Derived, Formula, Op, Sort, arithmetic};
use crate::error::{Error, Result};
use crate::term::{Args, Term};

/// What a predicate that is a constraint stands for, and whether it states that or denies it.
#[derive(Clone, Copy)]
enum Meaning {
    Primitive(Op, bool),
    Derived(Derived, bool),
    /// `Set is ris(…)`.
    Listing,
    /// `T is S`, for a variable that may be a set or a number.
    Copy,
}

impl Meaning {
    fn sorts(self) -> &'static [Sort] {
        match self {
            Meaning::Primitive(op, _) => op.sorts(),
            Meaning::Derived(derived, _) => derived.sorts(),
            Meaning::Listing | Meaning::Copy => Op::Eq.sorts(),
        }
    }
}

/// The negation of a definition, which keeps the sorts of its constraints as `neg` does.
fn signed(definition: Formula, positive: bool) -> Formula {
    match definition {
        _ if positive => definition,
        Formula::Atom(atom) => Formula::Atom(Atom {
            positive: !atom.positive,
            ..atom
        }),
        Formula::And(parts) => Formula::or(parts.into_iter().map(|part| signed(part, false))),
        Formula::Forall(all) => {
            let belongs = Op::In.of([&all.var.into(), &all.domain]);
            let broken = Formula::and([belongs, signed(all.body.clone(), false)]);
            Formula::exists(vec![all.var], broken)
        }
        _ => unreachable!("definitions are made of constraints, `&` and `foreach`"),
    }
}

impl Parser<'_> {
    pub fn constraint(&mut self, name: &str, raw: &[Term], positive: bool) -> Result<Formula> {
        if name == "fail" && raw.is_empty() {
            return Ok((!positive).into());
        }
        let (meaning, raw) = self.meaning(name, raw)?;
        let mut givens = Givens::default();
        if let Meaning::Primitive(Op::In, stated) = meaning
            && let Some(formula) =
                self.membership(raw[0], raw[1], stated == positive, &mut givens)?
        {
            return Ok(givens.around(formula));
        }
        let args = self.arguments(meaning, &raw, &mut givens)?;
        let formula = match meaning {
            Meaning::Listing => Op::Eq.signed(positive, [&args[0], &args[1].clone().written_out()]),
            Meaning::Copy => {
                let [equal, value] =
                    [Op::Eq, Op::Is].map(|op| op.signed(positive, [&args[0], &args[1]]));
                Formula::or([Formula::and([Op::Set.of([&args[1]]), equal]), value])
            }
            Meaning::Primitive(op, stated) if self.takes_functions(op) => {
                require_sets(&args, op.sorts(), &mut givens);
                signed(on_functions(op, args), stated == positive)
            }
            Meaning::Primitive(op, stated) => {
                let positive = stated == positive;
                Formula::Atom(Atom { op, positive, args })
            }
            Meaning::Derived(derived, stated) => {
                require_sets(&args, derived.sorts(), &mut givens);
                signed(self.definition_of(derived, &args), stated == positive)
            }
        };
        Ok(givens.around(formula))
    }

    /// Adds to `givens` the sorts of a constraint's arguments, which it needs in either polarity.
    pub fn require_sorts(&mut self, name: &str, raw: &[Term], givens: &mut Givens) -> Result<()> {
        let (meaning, raw) = self.meaning(name, raw)?;
        let args = self.arguments(meaning, &raw, givens)?;
        require_sets(&args, meaning.sorts(), givens);
        if let Meaning::Copy = meaning {
            let kinds = [Op::Set, Op::Number].map(|kind| kind.of([&args[1]]));
            givens.facts.push(Formula::or(kinds));
        }
        for (arg, sort) in args.iter().zip(meaning.sorts()) {
            match (sort, meaning) {
                (Sort::Int, _) => givens.require(Op::Integer, arg),
                (Sort::Expr, Meaning::Primitive(op, _)) => {
                    givens.facts.push(op.operand_test().of([arg]));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Also gives the arguments in the order of the operator's.
    fn meaning<'t>(
        &mut self,
        name: &str,
        raw: &'t [Term],
    ) -> Result<(Meaning, smallvec::SmallVec<[&'t Term; 3]>)> {
        let mut args: smallvec::SmallVec<[&Term; 3]> = raw.iter().collect();
        let Some(named) = Op::named(name, raw.len()) else {
            let derived = Derived::named(name, raw.len());
            let (derived, stated) = derived.ok_or_else(|| Error::not_constraint(name, raw))?;
            return Ok((Meaning::Derived(derived, stated), args));
        };
        let in_paper = self.dialect == Dialect::Clppf;
        let (op, stated) = match named {
            _ if self.reading == Reading::Normal => named,
            (Op::Is, _) if raw[1].is_set_term() || is_intensional(&raw[1]) => {
                return Ok((Meaning::Listing, args));
            }
            (Op::Is, _) if self.is_taken_for_a_set(&raw[1]) => return Ok((Meaning::Copy, args)),
            (Op::Eq, false) if self.counts.compares_values(&raw[0], &raw[1]) => (Op::Equals, false),
            (Op::Dres, false) if in_paper => (Op::Dares, true),
            (Op::Rres, false) if in_paper => (Op::Rares, true),
            _ => named,
        };
        if self.takes_functions(op) && matches!(op, Op::Rres | Op::Rares | Op::Rimg) {
            args.swap(0, 1);
        }
        Ok((Meaning::Primitive(op, stated), args))
    }

    /// Whether the dialect makes the operator's relations functions.
    fn takes_functions(&self, op: Op) -> bool {
        self.dialect == Dialect::Clppf
            && self.reading != Reading::Normal
            && op.yields_set()
            && op != Op::Inv
    }

    fn arguments(&mut self, meaning: Meaning, raw: &[&Term], givens: &mut Givens) -> Result<Args> {
        let mut args = Args::new();
        for (arg, sort) in raw.iter().zip(meaning.sorts()) {
            let term = self.term(arg, givens)?;
            args.push(match sort {
                Sort::Expr => self.expression(term, givens)?,
                Sort::Int => self.evaluated(term, givens)?,
                Sort::Any | Sort::Set | Sort::Rel => term,
            });
        }
        Ok(args)
    }

    /// A divisor that is written as zero gets no guard, and so raises an error when it is reached.
    fn expression(&self, term: Term, givens: &mut Givens) -> Result<Term> {
        if term.as_callable().is_none() || self.reading == Reading::Normal {
            return Ok(term);
        }
        let expression = match arithmetic::checked(&term, self.budget) {
            Err(Error::Type { .. }) if self.reading > Reading::Written => term,
            checked => checked?,
        };
        arithmetic::each_divisor(&expression, &mut |divisor| {
            if self.reading == Reading::Running || !divisor.is_ground() {
                givens.facts.push(arithmetic::nonzero(divisor));
            }
        });
        Ok(expression)
    }

    /// What stands for a term where an integer is needed: the value of an expression, or the term.
    fn evaluated(&mut self, term: Term, givens: &mut Givens) -> Result<Term> {
        let is_operation = matches!(term, Term::Compound(_)) && arithmetic::is_expression(&term);
        if !is_operation || self.reading == Reading::Normal {
            return Ok(term);
        }
        let (expression, value) = (self.expression(term, givens)?, self.supply.var());
        givens.vars.push(value);
        givens.facts.push(Op::Is.of([&value.into(), &expression]));
        Ok(value.into())
    }

    fn definition_of(&mut self, derived: Derived, args: &[Term]) -> Formula {
        let (a, b, last) = (&args[0], &args[1], &args[args.len() - 1]);
        let pfun = |function| Op::Pfun.of([function]);
        match derived {
            Derived::Ssubset => Formula::and([Op::Subset.of([a, b]), Op::Eq.not_of([a, b])]),
            Derived::Apply => Formula::and([
                pfun(a),
                Op::In.of([&Term::pair(b.clone(), last.clone()), a]),
            ]),
            Derived::Dompf => Formula::and([pfun(a), Op::Dom.of([a, b])]),
            Derived::Comppf => Formula::and([pfun(a), pfun(b), Op::Comp.of([a, b, last])]),
            Derived::Drespf => Formula::and([pfun(b), Op::Dres.of([a, b, last])]),
            Derived::Pfun => Op::Bounded.of([a, &Term::Int(0), b]),
            Derived::Smin | Derived::Smax => {
                let var = self.supply.var();
                let bounds = match derived {
                    Derived::Smin => Op::AtMost.of([b, &var.into()]),
                    _ => Op::AtMost.of([&var.into(), b]),
                };
                Formula::and([Op::In.of([b, a]), Formula::forall(var, a.clone(), bounds)])
            }
        }
    }

    pub fn term(&mut self, term: &Term, givens: &mut Givens) -> Result<Term> {
        match term {
            Term::Var(var) => return Ok(self.in_scope(*var).into()),
            _ if term.is_value() => return Ok(term.clone()),
            _ => self.budget.spend(term.parts().len())?,
        }
        if let Some(set) = self.intensional_set(term, givens)? {
            return Ok(set);
        }
        let mut parts = Vec::with_capacity(term.parts().len());
        for part in term.parts() {
            parts.push(self.term(part, givens)?);
        }
        match term {
            Term::Set(_) => {
                let rest = self.term(&term.rest(), givens)?;
                givens.require(Op::Set, &rest);
                return Ok(Term::set_with(parts, rest));
            }
            Term::Product(_) => parts.iter().for_each(|p| givens.require(Op::Set, p)),
            Term::Interval(_) => {
                for limit in &mut parts {
                    *limit = self.evaluated(limit.clone(), givens)?;
                    givens.require(Op::Integer, limit);
                }
            }
            _ => {}
        }
        Ok(term.with_parts(parts))
    }
}

fn require_sets(args: &[Term], sorts: &[Sort], givens: &mut Givens) {
    for (arg, sort) in args.iter().zip(sorts) {
        if matches!(sort, Sort::Set | Sort::Rel) {
            givens.require(Op::Set, arg);
        }
    }
}

/// The constraint, and that its relations are functions.
fn on_functions(op: Op, args: Args) -> Formula {
    let positive = true;
    let atom = Atom { op, positive, args };
    let relations = atom.sorted_args().filter(|&(_, sort)| sort == Sort::Rel);
    let functions: Vec<_> = relations.map(|(arg, _)| Op::Pfun.of([arg])).collect();
    Formula::and(functions.into_iter().chain([Formula::Atom(atom)]))
}
