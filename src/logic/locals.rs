//! Reads a body with local variables, and its negation.
//!
//! The negation passes disjunctions, and conjuncts that mention no local. What remains gets its exact
//! complement, together with the sorts that it needs of the terms that hold no local:
//!
//! ```text
//! neg exists D. N > 0 & dom(R,D) & F   =   N =< 0  or  set(R) & complement(exists D. dom(R,D) & F)
//! ```

use super::forms::Form;
use super::free::Part;
use super::parse::{Givens, Parser, undelayed};
use super::{Atom, Formula, Op, arithmetic};
use crate::error::{Error, Result};
use crate::term::{Term, Var};

/// A goal, and whether it is stated or denied.
type Signed<'t> = (&'t Term, bool);

/// The operands of the conjunction, or the disjunction, that `goals` make once negation is pushed in.
fn operands<'t>(goals: &[Signed<'t>], conjunction: bool) -> Vec<Signed<'t>> {
    let (mut open, mut found): (Vec<_>, _) = (goals.iter().rev().copied().collect(), Vec::new());
    while let Some((goal, positive)) = open.pop() {
        match Form::of(goal) {
            Some((Form::Neg, [inner])) => open.push((inner, !positive)),
            Some((Form::Junction { conjunction: own }, [a, b]))
                if (own == positive) == conjunction =>
            {
                open.extend([(b, positive), (a, positive)]);
            }
            Some((Form::Implication { positive: own }, [a, b]))
                if (own != positive) == conjunction =>
            {
                open.extend([(b, !conjunction), (a, conjunction)]);
            }
            Some((Form::Declaration, _)) if positive == conjunction => {}
            Some((form, args)) => match undelayed(form, args) {
                Some(inner) => open.push((inner, positive)),
                None => found.push((goal, positive)),
            },
            None => found.push((goal, positive)),
        }
    }
    found
}

impl Parser<'_> {
    /// That some values of `locals` satisfy all `goals`, or the negation of that.
    pub fn existential(
        &mut self,
        locals: Vec<Var>,
        goals: &[&Term],
        positive: bool,
    ) -> Result<Formula> {
        let goals: Vec<Signed> = goals.iter().map(|&goal| (goal, true)).collect();
        if positive {
            self.some(locals, &goals)
        } else {
            self.none(&locals, &goals)
        }
    }

    fn some(&mut self, locals: Vec<Var>, goals: &[Signed]) -> Result<Formula> {
        let parts = goals.iter().map(|&(goal, sign)| self.formula(goal, sign));
        let body = Formula::and(parts.collect::<Result<Vec<_>>>()?);
        Ok(Formula::exists(locals, body))
    }

    fn none(&mut self, locals: &[Var], goals: &[Signed]) -> Result<Formula> {
        let is_open = |(goal, _): &Signed| self.mentions(Part::Goal(goal), locals);
        let (open, closed): (Vec<_>, Vec<_>) = operands(goals, true).into_iter().partition(is_open);
        let mut ways = Vec::with_capacity(closed.len() + 1);
        for (goal, sign) in closed {
            ways.push(self.formula(goal, !sign)?);
        }
        let cases = match open.len() {
            0 => return Ok(Formula::or(ways)),
            1 => operands(&open, false),
            _ => Vec::new(),
        };
        ways.push(if cases.len() > 1 {
            let each = cases.iter().map(|&case| self.none(locals, &[case]));
            Formula::and(each.collect::<Result<Vec<_>>>()?)
        } else {
            self.none_of_rest(locals, &open)?
        });
        Ok(Formula::or(ways))
    }

    fn mentions(&self, part: Part, locals: &[Var]) -> bool {
        (part.term()).any_var(&mut |var| locals.contains(&self.in_scope(var)) && part.has_free(var))
    }

    /// Matches guard the other goals: where they fail, it does not matter what those need.
    fn none_of_rest(&mut self, locals: &[Var], goals: &[Signed]) -> Result<Formula> {
        let needs = self.needs(goals, locals)?;
        let sorted = self.complement_with(&needs, locals, goals)?;
        let is_match = |goal: &Signed| self.is_match(*goal, locals);
        let matches: Vec<_> = goals.iter().copied().filter(is_match).collect();
        let fewer = self.needs(&matches, locals)?;
        if matches.is_empty() || fewer == needs {
            return Ok(sorted);
        }
        let unmatched = match self.complement_with(&fewer, locals, &matches) {
            Err(Error::Negation { .. }) => Formula::False,
            other => other?,
        };
        let ill_sorted = self.complementer(&[]).of(&needs)?;
        Ok(Formula::or([sorted, Formula::and([ill_sorted, unmatched])]))
    }

    fn is_match(&self, (goal, positive): Signed, locals: &[Var]) -> bool {
        let Some((name, args)) = goal.as_callable() else {
            return false;
        };
        let is_outer = |term| !self.mentions(Part::Data(term), locals);
        match Op::named(name, args.len()) {
            Some((Op::Eq, true)) => positive && args.iter().any(is_outer),
            Some((Op::In, true)) => positive && is_outer(&args[1]),
            _ => false,
        }
    }

    fn complement_with(
        &mut self,
        needs: &Formula,
        locals: &[Var],
        goals: &[Signed],
    ) -> Result<Formula> {
        let body = self.some(locals.to_vec(), goals)?;
        Ok(match self.complementer(needs.conjuncts()).of(&body)? {
            Formula::False => Formula::False,
            complement => Formula::given(Vec::new(), needs.clone(), complement),
        })
    }

    /// The sorts that terms with no local must have, for all the goals to hold.
    fn needs(&mut self, goals: &[Signed], locals: &[Var]) -> Result<Formula> {
        let mut needs: Vec<Formula> = Vec::new();
        for goal in operands(goals, true) {
            let cases = operands(&[goal], false);
            let own = if cases.len() > 1 {
                let each = cases.iter().map(|&case| self.needs(&[case], locals));
                Formula::or(each.collect::<Result<Vec<_>>>()?)
            } else {
                self.own_needs(goal, locals)?
            };
            for need in own.conjuncts() {
                self.budget.spend(needs.len())?;
                if !needs.contains(need) {
                    needs.push(need.clone());
                }
            }
        }
        Ok(Formula::and(needs))
    }

    fn own_needs(&mut self, (goal, positive): Signed, locals: &[Var]) -> Result<Formula> {
        let within = |parser: &mut Self, binder: &Term, goals: &[Signed]| {
            parser.scoped(binder, |parser, vars| {
                parser.needs(goals, &[locals, &vars].concat())
            })
        };
        let mut givens = Givens::default();
        match (Form::of(goal), goal.as_callable()) {
            (Some((Form::Let, [vars, definition, body])), _) => {
                return within(self, vars, &[(definition, true), (body, positive)]);
            }
            (Some((Form::Locals, [_, names, body])), _) if positive => {
                return within(self, names, &[(body, true)]);
            }
            (Some((Form::Quantifier { positive: own, .. }, args)), _) => {
                match super::quantifiers::first_domain(&args[0]) {
                    Some(domain) => drop(self.domain(domain, &mut givens)?),
                    None if own == positive && args.len() == 2 => {
                        return within(self, &args[0], &[(&args[1], true)]);
                    }
                    None => {}
                }
            }
            (None, Some((name, args @ [_, ..]))) => self.require_sorts(name, args, &mut givens)?,
            _ => {}
        }
        let is_local = |var| locals.contains(&var) || givens.vars.contains(&var);
        let mut needs = Vec::new();
        for fact in &givens.facts {
            keep_outer(fact, &is_local, &mut needs);
        }
        Ok(Formula::and(needs))
    }
}

/// Adds to `needs` what a given says of terms that hold no local.
fn keep_outer(fact: &Formula, is_local: &impl Fn(Var) -> bool, needs: &mut Vec<Formula>) {
    match fact {
        Formula::Atom(Atom {
            op: test @ (Op::Number | Op::Ordered),
            args,
            ..
        }) => {
            require_operands(*test, &args[0], is_local, needs);
        }
        Formula::Atom(Atom {
            op: Op::Is, args, ..
        }) => require_operands(Op::Number, &args[1], is_local, needs),
        _ if !fact.any_var(is_local) => needs.push(fact.clone()),
        _ => {}
    }
}

fn require_operands(
    test: Op,
    expression: &Term,
    is_local: &impl Fn(Var) -> bool,
    needs: &mut Vec<Formula>,
) {
    match expression.as_callable() {
        Some((name, args)) if arithmetic::is_function(name, args.len()) => {
            for operand in arithmetic::operands(name, args) {
                require_operands(test, operand, is_local, needs);
            }
            if let Some(divisor) = arithmetic::divisor(name, args) {
                keep_outer(&arithmetic::nonzero(divisor), is_local, needs);
            }
        }
        _ if expression.is_integer() || expression.any_var(&mut |var| is_local(var)) => {}
        _ => needs.push(test.of([expression])),
    }
}
