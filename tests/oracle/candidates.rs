//! Reads off a conjunct all the values that it leaves possible for one variable.

use super::evaluate::{Evaluator, Truth};
use super::terms::{Evaluated, is_set_functor};
use super::tree::{SET, Tree};
use super::value::{Value, operator, result};

pub struct Candidates {
    pub variable: usize,
    /// They include every value that satisfies the conjunct.
    pub values: Vec<Value>,
}

fn subsets(set: &Value) -> Evaluated<Vec<Value>> {
    let members = set.members().ok_or(Truth::False)?;
    (members.len() <= 6).then_some(()).ok_or(Truth::Unknown)?;
    let subset = |mask: u32| {
        let chosen = members
            .iter()
            .zip(0..)
            .filter(|(_, place)| mask >> place & 1 == 1);
        chosen.map(|(member, _)| member.clone()).collect()
    };
    Ok((0..1 << members.len()).map(subset).collect())
}

/// What `variable`, which occurs in `pattern`, can be if the pattern equals one of the `wholes`.
fn project(pattern: &Tree, wholes: Vec<Value>, variable: usize) -> Option<Vec<Value>> {
    if *pattern == Tree::Var(variable) {
        return Some(wholes);
    }
    let (name, parts) = pattern.parts();
    if name != SET && is_set_functor(name) {
        return None;
    }
    let place = parts
        .iter()
        .position(|part| part.find_variable(&|x| x == variable).is_some())?;
    let mut inner = Vec::new();
    for whole in &wholes {
        match whole {
            Value::Set(_) if name == SET && place + 1 == parts.len() => {
                inner.extend(subsets(whole).ok()?)
            }
            Value::Set(members) if name == SET => inner.extend(members.iter().cloned()),
            Value::App(functor, values) if *functor == name => {
                inner.extend(values.get(place).cloned())
            }
            _ => {}
        }
    }
    inner.sort();
    inner.dedup();
    project(&parts[place], inner, variable)
}

impl Evaluator {
    /// The candidates for one of `wanted` that has no value yet, from the first conjunct that has any.
    pub fn candidates(&mut self, wanted: &[usize], conjuncts: &[&Tree]) -> Option<Candidates> {
        let open: Vec<usize> = wanted
            .iter()
            .copied()
            .filter(|&x| self.get(x).is_none())
            .collect();
        open.first()?;
        conjuncts.iter().find_map(|conjunct| {
            let (name, arguments) = conjunct.parts();
            arguments.iter().enumerate().find_map(|(place, pattern)| {
                let variable = pattern.find_variable(&|x| open.contains(&x))?;
                let wholes = self.possible(name, arguments, place);
                (wholes != Err(Truth::Unknown)).then_some(())?;
                let values = project(pattern, wholes.unwrap_or_default(), variable)?;
                Some(Candidates { variable, values })
            })
        })
    }

    /// The values that the other arguments allow for the one at `place`.
    fn possible(&mut self, name: &str, arguments: &[Tree], place: usize) -> Evaluated<Vec<Value>> {
        match (name, arguments, place) {
            ("=", [_, other], 0) | ("=", [other, _], 1) => Ok(vec![self.value(other)?]),
            ("is", [_, expression], 0) => Ok(vec![self.computed(expression)?]),
            ("in", [_, set], 0) => self.members(set),
            ("subset", [_, set], 0) | ("un", [_, _, set], 0 | 1) => subsets(&self.value(set)?),
            (_, [inputs @ .., _], _) if place == inputs.len() => match operator(name) {
                Some((operator, true)) if operator.functional => {
                    let inputs = self.values(inputs)?;
                    let compares = matches!(name, "smin" | "smax");
                    if !operator.accepts(&inputs)
                        || compares && inputs.iter().any(|set| set.integers().is_none())
                    {
                        return Err(Truth::False);
                    } else if operator.is_too_large(&inputs) {
                        return Err(Truth::Unknown);
                    }
                    Ok(result(name, &inputs).into_iter().collect())
                }
                _ => Err(Truth::Unknown),
            },
            _ => Err(Truth::Unknown),
        }
    }
}
