//! The invariants of a model that no theory finds fault with. They take a pass over all of it.

use crate::decide::core::{Context, Terms};
use crate::decide::model::Model;
use dashu_int::IBig;

pub fn audit(model: &Model, context: &Context) {
    for atom in &context.equalities {
        let same = model.classes.same(atom.sides[0], atom.sides[1]);
        assert_eq!(
            model.is_true(atom.lit),
            same,
            "equations agree with classes"
        );
    }
    for atom in &context.memberships {
        let holds = model.holds(atom.set, atom.element);
        assert_eq!(
            model.is_true(atom.lit),
            holds,
            "memberships agree with members"
        );
    }
    for atom in &context.kind_atoms {
        let has_kind = model.classes.kind(atom.node) == Some(atom.kind);
        assert_eq!(
            model.is_true(atom.lit),
            has_kind,
            "kinds agree with classes"
        );
    }
    for bound in context
        .bounds
        .iter()
        .filter(|bound| model.is_true(bound.lit))
    {
        let holds = value(model, &bound.terms).is_none_or(|value| value <= bound.limit);
        assert!(holds, "true bounds hold");
    }
    for &set in context
        .sized
        .iter()
        .filter(|_| model.counts.lacking.is_empty())
    {
        let size = (context.graph).linear(context.size_term(set).expect("it is sized"));
        let regions = model.counts.within(&context.graph, set).into_iter();
        let anonymous: IBig = regions.map(|at| &model.counts.regions[at].count).sum();
        let members = anonymous + model.members.of(set).len();
        let holds =
            (value(model, &size.terms)).is_none_or(|value| value + size.constant == members);
        assert!(holds, "a size is the named members and the anonymous ones");
    }
}

/// The value of a form, if all its terms are integers.
fn value(model: &Model, terms: &Terms) -> Option<IBig> {
    let products = terms
        .iter()
        .map(|(node, factor)| (model.is_integer(*node)).then(|| factor * model.integers.of(*node)));
    products.sum()
}
