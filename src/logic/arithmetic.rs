//! Arithmetic expressions: which terms are ones, and their values.

use super::{Formula, Op};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::term::{MAX_BITS, Term};
use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};
use std::cmp::Ordering;

/// The functions that SWI-Prolog evaluates, in any supported version, by arity.
const FUNCTIONS: [&str; 4] = [
    "pi e inf infinite nan epsilon max_integer min_integer max_tagged_integer min_tagged_integer \
     random_float cputime realtime",
    "+ - abs sign succ sqrt exp log log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh \
     atanh cot acot acoth float integer round truncate trunc floor ceiling ceil float_integer_part \
     float_fractional_part msb lsb popcount random \\ lgamma erf erfc eval numerator denominator \
     rational rationalize",
    "+ - * / // div mod rem min max ** ^ gcd lcm >> << /\\ \\/ xor log atan atan2 copysign nexttoward \
     getbit rdiv roundtoward cmpr maxr minr",
    "powm",
];

/// Every evaluable name with its arity, the constants included.
pub fn functions() -> impl Iterator<Item = (&'static str, usize)> {
    let named = |(arity, names): (usize, &'static str)| {
        (names.split_ascii_whitespace()).map(move |name| (name, arity))
    };
    FUNCTIONS.into_iter().enumerate().flat_map(named)
}

fn is_listed(name: &str, arity: usize) -> bool {
    let among = |names: &&str| names.split_ascii_whitespace().any(|known| known == name);
    FUNCTIONS.get(arity).is_some_and(among)
}

/// Whether SWI-Prolog evaluates a compound of this name and arity.
pub fn is_function(name: &str, arity: usize) -> bool {
    matches!((name, arity), ("+" | "-" | "*", 2)) || arity > 0 && is_listed(name, arity)
}

/// The arguments of a function that are evaluated: all but the rounding mode of `roundtoward`.
pub fn operands<'t>(name: &str, args: &'t [Term]) -> &'t [Term] {
    &args[..args.len() - usize::from(name == "roundtoward")]
}

/// An expression as written in a goal, with its named constants evaluated; an error if it has a typo.
/// A set in it is no typo but a wrong sort, so it stays, and the constraint fails.
pub fn checked(expression: &Term, budget: &Budget) -> Result<Term> {
    match expression.as_callable() {
        None => Ok(expression.clone()),
        Some((name, [])) if is_listed(name, 0) => budget.host.evaluate(expression),
        Some((name, args)) if is_function(name, args.len()) => {
            if args.iter().all(|arg| arg.as_callable().is_none()) {
                return Ok(expression.clone());
            }
            let mut new = args.to_vec();
            for (at, operand) in operands(name, args).iter().enumerate() {
                new[at] = checked(operand, budget)?;
            }
            Ok(Term::app(name, new))
        }
        Some((name, args)) => {
            let indicator = Term::app("/", [Term::atom(name), args.len().into()]);
            Err(Error::expected("evaluable", &indicator))
        }
    }
}

/// Whether the term has a value once its variables are numbers.
pub fn is_expression(term: &Term) -> bool {
    match term {
        Term::Compound(call) => {
            is_function(&call.name, call.args.len())
                && operands(&call.name, &call.args).iter().all(is_expression)
        }
        _ => term.is_var() || term.is_number(),
    }
}

/// The functions whose second argument is a divisor.
pub const DIVISIONS: [&str; 6] = ["div", "mod", "//", "rem", "/", "rdiv"];

pub fn divisor<'t>(name: &str, args: &'t [Term]) -> Option<&'t Term> {
    args.get(1).filter(|_| DIVISIONS.contains(&name))
}

/// Visits the innermost first.
pub fn each_divisor<'t>(expression: &'t Term, visit: &mut impl FnMut(&'t Term)) {
    if let Some((name, args)) = expression.as_callable() {
        args.iter().for_each(|arg| each_divisor(arg, visit));
        divisor(name, args).into_iter().for_each(visit);
    }
}

pub fn divides_by_zero(expression: &Term) -> bool {
    let mut found = false;
    each_divisor(expression, &mut |divisor| found |= *divisor == Term::Int(0));
    found
}

/// The guard of a division.
pub fn nonzero(divisor: &Term) -> Formula {
    match divisor {
        Term::Int(known) => (*known != 0).into(),
        _ => Op::Equals.not_of([divisor, &Term::Int(0)]),
    }
}

/// The condition under which an expression has no value. `unfit` gives that for a variable or a float.
pub fn undefined(expression: &Term, unfit: impl Fn(&Term) -> Formula) -> Formula {
    if !is_expression(expression) {
        return Formula::True;
    }
    let (mut ways, mut open) = (Vec::new(), vec![expression]);
    while let Some(term) = open.pop() {
        match term {
            Term::Var(_) | Term::Float(_) => ways.push(unfit(term)),
            _ => open.extend(term.parts().iter().rev()),
        }
    }
    each_divisor(expression, &mut |divisor| {
        ways.push(match divisor {
            Term::Int(known) => (*known == 0).into(),
            _ => Op::Equals.of([divisor, &Term::Int(0)]),
        });
    });
    Formula::or(ways)
}

/// Division that rounds down, as `div` does.
pub fn floor_div(dividend: &IBig, divisor: &IBig) -> IBig {
    let quotient = dividend / divisor;
    let inexact = &quotient * divisor != *dividend;
    if inexact && (*dividend < IBig::ZERO) != (*divisor < IBig::ZERO) {
        quotient - IBig::ONE
    } else {
        quotient
    }
}

/// The value of a ground term that [`is_expression`].
pub fn evaluate(expression: &Term, budget: &Budget) -> Result<Term> {
    let Some((name, args)) = expression.as_callable() else {
        return Ok(expression.clone());
    };
    if operands(name, args).len() < args.len() {
        return budget.host.evaluate(expression);
    }
    let args = args.iter().map(|arg| evaluate(arg, budget));
    let args = match args.collect::<Result<crate::term::Args>>() {
        // A rational is no term of ours, but the host can go on from one.
        Err(Error::Type { .. }) => return budget.host.evaluate(expression),
        args => args?,
    };
    let integers: Option<smallvec::SmallVec<[IBig; 2]>> =
        args.iter().map(Term::as_integer).collect();
    budget.spend(integers.iter().flatten().map(|n| n.bit_len() / 64).sum())?;
    Ok(Term::integer(match (name, integers.as_deref()) {
        ("-", Some([a])) => -a,
        ("+", Some([a])) => a.clone(),
        ("abs", Some([a])) => a.clone().abs(),
        ("+", Some([a, b])) => a + b,
        ("-", Some([a, b])) => a - b,
        ("*", Some([a, b])) if a.bit_len() + b.bit_len() > MAX_BITS => return Err(Error::TooLong),
        ("*", Some([a, b])) => a * b,
        ("min", Some([a, b])) => a.min(b).clone(),
        ("max", Some([a, b])) => a.max(b).clone(),
        ("div" | "mod" | "//" | "rem" | "/", Some([_, b])) if b.is_zero() => {
            return Err(Error::ZeroDivisor);
        }
        ("div", Some([a, b])) => floor_div(a, b),
        ("mod", Some([a, b])) => a - floor_div(a, b) * b,
        ("//", Some([a, b])) => a / b,
        ("rem", Some([a, b])) => a % b,
        _ => return budget.host.evaluate(&Term::app(name, args)),
    }))
}

/// Compares numbers by value; `None` if one is not a number (NaN).
pub fn compare(a: &Term, b: &Term) -> Option<Ordering> {
    let float = |term: &Term| match term {
        Term::Float(bits) => Some(f64::from_bits(*bits)),
        _ => Some(term.as_integer()?.to_f64().value()),
    };
    if a.is_integer() && b.is_integer() {
        return Some(a.cmp(b));
    }
    float(a)?.partial_cmp(&float(b)?)
}

/// Whether a term of data holds something that arithmetic would take for a number, but is no integer.
pub fn holds_inexact(term: &Term) -> bool {
    match term {
        Term::Float(_) => true,
        Term::Compound(_) if is_expression(term) => true,
        Term::Set(set) => set.elements().iter().chain(set.tail()).any(holds_inexact),
        _ => term.parts().iter().any(holds_inexact),
    }
}

/// Whether an expression has an integer value whenever its variables do.
pub fn stays_integral(expression: &Term) -> bool {
    match expression.as_callable() {
        Some(("**" | "^", [base, Term::Int(0..)])) => stays_integral(base),
        Some((name, args)) => {
            matches!(
                name,
                "+" | "-" | "*" | "div" | "mod" | "//" | "rem" | "abs" | "min" | "max"
            ) && args.iter().all(stays_integral)
        }
        None => !matches!(expression, Term::Float(_)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Standalone;

    fn value(name: &str, a: i64, b: i64) -> Result<Term> {
        let expression = Term::app(name, [Term::Int(a), Term::Int(b)]);
        evaluate(&expression, &Budget::new(&Standalone, None))
    }

    #[test]
    fn div_rounds_down_and_mod_follows_the_divisor() {
        assert_eq!(value("div", -7, 2).unwrap(), Term::Int(-4));
        assert_eq!(value("mod", -7, 2).unwrap(), Term::Int(1));
        assert_eq!(value("mod", 7, -2).unwrap(), Term::Int(-1));
        assert!(matches!(value("div", 1, 0), Err(Error::ZeroDivisor)));
    }

    #[test]
    fn integers_do_not_overflow() {
        let sum = value("+", i64::MAX, 1).unwrap();
        assert_eq!(sum.to_string(), "9223372036854775808");
    }
}
