//! Counting the named members of a set in clauses, so that a lemma can speak of how many there are
//! instead of which they are.

use super::counter::at_least;
use super::groups::Group;
use crate::decide::core::{Builder, Context, Lit, Node};
use crate::decide::model::Model;
use crate::error::Result;
use rustc_hash::FxHashSet;

/// The elements that lemmas count, each with the literal that says no earlier one equals it.
#[derive(Default)]
pub struct Named(Vec<(Node, Lit)>);

impl Named {
    fn elements(&self) -> impl Iterator<Item = Node> {
        self.0.iter().map(|&(element, _)| element)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The members of a set that count as named.
    pub fn members(
        &self,
        set: Node,
        model: &Model,
        context: &Context,
    ) -> impl Iterator<Item = Node> {
        model.members.elements(set).filter_map(|element| {
            if !context.strategy.anonymous_witnesses {
                return Some(element);
            }
            let oldest = model.classes.of(element).oldest;
            let counted = || self.elements().any(|node| model.classes.same(node, oldest));
            (context.graph[oldest].generation == 0 || counted()).then_some(oldest)
        })
    }

    /// Takes in the model's members of sized sets, and the elements of the groups' extensional sets.
    pub fn cover(&mut self, groups: &[Group], model: &Model, out: &mut Builder) -> Result<()> {
        let (graph, root) = (&out.graph, |node| model.classes.root(node));
        let mut named: FxHashSet<Node> = self.elements().collect();
        let levels = groups.iter().flat_map(|group| &group.levels);
        let written = levels.filter(|&&set| graph.is_extensional(set));
        let mut new: Vec<Node> = written.flat_map(|&set| graph[set].args.clone()).collect();
        new.retain(|&element| named.insert(element));
        let mut classes: FxHashSet<Node> = named.into_iter().map(root).collect();
        let members = (out.sized.iter()).flat_map(|&set| self.members(set, model, out));
        new.extend(members.filter(|&element| classes.insert(root(element))));
        new.sort_by_key(|&element| !graph[element].ground);
        let mut unknowns: Vec<Node> = self.elements().filter(|&n| !graph[n].ground).collect();
        for element in new {
            let ground = out.graph[element].ground;
            let rivals = match ground {
                true => unknowns.clone(),
                false => self.elements().collect(),
            };
            out.budget.spend(4 * rivals.len())?;
            let repeats = rivals.into_iter().map(|other| out.equal(element, other));
            let repeats = repeats.collect();
            self.0.push((element, !out.any(repeats)));
            unknowns.extend((!ground).then_some(element));
        }
        Ok(())
    }

    /// The literal "at least `count` named elements are in the set".
    pub fn at_least(&self, set: Node, mut count: usize, out: &mut Builder) -> Result<Lit> {
        let mut open = Vec::new();
        for &(element, first) in &self.0 {
            out.budget.spend(2)?;
            let belongs = out.member(element, set);
            match out.and(belongs, first) {
                Lit::TRUE => count = count.saturating_sub(1),
                Lit::FALSE => {}
                lit => open.push(lit),
            }
        }
        at_least(&open, count, out)
    }
}
