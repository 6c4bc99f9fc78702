//! Either a system has room for a unit cube, or one of its forms has few possible values.
//!
//! Rounding a point moves a form by at most half the sum of its coefficients' sizes. So a rational
//! point that keeps this margin from every bound rounds to a model (Bromberger and Weidenbach, "Fast
//! Cube Tests for LIA Constraint Solving"). If there is none, the certificate of that is a weighted
//! sum of distances from bounds that is constant and below the weighted margins. It confines each of
//! its forms to a finite range, the narrowest of a width that depends on the coefficients alone.

use super::int::Int;
use super::reason::Reasons;
use super::simplex::{Certificate, Tableau};
use super::system::{Bound, Side, System, Terms};
use super::{Pulse, Step};

pub enum Shape {
    Roomy(Vec<Int>),
    /// This variable, perhaps a slack one, now has a finite range.
    Thin(usize),
}

/// Measures a system that has a rational solution. The tableau must be its own, and is used up.
pub fn measure(
    system: &mut System,
    mut tableau: Tableau,
    reasons: &mut Reasons,
    pulse: &mut Pulse,
) -> Step<Shape> {
    let slacks = || (system.variables..).zip(system.forms.iter().map(margin));
    let too_narrow = slacks().filter_map(|(slack, margin)| {
        let width = system.ranges[slack].width()?;
        (width.half() < margin).then_some((width, slack))
    });
    if let Some((_, slack)) = too_narrow.min() {
        return Ok(Shape::Thin(slack));
    }
    for (slack, margin) in slacks() {
        let mut range = system.ranges[slack].clone();
        for (side, bound) in [
            (Side::Lower, &mut range.lower),
            (Side::Upper, &mut range.upper),
        ] {
            if let Some(bound) = bound {
                bound.value = side.inwards(&bound.value, &margin);
            }
        }
        tableau.set_range(slack, range);
        pulse.spend(system.forms.len())?;
    }
    match tableau.refute(pulse)? {
        None => Ok(Shape::Roomy(tableau.rounded())),
        Some(certificate) => confine(system, &certificate, reasons).map(Shape::Thin),
    }
}

/// Rounded down, since a form of integers that overshoots its bound by a half is still within it.
fn margin(form: &Terms) -> Int {
    form.iter()
        .fold(Int::ZERO, |sum, term| &sum + &term.1.abs())
        .half()
}

/// Adds the bounds that the certificate implies for its narrowest variable, which it returns, and
/// for all that it pins to one value.
fn confine(system: &mut System, certificate: &Certificate, reasons: &mut Reasons) -> Step<usize> {
    let bounds = || certificate.bounds(&system.ranges);
    let room = bounds().fold(Int::ZERO, |sum, (_, factor, _, bound)| {
        &sum + &(factor * &bound.value)
    });
    let reason = (bounds().map(|(.., bound)| bound.reason))
        .reduce(|a, b| reasons.join(a, b))
        .expect("a certificate has a bound");
    let mut implied: Vec<_> = bounds()
        .map(|(variable, factor, side, bound)| {
            let width = room.div_floor(&factor.abs());
            let value = side.inwards(&bound.value, &width);
            (width, variable, side.opposite(), Bound { value, reason })
        })
        .collect();
    implied.sort_by(|a, b| a.0.cmp(&b.0));
    let narrowest = implied[0].1;
    for (width, variable, side, bound) in implied {
        if width.is_zero() || variable == narrowest {
            system.ranges[variable].tighten(side, bound)?;
        }
    }
    Ok(narrowest)
}
