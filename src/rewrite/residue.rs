//! The constraints left at the end of a branch: which of them an answer needs, and how it shows them.

use super::store::Store;
use crate::logic::{Atom, Formula, Op, Sort, arithmetic};
use crate::term::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// The variables of some terms, in order of first occurrence.
pub fn variables(terms: &[Term]) -> Vec<Var> {
    let (mut seen, mut vars) = (FxHashSet::default(), Vec::new());
    for term in terms {
        term.each_var(&mut |var| vars.extend(seen.insert(var).then_some(var)));
    }
    vars
}

/// Whether the formula holds when set variables are empty and all others are distinct new values of
/// their sorts. That is one assignment, so such formulas are also satisfiable together.
pub fn is_plainly_satisfiable(formula: &Formula, sort: &impl Fn(Var) -> Sort) -> bool {
    let sort_of = |term: &Term| term.as_var().map(sort);
    let empty =
        |set: &Term| set.is_empty_set() || matches!(sort_of(set), Some(Sort::Set | Sort::Rel));
    let new_atom = |term: &Term| sort_of(term) == Some(Sort::Any);
    let atom = match formula {
        Formula::Atom(atom) => atom,
        Formula::Forall(all) => return all.domain.is_var(),
        _ => return false,
    };
    match (atom.op, atom.positive, atom.args.as_slice()) {
        (Op::Eq, false, [a, b]) => differ(a, b, sort),
        (Op::In, false, [element, set]) => set.is_var() || (new_atom(element) && set.is_ground()),
        (Op::Subset | Op::Pfun | Op::Rel | Op::Set, true, [a, ..]) => empty(a),
        (Op::Integer, true, [a]) => sort_of(a) == Some(Sort::Int),
        (Op::Disj, true, [a, b]) => empty(a) || empty(b),
        (Op::Set | Op::Pair | Op::Integer | Op::Shaped, false, [a, ..])
        | (Op::Number | Op::Ordered, false, [a]) => new_atom(a),
        (op, true, args) => {
            let are_empty = |inputs: &&[usize]| inputs.iter().all(|&at| empty(&args[at]));
            op.emptied_by().iter().any(are_empty) && atom.result().is_some_and(empty)
        }
        _ => false,
    }
}

fn differ(a: &Term, b: &Term, sort: &impl Fn(Var) -> Sort) -> bool {
    let one_way = |a: &Term, b: &Term| match a.as_var().map(sort) {
        Some(Sort::Any | Sort::Int) => a != b,
        Some(_) => !b.elements().is_empty() || !(b.is_var() || b.is_set_term()),
        None => false,
    };
    match (a, b) {
        (Term::List(x), Term::List(y)) => x.iter().zip(y.iter()).any(|(x, y)| differ(x, y, sort)),
        _ => one_way(a, b) || one_way(b, a),
    }
}

/// The constraints and sorts that bear on `values`. The others can go if the store is `satisfiable`.
/// The quiet ones are first, and the number tells how many they are.
pub fn remaining(store: &Store, values: &[Term], satisfiable: bool) -> (Vec<Formula>, usize) {
    let mut vars = variables(values);
    if satisfiable && vars.is_empty() {
        return (Vec::new(), 0);
    }
    let is_quiet = |(id, _): &(_, _)| store.constraint(*id).origin.quiet;
    let (quiet, others): (Vec<_>, Vec<_>) = store.stated().partition(is_quiet);
    let stated: Vec<&Formula> = quiet
        .iter()
        .chain(&others)
        .map(|&(_, formula)| formula)
        .collect();
    let mut users: FxHashMap<Var, Vec<usize>> = FxHashMap::default();
    for (at, formula) in stated.iter().enumerate() {
        formula.each_var(&mut |var| users.entry(var).or_default().push(at));
    }
    let mut seen: FxHashSet<Var> = vars.iter().copied().collect();
    // A function whose result nothing else uses only states the sorts of its inputs.
    let idle = |formula: &Formula, shown: &FxHashSet<Var>| match formula {
        Formula::Atom(atom) if atom.positive && atom.op.yields_set() && atom.op.is_total() => {
            let own_sort = atom.op.sorts()[atom.args.len() - 1];
            let unused = |var| {
                users[&var].len() == 1 && store.sort(var) == own_sort && !shown.contains(&var)
            };
            atom.result().and_then(Term::as_var).is_some_and(unused)
        }
        _ => false,
    };
    let idle: Vec<bool> = stated.iter().map(|formula| idle(formula, &seen)).collect();
    let mut needed = vec![false; stated.len()];
    let mut open: Vec<usize> = match satisfiable {
        true => vars
            .iter()
            .filter_map(|var| users.get(var))
            .flatten()
            .copied()
            .collect(),
        false => (0..stated.len()).collect(),
    };
    while let Some(at) = open.pop() {
        if !idle[at] && !std::mem::replace(&mut needed[at], true) {
            stated[at].each_var(&mut |var| {
                if seen.insert(var) {
                    vars.push(var);
                    open.extend(&users[&var]);
                }
            });
        }
    }
    let quiet = needed[..quiet.len()]
        .iter()
        .filter(|&&needed| needed)
        .count();
    let kept = stated.into_iter().zip(needed).filter(|(_, needed)| *needed);
    let sorts = vars.iter().filter_map(|&var| store.sort(var).of(var));
    (
        kept.map(|(formula, _)| formula.clone())
            .chain(sorts)
            .collect(),
        quiet,
    )
}

/// The variable and sort that a formula from [`remaining`] states, if it is a sort.
pub fn stated_sort(formula: &Formula) -> Option<(Var, Sort)> {
    let Formula::Atom(Atom {
        op,
        positive: true,
        args,
    }) = formula
    else {
        return None;
    };
    let sort = match op {
        Op::Set => Sort::Set,
        Op::Rel => Sort::Rel,
        Op::Integer => Sort::Int,
        _ => return None,
    };
    Some((args[0].as_var()?, sort))
}

/// Constraints as goals, each with its place, without the sorts that the others imply.
pub fn goals(constraints: &[Formula]) -> impl Iterator<Item = (usize, Term)> {
    let sorts: FxHashMap<Var, Sort> = constraints.iter().filter_map(stated_sort).collect();
    let mut implied = FxHashSet::default();
    for formula in constraints
        .iter()
        .filter(|formula| stated_sort(formula).is_none())
    {
        let mut imply = |term: &Term, sort| {
            if let Some(var) = term.tail().and_then(Term::as_var) {
                implied.insert((var, sort));
                implied.extend((sort == Sort::Rel || !term.is_var()).then_some((var, Sort::Set)));
            }
        };
        match formula {
            Formula::Atom(Atom {
                op: Op::In,
                positive: true,
                args,
            }) => imply(&args[1], Sort::Set),
            Formula::Atom(atom) => atom.sorted_args().for_each(|(arg, sort)| match sort {
                Sort::Rel if !atom.positive => imply(arg, Sort::Set),
                _ => imply(arg, sort),
            }),
            Formula::Forall(all) => imply(&all.domain, Sort::Set),
            Formula::Collect(collect) => imply(&collect.set, Sort::Set),
            _ => {}
        }
    }
    let mut unsaid = FxHashSet::default();
    for formula in constraints {
        if let Formula::Atom(atom) = formula {
            note_operands(atom, &mut unsaid);
        }
    }
    let goes_unsaid = |formula: &Formula| match formula {
        Formula::Atom(atom) => match (atom.op, atom.positive, atom.args.as_slice()) {
            (Op::Number | Op::Ordered, true, [term])
            | (Op::Equals, false, [term, Term::Int(0)]) => {
                unsaid.contains(&(atom.op, term.clone()))
            }
            _ => false,
        },
        _ => false,
    };
    let is_set = |var| matches!(sorts.get(&var), Some(Sort::Set | Sort::Rel));
    let shown = (constraints.iter().enumerate()).filter(|(_, formula)| !goes_unsaid(formula));
    let shown =
        shown.filter(|(_, formula)| stated_sort(formula).is_none_or(|s| !implied.contains(&s)));
    let goals: Vec<_> = shown
        .map(|(at, formula)| (at, formula.to_goal(&is_set)))
        .collect();
    goals.into_iter()
}

/// Notes the tests that arithmetic makes anyway: its variables are numbers, and `Equals` for a divisor
/// that is not zero.
fn note_operands(atom: &Atom, tests: &mut FxHashSet<(Op, Term)>) {
    for (expression, _) in atom.sorted_args().filter(|&(_, sort)| sort == Sort::Expr) {
        expression.each_var(&mut |var| {
            tests.extend([Op::Number, atom.op.operand_test()].map(|test| (test, var.into())));
        });
        arithmetic::each_divisor(expression, &mut |divisor| {
            tests.insert((Op::Equals, divisor.clone()));
        });
    }
}
