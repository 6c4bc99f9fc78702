//! Bounds for a function that is applied to every argument that it may have.

use super::bound::Bound;
use super::infer::Bounds;
use crate::error::Result;
use crate::logic::{Atom, Forall, Formula, Op};
use crate::term::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// The relation has just this value at this argument.
struct Application<'f> {
    function: Var,
    argument: &'f Term,
    value: &'f Term,
}

fn stated(part: &Formula, wanted: Op) -> Option<&[Term]> {
    match part {
        Formula::Atom(Atom {
            op,
            positive: true,
            args,
        }) if *op == wanted => Some(args),
        _ => None,
    }
}

fn functions(parts: &[&Formula]) -> impl Iterator<Item = Var> {
    parts
        .iter()
        .filter_map(|part| stated(part, Op::Pfun)?[0].as_var())
}

fn application<'f>(
    part: &'f Formula,
    is_function: impl Fn(&Var) -> bool,
) -> Option<Application<'f>> {
    let (function, argument, value) = match stated(part, Op::ApplyTo) {
        Some(args) => (args[0].as_var()?, &args[1], &args[2]),
        None => {
            let args = stated(part, Op::In)?;
            let [argument, value] = args[0].as_pair()?;
            (args[1].as_var().filter(is_function)?, argument, value)
        }
    };
    Some(Application {
        function,
        argument,
        value,
    })
}

/// Adds the conjuncts of a formula, also those under existentials, whose variables go to `locals`.
fn flatten<'f>(formula: &'f Formula, parts: &mut Vec<&'f Formula>, locals: &mut Vec<Var>) {
    match formula {
        Formula::And(inner) => inner.iter().for_each(|part| flatten(part, parts, locals)),
        Formula::Exists(some) if some.vars.iter().all(|var| !locals.contains(var)) => {
            locals.extend(some.vars.iter());
            some.parts().for_each(|part| flatten(part, parts, locals));
        }
        _ => parts.push(formula),
    }
}

impl Bounds<'_> {
    /// Bounds the functions of a conjunction that have no bound yet, and tells whether any got one.
    pub fn narrow_functions(&mut self, parts: &[&Formula]) -> Result<bool> {
        let (clock, known) = (self.clock, functions(parts).collect::<FxHashSet<Var>>());
        let mut tables: FxHashMap<Var, FxHashMap<&Term, &Term>> = FxHashMap::default();
        for part in parts {
            if let Formula::Forall(all) = part {
                self.narrow_quantified(all, parts, &known)?;
            } else if let Some(found) = application(part, |var| known.contains(var)) {
                tables
                    .entry(found.function)
                    .or_default()
                    .insert(found.argument, found.value);
            }
        }
        for (function, table) in tables {
            let keys = self.members(&function.into())?.side(0);
            if self.get(function).count().is_none()
                && keys
                    .count()
                    .is_some_and(|count| count <= table.len() as u64)
                && let Some(values) = (keys.values(self.budget)?.iter())
                    .map(|key| table.get(key))
                    .collect::<Option<Vec<_>>>()
            {
                let mut range = Bound::nothing();
                for value in values {
                    range = range.join(&self.of(value)?, self.budget)?;
                }
                self.narrow(&function.into(), &Bound::pairs(Bound::Any, range).sets())?;
            }
        }
        Ok(self.clock != clock)
    }

    /// The same for a quantifier over the domain of a function, which applies it to its variable.
    fn narrow_quantified(
        &mut self,
        all: &Forall,
        outer: &[&Formula],
        known: &FxHashSet<Var>,
    ) -> Result<()> {
        let (mut parts, mut locals) = (Vec::new(), vec![all.var]);
        flatten(&all.body, &mut parts, &mut locals);
        let is_function =
            |var: &Var| known.contains(var) || functions(&parts).any(|own| own == *var);
        for found in parts
            .iter()
            .filter_map(|part| application(part, is_function))
        {
            let function = Term::from(found.function);
            if found.argument.as_var() != Some(all.var)
                || locals.contains(&found.function)
                || self.get(found.function).count().is_some()
                || !outer.contains(&&Op::Dom.of([&function, &all.domain]))
            {
                continue;
            }
            let (keys, mut range) = (self.members(&all.domain)?, Bound::nothing());
            self.supposing(|bounds| {
                locals
                    .iter()
                    .for_each(|&local| bounds.set(local, Bound::Any));
                bounds.set(all.var, keys);
                bounds.settle(&parts)?;
                if !bounds.refuted {
                    range = bounds.of(found.value)?;
                }
                Ok(())
            })?;
            self.narrow(&function, &Bound::pairs(Bound::Any, range).sets())?;
        }
        Ok(())
    }
}
