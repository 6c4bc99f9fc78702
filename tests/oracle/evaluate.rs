//! The truth of a formula under an assignment, by the definitions and nothing cleverer.
//!
//! A formula and its negation are evaluated apart, since both fail on arguments of the wrong sort.

use super::terms::Evaluated;
use super::tree::{CONS, Tree};
use super::value::{Value, operator};

/// Kleene's three values, ordered so that `min` is "and" and `max` is "or".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    False,
    /// It depends on a variable with no value, or is beyond this evaluator.
    Unknown,
    True,
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}

/// "And" if `every`, else "or".
fn combine(every: bool, parts: impl IntoIterator<Item = Truth>) -> Truth {
    let mut whole = Truth::from(every);
    for part in parts {
        if part == Truth::from(!every) {
            return part;
        }
        whole = if every {
            whole.min(part)
        } else {
            whole.max(part)
        };
    }
    whole
}

/// Nested loops over more than about 2 to this power of cases give up, as `Unknown`.
const MAX_BRANCHING: u32 = 12;

/// Values for some variables, by number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Evaluator {
    values: Vec<Option<Value>>,
    /// The variables of the enclosing binders.
    locals: Vec<usize>,
    /// The binary logarithm, roughly, of the number of cases that the enclosing loops go through.
    branching: u32,
}

impl Evaluator {
    pub fn get(&self, variable: usize) -> Option<&Value> {
        self.values.get(variable)?.as_ref()
    }

    /// Returns the old value.
    pub fn set(&mut self, variable: usize, value: Option<Value>) -> Option<Value> {
        if self.values.len() <= variable {
            self.values.resize(variable + 1, None);
        }
        std::mem::replace(&mut self.values[variable], value)
    }

    /// Runs `action` with these variables new, and then gives them back their outer values.
    pub fn scoped<T>(&mut self, locals: &[usize], action: impl FnOnce(&mut Self) -> T) -> T {
        let outer: Vec<_> = locals.iter().map(|&local| self.set(local, None)).collect();
        self.locals.extend(locals);
        let result = action(self);
        self.locals.truncate(self.locals.len() - locals.len());
        for (&local, value) in locals.iter().zip(outer) {
            self.set(local, value);
        }
        result
    }

    /// Runs `action` with the control expression bound to `value`, if they match.
    pub fn matching<T>(
        &mut self,
        control: &Tree,
        value: &Value,
        action: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        self.scoped(&control.variables(), |this| {
            this.bind(control, value).then(|| action(this))
        })
    }

    fn bind(&mut self, control: &Tree, value: &Value) -> bool {
        match (control, value) {
            (Tree::Var(variable), _) => self
                .set(*variable, Some(value.clone()))
                .is_none_or(|old| old == *value),
            (Tree::App(CONS, parts), Value::App(CONS, values)) => parts
                .iter()
                .zip(values.iter())
                .all(|(part, value)| self.bind(part, value)),
            _ => self.value(control).as_ref() == Ok(value),
        }
    }

    pub fn holds(&mut self, formula: &Tree) -> Truth {
        self.truth(formula, true)
    }

    /// The truth of the formula if `positive`, else of its negation.
    fn truth(&mut self, formula: &Tree, positive: bool) -> Truth {
        match formula.parts() {
            (name @ ("true" | "false"), []) => Truth::from((name == "true") == positive),
            ("neg", [inner]) => self.truth(inner, !positive),
            (name @ ("&" | "or"), parts) => combine(
                (name == "&") == positive,
                parts.iter().map(|part| self.truth(part, positive)),
            ),
            (name @ ("implies" | "nimplies"), [premise, conclusion]) => {
                let positive = (name == "implies") == positive;
                combine(
                    !positive,
                    [
                        self.truth(premise, !positive),
                        self.truth(conclusion, positive),
                    ],
                )
            }
            ("let", [locals, definitions, body]) => {
                let (locals, definitions) = (locals.variables(), definitions.conjuncts());
                self.scoped(&locals, |this| {
                    this.some(&locals, &definitions, &mut |this| {
                        this.truth(body, positive)
                    })
                })
            }
            ("exists", [locals, body])
                if locals
                    .one_or_many()
                    .iter()
                    .all(|x| matches!(x, Tree::Var(_))) =>
            {
                self.existential(&locals.variables(), &body.conjuncts(), positive)
            }
            (
                name @ ("foreach" | "forall" | "nforeach" | "exists" | "nexists"),
                [binders, rest @ ..],
            ) => {
                let positive = positive != name.starts_with('n');
                let every = name.contains("for") == positive;
                self.quantified(&binders.one_or_many(), every, &mut |this| match rest {
                    [body] => this.truth(body, positive),
                    [parameters, body, functions] => {
                        let conjuncts = [functions.conjuncts(), body.conjuncts()].concat();
                        this.existential(&parameters.variables(), &conjuncts, positive)
                    }
                    _ => Truth::Unknown,
                })
            }
            (name, arguments) => match self.constraint(name, arguments) {
                Ok(holds) => Truth::from(holds == positive),
                Err(truth) => truth,
            },
        }
    }

    fn constraint(&mut self, name: &str, arguments: &[Tree]) -> Evaluated<bool> {
        Ok(match (name, arguments) {
            ("is", [result, expression]) => self.value(result)? == self.computed(expression)?,
            ("=<", [a, b]) | (">=", [b, a]) => self.number(a)? <= self.number(b)?,
            ("<", [a, b]) | (">", [b, a]) => self.number(a)? < self.number(b)?,
            ("=:=", [a, b]) => self.number(a)? == self.number(b)?,
            ("=\\=", [a, b]) => self.number(a)? != self.number(b)?,
            _ => {
                let (operator, positive) = operator(name).ok_or(Truth::Unknown)?;
                let values = self.values(arguments)?;
                // When only a function's bound result is of the wrong sort, the solver may take
                // the function as defining that variable, and so find the negation true.
                let bound_result =
                    matches!(arguments.last(), Some(Tree::Var(x)) if self.locals.contains(x));
                let open = operator.functional
                    && bound_result
                    && operator.accepts(&values[..values.len() - 1]);
                operator
                    .holds(&values)
                    .ok_or(if open { Truth::Unknown } else { Truth::False })?
                    == positive
            }
        })
    }

    fn quantified(
        &mut self,
        binders: &[&Tree],
        every: bool,
        body: &mut dyn FnMut(&mut Self) -> Truth,
    ) -> Truth {
        let Some((binder, inner)) = binders.split_first() else {
            return body(self);
        };
        let ("in", [control, domain]) = binder.parts() else {
            return Truth::Unknown;
        };
        let members = match self.members(domain) {
            Ok(members) => members,
            Err(truth) => return truth,
        };
        self.cases(every, &members, |this, member| {
            this.matching(control, member, |this| this.quantified(inner, every, body))
                .unwrap_or(Truth::False)
        })
    }

    /// Does the test hold of every value, or of some?
    fn cases(
        &mut self,
        every: bool,
        values: &[Value],
        mut test: impl FnMut(&mut Self, &Value) -> Truth,
    ) -> Truth {
        let added = values.len().next_power_of_two().ilog2();
        if self.branching + added > MAX_BRANCHING {
            return Truth::Unknown;
        }
        self.branching += added;
        let truth = combine(every, values.iter().map(|value| test(self, value)));
        self.branching -= added;
        truth
    }

    fn existential(&mut self, locals: &[usize], conjuncts: &[&Tree], positive: bool) -> Truth {
        self.scoped(locals, |this| {
            let holds = this.some(locals, conjuncts, &mut |_| Truth::True);
            match holds {
                _ if positive => holds,
                Truth::True => Truth::False,
                Truth::Unknown => holds,
                // Which ill-sorted conjunct decides depends on the order in which locals are eliminated.
                _ if conjuncts
                    .iter()
                    .any(|part| this.has_ill_sorted_argument(part)) =>
                {
                    Truth::Unknown
                }
                // Only a local can be ill-sorted here, and that makes a constraint plainly false.
                _ if !conjuncts.iter().any(|part| part.binds_variables()) => Truth::True,
                _ => this.none(locals, conjuncts).max(Truth::Unknown),
            }
        })
    }

    /// The conjuncts that are not yet true; `None` if one is false.
    fn pending<'t>(&mut self, conjuncts: &[&'t Tree]) -> Option<Vec<&'t Tree>> {
        let mut pending = Vec::new();
        for &conjunct in conjuncts {
            match self.holds(conjunct) {
                Truth::False => return None,
                Truth::Unknown => pending.push(conjunct),
                Truth::True => {}
            }
        }
        Some(pending)
    }

    /// Do some values of the locals satisfy the conjuncts, and then `rest`?
    pub fn some(
        &mut self,
        locals: &[usize],
        conjuncts: &[&Tree],
        rest: &mut dyn FnMut(&mut Self) -> Truth,
    ) -> Truth {
        let Some(pending) = self.pending(conjuncts) else {
            return Truth::False;
        };
        if pending.is_empty() {
            return rest(self);
        }
        let Some(found) = self.candidates(locals, &pending) else {
            return Truth::Unknown;
        };
        self.cases(false, &found.values, |this, value| {
            this.assuming(found.variable, value, |this| {
                this.some(locals, &pending, rest)
            })
        })
    }

    /// Does the negation of some conjunct hold, whatever the locals are?
    fn none(&mut self, locals: &[usize], conjuncts: &[&Tree]) -> Truth {
        // The functional section comes first, and its sorts count even if a later conjunct fails.
        let open = |x: &usize| locals.contains(x) && self.get(*x).is_none();
        let first = conjuncts
            .iter()
            .find(|conjunct| conjunct.variables().iter().any(open));
        let Some(first) = first else {
            return combine(
                false,
                conjuncts.iter().map(|conjunct| self.truth(conjunct, false)),
            );
        };
        match self.candidates(locals, &[first]) {
            Some(found) if found.ill_sorted => Truth::Unknown,
            Some(found) => self.cases(true, &found.values, |this, value| {
                this.assuming(found.variable, value, |this| this.none(locals, conjuncts))
            }),
            None => Truth::Unknown,
        }
    }

    pub fn assuming<T>(
        &mut self,
        variable: usize,
        value: &Value,
        action: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.set(variable, Some(value.clone()));
        let result = action(self);
        self.set(variable, None);
        result
    }
}
