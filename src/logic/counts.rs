//! `neq` beside `size`. As in {log}, `K neq N+M` compares values if a size takes part in it: if one of
//! its variables is the count of a `size`, or is tied to one by arithmetic or by `=`.

use super::{Formula, Op, Sort, arithmetic};
use crate::term::{Term, Var};
use once_cell::unsync::OnceCell;
use rustc_hash::FxHashSet;

/// The integers of a goal, which are looked for only if a disequation asks.
pub struct Counts<'a> {
    goal: &'a Term,
    earlier: &'a Formula,
    found: OnceCell<Integers>,
}

#[derive(Default)]
struct Integers {
    /// Variables that some constraint takes for a number.
    all: FxHashSet<Var>,
    counted: FxHashSet<Var>,
}

impl<'a> Counts<'a> {
    pub fn new(goal: &'a Term, earlier: &'a Formula) -> Counts<'a> {
        let found = OnceCell::new();
        Counts {
            goal,
            earlier,
            found,
        }
    }

    /// Whether `a neq b` is `a =\= b`.
    pub fn compares_values(&self, a: &Term, b: &Term) -> bool {
        let counted = |side: &Term| side.any_var(&mut |var| self.integers().counted.contains(&var));
        has_operation(a, b) && (counted(a) || counted(b))
    }

    /// Whether `a neq b` compares an integer with the term of an expression, and so always holds.
    pub fn is_idle(&self, a: &Term, b: &Term) -> bool {
        let is_integer = |side: &Term| match side {
            Term::Var(var) => self.integers().all.contains(var),
            _ => side.is_integer(),
        };
        has_operation(a, b) && (is_integer(a) || is_integer(b)) && !self.compares_values(a, b)
    }

    fn integers(&self) -> &Integers {
        let earlier = || self.earlier.to_goal(&|_| true);
        self.found
            .get_or_init(|| integers(&[self.goal, &earlier()]))
    }
}

/// Whether both sides are arithmetic, and one is more than a number or a variable.
pub(super) fn has_operation(a: &Term, b: &Term) -> bool {
    (matches!(a, Term::Compound(_)) || matches!(b, Term::Compound(_)))
        && arithmetic::is_expression(a)
        && arithmetic::is_expression(b)
}

fn integers(goals: &[&Term]) -> Integers {
    let (mut found, mut ties) = (Integers::default(), Vec::new());
    let mut open = goals.to_vec();
    while let Some(term) = open.pop() {
        open.extend(term.parts().iter().filter(|part| !part.is_value()));
        let Some((name, args)) = term.as_callable() else {
            continue;
        };
        let Some((op, stated)) = Op::named(name, args.len()) else {
            continue;
        };
        let mut vars = Vec::new();
        for (arg, sort) in args.iter().zip(op.sorts()) {
            let numeric = match op {
                Op::Integer => stated,
                Op::In => stated && matches!(args[1], Term::Interval(_)),
                Op::Eq => stated && args.iter().all(|arg| arg.is_var() || arg.is_integer()),
                _ => *sort == Sort::Int || op.is_arithmetic() && arithmetic::is_expression(arg),
            };
            if numeric {
                arg.each_var(&mut |var| vars.push(var));
            }
        }
        if op != Op::Eq || vars.len() == 1 {
            found.all.extend(&vars);
        }
        match op {
            Op::Size => found.counted.extend(vars),
            _ if op == Op::Eq || op.is_arithmetic() => ties.push(vars),
            _ => {}
        }
    }
    let is_counted =
        |counted: &FxHashSet<Var>, tie: &[Var]| tie.iter().any(|v| counted.contains(v));
    while let Some(at) = ties.iter().position(|tie| is_counted(&found.counted, tie)) {
        found.counted.extend(ties.swap_remove(at));
    }
    found
}
