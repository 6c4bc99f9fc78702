//! How old a member counts as that a theory names, rather than an instance.

use crate::decide::core::{Builder, Lit, Node, Origin};
use crate::decide::encode::statements::another_member;
use crate::decide::model::Model;
use crate::decide::params::NAMES_PER_GENERATION;

/// The origin of a member that is named after `earlier` others of its set.
pub fn origin_after(earlier: usize) -> Origin {
    Origin::generation(1 + (earlier / NAMES_PER_GENERATION) as u32)
}

/// A literal that implies that a new unknown is in the set, and is none of `known`; and that unknown.
/// Where later witnesses stay anonymous, one that a saturated model needs counts as the goal's own.
pub fn name_member(set: Node, known: &[Node], model: &Model, out: &mut Builder) -> (Lit, Node) {
    let origin = match out.strategy.anonymous_witnesses && model.saturated {
        true => Origin::GOAL,
        false => origin_after(known.len()),
    };
    another_member(set, known, &mut out.at(origin))
}
