//! The table of connectives and quantifiers, and the spellings of intensional sets. The front end
//! takes its tables from here and from [`super::op`].

use super::Op;
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Truth(bool),
    Junction {
        conjunction: bool,
    },
    Implication {
        positive: bool,
    },
    Neg,
    /// `call/1`, which matters only to the order of a run.
    Ordered,
    Delay,
    Declaration,
    Let,
    Quantifier {
        universal: bool,
        positive: bool,
    },
    /// The body of a clause: its predicate, its locals as `Name=Variable`, and a formula.
    Locals,
    /// True exactly where its formula is not.
    Complement,
    /// A [`Reading`] by name, and a formula to read that way.
    Reading,
    /// A goal that only the host can run: its number, and a list of arguments.
    Host,
}

macro_rules! forms {
    ($($name:literal $($arity:literal)|+ => $form:expr;)*) => {
        impl Form {
            pub const ALL: &[(&str, usize, Form)] = &[$($(($name, $arity, $form)),+),*];

            pub fn named(name: &str, arity: usize) -> Option<Form> {
                match (name, arity) {
                    $(($name, $($arity)|+) => Some($form),)*
                    _ => None,
                }
            }
        }
    };
}

forms! {
    "true"        0     => Form::Truth(true);
    "false"       0     => Form::Truth(false);
    "&"           2     => Form::Junction { conjunction: true };
    "or"          2     => Form::Junction { conjunction: false };
    "implies"     2     => Form::Implication { positive: true };
    "nimplies"    2     => Form::Implication { positive: false };
    "neg"         1     => Form::Neg;
    "cneg"        1     => Form::Neg;
    "call"        1     => Form::Ordered;
    "delay"       2     => Form::Delay;
    "dec"         2     => Form::Declaration;
    "let"         3     => Form::Let;
    "foreach"     2 | 4 => Form::Quantifier { universal: true, positive: true };
    "forall"      2 | 4 => Form::Quantifier { universal: true, positive: true };
    "nforeach"    2 | 4 => Form::Quantifier { universal: true, positive: false };
    "exists"      2 | 4 => Form::Quantifier { universal: false, positive: true };
    "nexists"     2 | 4 => Form::Quantifier { universal: false, positive: false };
    "$locals"     3     => Form::Locals;
    "$complement" 1     => Form::Complement;
    "$reading"    2     => Form::Reading;
    "$call"       2     => Form::Host;
}

impl Form {
    pub fn of(goal: &Term) -> Option<(Form, &[Term])> {
        let (name, args) = goal.as_callable()?;
        Some((Form::named(name, args.len())?, args))
    }
}

/// How far a formula has come since a user wrote it. What is a mistake in writing is merely false
/// once a binding has put it there. Of nested readings, the latest holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reading {
    Written,
    /// Arguments have been passed, so an atom in arithmetic is no typo.
    Unfolded,
    /// A search has bound variables, so a divisor of zero was chosen.
    Running,
    /// The formula was printed from this core: its guards are there, and no shorthand applies again.
    Normal,
}

impl Reading {
    pub const ALL: [(&str, Reading); 4] = [
        ("written", Reading::Written),
        ("unfolded", Reading::Unfolded),
        ("running", Reading::Running),
        ("normal", Reading::Normal),
    ];

    pub fn named(name: &Term) -> Option<Reading> {
        let (name, _) = name.as_callable()?;
        let entry = Reading::ALL.iter().find(|(known, _)| *known == name);
        entry.map(|&(_, reading)| reading)
    }

    pub fn around(self, goal: Term) -> Term {
        Term::app(
            "$reading",
            [Term::atom(Reading::ALL[self as usize].0), goal],
        )
    }
}

/// The meaning of `{inside}`, written with no comma and no tail. An intensional set stays a compound
/// until it is parsed, so that no member of a set is ever taken for one.
pub fn braces(inside: Term) -> Term {
    if is_set_former(&inside) {
        Term::app("{}", [inside])
    } else {
        Term::singleton(inside)
    }
}

/// Whether this, alone between braces, is `X : F`, or was meant to be.
pub fn is_set_former(inside: &Term) -> bool {
    set_former(inside).is_some() || lacks_parentheses(inside)
}

/// The variable and the formula of `X : F`.
pub(super) fn set_former(inside: &Term) -> Option<(&Term, &Term)> {
    match inside.as_callable()? {
        (":", [control @ Term::Var(var), body]) if !body.is_var() && body.mentions(*var) => {
            Some((control, body))
        }
        _ => None,
    }
}

/// Whether this is `X : X in S`, which Prolog reads as `(X : X) in S`.
fn lacks_parentheses(inside: &Term) -> bool {
    let is_infix = |name: &str| match Op::named(name, 2) {
        Some((op, _)) => op.is_arithmetic() || matches!(op, Op::Eq | Op::In),
        None => matches!(
            Form::named(name, 2),
            Some(Form::Junction { .. } | Form::Implication { .. })
        ),
    };
    let mut leftmost = match inside.as_callable() {
        Some((name, [left, _])) if is_infix(name) => left,
        _ => return false,
    };
    while let Some((name, [left, _])) = leftmost.as_callable() {
        if name == ":" {
            return left.is_var();
        }
        leftmost = left;
    }
    false
}

/// Whether a term is `ris(…)` or `{X : F}`.
pub(super) fn is_intensional(term: &Term) -> bool {
    match term.as_callable() {
        Some(("ris", args)) => (2..=5).contains(&args.len()),
        Some(("{}", [_])) => true,
        _ => false,
    }
}
