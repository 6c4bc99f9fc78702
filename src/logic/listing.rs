//! `T is S`, where S is a variable. That lists a set if the goal takes S for one, and is otherwise
//! arithmetic.

use super::{Op, Sort, forms};
use crate::term::{Term, Var};
use rustc_hash::FxHashSet;

/// The variables that some constraint of `goal` needs to be sets, or equates with one.
pub(super) fn set_variables(goal: &Term) -> FxHashSet<Var> {
    let (mut sets, mut equal, mut open) = (FxHashSet::default(), Vec::new(), vec![goal]);
    while let Some(term) = open.pop() {
        open.extend(term.parts().iter().filter(|part| !part.is_value()));
        let Some((name, args)) = term.as_callable() else {
            continue;
        };
        let is_set = |term: &Term| term.is_set_term() || forms::is_intensional(term);
        match (Op::named(name, args.len()), args) {
            (Some((Op::Eq | Op::Is, true)), [Term::Var(a), Term::Var(b)]) => equal.push([*a, *b]),
            (Some((Op::Eq | Op::Is, true)), [Term::Var(var), other] | [other, Term::Var(var)]) => {
                sets.extend(is_set(other).then_some(*var));
            }
            (Some((Op::Set | Op::In, true)), [.., set]) => sets.extend(set.as_var()),
            (Some((op, _)), _) => {
                let sorted = args.iter().zip(op.sorts());
                let needed = sorted.filter(|(_, sort)| matches!(sort, Sort::Set | Sort::Rel));
                sets.extend(needed.filter_map(|(arg, _)| arg.as_var()));
            }
            _ => {}
        }
    }
    while let Some(at) = (equal.iter()).position(|two| two.iter().any(|var| sets.contains(var))) {
        sets.extend(equal.swap_remove(at));
    }
    sets
}
