//! A search that a unit test drives by hand: it makes atoms, picks an assignment, and asks one theory.

use super::arithmetic::{self, System};
use super::equality;
use super::instances::Instances;
use crate::budget::{Budget, Standalone};
use crate::decide::core::{
    Builder, Context, Finding, Kind, Lemmas, Linear, Lit, Node, Origin, Outcome, Rule, Solver,
};
use crate::decide::model::Model;
use crate::decide::strategy::Strategy;

pub struct Fixture {
    pub context: Context<'static>,
    pub solver: Solver<'static>,
    pub model: Model,
    pub instances: Instances,
}

impl Fixture {
    pub fn new(strategy: &'static Strategy) -> Fixture {
        let budget = Box::leak(Box::new(Budget::new(&Standalone, None)));
        Fixture {
            context: Context::new(strategy, true, budget),
            solver: Solver::new(budget),
            model: Model::default(),
            instances: Instances::default(),
        }
    }

    /// Makes terms and atoms, with the eager instances that they call for.
    pub fn make<T>(&mut self, make: impl FnOnce(&mut Builder) -> T) -> T {
        let mut out = Builder::new(&mut self.context, Origin::GOAL);
        let made = make(&mut out);
        let lemmas = out.finish();
        self.learn(lemmas);
        let out = Builder::new(&mut self.context, Origin::GOAL);
        let lemmas = self.instances.catch_up(0, out).unwrap();
        self.learn(lemmas);
        made
    }

    pub fn unknowns<const N: usize>(&mut self, kind: Option<Kind>) -> [Node; N] {
        self.make(|out| {
            let nodes = [(); N].map(|()| out.variable());
            for (node, kind) in nodes.iter().filter_map(|&node| Some((node, kind?))) {
                out.require_kind(Lit::TRUE, node, kind);
            }
            nodes
        })
    }

    /// The bounds that give a node this value.
    pub fn equals(&mut self, node: Node, value: i64) -> [Lit; 2] {
        self.make(|out| {
            let (node, value) = (out.linear(node), Linear::constant(value));
            [out.at_most(&node, &value), out.at_most(&value, &node)]
        })
    }

    /// Adds lemmas, and gives the rules of their clauses other than gates, each once.
    pub fn learn(&mut self, lemmas: Lemmas) -> Vec<Rule> {
        self.solver.add(self.context.roles(), &lemmas);
        let rules = lemmas.iter().map(|(rule, _)| rule);
        let mut rules: Vec<Rule> = rules.filter(|&rule| rule != Rule::Gate).collect();
        rules.sort_unstable();
        rules.dedup();
        rules
    }

    pub fn ask(
        &mut self,
        check: impl FnOnce(&mut Model, Builder<'_, 'static>) -> Lemmas,
    ) -> Vec<Rule> {
        let lemmas = check(
            &mut self.model,
            Builder::new(&mut self.context, Origin::generation(1)),
        );
        self.learn(lemmas)
    }

    /// Whether the clauses so far allow these literals. If they do, that is the model's assignment.
    pub fn allows(&mut self, lits: &[Lit]) -> bool {
        self.make(|_| ());
        let allowed = self.solver.solve(lits, u64::MAX).unwrap() == Outcome::Assigned;
        if allowed {
            self.solver.read(&mut self.model.assignment);
        }
        allowed
    }

    /// Makes a model of these literals, as far as its classes and members.
    pub fn assume(&mut self, lits: &[Lit]) {
        loop {
            assert!(self.allows(lits), "the literals have a model");
            if self
                .ask(|model, out| equality::check_classes(model, out).unwrap())
                .is_empty()
                && self.ask(equality::check_members).is_empty()
            {
                return;
            }
        }
    }

    /// The same, as far as its integers.
    pub fn assume_numbers(&mut self, lits: &[Lit]) {
        loop {
            self.assume(lits);
            let system = System::<()>::asserted(&self.model, &self.context);
            let out = Builder::new(&mut self.context, Origin::GOAL);
            match arithmetic::check(&system, &self.model, out).unwrap() {
                Finding::Lemmas(lemmas) => _ = self.learn(lemmas),
                Finding::Holds(values) => {
                    let graph = &self.context.graph;
                    self.model.integers =
                        arithmetic::integers(&system, &values, &self.model, graph);
                    return;
                }
            }
        }
    }
}
