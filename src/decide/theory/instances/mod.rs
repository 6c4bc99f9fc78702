//! Instances of the universals and of the rules of projections, compositions and products.
//!
//! Those that make no new unknown are added as soon as their premise exists. Of the others, a round
//! adds only the oldest that the model breaks: adding all makes products and compositions explode,
//! and taking the oldest first is fair, so no refutation is missed.

mod broken;
mod eager;
mod joins;
mod paths;
mod universals;

pub use broken::Broken;
pub use paths::close_transitive_relations;

use crate::decide::core::{Builder, Claim, Lemmas, Node, Origin, Shape};
use crate::decide::encode::Encoder;
use crate::decide::model::Model;
use crate::decide::params::OLDEST_FORM_DEPTH;
use crate::decide::theory::guessing::Guesses;
use crate::error::Result;
use broken::{Instance, Marks, Powers};
use paths::Paths;
use universals::Done;

#[derive(Default)]
pub struct Instances {
    done: Done,
    paths: Paths,
    powers: Powers,
    marks: Marks,
}

impl Instances {
    /// Makes the enumerations and eager instances that are due, up to just beyond the frontier.
    pub fn catch_up(&mut self, frontier: u32, mut out: Builder) -> Result<Lemmas> {
        eager::catch_up(&mut self.done, frontier, &mut out)?;
        Ok(out.finish())
    }

    /// The oldest instances that the model breaks. Those that need no new term come as lemmas at once.
    pub fn check(&mut self, model: &Model, mut out: Builder) -> Result<(Broken, Lemmas)> {
        let broken = broken::find(
            model,
            &self.done,
            (&self.paths, &self.powers),
            &mut self.marks,
            &mut out,
        )?;
        Ok((broken, out.finish()))
    }

    pub fn instantiate<'a>(
        &mut self,
        broken: Broken,
        model: &Model,
        encoder: &mut Encoder<'a>,
        mut guesses: Option<&mut Guesses>,
        mut out: Builder<'_, 'a>,
    ) -> Result<Lemmas> {
        for (generation, instance) in broken.into_instances() {
            let out = &mut out.at(Origin::generation(generation + 1));
            out.budget.spend(10)?;
            match instance {
                Instance::Universal(id, member) => {
                    model.restated(member, out.universals[id].domain, out);
                    let element = match out.universals[id].claim {
                        Claim::Formula(..) if guesses.is_some() => {
                            oldest_form(member.element, OLDEST_FORM_DEPTH, model, out)
                        }
                        _ => member.element,
                    };
                    self.done.instantiate(id, element, Some(encoder), out)?;
                }
                Instance::Witness(set, member) => {
                    joins::add_witness(set, member, model, guesses.as_deref_mut(), out);
                }
                Instance::Join(set, members) => joins::add_join(set, members, model, out),
                Instance::Path(set, member, step) => self.paths.add(set, member, step, model, out),
                Instance::Subsets(set, members) => {
                    out.budget.spend(20 << members.len())?;
                    joins::add_subsets(set, &members, out);
                    self.powers.insert((set, members));
                }
            }
        }
        Ok(out.finish())
    }
}

/// A term equal to `node` that is built from the oldest nodes of its parts' classes.
fn oldest_form(node: Node, depth: u8, model: &Model, out: &mut Builder) -> Node {
    let class = model.classes.of(node);
    match class.value.map(|value| &out.graph[value]) {
        Some(value) if depth > 0 && out.graph[class.oldest].generation > 0 => {
            let (&Shape::Built(constructor), mut parts) = (&value.shape, value.args.clone()) else {
                return class.oldest;
            };
            for part in &mut parts {
                *part = oldest_form(*part, depth - 1, model, out);
            }
            out.build(constructor, &parts)
        }
        _ => class.oldest,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decide::core::{Kind, Lit, Rule, SetOp};
    use crate::decide::encode::statements::require_function;
    use crate::decide::strategy::PROVE;
    use crate::decide::theory::fixture::Fixture;

    /// The rules of all that one round adds for a model of these literals.
    fn round(search: &mut Fixture, lits: &[Lit]) -> Vec<Rule> {
        search.assume(lits);
        let out = Builder::new(&mut search.context, Origin::GOAL);
        let (broken, lemmas) = search.instances.check(&search.model, out).unwrap();
        let at_once = search.learn(lemmas);
        let (encoder, out) = (
            &mut Encoder::default(),
            Builder::new(&mut search.context, Origin::GOAL),
        );
        let lemmas = search
            .instances
            .instantiate(broken, &search.model, encoder, None, out);
        [at_once, search.learn(lemmas.unwrap())].concat()
    }

    #[test]
    fn an_inclusion_needs_no_model() {
        let mut search = Fixture::new(&PROVE);
        let [x, a, b] = search.unknowns(None);
        let outside = search.make(|out| {
            out.subset(Rule::Constraint, Lit::TRUE, a, b);
            [out.member(x, a), !out.member(x, b)]
        });
        assert!(!search.allows(&outside));
    }

    #[test]
    fn a_member_of_a_domain_gets_one_witness() {
        let mut search = Fixture::new(&PROVE);
        let [x, relation] = search.unknowns(None);
        let belongs = search.make(|out| {
            let domain = out.project(0, relation);
            out.member(x, domain)
        });
        assert_eq!(round(&mut search, &[!belongs]), []);
        assert_eq!(round(&mut search, &[belongs]), [Rule::ProjectionWitness]);
        assert_eq!(round(&mut search, &[belongs]), []);
        assert_eq!(search.model.members.of(relation).len(), 1);
    }

    #[test]
    fn a_path_is_in_the_composition_if_its_middles_are_equal() {
        let mut search = Fixture::new(&PROVE);
        let ([x, y, key, z], [r, s]) = (search.unknowns(None), search.unknowns(Some(Kind::Set)));
        let [first, second, missing, joined] = search.make(|out| {
            let composition = out.set(SetOp::Compose, &[r, s]);
            let pairs = [[x, y], [key, z], [x, z]].map(|[a, b]| out.pair(a, b));
            [
                out.member(pairs[0], r),
                out.member(pairs[1], s),
                !out.member(pairs[2], composition),
                out.equal(y, key),
            ]
        });
        assert_eq!(
            round(&mut search, &[first, second, missing, joined]),
            [Rule::Composition]
        );
        assert!(!search.allows(&[first, second, missing, joined]));
        assert_eq!(round(&mut search, &[first, second, missing]), []);
    }

    #[test]
    fn a_function_has_one_value_for_a_key() {
        let mut search = Fixture::new(&PROVE);
        let [x, y, z, f] = search.unknowns(None);
        let clash = search.make(|out| {
            require_function(Rule::Constraint, Lit::TRUE, f, 0, out);
            let pairs = [out.pair(x, y), out.pair(x, z)];
            [
                out.member(pairs[0], f),
                out.member(pairs[1], f),
                !out.equal(y, z),
            ]
        });
        assert_eq!(round(&mut search, &clash), [Rule::Function]);
        assert!(!search.allows(&clash));
    }
}
