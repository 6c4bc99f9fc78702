//! `T is S`, where S is a variable. That lists a set if the goal takes S for one, and is otherwise
//! arithmetic.

use super::{Derived, Formula, Op, Sort, forms};
use crate::term::{Term, Var};
use rustc_hash::FxHashSet;

/// The variables that some constraint of `goal` or an `earlier` one needs to be sets, or that `goal`
/// equates with one.
pub(super) fn set_variables(goal: &Term, earlier: &Formula) -> FxHashSet<Var> {
    let (mut sets, mut equal, mut open) = (FxHashSet::default(), Vec::new(), vec![goal]);
    for part in earlier.conjuncts() {
        if let Formula::Atom(atom) = part {
            sets.extend(set_arguments(&atom.args, atom.op.sorts()));
            sets.extend(
                atom.args[0]
                    .as_var()
                    .filter(|_| atom.op == Op::Set && atom.positive),
            );
        }
    }
    while let Some(term) = open.pop() {
        open.extend(term.parts().iter().filter(|part| !part.is_value()));
        if let Term::Set(set) = term {
            sets.extend(set.tail().and_then(Term::as_var));
        }
        let Some((name, args)) = term.as_callable() else {
            continue;
        };
        match (Op::named(name, args.len()), args) {
            (Some((Op::Eq | Op::Is, true)), [a, b]) => equate(a, b, &mut sets, &mut equal),
            (Some((Op::In, true)), [member, Term::Set(set)])
                if !args.iter().all(Term::is_value) =>
            {
                for element in set.elements() {
                    equate(member, element, &mut sets, &mut equal);
                }
            }
            (Some((Op::Set | Op::In, true)), [.., set]) => sets.extend(set.as_var()),
            (Some((op, _)), _) => sets.extend(set_arguments(args, op.sorts())),
            (None, _) => {
                if let Some((derived, _)) = Derived::named(name, args.len()) {
                    sets.extend(set_arguments(args, derived.sorts()));
                }
            }
        }
    }
    while let Some(at) = (equal.iter()).position(|two| two.iter().any(|var| sets.contains(var))) {
        sets.extend(equal.swap_remove(at));
    }
    sets
}

fn set_arguments(args: &[Term], sorts: &[Sort]) -> impl Iterator<Item = Var> {
    let sorted = args.iter().zip(sorts);
    let needed = sorted.filter(|(_, sort)| matches!(sort, Sort::Set | Sort::Rel));
    needed.filter_map(|(arg, _)| arg.as_var())
}

/// Notes what `left = right` says of the variables that face something in it.
fn equate(left: &Term, right: &Term, sets: &mut FxHashSet<Var>, equal: &mut Vec<[Var; 2]>) {
    let mut open = vec![(left, right)];
    while let Some(facing) = open.pop() {
        match facing {
            (Term::Var(a), Term::Var(b)) => equal.push([*a, *b]),
            (Term::Var(var), other) | (other, Term::Var(var)) => {
                sets.extend((other.is_set_term() || forms::is_intensional(other)).then_some(*var));
            }
            (a, b) if a.is_value() && b.is_value() => {}
            (Term::Set(one), Term::Set(all)) | (Term::Set(all), Term::Set(one))
                if one.tail().is_none() && one.elements().len() == 1 =>
            {
                let only = &one.elements()[0];
                open.extend(all.elements().iter().map(|member| (only, member)));
            }
            (a, b) if a.is_set_term() || b.is_set_term() => {}
            (a, b) => open.extend(a.parts().iter().zip(b.parts())),
        }
    }
}
