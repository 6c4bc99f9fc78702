//! The values of terms and of integer expressions.

use super::evaluate::{Evaluator, Truth};
use super::tree::{COMPREHENSION, CONS, SET, Tree};
use super::value::{Value, pair};

/// The error is what any constraint on the term comes to: `False` for an ill-sorted term.
pub type Evaluated<T> = Result<T, Truth>;

/// Larger intervals and products are not written out, so constraints on them stay unknown.
const MAX_MEMBERS: usize = 400;

pub fn is_set_functor(name: &str) -> bool {
    matches!(
        name,
        "{}" | SET | COMPREHENSION | "with" | "cp" | "int" | "ris"
    )
}

pub fn is_operation(name: &str) -> bool {
    matches!(name, "+" | "-" | "*" | "div" | "mod")
}

impl Evaluator {
    pub fn values(&mut self, terms: &[Tree]) -> Evaluated<Vec<Value>> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    pub fn members(&mut self, term: &Tree) -> Evaluated<Vec<Value>> {
        Ok(self
            .value(term)?
            .members()
            .ok_or(Truth::False)?
            .iter()
            .cloned()
            .collect())
    }

    pub fn value(&mut self, term: &Tree) -> Evaluated<Value> {
        Ok(match (term, term.parts()) {
            (Tree::Int(value), _) => Value::Int(*value),
            (Tree::Text(text), _) => Value::Text(text),
            (Tree::Var(variable), _) => self.get(*variable).ok_or(Truth::Unknown)?.clone(),
            (_, ("{}", [])) => Value::from_iter([]),
            (_, (name, [])) => Value::Atom(name),
            (_, (SET, [listed @ .., tail])) => self
                .values(listed)?
                .into_iter()
                .chain(self.members(tail)?)
                .collect(),
            (_, ("with", [rest, member])) => self
                .members(rest)?
                .into_iter()
                .chain([self.value(member)?])
                .collect(),
            (_, ("cp", [a, b])) => {
                let (a, b) = (self.members(a)?, self.members(b)?);
                (a.len() * b.len() <= MAX_MEMBERS)
                    .then_some(())
                    .ok_or(Truth::Unknown)?;
                a.iter()
                    .flat_map(|x| b.iter().map(|y| pair(x, y)))
                    .collect()
            }
            (_, ("int", [low, high])) => {
                let (low, high) = (self.number(low)?, self.number(high)?);
                (high.saturating_sub(low) <= MAX_MEMBERS as i128)
                    .then_some(())
                    .ok_or(Truth::Unknown)?;
                (low..=high).map(Value::Int).collect()
            }
            (_, ("ris", [binder, rest @ ..])) => self.intensional(binder, rest)?,
            (_, (COMPREHENSION, [x, condition])) => self
                .collect(&x.variables(), &condition.conjuncts(), x)?
                .into_iter()
                .collect(),
            (_, (name, arguments)) => Value::App(name, self.values(arguments)?.into()),
        })
    }

    fn intensional(&mut self, binder: &Tree, rest: &[Tree]) -> Evaluated<Value> {
        let ("in", [control, domain]) = binder.parts() else {
            return Err(Truth::Unknown);
        };
        let (parameters, filter, pattern, functions) = match rest {
            [filter] => (None, filter, control, None),
            [first, filter] if first.is_list() => (Some(first), filter, control, None),
            [filter, pattern] => (None, filter, pattern, None),
            [first, filter, pattern] => (Some(first), filter, pattern, None),
            [first, filter, pattern, functions] => (Some(first), filter, pattern, Some(functions)),
            _ => return Err(Truth::Unknown),
        };
        let parameters = parameters.map(Tree::variables).unwrap_or_default();
        let conditions: Vec<&Tree> = functions
            .into_iter()
            .chain([filter])
            .flat_map(Tree::conjuncts)
            .collect();
        let mut found = Vec::new();
        for member in self.members(domain)? {
            let images = self.matching(control, &member, |this| {
                this.collect(&parameters, &conditions, pattern)
            });
            found.extend(images.transpose()?.into_iter().flatten());
        }
        Ok(found.into_iter().collect())
    }

    /// The pattern's value for each solution of the conditions.
    fn collect(
        &mut self,
        locals: &[usize],
        conditions: &[&Tree],
        pattern: &Tree,
    ) -> Evaluated<Vec<Value>> {
        let mut found = Vec::new();
        let mut keep = |this: &mut Self| match this.value(pattern) {
            Ok(value) => {
                found.push(value);
                Truth::False
            }
            Err(_) => Truth::Unknown,
        };
        match self.scoped(locals, |this| this.some(locals, conditions, &mut keep)) {
            Truth::False => Ok(found),
            _ => Err(Truth::Unknown),
        }
    }

    pub fn number(&mut self, expression: &Tree) -> Evaluated<i128> {
        let (name, arguments) = expression.parts();
        let (a, b) = match arguments {
            [] => return self.value(expression)?.integer().ok_or(Truth::False),
            _ if matches!(name, CONS | "f" | "g") || is_set_functor(name) => {
                return Err(Truth::False);
            }
            [only] => (0, self.number(only)?),
            [left, right] => (self.number(left)?, self.number(right)?),
            _ => return Err(Truth::Unknown),
        };
        let floor = || {
            if b < 0 {
                (-a).checked_div_euclid(-b)
            } else {
                a.checked_div_euclid(b)
            }
        };
        let result = match name {
            "div" | "mod" if b == 0 => return Err(Truth::False),
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            "*" => a.checked_mul(b),
            "div" => floor(),
            "mod" => floor().map(|quotient| a - quotient * b),
            _ => None,
        };
        result.ok_or(Truth::Unknown)
    }

    /// The value of the right side of `is`.
    pub fn computed(&mut self, expression: &Tree) -> Evaluated<Value> {
        match expression {
            _ if self.lists(expression) => self.value(expression),
            // Whether `X is Y` copies any other set depends on when Y is bound.
            Tree::Var(y) if matches!(self.get(*y), Some(Value::Set(_))) => Err(Truth::Unknown),
            _ => self.number(expression).map(Value::Int),
        }
    }
}
