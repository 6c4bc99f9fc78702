//! The rules that speak of all members of a set. Those that make no new unknown are instantiated as
//! soon as their premise exists; the others wait for [`super::instances`].

use super::foundation::Extreme;
use super::graph::{Constructor, Kind, Node, SetOp, Side};
use super::prover::Prover;
use super::sat::Lit;
use crate::error::Result;
use crate::logic::Forall;
use crate::term::Var;
use std::rc::Rc;

/// What holds of each member of a universal's domain.
#[derive(Clone)]
pub enum Rule<'a> {
    Within(Node),
    Pairs,
    /// This listed set or projection, which is defined from the domain, shows what follows from it.
    Feeds(Node),
    /// It is an integer and not negative.
    Natural,
    /// With the nodes of the formula's free variables.
    Formula(&'a Forall, Rc<[(Var, Node)]>),
    /// This node is a member too, and at least as extreme.
    Extreme(Extreme, Node),
    /// No other pair has the same component. This one is checked on two members at once.
    Functional(Side),
}

pub struct Universal<'a> {
    pub domain: Node,
    pub guard: Lit,
    pub rule: Rule<'a>,
    /// The generation of the members whose instances made it.
    pub generation: u32,
    /// The elements it has been instantiated with.
    pub done: smallvec::SmallVec<[Node; 4]>,
}

/// With more atoms than this, every instance waits for a model that needs it.
const MAX_EAGER: usize = 50_000;

impl<'a> Prover<'a> {
    pub fn for_all(&mut self, domain: Node, guard: Lit, rule: Rule<'a>) {
        if guard == self.sat.no {
            return;
        }
        let id = self.universals.len() as u32;
        self[domain].container = true;
        if matches!(
            rule,
            Rule::Within(_) | Rule::Pairs | Rule::Feeds(_) | Rule::Natural
        ) {
            let data = &mut self.nodes[domain.index()];
            data.eager.push(id);
            self.due_instances
                .extend(data.asked.iter().map(|&element| (id, element)));
        }
        let done = Default::default();
        let generation = if matches!(rule, Rule::Formula(..)) {
            self.generation.saturating_sub(1)
        } else {
            0
        };
        self.universals.push(Universal {
            domain,
            guard,
            rule,
            generation,
            done,
        });
        self.list(domain);
    }

    /// Asks that the model show every member of a set.
    pub fn list(&mut self, set: Node) {
        if self.set_op(set).is_some() && !std::mem::replace(&mut self[set].listed, true) {
            self.due_listings.push(set);
        }
    }

    /// Sets up the rules of a new operator node.
    pub fn define(&mut self, set: Node, op: SetOp) {
        if matches!(op, SetOp::Project(_) | SetOp::Compose) {
            self.joins.push(set);
            self.inspect_operands(set);
        }
        if let SetOp::Project(_) = op {
            self.for_all(self[set].args[0], self.sat.yes, Rule::Feeds(set));
        }
    }

    fn inspect_operands(&mut self, set: Node) {
        for operand in self[set].args.clone() {
            self[operand].inspected = true;
            self.list(operand);
        }
    }

    /// A rough price for listing a set, to choose between the operands of an intersection.
    fn listing_cost(&self, set: Node) -> u32 {
        match self.set_op(set) {
            Some(SetOp::Cylinder(_)) => u32::MAX,
            _ if self[set].listed => 0,
            None => 0,
            Some(SetOp::Interval) => 1_000,
            Some(SetOp::Product) => 500,
            Some(SetOp::Compose) => 100,
            Some(_) => self[set].height,
        }
    }

    fn start_listing(&mut self, set: Node) {
        let (args, yes) = (self[set].args.clone(), self.sat.yes);
        match self.set_op(set) {
            Some(SetOp::Listed) => args
                .iter()
                .for_each(|&element| _ = self.member(element, set)),
            Some(SetOp::Union) => args
                .iter()
                .for_each(|&part| self.for_all(part, yes, Rule::Feeds(set))),
            Some(SetOp::Inter) => {
                let second = self.listing_cost(args[1]) < self.listing_cost(args[0]);
                self.for_all(args[usize::from(second)], yes, Rule::Feeds(set));
            }
            Some(SetOp::Diff) => self.for_all(args[0], yes, Rule::Feeds(set)),
            Some(SetOp::Inverse | SetOp::Identity) => {
                self.inspect_operands(set);
                self.for_all(args[0], yes, Rule::Feeds(set));
            }
            Some(SetOp::Product) => {
                self.inspect_operands(set);
                self.joins.push(set);
            }
            Some(SetOp::Interval) => self.counting.intervals.push(set),
            _ => {}
        }
    }

    /// Makes the listings and eager instances that are due.
    pub fn catch_up(&mut self) -> Result<()> {
        loop {
            self.budget.spend(2)?;
            if let Some(set) = self.due_listings.pop() {
                self.start_listing(set);
            } else if let Some((id, element)) = self.due_instances.pop() {
                let young = self[element].generation > self.frontier + 1;
                if !young && self.memberships.len() < MAX_EAGER && !self.makes_terms(id) {
                    self.generation = self[element].generation + 1;
                    self.instantiate(id, element)?;
                }
            } else {
                return Ok(());
            }
        }
    }

    fn makes_terms(&self, id: u32) -> bool {
        matches!(self.universals[id as usize].rule, Rule::Feeds(set) if self.set_op(set) == Some(SetOp::Identity))
    }

    pub fn instantiate(&mut self, id: u32, element: Node) -> Result<()> {
        let universal = &mut self.universals[id as usize];
        let (domain, guard, rule) = (universal.domain, universal.guard, universal.rule.clone());
        if let Rule::Feeds(set) = rule
            && self.needs_pairs(set)
            && self.as_pair(element).is_none()
        {
            return Ok(());
        }
        self.universals[id as usize].done.push(element);
        let belongs = self.member(element, domain);
        let conclusion = match rule {
            Rule::Within(large) => self.member(element, large),
            Rule::Pairs => self.has_kind(element, Kind::Built(Constructor::Pair)),
            Rule::Natural => self.is_natural(element),
            Rule::Feeds(set) => self.feed(set, element),
            Rule::Extreme(extreme, node) => self.outdoes(extreme, node, element, domain),
            Rule::Formula(all, captured) => {
                self.scope.nodes.extend(captured.iter().copied());
                self.scope.nodes.insert(all.var, element);
                let active = self.sat.and(guard, belongs);
                self.guesses.cause = Some(active);
                self.formula(&all.body, active)?;
                self.sat.yes
            }
            Rule::Functional(_) => unreachable!("functions are checked on two members at once"),
        };
        self.sat.clause(&[!guard, !belongs, conclusion]);
        Ok(())
    }

    pub fn needs_pairs(&self, set: Node) -> bool {
        matches!(self.set_op(set), Some(SetOp::Project(_) | SetOp::Inverse))
    }

    /// Makes the atom in `set` that a member of its operand bears on; true unless that must hold.
    fn feed(&mut self, set: Node, element: Node) -> Lit {
        let image = match (self.set_op(set), self.as_pair(element)) {
            (Some(SetOp::Project(side)), Some(parts)) => return self.member(parts[side], set),
            (Some(SetOp::Inverse), Some([x, y])) => self.pair(y, x),
            (Some(SetOp::Identity), _) => self.pair(element, element),
            _ => element,
        };
        self.member(image, set);
        self.sat.yes
    }
}
