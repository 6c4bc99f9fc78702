//! How a quantifier relates two of its own integers, as in `J is I + 1` or `J is N + 1 - I`.

use crate::decide::core::{Builder, Linear, Node};
use crate::logic::{Forall, Op};
use crate::term::{Term, Var};
use dashu_int::IBig;

/// One less the other, plus the offset, is 0; or their sum is, if it mirrors.
#[derive(PartialEq)]
pub struct Shift {
    pub mirrors: bool,
    pub offset: Linear,
}

/// Adds a sum or difference to `offset`, but for its own variables, whose signs go to `signs`.
fn gather(
    term: &Term,
    sign: i8,
    captured: &[(Var, Node)],
    (offset, signs): (&mut Linear, &mut Vec<i8>),
    out: &mut Builder,
) -> Option<()> {
    match (term, term.as_callable()) {
        (Term::Var(var), _) => match captured.iter().find(|(own, _)| own == var) {
            Some(&(_, node)) => *offset = offset.plus_times(&sign.into(), &out.linear(node)),
            None => signs.push(sign),
        },
        (_, Some((name @ ("+" | "-"), [a, b]))) => {
            gather(a, sign, captured, (offset, signs), out)?;
            gather(
                b,
                if name == "+" { sign } else { -sign },
                captured,
                (offset, signs),
                out,
            )?;
        }
        _ => *offset = offset.offset(term.as_integer()? * sign),
    }
    Some(())
}

/// Adds the shifts of a quantifier that are new.
pub fn note_shifts(
    all: &Forall,
    captured: &[(Var, Node)],
    shifts: &mut Vec<Shift>,
    out: &mut Builder,
) {
    all.body.any_atom(&mut |atom| {
        let (mut offset, mut signs) = (Linear::default(), Vec::new());
        if matches!(atom.op, Op::Is | Op::Equals)
            && (atom.args.iter().zip([1, -1])).all(|(side, sign)| {
                gather(side, sign, captured, (&mut offset, &mut signs), out).is_some()
            })
            && let [first, second] = signs[..]
        {
            let mirrors = first == second;
            let [offset, opposite] = [first, -first].map(|sign| offset.times(&IBig::from(sign)));
            let is_known = |known: &Shift| {
                known.mirrors == mirrors
                    && (known.offset == offset || (!mirrors && known.offset == opposite))
            };
            if (mirrors || offset != Linear::default()) && !shifts.iter().any(is_known) {
                shifts.push(Shift { mirrors, offset });
            }
        }
        false
    });
}
