//! The one way to add to a search. A theory is lent a builder, and returns what it made as lemmas.

use super::cnf::Role;
use super::context::{Context, Due};
use super::lemma::{Lemmas, Lit};
use super::log::{Inference, Premise};
use super::node::Node;
use super::rule::Rule;
use super::universal::{Claim, Universal};
use std::mem::{replace, take};

/// Where new terms come from.
#[derive(Clone, Copy)]
pub struct Origin {
    /// How many instances, one upon another, lie behind them.
    pub generation: u32,
    /// New witnesses matter only while this holds.
    pub cause: Lit,
}

impl Origin {
    /// The goal's own terms, and those that are to be served as early.
    pub const GOAL: Origin = Origin::generation(0);

    pub const fn generation(generation: u32) -> Origin {
        let cause = Lit::TRUE;
        Origin { generation, cause }
    }
}

pub struct Builder<'b, 'a> {
    pub(super) context: &'b mut Context<'a>,
    pub(super) origin: Origin,
    /// The extent of the context when the builder was lent.
    start: usize,
}

impl<'a> std::ops::Deref for Builder<'_, 'a> {
    type Target = Context<'a>;

    #[inline]
    fn deref(&self) -> &Context<'a> {
        self.context
    }
}

impl<'b, 'a> Builder<'b, 'a> {
    pub fn new(context: &'b mut Context<'a>, origin: Origin) -> Self {
        let start = context.extent();
        let mut builder = Builder {
            context,
            origin,
            start,
        };
        assert!(builder.is_unused(), "the last lemmas were handed over");
        builder.begin_inference(Vec::new);
        builder
    }

    /// The same builder, for terms of another origin.
    pub fn at(&mut self, origin: Origin) -> Builder<'_, 'a> {
        Builder {
            context: self.context,
            origin,
            start: self.start,
        }
    }

    /// The same builder, for witnesses that matter only while `cause` holds.
    pub fn because(&mut self, cause: Lit) -> Builder<'_, 'a> {
        let generation = self.origin.generation;
        self.at(Origin { generation, cause })
    }

    /// Whether nothing has been stated or asked yet.
    pub fn is_unused(&self) -> bool {
        self.cnf.pending.is_empty() && self.extent() == self.start
    }

    pub fn finish(self) -> Lemmas {
        let mut lemmas = take(&mut self.context.cnf.pending);
        lemmas.asks_more = self.extent() != self.start;
        if let Some(log) = &mut self.context.log {
            for (rule, lits) in lemmas.iter() {
                log.clauses.push(rule, lits);
            }
        }
        lemmas
    }

    /// Runs `infer`, whose clauses are true only given `premises`. Those are built only for a log.
    #[inline]
    pub fn given<T>(
        &mut self,
        premises: impl FnOnce() -> Vec<Premise<'a>>,
        infer: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.begin_inference(premises);
        let result = infer(self);
        self.begin_inference(Vec::new);
        result
    }

    #[inline]
    fn begin_inference(&mut self, premises: impl FnOnce() -> Vec<Premise<'a>>) {
        let context = &mut *self.context;
        if let Some(log) = &mut context.log {
            log.inferences.push(Inference {
                premises: premises(),
                nodes: context.graph.count(),
                variables: context.cnf.roles.len(),
                universals: context.universals.len(),
                clauses: log.clauses.clause_count() + context.cnf.pending.clause_count(),
            });
        }
    }

    pub fn clause(&mut self, rule: Rule, lits: &[Lit]) {
        self.context.cnf.clause(rule, lits);
    }

    pub fn implies(&mut self, rule: Rule, premise: Lit, conclusion: Lit) {
        self.clause(rule, &[!premise, conclusion]);
    }

    pub fn guard(&mut self) -> Lit {
        self.context.cnf.variable(Role::Guard)
    }

    pub fn assumption(&mut self) -> Lit {
        self.context.cnf.variable(Role::Assumption)
    }

    pub(super) fn atom(&mut self) -> Lit {
        self.context.cnf.variable(Role::Atom)
    }

    pub fn and(&mut self, a: Lit, b: Lit) -> Lit {
        self.context.cnf.and(a, b)
    }

    pub fn or(&mut self, a: Lit, b: Lit) -> Lit {
        !self.and(!a, !b)
    }

    pub fn any(&mut self, lits: Vec<Lit>) -> Lit {
        self.context.cnf.any(lits)
    }

    /// Under `guard`, the claim holds of every member of `domain`.
    pub fn for_all(&mut self, rule: Rule, guard: Lit, domain: Node, claim: Claim<'a>) {
        if guard == Lit::FALSE {
            return;
        }
        assert!(!self.graph.is_cylinder(domain), "a domain is finite");
        let context = &mut *self.context;
        let id = context.universals.len() as u32;
        context.graph.data_mut(domain).container = true;
        if claim.is_eager() {
            let watches = context.index.watches(domain);
            watches.eager.push(id);
            let due = watches.asked.iter().map(|&element| (id, element));
            context.due_instances.extend(due);
        }
        let generation = match claim {
            Claim::Formula(..) => self.origin.generation.saturating_sub(1),
            _ => 0,
        };
        context.universals.push(Universal {
            rule,
            guard,
            domain,
            claim,
            generation,
        });
        self.enumerate(domain);
    }

    /// Asks that the model show every member of a set.
    pub fn enumerate(&mut self, set: Node) {
        let context = &mut *self.context;
        if context.graph.set_op(set).is_some()
            && !replace(&mut context.graph.data_mut(set).enumerated, true)
        {
            context.due_enumerations.push(set);
        }
    }

    /// Asks that the model name every member of a set.
    pub fn inspect(&mut self, set: Node) {
        self.context.graph.data_mut(set).inspected = true;
        self.enumerate(set);
    }

    /// Has the rules of a projection, a composition or a product checked in every round.
    pub fn watch_join(&mut self, set: Node) {
        self.context.joins.push(set);
        for operand in self.graph[set].args.clone() {
            self.inspect(operand);
        }
    }

    /// Has the members of an enumerated interval counted.
    pub fn watch_interval(&mut self, interval: Node) {
        assert!(self.graph.is_interval(interval) && self.graph[interval].enumerated);
        self.context.intervals.push(interval);
    }

    pub fn next_due(&mut self) -> Option<Due> {
        let context = &mut *self.context;
        (context.due_enumerations.pop().map(Due::Enumeration)).or_else(|| {
            let (id, element) = context.due_instances.pop()?;
            Some(Due::Instance(id as usize, element))
        })
    }
}
