//! Reads a goal into a formula: scopes bound variables, pushes negation inward, and states the sorts
//! that set terms need. Quantifiers and intensional sets are in [`super::quantifiers`].

use super::negate::{Negation, Negator, Stuck};
use super::{Atom, Formula, Op, Sort, arithmetic};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::term::{Args, Term, Var, VarSupply};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Setlog,
    /// The paper's: relational operators take functions, and restrictions take the set first.
    Clppf,
}

/// The formula that `goal` states, and the variables that its quantifiers bind.
/// `supply` must lie beyond the goal's variables.
pub fn parse(
    goal: &Term,
    dialect: Dialect,
    supply: &mut VarSupply,
    budget: &Budget,
) -> Result<(Formula, Vec<Var>)> {
    let mut parser = Parser {
        dialect,
        supply,
        budget,
        scope: Vec::new(),
        binders: Vec::new(),
        origins: FxHashMap::default(),
    };
    Ok((parser.formula(goal, true)?, parser.binders))
}

pub(super) struct Parser<'a> {
    dialect: Dialect,
    pub supply: &'a mut VarSupply,
    pub budget: &'a Budget<'a>,
    /// The goal's bound variables and ours for them, innermost last.
    scope: Vec<(Var, Var)>,
    binders: Vec<Var>,
    /// The predicate and name of each local variable, for errors.
    origins: FxHashMap<Var, (Term, SmolStr)>,
}

/// What the terms of one constraint take for granted, whether it is negated or not.
#[derive(Default)]
pub(super) struct Givens {
    /// Names for intensional sets.
    pub vars: Vec<Var>,
    pub facts: Vec<Formula>,
}

impl Givens {
    pub fn require(&mut self, op: Op, term: &Term) {
        let plain = match op {
            Op::Set => term.is_set_term(),
            _ => term.is_integer(),
        };
        if !plain {
            self.facts.push(op.of([term]));
        }
    }

    pub fn around(self, body: Formula) -> Formula {
        if self.facts.is_empty() {
            return body;
        }
        Formula::given(self.vars, Formula::and(self.facts), body)
    }
}

impl Parser<'_> {
    pub fn formula(&mut self, goal: &Term, positive: bool) -> Result<Formula> {
        self.budget.spend(4)?;
        let Some((name, args)) = goal.as_callable() else {
            return Err(match goal {
                Term::Var(_) => Error::Instantiation,
                _ => Error::expected("callable", goal),
            });
        };
        match (name, args) {
            ("true", []) | ("dec", [_, _]) if positive => Ok(Formula::True),
            ("true", []) | ("dec", [_, _]) => Ok(Formula::False),
            ("false" | "fail", []) => Ok((!positive).into()),
            ("&" | "or", [_, _]) => self.chain(name, goal, positive),
            ("implies" | "nimplies", [premise, conclusion]) => {
                let holds = (name == "implies") == positive;
                let parts = [
                    self.formula(premise, !holds)?,
                    self.formula(conclusion, holds)?,
                ];
                Ok(Formula::junction(!holds, parts))
            }
            ("neg", [inner]) => self.formula(inner, !positive),
            ("$complement", [inner]) => match self.formula(inner, true)? {
                formula if positive => self.negate(&formula, Negation::Complement),
                formula => Ok(formula),
            },
            ("call", [inner]) => self.formula(inner, positive),
            ("delay", [inner, Term::Atom(until)]) if until == "false" => {
                self.formula(inner, positive)
            }
            ("let", [vars, definition, body]) => self.scoped(vars, |parser, vars| {
                let definition = parser.formula(definition, true)?;
                let body = parser.formula(body, positive)?;
                Ok(Formula::given(vars, definition, body))
            }),
            ("$locals", [predicate, Term::List(names), body]) => {
                self.locals(predicate, names, body, positive)
            }
            ("foreach" | "nforeach" | "exists" | "nexists" | "forall", [_, _] | [_, _, _, _]) => {
                self.quantifier(name, args, positive)
            }
            _ => self.constraint(name, args, positive),
        }
    }

    /// A run of one connective, read without recursion however it is bracketed.
    fn chain(&mut self, connective: &str, goal: &Term, positive: bool) -> Result<Formula> {
        let (mut open, mut parts) = (vec![goal], Vec::with_capacity(8));
        while let Some(goal) = open.pop() {
            match goal.as_callable() {
                Some((name, [left, right])) if name == connective => open.extend([right, left]),
                _ => parts.push(self.formula(goal, positive)?),
            }
        }
        Ok(Formula::junction((connective == "&") == positive, parts))
    }

    fn locals(
        &mut self,
        predicate: &Term,
        names: &[Term],
        body: &Term,
        positive: bool,
    ) -> Result<Formula> {
        self.scoped(&Term::List(names.into()), |parser, vars| {
            if vars.is_empty() {
                return parser.formula(body, positive);
            }
            for entry in names {
                if let [Term::Atom(name), Term::Var(var)] = entry.parts() {
                    let origin = (predicate.clone(), name.clone());
                    parser.origins.insert(parser.in_scope(*var), origin);
                }
            }
            let formula = Formula::exists(vars, parser.formula(body, true)?);
            parser.signed(formula, positive)
        })
    }

    /// Runs `inside` with a new variable for each of those in `binder`.
    pub fn scoped<T>(
        &mut self,
        binder: &Term,
        inside: impl FnOnce(&mut Self, Vec<Var>) -> Result<T>,
    ) -> Result<T> {
        let outer = self.scope.len();
        binder.each_var(&mut |var| {
            if self.scope[outer..].iter().all(|&(seen, _)| seen != var) {
                self.scope.push((var, self.supply.var()));
                self.binders.push(var);
            }
        });
        let vars = self.scope[outer..].iter().map(|&(_, new)| new).collect();
        let result = inside(self, vars);
        self.scope.truncate(outer);
        result
    }

    fn in_scope(&self, var: Var) -> Var {
        let entry = self.scope.iter().rev().find(|&&(outer, _)| outer == var);
        entry.map_or(var, |&(_, inner)| inner)
    }

    pub fn signed(&mut self, formula: Formula, positive: bool) -> Result<Formula> {
        if positive {
            return Ok(formula);
        }
        self.negate(&formula, Negation::Sorted)
    }

    pub fn negate(&mut self, formula: &Formula, negation: Negation) -> Result<Formula> {
        let mut negator = Negator {
            negation,
            supply: self.supply,
            budget: self.budget,
            renamed: Vec::new(),
        };
        negator.negate(formula).map_err(|stuck| match stuck {
            Stuck::Error(error) => error,
            Stuck::Unbounded(vars) => {
                let known = vars.iter().find_map(|var| self.origins.get(var));
                let (predicate, variable) = known.cloned().unwrap_or_else(|| {
                    let exists = [Term::atom("exists"), Term::Int(2)];
                    (Term::app("/", exists), "_".into())
                });
                let predicate = Box::new(predicate);
                Error::Negation {
                    predicate,
                    variable,
                }
            }
        })
    }

    fn constraint(&mut self, name: &str, raw: &[Term], positive: bool) -> Result<Formula> {
        let known = Op::named(name, raw.len());
        if known.is_none() && !super::DERIVED.contains(&(name, raw.len())) {
            let (name, arity) = (name.into(), raw.len());
            return Err(Error::NotConstraint { name, arity });
        }
        let mut givens = Givens::default();
        if let Some((Op::In, stated)) = known
            && let Some(formula) = self.membership(raw, stated == positive, &mut givens)?
        {
            return Ok(givens.around(formula));
        }
        let mut args = Args::new();
        for arg in raw {
            args.push(self.term(arg, &mut givens)?);
        }
        let formula = match known {
            Some((Op::Is, _)) if raw[1].is_set_term() || is_ris(&raw[1]) => {
                Op::Eq.signed(positive, [&args[0], &args[1].clone().written_out()])
            }
            Some((op, stated)) => self.primitive(op, stated, args, positive)?,
            None => {
                let stated = !matches!(name, "napply" | "ndompf");
                let definition = self.derived(name, &args, &mut givens);
                self.signed(definition, stated == positive)?
            }
        };
        Ok(givens.around(formula))
    }

    fn primitive(&mut self, op: Op, stated: bool, mut args: Args, sign: bool) -> Result<Formula> {
        for (arg, sort) in args.iter_mut().zip(op.sorts()) {
            if *sort == Sort::Expr {
                *arg = arithmetic::checked(arg, self.budget)?;
            }
        }
        if self.dialect == Dialect::Clppf {
            return self.in_paper_dialect(op, stated, args, sign);
        }
        let positive = stated == sign;
        Ok(Formula::Atom(Atom { op, positive, args }))
    }

    fn in_paper_dialect(
        &mut self,
        op: Op,
        stated: bool,
        mut args: Args,
        sign: bool,
    ) -> Result<Formula> {
        let (op, stated) = match (op, stated) {
            (Op::Dres, false) => (Op::Dares, true),
            (Op::Rres, false) => (Op::Rares, true),
            other => other,
        };
        if matches!(op, Op::Rres | Op::Rares | Op::Rimg) {
            args.swap(0, 1);
        }
        let positive = true;
        let atom = Atom { op, positive, args };
        let mut parts = Vec::new();
        if op.yields_set() && op != Op::Inv {
            let relations = atom.sorted_args().filter(|&(_, sort)| sort == Sort::Rel);
            parts.extend(relations.map(|(arg, _)| Op::Pfun.of([arg])));
        }
        parts.push(Formula::Atom(atom));
        self.signed(Formula::and(parts), stated == sign)
    }

    /// The definition of one of [`super::DERIVED`], in its positive form.
    fn derived(&mut self, name: &str, args: &[Term], givens: &mut Givens) -> Formula {
        let sets = match name {
            "apply" | "napply" | "pfun" | "smin" | "smax" => &args[..1],
            _ => args,
        };
        sets.iter().for_each(|set| givens.require(Op::Set, set));
        let pfun = |function| Op::Pfun.of([function]);
        match (name, args) {
            ("ssubset", [a, b]) => Formula::and([Op::Subset.of([a, b]), Op::Eq.not_of([a, b])]),
            ("apply" | "napply", [f, x, y]) => {
                Formula::and([pfun(f), Op::In.of([&Term::pair(x.clone(), y.clone()), f])])
            }
            ("dompf" | "ndompf", [f, a]) => Formula::and([pfun(f), Op::Dom.of([f, a])]),
            ("comppf", [f, g, h]) => Formula::and([pfun(f), pfun(g), Op::Comp.of([f, g, h])]),
            ("drespf", [a, f, g]) => Formula::and([pfun(f), Op::Dres.of([a, f, g])]),
            ("pfun", [f, most]) => Op::Bounded.of([f, &Term::Int(0), most]),
            ("smin" | "smax", [set, extreme]) => {
                let var = self.supply.var();
                let bounds = match name {
                    "smin" => Op::AtMost.of([extreme, &var.into()]),
                    _ => Op::AtMost.of([&var.into(), extreme]),
                };
                let all = Formula::forall(var, set.clone(), bounds);
                Formula::and([Op::In.of([extreme, set]), all])
            }
            _ => unreachable!("{name} is listed as derived but has no definition"),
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
            Term::Interval(_) => parts.iter().for_each(|p| givens.require(Op::Integer, p)),
            _ => {}
        }
        Ok(term.with_parts(parts))
    }
}

pub(super) fn is_ris(term: &Term) -> bool {
    matches!(term.as_callable(), Some(("ris", args)) if (2..=5).contains(&args.len()))
}
