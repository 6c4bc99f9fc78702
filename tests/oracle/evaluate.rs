//! The truth of a formula under an assignment, by the definitions and nothing cleverer.
//!
//! A formula and its negation are evaluated apart, since both fail on arguments of the wrong sort.

use super::listing::taken_for_sets;
use super::terms::{Evaluated, is_operation, is_set_functor};
use super::tree::{CONS, NIL, Name, Tree, app, list};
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
pub fn combine(every: bool, parts: impl IntoIterator<Item = Truth>) -> Truth {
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

/// What a restricted quantifier says of each member, and its other parts as written.
struct Matrix<'t> {
    name: Name,
    rest: &'t [Tree],
    parameters: Vec<usize>,
    conjuncts: Vec<&'t Tree>,
    positive: bool,
}

/// A variable, or a tuple of distinct ones.
fn is_tuple(control: &Tree) -> bool {
    let mut occurrences = 0;
    control.visit(&mut |part| occurrences += usize::from(matches!(part, Tree::Var(_))));
    let (items, tail) = control.items();
    let shaped = *tail == NIL && items.len() > 1 && items.into_iter().all(is_tuple);
    matches!(control, Tree::Var(_)) || shaped && occurrences == control.variables().len()
}

/// Nested loops over more than about 2 to this power of cases give up, as `Unknown`.
const MAX_BRANCHING: u32 = 12;

/// Values for some variables, by number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Evaluator {
    values: Vec<Option<Value>>,
    /// The binary logarithm, roughly, of the number of cases that the enclosing loops go through.
    branching: u32,
    /// The variables that the whole formula takes for sets.
    sets: Vec<usize>,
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
        let result = action(self);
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

    /// Makes `formula` the one whose parts are evaluated from now on.
    pub fn enter(&mut self, formula: &Tree) {
        self.sets = taken_for_sets(formula);
    }

    /// Does `is` list this term: a written set, or a variable that is taken for a set and is one?
    pub fn lists(&self, term: &Tree) -> bool {
        match term {
            Tree::Var(x) => self.sets.contains(x) && matches!(self.get(*x), Some(Value::Set(_))),
            _ => is_set_functor(term.parts().0),
        }
    }

    /// The truth of a whole formula.
    pub fn holds(&mut self, formula: &Tree) -> Truth {
        self.enter(formula);
        self.truth(formula, true)
    }

    /// The truth of the formula if `positive`, else of its negation.
    pub fn truth(&mut self, formula: &Tree, positive: bool) -> Truth {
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
                let (parameters, conjuncts) = match rest {
                    [parameters, body, functions] => {
                        (parameters.variables(), vec![functions, body])
                    }
                    _ => (Vec::new(), rest.iter().collect()),
                };
                let matrix = Matrix {
                    name: if name.contains("for") {
                        "foreach"
                    } else {
                        "exists"
                    },
                    rest,
                    parameters,
                    conjuncts,
                    positive,
                };
                self.quantified(&binders.one_or_many(), every, &matrix)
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
            ("$number" | "$ordered", [term]) => match self.number(term) {
                Err(Truth::Unknown) => return Err(Truth::Unknown),
                number => number.is_ok(),
            },
            _ => {
                let (operator, positive) = operator(name).ok_or(Truth::Unknown)?;
                let mut values = self.values(arguments)?;
                if let ("size" | "sum", [_, count]) = (operator.name, arguments)
                    && is_operation(count.parts().0)
                {
                    values[1] = Value::Int(self.number(count)?);
                }
                if operator.is_too_large(&values) {
                    return Err(Truth::Unknown);
                }
                operator.holds(&values).ok_or(Truth::False)? == positive
            }
        })
    }

    fn quantified(&mut self, binders: &[&Tree], every: bool, matrix: &Matrix) -> Truth {
        let Some((binder, inner)) = binders.split_first() else {
            return self.existential(&matrix.parameters, &matrix.conjuncts, matrix.positive);
        };
        let ("in", [control, domain]) = binder.parts() else {
            return Truth::Unknown;
        };
        let members = match self.members(domain) {
            Ok(members) => members,
            Err(truth) => return truth,
        };
        self.cases(every, &members, |this, member| {
            if is_tuple(control) {
                let rest = |this: &mut Self| this.quantified(inner, every, matrix);
                return this.matching(control, member, rest).unwrap_or(Truth::False);
            }
            let matches = app("=", [member.to_tree(), control.clone()]);
            let (mut locals, mut conjuncts) = (control.variables(), vec![&matches]);
            let later = list(inner.iter().copied().cloned().collect::<Vec<_>>(), NIL);
            let nested = app(matrix.name, [&[later], matrix.rest].concat());
            if inner.is_empty() {
                locals.extend(&matrix.parameters);
                conjuncts.extend(&matrix.conjuncts);
            } else {
                conjuncts.push(&nested);
            }
            this.existential(&locals, &conjuncts, matrix.positive)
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
            if positive {
                let conjuncts: Vec<_> =
                    conjuncts.iter().flat_map(|part| part.conjuncts()).collect();
                this.some(locals, &conjuncts, &mut |_| Truth::True)
            } else {
                let parts: Vec<_> = conjuncts.iter().map(|&part| (part, true)).collect();
                this.none(locals, &parts)
            }
        })
    }

    /// The conjuncts that are not yet true; `None` if one is false.
    fn pending<'t>(&mut self, conjuncts: &[&'t Tree]) -> Option<Vec<&'t Tree>> {
        let mut pending = Vec::new();
        for &conjunct in conjuncts {
            match self.truth(conjunct, true) {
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
