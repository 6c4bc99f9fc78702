//! Exact elimination of equalities over the integers.
//!
//! An equality with a unit coefficient defines that variable. Any other is brought to that form by
//! Euclid's algorithm, through changes of variables that map integer points one to one.

use super::int::Int;
use super::reason::{Reason, Reasons};
use super::system::{Row, System, Terms, collect_terms, evaluate, position};
use super::{Pulse, Step};

/// The old value of `variable` is `terms + constant`, in the variables' new values.
pub struct Definition {
    pub variable: usize,
    pub terms: Terms,
    pub constant: Int,
}

/// Definitions that take effect together.
pub struct Change(pub Vec<Definition>);

impl Change {
    /// Turns a model in the new variables into one in the old.
    pub fn undo(&self, model: &mut [Int]) {
        let old_value = |d: &Definition| &evaluate(&d.terms, model) + &d.constant;
        let old_values: Vec<Int> = self.0.iter().map(old_value).collect();
        for (definition, value) in self.0.iter().zip(old_values) {
            model[definition.variable] = value;
        }
    }

    /// Rewrites a row in the new variables, and tells whether it had any of the old.
    pub fn apply(&self, row: &mut Row) -> bool {
        let mut added = Vec::new();
        let mut touched = false;
        for definition in &self.0 {
            if let Some(place) = position(&row.terms, definition.variable) {
                touched = true;
                let (_, factor) = row.terms.remove(place);
                added.extend(
                    definition
                        .terms
                        .iter()
                        .map(|(x, inner)| (*x, &factor * inner)),
                );
                let shift = &factor * &definition.constant;
                row.range
                    .bounds_mut()
                    .for_each(|bound| bound.value = &bound.value - &shift);
            }
        }
        if !added.is_empty() {
            added.append(&mut row.terms);
            row.terms = collect_terms(added);
        }
        touched
    }
}

/// An equivalent system in which no range is a single point.
pub fn eliminate(
    mut system: System,
    changes: &mut Vec<Change>,
    reasons: &mut Reasons,
    pulse: &mut Pulse,
) -> Step<System> {
    while system.ranges.iter().any(|range| range.is_point()) {
        let variables = system.variables;
        let mut rows = system.into_rows();
        let mut uses = vec![0_usize; variables];
        rows.iter()
            .flat_map(|row| &row.terms)
            .for_each(|term| uses[term.0] += 1);
        // Short equalities are taken first, from the end: they cause the least fill.
        rows.sort_by_key(|row| (row.range.is_point(), std::cmp::Reverse(row.terms.len())));
        while let Some(mut equality) = rows.pop_if(|row| row.range.is_point()) {
            equality.normalise()?;
            while let Some((change, needs)) = next_change(&equality, &uses, reasons) {
                change.apply(&mut equality);
                for row in &mut rows {
                    let touched = change.apply(row);
                    pulse.spend(if touched { row.terms.len() } else { 0 })?;
                    if let (true, Some(needed)) = (touched, needs) {
                        row.range
                            .bounds_mut()
                            .for_each(|b| b.reason = reasons.join(b.reason, needed));
                    }
                }
                changes.push(change);
                pulse.check()?;
            }
        }
        system = System::new(variables, rows.into_iter(), pulse)?;
    }
    Ok(system)
}

/// Reduces an equality modulo its least coefficient. If that is a unit, the variable goes
/// altogether, and the change holds only for the reason that comes with it.
fn next_change(
    equality: &Row,
    uses: &[usize],
    reasons: &mut Reasons,
) -> Option<(Change, Option<Reason>)> {
    let (variable, least) = equality
        .terms
        .iter()
        .min_by_key(|(x, factor)| (factor.abs(), uses[*x]))?;
    let (lower, upper) = equality
        .range
        .lower
        .as_ref()
        .zip(equality.range.upper.as_ref())?;
    let mut terms: Terms = (equality.terms.iter())
        .filter(|term| term.0 != *variable)
        .map(|(x, factor)| (*x, -&factor.div_nearest(least)))
        .collect();
    if !least.is_unit() {
        terms.push((*variable, Int::ONE));
    }
    let constant = lower.value.div_nearest(least);
    let definition = Definition {
        variable: *variable,
        terms: collect_terms(terms),
        constant,
    };
    let needs = least
        .is_unit()
        .then(|| reasons.join(lower.reason, upper.reason));
    Some((Change(vec![definition]), needs))
}
