//! Terms as text, in prefix notation, for tests and debugging. Users see what Prolog writes.

use super::Term;
use std::fmt::{self, Debug, Display, Formatter};

fn sequence(f: &mut Formatter, open: &str, terms: &[Term], close: &str) -> fmt::Result {
    f.write_str(open)?;
    for (index, term) in terms.iter().enumerate() {
        write!(f, "{}{term}", if index == 0 { "" } else { "," })?;
    }
    f.write_str(close)
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Term::Var(var) => write!(f, "V{}", var.0),
            Term::Int(small) => write!(f, "{small}"),
            Term::Big(big) => write!(f, "{big}"),
            Term::Float(bits) => write!(f, "{:?}", f64::from_bits(*bits)),
            Term::Atom(name) => f.write_str(name),
            Term::Str(text) => write!(f, "{text:?}"),
            Term::List(items) => sequence(f, "[", items, "]"),
            Term::Compound(term) => sequence(f, &format!("{}(", term.name), &term.args, ")"),
            Term::Product(_) => sequence(f, "cp(", self.parts(), ")"),
            Term::Interval(_) => sequence(f, "int(", self.parts(), ")"),
            Term::Set(set) => match set.tail() {
                Some(tail) => sequence(f, "{", set.elements(), &format!("/{tail}}}")),
                None => sequence(f, "{", set.elements(), "}"),
            },
        }
    }
}

impl Debug for Term {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        Display::fmt(self, f)
    }
}
