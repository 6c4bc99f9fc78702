//! Arithmetic expressions as linear forms.

use crate::decide::core::{Builder, Kind, Linear, Lit, Node, Rule};
use crate::decide::params::MAX_EXPONENT;
use crate::error::{Error, Result};
use crate::logic::arithmetic;
use crate::term::{Term, Var};
use dashu_int::IBig;

/// Whether [`expression`] can read this.
pub fn is_exact(expression: &Term) -> bool {
    match expression.as_callable() {
        Some(("**" | "^", [base, Term::Int(0..=MAX_EXPONENT)])) => is_exact(base),
        Some((
            "+" | "-" | "*" | "/" | "div" | "mod" | "//" | "rem" | "abs" | "min" | "max",
            args,
        )) => arithmetic::is_expression(expression) && args.iter().all(is_exact),
        Some(_) => false,
        None => expression.is_var() || expression.is_integer(),
    }
}

/// The value of an exact expression. Under `guard`, it has one.
pub fn expression<'a>(
    term: &Term,
    guard: Lit,
    node_of: &mut impl FnMut(Var, &mut Builder<'_, 'a>) -> Result<Node>,
    out: &mut Builder<'_, 'a>,
) -> Result<Linear> {
    out.budget.spend(4)?;
    if let Some(value) = term.as_integer() {
        return Ok(Linear::constant(value));
    } else if let Term::Var(var) = term {
        out.budget.spend(2)?;
        let node = node_of(*var, out)?;
        out.require_kind(guard, node, Kind::Int);
        return Ok(out.linear(node));
    }
    let (name, args) = term.as_callable().expect("the expression is exact");
    let a = expression(&args[0], guard, node_of, out)?;
    let Some(second) = args.get(1) else {
        let negated = a.times(&IBig::NEG_ONE);
        return Ok(match name {
            "+" => a,
            "-" => negated,
            "abs" => out.max(&a, &negated),
            _ => unreachable!("{name}/1 is not exact"),
        });
    };
    let b = expression(second, guard, node_of, out)?;
    Ok(match name {
        "+" => a.plus(&b),
        "-" => a.minus(&b),
        "*" => out.product(&a, &b),
        "max" => out.max(&a, &b),
        "min" => a.plus(&b).minus(&out.max(&a, &b)),
        "**" | "^" => {
            let exponent = usize::try_from(&b.constant).map_err(|_| Error::TooLarge)?;
            (0..exponent).fold(Linear::constant(1), |power, _| out.product(&power, &a))
        }
        "/" | "div" | "mod" | "//" | "rem" => division(name, &a, &b, guard, out),
        _ => unreachable!("{name}/2 is not exact"),
    })
}

fn division(name: &str, a: &Linear, b: &Linear, guard: Lit, out: &mut Builder) -> Linear {
    let zero = Linear::default();
    let signs = [out.below(b, &zero), out.below(&zero, b)];
    out.clause(Rule::Division, &[!guard, signs[0], signs[1]]);
    let mut quotient = out.quotient(a, b);
    if matches!(name, "//" | "rem") {
        // Rounding towards zero is rounding down for a/b >= 0, and up otherwise.
        let up = out.quotient(&zero.minus(a), b).times(&IBig::NEG_ONE);
        let positive = out.max(&quotient, &zero);
        quotient = positive.plus(&up).minus(&out.max(&up, &zero));
    }
    let remainder = a.minus(&out.product(&quotient, b));
    if name == "/" {
        out.equate(Rule::Division, guard, &remainder, &zero);
    }
    if matches!(name, "mod" | "rem") {
        remainder
    } else {
        quotient
    }
}
