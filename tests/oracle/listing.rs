//! The variables that a formula takes for sets, and so lists on the right of `is`, by the rule of
//! docs/language.md.

use super::terms::is_set_functor;
use super::tree::{SET, Tree};
use super::value::operator;

pub fn taken_for_sets(formula: &Tree) -> Vec<usize> {
    let (mut needed, mut facing) = (Vec::new(), Vec::new());
    formula.visit(&mut |part| match part.parts() {
        (SET, [.., rest]) | ("with", [rest, _]) | ("set", [rest]) => needed.push(rest),
        ("=" | "is", [left, right]) => face(left, right, &mut facing),
        ("in", [member, set]) => {
            needed.push(set);
            for written in written_members(set).0 {
                face(member, written, &mut facing);
            }
        }
        ("nin", _) => {}
        (name, arguments) => {
            let sorts = operator(name).map_or("", |(known, _)| known.arguments);
            let sorted = sorts.chars().zip(arguments);
            needed.extend(sorted.filter_map(|(sort, term)| "snr".contains(sort).then_some(term)));
        }
    });
    let is_set = |term: &Tree, needed: &[&Tree]| match term {
        Tree::Var(_) => needed.contains(&term),
        _ => is_set_functor(term.parts().0),
    };
    while let Some(at) = (facing.iter()).position(|two| two.iter().any(|x| is_set(x, &needed))) {
        needed.extend(facing.swap_remove(at));
    }
    let variable = |term: &Tree| match term {
        Tree::Var(variable) => Some(*variable),
        _ => None,
    };
    needed.into_iter().filter_map(variable).collect()
}

/// The members that are written in a set, and its rest.
fn written_members(set: &Tree) -> (Vec<&Tree>, &Tree) {
    let (listed, rest) = match set.parts() {
        (SET, [listed @ .., rest]) => (listed, rest),
        ("with", [rest, member]) => (std::slice::from_ref(member), rest),
        _ => return (Vec::new(), set),
    };
    let (mut members, rest) = written_members(rest);
    members.extend(listed);
    (members, rest)
}

/// Notes each variable of one side with what it faces on the other.
fn face<'t>(left: &'t Tree, right: &'t Tree, facing: &mut Vec<[&'t Tree; 2]>) {
    let ((name, parts), (other_name, other_parts)) = (left.parts(), right.parts());
    if matches!(left, Tree::Var(_)) || matches!(right, Tree::Var(_)) {
        facing.push([left, right]);
    } else if is_set_functor(name) || is_set_functor(other_name) {
        for (one, all) in [(left, right), (right, left)] {
            let (members, rest) = written_members(one);
            if let ([only], "{}") = (&members[..], rest.parts().0) {
                for member in written_members(all).0 {
                    face(only, member, facing);
                }
            }
        }
    } else if name == other_name {
        for (a, b) in parts.iter().zip(other_parts) {
            face(a, b, facing);
        }
    }
}
