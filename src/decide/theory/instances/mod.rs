//! Instances of the universals and of the rules of projections, compositions and products.
//!
//! Those that make no new unknown are added as soon as their premise exists. Of the others, a round
//! adds only the oldest that the model breaks: adding all makes products and compositions explode,
//! and taking the oldest first is fair, so no refutation is missed.

mod broken;
mod eager;
mod joins;
mod universals;

pub use broken::Broken;

use crate::decide::core::{Builder, Claim, Lemmas, Node, Origin, Shape};
use crate::decide::encode::Encoder;
use crate::decide::model::Model;
use crate::decide::params::OLDEST_FORM_DEPTH;
use crate::decide::theory::guessing::Guesses;
use crate::error::Result;
use broken::{Instance, Marks};
use universals::Done;

#[derive(Default)]
pub struct Instances {
    done: Done,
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
        let broken = broken::find(model, &self.done, &mut self.marks, &mut out)?;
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
